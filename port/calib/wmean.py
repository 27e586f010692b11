from ..runtime.arithmetic import div, real
from ..runtime.arrays import do, matrix, vector
from ..runtime.format import Format
from .common import Common
from .guards import nfix, root
from .pages import eject, prall, prsigo
from .params import prlin, prppm
from .utility import raddg

F154 = Format("(//59X,'LINEAR PARAMETERS'/)")


def wmean(com: Common) -> None:
    xilin, qx, vcxi = com.xilin, com.qx, matrix(6, 20)
    com.out.topic("weighted mean", "linear")
    # Invert each case's covariance matrix. The one taken is always that
    # of the last case (CALIB-E1).  [CALIB 701-728]
    svcxi, svcxix = vector(6), vector(3)
    dfsum = real(0)
    com.nsum = 0
    for i in do(1, com.ncase):
        l = com.ncase
        if com.mend[1]:
            l = i
        f1 = xilin[5][l] * xilin[6][l]
        f2 = -xilin[8][l] * xilin[8][l]
        f3 = xilin[11][l] * xilin[7][l]
        f4 = -xilin[7][l] * xilin[7][l]
        f5 = -xilin[11][l] * xilin[11][l]
        det = div(
            xilin[9][l], (f1 + f2) * xilin[4][l] + 2 * f3 * xilin[8][l] + xilin[5][l] * f4 + f5 * xilin[6][l]
        )
        vcxi[1][i] = det * (f1 + f2)
        vcxi[2][i] = (xilin[4][l] * xilin[6][l] + f4) * det
        vcxi[3][i] = (xilin[4][l] * xilin[5][l] + f5) * det
        vcxi[4][i] = (-xilin[11][l] * xilin[6][l] + xilin[7][l] * xilin[8][l]) * det
        vcxi[5][i] = (xilin[11][l] * xilin[8][l] - xilin[5][l] * xilin[7][l]) * det
        vcxi[6][i] = (-xilin[4][l] * xilin[8][l] + f3) * det
        # Sum the weights, and the weighted parameters.  [CALIB 729-746]
        for j in do(1, 6):
            svcxi[j] += vcxi[j][i]
        svcxix[1] = svcxix[1] + vcxi[1][i] * xilin[1][i] + vcxi[4][i] * xilin[2][i] + vcxi[5][i] * xilin[3][i]
        svcxix[2] = svcxix[2] + vcxi[4][i] * xilin[1][i] + vcxi[2][i] * xilin[2][i] + vcxi[6][i] * xilin[3][i]
        svcxix[3] = svcxix[3] + vcxi[5][i] * xilin[1][i] + vcxi[6][i] * xilin[2][i] + vcxi[3][i] * xilin[3][i]
        dfsum += (2 * xilin[10][i] - 6) * xilin[9][i]
        com.nsum += int(xilin[10][i])
    # Invert the sum of the weights, and take the mean.  [CALIB 747-771]
    f1 = svcxi[2] * svcxi[3]
    f2 = svcxi[5] * svcxi[6]
    f3 = svcxi[5] * svcxi[5]
    f4 = svcxi[6] * svcxi[6]
    f5 = svcxi[4] * svcxi[4]
    det = div(1, svcxi[1] * (f1 - f4) + 2 * svcxi[4] * f2 - svcxi[2] * f3 - svcxi[3] * f5)
    qx[1] = det * (f1 - f4)
    qx[2] = det * (svcxi[1] * svcxi[3] - f3)
    qx[3] = det * (svcxi[1] * svcxi[2] - f5)
    qx[4] = -det * (svcxi[4] * svcxi[3] - f2)
    qx[5] = det * (svcxi[4] * svcxi[6] - svcxi[2] * svcxi[5])
    qx[6] = -det * (svcxi[1] * svcxi[6] - svcxi[4] * svcxi[5])
    com.sx = qx[1] * svcxix[1] + qx[4] * svcxix[2] + qx[5] * svcxix[3]
    com.sy = qx[4] * svcxix[1] + qx[2] * svcxix[2] + qx[6] * svcxix[3]
    com.alpha = qx[5] * svcxix[1] + qx[6] * svcxix[2] + qx[3] * svcxix[3]
    # The cases' disagreement adds to the variance of unit weight.  [CALIB 772-785]
    delx = real(0)
    for i in do(1, com.ncase):
        v1 = xilin[1][i] - com.sx
        v2 = xilin[2][i] - com.sy
        v3 = xilin[3][i] - com.alpha
        delx += (
            v1 * (v1 * vcxi[1][i] + v2 * vcxi[4][i] + v3 * vcxi[5][i])
            + v2 * (v1 * vcxi[4][i] + v2 * vcxi[2][i] + v3 * vcxi[6][i])
            + v3 * (v1 * vcxi[5][i] + v2 * vcxi[6][i] + v3 * vcxi[3][i])
        )
    com.dftot = real(2 * com.nsum - 3 * (com.ncase + 1))
    sig02 = (dfsum + delx) / com.dftot
    for i in do(1, 6):
        qx[i] *= sig02
    # Print it. CAL keeps the seconds of alpha, and no more.  [CALIB 786-810] [CALIB 1153-1153]
    eject(com)
    prall(com)
    com.out.print(F154)
    ideg, mins, sec = raddg(com.alpha)
    prlin(com, com.sx, com.sy, com.alpha, qx, ideg, mins, sec)
    prppm(com, com.sx, com.sy, qx)
    prsigo(com, root(com, sig02, "the weighted mean"))
    com.cal[1] = nfix((com.sx - 1) * real("1e8"))
    com.cal[2] = nfix((com.sy - 1) * real("1e8"))
    if com.mend[5]:
        sec += ideg * 3600 + mins * 60
    com.cal[3] = nfix(sec * 100)
