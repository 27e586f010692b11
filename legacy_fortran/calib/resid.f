      SUBROUTINE NORESID
C     Clears the residuals, so that a missing point has none.
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'affine.inc'
C     EXACT, FIDFIT2 and AVGRES each begin with this.
C     [EXACT 88-91] [FIDFIT2 38-40] [AVGRES 15-15]
      CALL CLEARV(VX, 25, 1, 25)
      CALL CLEARV(VY, 25, 1, 25)
      CALL CLEARV(VXM, 25, 1, 25)
      CALL CLEARV(VYM, 25, 1, 25)
      END

      SUBROUTINE SQUARES(TSVXM2, TSVYM2)
C     Sums the squares of the residuals, and adds those in the grid's
C     system to the two totals.
Cf2py intent(in,out) TSVXM2, TSVYM2
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      INCLUDE 'affine.inc'
C     Every fit ends with this.  [EXACT 97-108] [FIDFIT2 45-57]
      SUMVX2 = 0.D0
      SUMVY2 = 0.D0
      SUMVXM2 = 0.D0
      SUMVYM2 = 0.D0
      DO 10 I = 1, 25
         SUMVX2 = SUMVX2 + VX(I)*VX(I)
         SUMVY2 = SUMVY2 + VY(I)*VY(I)
         SUMVXM2 = SUMVXM2 + VXM(I)*VXM(I)
         SUMVYM2 = SUMVYM2 + VYM(I)*VYM(I)
   10 CONTINUE
      TSVXM2 = TSVXM2 + SUMVXM2
      TSVYM2 = TSVYM2 + SUMVYM2
      END
