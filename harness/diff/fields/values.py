"""Whether two spellings of a number agree. The arithmetic is exact, on whole numbers."""

import math
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ..model import Outcome, Tolerance

Verdict = tuple[Outcome, float | None]

_PARTS = re.compile(r"([-+]?) *([0-9?]*)(\.?)([0-9?]*)(?:(?: ?[EeDdQq] ?|(?=[-+]))([-+]?[0-9]+))?")
FULL_FIGURES = 15  # A number with so many has dropped no zeros that matter.
_LONGEST = 1000
# No format prints zero as 0.0+3, so the 3 is a field of its own.
_ZERO_AND_FIELD = re.compile(r"[-+]?[0.]+\+[0-9]+ [-+]?[0.]+\+[0-9]+")


class _Value(NamedTuple):
    digits: int  # Signed, with each ? read as 0.
    place: int  # The power of ten of the last digit.
    whole: bool  # Printed with neither point nor exponent.
    floating: bool
    unread: tuple[int, ...]  # What one unit of each ? adds to `digits`.


class Column(NamedTuple):
    """What the lines round a number show of its format."""

    spellings: Sequence[str] = ()  # Above it and below it, on its own side.
    shared: bool = False  # Whether their lines are all the same on the other side.
    bare_zeros: bool = False  # Whether 0.0 is how zero itself is printed here.
    amid_exponents: bool = False  # Whether the rest of its line has exponents, and is the same on both sides.


# Given 0 for the expected number or 1 for the actual one. None means that its format is known for certain.
Columns = Callable[[int], Column | None]


def _alone(side: int) -> Column:
    return Column()


def judge(
    expected: str, actual: str, tolerance: Tolerance, allowance: float = 0, columns: Columns = _alone
) -> Verdict:
    """The outcome, and the distance in units of the last place."""
    if "?" in expected or "?" in actual:
        return _judge_illegible(expected, actual, tolerance, allowance, columns)
    if expected == actual:
        return "equal", 0.0
    one, other = _parse(expected), _parse(actual)
    if one is None or other is None:
        return ("equal", 0.0) if _name(expected) == _name(actual) else ("differs", None)
    if one.digits == other.digits == 0 and _ZERO_AND_FIELD.fullmatch(f"{expected} {actual}"):
        return ("equal", 0.0) if expected.split("+")[-1] == actual.split("+")[-1] else ("differs", None)
    return _judge(one, other, tolerance, allowance, columns)


def distance(expected: str, actual: str) -> tuple[float, float] | None:
    """Absolute, and relative to the expected value. With ? it is the least that it can be."""
    one, other = _parse(expected), _parse(actual)
    if one is None or other is None:
        return None
    gap, size, place = _gap(one, other)
    absolute = _ratio(gap * 10**place, 1) if place >= 0 else _ratio(gap, 10**-place)
    return absolute, _ratio(gap, size)


def are_whole(*spellings: str) -> bool:
    return all((value := _parse(spelling)) and value.whole for spelling in spellings)


def exact(bound: float) -> Fraction:
    """The decimal that the user wrote, so that 1.1 against 1.0 is within 0.1."""
    return _decimal(float(bound))


def approximate_value(spelling: str) -> float:
    """Near enough to tell which lines belong together. What has no value is infinite."""
    try:
        number = float(spelling)
    except ValueError:
        value = _parse(spelling)
        return math.inf if value is None else float(f"{value.digits}e{value.place}")
    return math.inf if math.isnan(number) else number


@lru_cache(maxsize=512)
def _parse(spelling: str) -> _Value | None:
    parts = _PARTS.fullmatch(spelling) if len(spelling) <= _LONGEST else None
    if parts is None:
        return None
    sign, before, point, after, exponent = parts.groups()
    digits, unit = before + after, -1 if sign == "-" else 1
    if not digits:
        return _Value(0, 0, True, False, ()) if point and not exponent else None
    unread: tuple[int, ...] = ()
    if "?" in digits:
        unread = tuple(unit * 10**k for k, digit in enumerate(reversed(digits)) if digit == "?")
        digits = digits.replace("?", "0")
    place = int(exponent or 0) - len(after)
    return _Value(unit * int(digits), place, not (point or exponent), bool(exponent), unread)


def _name(spelling: str) -> str:
    name = spelling.lower().replace(" ", "").lstrip("+").replace("infinity", "inf")
    return "nan" if name == "-nan" else name


def _ratio(above: int, below: int) -> float:
    return above / below if below and above.bit_length() - below.bit_length() < 1000 else math.inf


def _gap(one: _Value, other: _Value) -> tuple[int, int, int]:
    """The distance and the size of the first value, in units of the finer last place; and that place."""
    place = min(one.place, other.place)
    scales = 10 ** (one.place - place), 10 ** (other.place - place)
    expected = one.digits * scales[0]
    gap = expected - other.digits * scales[1]
    if one.unread or other.unread:
        gap = _least(gap, [w * scales[0] for w in one.unread] + [-w * scales[1] for w in other.unread])
    return abs(gap), abs(expected), place


def _judge(one: _Value, other: _Value, tolerance: Tolerance, allowance: float, columns: Columns) -> Verdict:
    gap, expected, place = _gap(one, other)
    if gap == 0:
        return "equal", 0.0
    unit = 1
    if one.place != other.place and _is_rounded(one, other, tolerance):
        side = int(other.place > one.place)
        coarse, fine = (other, one) if side else (one, other)
        column = columns(side) if _figures(coarse) < FULL_FIGURES else None
        unit = 10 ** ((coarse.place if column is None else _rounded_at(coarse, fine, column)) - place)
    ulps = min(_ratio(gap, unit), sys.float_info.max)
    # A tie may have gone either way, since the finer spelling is itself rounded.
    slack = unit // 2
    if gap <= slack:
        return "rounded" if one.place > other.place else "fewer_digits", ulps
    if not (one.whole and other.whole) and (
        _within(gap - slack, tolerance.ulps, unit)
        or _within(gap, tolerance.relative, expected)
        or _within(gap, tolerance.absolute, 1, -place)
    ):
        return "within_tolerance", ulps
    if 0 < allowance < math.inf:
        ordinary = max(slack + exact(tolerance.ulps) * unit, exact(tolerance.relative) * expected)
        size = Fraction(10) ** place
        if gap * size <= max(ordinary * size, exact(tolerance.absolute)) + exact(allowance):
            return "within_allowance", ulps
    return "differs", ulps


def _is_rounded(one: _Value, other: _Value, tolerance: Tolerance) -> bool:
    """Whether the coarser of two spellings stands for everything that rounds to it."""
    coarse, fine = (one, other) if one.place > other.place else (other, one)
    if coarse.whole or (tolerance.every_digit and coarse is other):
        return False
    if coarse.floating and not coarse.unread:
        # 0.0000E+00 is zero itself, and .1000E+01 is printed no more coarsely than .9999E+00.
        same_format = fine.floating and _figures(coarse) == _figures(fine)
        return coarse.digits != 0 and not same_format
    return not (fine.floating and fine.digits == 0)


def _rounded_at(coarse: _Value, fine: _Value, column: Column) -> int:
    """The place at which the coarser spelling was rounded. Its column may show that it only drops zeros."""
    values = list(filter(None, map(_parse, column.spellings)))
    if column.shared and any(value.place in (coarse.place, fine.place) for value in values):
        return fine.place  # Both sides print this column alike, so it is the value that has changed.
    if column.amid_exponents and fine.floating and not (coarse.floating or values):
        return fine.place
    near = [value for value in values if value.digits and not value.whole]
    if coarse.digits or coarse.unread:
        # A column has a fixed count of decimals or of figures, and the coarser of the two holds.
        top = coarse.place + _figures(coarse)
        places = [top - _figures(v) if v.floating else max(v.place, top - _figures(v)) for v in near]
    elif near:
        places = [fine.place if value.floating else value.place for value in near]
    else:
        places = [fine.place] * (coarse.place >= -1 and (fine.floating or column.bare_zeros))
    return max(fine.place, min([coarse.place, *places]))


def _figures(value: _Value) -> int:
    return len(str(abs(value.digits + sum(value.unread))))


def _within(gap: int, bound: float, times: int, power: int = 0) -> bool:
    """gap <= bound * times * 10**power"""
    if not bound:
        return False
    written = exact(bound)
    left, right = gap * written.denominator, written.numerator * times
    return bool(left <= right * 10**power if power >= 0 else left * 10**-power <= right)


@lru_cache(maxsize=64)
def _decimal(bound: float) -> Fraction:
    return Fraction(repr(bound))


def _least(gap: int, weights: list[int]) -> int:
    """The least |gap + sum(digit * weight)| over all choices of digits."""
    weights = sorted(weights, key=abs, reverse=True)
    low, high = (9 * sum(w for w in weights if (w > 0) == up) for up in (False, True))
    best, open_gaps = abs(gap), {gap}
    for weight in weights:
        low, high = (low, high - 9 * weight) if weight > 0 else (low - 9 * weight, high)
        gaps = {gap + digit * weight for gap in open_gaps for digit in range(10)}
        best = min(best, *(abs(gap + end) for gap in gaps for end in (low, high))) if gaps else best
        # Where the remaining digits cannot change the sign, one of their extremes is the best they can do.
        open_gaps = {gap for gap in gaps if gap + low < 0 < gap + high}
    return best


def _judge_illegible(
    expected: str, actual: str, tolerance: Tolerance, allowance: float, columns: Columns
) -> Verdict:
    """Illegible if some reading of the ? would agree. Otherwise it differs, by the least it can."""
    if expected == actual:
        return "illegible", None
    for blot, number in ((expected, actual), (actual, expected)):
        if len(blot) > 1 and not blot.strip("?") and _parse(number):
            return "illegible", None
    verdicts = [
        _judge(one, other, tolerance, allowance, columns)
        for one, other in product(_readings(expected), _readings(actual))
    ]
    if any(outcome != "differs" for outcome, _ in verdicts):
        return "illegible", None
    return "differs", min((ulps for _, ulps in verdicts if ulps is not None), default=None)


def _readings(spelling: str) -> Iterator[_Value]:
    """One value for each reading of the exponent, of which the last two digits may be unread."""
    head, letter, exponent = re.sub("[eDdQq]", "E", spelling).partition("E")
    choices = ["0123456789" if mark == "?" else mark for mark in exponent[-2:]]
    for ending in product(*choices):
        if value := _parse(head + letter + exponent[:-2] + "".join(ending)):
            yield value
