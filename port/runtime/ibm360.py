"""The IBM System/360's long arithmetic: 14 hexadecimal digits and one guard digit, cut towards zero.

Up to 56 bits do not fit a float. The raw value is an int, in units of the guard digit of the smallest
number; only infinity and NaN, which stand for the machine's interruptions, are floats.
"""

import math
from typing import Any, Self

from .period import PeriodNumber, over_zero

_LONG = 56
_SHORT = 24
_GUARDED = _LONG + 4
_POINT = 4 * 64 + _GUARDED  # bits of the raw value after the binary point
_ONE = 1 << _POINT
_LARGEST = _POINT + 4 * 63  # bits of a raw value just under 16**63


class Ibm360(PeriodNumber):
    """A REAL*8."""

    __slots__ = ()

    @staticmethod
    def _add(a: Any, b: Any) -> Any:
        """Shift the smaller operand right, losing all past the guard digit; add; normalise; cut."""
        if type(a) is float or type(b) is float:
            return a + b
        if abs(a) < abs(b):
            a, b = b, a
        if not b:
            return a
        lost = (a.bit_length() + 3 & -4) - _GUARDED
        return _cut(a + (b >> lost << lost) if b > 0 else a - (-b >> lost << lost))

    @staticmethod
    def _multiply(a: Any, b: Any) -> Any:
        product = a * b
        if type(product) is float:
            return product
        return _cut(product >> _POINT if product > 0 else -(-product >> _POINT))

    @staticmethod
    def _divide(a: Any, b: Any) -> Any:
        if not b:
            return over_zero(a)
        if type(a) is float or type(b) is float:
            return a / b or 0
        return _quotient(a, b)

    @staticmethod
    def _of_ratio(numerator: int, denominator: int) -> Any:
        return _quotient(numerator, denominator)

    def __float__(self) -> float:
        """The nearest float."""
        return float(self._raw / _ONE)

    def as_integer_ratio(self) -> tuple[int, int]:
        if type(self._raw) is float:
            return self._raw.as_integer_ratio()
        common = math.gcd(self._raw, _ONE)
        return self._raw // common, _ONE // common

    def single(self) -> Self:
        """The value after a store in a REAL*4: the first six hexadecimal digits."""
        return self if type(self._raw) is float else self._wrap(_cut(self._raw, _SHORT))


def _quotient(a: int, b: int) -> float:
    size = (abs(a) << _POINT) // abs(b)
    return _cut(size if (a < 0) is (b < 0) else -size)


def _cut(raw: int, bits: int = _LONG) -> float:
    length = raw.bit_length() + 3 & -4  # whole hexadecimal digits
    if length < _GUARDED:
        return 0
    if length > _LARGEST:
        return math.inf if raw > 0 else -math.inf
    lost = length - bits
    return raw >> lost << lost if raw > 0 else -(-raw >> lost << lost)
