      PROGRAM PIPES
C     Pressure lost by water in straight pipes, in single precision.
C     Each input line is one pipe: flow (litres/s), bore (mm), length
C     (m) and wall roughness (mm).
      DATA RHO, VISC, PI /998.2, 1.002E-3, 3.14159265/
      WRITE (6,1)
   10 READ (5,*,END=20) FLOW, BORE, PLEN, ROUGH
      D = BORE / 1000.0
      V = FLOW / 1000.0 / (PI * D * D / 4.0)
      RE = RHO * V * D / VISC
      IF (RE .LT. 2300.0) THEN
         F = FLAMIN(RE)
      ELSE
         F = FTURB(RE, ROUGH / BORE)
      END IF
      DROP = F * PLEN / D * RHO * V * V / 2.0
      WRITE (6,2) V, RE, F, DROP
      GO TO 10
   20 STOP
    1 FORMAT (7X,'VELOCITY',7X,'REYNOLDS',7X,'FRICTION',11X,'DROP')
    2 FORMAT (1P,4E15.7)
      END
