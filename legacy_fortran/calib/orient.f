      SUBROUTINE ORIENT(MCASE, KROT)
C     Finds KROT, the corner of the grid nearest the comparator's
C     origin.
Cf2py intent(out) KROT
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      DIMENSION D(25)
C     Each corner is judged by two of the points 8, 12, 14 and 18.
C     [CALIB 488-498]
      ICOL = 2*MCASE + 1
      DO 10 I = 1, 25
         D(I) = SQRT(B(I,ICOL)*B(I,ICOL) + B(I,ICOL+1)*B(I,ICOL+1))
   10 CONTINUE
      A1 = D(8) + D(12)
      A5 = D(14) + D(8)
      A21 = D(12) + D(18)
      A25 = D(18) + D(14)
C     A missing one seems to lie at the origin (CALIB-E12). Mended, the
C     steps between neighbours show which way the distance grows.
C     [CALIB 491-498]
      IF (MEND(12) .AND. MIN(D(8), D(12), D(14), D(18)) .EQ. 0.D0) THEN
         ALONG = 0.D0
         ACROSS = 0.D0
         DO 20 I = 1, 25
            IF (D(I) .EQ. 0.D0) GO TO 20
            IF (MOD(I,5) .NE. 0) THEN
               IF (D(I+1) .NE. 0.D0) ALONG = ALONG + (D(I+1) - D(I))
            END IF
            IF (I .LE. 20) THEN
               IF (D(I+5) .NE. 0.D0) ACROSS = ACROSS + (D(I+5) - D(I))
            END IF
   20    CONTINUE
         A1 = -ALONG - ACROSS
         A5 = ALONG - ACROSS
         A21 = ACROSS - ALONG
         A25 = ALONG + ACROSS
      END IF
C     A case with point 1 nearest lends the averages its coordinates.
C     [CALIB 499-515]
      P = MIN(A1, A5, A21, A25)
      IF (P .EQ. A1) THEN
         KROT = 1
         KRO(MCASE) = 1
         IF (.NOT. MEND(13) .OR. UPDOWN .EQ. 1 .OR. MCASE .LT. UPDOWN)
     &      LCASCOL = ICOL
      ELSE IF (P .EQ. A5) THEN
         KROT = 5
         KRO(MCASE) = 4
      ELSE IF (P .EQ. A25) THEN
         KROT = 25
         KRO(MCASE) = 3
      ELSE
         KROT = 21
         KRO(MCASE) = 2
      END IF
      END

      SUBROUTINE TURN
C     Turns the plate over, or back.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
C     The totals of squares should change places too (CALIB-E13).
C     [CALIB 487-487] [CALIB 831-831] [CALIB 883-883] [CALIB 945-945]
      CALL FLIPM(B)
      IF (MEND(13)) THEN
         TEMP = TSVXM2L
         TSVXM2L = TSVYM2L
         TSVYM2L = TEMP
         TEMP = TSVXM2N
         TSVXM2N = TSVYM2N
         TSVYM2N = TEMP
      END IF
      END
