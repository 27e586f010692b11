from ..runtime.arithmetic import real, sqrt
from ..runtime.arrays import column, do
from ..runtime.format import Format
from .common import Common
from .final import finlin, finnon
from .guards import nfix, root
from .nonlin import F153
from .orient import turn
from .pages import eject, prall, prmean, prsigo
from .params import prcov, prpoly
from .plot import plot
from .polyfit import solve
from .utility import clear

F113 = Format("(///57X,'NON-LINEAR PARAMETERS'/)")
F132 = Format("(//36X,'AVERAGE RESIDUALS AFTER APPLICATION OF FINAL LINEAR CORRECTIONS'//)")
F145 = Format("(////32X,'AVERAGE RESIDUALS AFTER APPLICATION OF ALL FINAL CALIBRATION CORRECTIONS'//)")


def grand(com: Common) -> None:
    out, a, b = com.out, com.a, com.b
    # The linear corrections.  [CALIB 811-831] [CALIB 882-883]
    clear(b, 25, 52, 1, 25, 43, 50)
    clear(a, 9, 11, 1, 9, 1, 11)
    com.tsvxm2l = com.tsvym2l = com.tsvxm2n = com.tsvym2n = real(0)
    com.sumllx = com.sumlly = real(0)
    for mcase in do(1, com.ncase):
        if mcase == com.updown:
            turn(com)
        finlin(com, mcase)
    if com.ncase >= com.updown:
        turn(com)
    # The polynomials. Their sums of squares come from the normal
    # equations, without the residuals.  [CALIB 893-905]
    alx = column(a, 10)
    aly = column(a, 11)
    solve(com, a, 0)
    delvvx = delvvy = real(0)
    for i in do(1, 9):
        delvvx -= a[i][10] * alx[i]
        delvvy -= a[i][11] * aly[i]
    sigox2 = (delvvx + com.sumllx) / (com.nsum - 9)
    sigoy2 = (delvvy + com.sumlly) / (com.nsum - 9)
    sig02 = (sigox2 + sigoy2) / 2
    # Print and plot them. CAL keeps whole nanometres.
    # [CALIB 884-892] [CALIB 910-935] [CALIB 1121-1121] [CALIB 1152-1152]
    out.topic("common polynomials", "nonlinear")
    eject(com)
    prall(com)
    out.print(F113)
    prpoly(com, a)
    prcov(com, a, sig02)
    com.sigox = root(com, sigox2, "the polynomial fit in X")
    com.sigoy = root(com, sigoy2, "the polynomial fit in Y")
    com.siglx = sqrt((2 * com.sumllx) / com.dftot)
    com.sigly = sqrt((2 * com.sumlly) / com.dftot)
    com.cal[4] = nfix(com.siglx * real("1e9"))
    com.cal[5] = nfix(com.sigly * real("1e9"))
    com.cal[6] = nfix(com.sigox * real("1e9"))
    com.cal[7] = nfix(com.sigoy * real("1e9"))
    prsigo(com, sqrt(sig02))
    out.print(F153)
    plot(com, com.nocomp, com.gridno, com.date, a, com.trans, 0)
    # What is left after all corrections calibrates the grid.  [CALIB 936-945] [CALIB 976-990]
    for mcase in do(1, com.ncase):
        if mcase == com.updown:
            turn(com)
        finnon(com, mcase)
    if com.ncase >= com.updown:
        turn(com)
    out.topic("grid corrections", "averages", "final_linear")
    eject(com)
    out.print(F132)
    prmean(com, 43, 8, com.tsvxm2l, com.tsvym2l)
    prgrid(com)


def prgrid(com: Common) -> None:
    com.out.topic("grid corrections", "averages", "final_nonlinear")
    # The average residuals after all corrections.  [CALIB 991-997]
    eject(com)
    com.out.print(F145)
    prmean(com, 47, 9, com.tsvxm2n, com.tsvym2n)
