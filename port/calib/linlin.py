from ..runtime.arithmetic import Real
from ..runtime.format import Format
from .common import Common

F801 = Format("(//1X,'NO INTERSECTION FOR PARALLEL LINES'//)")
F802 = Format("('the legs of an intersection are parallel, and leg 1 is taken for the point')")


def linlin(
    com: Common, xa: Real, ya: Real, xb: Real, yb: Real, xv: Real, yv: Real, xw: Real, yw: Real
) -> tuple[Real, Real]:
    # Slopes are taken against Y, so level lines go apart.  [LINLIN 2-17] [LINLIN 21-27]
    x1 = xa - xb
    y1 = ya - yb
    x2 = xv - xw
    y2 = yv - yw
    if y1 != 0 and y2 != 0:
        s1 = x1 / y1
        s2 = x2 / y2
        if s1 != s2:
            ya = (xw - s2 * yw - xb + s1 * yb) / (s1 - s2)
            xa = s1 * (ya - yb) + xb
            return xa, ya
    elif y2 != 0:
        xa = (ya - yw) * x2 / y2 + xw
        return xa, ya
    elif y1 != 0:
        xa = (yv - yb) * x1 / y1 + xb
        ya = yv
        return xa, ya
    # Parallel lines leave A where it was.  [LINLIN 18-20] [LINLIN 28-29]
    com.out.print(F801)
    com.out.notice(F802)
    return xa, ya
