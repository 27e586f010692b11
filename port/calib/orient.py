from ..runtime.arithmetic import real, sqrt
from ..runtime.arrays import do, vector
from .common import Common
from .utility import flipm


def orient(com: Common, mcase: int) -> int:
    b, d = com.b, vector(25)
    # Each corner is judged by two of the points 8, 12, 14 and 18.  [CALIB 488-498]
    icol = 2 * mcase + 1
    for i in do(1, 25):
        d[i] = sqrt(b[i][icol] * b[i][icol] + b[i][icol + 1] * b[i][icol + 1])
    a1 = d[8] + d[12]
    a5 = d[14] + d[8]
    a21 = d[12] + d[18]
    a25 = d[18] + d[14]
    # A missing one seems to lie at the origin (CALIB-E12). Mended, the
    # steps between neighbours show which way the distance grows.  [CALIB 491-498]
    if com.mend[12] and min(d[8], d[12], d[14], d[18]) == 0:
        along = across = real(0)
        for i in do(1, 25):
            if d[i] == 0:
                continue
            if i % 5 != 0 and d[i + 1] != 0:
                along += d[i + 1] - d[i]
            if i <= 20 and d[i + 5] != 0:
                across += d[i + 5] - d[i]
        a1 = -along - across
        a5 = along - across
        a21 = across - along
        a25 = along + across
    # A case with point 1 nearest lends the averages its coordinates.  [CALIB 499-515]
    p = min(a1, a5, a21, a25)
    if p == a1:
        krot = 1
        com.kro[mcase] = 1
        if not com.mend[13] or com.updown == 1 or mcase < com.updown:
            com.lcascol = icol
    elif p == a5:
        krot = 5
        com.kro[mcase] = 4
    elif p == a25:
        krot = 25
        com.kro[mcase] = 3
    else:
        krot = 21
        com.kro[mcase] = 2
    return krot


def turn(com: Common) -> None:
    # The totals of squares should change places too (CALIB-E13).
    # [CALIB 487-487] [CALIB 831-831] [CALIB 883-883] [CALIB 945-945]
    flipm(com.b)
    if com.mend[13]:
        com.tsvxm2l, com.tsvym2l = com.tsvym2l, com.tsvxm2l
        com.tsvxm2n, com.tsvym2n = com.tsvym2n, com.tsvxm2n
