from ..runtime.arithmetic import Real, div, real, sqrt
from ..runtime.arrays import Vector, do
from .common import Common
from .resid import noresid, squares


def fidfit2(
    com: Common, x: Vector, y: Vector, xm: Vector, ym: Vector, tsvxm2l: Real, tsvym2l: Real
) -> tuple[Real, Real]:
    vx, vy, vxm, vym = com.vx, com.vy, com.vxm, com.vym
    # The sums of a similarity transformation.  [FIDFIT2 2-22]
    e = f = g = h = o = p = q = v = w = real(0)
    com.n = 0
    for i in do(1, 25):
        if x[i] == 0 and y[i] == 0:
            continue
        e += x[i]
        f += y[i]
        g = g + x[i] * x[i] + y[i] * y[i]
        h += x[i] * xm[i]
        o += y[i] * ym[i]
        p += x[i] * ym[i]
        q += y[i] * xm[i]
        v += xm[i]
        w += ym[i]
        com.n += 1
    # Solve it, and find the factor that undoes its change of scale.  [FIDFIT2 23-32]
    xsb = e / com.n
    ysb = f / com.n
    xmb = v / com.n
    ymb = w / com.n
    r = div(1, g - xsb * e - ysb * f)
    a = r * (h - e * xmb + o - f * ymb)
    b = r * (q - f * xmb - p + e * ymb)
    c = xmb - a * xsb - b * ysb
    d = ymb - a * ysb + b * xsb
    scale = div(1, sqrt(a * a + b * b))
    # The turn back to the measurements keeps that scale (CALIB-E15).  [FIDFIT2 33-59]
    noresid(com)
    for i in do(1, 25):
        if x[i] == 0 and y[i] == 0:
            continue
        vxm[i] = scale * (a * x[i] + b * y[i] + c - xmb) + xmb - xm[i]
        vym[i] = scale * (-b * x[i] + a * y[i] + d - ymb) + ymb - ym[i]
        vx[i] = -a * vxm[i] + b * vym[i]
        vy[i] = -b * vxm[i] - a * vym[i]
        if com.mend[15]:
            vx[i] = scale * vx[i]
            vy[i] = scale * vy[i]
    return squares(com, tsvxm2l, tsvym2l)
