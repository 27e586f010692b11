      SUBROUTINE SUMMARY
C     Punches the record of the calibration, and prints its analysis of
C     variance and its parameters (Figure 30). Equations 66 to 68.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'affine.inc'
C     A card for each operator, and four of grid corrections.
C     [CALIB 998-1011]
      DO 10 J = 1, TOTOPS
         CAL(10) = NFIX(ROOT((CAL(6)*CAL(6) + CAL(7)*CAL(7))/2
     &      - SIGGD*SIGGD
     &      - (TALLY(J,2)*TALLY(J,2) + TALLY(J,3)*TALLY(J,3))/2,
     &      'random errors on a punched card'))
         WRITE (LPU,144) TALLY(J,6), NOCOMP, DATE, GRIDNO, MO, YR,
     &      (TALLY(J,I), I=1,5), (CAL(I), I=1,10)
   10 CONTINUE
      WRITE (LPU,147) NOCOMP, DATE, NCASE, GRIDNO,
     &   (FX(VXM(I),9,5,0), I=1,10)
      WRITE (LPU,148) (FX(VXM(I),9,5,0), I=11,25),
     &   (FX(VYM(I),9,5,0), I=1,25)
C     The heading's operator is their count (CALIB-E20). Three errors
C     come back from CAL, cut to nanometres (CALIB-E14).
C     [CALIB 1012-1042]
      CALL EJECT
      CALL PRWHO(TOTOPS)
      CALL PRCASE(GRIDNO)
      SIGX = CAL(4)/1000.D0
      SIGY = CAL(5)/1000.D0
      SIGG = CAL(9)/1000.D0
      IF (MEND(14)) THEN
         SIGX = SIGLX*1.D6
         SIGY = SIGLY*1.D6
         SIGG = SIGMAG*1.D6
      END IF
      SIGOL = SQRT((SIGX*SIGX + SIGY*SIGY)/2)
      RX = SQRT(RMSX/RMSDF)
      RY = SQRT(RMSY/RMSDF)
      RMS = SQRT((RX*RX + RY*RY)/2)
      SIGOT = SQRT((SIGOX*SIGOX + SIGOY*SIGOY)/2)
      SIGOP = SQRT((SXM*SXM + SYM*SYM)/2)
      SIGA = SIGGD/1000
      WRITE (LPR,155) UM(RX,7,3), UM(RY,7,3), UM(RMS,7,3),
     &   FX(SIGX,0,7,3), FX(SIGY,0,7,3), FX(SIGOL,0,7,3), UM(SIGOX,7,3),
     &   UM(SIGOY,7,3), UM(SIGOT,7,3), UM(SXM,7,3), UM(SYM,7,3),
     &   UM(SIGOP,7,3), FX(SIGA,0,7,3), GRIDNO, FX(SIGG,0,7,3), GRIDNO
C     Each share is the root of a difference, which for a good
C     comparator can be negative (CALIB-E17).  [CALIB 1043-1054]
      T = SIGOT*1.D6
      P = SIGOP*1.D6
      SIGL = ROOT(RMS*RMS*1.D12 - SIGOL*SIGOL, 'linear errors')
      SIGN = ROOT(SIGOL*SIGOL - T*T, 'non-linear errors')
      SIGR = ROOT(T*T - SIGA*SIGA - P*P, 'random comparator errors')
      WRITE (LPR,164) FX(SIGL,0,7,3), FX(SIGN,0,7,3), FX(SIGR,0,7,3)
C     Alpha has lost its degrees, its minutes and a digit (CALIB-E5).
C     [CALIB 1055-1069]
      CALL PRALL
      WRITE (LPR,154)
      IDEG = 0
      MINS = 0
      ASEC = CAL(3)/100.D0
      IF (MEND(5)) CALL RADDG(ALPHA, IDEG, MINS, ASEC)
      CALL PRLIN(SX, SY, ALPHA, QX, IDEG, MINS, ASEC)
      CALL PRPPM(SX, SY, QX)
      WRITE (LPR,113)
      CALL PRPOLY(A)
  113 FORMAT (///57X,'NON-LINEAR PARAMETERS'/)
  144 FORMAT (2I2,A8,I4,2I2,I1,4I4,3I5,7I4)
  147 FORMAT (2X,I2,2X,A8,2X,I2,2X,I4,6X,10A5)
  148 FORMAT (16A5)
  154 FORMAT (//59X,'LINEAR PARAMETERS'/)
  155 FORMAT (58X,'CALIBRATION SUMMARY'//17X,'ANALYSIS OF VARIANCE'/
     &   5X,'X',6X,'Y'/
     &   1X,3A7,' = ROOT MEAN SQUARE ERROR OF A SINGLE OBSERVATION OF ',
     &   'UNIT WEIGHT BEFORE CALIBRATION'//
     &   1X,3A7,' = STANDARD ERROR OF A SINGLE OBSERVATION OF UNIT ',
     &   'WEIGHT AFTER LINEAR ADJUSTMENT'//
     &   1X,3A7,' = STANDARD ERROR OF A SINGLE OBSERVATION OF UNIT ',
     &   'WEIGHT AFTER LINEAR AND NON-LINEAR ADJUSTMENTS'//
     &   1X,3A7,' = STANDARD ERROR OF MEAN POINTING MEASUREMENTS'//
     &   15X,A7,' = A PRIORI STANDARD ERROR OF MASTER GRID',I5//
     &   15X,A7,' = COMPUTED UNBIASED STANDARD ERROR OF MASTER GRID',
     &   I5/)
  164 FORMAT (15X,A7,' = STANDARD ERROR OF SYSTEMATIC LINEAR ERRORS'//
     &   15X,A7,' = STANDARD ERROR OF SYSTEMATIC NON-LINEAR ERRORS'//
     &   15X,A7,' = STANDARD ERROR OF RANDOM (IRREGULAR) COMPARATOR ',
     &   'ERRORS')
      END
