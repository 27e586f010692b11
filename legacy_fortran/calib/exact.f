      SUBROUTINE EXACT(X, Y, XM, YM, SX, SY, ALPHA, VSX, VSY, VAL,
     &   CSXAL, CSYAL, SIG02, NPTS, CSXSY, TSVXM2L, TSVYM2L)
C     Fits the grid XM, YM to the measurements X, Y by a general linear
C     transformation, without iteration, and from it finds the two
C     scales and the angle between the axes. Equations 40 to 55.
Cf2py intent(out) SX, SY, ALPHA, VSX, VSY, VAL, CSXAL, CSYAL, SIG02
Cf2py intent(out) NPTS, CSXSY
Cf2py intent(in,out) TSVXM2L, TSVYM2L
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'affine.inc'
      DIMENSION X(25), Y(25), XM(25), YM(25), G(4,4), QX(4,4), GQX(4,4),
     &   QP(4,4)
C     The sums of the normal equations.  [EXACT 2-29]
      SG = 0.D0
      SH = 0.D0
      SI = 0.D0
      SJ = 0.D0
      SK = 0.D0
      SL = 0.D0
      SM = 0.D0
      SO = 0.D0
      SP = 0.D0
      SQ = 0.D0
      SR = 0.D0
      N = 0
      DO 10 I = 1, 25
         IF (X(I) .EQ. 0.D0 .AND. Y(I) .EQ. 0.D0) GO TO 10
         N = N + 1
         SG = SG + XM(I)
         SH = SH + YM(I)
         SI = SI + X(I)
         SJ = SJ + Y(I)
         SK = SK + X(I)*XM(I)
         SL = SL + Y(I)*XM(I)
         SM = SM + Y(I)*YM(I)
         SO = SO + X(I)*YM(I)
         SP = SP + XM(I)*XM(I)
         SQ = SQ + YM(I)*YM(I)
         SR = SR + XM(I)*YM(I)
   10 CONTINUE
      NPTS = N
C     Their solution by cofactors: equations 48 to 51.  [EXACT 30-58]
      Q11 = SQ*N - SH*SH
      Q12 = SG*SH - SR*N
      Q13 = SH*SR - SG*SQ
      Q22 = SP*N - SG*SG
      Q23 = SG*SR - SH*SP
      Q33 = SP*SQ - SR*SR
      DET = 1/(N*Q33 + 2*(SG*SR)*SH - (SH*SH)*SP - (SG*SG)*SQ)
      A = DET*(Q11*SK + Q12*SO + Q13*SI)
      B = DET*(Q12*SK + Q22*SO + Q23*SI)
      C = DET*(Q11*SL + Q12*SM + Q13*SJ)
      D = DET*(Q12*SL + Q22*SM + Q23*SJ)
      E = SI/N - A*(SG/N) - B*(SH/N)
      F = SJ/N - C*(SG/N) - D*(SH/N)
C     The physical parameters: equation 47.  [EXACT 59-73]
      ADMBC = A*D - B*C
      C2PD2 = C*C + D*D
      A2PB2 = A*A + B*B
      ACPBD = A*C + B*D
      ADMBC2 = ADMBC*ADMBC
      C2PD2RT = SQRT(C2PD2)
      A2PB2RT = SQRT(A2PB2)
      THETA = ATAN2(C, D)
      ALPHA = ATAN2(-ACPBD, ADMBC)
      SX = C2PD2RT/ADMBC
      SY = A2PB2RT/ADMBC
C     Residuals correct the measurements, or, turned back, the grid.
C     [EXACT 74-112]
      DETM = -1/ADMBC
      R = DETM*D
      S = -DETM*B
      T = -DETM*C
      U = DETM*A
      CALL NORESID
      DO 20 I = 1, 25
         IF (X(I) .EQ. 0.D0 .AND. Y(I) .EQ. 0.D0) GO TO 20
         VX(I) = A*XM(I) + B*YM(I) + E - X(I)
         VY(I) = C*XM(I) + D*YM(I) + F - Y(I)
         VXM(I) = R*VX(I) + S*VY(I)
         VYM(I) = T*VX(I) + U*VY(I)
   20 CONTINUE
      CALL SQUARES(TSVXM2L, TSVYM2L)
      SIG02 = (SUMVX2 + SUMVY2)/(2*N - 6)
C     The derivatives of equation 54. They divide by B and D, which can
C     be zero (CALIB-E22).  [EXACT 61-69] [EXACT 112-127]
      CDD = C/D
      ADB = A/B
      CALL CLEAR(G, 4, 4, 1, 4, 1, 4)
      G(1,1) = -SX*D/ADMBC
      G(1,2) = -G(1,1)*CDD
      G(1,3) = D*ACPBD/(ADMBC2*C2PD2RT)
      G(1,4) = -G(1,3)*CDD
      G(2,1) = -B*ACPBD/(ADMBC2*A2PB2RT)
      G(2,2) = -G(2,1)*ADB
      G(2,3) = B*SY/ADMBC
      G(2,4) = -G(2,3)*ADB
      G(3,1) = B/A2PB2
      G(3,2) = -A/A2PB2
      G(3,3) = -D/C2PD2
      G(3,4) = C/C2PD2
      G(4,3) = -G(3,3)
      G(4,4) = -G(3,4)
C     Carry the weight coefficients through them: equation 53.
C     [EXACT 127-144]
      CALL CLEAR(QX, 4, 4, 1, 4, 1, 4)
      CALL CLEAR(GQX, 4, 4, 1, 4, 1, 4)
      CALL CLEAR(QP, 4, 4, 1, 4, 1, 4)
      DO 30 I = 1, 3, 2
         QX(I,I) = DET*Q11
         QX(I+1,I+1) = DET*Q22
         QX(I,I+1) = DET*Q12
         QX(I+1,I) = DET*Q12
   30 CONTINUE
      DO 80 I = 1, 4
         DO 50 J = 1, 4
            DO 40 K = 1, 4
               GQX(I,J) = GQX(I,J) + G(I,K)*QX(K,J)
   40       CONTINUE
   50    CONTINUE
         DO 70 J = 1, 4
            DO 60 K = 1, 4
               QP(I,J) = QP(I,J) + GQX(I,K)*G(J,K)
   60       CONTINUE
   70    CONTINUE
   80 CONTINUE
C     Variances and covariances: equation 55.  [EXACT 145-154]
      VSX = SIG02*QP(1,1)
      VSY = SIG02*QP(2,2)
      VAL = SIG02*QP(3,3)
      VTH = SIG02*QP(4,4)
      CSXAL = SIG02*QP(1,3)
      CSYAL = SIG02*QP(2,3)
      CSXSY = SIG02*QP(1,2)
      END
