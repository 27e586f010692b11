      SUBROUTINE CUDS
C     Fits straight lines to the sections of a tank from runs whose
C     errors accumulate, and compares the runs. Equations 1 to 23.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
C     The probability points, then run after run.  [CUDS 101-179]
      CALL TABLES
      NKR = 0
   10 CALL RDRUN(IEND)
      IF (IEND .EQ. 0) THEN
C     A run whose test values are out of order gets one line.
C     [CUDS 173-183] [CUDS 782-785]
         IF (S1 .GE. S2) THEN
            CALL PRRUN
            WRITE (LPR,98)
            WRITE (LNO,1) KILO
C     Otherwise its sections are fitted against X, and then against R.
C     [CUDS 177-650]
         ELSE
            CALL CONVRT
            CALL SECTNS(X, 1, KILO)
            IF (FACTOR .NE. 0.D0) CALL SECTNS(R, 2, MIKE)
         END IF
         IF (FACTOR .NE. 0.D0) NKR = NK
         GO TO 10
      END IF
C     R is compared only if the last run had it (CUDS-E8).
C     [CUDS 651-655] [CUDS 712-716] [CUDS 773-777] [CUDS 838-838]
      IF (KILO .LE. 1 .OR. LTD .EQ. 1) RETURN
      CALL COMPAR(1, KILO)
      NK = NKR
      IF (MIKE .GT. 1 .AND. (FACTOR .NE. 0.D0 .OR. MEND(8)))
     &   CALL COMPAR(2, MIKE)
    1 FORMAT ('run ',I1,' is passed over: its suspect value is not ',
     &   'below its maverick value')
   98 FORMAT (//////////T32,'SUSPECT TEST VALUE IS GREATER THAN OR ',
     &   'EQUAL TO MAVERICK TEST VALUE')
      END
