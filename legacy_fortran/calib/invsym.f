      SUBROUTINE INVSYM(A, NRA, NCA, NR, NC, D, S)
C     Inverts the symmetric matrix in the first NR columns of A, and
C     solves for the columns up to NC. D is the determinant; S is 1 if a
C     pivot was not positive, and then A is left half done.
Cf2py intent(inout) A
Cf2py intent(out) D, S
Cf2py required NRA, NCA
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION A(NRA,NCA)
C     Gauss-Jordan in the upper triangle, without interchanges.
C     [INVSYM 2-43]
      D = 1.D0
      S = 0.D0
      DO 40 I = 1, NR
         X = A(I,I)
         D = D*X
         IF (.NOT. X .GT. 0.D0) THEN
            S = 1.D0
            RETURN
         END IF
         A(I,I) = 1.D0
         DO 10 J = I, NC
            A(I,J) = A(I,J)/X
   10    CONTINUE
         DO 30 K = 1, NR
            IF (K .EQ. I) GO TO 30
            IF (K .LT. I) THEN
               X = A(K,I)
            ELSE
               X = A(I,K)/A(I,I)
            END IF
            DO 20 J = K, NC
               IF (J .GT. I) THEN
                  A(K,J) = A(K,J) - X*A(I,J)
               ELSE IF (J .EQ. I) THEN
                  A(K,J) = -X*A(I,I)
               ELSE
                  A(K,J) = A(K,J) + X*A(J,I)*A(I,I)
               END IF
   20       CONTINUE
   30    CONTINUE
   40 CONTINUE
C     Mirror it into the lower triangle.  [INVSYM 44-48]
      DO 60 I = 2, NR
         DO 50 J = I, NR
            A(J,I-1) = A(I-1,J)
   50    CONTINUE
   60 CONTINUE
      END
