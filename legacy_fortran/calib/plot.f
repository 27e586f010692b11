      SUBROUTINE PLOT(NOCOMP, GRIDNO, DATE, A, TRANS, ICSNO)
C     Prints a map of the polynomials over a square of 0.2 m about the
C     middle of the stage. Equation 63.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INTEGER GRIDNO
      CHARACTER*8 DATE
      DIMENSION A(9,11), PVX(5,5), PVY(5,5), PX(5,5), PY(5,5), VX(9),
     &   VY(9)
C     The title, and the coordinates of the upper corners.
C     [PLOT 2-19] [PLOT 57-64]
      IF (NOCOMP .LT. 10) WRITE (LPR,104) NOCOMP
      IF (NOCOMP .EQ. 10) WRITE (LPR,105) 'A'
      IF (NOCOMP .EQ. 11) WRITE (LPR,105) 'B'
      IF (NOCOMP .GT. 11) WRITE (LPR,107)
      TP = TRANS + .1D0
      TM = TRANS - .1D0
      WRITE (LPR,108) FX(TP,0,9,6), FX(TP,0,9,6), FX(TP,0,9,6),
     &   FX(TM,0,9,6)
C     X runs down the page. Even rows have five values.
C     [PLOT 20-33] [PLOT 53-54]
      X = .125D0 + TRANS
      DO 30 J = 1, 9
         X = X - .025D0
         IF (MOD(J,2) .EQ. 0) THEN
            Y = .15D0 + TRANS
            DO 10 I = 1, 5
               Y = Y - .05D0
               VX(I) = BX(A, 10, X, Y)
               VY(I) = BX(A, 11, X, Y)
   10       CONTINUE
            WRITE (LPR,100) (UM(VX(I),10,3), I=1,5)
            WRITE (LPR,101) (UM(VY(I),10,3), I=1,5)
C     Odd rows have nine, and every other one goes on the film.
C     [PLOT 34-52] [PLOT 55-56]
         ELSE
            L = (J + 1)/2
            Y = .125D0 + TRANS
            DO 20 I = 1, 9
               Y = Y - .025D0
               VX(I) = BX(A, 10, X, Y)
               VY(I) = BX(A, 11, X, Y)
               IF (MOD(I,2) .NE. 0) THEN
                  K = (I + 1)/2
                  PVX(L,K) = VX(I)
                  PVY(L,K) = VY(I)
                  PX(L,K) = X - TRANS
                  PY(L,K) = Y - TRANS
               END IF
   20       CONTINUE
            IF (J .EQ. 9) WRITE (LPR,108) FX(TM,0,9,6), FX(TM,0,9,6),
     &         FX(TP,0,9,6), FX(TM,0,9,6)
            WRITE (LPR,102) (UM(VX(I),10,3), I=1,9)
            WRITE (LPR,103) (UM(VY(I),10,3), I=1,9)
         END IF
   30 CONTINUE
      CALL GRAFT(PVX, PVY, PX, PY, NOCOMP, GRIDNO, DATE, ICSNO, TRANS)
  100 FORMAT (1X,4(A10,20X),A10)
  101 FORMAT (1X,4(A10,20X),A10/////)
  102 FORMAT (1X,8(A10,5X),A10)
  103 FORMAT (1X,8(A10,5X),A10/////)
  104 FORMAT (46X,'COMPARATOR ',I2,'-PLOT OF NON LINEAR CORRECTIONS')
  105 FORMAT (44X,'COMPARATOR STK-1',A1,
     &   ' PLOT OF NON LINEAR CORRECTIONS')
  107 FORMAT (46X,'COMPARATOR PSK PLOT OF NON LINEAR CORRECTIONS')
  108 FORMAT (1X,'X =',A9,'M.',106X,'X =',A9,'M.'/
     &   1X,'Y =',A9,'M.',106X,'Y =',A9,'M.')
      END
