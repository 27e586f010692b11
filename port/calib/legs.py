from ..runtime.arithmetic import Real
from ..runtime.arrays import matrix
from ..runtime.format import Format
from .common import Common
from .linlin import linlin
from .rdcard import rdcard

F114 = Format("(/3X,I4,I1,I2,2(2X,F8.7))", "_case _leg _point _leg_x _leg_y")
F125 = Format("(11X,'POINT NUMBER ',I2,' IS REJECTED BECAUSE ONLY ',I1,' LEGS WERE READ.'/)")
POINTING = Format("(I2,6P,2F12.1)", "point x y")


def legs(
    com: Common, kase: int, n: int, leg: int, ipt: int, x: Real, y: Real
) -> tuple[int, int, int, Real, Real, int]:
    out = com.out
    # Average each leg. Only the first card is listed.  [CALIB 287-293] [CALIB 324-340]
    c = matrix(4, 2)
    cnt = 0
    out.print(F114, kase, leg, ipt, x, y)
    while True:
        ct = 0
        while True:
            c[leg][1] += x
            c[leg][2] += y
            ct += 1
            kas, lg, ip, x, y = rdcard(com, 3)
            if not (ip == ipt and lg == leg):
                break
        c[leg][1] /= ct
        c[leg][2] /= ct
        cnt += 1
        leg = lg
        if not (cnt < 4 and ip == ipt):
            break
    # Cross the line of legs 1 and 3 with that of 2 and 4.  [CALIB 339-350]
    if cnt == 4:
        c[1][1], c[1][2] = linlin(com, c[1][1], c[1][2], c[3][1], c[3][2], c[2][1], c[2][2], c[4][1], c[4][2])
        n += 1
        com.point[n] = ipt
        com.xmeas[n] = c[1][1]
        com.ymeas[n] = c[1][2]
        out.keep(POINTING, ipt, c[1][1], c[1][2], at=("pointings", n))
    else:
        out.print(F125, ipt, cnt)
    # List the last pointing stored, if there is one (CALIB-I4).  [CALIB 351-356] [CALIB 1122-1122]
    ipt = ip
    if n > 0:
        out.print(F114, kase, 0, com.point[n], com.xmeas[n], com.ymeas[n])
    return n, leg, ipt, x, y, kas
