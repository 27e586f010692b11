"""The options of `apply`, and the table that it gives, as JSON and as CSV."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypedDict

from ...port.wording import short_list
from ..reading.header import Column, normalize_name
from ..reading.tables import Table
from ..results import Json, Unit, envelope, warning_messages
from ..writing.plurals import plural
from ..writing.terminal import printable
from .saved_result import SavedResult

_LONGEST_STEM = 100  # A heading is cut to this many characters before it gets a suffix.
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")


# Reads the table of new measurements, given its required columns and its optional ones.
TableReader = Callable[[Sequence[Column], Sequence[Column]], Table]


class ApplyOptions(TypedDict, total=False):
    """The options of `apply`. Each kind of calibration takes only some of them."""

    unit: Unit
    job: int
    run: int | str
    replacement: bool
    confidence: float


@dataclass(frozen=True)
class AppliedTable:
    """A table of new measurements, with the values that a saved calibration gives for each row."""

    saved: SavedResult
    table: Table
    kind: str
    units: dict[str, str]
    extra_keys: Json  # What the JSON has besides its envelope and its rows.
    values: dict[str, list[Any]]  # A column for each key of a JSON row. "flag" is always one of them.
    csv_formats: Mapping[str, Callable[[Any], str]]  # The columns that the CSV adds, and how to write each.
    flag_meanings: Mapping[str, str]  # What each flag means, for its notice.
    repeated_warnings: list[str]  # The calibration's warnings that apply to this use.

    def notices(self) -> list[str]:
        """Return the calibration's warnings, the table's notices, and a notice for each flag in use."""
        notices = [*self.repeated_warnings, *self.table.notices]
        for flag, meaning in self.flag_meanings.items():
            rows = [self.table.row(index) for index, value in enumerate(self.values["flag"]) if value == flag]
            if rows:
                notices.append(
                    f"{self.table.name}, {plural('row', len(rows))} {short_list(rows, 5)}: {meaning}"
                )
        return notices

    def warnings(self) -> list[str]:
        """Return those of the notices that are warnings. A small effect of an erratum is only a notice."""
        result = self.saved.result
        small_effects = {effect["message"] for effect in result.get("errata", ())} - set(
            warning_messages(result)
        )
        notices = {self.saved.repeated(message) for message in small_effects}
        return [message for message in self.repeated_warnings if message not in notices]

    def result(self) -> Json:
        """Return the result for `--json` and the Python API."""
        inputs = self.saved.inputs | {self.table.file_name: self.table.sha256}
        opening = envelope(self.kind, self.units, inputs)
        return opening | {"notices": self.notices(), **self.extra_keys, "rows": self._json_rows()}

    def _json_rows(self) -> list[Json]:
        """Return each row's number and values, with the cells of the unused columns under "other"."""
        columns = {"row": [self.table.row(index) for index in range(len(self.table))]} | self.values
        rows = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
        unused_columns = self.table.others()
        names = _distinct_names([heading for heading, _ in unused_columns], taken=[])
        cells_by_name = dict(zip(names, (cells for _, cells in unused_columns), strict=True))
        for index, row in enumerate(rows):
            row["other"] = {name: cells[index] for name, cells in cells_by_name.items()}
        return rows

    def csv(self) -> str:
        """Return the user's table as CSV, with the new columns added on the right."""
        given_columns = self.table.all_columns()
        headings = [heading for heading, _ in given_columns]
        headings += _distinct_names(list(self.csv_formats), taken=headings)
        columns = [list(map(_safe_cell, cells)) for _, cells in given_columns]
        for key, format_value in self.csv_formats.items():
            columns.append(["" if value is None else format_value(value) for value in self.values[key]])
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(_safe_cell, headings))
        writer.writerows(zip(*columns, strict=True))
        return text.getvalue()


def _safe_cell(cell: str) -> str:
    """Return a user's cell so that no spreadsheet takes it for a formula, and no terminal for a command."""
    cell = printable(cell)
    if cell.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell):
        return f"'{cell}"
    return cell


def _distinct_names(names: list[str], taken: list[str]) -> list[str]:
    """Return the names, with _2, _3 and so on after any that is `taken` or comes a second time."""
    in_use = set(map(normalize_name, taken))
    distinct = []
    for name in names:
        candidate = name
        suffix = 1
        while normalize_name(candidate) in in_use:
            suffix += 1
            candidate = f"{name[:_LONGEST_STEM]}_{suffix}"
        in_use.add(normalize_name(candidate))
        distinct.append(candidate)
    return distinct


class Applying(Protocol):
    """A subject's module that applies a saved calibration to new measurements."""

    INSTRUMENT: str  # What was calibrated.
    OPTIONS: tuple[str, ...]

    def apply_calibration(
        self, saved: SavedResult, read: TableReader, options: ApplyOptions
    ) -> AppliedTable: ...
