"""Split a row into words and cells, and tell data from headings.

A cell, or phrase, is a run of words with single blanks between them: "POINT NO   X MM" has two cells.
"""

import re
from bisect import bisect_left
from functools import cache, cached_property

from .printout import Printout

Span = tuple[int, int]  # The start and the end of a piece of a row, as in a slice.

PHRASE = re.compile(r"\S+(?: \S+)*")
WORD = re.compile(r"\S+")
# The digits of T1, ID+1 and (2) belong to names.
_VALUE = re.compile(
    r"(?<![^\s=])(?:[-+]?\.?[0-9?][-+0-9?.,EeDd%]*|\*{3,}|[-+]?(?i:nan|inf(?:inity)?))(?!\S)|[0-9]\.[0-9]"
)
_SIGN_OF_RESULT = re.compile(r"[0-9]\.|\.[0-9]|[=*]")
_DECIMAL_NUMBER = re.compile(r"\.(?<=[0-9]\.)[0-9]")
_RULED_LINE = re.compile(r"\s*[-=_][-=_+|\s]*")
_MOST_HEADING_ROWS = 4


def has_value(text: str) -> bool:
    """Return whether the text has a number that is not part of a name, an overflow (***), NaN or infinity."""
    return _VALUE.search(text) is not None


def is_wording(text: str) -> bool:
    """Return whether a row is only words. Three or more headings such as PLANE 1 count as words.

    "NO CONVERGENCE" and "PLANE 1   PLANE 2   PLANE 3" are words, but "PLANE 1" alone may be a result.
    """
    if not has_value(text):
        return True
    if _SIGN_OF_RESULT.search(text):
        return False
    cells = PHRASE.findall(text)
    return len(cells) > 2 and not any(has_value(cell.split()[0]) for cell in cells)


def is_ruled_line(text: str) -> bool:
    """Return whether a row is only a line drawn with dashes, equals signs or underscores."""
    return _RULED_LINE.fullmatch(text) is not None


def is_data(text: str) -> bool:
    """Return whether most words of a row are values, or the first of three or more cells is a value.

    Cells are separated by two or more blanks. "1 2.5 OK" and "7   STEEL   FIXED" are data, and "TANK 4" is
    not.
    """
    is_value = [has_value(word) for word in text.split()]
    if 2 * sum(is_value) > len(is_value):
        return True
    cells = PHRASE.findall(text)
    return len(cells) > 2 and is_value[0] and " " not in cells[0]


def spans(pattern: re.Pattern[str], text: str) -> list[Span]:
    """Return the start and end of each match of the pattern in the text."""
    return [match.span() for match in pattern.finditer(text)]


def gap_between(first: Span, second: Span) -> int:
    """Return the number of columns between two spans, which is negative if they overlap."""
    return max(first[0], second[0]) - min(first[1], second[1])


def word_ends(text: str) -> list[int]:
    """Return the column at which each word of the text ends."""
    return [match.end() for match in WORD.finditer(text)]


def text_below(texts: list[str], row: int) -> str:
    """Return the text of the row after `row`, or an empty text if that is the last row."""
    return texts[row + 1] if row + 1 < len(texts) else ""


class Headings:
    """Finds the column headings of the tables in one printout."""

    def __init__(self, printout: Printout) -> None:
        self.printout = printout
        self.texts = printout.rows
        self._cached_heading_ending_at = cache(self._heading_ending_at)

    def above(self, row: int) -> range:
        """Return the rows of the nearest column heading above a row; the range is empty if there is none.

        A heading may have up to four rows. A message among the data does not end a table.
        """
        index = bisect_left(self._heading_rows, row) - 1
        return self._cached_heading_ending_at(self._heading_rows[index]) if index >= 0 else range(0)

    def _heading_ending_at(self, last: int) -> range:
        """Return the rows of the heading whose last row is given."""
        first = last
        while last - first < _MOST_HEADING_ROWS - 1 and first > 0 and is_wording(self.texts[first - 1]):
            first -= 1
        return range(first, last + 1)

    @cached_property
    def _heading_rows(self) -> list[int]:
        """Return the indices of all rows that head columns, in order."""
        # A decimal number rules most rows out, and is quick to find.
        texts, has_decimal = self.texts, _DECIMAL_NUMBER.search
        rows = [row for row in self.printout.rows_with_words if not has_decimal(texts[row])]
        return list(filter(self._is_column_heading, rows))

    def _is_column_heading(self, row: int) -> bool:
        """Return whether a row is only words, and has several cells or fits the row of data below it."""
        text = self.texts[row]
        if not is_wording(text) or is_ruled_line(text):
            return False
        if len(PHRASE.findall(text)) > 1:
            return True
        # Words with single blanks need one value each below them, or values that end where the words end.
        below = text_below(self.texts, row)
        fits = len(text.split()) == len(below.split()) or set(word_ends(text)).issuperset(word_ends(below))
        return fits and is_data(below)
