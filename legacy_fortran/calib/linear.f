      SUBROUTINE LINEAR(MCASE, AX, AY)
C     The linear solution of one case. AX and AY get its corrected
C     coordinates, and A its polynomials' normal equations.
C     Equations 34 and 39 to 55.
Cf2py intent(inout) AX, AY
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'affine.inc'
      DIMENSION AX(25), AY(25), Q(6)
C     XILIN keeps the solution for the weighted mean.  [CALIB 531-541]
      ICOL = 2*MCASE + 1
      M = MCASE
      CALL EJECT
      CALL EXACT(B(1,ICOL), B(1,ICOL+1), B(1,1), B(1,2), XILIN(1,M),
     &   XILIN(2,M), XILIN(3,M), XILIN(4,M), XILIN(5,M), XILIN(6,M),
     &   XILIN(7,M), XILIN(8,M), XILIN(9,M), NPTS, XILIN(11,M), TSVXM2L,
     &   TSVYM2L)
      XILIN(10,M) = NPTS
C     The parameters and their precision.
C     [CALIB 542-568] [CALIB 1156-1157]
      WRITE (LPR,162)
      Q(1) = XILIN(4,M)
      Q(2) = XILIN(5,M)
      Q(3) = XILIN(6,M)
      Q(4) = XILIN(11,M)
      Q(5) = XILIN(7,M)
      Q(6) = XILIN(8,M)
      CALL RADDG(XILIN(3,M), IDEG, MINS, SEC)
      CALL PRLIN(XILIN(1,M), XILIN(2,M), XILIN(3,M), Q, IDEG, MINS, SEC)
      CALL KEEP(THETA)
      CALL RADDG(THETA, IDEG, MINS, SEC)
      WRITE (LPR,102) IDEG, MINS, FX(SEC,0,7,3)
      CALL KEEP(SQRT(VTH))
      CALL RADDG(SQRT(VTH), IDEG, MINS, SEC)
      WRITE (LPR,103) IDEG, MINS, FX(SEC,0,8,4)
      CALL PRPPM(XILIN(1,M), XILIN(2,M), Q)
C     Sum the residuals, and take them as what the polynomials must fit.
C     [CALIB 569-590] [CALIB 605-607]
      CALL CLEARV(AX, 25, 1, 25)
      CALL CLEARV(AY, 25, 1, 25)
      CALL CLEAR(A, 9, 11, 1, 9, 1, 11)
      SYSINAL = XILIN(2,M)*SIN(XILIN(3,M))
      SYCOSAL = XILIN(2,M)*COS(XILIN(3,M))
      DO 10 I = 1, 25
         IF (B(I,ICOL) .EQ. 0.D0 .AND. B(I,ICOL+1) .EQ. 0.D0) GO TO 10
         CALL ADDRES(M, I, 43, MEND(13), J)
         B(I,51) = B(I,51) + 1
         B(J,52) = B(J,52) + 1
         AX(I) = XILIN(1,M)*B(I,ICOL) + SYSINAL*B(I,ICOL+1)
         AY(I) = SYCOSAL*B(I,ICOL+1)
         CALL NORMAL(A, AX(I), AY(I), VX(I), VY(I))
   10 CONTINUE
      CALL VSPRINT(AX, AY, NPTS, ICASE(M), 3.D0)
      CALL PRSIGO(SQRT(XILIN(9,M)))
  102 FORMAT (/6X,'ROTATION ANGLE THETA = ',I4,I3,A7)
  103 FORMAT ('+',46X,I4,I3,A8)
  162 FORMAT (3X,'LINEAR ADJUSTMENT - '/6X,'2 SCALERS (SX,SY), 2 ',
     &   'ROTATIONS (ALPHA,THETA), 2 TRANSLATIONS (TX,TY)'//)
      END

      SUBROUTINE ADDRES(MCASE, I, K, SWAP, J)
C     Adds point I's residuals to columns K to K+3 of B. J is the place
C     of the point on the comparator.
Cf2py intent(out) J
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'affine.inc'
      LOGICAL SWAP
C     Turned over, the plate has its rows where its columns lay, and
C     turns the other way. COMPVS is not told (CALIB-E13).
C     [CALIB 580-580] [CALIB 645-645] [CALIB 858-858] [CALIB 969-969]
      IP = I
      KR = KRO(MCASE)
      IF (MEND(13) .AND. UPDOWN .GT. 1 .AND. MCASE .GE. UPDOWN) THEN
         IP = 5*MOD(I-1,5) + (I-1)/5 + 1
         KR = MOD(5-KR,4) + 1
      END IF
C     The grid's X and Y change places on a plate that was turned over,
C     but only the final passes ask for that (CALIB-E13).
C     [CALIB 577-584] [CALIB 642-647] [CALIB 858-864] [CALIB 969-975]
      CALL COMPVS(KR, IP, B, VX(I), VY(I), K, J)
      IF (SWAP .AND. MCASE .GE. UPDOWN) THEN
         B(I,K+2) = B(I,K+2) + VYM(I)
         B(I,K+3) = B(I,K+3) + VXM(I)
      ELSE
         B(I,K+2) = B(I,K+2) + VXM(I)
         B(I,K+3) = B(I,K+3) + VYM(I)
      END IF
      END
