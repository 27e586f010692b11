"""Judge many pairs of numbers at once. This is `fields.values.judge` in arrays, and declines when unsure."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..fields.formats import PRECISION_ROWS
from ..fields.values import FULL_FIGURES, exact_decimal
from ..model import NumberTolerance, Sides
from .scan import POWERS_OF_TEN, NumberArrays, Scan, TokenLayout
from .shapes import FLOATING, INTEGER, UNUSUAL, Flags, Ints

Floats = NDArray[np.float64]

# The outcome of a pair of numbers. The codes from NEAR on are not agreement.
CODES = range(8)
(
    EQUAL,
    ROUNDED,
    FEWER_DIGITS,
    WITHIN_TOLERANCE,
    NEAR,  # The numbers differ a little.
    FAR,  # The numbers differ by so much that their rows may not belong together.
    DECLINED,  # The row is left to `RowJudge`.
    UNLIKE,  # The rows differ so much in their words or count of numbers that they may not belong together.
) = CODES

_MARGIN = 1e-12  # Relative. It is far more than the few roundings of a float can add up to.
_LARGE_GAP = 2.0**52  # Below this, floats hold a gap exactly.
_LARGEST_SCALED = 4e18  # The difference of two smaller numbers fits an integer of 64 bits.
_LARGEST_RELATIVE = 1e20  # A larger relative tolerance could overflow, and is left to `RowJudge`.
# A number is far if it is off by more than both of these, which rounding noise seldom is. Being far only
# prompts a search for lost rows: near and far numbers both differ.
_FAR_ONE_PART_IN = 1000
_FAR_UNITS = 10  # Of the finer last place.
_LARGEST_PLACE = 130  # Ten to twice this power, times any digits, still fits a float.
_LARGEST_ULP_POWER = 15  # Up to this, floats hold half a unit exactly.
_DECIMALS_LIMIT = 32  # Every shape has fewer decimals than this.
_FLOAT_POWERS_OF_TEN = 10.0 ** np.arange(-2 * _LARGEST_PLACE, 2 * _LARGEST_PLACE + 1)


class Distances:
    """Holds the distances between many pairs of printed numbers. Each attribute has an entry for each pair.

    `gap` is the distance and `size` the size of the expected number. Both count units of ten to the power
    `place`, the finer of the two last places. Ten to the power `ulp_power` of those units make one unit of
    the place at which the pair is compared. So 1.2 against 1.23 has gap 3, size 120 and place -2, and its
    `ulp_power` becomes 1 if `allow_for_rounding` finds that 1.2 is rounded.
    """

    def __init__(self, expected: NumberArrays, actual: NumberArrays) -> None:
        """Measure the distance from each expected number to the actual number at the same index."""
        self._numbers = Sides(expected, actual)
        self.both_integers = (expected.kinds == INTEGER) & (actual.kinds == INTEGER)
        self.declined = _need_exact_judge(expected, actual)
        self.place = np.minimum(expected.places, actual.places)
        self.place[self.declined] = 0  # Their own places may lie outside the table of powers of ten.

        # These two are right for pairs printed to the same place. The other pairs are rescaled below.
        self.gap = np.abs(expected.digits - actual.digits).astype(float)
        self.size = np.abs(expected.digits).astype(float)

        pair_count = len(self.gap)
        self.ulp_power = np.zeros(pair_count, np.int64)  # No number counts as rounded yet.
        self.scale_in_doubt = np.zeros(pair_count, bool)  # Where true, no absolute bound applies.

        # The uneven pairs are those printed to different places. A shift is positive if expected is coarser.
        self._uneven = np.flatnonzero((expected.places != actual.places) & ~self.declined)
        self._shifts = expected.places[self._uneven] - actual.places[self._uneven]
        self._actual_is_coarser = np.zeros(pair_count, bool)
        self._actual_is_coarser[self._uneven] = self._shifts < 0
        self._rescale_uneven_pairs()

    def _rescale_uneven_pairs(self) -> None:
        """Set the gap and size of the pairs printed to different places, in units of the finer place.

        The gap is the distance between the numbers, and the size is that of the expected one: 1.2 against
        1.23 has gap 3 and size 120. Integers are used where they do not overflow. Elsewhere floats are used,
        and a pair is declined (left to the exact judge) unless its numbers are 1% apart, so that rounding
        cannot matter.
        """
        uneven = self._uneven
        expected, actual = self._numbers.expected.digits[uneven], self._numbers.actual.digits[uneven]
        expected_shifts, actual_shifts = np.maximum(self._shifts, 0), np.maximum(-self._shifts, 0)
        rough_expected = expected * _ten_to(expected_shifts)
        rough_actual = actual * _ten_to(actual_shifts)
        exact_expected = expected * POWERS_OF_TEN.take(expected_shifts, mode="clip")
        exact_actual = actual * POWERS_OF_TEN.take(actual_shifts, mode="clip")
        largest = np.maximum(np.abs(rough_expected), np.abs(rough_actual))
        rough_gap = np.abs(rough_expected - rough_actual)
        fits = largest < _LARGEST_SCALED
        self.gap[uneven] = np.where(fits, np.abs(exact_expected - exact_actual), rough_gap)
        self.size[uneven] = np.where(fits, np.abs(exact_expected), np.abs(rough_expected))
        self.declined[uneven] |= ~fits & (rough_gap < largest / 100)

    def allow_for_rounding(self, rows: Ints, scans: Sides[Scan], every_digit: bool) -> None:
        """Arrange that a number printed to fewer places than its partner is compared at its own last place.

        `rows` has each pair's row in the scans. With `every_digit`, only expected numbers may be rounded.
        """
        if not self._uneven.size:
            return
        self._allow_for_rounding_on_one_side(self._shifts > 0, rows, *self._numbers, *scans)
        if not every_digit:
            self._allow_for_rounding_on_one_side(
                self._shifts < 0, rows, *self._numbers.swapped(), *scans.swapped()
            )

    def _allow_for_rounding_on_one_side(
        self,
        is_coarser: Flags,
        rows: Ints,
        coarse: NumberArrays,
        fine: NumberArrays,
        coarse_scan: Scan,
        fine_scan: Scan,
    ) -> None:
        """Set `ulp_power` for the pairs in which the number from `coarse` is a rounding of that from `fine`.

        For 1.2 against 1.234 it becomes 2, so that the pair is compared at tenths. Integers, zeros with an
        exponent, and numbers with exponents and equally many figures are exact. A pair is declined (left to
        the slower judge) if nearby rows could show that the number has only dropped zeros, as 1.5 has in a
        column with 2.125.

        `is_coarser` says, for each pair printed to different places, whether `coarse` has the fewer places.
        `rows` has each pair's row in the two scans, which hold the rows of the two sides.
        """
        if not is_coarser.any():
            return
        uneven = self._uneven
        coarse_kinds, coarse_digits, fine_digits = (
            coarse.kinds[uneven],
            coarse.digits[uneven],
            fine.digits[uneven],
        )
        coarse_floating, fine_floating = coarse_kinds == FLOATING, fine.kinds[uneven] == FLOATING
        coarse_zero = coarse_digits == 0
        figures = _figures(coarse_digits)
        same_format = fine_floating & (figures == _figures(fine_digits))
        is_exact = np.where(coarse_floating, coarse_zero | same_format, fine_floating & (fine_digits == 0))
        rounded = is_coarser & (coarse_kinds != INTEGER) & ~is_exact & (self.gap[uneven] > 0)
        if not rounded.any():
            return
        pairs = uneven[rounded]
        self.ulp_power[pairs] = np.abs(self._shifts[rounded])

        in_uniform_table = _rows_amid_same_formats(coarse_scan, fine_scan)[rows[pairs]]
        most_figures = _most_figures(coarse_scan.numbers(slice(None)))[coarse.decimals[pairs]]
        has_all_figures = ~coarse_floating[rounded] | (figures[rounded] >= most_figures)
        certain = in_uniform_table & has_all_figures & ~coarse_zero[rounded]
        certain |= figures[rounded] >= FULL_FIGURES
        self.declined[pairs] |= ~certain | (self.ulp_power[pairs] > _LARGEST_ULP_POWER)

    def outcomes(self, tolerance: NumberTolerance) -> Ints:
        """Return the outcome code of each pair under the tolerance.

        Every pair starts as differing, and each later assignment overrides those before it. A bound
        that is relative to a block or column is not applied.
        """
        gap = self.gap
        any_rounded = self.ulp_power.any()
        rounding_error = np.floor(_ten_to(self.ulp_power) / 2) if any_rounded else 0.0
        within, borderline = self._test_bounds(tolerance, rounding_error)
        is_far = ((gap > self.size / _FAR_ONE_PART_IN) & (gap > _FAR_UNITS)) | self.both_integers
        codes = np.where(is_far, FAR, NEAR)
        has_bounds = ~self.both_integers | tolerance.whole_numbers
        codes[within & has_bounds] = WITHIN_TOLERANCE
        codes[borderline & has_bounds] = DECLINED
        if any_rounded:
            rounded = gap <= rounding_error
            codes[rounded] = np.where(self._actual_is_coarser[rounded], FEWER_DIGITS, ROUNDED)
        codes[gap == 0] = EQUAL
        codes[self.declined] = DECLINED
        return codes

    def _test_bounds(self, tolerance: NumberTolerance, rounding_error: Floats | float) -> tuple[Flags, Flags]:
        """Return which pairs are within the tolerance, and which are too near a bound to tell in floats.

        `rounding_error` is the part of each gap that rounding explains. It widens the bound in ulps.
        """
        gap = self.gap
        bounds: list[Floats | float] = []
        if tolerance.ulps:
            bounds.append(rounding_error + _scaled_bounds(tolerance.ulps, self.ulp_power))
        if tolerance.absolute:
            bounds.append(np.where(self.scale_in_doubt, 0, _scaled_bounds(tolerance.absolute, -self.place)))
        within, borderline = np.zeros((2, len(gap)), bool)
        is_large = gap >= _LARGE_GAP
        for bound in bounds:
            within |= gap <= bound
            if is_large.any():
                borderline |= is_large & (np.abs(gap - bound) <= _MARGIN * gap)
        if tolerance.relative and tolerance.rel_to == "value":
            excess = gap - min(tolerance.relative, _LARGEST_RELATIVE) * self.size
            unsure = (np.abs(excess) <= _MARGIN * gap) | (tolerance.relative > _LARGEST_RELATIVE)
            borderline |= unsure & ~within
            within |= excess <= 0
        return within, borderline

    def measure(self, pairs: Ints | slice) -> tuple[Floats, Floats, Floats]:
        """Return the distances of the chosen pairs: in units of the last place, absolute, and relative."""
        gap = self.gap[pairs]
        with np.errstate(divide="ignore"):
            ulps = gap / _ten_to(self.ulp_power[pairs])
            absolute = gap * _ten_to(self.place[pairs])
            relative = gap / self.size[pairs]
        absolute[self.scale_in_doubt[pairs]] = math.inf
        return ulps, absolute, relative


def _need_exact_judge(expected: NumberArrays, actual: NumberArrays) -> Flags:
    """Return which pairs cannot be judged in arrays, and so are declined and left to `RowJudge`."""
    may_overflow = np.maximum(np.abs(expected.places), np.abs(actual.places)) > _LARGEST_PLACE
    declined: Flags = may_overflow | (expected.kinds == UNUSUAL) | (actual.kinds == UNUSUAL)
    if expected.bare_exponent_digits.any():
        declined |= _are_different_bare_zeros(expected, actual)
    return declined


def _are_different_bare_zeros(expected: NumberArrays, actual: NumberArrays) -> Flags:
    """Return which pairs are zeros such as 0.0+3 and 0.0+4, whose exponent may be a field of its own."""
    both_bare = (expected.bare_exponent_digits > 0) & (actual.bare_exponent_digits > 0)
    differ = (expected.places != actual.places) | (expected.decimals != actual.decimals)
    differ |= expected.bare_exponent_digits != actual.bare_exponent_digits
    are_such_zeros: Flags = both_bare & differ & (expected.digits == 0) & (actual.digits == 0)
    return are_such_zeros


def _ten_to(powers: Ints) -> Floats:
    """Return ten to each power, from a table."""
    return np.asarray(_FLOAT_POWERS_OF_TEN.take(powers + 2 * _LARGEST_PLACE), np.float64)


def _figures(digits: Ints) -> Ints:
    """Return the count of decimal digits in each integer. Zero has one."""
    return np.maximum(1, np.searchsorted(POWERS_OF_TEN, np.abs(digits), side="right"))


def _scaled_bounds(bound: float, powers: Ints) -> Floats | float:
    """Return floor(bound * 10**power) for each power, or a single value if the powers are all the same.

    A gap is an integer, so it is within the floor exactly when it is within the bound.
    """
    if not powers.size:
        return _scaled_bound(bound, 0)
    low, high = int(powers.min()), int(powers.max())
    if low == high:
        return _scaled_bound(bound, low)
    return np.array([_scaled_bound(bound, power) for power in range(low, high + 1)]).take(powers - low)


@lru_cache(maxsize=4096)
def _scaled_bound(bound: float, power: int) -> float:
    """Return floor(bound * 10**power), computed exactly and then limited to what a float can hold."""
    return float(min(math.floor(exact_decimal(bound) * Fraction(10) ** power), 10**300))


def _rows_amid_same_formats(scan: Scan, other_side: Scan) -> Flags:
    """Return, for each row, whether the rows near it can show nothing more about its format.

    That is so if they all have the row's own formats, and none of them, the row included, has an unusual
    token or a bare exponent, or also occurs in the other printout. Rows near an end of the block never do.

    A scan holds a block of one printout's rows. An unusual token is one that arrays cannot judge, such as
    1?.5, and a bare exponent has no E, as in 1.5+03.
    """
    layout, row_count = scan.layout, len(scan.rows)
    formats = _hash_row_formats(layout)
    on_both_sides = np.fromiter(map(set(other_side.rows).__contains__, scan.rows), bool, row_count)
    is_unusual = (layout.kinds == UNUSUAL) | (layout.look_up("bare_exponent_digits") > 0)
    has_unusual_token = np.logical_or.reduceat(is_unusual, layout.first_tokens)
    padded_doubts = np.pad(on_both_sides | has_unusual_token, PRECISION_ROWS, constant_values=True)
    padded_formats = np.pad(formats, PRECISION_ROWS)
    qualifies = np.ones(row_count, bool)
    for offset in range(2 * PRECISION_ROWS + 1):
        neighbours = slice(offset, offset + row_count)
        qualifies &= (padded_formats[neighbours] == formats) & ~padded_doubts[neighbours]
    return qualifies


def _hash_row_formats(layout: TokenLayout) -> Ints:
    """Return, for each row, a hash of the text, kind, decimals and order of its tokens."""
    position_in_row = np.arange(len(layout.shape_ids)) - np.repeat(layout.first_tokens, layout.token_counts)
    # The four facts are packed into one integer, with 3 bits for the kind and 20 for the position.
    packed = layout.look_up("text_id") * 8 + layout.kinds
    packed = packed * _DECIMALS_LIMIT + layout.look_up("decimals")
    packed = (packed << 20) + position_in_row
    # Arbitrary large odd factors scramble the bits, so that different rows do not add up alike.
    hashes = packed * np.int64(0x1E3779B97F4A7C15)
    hashes = (hashes ^ (hashes >> 31)) * np.int64(0x42B2AE3D27D4EB4F)
    return np.add.reduceat(hashes, layout.first_tokens)


def _most_figures(numbers: NumberArrays) -> Ints:
    """Return, for each count of decimals, the most figures that any number with an exponent has.

    The result is indexed by the count of decimals. 1.25E+03 and 0.50E+03 give 3 at index 2.
    """
    most = np.zeros(_DECIMALS_LIMIT, np.int64)
    floating = numbers.kinds == FLOATING
    np.maximum.at(most, numbers.decimals[floating], _figures(numbers.digits[floating]))
    return most
