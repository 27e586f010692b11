"""Rows of cells from text: separated by commas, semicolons, tabs, bars or blanks."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from ..errors import InputError
from .header import MAX_COLUMNS, SEARCHED_ROWS, UNIT, Candidate, normalize_name
from .text import lines_of

SEPARATORS = ",;\t|"

_DECLARED = re.compile(r'"?sep=([^"\w])"?[,;\s]*', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_HEADING_WORD = re.compile(r'"([^"]*)"|((?:[(\[][^()\[\]]*[)\]]|\S)+)')
# A spreadsheet's error values start with # too, and must not pass for comments.
_COMMENT = re.compile(r"\s*#(?!N/A|NV\b|NAME\?|[A-Z/0]+!|#+[,;\t])")
_SEARCHED_CHARACTERS = 200_000


def is_comment(text: str) -> bool:
    return _COMMENT.match(text) is not None


def header_candidates(text: str, names: Sequence[str]) -> Iterator[list[Candidate]]:
    """The first rows, each split in every way that might make it the header."""
    separators = SEPARATORS
    keys = {normalize_name(name) for name in names}
    lines = list(islice(lines_of(text[:_SEARCHED_CHARACTERS]), SEARCHED_ROWS))
    for row, line in enumerate(lines, 1):
        if not line.strip():
            continue
        if declared := _DECLARED.fullmatch(line):
            separators = declared[1].strip(" ")
            continue
        # "#,x,y" has a column named #; "# x,y" is a header written as a comment.
        commented = is_comment(line) and line.lstrip()[1:2] not in tuple(separators.replace("\t", ""))
        if commented:
            line = line.lstrip().lstrip("#").lstrip()
        splits = []
        for separator in separators:
            if separator in line:
                # A heading may be wrapped inside its quotes.
                source = (part + "\n" for part in chain([line], lines[row : row + 8]))
                with suppress(csv.Error):
                    cells = next(csv.reader(source, delimiter=separator, skipinitialspace=True))
                    splits.append(Candidate(row, cells[:MAX_COLUMNS], separator, commented))
        yield [*splits, Candidate(row, _headings(line, keys), " ", commented)]


def rows_below(text: str, header: Candidate, name: str) -> Iterator[tuple[int, Sequence[str]]]:
    """The number and cells of each line below the header that is not empty."""
    separator = header.separator
    last = header.row + sum(cell.count("\n") for cell in header.cells)
    lines = islice(enumerate(lines_of(text), 1), last, None)
    cell = f'(?:"[^"{re.escape(separator)}]*+"|[^"{re.escape(separator)}]*+)'
    needless_quotes = re.compile(f"{cell}(?:{re.escape(separator)}{cell})*+").fullmatch
    for row, line in lines:
        if not line:
            continue
        if '"' not in line or is_comment(line):
            yield row, line.split(None if separator == " " else separator, MAX_COLUMNS)
        elif separator == " ":
            yield row, [inside or bare for inside, bare in _WORD.findall(line)]
        elif needless_quotes(line):
            yield row, line.replace('"', "").split(separator, MAX_COLUMNS)
        else:
            yield row, _quoted_row(line, lines, separator, f"{name}, row {row}")


def _quoted_row(line: str, rest: Iterator[tuple[int, str]], separator: str, place: str) -> list[str]:
    """A row with quotes. A quoted cell may go on over the next lines, which are then used up."""
    try:
        if line.count('"') % 2 == 0:
            cells = next(csv.reader([line + "\n"], delimiter=separator, skipinitialspace=True))
            if not cells[-1].endswith("\n"):
                return cells
        # Strictly, or one stray quote would swallow the rows up to the next.
        source = chain([line + "\n"], (more + "\n" for _, more in rest))
        cells = next(csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(f"{place}: a quotation mark is not closed, or a cell is far too long") from None
    for cell in cells:
        if any(part.count(separator) >= len(cells) - 1 > 1 for part in cell.split("\n")[1:]):
            raise InputError(f"{place}: a quotation mark is not closed, and takes in the rows below")
    return cells


def _headings(line: str, keys: set[str]) -> list[str]:
    """Blank-separated headings, keeping `x (mm)` and `added volume` together."""
    headings: list[str] = []
    for found in islice(_HEADING_WORD.finditer(line), MAX_COLUMNS):
        word = found[1] or found[2] or ""
        if headings and (
            UNIT.match(word) or (normalize_name(word) and normalize_name(headings[-1] + word) in keys)
        ):
            headings[-1] += " " + word
        else:
            headings.append(word)
    return headings
