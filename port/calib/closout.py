from ..runtime.arithmetic import real
from ..runtime.arrays import do
from ..runtime.format import Format
from .common import Common

F100 = Format("(10X,'NO CLOSEOUT MEASUREMENTS ON INITIAL POINT MADE')")
F101 = Format(
    "(10X,'CHECKS AND CLOSEOUTS ON POINT NUMBER ',I2/13X,'SEQUENTIAL SHIFTS (XI+1)-(XI)'/"
    "16X,'DELTA X',5X,'DELTA Y'/16X,6PF6.1,6X,6PF6.1)",
    "point dx dy",
)
F103 = Format("(/13X,'TOTAL SHIFT (LASTX - INITIALX)'/16X,6PF6.1,6X,6PF6.1)", "dx dy")


def closout(com: Common, nct: int) -> None:
    out, point = com.out, com.point
    out.topic("close-out", "cases", com.ncase, "closeout")
    # The mean of each unbroken run of pointings on it.  [CLOSOUT 2-30] [CLOSOUT 38-50]
    point[nct + 1] = 0
    ps = point[1]
    xs = ys = xc = yc = x = y = real(0)
    i = nruns = 0
    for n in do(1, nct):
        if point[n] != ps:
            continue
        x += com.xmeas[n]
        y += com.ymeas[n]
        i += 1
        if point[n + 1] == ps:
            continue
        x2 = x / i
        y2 = y / i
        nruns += 1
        if nruns == 1:
            xs = x2
            ys = y2
        else:
            out.print(F101, ps, x2 - xc, y2 - yc, at=("checks", nruns - 1))
        xc = x2
        yc = y2
        x = y = real(0)
        i = 0
    # The total needs the case to end on that point. A case short enough
    # to stop the program here never arrives (CALIB-I5).  [CLOSOUT 31-37] [CLOSOUT 51-60]
    if point[nct] == ps:
        out.print(F103, xc - xs, yc - ys)
    else:
        out.print(F100)
