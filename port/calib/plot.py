from ..runtime.arithmetic import Real, real
from ..runtime.arrays import Matrix, do, matrix, vector
from ..runtime.format import Format
from .common import Common
from .graft import graft
from .polyfit import bx

F100 = Format("(1X,6P,4(F10.3,20X),F10.3)", "#")
F101 = Format("(1X,6P,4(F10.3,20X),F10.3/////)", "#")
F102 = Format("(1X,6P,8(F10.3,5X),F10.3)", "#")
F103 = Format("(1X,6P,8(F10.3,5X),F10.3/////)", "#")
F104 = Format("(46X,'COMPARATOR ',I2,'-PLOT OF NON LINEAR CORRECTIONS')")
F105 = Format("(44X,'COMPARATOR STK-1',A1,' PLOT OF NON LINEAR CORRECTIONS')")
F107 = Format("(46X,'COMPARATOR PSK PLOT OF NON LINEAR CORRECTIONS')")
F108 = Format("(1X,'X =',F9.6,'M.',106X,'X =',F9.6,'M.'/1X,'Y =',F9.6,'M.',106X,'Y =',F9.6,'M.')", "_corner")


def plot(com: Common, nocomp: int, gridno: int, date: str, a: Matrix, trans: Real, icsno: int) -> None:
    out, vx, vy = com.out, vector(9), vector(9)
    pvx, pvy, px, py = matrix(5, 5), matrix(5, 5), matrix(5, 5), matrix(5, 5)
    # The title, and the coordinates of the upper corners.  [PLOT 2-19] [PLOT 57-64]
    if nocomp < 10:
        out.print(F104, nocomp)
    if nocomp == 10:
        out.print(F105, "A")
    if nocomp == 11:
        out.print(F105, "B")
    if nocomp > 11:
        out.print(F107)
    tp = trans + real(".1")
    tm = trans - real(".1")
    out.print(F108, tp, tp, tp, tm)
    # X runs down the page. Even rows have five values.  [PLOT 20-33] [PLOT 53-54]
    x = real(".125") + trans
    for j in do(1, 9):
        x -= real(".025")
        if j % 2 == 0:
            y = real(".15") + trans
            for i in do(1, 5):
                y -= real(".05")
                vx[i] = bx(a, 10, x, y)
                vy[i] = bx(a, 11, x, y)
            out.print(F100, *vx[1:6], at=("map_x", j))
            out.print(F101, *vy[1:6], at=("map_y", j))
        # Odd rows have nine, and every other one goes on the film.  [PLOT 34-52] [PLOT 55-56]
        else:
            l = (j + 1) // 2
            y = real(".125") + trans
            for i in do(1, 9):
                y -= real(".025")
                vx[i] = bx(a, 10, x, y)
                vy[i] = bx(a, 11, x, y)
                if i % 2 != 0:
                    k = (i + 1) // 2
                    pvx[l][k] = vx[i]
                    pvy[l][k] = vy[i]
                    px[l][k] = x - trans
                    py[l][k] = y - trans
            if j == 9:
                out.print(F108, tm, tm, tp, tm)
            out.print(F102, *vx[1:], at=("map_x", j))
            out.print(F103, *vy[1:], at=("map_y", j))
    graft(com, pvx, pvy, px, py, nocomp, gridno, date, icsno, trans)
