      SUBROUTINE SECTNS(V, IB, IRUN)
C     Makes every calculation that the option code asks for, in each
C     section. V is X (IB = 1) or R (IB = 2), and IRUN counts the runs
C     that have it.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      DIMENSION V(250)
      CHARACTER XR*2
      DATA XR /'XR'/
C     The first blank section ends the list.
C     [CUDS 210-222] [CUDS 409-440] [CUDS 627-650]
      NK = 0
      DO 40 J = 1, 5
         IF (NS(J) .LT. 1) RETURN
         NK = J
         NUMB = 0
         NUZ = 1
C     Each sample starts from the whole section, and ends on its last
C     step inside it (CUDS-I3).  [CUDS 298-304] [CUDS 518-521]
   10    CALL SAMPLE(LF, NUZ, IB, NUM, KEY, JOFF)
         IF (NUM .EQ. 0) GO TO 30
         JJ = NS(J) + JOFF
         NN = JJ + (MS(J) - JJ)/NUM*NUM
C     The latest calculation is the one that the averages will see
C     (CUDS-E9).  [CUDS 307-324] [CUDS 527-544]
   20    CALL CUMUL(V, JJ, NN, NUM, A, B, RV, BV, ABC, AV, JCNT)
         BVX(IRUN,J,IB) = B
         ZULU(IRUN,J,IB) = RV
         LDF(IRUN,J,IB) = JCNT
         NUMB = NUMB + 1
         IF (RV .EQ. 0.D0) WRITE (LNO,1) KILO, J, XR(IB:IB), NUMB
         CALL PRFIT(V, IB, NUMB, KEY, JJ, NN, NUM, A, B, RV, BV, ABC,
     &      AV, JCNT)
         CALL CONTRB(V, IB, JJ, NN, NUM, B, RV)
C     A maverick at either end goes, the worse one first, while three
C     points and some change in V are left (CUDS-I4).
C     [CUDS 388-404] [CUDS 608-622]
         JK = JJ + NUM
         IF (ICRV(JK) .GE. S2 .OR. ICRV(NN) .GE. S2) THEN
            J1 = JJ
            J2 = NN
            IF (ICRV(JK) .GT. ICRV(NN)) THEN
               J1 = JJ + NUM
            ELSE
               J2 = NN - NUM
            END IF
            IF (J2 - J1 .GE. 2*NUM .AND. V(J2) .NE. V(J1)) THEN
               JJ = J1
               NN = J2
               GO TO 20
            END IF
            WRITE (LNO,2) KILO, J, XR(IB:IB), NUMB
         END IF
         NUZ = NUZ + 1
         GO TO 10
C     The averages get the section's ends as punched, deleted or not
C     (CUDS-E3).  [CUDS 405-408] [CUDS 623-626]
   30    IF (.NOT. MEND(3)) THEN
            JJ = NS(J)
            NN = MS(J)
         END IF
         X1(IRUN,J,IB) = V(JJ)
         XN(IRUN,J,IB) = V(NN)
         Y1(IRUN,J,IB) = Y(JJ)
         YN(IRUN,J,IB) = Y(NN)
   40 CONTINUE
    1 FORMAT ('run ',I1,', section ',I1,', ',A1,' calculation ',I3,
     &   ': the fit is perfect and the variance zero; ICV/RV is ',
     &   'printed as 0 (CUDS-I5)')
    2 FORMAT ('run ',I1,', section ',I1,', ',A1,' calculation ',I3,
     &   ': an end point is still a maverick, but too few points are ',
     &   'left to delete it (CUDS-I4)')
      END

      SUBROUTINE SAMPLE(LF, NUZ, IB, NUM, KEY, JOFF)
C     The NUZ-th sample of option code LF (Figure 6): every NUM-th point
C     from the KEY-th, which is JOFF after the first. NUM is 0 when
C     there are no more.
Cf2py intent(out) NUM, KEY, JOFF
      INCLUDE 'units.inc'
C     Code 0 runs through codes 1 to 4.  [CUDS 223-297] [CUDS 441-517]
      NUM = LF
      KEY = NUZ
      IF (LF .EQ. 0) THEN
         NUM = 1
   10    IF (KEY .GT. NUM .AND. NUM .LT. 4) THEN
            KEY = KEY - NUM
            NUM = NUM + 1
            GO TO 10
         END IF
      END IF
      IF (KEY .GT. NUM) NUM = 0
      JOFF = KEY - 1
C     Under code 2, R's first sample starts two points late (CUDS-E2).
C     [CUDS 485-488]
      IF (IB .EQ. 2 .AND. LF .EQ. 2 .AND. NUZ .EQ. 1 .AND.
     &    .NOT. MEND(2)) JOFF = 2
      END
