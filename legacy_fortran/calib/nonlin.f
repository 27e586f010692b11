      SUBROUTINE NONLIN(MCASE, AX, AY)
C     The polynomials of one case. Equations 59 to 61.
Cf2py intent(inout) AX, AY
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'affine.inc'
      DIMENSION AX(25), AY(25)
C     The turn into the grid's system lacks the change of sign that
C     EXACT and FIDFIT2 make (CALIB-E8).  [CALIB 608-618]
      CALL EJECT
      CALL SOLVE(A, MCASE)
      COSTHE = COS(THETA)
      SINTHE = SIN(THETA)
      IF (MEND(8)) THEN
         COSTHE = -COSTHE
         SINTHE = -SINTHE
      END IF
C     Take the polynomials out of the linear residuals.  [CALIB 619-651]
      DO 10 I = 1, 25
         IF (AX(I) .EQ. 0.D0 .AND. AY(I) .EQ. 0.D0) GO TO 10
         VXN = BX(A, 10, AX(I), AY(I))
         VYN = BX(A, 11, AX(I), AY(I))
         VX(I) = VX(I) - VXN
         VY(I) = VY(I) - VYN
         VXM(I) = COSTHE*VX(I) + SINTHE*VY(I)
         VYM(I) = -SINTHE*VX(I) + COSTHE*VY(I)
         AX(I) = AX(I) + VXN
         AY(I) = AY(I) + VYN
         CALL ADDRES(MCASE, I, 47, MEND(13), J)
   10 CONTINUE
      CALL SQUARES(TSVXM2N, TSVYM2N)
C     Eighteen unknowns.  [CALIB 651-675] [CALIB 1158-1158]
      SIGNL02 = (SUMVX2 + SUMVY2)/(2*N - 18)
      WRITE (LPR,163)
      CALL PRPOLY(A)
      CALL PRCOV(A, SIGNL02)
      CALL VSPRINT(AX, AY, N, ICASE(MCASE), 9.D0)
      CALL PRSIGO(SQRT(SIGNL02))
      WRITE (LPR,153)
  153 FORMAT ('2')
  163 FORMAT (3X,'NON-LINEAR ADJUSTMENT - ')
      END
