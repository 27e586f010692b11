"""A comparator's calibration, applied to coordinates measured on it."""

import math

import numpy as np

from ...port.diagnostics.likeness import SAME
from ...port.grids.correction import POWERS, Correction, correct, outside
from ...port.layout import LARGEST
from ..apply.applied import Applied, ApplyOptions, Reader
from ..apply.saved import Saved, number, numbers
from ..errors import InputError
from ..results import Json, Unit
from .columns import XY
from .table import Lengths, micrometres

WHAT = "comparator"
OPTIONS: tuple[str, ...] = ("unit", "job")
HARMLESS = ("no-closeout",)
# Notices that bear on the corrections. The last two were not yet warnings in the first release.
GRAVE = ("all cases is singular", "may be a blunder", "fit the grid only to")


def applied(saved: Saved, read: Reader, options: ApplyOptions) -> Applied:
    if options.get("job") is not None:
        raise InputError(f"--job is for a result of `run calib`, and {saved.name} is not one")
    return corrected(saved, read, options.get("unit"), saved.result, 0)


def corrected(saved: Saved, read: Reader, unit: Unit | None, holder: Json, job: int) -> Applied:
    """`holder` is the part of the result that has the calibration."""
    with saved.reading():
        result, correction = saved.result, _correction(holder["calibration"])
        calibrated_in = result.get("table", result).get("unit", "um")
        micrometres(calibrated_in)
        others = {("jobs", other) for other in range(len(result.get("jobs", ()))) if other != job}
        cautions = saved.cautions(lambda kind, path: kind not in HARMLESS and path[:2] not in others, GRAVE)
    if max(abs(correction.scale_x - 1), abs(correction.scale_y - 1)) > SAME:
        cautions.append(
            f"{saved.name}: a scale is out by over {SAME:.0%}; was it calibrated on the right grid?"
        )
    table = read(XY, ())
    lengths = Lengths(table, unit, calibrated_in)
    if not lengths.stated and lengths.unit != "um":
        table.notices.append(f"{table.name}: took x and y to be in {lengths.unit}, as the calibration's were")
    given = np.column_stack([table.numbers("x"), table.numbers("y")])
    if (far := np.flatnonzero((np.abs(given) > LARGEST / lengths.factor).any(axis=1))).size:
        raise InputError(f"{table.place(int(far[0]))}: x or y is over 1000 km; check it and the unit")
    # Rounded, so that a change of unit cannot carry a point on the edge of the range over it.
    beyond = outside(np.round(given * lengths.factor, 6), correction)
    if (
        len(given) > 1
        and 0 < (size := np.abs(given).max() * lengths.factor) < np.ptp(correction.range_x) / 200
    ):
        table.notices.append(f"{table.name}: every point is within {size:.4g} um of zero; check the unit")
    found = correct(given * lengths.factor, correction) / lengths.factor
    decimals = max(3 + math.ceil(math.log10(lengths.factor)), 0)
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
