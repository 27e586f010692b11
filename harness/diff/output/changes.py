"""Cut a printout into the pieces that differ from an earlier printout, and the pieces between them."""

from itertools import accumulate
from typing import NamedTuple, TypedDict

from ...writing.plurals import counted
from ..compare import compare
from ..model import FieldComparison


class Piece(TypedDict):
    """A piece of a printout. `change` is a sentence that says how it changed, or is empty if it did not."""

    text: str
    change: str


class Changes(NamedTuple):
    """The pieces that together make up a printout, and a sentence that counts the changes."""

    pieces: list[Piece]
    summary: str


def find_changes(earlier: str, printout: str) -> Changes:
    """Return `printout` in pieces, with each number, word and line that differs from `earlier` on its own.

    Both are printouts as `fanfold run` prints them, without carriage control.
    """
    comparison = compare(earlier, printout, asa="neither")
    changed = [field for field in comparison.fields() if field.outcome != "equal"]
    lines = printout.split("\n")
    line_starts = [0, *accumulate(len(line) + 1 for line in lines)]
    pieces: list[Piece] = []
    position = 0
    for field in sorted((field for field in changed if field.actual.text), key=lambda field: field.actual):
        line, column, text = field.actual
        start = line_starts[line - 1] + column - 1
        if lines[line - 1].startswith("\f"):  # A form feed is not a column.
            start += 1
        pieces.append({"text": printout[position:start], "change": ""})
        position = start + len(text)
        pieces.append({"text": printout[start:position], "change": _describe_change(field)})
    pieces.append({"text": printout[position:], "change": ""})
    if not changed and printout != earlier:
        return Changes(pieces, "only the layout of the pages changed")
    return Changes(pieces, _count_changes(changed))


def _describe_change(field: FieldComparison) -> str:
    """Return a sentence that says what a changed piece was before."""
    if field.kind == "extra_line":
        return "This line is new."
    if not field.expected.text:
        return f"{field.actual.text} is new."
    label = f"{field.meaning}: " if field.meaning else ""
    return f"{label}{field.expected.text} became {field.actual.text}."


def _count_changes(changed: list[FieldComparison]) -> str:
    """Return the counts of the changes by their kind. What is gone cannot be marked, but is counted too."""
    numbers = [field for field in changed if field.kind == "number" and field.actual.text]
    words = [field for field in changed if field.kind == "text" and field.actual.text]
    gone = [field for field in changed if not field.actual.text]
    gone_lines = [field for field in gone if field.kind == "missing_line"]
    counts = [
        (len(numbers), "number", "changed"),
        (len(words), "text field", "changed"),
        (sum(field.kind == "extra_line" for field in changed), "line", "appeared"),
        (len(gone_lines), "line", "disappeared"),
        (len(gone) - len(gone_lines), "field", "became blank"),
    ]
    phrases = [f"{counted(count, noun)} {verb}" for count, noun, verb in counts if count]
    return ", ".join(phrases) or "nothing changed"
