"""Fit two facing pages into the width of a laptop's window."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from .ci_report import FacingLine
from .table import DisplayCell

MOST_COLUMNS = 112  # Two pages of this width fit in 1366 px, in 11 px type. The browser folds longer lines.
FEWEST_COLUMNS = 16  # Wide enough for a page's heading.

PageLine = Sequence[DisplayCell]


class FittedPages(NamedTuple):
    """The lines of two facing pages, with the widths in characters of each page and of the margin."""

    lines: Sequence[FacingLine]
    columns: int
    margin: int
    is_narrowed: bool


def fit_pages(lines: Sequence[FacingLine]) -> FittedPages:
    """Return the lines with their widths. If the pages are too wide, narrow the gaps in their tables."""
    too_wide = _page_width(lines) > MOST_COLUMNS
    if too_wide:
        lines = [line for block in _blocks(lines) for line in _narrowed_block(block)]
    columns = min(max(_page_width(lines), FEWEST_COLUMNS), MOST_COLUMNS)
    return FittedPages(lines, columns, max((len(line.margin) for line in lines), default=0), too_wide)


def _page_width(lines: Sequence[FacingLine]) -> int:
    """Return the length of the longest line on either page."""
    return max((len(_text(side).rstrip()) for line in lines for side in (line.left, line.right)), default=0)


def _text(cells: PageLine) -> str:
    """Return the text of one line of one page."""
    return "".join(cell.text for cell in cells)


def _needed_columns(line: FacingLine) -> set[int]:
    """Return the columns that have a character on either page, and the blank after each word."""
    texts = (_text(line.left), _text(line.right))
    used = {column for text in texts for column, character in enumerate(text) if character != " "}
    return used | {column + 1 for column in used}


def _paragraphs(lines: Sequence[FacingLine]) -> list[list[FacingLine]]:
    """Split the lines at each blank line, and wherever their line numbers show that some are left out."""
    paragraphs = [[lines[0]]]
    for previous, line in pairwise(lines):
        are_numbered = previous.margin.isdecimal() and line.margin.isdecimal()
        if previous.is_blank or (are_numbered and int(line.margin) != int(previous.margin) + 1):
            paragraphs.append([])
        paragraphs[-1].append(line)
    return paragraphs


def _blocks(lines: Sequence[FacingLine]) -> list[list[FacingLine]]:
    """Split the lines into blocks that are narrowed alike, and so keep their alignment.

    A block takes whole paragraphs for as long as it still fits. It grows upward, so that a table keeps its
    headings if it can. Adjacent paragraphs that are too wide even on their own form one block.
    """
    blocks: list[list[FacingLine]] = [[]]
    block_columns: set[int] = set()
    for paragraph in reversed(_paragraphs(lines)):
        columns = {column for line in paragraph for column in _needed_columns(line)}
        both_too_wide = min(len(columns), len(block_columns)) > MOST_COLUMNS
        if len(block_columns | columns) > MOST_COLUMNS and not both_too_wide:
            blocks.append([])
            block_columns = set()
        blocks[-1] += reversed(paragraph)
        block_columns |= columns
    return [block[::-1] for block in reversed(blocks)]


def _narrowed_block(block: Sequence[FacingLine]) -> list[FacingLine]:
    """Return adjacent lines without the columns that only widen a gap in all of them, on both pages."""
    kept = {column for line in block for column in _needed_columns(line)}
    return [
        replace(line, left=_only_columns(line.left, kept), right=_only_columns(line.right, kept))
        for line in block
    ]


def _only_columns(cells: PageLine, kept: set[int]) -> list[DisplayCell]:
    """Return a line with only the characters in the `kept` columns. A cell that has marks stays whole."""
    narrowed = []
    start = 0
    for cell in cells:
        text = "".join(character for column, character in enumerate(cell.text, start) if column in kept)
        narrowed.append(cell if cell.marks else replace(cell, text=text))
        start += len(cell.text)
    return narrowed
