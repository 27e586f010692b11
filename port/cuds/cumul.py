from ..runtime.arithmetic import Real, div, real
from ..runtime.arrays import Vector, do
from .common import Common


def cumul(
    com: Common, v: Vector, l: int, nn: int, num: int
) -> tuple[Real, Real, Real, Real, Real, Real, int]:
    y, icv = com.y, com.icv
    # Errors accumulate, so the ends alone fix the line.  [CUDS 300-306] [CUDS 522-526]
    span = v[nn] - v[l]
    a = div(v[nn] * y[l] - v[l] * y[nn], span)
    b = div(y[nn] - y[l], span)
    # A step without change in V adds nothing, and yet is counted (CUDS-E6).  [CUDS 308-316] [CUDS 528-536]
    jcnt = 0
    rv = real(0)
    for i in do(l + num, nn, num):
        step = v[i] - v[i - num]
        if step != 0:
            gap = b * step - (y[i] - y[i - num])
            icv[i] = gap * gap / step
            rv = icv[i] + rv
        elif com.mend[6]:
            icv[i] = com.icrv[i] = real(0)
            continue
        jcnt += 1
    # No degree of freedom goes to the slope (CUDS-E4). A variance that is
    # only rounding is taken as zero (CUDS-I5).  [CUDS 317-322] [CUDS 537-542]
    if com.mend[4] and jcnt > 1:
        jcnt -= 1
    rv = div(rv, jcnt)
    floor = real("1e-13") * (abs(y[nn]) + abs(y[l]) + abs(b) * (abs(v[nn]) + abs(v[l])))
    if abs(rv * span) <= floor * floor:
        rv = real(0)
    bv = div(rv, span)
    abc = div(-rv * v[l], span)
    av = div(rv * v[l] * v[nn], span)
    return a, b, rv, bv, abc, av, jcnt
