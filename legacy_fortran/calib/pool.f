      SUBROUTINE MEANS(N, OPCT)
C     Stores a case's means in B, and adds its sums to the operator's.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'pools.inc'
      EXTERNAL STAT
      INTEGER OPCT, PTING(25)
      DIMENSION SVXSQ(25), SVYSQ(25), SVXVY(25)
C     The statistics of the case.  [CALIB 364-375]
      TVXSQ = 0.D0
      TVYSQ = 0.D0
      TVXVY = 0.D0
      TVXM2 = 0.D0
      TVYM2 = 0.D0
      CALL STAT(N, NPTS, 5000.D0, SVXSQ, SVYSQ, SVXVY, PTING, TVXSQ,
     &   TVYSQ, TVXVY, 0, OPCT, OPRATR(OPCT), NOCOMP, GRIDNO, DATE, 1,
     &   1, 1, 1, TVXM2, TVYM2)
      OPTVXMS = OPTVXMS + TVXM2
      OPTVYMS = OPTVYMS + TVYM2
      OPTVXS = TVXSQ + OPTVXS
      OPTVYS = TVYSQ + OPTVYS
      OPTVXY = TVXVY + OPTVXY
C     File each mean under its point number. From here on a mean of
C     (0, 0) stands for a missing point (CALIB-E6).  [CALIB 376-401]
      KOL = 2*NCASE + 1
      DO 10 I = 1, NPTS
         J = POINT(I)
         QPT(J) = J
         QPX(J) = XMEAS(I)
         QPY(J) = YMEAS(I)
         B(J,KOL) = XMEAS(I) + TRANS
         B(J,KOL+1) = YMEAS(I) + TRANS
         IF (MEND(6) .AND. B(J,KOL) .EQ. 0.D0 .AND.
     &       B(J,KOL+1) .EQ. 0.D0) B(J,KOL) = 1.D-15
         OPVXSQ(J) = SVXSQ(I) + OPVXSQ(J)
         OPVYSQ(J) = SVYSQ(I) + OPVYSQ(J)
         OPVXVY(J) = SVXVY(I) + OPVXVY(J)
         OPTING(J) = PTING(I) + OPTING(J)
         OPSETS(J) = OPSETS(J) + 1
   10 CONTINUE
      DO 20 I = 1, 25
         XMEAS(I) = QPX(I)
         YMEAS(I) = QPY(I)
         POINT(I) = QPT(I)
   20 CONTINUE
      CASECT = CASECT + 1
      OPNCT = OPNCT + N
      END

      SUBROUTINE POOLOP(LOP)
C     Prints one operator's precision, and adds it to the totals.
C     Equations 25 to 32.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'pools.inc'
      EXTERNAL STAT
C     The statistics, and their whole numbers for the punch.
C     [CALIB 406-423]
      DO 10 I = 1, 25
         NSETS(I) = OPSETS(I)
   10 CONTINUE
      CALL STAT(OPNCT, K, 5000.D0, OPVXSQ, OPVYSQ, OPVXVY, OPTING,
     &   OPTVXS, OPTVYS, OPTVXY, 1, 0, OPRATR(LOP), NOCOMP, GRIDNO,
     &   DATE, CASECT, 1, 1, 1, OPTVXMS, OPTVYMS)
      TOTOPS = TOTOPS + 1
      TALLY(TOTOPS,1) = CASECT
      TALLY(TOTOPS,2) = NFIX(SXM*1.D9)
      TALLY(TOTOPS,3) = NFIX(SYM*1.D9)
      TALLY(TOTOPS,4) = NFIX(PXY*10)
      TALLY(TOTOPS,5) = OPNCT
      TALLY(TOTOPS,6) = OPRATR(LOP)
C     Carry the sums forward.  [CALIB 424-435]
      DO 20 I = 1, 25
         CVXSQ(I) = CVXSQ(I) + OPVXSQ(I)
         CVYSQ(I) = CVYSQ(I) + OPVYSQ(I)
         CVXVY(I) = CVXVY(I) + OPVXVY(I)
         CPTING(I) = CPTING(I) + OPTING(I)
         CSETS(I) = CSETS(I) + OPSETS(I)
   20 CONTINUE
      TNCT = TNCT + OPNCT
      CTVXSQ = CTVXSQ + OPTVXS
      CTVYSQ = CTVYSQ + OPTVYS
      CTVXVY = CTVXVY + OPTVXY
      CTVXMSQ = CTVXMSQ + OPTVXMS
      CTVYMSQ = CTVYMSQ + OPTVYMS
      CALL NEWOP
      END

      SUBROUTINE POOLALL
C     Prints the precision of all operators together.
C     Equations 25 to 32.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'pools.inc'
      EXTERNAL STAT
C     It leaves SXM and SYM for the summary.  [CALIB 469-474]
      DO 10 I = 1, 25
         NSETS(I) = CSETS(I)
   10 CONTINUE
      CALL STAT(TNCT, K, 5000.D0, CVXSQ, CVYSQ, CVXVY, CPTING, CTVXSQ,
     &   CTVYSQ, CTVXVY, 2, 0, 0, NOCOMP, GRIDNO, DATE, NCASE, TOTOPS,
     &   1, 1, CTVXMSQ, CTVYMSQ)
      END
