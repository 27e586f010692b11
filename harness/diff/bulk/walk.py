"""Go down two printouts a block of rows at a time, and get back in step where one lost or gained rows."""

import heapq
from collections import Counter
from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from ..fields.judging import RowJudge
from ..model import FieldComparison, Sides
from ..ranking import Differences, LazyDifferences, rank
from ..rows.align import UNPAIRED, Aligner, Rows, texts_of
from .distances import DECLINED, EQUAL, FAR, FEWER_DIGITS, NEAR, ROUNDED, UNLIKE, WITHIN_TOLERANCE
from .failures import ChangedWords, Failures
from .judging import JudgedBlock, judge_block
from .rules import BlockTolerances
from .shapes import Flags, Ints, ShapeTable
from .slips import SEARCH_DISTANCE, SlipSearch, doubtful_runs, runs_of_true
from .wording import SAME_WORDING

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


class _SearchSchedule:
    """Makes the searches for a slip rarer while they find none, as where all rows differ but none moved."""

    def __init__(self) -> None:
        self._fruitless_searches = 0
        self._blocks_until_search = 0

    @property
    def is_due(self) -> bool:
        """Return whether the present block should be searched."""
        return self._blocks_until_search == 0

    def record_search(self, found_slip: bool) -> None:
        """Set the wait for the next search: none after a success, and 1, 2, 4, ... blocks after failures."""
        self._fruitless_searches = 0 if found_slip else self._fruitless_searches + 1
        self._blocks_until_search = 2**self._fruitless_searches // 2

    def count_block(self) -> None:
        """Shorten the wait by one block."""
        self._blocks_until_search = max(0, self._blocks_until_search - 1)


class BulkJudge:
    """Pairs and judges the rows of two long printouts in blocks.

    Call `align` first, then `count_decided_rows`, and then `merge_differences`.
    """

    def __init__(self, judge: RowJudge) -> None:
        self._judge = judge
        self._shapes = ShapeTable(judge.number_pattern)
        self._blocks: list[tuple[Ints, JudgedBlock]] = []  # Each with the indices of its expected rows.
        self.failures = Failures([], judge, [])
        self.changed_words = ChangedWords(np.zeros(0, np.int64), judge, [])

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
        schedule = _SearchSchedule()
        while True:
            size = min(size, len(expected) - i - MARGIN_ROWS, len(actual) - j - MARGIN_ROWS)
            if size <= 0:
                break
            block = self._judge_block(expected[i : i + size], actual[j : j + size])

            # Search the runs of doubtful rows for a slip. If one side has a surplus of rows, one must come.
            search = SlipSearch(aligner, rows, Sides(i, j), MARGIN_ROWS)
            runs = doubtful_runs(block, search.surplus)
            slip = None
            if runs and (search.surplus or schedule.is_due):
                slip = search.first_slip(runs)
                if search.surplus and not slip:
                    longest = max(runs, key=len)
                    if len(longest) > SEARCH_DISTANCE and search.is_unrecognisable(longest):
                        break  # A slip must come but cannot be found, so the exact aligner does the rest.
                schedule.record_search(found_slip=slip is not None)
            schedule.count_block()

            # Accept the rows that are in step, and give those round a slip to the exact aligner.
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

        The caller must judge those one by one. The differing numbers of the decided rows go to `failures`,
        and their differing text to `changed_words`.
        """
        partners = self._aligner.partners
        is_decided = np.zeros(len(partners), bool)
        changed_word_counts = np.zeros(len(partners), np.int64)
        differing_by_block = []
        for rows, block in self._blocks:
            decided, changed_word_counts[rows] = self._decide_rows(rows, block)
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
        self.changed_words = ChangedWords(changed_word_counts, self._judge, partners)
        undecided: list[int] = np.flatnonzero(~is_decided).tolist()
        return undecided

    def merge_differences(
        self, numbers: list[FieldComparison], text_and_lines: list[tuple[int, FieldComparison]]
    ) -> Differences:
        """Return the differences of the decided rows, merged in order with those of the other rows.

        `numbers` must be sorted by `rank`. Each of `text_and_lines` comes after its expected row, in order.
        """

        def all_numbers() -> Iterator[FieldComparison]:
            """Return the differing numbers of both sources, worst first."""
            return heapq.merge(numbers, self.failures.worst_first(), key=rank)

        def all_text_and_lines() -> Iterator[FieldComparison]:
            """Return the differing text and lines of both sources, in the order of their expected rows."""
            merged = heapq.merge(text_and_lines, self.changed_words.in_order(), key=itemgetter(0))
            return (difference for _, difference in merged)

        return Differences(
            LazyDifferences(len(numbers) + len(self.failures), all_numbers),
            LazyDifferences(len(text_and_lines) + len(self.changed_words), all_text_and_lines),
        )

    def _decide_rows(self, rows: Ints, block: JudgedBlock) -> tuple[Flags, Ints]:
        """Return, for each of a block's expected `rows`, whether its outcomes are final, and a count.

        The count is that of its pieces of text that differ. Outcomes are not final if a number was
        declined (left to the slower judge), if the text differs in more than its words, or if a value is
        under another column. A rewording is one change of words, such as "X =" to "Y =", which many rows may
        share.
        """
        partners = self._aligner.partners
        decided: Flags = ~(block.rows_with(DECLINED) | block.rows_with(UNLIKE))
        changed_word_counts = np.zeros(len(rows), np.int64)

        # One row of each rewording is examined for all.
        reworded = np.flatnonzero(decided & (block.rewordings != SAME_WORDING))
        _, examples, groups = np.unique(block.rewordings[reworded], return_index=True, return_inverse=True)
        changes = [self._judge.changed_words(row, partners[row]) for row in rows[reworded[examples]].tolist()]
        decided[reworded] = np.array([words is not None for words in changes], bool)[groups]
        changed_word_counts[reworded] = np.array([len(words or ()) for words in changes], np.int64)[groups]

        shifted = decided & block.shifted & (changed_word_counts == 0)
        if shifted.any():
            decided[self._positions_with_moves(rows, shifted, block.in_full_table)] = False
        return decided, changed_word_counts

    def _positions_with_moves(self, rows: Ints, shifted: Flags, in_full_table: Flags) -> list[int]:
        """Return the positions in a block of the `shifted` rows in which a field is in another column.

        `rows` are the block's expected rows, and the two flags have an entry for each. A row is shifted if
        its tokens end in other columns on the actual side. One that is `in_full_table` has no empty cell
        nearby for a value to move to, so the slow check is skipped for it where that is safe.
        """
        from ..fields.columns import REFERENCE_ROWS  # Its patterns are slow to compile.

        check, partners = self._judge.move_check, self._aligner.partners
        if check is None:
            return []
        to_check = shifted.copy()
        for start, stop in runs_of_true(in_full_table[: max(0, len(rows) - REFERENCE_ROWS)]):
            # A block leaves out page headers, so its rows may not be adjacent in the printouts.
            first, last = int(rows[start - REFERENCE_ROWS]), int(rows[stop - 1 + REFERENCE_ROWS])
            span = stop - start - 1 + 2 * REFERENCE_ROWS
            are_adjacent = last - first == partners[last] - partners[first] == span
            if are_adjacent and not check.may_move_in_full_table(last, partners[last]):
                to_check[start:stop] = False
        positions = np.flatnonzero(to_check)
        return [
            position
            for position, row in zip(positions.tolist(), rows[positions].tolist(), strict=True)
            if check.moved_fields(row, partners[row])
        ]

    def _judge_block(self, expected: Rows, actual: Rows) -> JudgedBlock:
        """Return the outcomes of the given rows, supposing that they pair off in order."""
        texts = Sides(texts_of(self._aligner.expected, expected), texts_of(self._aligner.actual, actual))
        tolerances = BlockTolerances(self._judge.tolerances, expected, self._judge.number_pattern)
        return judge_block(texts, tolerances, self._shapes)

    def _accept(self, expected: Rows, actual: Rows, block: JudgedBlock) -> None:
        """Pair the rows in order and save their outcomes. Rows that are unlike are aligned again."""
        partners = self._aligner.partners
        self._aligner.pair_in_order(expected, actual)
        if isinstance(expected, range):
            rows = np.arange(expected.start, expected.stop)
        else:
            rows = np.array(expected, np.int64)
        self._blocks.append((rows, block))
        for start, stop in runs_of_true(block.rows_with(UNLIKE)):
            for expected_row in expected[start:stop]:
                partners[expected_row] = UNPAIRED
            self._aligner.align(expected[start:stop], actual[start:stop])
