from ..runtime.arithmetic import real, sqrt
from ..runtime.arrays import do
from ..runtime.format import Format
from .common import Common
from .grand import F113
from .guards import nfix, root
from .pages import eject, prall, prcase, prwho
from .params import prlin, prpoly, prppm
from .utility import raddg
from .wmean import F154

F144 = Format("(2I2,A8,I4,2I2,I1,4I4,3I5,7I4)")
F147 = Format("(2X,I2,2X,A8,2X,I2,2X,I4,6X,9P,10F5.0)")
F148 = Format("(9P,16F5.0)")
F155 = Format(
    "(58X,'CALIBRATION SUMMARY'//17X,'ANALYSIS OF VARIANCE'/5X,'X',6X,'Y'/"
    "1X,6P,3F7.3,' = ROOT MEAN SQUARE ERROR OF A SINGLE OBSERVATION OF UNIT WEIGHT BEFORE CALIBRATION'//"
    "1X,0P,3F7.3,' = STANDARD ERROR OF A SINGLE OBSERVATION OF UNIT WEIGHT AFTER LINEAR ADJUSTMENT'//"
    "1X,6P,3F7.3,' = STANDARD ERROR OF A SINGLE OBSERVATION OF UNIT WEIGHT AFTER LINEAR AND ',"
    "'NON-LINEAR ADJUSTMENTS'//"
    "1X,3F7.3,' = STANDARD ERROR OF MEAN POINTING MEASUREMENTS'//"
    "15X,0PF7.3,' = A PRIORI STANDARD ERROR OF MASTER GRID',I5//"
    "15X,F7.3,' = COMPUTED UNBIASED STANDARD ERROR OF MASTER GRID',I5/)",
    "before_x before_y before after_linear_x after_linear_y after_linear "
    "after_nonlinear_x after_nonlinear_y after_nonlinear pointing_x pointing_y pointing_error "
    "grid_prior _ grid_error _",
)
F164 = Format(
    "(15X,F7.3,' = STANDARD ERROR OF SYSTEMATIC LINEAR ERRORS'//"
    "15X,F7.3,' = STANDARD ERROR OF SYSTEMATIC NON-LINEAR ERRORS'//"
    "15X,F7.3,' = STANDARD ERROR OF RANDOM (IRREGULAR) COMPARATOR ERRORS')",
    "linear_error nonlinear_error random_error",
)

PUNCHED_ERRORS = "random errors on a punched card"


def summary(com: Common) -> None:
    out, cal, tally = com.out, com.cal, com.tally
    out.topic("summary", "summary")
    # A card for each operator, and four of grid corrections.  [CALIB 998-1011]
    for j in do(1, com.totops):
        variance = (
            (cal[6] * cal[6] + cal[7] * cal[7]) // 2
            - com.siggd * com.siggd
            - (tally[j][2] * tally[j][2] + tally[j][3] * tally[j][3]) // 2
        )
        cal[10] = nfix(root(com, variance, PUNCHED_ERRORS))
        out.punch(
            F144, tally[j][6], com.nocomp, com.date, com.gridno, com.mo, com.yr, *tally[j][1:6], *cal[1:]
        )
    out.punch(F147, com.nocomp, com.date, com.ncase, com.gridno, *com.vxm[1:11])
    out.punch(F148, *com.vxm[11:], *com.vym[1:])
    # The heading's operator is their count (CALIB-E20). Three errors come
    # back from CAL, cut to nanometres (CALIB-E14).  [CALIB 1012-1042]
    eject(com)
    prwho(com, com.totops)
    prcase(com, com.gridno)
    sigx = cal[4] / real(1000)
    sigy = cal[5] / real(1000)
    sigg = cal[9] / real(1000)
    if com.mend[14]:
        sigx = com.siglx * real("1e6")
        sigy = com.sigly * real("1e6")
        sigg = com.sigmag * real("1e6")
    sigol = sqrt((sigx * sigx + sigy * sigy) / 2)
    rx = sqrt(com.rmsx / com.rmsdf)
    ry = sqrt(com.rmsy / com.rmsdf)
    rms = sqrt((rx * rx + ry * ry) / 2)
    sigot = sqrt((com.sigox * com.sigox + com.sigoy * com.sigoy) / 2)
    sigop = sqrt((com.sxm * com.sxm + com.sym * com.sym) / 2)
    siga = com.siggd / 1000
    out.print(
        F155, rx, ry, rms, sigx, sigy, sigol, com.sigox, com.sigoy, sigot,
        com.sxm, com.sym, sigop, siga, com.gridno, sigg, com.gridno,
    )  # fmt: skip
    # Each share is the root of a difference, which for a good comparator
    # can be negative (CALIB-E17).  [CALIB 1043-1054]
    t = sigot * real("1e6")
    p = sigop * real("1e6")
    sigl = root(com, rms * rms * real("1e12") - sigol * sigol, "linear errors")
    sign = root(com, sigol * sigol - t * t, "non-linear errors")
    sigr = root(com, t * t - siga * siga - p * p, "random comparator errors")
    out.print(F164, sigl, sign, sigr)
    # Alpha has lost its degrees, its minutes and a digit (CALIB-E5).  [CALIB 1055-1069]
    prall(com)
    out.print(F154)
    ideg = mins = 0
    asec = cal[3] / real(100)
    if com.mend[5]:
        ideg, mins, asec = raddg(com.alpha)
    prlin(com, com.sx, com.sy, com.alpha, com.qx, ideg, mins, asec)
    prppm(com, com.sx, com.sy, com.qx)
    out.print(F113)
    prpoly(com, com.a)
