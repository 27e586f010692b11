"""From a saved result and a table to the values, as JSON and as CSV."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

from ...port.wording import short_list
from ..reading.header import Column, normalize_name
from ..reading.tables import Table
from ..results import Json, Unit, envelope
from ..writing.terminal import printable
from .saved import SavedResult

_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")


TableReader = Callable[
    [Sequence[Column], Sequence[Column]], Table
]  # Takes the required and optional columns.


class ApplyOptions(TypedDict, total=False):
    unit: Unit
    job: int
    run: int | str
    replacement: bool
    confidence: float


@dataclass(frozen=True)
class AppliedTable:
    """`values` has a list for each key of a JSON row. `shown` has those that the CSV adds, and how."""

    saved: SavedResult
    table: Table
    kind: str
    units: dict[str, str]
    extra_keys: Json
    values: dict[str, list[Any]]
    csv_formats: Mapping[str, Callable[[Any], str]]
    flag_meanings: Mapping[str, str]  # What each flag means, for its notice.
    repeated_warnings: list[str]

    def notices(self) -> list[str]:
        notices = [*self.repeated_warnings, *self.table.notices]
        for flag, meaning in self.flag_meanings.items():
            if rows := [self.table.row(at) for at, own in enumerate(self.values["flag"]) if own == flag]:
                notices.append(
                    f"{self.table.name}, row{'s' * (len(rows) > 1)} {short_list(rows, 5)}: {meaning}"
                )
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
            **self.extra_keys,
            "rows": rows,
        }

    def csv(self) -> str:
        own = self.table.all_columns()
        headings = [heading for heading, _ in own]
        columns = [list(map(as_text, cells)) for _, cells in own]
        for key, spell in self.csv_formats.items():
            columns.append(["" if value is None else spell(value) for value in self.values[key]])
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(as_text, headings + _distinct(list(self.csv_formats), headings)))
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
