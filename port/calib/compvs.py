from ..runtime.arithmetic import Real, idiv
from ..runtime.arrays import Matrix


def compvs(krotc: int, i: int, b: Matrix, vx: Real, vy: Real, k: int) -> int:
    # A half turn reverses the numbers; a quarter makes rows of columns.  [COMPVS 2-26]
    j = i
    if krotc in (2, 3):
        j = 26 - i
    if krotc in (2, 4):
        j = 26 + idiv(j - 1, 5) - 5 * (j - idiv(j - 1, 5) * 5)
    b[j][k] += vx
    b[j][k + 1] += vy
    return j
