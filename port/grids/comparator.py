"""Complete comparator calibration: CALIB's method, from the equations of NOS 57, for any grid.

Lengths are micrometres. Numbers in brackets are the report's equations.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..diagnostics.findings import Finding, GroupedModel
from ..diagnostics.kinds import WarningKind
from ..display import DisplayedAsText, summary_text
from ..errors import DesignError
from ..layout import MAX_COORDINATE, Flags, Floats, Grid, grid_coordinates, turned
from ..wording import short_list
from .assumptions import calibration_findings, stage_model, stray_point_error
from .comparator_grid import GridErrors, balanced, grid_errors, unbiased_variance
from .comparator_linear import CaseFits, LinearSolution, fit_cases, weighted_mean, wrong_sizes
from .comparator_polynomial import Polynomials, fit_polynomials
from .correction import Correction, correct
from .pointing import Observations, Pointing, observe
from .rigid import best_fit, interchanged, mirrored
from .stage_faults import reversed_axis, zeroed_counters

_LEAST_TESTING_DF = 12  # The polynomials' residuals are searched for blunders only if they have this many.


@dataclass(frozen=True)
class FreeAdjustment:
    """What is left when the grid is shifted and turned onto each case: the report's free adjustment."""

    residuals: Floats  # Grid minus measurement, in the measurement system, a row to an observation.
    grid: GridErrors


@dataclass(frozen=True)
class Variances:
    """The analysis of variance (66 to 68). The differences can be negative; NaN is a part not found."""

    total: float
    linear: float
    nonlinear: float
    grid: float
    pointing: float
    random: float
    random_unbiased: float = math.nan


@dataclass(frozen=True)
class ComparatorCalibration(DisplayedAsText):
    """A comparator's corrections, with the fits and the statistics that led to them."""

    correction: Correction
    observed: Observations
    grid: Floats  # The given coordinates of `observed.points`.
    grid_sd: float | None
    left_handed: Flags  # By case.
    balanced: Flags  # By point: whether its grid correction rests on whole sets of quarter turns.
    cases: CaseFits
    linear: LinearSolution
    polynomials: Polynomials | None
    before: FreeAdjustment
    after_linear: FreeAdjustment
    final: FreeAdjustment
    variances: Variances
    notices: list[str]
    findings: tuple[Finding, ...] = ()  # The assumptions that fail. Their messages are among the notices.

    def case_polynomials(self) -> list[Polynomials | None]:
        """Return the polynomials of each case alone, after its own linear parameters (59, 60)."""
        polynomials: list[Polynomials | None] = [None] * len(self.observed.cases)
        for index, rows in enumerate(self.observed.case_rows):
            xy = correct(self.observed.xy[rows], Correction(*self.cases.parameters[index]))
            with suppress(DesignError):
                polynomials[index] = fit_polynomials(xy, self.cases.residuals[rows])
        return polynomials

    def _displayed_text(self) -> str:
        """Return the main results and the warnings, for IPython and notebooks."""
        correction = self.correction
        lines = [
            f"Comparator calibration from {len(self.observed.points)} grid points.",
            f"Scale factors: {correction.scale_x:.8f} in x and {correction.scale_y:.8f} in y "
            "(.correction.scale_x, .correction.scale_y).",
            f"The axes miss a right angle by {correction.alpha:.3e} rad (.correction.alpha).",
            f"Standard error after these corrections: {self.linear.sigma:.3f} um (.linear.sigma).",
        ]
        if self.polynomials is not None:
            lines.append(
                f"Standard error after the polynomials: {self.polynomials.sigma_unbiased:.3f} um "
                "(.polynomials.sigma_unbiased)."
            )
        return summary_text(lines, self.findings, self.notices)


def calibrate_comparator(
    pointings: Iterable[Pointing], grid: Grid, *, grid_sd: float | None = None
) -> ComparatorCalibration:
    """Calibrate a comparator from pointings (operator, case, point, x, y) on a grid of known points.

    `grid_sd` is the a priori standard error of the grid's coordinates. It enters only the analysis of
    variance. Raises `DesignError` where the pointings do not determine the linear parameters.
    """
    if grid_sd is not None and not 0 <= grid_sd <= MAX_COORDINATE:
        raise DesignError(f"the grid's standard error cannot be {grid_sd:g} um")
    return calibrate_observed(observe(pointings), grid, grid_sd)


def calibrate_observed(
    observed: Observations, grid: Grid, grid_sd: float | None = None
) -> ComparatorCalibration:
    """Calibrate a comparator from pointings that `observe` has reduced to their means."""
    case, point = observed.case, observed.point
    given = grid_coordinates(grid, observed.points, "the grid")
    observed.require_area(given[point])
    left_handed = mirrored(given[point], observed.xy, case)
    master = interchanged(given[point], left_handed[case])

    _require_true_size(observed, grid, given, master)

    def free_adjustment(xy: Floats, model: GroupedModel | None = None) -> tuple[FreeAdjustment, Floats]:
        """Return the stage for coordinates `xy`, and its residuals in the grid's axes.

        `model` has the parameters that were fitted to reach `xy`.
        """
        fit = best_fit(master, xy, case)
        residuals = fit.moved - xy
        angle = fit.rotation[case]
        hand = left_handed[case]
        on_grid = interchanged(turned(residuals, -angle), hand)
        errors = grid_errors(on_grid, point)
        if model:
            axes = [turned(interchanged(np.tile(unit, (len(xy), 1)), hand), angle) for unit in np.eye(2)]
            unbiased = unbiased_variance(residuals, np.stack(axes, axis=1), point, model)
            errors = replace(errors, variance_unbiased=unbiased)
        return FreeAdjustment(residuals, errors), on_grid

    cases = fit_cases(observed, master)
    linear = weighted_mean(cases)
    scale_x, scale_y, alpha = linear.parameters.tolist()
    low, high = observed.xy.min(axis=0).tolist(), observed.xy.max(axis=0).tolist()
    correction = Correction(scale_x, scale_y, alpha, range_x=(low[0], high[0]), range_y=(low[1], high[1]))
    square = correct(observed.xy, correction)
    model = stage_model(observed, polynomials=False)
    before, _ = free_adjustment(observed.xy)
    after_linear, on_grid = free_adjustment(square, model)

    notices = []
    polynomials = None
    final = tested = after_linear
    try:
        polynomials = fit_polynomials(square, after_linear.residuals)
    except DesignError as reason:
        notices.append(f"the calibration is linear only, without polynomials: {reason}")
    if polynomials:
        correction = replace(
            correction, polynomial_x=tuple(polynomials.x.tolist()), polynomial_y=tuple(polynomials.y.tolist())
        )
        full_model = stage_model(observed, polynomials=True)
        final, _ = free_adjustment(correct(observed.xy, correction), full_model)
        if full_model.df > 0:
            unexplained = full_model.project(final.residuals.ravel())
            polynomials = replace(
                polynomials, sigma_unbiased=math.sqrt(unexplained @ unexplained / full_model.df)
            )
        # Polynomials through few points would follow a blunder, and leave nothing to test it by.
        if full_model.df >= _LEAST_TESTING_DF:
            model = full_model
            tested = final

    fit_findings = reversed_axis(observed, cases, left_handed)
    if polynomials:
        fit_findings += zeroed_counters(observed, cases.rotation)
    if not fit_findings:
        fit_findings = calibration_findings(
            observed,
            grid,
            given,
            on_grid,
            tested.residuals,
            model,
            polynomials=tested is not after_linear,
            left_handed=left_handed,
        )
    findings = (*observed.findings, *fit_findings)
    if not findings and linear.sigma > 1e-3 * np.ptp(given, axis=0).max():
        message = (
            f"the measurements fit the grid only to {linear.sigma:.0f} um; check the grid and the labels"
        )
        findings = (Finding(WarningKind.MISFIT, message),)
    notices += [finding.message for finding in findings]
    is_balanced = balanced(cases.rotation[case], left_handed[case], point)
    if not is_balanced.all():
        unbalanced = [observed.points[index] for index in np.flatnonzero(~is_balanced)]
        which = f"point {short_list(unbalanced)}" if is_balanced.any() else "any point"
        notices.append(
            f"the grid corrections are not valid for {which}: they need whole sets of four quarter turns"
        )
    variances = _analyse(observed, before, linear, polynomials, grid_sd)
    return ComparatorCalibration(
        correction=correction,
        observed=observed,
        grid=given,
        grid_sd=grid_sd,
        left_handed=left_handed,
        balanced=is_balanced,
        cases=cases,
        linear=linear,
        polynomials=polynomials,
        before=before,
        after_linear=after_linear,
        final=final,
        variances=variances,
        notices=notices,
        findings=findings,
    )


def _require_true_size(observed: Observations, grid: Grid, given: Floats, master: Floats) -> None:
    """Raise DesignError if a case is not the size of the grid.

    `given` has the grid's coordinates by point, and `master` by observation, in each case's hand.
    """
    wrong, factor = wrong_sizes(observed, master)
    if wrong:
        raise stray_point_error(observed, given, wrong, "grid", grid) or DesignError(
            f"{observed.name_cases(wrong)}: the measurements are {factor} times the size of the "
            "grid; check the unit, the grid and the labels of the points",
            rows=observed.first_of(wrong[0]) if len(wrong) < len(observed.cases) else (),
        )


def _analyse(
    observed: Observations,
    before: FreeAdjustment,
    linear: LinearSolution,
    polynomials: Polynomials | None,
    grid_sd: float | None,
) -> Variances:
    """Return the analysis of variance (66 to 68)."""
    total = float((before.residuals**2).sum()) / (before.residuals.size - 3 * len(observed.cases))
    remaining = (polynomials or linear).sigma ** 2
    grid = math.nan if grid_sd is None else grid_sd**2
    pointing = float(observed.precision.pooled().sd_mean[0, 2]) ** 2
    unbiased = polynomials.sigma_unbiased**2 if polynomials else remaining
    return Variances(
        total=total,
        linear=total - linear.sigma**2,  # (67)
        nonlinear=linear.sigma**2 - remaining if polynomials else math.nan,  # (68)
        grid=grid,
        pointing=pointing,
        random=remaining - float(np.nansum([grid, pointing])),  # (66): it keeps any part that was not found.
        random_unbiased=unbiased - float(np.nansum([grid, pointing])),
    )
