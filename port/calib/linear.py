from ..runtime.arithmetic import cos, real, sin, sqrt
from ..runtime.arrays import Vector, column, do, vector
from ..runtime.format import Format
from .common import Common
from .compvs import compvs
from .exact import exact
from .pages import eject, prsigo
from .params import prlin, prppm
from .polyfit import normal
from .utility import clear, clearv, raddg
from .vsprint import vsprint

F102 = Format("(/6X,'ROTATION ANGLE THETA = ',I4,I3,F7.3)", "_theta_degrees _theta_minutes _theta_seconds")
F103 = Format("('+',46X,I4,I3,F8.4)", "_sd_theta_degrees _sd_theta_minutes _sd_theta_seconds")
F162 = Format(
    "(3X,'LINEAR ADJUSTMENT - '/6X,'2 SCALERS (SX,SY), 2 ROTATIONS (ALPHA,THETA), 2 TRANSLATIONS (TX,TY)'//)"
)
THETA, SD_THETA = Format("(F12.8)", "theta"), Format("(F12.9)", "sd_theta")


def linear(com: Common, mcase: int, ax: Vector, ay: Vector) -> None:
    out, b, xilin, q = com.out, com.b, com.xilin, vector(6)
    out.topic("linear fit", "cases", mcase, "linear")
    # XILIN keeps the solution for the weighted mean.  [CALIB 531-541]
    icol = 2 * mcase + 1
    m = mcase
    eject(com)
    (
        xilin[1][m], xilin[2][m], xilin[3][m], xilin[4][m], xilin[5][m], xilin[6][m],
        xilin[7][m], xilin[8][m], xilin[9][m], npts, xilin[11][m], com.tsvxm2l, com.tsvym2l,
    ) = exact(
        com, column(b, icol), column(b, icol + 1), column(b, 1), column(b, 2), com.tsvxm2l, com.tsvym2l
    )  # fmt: skip
    xilin[10][m] = real(npts)
    # The parameters and their precision.  [CALIB 542-568] [CALIB 1156-1157]
    out.print(F162)
    q[1:] = xilin[4][m], xilin[5][m], xilin[6][m], xilin[11][m], xilin[7][m], xilin[8][m]
    ideg, mins, sec = raddg(xilin[3][m])
    prlin(com, xilin[1][m], xilin[2][m], xilin[3][m], q, ideg, mins, sec)
    out.keep(THETA, com.theta)
    out.print(F102, *raddg(com.theta))
    out.keep(SD_THETA, sqrt(com.vth))
    out.print(F103, *raddg(sqrt(com.vth)))
    prppm(com, xilin[1][m], xilin[2][m], q)
    # Sum the residuals, and take them as what the polynomials must fit.  [CALIB 569-590] [CALIB 605-607]
    clearv(ax, 25, 1, 25)
    clearv(ay, 25, 1, 25)
    clear(com.a, 9, 11, 1, 9, 1, 11)
    sysinal = xilin[2][m] * sin(xilin[3][m])
    sycosal = xilin[2][m] * cos(xilin[3][m])
    for i in do(1, 25):
        if b[i][icol] == 0 and b[i][icol + 1] == 0:
            continue
        j = addres(com, m, i, 43, com.mend[13])
        b[i][51] += 1
        b[j][52] += 1
        ax[i] = xilin[1][m] * b[i][icol] + sysinal * b[i][icol + 1]
        ay[i] = sycosal * b[i][icol + 1]
        normal(com.a, ax[i], ay[i], com.vx[i], com.vy[i])
    vsprint(com, ax, ay, npts, com.icase[m], real(3))
    prsigo(com, sqrt(xilin[9][m]))


def addres(com: Common, mcase: int, i: int, k: int, swap: bool) -> int:
    b = com.b
    # Turned over, the plate has its rows where its columns lay, and
    # turns the other way. COMPVS is not told (CALIB-E13).
    # [CALIB 580-580] [CALIB 645-645] [CALIB 858-858] [CALIB 969-969]
    ip = i
    kr = com.kro[mcase]
    if com.mend[13] and com.updown > 1 and mcase >= com.updown:
        ip = 5 * ((i - 1) % 5) + (i - 1) // 5 + 1
        kr = (5 - kr) % 4 + 1
    # The grid's X and Y change places on a plate that was turned over,
    # but only the final passes ask for that (CALIB-E13).
    # [CALIB 577-584] [CALIB 642-647] [CALIB 858-864] [CALIB 969-975]
    j = compvs(kr, ip, b, com.vx[i], com.vy[i], k)
    if swap and mcase >= com.updown:
        b[i][k + 2] += com.vym[i]
        b[i][k + 3] += com.vxm[i]
    else:
        b[i][k + 2] += com.vxm[i]
        b[i][k + 3] += com.vym[i]
    return j
