"""What the number types share: Python's operators, on top of each machine's own rounding."""

import math
from collections.abc import Callable
from decimal import ROUND_UP, Context, Decimal, InvalidOperation
from typing import Any, Self

_new = object.__new__
_BEYOND_ANY_RANGE = 400  # a decimal exponent


def over_zero(numerator: float) -> float:
    """IEEE's quotient for a zero divisor, where Python raises."""
    return numerator * math.inf


class PeriodNumber:
    """An immutable real with a machine's arithmetic, built from a float, an int or decimal text.

    No arithmetic raises: infinity and NaN arise, spread and compare as in IEEE 754. There is no
    negative zero. Like a float, one that is not finite has no `int` and no `as_integer_ratio`.

    A subclass keeps a raw value that orders and negates as the number does, and supplies the
    underscored operations on raw values.
    """

    __slots__ = ("_raw",)
    _raw: Any

    def __new__(cls, value: "float | str | PeriodNumber" = 0) -> Self:
        if isinstance(value, float):
            return cls._wrap(cls._of_float(float(value)))
        if isinstance(value, int):
            return cls._wrap(cls._of_ratio(value, 1))
        if isinstance(value, str):
            return cls._wrap(cls._of_text(value))
        if type(value) is cls:
            return value
        raise TypeError(f"cannot make a {cls.__name__} from a {type(value).__name__}")

    @classmethod
    def coerce(cls, operand: float) -> Self:
        """Convert an int or float operand. Every mixed operation and comparison comes through here."""
        return cls(operand)

    @staticmethod
    def _add(a: Any, b: Any) -> Any:
        raise NotImplementedError

    @staticmethod
    def _multiply(a: Any, b: Any) -> Any:
        raise NotImplementedError

    @staticmethod
    def _divide(a: Any, b: Any) -> Any:
        raise NotImplementedError

    @staticmethod
    def _of_ratio(numerator: int, denominator: int) -> Any:
        raise NotImplementedError

    @classmethod
    def _of_float(cls, value: float) -> Any:
        return cls._of_ratio(*value.as_integer_ratio()) if math.isfinite(value) else value

    @classmethod
    def _of_library(cls, value: float) -> Any:
        return cls._of_float(value)

    @classmethod
    def _of_text(cls, text: str) -> Any:
        try:
            exact = Decimal(text.replace("D", "E").replace("d", "e"))
        except InvalidOperation:
            raise ValueError(f"not a decimal number: {text!r}") from None
        if not exact.is_finite() or abs(exact.adjusted()) > _BEYOND_ANY_RANGE:
            return cls._of_float(float(exact))
        return cls._of_ratio(*exact.as_integer_ratio())

    @classmethod
    def _wrap(cls, raw: Any) -> Self:
        number = _new(cls)
        number._raw = raw
        return number

    def _raw_of(self, other: object) -> Any:
        """The raw value of an operand, or None for a foreign type, another machine's included."""
        if type(other) is type(self):
            return other._raw
        return self.coerce(other)._raw if isinstance(other, (int, float)) else None

    # The four forward operators carry nearly all of a run, so they spell out `_raw_of` and `_wrap`.

    def __add__(self, other: Self | float) -> Self:
        cls = type(self)
        b = other._raw if type(other) is cls else self._raw_of(other)
        if b is None:
            return NotImplemented
        result = _new(cls)
        result._raw = cls._add(self._raw, b)
        return result

    def __sub__(self, other: Self | float) -> Self:
        cls = type(self)
        b = other._raw if type(other) is cls else self._raw_of(other)
        if b is None:
            return NotImplemented
        result = _new(cls)
        result._raw = cls._add(self._raw, -b)
        return result

    def __mul__(self, other: Self | float) -> Self:
        cls = type(self)
        b = other._raw if type(other) is cls else self._raw_of(other)
        if b is None:
            return NotImplemented
        result = _new(cls)
        result._raw = cls._multiply(self._raw, b)
        return result

    def __truediv__(self, other: Self | float) -> Self:
        cls = type(self)
        b = other._raw if type(other) is cls else self._raw_of(other)
        if b is None:
            return NotImplemented
        result = _new(cls)
        result._raw = cls._divide(self._raw, b)
        return result

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: float) -> Self:
        return (-self).__add__(other)

    def __rtruediv__(self, other: float) -> Self:
        if (a := self._raw_of(other)) is None:
            return NotImplemented
        return self._wrap(self._divide(a, self._raw))

    def __pow__(self, exponent: int) -> Self:
        """Repeated products from the left; a negative power is one over the positive one."""
        if not isinstance(exponent, int):
            return NotImplemented
        power = self._raw if exponent else self._of_ratio(1, 1)
        for _ in range(abs(exponent) - 1):
            power = self._multiply(power, self._raw)
        return self._wrap(self._divide(self._of_ratio(1, 1), power) if exponent < 0 else power)

    def __neg__(self) -> Self:
        return self._wrap(0 - self._raw)  # unlike -raw, never a negative zero

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> Self:
        return self._wrap(abs(self._raw))

    # As in FORTRAN, the other side is converted first: Cdc6600(0.1) == 0.1.

    def __eq__(self, other: object) -> bool:
        return NotImplemented if (b := self._raw_of(other)) is None else bool(self._raw == b)

    def __lt__(self, other: Self | float) -> bool:
        return NotImplemented if (b := self._raw_of(other)) is None else bool(self._raw < b)

    def __le__(self, other: Self | float) -> bool:
        return NotImplemented if (b := self._raw_of(other)) is None else bool(self._raw <= b)

    def __gt__(self, other: Self | float) -> bool:
        return NotImplemented if (b := self._raw_of(other)) is None else bool(self._raw > b)

    def __ge__(self, other: Self | float) -> bool:
        return NotImplemented if (b := self._raw_of(other)) is None else bool(self._raw >= b)

    def __hash__(self) -> int:
        from fractions import Fraction  # Every run loads this module, and few come here.

        return hash(Fraction(*self.as_integer_ratio()) if math.isfinite(self._raw) else self._raw)

    def __bool__(self) -> bool:
        return bool(self._raw)

    def __float__(self) -> float:
        return float(self._raw)

    def __int__(self) -> int:
        numerator, denominator = self.as_integer_ratio()
        return numerator // denominator if numerator >= 0 else -(-numerator // denominator)

    def as_integer_ratio(self) -> tuple[int, int]:
        """The exact value, in lowest terms."""
        return float(self).as_integer_ratio()

    def __repr__(self) -> str:
        if not math.isfinite(self._raw):
            return f"{type(self).__name__}('{self._raw}')"
        # Rounded away from zero, so that cutting the text gives this number again.
        digits = Context(prec=20, rounding=ROUND_UP).divide(*self.as_integer_ratio())
        return f"{type(self).__name__}('{digits}')"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._wrap, (self._raw,)

    def single(self) -> Self:
        """The value after a store in a single-precision variable."""
        return self

    def sqrt(self) -> Self:
        return self._library(math.sqrt)

    def log(self) -> Self:
        return self._library(math.log) if self else self._wrap(-math.inf)

    def sin(self) -> Self:
        return self._library(math.sin)

    def cos(self) -> Self:
        return self._library(math.cos) if self else type(self)(1)

    def atan(self) -> Self:
        return self._library(math.atan)

    def atan2(self, other: Self | float) -> Self:
        """The angle of the point (other, self)."""
        if (raw := self._raw_of(other)) is None:
            raise TypeError(f"atan2 of a {type(self).__name__} and a {type(other).__name__}")
        return self._library(math.atan2, float(self._wrap(raw)))

    def _library(self, function: Callable[..., float], *more: float) -> Self:
        """Today's library value in this format: the period libraries' last bits are unknown."""
        try:
            value = function(float(self), *more)
        except ValueError:
            value = math.nan
        return self._wrap(self._of_library(value))
