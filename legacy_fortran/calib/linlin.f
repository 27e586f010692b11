      SUBROUTINE LINLIN(XA, YA, XB, YB, XV, YV, XW, YW)
C     Replaces point A with the crossing of lines AB and VW.
Cf2py intent(in,out) XA, YA
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
C     Slopes are taken against Y, so level lines go apart.
C     [LINLIN 2-17] [LINLIN 21-27]
      X1 = XA - XB
      Y1 = YA - YB
      X2 = XV - XW
      Y2 = YV - YW
      IF (Y1 .NE. 0.D0 .AND. Y2 .NE. 0.D0) THEN
         S1 = X1/Y1
         S2 = X2/Y2
         IF (S1 .NE. S2) THEN
            YA = (XW - S2*YW - XB + S1*YB)/(S1 - S2)
            XA = S1*(YA - YB) + XB
            RETURN
         END IF
      ELSE IF (Y2 .NE. 0.D0) THEN
         XA = (YA - YW)*X2/Y2 + XW
         RETURN
      ELSE IF (Y1 .NE. 0.D0) THEN
         XA = (YV - YB)*X1/Y1 + XB
         YA = YV
         RETURN
      END IF
C     Parallel lines leave A where it was.
C     [LINLIN 18-20] [LINLIN 28-29]
      WRITE (LPR,801)
      WRITE (LNO,802)
  801 FORMAT (//1X,'NO INTERSECTION FOR PARALLEL LINES'//)
  802 FORMAT ('the legs of an intersection are parallel, and leg 1 ',
     &   'is taken for the point')
      END
