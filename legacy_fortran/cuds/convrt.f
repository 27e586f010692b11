      SUBROUTINE CONVRT
C     Converts the raw readings, and lists them (Figure 8).
C     Equations 1 to 3.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      CHARACTER*48 FT
C     The format is made for the decimals on the title card.
C     [CUDS 177-186] [CUDS 202-211] [CUDS 788-789]
      WRITE (FT,1) IR, IX, IY
      CALL PRRUN
      WRITE (LPR,100)
      IF (SV .EQ. 0.D0) SV = 1.D0
      D = 0.D0
C     All later work uses the values as rounded for print.
C     [CUDS 180-216]
      DO 10 J = 1, NPTS
         X(J) = XI(J)*(DM(J)/DT(J))
         R(J) = 0.D0
         IF (FACTOR .NE. 0.D0) R(J) = X(J)/FACTOR
         D = D + YI(J)
         Y(J) = (SV*D)/DT(J)
         X(J) = ROUNDD(X(J), IX)
         R(J) = ROUNDD(R(J), IR)
         Y(J) = ROUNDD(Y(J), IY)
         IF (MOD(J,26) .EQ. 0) CALL PRRUN
         WRITE (LPR,FT) J, T(R(J)), T(X(J)), T(Y(J))
   10 CONTINUE
    1 FORMAT ('(''0'',T2,I3,T23,F10.',I1,',T57,F10.',I1,',T91,F10.',I1,
     &   ')')
  100 FORMAT ('0',T59,'DATA CONVERSION'//T27,'R-VALUE',T61,'X-VALUE',
     &   T95,'Y-VALUE')
      END

      FUNCTION ROUNDD(V, ND)
C     Rounds V to ND decimals.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
C     Adding a half and cutting is right for positive values only
C     (CUDS-E7).  [CUDS 191-203]
      HALF = .5D0
      IF (MEND(7) .AND. V .LT. 0.D0) HALF = -HALF
      L = INT(V*10**ND + HALF)
      ROUNDD = L/DBLE(10**ND)
      END

      SUBROUTINE PRRUN
C     Starts a page with the run's title and the two dates.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
C     That of the measurements, and that of the computer run.
C     [CUDS 178-185] [CUDS 786-787]
      WRITE (LPR,99) TITLE, M, MD, MY, STAMP
   99 FORMAT ('1',T38,A40,T88,I2,'/',I2,'/',I2//T47,A45)
      END
