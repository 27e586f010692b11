"""Tables for people to read, and the one way to lay them out as text and as HTML."""

from collections.abc import Callable, Iterable, Sequence, Sized
from dataclasses import dataclass
from itertools import zip_longest
from typing import TypeVar

from .digits import Span
from .html import element, escape

GAP = "  "  # Between two columns of text.
LEFT, RIGHT = "<", ">"  # How a column is aligned, as in a format specification.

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


def html_table(
    heading_cells: Iterable[str],
    rows: Iterable[Iterable[str]],
    css_class: str = "",
    caption: str = "",
    body_tag: str = "<tbody>\n",
) -> str:
    """Return a <table>. Each cell is a finished <th> or <td> element, and `caption` is plain text.

    `body_tag` is the opening <tbody> with the line breaks that the page has around it.
    """
    caption_html = f"<caption>{escape(caption)}</caption>\n" if caption else ""
    head = f"<thead>{_html_row(heading_cells)}</thead>"
    body = "\n".join(map(_html_row, rows))
    return element("table", f"{caption_html}{head}{body_tag}{body}\n</tbody>", css_class)


def _html_row(cells: Iterable[str]) -> str:
    """Return a <tr> of finished <th> or <td> elements."""
    return f"<tr>{''.join(cells)}</tr>"
