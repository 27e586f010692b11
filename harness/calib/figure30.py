"""Builds the calls that print Figure 30 of NOS 57, the summary, from values that the report prints."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ...legacy_fortran.loader import Call
from ..verify.printouts import CommonValues

POINT_COUNT = 25
KNOWN_CASES = 2  # Figure 6's case and the last one.


class SummaryInputs(NamedTuple):
    """The printed values from which the summary is recomputed. Each is named after its row in its figure."""

    # From Figure 30.
    before_x: float
    before_y: float
    after_nonlinear_x: float
    after_nonlinear_y: float
    pointing_x: float
    pointing_y: float
    scale_x_ppm: float
    scale_y_ppm: float
    var_scale_x: float
    # From Figure 29.
    random_x: float
    random_y: float
    sum_vv_x: float
    sum_vv_y: float


def total_sum_of_squares(random_error: float, mean_squares: float, case_count: int) -> float:
    """Return the sum of all cases' squared residuals on one axis, which AVGRES splits into these two parts.

    `mean_squares` is the sum of the squares of the points' mean residuals.
    """
    within_points = random_error**2 * POINT_COUNT * case_count * (case_count - 1)
    return within_points + case_count * mean_squares


def fitting_calls(case_count: int) -> list[Call]:
    """Return the calls that fit the known cases, in a job that the report ran with `case_count` cases.

    GRAND is given the whole job's count of points, so that it divides by the job's degrees of freedom.
    """
    calls = []
    for number in range(1, KNOWN_CASES + 1):
        calls.append(Call("orient", (number,)))
        calls.append(Call("linear", (number, [0.0] * POINT_COUNT, [0.0] * POINT_COUNT)))
    return [*calls, Call("wmean"), Call("grand", (), {"nsum": POINT_COUNT * case_count})]


def summary_common(
    case_count: int,
    alpha_hundredths: int,
    inputs: SummaryInputs,
    fitted: CommonValues,
    cut_to_nanometres: Callable[[float], float],
) -> CommonValues:
    """Return the variables of COMMON from which SUMMARY prints Figure 30.

    `alpha_hundredths` is the angle in hundredths of a second, and `fitted` is COMMON after `fitting_calls`.
    The error after the linear adjustment is passed through `cut_to_nanometres`, as CAL keeps no more of it.
    """
    after_linear = cut_to_nanometres(1e9 * _error_after_linear(case_count, inputs, fitted))
    after_x, after_y = _errors_after_nonlinear(case_count, inputs, fitted)
    after_nonlinear = round(1000 * inputs.after_nonlinear_y)
    covariances = [float(covariance) for covariance in fitted["qx"]]
    return {
        "ncase": case_count,
        "rmsx": (inputs.before_x * 1e-6) ** 2,
        "rmsy": (inputs.before_y * 1e-6) ** 2,
        "rmsdf": 1.0,
        "sigox": after_x,
        "sigoy": after_y,
        "sxm": inputs.pointing_x * 1e-6,
        "sym": inputs.pointing_y * 1e-6,
        "sx": 1 + inputs.scale_x_ppm * 1e-6,
        "sy": 1 + inputs.scale_y_ppm * 1e-6,
        "qx": [covariance / covariances[0] * inputs.var_scale_x for covariance in covariances],
        # CAL holds the integers of the punched card. Its errors of x and y are in nanometres.
        "cal": [0, 0, alpha_hundredths, *[after_linear] * 2, *[after_nonlinear] * 2, 0, 0, 0],
        "totops": fitted["totops"],
    }


def _error_after_linear(case_count: int, inputs: SummaryInputs, fitted: CommonValues) -> float:
    """Return the error after the linear adjustment, in metres, which the scan has lost.

    The printed variance of the x scale is this error squared, times a coefficient that depends only on where
    the points lie. WMEAN and GRAND give that coefficient for the known cases. Every case has the same weights
    (CALIB-E1), so it is inversely proportional to the number of cases.
    """
    known_variance = (float(fitted["siglx"]) ** 2 + float(fitted["sigly"]) ** 2) / 2
    coefficient = float(fitted["qx"][0]) / known_variance * KNOWN_CASES / case_count
    return math.sqrt(inputs.var_scale_x / coefficient)


def _errors_after_nonlinear(
    case_count: int, inputs: SummaryInputs, fitted: CommonValues
) -> tuple[float, float]:
    """Return the errors of x and y after all adjustments, in metres.

    Their pooled value is the root of Figure 29's sum of squares over GRAND's degrees of freedom. Those are
    found from the known cases, as their sum of squares over their variance. Figure 29 is in the grid's system
    and cannot tell x from y, so only the ratio of the two errors is taken from Figure 30.
    """
    known_variance = (float(fitted["sigox"]) ** 2 + float(fitted["sigoy"]) ** 2) / 2
    degrees_of_freedom = (float(fitted["tsvxm2n"]) + float(fitted["tsvym2n"])) / known_variance
    squares_x = total_sum_of_squares(inputs.random_x, inputs.sum_vv_x, case_count)
    squares_y = total_sum_of_squares(inputs.random_y, inputs.sum_vv_y, case_count)
    pooled = 1e-6 * math.sqrt((squares_x + squares_y) / degrees_of_freedom)
    printed_pooled = math.sqrt((inputs.after_nonlinear_x**2 + inputs.after_nonlinear_y**2) / 2)
    factor = pooled / printed_pooled
    return factor * inputs.after_nonlinear_x, factor * inputs.after_nonlinear_y
