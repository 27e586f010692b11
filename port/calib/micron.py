from ..runtime.arithmetic import Real, idiv, real
from ..runtime.arrays import do, integers
from ..runtime.format import Format
from .common import Common

F1 = Format("(2X,2I1,I3,I1,I2,I9,I10)")


def micron(com: Common) -> tuple[int, int, int, Real, Real]:
    mx, ix, lx = integers(2), integers(2), integers(2)
    # The dial gives the last digit; carry ten where it has rolled over.  [MICRON 2-22]
    mx[1], mx[2], kase, leg, ipt, ix[1], ix[2] = com.reader.read(F1)
    for i in do(1, 2):
        nx = idiv(ix[i], 10) * 10
        na = ix[i] - nx
        lx[i] = nx + mx[i]
        if mx[i] - na < -5:
            lx[i] += 10
        if mx[i] - na > 5:
            lx[i] -= 10
    x = lx[1] * real(".000001")
    y = lx[2] * real(".000001")
    return kase, leg, ipt, x, y
