      SUBROUTINE TABLES
C     Reads the probability points, and clears what the runs will fill.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
C     Chi square, then F, for 1 to 9 degrees of freedom. Nothing is left
C     undefined (CUDS-I1).  [CUDS 101-130] [CUDS 778-778]
      READ (LCR,94) PROB
      READ (LCR,94) TROB
      LTD = 0
      MIKE = 0
      KILO = 0
      DO 10 I = 1, 250
         ICV(I) = 0.D0
         ICRV(I) = 0.D0
   10 CONTINUE
      DO 30 I = 1, 9
         DO 20 J = 1, 5
            LDF(I,J,1) = 0
            LDF(I,J,2) = 0
   20    CONTINUE
   30 CONTINUE
   94 FORMAT (BZ,18F4.2)
      END

      SUBROUTINE RDRUN(IEND)
C     Reads the cards of one run. IEND is 1 if there is none left.
Cf2py intent(out) IEND
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'tank.inc'
      CHARACTER*80 CARD
C     The title card, and the subset and decision card (CUDS-R1). One
C     run that does not ask for averages stops them for all.
C     [CUDS 129-160] [CUDS 779-780]
      IEND = 1
      READ (LCR,'(A80)',END=20) CARD
      IEND = 0
      READ (CARD,95) TITLE, SV, M, MD, MY, XU, YU, RU, IX, IY, IR,
     &   FACTOR
      KILO = KILO + 1
      IF (FACTOR .NE. 0.D0) MIKE = MIKE + 1
      READ (LCR,96) (NS(I), MS(I), I=1,5), S1, S2, LF, ISUM
      IF (ISUM .EQ. 0) LTD = 1
C     Data cards find their places by number. The closing card is read
C     even after the 250th (CUDS-I2).  [CUDS 159-179] [CUDS 781-781]
      NPTS = 0
      NK = 0
   10 READ (LCR,97) YA, XB, DA, DB, N, LC
      IF (LC .EQ. 1) RETURN
      YI(N) = YA
      XI(N) = XB
      DT(N) = DA
      DM(N) = DB
      NPTS = NPTS + 1
      GO TO 10
   20 RETURN
   95 FORMAT (BZ,A40,F7.5,3I2,3A6,3I1,F6.5)
   96 FORMAT (BZ,10I3,T73,2F4.2,T71,2I1)
   97 FORMAT (BZ,F8.2,F6.2,2F10.6,T51,I3,T80,I1)
      END
