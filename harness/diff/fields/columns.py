"""Find values that stand under another column of their table in the actual printout.

Spacing does not count in a comparison, but where a table has empty cells, the column is all that tells what
a value is. Row 2 has the same words on both sides here, yet 7.25 has moved:

    MEMBER   TENSION  COMPRESSION        MEMBER   TENSION  COMPRESSION
         1      3.50                          1      3.50
         2      7.25                          2                   7.25

Two things can show a move. One is a heading: 7.25 is under different cells of it. The other is a reference
row, which is a nearby row with a value in a cell that this row leaves empty on one side: row 1 above.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from ..model import Sides
from ..pages.cells import PHRASE, WORD, Headings, Span, gap_between, spans
from .pairing import Pair
from .tokens import NUMBER, Token

REFERENCE_ROWS = 12  # How far above and below a row we look for a reference row.
_ALIGNED_ROWS = 4  # How far above and below a row its table must keep to columns.
_MOST_BLANKS_TO_HEADING = 3  # Between a value and the heading that it stands under.
_LONGEST_ROW = 1000  # A longer row is no line of a table, and would be slow to examine.
# The first group is a number, and the second an overflow or a lone point. Other items match no group.
_ITEM = re.compile(rf"(?<![A-Za-z]){NUMBER.pattern}|(\*{{2,}}|(?<!\S)(?<!\. )\.(?!\S| \.))|[=:]|[^\s=:]+")
_SEPARATOR = re.compile(r"(?<=\S)\s+(?=\S)")
_BLANK_TO_0_OTHER_TO_1 = bytes(ord("0") if code == ord(" ") else ord("1") for code in range(256))


class _Item(NamedTuple):
    """Holds the position of a value or a word in a row."""

    span: Span
    point: int | None  # The column of a value's decimal point, if it has one.
    is_value: bool
    is_labelled: bool  # Whether it follows = or a colon.

    @property
    def end(self) -> int:
        _, end = self.span
        return end

    def token(self, row_text: str) -> Token:
        """Return the item with its text, given the text of its row."""
        start, end = self.span
        return Token(start, row_text[start:end])


class _TableRows:
    """Answers questions about the columns of one printout. Rows are given by index."""

    def __init__(self, rows: Sequence[str], headings: Headings) -> None:
        self.rows = rows
        self.headings = headings
        self.items = lru_cache(maxsize=8 * REFERENCE_ROWS)(self._find_items)
        self.keeps_to_columns = lru_cache(maxsize=4)(self._keeps_to_columns)
        self._bit_masks = lru_cache(maxsize=8 * REFERENCE_ROWS)(self._make_bit_masks)

    def _find_items(self, row: int) -> list[_Item]:
        """Return the values and words of a row, from left to right."""
        items = []
        is_labelled = False
        for match in _ITEM.finditer(self.rows[row]):
            text = match[0]
            is_value = match.lastindex is not None  # Only values match a group of the pattern.
            point = None
            if is_value and "." in text:
                point = match.start() + text.index(".")
            items.append(_Item(match.span(), point, is_value, is_labelled))
            is_labelled = text in "=:"  # This applies to the next item.
        return items

    def _make_bit_masks(self, row: int) -> tuple[int, int]:
        """Return two masks with a bit for each column: where the row is not blank, and where words begin."""
        text = self.rows[row].encode("ascii", "replace")
        filled = int(text[::-1].translate(_BLANK_TO_0_OTHER_TO_1) or b"0", 2)
        return filled, filled & ~(filled << 1)

    def has_empty_cell(self, row: int, reference: int) -> bool:
        """Return whether the row is blank in all the columns of some word of the reference row.

        For speed, all words are tested in one addition. Adding 1 at the first bit of a word carries past
        the word's end only if all its bits are set, which means that the row covers none of them.
        """
        reference_filled, word_starts = self._bit_masks(reference)
        row_filled, _ = self._bit_masks(row)
        uncovered = reference_filled & ~row_filled
        return bool((uncovered + word_starts) & ~reference_filled)

    def _keeps_to_columns(self, row: int) -> bool:
        """Return whether the similar rows round this one line up in columns, as free format does not.

        Similar rows have values, and begin as this row does: with a value, or with a word. At least two are
        needed.
        """
        similar_rows = []
        for nearby in range(max(0, row - _ALIGNED_ROWS), min(len(self.rows), row + _ALIGNED_ROWS + 1)):
            items = self.items(nearby)
            if _is_data_row(items) and items[0].is_value == self.items(row)[0].is_value:
                similar_rows.append(items)
        return len(similar_rows) > 1 and all(_rows_line_up(*rows) for rows in combinations(similar_rows, 2))

    def is_evenly_spaced(self, row: int, reference_text: str) -> bool:
        """Return whether the row, the reference and the heading have one separator between all their words.

        In such a table an empty cell leaves no trace.
        """
        texts = [self.rows[row], reference_text]
        if headings := self.headings.above(row):
            texts.append(self.headings.texts[headings[-1]])
        return len({separator for text in texts for separator in _SEPARATOR.findall(text)}) == 1

    def is_under_heading(self, row: int, item: _Item) -> bool:
        """Return whether an item of the row overlaps some cell of the headings above it."""
        return any(
            gap_between(item.span, cell) < 0
            for heading in self.headings.above(row)
            for cell in spans(PHRASE, self.headings.texts[heading])
        )


class ColumnCheck:
    """Finds values that changed column. `partners` has the actual row of each expected row, or -1."""

    def __init__(self, rows: Sides[Sequence[str]], headings: Sides[Headings], partners: Sequence[int]):
        self.expected = _TableRows(rows.expected, headings.expected)
        self.actual = _TableRows(rows.actual, headings.actual)
        self.partners = partners

    def moved_values(self, expected_row: int, actual_row: int) -> list[Pair]:
        """Return each value that is under another column in the actual row, with its text on both sides.

        The arguments are the indices of two paired rows. Only an empty cell makes a move possible, so one
        must show: against a nearby row that fills it (a reference), or against a heading with more words than
        the row. A value after "=" or ":" is named by its label, and a shift of one column is only a change of
        width.
        """
        texts = Sides(self.expected.rows[expected_row], self.actual.rows[actual_row])
        if not all(map(_may_be_table_row, texts)):
            return []
        rows = Sides(expected_row, actual_row)
        references = [
            Sides(expected, actual)
            for expected, actual in self._nearby_pairs(expected_row)
            if self.expected.has_empty_cell(expected_row, expected)
            or self.actual.has_empty_cell(actual_row, actual)
        ]
        headings = self.headings_with_spare_words(rows)
        if not (references or headings):
            return []
        items = self._items(rows)
        if len(items.expected) != len(items.actual) or self._is_in_free_format_on_one_side(rows):
            return []
        moved: set[int] = set()
        for reference in references:
            moved.update(self._moved_by_reference(rows, reference))
        for heading in headings:
            moved.update(self._moved_by_heading(rows, heading))
        pairs = []
        for index in moved:
            expected, actual = items.expected[index], items.actual[index]
            if expected.is_value and not expected.is_labelled and abs(expected.end - actual.end) > 1:
                pairs.append(Pair(expected.token(texts.expected), actual.token(texts.actual), number_count=0))
        return pairs

    def _is_in_free_format_on_one_side(self, rows: Sides[int]) -> bool:
        """Return whether one side prints this row and those like it with single blanks, whatever the indent.

        Some other row must have wider gaps on the other side. Otherwise this row alone may have lost a gap.
        """
        word_count = len(self.expected.rows[rows.expected].split())
        if word_count < 2:
            return False
        has_gaps = [
            Sides("  " in self.expected.rows[expected].strip(), "  " in self.actual.rows[actual].strip())
            for expected, actual in self._nearby_pairs(rows.expected)
            if abs(expected - rows.expected) <= _ALIGNED_ROWS and _is_data_row(self.expected.items(expected))
        ]
        if all(expected == actual for expected, actual in has_gaps):
            return False
        has_gaps.append(
            Sides(
                "  " in self.expected.rows[rows.expected].strip(),
                "  " in self.actual.rows[rows.actual].strip(),
            )
        )
        return not (any(gaps.expected for gaps in has_gaps) and any(gaps.actual for gaps in has_gaps))

    def _items(self, rows: Sides[int]) -> Sides[list[_Item]]:
        """Return the values and words of a row of each printout."""
        return Sides(self.expected.items(rows.expected), self.actual.items(rows.actual))

    def _nearby_pairs(self, expected_row: int) -> list[tuple[int, int]]:
        """Return the index of each expected row near this one, with that of the actual row paired with it.

        A row that the actual printout lacks has a negative partner, and is left out.
        """
        first = max(0, expected_row - REFERENCE_ROWS)
        stop = min(len(self.partners), expected_row + REFERENCE_ROWS + 1)
        partners = self.partners
        return [
            (row, partners[row]) for row in range(first, stop) if row != expected_row and partners[row] >= 0
        ]

    def headings_with_spare_words(self, rows: Sides[int]) -> list[Sides[int]]:
        """Return the heading rows above that read the same on both sides and have more words than the row.

        `rows` has the index of a row in each printout. "ID  TENSION  COMPRESSION" has a word to spare over
        "2  7.25", so that row may have an empty cell.
        """
        headings = []
        for expected, actual in zip(
            reversed(self.expected.headings.above(rows.expected)),
            reversed(self.actual.headings.above(rows.actual)),
            strict=False,
        ):
            words = self.expected.headings.texts[expected].split()
            same_words = words == self.actual.headings.texts[actual].split()
            if same_words and len(words) > len(self.expected.rows[rows.expected].split()):
                headings.append(Sides(expected, actual))
        return headings

    def _both_are_tables(self, rows: Sides[int], reference_texts: Sides[str]) -> bool:
        """Return whether each side's row is in a table with fixed columns, where an empty cell would show.

        `rows` has the row's index on each side, and `reference_texts` the nearby row or heading to compare it
        with.
        """
        return all(
            table.keeps_to_columns(row) and not table.is_evenly_spaced(row, text)
            for table, row, text in zip((self.expected, self.actual), rows, reference_texts, strict=True)
        )

    def _moved_by_reference(self, rows: Sides[int], reference_rows: Sides[int]) -> Iterator[int]:
        """Yield the index of each item that a nearby reference row shows to have changed column.

        An item is a value or a word of the row. `rows` and `reference_rows` have an index for each printout.
        Here 7.25 is under the reference's 3.50 in the expected printout, but that cell is empty in the actual
        one:

            reference    1   3.50             1   3.50
            row          2   7.25             2          7.25
        """
        items, references = self._items(rows), self._items(reference_rows)
        if len(references.expected) != len(references.actual):
            return
        if not any(item.is_value for item in (*references.expected, *references.actual)):
            return
        if not all(map(_rows_line_up, items, references)):
            return
        same_layout = all(map(_items_line_up, references.expected, references.actual))
        if not self._is_in_same_table(rows, reference_rows, same_layout):
            return
        for index in _items_over_empty_cells(items, references):
            if same_layout or self._has_other_column(rows, index, in_actual=True):
                yield index
        for index in _items_over_empty_cells(items.swapped(), references.swapped()):
            if same_layout or self._has_other_column(rows, index, in_actual=False):
                yield index

    def _is_in_same_table(self, rows: Sides[int], reference_rows: Sides[int], same_layout: bool) -> bool:
        """Return whether a row and a nearby reference row evidently belong to one table on both sides.

        `same_layout` says whether the reference row has the same columns in both printouts. If it has not,
        more evidence is needed: each side must be a table in its own right.
        """
        items, references = self._items(rows), self._items(reference_rows)
        first_items_line_up = all(
            _items_line_up(row[0], reference[0]) for row, reference in zip(items, references, strict=True)
        )
        if same_layout:
            words_stayed = all(
                expected.is_value or _items_line_up(expected, actual)
                for expected, actual in zip(items.expected, items.actual, strict=True)
            )
            return words_stayed and (
                first_items_line_up or all(item.is_value for item in references.expected)
            )
        texts = Sides(self.expected.rows[reference_rows.expected], self.actual.rows[reference_rows.actual])
        return first_items_line_up and items.expected[0].is_value and self._both_are_tables(rows, texts)

    def _has_other_column(self, rows: Sides[int], index: int, in_actual: bool) -> bool:
        """Return whether a value that shifted has landed in another column of its table.

        The value is item `index` of the two `rows`. `in_actual` selects the printout to look in. There it
        must be under a heading or line up with a value of a nearby row. And no nearby value may line up with
        it in both printouts, for then the whole column has moved with it.
        """
        items = self._items(rows)
        expected_item, actual_item = items.expected[index], items.actual[index]
        alignments = []
        for expected_row, actual_row in self._nearby_pairs(rows.expected):
            nearby = zip(self.expected.items(expected_row), self.actual.items(actual_row), strict=False)
            alignments += [
                Sides(_items_line_up(expected_item, expected), _items_line_up(actual_item, actual))
                for expected, actual in nearby
                if expected.is_value
            ]
        if any(lines_up.expected and lines_up.actual for lines_up in alignments):
            return False
        if in_actual:
            has_neighbour = any(lines_up.actual for lines_up in alignments)
            return has_neighbour or self.actual.is_under_heading(rows.actual, actual_item)
        has_neighbour = any(lines_up.expected for lines_up in alignments)
        return has_neighbour or self.expected.is_under_heading(rows.expected, expected_item)

    def _moved_by_heading(self, rows: Sides[int], heading_rows: Sides[int]) -> Iterator[int]:
        """Yield the index of each item that is under different cells of a heading on the two sides.

        An item is a value or a word of the row. `rows` and `heading_rows` have an index for each printout.
        The heading is cut into cells in two ways: at wide gaps, and at every blank. It must have more cells
        than the row has items, or no cell is empty. Single words and changed layouts are weaker evidence, so
        an item must then end exactly where its cell ends.
        """
        texts = Sides(
            self.expected.headings.texts[heading_rows.expected],
            self.actual.headings.texts[heading_rows.actual],
        )
        items = self._items(rows)
        same_layout = texts.expected.rstrip() == texts.actual.rstrip()
        if not same_layout and not self._both_are_tables(rows, texts):
            return
        for pattern in (PHRASE, WORD):
            cells = Sides(spans(pattern, texts.expected), spans(pattern, texts.actual))
            if len(cells.expected) != len(cells.actual) or len(cells.expected) <= len(items.expected):
                continue
            right_aligned = pattern is WORD or not same_layout
            expected_cells = _cells_above(items.expected, cells.expected, right_aligned)
            actual_cells = _cells_above(items.actual, cells.actual, right_aligned)
            for index, (expected, actual) in enumerate(zip(expected_cells, actual_cells, strict=False)):
                if expected != actual:
                    yield index


def _is_data_row(items: Sequence[_Item]) -> bool:
    """Return whether a row has several items, and a value among them."""
    return len(items) > 1 and any(item.is_value for item in items)


def _may_be_table_row(text: str) -> bool:
    """Return whether a row has a wide gap, which may be an empty cell, and is not too long for a table."""
    return "  " in text and len(text) < _LONGEST_ROW


def _items_over_empty_cells(items: Sides[list[_Item]], references: Sides[list[_Item]]) -> Iterator[int]:
    """Yield the index of each expected item whose cell is empty in the actual row.

    The cells are marked out by the values among `references`, the items of a nearby row on each side.
    """
    for expected_cell, actual_cell in zip(references.expected, references.actual, strict=True):
        if expected_cell.is_value and all(
            gap_between(actual_cell.span, item.span) >= 0 for item in items.actual
        ):
            for index, item in enumerate(items.expected):
                if _items_line_up(item, expected_cell):
                    yield index


def _cells_above(items: Sequence[_Item], cells: Sequence[Span], right_aligned: bool) -> list[int]:
    """Return the index of the heading cell above each item, or [] unless each item has a cell of its own.

    With `right_aligned`, an item must end exactly where its cell ends.
    """
    indices = []
    for item in items:
        blanks, nearest = min((gap_between(item.span, cell), index) for index, cell in enumerate(cells))
        _, cell_end = cells[nearest]
        if blanks > _MOST_BLANKS_TO_HEADING or (right_aligned and item.end != cell_end):
            return []
        indices.append(nearest)
    return indices if len(set(indices)) == len(indices) else []


def _items_line_up(first: _Item, second: _Item) -> bool:
    """Return whether two items start, end or have their decimal points in the same column."""
    first_start, first_end = first.span
    second_start, second_end = second.span
    if first_end == second_end or first_start == second_start:
        return True
    return first.point is not None and first.point == second.point


def _rows_line_up(first_row: Sequence[_Item], second_row: Sequence[_Item]) -> bool:
    """Return whether each value of either row lines up with every item that it overlaps in the other."""
    return all(
        _items_line_up(first, second)
        for first in first_row
        for second in second_row
        if (first.is_value or second.is_value) and gap_between(first.span, second.span) < 0
    )
