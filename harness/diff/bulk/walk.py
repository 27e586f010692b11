"""Go down two printouts a block of rows at a time, and get back in step where one lost or gained rows."""

from collections import Counter

import numpy as np

from ..fields.judging import RowJudge
from ..fields.tokens import number_before
from ..model import Sides
from ..rows.align import Aligner, Rows, texts_of
from .distances import DECLINED, EQUAL, FAR, FEWER_DIGITS, NEAR, ROUNDED, UNLIKE, WITHIN_TOLERANCE
from .failures import Failures
from .judging import JudgedBlock, judge_block
from .shapes import Flags, Ints, ShapeTable
from .slips import SEARCH_DISTANCE, SlipSearch, doubtful_runs, runs_of_true

BLOCK_CHARACTERS = 1 << 18  # The arrays of such a block stay in the processor's cache.
MARGIN_ROWS = 12  # So many rows on either side of a slip, and at the end, go to the exact aligner.

_OUTCOMES = {
    EQUAL: "equal",
    ROUNDED: "rounded",
    FEWER_DIGITS: "fewer_digits",
    WITHIN_TOLERANCE: "within_tolerance",
    NEAR: "differs",
    FAR: "differs",
}


class BulkJudge:
    """Pairs and judges the rows of two long printouts in blocks.

    Call `align` first, and then `count_decided_rows`.
    """

    def __init__(self, judge: RowJudge) -> None:
        self._judge = judge
        self._shapes = ShapeTable()
        self._blocks: list[tuple[Ints, JudgedBlock]] = []  # Each with the indices of its expected rows.
        self.failures = Failures([], judge, [])

    def align(self, aligner: Aligner, expected: Rows, actual: Rows) -> None:
        """Pair the given rows of the two printouts in `aligner.partners`, and save the pairs' outcomes.

        Each block is judged as if its rows were in step. Suppose that the actual side has lost row 500 of a
        block. The rows from there on differ, and a search finds that they match if one expected row is
        skipped. The rows before 488 (500 less `MARGIN_ROWS`) are accepted, the slow but exact aligner pairs
        those round the slip, and the next block starts at expected row 513 and actual row 512.
        """
        self._aligner = aligner
        rows = Sides(expected, actual)
        rows_per_block = BLOCK_CHARACTERS * len(expected) // sum(map(len, aligner.expected))
        size = largest_size = max(4 * MARGIN_ROWS, rows_per_block)
        i = j = 0  # Where the block starts in `expected` and in `actual`.
        fruitless_searches = blocks_until_search = 0
        while True:
            size = min(size, len(expected) - i - MARGIN_ROWS, len(actual) - j - MARGIN_ROWS)
            if size <= 0:
                break
            block = self._judge_block(expected[i : i + size], actual[j : j + size])
            search = SlipSearch(aligner, rows, Sides(i, j), MARGIN_ROWS)
            runs = doubtful_runs(block, search.surplus)
            slip = None
            if runs and (search.surplus or not blocks_until_search):
                slip = search.first_slip(runs)
                if search.surplus and not slip:
                    longest = max(runs, key=len)
                    if len(longest) > SEARCH_DISTANCE and search.is_unrecognisable(longest):
                        break  # A slip must come but cannot be found, so the exact aligner does the rest.
                # Where every row differs and none has moved, the searches grow rarer.
                fruitless_searches = 0 if slip else fruitless_searches + 1
                blocks_until_search = 2**fruitless_searches // 2
            blocks_until_search = max(0, blocks_until_search - 1)

            accepted = max(0, slip.position - MARGIN_ROWS) if slip else size
            self._accept(expected[i : i + accepted], actual[j : j + accepted], block.first_rows(accepted))
            if slip:
                next_i = i + slip.position + slip.skip.expected + MARGIN_ROWS
                next_j = j + slip.position + slip.skip.actual + MARGIN_ROWS
                aligner.align(expected[i + accepted : next_i], actual[j + accepted : next_j])
                i, j = next_i, next_j
            else:
                i, j = i + size, j + size
            # After an early slip the blocks start small again, so that less work is thrown away.
            size = min(largest_size, 2 * accepted + 8 * MARGIN_ROWS)
        aligner.align(expected[i:], actual[j:])

    def count_decided_rows(self, counts: Counter[str]) -> list[int]:
        """Add the outcomes of the rows decided in bulk to `counts`, and return the other expected rows.

        The caller must judge those one by one. The differing numbers of the decided rows go to `failures`.
        """
        partners = self._aligner.partners
        is_decided = np.zeros(len(partners), bool)
        differing_by_block = []
        for rows, block in self._blocks:
            decided = self._decided_rows(rows, block)
            is_decided[rows] = decided
            totals = block.code_counts.sum(axis=0, where=decided[:, None])
            for code, outcome in _OUTCOMES.items():
                counts[outcome] += int(totals[code])
            differing = block.differing
            if not decided.all():
                differing = differing.select(decided[differing.rows])
            # Positions in the block become rows of the printout.
            differing_by_block.append(differing._replace(rows=rows[differing.rows]))
        self._blocks.clear()
        self.failures = Failures(differing_by_block, self._judge, partners)
        undecided: list[int] = np.flatnonzero(~is_decided).tolist()
        return undecided

    def _decided_rows(self, rows: Ints, block: JudgedBlock) -> Flags:
        """Return, for each of a block's expected `rows`, whether its outcomes from the bulk judge are final.

        They are not if a token was declined, if the text differs, or if a value is under another column.
        """
        decided: Flags = ~(block.rows_with(DECLINED) | block.rows_with(UNLIKE))
        for position in np.flatnonzero(decided & block.shifted).tolist():
            row = int(rows[position])
            decided[position] = not self._judge.moved_ends(row, self._aligner.partners[row])
        return decided

    def _judge_block(self, expected: Rows, actual: Rows) -> JudgedBlock:
        """Return the outcomes of the given rows, supposing that they pair off in order."""
        tolerances = self._judge.tolerances
        texts = Sides(texts_of(self._aligner.expected, expected), texts_of(self._aligner.actual, actual))

        def choose_tolerance(position: int, end: int) -> int:
            """Return the index of the tolerance for the number that ends at `end` in a row of the block."""
            return tolerances.index_for(
                expected[position], lambda: number_before(texts.expected[position], end)
            )

        return judge_block(texts, tolerances.choices, choose_tolerance, self._shapes)

    def _accept(self, expected: Rows, actual: Rows, block: JudgedBlock) -> None:
        """Pair the rows in order and save their outcomes. Rows whose text differs are aligned again."""
        partners = self._aligner.partners
        if isinstance(expected, range):
            partners[expected.start : expected.stop] = actual
            rows = np.arange(expected.start, expected.stop)
        else:
            for expected_row, actual_row in zip(expected, actual, strict=True):
                partners[expected_row] = actual_row
            rows = np.array(expected, np.int64)
        self._blocks.append((rows, block))
        for start, stop in runs_of_true(block.rows_with(UNLIKE)):
            for expected_row in expected[start:stop]:
                partners[expected_row] = -1
            self._aligner.align(expected[start:stop], actual[start:stop])
