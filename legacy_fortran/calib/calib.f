      SUBROUTINE CALIB
C     Calibrates a comparator from pointings on a known grid, for each
C     job of the deck. Equations 1 to 68.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'job.inc'
C     A header card without a comparator ends the deck.
C     [CALIB 51-66] [CALIB 1108-1109] [CALIB 1159-1160]
      CALL CONTRL('MODESG')
   10 CALL START
      CALL HEADER
      IF (NOCOMP .EQ. 0) THEN
         CALL CONTRL('EXITG')
         RETURN
      END IF
C     The pointings, then each case by itself.  [CALIB 153-701]
      CALL READIN
      CALL SINGLE
C     All cases together.  [CALIB 701-997]
      CALL WMEAN
      CALL GRAND
C     The summary, and cards for other programs.  [CALIB 998-1107]
      CALL SUMMARY
      CALL HANDON
      GO TO 10
      END
