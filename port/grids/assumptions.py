"""The tests of what comparator, transfer and combine assume. Lengths are micrometres."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..diagnostics.findings import FALSE_ALARM_RATE, Finding, GroupedModel, find_blunders, noisiest_group
from ..diagnostics.likeness import fit_similarity
from ..errors import DesignError
from ..layout import Floats, Grid, Indices, Label, group_means, group_sums
from ..wording import short_list
from .correction import terms
from .pointing import FINEST, Observations

KEPT = "it was kept, but may be a blunder"
_MOVED = "the plate may have moved while it was measured"
WORSE = 2  # Cases differ in care and in light. Only one that is surely this many times worse is named.


def placement(xy: Floats) -> Floats:
    """The columns of a shift and a small turn, with x and y of each point in turn as the rows."""
    x, y = ((xy - xy.mean(axis=0)) / (np.ptp(xy) or 1.0)).T
    return np.column_stack([np.tile(np.eye(2), (len(xy), 1)), np.column_stack([-y, x]).ravel()])


def distortion(xy: Floats, polynomials: bool = False) -> Floats:
    """Likewise those of any linear map, or of equation 59 for each axis."""
    half = np.ptp(xy, axis=0) / 2
    across = (xy - xy.min(axis=0) - half) / np.where(half > 0, half, 1)
    columns = terms(across) if polynomials else np.column_stack([across, np.ones(len(xy))])
    return np.asarray(np.kron(columns, np.eye(2)), dtype=np.float64)


def stage_model(observed: Observations, polynomials: bool) -> GroupedModel:
    """All that a calibration fits: each case's placement, and the comparator's errors."""
    return GroupedModel(
        np.repeat(observed.case, 2), placement(observed.xy), distortion(observed.xy, polynomials)
    )


def points_astray(xy: Floats, errors: Floats, floor: float, limit: float = FALSE_ALARM_RATE) -> list[int]:
    """The points whose errors do not belong with the rest, once any difference of frame is taken out."""
    model = GroupedModel.of(distortion(xy) if len(xy) > 5 else placement(xy))
    found = find_blunders(model.residuals(errors.ravel()), floor, limit)
    return list(dict.fromkeys(one.among[0] // 2 for one in found))


def index_in(grid: Grid, point: Label) -> tuple[int]:
    return (list(map(str, grid)).index(str(point)),)


def of_calibration(
    observed: Observations, grid: Grid, given: Floats, on_grid: Floats, residuals: Floats, model: GroupedModel
) -> list[Finding]:
    """`on_grid` is what the linear corrections leave, in the grid's axes. `residuals` are the final ones."""
    if wrong := list(_wrong_in_grid(observed, grid, given, on_grid)):
        return wrong
    left = model.residuals(residuals.ravel())
    found = find_blunders(left, observed.floor)
    rows = list(dict.fromkeys(one.among[0] // 2 for one in found))
    if len(rows) > 3 and len(set(observed.case[rows])) == 1:
        points = short_list([observed.points[point] for point in observed.point[rows]])
        said = f"{observed.name_cases(observed.case[rows[:1]])} misses many points ({points}); {_MOVED}"
        return [Finding("misfit", said, tuple(at for row in rows for at in observed.suspects(row)))]
    findings = []
    for row in rows:
        alone = (observed.point == observed.point[row]).sum() == 1
        said = (
            f"{observed.name_row(row)} has a residual of {np.hypot(*residuals[row]):.3f} um; "
            f"{KEPT} or a wrong label{', here or in the grid' * bool(alone)}"
        )
        findings.append(Finding("blunder", said, observed.suspects(row)))
    squares, df = (group_sums(values, model.group) for values in (left.values**2, left.redundancy))
    if not found and (worst := noisiest_group(squares, df, observed.floor, WORSE)):
        said = (
            f"{observed.name_cases([worst[0]])} fits {worst[1]:.3g} times worse than the other cases; "
            f"{_MOVED}"
        )
        findings.append(Finding("misfit", said, observed.first_of(worst[0])))
    return findings


def _wrong_in_grid(observed: Observations, grid: Grid, given: Floats, on_grid: Floats) -> Iterator[Finding]:
    """An error that turns with the plate, in every case, is the grid's."""
    cases, mean = np.bincount(observed.point), group_means(on_grid, observed.point)
    if len(repeated := np.flatnonzero(cases > 1)) < 4:
        return
    weighted = mean * np.sqrt(cases / cases.max())[:, None]
    for point in repeated[points_astray(given[repeated], weighted[repeated], observed.floor)]:
        if (on_grid[observed.point == point] @ mean[point] > mean[point] @ mean[point] / 2).all():
            label = observed.points[point]
            said = (
                f"point {label} of the grid is {np.hypot(*mean[point]):.3f} um from where the cases find it; "
                f"{KEPT} in the grid's coordinates"
            )
            yield Finding("blunder", said, index_in(grid, label), "grid")


def dissenters(xy: Floats, group: Indices, point: Indices, floor: float) -> list[int]:
    """The rows that disagree with the other determinations of their point. All are in one frame.

    Each group is held against the mean of the rest. Those differences have one variance, however unequal
    the groups' own are. A blunder shows in every group's, and belongs to the row farthest from the median.
    """
    count = np.bincount(point)[point, None]
    mean = group_means(xy, point)[point]
    differences = (xy - mean) * np.sqrt(count / (count - 1))
    groups = np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])
    doubtful = (
        int(point[rows[at]])
        for rows in groups
        for at in points_astray(
            mean[rows], differences[rows], max(floor, FINEST), FALSE_ALARM_RATE / len(groups)
        )
    )
    found = []
    for one in dict.fromkeys(doubtful):
        rows = np.flatnonzero(point == one)
        found.append(int(rows[np.hypot(*(xy[rows] - np.median(xy[rows], axis=0)).T).argmax()]))
    return found


def stray_point_error(
    observed: Observations,
    reference: Floats,
    cases: Sequence[int],
    source: str = "",
    grid: Grid | None = None,
) -> DesignError | None:
    """The error for a point that is far astray in these cases, if that is why they miss the `reference`.

    The reference is `grid`, by point. Without one it was copied from the cases themselves.
    """
    spans = observed.case_rows
    astray: dict[int, list[int]] = {}
    for case in dict.fromkeys([*cases[:8], *range(min(len(spans), 8))]):
        rows = np.arange(spans[case].start, spans[case].stop)
        found = fit_similarity(reference[observed.point[rows]], observed.xy[rows])
        for row in rows[found.astray if found else []].tolist():
            astray.setdefault(int(observed.point[row]), []).append(row)
    for point, wrong in astray.items():
        label, every = observed.points[point], np.flatnonzero(observed.point == point).tolist()
        shared = len(wrong) > 1 and 2 * len(wrong) > min(len(every), 8)
        if shared and grid is not None:
            said = f"point {label} is far from where the cases find it; check its label, x and y"
            return DesignError(said, rows=index_in(grid, label), source=source)
        row = next((row for row in every if row not in wrong), wrong[0]) if shared else wrong[0]
        where = f", here and in the {source} table" * (len(every) == 1)
        said = f"{observed.name_row(row)} is far from its place; check its label, x and y{where}"
        return DesignError(said, rows=observed.suspects(row))
    return None
