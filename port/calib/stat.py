from ..runtime.arithmetic import Real, real, sqrt
from ..runtime.arrays import Vector, do
from ..runtime.format import Format
from .axes import axes
from .common import Common
from .elips import elips
from .pages import eject
from .statpt import statall, statone

F100 = Format(
    "(54X,'INDIVIDUAL POINT STATISTICS'//"
    "24X,'SINGLE OBSERVATIONS',5X,'(MICRONS SQ) (PERCENTAGE)',6X,'MEAN MEASURED',13X,'MEAN OBSERVATIONS'/"
    "3X,'POINT  NUMBER OF    STANDARD DEVIATIONS       COVARIANCE CORRELLATION',7X,'COORDINATES',13X,"
    "'STANDARD DEVIATIONS      POINT'/"
    "2X,'NUMBER  TIMES READ    X',9X,'Y       POINT',6X,'XY     COEFFICIENT      X',13X,'Y',11X,'X',9X,"
    "'Y',7X,'POINT  NUMBER'/)"
)
F102 = Format(
    "(//55X,'COMBINED POINT STATISTICS'/"
    "2X,I5,6X,I3,4X,3(6PF7.3,3X),0PF7.3,4X,F8.2,2(3X,6PF11.2),3(3X,6PF7.3))",
    "count point_count sd_x sd_y sd_point covariance correlation _x _y sd_mean_x sd_mean_y sd_mean_point",
)
F103 = Format("(57X,'GRID PLATE NUMBER',I5/54X,'DATE OF MEASUREMENT ',A8///)")
F104 = Format(
    "(44X,'OPERATOR NUMBER',I3,' POINTING PRECISION STATISTICS'/58X,'COMPARATOR NUMBER',I3)", "operator _"
)
F105 = Format("(43X,'COMPARATOR NUMBER',I3,' POINTING PRECISION STATISTICS')")
F106 = Format(
    "(46X,'CASE NUMBER ',I2,' POINTING PRECISION STATISTICS'/"
    "59X,'OPERATOR NUMBER',I3/58X,'COMPARATOR NUMBER',I3)",
    "_ operator _",
)
F109 = Format("('S')")
F111 = Format("(//42X,'BASIS'//6X,I2,' POINTS',5X,I5,' MEASUREMENTS',10X,I2,' CASES',10X,I2,' OPERATORS')")


def stat(
    com: Common, npt: int, scal: Real, svxx: Vector, svyy: Vector, svyx: Vector, nopts: list[int],
    tvx2: Real, tvy2: Real, tvxy: Real, ip: int, kase: int, numop: int, nocomp: int, numgd: int,
    date: str, numcas: int, numops: int, l1: int, l2: int, tvxm2: Real, tvym2: Real,
) -> tuple[int, Real, Real, Real, Real, Real]:  # fmt: skip
    out, b, zero = com.out, com.b, real(0)
    # The headings.  [STAT 2-37]
    eject(com)
    out.print(F109)
    if ip == 0:
        out.print(F106, kase, numop, nocomp)
    if ip == 1:
        out.print(F104, numop, nocomp)
    if ip == 2:
        out.print(F105, nocomp)
    out.print(F103, numgd, date)
    out.print(F100)
    # A line and an ellipse for each point.  [STAT 38-38] [STAT 158-163]
    if ip == 0:
        k, tvx2, tvy2, tvxy, tvxm2, tvym2 = statone(com, npt, svxx, svyy, svyx, nopts)
        kk = k
    else:
        k = statall(com, svxx, svyy, svyx, nopts)
        kk = 25
    elips(com, kk, scal, kase, numop, nocomp, numgd, date, numcas, numops, npt, ip, 49, l1, nopts)
    # All points pooled. One degree of freedom goes to each point, however
    # many cases gave it a mean (CALIB-E2).  [STAT 164-188]
    ndiv = npt - k
    if com.mend[2] and ip != 0:
        ndiv = npt
        for i in do(1, 25):
            ndiv -= com.nsets[i]
    if ndiv != 0:
        sx2 = tvx2 / ndiv
        sy2 = tvy2 / ndiv
        sx = sqrt(sx2)
        sy = sqrt(sy2)
        spt = sqrt((sx2 + sy2) / 2)
        sxm2 = tvxm2 / ndiv
        sym2 = tvym2 / ndiv
        com.sxm = sqrt(sxm2)
        com.sym = sqrt(sym2)
        sptm = sqrt((sxm2 + sym2) / 2)
        sxy = tvxy / ndiv
        if sx * sy != 0:
            com.pxy = (sxy / (sx * sy)) * 100
            sxy = sxy * real("1e12")
        elif com.mend[4]:
            com.pxy = zero
        out.print(
            F102, npt, k, sx, sy, spt, sxy, com.pxy, zero, zero, com.sxm, com.sym, sptm, at=("combined",)
        )
        sxy = sxy / real("1e12")
        # Its ellipse borrows the place of the first point.  [STAT 189-228]
        hold = b[1][1], b[1][2], com.xmeas[1], com.ymeas[1], com.axa[1], com.axb[1], com.axang[1]
        b[1][1] = b[1][2] = com.xmeas[1] = com.ymeas[1] = zero
        com.axa[1], com.axb[1], com.axang[1] = axes(sx2, sy2, sxy)
        elips(com, 1, 6 * scal, kase, numop, nocomp, numgd, date, numcas, numops, npt, ip, 81, l2, nopts)
        b[1][1], b[1][2], com.xmeas[1], com.ymeas[1], com.axa[1], com.axb[1], com.axang[1] = hold
    # What the page rests on.  [STAT 292-301]
    out.print(F111, k, npt, numcas, numops)
    return k, tvx2, tvy2, tvxy, tvxm2, tvym2
