"""The CDC 6600's unrounded arithmetic: 48 bits, cut towards zero.

The raw value is a float, which holds 48 bits exactly. So overflow comes at a float's 1.8e308, short of
the machine's 1.3e322.
"""

from math import copysign, fmod, inf, isfinite, ldexp, ulp

from .period import PeriodNumber, over_zero

BITS = 48
_SPARE = 2.0 ** (53 - BITS)  # the last place of 48 bits, in last places of a float
_LOWER_HALF = 2.0**BITS
_SMALLEST = 2.0**-976  # the least normalised coefficient, 2**47, at the least exponent, -1023


class Cdc6600(PeriodNumber):
    """A 60-bit real. It is the machine's single precision, so `single` changes nothing."""

    __slots__ = ()

    @staticmethod
    def _add(a: float, b: float) -> float:
        """Add in 96 bits at the larger exponent, keep the upper 48, and only then normalise."""
        if abs(a) < abs(b):
            a, b = b, a
        if not (b and isfinite(a)):
            return a + b + 0.0
        place = ulp(a) * _SPARE
        lower = fmod(b, place)
        total = a + (b - lower)
        if (a < 0.0) is (b < 0.0):
            # A carry moves the last place up by one bit.
            return total - fmod(total, ulp(total) * _SPARE) if isfinite(total) else total
        # What is left of b in the lower half borrows from the upper.
        if abs(lower) * _LOWER_HALF >= place:
            total -= copysign(place, a)
        return 0.0 if abs(total) < _SMALLEST else total

    @staticmethod
    def _multiply(a: float, b: float) -> float:
        product = a * b
        if not _SMALLEST <= abs(product) < inf:
            return _out_of_range(product)
        if excess := fmod(product, ulp(product) * _SPARE):
            return product - excess
        # The float may have been rounded up onto a 48-bit number, so only integers can tell.
        (p, q), (r, s) = a.as_integer_ratio(), b.as_integer_ratio()
        return product if (p * r).bit_length() <= BITS else _cut(p * r, q * s)

    @staticmethod
    def _divide(a: float, b: float) -> float:
        if not b:
            return over_zero(a)
        quotient = a / b
        if not _SMALLEST <= abs(quotient) < inf:
            return _out_of_range(quotient)
        if excess := fmod(quotient, ulp(quotient) * _SPARE):
            return quotient - excess
        (p, q), (r, s) = a.as_integer_ratio(), b.as_integer_ratio()
        return _cut(p * s, q * r)

    @staticmethod
    def _of_ratio(numerator: int, denominator: int) -> float:
        if denominator == 1 and numerator.bit_length() <= BITS:
            return float(numerator)
        return _cut(numerator, denominator)


def _out_of_range(value: float) -> float:
    return 0.0 if isfinite(value) else value


def _cut(numerator: int, denominator: int) -> float:
    top, bottom = abs(numerator), abs(denominator)
    shift = BITS + 1 - top.bit_length() + bottom.bit_length()
    coefficient = (top << shift) // bottom if shift >= 0 else top // (bottom << -shift)
    extra = max(coefficient.bit_length() - BITS, 0)
    try:
        size = ldexp(coefficient >> extra, extra - shift)
    except OverflowError:
        size = inf
    if size < _SMALLEST:
        return 0.0
    return size if (numerator < 0) is (denominator < 0) else -size
