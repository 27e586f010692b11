      SUBROUTINE GRAND
C     Applies the mean parameters to every case, fits one pair of
C     polynomials to all that is left, and applies those too.
C     Equations 34, 59, 62 and 63.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      DIMENSION ALX(9), ALY(9)
C     The linear corrections.  [CALIB 811-831] [CALIB 882-883]
      CALL CLEAR(B, 25, 52, 1, 25, 43, 50)
      CALL CLEAR(A, 9, 11, 1, 9, 1, 11)
      TSVXM2L = 0.D0
      TSVYM2L = 0.D0
      TSVXM2N = 0.D0
      TSVYM2N = 0.D0
      SUMLLX = 0.D0
      SUMLLY = 0.D0
      DO 10 MCASE = 1, NCASE
         IF (MCASE .EQ. UPDOWN) CALL TURN
         CALL FINLIN(MCASE)
   10 CONTINUE
      IF (NCASE .GE. UPDOWN) CALL TURN
C     The polynomials. Their sums of squares come from the normal
C     equations, without the residuals.  [CALIB 893-905]
      DO 20 I = 1, 9
         ALX(I) = A(I,10)
         ALY(I) = A(I,11)
   20 CONTINUE
      CALL SOLVE(A, 0)
      DELVVX = 0.D0
      DELVVY = 0.D0
      DO 30 I = 1, 9
         DELVVX = DELVVX - A(I,10)*ALX(I)
         DELVVY = DELVVY - A(I,11)*ALY(I)
   30 CONTINUE
      SIGOX2 = (DELVVX + SUMLLX)/(NSUM - 9)
      SIGOY2 = (DELVVY + SUMLLY)/(NSUM - 9)
      SIG02 = (SIGOX2 + SIGOY2)/2
C     Print and plot them. CAL keeps whole nanometres.
C     [CALIB 884-892] [CALIB 910-935] [CALIB 1121-1121]
C     [CALIB 1152-1152]
      CALL EJECT
      CALL PRALL
      WRITE (LPR,113)
      CALL PRPOLY(A)
      CALL PRCOV(A, SIG02)
      SIGOX = ROOT(SIGOX2, 'the polynomial fit in X')
      SIGOY = ROOT(SIGOY2, 'the polynomial fit in Y')
      SIGLX = SQRT((2*SUMLLX)/DFTOT)
      SIGLY = SQRT((2*SUMLLY)/DFTOT)
      CAL(4) = NFIX(SIGLX*1.D9)
      CAL(5) = NFIX(SIGLY*1.D9)
      CAL(6) = NFIX(SIGOX*1.D9)
      CAL(7) = NFIX(SIGOY*1.D9)
      CALL PRSIGO(SQRT(SIG02))
      WRITE (LPR,153)
      CALL PLOT(NOCOMP, GRIDNO, DATE, A, TRANS, 0)
C     What is left after all corrections calibrates the grid.
C     [CALIB 936-945] [CALIB 976-990]
      DO 40 MCASE = 1, NCASE
         IF (MCASE .EQ. UPDOWN) CALL TURN
         CALL FINNON(MCASE)
   40 CONTINUE
      IF (NCASE .GE. UPDOWN) CALL TURN
      CALL EJECT
      WRITE (LPR,132)
      CALL PRMEAN(43, 8, TSVXM2L, TSVYM2L)
      CALL PRGRID
  113 FORMAT (///57X,'NON-LINEAR PARAMETERS'/)
  132 FORMAT (//36X,'AVERAGE RESIDUALS AFTER APPLICATION OF FINAL ',
     &   'LINEAR CORRECTIONS'//)
  153 FORMAT ('2')
      END

      SUBROUTINE PRGRID
C     Prints the page that calibrates the grid (Figure 29).
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
C     The average residuals after all corrections.  [CALIB 991-997]
      CALL EJECT
      WRITE (LPR,145)
      CALL PRMEAN(47, 9, TSVXM2N, TSVYM2N)
  145 FORMAT (////32X,'AVERAGE RESIDUALS AFTER APPLICATION OF ALL ',
     &   'FINAL CALIBRATION CORRECTIONS'//)
      END
