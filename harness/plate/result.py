"""`run plate`: from a table of readings to the result's JSON."""

from pathlib import Path
from typing import Literal, TypedDict, cast

import numpy as np

from ...port.diagnostics.findings import implausible_size
from ...port.layout import Label
from ...port.plate.calibration import PlateCalibration, calibrate_plate
from ..errors import InputError
from ..reading.header import Quantity
from ..reading.tables import as_label, locating_errors, read_table
from ..reading.units import conversion_factor, known_unit
from ..results import ResultWithWarnings, envelope
from ..run.warnings import table_warning, with_warnings
from ..writing.array_rows import rows_from_columns

COLUMNS = ("position", "point", Quantity("x", "length"), Quantity("y", "length"))
LENGTHS = ("sigma", "x", "y", "origin_x", "origin_y")


class History(TypedDict):
    point: Label
    position: Label
    estimates: list[dict[str, float]]


class Residuals(TypedDict):
    """As columns: 400,000 small objects would double the memory that the command takes."""

    position: list[Label]
    point: list[Label]
    x: list[float]
    y: list[float]


class PlatePoint(TypedDict):
    point: Label
    x: float
    y: float
    sd_x: float
    sd_y: float
    limit_x: float
    limit_y: float
    correlation: float | None


class Position(TypedDict):
    position: Label
    origin_x: float
    origin_y: float
    psi: float
    sd_origin_x: float
    sd_origin_y: float
    sd_psi: float


class PlateResult(ResultWithWarnings):
    kind: Literal["plate"]
    origin: Label
    axis: Label
    alpha: float
    sd_alpha: float
    sigma: float
    df: int
    omitted: int
    points: list[PlatePoint]
    positions: list[Position]
    history: History
    residuals: Residuals


def plate_result(file: Path, origin: str | None, axis: str | None) -> PlateResult:
    table = read_table(file, COLUMNS)
    units = [unit for column in "xy" if (unit := table.unit(column))]
    if len(units) > 1 and conversion_factor(*units) != 1:
        raise InputError(f"{table.name}: x is in {table.unit('x')} and y in {table.unit('y')}; use one unit")
    table.require_unique("position", "point")
    position, point = table.labels("position"), table.labels("point")
    x, y = table.numbers("x"), table.numbers("y")
    at_origin, on_axis = (text and as_label(text, point) for text in (origin, axis))
    with locating_errors(table):
        plate = calibrate_plate(position, point, x, y, origin=at_origin, axis=on_axis)
    value, sd = plate.estimate, plate.sd
    length = next(iter(units), "unit of the readings")
    stated = dict.fromkeys(LENGTHS, length) | dict.fromkeys(("alpha", "psi"), "radians")
    result = envelope("plate", stated, {table.file_name: table.sha256}) | {
        "origin": plate.origin,
        "axis": plate.axis,
        "alpha": value.alpha,
        "sd_alpha": sd.alpha,
        "sigma": plate.sigma,
        "df": plate.df,
        "omitted": len(plate.points) * len(plate.positions) - len(table),
        "points": rows_from_columns(
            point=plate.points,
            x=value.x,
            y=value.y,
            sd_x=sd.x,
            sd_y=sd.y,
            limit_x=3 * sd.x,  # PLATE-E1
            limit_y=3 * sd.y,
            correlation=plate.correlation,
        ),
        "positions": rows_from_columns(
            position=plate.positions,
            origin_x=value.origin_x,
            origin_y=value.origin_y,
            psi=value.psi,
            sd_origin_x=sd.origin_x,
            sd_origin_y=sd.origin_y,
            sd_psi=sd.psi,
        ),
        "history": _history(plate),
        "residuals": {
            "position": position,
            "point": point,
            "x": plate.residuals[:, 0].tolist(),
            "y": plate.residuals[:, 1].tolist(),
        },
        "notices": table.notices,
    }
    findings = list(plate.findings)
    if real := known_unit(length):
        findings += implausible_size("the plate", float(max(np.ptp(value.x), np.ptp(value.y))) * real.size)
    return cast(PlateResult, with_warnings(result, [table_warning(one, table) for one in findings]))


def _history(plate: PlateCalibration) -> History:
    """Table 1 follows six parameters: those of a point far from both axes, of position 2, and alpha."""
    i, j = int(abs(plate.estimate.x * plate.estimate.y).argmax()), 1
    estimates = [
        {name: float(getattr(beta, name)[i]) for name in ("x", "y")}
        | {name: float(getattr(beta, name)[j]) for name in ("origin_x", "origin_y", "psi")}
        | {"alpha": beta.alpha}
        for beta in plate.history
    ]
    return {"point": plate.points[i], "position": plate.positions[j], "estimates": estimates}
