      SUBROUTINE GRAFT(PVX, PVY, PX, PY, NOCOMP, GRIDNO, DATE, ICSNO,
     &   TRAN)
C     Draws the corrections on microfilm, as a net that they pull out of
C     shape.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INTEGER GRIDNO
      CHARACTER*8 DATE
      DIMENSION PVX(5,5), PVY(5,5), PX(5,5), PY(5,5), XO(5), YO(5)
C     The frame and its titles (CALIB-R4).  [GRAFT 2-31]
      CALL SETSMG(55, 0.D0)
      CALL SETSMG(93, 0.D0)
      CALL SETSMG(90, 0.D0)
      CALL SETSMG(30, .5D0)
      CALL SUBJEG(-.175D0, -.13D0, .175D0, .15D0)
      CALL OBJCTG(.13D0, .1D0, 1.255D0, 1.D0)
      CALL SETSMG(104, -1.5D0)
      CALL SETSMG(105, -2.D0)
      CALL LEGNDG(-.17D0, .145D0, 'COMPARATOR NUMBER ')
      CALL NUMBRI(-.115D0, .145D0, 2, NOCOMP)
      CALL LEGNDG(-.065D0, .145D0, 'CALIBRATION GRID NUMBER ')
      CALL NUMBRI(.02D0, .145D0, 4, GRIDNO)
      CALL LEGNDG(.062D0, .145D0, 'DATE OF MEASUREMENT ')
      CALL LEGNDG(.125D0, .145D0, DATE)
      CALL LEGNDG(-.08D0, .14D0, 'PLOT OF NON LINEAR CORRECTIONS')
      CALL SETSMG(100, 3.D0)
      CALL CONTRL('GRIDG')
      CALL SETSMG(102, .005D0)
      CALL SETSMG(103, .003D0)
      CALL LABELG(0, .02D0, 5.2D0)
      CALL LABELG(1, .02D0, 5.2D0)
C     Mark the true places, and join the corrected ones, magnified ten
C     thousand times.  [GRAFT 32-58]
      CALL SYMBOL('+')
      DO 20 J = 1, 5
         DO 10 K = 1, 5
            CALL POINTG(1, PX(J,K), PY(J,K))
   10    CONTINUE
   20 CONTINUE
      CALL SYMBOL('.')
      DO 50 J = 1, 5
         DO 30 K = 1, 5
            XO(K) = PX(J,K) + 10000*PVX(J,K)
            YO(K) = PY(J,K) + 10000*PVY(J,K)
   30    CONTINUE
         CALL LINESG(5, XO, YO)
         DO 40 L = 1, 5
            XO(L) = PX(L,J) + 10000*PVX(L,J)
            YO(L) = PY(L,J) + 10000*PVY(L,J)
   40    CONTINUE
         CALL LINESG(5, XO, YO)
   50 CONTINUE
C     Labels and the scale bar.  [GRAFT 59-78]
      CALL LEGNDG(-.005D0, .135D0, '+Y')
      IF (ICSNO .NE. 0) THEN
         CALL LEGNDG(-.17D0, .14D0, ' CASE NUMBER')
         CALL NUMBRI(-.1275D0, .14D0, 3, ICSNO)
      END IF
      CALL LEGNDG(-.17D0, -.12D0, ' BOTH COORDINATES TRANSLATED')
      CALL NUMBRG(-.06D0, -.12D0, 8.6D0, TRAN)
      CALL BAR(0.D0, .01D0)
      CALL LEGNDG(.02D0, -.12D0, '1 MICRON')
      CALL LEGNDG(.14D0, .005D0, '+X')
      CALL CONTRL('PAGEG')
      END
