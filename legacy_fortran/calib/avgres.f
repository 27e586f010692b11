      SUBROUTINE AVGRES(K, B, ISIGMAG, NCASE, TSVXM2, TSVYM2, LCASCOL)
C     Averages the residuals summed in columns K to K+3 of B. In the
C     grid's system they correct the grid (Figure 29). Equations 64, 65.
Cf2py intent(out) ISIGMAG
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'affine.inc'
      DIMENSION B(25,52)
C     Every point is taken to be in every case (CALIB-E10).
C     [AVGRES 2-33]
      L = 0
      M = 0
      CALL NORESID
      DO 10 I = 1, 25
         IF (B(I,52) .NE. 0.D0 .AND.
     &       (B(I,51) .NE. 0.D0 .OR. MEND(10))) THEN
            M = M + 1
            VX(I) = B(I,K)/B(I,52)
            VY(I) = B(I,K+1)/B(I,52)
         END IF
         IF (B(I,51) .NE. 0.D0) THEN
            L = L + 1
            VXM(I) = B(I,K+2)/B(I,51)
            VYM(I) = B(I,K+3)/B(I,51)
         END IF
   10 CONTINUE
      DUMX = 0.D0
      DUMY = 0.D0
      CALL SQUARES(DUMX, DUMY)
      NPTS = 25
      IF (MEND(10)) NPTS = L
      CALL VSPRINT(B(1,LCASCOL), B(1,LCASCOL+1), NPTS, 0, 1.D0)
C     One degree of freedom is spent where X and Y need one each
C     (CALIB-E9).  [AVGRES 34-39] [AVGRES 51-52]
      LOST = 1
      IF (MEND(9)) LOST = 2
      SIGMAS = SQRT((SUMVX2 + SUMVY2)/(2*M - LOST))
      SIGMAM = SQRT((SUMVXM2 + SUMVYM2)/(2*L - LOST))
      WRITE (LPR,100) UM(SIGMAS,8,4), UM(SIGMAM,8,4)
      SIGMAG = 0.D0
      ISIGMAG = 0
      IF (IRIGHT .EQ. 1 .OR. NCASE .EQ. 1) RETURN
C     Split the scatter between and within points: equation 65 or,
C     mended, equation 64.  [AVGRES 38-50] [AVGRES 53-57]
      DF = L*NCASE*(NCASE - 1)
      SBX = NCASE*SUMVXM2
      SBY = NCASE*SUMVYM2
      TOTAL = SIGMAM*SIGMAM
      IF (MEND(10)) THEN
         SBX = 0.D0
         SBY = 0.D0
         SQ = 0.D0
         SQ2 = 0.D0
         DO 20 I = 1, 25
            SBX = SBX + B(I,51)*(VXM(I)*VXM(I))
            SBY = SBY + B(I,51)*(VYM(I)*VYM(I))
            SQ = SQ + B(I,51)
            SQ2 = SQ2 + B(I,51)*B(I,51)
   20    CONTINUE
         Q = (SQ*SQ - SQ2)/(SQ*(L - 1))
         DF = Q*(SQ - L)
         TOTAL = (SBX + SBY)/(2*L - LOST)/Q
      END IF
      SIGMAXR = ROOT((TSVXM2 - SBX)/DF, 'random errors in X')
      SIGMAYR = ROOT((TSVYM2 - SBY)/DF, 'random errors in Y')
      SIGMAG2 = TOTAL - (SIGMAXR*SIGMAXR + SIGMAYR*SIGMAYR)/2
      IF (SIGMAG2 .GT. 0.D0) SIGMAG = SQRT(SIGMAG2)
      WRITE (LPR,101) UM(SIGMAXR,13,4), UM(SIGMAYR,13,4), UM(SIGMAG,8,4)
      ISIGMAG = NFIX(SIGMAG*1.D9)
  100 FORMAT (2(29X,'STANDARD DEVIATION =',A8))
  101 FORMAT (/78X,'RANDOM ERRORS'/84X,'SIGMA =',A13,2X,A13//
     &   77X,'UNBIASED GRID STANDARD ERROR = ',A8)
      END
