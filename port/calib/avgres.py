from ..runtime.arithmetic import Real, div, real, sqrt
from ..runtime.arrays import Matrix, column, do
from ..runtime.format import Format
from .common import Common
from .guards import nfix, root
from .resid import noresid, squares
from .vsprint import vsprint

F100 = Format("(2(29X,'STANDARD DEVIATION =',6PF8.4))", "sd sd_grid")
F101 = Format(
    "(/78X,'RANDOM ERRORS'/84X,'SIGMA =',6PF13.4,2X,F13.4//77X,'UNBIASED GRID STANDARD ERROR = ',F8.4)",
    "random_x random_y grid_error",
)


def avgres(com: Common, k: int, b: Matrix, ncase: int, tsvxm2: Real, tsvym2: Real, lcascol: int) -> int:
    vxm, vym = com.vxm, com.vym
    # Every point is taken to be in every case (CALIB-E10).  [AVGRES 2-33]
    l = m = 0
    noresid(com)
    for i in do(1, 25):
        if b[i][52] != 0 and (b[i][51] != 0 or com.mend[10]):
            m += 1
            com.vx[i] = b[i][k] / b[i][52]
            com.vy[i] = b[i][k + 1] / b[i][52]
        if b[i][51] != 0:
            l += 1
            vxm[i] = b[i][k + 2] / b[i][51]
            vym[i] = b[i][k + 3] / b[i][51]
    squares(com, real(0), real(0))
    npts = 25
    if com.mend[10]:
        npts = l
    vsprint(com, column(b, lcascol), column(b, lcascol + 1), npts, 0, real(1))
    # One degree of freedom is spent where X and Y need one each (CALIB-E9).  [AVGRES 34-39] [AVGRES 51-52]
    lost = 1
    if com.mend[9]:
        lost = 2
    sigmas = sqrt(div(com.sumvx2 + com.sumvy2, 2 * m - lost))
    sigmam = sqrt((com.sumvxm2 + com.sumvym2) / (2 * l - lost))
    com.out.print(F100, sigmas, sigmam)
    com.sigmag = real(0)
    if com.iright == 1 or ncase == 1:
        return 0
    # Split the scatter between and within points: equation 65 or, mended,
    # equation 64.  [AVGRES 38-50] [AVGRES 53-57]
    df = real(l * ncase * (ncase - 1))
    sbx = ncase * com.sumvxm2
    sby = ncase * com.sumvym2
    total = sigmam * sigmam
    if com.mend[10]:
        sbx = sby = sq = sq2 = real(0)
        for i in do(1, 25):
            sbx += b[i][51] * (vxm[i] * vxm[i])
            sby += b[i][51] * (vym[i] * vym[i])
            sq += b[i][51]
            sq2 += b[i][51] * b[i][51]
        q = (sq * sq - sq2) / (sq * (l - 1))
        df = q * (sq - l)
        total = (sbx + sby) / (2 * l - lost) / q
    sigmaxr = root(com, div(tsvxm2 - sbx, df), "random errors in X")
    sigmayr = root(com, div(tsvym2 - sby, df), "random errors in Y")
    sigmag2 = total - (sigmaxr * sigmaxr + sigmayr * sigmayr) / 2
    if sigmag2 > 0:
        com.sigmag = sqrt(sigmag2)
    com.out.print(F101, sigmaxr, sigmayr, com.sigmag)
    return nfix(com.sigmag * real("1e9"))
