"""The outcomes of many pairs of rows. This is `values.judge` in arrays, and declines when unsure."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..fields.formats import PRECISION_ROWS
from ..fields.values import FULL_FIGURES, exact_decimal
from ..model import Tolerance
from .scan import FLOATING, POWERS, UNUSUAL, WHOLE, Flags, Ints, Layout, Numbers, Scan, Shapes

Floats = NDArray[np.float64]

# A FAR number differs by so much that its rows may not belong together. UNLIKE text says the same.
TEXT, EQUAL, ROUNDED, FEWER_DIGITS, WITHIN, NEAR, FAR, DECLINED, UNLIKE = CODES = range(9)

_CODE_OF_KIND = np.array([TEXT, EQUAL, EQUAL, EQUAL, DECLINED])
_MARGIN = 1e-12  # Relative. Far more than the few roundings of a float can add up to.
_EXACT = 2.0**53
_LARGEST_PLACE = 130
_TENS = 10.0 ** np.arange(-2 * _LARGEST_PLACE, 2 * _LARGEST_PLACE + 1)


class Failed(NamedTuple):
    """Numbers that differ: the row of each, where it ends on each side, and its distance."""

    rows: Ints
    expected_ends: NDArray[np.int32]
    actual_ends: NDArray[np.int32]
    ulps: Floats
    absolute: Floats
    relative: Floats
    whole: Flags

    def only(self, chosen: Flags | slice) -> "Failed":
        return Failed._make(column[chosen] for column in self)


class Judged(NamedTuple):
    """For each row: the count of each code, whether a token has shifted, and whether the first differs."""

    tallies: Ints
    shifted: Flags
    first_differs: Flags
    failed: Failed


def judge_rows(
    ours: Sequence[str],
    theirs: Sequence[str],
    tolerances: Sequence[Tolerance],
    choose: Callable[[int, int], int],
    shapes: Shapes,
) -> Judged:
    """`choose` tells which of the tolerances holds in a row for the token that ends at a column."""
    first = Scan(ours, shapes)
    scans = first, Scan(theirs, shapes, first.layout)
    one, other = (scan.layout for scan in scans)
    # Only rows with as many tokens on both sides are looked into.
    even = one.counts == other.counts
    paired = [_where(np.repeat(even, layout.counts)) for layout in (one, other)]
    rows = np.repeat(np.arange(len(ours)), one.counts * even)
    columns = one.columns[paired[0]], other.columns[paired[1]]
    codes = _CODE_OF_KIND.take(one.kinds[paired[0]])
    shifted, first_differs = np.zeros((2, len(ours)), bool)
    if other is not one:
        codes[one.of("frame")[paired[0]] != other.of("frame")[paired[1]]] = UNLIKE
        codes[(one.kinds[paired[0]] == UNUSUAL) | (other.kinds[paired[1]] == UNUSUAL)] = DECLINED
        shifted[rows[columns[0] != columns[1]]] = True
    changed = first.changed_tokens(scans[1])
    at = _where(codes == EQUAL) if changed is None else changed[codes[changed] == EQUAL]

    gaps = _Gaps(
        [
            scans[k].numbers(at if even.all() else np.arange(len(scans[k].layout.ids))[paired[k]][at])
            for k in (0, 1)
        ]
    )
    gaps.find_units(rows[at], scans, (ours, theirs), tolerances[0].every_digit)
    outcomes, *by_rule = map(gaps.outcomes, tolerances)
    if by_rule:
        # Which rule holds is slow to find, so it is asked only where it matters.
        table = np.array([outcomes, *by_rule])
        unsure = np.flatnonzero((table != outcomes).any(axis=0))
        chosen = map(choose, rows[at][unsure].tolist(), columns[0][at][unsure].tolist())
        outcomes[unsure] = table[np.fromiter(chosen, np.int64), unsure]
    codes[at] = outcomes

    tallies = np.bincount(rows * len(CODES) + codes, minlength=len(ours) * len(CODES)).reshape(-1, len(CODES))
    tallies[~even, UNLIKE] = 1
    first_differs[even] = codes[np.cumsum(one.counts[even]) - one.counts[even]] >= NEAR
    bad = _where((outcomes == NEAR) | (outcomes == FAR))
    ends = [side[at][bad].astype(np.int32) for side in columns]
    failed = Failed(rows[at][bad], ends[0], ends[1], *gaps.sizes(bad), gaps.whole[bad])
    return Judged(tallies, shifted, first_differs, failed)


def _where(flags: Flags) -> Ints | slice:
    """A slice where it will do, since that copies nothing."""
    return slice(None) if flags.all() else np.flatnonzero(flags)


class _Gaps:
    """`gap` and `size` are in units of the finer `place`; the last place has `unit` of them."""

    def __init__(self, sides: Sequence[Numbers]) -> None:
        self.kinds, self.digits, places, self.decimals = zip(*sides, strict=True)
        self.whole = (self.kinds[0] == WHOLE) & (self.kinds[1] == WHOLE)
        self.declined = np.maximum(np.abs(places[0]), np.abs(places[1])) > _LARGEST_PLACE
        self.declined |= np.maximum(*self.kinds) == UNUSUAL
        self.place = np.minimum(*places)
        self.place[self.declined] = 0
        self.gap = np.abs(self.digits[0] - self.digits[1]).astype(float)
        self.size = np.abs(self.digits[0]).astype(float)
        self.unit = np.zeros(len(self.gap), np.int64)  # As a power of ten.
        self.uneven = uneven = np.flatnonzero((places[0] != places[1]) & ~self.declined)
        self.steps = places[0][uneven] - places[1][uneven]
        steps = np.maximum(self.steps, 0), np.maximum(-self.steps, 0)
        rough = [self.digits[k][uneven] * _tens(steps[k]) for k in (0, 1)]
        scaled = [self.digits[k][uneven] * POWERS.take(steps[k], mode="clip") for k in (0, 1)]
        largest, rough_gap = np.maximum(np.abs(rough[0]), np.abs(rough[1])), np.abs(rough[0] - rough[1])
        fits = largest < 4e18
        self.gap[uneven] = np.where(fits, np.abs(scaled[0] - scaled[1]), rough_gap)
        self.size[uneven] = np.where(fits, np.abs(scaled[0]), np.abs(rough[0]))
        self.declined[uneven] |= ~fits & (rough_gap < largest / 100)
        self.fewer = np.zeros(len(self.gap), bool)
        self.fewer[uneven] = self.steps < 0

    def find_units(
        self, rows: Ints, scans: Sequence[Scan], texts: Sequence[Sequence[str]], every_digit: bool
    ) -> None:
        """As `values._is_rounded`. A rounding is taken only in a column that shows nothing against it."""
        uneven, steps = self.uneven, self.steps
        if not uneven.size:
            return
        kinds = [side[uneven] for side in self.kinds]
        figures = [_figures(side[uneven]) for side in self.digits]
        for coarse, fine in ((0, 1), (1, 0)):
            floating = kinds[coarse] == FLOATING
            same_format = (kinds[fine] == FLOATING) & (figures[0] == figures[1])
            zero = [self.digits[k][uneven] == 0 for k in (0, 1)]
            exactly = np.where(floating, zero[coarse] | same_format, (kinds[fine] == FLOATING) & zero[fine])
            rounded = ((steps < 0) == coarse) & (kinds[coarse] != WHOLE) & ~exactly & (self.gap[uneven] > 0)
            if not rounded.any() or (every_digit and coarse == 1):
                continue
            chosen = uneven[rounded]
            steady = _steady_rows(scans[coarse].layout, texts[coarse], texts[fine])[rows[chosen]]
            most = _most_figures(scans[coarse].numbers(slice(None)))[self.decimals[coarse][chosen]]
            full = ~floating[rounded] | (figures[coarse][rounded] >= most)
            self.unit[chosen] = np.abs(steps[rounded])
            plain = (steady & full & ~zero[coarse][rounded]) | (figures[coarse][rounded] >= FULL_FIGURES)
            self.declined[chosen] |= ~plain | (self.unit[chosen] > 15)

    def outcomes(self, tolerance: Tolerance) -> Ints:
        gap, rounding = self.gap, self.unit.any()
        slack = np.floor(_tens(self.unit) / 2) if rounding else 0.0
        bounds: list[Floats | float] = []
        if tolerance.ulps:
            bounds.append(slack + _floors(tolerance.ulps, self.unit))
        if tolerance.absolute:
            bounds.append(_floors(tolerance.absolute, -self.place))
        within, close = np.zeros((2, len(gap)), bool)
        large = gap >= _EXACT / 2
        for bound in bounds:
            within |= gap <= bound
            if large.any():
                close |= large & (np.abs(gap - bound) <= _MARGIN * gap)
        if tolerance.relative:
            beyond = gap - min(tolerance.relative, 1e20) * self.size
            unsure = (np.abs(beyond) <= _MARGIN * gap) | (tolerance.relative > 1e20)
            close |= unsure & ~within
            within |= beyond <= 0
        codes = np.where((gap > self.size / 1000) & (gap > 10) | self.whole, FAR, NEAR)
        codes[within & ~self.whole] = WITHIN
        codes[close & ~self.whole] = DECLINED
        if rounding:
            rounded = gap <= slack
            codes[rounded] = np.where(self.fewer[rounded], FEWER_DIGITS, ROUNDED)
        codes[gap == 0] = EQUAL
        codes[self.declined] = DECLINED
        return codes

    def sizes(self, pick: Ints | slice) -> tuple[Floats, Floats, Floats]:
        """In last places, absolute, and relative."""
        gap = self.gap[pick]
        with np.errstate(divide="ignore"):
            return gap / _tens(self.unit[pick]), gap * _tens(self.place[pick]), gap / self.size[pick]


def _tens(powers: Ints) -> Floats:
    return np.asarray(_TENS.take(powers + 2 * _LARGEST_PLACE), np.float64)


def _figures(digits: Ints) -> Ints:
    return np.maximum(1, np.searchsorted(POWERS, np.abs(digits), side="right"))


def _floors(bound: float, powers: Ints) -> Floats | float:
    """The whole part of the bound times ten to each power. A whole gap is within one if within the other."""
    low, high = (int(powers.min()), int(powers.max())) if powers.size else (0, 0)
    if low == high:
        return _floor(bound, low)
    return np.array([_floor(bound, power) for power in range(low, high + 1)]).take(powers - low)


@lru_cache(maxsize=4096)
def _floor(bound: float, power: int) -> float:
    return float(min(math.floor(exact_decimal(bound) * Fraction(10) ** power), 10**300))


def _steady_rows(layout: Layout, texts: Sequence[str], across: Sequence[str]) -> Flags:
    """The rows whose neighbours all have their formats, and are not the same on the other side."""
    ordinals = np.arange(len(layout.ids)) - np.repeat(layout.firsts[:-1], layout.counts)
    formats = (((layout.of("frame") * 8 + layout.kinds) * 32 + layout.of("decimals")) << 20) + ordinals
    mixed = formats * np.int64(0x1E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> 31)) * np.int64(0x42B2AE3D27D4EB4F)
    layouts = np.add.reduceat(mixed, layout.firsts[:-1])
    twins = np.fromiter(map(set(across).__contains__, texts), bool, len(texts))
    odd = np.pad(
        twins | np.logical_or.reduceat(layout.kinds == UNUSUAL, layout.firsts[:-1]),
        PRECISION_ROWS,
        constant_values=True,
    )
    padded = np.pad(layouts, PRECISION_ROWS)
    steady = np.ones(len(texts), bool)
    for step in range(2 * PRECISION_ROWS + 1):
        steady &= (padded[step : step + len(texts)] == layouts) & ~odd[step : step + len(texts)]
    return steady


def _most_figures(numbers: Numbers) -> Ints:
    """For each count of decimals, the most figures that a number with an exponent has."""
    most, floating = np.zeros(32, np.int64), numbers.kinds == FLOATING
    np.maximum.at(most, numbers.decimals[floating], _figures(numbers.digits[floating]))
    return most
