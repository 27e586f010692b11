from ..runtime.arithmetic import Real, atan, real, sqrt


def axes(sx2: Real, sy2: Real, sxy: Real) -> tuple[Real, Real, Real]:
    # Rounding must not make the minor axis imaginary (CALIB-I6).
    # [STAT 138-154] [STAT 192-203] [STAT 247-258]
    w = sqrt((sx2 - sy2) * (sx2 - sy2) + 4 * (sxy * sxy))
    a = sqrt((sx2 + sy2 + w) / 2)
    b = real(0)
    if sx2 + sy2 - w > 0:
        b = sqrt((sx2 + sy2 - w) / 2)
    if sx2 == sy2:
        alpha = real(".785398163")
        if sxy < 0:
            alpha = -alpha
    else:
        alpha = atan(2 * sxy / (sx2 - sy2)) / 2
        if sx2 < sy2:
            alpha += real("1.5707963267949")
    return a, b, alpha
