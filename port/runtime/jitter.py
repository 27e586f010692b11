"""Numbers that round at random. Digits that differ between such reruns are noise."""

import math
import struct
import uuid
import weakref
from fractions import Fraction
from math import copysign, fmod, inf, isfinite, nextafter, ulp
from random import Random
from typing import Any, Self

from .period import PeriodNumber, over_zero

_SPLITTER = 2.0**27 + 1

# Numbers unpickled together must share one type, or they could not be added.
_types: weakref.WeakValueDictionary[str, type[PeriodNumber]] = weakref.WeakValueDictionary()


def jittered(bits: int, seed: int) -> type[PeriodNumber]:
    """A new type whose inexact results go up or down to `bits` bits (48 or 53) with equal chance.

    Each call starts its own generator afresh, so the same seed repeats a run. A conversion's direction
    depends only on the seed and the value, so that equal inputs stay equal. Beyond about 1e290 and
    below 1e-290, a product or quotient may be rounded to nearest instead.
    """
    if bits not in (48, 53):
        raise ValueError(f"bits must be 48 or 53, not {bits}")
    return _make_type(bits, seed, uuid.uuid4().hex)


def _product_error(a: float, b: float, product: float) -> float:
    """Exactly what rounding took from a * b, by Dekker's splitting into halves."""
    t = a * _SPLITTER
    a_high = t - (t - a)
    a_low = a - a_high
    t = b * _SPLITTER
    b_high = t - (t - b)
    b_low = b - b_high
    return a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low


def _restore(bits: int, seed: int, key: str, raw: float) -> PeriodNumber:
    return (_types.get(key) or _make_type(bits, seed, key))._wrap(raw)


def _make_type(bits: int, seed: int, key: str) -> type[PeriodNumber]:
    generator = Random(seed)
    salt = generator.getrandbits(64) | 1
    chance = generator.random
    spare = 2.0 ** (53 - bits)

    def rounded(nearest: float, error: float, move: bool) -> float:
        """One of the two neighbours of nearest + error. Only the sign of the error matters."""
        if not (nearest and isfinite(nearest)):
            return nearest + 0.0
        place = ulp(nearest) * spare
        if excess := fmod(nearest, place):
            return nearest - excess + copysign(place, excess) if move else nearest - excess
        if move and 0.0 < abs(error) < inf:
            return nearest + (nextafter(nearest, error * inf) - nearest) * spare
        return nearest

    class Jittered(PeriodNumber):
        __slots__ = ()

        @staticmethod
        def _add(a: float, b: float) -> float:
            total = a + b
            from_b = total - a
            return rounded(total, (a - (total - from_b)) + (b - from_b), chance() < 0.5)

        @staticmethod
        def _multiply(a: float, b: float) -> float:
            product = a * b
            move = chance() < 0.5
            return rounded(product, _product_error(a, b, product) if move else 0.0, move)

        @staticmethod
        def _divide(a: float, b: float) -> float:
            if not b:
                return over_zero(a)
            quotient = a / b
            back = quotient * b
            remainder = a - back - _product_error(quotient, b, back)
            return rounded(quotient, remainder if b > 0.0 else -remainder, chance() < 0.5)

        @staticmethod
        def _of_ratio(numerator: int, denominator: int) -> float:
            if denominator == 1 and numerator.bit_length() <= bits:
                return float(numerator)
            try:
                nearest = numerator / denominator
            except OverflowError:
                return inf if numerator > 0 else -inf
            p, q = nearest.as_integer_ratio()
            side = (numerator * q > p * denominator) - (numerator * q < p * denominator)
            move = bool(hash(abs(nearest)) * salt >> 63 & 1)
            return rounded(nearest, side, move)

        @classmethod
        def _of_library(cls, value: float) -> float:
            # Apart from zero these values are irrational, and the library does not say on which side.
            return rounded(value, chance() - 0.5, chance() < 0.5)

        def sqrt(self) -> Self:
            if not 0.0 < self._raw < inf:
                return super().sqrt()
            root = math.sqrt(self._raw)
            side = Fraction(self._raw) / Fraction(root) ** 2 - 1
            return self._wrap(rounded(root, float(side), chance() < 0.5))

        def single(self) -> Self:
            """The nearest IEEE single."""
            try:
                return self._wrap(struct.unpack("<f", struct.pack("<f", self._raw))[0] + 0.0)
            except OverflowError:
                return self._wrap(copysign(inf, self._raw))

        def __repr__(self) -> str:
            return f"jittered({bits}, {seed})({self._raw!r})"

        def __reduce__(self) -> tuple[Any, ...]:
            return _restore, (bits, seed, key, self._raw)

    _types[key] = Jittered
    return Jittered
