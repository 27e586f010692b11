      SUBROUTINE CUMUL(V, L, NN, NUM, A, B, RV, BV, ABC, AV, JCNT)
C     The line through points L and NN, and its variances from the steps
C     between them. Equations 4 to 11.
Cf2py intent(out) A, B, RV, BV, ABC, AV, JCNT
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      DIMENSION V(250)
C     Errors accumulate, so the ends alone fix the line.
C     [CUDS 300-306] [CUDS 522-526]
      SPAN = V(NN) - V(L)
      A = (V(NN)*Y(L) - V(L)*Y(NN))/SPAN
      B = (Y(NN) - Y(L))/SPAN
C     A step without change in V adds nothing, and yet is counted
C     (CUDS-E6).  [CUDS 308-316] [CUDS 528-536]
      JCNT = 0
      RV = 0.D0
      DO 10 I = L + NUM, NN, NUM
         STEP = V(I) - V(I-NUM)
         IF (STEP .NE. 0.D0) THEN
            GAP = B*STEP - (Y(I) - Y(I-NUM))
            ICV(I) = GAP*GAP/STEP
            RV = ICV(I) + RV
         ELSE IF (MEND(6)) THEN
            ICV(I) = 0.D0
            ICRV(I) = 0.D0
            GO TO 10
         END IF
         JCNT = JCNT + 1
   10 CONTINUE
C     No degree of freedom goes to the slope (CUDS-E4). A variance that
C     is only rounding is taken as zero (CUDS-I5).
C     [CUDS 317-322] [CUDS 537-542]
      IF (MEND(4) .AND. JCNT .GT. 1) JCNT = JCNT - 1
      RV = RV/JCNT
      FLOOR = 1.D-13*(ABS(Y(NN)) + ABS(Y(L))
     &   + ABS(B)*(ABS(V(NN)) + ABS(V(L))))
      IF (ABS(RV*SPAN) .LE. FLOOR*FLOOR) RV = 0.D0
      BV = RV/SPAN
      ABC = -RV*V(L)/SPAN
      AV = RV*V(L)*V(NN)/SPAN
      END
