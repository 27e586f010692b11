      SUBROUTINE AXES(SX2, SY2, SXY, A, B, ALPHA)
C     The semi-axes and the direction of an error ellipse.
Cf2py intent(out) A, B, ALPHA
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
C     Rounding must not make the minor axis imaginary (CALIB-I6).
C     [STAT 138-154] [STAT 192-203] [STAT 247-258]
      W = SQRT((SX2 - SY2)*(SX2 - SY2) + 4*(SXY*SXY))
      A = SQRT((SX2 + SY2 + W)/2)
      B = 0.D0
      IF (SX2 + SY2 - W .GT. 0.D0) B = SQRT((SX2 + SY2 - W)/2)
      IF (SX2 .EQ. SY2) THEN
         ALPHA = .785398163D0
         IF (SXY .LT. 0.D0) ALPHA = -ALPHA
      ELSE
         ALPHA = ATAN(2*SXY/(SX2 - SY2))/2
         IF (SX2 .LT. SY2) ALPHA = ALPHA + 1.5707963267949D0
      END IF
      END
