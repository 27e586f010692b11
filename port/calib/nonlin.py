from ..runtime.arithmetic import cos, real, sin, sqrt
from ..runtime.arrays import Vector, do
from ..runtime.format import Format
from .common import Common
from .linear import addres
from .pages import eject, prsigo
from .params import prcov, prpoly
from .polyfit import bx, solve
from .resid import squares
from .vsprint import vsprint

F153 = Format("('2')")
F163 = Format("(3X,'NON-LINEAR ADJUSTMENT - ')")


def nonlin(com: Common, mcase: int, ax: Vector, ay: Vector) -> None:
    out, a, vx, vy = com.out, com.a, com.vx, com.vy
    out.topic("case polynomials", "cases", mcase, "nonlinear")
    # The turn into the grid's system lacks the change of sign that EXACT
    # and FIDFIT2 make (CALIB-E8).  [CALIB 608-618]
    eject(com)
    solve(com, a, mcase)
    costhe = cos(com.theta)
    sinthe = sin(com.theta)
    if com.mend[8]:
        costhe = -costhe
        sinthe = -sinthe
    # Take the polynomials out of the linear residuals.  [CALIB 619-651]
    for i in do(1, 25):
        if ax[i] == 0 and ay[i] == 0:
            continue
        vxn = bx(a, 10, ax[i], ay[i])
        vyn = bx(a, 11, ax[i], ay[i])
        vx[i] -= vxn
        vy[i] -= vyn
        com.vxm[i] = costhe * vx[i] + sinthe * vy[i]
        com.vym[i] = -sinthe * vx[i] + costhe * vy[i]
        ax[i] += vxn
        ay[i] += vyn
        addres(com, mcase, i, 47, com.mend[13])
    com.tsvxm2n, com.tsvym2n = squares(com, com.tsvxm2n, com.tsvym2n)
    # Eighteen unknowns.  [CALIB 651-675] [CALIB 1158-1158]
    signl02 = (com.sumvx2 + com.sumvy2) / (2 * com.n - 18)
    out.print(F163)
    prpoly(com, a)
    prcov(com, a, signl02)
    vsprint(com, ax, ay, com.n, com.icase[mcase], real(9))
    prsigo(com, sqrt(signl02))
    out.print(F153)
