      SUBROUTINE HEADER
C     Reads the header card and the master grid, and prints the title
C     page (Figure 5).
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INCLUDE 'affine.inc'
      CHARACTER CARD*80, OPS(20)*4, ANSWER(0:1)*3
      DATA ANSWER /' NO', 'YES'/
C     The title comes first, so the last page has it alone.
C     [CALIB 20-20] [CALIB 54-66]
      CALL EJECT
      CALL EJECT
      WRITE (LPR,100)
      READ (LCR,'(A80)') CARD
      READ (CARD,110) LEFT, GROUPD, MIC, OLD, NL, NOCOMP, RT, OPRATR,
     &   DATE, MASTER
      IF (NOCOMP .EQ. 0) RETURN
      IRIGHT = 0
      IF (RT .EQ. 'R') IRIGHT = 1
C     A grid on cards is numbered in the columns of cases 19 and 20.
C     [CALIB 67-68] [CALIB 106-115] [CALIB 126-129]
      IF (MASTER .EQ. 3) THEN
         GRIDNO = OPRATR(20) + OPRATR(19)*1000
         WRITE (LPR,118) GRIDNO
         SIGGD = 0.D0
   10    READ (LCR,122) KASE, LEG, IPT, X, Y, ITEST
         B(IPT,1) = X
         B(IPT,2) = Y
         IF (ITEST .EQ. 0) GO TO 10
      ELSE
         CALL GRIDS
         WRITE (LPR,104) GRIDNO, MO, DA, YR
      END IF
C     Left-handed measurements need a left-handed grid.  [CALIB 116-134]
      IF (LEFT .NE. 0) CALL FLIPM(B)
      WRITE (LPR,120)
      DO 20 I = 1, 25
         WRITE (LPR,121) I, UM(B(I,1),10,2), UM(B(I,2),10,2)
   20 CONTINUE
C     The options. The CDC read a blank field as minus zero.
C     [CALIB 135-152]
      DO 30 I = 1, 20
         WRITE (OPS(I),'(I4)') OPRATR(I)
         IF (CARD(3*I+7:3*I+9) .EQ. ' ') OPS(I) = '  -0'
   30 CONTINUE
      WRITE (LPR,139) ANSWER(LEFT), ANSWER(GROUPD), ANSWER(1-MIC),
     &   NOCOMP, RT, OPS, DATE
      WRITE (LPR,126) DCR
      CALL EJECT
  100 FORMAT (3X,'COMPARATOR CALIBRATION - FINAL VERSION - SEP 1971'///)
  104 FORMAT (40X,'COORDINATES OF GRID NO.',I4,' - VALUES ADOPTED ',I2,
     &   '/',I2,'/19',I2)
  110 FORMAT (BZ,5I1,I2,A1,1X,20I3,2X,A8,I1)
  118 FORMAT (41X,'SPECIAL MASTER GRID NO. ',I4/46X,'COORDINATES USED')
  120 FORMAT (43X,'POINT',10X,'X',28X,'Y')
  121 FORMAT (44X,I2,7X,A10,19X,A10)
  122 FORMAT (BZ,2X,I5,I1,I2,1X,2F10.8,48X,I1)
  126 FORMAT (///51X,'DATE OF COMPUTER RUN IS',A10)
  139 FORMAT (////42X,'*** ALL VALUES EXCEPT PARAMETERS ARE IN ',
     &   'MICRONS ***'////57X,'HEADER CARD SETUP'//
     &   56X,'LEFT HANDED DATA',6X,A3/51X,'INPUT DATA IS IN SORT',6X,A3/
     &   47X,'LEAST COUNT OF ONE MICRON',6X,A3/
     &   55X,'COMPARATOR NUMBER',6X,I3,A1///
     &   22X,'CASE NUMBER  01  02  03  04  05  06  07  08  09  10',
     &   '  11  12  13  14  15  16  17  18  19  20'/
     &   18X,'OPERATOR NUMBER',20A4//56X,'MEASUREMENT DATE',4X,A8//)
      END
