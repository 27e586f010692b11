"""The tests of what comparator, transfer and combine assume. Lengths are micrometres."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..diagnostics.findings import (
    FALSE_ALARM_RATE,
    Blunder,
    Finding,
    FitResiduals,
    GroupedModel,
    find_blunders,
    noisiest_group,
    variance_without,
)
from ..diagnostics.kinds import WarningKind
from ..diagnostics.likeness import fit_similarity
from ..errors import DesignError
from ..layout import Flags, Floats, Grid, Indices, Label, group_means, group_sums
from ..wording import short_list
from .design_columns import distortion_columns, placement_columns
from .pointing import FINEST, Observations
from .stage_faults import copied_case, model_misfit

KEPT = "it was kept, but may be a blunder"
_MOVED = "the plate may have moved while it was measured"
_NOISY_RATIO = 2  # Cases differ in care and in light. Only one that is this many times worse is named.
_MOST_SEPARATE_BLUNDERS = 3  # More blunders than this, all in one case, are a fault of the case.
_CASES_SEARCHED = 8  # The search for a stray point fits no more than twice this many cases.


def stage_model(observed: Observations, polynomials: bool) -> GroupedModel:
    """Return the model of all that a calibration fits: each case's placement, and the comparator's errors."""
    case = np.repeat(observed.case, 2)
    return GroupedModel(case, placement_columns(observed.xy), distortion_columns(observed.xy, polynomials))


def outlying_points(xy: Floats, errors: Floats, floor: float, limit: float = FALSE_ALARM_RATE) -> list[int]:
    """Return the points whose errors do not belong with the rest, once any difference of frame is removed.

    `floor` and `limit` are those of `find_blunders`.
    """
    columns = distortion_columns(xy) if len(xy) > 5 else placement_columns(xy)
    residuals = GroupedModel.ungrouped(columns).residuals(errors.ravel())
    return _points_of(find_blunders(residuals, floor, limit))


def _points_of(blunders: list[Blunder]) -> list[int]:
    """Return the points that have these blunders, in a fit whose rows are x and y of each point in turn."""
    return list(dict.fromkeys(blunder.candidates[0] // 2 for blunder in blunders))


def rows_in_grid(grid: Grid, point: Label) -> tuple[int]:
    """Return the index of a point in a grid, as the `rows` of a finding or an error."""
    return (list(map(str, grid)).index(str(point)),)


def calibration_findings(
    observed: Observations,
    grid: Grid,
    given: Floats,
    on_grid: Floats,
    residuals: Floats,
    model: GroupedModel,
    *,
    polynomials: bool,
    left_handed: Flags,
) -> list[Finding]:
    """Return the faults of a comparator's calibration: in the grid, the model, a case or single observations.

    `given` has the grid's coordinates of each point. `on_grid` has the residuals after the linear
    corrections, in the grid's axes. `residuals` are those that `model` leaves, in the comparator's axes.
    `polynomials` says whether the model has them. `left_handed` marks the cases that mirror the grid.
    """
    fit = model.residuals(residuals.ravel())
    scatter = float(np.sqrt(fit.values @ fit.values / max(fit.df, 1)))
    if found := copied_case(observed, scatter) or list(_grid_blunders(observed, grid, given, on_grid)):
        return found
    blunders = find_blunders(fit, observed.floor)
    if polynomials and (misfit := model_misfit(observed, residuals, model, left_handed)):
        finding, variance = misfit
        # A wider model can follow a blunder too. The explanation that leaves less scatter wins.
        if variance < variance_without(fit, blunders):
            return [finding]
    rows = _points_of(blunders)
    if not rows:
        return list(_noisy_case(observed, fit, model.group))
    if len(rows) > _MOST_SEPARATE_BLUNDERS and len(set(observed.case[rows])) == 1:
        points = short_list([observed.points[point] for point in observed.point[rows]])
        message = f"{observed.name_cases(observed.case[rows[:1]])} misses many points ({points}); {_MOVED}"
        pointings = tuple(pointing for row in rows for pointing in observed.suspects(row))
        return [Finding(WarningKind.MISFIT, message, pointings)]
    return [_observation_blunder(observed, row, residuals[row]) for row in rows]


def _observation_blunder(observed: Observations, row: int, residual: Floats) -> Finding:
    """Return the finding for an observation whose residual is too large."""
    message = (
        f"{observed.name_row(row)} has a residual of {np.hypot(*residual):.3f} um; {KEPT} or a wrong label"
    )
    is_in_one_case = (observed.point == observed.point[row]).sum() == 1
    if is_in_one_case:
        message += ", here or in the grid"
    return Finding(WarningKind.BLUNDER, message, observed.suspects(row))


def _noisy_case(observed: Observations, fit: FitResiduals, case: Indices) -> Iterator[Finding]:
    """Yield a finding if one case fits far worse than the others. `case` has the case of each residual."""
    squares = group_sums(fit.values**2, case)
    df = group_sums(fit.redundancy, case)
    noisy = noisiest_group(squares, df, observed.floor, _NOISY_RATIO)
    if noisy:
        name = observed.name_cases([noisy.group])
        message = f"{name} fits {noisy.ratio:.3g} times worse than the other cases; {_MOVED}"
        yield Finding(WarningKind.MISFIT, message, observed.first_of(noisy.group))


def _grid_blunders(observed: Observations, grid: Grid, given: Floats, on_grid: Floats) -> Iterator[Finding]:
    """Yield the grid's own blunders: the errors that turn with the plate, and show in every case.

    `given` has the grid's coordinates of each point, and `on_grid` the residuals in the grid's axes.
    """
    case_counts = np.bincount(observed.point)
    repeated = np.flatnonzero(case_counts > 1)
    if len(repeated) < 4:
        return
    mean = group_means(on_grid, observed.point)
    weighted = mean * np.sqrt(case_counts / case_counts.max())[:, None]
    for point in repeated[outlying_points(given[repeated], weighted[repeated], observed.floor)]:
        along_mean = on_grid[observed.point == point] @ mean[point]
        if (along_mean > mean[point] @ mean[point] / 2).all():  # Every case shows over half of the error.
            label = observed.points[point]
            message = (
                f"point {label} of the grid is {np.hypot(*mean[point]):.3f} um from where the cases find it; "
                f"{KEPT} in the grid's coordinates"
            )
            yield Finding(WarningKind.BLUNDER, message, rows_in_grid(grid, label), "grid")


def disagreeing_rows(xy: Floats, group: Indices, point: Indices, floor: float) -> list[int]:
    """Return the rows that disagree with the other determinations of their point. All are in one frame.

    Each group (a case or a set) is compared with the mean of the rest. Those differences have one variance,
    however unequal the groups' own variances are. A blunder shows in the differences of every group, and
    belongs to the row that is farthest from its point's median.
    """
    count = np.bincount(point)[point, None]
    mean = group_means(xy, point)[point]
    differences = (xy - mean) * np.sqrt(count / (count - 1))
    rows_by_group = np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])
    limit = FALSE_ALARM_RATE / len(rows_by_group)
    doubtful_points = []
    for rows in rows_by_group:
        outliers = outlying_points(mean[rows], differences[rows], max(floor, FINEST), limit)
        doubtful_points += point[rows[outliers]].tolist()

    disagreeing = []
    for doubtful in dict.fromkeys(doubtful_points):
        rows = np.flatnonzero(point == doubtful)
        distances = np.hypot(*(xy[rows] - np.median(xy[rows], axis=0)).T)
        disagreeing.append(int(rows[distances.argmax()]))
    return disagreeing


def stray_point_error(
    observed: Observations,
    reference: Floats,
    cases: Sequence[int],
    source: str = "",
    grid: Grid | None = None,
) -> DesignError | None:
    """Return the error for a point that is far from its place, if that is why `cases` miss the `reference`.

    The reference has the coordinates of each point in `grid`, which errors call `source`. Without a grid,
    it was copied from the cases themselves.
    """
    strays = _stray_rows_by_point(observed, reference, cases)
    if not strays:
        return None
    point, stray_rows = next(iter(strays.items()))
    label = observed.points[point]
    point_rows = np.flatnonzero(observed.point == point).tolist()
    row = stray_rows[0]
    # A point that strays in most cases is wrong in the grid, or in the case that gave the reference.
    if len(stray_rows) > 1 and 2 * len(stray_rows) > min(len(point_rows), _CASES_SEARCHED):
        if grid is not None:
            message = f"point {label} is far from where the cases find it; check its label, x and y"
            return DesignError(message, rows=rows_in_grid(grid, label), source=source)
        row = next((other for other in point_rows if other not in stray_rows), row)
    message = f"{observed.name_row(row)} is far from its place; check its label, x and y"
    if len(point_rows) == 1:
        message += f", here and in the {source} table"
    return DesignError(message, rows=observed.suspects(row))


def _stray_rows_by_point(
    observed: Observations, reference: Floats, cases: Sequence[int]
) -> dict[int, list[int]]:
    """Return the observations that miss the reference, in the first few of `cases` and of all cases."""
    case_rows = observed.case_rows
    searched = [*cases[:_CASES_SEARCHED], *range(min(len(case_rows), _CASES_SEARCHED))]
    strays: dict[int, list[int]] = {}
    for case in dict.fromkeys(searched):
        rows = np.arange(case_rows[case].start, case_rows[case].stop)
        similarity = fit_similarity(reference[observed.point[rows]], observed.xy[rows])
        if similarity:
            for row in rows[similarity.stray_points].tolist():
                strays.setdefault(int(observed.point[row]), []).append(row)
    return strays
