"""From a saved result and a table to the values, as JSON and as CSV."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypedDict

from ...port.layout import some
from ..descriptor import Subject
from ..errors import InputError
from ..reading.header import Column, normalize_name
from ..reading.tables import Table
from ..results import Json, Row, Unit, envelope
from ..writing.terminal import printable
from .saved import Saved, opened

_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")


Reader = Callable[[Sequence[Column], Sequence[Column]], Table]  # Takes the required and optional columns.


class ApplyOptions(TypedDict, total=False):
    unit: Unit
    job: int
    run: int | str
    replacement: bool
    confidence: float


@dataclass(frozen=True)
class Applied:
    """`values` has a list for each key of a JSON row. `shown` has those that the CSV adds, and how."""

    saved: Saved
    table: Table
    kind: str
    units: dict[str, str]
    about: Json
    values: dict[str, list[Any]]
    shown: Mapping[str, Callable[[Any], str]]
    flags: Mapping[str, str]  # What each flag means, for its notice.
    cautions: list[str]

    def notices(self) -> list[str]:
        notices = [*self.cautions, *self.table.notices]
        for flag, meaning in self.flags.items():
            if rows := [self.table.row(at) for at, own in enumerate(self.values["flag"]) if own == flag]:
                notices.append(f"{self.table.name}, row{'s' * (len(rows) > 1)} {some(rows, 5)}: {meaning}")
        return notices

    def result(self) -> Json:
        table = self.table
        columns = {"row": list(map(table.row, range(len(table))))} | self.values
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        others = table.others()
        names = _distinct([heading for heading, _ in others], [])
        for at, row in enumerate(rows):
            row["other"] = {name: cells[at] for name, (_, cells) in zip(names, others, strict=True)}
        inputs = self.saved.inputs | {table.file_name: table.sha256}
        return envelope(self.kind, self.units, inputs) | {
            "notices": self.notices(),
            **self.about,
            "rows": rows,
        }

    def csv(self) -> str:
        own = self.table.all_columns()
        headings = [heading for heading, _ in own]
        columns = [list(map(as_text, cells)) for _, cells in own]
        for key, spell in self.shown.items():
            columns.append(["" if value is None else spell(value) for value in self.values[key]])
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(as_text, headings + _distinct(list(self.shown), headings)))
        writer.writerows(zip(*columns, strict=True))
        return text.getvalue()


def as_text(cell: str) -> str:
    """A user's cell that no spreadsheet will take for a formula, and no terminal for a command."""
    cell = printable(cell)
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell) else cell


def _distinct(names: list[str], taken: list[str]) -> list[str]:
    """The names, with _2, _3 and so on after any that is in use."""
    used, found = set(map(normalize_name, taken)), []
    for name in names:
        candidate, count = name, 1
        while normalize_name(candidate) in used:
            count += 1
            candidate = f"{name[:100]}_{count}"
        used.add(normalize_name(candidate))
        found.append(candidate)
    return found


class Applying(Protocol):
    WHAT: str  # What was calibrated.
    OPTIONS: tuple[str, ...]

    def applied(self, saved: Saved, read: Reader, options: ApplyOptions) -> Applied: ...


def apply_saved(
    subjects: Sequence[Subject], result: Path | Row, read: Reader, options: ApplyOptions
) -> Applied:
    """`result` is a result or its file."""
    by_kind = {kind: subject for subject in subjects for kind in subject.applies}
    saved = opened(result, sorted(by_kind))
    applying = by_kind[saved.result["kind"]].applying
    if unknown := options.keys() - ApplyOptions.__annotations__:
        raise TypeError(f"apply has no option {min(unknown)!r}")
    for name in ApplyOptions.__annotations__:
        if name not in applying.OPTIONS and (value := options.get(name)) is not None and value is not False:
            raise InputError(f"--{name} is not for the calibration of a {applying.WHAT}")
    return applying.applied(saved, read, options)
