"""Keep the numbers and words that differ as arrays, and build the record of one only when it is looked at."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..fields.judging import FieldVerdict, RowJudge
from ..fields.pairing import Pair
from ..fields.tokens import number_before
from ..model import FieldComparison, Needed
from .judging import DifferingNumbers
from .shapes import Ints

_BATCH = 1000  # More than any report shows unless it is asked for all.


class Failures:
    """Holds the differing numbers of all blocks. `partners` has the actual row of each expected row."""

    def __init__(self, blocks: Sequence[DifferingNumbers], judge: RowJudge, partners: Sequence[int]) -> None:
        self._blocks = [block for block in blocks if block.rows.size]
        self._judge = judge
        self._partners = partners

    def __len__(self) -> int:
        return sum(block.rows.size for block in self._blocks)

    def least_tolerances(self) -> Needed:
        """Return the least tolerances that would pass these numbers. Some whole numbers have none."""
        blocks = [
            block.select(~block.must_be_equal) if block.must_be_equal.any() else block
            for block in self._blocks
        ]
        if not blocks:
            return Needed()
        return Needed(
            numbers=sum(block.rows.size for block in blocks),
            ulps=max(float(block.ulps.max(initial=0)) for block in blocks),
            absolute=max(float(block.absolute.max(initial=0)) for block in blocks),
            relative=max(float(block.relative.max(initial=0)) for block in blocks),
        )

    def first_with_scale_in_doubt(self) -> FieldComparison | None:
        """Return the first difference to which no absolute bound was applied, if there is one."""
        for block in self._blocks:
            in_doubt = np.flatnonzero(np.isinf(block.absolute) & ~block.must_be_equal)
            if in_doubt.size:
                return next(self._in_order([block.select(slice(in_doubt[0], in_doubt[0] + 1))]))
        return None

    def worst_first(self) -> Iterator[FieldComparison]:
        """Yield the differences, largest relative distance first.

        The worst batch is picked out first, so that the rest are sorted only if they are wanted.
        """
        if not self._blocks:
            return
        relative = np.concatenate([block.relative for block in self._blocks])
        first_of_worst = max(0, len(relative) - _BATCH)
        relative.partition(first_of_worst)
        threshold = relative[first_of_worst]
        yield from self._in_order([block.select(block.relative >= threshold) for block in self._blocks])
        yield from self._in_order([block.select(~(block.relative >= threshold)) for block in self._blocks])

    def _in_order(self, blocks: Sequence[DifferingNumbers]) -> Iterator[FieldComparison]:
        """Yield a record for each number of the blocks, by relative distance and then ulps, largest first."""
        numbers = DifferingNumbers._make(map(np.concatenate, zip(*blocks, strict=True)))
        order = np.lexsort((-numbers.ulps, -numbers.relative))
        for start in range(0, len(order), _BATCH):
            batch = order[start : start + _BATCH]
            yield from map(
                self._build_comparison,
                numbers.rows[batch].tolist(),
                numbers.expected_ends[batch].tolist(),
                numbers.actual_ends[batch].tolist(),
                numbers.ulps[batch].tolist(),
            )

    def _build_comparison(
        self, expected_row: int, expected_end: int, actual_end: int, ulps: float
    ) -> FieldComparison:
        """Return the record of a differing number, given where it ends in the row of each side."""
        actual_row = self._partners[expected_row]
        expected = number_before(
            self._judge.expected.rows[expected_row], expected_end, self._judge.number_pattern
        )
        actual = number_before(self._judge.actual.rows[actual_row], actual_end, self._judge.number_pattern)
        pair = Pair(expected, actual, number_count=2)
        return self._judge.build_comparison(expected_row, actual_row, pair, FieldVerdict("differs", ulps))


class ChangedWords:
    """Holds how many pieces of text have changed in each expected row. `partners` has the actual rows."""

    def __init__(self, counts: Ints, judge: RowJudge, partners: Sequence[int]) -> None:
        self._counts = counts
        self._judge = judge
        self._partners = partners

    def __len__(self) -> int:
        return int(self._counts.sum())

    def in_order(self) -> Iterator[tuple[int, FieldComparison]]:
        """Yield each difference after its expected row, from the top of the printout down."""
        verdict = FieldVerdict("differs", None)
        for row in np.flatnonzero(self._counts).tolist():
            partner = self._partners[row]
            for pair in self._judge.changed_words(row, partner) or ():
                yield row, self._judge.build_comparison(row, partner, pair, verdict)
