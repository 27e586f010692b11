"""Loads the golden cases: `<report>/<figure>/` with case.toml, printed.* and readings.csv."""

import csv
import tomllib
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from .lines import FigureLine, ValueSlot, page_lines, table_lines
from .lines import Key as Key

ROOT = Path(__file__).parent
REPORTS = {
    "nos57": "NOAA NOS 57 (Fritz, 1973): CALIB",
    "cuds": "Savannah River Plant (1973): CUDS",
    "thwaite-leslie": "Thwaite and Leslie (1962): linear scales",
    "nos53": "NOAA NOS 53 (Fritz, 1972): coordinate transfer",
    "nbsir74-532": "NBSIR 74-532 (Reeve, 1974): reference plates",
}
BLANK = "(blank)"  # A field of a printout that is left empty.
MARKS = ("echo", "erratum", "illegible", "settled", "unavailable")


@dataclass(frozen=True)
class Cell:
    """One printed value. `scan` and `evidence` are set where the scan had to be repaired."""

    row: str
    column: str
    printed: str
    mark: str | None = None
    why: str = ""
    scan: str | None = None
    evidence: str = ""
    line: str = ""  # Of the scan.

    @property
    def key(self) -> Key:
        return self.row, self.column


@dataclass(frozen=True)
class GoldenCase:
    """One figure or table of a report. `recipe` names the function that recomputes its values."""

    report: str
    folder: Path
    title: str
    why: str
    recipe: str
    settings: dict[str, Any]

    @property
    def name(self) -> str:
        return f"{self.report}-{self.folder.name}"

    def rows(self, file_name: str) -> list[dict[str, str]]:
        """Return the rows of one of the case's CSV files."""
        with (self.folder / file_name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def page(self) -> list[FigureLine]:
        """Return the lines of the figure if it is a printout, or else no lines."""
        file = self.folder / "printed.txt"
        return page_lines(file.read_text(encoding="utf-8"), str(file)) if file.exists() else []

    def tables(self) -> list[FigureLine]:
        """Return the printed values that are on no printout, laid out as the lines of tables."""
        return [
            line
            for file in sorted(self.folder.glob("printed*.csv"))
            for line in table_lines(list(csv.reader(file.read_text("utf-8").splitlines())), str(file))
        ]

    def printed(self) -> dict[Key, str]:
        """Return the text of each printed value, by its row and column."""
        return {cell.key: cell.printed for cell in self.cells()}

    def cells(self) -> list[Cell]:
        """Return every printed value, in reading order. Raise ValueError if the case's files disagree."""
        repairs = {}
        if (self.folder / "readings.csv").exists():
            repairs = {(row["row"], row["column"]): row for row in self.rows("readings.csv")}
        slots = [slot for line in self.page() + self.tables() for slot in line.slots]
        cells = [self._cell(slot, repairs.pop(slot.key, {})) for slot in slots]
        if repairs:
            raise ValueError(f"{self.name}: readings.csv names cells that are not printed: {list(repairs)}")
        for mark in self.settings.get("mark", ()):
            if not any(cell.why == mark["why"] for cell in cells):
                raise ValueError(f"{self.name}: {mark} marks no value")
        if len({slot.key for slot in slots}) < len(slots):
            raise ValueError(f"{self.name}: two values have one name")
        return cells

    def _cell(self, slot: ValueSlot, repair: dict[str, str]) -> Cell:
        """Return the value in a slot, with the first mark of case.toml that covers it.

        `repair` is its row of readings.csv, and is empty if the scan needed no repair there.
        """
        row, column = slot.key
        printed = slot.text.strip() or BLANK
        verdict, why = None, ""
        for mark in self.settings.get("mark", ()):
            if _matches(row, mark.get("rows")) and _matches(column, mark.get("columns")):
                if mark["verdict"] not in MARKS:
                    raise ValueError(f"{self.name}: a mark cannot give the verdict {mark['verdict']!r}")
                verdict, why = mark["verdict"], mark["why"]
                break
        return Cell(
            row, column, printed, verdict, why, repair.get("scan"), repair.get("evidence", ""), slot.line
        )


def _matches(name: str, patterns: list[str] | None) -> bool:
    """Return whether the name fits one of the wildcard patterns. None stands for every name."""
    return patterns is None or any(fnmatchcase(name, pattern) for pattern in patterns)


def load_case(folder: Path) -> GoldenCase:
    """Return the case whose case.toml is in this folder."""
    settings = tomllib.loads((folder / "case.toml").read_text(encoding="utf-8"))
    return GoldenCase(
        folder.parent.name, folder, settings["title"], settings["why"], settings["recipe"], settings
    )


def golden_cases() -> list[GoldenCase]:
    """Return all cases, by report, and within a report by their `order` and name."""
    cases = []
    for report in REPORTS:
        found = [load_case(file.parent) for file in (ROOT / report).glob("*/case.toml")]
        cases += sorted(found, key=lambda case: (case.settings.get("order", 0), case.name))
    return cases
