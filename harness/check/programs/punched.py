"""Punched cards as part of the one comparison: each field by its columns, and the text round them."""

from collections.abc import Sequence
from typing import Any

from ....port.runtime.edit import decimal_text
from ...engines.fields import is_real
from ..comparing.expected import ExpectedValue, Node
from .expected_run import ExpectedField, ExpectedRun

TEXT = "the other columns"


def card_trees(result: ExpectedRun, theirs: Any) -> tuple[list[Node], Any]:
    """Our cards, and the rewrite's cut at the same columns. Anything but a list of lines stays as it is."""
    layouts, lines = result.cards(), result.reference.run.port.punch
    stages = [due.stage for fields in layouts for due in fields]
    ours: list[Node] = []
    for fields, line in zip(layouts, lines, strict=True):
        text = ExpectedValue(_between(fields, line), fields[0].stage if fields else stages[-1])
        ours.append({**{_columns(due): _as_punched(due, line) for due in fields}, TEXT: text})
    if not isinstance(theirs, list) or not all(isinstance(line, str) for line in theirs):
        return ours, theirs
    cut = [
        {**{_columns(due): _read(due, line) for due in fields}, TEXT: _between(fields, line)}
        for fields, line in zip(layouts, theirs, strict=False)
    ]
    return ours, cut + theirs[len(cut) :]


def _columns(due: ExpectedField) -> str:
    return f"columns {due.field.column + 1}-{due.field.column + due.field.edit.width}"


def _as_punched(due: ExpectedField, line: str) -> ExpectedValue:
    """A number that does not fit is held to its mark. A whole number may be a cut real, and so have noise."""
    if isinstance(read := _read(due, line), str):
        return ExpectedValue(read, due.stage)
    if not is_real(due.field):
        due.value = read
    return due


def _read(due: ExpectedField, line: str) -> float | str:
    edit = due.field.edit
    text = line[due.field.column :][: edit.width].ljust(edit.width)
    if edit.letter == "A" or text.isspace():
        return text.strip()
    try:
        return float(decimal_text(edit, text))
    except ValueError:
        return text.strip()


def _between(fields: Sequence[ExpectedField], line: str) -> str:
    """With dots for blanks, since on a card the column matters."""
    for due in fields:
        start, width = due.field.column, due.field.edit.width
        line = line[:start] + " " * width + line[start + width :]
    return line.rstrip().replace(" ", ".")
