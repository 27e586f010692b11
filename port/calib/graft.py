from ..runtime.arithmetic import Real, real
from ..runtime.arrays import Matrix, do, vector
from .common import Common
from .elips import bar


def graft(
    com: Common, pvx: Matrix, pvy: Matrix, px: Matrix, py: Matrix,
    nocomp: int, gridno: int, date: str, icsno: int, tran: Real,
) -> None:  # fmt: skip
    film, xo, yo = com.film, vector(5), vector(5)
    # The frame and its titles (CALIB-R4).  [GRAFT 2-31]
    film.setsmg(55, 0)
    film.setsmg(93, 0)
    film.setsmg(90, 0)
    film.setsmg(30, 0.5)
    film.subjeg(-0.175, -0.13, 0.175, 0.15)
    film.objctg(0.13, 0.1, 1.255, 1)
    film.setsmg(104, -1.5)
    film.setsmg(105, -2)
    film.legndg(-0.17, 0.145, "COMPARATOR NUMBER ")
    film.numbrg(-0.115, 0.145, 2, nocomp)
    film.legndg(-0.065, 0.145, "CALIBRATION GRID NUMBER ")
    film.numbrg(0.02, 0.145, 4, gridno)
    film.legndg(0.062, 0.145, "DATE OF MEASUREMENT ")
    film.legndg(0.125, 0.145, date)
    film.legndg(-0.08, 0.14, "PLOT OF NON LINEAR CORRECTIONS")
    film.setsmg(100, 3)
    film.contrl("GRIDG")
    film.setsmg(102, 0.005)
    film.setsmg(103, 0.003)
    film.labelg(0, 0.02, 5.2)
    film.labelg(1, 0.02, 5.2)
    # Mark the true places, and join the corrected ones, magnified ten
    # thousand times.  [GRAFT 32-58]
    film.symbol("+")
    for j in do(1, 5):
        for k in do(1, 5):
            film.pointg(1, px[j][k - 1 :], py[j][k - 1 :])
    film.symbol(".")
    for j in do(1, 5):
        for k in do(1, 5):
            xo[k] = px[j][k] + 10000 * pvx[j][k]
            yo[k] = py[j][k] + 10000 * pvy[j][k]
        film.linesg(5, xo, yo)
        for l in do(1, 5):
            xo[l] = px[l][j] + 10000 * pvx[l][j]
            yo[l] = py[l][j] + 10000 * pvy[l][j]
        film.linesg(5, xo, yo)
    # Labels and the scale bar.  [GRAFT 59-78]
    film.legndg(-0.005, 0.135, "+Y")
    if icsno != 0:
        film.legndg(-0.17, 0.14, " CASE NUMBER")
        film.numbrg(-0.1275, 0.14, 3, icsno)
    film.legndg(-0.17, -0.12, " BOTH COORDINATES TRANSLATED")
    film.numbrg(-0.06, -0.12, 8.6, tran)
    bar(com, real(0), real(".01"))
    film.legndg(0.02, -0.12, "1 MICRON")
    film.legndg(0.14, 0.005, "+X")
    film.contrl("PAGEG")
