      SUBROUTINE LEGS(KASE, N, LEG, IPT, X, Y, KAS)
C     Turns pointings on the four legs of an intersection into one
C     pointing. It leaves the card after them in LEG, IPT, X, Y and KAS.
Cf2py intent(in,out) N, LEG, IPT, X, Y
Cf2py intent(out) KAS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'points.inc'
      INTEGER CNT, CT
      DIMENSION C(4,2)
C     Average each leg. Only the first card is listed.
C     [CALIB 287-293] [CALIB 324-340]
      CALL CLEAR(C, 4, 2, 1, 4, 1, 2)
      CNT = 0
      WRITE (LPR,114) KASE, LEG, IPT, FX(X,0,8,7), FX(Y,0,8,7)
   10 CT = 0
   20 C(LEG,1) = C(LEG,1) + X
      C(LEG,2) = C(LEG,2) + Y
      CT = CT + 1
      CALL RDCARD(3, KAS, LG, IP, X, Y)
      IF (IP .EQ. IPT .AND. LG .EQ. LEG) GO TO 20
      C(LEG,1) = C(LEG,1)/CT
      C(LEG,2) = C(LEG,2)/CT
      CNT = CNT + 1
      LEG = LG
      IF (CNT .LT. 4 .AND. IP .EQ. IPT) GO TO 10
C     Cross the line of legs 1 and 3 with that of 2 and 4.
C     [CALIB 339-350]
      IF (CNT .EQ. 4) THEN
         CALL LINLIN(C(1,1), C(1,2), C(3,1), C(3,2), C(2,1), C(2,2),
     &      C(4,1), C(4,2))
         N = N + 1
         POINT(N) = IPT
         XMEAS(N) = C(1,1)
         YMEAS(N) = C(1,2)
         CALL KEEP(C(1,1))
         CALL KEEP(C(1,2))
      ELSE
         WRITE (LPR,125) IPT, CNT
      END IF
C     List the last pointing stored, if there is one (CALIB-I4).
C     [CALIB 351-356] [CALIB 1122-1122]
      IPT = IP
      IF (N .GT. 0) WRITE (LPR,114) KASE, 0, POINT(N),
     &   FX(XMEAS(N),0,8,7), FX(YMEAS(N),0,8,7)
  114 FORMAT (/3X,I4,I1,I2,2(2X,A8))
  125 FORMAT (11X,'POINT NUMBER ',I2,' IS REJECTED BECAUSE ONLY ',I1,
     &   ' LEGS WERE READ.'/)
      END
