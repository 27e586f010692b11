"""Read the tables of `comparator`, `transfer` and `combine`, and convert their lengths to micrometres."""

from collections.abc import Iterable, Sequence
from typing import get_args

import numpy as np

from ...port.calib.grids import built_in_grid
from ...port.diagnostics.findings import Finding
from ...port.grids.correction import METRE
from ...port.grids.pointing import Pointing
from ...port.layout import MAX_COORDINATE, Grid, Label, centred, numbered
from ..errors import InputError
from ..reading.tables import Table, TableSource, read_table
from ..reading.text import quoted
from ..reading.units import known_unit
from ..results import Json, ReportWarning, Unit, envelope
from ..run.warnings import table_warning, with_warnings
from .columns import PLACEMENT, POINTS

UNIT_CHOICES: tuple[Unit, ...] = get_args(Unit)  # The values of --unit. A heading may have any length.
BUILT_IN_GRIDS = ("773", "778", "1320")
# Pointings on one point in one placement lie far closer together than the measured width divided by this.
_MIN_WIDTH_TO_SCATTER = 20


def micrometres_per(unit: str) -> float:
    """Return the number of micrometres in a unit, or raise `ValueError` if it is no unit of length."""
    known = known_unit(unit)
    if known is None or known.dimension != "length":
        raise ValueError(f"its unit is {quoted(unit)}, which is not a length")
    return known.size


def load_built_in_grid(name: str) -> tuple[Grid, float]:
    """Return a built-in grid's points by number, and their a priori standard error, in micrometres."""
    points_in_metres, sd = built_in_grid(int(name))
    points: Grid = {
        number: (round(x * METRE, 6), round(y * METRE, 6))
        for number, (x, y) in enumerate(points_in_metres, 1)
    }
    return points, sd


def operators_and_cases(table: Table) -> tuple[Sequence[Label], Sequence[Label]]:
    """Return the operator and the case of each row of a table of pointings. An absent column counts as 1.

    A case is one placement of the plate. A table that plainly has several must have the column.
    """
    operators = table.labels_or_one("operator")
    if not table.has("case") and _has_several_placements(table, operators):
        raise InputError(
            f"{table.name}: no column case, though each point was measured in several places; "
            "say in a column of that name which placement of the plate each row belongs to"
        )
    return operators, table.labels_or_one("case")


def _has_several_placements(table: Table, operators: Sequence[Label]) -> bool:
    """Return whether an operator's pointings on one point typically lie too far apart for one placement."""
    xy = np.column_stack([table.numbers("x"), table.numbers("y")])
    _, group_of_row = numbered(zip(operators, table.labels("point"), strict=True))
    distances_from_mean = np.abs(centred(xy, group_of_row)).max(axis=1)
    measured_width = np.ptp(xy, axis=0).max()
    return bool(np.median(distances_from_mean) > measured_width / _MIN_WIDTH_TO_SCATTER)


class GridInputs:
    """A reader for the tables of one run, which keeps track of their unit, notices and warnings.

    The run's unit is that of `--unit`, or else that of the first table's headings, or else micrometres.
    Without `--unit`, a later table may state another unit in its own headings.
    """

    def __init__(self, unit: Unit | None) -> None:
        self._unit_option = unit
        self._tables: list[Table] = []
        self.unit: str = unit or "um"
        self.warnings: list[ReportWarning] = []

    @property
    def factor(self) -> float:
        """Return the factor that converts a length in the run's unit to micrometres."""
        return micrometres_per(self.unit)

    def read(
        self, path: TableSource, required: Sequence[str], optional: Sequence[str] = ()
    ) -> tuple[Table, list[float], list[float]]:
        """Read a table with the `required` columns, and return it with its x and its y in micrometres."""
        table = read_table(path, required, optional)
        heading_unit = self._unit_in_headings(table)
        if heading_unit and not self._tables:
            self.unit = heading_unit
        self._tables.append(table)
        factor = micrometres_per(heading_unit or self.unit)
        x, y = table.numbers("x"), table.numbers("y")
        for column, values in (("x", x), ("y", y)):
            rows_too_far = np.flatnonzero(np.abs(values) > MAX_COORDINATE / factor)
            if rows_too_far.size:
                place = table.place(int(rows_too_far[0]))
                raise InputError(f"{place}: {column} is over 1000 km; check it and the unit")
        return table, (x * factor).tolist(), (y * factor).tolist()

    def pointings(self, path: TableSource) -> tuple[Table, list[Pointing]]:
        """Read a table of pointings, and return it with each row's operator, case, point, x and y."""
        table, x, y = self.read(path, POINTS, PLACEMENT)
        operators, cases = operators_and_cases(table)
        return table, list(zip(operators, cases, table.labels("point"), x, y, strict=True))

    def points(self, path: TableSource) -> tuple[Table, Grid]:
        """Read a table that has one row for each point, and return it with the coordinates by point."""
        table, x, y = self.read(path, POINTS)
        table.require_unique("point")
        coordinates = zip(x, y, strict=True)
        return table, dict(zip(table.labels("point"), coordinates, strict=True))

    def master_grid(self, grid: str | Table, sd: float | None) -> tuple[Table | None, Grid, float | None]:
        """Return a master grid's table, its points, and their a priori standard error in micrometres.

        `grid` names a file or a built-in grid. A built-in grid has no table, and has a standard error of its
        own, which is used unless `sd` gives one in the run's unit.
        """
        if sd is not None:
            sd = sd * self.factor
        if isinstance(grid, str) and grid in BUILT_IN_GRIDS:
            points, built_in_sd = load_built_in_grid(grid)
            return None, points, built_in_sd if sd is None else sd
        try:
            table, points = self.points(grid)
        except InputError as error:
            if isinstance(grid, str) and grid.isdigit():
                raise InputError(f"{error}; the built-in grids are {', '.join(BUILT_IN_GRIDS)}") from None
            raise
        return table, points, sd

    def warn(self, findings: Iterable[Finding], table: Table, **sources: Table | None) -> None:
        """Add a warning for each finding, which names the file and rows that it is about. Skip repeats.

        A finding is about `table`, unless its `source` names one of the `sources`. If that source has no
        table, as a built-in grid has none, the warning names `table` and no rows.
        """
        for finding in findings:
            source_table = sources.get(finding.source) if finding.source else table
            if source_table is None:
                new_warning = table_warning(Finding(finding.kind, finding.message), table)
            else:
                new_warning = table_warning(finding, source_table)
            if new_warning not in self.warnings:
                self.warnings.append(new_warning)

    def result(
        self, kind: str, units: dict[str, str], notices: list[str], findings: Iterable[Finding]
    ) -> Json:
        """Return the opening keys of the run's result: its kind, units, inputs, notices and warnings.

        Any of the method's `notices` that only repeats one of its `findings` is dropped for the warning.
        """
        opening = envelope(kind, {"length": "um", "variance": "um^2", **units}, self.digests())
        opening |= {"unit": self.unit, "notices": self.notices() + notices}
        return with_warnings(opening, self.warnings, findings)

    def digests(self) -> dict[str, str]:
        """Return the SHA-256 of each table by its file's name, or by its path if two files share a name."""
        by_path = {table.name: table.sha256 for table in self._tables}
        by_file_name = {table.file_name: table.sha256 for table in self._tables}
        return by_file_name if len(by_file_name) == len(by_path) else by_path

    def notices(self) -> list[str]:
        """Return the notices from reading all the tables so far."""
        return [notice for table in self._tables for notice in table.notices]

    def _unit_in_headings(self, table: Table) -> str | None:
        """Return the unit that the headings of x and y state, if any.

        Raise `InputError` if it is no length, or if the headings disagree with each other or with `--unit`.
        """
        units = set()
        for column in ("x", "y"):
            written = table.unit(column)
            if not written:
                continue
            unit = known_unit(written)
            if unit is None or unit.dimension != "length":
                raise InputError(
                    f"{table.name}: the unit {quoted(written)} of {column} is not a known length; "
                    "give x and y in nm, um, mm, cm, m, in or ft, and say so or leave the unit out"
                )
            units.add(unit.name)
        if not units:
            return None
        if len(units) > 1:
            raise InputError(f"{table.name}: the headings give x and y different units; use one")
        stated = units.pop()
        if self._unit_option and self._unit_option != stated:
            raise InputError(f"{table.name}: the headings say {stated}, but --unit says {self._unit_option}")
        return stated


class TableLengths(GridInputs):
    """The inputs of a run whose first table has been read already.

    `stated` is the unit that `--unit` or that table's headings give. If neither does, the unit is `default`.
    """

    def __init__(self, table: Table, unit: Unit | None, default: str = "um") -> None:
        if unit not in (None, *UNIT_CHOICES):
            raise InputError(f"--unit is one of {', '.join(UNIT_CHOICES)}, not {unit!r}")
        super().__init__(unit)
        self.stated = self._unit_in_headings(table) or unit
        self.unit = self.stated or default
        self._tables.append(table)
