"""What `check` expects of CALIB beyond the printed fields: the corrections that each calibration gives."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from ....port.runtime.devices import PUNCH
from ...engines.fields import Tree, is_real
from ...engines.program import Deck
from ...engines.roundings import NO_AMBIGUOUS_ROUNDINGS, AmbiguousRoundings
from ...grids.slopes import linear_slopes
from ...protocols.expected import DerivedQuantity
from ...protocols.expected_run import ExpectedField, ExpectedRun, field_quantity, mark_optional

_MEANS = ("x", "y", "sd_mean_x", "sd_mean_y", "sd_mean_point")
_AVERAGES = {
    **dict.fromkeys(("linear", "nonlinear"), "case averages"),
    **dict.fromkeys(("final_linear", "final_nonlinear"), "grid corrections"),
}
# The keys that only some decks give, each with the stage that computes it.
CONDITIONAL_KEYS = {
    **{f"closeout{end}": "close-out" for end in ("", ".checks", ".dx", ".dy")},
    "cases[].pointing.combined": "pointing",
    **{
        f"{pool}.{end}": "pooled pointing"
        for pool in ("operators[]", "jobs[].pointing")
        for end in ("combined", *(f"points[].{name}" for name in _MEANS))
    },
    **{f"cases[].nonlinear.map_{axis}": "case polynomials" for axis in "xy"},
    **{
        f"averages.{fit}.{name}": stage
        for fit, stage in _AVERAGES.items()
        for name in ("random_x", "random_y", "grid_error")
    },
}
# The keys whose values CALIB truncates to an integer on the way, and those computed from them.
DISCRETE_KEYS = (
    *("correlation", "alpha_minutes", "alpha_seconds", "grid_error", "linear_error", "nonlinear_error"),
    *("after_linear", "after_linear_x", "after_linear_y"),
)
FEEDBACK: dict[str, str] = {}
CORRECTION_RESOLUTION, READING_RESOLUTION = 0.001, 0.01  # The last printed places, in micrometres.
NO_SCATTER = math.sqrt(1e-21) * 1e6  # STAT's own limit, in micrometres.
MAX_READINGS = 100
VARIANCE_READINGS = 6  # The variance of a correction is compared at no more readings than this.
SATELLITE_VALUES = 30  # The number of real values on the header cards for the satellite program.
Reading = tuple[float, float]


def ambiguous_roundings(deck: Deck, corrected: frozenset[int]) -> AmbiguousRoundings:
    """Return the half-way roundings that a rewrite may take either way. CALIB has none."""
    return NO_AMBIGUOUS_ROUNDINGS


def complete_expected(result: ExpectedRun) -> Iterator[DerivedQuantity]:
    """Yield the quantities that `check` derives from each calibration in a run, such as a corrected x.

    This also adjusts `result`: it marks the repeated and echoed values as optional, and widens the tolerance
    of correlations that are only noise.
    """
    for number, job in enumerate(result.tree["jobs"], 1):
        mark_optional([job["calibration"], job["measured"]])
        _accept_noise_correlations(job)
        for index, case in enumerate(job["cases"], 1):
            name, readings = f"job {number}, case {index}", _sample_readings([case["linear"]])
            yield from _linear_quantities(f"{name}, linear", case["linear"], readings)
            yield from _polynomial_quantities(f"{name}, nonlinear", case["nonlinear"], readings)
        readings = _sample_readings([case["final_linear"] for case in job["cases"]])
        for key in ("linear", "summary", "calibration"):
            yield from _linear_quantities(f"job {number}, {key}", job[key], readings)
        for key in ("nonlinear", "summary", "calibration"):
            yield from _polynomial_quantities(f"job {number}, {key}", job[key], readings)
        for name, copy in _coefficients_on_cards(result, number):
            yield from _polynomial_quantities(f"job {number}, {name}", copy, readings)


def _accept_noise_correlations(job: Tree) -> None:
    """Widen the tolerance of a pooled correlation to accept any value, where the pointings are identical.

    Such a correlation, in per cent, comes only from the rounding errors of the pointings' mean.
    """
    for pool in (*job["operators"], job["pointing"]):
        for row in pool["points"]:
            if row["count"].value > 2 and max(row["sd_x"].value, row["sd_y"].value) < NO_SCATTER:
                row["correlation"].tolerance = 100 + abs(row["correlation"].value)


def _sample_readings(fits: Sequence[Tree]) -> list[Reading]:
    """Return the finite (x, y) of the fits' points in metres, thinned evenly to about MAX_READINGS."""
    readings = [(row["x"].value / 1e6, row["y"].value / 1e6) for fit in fits for row in fit["points"]]
    step = len(readings) // (MAX_READINGS + 1) + 1
    return [(x, y) for x, y in readings[::step] if math.isfinite(x + y)]


def _describe_reading(x: float, y: float) -> str:
    """Return words for a reading that is given in metres, such as "at (1000, 2500) um"."""
    return f"at ({x * 1e6:.0f}, {y * 1e6:.0f}) um"


def _linear_quantities(name: str, fit: Tree, readings: Sequence[Reading]) -> Iterator[DerivedQuantity]:
    """Yield the x and the y that a fit's scales and alpha give to the reading farthest from the origin.

    Each is a weighted sum of the parameters: equation 34 of NOS 57, to first order. `readings` are in metres.
    """
    x, y = max(readings, key=lambda reading: math.hypot(*reading), default=(0.0, 0.0))
    scale_y, alpha = fit["scale_y"], fit["alpha"]
    if not math.isfinite(scale_y.value + alpha.value):
        return
    # Alpha is known to its last printed place, which is coarser at a metre than that of a point.
    tolerance = READING_RESOLUTION / 2 + abs(y) * 1e6 * alpha.tolerance
    for axis, slopes in linear_slopes(x * 1e6, y * 1e6, scale_y.value, alpha.value).items():
        terms = [(fit[parameter], slope) for parameter, slope in slopes.items()]
        yield field_quantity(
            f"{name}, the corrected {axis} {_describe_reading(x, y)}", terms, tolerance, "um"
        )


def _polynomial_terms(x: float, y: float) -> list[float]:
    """Return the powers of x and y that the coefficients A to J multiply (NOS 57, equation 59)."""
    return [x**4, y**4, x**3, y**3, x * x, y * y, x, y, 1.0]


def _polynomial_quantities(name: str, fit: Tree, readings: Sequence[Reading]) -> Iterator[DerivedQuantity]:
    """Yield the correction that a fit's polynomials give at each reading, and its variance at a few.

    Far from the origin each coefficient is mostly rounding noise. Their errors cancel in the correction, so
    the correction can be compared far more closely than the coefficients can.
    """
    for x, y in readings:
        weights = [term * 1e6 for term in _polynomial_terms(x, y)]
        place = _describe_reading(x, y)
        for key in ("polynomial_x", "polynomial_y"):
            terms = zip(fit[key], weights, strict=True)
            yield field_quantity(f"{name}, {key} {place}", terms, CORRECTION_RESOLUTION / 2, "um")
    if "polynomial_covariance" in fit:
        step = len(readings) // VARIANCE_READINGS + 1
        for x, y in readings[::step]:
            yield _correction_variance(name, fit["polynomial_covariance"], x, y)


def _correction_variance(
    name: str, covariance: Sequence[Sequence[ExpectedField]], x: float, y: float
) -> DerivedQuantity:
    """Return the variance of the polynomials' correction at (x, y) metres, as a sum of the covariances.

    `covariance` is the lower triangle of the coefficients' matrix, so an entry off the diagonal counts twice.
    """
    powers = _polynomial_terms(x, y)
    terms = []
    for i, row in enumerate(covariance):
        for j, entry in enumerate(row):
            occurrences = 1 if i == j else 2
            terms.append((entry, powers[i] * powers[j] * 1e12 * occurrences))
    title = f"{name}, the variance of the correction {_describe_reading(x, y)}"
    return field_quantity(title, terms, CORRECTION_RESOLUTION**2 / 2, "um^2")


def _coefficients_on_cards(result: ExpectedRun, job_number: int) -> Iterator[tuple[str, Tree]]:
    """Yield a name and the polynomials' coefficients for each copy of them on a job's header cards.

    CALIB both prints and punches such cards, for the satellite program and sometimes for ANALYTC.
    """
    fields = [
        field
        for field in result.reference.run.fields
        if field.stage == "header cards" and field.path[1] == job_number and is_real(field)
    ]
    fields.sort(key=lambda field: field.device)
    for device, device_fields in groupby(fields, lambda field: field.device):
        medium = "punched" if device == PUNCH else "printed"
        values = [result.expected_field(field) for field in device_fields]
        satellite, analytc = values[:SATELLITE_VALUES], values[SATELLITE_VALUES:]
        # The slices skip the cards' other values. Each polynomial has nine coefficients.
        coefficients = {"polynomial_x": satellite[:5] + satellite[15:19], "polynomial_y": satellite[19:28]}
        yield f"the {medium} satellite cards", coefficients
        if analytc:
            yield (
                f"the {medium} ANALYTC cards",
                {"polynomial_x": analytc[5:14], "polynomial_y": analytc[15:24]},
            )
