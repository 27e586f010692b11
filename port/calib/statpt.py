from ..runtime.arithmetic import Real, real, sqrt
from ..runtime.arrays import Vector, do
from ..runtime.format import Format
from .axes import axes
from .common import Common

F101 = Format(
    "(2X,I5,6X,I3,4X,3(6PF7.3,3X),0PF7.3,4X,F8.2,2(3X,6PF11.2),3(3X,6PF7.3),1X,I5)",
    "point count sd_x sd_y sd_point covariance correlation x y sd_mean_x sd_mean_y sd_mean_point _point",
)
F300 = Format("(1X,'ALL READINGS FOR POINT NO ',I4,' WERE IDENTICAL')")


def statone(
    com: Common, npt: int, svxx: Vector, svyy: Vector, svyx: Vector, nopts: list[int]
) -> tuple[int, Real, Real, Real, Real, Real]:
    out, point, xmeas, ymeas = com.out, com.point, com.xmeas, com.ymeas
    zero, tiny, square_microns = real(0), real("1e-21"), real("1e12")
    # Pointings I to L belong to one point.  [STAT 39-62]
    tvx2 = tvy2 = tvxy = tvxm2 = tvym2 = zero
    k = 0
    i = 1
    while i <= npt:
        l = i
        while l < npt and point[l + 1] == point[i]:
            l += 1
        k += 1
        ll = l - i + 1
        xm = ym = zero
        for m in do(i, l):
            xm += xmeas[m]
            ym += ymeas[m]
        xm = xm / ll
        ym = ym / ll
        # Squares and products about the mean.  [STAT 63-84]
        svx2 = svy2 = svxy = zero
        for m in do(i, l):
            vx = xmeas[m] - xm
            vy = ymeas[m] - ym
            svx2 += vx * vx
            svy2 += vy * vy
            svxy += vx * vy
        svxx[k] = svx2
        svyy[k] = svy2
        svyx[k] = svxy
        nopts[k] = ll
        tvx2 += svx2
        tvy2 += svy2
        tvxy += svxy
        xmeas[k] = xm - com.trans
        ymeas[k] = ym - com.trans
        point[k] = point[i]
        sx = sy = spt = sptm = sxy = com.pxy = zero
        com.axa[k] = com.axb[k] = com.axang[k] = zero
        at = ("points", point[k])
        # A lone pointing is printed from a place that its own mean may just
        # have taken (CALIB-E7).  [STAT 272-291]
        if ll == 1:
            if not com.mend[7]:
                xm = xmeas[i]
                ym = ymeas[i]
            out.print(F101, point[k], ll, sx, sy, spt, sxy, com.pxy, xm, ym, sx, sy, spt, point[k], at=at)
        # A variance below 1E-21 square metres is rounding, and counts as zero.  [STAT 85-107]
        else:
            divn = real(1) / ll
            tvxm2 += divn * svx2
            tvym2 += divn * svy2
            sx2 = svx2 / (ll - 1)
            sy2 = svy2 / (ll - 1)
            sxm2 = sx2 * divn
            sym2 = sy2 * divn
            com.sxm = com.sym = zero
            if sx2 > tiny:
                sx = sqrt(sx2)
                com.sxm = sqrt(sxm2)
            if sy2 > tiny:
                sy = sqrt(sy2)
                com.sym = sqrt(sym2)
            spare = tiny - sx2 - sy2
            # Scatter in one axis alone is called full correlation (CALIB-E4).  [STAT 107-137] [STAT 155-157]
            if spare < 0:
                spt = sqrt((sx2 + sy2) / 2)
                sptm = sqrt((sxm2 + sym2) / 2)
                if sx != 0 and sy != 0:
                    sxy = svxy / (ll - 1)
                    com.pxy = (sxy / (sx * sy)) * 100
                    sxy = sxy * square_microns
                elif not com.mend[4]:
                    com.pxy = real(100)
                com.axa[k], com.axb[k], com.axang[k] = axes(sx2, sy2, sxy / square_microns)
            out.print(
                F101, point[k], ll, sx, sy, spt, sxy, com.pxy, xm, ym, com.sxm, com.sym, sptm, point[k], at=at
            )
            if spare >= 0:
                out.print(F300, point[k])
        i = l + 1
    return k, tvx2, tvy2, tvxy, tvxm2, tvym2


def statall(com: Common, svxx: Vector, svyy: Vector, svyx: Vector, nopts: list[int]) -> int:
    # The divisor allows for one mean, not one for each case (CALIB-E3).  [STAT 229-271]
    k = 0
    for n in do(1, 25):
        if nopts[n] == 0:
            continue
        k += 1
        ndiv = nopts[n] - 1
        if com.mend[3]:
            ndiv = nopts[n] - com.nsets[n]
        sx = sy = spt = sxy = com.pxy = real(0)
        com.axa[n] = com.axb[n] = com.axang[n] = real(0)
        if ndiv > 0:
            sx2 = svxx[n] / ndiv
            sy2 = svyy[n] / ndiv
            sx = sqrt(sx2)
            sy = sqrt(sy2)
            spt = sqrt((sx2 + sy2) / 2)
            sxy = svyx[n] / ndiv
            if sx != 0 and sy != 0:
                com.pxy = (sxy / (sx * sy)) * 100
            sxy = sxy * real("1e12")
            com.axa[n], com.axb[n], com.axang[n] = axes(sx2, sy2, sxy / real("1e12"))
        com.out.print(F101, com.point[n], nopts[n], sx, sy, spt, sxy, com.pxy, at=("points", n))
    return k
