"""Judge a block of expected rows against a block of actual rows, each row against the one across from it."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..model import Sides
from .distances import CODES, DECLINED, EQUAL, FAR, NEAR, UNLIKE, Distances, Floats
from .rules import BlockTolerances
from .scale import scales_in_doubt
from .scan import NumberArrays, Scan, TokenLayout
from .shapes import UNUSUAL, Flags, Ints, ShapeTable
from .tables import rows_in_full_table
from .wording import find_rewordings, shifted_rows

_Selection = TypeVar("_Selection", bound=Ints | slice)


class DifferingNumbers(NamedTuple):
    """Holds numbers that differ: the row of each, where it ends on each side, and its distance."""

    rows: Ints
    expected_ends: NDArray[np.int32]
    actual_ends: NDArray[np.int32]
    ulps: Floats
    absolute: Floats
    relative: Floats
    must_be_equal: Flags  # Whether both are whole numbers, to which no bound applies.

    def select(self, chosen: Flags | slice) -> "DifferingNumbers":
        """Return only the chosen numbers."""
        return DifferingNumbers._make(array[chosen] for array in self)


class JudgedBlock(NamedTuple):
    """Holds the outcomes of a block of paired rows. All but `differing` have one entry for each row."""

    code_counts: Ints  # The row's count of numbers with each outcome code.
    shifted: Flags  # Whether some token ends in different columns on the two sides.
    in_full_table: Flags  # See `rows_in_full_table`. It is true on both sides, and some row has shifted.
    first_token_differs: Flags
    rewordings: Ints  # See `Rewordings.groups`.
    differing: DifferingNumbers

    def rows_with(self, code: int) -> Flags:
        """Return, for each row, whether some number has this outcome code."""
        return self.code_counts[:, code] > 0

    def first_rows(self, count: int) -> "JudgedBlock":
        """Return the outcomes of the first `count` rows alone."""
        differing = self.differing.select(slice(np.searchsorted(self.differing.rows, count)))
        return JudgedBlock(
            self.code_counts[:count],
            self.shifted[:count],
            self.in_full_table[:count],
            self.first_token_differs[:count],
            self.rewordings[:count],
            differing,
        )


class _NumberPairs:
    """Pairs the numbers of two scans in order, in the rows that have equally many numbers on both sides."""

    def __init__(self, scans: Sides[Scan]) -> None:
        self._scans = scans
        expected, actual = scans.expected.layout, scans.actual.layout
        self.row_is_paired = expected.number_counts == actual.number_counts
        self.pairs_per_row = np.where(self.row_is_paired, expected.number_counts, 0)
        self.first_pairs = np.cumsum(self.pairs_per_row) - self.pairs_per_row
        # These have one entry for each pair: its token on each side, its row, and its ends in that row.
        self._tokens = Sides(self._paired_tokens(expected), self._paired_tokens(actual))
        self.rows = np.repeat(np.arange(len(self.row_is_paired)), self.pairs_per_row)
        self.ends = Sides(
            expected.ends_in_row[self._tokens.expected], actual.ends_in_row[self._tokens.actual]
        )

    def _paired_tokens(self, layout: TokenLayout) -> Ints | slice:
        """Return the indices of one side's tokens that are numbers in paired rows."""
        if self.row_is_paired.all():
            return _where(layout.is_number)
        return _where(layout.is_number & np.repeat(self.row_is_paired, layout.token_counts))

    def unusual(self) -> Flags:
        """Return, for each pair, whether either of its tokens is unusual."""
        expected_kinds = self._scans.expected.layout.kinds[self._tokens.expected]
        actual_kinds = self._scans.actual.layout.kinds[self._tokens.actual]
        unusual: Flags = (expected_kinds == UNUSUAL) | (actual_kinds == UNUSUAL)
        return unusual

    def changed(self) -> Ints | None:
        """Return the indices of the pairs whose digits differ, or None if it is quicker to read all pairs.

        A pair is an expected number and the actual number across from it. A token is a word or number of a
        row.
        """
        tokens = self._scans.expected.changed_tokens(self._scans.actual)
        if tokens is None or isinstance(self._tokens.expected, slice):
            return tokens  # With a slice, every token is in a pair, so the two have the same indices.
        return np.searchsorted(self._tokens.expected, tokens)  # The pair that each token is in.

    def scales_in_doubt(self, pairs: Ints) -> Flags:
        """Return, for each of the chosen pairs of numbers, whether an exponent may follow either one.

        That is so in "6.172 X 10**4". If both sides share one layout of tokens, it is examined only once.
        """
        in_doubt = np.zeros(len(pairs), bool)
        for scan, paired_tokens in zip(self._scans, self._tokens, strict=True):
            in_doubt |= scales_in_doubt(scan.layout, _chosen(paired_tokens, pairs))
            if self._scans.actual.layout is self._scans.expected.layout:
                break
        return in_doubt

    def numbers(self, pairs: Ints | slice) -> Sides[NumberArrays]:
        """Return the values of the chosen pairs, on each side."""
        expected, actual = self._scans
        return Sides(
            expected.numbers(_chosen(self._tokens.expected, pairs)),
            actual.numbers(_chosen(self._tokens.actual, pairs)),
        )


def judge_block(texts: Sides[list[str]], tolerances: BlockTolerances, shapes: ShapeTable) -> JudgedBlock:
    """Return the outcomes of comparing each expected row of a block with the actual row across from it.

    With no tolerance:

        expected       actual         outcome codes
        A 1.50 2.00    A 1.50 2.01    EQUAL, NEAR
        B 1.50         C 9.50         FAR, and the row has a rewording
        D 1.50         D 1?.5         DECLINED
        E 1.50 2.00    E 1.50         UNLIKE, for the row, since the counts of numbers differ
    """
    expected_scan = Scan(texts.expected, shapes)
    scans = Sides(expected_scan, Scan(texts.actual, shapes, expected_scan.layout))
    layouts = Sides(scans.expected.layout, scans.actual.layout)
    pairs = _NumberPairs(scans)
    codes = np.where(pairs.unusual(), DECLINED, EQUAL)

    # Only the numbers that may have changed are read.
    changed = pairs.changed()
    to_read = _where(codes == EQUAL) if changed is None else changed[codes[changed] == EQUAL]
    rows = pairs.rows[to_read]
    expected_ends = pairs.ends.expected[to_read]
    distances = Distances(*pairs.numbers(to_read))
    general = tolerances.choices[0]
    if not general.exact:
        distances.allow_for_rounding(rows, scans, general.every_digit)
    unequal = np.flatnonzero(distances.gap)
    unequal_pairs = _chosen(to_read, unequal)
    distances.scale_in_doubt[unequal] = pairs.scales_in_doubt(unequal_pairs)
    chosen = np.zeros(len(rows), np.int64)  # The index of each pair's tolerance.
    if len(tolerances.choices) > 1:
        positions_in_row = unequal_pairs - pairs.first_pairs[rows[unequal]]
        chosen[unequal] = tolerances.indices_for(rows[unequal], positions_in_row, expected_ends[unequal])
    outcomes = _outcomes_under_rules(distances, tolerances, chosen)
    codes[to_read] = outcomes

    failed = _where((outcomes == NEAR) | (outcomes == FAR))
    differing = DifferingNumbers(
        rows[failed],
        expected_ends[failed].astype(np.int32),
        pairs.ends.actual[to_read][failed].astype(np.int32),
        *distances.measure(failed),
        distances.both_integers[failed] & ~tolerances.applies_to_whole_numbers[chosen[failed]],
    )
    rewordings = find_rewordings(layouts)
    code_counts = _count_codes_by_row(pairs, codes)
    code_counts[~pairs.row_is_paired | rewordings.may_have_moved, UNLIKE] = 1
    code_counts[differing.rows[tolerances.varies_by_number[chosen[failed]]], DECLINED] = 1
    first_token_differs = _first_token_differs(pairs, codes, layouts.expected)
    shifted = shifted_rows(layouts)
    in_full_table = _rows_in_full_tables(layouts) if shifted.any() else np.zeros_like(shifted)
    return JudgedBlock(code_counts, shifted, in_full_table, first_token_differs, rewordings.groups, differing)


def _outcomes_under_rules(distances: Distances, tolerances: BlockTolerances, chosen: Ints) -> Ints:
    """Return the outcome code of each pair of numbers. `chosen` has the index of each pair's tolerance."""
    general, *by_rule = tolerances.choices
    outcomes = distances.outcomes(general)
    for index, tolerance in enumerate(by_rule, start=1):
        applies = chosen == index
        if applies.any():
            outcomes[applies] = distances.outcomes(tolerance)[applies]
    return outcomes


def _rows_in_full_tables(layouts: Sides[TokenLayout]) -> Flags:
    """Return, for each row, whether on both sides it is in a table with no empty cell nearby."""
    from ..fields.columns import REFERENCE_ROWS  # Its patterns are slow to compile.

    expected, actual = (rows_in_full_table(layout, REFERENCE_ROWS) for layout in layouts)
    return expected & actual


def _count_codes_by_row(pairs: _NumberPairs, codes: Ints) -> Ints:
    """Return a table of how often each row has each outcome code.

    `codes` has the code of each of the `pairs` of numbers. The table has a column for each code.
    """
    row_count = len(pairs.row_is_paired)
    cells = pairs.rows * len(CODES) + codes
    return np.bincount(cells, minlength=row_count * len(CODES)).reshape(row_count, len(CODES))


def _first_token_differs(pairs: _NumberPairs, codes: Ints, expected: TokenLayout) -> Flags:
    """Return, for each row, whether it begins with a number whose outcome code is other than agreement."""
    begins_with_number = pairs.row_is_paired & expected.is_number[expected.first_tokens]
    differs = np.zeros(len(pairs.row_is_paired), bool)
    differs[begins_with_number] = codes[pairs.first_pairs[begins_with_number]] >= NEAR
    return differs


def _where(flags: Flags) -> Ints | slice:
    """Return the indices of the true flags, or a full slice if all are true, since that copies nothing."""
    return slice(None) if flags.all() else np.flatnonzero(flags)


def _chosen(indices: Ints | slice, positions: _Selection) -> Ints | _Selection:
    """Return the indices at the given positions. `indices` may be the full slice that `_where` returns."""
    return positions if isinstance(indices, slice) else indices[positions]
