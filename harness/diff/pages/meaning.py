"""Name a number by the label to its left or the heading above it, where that is beyond doubt.

An entry is one item of a row of a table: a number, or a word.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..fields.tokens import ZERO_FOR_DIGITS
from .cells import PHRASE, WORD, Headings, Span, gap_between, has_value, is_data, is_ruled_line, spans

HeadingLines = tuple[str, ...]  # From the top down.

_LETTER = re.compile(r"[^\W\d_]")
_VALUE = re.compile(
    r"(?<![\w(,])(?<![A-Za-z][-+])[-+]?[0-9?]*\.?[0-9?]+\.?"
    r"(?:[EeDd][-+ ]?[0-9]+|\+[0-9]+)?(?![\w)])|\*{3,}|NaN"
)
# These match values that are words of their own, but not the exponent of 0.1E 01 or the mantissa of 1.5 +6.
_FREE_REAL = re.compile(rb" (?<![0-9.][ED] ) *+-?[0-9]*+\.[0-9]++(?:[EeDd][-+]?[0-9]{1,3})?(?![^\s,;]| +\+)")
_FREE_INTEGER = re.compile(rb" (?<![0-9.][ED] )[0-9]++(?![^\s,;])")
_ENTRY = re.compile(r"\S+?(?:[ED] [0-9]{2})?(?=\s|$|(?<=[0-9])-[0-9]*\.)")
_LEADS_TO_VALUE = re.compile(r"(?:[=:]|\. ?\. ?\.|\bIS)\s*$", re.IGNORECASE)
_ENDS_MID_SENTENCE = re.compile(
    r"\b(?:OF|AT|TO|IN|ON|BY|FOR|WITH|FROM|AND|OR|THAN|THE|AFTER|BELOW|ABOVE)$", re.IGNORECASE
)
_UNIT = re.compile(r"[(\[]")
_LONGEST_NAME = 60
_LONGEST_ROW = 400
_LONGEST_LONE_HEADING = 15
_ROWS_SEARCHED_FOR_DATA = 12


class NumberLabel(NamedTuple):
    """The words to the left of a number. In "SIZE = 1.5 2.5", the label of 2.5 is ("SIZE", 2, True)."""

    text: str = ""
    position: int = 0  # Which of the values after the label this is, counted from 1.
    explicit: bool = False  # Whether "=", ":", dots or IS lead from the label to the values.


class Meanings:
    """Finds what the numbers of one printout stand for."""

    def __init__(self, headings: Headings) -> None:
        self.headings = headings
        self.texts = headings.texts
        self._cached_entry_headings = lru_cache(maxsize=16)(self._entry_headings)
        self._cached_table_start = lru_cache(maxsize=16)(self._table_start)

    def name_of(self, row: int, start: int, end: int) -> str:
        """Return the name of the number in columns `start` to `end` of a row, or "" if it is not clear.

        An explicit label such as "X =" comes first, then the column's heading, and then any other label.
        """
        label = self.label(row, start)
        if not label.explicit:
            heading = " ".join(self.heading(row, end))
            if heading:
                return heading[:_LONGEST_NAME]
        if label.text and label.position > 1:
            return f"{label.text}, value {label.position}"
        return label.text

    def label(self, row: int, start: int) -> NumberLabel:
        """Return the label of the number that begins at column `start` of a row. It is empty if in doubt.

        In "MASS = 3.0   SIZE = 1.5 2.5", the label of 2.5 is SIZE, and 2.5 is its second value.
        """
        left = self.texts[row][:start]
        if start > _LONGEST_ROW or not _LETTER.search(left) or left[-1].isalpha():
            return NumberLabel()
        # The label is the last cell of the last piece of text between the values.
        pieces = _VALUE.split(left)
        values_before = max((index for index, piece in enumerate(pieces) if piece.strip(" ,")), default=0)
        piece = pieces[values_before]
        leader = _LEADS_TO_VALUE.search(piece)  # An equals sign, a colon, a row of dots, or the word IS.
        if leader:
            piece = piece[: leader.start()]
        cells = list(PHRASE.finditer(piece.rstrip(" .")))
        if not cells:
            return NumberLabel()
        last_cell = cells[-1]
        text = last_cell.group().strip(" ,;*")
        if ")" not in text:
            text = text.lstrip("(")

        # Words that closely follow another value may be its unit, or the rest of a sentence.
        begins_line = values_before == 0
        stands_clear = begins_line or last_cell.start() > 1 or last_cell.group().startswith((",", ";"))
        if leader:
            is_label = stands_clear or " " not in text
        else:
            line_begins_with_words = bool(pieces[0].strip())
            is_sentence = "," in text or _ENDS_MID_SENTENCE.search(text) is not None
            is_unambiguous = len(cells) == 1 if begins_line else len(text) > 1
            is_label = stands_clear and line_begins_with_words and is_unambiguous and not is_sentence
        if not is_label or not _LETTER.search(text) or len(text) > _LONGEST_NAME:
            return NumberLabel()
        return NumberLabel(text, len(pieces) - values_before, leader is not None)

    def label_keys(self, rows: Sequence[int], keep_digits: bool) -> list[bytes]:
        """Return a key for each row. Numbers at the same position in rows with one key have the same label.

        The key is the row with the digits and the padding of its values left out. Without `keep_digits`, the
        labels may differ in their digits, as X(1) and X(2) do.
        """
        texts = [self.texts[row] for row in rows]
        block = "\n".join(texts).encode(errors="replace")
        if max(map(len, texts), default=0) <= _LONGEST_ROW:  # Beyond that, a label depends on its column.
            # A blank is added so that a value that touches its = also stands free.
            block = _FREE_REAL.sub(b" 0.0", block.replace(b"=", b"= ").replace(b":", b": "))
            if keep_digits:
                block = _FREE_INTEGER.sub(b" 0", block)
        return (block if keep_digits else block.translate(ZERO_FOR_DIGITS)).split(b"\n")

    def heading(self, row: int, end: int) -> HeadingLines:
        """Return the lines of the column heading over the entry of a row that reaches to column `end`."""
        for (entry_start, entry_end), heading in self._cached_entry_headings(row):
            if entry_start < end <= entry_end:
                return heading
        return ()

    def _entry_headings(self, row: int) -> list[tuple[Span, HeadingLines]]:
        """Return the span and the column heading of each entry of a row that has a heading.

        The row must be laid out like the first row of the table, or the heading belongs to something else.
        """
        text, heading_rows = self.texts[row], self.headings.above(row)
        if not heading_rows or len(text) > _LONGEST_ROW or "=" in text:
            return []
        entries = spans(_ENTRY, text)
        heading_lines, first_data = self._cached_table_start(heading_rows)
        if "  " not in text.strip():
            # Entries with single blanks are not aligned, so they take the heading's words in order.
            names = heading_lines[-1].split()
            if len(names) == len(entries) == len(first_data.split()) and is_data(text):
                return [(entry, (name,)) for entry, name in zip(entries, names, strict=True)]
            return []
        if "=" in first_data or not (len(entries) == len(_ENTRY.findall(first_data)) or is_data(text)):
            return []
        return _stack_headings(heading_lines, tuple(entries))

    def _table_start(self, heading_rows: range) -> tuple[HeadingLines, str]:
        """Return the lines of a heading without its ruled lines, and the first row of values below it."""
        lines = tuple(self.texts[row] for row in heading_rows if not is_ruled_line(self.texts[row]))
        below = self.texts[heading_rows.stop : heading_rows.stop + _ROWS_SEARCHED_FOR_DATA]
        return lines, next(filter(has_value, below), "")


@lru_cache(maxsize=4096)
def _stack_headings(lines: HeadingLines, entries: tuple[Span, ...]) -> list[tuple[Span, HeadingLines]]:
    """Return each entry of a row with the cells that stand over it in the lines of a heading.

    For example, an entry under "RADIAL" and "ERROR" gets ("RADIAL", "ERROR"). An entry that has nothing over
    it, or only a unit such as "(MM)", is left out.
    """
    stacks: list[list[str]] = [[] for _ in entries]
    for line in reversed(lines):
        names = _cells_over_entries(line, entries, is_upper_line=any(stacks))
        if names is None:
            break
        for stack, name in zip(stacks, names, strict=True):
            if name:
                stack.insert(0, name)
    return [
        (entry, tuple(stack))
        for entry, stack in zip(entries, stacks, strict=True)
        if not all(map(_UNIT.match, stack))
    ]


def _cells_over_entries(line: str, entries: tuple[Span, ...], is_upper_line: bool) -> list[str] | None:
    """Return the name that one `line` of a table's heading gives each entry of a row, or None for a title.

    `entries` are the columns that the row's values occupy. An entry's name is "" unless one cell of the line
    stands over it alone. `is_upper_line` is true if a lower line of the heading has already named some entry.
    """
    cells = spans(PHRASE, line)
    if not is_upper_line and len(cells) < len(entries):
        # Headings that are only one blank apart run together into one cell, so try the single words.
        words = spans(WORD, line)
        if len(words) == len(entries) and all(map(_spans_overlap, words, entries)):
            cells = words
    if len(cells) == 1 and len(entries) > 1:
        # A single cell is a title, unless it is short and stands over a later column.
        start, end = cells[0]
        _, first_entry_end = entries[0]
        if not (is_upper_line and start > first_entry_end and end - start <= _LONGEST_LONE_HEADING):
            return None
    if not is_upper_line and _match_in_order(cells, entries):
        return [line[start:end] for start, end in cells]
    return _names_by_overlap(line, cells, entries)


def _spans_overlap(first: Span, second: Span) -> bool:
    """Return whether two spans have a column in common."""
    return gap_between(first, second) < 0


def _names_by_overlap(line: str, cells: list[Span], entries: tuple[Span, ...]) -> list[str]:
    """Return, for each entry of a row, the text of the one heading cell that overlaps it alone, if any."""
    cells_by_entry = [[cell for cell in cells if _spans_overlap(cell, entry)] for entry in entries]
    used_cells = [cell for candidates in cells_by_entry for cell in candidates]
    names = []
    for candidates in cells_by_entry:
        if len(candidates) == 1 and used_cells.count(candidates[0]) == 1:
            start, end = candidates[0]
            names.append(line[start:end])
        else:
            names.append("")
    return names


def _match_in_order(cells: list[Span], entries: tuple[Span, ...]) -> bool:
    """Return whether each entry has one heading cell, which lies between the entry's two neighbours.

    The two need not overlap, since a short value such as 0.0 may stand beside its heading.
    """
    if len(cells) != len(entries):
        return False
    clear_of_previous = all(
        entry_end <= cell_start for (_, entry_end), (cell_start, _) in zip(entries, cells[1:], strict=False)
    )
    clear_of_next = all(
        cell_end <= entry_start for (_, cell_end), (entry_start, _) in zip(cells, entries[1:], strict=False)
    )
    return clear_of_previous and clear_of_next
