from ..runtime.arithmetic import mod, real
from ..runtime.arrays import column, do, vector
from ..runtime.format import Format
from .common import Common
from .fidfit2 import fidfit2
from .linear import linear
from .nonlin import nonlin
from .orient import orient, turn
from .pages import eject, prcase, prfree, prmean, prwho
from .plot import plot
from .readin import nextop

F109 = Format("(////35X,'AVERAGE RESIDUALS AFTER INDIVIDUAL LINEAR ADJUSTMENTS OF ALL',I3,' CASES'//)")
F128 = Format(
    "(////27X,'AVERAGE RESIDUALS AFTER INDIVIDUAL LINEAR AND NON-LINEAR ADJUSTMENTS OF ALL',I3,' CASES'//)"
)
F136 = Format("(//43X,'GRID POINT',I3,' IS NEAREST THE COMPARATOR ORIGIN'//)", "nearest_point")


def single(com: Common) -> None:
    out, b, ax, ay = com.out, com.b, vector(25), vector(25)
    # From case UPDOWN on, the plate lay on its other face.  [CALIB 52-53] [CALIB 475-487]
    opct = 0
    com.tsvxm2l = com.tsvym2l = com.tsvxm2n = com.tsvym2n = real(0)
    com.rmsx = com.rmsy = com.rmsdf = real(0)
    for mcase in do(1, com.ncase):
        icol = 2 * mcase + 1
        opct = nextop(com, opct)
        if mcase == com.updown:
            turn(com)
        krot = orient(com, mcase)
        # Rotation and shifts alone leave all the comparator's error.  [CALIB 514-530] [CALIB 1145-1146]
        out.topic("free fit", "cases", mcase, "free")
        eject(com)
        prcase(com, com.icase[mcase])
        prwho(com, com.opratr[opct])
        out.print(F136, krot)
        fidfit2(com, column(b, icol), column(b, icol + 1), column(b, 1), column(b, 2), real(0), real(0))
        prfree(com, mcase, real("1.5"))
        com.rmsx += com.sumvx2
        com.rmsy += com.sumvy2
        com.rmsdf = com.rmsdf + com.n - real("1.5")
        # The option in column 5 works the wrong way round (CALIB-E16).  [CALIB 675-679]
        linear(com, mcase, ax, ay)
        nonlin(com, mcase, ax, ay)
        if (com.nl == 0) != com.mend[16]:
            plot(com, com.nocomp, com.gridno, com.date, com.a, com.trans, mod(com.icase[mcase], 100))
    # The residuals of these solutions, averaged over the cases.  [CALIB 679-701]
    if com.ncase >= com.updown:
        turn(com)
    out.topic("case averages", "averages", "linear")
    eject(com)
    out.print(F109, com.ncase)
    prmean(com, 43, 8, com.tsvxm2l, com.tsvym2l)
    out.topic("case averages", "averages", "nonlinear")
    eject(com)
    out.print(F128, com.ncase)
    prmean(com, 47, 9, com.tsvxm2n, com.tsvym2n)
