from ..runtime.arithmetic import Real, atan2, div, real, sqrt
from ..runtime.arrays import Vector, do, matrix
from .common import Common
from .resid import noresid, squares


def exact(
    com: Common, x: Vector, y: Vector, xm: Vector, ym: Vector, tsvxm2l: Real, tsvym2l: Real
) -> tuple[Real, Real, Real, Real, Real, Real, Real, Real, Real, int, Real, Real, Real]:
    vx, vy = com.vx, com.vy
    # The sums of the normal equations.  [EXACT 2-29]
    sg = sh = si = sj = sk = sl = sm = so = sp = sq = sr = real(0)
    n = 0
    for i in do(1, 25):
        if x[i] == 0 and y[i] == 0:
            continue
        n += 1
        sg += xm[i]
        sh += ym[i]
        si += x[i]
        sj += y[i]
        sk += x[i] * xm[i]
        sl += y[i] * xm[i]
        sm += y[i] * ym[i]
        so += x[i] * ym[i]
        sp += xm[i] * xm[i]
        sq += ym[i] * ym[i]
        sr += xm[i] * ym[i]
    com.n = n
    # Their solution by cofactors: equations 48 to 51.  [EXACT 30-58]
    q11 = sq * n - sh * sh
    q12 = sg * sh - sr * n
    q13 = sh * sr - sg * sq
    q22 = sp * n - sg * sg
    q23 = sg * sr - sh * sp
    q33 = sp * sq - sr * sr
    det = div(1, n * q33 + 2 * (sg * sr) * sh - (sh * sh) * sp - (sg * sg) * sq)
    a = det * (q11 * sk + q12 * so + q13 * si)
    b = det * (q12 * sk + q22 * so + q23 * si)
    c = det * (q11 * sl + q12 * sm + q13 * sj)
    d = det * (q12 * sl + q22 * sm + q23 * sj)
    e = si / n - a * (sg / n) - b * (sh / n)
    f = sj / n - c * (sg / n) - d * (sh / n)
    # The physical parameters: equation 47.  [EXACT 59-73]
    admbc = a * d - b * c
    c2pd2 = c * c + d * d
    a2pb2 = a * a + b * b
    acpbd = a * c + b * d
    admbc2 = admbc * admbc
    c2pd2rt = sqrt(c2pd2)
    a2pb2rt = sqrt(a2pb2)
    com.theta = atan2(c, d)
    alpha = atan2(-acpbd, admbc)
    sx = div(c2pd2rt, admbc)
    sy = div(a2pb2rt, admbc)
    # Residuals correct the measurements, or, turned back, the grid.  [EXACT 74-112]
    detm = div(-1, admbc)
    r = detm * d
    s = -detm * b
    t = -detm * c
    u = detm * a
    noresid(com)
    for i in do(1, 25):
        if x[i] == 0 and y[i] == 0:
            continue
        vx[i] = a * xm[i] + b * ym[i] + e - x[i]
        vy[i] = c * xm[i] + d * ym[i] + f - y[i]
        com.vxm[i] = r * vx[i] + s * vy[i]
        com.vym[i] = t * vx[i] + u * vy[i]
    tsvxm2l, tsvym2l = squares(com, tsvxm2l, tsvym2l)
    sig02 = div(com.sumvx2 + com.sumvy2, 2 * n - 6)
    # The derivatives of equation 54. They divide by B and D, which can
    # be zero (CALIB-E22).  [EXACT 61-69] [EXACT 112-127]
    cdd = div(c, d)
    adb = div(a, b)
    g = matrix(4, 4)
    g[1][1] = div(-sx * d, admbc)
    g[1][2] = -g[1][1] * cdd
    g[1][3] = div(d * acpbd, admbc2 * c2pd2rt)
    g[1][4] = -g[1][3] * cdd
    g[2][1] = div(-b * acpbd, admbc2 * a2pb2rt)
    g[2][2] = -g[2][1] * adb
    g[2][3] = div(b * sy, admbc)
    g[2][4] = -g[2][3] * adb
    g[3][1] = div(b, a2pb2)
    g[3][2] = div(-a, a2pb2)
    g[3][3] = div(-d, c2pd2)
    g[3][4] = div(c, c2pd2)
    g[4][3] = -g[3][3]
    g[4][4] = -g[3][4]
    # Carry the weight coefficients through them: equation 53.  [EXACT 127-144]
    qx, gqx, qp = matrix(4, 4), matrix(4, 4), matrix(4, 4)
    for i in do(1, 3, 2):
        qx[i][i] = det * q11
        qx[i + 1][i + 1] = det * q22
        qx[i][i + 1] = qx[i + 1][i] = det * q12
    for i in do(1, 4):
        for j in do(1, 4):
            for k in do(1, 4):
                gqx[i][j] += g[i][k] * qx[k][j]
        for j in do(1, 4):
            for k in do(1, 4):
                qp[i][j] += gqx[i][k] * g[j][k]
    # Variances and covariances: equation 55.  [EXACT 145-154]
    vsx = sig02 * qp[1][1]
    vsy = sig02 * qp[2][2]
    val = sig02 * qp[3][3]
    com.vth = sig02 * qp[4][4]
    csxal = sig02 * qp[1][3]
    csyal = sig02 * qp[2][3]
    csxsy = sig02 * qp[1][2]
    return sx, sy, alpha, vsx, vsy, val, csxal, csyal, sig02, n, csxsy, tsvxm2l, tsvym2l
