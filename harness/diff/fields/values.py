"""Decide whether two printed numbers agree. The arithmetic is exact, because it uses integers.

Of two numbers, the coarse one is printed to fewer places and the fine one to more. A distance in ulps is
in units of the last printed place. In a transcript, a ? stands for an illegible digit.
"""

import math
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import Literal, NamedTuple

from ..model import FieldOutcome, NumberTolerance

OutcomeAndUlps = tuple[FieldOutcome, float | None]
SideName = Literal["expected", "actual"]

# The groups are the sign, the digits before the point, the point, the decimals and the exponent.
_PARTS = re.compile(r"([-+]?) *([0-9?]*)(\.?)([0-9?]*)(?:(?: ?[EeDdQq] ?|(?=[-+]))([-+]?[0-9]{1,3}))?")
FULL_FIGURES = 15  # A number with so many significant figures has dropped no zeros that matter.
_LONGEST_NUMBER = 1000
_FLOAT_RANGE_BITS = 1000  # A float overflows a little above 2**1000.
# No format prints zero as 0.0+3, so the 3 is a field of its own. This matches two such texts.
_ZEROS_WITH_FIELDS = re.compile(r"[-+]?[0.]+\+[0-9]+ [-+]?[0.]+\+[0-9]+")


class _ParsedNumber(NamedTuple):
    """Holds a printed number as `digits` times ten to the power `place`: -1.25 is -125 and -2."""

    digits: int  # Signed, with each ? read as 0.
    place: int
    is_integer: bool = False  # Printed with neither point nor exponent.
    has_exponent: bool = False
    illegible_weights: tuple[int, ...] = ()  # What one unit of each ? adds to `digits`.


class FormatEvidence(NamedTuple):
    """Holds what the rows round a number show of the format that printed it."""

    column: Sequence[str] = ()  # The numbers above and below it, in its own printout.
    same_on_both_sides: bool = False  # Whether their rows are all the same in the other printout.
    bare_zeros: bool = False  # Whether 0.0 is how an exact zero is printed here.
    amid_exponents: bool = False  # Whether the rest of its row has exponents, and is the same on both sides.


# A function that returns the evidence for one side's number, or None if its format is known for certain.
EvidenceFinder = Callable[[SideName], FormatEvidence | None]


def _no_evidence(side: SideName) -> FormatEvidence:
    """Return empty evidence of a number's format, for a caller that has no nearby rows to look at."""
    return FormatEvidence()


def judge(
    expected: str,
    actual: str,
    tolerance: NumberTolerance,
    allowance: float = 0,
    find_evidence: EvidenceFinder = _no_evidence,
) -> OutcomeAndUlps:
    """Return the outcome of comparing two printed numbers, and their distance in units of the last place.

    With no tolerance, 1.23 against 1.234 gives ("rounded", 0.4), and against 1.25 gives ("differs", 2.0).
    The distance is None where there is none, as for NaN. `allowance` is a further absolute tolerance.
    `find_evidence` is called only if the numbers are printed to different places.
    """
    if "?" in expected or "?" in actual:
        return _judge_illegible(expected, actual, tolerance, allowance, find_evidence)
    if expected == actual:
        return "equal", 0.0
    expected_number, actual_number = _parse(expected), _parse(actual)
    if expected_number is None or actual_number is None:
        return _judge_as_text(_normalise_non_finite(expected), _normalise_non_finite(actual))
    both_zero = expected_number.digits == actual_number.digits == 0
    if both_zero and _ZEROS_WITH_FIELDS.fullmatch(f"{expected} {actual}"):
        return _judge_as_text(expected.split("+")[-1], actual.split("+")[-1])
    return _judge_parsed(expected_number, actual_number, tolerance, allowance, find_evidence)


def distance(expected: str, actual: str) -> tuple[float, float] | None:
    """Return the distance between two printed numbers: absolute, and relative to the expected value.

    With illegible digits it is the least that it can be. Return None if either has no finite value.
    """
    expected_number, actual_number = _parse(expected), _parse(actual)
    if expected_number is None or actual_number is None:
        return None
    gap, expected_size, place = _gap(expected_number, actual_number)
    absolute = _ratio(gap * 10**place, 1) if place >= 0 else _ratio(gap, 10**-place)
    return absolute, _ratio(gap, expected_size)


def is_integer(text: str) -> bool:
    """Return whether the text is a number printed with neither decimals nor an exponent."""
    number = _parse(text)
    return number is not None and number.is_integer


def exact_value(text: str) -> Fraction | None:
    """Return the value of a printed number, with 0 for each illegible digit, or None if it has no value."""
    number = _parse(text)
    return None if number is None else number.digits * Fraction(10) ** number.place


@lru_cache(maxsize=64)
def exact_decimal(bound: float) -> Fraction:
    """Return a bound as the decimal that the user wrote, so that 1.1 against 1.0 is within 0.1."""
    return Fraction(repr(float(bound)))


def approximate_value(text: str) -> float:
    """Return a printed number as a float, or infinity if it has no value.

    This is near enough to tell which rows and fields belong together, but is never used to judge them.
    """
    try:
        value = float(text)
    except ValueError:
        number = _parse(text)
        return math.inf if number is None else float(f"{number.digits}e{number.place}")
    return math.inf if math.isnan(value) else value


@lru_cache(maxsize=512)
def _parse(text: str) -> _ParsedNumber | None:
    """Return the digits and last place of a printed number, or None if the text is no finite number."""
    parts = _PARTS.fullmatch(text) if len(text) <= _LONGEST_NUMBER else None
    if parts is None:
        return None
    sign_text, integer_part, point, decimals, exponent = parts.groups()
    digits = integer_part + decimals
    sign = -1 if sign_text == "-" else 1
    if not digits:
        # Some compilers print a zero in F5.0 as a point alone.
        return _ParsedNumber(0, 0, is_integer=True) if point and not exponent else None
    weights: tuple[int, ...] = ()
    if "?" in digits:
        weights = tuple(sign * 10**power for power, digit in enumerate(reversed(digits)) if digit == "?")
        digits = digits.replace("?", "0")
    place = int(exponent or 0) - len(decimals)
    return _ParsedNumber(sign * int(digits), place, not (point or exponent), bool(exponent), weights)


def _judge_as_text(expected: str, actual: str) -> OutcomeAndUlps:
    """Return the outcome for two fields that are either identical or differ by no measurable distance."""
    return ("equal", 0.0) if expected == actual else ("differs", None)


def _normalise_non_finite(text: str) -> str:
    """Return "nan", "inf" or "-inf" for any way of printing those values."""
    name = text.lower().replace(" ", "").lstrip("+").replace("infinity", "inf")
    return "nan" if name == "-nan" else name


def _ratio(numerator: int, denominator: int) -> float:
    """Return the quotient, or infinity if the denominator is zero or a float could not hold the result."""
    if denominator and numerator.bit_length() - denominator.bit_length() < _FLOAT_RANGE_BITS:
        return numerator / denominator
    return math.inf


def _gap(expected: _ParsedNumber, actual: _ParsedNumber) -> tuple[int, int, int]:
    """Return the numbers' distance, the expected number's size, and the power of ten that both count in.

    That power is the finer of the two last places: 1.2 and 1.25 give (5, 120, -2). Illegible digits are
    chosen to make the distance least.
    """
    place = min(expected.place, actual.place)
    expected_scale, actual_scale = 10 ** (expected.place - place), 10 ** (actual.place - place)
    scaled_expected = expected.digits * expected_scale
    gap = scaled_expected - actual.digits * actual_scale
    if expected.illegible_weights or actual.illegible_weights:
        weights = [weight * expected_scale for weight in expected.illegible_weights]
        weights += [-weight * actual_scale for weight in actual.illegible_weights]
        gap = _least_gap(gap, weights)
    return abs(gap), abs(scaled_expected), place


def _judge_parsed(
    expected: _ParsedNumber,
    actual: _ParsedNumber,
    tolerance: NumberTolerance,
    allowance: float,
    find_evidence: EvidenceFinder,
) -> OutcomeAndUlps:
    """Return the outcome for two finite numbers, and their distance in units of the last place.

    The tests go from strict to lenient: equal, equal after rounding, within the tolerance, and within the
    tolerance plus the absolute `allowance`. Distances are integers, in units of the finer last place.
    """
    gap, expected_size, place = _gap(expected, actual)
    if gap == 0:
        return "equal", 0.0
    ulp = 1
    if expected.place != actual.place and not tolerance.exact:
        ulp = 10 ** (_place_to_compare(expected, actual, tolerance, find_evidence) - place)
    ulps = min(_ratio(gap, ulp), sys.float_info.max)
    # Exactly half a unit passes: a tie may have gone either way, since the fine number is itself rounded.
    rounding_error = ulp // 2
    if gap <= rounding_error:
        return ("rounded" if expected.place > actual.place else "fewer_digits"), ulps
    must_be_equal = expected.is_integer and actual.is_integer and not tolerance.whole_numbers
    if not must_be_equal and (
        _is_within(gap - rounding_error, tolerance.ulps, ulp)
        or _is_within(gap, tolerance.relative, expected_size)
        or _is_within(gap, tolerance.absolute, 1, -place)
    ):
        return "within_tolerance", ulps
    if 0 < allowance < math.inf:
        scale = Fraction(10) ** place
        widest_bound = max(
            (rounding_error + exact_decimal(tolerance.ulps) * ulp) * scale,
            exact_decimal(tolerance.relative) * expected_size * scale,
            exact_decimal(tolerance.absolute),
        )
        if gap * scale <= widest_bound + exact_decimal(allowance):
            return "within_allowance", ulps
    return "differs", ulps


def _place_to_compare(
    expected: _ParsedNumber, actual: _ParsedNumber, tolerance: NumberTolerance, find_evidence: EvidenceFinder
) -> int:
    """Return the power of ten down to which two numbers with different last places must agree.

    The coarse number is the one with fewer places. If it was rounded, its last place counts: 1.2 against
    1.234 gives -1. If it is exact or has only dropped zeros, a finer place does: 1 against 1.234 gives -3.
    `find_evidence` returns what nearby rows show of one side's format, or None if the format is known.
    """
    coarse_side: SideName
    if expected.place > actual.place:
        coarse_side, coarse, fine = "expected", expected, actual
    else:
        coarse_side, coarse, fine = "actual", actual, expected
    if (tolerance.every_digit and coarse_side == "actual") or not _may_be_rounded(coarse, fine):
        return fine.place
    evidence = find_evidence(coarse_side) if _figures(coarse) < FULL_FIGURES else None
    if evidence is None:
        return coarse.place
    return _rounding_place(coarse, fine, evidence)


def _may_be_rounded(coarse: _ParsedNumber, fine: _ParsedNumber) -> bool:
    """Return whether the number printed to fewer places stands for every value that rounds to it.

    That number is `coarse`, and `fine` is the other. Against 1.234, 1.2 may be rounded, but the integer 1 is
    exact.
    """
    if coarse.is_integer:
        return False
    if coarse.has_exponent and not coarse.illegible_weights:
        # 0.0000E+00 is zero itself, and .1000E+01 is printed no more coarsely than .9999E+00.
        same_format = fine.has_exponent and _figures(coarse) == _figures(fine)
        return coarse.digits != 0 and not same_format
    fine_is_exact_zero = fine.has_exponent and fine.digits == 0
    return not fine_is_exact_zero


def _rounding_place(coarse: _ParsedNumber, fine: _ParsedNumber, evidence: FormatEvidence) -> int:
    """Return the power of ten at which `coarse`, the number printed to fewer places, was rounded.

    The result is between the last places of the two numbers. Some formats drop trailing zeros: in a column
    with 2.125, the number 1.5 means 1.500, and was rounded at -3.
    """
    column = list(filter(None, map(_parse, evidence.column)))
    if evidence.same_on_both_sides and any(number.place in (coarse.place, fine.place) for number in column):
        return fine.place  # Both sides print this column alike, so it is the value that has changed.
    if evidence.amid_exponents and fine.has_exponent and not (coarse.has_exponent or column):
        return fine.place  # In a row of numbers with exponents, one without is taken to be exact.
    neighbours = [number for number in column if number.digits and not number.is_integer]
    is_zero = not (coarse.digits or coarse.illegible_weights)
    if not is_zero:
        places = [_place_in_format_of(neighbour, coarse) for neighbour in neighbours]
    elif neighbours:
        places = [fine.place if neighbour.has_exponent else neighbour.place for neighbour in neighbours]
    elif coarse.place >= -1 and (fine.has_exponent or evidence.bare_zeros):
        return fine.place  # Here 0. or 0.0 is an exact zero.
    else:
        return coarse.place
    return max(fine.place, min([coarse.place, *places]))


def _place_in_format_of(neighbour: _ParsedNumber, number: _ParsedNumber) -> int:
    """Return the last place that `number` would have in the format that printed `neighbour`.

    Without an exponent, the format may fix the count of decimals or of figures; the coarser one is assumed.

    A place is a power of ten. Beside 2.125, the number 1.5 would be printed as 1.500, which gives -3.
    """
    place_with_same_figures = number.place + _figures(number) - _figures(neighbour)
    if neighbour.has_exponent:
        return place_with_same_figures
    return max(neighbour.place, place_with_same_figures)


def _figures(number: _ParsedNumber) -> int:
    """Return the count of significant figures, illegible ones included."""
    return len(str(abs(number.digits + sum(number.illegible_weights))))


def _is_within(gap: int, bound: float, factor: int, power: int = 0) -> bool:
    """Return whether gap <= bound * factor * 10**power, computed exactly. A bound of zero passes nothing."""
    if not bound:
        return False
    fraction = exact_decimal(bound)
    left, right = gap * fraction.denominator, fraction.numerator * factor
    if power >= 0:
        return bool(left <= right * 10**power)
    return bool(left * 10**-power <= right)


def _least_gap(gap: int, weights: list[int]) -> int:
    """Return the least |gap + sum(digit * weight)|, where a digit from 0 to 9 is chosen for each weight.

    For 1?.5 against 12.6, in tenths, the gap is 105 - 126 = -21 and the weight is 10. The digit 2 gives the
    least gap, which is 1. The digits are chosen from the largest weight down.
    """
    # These are the least and the most that the digits not yet chosen can add.
    low = 9 * sum(weight for weight in weights if weight < 0)
    high = 9 * sum(weight for weight in weights if weight > 0)
    best = abs(gap)
    undecided = {gap}
    for weight in sorted(weights, key=abs, reverse=True):
        if weight > 0:
            high -= 9 * weight
        else:
            low -= 9 * weight
        candidates = {partial + digit * weight for partial in undecided for digit in range(10)}
        for candidate in candidates:
            best = min(best, abs(candidate + low), abs(candidate + high))
        # Where the remaining digits cannot change the sign, one of their extremes is the best they can do.
        undecided = {candidate for candidate in candidates if candidate + low < 0 < candidate + high}
    return best


def _judge_illegible(
    expected: str, actual: str, tolerance: NumberTolerance, allowance: float, find_evidence: EvidenceFinder
) -> OutcomeAndUlps:
    """Return "illegible" if some choice of digits for each ? would agree, or else the least difference.

    A ? is a digit that could not be read: 1.?5 agrees with 1.25, but not with 1.26. The second result is the
    distance in units of the last place. The last three arguments are passed on to judge each choice.
    """
    if expected == actual:
        return "illegible", None
    for text, partner in ((expected, actual), (actual, expected)):
        entirely_illegible = len(text) > 1 and not text.strip("?")
        if entirely_illegible and _parse(partner):
            return "illegible", None
    verdicts = [
        _judge_parsed(expected_number, actual_number, tolerance, allowance, find_evidence)
        for expected_number, actual_number in product(_parse_all(expected), _parse_all(actual))
    ]
    if any(outcome != "differs" for outcome, _ in verdicts):
        return "illegible", None
    return "differs", min((ulps for _, ulps in verdicts if ulps is not None), default=None)


def _parse_all(text: str) -> Iterator[_ParsedNumber]:
    """Yield the number once for each choice of the illegible digits among the last two of its exponent.

    An illegible digit is a ?. So 1.5E0? yields ten numbers, from 1.5E00 to 1.5E09, and 1.?E02 yields one.
    """
    mantissa, letter, exponent = re.sub("[eDdQq]", "E", text).partition("E")
    choices = ["0123456789" if character == "?" else character for character in exponent[-2:]]
    for ending in product(*choices):
        if number := _parse(mantissa + letter + exponent[:-2] + "".join(ending)):
            yield number
