"""A comparator's calibration, applied to coordinates measured on it."""

import math

import numpy as np

from ...port.grids.correction import POWERS, Correction, correct, outside
from ...port.layout import LARGEST
from ..apply.applied import Applied, ApplyOptions, Reader
from ..apply.saved import Saved, number, numbers
from ..errors import InputError
from ..reading.text import quoted
from ..writing.results import Json, Unit
from .table import MICROMETRES, Lengths

WHAT = "comparator"
OPTIONS: tuple[str, ...] = ("unit", "job")
SERIOUS = ("plate-shifted", "shift-suspected", "blunder")


def applied(saved: Saved, read: Reader, options: ApplyOptions) -> Applied:
    if options.get("job") is not None:
        raise InputError(f"--job is for a result of `run calib`, and {saved.name} is not one")
    return corrected(saved, read, options.get("unit"), saved.result, 0)


def corrected(saved: Saved, read: Reader, unit: Unit | None, holder: Json, job: int) -> Applied:
    """`holder` is the part of the result that has the calibration."""
    with saved.reading():
        result, correction = saved.result, _correction(holder["calibration"])
        calibrated_in = result.get("table", result).get("unit", "um")
        if calibrated_in not in MICROMETRES:
            raise ValueError("its unit is not um, mm, m or in")
        cautions = saved.cautions(SERIOUS, "jobs", job)
        cautions += [f"{saved.name}: {said}" for said in result["notices"] if "all cases is singular" in said]
    table = read(("x", "y"), ())
    lengths = Lengths(table, unit, calibrated_in)
    if not lengths.stated and (unknown := table.unit("x") or table.unit("y")):
        raise InputError(f"{table.name}: the unit {quoted(unknown)} is not um, mm, m or in; convert x and y")
    if not lengths.stated and lengths.unit != "um":
        table.notices.append(f"{table.name}: took x and y to be in {lengths.unit}, as the calibration's were")
    given = np.column_stack([table.numbers("x"), table.numbers("y")])
    if (far := np.flatnonzero((np.abs(given) > LARGEST / lengths.factor).any(axis=1))).size:
        raise InputError(f"{table.place(int(far[0]))}: x or y is over 1000 km; check it and the unit")
    # Rounded, so that a change of unit cannot carry a point on the edge of the range over it.
    beyond = outside(np.round(given * lengths.factor, 6), correction)
    found = correct(given * lengths.factor, correction) / lengths.factor
    decimals = 3 + math.ceil(math.log10(lengths.factor))
    x, y = (
        "{:.6g} to {:.6g}".format(*np.divide(ends, lengths.factor))
        for ends in (correction.range_x, correction.range_y)
    )
    spell = f"{{:z.{decimals}f}}".format
    return Applied(
        saved,
        table,
        "coordinates",
        {"length": lengths.unit},
        {},
        {
            "x": given[:, 0].tolist(),
            "y": given[:, 1].tolist(),
            "x_corrected": found[:, 0].tolist(),
            "y_corrected": found[:, 1].tolist(),
            "flag": ["outside-range" if flagged else None for flagged in beyond.tolist()],
        },
        {"x_corrected": spell, "y_corrected": spell, "flag": str},
        {"outside-range": f"outside the calibrated range (x {x}, y {y} {lengths.unit}), so extrapolated"},
        cautions,
    )


def _correction(calibration: Json) -> Correction:
    scale_x, scale_y, alpha = (number(calibration[key], key) for key in ("scale_x", "scale_y", "alpha"))
    if not (0.1 < scale_x < 10 and 0.1 < scale_y < 10):
        raise ValueError("its scales are far from 1")
    keys = ("polynomial_x", "polynomial_y")
    linear = all(calibration[key] is None for key in keys)
    of_x, of_y = (None if linear else numbers(calibration[key], len(POWERS), key) for key in keys)
    (left, right), (low, high) = (numbers(calibration["range"][axis], 2, "the range") for axis in "xy")
    range_x, range_y = (round(left, 6), round(right, 6)), (round(low, 6), round(high, 6))
    return Correction(scale_x, scale_y, alpha, of_x, of_y, range_x, range_y)
