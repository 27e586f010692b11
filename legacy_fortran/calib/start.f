      SUBROUTINE START
C     Clears what a job adds to, so that none inherits from another
C     (CALIB-I2).
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'pools.inc'
C     The tables and the sums for the whole calibration.
C     [CALIB 2-19] [CALIB 153-182]
      CALL CLEAR(B, 25, 52, 1, 25, 1, 52)
      DO 10 I = 1, 25
         CVXSQ(I) = 0.D0
         CVYSQ(I) = 0.D0
         CVXVY(I) = 0.D0
         CPTING(I) = 0
         CSETS(I) = 0
         QPX(I) = 0.D0
         QPY(I) = 0.D0
         QPT(I) = 0
   10 CONTINUE
      CTVXSQ = 0.D0
      CTVYSQ = 0.D0
      CTVXVY = 0.D0
      CTVXMSQ = 0.D0
      CTVYMSQ = 0.D0
      SXM = 0.D0
      SYM = 0.D0
      PXY = 0.D0
      TNCT = 0
      TOTOPS = 0
      NCASE = 0
      MO = 0
      YR = 0
      LCASCOL = 3
      CALL NEWOP
      END

      SUBROUTINE NEWOP
C     Clears the sums for one operator.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'pools.inc'
C     By point, and over all points.  [CALIB 436-448]
      CALL CLEARV(OPVXSQ, 25, 1, 25)
      CALL CLEARV(OPVYSQ, 25, 1, 25)
      CALL CLEARV(OPVXVY, 25, 1, 25)
      DO 10 I = 1, 25
         OPTING(I) = 0
         OPSETS(I) = 0
   10 CONTINUE
      OPTVXS = 0.D0
      OPTVYS = 0.D0
      OPTVXY = 0.D0
      OPTVXMS = 0.D0
      OPTVYMS = 0.D0
      OPNCT = 0
      CASECT = 0
      END
