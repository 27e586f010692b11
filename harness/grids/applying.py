"""A comparator's calibration, applied to coordinates measured on it."""

import math

import numpy as np

from ...port.diagnostics.likeness import GROSS_ERROR
from ...port.grids.correction import POWERS, Correction, correct, outside
from ...port.layout import MAX_COORDINATE, Floats
from ..errors import InputError
from ..protocols.applied_table import AppliedTable, ApplyOptions, TableReader
from ..protocols.saved_result import SavedResult, require_number, require_numbers
from ..reading.tables import Table
from ..results import Json, Unit
from .columns import XY
from .table import TableLengths, micrometres_per

INSTRUMENT = "comparator"
OPTIONS: tuple[str, ...] = ("unit", "job")
_OUTSIDE_RANGE = "outside-range"
# Earlier releases stored these warnings as plain notices, which only their wording identifies.
_OLD_WARNING_PHRASES = ("all cases is singular", "may be a blunder", "fit the grid only to")
# Points that all lie within this share of the calibrated range from zero are probably in a larger unit.
_SUSPICIOUSLY_SMALL = 1 / 200


def apply_calibration(saved: SavedResult, read: TableReader, options: ApplyOptions) -> AppliedTable:
    """Correct the coordinates of a table by the result of `run comparator`."""
    if options.get("job") is not None:
        raise InputError(f"--job is for a result of `run calib`, and {saved.name} is not one")
    return correct_coordinates(saved, read, options.get("unit"), saved.result, 0)


def correct_coordinates(
    saved: SavedResult, read: TableReader, unit: Unit | None, holder: Json, job: int
) -> AppliedTable:
    """Correct the coordinates of a table, which are in `unit` if that is given.

    `holder` is the part of the saved result that has the key "calibration". In a result with several jobs,
    it is the one with the index `job`.
    """
    with saved.reading():
        correction = _read_correction(holder["calibration"])
        calibration_unit = _calibration_unit(saved.result)
        warnings = _warnings_for_job(saved, job)
    if max(abs(correction.scale_x - 1), abs(correction.scale_y - 1)) > GROSS_ERROR:
        warnings.append(
            f"{saved.name}: the scale of an axis is wrong by more than {GROSS_ERROR:.0%}; "
            "was it calibrated on the right grid?"
        )
    table = read(XY, ())
    lengths = TableLengths(table, unit, calibration_unit)
    given = _given_coordinates(table, lengths, correction)
    micrometres = given * lengths.factor
    corrected = correct(micrometres, correction) / lengths.factor
    # Rounded, so that a change of unit cannot carry a point on the edge of the range over it.
    is_outside = outside(np.round(micrometres, 6), correction)
    decimals = max(3 + math.ceil(math.log10(lengths.factor)), 0)  # Enough to show a nanometre.
    format_length = f"{{:z.{decimals}f}}".format
    return AppliedTable(
        saved=saved,
        table=table,
        kind="coordinates",
        units={"length": lengths.unit},
        extra_keys={},
        values={
            "x": given[:, 0].tolist(),
            "y": given[:, 1].tolist(),
            "x_corrected": corrected[:, 0].tolist(),
            "y_corrected": corrected[:, 1].tolist(),
            "flag": [_OUTSIDE_RANGE if flagged else None for flagged in is_outside.tolist()],
        },
        csv_formats={"x_corrected": format_length, "y_corrected": format_length, "flag": str},
        flag_meanings={_OUTSIDE_RANGE: _outside_range_meaning(correction, lengths)},
        repeated_warnings=warnings,
    )


def _calibration_unit(result: Json) -> str:
    """Return the unit of the table that a result was made from. Raise ValueError if it is not a length."""
    unit: str = result.get("table", result).get("unit", "um")
    micrometres_per(unit)
    return unit


def _warnings_for_job(saved: SavedResult, job: int) -> list[str]:
    """Return the stored warnings that put the corrections of the job with this index in doubt."""
    job_count = len(saved.result.get("jobs", ()))
    other_jobs = {("jobs", index) for index in range(job_count) if index != job}

    def applies(_kind: str, path: tuple[str | int, ...]) -> bool:
        """Return whether a warning is about this job, or about all of them."""
        return path[:2] not in other_jobs

    return saved.warnings_to_repeat(applies, _OLD_WARNING_PHRASES)


def _given_coordinates(table: Table, lengths: TableLengths, correction: Correction) -> Floats:
    """Return a table's x and y in its own unit. Add a notice to the table where that unit is in doubt."""
    if not lengths.stated and lengths.unit != "um":
        table.notices.append(
            f"{table.name}: took x and y to be in {lengths.unit}, the unit of the calibration"
        )
    given = np.column_stack([table.numbers("x"), table.numbers("y")])
    too_far = np.flatnonzero((np.abs(given) > MAX_COORDINATE / lengths.factor).any(axis=1))
    if too_far.size:
        raise InputError(f"{table.place(int(too_far[0]))}: x or y is over 1000 km; check it and the unit")
    if len(given) > 1:
        largest = np.abs(given).max() * lengths.factor
        if 0 < largest < np.ptp(correction.range_x) * _SUSPICIOUSLY_SMALL:
            table.notices.append(
                f"{table.name}: every point is within {largest:.4g} um of zero; check the unit"
            )
    return given


def _outside_range_meaning(correction: Correction, lengths: TableLengths) -> str:
    """Return the notice for rows outside the calibrated range, which it states in the table's unit."""
    left, right = np.divide(correction.range_x, lengths.factor)
    low, high = np.divide(correction.range_y, lengths.factor)
    extent = f"x {left:.6g} to {right:.6g}, y {low:.6g} to {high:.6g} {lengths.unit}"
    return f"outside the calibrated range ({extent}), so the correction is extrapolated"


def _read_correction(calibration: Json) -> Correction:
    """Return the correction that a result stores. Use it inside `SavedResult.reading`."""
    scale_x = require_number(calibration["scale_x"], "scale_x")
    scale_y = require_number(calibration["scale_y"], "scale_y")
    alpha = require_number(calibration["alpha"], "alpha")
    if not (0.1 < scale_x < 10 and 0.1 < scale_y < 10):
        raise ValueError("its scales are far from 1")
    polynomial_x = polynomial_y = None
    if calibration["polynomial_x"] is not None or calibration["polynomial_y"] is not None:
        polynomial_x = require_numbers(calibration["polynomial_x"], len(POWERS), "polynomial_x")
        polynomial_y = require_numbers(calibration["polynomial_y"], len(POWERS), "polynomial_y")
    range_x = _read_range(calibration["range"]["x"])
    range_y = _read_range(calibration["range"]["y"])
    return Correction(scale_x, scale_y, alpha, polynomial_x, polynomial_y, range_x, range_y)


def _read_range(ends: object) -> tuple[float, float]:
    """Return the stored ends of a range, rounded like the points that are compared with them."""
    low, high = require_numbers(ends, 2, "the range")
    return round(low, 6), round(high, 6)
