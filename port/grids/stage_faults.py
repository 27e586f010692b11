"""The tests of whether one set of corrections can describe all cases of a comparator's calibration.

They come before the search for blunders, which would blame good pointings for a fault of the whole.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..diagnostics.copies import COPY_ADVICE, cannot_repeat_by_chance, find_copies
from ..diagnostics.findings import FALSE_ALARM_RATE, Finding, GroupedModel, p_value
from ..diagnostics.kinds import WarningKind
from ..layout import Flags, Floats, group_means
from .comparator_linear import CaseFits
from .design_columns import cross_term_columns, distortion_columns, placement_columns
from .pointing import Observations

_SAME_READING = 1e-4  # As a share of the grid's size. Nobody places a plate so closely by chance.
_LEAST_MOVE = 0.2  # As a share of the grid's size. Cases with closer centres cover one part of the stage.
LEAST_TURN = np.radians(10)  # Cases that differ by less were only put down again.
_CHECK_AXES = "Check whether x or y was reversed there, or the two were exchanged"
_KEEP_ZERO = "the polynomials belong to places on the stage, so the counters must keep one zero in all cases"


class _WiderFit(NamedTuple):
    """A fit with more parameters than the calibration has, and what it means if it fits far better."""

    squares: float
    df: int
    fault: str
    advice: str
    fitted: str  # How this fit differs, as in "with terms in x times y".


def _has_both_hands(left_handed: Flags) -> bool:
    """Return whether some cases mirror the others."""
    return bool(left_handed.any() and not left_handed.all())


def _shared_limit(left_handed: Flags) -> float:
    """Return the p-value below which `reversed_axis` or one of the `_wider_fits` warns.

    They share the level of one test. Two of the four are made only if some cases mirror the others.
    """
    return FALSE_ALARM_RATE / (4 if _has_both_hands(left_handed) else 2)


def copied_case(observed: Observations, scatter: float) -> list[Finding]:
    """Return a finding for a case that repeats another exactly. `scatter` is that of one observation."""
    rows = np.column_stack([observed.point, observed.xy])
    for copy in find_copies(rows, observed.case):
        df = 2 * int((observed.case == copy.group).sum()) - 3
        if cannot_repeat_by_chance(scatter, observed.floor, df):
            names = observed.name_cases([copy.group]), observed.name_cases([copy.original])
            message = f"{names[0]} has exactly the readings of {names[1]}; {COPY_ADVICE}"
            return [Finding(WarningKind.COPIED, message, observed.first_of(copy.group))]
        break  # The readings are too coarse for any copy to stand out.
    return []


def zeroed_counters(observed: Observations, rotations: Floats) -> list[Finding]:
    """Return a finding if several cases read alike at one point of the plate, though the plate was moved.

    The counters were then set there in each case, to zero or to any other value. `rotations` has the angle at
    which the plate lay in each case.
    """
    size = float(np.ptp(observed.xy[observed.case_rows[0]], axis=0).max())
    tolerance = _SAME_READING * size
    # In this order, the observations of a point that read alike are neighbours.
    order = np.lexsort((observed.xy[:, 0], observed.point))
    case = observed.case[order]
    point = observed.point[order]
    reads_alike = (np.diff(point) == 0) & (np.abs(np.diff(observed.xy[order], axis=0)) < tolerance).all(
        axis=1
    )
    is_turned = np.cos(np.diff(rotations[case])) < np.cos(LEAST_TURN)
    # A plate that is turned about its middle keeps the reading there, and that does no harm.
    centres = group_means(observed.xy, observed.case)[case]
    is_moved = np.hypot(*np.diff(centres, axis=0).T) > _LEAST_MOVE * size
    suspects = order[:-1][reads_alike & is_turned & is_moved]
    if not suspects.size:
        return []

    label = observed.points[observed.point[suspects[0]]]
    reading = observed.xy[suspects[0]]
    readings = observed.xy[observed.point == observed.point[suspects[0]]]
    case_count = int((np.abs(readings - reading) < tolerance).all(axis=1).sum())
    if (np.abs(reading) < tolerance).all():
        value, action = "0, 0", "zeroed"
    else:
        value, action = "the same", "preset"
    message = (
        f"point {label} reads {value} in {case_count} cases that lie "
        f"differently, so the counters seem to have been {action} in each; {_KEEP_ZERO}"
    )
    return [Finding(WarningKind.MISFIT, message)]


def reversed_axis(observed: Observations, fits: CaseFits, left_handed: Flags) -> list[Finding]:
    """Return a finding if the left-handed cases and the right-handed ones give different scales or alpha.

    Turning the plate over changes its hand and leaves the stage alone. Reversing an axis also changes the
    sign of alpha, and exchanging x and y exchanges their scales.
    """
    df = int(fits.df.sum())
    if not _has_both_hands(left_handed) or not df:
        return []
    like_first = left_handed == left_handed[0]
    weights = np.linalg.inv(fits.cofactors)
    offsets = fits.parameters - fits.parameters[0]  # Keeps the digits that differ.
    means = []
    cofactors = []
    for chosen in (like_first, ~like_first):
        cofactors.append(np.linalg.inv(weights[chosen].sum(axis=0)))
        means.append(cofactors[-1] @ np.einsum("qij,qj->i", weights[chosen], offsets[chosen]))
    difference = means[1] - means[0]
    gain = float(difference @ np.linalg.solve(cofactors[0] + cofactors[1], difference))
    if _chance(observed, gain, 3, float(fits.squares.sum()) / df, df) >= _shared_limit(left_handed):
        return []
    others = np.flatnonzero(~like_first).tolist()
    parameters = fits.parameters[0] + np.array(means)  # Scale of x, scale of y and alpha, for each hand.
    first_alpha, other_alpha = np.degrees(parameters[:, 2]) * 3600
    first_excess, other_excess = (parameters[:, 0] - parameters[:, 1]) * 1e6
    message = (
        f"the cases do not agree on the scales and alpha: alpha is {other_alpha:.3g} seconds of arc in "
        f"those that mirror the first ({observed.name_cases(others)}), and {first_alpha:.3g} in the rest; "
        f"the scale of x less that of y is {other_excess:.3g} and {first_excess:.3g} um/m. {_CHECK_AXES}"
    )
    return [Finding(WarningKind.MISFIT, message, observed.first_of(others[0]))]


def _chance(observed: Observations, gain: float, parameters: int, variance: float, df: int) -> float:
    """Return the chance that so many further parameters lower the sum of squares by `gain` in clean data.

    They leave `variance`, with `df` degrees of freedom. At worst all of that is the grid's own error, which
    every case repeats, so the cases together count as only one.
    """
    repeats = len(observed.cases)
    df = max(df // repeats, 1)
    return p_value(gain / repeats, parameters, variance * df, df, observed.floor)


def model_misfit(
    observed: Observations, residuals: Floats, model: GroupedModel, left_handed: Flags
) -> tuple[Finding, float] | None:
    """Return a finding if a wider model fits far better than the calibration's, with that model's variance.

    `residuals` are the calibration's, and its `model` includes the polynomials. `left_handed` marks the
    cases that mirror the grid.
    """
    squares = float((model.project(residuals.ravel()) ** 2).sum())
    fits = [fit for fit in _wider_fits(observed, residuals, left_handed) if 0 < fit.df < model.df]

    def chance(fit: _WiderFit) -> float:
        """Return the chance that the further parameters of `fit` explain so much in clean data."""
        return _chance(observed, squares - fit.squares, model.df - fit.df, fit.squares / fit.df, fit.df)

    best = min(fits, key=chance, default=None)
    if best is None or chance(best) >= _shared_limit(left_handed):
        return None
    variance = best.squares / best.df
    message = (
        f"{best.fault}: the fit leaves {(squares / model.df) ** 0.5:.3g} um, and would leave "
        f"{variance**0.5:.3g} um {best.fitted}. {best.advice}"
    )
    return Finding(WarningKind.MISFIT, message), variance


def _wider_fits(observed: Observations, residuals: Floats, left_handed: Flags) -> Iterator[_WiderFit]:
    """Yield the fits that allow for a stage that yaws, or whose errors differ by hand or by case."""
    case = np.repeat(observed.case, 2)
    columns = np.hstack([distortion_columns(observed.xy, polynomials=True), cross_term_columns(observed.xy)])
    model = GroupedModel(case, placement_columns(observed.xy), columns)
    yield _WiderFit(
        float((model.project(residuals.ravel()) ** 2).sum()),
        model.df,
        "the polynomials do not fit this stage",
        "Equation 59 has no such terms, so an error such as a yaw of the stage stays uncorrected",
        "with terms in x times y",
    )
    if _has_both_hands(left_handed):
        # Exchanged axes leave alpha alone, and the scales too if those are alike, but not the polynomials.
        columns = distortion_columns(observed.xy, polynomials=True)
        is_left = left_handed[case, None]
        by_hand = np.hstack([np.where(is_left, columns, 0), np.where(is_left, 0, columns)])
        model = GroupedModel(case, placement_columns(observed.xy), by_hand)
        names = observed.name_cases(np.flatnonzero(left_handed != left_handed[0]).tolist())
        yield _WiderFit(
            float((model.project(residuals.ravel()) ** 2).sum()),
            model.df,
            f"the cases that mirror the first ({names}) do not agree with the rest on the stage's errors",
            _CHECK_AXES,
            "with the two groups apart",
        )
    squares = 0.0
    df = 0
    for rows in observed.case_rows:
        columns = distortion_columns(observed.xy[rows], polynomials=True)
        own_model = GroupedModel.ungrouped(columns)
        squares += float((own_model.project(residuals[rows].ravel()) ** 2).sum())
        df += own_model.df
    yield _WiderFit(
        squares,
        df,
        "the cases do not agree on the stage's errors",
        f"Check that the stage and its temperature did not change; {_KEEP_ZERO}",
        "with each case apart",
    )
