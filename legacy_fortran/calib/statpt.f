      SUBROUTINE STATONE(NPT, K, SVXX, SVYY, SVYX, NOPTS, TVX2, TVY2,
     &   TVXY, TVXM2, TVYM2)
C     STAT's lines for one case. The K means replace the first
C     pointings, less TRANS. Equations 1 to 7.
Cf2py intent(out) K, TVX2, TVY2, TVXY, TVXM2, TVYM2
Cf2py intent(inout) SVXX, SVYY, SVYX, NOPTS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'points.inc'
      DIMENSION SVXX(25), SVYY(25), SVYX(25), NOPTS(25)
C     Pointings I to L belong to one point.  [STAT 39-62]
      TVX2 = 0.D0
      TVY2 = 0.D0
      TVXY = 0.D0
      TVXM2 = 0.D0
      TVYM2 = 0.D0
      K = 0
      I = 1
   10 L = I
   20 IF (L .LT. NPT .AND. POINT(L+1) .EQ. POINT(I)) THEN
         L = L + 1
         GO TO 20
      END IF
      K = K + 1
      LL = L - I + 1
      XM = 0.D0
      YM = 0.D0
      DO 30 M = I, L
         XM = XM + XMEAS(M)
         YM = YM + YMEAS(M)
   30 CONTINUE
      XM = XM/LL
      YM = YM/LL
C     Squares and products about the mean.  [STAT 63-84]
      SVX2 = 0.D0
      SVY2 = 0.D0
      SVXY = 0.D0
      DO 40 M = I, L
         VX = XMEAS(M) - XM
         VY = YMEAS(M) - YM
         SVX2 = SVX2 + VX*VX
         SVY2 = SVY2 + VY*VY
         SVXY = SVXY + VX*VY
   40 CONTINUE
      SVXX(K) = SVX2
      SVYY(K) = SVY2
      SVYX(K) = SVXY
      NOPTS(K) = LL
      TVX2 = TVX2 + SVX2
      TVY2 = TVY2 + SVY2
      TVXY = TVXY + SVXY
      XMEAS(K) = XM - TRANS
      YMEAS(K) = YM - TRANS
      POINT(K) = POINT(I)
      SX = 0.D0
      SY = 0.D0
      SPT = 0.D0
      SPTM = 0.D0
      SXY = 0.D0
      PXY = 0.D0
      AXA(K) = 0.D0
      AXB(K) = 0.D0
      AXANG(K) = 0.D0
C     A lone pointing is printed from a place that its own mean may just
C     have taken (CALIB-E7).  [STAT 272-291]
      IF (LL .EQ. 1) THEN
         IF (.NOT. MEND(7)) THEN
            XM = XMEAS(I)
            YM = YMEAS(I)
         END IF
         WRITE (LPR,101) POINT(K), LL, UM(SX,7,3), UM(SY,7,3),
     &      UM(SPT,7,3), FX(SXY,0,7,3), FX(PXY,0,8,2), UM(XM,11,2),
     &      UM(YM,11,2), UM(SX,7,3), UM(SY,7,3), UM(SPT,7,3), POINT(K)
C     A variance below 1E-21 square metres is rounding, and counts as
C     zero.  [STAT 85-107]
      ELSE
         DIVN = 1.D0/LL
         TVXM2 = TVXM2 + DIVN*SVX2
         TVYM2 = TVYM2 + DIVN*SVY2
         SX2 = SVX2/(LL - 1)
         SY2 = SVY2/(LL - 1)
         SXM2 = SX2*DIVN
         SYM2 = SY2*DIVN
         SXM = 0.D0
         SYM = 0.D0
         IF (SX2 .GT. 1.D-21) THEN
            SX = SQRT(SX2)
            SXM = SQRT(SXM2)
         END IF
         IF (SY2 .GT. 1.D-21) THEN
            SY = SQRT(SY2)
            SYM = SQRT(SYM2)
         END IF
         SPARE = 1.D-21 - SX2 - SY2
C     Scatter in one axis alone is called full correlation (CALIB-E4).
C     [STAT 107-137] [STAT 155-157]
         IF (SPARE .LT. 0.D0) THEN
            SPT = SQRT((SX2 + SY2)/2)
            SPTM = SQRT((SXM2 + SYM2)/2)
            IF (SX .NE. 0.D0 .AND. SY .NE. 0.D0) THEN
               SXY = SVXY/(LL - 1)
               PXY = (SXY/(SX*SY))*100
               SXY = SXY*1.D12
            ELSE IF (.NOT. MEND(4)) THEN
               PXY = 100.D0
            END IF
            CALL AXES(SX2, SY2, SXY/1.D12, AXA(K), AXB(K), AXANG(K))
         END IF
         WRITE (LPR,101) POINT(K), LL, UM(SX,7,3), UM(SY,7,3),
     &      UM(SPT,7,3), FX(SXY,0,7,3), FX(PXY,0,8,2), UM(XM,11,2),
     &      UM(YM,11,2), UM(SXM,7,3), UM(SYM,7,3), UM(SPTM,7,3),
     &      POINT(K)
         IF (SPARE .GE. 0.D0) WRITE (LPR,300) POINT(K)
      END IF
      I = L + 1
      IF (I .LE. NPT) GO TO 10
  101 FORMAT (2X,I5,6X,I3,4X,3(A7,3X),A7,4X,A8,2(3X,A11),3(3X,A7),1X,I5)
  300 FORMAT (1X,'ALL READINGS FOR POINT NO ',I4,' WERE IDENTICAL')
      END

      SUBROUTINE STATALL(K, SVXX, SVYY, SVYX, NOPTS)
C     STAT's lines for several cases, from their sums.
C     Equations 25 to 27.
Cf2py intent(out) K
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'points.inc'
      DIMENSION SVXX(25), SVYY(25), SVYX(25), NOPTS(25)
C     The divisor allows for one mean, not one for each case (CALIB-E3).
C     [STAT 229-271]
      K = 0
      DO 10 N = 1, 25
         IF (NOPTS(N) .EQ. 0) GO TO 10
         K = K + 1
         NDIV = NOPTS(N) - 1
         IF (MEND(3)) NDIV = NOPTS(N) - NSETS(N)
         SX = 0.D0
         SY = 0.D0
         SPT = 0.D0
         SXY = 0.D0
         PXY = 0.D0
         AXA(N) = 0.D0
         AXB(N) = 0.D0
         AXANG(N) = 0.D0
         IF (NDIV .GT. 0) THEN
            SX2 = SVXX(N)/NDIV
            SY2 = SVYY(N)/NDIV
            SX = SQRT(SX2)
            SY = SQRT(SY2)
            SPT = SQRT((SX2 + SY2)/2)
            SXY = SVYX(N)/NDIV
            IF (SX .NE. 0.D0 .AND. SY .NE. 0.D0) PXY = (SXY/(SX*SY))*100
            SXY = SXY*1.D12
            CALL AXES(SX2, SY2, SXY/1.D12, AXA(N), AXB(N), AXANG(N))
         END IF
         WRITE (LPR,101) POINT(N), NOPTS(N), UM(SX,7,3), UM(SY,7,3),
     &      UM(SPT,7,3), FX(SXY,0,7,3), FX(PXY,0,8,2)
   10 CONTINUE
  101 FORMAT (2X,I5,6X,I3,4X,3(A7,3X),A7,4X,A8)
      END
