"""Find where the two sides of a block slip out of step, because one has lost or gained rows.

A position is the index of a row within the block. The surplus is how many more rows the expected side has
left than the actual side; it is negative if the actual side has more.
"""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model import Sides
from ..rows.align import Aligner, Rows, texts_of
from .distances import FAR, UNLIKE
from .judging import JudgedBlock
from .shapes import Flags

SEARCH_DISTANCE = 60  # Rows. Skips shorter than this are always tried.

_SHORTEST_RUN = 4  # So many consecutive rows with doubtful numbers call for a search.
_NO_SKIP = Sides(0, 0)
# These are levels of likeness, which runs from 0 for unrelated rows to 1 for equal ones.
_IN_STEP = 0.99  # Above this, no skip is tried.
_GOOD_MATCH = 0.9  # Above this, no better skip is sought.
_RECOGNISABLE = 0.5  # Below this, the rows are too unlike to show where a slip is.
_WEAKEST_MATCH = 0.45  # A skip must reach more than this.
_UNRELATED = 0.4  # Below this, long skips are tried too.
_MOST_UNLIKENESS_LEFT = 0.7  # The share that a skip may leave. In a smooth table, a slight gain is chance.


class Slip(NamedTuple):
    """Says at which position the two sides part, and how many rows each must skip to be in step again."""

    position: int
    skip: Sides[int]


def runs_of_true(flags: Flags) -> list[list[int]]:
    """Return the start and stop of each run of true flags: [False, True, True] gives [[1, 3]]."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    runs: list[list[int]] = edges.reshape(-1, 2).tolist()
    return runs


def doubtful_runs(block: JudgedBlock, surplus: int) -> list[range]:
    """Return runs of the block's rows that may be paired wrongly, in order of their starts.

    There are three signs: different text, numbers that are far apart, and a different first token. The
    first and the longest run with each sign are returned. `surplus` is not 0 if one side has more rows left.
    """
    far = block.rows_with(FAR)
    # In a smooth table the next row is near enough, so where a slip must come, any change in the first
    # token counts.
    first_differs = block.first_token_differs if surplus else block.first_token_differs & far
    signs = (block.rows_with(UNLIKE), 1), (far, _SHORTEST_RUN), (first_differs, _SHORTEST_RUN)
    chosen: set[range] = set()
    for flags, shortest in signs:
        if not flags.any():
            continue
        # A short run at the end of the block may go on beyond it.
        runs = [
            range(start, stop)
            for start, stop in runs_of_true(flags)
            if stop - start >= shortest or stop == len(flags)
        ]
        if runs:
            longest = sorted(runs, key=len)[-1]
            chosen.update([runs[0], longest])
    return sorted(chosen, key=lambda run: run.start)


class SlipSearch:
    """Tests whether the rows of a block match the other side better after skipping some rows.

    `rows` are all the rows being paired, and the block begins at the indices `start` in them. A run is
    probed at its first differing row, `probe_distance` rows later, and at its end.
    """

    def __init__(self, aligner: Aligner, rows: Sides[Rows], start: Sides[int], probe_distance: int) -> None:
        self._aligner = aligner
        self._rows = rows
        self._start = start
        self._probe_distance = probe_distance
        # How many more rows remain on the expected side. It is negative if the actual side has more.
        self.surplus = (len(rows.expected) - start.expected) - (len(rows.actual) - start.actual)

    def first_slip(self, runs: list[range]) -> Slip | None:
        """Return the earliest slip in the runs of doubtful rows, or None if skipping rows helps in none.

        A slip is a place where one printout has lost or gained rows, so that the two are no longer in step.
        """
        first: Slip | None = None
        for run in runs:
            if first is not None and run.start >= first.position:
                continue
            slip = self._slip_in(run)
            if slip is not None and (first is None or slip < first):
                first = slip
        return first

    def is_unrecognisable(self, run: range) -> bool:
        """Return whether the middle and last rows of a run are both very unlike the rows across from them.

        `run` has positions in the block. Such rows cannot show where one printout has lost or gained rows.
        """
        middle, last = run[len(run) // 2], run[-1]
        return all(self._likeness(position, _NO_SKIP) < _RECOGNISABLE for position in (middle, last))

    def _slip_in(self, run: range) -> Slip | None:
        """Return where in a run of ill-matched rows one printout has lost or gained rows, and how many.

        `run` has positions in the block. Skips are tried at its first differing row, a little later, and at
        its end, since the first rows may merely differ. Return None if no skip makes the rows match better.
        """
        # Rows that agree as they stand are never parted.
        start = next((position for position in run if not self._agree(position)), None)
        if start is None:
            return None
        last = run[-1]
        probes = dict.fromkeys((start, min(start + self._probe_distance, last), last))
        for probe in probes:
            skip = self._best_skip(probe)
            if skip is not None:
                return Slip(self._first_improved(range(start, probe), skip), skip)
        return None

    def _first_improved(self, positions: range, skip: Sides[int]) -> int:
        """Return the first position at which skipping rows gives a better match, or else the range's stop.

        The rows before that position may only differ, and still be in step.
        """

        def is_improved(position: int) -> bool:
            """Return whether the rows at a position are more alike with the skip than without it."""
            return self._likeness(position, skip) > self._likeness(position, _NO_SKIP)

        return positions.start + bisect_left(positions, True, key=is_improved)

    def _best_skip(self, position: int) -> Sides[int] | None:
        """Return how many rows each side should skip at a position, or None if no skip is clearly better.

        `position` is the index of a row in the block. Likeness runs from 0 for unrelated rows to 1 for equal
        ones. If the actual printout has lost two rows here, the result is Sides(expected=2, actual=0).
        """
        unskipped = self._likeness(position, _NO_SKIP)
        if unskipped > _IN_STEP:
            return None
        best_likeness = max(_WEAKEST_MATCH, 1 - _MOST_UNLIKENESS_LEFT * (1 - unskipped))
        best_skip = None
        for skip in self._skips_to_try(search_far=unskipped < _UNRELATED):
            # A look at one row rules most offsets out cheaply.
            if self._likeness(position, skip, row_count=1) <= best_likeness:
                continue
            likeness = self._likeness(position, skip)
            if likeness > best_likeness:
                best_likeness, best_skip = likeness, skip
                if likeness > _GOOD_MATCH:
                    break
        return best_skip

    def _skips_to_try(self, search_far: bool) -> Iterator[Sides[int]]:
        """Yield the ways to skip rows on one side or the other, the likeliest first.

        The first skips the rows that the longer side has too many. Then come 1, 2, 3, ... rows on either
        side. With `search_far`, the longer side then skips every count below twice its surplus.
        """

        def on_longer_side(count: int) -> Sides[int]:
            """Return a skip of `count` rows on the side that has more rows left."""
            return Sides(count, 0) if self.surplus > 0 else Sides(0, count)

        if self.surplus:
            yield on_longer_side(abs(self.surplus))
        for count in range(1, SEARCH_DISTANCE):
            yield Sides(count, 0)
            yield Sides(0, count)
        if search_far:
            yield from map(on_longer_side, range(1, 2 * abs(self.surplus)))

    def _agree(self, position: int) -> bool:
        """Return whether the two rows at a position of the block agree."""
        expected_row = self._rows.expected[self._start.expected + position]
        actual_row = self._rows.actual[self._start.actual + position]
        return self._aligner.agree(expected_row, actual_row)

    def _likeness(self, position: int, skip: Sides[int], row_count: int = 3) -> float:
        """Return the mean likeness, from 0 to 1, of the rows at a position after the given skip."""
        expected_start = self._start.expected + position + skip.expected
        actual_start = self._start.actual + position + skip.actual
        expected_rows = self._rows.expected[expected_start : expected_start + row_count]
        actual_rows = self._rows.actual[actual_start : actual_start + row_count]
        expected = texts_of(self._aligner.expected, expected_rows)
        actual = texts_of(self._aligner.actual, actual_rows)
        return sum(map(self._aligner.likeness, expected, actual)) / row_count
