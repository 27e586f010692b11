from ..runtime.arithmetic import cos, real, sin
from ..runtime.arrays import column, do
from ..runtime.format import Format
from .common import Common
from .fidfit2 import fidfit2
from .linear import addres
from .pages import eject, prcase, prfree
from .polyfit import bx, normal

F119 = Format("(32X,'RESIDUALS AFTER APPLICATION OF FINAL LINEAR CORRECTIONS TO ORIGINAL DATA'//)")
F133 = Format(
    "(21X,'RESIDUALS AFTER APPLICATION OF FINAL LINEAR AND FINAL NON-LINEAR CORRECTIONS TO ORIGINAL DATA'//)"
)


def finlin(com: Common, mcase: int) -> None:
    b, vx, vy = com.b, com.vx, com.vy
    com.out.topic("final linear", "cases", mcase, "final_linear")
    # The corrected coordinates replace the measured ones.  [CALIB 819-820] [CALIB 827-836]
    icol = 2 * mcase + 1
    sysinal = com.sy * sin(com.alpha)
    sycosal = com.sy * cos(com.alpha)
    for i in do(1, 25):
        if b[i][icol] == 0 and b[i][icol + 1] == 0:
            continue
        b[i][icol] = com.sx * b[i][icol] + sysinal * b[i][icol + 1]
        b[i][icol + 1] = sycosal * b[i][icol + 1]
    # The case has three unknowns of its own and a share of three more.  [CALIB 837-858] [CALIB 875-881]
    com.tsvxm2l, com.tsvym2l = fidfit2(
        com, column(b, icol), column(b, icol + 1), column(b, 1), column(b, 2), com.tsvxm2l, com.tsvym2l
    )
    eject(com)
    com.out.print(F119)
    prcase(com, com.icase[mcase])
    prfree(com, mcase, real(".5") * (3 + real(3) / com.ncase))
    for i in do(1, 25):
        if b[i][icol] == 0 and b[i][icol + 1] == 0:
            continue
        addres(com, mcase, i, 43, True)
        com.sumllx += vx[i] * vx[i]
        com.sumlly += vy[i] * vy[i]
        normal(com.a, b[i][icol], b[i][icol + 1], vx[i], vy[i])


def finnon(com: Common, mcase: int) -> None:
    b = com.b
    com.out.topic("final residuals", "cases", mcase, "final_nonlinear")
    # Both polynomials see the coordinates as they were.  [CALIB 939-952]
    icol = 2 * mcase + 1
    for i in do(1, 25):
        if b[i][icol] == 0 and b[i][icol + 1] == 0:
            continue
        dx = b[i][icol]
        dy = b[i][icol + 1]
        b[i][icol] = dx + bx(com.a, 10, dx, dy)
        b[i][icol + 1] = dy + bx(com.a, 11, dx, dy)
    # The cases share the nine coefficients.  [CALIB 953-969]
    com.tsvxm2n, com.tsvym2n = fidfit2(
        com, column(b, icol), column(b, icol + 1), column(b, 1), column(b, 2), com.tsvxm2n, com.tsvym2n
    )
    eject(com)
    com.out.print(F133)
    prcase(com, com.icase[mcase])
    prfree(com, mcase, real(9) / com.ncase)
    for i in do(1, 25):
        if b[i][icol] == 0 and b[i][icol + 1] == 0:
            continue
        addres(com, mcase, i, 47, True)
