"""Draws the report's page and ours on the terminal: side by side if they fit, or else line under line."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rich.text import Text

from ..writing.ci_report import Facing, FacingLine
from ..writing.table import DisplayCell
from ..writing.terminal import printable
from .facing import GAP_MARGIN

STYLES = {"exact": "green", "rounding": "cyan", "erratum": "yellow", "differs": "bold red"}
GUTTER = " | "
MARGIN_HEADING = "line"
MIN_TEXT_WIDTH = 20
MIN_TABLE_LINES = 6  # A block with this many lines of values is split as a table, and not line by line.


class _TerminalRow(NamedTuple):
    """A row on the terminal: a label in the margin, and the text beside it."""

    margin: str
    text: Text


class _StyledLine(NamedTuple):
    """A line of the figure, as the report prints it and as we do."""

    margin: str
    report: Text
    ours: Text
    has_verdicts: bool  # Whether our side has a judged value or judged wording.

    def has_text(self) -> bool:
        return bool(self.report or self.ours)


def draw_pages(pages: Facing, width: int) -> Iterator[Text]:
    """Yield the rows that show both pages on a terminal that is `width` columns wide."""
    margin_width = max(len(MARGIN_HEADING), *(len(line.margin) for line in pages.lines))
    text_width = max(MIN_TEXT_WIDTH, width - margin_width - 1)
    lines = [_styled_line(line) for line in pages.lines]
    report_width = max(len(line.report) for line in lines)
    our_width = max(len(line.ours) for line in lines)
    if report_width + len(GUTTER) + our_width <= text_width:
        rows = _side_by_side_rows(pages.headings, lines, report_width)
    else:
        rows = _stacked_rows(lines, text_width)
    for row in rows:
        text = Text.assemble((row.margin.rjust(margin_width), "dim"), " ", row.text)
        text.rstrip()
        yield text


def _styled_line(line: FacingLine) -> _StyledLine:
    """Return both sides of a line as text for the terminal."""
    return _StyledLine(
        margin=line.margin,
        report=_styled_text(line.left) + Text(line.remark, "italic dim"),
        ours=_styled_text(line.right),
        has_verdicts=any(cell.verdict for cell in line.right),
    )


def _styled_text(cells: Sequence[DisplayCell]) -> Text:
    """Return the cells joined into one text, in which each is coloured by its verdict."""
    text = Text()
    for cell in cells:
        style = STYLES.get(cell.verdict, "dim") if cell.verdict else ""
        text.append(printable(cell.text), style)
    text.rstrip()
    return text


def _side_by_side_rows(
    headings: tuple[str, str], lines: Sequence[_StyledLine], report_width: int
) -> Iterator[_TerminalRow]:
    """Yield a heading, and then each line of the report padded to `report_width`, with ours to its right."""
    report_heading, our_heading = headings
    yield _TerminalRow(
        MARGIN_HEADING, Text(report_heading.ljust(report_width) + GUTTER + our_heading, "bold")
    )
    for line in lines:
        padding = " " * (report_width - len(line.report))
        yield _TerminalRow(line.margin, Text.assemble(line.report, padding, (GUTTER, "dim"), line.ours))


def _stacked_rows(lines: Sequence[_StyledLine], width: int) -> Iterator[_TerminalRow]:
    """Yield a heading, and then the report's lines, with ours under each line that has verdicts.

    Blank lines divide the page into blocks, and each block is fitted to `width` separately.
    """
    yield _TerminalRow(MARGIN_HEADING, Text("The report, with ours under each line of values", "bold"))
    for _, block in groupby(lines, _StyledLine.has_text):
        row_groups = []
        for line in block:
            rows = [_TerminalRow(line.margin, line.report)]
            if line.has_verdicts:
                rows.append(_TerminalRow("ours", line.ours))
            row_groups.append(rows)
        yield from _fit_block(row_groups, width)


def _fit_block(row_groups: Sequence[list[_TerminalRow]], width: int) -> Iterator[_TerminalRow]:
    """Yield a block of lines, broken to fit `width`. Each group is a row of the report, and perhaps ours.

    A table that is too wide is split between two of its columns, and its right part follows below.
    Whatever is still too wide after that is wrapped line by line.
    """
    rows = [row for group in row_groups for row in group]
    is_table = sum(len(group) > 1 for group in row_groups) >= MIN_TABLE_LINES
    while is_table:
        column = _break_column([row for row in rows if row.margin != GAP_MARGIN], width)
        if column is None:
            break
        right_parts = []
        for row in rows:
            if row.margin == GAP_MARGIN:  # The remark on a gap is a sentence, and has no columns.
                yield from _wrap_rows([row], width)
                continue
            yield _TerminalRow(row.margin, row.text[:column])
            if len(row.text) > column:
                right_parts.append(_TerminalRow(row.margin, row.text[column:]))
        yield _TerminalRow("", Text("continued to the right:", "italic dim"))
        rows = right_parts
        row_groups = [[row] for row in rows]
    for group in row_groups:
        yield from _wrap_rows(group, width)


def _wrap_rows(rows: Sequence[_TerminalRow], width: int) -> Iterator[_TerminalRow]:
    """Yield the rows wrapped to `width`. All break at the same columns, so that their values stay aligned.

    Rows that are too wide first lose their common indent, as far as is needed.
    """
    while True:
        excess = max(len(row.text) for row in rows) - width
        if excess <= 0:
            break
        indent = min(len(row.text) - len(row.text.plain.lstrip()) for row in rows if row.text)
        if indent:
            column = min(indent, excess)
        else:
            column = _break_column(rows, width) or width
            for row in rows:
                yield _TerminalRow(row.margin, row.text[:column])
        rows = [_TerminalRow(row.margin, row.text[column:]) for row in rows]
    yield from rows


def _break_column(rows: Sequence[_TerminalRow], width: int) -> int | None:
    """Return the last column, up to `width`, at which every row can be broken without splitting a word.

    Return None if the rows fit already, or if there is no such column in the right half of the width.
    """
    if all(len(row.text) <= width for row in rows):
        return None
    padded_texts = [row.text.plain.ljust(width + 1) for row in rows]
    for column in range(width, width // 2, -1):
        if all(text[column - 1] == " " or text[column] == " " for text in padded_texts):
            return column
    return None
