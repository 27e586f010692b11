"""Sorts the rows of a table of pointings into cases, and checks each case against the grid."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....port.diagnostics.likeness import GROSS_ERROR
from ....port.grids.assumptions import stray_point_error
from ....port.grids.pointing import observe
from ....port.grids.rigid import mirrored
from ....port.layout import (
    MAX_COORDINATE,
    Floats,
    Grid,
    Label,
    centred,
    grid_coordinates,
    group_sums,
    on_one_line,
)
from ...errors import InputError
from ...grids.table import UNIT_CHOICES, TableLengths, micrometres_per, operators_and_cases
from ...reading.tables import Table
from ...writing.plurals import counted
from ..deck.case_checks import MAX_POINTINGS, MIN_POINTS, NO_LIMIT_HINT
from ..deck.checks import MAX_OPERATORS

MAX_LEG_POINTINGS = 10 * MAX_POINTINGS


@dataclass(frozen=True)
class TableCase:
    """One case of a table: the labels of its operator and of the case itself, and its rows."""

    operator: Label
    case: Label
    rows: list[int]  # Indices into the table.

    @property
    def name(self) -> str:
        return f"case {self.case} of operator {self.operator}"


def cases_of(table: Table, max_cases: int) -> list[TableCase]:
    """Return a table's cases, with each operator's together as CALIB needs, and otherwise in table order.

    Raise InputError if there are more operators or cases than CALIB takes, or a case has the wrong size.
    """
    rows_by_operator: dict[Label, dict[Label, list[int]]] = {}
    operators, case_labels = operators_and_cases(table)
    for row in range(len(table)):
        rows_by_operator.setdefault(operators[row], {}).setdefault(case_labels[row], []).append(row)
    if len(rows_by_operator) > MAX_OPERATORS:
        raise InputError(
            f"{table.name}: {len(rows_by_operator)} operators, but CALIB takes at most {MAX_OPERATORS}; "
            f"{NO_LIMIT_HINT}"
        )
    cases = [
        TableCase(operator, label, rows)
        for operator, rows_by_case in rows_by_operator.items()
        for label, rows in rows_by_case.items()
    ]
    if len(cases) > max_cases:
        raise InputError(
            f"{table.name}: {len(cases)} cases, but CALIB takes at most {max_cases} on this grid; "
            f"{NO_LIMIT_HINT}"
        )
    _check_case_sizes(table, cases)
    return cases


def _check_case_sizes(table: Table, cases: list[TableCase]) -> None:
    """Raise InputError if a case has more pointings than CALIB can store, or too few points to solve."""
    points = table.labels("point")
    limit = MAX_LEG_POINTINGS if table.has("leg") else MAX_POINTINGS
    for case in cases:
        place = f"{table.place(case.rows[0])}: {case.name}"
        if len(case.rows) > limit:
            raise InputError(
                f"{place} has {len(case.rows)} pointings, but CALIB takes at most {limit}; {NO_LIMIT_HINT}"
            )
        point_count = len({points[row] for row in case.rows})
        if point_count < MIN_POINTS:
            raise InputError(
                f"{place} has {counted(point_count, 'point')}, and CALIB needs {MIN_POINTS} in each "
                "case; `fanfold run comparator` needs only 3"
            )


class Placements:
    """Checks how each case placed the grid plate: its shape, its size, and whether it is mirrored."""

    def __init__(self, table: Table, cases: list[TableCase], grid_xy: Floats) -> None:
        """Read the table's coordinates. Raise InputError if one is huge, or a case's points lie on a line.

        `grid_xy` has, for each row of the table, the given coordinates of its point in micrometres.
        """
        self.table, self.cases, self.grid_xy = table, cases, grid_xy
        self.measured_xy = np.column_stack([table.numbers("x"), table.numbers("y")])
        huge_rows = np.flatnonzero((np.abs(self.measured_xy) > MAX_COORDINATE).any(axis=1))
        if huge_rows.size:
            raise InputError(f"{table.place(int(huge_rows[0]))}: x or y is far too large; check it")
        self.case_of_row = np.empty(len(table), np.intp)
        for case_index, case in enumerate(cases):
            self.case_of_row[case.rows] = case_index
        for where, xy in (("in the grid", grid_xy), ("as measured", self.measured_xy)):
            collinear = np.flatnonzero(on_one_line(xy, self.case_of_row))
            if collinear.size:
                raise self._error(int(collinear[0]), f"cannot be solved: its points lie on one line {where}")

    def check_size(self, lengths: TableLengths, grid_name: str, grid_was_given: bool, grid: Grid) -> None:
        """Raise InputError if a case is not the size of the grid.

        If neither the table nor the user states a unit, first set `lengths.unit` to the one that fits.
        """
        sizes = np.sqrt(self._spread(self.measured_xy) / self._spread(self.grid_xy))
        fitting_units = [
            unit for unit in UNIT_CHOICES if abs(np.median(sizes) * micrometres_per(unit) - 1) < GROSS_ERROR
        ]
        if fitting_units and not lengths.stated and fitting_units[0] != lengths.unit:
            lengths.unit = fitting_units[0]
            self.table.notices.append(
                f"{self.table.name}: took x and y to be in {lengths.unit}, which fits the size of the grid"
            )
        sizes *= lengths.factor
        size_errors = np.abs(sizes - 1)
        worst = int(size_errors.argmax())
        if size_errors[worst] > GROSS_ERROR:
            self._check_for_stray_point(grid, np.flatnonzero(size_errors > GROSS_ERROR).tolist())
            if lengths.unit in fitting_units:
                advice = "look for a mistyped coordinate or point in it"
            elif fitting_units:
                advice = f"x and y seem to be in {fitting_units[0]}, not {lengths.unit}"
            elif grid_was_given:
                advice = "check the unit and the points"
            else:
                advice = "name your own grid with --grid FILE"
            raise self._error(worst, f"is {sizes[worst]:.4g} times the size of grid {grid_name}; {advice}")

    def _spread(self, xy: Floats) -> Floats:
        """Return for each case the sum of the squared distances of its rows from their centroid."""
        return group_sums((centred(xy, self.case_of_row) ** 2).sum(axis=1), self.case_of_row)

    def _check_for_stray_point(self, grid: Grid, case_indices: list[int]) -> None:
        """Raise an error that names one point, measured or given, if it explains these cases' wrong size."""
        row_cases = [self.cases[index] for index in self.case_of_row]
        points: Sequence[Label] = self.table.labels("point")
        rows = zip(row_cases, points, self.measured_xy.tolist(), strict=True)
        observed = observe((case.operator, case.case, point, x, y) for case, point, (x, y) in rows)
        wrong_cases = [self.cases[index] for index in case_indices]
        observed_indices = [observed.cases.index((case.operator, case.case)) for case in wrong_cases]
        given_xy = grid_coordinates(grid, observed.points, "the grid")
        error = stray_point_error(observed, given_xy, observed_indices, "grid", grid)
        if error:
            raise error

    def left_handed(self, updown: int) -> bool:
        """Return the header card's flag that says whether the readings are a mirror image of the grid.

        CALIB reverses the flag from case number `updown` on, where the plate was turned over. Raise
        InputError if no value of the flag suits every case.
        """
        is_mirrored = mirrored(self.grid_xy, self.measured_xy, self.case_of_row).tolist()
        flags_needed = {flag != (order >= updown) for order, flag in enumerate(is_mirrored, 1)}
        if len(flags_needed) == 1:
            return bool(flags_needed.pop())
        turned = [index for index, flag in enumerate(is_mirrored) if flag != is_mirrored[0]]
        if not turned:
            raise InputError(f"{self.table.name}: no case is a mirror image of another; leave out --updown")
        if turned == list(range(turned[0], len(is_mirrored))):
            advice = f"if the plate was turned over there, give --updown {turned[0] + 1}"
        else:
            advice = f"CALIB lets the plate be turned over only once; {NO_LIMIT_HINT}"
        raise self._error(turned[0], f"is a mirror image of {self.cases[0].name}; {advice}")

    def _error(self, case_index: int, cause: str) -> InputError:
        """Return an error that names a case and its first row, followed by `cause`."""
        case = self.cases[case_index]
        return InputError(f"{self.table.place(case.rows[0])}: {case.name} {cause}")
