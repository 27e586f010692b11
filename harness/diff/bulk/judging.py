"""Judge a block of expected rows against a block of actual rows, each row against the one across from it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model import Sides, Tolerance
from .distances import CODES, DECLINED, EQUAL, FAR, NEAR, SAME_TEXT, UNLIKE, Distances, Floats
from .scan import NumberArrays, Scan
from .shapes import UNUSUAL, Flags, Ints, ShapeTable

# The code that a token starts with, indexed by its kind: WORD, INTEGER, FIXED, FLOATING or UNUSUAL.
_FIRST_CODE_BY_KIND = np.array([SAME_TEXT, EQUAL, EQUAL, EQUAL, DECLINED])


class DifferingNumbers(NamedTuple):
    """Holds numbers that differ: the row of each, where it ends on each side, and its distance."""

    rows: Ints
    expected_ends: NDArray[np.int32]
    actual_ends: NDArray[np.int32]
    ulps: Floats
    absolute: Floats
    relative: Floats
    both_integers: Flags

    def select(self, chosen: Flags | slice) -> "DifferingNumbers":
        """Return only the chosen numbers."""
        return DifferingNumbers._make(array[chosen] for array in self)


class JudgedBlock(NamedTuple):
    """Holds the outcomes of a block of paired rows. All but `differing` have one entry for each row."""

    code_counts: Ints  # The row's count of tokens with each outcome code.
    shifted: Flags  # Whether some token ends in different columns on the two sides.
    first_token_differs: Flags
    differing: DifferingNumbers

    def rows_with(self, code: int) -> Flags:
        """Return, for each row, whether some token has this outcome code."""
        return self.code_counts[:, code] > 0

    def first_rows(self, count: int) -> "JudgedBlock":
        """Return the outcomes of the first `count` rows alone."""
        differing = self.differing.select(slice(np.searchsorted(self.differing.rows, count)))
        return JudgedBlock(
            self.code_counts[:count], self.shifted[:count], self.first_token_differs[:count], differing
        )


class _TokenPairs:
    """Pairs the tokens of two scans in order, in the rows that have equally many tokens on both sides."""

    def __init__(self, scans: Sides[Scan]) -> None:
        self._scans = scans
        expected, actual = scans.expected.layout, scans.actual.layout
        self.row_is_paired = expected.token_counts == actual.token_counts
        self.pairs_per_row = np.where(self.row_is_paired, expected.token_counts, 0)
        # These have one entry for each pair: its token on each side, its row, and its ends in that row.
        self._tokens = Sides(
            _where(np.repeat(self.row_is_paired, expected.token_counts)),
            _where(np.repeat(self.row_is_paired, actual.token_counts)),
        )
        self.rows = np.repeat(np.arange(len(self.row_is_paired)), self.pairs_per_row)
        self.ends = Sides(
            expected.ends_in_row[self._tokens.expected], actual.ends_in_row[self._tokens.actual]
        )

    def codes_by_shape(self) -> Ints:
        """Return the outcome code of each pair going by shapes alone, so that plain numbers are all EQUAL."""
        expected, actual = self._scans.expected.layout, self._scans.actual.layout
        expected_tokens, actual_tokens = self._tokens
        expected_kinds = expected.kinds[expected_tokens]
        codes: Ints = _FIRST_CODE_BY_KIND.take(expected_kinds)
        if actual is not expected:
            codes[
                expected.look_up("text_id")[expected_tokens] != actual.look_up("text_id")[actual_tokens]
            ] = UNLIKE
            codes[(expected_kinds == UNUSUAL) | (actual.kinds[actual_tokens] == UNUSUAL)] = DECLINED
        return codes

    def shifted_rows(self) -> Flags:
        """Return, for each row, whether some token ends in different columns on the two sides."""
        shifted = np.zeros(len(self.row_is_paired), bool)
        if self._scans.actual.layout is not self._scans.expected.layout:
            shifted[self.rows[self.ends.expected != self.ends.actual]] = True
        return shifted

    def numbers(self, pairs: Ints | slice) -> Sides[NumberArrays]:
        """Return the values of the chosen pairs, on each side."""
        numbers = []
        for scan, paired_tokens in zip(self._scans, self._tokens, strict=True):
            if self.row_is_paired.all():
                tokens = pairs
            else:
                tokens = np.arange(len(scan.layout.shape_ids))[paired_tokens][pairs]
            numbers.append(scan.numbers(tokens))
        return Sides(*numbers)


def judge_block(
    texts: Sides[list[str]],
    tolerances: Sequence[Tolerance],
    choose_tolerance: Callable[[int, int], int],
    shapes: ShapeTable,
) -> JudgedBlock:
    """Return the outcomes of comparing each expected row of a block with the actual row across from it.

    `tolerances` has the general tolerance and then those of the user's rules. `choose_tolerance(row, end)`
    returns the index of the one for the expected number that ends at `end`. With no tolerance:

        expected       actual         outcome codes
        A 1.50 2.00    A 1.50 2.01    SAME_TEXT, EQUAL, NEAR
        B 1.50         C 9.50         UNLIKE, FAR
        D 1.50         D 1?.5         SAME_TEXT, DECLINED
        E 1.50 2.00    E 1.50         UNLIKE, for the row, since the counts of tokens differ
    """
    expected_scan = Scan(texts.expected, shapes)
    scans = Sides(expected_scan, Scan(texts.actual, shapes, expected_scan.layout))
    pairs = _TokenPairs(scans)
    codes = pairs.codes_by_shape()

    # Only the numbers that may have changed are read.
    changed = scans.expected.changed_tokens(scans.actual)
    to_read = _where(codes == EQUAL) if changed is None else changed[codes[changed] == EQUAL]
    rows = pairs.rows[to_read]
    expected_ends = pairs.ends.expected[to_read]
    distances = Distances(*pairs.numbers(to_read))
    distances.allow_for_rounding(rows, scans, tolerances[0].every_digit)
    outcomes = _outcomes_under_rules(distances, tolerances, choose_tolerance, rows, expected_ends)
    codes[to_read] = outcomes

    failed = _where((outcomes == NEAR) | (outcomes == FAR))
    differing = DifferingNumbers(
        rows[failed],
        expected_ends[failed].astype(np.int32),
        pairs.ends.actual[to_read][failed].astype(np.int32),
        *distances.measure(failed),
        distances.both_integers[failed],
    )
    return JudgedBlock(
        _count_codes_by_row(pairs, codes), pairs.shifted_rows(), _first_token_differs(pairs, codes), differing
    )


def _outcomes_under_rules(
    distances: Distances,
    tolerances: Sequence[Tolerance],
    choose_tolerance: Callable[[int, int], int],
    rows: Ints,
    ends: Ints,
) -> Ints:
    """Return the outcome code of each pair of numbers, under the tolerance that applies to that pair.

    `choose_tolerance` takes a pair's entries in `rows` and `ends`, and returns an index into `tolerances`.
    It is slow, so it is asked only where the tolerances give different outcomes.
    """
    outcomes, *outcomes_by_rule = map(distances.outcomes, tolerances)
    if outcomes_by_rule:
        by_tolerance = np.array([outcomes, *outcomes_by_rule])
        disputed = np.flatnonzero((by_tolerance != outcomes).any(axis=0))
        chosen = map(choose_tolerance, rows[disputed].tolist(), ends[disputed].tolist())
        outcomes[disputed] = by_tolerance[np.fromiter(chosen, np.int64), disputed]
    return outcomes


def _count_codes_by_row(pairs: _TokenPairs, codes: Ints) -> Ints:
    """Return a table of how often each row has each outcome code. A row without pairs counts one UNLIKE."""
    row_count = len(pairs.row_is_paired)
    cells = pairs.rows * len(CODES) + codes
    counts = np.bincount(cells, minlength=row_count * len(CODES)).reshape(row_count, len(CODES))
    counts[~pairs.row_is_paired, UNLIKE] = 1
    return counts


def _first_token_differs(pairs: _TokenPairs, codes: Ints) -> Flags:
    """Return, for each row, whether its first pair of tokens has an outcome code other than agreement."""
    counts = pairs.pairs_per_row[pairs.row_is_paired]
    first_pairs = np.cumsum(counts) - counts
    differs = np.zeros(len(pairs.row_is_paired), bool)
    differs[pairs.row_is_paired] = codes[first_pairs] >= NEAR
    return differs


def _where(flags: Flags) -> Ints | slice:
    """Return the indices of the true flags, or a full slice if all are true, since that copies nothing."""
    return slice(None) if flags.all() else np.flatnonzero(flags)
