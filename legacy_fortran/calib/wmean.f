      SUBROUTINE WMEAN
C     The generalized weighted mean of the cases' scales and angles.
C     Equations 56 to 58.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      DIMENSION VCXI(6,20), SVCXI(6), SVCXIX(3)
C     Invert each case's covariance matrix. The one taken is always that
C     of the last case (CALIB-E1).  [CALIB 701-728]
      CALL CLEARV(SVCXI, 6, 1, 6)
      CALL CLEARV(SVCXIX, 3, 1, 3)
      DFSUM = 0.D0
      NSUM = 0
      DO 20 I = 1, NCASE
         L = NCASE
         IF (MEND(1)) L = I
         F1 = XILIN(5,L)*XILIN(6,L)
         F2 = -XILIN(8,L)*XILIN(8,L)
         F3 = XILIN(11,L)*XILIN(7,L)
         F4 = -XILIN(7,L)*XILIN(7,L)
         F5 = -XILIN(11,L)*XILIN(11,L)
         DET = XILIN(9,L)/((F1 + F2)*XILIN(4,L) + 2*F3*XILIN(8,L)
     &      + XILIN(5,L)*F4 + F5*XILIN(6,L))
         VCXI(1,I) = DET*(F1 + F2)
         VCXI(2,I) = (XILIN(4,L)*XILIN(6,L) + F4)*DET
         VCXI(3,I) = (XILIN(4,L)*XILIN(5,L) + F5)*DET
         VCXI(4,I) = (-XILIN(11,L)*XILIN(6,L)
     &      + XILIN(7,L)*XILIN(8,L))*DET
         VCXI(5,I) = (XILIN(11,L)*XILIN(8,L)
     &      - XILIN(5,L)*XILIN(7,L))*DET
         VCXI(6,I) = (-XILIN(4,L)*XILIN(8,L) + F3)*DET
C     Sum the weights, and the weighted parameters.  [CALIB 729-746]
         DO 10 J = 1, 6
            SVCXI(J) = SVCXI(J) + VCXI(J,I)
   10    CONTINUE
         SVCXIX(1) = SVCXIX(1) + VCXI(1,I)*XILIN(1,I)
     &      + VCXI(4,I)*XILIN(2,I) + VCXI(5,I)*XILIN(3,I)
         SVCXIX(2) = SVCXIX(2) + VCXI(4,I)*XILIN(1,I)
     &      + VCXI(2,I)*XILIN(2,I) + VCXI(6,I)*XILIN(3,I)
         SVCXIX(3) = SVCXIX(3) + VCXI(5,I)*XILIN(1,I)
     &      + VCXI(6,I)*XILIN(2,I) + VCXI(3,I)*XILIN(3,I)
         DFSUM = DFSUM + (2*XILIN(10,I) - 6)*XILIN(9,I)
         NSUM = NSUM + INT(XILIN(10,I))
   20 CONTINUE
C     Invert the sum of the weights, and take the mean.  [CALIB 747-771]
      F1 = SVCXI(2)*SVCXI(3)
      F2 = SVCXI(5)*SVCXI(6)
      F3 = SVCXI(5)*SVCXI(5)
      F4 = SVCXI(6)*SVCXI(6)
      F5 = SVCXI(4)*SVCXI(4)
      DET = 1/(SVCXI(1)*(F1 - F4) + 2*SVCXI(4)*F2 - SVCXI(2)*F3
     &   - SVCXI(3)*F5)
      QX(1) = DET*(F1 - F4)
      QX(2) = DET*(SVCXI(1)*SVCXI(3) - F3)
      QX(3) = DET*(SVCXI(1)*SVCXI(2) - F5)
      QX(4) = -DET*(SVCXI(4)*SVCXI(3) - F2)
      QX(5) = DET*(SVCXI(4)*SVCXI(6) - SVCXI(2)*SVCXI(5))
      QX(6) = -DET*(SVCXI(1)*SVCXI(6) - SVCXI(4)*SVCXI(5))
      SX = QX(1)*SVCXIX(1) + QX(4)*SVCXIX(2) + QX(5)*SVCXIX(3)
      SY = QX(4)*SVCXIX(1) + QX(2)*SVCXIX(2) + QX(6)*SVCXIX(3)
      ALPHA = QX(5)*SVCXIX(1) + QX(6)*SVCXIX(2) + QX(3)*SVCXIX(3)
C     The cases' disagreement adds to the variance of unit weight.
C     [CALIB 772-785]
      DELX = 0.D0
      DO 30 I = 1, NCASE
         V1 = XILIN(1,I) - SX
         V2 = XILIN(2,I) - SY
         V3 = XILIN(3,I) - ALPHA
         DELX = DELX
     &      + (V1*(V1*VCXI(1,I) + V2*VCXI(4,I) + V3*VCXI(5,I))
     &      + V2*(V1*VCXI(4,I) + V2*VCXI(2,I) + V3*VCXI(6,I))
     &      + V3*(V1*VCXI(5,I) + V2*VCXI(6,I) + V3*VCXI(3,I)))
   30 CONTINUE
      DFTOT = 2*NSUM - 3*(NCASE + 1)
      SIG02 = (DFSUM + DELX)/DFTOT
      DO 40 I = 1, 6
         QX(I) = QX(I)*SIG02
   40 CONTINUE
C     Print it. CAL keeps the seconds of alpha, and no more.
C     [CALIB 786-810] [CALIB 1153-1153]
      CALL EJECT
      CALL PRALL
      WRITE (LPR,154)
      CALL RADDG(ALPHA, IDEG, MINS, SEC)
      CALL PRLIN(SX, SY, ALPHA, QX, IDEG, MINS, SEC)
      CALL PRPPM(SX, SY, QX)
      CALL PRSIGO(ROOT(SIG02, 'the weighted mean'))
      CAL(1) = NFIX((SX - 1)*1.D8)
      CAL(2) = NFIX((SY - 1)*1.D8)
      IF (MEND(5)) SEC = SEC + (IDEG*3600 + MINS*60)
      CAL(3) = NFIX(SEC*100)
  154 FORMAT (//59X,'LINEAR PARAMETERS'/)
      END
