      PROGRAM MAIN
C     The build runs this, and refuses a compiler that does not print 0.
      PRINT *, MISCAL()
      END
