      PROGRAM MAIN
C     CALIB on its own: calib [DATE [PUNCH]] < deck > printout
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'job.inc'
      CHARACTER DAY*8, HOUR*2, MINUTE*2
      CALL ATTACH(' ', 2, DAY, HOUR, MINUTE)
      DCR = ' '//DAY
      UPDOWN = 21
      CALL CALIB
      CALL DETACH
      END
