      PROGRAM MAIN
C     CUDS on its own: cuds [DATE] < deck > printout
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'tank.inc'
      CHARACTER DAY*8, HOUR*2, MINUTE*2
      CALL ATTACH('1', 1, DAY, HOUR, MINUTE)
      STAMP = 'COMPUTER RUN ON '//DAY//'   AT  '//HOUR//' HRS  '//
     &   MINUTE//' MIN'
      CALL CUDS
      CALL DETACH
      END
