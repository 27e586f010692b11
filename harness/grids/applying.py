"""A comparator's calibration, applied to coordinates measured on it."""

import math

import numpy as np

from ...port.diagnostics.likeness import GROSS_ERROR
from ...port.grids.correction import POWERS, Correction, correct, outside
from ...port.layout import MAX_COORDINATE
from ..apply.applied import AppliedTable, ApplyOptions, TableReader
from ..apply.saved import SavedResult, require_number, require_numbers
from ..errors import InputError
from ..results import Json, Unit
from .columns import XY
from .table import TableLengths, micrometres_per

INSTRUMENT = "comparator"
OPTIONS: tuple[str, ...] = ("unit", "job")
HARMLESS = ("no-closeout",)
# Notices that bear on the corrections. The last two were not yet warnings in the first release.
GRAVE = ("all cases is singular", "may be a blunder", "fit the grid only to")


def apply_calibration(saved: SavedResult, read: TableReader, options: ApplyOptions) -> AppliedTable:
    if options.get("job") is not None:
        raise InputError(f"--job is for a result of `run calib`, and {saved.name} is not one")
    return correct_coordinates(saved, read, options.get("unit"), saved.result, 0)


def correct_coordinates(
    saved: SavedResult, read: TableReader, unit: Unit | None, holder: Json, job: int
) -> AppliedTable:
    """`holder` is the part of the result that has the calibration."""
    with saved.reading():
        result, correction = saved.result, _correction(holder["calibration"])
        calibrated_in = result.get("table", result).get("unit", "um")
        micrometres_per(calibrated_in)
        others = {("jobs", other) for other in range(len(result.get("jobs", ()))) if other != job}
        cautions = saved.warnings_to_repeat(
            lambda kind, path: kind not in HARMLESS and path[:2] not in others, GRAVE
        )
    if max(abs(correction.scale_x - 1), abs(correction.scale_y - 1)) > GROSS_ERROR:
        cautions.append(
            f"{saved.name}: a scale is out by over {GROSS_ERROR:.0%}; was it calibrated on the right grid?"
        )
    table = read(XY, ())
    lengths = TableLengths(table, unit, calibrated_in)
    if not lengths.stated and lengths.unit != "um":
        table.notices.append(f"{table.name}: took x and y to be in {lengths.unit}, as the calibration's were")
    given = np.column_stack([table.numbers("x"), table.numbers("y")])
    if (far := np.flatnonzero((np.abs(given) > MAX_COORDINATE / lengths.factor).any(axis=1))).size:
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
    return AppliedTable(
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
    scale_x, scale_y, alpha = (
        require_number(calibration[key], key) for key in ("scale_x", "scale_y", "alpha")
    )
    if not (0.1 < scale_x < 10 and 0.1 < scale_y < 10):
        raise ValueError("its scales are far from 1")
    keys = ("polynomial_x", "polynomial_y")
    linear = all(calibration[key] is None for key in keys)
    of_x, of_y = (None if linear else require_numbers(calibration[key], len(POWERS), key) for key in keys)
    (left, right), (low, high) = (
        require_numbers(calibration["range"][axis], 2, "the range") for axis in "xy"
    )
    range_x, range_y = (round(left, 6), round(right, 6)), (round(low, 6), round(high, 6))
    return Correction(scale_x, scale_y, alpha, of_x, of_y, range_x, range_y)
