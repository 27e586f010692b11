      SUBROUTINE READIN
C     Reads and lists a job's cases (Figure 6), and reduces each to the
C     means of its points.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'units.inc'
      INCLUDE 'spell.inc'
      INCLUDE 'job.inc'
      INCLUDE 'points.inc'
      INTEGER OPCT
C     An old deck has one more header card, which is passed over.
C     [CALIB 182-193] [CALIB 1148-1149]
      OPCT = NEXTOP(0)
      WRITE (LPR,138)
      IF (OLD .NE. 0) READ (LCR,'(1X)')
      CALL RDCARD(1, KAS, LEG, IPT, X, Y)
   10 KASE = KAS
      NCASE = NCASE + 1
      ICASE(NCASE) = KASE
      N = 0
      WRITE (LPR,140) OPCT
C     A case lasts while the cards keep its number.
C     [CALIB 246-252] [CALIB 286-286]
   20 IF (LEG .EQ. 0) THEN
         N = N + 1
         WRITE (LPR,141) KASE, LEG, IPT, UM(X,10,0), UM(Y,10,0)
         POINT(N) = IPT
         XMEAS(N) = X
         YMEAS(N) = Y
         CALL RDCARD(2, KAS, LEG, IPT, X, Y)
      ELSE
         CALL LEGS(KASE, N, LEG, IPT, X, Y, KAS)
      END IF
      IF (KAS .EQ. KASE) GO TO 20
C     Close-out, means and precision.  [CALIB 357-367]
      CALL CLOSOUT(N)
      IF (GROUPD .EQ. 0) CALL GROUP(N)
      CALL MEANS(N, OPCT)
C     The next operator is compared with the column before, even if that
C     is blank (CALIB-E11). The last case needs no search (CALIB-I3).
C     [CALIB 402-405] [CALIB 449-468]
      LOP = OPCT
      IF (KAS .EQ. 0) THEN
         CALL POOLOP(LOP)
         CALL POOLALL
         RETURN
      END IF
      OPCT = NEXTOP(LOP)
      LAST = OPCT - 1
      IF (MEND(11)) LAST = LOP
      IF (OPRATR(OPCT) .NE. OPRATR(LAST)) CALL POOLOP(LOP)
      WRITE (LPR,138)
      CALL EJECT
      GO TO 10
  138 FORMAT ('T')
  140 FORMAT (14X,'INPUT DATA CASE ORDER NUMBER ',I2//)
  141 FORMAT (5X,I6,2X,I1,2X,I2,2X,2A10)
      END

      FUNCTION NEXTOP(LOP)
C     The next of the header's case columns that names an operator.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'job.inc'
C     The deck has been checked: there is one.
C     [CALIB 183-184] [CALIB 403-404]
      NEXTOP = LOP
   10 NEXTOP = NEXTOP + 1
      IF (OPRATR(NEXTOP) .EQ. 0) GO TO 10
      END
