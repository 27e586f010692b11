from ..runtime.arithmetic import Real, sqrt
from ..runtime.format import Format
from .common import Common

NEGATIVE = Format(
    "('the variance of ',A,' is negative, so it has no standard error: I is printed, 0 punched (CALIB-E17)')"
)
INDEFINITE = Format("('the variance of ',A,' is indefinite: I is printed')")


def nfix(x: Real) -> int:
    if abs(x) < 10**9:
        return int(x)
    return 999999999 if abs(x) >= 10**9 else 0


def root(com: Common, var: Real, what: str) -> Real:
    if var < 0:
        com.out.notice(NEGATIVE, what)
    elif not var >= 0:
        com.out.notice(INDEFINITE, what)
    return sqrt(var)
