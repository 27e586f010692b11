      SUBROUTINE STAT(NPT, K, SCAL, SVXX, SVYY, SVYX, NOPTS, TVX2, TVY2,
     &   TVXY, IP, KASE, NUMOP, NOCOMP, NUMGD, DATE, NUMCAS, NUMOPS, L1,
     &   L2, TVXM2, TVYM2)
C     Prints and plots the precision of pointing (Figure 7) for a case
C     (IP = 0), an operator (1) or the comparator (2).
C     Equations 1 to 32.
Cf2py intent(out) K
Cf2py intent(in,out) TVX2, TVY2, TVXY, TVXM2, TVYM2
Cf2py intent(inout) SVXX, SVYY, SVYX, NOPTS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'points.inc'
      DIMENSION SVXX(25), SVYY(25), SVYX(25), NOPTS(25), HOLD(7)
      CHARACTER*8 DATE
C     The headings.  [STAT 2-37]
      CALL EJECT
      WRITE (LPR,109)
      IF (IP .EQ. 0) WRITE (LPR,106) KASE, NUMOP, NOCOMP
      IF (IP .EQ. 1) WRITE (LPR,104) NUMOP, NOCOMP
      IF (IP .EQ. 2) WRITE (LPR,105) NOCOMP
      WRITE (LPR,103) NUMGD, DATE
      WRITE (LPR,100)
C     A line and an ellipse for each point.  [STAT 38-38] [STAT 158-163]
      IF (IP .EQ. 0) THEN
         CALL STATONE(NPT, K, SVXX, SVYY, SVYX, NOPTS, TVX2, TVY2, TVXY,
     &      TVXM2, TVYM2)
         KK = K
      ELSE
         CALL STATALL(K, SVXX, SVYY, SVYX, NOPTS)
         KK = 25
      END IF
      CALL ELIPS(KK, SCAL, KASE, NUMOP, NOCOMP, NUMGD, DATE, NUMCAS,
     &   NUMOPS, NPT, IP, 49, L1, NOPTS)
C     All points pooled. One degree of freedom goes to each point,
C     however many cases gave it a mean (CALIB-E2).  [STAT 164-188]
      NDIV = NPT - K
      IF (MEND(2) .AND. IP .NE. 0) THEN
         NDIV = NPT
         DO 10 I = 1, 25
            NDIV = NDIV - NSETS(I)
   10    CONTINUE
      END IF
      IF (NDIV .NE. 0) THEN
         SX2 = TVX2/NDIV
         SY2 = TVY2/NDIV
         SX = SQRT(SX2)
         SY = SQRT(SY2)
         SPT = SQRT((SX2 + SY2)/2)
         SXM2 = TVXM2/NDIV
         SYM2 = TVYM2/NDIV
         SXM = SQRT(SXM2)
         SYM = SQRT(SYM2)
         SPTM = SQRT((SXM2 + SYM2)/2)
         SXY = TVXY/NDIV
         IF (SX*SY .NE. 0.D0) THEN
            PXY = (SXY/(SX*SY))*100
            SXY = SXY*1.D12
         ELSE IF (MEND(4)) THEN
            PXY = 0.D0
         END IF
         WRITE (LPR,102) NPT, K, UM(SX,7,3), UM(SY,7,3), UM(SPT,7,3),
     &      FX(SXY,0,7,3), FX(PXY,0,8,2), UM(0.D0,11,2), UM(0.D0,11,2),
     &      UM(SXM,7,3), UM(SYM,7,3), UM(SPTM,7,3)
         SXY = SXY/1.D12
C     Its ellipse borrows the place of the first point.  [STAT 189-228]
         HOLD(1) = B(1,1)
         HOLD(2) = B(1,2)
         HOLD(3) = XMEAS(1)
         HOLD(4) = YMEAS(1)
         HOLD(5) = AXA(1)
         HOLD(6) = AXB(1)
         HOLD(7) = AXANG(1)
         B(1,1) = 0.D0
         B(1,2) = 0.D0
         XMEAS(1) = 0.D0
         YMEAS(1) = 0.D0
         CALL AXES(SX2, SY2, SXY, AXA(1), AXB(1), AXANG(1))
         CALL ELIPS(1, 6*SCAL, KASE, NUMOP, NOCOMP, NUMGD, DATE, NUMCAS,
     &      NUMOPS, NPT, IP, 81, L2, NOPTS)
         B(1,1) = HOLD(1)
         B(1,2) = HOLD(2)
         XMEAS(1) = HOLD(3)
         YMEAS(1) = HOLD(4)
         AXA(1) = HOLD(5)
         AXB(1) = HOLD(6)
         AXANG(1) = HOLD(7)
      END IF
C     What the page rests on.  [STAT 292-301]
      WRITE (LPR,111) K, NPT, NUMCAS, NUMOPS
  100 FORMAT (54X,'INDIVIDUAL POINT STATISTICS'//
     &   24X,'SINGLE OBSERVATIONS',5X,'(MICRONS SQ) (PERCENTAGE)',6X,
     &   'MEAN MEASURED',13X,'MEAN OBSERVATIONS'/
     &   3X,'POINT  NUMBER OF    STANDARD DEVIATIONS       COVARIANCE ',
     &   'CORRELLATION',7X,'COORDINATES',13X,
     &   'STANDARD DEVIATIONS      POINT'/
     &   2X,'NUMBER  TIMES READ    X',9X,'Y       POINT',6X,
     &   'XY     COEFFICIENT      X',13X,'Y',11X,'X',9X,'Y',7X,
     &   'POINT  NUMBER'/)
  102 FORMAT (//55X,'COMBINED POINT STATISTICS'/
     &   2X,I5,6X,I3,4X,3(A7,3X),A7,4X,A8,2(3X,A11),3(3X,A7))
  103 FORMAT (57X,'GRID PLATE NUMBER',I5/
     &   54X,'DATE OF MEASUREMENT ',A8///)
  104 FORMAT (44X,'OPERATOR NUMBER',I3,' POINTING PRECISION STATISTICS'/
     &   58X,'COMPARATOR NUMBER',I3)
  105 FORMAT (43X,'COMPARATOR NUMBER',I3,
     &   ' POINTING PRECISION STATISTICS')
  106 FORMAT (46X,'CASE NUMBER ',I2,' POINTING PRECISION STATISTICS'/
     &   59X,'OPERATOR NUMBER',I3/58X,'COMPARATOR NUMBER',I3)
  109 FORMAT ('S')
  111 FORMAT (//42X,'BASIS'//6X,I2,' POINTS',5X,I5,' MEASUREMENTS',
     &   10X,I2,' CASES',10X,I2,' OPERATORS')
      END
