from ..runtime.arithmetic import Real, real
from ..runtime.arrays import Matrix, Vector, do
from .guards import nfix


def flipm(b: Matrix) -> None:
    # X and Y change places.  [CALIB 1161-1169]
    for i in do(1, 25):
        b[i][1], b[i][2] = b[i][2], b[i][1]


def raddg(ahrad: Real) -> tuple[int, int, Real]:
    # Each part carries the sign.  [RADDG 2-10]
    rs = real(".4848136811e-5")
    ideg = nfix(ahrad / (rs * 3600))
    imin = nfix((ahrad - ideg * rs * 3600) / (rs * 60))
    sec = (ahrad - (ideg * rs * 3600 + imin * rs * 60)) / rs
    return ideg, imin, sec


def clear(a: Matrix, ir: int, ic: int, irs: int, ire: int, ics: int, ice: int) -> None:
    zero = real(0)
    # Rows IRS to IRE of columns ICS to ICE.  [CLEAR 2-18]
    for i in do(irs, ire):
        for j in do(ics, ice):
            a[i][j] = zero


def clearv(a: Vector, ir: int, irs: int, ire: int) -> None:
    zero = real(0)
    # Elements IRS to IRE.  [CLEARV 2-14]
    for i in do(irs, ire):
        a[i] = zero
