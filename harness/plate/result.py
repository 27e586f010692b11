"""`run plate`: load a table of readings, and solve it for the result."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from ...port.diagnostics.findings import Finding, implausible_size
from ...port.layout import Floats, Label
from ...port.plate.calibration import PlateCalibration, calibrate_plate
from ..errors import InputError
from ..reading.header import Quantity
from ..reading.tables import Table, as_label, locating_errors, read_table
from ..reading.units import conversion_factor, known_unit
from ..results import Json, envelope
from ..run.warnings import table_warning, with_warnings
from ..writing.array_rows import rows_from_columns
from .schema import IterationHistory, PlatePoint, PlatePosition, PlateResult

COLUMNS = ("position", "point", Quantity("x", "length"), Quantity("y", "length"))
LENGTH_KEYS = ("sigma", "x", "y", "origin_x", "origin_y")
ANGLE_KEYS = ("alpha", "psi")
DEVIATIONS_IN_LIMIT = 3  # PLATE-E1


@dataclass(frozen=True)
class PlateInput:
    """A plate's readings as columns, and the points that the user chose for the origin and the x axis."""

    table: Table
    unit: str
    position: Sequence[Label]
    point: Sequence[Label]
    x: Floats
    y: Floats
    origin: Label | None
    axis: Label | None


def load_plate(options: Json) -> PlateInput:
    """Read and check the table that the options of `run plate` name."""
    table = read_table(options["file"], COLUMNS)
    unit = _common_unit(table)
    table.require_unique("position", "point")
    position = table.labels("position")
    point = table.labels("point")
    origin, axis = options["origin"], options["axis"]
    return PlateInput(
        table=table,
        unit=unit,
        position=position,
        point=point,
        x=table.numbers("x"),
        y=table.numbers("y"),
        origin=None if origin is None else as_label(origin, point),
        axis=None if axis is None else as_label(axis, point),
    )


def solve_plate(readings: PlateInput) -> PlateResult:
    """Calibrate a plate, and return the result with its warnings."""
    table = readings.table
    with locating_errors(table):
        plate = calibrate_plate(
            readings.position, readings.point, readings.x, readings.y,
            origin=readings.origin, axis=readings.axis,
        )  # fmt: skip
    units = dict.fromkeys(LENGTH_KEYS, readings.unit) | dict.fromkeys(ANGLE_KEYS, "radians")
    result = envelope("plate", units, {table.file_name: table.sha256}) | {
        "origin": plate.origin,
        "axis": plate.axis,
        "alpha": plate.estimate.alpha,
        "sd_alpha": plate.sd.alpha,
        "sigma": plate.sigma,
        "df": plate.df,
        "omitted": len(plate.points) * len(plate.positions) - len(table),
        "points": _point_records(plate),
        "positions": _position_records(plate),
        "history": _history(plate),
        "residuals": {
            "position": readings.position,
            "point": readings.point,
            "x": plate.residuals[:, 0].tolist(),
            "y": plate.residuals[:, 1].tolist(),
        },
        "notices": table.notices,
    }
    findings = [*plate.findings, *_size_findings(plate, readings.unit)]
    warnings = [table_warning(finding, table) for finding in findings]
    return cast(PlateResult, with_warnings(result, warnings))


def _common_unit(table: Table) -> str:
    """Return the unit that the headings give to x and y, and refuse two different ones."""
    x_unit, y_unit = table.unit("x"), table.unit("y")
    if x_unit and y_unit and conversion_factor(x_unit, y_unit) != 1:
        raise InputError(f"{table.name}: x is in {x_unit} and y in {y_unit}; use one unit")
    return x_unit or y_unit or "unit of the readings"


def _size_findings(plate: PlateCalibration, unit_name: str) -> list[Finding]:
    """Return a finding if the plate is implausibly small or large, which needs a unit that we know."""
    unit = known_unit(unit_name)
    if unit is None:
        return []
    extent = float(max(np.ptp(plate.estimate.x), np.ptp(plate.estimate.y)))
    return implausible_size("the plate", extent * unit.size)


def _point_records(plate: PlateCalibration) -> list[PlatePoint]:
    """Return each point's coordinates and their uncertainty."""
    return rows_from_columns(
        point=plate.points,
        x=plate.estimate.x,
        y=plate.estimate.y,
        sd_x=plate.sd.x,
        sd_y=plate.sd.y,
        limit_x=DEVIATIONS_IN_LIMIT * plate.sd.x,
        limit_y=DEVIATIONS_IN_LIMIT * plate.sd.y,
        correlation=plate.correlation,
    )


def _position_records(plate: PlateCalibration) -> list[PlatePosition]:
    """Return the plate's origin and angle in each position, and their standard deviations."""
    return rows_from_columns(
        position=plate.positions,
        origin_x=plate.estimate.origin_x,
        origin_y=plate.estimate.origin_y,
        psi=plate.estimate.psi,
        sd_origin_x=plate.sd.origin_x,
        sd_origin_y=plate.sd.origin_y,
        sd_psi=plate.sd.psi,
    )


def _history(plate: PlateCalibration) -> IterationHistory:
    """Return six of the parameters after each iteration, as the report's Table 1 does.

    They are the coordinates of a point far from both axes, the three of the second position, and alpha.
    """
    point = int(abs(plate.estimate.x * plate.estimate.y).argmax())
    position = 1
    estimates = [
        {
            "x": float(parameters.x[point]),
            "y": float(parameters.y[point]),
            "origin_x": float(parameters.origin_x[position]),
            "origin_y": float(parameters.origin_y[position]),
            "psi": float(parameters.psi[position]),
            "alpha": parameters.alpha,
        }
        for parameters in plate.history
    ]
    return {"point": plate.points[point], "position": plate.positions[position], "estimates": estimates}
