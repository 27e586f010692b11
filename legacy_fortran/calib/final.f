      SUBROUTINE FINLIN(MCASE)
C     Corrects one case by the mean parameters, and adds what is left to
C     the normal equations. Equations 34 and 59.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'affine.inc'
C     The corrected coordinates replace the measured ones.
C     [CALIB 819-820] [CALIB 827-836]
      ICOL = 2*MCASE + 1
      SYSINAL = SY*SIN(ALPHA)
      SYCOSAL = SY*COS(ALPHA)
      DO 10 I = 1, 25
         IF (B(I,ICOL) .EQ. 0.D0 .AND. B(I,ICOL+1) .EQ. 0.D0) GO TO 10
         B(I,ICOL) = SX*B(I,ICOL) + SYSINAL*B(I,ICOL+1)
         B(I,ICOL+1) = SYCOSAL*B(I,ICOL+1)
   10 CONTINUE
C     The case has three unknowns of its own and a share of three more.
C     [CALIB 837-858] [CALIB 875-881]
      CALL FIDFIT2(B(1,ICOL), B(1,ICOL+1), B(1,1), B(1,2), TSVXM2L,
     &   TSVYM2L)
      CALL EJECT
      WRITE (LPR,119)
      CALL PRCASE(ICASE(MCASE))
      CALL PRFREE(MCASE, .5D0*(3 + 3.D0/NCASE))
      DO 20 I = 1, 25
         IF (B(I,ICOL) .EQ. 0.D0 .AND. B(I,ICOL+1) .EQ. 0.D0) GO TO 20
         CALL ADDRES(MCASE, I, 43, .TRUE., J)
         SUMLLX = SUMLLX + VX(I)*VX(I)
         SUMLLY = SUMLLY + VY(I)*VY(I)
         CALL NORMAL(A, B(I,ICOL), B(I,ICOL+1), VX(I), VY(I))
   20 CONTINUE
  119 FORMAT (32X,'RESIDUALS AFTER APPLICATION OF FINAL LINEAR ',
     &   'CORRECTIONS TO ORIGINAL DATA'//)
      END

      SUBROUTINE FINNON(MCASE)
C     Corrects one case by the common polynomials, and prints what is
C     left (Figure 25). Equation 63.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
C     Both polynomials see the coordinates as they were.
C     [CALIB 939-952]
      ICOL = 2*MCASE + 1
      DO 10 I = 1, 25
         IF (B(I,ICOL) .EQ. 0.D0 .AND. B(I,ICOL+1) .EQ. 0.D0) GO TO 10
         DX = B(I,ICOL)
         DY = B(I,ICOL+1)
         B(I,ICOL) = DX + BX(A, 10, DX, DY)
         B(I,ICOL+1) = DY + BX(A, 11, DX, DY)
   10 CONTINUE
C     The cases share the nine coefficients.  [CALIB 953-969]
      CALL FIDFIT2(B(1,ICOL), B(1,ICOL+1), B(1,1), B(1,2), TSVXM2N,
     &   TSVYM2N)
      CALL EJECT
      WRITE (LPR,133)
      CALL PRCASE(ICASE(MCASE))
      CALL PRFREE(MCASE, 9.D0/NCASE)
      DO 20 I = 1, 25
         IF (B(I,ICOL) .EQ. 0.D0 .AND. B(I,ICOL+1) .EQ. 0.D0) GO TO 20
         CALL ADDRES(MCASE, I, 47, .TRUE., J)
   20 CONTINUE
  133 FORMAT (21X,'RESIDUALS AFTER APPLICATION OF FINAL LINEAR AND ',
     &   'FINAL NON-LINEAR CORRECTIONS TO ORIGINAL DATA'//)
      END
