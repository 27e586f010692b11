      SUBROUTINE CLOSOUT(NCT)
C     Prints how far the first point has moved at each return to it.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'points.inc'
      INTEGER PS
C     The mean of each unbroken run of pointings on it.
C     [CLOSOUT 2-30] [CLOSOUT 38-50]
      POINT(NCT+1) = 0
      PS = POINT(1)
      XS = 0.D0
      YS = 0.D0
      XC = 0.D0
      YC = 0.D0
      X = 0.D0
      Y = 0.D0
      I = 0
      NRUNS = 0
      DO 10 N = 1, NCT
         IF (POINT(N) .NE. PS) GO TO 10
         X = X + XMEAS(N)
         Y = Y + YMEAS(N)
         I = I + 1
         IF (POINT(N+1) .EQ. PS) GO TO 10
         X2 = X/I
         Y2 = Y/I
         NRUNS = NRUNS + 1
         IF (NRUNS .EQ. 1) THEN
            XS = X2
            YS = Y2
         ELSE
            WRITE (LPR,101) PS, UM(X2-XC,6,1), UM(Y2-YC,6,1)
         END IF
         XC = X2
         YC = Y2
         X = 0.D0
         Y = 0.D0
         I = 0
   10 CONTINUE
C     The total needs the case to end on that point. A case short enough
C     to stop the program here never arrives (CALIB-I5).
C     [CLOSOUT 31-37] [CLOSOUT 51-60]
      IF (POINT(NCT) .EQ. PS) THEN
         WRITE (LPR,103) UM(XC-XS,6,1), UM(YC-YS,6,1)
      ELSE
         WRITE (LPR,100)
      END IF
  100 FORMAT (10X,'NO CLOSEOUT MEASUREMENTS ON INITIAL POINT MADE')
  101 FORMAT (10X,'CHECKS AND CLOSEOUTS ON POINT NUMBER ',I2/
     &   13X,'SEQUENTIAL SHIFTS (XI+1)-(XI)'/16X,'DELTA X',5X,'DELTA Y'/
     &   16X,A6,6X,A6)
  103 FORMAT (/13X,'TOTAL SHIFT (LASTX - INITIALX)'/16X,A6,6X,A6)
      END
