      SUBROUTINE FIDFIT2(X, Y, XM, YM, TSVXM2L, TSVYM2L)
C     The free fit: lays the measurements X, Y on the grid XM, YM by one
C     rotation and two shifts.
Cf2py intent(in,out) TSVXM2L, TSVYM2L
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'affine.inc'
      DIMENSION X(25), Y(25), XM(25), YM(25)
C     The sums of a similarity transformation.  [FIDFIT2 2-22]
      E = 0.D0
      F = 0.D0
      G = 0.D0
      H = 0.D0
      O = 0.D0
      P = 0.D0
      Q = 0.D0
      V = 0.D0
      W = 0.D0
      N = 0
      DO 10 I = 1, 25
         IF (X(I) .EQ. 0.D0 .AND. Y(I) .EQ. 0.D0) GO TO 10
         E = E + X(I)
         F = F + Y(I)
         G = G + X(I)*X(I) + Y(I)*Y(I)
         H = H + X(I)*XM(I)
         O = O + Y(I)*YM(I)
         P = P + X(I)*YM(I)
         Q = Q + Y(I)*XM(I)
         V = V + XM(I)
         W = W + YM(I)
         N = N + 1
   10 CONTINUE
C     Solve it, and find the factor that undoes its change of scale.
C     [FIDFIT2 23-32]
      XSB = E/N
      YSB = F/N
      XMB = V/N
      YMB = W/N
      R = 1/(G - XSB*E - YSB*F)
      A = R*(H - E*XMB + O - F*YMB)
      B = R*(Q - F*XMB - P + E*YMB)
      C = XMB - A*XSB - B*YSB
      D = YMB - A*YSB + B*XSB
      SCALE = 1/SQRT(A*A + B*B)
C     The turn back to the measurements keeps that scale (CALIB-E15).
C     [FIDFIT2 33-59]
      CALL NORESID
      DO 20 I = 1, 25
         IF (X(I) .EQ. 0.D0 .AND. Y(I) .EQ. 0.D0) GO TO 20
         VXM(I) = SCALE*(A*X(I) + B*Y(I) + C - XMB) + XMB - XM(I)
         VYM(I) = SCALE*(-B*X(I) + A*Y(I) + D - YMB) + YMB - YM(I)
         VX(I) = -A*VXM(I) + B*VYM(I)
         VY(I) = -B*VXM(I) - A*VYM(I)
         IF (MEND(15)) THEN
            VX(I) = SCALE*VX(I)
            VY(I) = SCALE*VY(I)
         END IF
   20 CONTINUE
      CALL SQUARES(TSVXM2L, TSVYM2L)
      END
