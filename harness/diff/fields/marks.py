"""Find marks whose position is the result, and which stand in another column in the actual printout.

A mark is a character or a symbol that stands alone, such as the point of a line-printer plot, or the X in a
table of flags. Both of these rows have the same words on both sides, and both differ:

    0.20 I         I      *  I           0.20 I         I *       I

    MEMBER   YIELDED   BUCKLED           MEMBER   YIELDED   BUCKLED
        11      X                            11                X

A mark may also shift because a rewrite lays its output out anew, and that is no difference. So a mark has
moved only if the rest of its row shows that the layout is the same, or if it is under another heading.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice, takewhile
from typing import NamedTuple

from ..model import Sides
from ..pages.cells import PHRASE, WORD, Headings
from .pairing import Pair
from .positions import PairedPiece, overlap, paired_pieces
from .tokens import NUMBER, Token

_NEARBY_ROWS = 6  # How far above and below a row we look for its table or plot.
_ROWS_SEARCHED_FOR_INDENT = 200
_INDENTS_SAMPLED = 3  # A few rows, since the very nearest may be a title with an indent of its own.
_CELL_GAP = 2  # One blank separates words, and two or more separate the cells of a table.
_LONGEST_FLAG = 3  # A longer run of symbols is a bar or an ornament.
_FEWEST_COLUMNS_OF_CURVE = 3  # A symbol that keeps to two columns may be a flag in a table.
_LONGEST_ROW = 1000  # A longer row is no line of a table or plot, and would be slow to examine.
_MARK = re.compile(r"[\w:=]|[^\w\s=:,;/()\[\]]{1,3}")
_BORDERS = ("|", "!", ":")  # These draw frames and tables, and are never the point of a plot.
_AXES = (*_BORDERS, "I")
_AXIS_AND_POINT = re.compile(r"I\W")
_POINTS_THAT_TOUCH = re.compile(r"(?![-+.0-9]+$)\S{2,3}")
_BAR = re.compile(r"([*#@X])\1{1,39}")  # A longer run is a ruled line.
_LETTER_SPACED = re.compile(r"(?<!\S)(?:[A-Za-z] ){3}[A-Za-z](?!\S)")
# This quick test excludes the rows that have only numbers. A single digit may be the point of a plot.
_MAY_HAVE_MARK = re.compile(r"[^\s0-9.EeDd+-]|(?<!\S)[-+.EeDd]+(?!\S)|\S\s+[0-9](?!\S)|^\s*[0-9]\s*$")


class _RowItem(NamedTuple):
    """Holds a piece of a row on both sides, with the word that it is part of in the expected row."""

    piece: PairedPiece
    word: Token
    is_mark: bool

    @property
    def tokens(self) -> Sides[Token]:
        return Sides(self.piece.expected.token, self.piece.actual.token)

    @property
    def offset(self) -> int:
        """Return by how many columns the piece ends further right in the actual row."""
        return _offset(self.tokens)


class MarkCheck:
    """Finds marks that changed column. `partners` has the actual row of each expected row, or -1."""

    def __init__(self, rows: Sides[Sequence[str]], expected_headings: Headings, partners: Sequence[int]):
        self._rows = rows
        self._headings = expected_headings
        self._partners = partners
        self._paired_words = lru_cache(maxsize=8 * _NEARBY_ROWS)(self._pair_words)

    def moved_marks(self, expected_row: int, actual_row: int) -> list[Pair]:
        """Return each mark, or word in a table, that has moved, with its place on both sides.

        The arguments are the indices of two paired rows. A mark is a symbol that stands alone, so that its
        position is the result: the * in "0.2 I   *   I" against "0.2 I *     I", or an X under another
        heading.
        """
        texts = Sides(self._rows.expected[expected_row], self._rows.actual[actual_row])
        if len(texts.expected) > _LONGEST_ROW or not _MAY_HAVE_MARK.search(texts.expected):
            return []
        if _LETTER_SPACED.search(texts.expected) or self._is_in_free_format_on_one_side(expected_row):
            return []
        items = _items_of(texts)
        pairs = []
        for index, item in enumerate(items):
            if not _has_shifted(item, items[0]):
                continue
            begins_word = item.tokens.expected.start == item.word.start and not item.piece.expected.is_number
            if item.is_mark and self._mark_has_moved(expected_row, items, index):
                pairs.append(Pair(*item.tokens, number_count=0))
            elif index > 0 and begins_word:
                word = Sides(item.word, Token(item.tokens.actual.start, item.word.text))
                if self._is_under_another_cell(expected_row, items[0], item, word):
                    pairs.append(Pair(*word, number_count=0))
        return pairs

    def _mark_has_moved(self, row: int, items: list[_RowItem], index: int) -> bool:
        """Return whether a mark that has shifted did so by itself, and not with the layout of its row.

        A mark is a symbol that stands alone, such as the point of a plot. It is `items[index]`, where `items`
        are the numbers and characters of expected row `row`, each with its place in both printouts. It has
        moved if it is between the lines of a frame that stayed, on a curve, after an axis, or a flag in a
        table.
        """
        mark = items[index]
        symbol = mark.tokens.expected.text
        if symbol in _BORDERS:
            return False
        if symbol.isdigit() and not (_follows_axis(items, index) or all(item.is_mark for item in items[1:])):
            return False  # Among other fields, a digit is a count.
        column = self._words_in_column_of(row, mark)
        if symbol.isdigit() and any(NUMBER.fullmatch(words.expected.text) for words in column):
            # In a column of numbers, a digit is a value unless it traces a curve.
            return self._is_plotted(row, mark) and _rest_of_row_stayed(items, index)
        if _is_within_frame(items, index):
            return not symbol.isdigit() or _follows_axis(items, index) or self._is_plotted(row, mark)
        if self._layout_explains_shift(row, items, index, column):
            return False
        return self._is_plotted(row, mark) or _follows_axis(items, index) or _is_flag(items, index, column)

    def _words_in_column_of(self, row: int, mark: _RowItem) -> list[Sides[Token]]:
        """Return the words of the nearby rows that are above or below a mark in both printouts."""
        neighbours = [words for nearby in self._nearby_rows(row) for words in self._paired_words(nearby)]
        return [words for words in neighbours if all(map(overlap, words, mark.tokens))]

    def _layout_explains_shift(
        self, row: int, items: list[_RowItem], index: int, column: list[Sides[Token]]
    ) -> bool:
        """Return whether the mark `items[index]` shifted along with its row, the indent, or its column.

        A mark is a symbol that stands alone, and `items` are the pieces of expected row `row`. An offset is
        how far right a piece has shifted in the actual printout. `column` has the words above and below the
        mark, such as its heading: if one of them has a shift of its own, the column was laid out anew.
        """
        if not _rest_of_row_stayed(items, index):
            return True
        if index == 0 and items[index].offset in self._changes_of_indent(row):
            return True
        previous_offset = items[index - 1].offset if index else 0
        column_offsets = [_offset(words) for words in column if not _is_mark(words.expected.text)]
        return any(offset not in (0, previous_offset) for offset in column_offsets)

    def _is_in_free_format_on_one_side(self, row: int) -> bool:
        """Return whether just one side has only single blanks within this row and those nearby.

        `row` is an index in the expected printout. The other side must have wide gaps in two rows or more,
        since a single row may just have lost its gap.
        """
        nearby_rows = self._nearby_rows(row)
        expected_gaps = ["  " in self._rows.expected[nearby].strip() for nearby in (row, *nearby_rows)]
        actual_gaps = [
            "  " in self._rows.actual[self._partners[nearby]].strip() for nearby in (row, *nearby_rows)
        ]
        fewer_gaps, more_gaps = sorted((sum(expected_gaps), sum(actual_gaps)))
        return fewer_gaps == 0 and more_gaps > 1

    def _is_plotted(self, row: int, mark: _RowItem) -> bool:
        """Return whether a mark's symbol wanders from row to row, as the points of a curve do.

        The `mark` is a lone symbol, such as *, in expected row `row`. The nearby rows must have that symbol
        in several columns, and fewer than half of them may have anything in the mark's own column, as a table
        would.
        """
        rows = self._nearby_rows(row)
        symbol = mark.tokens.expected.text
        columns = Sides({mark.tokens.expected.start}, {mark.tokens.actual.start})
        rows_with_symbol = set()
        rows_with_same_column = 0
        for nearby in rows:
            for words in self._paired_words(nearby):
                if _is_mark(words.expected.text) and words.expected.text[0] == symbol:
                    rows_with_symbol.add(nearby)
                    columns.expected.add(words.expected.start)
                    columns.actual.add(words.actual.start)
                if all(map(overlap, words, mark.tokens)):
                    rows_with_same_column += 1
        half_of_rows = len(rows) / 2
        if symbol.isdigit() and len(rows_with_symbol) < half_of_rows:
            return False  # A digit that few rows have is a value.
        wanders = max(map(len, columns)) >= _FEWEST_COLUMNS_OF_CURVE
        return wanders and rows_with_same_column < half_of_rows

    def _is_under_another_cell(self, row: int, first: _RowItem, item: _RowItem, word: Sides[Token]) -> bool:
        """Return whether a word of a table stands under different cells of a nearby row on the two sides.

        For example, YES is under YIELDED in one printout and under BUCKLED in the other. The nearby row must
        have more cells than this one. `item` begins the word, and `first` begins its row: it must be under
        the same cell on both sides, or in the same column.
        """
        if min(item.piece.expected.blanks_before, item.piece.actual.blanks_before) < _CELL_GAP:
            return False  # After a single blank, the word is no cell of its own.
        found = False
        cell_count = len(PHRASE.findall(self._rows.expected[row]))
        for nearby in self._nearby_rows(row):
            cells = self._paired_cells(nearby)
            in_same_column = [cell.expected.text for cell in cells if all(map(overlap, cell, word))]
            if word.expected.text in in_same_column or len(cells) < 2:
                continue  # A row with the same word there, or with no columns, shows nothing.
            if in_same_column:
                return False  # Its heading, or the values of its column, went along.
            first_stayed = not first.offset or all(map(_is_near, cells[0], first.tokens))
            has_old_cell = any(overlap(cell.expected, word.expected) for cell in cells)
            has_new_cell = any(overlap(cell.actual, word.actual) for cell in cells)
            if len(cells) > cell_count and first_stayed and has_old_cell and has_new_cell:
                found = True
        return found

    def _changes_of_indent(self, row: int) -> list[int]:
        """Return how much further the actual printout indents the nearest rows that begin with no mark."""

        def changes() -> Iterator[int]:
            """Yield the change of indent of each row that begins with no mark, nearest row first."""
            for distance in range(1, _ROWS_SEARCHED_FOR_INDENT):
                for nearby in filter(self._is_paired, (row - distance, row + distance)):
                    for words in self._paired_words(nearby)[:1]:
                        if not _MARK.fullmatch(words.expected.text):
                            yield words.actual.start - words.expected.start

        return list(islice(changes(), _INDENTS_SAMPLED))

    def _nearby_rows(self, row: int) -> list[int]:
        """Return the paired rows just above and below a row, and those of the heading over it."""
        rows = {*range(row - _NEARBY_ROWS, row + _NEARBY_ROWS + 1), *self._headings.above(row)}
        return sorted(filter(self._is_paired, rows - {row}))

    def _is_paired(self, row: int) -> bool:
        """Return whether an expected row exists and has an actual row. One without has a negative partner."""
        return 0 <= row < len(self._partners) and self._partners[row] >= 0

    def _paired_cells(self, row: int) -> list[Sides[Token]]:
        """Return the cells of an expected row, each with that of the actual row."""
        return self._pair_words(row, PHRASE)

    def _pair_words(self, row: int, pattern: re.Pattern[str] = WORD) -> list[Sides[Token]]:
        """Return the words of an expected row, each with the word in the same position of its actual row.

        `pattern` says what a word is. The list is empty if the two rows have different numbers of words.
        """
        expected = _tokens(pattern, self._rows.expected[row])
        actual = _tokens(pattern, self._rows.actual[self._partners[row]])
        return list(map(Sides, expected, actual)) if len(expected) == len(actual) else []


def _items_of(texts: Sides[str]) -> list[_RowItem]:
    """Return each number or other character of two rows, with its word and with whether it is a mark.

    A mark is a symbol that stands alone, so that its position may be a result. In "0.2 I  *  I", the * and
    both axes I are marks, and 0.2 is not. The list is empty if the rows are spaced alike, or differ in their
    words.
    """
    pieces = paired_pieces(texts, NUMBER)
    if all(piece.expected.blanks_before == piece.actual.blanks_before for piece in pieces):
        return []
    expected_words = _word_at_each_column(texts.expected)
    actual_words = _word_at_each_column(texts.actual)
    axes = [word.start for word in _tokens(WORD, texts.expected) if word.text in _AXES]
    items: list[_RowItem] = []
    for piece in pieces:
        word = expected_words[piece.expected.token.start]
        # A point may touch the frame of its plot on one side, and so be part of a longer word there.
        is_mark = _is_mark(word.text) or _is_mark(actual_words[piece.actual.token.start].text)
        if axes and axes[0] < word.start < axes[-1] and _POINTS_THAT_TOUCH.fullmatch(word.text):
            is_mark = True
        if word.text == "." and ". ." in texts.expected[max(0, word.start - 2) : word.end + 2]:
            is_mark = False  # It is one of the dots that lead from a label to its value.
        if is_mark and piece.expected.token.text == "=":
            is_mark = all(map(_may_be_plot_point, texts, (piece.expected.token, piece.actual.token)))
        if piece.expected.is_number:
            is_same_digit = piece.expected.token.text == piece.actual.token.text
            numbers_the_row = not items and len(pieces) > 1  # It is the first of several pieces.
            is_mark = is_mark and is_same_digit and not numbers_the_row
        items.append(_RowItem(piece, word, is_mark))
    return items


def _word_at_each_column(text: str) -> dict[int, Token]:
    """Return, for each column of a row that is not blank, the word that covers it."""
    return {column: word for word in _tokens(WORD, text) for column in range(word.start, word.end)}


def _may_be_plot_point(row: str, equals_sign: Token) -> bool:
    """Return whether an equals sign may be the point of a plot, because it joins no name to a value.

    It may in "0.2 I   =   I", but not in "X = 1.5". An axis is a character such as I or | that frames a plot.
    """
    before, after = row[: equals_sign.start].split(), row[equals_sign.end :].split()
    previous = before[-1] if before else ""
    if _AXIS_AND_POINT.fullmatch(previous):
        previous = previous[1:]
    follows_letters = any(map(str.isalpha, previous)) and not NUMBER.fullmatch(previous)
    # In a row with an axis, a single letter may be the point of another curve, or the axis itself.
    if follows_letters and (len(previous) > 1 or not any(word in _AXES for word in before)):
        return False
    if not after or after[0] in _AXES:
        return True
    stands_clear = row.startswith("  ", equals_sign.end)
    if len(after[0]) > 1 or after[0].isdigit():
        return stands_clear and not follows_letters
    return stands_clear or not after[0].isalpha()


def _has_shifted(item: _RowItem, first: _RowItem) -> bool:
    """Return whether an item has shifted, either on the page or against the first item of its row.

    An item is a number or character with its place in both printouts, and its offset is how far right it has
    shifted. The second case finds a mark (a lone symbol) that kept its column while its row was indented.
    """
    if item.piece.is_shifted:
        return True
    expected_start, actual_start = (token.start for token in first.tokens)
    is_indented = not first.is_mark and actual_start - expected_start == first.offset
    has_other_gap = item.piece.expected.blanks_before != item.piece.actual.blanks_before
    return item.is_mark and is_indented and has_other_gap and item.offset != first.offset


def _is_mark(word: str) -> bool:
    """Return whether a word is one letter or digit, a few symbols, or a bar such as #####."""
    return bool(_MARK.fullmatch(word) or _BAR.fullmatch(word))


def _leading_marks(items: Iterable[_RowItem]) -> list[_RowItem]:
    """Return the items up to the first that is no mark."""
    return list(takewhile(lambda item: item.is_mark, items))


def _is_within_frame(items: list[_RowItem], index: int) -> bool:
    """Return whether a mark has shifted between two neighbouring marks that keep their distance.

    A mark is a lone symbol, here `items[index]` of a row. The * has done so in "I  *   I" against "I    * I".
    An offset is how far right an item has shifted in the actual printout.
    """
    left, right = _leading_marks(reversed(items[:index])), _leading_marks(items[index + 1 :])
    frame_offsets = {item.offset for item in left} & {item.offset for item in right}
    return bool(frame_offsets) and items[index].offset not in frame_offsets


def _follows_axis(items: list[_RowItem], index: int) -> bool:
    """Return whether only marks lie between an axis and this mark, and the axes keep their distance.

    A mark is a lone symbol, here `items[index]` of a row, and an axis is a mark such as I or | that frames a
    plot. The * of "0.2 I  +  *" follows an axis. Axes keep their distance if all have shifted by the same
    offset.
    """
    before = _leading_marks(reversed(items[:index]))
    axes = [item for item in (*before, *items[index:]) if item.tokens.expected.text in _AXES]
    return any(axis in before for axis in axes) and len({axis.offset for axis in axes}) == 1


def _rest_of_row_stayed(items: list[_RowItem], index: int) -> bool:
    """Return whether only marks have shifted in a row, and what follows them was not pushed along.

    A mark is a lone symbol, and the one in question is `items[index]`. The next field after it was pushed
    along if it has the same blanks before it in both printouts. The indent does not count, and neither do the
    labels before an earlier mark, which is taken for the axis of a plot.
    """
    axis = next((position for position in range(index) if items[position].is_mark), 0)
    if any(item.piece.is_shifted and not item.is_mark for item in items[axis + 1 :]):
        return False
    following = next((item for item in items[index + 1 :] if not item.is_mark), None)
    if following is None:
        return True
    return following.piece.expected.blanks_before != following.piece.actual.blanks_before


def _is_flag(items: list[_RowItem], index: int, column: list[Sides[Token]]) -> bool:
    """Return whether the mark `items[index]` is a flag in a table, such as an X under BUCKLED.

    `column` has the words above and below the mark.
    """
    mark = items[index]
    symbol = mark.tokens.expected.text
    if symbol.isdigit() or len(mark.word.text) > _LONGEST_FLAG or _is_part_of_text(items, index):
        return False
    if not symbol.isalpha():
        return True
    # Letters also serve as headings, such as X and Y, and as codes that fill a column.
    is_heading = all(item.is_mark for item in items)
    fills_column = any(words.expected.text.isalpha() for words in column)
    return not (is_heading or fills_column)


def _is_part_of_text(items: list[_RowItem], index: int) -> bool:
    """Return whether, on some side, a mark stands close to a field, as a unit or a sign does.

    The mark is the lone symbol `items[index]` of a row. The M of "2.5 M" is close, being only one blank away.
    """
    piece = items[index].piece
    if index and min(piece.expected.blanks_before, piece.actual.blanks_before) < _CELL_GAP:
        return True
    following = next((item for item in items[index + 1 :] if item.word != items[index].word), None)
    if following is None or following.is_mark:
        return False
    return min(following.piece.expected.blanks_before, following.piece.actual.blanks_before) < _CELL_GAP


def _tokens(pattern: re.Pattern[str], text: str) -> list[Token]:
    """Return each match of the pattern in the text, with the column at which it starts."""
    return [Token(match.start(), match[0]) for match in pattern.finditer(text)]


def _offset(tokens: Sides[Token]) -> int:
    """Return by how many columns the actual token ends further right than the expected one."""
    return tokens.actual.end - tokens.expected.end


def _is_near(cell: Token, token: Token) -> bool:
    """Return whether a token overlaps a cell, or is at most two columns from it."""
    return token.start - 2 <= cell.end and cell.start - 2 <= token.end
