from ..runtime.arithmetic import Real, real
from ..runtime.arrays import Matrix, do, vector
from ..runtime.format import Format
from .common import Common
from .invsym import invsym

F1 = Format(
    "('the polynomial fit of case ',I2,' is singular, or nearly: do not trust its coefficients (CALIB-E18)')",
    "_case",
)
F2 = Format(
    "('the polynomial fit of all cases is singular, or nearly: do not trust its coefficients (CALIB-E18)')"
)


def bx(a: Matrix, m: int, dx: Real, dy: Real) -> Real:
    # Horner's rule in X, and then in Y.  [CALIB 48-50] [PLOT 6-7]
    return (
        a[9][m]
        + dx * (a[7][m] + dx * (a[5][m] + dx * (a[3][m] + dx * a[1][m])))
        + dy * (a[8][m] + dy * (a[6][m] + dy * (a[4][m] + dy * a[2][m])))
    )


def normal(a: Matrix, x: Real, y: Real, vx: Real, vy: Real) -> None:
    f = vector(11)
    # The upper triangle, and two right-hand sides.  [CALIB 591-604] [CALIB 865-880]
    f[11] = vy
    f[10] = vx
    f[9] = real(1)
    f[8] = y
    f[7] = x
    f[6] = f[8] * f[8]
    f[5] = f[7] * f[7]
    f[4] = f[6] * f[8]
    f[3] = f[5] * f[7]
    f[2] = f[6] * f[6]
    f[1] = f[5] * f[5]
    for k in do(1, 9):
        for l in do(k, 11):
            a[k][l] += f[k] * f[l]


def solve(com: Common, a: Matrix, mcase: int) -> None:
    diag = vector(9)
    # The program goes on whatever INVSYM says (CALIB-E18). The notice is
    # ours; it also covers a loss of more than 12 digits in 16.  [CALIB 609-613] [CALIB 898-898]
    for i in do(1, 9):
        diag[i] = a[i][i]
    _, sing = invsym(a, 9, 11, 9, 11)
    for i in do(1, 9):
        if a[i][i] * diag[i] > real("1e12"):
            sing = real(1)
    if sing != 0:
        if mcase != 0:
            com.out.notice(F1, mcase)
        if mcase == 0:
            com.out.notice(F2)
