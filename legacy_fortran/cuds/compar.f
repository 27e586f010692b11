      SUBROUTINE COMPAR(IB, NRUNS)
C     Compares the runs, section by section, for X (IB = 1) or
C     R (IB = 2).
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      CHARACTER XR*2
      DATA XR /'XR'/
C     The last run says how many sections there are. The logarithms need
C     a positive variance from every run (CUDS-I6).
C     [CUDS 655-657] [CUDS 717-718] [CUDS 808-810] [CUDS 830-832]
      WRITE (LPR,106) XR(IB:IB), STAMP
      DO 20 J = 1, MAX(NK, 1)
         DO 10 I = 1, NRUNS
            IF (LDF(I,J,IB) .GT. 0) THEN
               IF (ZULU(I,J,IB) .GT. 0.D0) GO TO 10
            END IF
            WRITE (LNO,1) J, XR(IB:IB)
            GO TO 20
   10    CONTINUE
         CALL BARTLT(IB, J, NRUNS)
   20 CONTINUE
    1 FORMAT ('section ',I1,' is not compared or averaged for ',A1,
     &   ': a run lacks it, or has no positive variance in it ',
     &   '(CUDS-I6)')
  106 FORMAT ('1',T50,'BARTLETTS TEST USING ''',A1,''' VALUES'//T43,A45
     &   /)
      END

      SUBROUTINE BARTLT(IB, J, NRUNS)
C     Tests whether the runs share one variance and one slope in section
C     J, and averages them if the slopes agree. Equations 12 to 23.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      DOUBLE PRECISION JBIRD
      CHARACTER XR*2
      DATA XR /'XR'/
C     Sums over the runs.  [CUDS 658-682] [CUDS 719-746]
      VA = 0.D0
      IPH = 0
      TBIRD = 0.D0
      JBIRD = 0.D0
      BV = 0.D0
      BV2 = 0.D0
      X1B = 0.D0
      XNB = 0.D0
      Y1B = 0.D0
      YNB = 0.D0
      DO 10 I = 1, NRUNS
         VA = VA + LDF(I,J,IB)*ZULU(I,J,IB)
         IPH = IPH + LDF(I,J,IB)
         TBIRD = TBIRD + LDF(I,J,IB)*LOG(ZULU(I,J,IB))
         JBIRD = JBIRD + 1.D0/LDF(I,J,IB)
         BV = BVX(I,J,IB)*BVX(I,J,IB) + BV
         BV2 = BV2 + BVX(I,J,IB)
         X1B = X1B + X1(I,J,IB)
         XNB = XNB + XN(I,J,IB)
         Y1B = Y1B + Y1(I,J,IB)
         YNB = YNB + YN(I,J,IB)
   10 CONTINUE
C     The average line and its variances.  [CUDS 672-691] [CUDS 733-755]
      VA = VA/IPH
      X1B = X1B/NRUNS
      XNB = XNB/NRUNS
      Y1B = Y1B/NRUNS
      YNB = YNB/NRUNS
      SPAN = XNB - X1B
      ALP = (XNB*Y1B - X1B*YNB)/SPAN
      BET = (YNB - Y1B)/SPAN
      BVA = VA/(SPAN*NRUNS)
      ABCA = (-VA*X1B)/(SPAN*NRUNS)
      AVA = (VA*X1B*XNB)/(SPAN*NRUNS)
C     F sets the scatter of single slopes against the variance of their
C     mean, and so is NRUNS times too large (CUDS-E5).
C     [CUDS 692-695] [CUDS 753-759]
      NF = NRUNS
      IF (MEND(5)) NF = 1
      FR = ((NRUNS*BV - BV2*BV2)/(NRUNS*(NRUNS - 1)))*((SPAN*NF)/VA)
      CORR = 1 + (1.D0/(3*(NRUNS - 1)))*(JBIRD - 1.D0/IPH)
      CCS = (IPH*LOG(VA) - TBIRD)/CORR
C     R's line lacks two blanks that X's has (CUDS-E11).
C     [CUDS 706-711] [CUDS 767-775] [CUDS 825-829] [CUDS 833-837]
      CALL JUDGE(J, NRUNS, FR, CCS, IPH, IAGREE)
      IF (IAGREE .EQ. 0) RETURN
      IF (IB .EQ. 1) WRITE (LPR,111) T(X1B), T(Y1B), T(ALP), T(VA),
     &   T(ABCA)
      IF (IB .EQ. 2) WRITE (LPR,113) T(X1B), T(Y1B), T(ALP), T(VA),
     &   T(ABCA)
      WRITE (LPR,114) XR(IB:IB), T(XNB), T(YNB), T(BET), T(BVA),
     &   T(AVA)
  111 FORMAT ('0',T2,'X1-BAR ',F10.4,2X,'Y1-BAR ',F10.4,T40,
     &   'ALPHA AVERAGE ',F10.4,T66,'RANDOM VARIANCE AVERAGE',F9.4,T100,
     &   'A-B COVARIANCE AVERAGE ',F10.4/)
  113 FORMAT ('0',T2,'R1-BAR ',F10.4,'Y1-BAR ',F10.4,T40,
     &   'ALPHA AVERAGE ',F10.4,T66,'RANDOM VARIANCE AVERAGE',F9.4,T100,
     &   'A-B COVARIANCE AVERAGE ',F10.4/)
  114 FORMAT (T2,A1,'N-BAR ',F10.4,T21,'YN-BAR ',F10.4,T41,
     &   'BETA AVERAGE ',F10.4,T66,'BETA VARIANCE AVERAGE ',F10.4,T100,
     &   'ALPHA VARIANCE AVERAGE ',F10.4//)
      END

      SUBROUTINE JUDGE(J, NRUNS, FR, CCS, IPH, IAGREE)
C     Prints the two tests against the probability cards (Figure 11).
C     IAGREE is 1 if the slopes agree.
Cf2py intent(out) IAGREE
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      CHARACTER*30 ODDS
C     One F point serves whatever the pooled degrees of freedom
C     (CUDS-E10).  [CUDS 696-705] [CUDS 757-769] [CUDS 811-824]
      ODDS = 'LESS THAN OR EQUAL TO P = 0.10'
      IF (CCS .LT. PROB(NRUNS-1,1)) ODDS = 'GREATER THAN P = 0.10'
      IF (CCS .GE. PROB(NRUNS-1,2))
     &   ODDS = 'LESS THAN OR EQUAL TO P = 0.05'
      WRITE (LPR,107) J, ODDS, T(FR), T(CCS), IPH
      IAGREE = 0
      IF (FR .LE. TROB(NRUNS-1,2)) IAGREE = 1
      IF (IAGREE .EQ. 0) WRITE (LPR,110)
  107 FORMAT ('0',T35,'** SECTION ',I1,' **',4X,'CORRECTED CHI SQUARE ',
     &   'PROBABILITY ',A30//T11,'F-TEST BETWEEN TO WITHIN SLOPES = ',
     &   F10.4,5X,'CORRECTED CHI SQUARE = ',F10.4,5X,
     &   'DEGREES OF FREEDOM = ',I4/)
  110 FORMAT ('0',T16,'** BETWEEN SLOPES VARIANCE GREATER THAN WITHIN ',
     &   'SLOPES VARIANCE WITH PROBABILITY LESS THAN P = 0.10 **')
      END
