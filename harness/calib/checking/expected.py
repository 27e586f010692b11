"""What `check` expects of CALIB beyond its fields: each calibration by its values over the readings."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from ....port.runtime.devices import PUNCH
from ...engines.fields import Tree, is_real
from ...engines.program import Deck
from ...engines.roundings import NO_AMBIGUOUS_ROUNDINGS, AmbiguousRoundings
from ...protocols.expected import DerivedQuantity
from ...protocols.expected_run import ExpectedField, ExpectedRun, field_quantity, mark_optional

_MEANS = ("x", "y", "sd_mean_x", "sd_mean_y", "sd_mean_point")
_AVERAGES = {
    **dict.fromkeys(("linear", "nonlinear"), "case averages"),
    **dict.fromkeys(("final_linear", "final_nonlinear"), "grid corrections"),
}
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
# Those cut to a whole number on the way, and those worked out from them.
DISCRETE_KEYS = (
    *("correlation", "alpha_minutes", "alpha_seconds", "grid_error", "linear_error", "nonlinear_error"),
    *("after_linear", "after_linear_x", "after_linear_y"),
)
FEEDBACK: dict[str, str] = {}
MAP_PLACE, READING_PLACE = 0.001, 0.01  # Micrometres: the last printed place of a correction, and of a point.
NO_SCATTER = math.sqrt(1e-21) * 1e6  # STAT's own limit, in micrometres.
MOST_READINGS = 100
Reading = tuple[float, float]


def ambiguous_roundings(deck: Deck, corrected: frozenset[int]) -> AmbiguousRoundings:
    return NO_AMBIGUOUS_ROUNDINGS


def complete_expected(result: ExpectedRun) -> Iterator[DerivedQuantity]:
    for number, job in enumerate(result.tree["jobs"], 1):
        mark_optional([job["calibration"], job["measured"]])
        _free_correlations(job)
        for index, case in enumerate(job["cases"], 1):
            name, readings = f"job {number}, case {index}", _readings([case["linear"]])
            yield from _linear(f"{name}, linear", case["linear"], readings)
            yield from _polynomials(f"{name}, nonlinear", case["nonlinear"], readings)
        readings = _readings([case["final_linear"] for case in job["cases"]])
        for key in ("linear", "summary", "calibration"):
            yield from _linear(f"job {number}, {key}", job[key], readings)
        for key in ("nonlinear", "summary", "calibration"):
            yield from _polynomials(f"job {number}, {key}", job[key], readings)
        for name, copy in _on_cards(result, number):
            yield from _polynomials(f"job {number}, {name}", copy, readings)


def _free_correlations(job: Tree) -> None:
    """Where pointings are identical, a pooled correlation is that of the rounding errors of their mean."""
    pools = [*job["operators"], job["pointing"]]
    for row in (row for pool in pools for row in pool["points"]):
        if row["count"].value > 2 and max(row["sd_x"].value, row["sd_y"].value) < NO_SCATTER:
            row["correlation"].tolerance = 100 + abs(row["correlation"].value)


def _readings(fits: Sequence[Tree]) -> list[Reading]:
    """Where the polynomials were fitted, in metres."""
    every = [(row["x"].value / 1e6, row["y"].value / 1e6) for fit in fits for row in fit["points"]]
    return [at for at in every[:: len(every) // (MOST_READINGS + 1) + 1] if math.isfinite(sum(at))]


def _at(x: float, y: float) -> str:
    return f"at ({x * 1e6:.0f}, {y * 1e6:.0f}) um"


def _linear(name: str, fit: Tree, readings: Sequence[Reading]) -> Iterator[DerivedQuantity]:
    """Equation 34 to first order, at the farthest reading."""
    x, y = max(readings, key=lambda at: math.hypot(*at), default=(0.0, 0.0))
    scale_x, scale_y, alpha = (fit[key] for key in ("scale_x", "scale_y", "alpha"))
    if math.isfinite(scale_y.value + alpha.value):
        # Alpha is known to its own place, which is coarser at a metre than that of a point.
        tolerance = READING_PLACE / 2 + abs(y) * 1e6 * alpha.tolerance
        cos, sin = math.cos(alpha.value) * 1e6 * y, math.sin(alpha.value) * 1e6 * y
        for axis, terms in (
            ("x", [(scale_x, x * 1e6), (scale_y, sin), (alpha, scale_y.value * cos)]),
            ("y", [(scale_y, cos), (alpha, -scale_y.value * sin)]),
        ):
            yield field_quantity(f"{name}, the corrected {axis} {_at(x, y)}", terms, tolerance, "um")


def _powers(x: float, y: float) -> list[float]:
    return [x**4, y**4, x**3, y**3, x * x, y * y, x, y, 1.0]


def _polynomials(name: str, fit: Tree, readings: Sequence[Reading]) -> Iterator[DerivedQuantity]:
    """Far from the origin the coefficients are mostly noise, but their errors cancel over the readings."""
    for x, y in readings:
        weights, at = [power * 1e6 for power in _powers(x, y)], _at(x, y)
        for key in ("polynomial_x", "polynomial_y"):
            yield field_quantity(
                f"{name}, {key} {at}", zip(fit[key], weights, strict=True), MAP_PLACE / 2, "um"
            )
    for x, y in readings[:: len(readings) // 6 + 1] if "polynomial_covariance" in fit else ():
        powers = _powers(x, y)
        terms = [
            (due, powers[i] * powers[j] * 1e12 * (1 if i == j else 2))
            for i, row in enumerate(fit["polynomial_covariance"])
            for j, due in enumerate(row)
        ]
        yield field_quantity(
            f"{name}, the variance of the correction {_at(x, y)}", terms, MAP_PLACE**2 / 2, "um^2"
        )


def _on_cards(result: ExpectedRun, job: int) -> Iterator[tuple[str, Tree]]:
    """The header cards for other programs repeat the coefficients, on paper and in the punch."""
    fields = [
        field
        for field in result.reference.run.fields
        if field.stage == "header cards" and field.path[1] == job and is_real(field)
    ]
    for device, own in groupby(sorted(fields, key=lambda field: field.device), lambda field: field.device):
        dues = [result.expected_field(field) for field in own]
        satellite, analytc = dues[:30], dues[30:]
        copies: list[tuple[str, list[ExpectedField], list[ExpectedField]]] = [
            ("satellite", satellite[:5] + satellite[15:19], satellite[19:28])
        ]
        copies += [("ANALYTC", analytc[5:14], analytc[15:24])] * bool(analytc)
        for name, x, y in copies:
            where = "punched" if device == PUNCH else "printed"
            yield f"the {where} {name} cards", {"polynomial_x": x, "polynomial_y": y}
