"""`run comparator`, `transfer` and `combine`: load the tables of each, and solve them for its result.

All lengths of a loaded input are in micrometres.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from ...port.errors import DesignError
from ...port.grids.combine import combine_sets
from ...port.grids.comparator import ComparatorCalibration, calibrate_comparator
from ...port.grids.pointing import Pointing
from ...port.grids.transfer import transfer_grid
from ...port.layout import Grid, Label, natural_order
from ..errors import InputError
from ..reading.tables import Table, TableSource, as_label, locating_errors
from ..results import Json
from ..run.warnings import without_findings
from .columns import POINTS
from .plausible import extent_findings, grid_findings, prior_findings
from .records import calibration_record, combination_record, transfer_record
from .schema import CombineResult, ComparatorResult, TransferResult
from .table import GridInputs

UNITS = {"angle": "rad", "polynomial": "m"}


@dataclass(frozen=True)
class ComparatorInput:
    """The pointings on a master grid, and that grid's known coordinates."""

    files: GridInputs  # All the tables of the run.
    table: Table
    pointings: list[Pointing]
    grid_name: str  # The number of a built-in grid, or the name of a file.
    grid_table: Table | None  # None for a built-in grid.
    grid: Grid
    grid_sd: float | None  # The a priori standard error of its coordinates.
    has_own_grid_sd: bool  # Whether the user gave that.


@dataclass(frozen=True)
class TransferInput:
    """The pointings on a new grid, and those on the master grid that calibrate the comparator."""

    files: GridInputs
    table: Table
    pointings: list[Pointing]
    master: ComparatorInput
    nominal_table: Table | None
    nominal: Grid | None  # The intended coordinates of the new grid.
    linear: bool
    unweighted: bool


@dataclass(frozen=True)
class CombineInput:
    """Independent sets of coordinates for one grid, and what is known beforehand about each set."""

    files: GridInputs
    table: Table
    sets: dict[Label, dict[Label, tuple[float, float]]]
    row_indices: dict[tuple[Label, Label], int]  # The table's row for each set and point.
    master_variances: dict[Label, float]
    weights: dict[Label, float]


def load_comparator(options: Json) -> ComparatorInput:
    """Read and check the tables that the options of `run comparator` name."""
    return _load_master(GridInputs(options["unit"]), options["file"], options)


def solve_comparator(loaded: ComparatorInput) -> ComparatorResult:
    """Calibrate a comparator, and return the result with its warnings."""
    calibration = _calibrate(loaded)
    opening = loaded.files.result("comparator", UNITS, calibration.notices, calibration.findings)
    return cast(ComparatorResult, opening | calibration_record(calibration, loaded.grid_name))


def load_transfer(options: Json) -> TransferInput:
    """Read and check the tables that the options of `run transfer` name."""
    files = GridInputs(options["unit"])
    table, pointings = files.pointings(options["file"])
    master = _load_master(files, options["master"], options)
    nominal_table, nominal = None, None
    if options["nominal"] is not None:
        nominal_table, nominal = files.points(options["nominal"])
    return TransferInput(
        files, table, pointings, master, nominal_table, nominal, options["linear"], options["unweighted"]
    )


def solve_transfer(loaded: TransferInput) -> TransferResult:
    """Calibrate the comparator on the master and then the new grid. Return the result with its warnings."""
    calibration = _calibrate(loaded.master)
    with locating_errors(loaded.table, nominal=loaded.nominal_table):
        transfer = transfer_grid(
            loaded.pointings,
            calibration,
            nominal=loaded.nominal,
            linear=loaded.linear,
            weighted=not loaded.unweighted,
        )
    findings = [*transfer.findings, *extent_findings(transfer.mean.xy)]
    loaded.files.warn(findings, loaded.table, nominal=loaded.nominal_table)
    notices = [f"master: {notice}" for notice in without_findings(calibration.notices, calibration.findings)]
    notices += transfer.notices
    result = loaded.files.result("transfer", UNITS, notices, transfer.findings) | transfer_record(transfer)
    result["master"] = calibration_record(calibration, loaded.master.grid_name)
    return cast(TransferResult, result)


def load_combine(options: Json) -> CombineInput:
    """Read and check the table that the options of `run combine` name."""
    files = GridInputs(options["unit"])
    table, x, y = files.read(options["file"], ("set", *POINTS))
    table.require_unique("set", "point")
    names: Sequence[Label] = table.labels("set")
    points: Sequence[Label] = table.labels("point")
    sets: dict[Label, dict[Label, tuple[float, float]]] = {}
    row_indices = {}
    for index, (name, point) in enumerate(zip(names, points, strict=True)):
        sets.setdefault(name, {})[point] = x[index], y[index]
        row_indices[name, point] = index
    with locating_errors(table):
        master_variances = _by_set("--master-variance", options["master_variances"], names, files.factor**2)
        weights = _by_set("--weight", options["weights"], names)
    return CombineInput(files, table, sets, row_indices, master_variances, weights)


def solve_combine(loaded: CombineInput) -> CombineResult:
    """Find the accuracy of the sets and their weighted mean, and return the result with its warnings."""
    files = loaded.files
    with locating_errors(loaded.table):
        try:
            combination = combine_sets(
                loaded.sets, master_variances=loaded.master_variances, weights=loaded.weights
            )
        except DesignError as error:
            raise DesignError(*error.args, rows=_table_rows(loaded, error.rows)) from None
    findings = [replace(finding, rows=_table_rows(loaded, finding.rows)) for finding in combination.findings]
    scatter = float(np.sqrt(combination.accuracy.difference_variances.max()))
    for name, variance in zip(combination.sets, combination.master_variances.tolist(), strict=True):
        findings += prior_findings(f"--master-variance of set {name}", variance**0.5, scatter, files.unit)
    findings += extent_findings(combination.xy[0])
    files.warn(findings, loaded.table)
    opening = files.result("combine", {}, combination.notices, combination.findings)
    return cast(CombineResult, opening | combination_record(combination))


def _load_master(files: GridInputs, source: TableSource, options: Json) -> ComparatorInput:
    """Read the pointings on a master grid from `source`, and the grid that --grid and --grid-sd describe."""
    table, pointings = files.pointings(source)
    grid_table, grid, grid_sd = files.master_grid(options["grid"], options["grid_sd"])
    return ComparatorInput(
        files=files,
        table=table,
        pointings=pointings,
        grid_name=options["grid"] if grid_table is None else grid_table.name,
        grid_table=grid_table,
        grid=grid,
        grid_sd=grid_sd,
        has_own_grid_sd=options["grid_sd"] is not None,
    )


def _calibrate(loaded: ComparatorInput) -> ComparatorCalibration:
    """Calibrate a comparator on a master grid, and add what looks wrong to the warnings of `loaded.files`."""
    with locating_errors(loaded.table, grid=loaded.grid_table):
        calibration = calibrate_comparator(loaded.pointings, loaded.grid, grid_sd=loaded.grid_sd)
    findings = [*calibration.findings, *grid_findings(calibration, loaded.grid_name)]
    if loaded.has_own_grid_sd and loaded.grid_sd is not None:
        findings += prior_findings("--grid-sd", loaded.grid_sd, calibration.linear.sigma, loaded.files.unit)
    loaded.files.warn(findings, loaded.table, grid=loaded.grid_table)
    return calibration


def _by_set(
    option: str, pairs: Sequence[tuple[str, float]], names: Sequence[Label], factor: float = 1.0
) -> dict[Label, float]:
    """Return the values of a repeated option SET=VALUE by set, each times `factor`. Refuse a repeated set.

    `names` are the table's labels of the sets, which show whether a label is a number or a text.
    """
    values: dict[Label, float] = {}
    for text, value in pairs:
        name = as_label(text, names)
        if name in values:
            raise InputError(f"{option} is given twice for set {name}")
        values[name] = value * factor
    return values


def _table_rows(loaded: CombineInput, rows: Sequence[int]) -> tuple[int, ...]:
    """Return the table's indices for rows as `combine_sets` counts them: by set, then by sorted point."""
    names = list(loaded.sets)
    points = natural_order(point for _, point in loaded.row_indices)
    indices = []
    for row in rows:
        set_index, point_index = divmod(row, len(points))
        indices.append(loaded.row_indices[names[set_index], points[point_index]])
    return tuple(indices)
