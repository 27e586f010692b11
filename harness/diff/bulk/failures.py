"""The numbers that differ, kept as arrays until one is looked at."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..fields.judging import FieldVerdict, RowJudge
from ..fields.pairing import Pair
from ..fields.tokens import number_before
from ..model import FieldComparison, Needed
from .judging import Failed
from .scan import Ints

_FIRST = 1000  # More than any report shows unless it is asked for all.


class Failures:
    def __init__(self, parts: Sequence[Failed], judge: RowJudge, partners: Sequence[int]) -> None:
        self.parts, self.judge, self.partners = [part for part in parts if part.rows.size], judge, partners

    def __len__(self) -> int:
        return sum(part.rows.size for part in self.parts)

    def needed(self) -> Needed:
        parts = [part.only(~part.whole) if part.whole.any() else part for part in self.parts]
        sizes = [[part.ulps, part.absolute, part.relative] for part in parts]
        largest = (max(float(three[k].max(initial=0)) for three in sizes) for k in range(3))
        return Needed(sum(part.rows.size for part in parts), *largest)

    def worst_first(self) -> Iterator[FieldComparison]:
        """The worst few are picked out first, so that the rest are sorted only if they are wanted."""
        relative = np.concatenate([part.relative for part in self.parts])
        relative.partition(cut := max(0, len(relative) - _FIRST))
        least = relative[cut]
        for worst in (True, False):
            parts = [part.only((part.relative >= least) == worst) for part in self.parts]
            failed = Failed._make(map(np.concatenate, zip(*parts, strict=True)))
            yield from self._findings(failed, np.lexsort((-failed.ulps, -failed.relative)))

    def _findings(self, failed: Failed, order: Ints) -> Iterator[FieldComparison]:
        for start in range(0, len(order), _FIRST):
            columns = (column[order[start : start + _FIRST]].tolist() for column in failed[:4])
            for i, expected_end, actual_end, ulps in zip(*columns, strict=True):
                j = self.partners[i]
                one = number_before(self.judge.expected.rows[i], expected_end)
                other = number_before(self.judge.actual.rows[j], actual_end)
                yield self.judge.build_comparison(i, j, Pair(one, other, 2), FieldVerdict("differs", ulps))
