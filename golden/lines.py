"""A figure as lines of text with its values in place, from printed.txt or from a printed*.csv.

docs/verify.md describes both files.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

Key = tuple[str, str]
_CITATION = re.compile(r"\d+(-\d+)?")
_PART = re.compile(r"\[[^\[\]|]*\]|[{}|]|[^\[\]{}|]+|.")


@dataclass(frozen=True)
class Slot:
    """The place of a value. `text` is padded to the width of the place, and `line` is the scan's."""

    key: Key
    text: str
    line: str


Parts = tuple[str | Slot, ...]


@dataclass(frozen=True)
class Line:
    """`ours` has the same parts in the order in which we print them. `gap` says what is left out here."""

    cited: str = ""
    parts: Parts = ()
    ours: Parts = ()
    gap: str = ""

    @property
    def slots(self) -> list[Slot]:
        return [part for part in self.parts if isinstance(part, Slot)]


def page_lines(text: str, name: str) -> list[Line]:
    lines, columns = [], list[str]()
    for number, source in enumerate(text.splitlines(), 1):
        cited, _, rest = (piece.rstrip() for piece in source.lstrip().partition(" | "))
        printed, _, names = rest.partition("  ; ")
        row, colon, listed = names.rpartition(":")
        keys = [key.strip() for key in listed.split(",") if key.strip()]
        if colon:
            columns = keys or columns
            keys = [f"{row}/{column}" for column in columns]
        try:
            lines.append(Line(gap=rest) if cited == "..." else _line(cited, printed, keys))
        except ValueError as error:
            raise ValueError(f"{name}, line {number}: {error}") from None
    return lines


def _line(cited: str, printed: str, names: list[str]) -> Line:
    if not cited:
        return Line()
    pieces, citations = _PART.findall(printed), cited.split(",")
    if not all(map(_CITATION.fullmatch, citations)) or len(citations) != pieces.count("|") + 1:
        raise ValueError("each stretch between bars needs its line of the scan")
    if "[" in pieces or "]" in pieces or len(names) != sum(piece[0] == "[" for piece in pieces):
        raise ValueError("each value needs its brackets and its name")
    parts: list[str | Slot] = []
    braces = []
    for piece in pieces:
        if piece[0] == "[":
            row, _, column = names.pop(0).partition("/")
            parts.append(Slot((row, column or "value"), piece[1:-1], citations[0]))
        elif piece == "|":
            citations.pop(0)
        elif piece in "{}":
            braces.append(len(parts))
        else:
            parts.append(piece)
    if len(braces) not in (0, 4):
        raise ValueError("braces go round two stretches, which we print the other way round")
    a, b, c, d = braces or (0, 0, 0, 0)
    return Line(cited, tuple(parts), (*parts[:a], *parts[c:d], *parts[b:c], *parts[a:b], *parts[d:]))


def table_lines(rows: Sequence[Sequence[str]], name: str) -> Iterator[Line]:
    """A block for each `line` column, which cites the values to its right. An empty cell is not printed."""
    heading, *body = rows
    starts = [k for k, word in enumerate(heading) if word.split()[0] == "line"]
    if starts[:1] != [1] or any(len(row) != len(heading) for row in body):
        raise ValueError(
            f"{name}: the columns must begin with row and line, and every row must have them all"
        )
    indent = max(len(row[0]) for row in body)
    for start, end in pairwise([*starts, len(heading)]):
        widths = {k: max(len(row[k]) for row in rows) for k in range(start + 1, end)}
        names = (" " * indent, *(f" {heading[k]:>{width}} " for k, width in widths.items()))
        yield Line()
        if heading[start + 1 : end] != ["value"]:
            yield Line("", names, names)
        for row in body:
            if not any(row[k] for k in widths):
                continue
            if not _CITATION.fullmatch(row[start]):
                raise ValueError(f"{name}: row {row[0]} needs its line of the scan")
            values = (
                Slot((row[0], heading[k]), row[k].rjust(width), row[start]) if row[k] else " " * (width + 2)
                for k, width in widths.items()
            )
            parts = (row[0].ljust(indent), *values)
            yield Line(row[start], parts, parts)
