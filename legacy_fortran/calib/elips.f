      SUBROUTINE ELIPS(NUPT, SCAL, KASE, NUMOP, NOCOMP, NUMGD, DATE,
     &   NUMCAS, NUMOPS, NORED, IP, NUPLT, ICONF, NOPTS)
C     Draws one microfilm frame of error ellipses.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'points.inc'
      DIMENSION NOPTS(25), XE(101), YE(101), XF(101), YF(101), XC(1),
     &   YC(1), CONLIM(4), IPERC(4)
      CHARACTER*8 DATE
      DATA CONLIM /1.D0, 1.18D0, 2.45D0, 3.03D0/, IPERC /39, 50, 95, 99/
C     The frame and its titles (CALIB-R4).  [ELIPS 2-61]
      NOPLOT = NUPLT + 4 - MOD(NUPLT-1, 4)
      CALL SETSMG(55, 0.D0)
      CALL SYMBOL('.')
      CALL SETSMG(30, .5D0)
      CALL SETSMG(93, 0.D0)
      CALL SETSMG(90, 0.D0)
      CALL SETSMG(104, -1.5D0)
      CALL SETSMG(105, -2.D0)
      CALL SUBJEG(-.23D0, -.17D0, .23D0, .17D0)
      CALL OBJCTG(.13D0, .1D0, 1.333D0, 1.D0)
      IF (IP .EQ. 0) THEN
         CALL LEGNDG(-.08D0, .15D0, 'CASE NO ')
         CALL NUMBRI(-.055D0, .15D0, 2, KASE)
         CALL LEGNDG(-.04D0, .15D0, 'POINTING PRECISION STATISTICS')
      ELSE IF (IP .EQ. 1) THEN
         CALL LEGNDG(-.08D0, .15D0, 'OPERATOR NO')
         CALL NUMBRI(-.037D0, .15D0, 3, NUMOP)
         CALL LEGNDG(-.03D0, .15D0, ' POINTING PRECISION STATISTICS')
      ELSE
         CALL LEGNDG(-.08D0, .15D0, 'COMPARATOR NO ')
         CALL NUMBRI(-.033D0, .15D0, 2, NOCOMP)
         CALL LEGNDG(-.029D0, .15D0, '  POINTING PRECISION STATISTICS')
      END IF
      CALL LEGNDG(-.16D0, .145D0, 'COMPARATOR NO ')
      CALL NUMBRI(-.11D0, .145D0, 2, NOCOMP)
      CALL LEGNDG(-.09D0, .145D0, 'OPERATOR NO ')
      CALL NUMBRI(-.05D0, .145D0, 3, NUMOP)
      CALL LEGNDG(-.03D0, .145D0, 'GRID NO ')
      CALL NUMBRI(-.001D0, .145D0, 4, NUMGD)
      CALL LEGNDG(.03D0, .145D0, 'DATE OF MEASUREMENT ')
      CALL LEGNDG(.11D0, .145D0, DATE)
      CALL NUMBRI(-.14D0, .14D0, 2, NUPT)
      CALL LEGNDG(-.13D0, .14D0, ' POINTS')
      CALL NUMBRI(-.09D0, .14D0, 4, NORED)
      CALL LEGNDG(-.07D0, .14D0, ' MEASUREMENTS')
      CALL NUMBRI(-.02D0, .14D0, 2, NUMCAS)
      CALL LEGNDG(-.01D0, .14D0, ' CASES')
      CALL NUMBRI(.03D0, .14D0, 2, NUMOPS)
      CALL LEGNDG(.04D0, .14D0, ' OPERATORS')
      CALL SETSMG(100, 3.D0)
      CALL CONTRL('GRIDG')
      CALL SETSMG(102, .005D0)
      CALL SETSMG(103, .005D0)
      CALL LABELG(0, .05D0, 5.2D0)
      CALL LABELG(1, .05D0, 5.2D0)
C     A case is drawn where it was measured, a pool on the grid. A point
C     without scatter gets a star, always where measured (CALIB-E21).
C     [ELIPS 62-67] [ELIPS 124-128]
      DO 40 MM = 1, NUPT
         IF (NUPT .NE. 1 .AND. NOPTS(MM) .LE. 0) GO TO 40
         XC(1) = XMEAS(MM)
         YC(1) = YMEAS(MM)
         IF (IP .GT. 0) THEN
            XC(1) = B(MM,1)
            YC(1) = B(MM,2)
         END IF
         IF (AXA(MM) .EQ. 0.D0 .AND. AXB(MM) .EQ. 0.D0) THEN
            CALL SYMBOL('*')
            CALL POINTG(1, XMEAS(MM), YMEAS(MM))
C     A quarter of the ellipse, mirrored three times.  [ELIPS 68-99]
         ELSE
            A1 = AXA(MM)*SCAL
            B1 = AXB(MM)*SCAL
            A12 = A1*A1
            B12 = B1*B1
            IPLOT = (NOPLOT - 1)/4
            AIN = A1/IPLOT
            X = -A1
            DO 20 I = 1, IPLOT
               Y = SQRT(B12*(1 - X*X/A12))
               XE(I) = X
               YE(I) = Y
               XE(2*IPLOT+2-I) = -X
               YE(2*IPLOT+2-I) = Y
               XE(2*IPLOT+I) = -X
               YE(2*IPLOT+I) = -Y
               XE(4*IPLOT+2-I) = X
               YE(4*IPLOT+2-I) = -Y
               X = X + AIN
   20       CONTINUE
            XE(IPLOT+1) = 0.D0
            YE(IPLOT+1) = B1
            XE(3*IPLOT+1) = 0.D0
            YE(3*IPLOT+1) = -B1
C     Turn it, move it to its point, and close it.
C     [ELIPS 100-123] [ELIPS 129-135]
            SINAL = SIN(AXANG(MM))
            COSAL = COS(AXANG(MM))
            DO 30 I = 1, NOPLOT
               XF(I) = COSAL*XE(I) - SINAL*YE(I) + XC(1)
               YF(I) = SINAL*XE(I) + COSAL*YE(I) + YC(1)
   30       CONTINUE
            XF(NOPLOT+1) = XF(1)
            YF(NOPLOT+1) = YF(1)
            CALL LINESG(NOPLOT+1, XF, YF)
            CALL SYMBOL('+')
            CALL POINTG(1, XC, YC)
         END IF
         CALL SYMBOL('.')
         IF (NUPT .NE. 1) CALL NUMBRI(XC(1), YC(1), 4, POINT(MM))
   40 CONTINUE
C     The scale bar sets the confidence that an ellipse stands for.
C     [ELIPS 136-152] [ELIPS 160-167]
      CALL LEGNDG(-.01D0, .12D0, '+Y')
      CALL LEGNDG(.14D0, -.005D0, '+X')
      CALL BAR(.02D0, .02D0 + SCAL*.000001D0/CONLIM(ICONF))
      CALL LEGNDG(-.2D0, -.13D0, 'ELLIPSE REPRESENTS A ')
      CALL NUMBRI(-.12D0, -.13D0, 2, IPERC(ICONF))
      CALL LEGNDG(-.11D0, -.13D0, ' PERCENT CONFIDENCE AREA')
      CALL LEGNDG(.02D0, -.13D0, '1 MICRON')
      CALL LEGNDG(.08D0, -.13D0, '* SX AND SY = 0')
      CALL CONTRL('PAGEG')
      END

      SUBROUTINE BAR(X1, X2)
C     Draws a scale bar.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XE(2), YE(2)
C     A line with a tick at each end.  [ELIPS 151-159] [GRAFT 65-73]
      XE(1) = X1
      XE(2) = X2
      YE(1) = -.12D0
      YE(2) = -.12D0
      CALL SYMBOL('I')
      CALL POINTG(2, XE, YE)
      CALL SYMBOL('.')
      CALL LINESG(2, XE, YE)
      END
