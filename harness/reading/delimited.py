"""Splits text into rows of cells, which may be separated by commas, semicolons, tabs, bars or blanks."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from ..errors import InputError
from .header import BLANKS, MAX_COLUMNS, SEARCHED_ROWS, UNIT, SplitRow, normalize_name
from .text import lines_of

SEPARATORS = ",;\t|"

_DECLARED = re.compile(r'"?sep=([^"\w])"?[,;\s]*', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_HEADING_WORD = re.compile(r'"([^"]*)"|((?:[(\[][^()\[\]]*[)\]]|\S)+)')
# A spreadsheet's error values start with # too, and must not pass for comments.
_COMMENT = re.compile(r"\s*#(?!N/A|NV\b|NAME\?|[A-Z/0]+!|#+[,;\t])")
_SEARCHED_CHARACTERS = 200_000
_WRAPPED_HEADING_LINES = 8


def is_comment(text: str) -> bool:
    """Return whether a line starts with a # that is not part of an error value such as #N/A."""
    return _COMMENT.match(text) is not None


def header_candidates(text: str, names: Sequence[str]) -> Iterator[list[SplitRow]]:
    """Yield each of the first rows, split in every way that might make it the header.

    `names` are the columns that the caller knows. They keep `added volume` together as one heading.
    """
    separators = SEPARATORS
    known_names = {normalize_name(name) for name in names}
    lines = list(islice(lines_of(text[:_SEARCHED_CHARACTERS]), SEARCHED_ROWS))
    for row, line in enumerate(lines, 1):
        if not line.strip():
            continue
        if declared := _DECLARED.fullmatch(line):  # Excel's `sep=;` line.
            separators = declared[1].strip(" ")
            continue
        # "#,x,y" has a column named #; "# x,y" is a header written as a comment.
        after_hash = line.lstrip()[1:2]
        commented = is_comment(line) and after_hash not in tuple(separators.replace("\t", ""))
        if commented:
            line = line.lstrip().lstrip("#").lstrip()
        splits = []
        for separator in separators:
            if separator in line:
                # A heading may be wrapped inside its quotes.
                following = lines[row : row + _WRAPPED_HEADING_LINES]
                with suppress(csv.Error):
                    cells = _first_record(chain([line], following), separator)
                    splits.append(SplitRow(row, cells[:MAX_COLUMNS], separator, commented))
        splits.append(SplitRow(row, _split_at_blanks(line, known_names), BLANKS, commented))
        yield splits


def rows_below(text: str, header: SplitRow, name: str) -> Iterator[tuple[int, Sequence[str]]]:
    """Yield the number and the cells of each line below the header that is not empty.

    `name` is the file's, for errors. The csv module is slow, so only rows that need it go through it.
    """
    separator = header.separator
    last_header_line = header.row + sum(cell.count("\n") for cell in header.cells)
    lines = islice(enumerate(lines_of(text), 1), last_header_line, None)
    simple_cell = f'(?:"[^"{re.escape(separator)}]*+"|[^"{re.escape(separator)}]*+)'
    has_only_needless_quotes = re.compile(f"{simple_cell}(?:{re.escape(separator)}{simple_cell})*+").fullmatch
    for row, line in lines:
        if not line:
            continue
        if '"' not in line or is_comment(line):
            yield row, line.split(None if separator == BLANKS else separator, MAX_COLUMNS)
        elif separator == BLANKS:
            yield row, [in_quotes or bare for in_quotes, bare in _WORD.findall(line)]
        elif has_only_needless_quotes(line):
            yield row, line.replace('"', "").split(separator, MAX_COLUMNS)
        else:
            yield row, _split_quoted_row(line, lines, separator, f"{name}, row {row}")


def _first_record(lines: Iterable[str], separator: str, strict: bool = False) -> list[str]:
    """Return the cells of the first CSV record, taking as many lines as its quoted cells span."""
    ended_lines = (line + "\n" for line in lines)
    return next(csv.reader(ended_lines, delimiter=separator, skipinitialspace=True, strict=strict))


def _split_quoted_row(
    line: str, later_lines: Iterator[tuple[int, str]], separator: str, place: str
) -> list[str]:
    """Return the cells of a row that has quotes. A cell that spans lines uses up some of `later_lines`."""
    try:
        if line.count('"') % 2 == 0:
            cells = _first_record([line], separator)
            if not cells[-1].endswith("\n"):
                return cells
        # Read strictly, or one stray quote would swallow the rows up to the next one.
        cells = _first_record(chain([line], (text for _, text in later_lines)), separator, strict=True)
    except csv.Error:
        raise InputError(f"{place}: a quotation mark is not closed, or a cell is far too long") from None
    separators_in_a_row = len(cells) - 1
    continuation_lines = [text for cell in cells for text in cell.split("\n")[1:]]
    if separators_in_a_row > 1 and any(
        text.count(separator) >= separators_in_a_row for text in continuation_lines
    ):
        raise InputError(f"{place}: a quotation mark is not closed, and takes in the rows below")
    return cells


def _split_at_blanks(line: str, known_names: set[str]) -> list[str]:
    """Return the headings of a blank-separated line, keeping `x (mm)` and `added volume` together."""
    headings: list[str] = []
    for match in islice(_HEADING_WORD.finditer(line), MAX_COLUMNS):
        word = match[1] or match[2] or ""
        if headings and _continues_heading(headings[-1], word, known_names):
            headings[-1] += " " + word
        else:
            headings.append(word)
    return headings


def _continues_heading(heading: str, word: str, known_names: set[str]) -> bool:
    """Return whether the word is the heading's unit, or completes a known name."""
    if UNIT.match(word):
        return True
    return bool(normalize_name(word)) and normalize_name(heading + word) in known_names
