"""A figure as lines of text with its values in place, from printed.txt or from a printed*.csv.

docs/development.md describes both files.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

Key = tuple[str, str]
_CITATION = re.compile(r"\d+(-\d+)?")
_PART = re.compile(r"\[[^\[\]|]*\]|[{}|]|[^\[\]{}|]+|.")


@dataclass(frozen=True)
class ValueSlot:
    """The place of a value. `text` is padded to the width of the place, and `line` is the scan's."""

    key: Key
    text: str
    line: str


Parts = tuple[str | ValueSlot, ...]


@dataclass(frozen=True)
class FigureLine:
    """One line of a figure: its text and its values, and the lines of the scan that it is `cited` from.

    `ours` has the same parts in the order in which our programs print them. If `gap` is set, the line
    stands for a part of the printout that the figure leaves out, and says what that is.
    """

    cited: str = ""
    parts: Parts = ()
    ours: Parts = ()
    gap: str = ""

    @property
    def slots(self) -> list[ValueSlot]:
        return [part for part in self.parts if isinstance(part, ValueSlot)]


def page_lines(text: str, name: str) -> list[FigureLine]:
    """Return the lines of a printed.txt. `name` is the file's, for errors.

    Each line has its line number in the scan, the printed text with its values in brackets, and their names:

        1199 |  1  [10]  [ .707]  ; 1: count, sd_x
        1200 |  3  [ 5]  [ .837]  ; 3:

    The first line has the values ("1", "count") and ("1", "sd_x"). A row's name with no columns after its
    colon has the columns of the row before, so the second has ("3", "count") and ("3", "sd_x").
    """
    lines = []
    columns: list[str] = []
    for number, source in enumerate(text.splitlines(), 1):
        cited, _, rest = (piece.rstrip() for piece in source.lstrip().partition(" | "))
        printed, _, annotation = rest.partition("  ; ")
        row, colon, name_list = annotation.rpartition(":")
        value_names = [word.strip() for word in name_list.split(",") if word.strip()]
        if colon:
            columns = value_names or columns
            value_names = [f"{row}/{column}" for column in columns]
        try:
            lines.append(FigureLine(gap=rest) if cited == "..." else _parse_line(cited, printed, value_names))
        except ValueError as error:
            raise ValueError(f"{name}, line {number}: {error}") from None
    return lines


def _parse_line(cited: str, printed: str, value_names: list[str]) -> FigureLine:
    """Return a line of printed.txt, with a slot for each value in brackets.

    Where the scan has split the line, bars separate the stretches and `cited` has a line number for each.
    Two stretches in braces are printed by our programs in the opposite order.
    """
    if not cited:
        return FigureLine()
    pieces = _PART.findall(printed)
    citations = cited.split(",")
    if not all(map(_CITATION.fullmatch, citations)) or len(citations) != pieces.count("|") + 1:
        raise ValueError("each stretch between bars needs its line of the scan")
    values = [piece for piece in pieces if piece.startswith("[")]
    if "[" in pieces or "]" in pieces or len(value_names) != len(values):
        raise ValueError("each value needs its brackets and its name")
    parts: list[str | ValueSlot] = []
    braces = []
    for piece in pieces:
        if piece.startswith("["):
            row, _, column = value_names.pop(0).partition("/")
            parts.append(ValueSlot((row, column or "value"), piece[1:-1], citations[0]))
        elif piece == "|":
            citations.pop(0)
        elif piece in "{}":
            braces.append(len(parts))
        else:
            parts.append(piece)
    return FigureLine(cited, tuple(parts), _swap_braced(tuple(parts), braces))


def _swap_braced(parts: Parts, braces: list[int]) -> Parts:
    """Return the parts with two stretches exchanged. `braces` has the start and end of each, or is empty."""
    if not braces:
        return parts
    if len(braces) != 4:
        raise ValueError("braces go round two stretches, which we print the other way round")
    first_start, first_end, second_start, second_end = braces
    first = parts[first_start:first_end]
    second = parts[second_start:second_end]
    return parts[:first_start] + second + parts[first_end:second_start] + first + parts[second_end:]


def table_lines(rows: Sequence[Sequence[str]], name: str) -> Iterator[FigureLine]:
    """Yield the rows of a printed*.csv as aligned lines. `name` is the file's, for errors.

    Each column headed `line` cites the scan for the columns to its right, and these make one block of
    lines. An empty cell is a value that the report does not print.
    """
    heading, *body = rows
    citing_columns = [index for index, word in enumerate(heading) if word.split()[0] == "line"]
    if citing_columns[:1] != [1] or any(len(row) != len(heading) for row in body):
        raise ValueError(
            f"{name}: the columns must begin with row and line, and every row must have them all"
        )
    indent = max(len(row[0]) for row in body)
    for citing, end in pairwise([*citing_columns, len(heading)]):
        widths = {column: max(len(row[column]) for row in rows) for column in range(citing + 1, end)}
        yield FigureLine()
        if heading[citing + 1 : end] != ["value"]:
            headings = (" " * indent, *(f" {heading[column]:>{width}} " for column, width in widths.items()))
            yield FigureLine("", headings, headings)
        for row in body:
            if not any(row[column] for column in widths):
                continue
            if not _CITATION.fullmatch(row[citing]):
                raise ValueError(f"{name}: row {row[0]} needs its line of the scan")
            parts: list[str | ValueSlot] = [row[0].ljust(indent)]
            for column, width in widths.items():
                if row[column]:
                    parts.append(ValueSlot((row[0], heading[column]), row[column].rjust(width), row[citing]))
                else:
                    parts.append(" " * (width + 2))
            yield FigureLine(row[citing], tuple(parts), tuple(parts))
