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

_NEAR_ZERO = 1e-4  # As a share of the grid's size. Nobody places a plate so closely by chance.
_ALTERNATIVES = 3  # A reversed axis, a yaw and a change between cases share the level of one test.
_KEEP_ZERO = "the polynomials belong to places on the stage, so the counters must keep one zero in all cases"


class _WiderFit(NamedTuple):
    """A fit with more parameters than the calibration has, and what it means if it fits far better."""

    squares: float
    df: int
    message: str  # It has the fields {sigma} for the calibration's scatter, and {wider_sigma} for this fit's.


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


def zeroed_counters(observed: Observations) -> list[Finding]:
    """Return a finding if several cases read zero at one point of the plate, though the plate was moved."""
    size = float(np.ptp(observed.xy[observed.case_rows[0]], axis=0).max())
    rows = np.flatnonzero((np.abs(observed.xy) < _NEAR_ZERO * size).all(axis=1))
    if len(rows) < 2:
        return []
    point = int(np.bincount(observed.point[rows]).argmax())
    cases = observed.case[rows[observed.point[rows] == point]]
    centres = group_means(observed.xy, observed.case)[cases]
    if np.ptp(centres, axis=0).max() < size / 2:
        return []
    message = (
        f"point {observed.points[point]} reads 0, 0 in {len(cases)} cases that lie differently, so the "
        f"counters seem to have been zeroed in each; {_KEEP_ZERO}"
    )
    return [Finding(WarningKind.MISFIT, message)]


def reversed_axis(observed: Observations, fits: CaseFits, left_handed: Flags) -> list[Finding]:
    """Return a finding if the left-handed cases and the right-handed ones give different scales or alpha.

    Turning the plate over changes its hand and leaves the stage alone. Reversing an axis changes both.
    """
    df = int(fits.df.sum())
    if left_handed.all() or not left_handed.any() or not df:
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
    if _chance(observed, gain, 3, float(fits.squares.sum()) / df, df) >= FALSE_ALARM_RATE / _ALTERNATIVES:
        return []
    others = np.flatnonzero(~like_first).tolist()
    first_alpha, other_alpha = (np.degrees(fits.parameters[0, 2] + mean[2]) * 3600 for mean in means)
    message = (
        f"the cases do not agree on the scales and alpha: alpha is {other_alpha:.3g} seconds of arc in "
        f"those that mirror the first ({observed.name_cases(others)}), and {first_alpha:.3g} in the rest. "
        "Check whether x or y was reversed there, or the two were exchanged"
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
    observed: Observations, residuals: Floats, model: GroupedModel
) -> tuple[Finding, float] | None:
    """Return a finding if a wider model fits far better than the calibration's, with that model's variance.

    `residuals` are the calibration's, and its `model` includes the polynomials.
    """
    squares = float((model.project(residuals.ravel()) ** 2).sum())
    fits = [fit for fit in _wider_fits(observed, residuals) if 0 < fit.df < model.df]

    def chance(fit: _WiderFit) -> float:
        """Return the chance that the further parameters of `fit` explain so much in clean data."""
        return _chance(observed, squares - fit.squares, model.df - fit.df, fit.squares / fit.df, fit.df)

    best = min(fits, key=chance, default=None)
    if best is None or chance(best) >= FALSE_ALARM_RATE / _ALTERNATIVES:
        return None
    variance = best.squares / best.df
    message = best.message.format(sigma=(squares / model.df) ** 0.5, wider_sigma=variance**0.5)
    return Finding(WarningKind.MISFIT, message), variance


def _wider_fits(observed: Observations, residuals: Floats) -> Iterator[_WiderFit]:
    """Yield the fits that allow for a stage that yaws, and for one whose errors differ from case to case."""
    case = np.repeat(observed.case, 2)
    columns = np.hstack([distortion_columns(observed.xy, polynomials=True), cross_term_columns(observed.xy)])
    model = GroupedModel(case, placement_columns(observed.xy), columns)
    yield _WiderFit(
        float((model.project(residuals.ravel()) ** 2).sum()),
        model.df,
        "the polynomials do not fit this stage: they leave {sigma:.3g} um, and terms in x times y would "
        "leave {wider_sigma:.3g} um. Equation 59 has no such terms, so an error such as a yaw of the stage "
        "stays uncorrected",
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
        "the cases do not agree on the stage's errors: they fit to {wider_sigma:.3g} um apart, but to "
        "{sigma:.3g} um "
        f"together. Check that the stage and its temperature did not change; {_KEEP_ZERO}",
    )
