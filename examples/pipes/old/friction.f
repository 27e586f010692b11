      FUNCTION FTURB(RE, RELRUF)
C     Friction factor of turbulent flow: Colebrook's equation, solved
C     for X = 1/SQRT(F) by repeated substitution.
      X = 7.0
      DO 10 I = 1, 20
         X = -2.0 * ALOG10(RELRUF / 3.7 + 2.51 * X / RE)
   10 CONTINUE
      FTURB = 1.0 / (X * X)
      END

      FUNCTION FLAMIN(RE)
C     Friction factor of laminar flow, which is rare in water mains.
      FLAMIN = 64.0 / RE
      END
