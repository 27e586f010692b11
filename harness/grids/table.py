"""Reads the tables of comparator, transfer and combine, and turns their lengths into micrometres."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import get_args

import numpy as np

from ...port.calib.grids import built_in_grid
from ...port.diagnostics.findings import Finding
from ...port.grids.correction import METRE
from ...port.grids.pointing import Pointing
from ...port.layout import MAX_COORDINATE, Grid, Label, centred, numbered
from ..errors import InputError
from ..reading.tables import Table, read_table
from ..reading.text import quoted
from ..reading.units import known_unit
from ..results import Json, ReportWarning, Unit, envelope
from ..run.warnings import table_warning, with_warnings
from .columns import PLACEMENT, POINTS

UNIT_CHOICES: tuple[Unit, ...] = get_args(Unit)  # Of --unit. A heading may state any length.
BUILT_IN_GRIDS = ("773", "778", "1320")


def micrometres_per(unit: str) -> float:
    if (found := known_unit(unit)) is None or found.dimension != "length":
        raise ValueError(f"its unit is {quoted(unit)}, which is no length")
    return found.size


def load_built_in_grid(name: str) -> tuple[Grid, float]:
    """Its points, and their a priori standard error."""
    metres, sd = built_in_grid(int(name))
    return {n: (round(x * METRE, 6), round(y * METRE, 6)) for n, (x, y) in enumerate(metres, 1)}, sd


def operators_and_cases(table: Table) -> tuple[Sequence[Label], Sequence[Label]]:
    """The operator and the case of each row."""
    operator = table.labels_or_one("operator")
    if not table.has("case"):
        xy = np.column_stack([table.numbers("x"), table.numbers("y")])
        point = numbered(zip(operator, table.labels("point"), strict=True))[1]
        if np.median(np.abs(centred(xy, point)).max(axis=1)) > np.ptp(xy, axis=0).max() / 20:
            raise InputError(
                f"{table.name}: no column case, though each point was measured in several places; "
                "say in a column of that name which placement of the plate each row belongs to"
            )
    return operator, table.labels_or_one("case")


class GridInputs:
    """The tables of one run. The run's unit is `--unit`, else the first table's heading, else micrometres.

    Without `--unit`, a later table may state another unit in its own headings.
    """

    def __init__(self, unit: Unit | None) -> None:
        self._asked = unit
        self._tables: list[Table] = []
        self.unit: str = unit or "um"
        self.warnings: list[ReportWarning] = []

    @property
    def factor(self) -> float:
        """Micrometres in the run's unit."""
        return micrometres_per(self.unit)

    def read(
        self, path: Path | str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> tuple[Table, list[float], list[float]]:
        """A table, and its x and y."""
        table = read_table(path, required, optional)
        stated = self._stated_unit(table)
        if stated and not self._tables:
            self.unit = stated
        self._tables.append(table)
        factor = micrometres_per(stated or self.unit)
        x, y = table.numbers("x"), table.numbers("y")
        for name, values in (("x", x), ("y", y)):
            if (far := np.flatnonzero(np.abs(values) > MAX_COORDINATE / factor)).size:
                raise InputError(f"{table.place(int(far[0]))}: {name} is over 1000 km; check it and the unit")
        return table, (x * factor).tolist(), (y * factor).tolist()

    def pointings(self, path: Path) -> tuple[Table, list[Pointing]]:
        table, x, y = self.read(path, POINTS, PLACEMENT)
        operator, case = operators_and_cases(table)
        return table, list(zip(operator, case, table.labels("point"), x, y, strict=True))

    def points(self, path: Path | str) -> tuple[Table, Grid]:
        table, x, y = self.read(path, POINTS)
        table.require_unique("point")
        return table, dict(zip(table.labels("point"), zip(x, y, strict=True), strict=True))

    def master_grid(self, grid: str, sd: float | None) -> tuple[Table | None, Grid, float | None]:
        """A file's table, its grid or a built-in one, and the a priori standard error."""
        sd = None if sd is None else sd * self.factor
        if grid in BUILT_IN_GRIDS:
            points, own_sd = load_built_in_grid(grid)
            return None, points, own_sd if sd is None else sd
        try:
            return *self.points(grid), sd
        except InputError as error:
            if grid.isdigit():
                raise InputError(f"{error}; the built-in grids are {', '.join(BUILT_IN_GRIDS)}") from None
            raise

    def warn(self, findings: Iterable[Finding], table: Table, **sources: Table | None) -> None:
        """`sources` are the other tables that a finding may be about. A built-in grid has none."""
        for finding in findings:
            blamed = sources.get(finding.source) if finding.source else table
            if blamed is None:
                finding, blamed = Finding(finding.kind, finding.message), table
            if (said := table_warning(finding, blamed)) not in self.warnings:
                self.warnings.append(said)

    def result(self, kind: str, units: dict[str, str], notices: list[str], told: Iterable[Finding]) -> Json:
        """The opening keys of the run's result. The notices of the findings `told` give way to warnings."""
        opening = envelope(kind, {"length": "um", "variance": "um^2", **units}, self.digests())
        opening |= {"unit": self.unit, "notices": self.notices() + notices}
        return with_warnings(opening, self.warnings, told)

    def digests(self) -> dict[str, str]:
        short = len({table.file_name for table in self._tables}) == len({t.name for t in self._tables})
        return {table.file_name if short else table.name: table.sha256 for table in self._tables}

    def notices(self) -> list[str]:
        return [text for table in self._tables for text in table.notices]

    def _stated_unit(self, table: Table) -> str | None:
        stated = set()
        for column in ("x", "y"):
            if written := table.unit(column):
                if (unit := known_unit(written)) is None or unit.dimension != "length":
                    raise InputError(
                        f"{table.name}: the unit {quoted(written)} of {column} is not a known length; "
                        "give x and y in nm, um, mm, cm, m, in or ft, and say so or leave the unit out"
                    )
                stated.add(unit.name)
        if len(stated) > 1:
            raise InputError(f"{table.name}: the headings give x and y different units; use one")
        if stated and self._asked and self._asked not in stated:
            raise InputError(f"{table.name}: the headings say {stated.pop()}, but --unit says {self._asked}")
        return stated.pop() if stated else None


class TableLengths(GridInputs):
    """`stated` is the unit that the option or the table's headings give, if either does."""

    def __init__(self, table: Table, unit: Unit | None, default: str = "um") -> None:
        if unit not in (None, *UNIT_CHOICES):
            raise InputError(f"--unit is one of {', '.join(UNIT_CHOICES)}, not {unit!r}")
        super().__init__(unit)
        self.stated = self._stated_unit(table) or unit
        self.unit = self.stated or default
        self._tables.append(table)
