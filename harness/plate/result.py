"""`run plate`: from a table of readings to the result's JSON."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...port.errors import DesignError
from ...port.layout import Label, blunder
from ...port.plate.calibration import PlateCalibration, calibrate_plate
from ..errors import InputError
from ..reading.tables import read_table
from ..writing.results import Json, envelope

LENGTHS = ("sigma", "x", "y", "origin_x", "origin_y")


def plate_result(file: Path, origin: str | None, axis: str | None) -> Json:
    table = read_table(file, required=("position", "point", "x", "y"))
    units = {unit for column in "xy" if (unit := table.unit(column))}
    if len(units) > 1:
        raise InputError(f"{table.name}: x is in {table.unit('x')} and y in {table.unit('y')}; use one unit")
    table.require_unique("position", "point")
    position, point = table.labels("position"), table.labels("point")
    x, y = table.numbers("x"), table.numbers("y")
    try:
        plate = calibrate_plate(position, point, x, y, origin=_label(origin, point), axis=_label(axis, point))
    except DesignError as error:
        raise InputError(f"{table.name}: {error}") from error
    value, sd = plate.estimate, plate.sd
    notices = list(table.notices)
    # In millionths of the plate, so that the test does not depend on the unit.
    if (row := blunder(plate.residuals * 1e6 / np.hypot(value.x, value.y).max())) is not None:
        notices.append(
            f"{table.place(row)}: point {point[row]} in position {position[row]} fits far worse than "
            "the rest; it is kept, so check it"
        )
    length = next(iter(units), "unit of the readings")
    stated = dict.fromkeys(LENGTHS, length) | dict.fromkeys(("alpha", "psi"), "radians")
    return envelope("plate", stated, {table.file_name: table.sha256}) | {
        "origin": plate.origin,
        "axis": plate.axis,
        "alpha": value.alpha,
        "sd_alpha": sd.alpha,
        "sigma": plate.sigma,
        "df": plate.df,
        "omitted": len(plate.points) * len(plate.positions) - len(table),
        "points": _records(
            point=plate.points,
            x=value.x,
            y=value.y,
            sd_x=sd.x,
            sd_y=sd.y,
            limit_x=3 * sd.x,  # PLATE-E1
            limit_y=3 * sd.y,
            correlation=plate.correlation,
        ),
        "positions": _records(
            position=plate.positions,
            origin_x=value.origin_x,
            origin_y=value.origin_y,
            psi=value.psi,
            sd_origin_x=sd.origin_x,
            sd_origin_y=sd.origin_y,
            sd_psi=sd.psi,
        ),
        "history": _history(plate),
        # As columns: 400,000 small objects would double the memory that the command takes.
        "residuals": {
            "position": position,
            "point": point,
            "x": plate.residuals[:, 0].tolist(),
            "y": plate.residuals[:, 1].tolist(),
        },
        "notices": notices,
    }


def _label(text: str | None, labels: Sequence[Label]) -> Label | None:
    """An option's text, as the table reader would have read it in that column."""
    if text is not None and isinstance(labels[0], int) and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", text):
        return int(text)
    return text and " ".join(text.split())


def _records(**columns: Any) -> list[Json]:
    lists = (column.tolist() if isinstance(column, np.ndarray) else column for column in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def _history(plate: PlateCalibration) -> Json:
    """Table 1 follows six parameters: those of a point far from both axes, of position 2, and alpha."""
    i, j = int(abs(plate.estimate.x * plate.estimate.y).argmax()), 1
    estimates = [
        {name: float(getattr(beta, name)[i]) for name in ("x", "y")}
        | {name: float(getattr(beta, name)[j]) for name in ("origin_x", "origin_y", "psi")}
        | {"alpha": beta.alpha}
        for beta in plate.history
    ]
    return {"point": plate.points[i], "position": plate.positions[j], "estimates": estimates}
