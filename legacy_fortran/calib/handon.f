      SUBROUTINE HANDON
C     Prints and punches the parameters as header cards for two other
C     programs of the Survey.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'job.inc'
      DIMENSION V(30)
C     For satellite triangulation. The constants are those programs' own
C     (CALIB-R3).  [CALIB 1070-1095] [CALIB 1151-1151]
      CALL EJECT
      CALL CLEARV(V, 30, 1, 30)
      DO 10 I = 1, 9
         J = I
         IF (I .GT. 5) J = I + 10
         V(J) = A(I,10)
         V(I+19) = A(I,11)
   10 CONTINUE
      V(7) = 1.D0
      V(8) = 1.D0
      V(10) = SX
      V(11) = SY
      V(12) = .24166097D-4
      V(13) = ALPHA
      V(14) = .1D+11
      V(29) = .1D-7
      V(30) = .3D-4
      DO 30 LU = LPR, LPU
         WRITE (LU,149) NOCOMP
         DO 20 K = 1, 6
            WRITE (LU,151) (EX(V(5*K-5+I),14,7), I=1,5), K + 1
   20    CONTINUE
   30 CONTINUE
C     For ANALYTC, from a stereocomparator only. The notice is ours.
C     [CALIB 1096-1104]
      IF (NOCOMP .LT. 10) RETURN
      CALL CLEARV(V, 30, 1, 30)
      V(1) = SX
      V(2) = SY
      V(3) = ALPHA
      IF (NOCOMP .EQ. 10) THEN
         V(4) = .30454545D+4
         WRITE (LNO,3)
      END IF
      DO 40 I = 1, 9
         V(I+5) = A(I,10)
         V(I+15) = A(I,11)
   40 CONTINUE
C     The printer takes a minus sign in column 1 for carriage control
C     (CALIB-E23). The notice is ours.
C     [CALIB 1097-1107] [CALIB 1147-1147]
      WRITE (LPR,152)
      DO 50 K = 1, 5
         IF (MEND(23)) THEN
            WRITE (LPR,1) (EX(V(5*K-5+I),15,8), I=1,5), K
         ELSE
            WRITE (LPR,137) (EX(V(5*K-5+I),15,8), I=1,5), K
            IF (V(5*K-4) .LT. 0.D0) WRITE (LNO,2) K
         END IF
   50 CONTINUE
      WRITE (LPU,152)
      DO 60 K = 1, 5
         WRITE (LPU,137) (EX(V(5*K-5+I),15,8), I=1,5), K
   60 CONTINUE
    1 FORMAT (1X,5A15,4X,I1)
    2 FORMAT ('the first number of ANALYTC card ',I1,' is negative, ',
     &   'but on paper it loses its minus sign unless corrected; the ',
     &   'punched card is right (CALIB-E23)')
    3 FORMAT ('the fourth number of ANALYTC card 1 is the constant ',
     &   'SAG, whose third digit and exponent are uncertain in the ',
     &   'scan; check it before you use the card (CALIB-R3)')
  137 FORMAT (5A15,4X,I1)
  149 FORMAT (//17X,'HEADER CARDS FOR SATELLITE TRIANGULATION PROGRAMS'
     &   //10X,I2,4X,'+1.0000000E-11 +5.0000000E-06',34X,'1')
  151 FORMAT (5(1X,A14),4X,I1)
  152 FORMAT (//10X,'HEADER CARDS FOR PROGRAM ANALYTC'/)
      END
