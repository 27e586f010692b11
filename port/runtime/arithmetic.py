"""The one source of the port's reals, and the library functions on them.

The port has no float literal in a computation. It calls `real`, so that `computing_in` can put another
machine's numbers through the same lines. Where Python raises, these functions give NaN or infinity.
"""

import math
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, cast

Real = float  # Or a period number, which behaves like one.
NumberType = Callable[[Any], Any]

_number_type: ContextVar[NumberType] = ContextVar("number_type", default=float)
number_type = _number_type.get


@contextmanager
def computing_in(number_type: NumberType) -> Iterator[None]:
    token = _number_type.set(number_type)
    try:
        yield
    finally:
        _number_type.reset(token)


def real(value: int | str) -> Real:
    """A constant, from a whole number or from decimal text."""
    constant: Real = number_type()(value)
    return constant


def idiv(a: int, b: int) -> int:
    """FORTRAN's integer division, which cuts toward zero."""
    quotient = abs(a) // abs(b)
    return quotient if (a < 0) == (b < 0) else -quotient


def mod(a: int, b: int) -> int:
    return a - idiv(a, b) * b


def div(a: Real, b: Real) -> Real:
    """A quotient whose divisor can be zero."""
    try:
        return a / b
    except ZeroDivisionError:
        return a * math.copysign(math.inf, b)


def _library(function: Callable[..., float]) -> Callable[..., Real]:
    def call(x: Any, *more: Any) -> Real:
        if type(x) is not float:
            return cast(Real, getattr(x, function.__name__)(*more))
        try:
            return function(x, *more)
        except ValueError:
            return math.nan

    return call


sqrt, log = _library(math.sqrt), _library(math.log)
sin, cos = _library(math.sin), _library(math.cos)
atan, atan2 = _library(math.atan), _library(math.atan2)


def single(x: Any) -> Real:
    """The value that a REAL*4 variable holds."""
    return cast(Real, struct.unpack("f", struct.pack("f", x))[0] if type(x) is float else x.single())
