      SUBROUTINE SINGLE
C     Solves each case by itself: a free fit, a linear one, and then the
C     polynomials. Equations 39 to 55 and 59 to 61.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'affine.inc'
      INTEGER OPCT
      DIMENSION AX(25), AY(25)
C     From case UPDOWN on, the plate lay on its other face.
C     [CALIB 52-53] [CALIB 475-487]
      OPCT = 0
      TSVXM2L = 0.D0
      TSVYM2L = 0.D0
      TSVXM2N = 0.D0
      TSVYM2N = 0.D0
      RMSX = 0.D0
      RMSY = 0.D0
      RMSDF = 0.D0
      DO 10 MCASE = 1, NCASE
         ICOL = 2*MCASE + 1
         OPCT = NEXTOP(OPCT)
         IF (MCASE .EQ. UPDOWN) CALL TURN
         CALL ORIENT(MCASE, KROT)
C     Rotation and shifts alone leave all the comparator's error.
C     [CALIB 514-530] [CALIB 1145-1146]
         CALL EJECT
         CALL PRCASE(ICASE(MCASE))
         CALL PRWHO(OPRATR(OPCT))
         WRITE (LPR,136) KROT
         DUMX = 0.D0
         DUMY = 0.D0
         CALL FIDFIT2(B(1,ICOL), B(1,ICOL+1), B(1,1), B(1,2), DUMX,
     &      DUMY)
         CALL PRFREE(MCASE, 1.5D0)
         RMSX = RMSX + SUMVX2
         RMSY = RMSY + SUMVY2
         RMSDF = RMSDF + N - 1.5D0
C     The option in column 5 works the wrong way round (CALIB-E16).
C     [CALIB 675-679]
         CALL LINEAR(MCASE, AX, AY)
         CALL NONLIN(MCASE, AX, AY)
         IF ((NL .EQ. 0) .NEQV. MEND(16)) CALL PLOT(NOCOMP, GRIDNO,
     &      DATE, A, TRANS, MOD(ICASE(MCASE), 100))
   10 CONTINUE
C     The residuals of these solutions, averaged over the cases.
C     [CALIB 679-701]
      IF (NCASE .GE. UPDOWN) CALL TURN
      CALL EJECT
      WRITE (LPR,109) NCASE
      CALL PRMEAN(43, 8, TSVXM2L, TSVYM2L)
      CALL EJECT
      WRITE (LPR,128) NCASE
      CALL PRMEAN(47, 9, TSVXM2N, TSVYM2N)
  109 FORMAT (////35X,'AVERAGE RESIDUALS AFTER INDIVIDUAL LINEAR ',
     &   'ADJUSTMENTS OF ALL',I3,' CASES'//)
  128 FORMAT (////27X,'AVERAGE RESIDUALS AFTER INDIVIDUAL LINEAR AND ',
     &   'NON-LINEAR ADJUSTMENTS OF ALL',I3,' CASES'//)
  136 FORMAT (//43X,'GRID POINT',I3,' IS NEAREST THE COMPARATOR ORIGIN'
     &   //)
      END
