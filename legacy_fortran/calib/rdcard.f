      SUBROUTINE LAYOUT(IROLE, NOCOMP, MIC, IRIGHT, LAY)
C     Chooses a card's layout: 1 Mann or STK left, 2 STK right, 3
C     MICRON, 4 PSK left, 5 PSK right, 6 special. IROLE is 1 for a job's
C     first card, 3 after a leg card, and otherwise 2.
Cf2py intent(out) LAY
C     The three roles do not always choose alike (CALIB-E19).
C     [CALIB 194-195] [CALIB 215-221] [CALIB 253-263] [CALIB 294-299]
      IF (IROLE .EQ. 1 .AND. IRIGHT .EQ. 1) THEN
         LAY = 2
      ELSE IF (NOCOMP .EQ. 12 .OR. NOCOMP .EQ. 13) THEN
         LAY = NOCOMP - 8
      ELSE IF (NOCOMP .EQ. 15) THEN
         LAY = 6
      ELSE IF (IROLE .NE. 3 .AND. NOCOMP .EQ. 11 .AND. MIC .NE. 0) THEN
         LAY = 3
      ELSE IF (IROLE .EQ. 3 .AND. NOCOMP .LE. 9) THEN
         LAY = 1
      ELSE IF (IRIGHT .EQ. 1) THEN
         LAY = 2
      ELSE IF (IROLE .EQ. 3 .AND. MIC .NE. 0) THEN
         LAY = 3
      ELSE
         LAY = 1
      END IF
      END

      SUBROUTINE RDCARD(IROLE, KASE, LEG, IPT, X, Y)
C     Reads one pointing, in metres. The first card of a job also fixes
C     TRANS, the reading at the middle of the stage.
Cf2py intent(out) KASE, LEG, IPT, X, Y
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'affine.inc'
      CHARACTER CARD*80
C     Mended, every card has the layout of the usual one, and comparator
C     14 has the special format (CALIB-E19).
C     [CALIB 194-195] [CALIB 256-256] [CALIB 294-294]
      JROLE = IROLE
      MAKE = NOCOMP
      IF (MEND(19)) THEN
         JROLE = 2
         IF (NOCOMP .EQ. 14 .AND. IRIGHT .EQ. 0) MAKE = 15
      END IF
      CALL LAYOUT(JROLE, MAKE, MIC, IRIGHT, LAY)
C     One branch for each make of comparator (CALIB-R2).
C     [CALIB 196-245] [CALIB 260-285] [CALIB 295-323] [CALIB 1127-1129]
C     [CALIB 1150-1150]
      CENTRE = 1.D0
      IF (LAY .EQ. 1) THEN
         READ (LCR,122) KASE, LEG, IPT, X, Y
         IF (NOCOMP .LE. 9) CENTRE = .125D0
      ELSE IF (LAY .EQ. 2) THEN
         READ (LCR,146) KASE, LEG, IPT, X, Y
      ELSE IF (LAY .EQ. 3) THEN
         CALL MICRON(KASE, LEG, IPT, X, Y)
         CENTRE = 1.5D0
      ELSE IF (LAY .EQ. 6) THEN
         IF (IROLE .EQ. 1) THEN
            READ (LCR,'(A80)') CARD
            READ (CARD,143) KASE, LEG, IPT, X, Y, CENTRE
            IF (NOCOMP .EQ. 14 .AND. CARD(61:69) .EQ. ' ') CENTRE = 1.D0
         ELSE
            READ (LCR,143) KASE, LEG, IPT, X, Y
         END IF
      ELSE
         IF (LAY .EQ. 4) THEN
            READ (LCR,123) KASE, LEG, IPT, ICALPT, X, Y
         ELSE
            READ (LCR,124) ICALPT, KASE, LEG, IPT, X, Y
         END IF
         KASE = KASE + ICALPT*100
         CENTRE = .3D0
      END IF
      IF (IROLE .EQ. 1) TRANS = CENTRE
  122 FORMAT (BZ,2X,I5,I1,I2,1X,2F10.8)
  123 FORMAT (BZ,1X,I2,I1,I2,1X,I3,9X,F6.6,4X,F6.6)
  124 FORMAT (BZ,1X,I4,I2,I1,I2,29X,F6.6,4X,F6.6)
  143 FORMAT (BZ,2X,I5,I1,I2,1X,2F10.8,29X,F9.6)
  146 FORMAT (BZ,2X,I5,I1,I2,21X,2F10.8)
      END
