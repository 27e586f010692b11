"""Tables for people to read, and the one way to lay them out as text."""

import re
from collections.abc import Callable, Sequence, Sized
from dataclasses import dataclass
from itertools import zip_longest
from typing import TypeVar

from .digits import Span

GAP = "  "  # Between two columns of text.
LEFT, RIGHT = "<", ">"  # How a column is aligned, as in a format specification.
_NUMERIC = re.compile(r"[-+0-9.,:?*EeDd ]*")

CellText = TypeVar("CellText", bound=Sized)  # A `str`, or a styled `rich.text.Text`.


@dataclass(frozen=True)
class DisplayCell:
    """The text of a table cell, with what decides its style.

    `verdict` is a golden verdict (such as `exact` or `differs`) or a test status. `marks` are the spans of
    `text` to highlight. `note` is shown when the reader points at the cell.
    """

    text: str
    verdict: str = ""
    marks: Sequence[Span] = ()
    note: str = ""


@dataclass(frozen=True)
class DisplayTable:
    """A table with one row of headings. A string in `rows` stands for a cell without any style."""

    headings: Sequence[str]
    rows: Sequence[Sequence[DisplayCell | str]]

    def cells(self) -> list[list[DisplayCell]]:
        """Return the rows with each string turned into a `DisplayCell`."""
        return [[DisplayCell(cell) if isinstance(cell, str) else cell for cell in row] for row in self.rows]

    def numeric_columns(self) -> set[int]:
        """Return the indices of the columns that hold only numbers, which are aligned right."""
        columns = set(range(len(self.headings)))
        for row in self.cells():
            columns -= {column for column, cell in enumerate(row) if not _NUMERIC.fullmatch(cell.text)}
        return columns


def aligned_lines(rows: Sequence[Sequence[str]], alignments: str) -> list[str]:
    """Return a line of text for each row. `alignments` has `LEFT` or `RIGHT` for each column.

    >>> aligned_lines([["point", "x"], ["7", "1.25"]], "<>")
    ['point     x', '7      1.25']
    """
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    return ["".join(padded_row(row, widths, alignments)).rstrip() for row in rows]


def padded_row(
    cells: Sequence[CellText],
    widths: Sequence[int],
    alignments: str,
    width_of: Callable[[CellText], int] = len,
) -> list[CellText | str]:
    """Return the pieces of one line of a table: the cells, and the blanks that put each in its column.

    `alignments` has `LEFT` or `RIGHT` for each column. `width_of` measures a cell. A row may have fewer
    cells than the table has columns.
    """
    pieces: list[CellText | str] = []
    for cell, width, alignment in zip(cells, widths, alignments, strict=False):
        blanks = " " * (width - width_of(cell))
        if alignment == RIGHT:
            pieces += (blanks, cell, GAP)
        else:
            pieces += (cell, blanks, GAP)
    return pieces[:-1]  # No gap follows the last cell.
