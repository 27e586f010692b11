"""The figures of a comparator's calibration that an erratum can change."""

from collections.abc import Iterator

from ...port.grids.correction import Correction, correct
from ..run.erratum_effects import KeyResult
from ..writing.columns import ARC_SECONDS_PER_RADIAN
from .errata import CalibErratum
from .schema import CalibResult, JobResult

ERRATA_IN_THE_FIT = (
    CalibErratum.LAST_CASE_WEIGHTS,
    CalibErratum.POINT_AT_ORIGIN_DROPPED,
    CalibErratum.MISSING_POINT_MISLEADS_ORIENTATION,
    CalibErratum.TURNED_PLATE_AXES_MIXED,
    CalibErratum.FREE_FIT_LEAVES_SCALE,
)
ERRATA_IN_POINTING_ERROR = (CalibErratum.POOLED_POINTING_ERRORS_TOO_SMALL,)
ERRATA_IN_GRID_ERROR = (CalibErratum.GRID_VARIANCE_DIVISOR, CalibErratum.AVERAGES_ASSUME_NO_MISSING_POINT)
MIN_THRESHOLD = 1e-3  # A smaller change is never reported. It is in the unit of each figure.


def key_results(result: CalibResult) -> dict[str, KeyResult]:
    """Return the main figures of the first job by name, each with the least change that is worth a report."""
    job = result["jobs"][0]
    return dict([*_linear_parameters(job), *_sample_corrections(job), *_statistics(job)])


def _linear_parameters(job: JobResult) -> Iterator[tuple[str, KeyResult]]:
    """Yield the two scales and alpha (the axes' departure from a right angle), then their deviations.

    A parameter's change matters from a tenth of its standard deviation, and a deviation's from a twentieth.
    """
    linear = job["linear"]
    parameters = {
        "scale x": (linear["scale_x_ppm"], linear["sd_scale_x_ppm"], 1.0, "um/m"),
        "scale y": (linear["scale_y_ppm"], linear["sd_scale_y_ppm"], 1.0, "um/m"),
        "alpha": (linear["alpha"], linear["sd_alpha"], ARC_SECONDS_PER_RADIAN, "seconds of arc"),
    }
    for name, (value, sd, factor, unit) in parameters.items():
        threshold = max((sd or 0) * factor / 10, MIN_THRESHOLD)
        scaled = value * factor if value else value  # CALIB may have failed to compute it.
        yield name, KeyResult(scaled, threshold, unit, ERRATA_IN_THE_FIT)
    for name, (_, sd, factor, unit) in parameters.items():
        if sd:
            threshold = max(sd * factor / 20, MIN_THRESHOLD)
            yield f"the sd of {name}", KeyResult(sd * factor, threshold, unit, ERRATA_IN_THE_FIT)


def _sample_corrections(job: JobResult) -> Iterator[tuple[str, KeyResult]]:
    """Yield what the calibration adds to x and to y at three or four pointings of the first case.

    Nothing is yielded if CALIB failed to compute some parameter of the calibration.
    """
    calibration = job["calibration"]
    linear = calibration["scale_x"], calibration["scale_y"], calibration["alpha"]
    polynomial_x, polynomial_y = calibration["polynomial_x"], calibration["polynomial_y"]
    if None in (*linear, *polynomial_x, *polynomial_y):
        return
    correction = Correction(*linear, polynomial_x, polynomial_y)
    threshold = max((job["summary"]["after_nonlinear"] or 0) / 10, MIN_THRESHOLD)
    pointings = job["cases"][0]["pointings"]
    for pointing in pointings[:: len(pointings) // 3]:
        x, y = pointing["x"], pointing["y"]
        (corrected,) = correct([(x, y)], correction)
        for axis, change in zip("xy", (corrected - (x, y)).tolist(), strict=True):
            name = f"the correction to {axis} at ({x:.0f}, {y:.0f})"
            yield name, KeyResult(change, threshold, "um", ERRATA_IN_THE_FIT)


def _statistics(job: JobResult) -> Iterator[tuple[str, KeyResult]]:
    """Yield the errors of a pointing and of the grid, unless zero. A change matters from one per cent."""
    pooled = job["pointing"].get("combined")
    statistics = {
        "the pooled sd of a pointing": (pooled["sd_point"] if pooled else None, ERRATA_IN_POINTING_ERROR),
        "the grid's error": (job["summary"]["grid_error"], ERRATA_IN_GRID_ERROR),
    }
    for name, (value, errata) in statistics.items():
        if value:
            threshold = max(abs(value) / 100, MIN_THRESHOLD)
            yield name, KeyResult(value, threshold, "um", errata, calibration=False)
