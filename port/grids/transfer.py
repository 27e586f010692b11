"""Grid calibration by coordinate transfer: the ten steps of NOS 53.

Steps 1 and 2 are `calibrate_comparator` on the master grid. Lengths are micrometres, and numbers in
brackets are the report's equations.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..diagnostics.findings import Finding
from ..diagnostics.kinds import WarningKind
from ..diagnostics.likeness import GROSS_ERROR
from ..display import DisplayedAsText, summary_text
from ..errors import DesignError
from ..layout import Flags, Floats, Grid, grid_coordinates, group_means
from ..wording import short_list
from .assumptions import KEPT, disagreeing_rows, outlying_points, rows_in_grid, stray_point_error
from .comparator import ComparatorCalibration
from .correction import correct, outside
from .estimated_weights import understatement
from .pointing import Observations, Pointing, observe
from .rigid import best_fit, interchanged
from .scatter import GridMean, difference_variances, grid_mean
from .stage_faults import LEAST_TURN, copied_case, zeroed_counters
from .transfer_frame import misfits, orient, own_frame

_NO_SCATTER = 1e-12  # Square micrometres: what is left of a variance of zero after rounding.
_LARGEST_EXPANSION = 5e-4  # Steel that is 40 K warmer is this much larger. No case differs by more.


@dataclass(frozen=True)
class GridTransfer(DisplayedAsText):
    """A grid calibrated by coordinate transfer. Arrays have a row for each case, unless noted."""

    observed: Observations
    frame: str  # What gave the orientation: "nominal", "master" or "own".
    nominal: Floats | None  # By point.
    polynomials: bool  # Whether the corrections of step 4 included them.
    left_handed: Flags
    pointing_weights: Floats  # (5)
    provisional: Floats  # By point (step 6).
    scale: Floats  # (step 7)
    unscaled_variances: Floats  # (1)
    scaled_variances: Floats
    weights: Floats  # (8)
    residuals: Floats  # By observation: the scaled case minus the final mean.
    mean: GridMean  # The calibrated coordinates and their precision (steps 9 and 10).
    accuracy: float  # The pooled precision of the mean, with the master's variance added where known.
    notices: list[str]
    findings: tuple[Finding, ...] = ()  # The assumptions that fail. Their messages are among the notices.
    accuracy_unbiased: float = math.nan

    def _displayed_text(self) -> str:
        """Return the main results and the warnings, for IPython and notebooks."""
        lines = [
            f"Coordinate transfer from {len(self.observed.cases)} cases.",
            f"The new grid has {len(self.observed.points)} points (.observed.points), "
            "with coordinates in um (.mean.xy).",
            "Standard error of a coordinate, with the master grid's error if that is known: "
            f"{self.accuracy_unbiased:.3f} um (.accuracy_unbiased).",
        ]
        return summary_text(lines, self.findings, self.notices)


def transfer_grid(
    pointings: Iterable[Pointing],
    master: ComparatorCalibration,
    *,
    nominal: Grid | None = None,
    linear: bool = False,
    weighted: bool = True,
) -> GridTransfer:
    """Calibrate a new grid from its pointings (operator, case, point, x, y) on a calibrated comparator.

    `nominal` only sets the origin and direction of the result. `linear` leaves the comparator's polynomials
    out, and `weighted=False` takes the plain means in steps 6 and 9.
    """
    observed = observe(pointings)  # Step 3.
    case, point = observed.case, observed.point
    if (once := np.flatnonzero(np.bincount(point) < 2)).size:
        names = short_list([observed.points[index] for index in once])
        raise DesignError(f"point {names}: measured in only one case; every point needs two")
    observed.require_area(observed.xy)
    notices = []

    polynomials = not linear and master.polynomials is not None
    # Two placements by hand never cover quite the same range, so a small margin goes unremarked.
    if polynomials and (beyond := outside(observed.xy, master.correction, margin=0.02)).any():
        notices.append(
            f"{beyond.sum()} of {len(beyond)} observations lie outside the master's range (the first is "
            f"{observed.name_row(int(beyond.argmax()))}), where the polynomials are extrapolated; consider "
            "linear corrections alone"
        )
    xy = correct(observed.xy, master.correction, linear=linear)  # Step 4.
    frame, reference = _frame(observed, xy, master, nominal)
    oriented, left_handed = orient(observed, xy, reference)  # Step 5.

    def weights_from(variances: Floats, reason: str) -> Floats:
        """Return the cases' weights (5, 6, 8). If a variance is zero they are equal, with a notice of
        `reason`.
        """
        if weighted and (variances > _NO_SCATTER).all():
            return np.asarray(variances.mean() / variances)
        if weighted:
            names = observed.name_cases(np.flatnonzero(~(variances > _NO_SCATTER)).tolist())
            notices.append(f"{reason} in {names}")
        return np.ones(len(variances))

    pointing_weights = weights_from(
        observed.precision.pooled(case).sd[:, 2] ** 2,
        "the provisional mean has equal weights: repeated pointings do not differ",
    )
    provisional = group_means(oriented, point, pointing_weights[case])  # Step 6.
    unscaled = best_fit(oriented, provisional[point], case)  # Step 7.
    scaled = best_fit(oriented, provisional[point], case, scaled=True)
    variances = difference_variances(scaled.moved - provisional[point], case)  # Step 8.
    weights = weights_from(variances, "the final mean has equal weights: no differences remain")
    mean = grid_mean(scaled.moved, point, weights[case])  # Steps 9 and 10.
    # Step 7 hides each case's error of scale from the scatter, but their mean stays in the result.
    df = 2.0 * np.bincount(case) - 4
    understated = (df + 1).sum() / df.sum()
    if np.ptp(weights):
        understated *= understatement(weights, df)
    mean = replace(mean, understated=float(understated))

    residuals = scaled.moved - mean.xy[point]
    fit_findings = copied_case(observed, float(np.sqrt(variances.max())))
    if not fit_findings:
        fit_findings += _case_findings(observed, scaled.moved, residuals, scaled.scale)
    if nominal is not None and not fit_findings:
        fit_findings += _nominal_findings(observed, nominal, reference, mean.xy)
    rotations = best_fit(interchanged(xy, left_handed[case]), reference[observed.point], case).rotation
    fit_findings += _never_turned(rotations, left_handed)
    if polynomials:
        fit_findings += zeroed_counters(observed, rotations)
    findings = (*observed.findings, *fit_findings)
    return GridTransfer(
        observed=observed,
        frame=frame,
        nominal=reference if frame == "nominal" else None,
        polynomials=polynomials,
        left_handed=left_handed,
        pointing_weights=pointing_weights,
        provisional=provisional,
        scale=scaled.scale,
        unscaled_variances=difference_variances(unscaled.moved - provisional[point], case),
        scaled_variances=variances,
        weights=weights,
        residuals=residuals,
        mean=mean,
        accuracy=float(np.hypot(mean.pooled_sd[2], master.grid_sd or 0.0)),  # As H enters equation 23.
        notices=notices + [finding.message for finding in findings],
        findings=findings,
        accuracy_unbiased=float(np.hypot(mean.pooled_sd_unbiased[2], master.grid_sd or 0.0)),
    )


def _never_turned(rotations: Floats, left_handed: Flags) -> Iterator[Finding]:
    """Yield a finding if all cases lie the same way on the stage. `rotations` has the angle of each case."""
    if left_handed.any() and not left_handed.all():
        return
    turns = np.angle(np.exp(1j * (rotations - rotations[0])))
    if np.ptp(turns) < LEAST_TURN:
        message = (
            "the plate was not turned between the cases, so the stage's errors repeat in each, and the "
            "standard deviations leave them out; turn the plate by a quarter from one case to the next"
        )
        yield Finding(WarningKind.NOT_TURNED, message)


def _case_findings(observed: Observations, xy: Floats, residuals: Floats, scale: Floats) -> Iterator[Finding]:
    """Yield the observations that disagree with the other cases, and a case that is of another size.

    `xy` has the observations in one frame, and `scale` the factor that brought each case there.
    """
    for row in disagreeing_rows(xy, observed.case, observed.point, observed.floor):
        distance = np.hypot(*residuals[row])
        message = f"{observed.name_row(row)} is {distance:.3f} um from the mean of the cases; {KEPT}"
        pointings = observed.suspects(row)
        same_point = np.flatnonzero(observed.point == observed.point[row]).tolist()
        same_point.remove(row)
        if len(same_point) == 1:  # Two cases cannot show which of them is wrong.
            message += f", here or in {observed.name_row(same_point[0])}"
            pointings += observed.suspects(same_point[0])
        yield Finding(WarningKind.BLUNDER, message, pointings)
    sizes = np.median(scale) / scale - 1
    worst = int(np.abs(sizes).argmax())
    if abs(sizes[worst]) > _LARGEST_EXPANSION:
        message = (
            f"{observed.name_cases([worst])} differs in size from the others by {sizes[worst]:.2%}; "
            "check that it is of the same plate"
        )
        yield Finding(WarningKind.MISFIT, message, observed.first_of(worst))


def _nominal_findings(
    observed: Observations, nominal: Grid, intended: Floats, calibrated: Floats
) -> Iterator[Finding]:
    """Yield the nominal points that are far from the calibrated ones: each shifts and turns the result."""
    errors = calibrated - intended
    for point in outlying_points(intended, errors, observed.floor):
        label = observed.points[point]
        distance = np.hypot(*errors[point])
        message = (
            f"point {label} is {distance:.3f} um from its nominal place, far more than the others; unless "
            "the grid really is made that way, the nominal coordinates have a blunder, "
            "which shifts and turns the result"
        )
        yield Finding(WarningKind.BLUNDER, message, rows_in_grid(nominal, label), "nominal")


def _frame(
    observed: Observations, xy: Floats, master: ComparatorCalibration, nominal: Grid | None
) -> tuple[str, Floats]:
    """Return the source of the coordinates to orient the cases on, and those coordinates."""
    if nominal is not None:
        frame = "nominal"
        reference = grid_coordinates(nominal, observed.points, "the nominal grid")
    else:
        with suppress(DesignError):
            layout = dict(zip(master.observed.points, master.grid, strict=True))
            reference = grid_coordinates(layout, observed.points, "the master")
            if misfits(observed, xy, reference).max() <= GROSS_ERROR:
                return "master", reference
        frame = "own"
        reference = own_frame(observed, xy, bool(master.left_handed[0]))
    misses = misfits(observed, xy, reference) > GROSS_ERROR
    if misses.any():
        raise _misfit_error(replace(observed, xy=xy), reference, misses, nominal)
    return frame, reference


def _misfit_error(
    observed: Observations, reference: Floats, misses: Flags, nominal: Grid | None
) -> DesignError:
    """Return the error for the cases that miss the `reference`, which is the nominal grid if there is one."""
    stray = stray_point_error(observed, reference, np.flatnonzero(misses).tolist(), "nominal", nominal)
    if stray and stray.source:
        return stray
    if nominal is None:
        fault = "does not have the shape of the other cases"
        advice = "check the labels of the points"
        # The reference was copied from one case. If most of the others miss it, that one is at fault.
        if 0.5 < misses.mean() < 1:
            misses = ~misses
    else:
        fault = "does not fit the nominal coordinates"
        advice = "check the unit and the labels of the points"
    cases = np.flatnonzero(misses).tolist()
    if stray:
        return DesignError(f"{observed.name_cases(cases)}: {fault}, since {stray}", rows=stray.rows)
    if misses.all() and nominal is not None:
        return DesignError(f"every case {fault}; {advice}", source="nominal")
    return DesignError(f"{observed.name_cases(cases)}: {fault}; {advice}", rows=observed.first_of(cases[0]))
