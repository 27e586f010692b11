      FUNCTION BX(A, M, DX, DY)
C     The polynomial whose coefficients are column M of A. Equation 63.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION A(9,11)
C     Horner's rule in X, and then in Y.  [CALIB 48-50] [PLOT 6-7]
      BX = A(9,M) + DX*(A(7,M) + DX*(A(5,M) + DX*(A(3,M) + DX*A(1,M))))
     &   + DY*(A(8,M) + DY*(A(6,M) + DY*(A(4,M) + DY*A(2,M))))
      END

      SUBROUTINE NORMAL(A, X, Y, VX, VY)
C     Adds one point to the normal equations. Equation 59.
Cf2py intent(inout) A
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION A(9,11), F(11)
C     The upper triangle, and two right-hand sides.
C     [CALIB 591-604] [CALIB 865-880]
      F(11) = VY
      F(10) = VX
      F(9) = 1.D0
      F(8) = Y
      F(7) = X
      F(6) = F(8)*F(8)
      F(5) = F(7)*F(7)
      F(4) = F(6)*F(8)
      F(3) = F(5)*F(7)
      F(2) = F(6)*F(6)
      F(1) = F(5)*F(5)
      DO 20 K = 1, 9
         DO 10 L = K, 11
            A(K,L) = A(K,L) + F(K)*F(L)
   10    CONTINUE
   20 CONTINUE
      END

      SUBROUTINE SOLVE(A, MCASE)
C     Solves the normal equations of case MCASE, or of all cases if 0.
Cf2py intent(inout) A
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      DIMENSION A(9,11), DIAG(9)
C     The program goes on whatever INVSYM says (CALIB-E18). The notice
C     is ours; it also covers a loss of more than 12 digits in 16.
C     [CALIB 609-613] [CALIB 898-898]
      DO 10 I = 1, 9
         DIAG(I) = A(I,I)
   10 CONTINUE
      CALL INVSYM(A, 9, 11, 9, 11, DETA, SING)
      DO 20 I = 1, 9
         IF (A(I,I)*DIAG(I) .GT. 1.D12) SING = 1.D0
   20 CONTINUE
      IF (SING .NE. 0.D0) THEN
         IF (MCASE .NE. 0) WRITE (LNO,1) MCASE
         IF (MCASE .EQ. 0) WRITE (LNO,2)
      END IF
    1 FORMAT ('the polynomial fit of case ',I2,' is singular, or ',
     &   'nearly: do not trust its coefficients (CALIB-E18)')
    2 FORMAT ('the polynomial fit of all cases is singular, or ',
     &   'nearly: do not trust its coefficients (CALIB-E18)')
      END
