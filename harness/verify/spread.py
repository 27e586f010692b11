"""Facing pages on the terminal: side by side where they fit, or else our line under each of the report's."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rich.text import Text

from ..writing.ci_report import Facing, FacingLine
from ..writing.table import DisplayCell
from ..writing.terminal import printable

STYLES = {"exact": "green", "rounding": "cyan", "erratum": "yellow", "differs": "bold red"}
GUTTER = " | "
TABLE_ROWS = 6  # A block with so many lines of values is cut as a whole, and not line by line.


class _Row(NamedTuple):
    margin: str
    text: Text


def spread(pages: Facing, width: int) -> Iterator[Text]:
    margin = max(4, *(len(line.margin) for line in pages.lines))
    room = max(20, width - margin - 1)
    sides = [(_text(line.left) + Text(line.remark, "italic dim"), _text(line.right)) for line in pages.lines]
    left, right = (max(len(side[k]) for side in sides) for k in (0, 1))
    if left + len(GUTTER) + right <= room:
        first, second = pages.headings
        rows = [_Row("line", Text(first.ljust(left) + GUTTER + second, "bold"))]
        for line, (theirs, ours) in zip(pages.lines, sides, strict=True):
            rows.append(
                _Row(line.margin, Text.assemble(theirs, " " * (left - len(theirs)), (GUTTER, "dim"), ours))
            )
    else:
        rows = [_Row("line", Text("The report, with ours under each line of values", "bold"))]
        for _, block in groupby(zip(pages.lines, sides, strict=True), lambda pair: any(pair[1])):
            rows += _folded([_stacked(line, *side) for line, side in block], room)
    for row in rows:
        text = Text.assemble((row.margin.rjust(margin), "dim"), " ", row.text)
        text.rstrip()
        yield text


def _text(cells: Sequence[DisplayCell]) -> Text:
    text = Text.assemble(
        *((printable(c.text), STYLES.get(c.verdict, "dim" if c.verdict else "")) for c in cells)
    )
    text.rstrip()
    return text


def _stacked(line: FacingLine, theirs: Text, ours: Text) -> list[_Row]:
    return [_Row(line.margin, theirs), *[_Row("ours", ours)] * any(cell.verdict for cell in line.right)]


def _folded(block: Sequence[list[_Row]], room: int) -> Iterator[_Row]:
    """A table that is too wide goes on below itself, as does any other line."""
    rows = [row for pair in block for row in pair]
    if sum(len(pair) > 1 for pair in block) >= TABLE_ROWS:
        while (cut := _cut([row for row in rows if row.margin != "..."], room)) is not None:
            for row in rows:
                yield from (
                    _wrapped([row], room) if row.margin == "..." else [_Row(row.margin, row.text[:cut])]
                )
            rows = [_Row(m, text[cut:]) for m, text in rows if m != "..." and len(text) > cut]
            block = [[row] for row in rows]
            yield _Row("", Text("continued to the right:", "italic dim"))
    for pair in block:
        yield from _wrapped(pair, room)


def _wrapped(rows: Sequence[_Row], room: int) -> Iterator[_Row]:
    while excess := max(0, *(len(row.text) - room for row in rows)):
        indent = min(len(row.text) - len(row.text.plain.lstrip()) for row in rows if row.text)
        cut = min(indent, excess) or _cut(rows, room) or room
        if not indent:
            yield from (_Row(row.margin, row.text[:cut]) for row in rows)
        rows = [_Row(row.margin, row.text[cut:]) for row in rows]
    yield from rows


def _cut(rows: Sequence[_Row], room: int) -> int | None:
    """The last column within reach that parts no word of any row; None if they fit, or there is none."""
    if all(len(row.text) <= room for row in rows):
        return None
    return next(
        (
            k
            for k in range(room, room // 2, -1)
            if all(" " in row.text.plain.ljust(k + 1)[k - 1 : k + 1] for row in rows)
        ),
        None,
    )
