from ..runtime.arithmetic import Real, cos, real, sin, sqrt
from ..runtime.arrays import do, vector
from .common import Common

CONLIM, IPERC = ("1", "1.18", "2.45", "3.03"), (39, 50, 95, 99)


def elips(
    com: Common, nupt: int, scal: Real, kase: int, numop: int, nocomp: int, numgd: int, date: str,
    numcas: int, numops: int, nored: int, ip: int, nuplt: int, iconf: int, nopts: list[int],
) -> None:  # fmt: skip
    film = com.film
    if not film.loaded:
        return
    xe, ye, xf, yf, xc, yc = vector(101), vector(101), vector(101), vector(101), vector(1), vector(1)
    # The frame and its titles (CALIB-R4).  [ELIPS 2-61]
    noplot = nuplt + 4 - (nuplt - 1) % 4
    film.setsmg(55, 0)
    film.symbol(".")
    film.setsmg(30, 0.5)
    film.setsmg(93, 0)
    film.setsmg(90, 0)
    film.setsmg(104, -1.5)
    film.setsmg(105, -2)
    film.subjeg(-0.23, -0.17, 0.23, 0.17)
    film.objctg(0.13, 0.1, 1.333, 1)
    if ip == 0:
        film.legndg(-0.08, 0.15, "CASE NO ")
        film.numbrg(-0.055, 0.15, 2, kase)
        film.legndg(-0.04, 0.15, "POINTING PRECISION STATISTICS")
    elif ip == 1:
        film.legndg(-0.08, 0.15, "OPERATOR NO")
        film.numbrg(-0.037, 0.15, 3, numop)
        film.legndg(-0.03, 0.15, " POINTING PRECISION STATISTICS")
    else:
        film.legndg(-0.08, 0.15, "COMPARATOR NO ")
        film.numbrg(-0.033, 0.15, 2, nocomp)
        film.legndg(-0.029, 0.15, "  POINTING PRECISION STATISTICS")
    film.legndg(-0.16, 0.145, "COMPARATOR NO ")
    film.numbrg(-0.11, 0.145, 2, nocomp)
    film.legndg(-0.09, 0.145, "OPERATOR NO ")
    film.numbrg(-0.05, 0.145, 3, numop)
    film.legndg(-0.03, 0.145, "GRID NO ")
    film.numbrg(-0.001, 0.145, 4, numgd)
    film.legndg(0.03, 0.145, "DATE OF MEASUREMENT ")
    film.legndg(0.11, 0.145, date)
    film.numbrg(-0.14, 0.14, 2, nupt)
    film.legndg(-0.13, 0.14, " POINTS")
    film.numbrg(-0.09, 0.14, 4, nored)
    film.legndg(-0.07, 0.14, " MEASUREMENTS")
    film.numbrg(-0.02, 0.14, 2, numcas)
    film.legndg(-0.01, 0.14, " CASES")
    film.numbrg(0.03, 0.14, 2, numops)
    film.legndg(0.04, 0.14, " OPERATORS")
    film.setsmg(100, 3)
    film.contrl("GRIDG")
    film.setsmg(102, 0.005)
    film.setsmg(103, 0.005)
    film.labelg(0, 0.05, 5.2)
    film.labelg(1, 0.05, 5.2)
    # A case is drawn where it was measured, a pool on the grid. A point
    # without scatter gets a star, always where measured (CALIB-E21).  [ELIPS 62-67] [ELIPS 124-128]
    for mm in do(1, nupt):
        if nupt != 1 and nopts[mm] <= 0:
            continue
        xc[1] = com.xmeas[mm]
        yc[1] = com.ymeas[mm]
        if ip > 0:
            xc[1] = com.b[mm][1]
            yc[1] = com.b[mm][2]
        if com.axa[mm] == 0 and com.axb[mm] == 0:
            film.symbol("*")
            film.pointg(1, com.xmeas[mm - 1 :], com.ymeas[mm - 1 :])
        # A quarter of the ellipse, mirrored three times.  [ELIPS 68-99]
        else:
            a1 = com.axa[mm] * scal
            b1 = com.axb[mm] * scal
            a12 = a1 * a1
            b12 = b1 * b1
            iplot = (noplot - 1) // 4
            ain = a1 / iplot
            x = -a1
            for i in do(1, iplot):
                y = sqrt(b12 * (1 - x * x / a12))
                xe[i], ye[i] = x, y
                xe[2 * iplot + 2 - i], ye[2 * iplot + 2 - i] = -x, y
                xe[2 * iplot + i], ye[2 * iplot + i] = -x, -y
                xe[4 * iplot + 2 - i], ye[4 * iplot + 2 - i] = x, -y
                x += ain
            xe[iplot + 1], ye[iplot + 1] = real(0), b1
            xe[3 * iplot + 1], ye[3 * iplot + 1] = real(0), -b1
            # Turn it, move it to its point, and close it.  [ELIPS 100-123] [ELIPS 129-135]
            sinal = sin(com.axang[mm])
            cosal = cos(com.axang[mm])
            for i in do(1, noplot):
                xf[i] = cosal * xe[i] - sinal * ye[i] + xc[1]
                yf[i] = sinal * xe[i] + cosal * ye[i] + yc[1]
            xf[noplot + 1] = xf[1]
            yf[noplot + 1] = yf[1]
            film.linesg(noplot + 1, xf, yf)
            film.symbol("+")
            film.pointg(1, xc, yc)
        film.symbol(".")
        if nupt != 1:
            film.numbrg(xc[1], yc[1], 4, com.point[mm])
    # The scale bar sets the confidence that an ellipse stands for.  [ELIPS 136-152] [ELIPS 160-167]
    film.legndg(-0.01, 0.12, "+Y")
    film.legndg(0.14, -0.005, "+X")
    bar(com, real(".02"), real(".02") + scal * real(".000001") / real(CONLIM[iconf - 1]))
    film.legndg(-0.2, -0.13, "ELLIPSE REPRESENTS A ")
    film.numbrg(-0.12, -0.13, 2, IPERC[iconf - 1])
    film.legndg(-0.11, -0.13, " PERCENT CONFIDENCE AREA")
    film.legndg(0.02, -0.13, "1 MICRON")
    film.legndg(0.08, -0.13, "* SX AND SY = 0")
    film.contrl("PAGEG")


def bar(com: Common, x1: Real, x2: Real) -> None:
    xe, ye = vector(2), vector(2)
    # A line with a tick at each end.  [ELIPS 151-159] [GRAFT 65-73]
    xe[1], xe[2] = x1, x2
    ye[1] = ye[2] = real("-.12")
    com.film.symbol("I")
    com.film.pointg(2, xe, ye)
    com.film.symbol(".")
    com.film.linesg(2, xe, ye)
