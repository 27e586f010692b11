"""Down two printouts a block of rows at a time, getting back in step where one has lost or gained rows."""

from bisect import bisect_left
from collections import Counter
from functools import partial
from itertools import chain

import numpy as np

from ..fields.judging import RowJudge
from ..fields.tokens import number_before
from ..rows.align import Aligner, Rows, texts_of
from .failures import Failures
from .judging import DECLINED, EQUAL, FAR, FEWER_DIGITS, NEAR, ROUNDED, UNLIKE, WITHIN, Judged, judge_rows
from .scan import Flags, Ints, Shapes

BLOCK = 1 << 18  # Characters. Its arrays then stay in the processor's cache.
EDGE = 12  # Rows on either side of a gap, and at the end, that the exact aligner is given.

_OUTCOMES = {
    EQUAL: "equal",
    ROUNDED: "rounded",
    FEWER_DIGITS: "fewer_digits",
    WITHIN: "within_tolerance",
    NEAR: "differs",
    FAR: "differs",
}
_RUN = 4  # Doubtful rows together that call for a search.
_REACH = 60


class Bulk:
    def __init__(self, judge: RowJudge) -> None:
        self.judge, self.shapes = judge, Shapes()
        self.blocks: list[tuple[Ints, Judged]] = []
        self.failures = Failures([], judge, [])

    def align(self, aligner: Aligner, left: Rows, right: Rows) -> None:
        """Pair the rows, and keep what was learned of each pair."""
        self.aligner = aligner
        i = j = idle = rest = 0
        most = size = max(4 * EDGE, BLOCK * len(left) // sum(map(len, aligner.expected)))
        while (size := min(size, len(left) - i - EDGE, len(right) - j - EDGE)) > 0:
            ours, theirs = left[i : i + size], right[j : j + size]
            judged = self._judge(ours, theirs)
            surplus = (len(left) - i) - (len(right) - j)
            runs = _doubtful_runs(judged, surplus)
            gap = None
            if runs and (surplus or not rest):
                search = _Search(aligner, left, right, i, j)
                gap = search.first_gap(runs, surplus)
                if (
                    surplus
                    and not gap
                    and len(longest := max(runs, key=len)) > _REACH
                    and search.is_lost(longest)
                ):
                    break
                # Where every row differs and none has moved, the searches grow rarer.
                idle = 0 if gap else idle + 1
                rest = 2**idle // 2
            rest = max(0, rest - 1)
            taken = max(0, gap[0] - EDGE) if gap else size
            self._take(ours[:taken], theirs[:taken], judged)
            next_i, next_j = (
                (i + gap[0] + gap[1] + EDGE, j + gap[0] + gap[2] + EDGE) if gap else (i + size, j + size)
            )
            if gap:
                aligner.align(left[i + taken : next_i], right[j + taken : next_j])
            i, j, size = next_i, next_j, min(most, 2 * taken + 8 * EDGE)
        aligner.align(left[i:], right[j:])

    def settle(self, tally: Counter[str]) -> list[int]:
        """Count the outcomes of the rows that need no second look, and give the others."""
        partners = self.aligner.partners
        settled = np.zeros(len(partners), bool)
        failed = []
        for rows, judged in self.blocks:
            sure: Flags = judged.tallies[:, DECLINED] + judged.tallies[:, UNLIKE] == 0
            for k in np.flatnonzero(sure & judged.shifted).tolist():
                sure[k] = not self.judge.moved_ends(int(rows[k]), partners[rows[k]])
            settled[rows] = sure
            totals = judged.tallies.sum(axis=0, where=sure[:, None])
            for code, outcome in _OUTCOMES.items():
                tally[outcome] += int(totals[code])
            part = judged.failed if sure.all() else judged.failed.only(sure[judged.failed.rows])
            failed.append(part._replace(rows=rows[part.rows]))
        self.blocks.clear()
        self.failures = Failures(failed, self.judge, partners)
        unsettled: list[int] = np.flatnonzero(~settled).tolist()
        return unsettled

    def _judge(self, ours: Rows, theirs: Rows) -> Judged:
        tolerances, texts = self.judge.tolerances, self.aligner.expected

        def choose(k: int, end: int) -> int:
            return tolerances.which(ours[k], lambda: number_before(texts[ours[k]], end))

        return judge_rows(
            texts_of(self.aligner.expected, ours),
            texts_of(self.aligner.actual, theirs),
            tolerances.each,
            choose,
            self.shapes,
        )

    def _take(self, ours: Rows, theirs: Rows, judged: Judged) -> None:
        count, partners = len(ours), self.aligner.partners
        if isinstance(ours, range):
            partners[ours.start : ours.stop] = theirs
        else:
            for i, j in zip(ours, theirs, strict=True):
                partners[i] = j
        failed = judged.failed.only(slice(np.searchsorted(judged.failed.rows, count)))
        judged = Judged(judged.tallies[:count], judged.shifted[:count], judged.first_differs[:count], failed)
        rows = np.arange(ours.start, ours.stop) if isinstance(ours, range) else np.array(ours, np.int64)
        self.blocks.append((rows, judged))
        for start, stop in _runs(judged.tallies[:, UNLIKE] > 0):
            for i in ours[start:stop]:
                partners[i] = -1
            self.aligner.align(ours[start:stop], theirs[start:stop])


def _runs(flags: Flags) -> list[list[int]]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    runs: list[list[int]] = edges.reshape(-1, 2).tolist()
    return runs


def _doubtful_runs(judged: Judged, surplus: int) -> list[range]:
    """The first and the longest run of each kind of doubt, in order."""
    unlike, far = judged.tallies[:, UNLIKE] > 0, judged.tallies[:, FAR] > 0
    # In a smooth table the next row is near enough, so where a gap must come, the first entry counts.
    kinds = (unlike, 1), (far, _RUN), (judged.first_differs & (far | (surplus != 0)), _RUN)
    chosen: set[range] = set()
    for flags, least in kinds:
        if flags.any():
            runs = [range(a, b) for a, b in _runs(flags) if b - a >= least or b == len(flags)]
            chosen.update(runs[:1], sorted(runs, key=len)[-1:])
    return sorted(chosen, key=lambda run: run.start)


class _Search:
    """Whether rows of a block that begins at i and j have their like at another offset."""

    def __init__(self, aligner: Aligner, left: Rows, right: Rows, i: int, j: int) -> None:
        self.aligner, self.left, self.right, self.i, self.j = aligner, left, right, i, j

    def first_gap(self, runs: list[range], surplus: int) -> tuple[int, int, int] | None:
        """The row of the block where the two sides part, and how many rows each must skip."""
        first = None
        for run in runs:
            if first is None or run.start < first[0]:
                first = min(filter(None, (first, self._gap_in(run, surplus))), default=None)
        return first

    def is_lost(self, run: range) -> bool:
        """Whether the rows are so unlike that likeness cannot show where they part."""
        return all(self._likeness(k, 0, 0) < 0.5 for k in (run[len(run) // 2], run[-1]))

    def _gap_in(self, run: range, surplus: int) -> tuple[int, int, int] | None:
        # Rows that agree as they stand are never parted.
        rows = (k for k in run if not self.aligner.agree(self.left[self.i + k], self.right[self.j + k]))
        if (start := next(rows, None)) is not None:
            for k in dict.fromkeys((start, min(start + EDGE, run[-1]), run[-1])):
                if skip := self._skip(k, surplus):
                    # The rows before it may only differ, and be in step.
                    return start + bisect_left(
                        range(start, k), True, key=partial(self._is_better, *skip)
                    ), *skip
        return None

    def _skip(self, k: int, surplus: int) -> tuple[int, int] | None:
        here = self._likeness(k, 0, 0)
        if here > 0.99:
            return None
        offsets = [surplus, *chain.from_iterable((step, -step) for step in range(1, _REACH))]
        if surplus and here < 0.4:
            offsets += range(0, 2 * surplus, 1 if surplus > 0 else -1)
        best, found = max(0.45, 1 - 0.7 * (1 - here)), None
        for offset in filter(None, offsets):
            skip = max(offset, 0), max(-offset, 0)
            if self._likeness(k, *skip, rows=1) > best and (likeness := self._likeness(k, *skip)) > best:
                best, found = likeness, skip
            if found and best > 0.9:
                break
        return found

    def _is_better(self, di: int, dj: int, k: int) -> bool:
        return self._likeness(k, di, dj) > self._likeness(k, 0, 0)

    def _likeness(self, k: int, di: int, dj: int, rows: int = 3) -> float:
        i, j = self.i + k + di, self.j + k + dj
        ours = texts_of(self.aligner.expected, self.left[i : i + rows])
        theirs = texts_of(self.aligner.actual, self.right[j : j + rows])
        return sum(map(self.aligner.likeness, ours, theirs)) / rows
