"""Step 5 of coordinate transfer: bringing every case into one orientation."""

import numpy as np

from ..errors import DesignError
from ..layout import Flags, Floats, centred, group_means, on_one_line, turned
from .pointing import Observations
from .rigid import best_fit, interchanged, mirrored


def orient(observed: Observations, xy: Floats, frame: Floats) -> tuple[Floats, Flags]:
    """Return each case shifted and turned onto the frame, and whether it had to be mirrored first."""
    case, point = observed.case, observed.point
    left_handed = mirrored(frame[point], xy, case)
    xy = interchanged(xy, left_handed[case])
    placed = best_fit(xy, frame[point], case).moved
    if len(xy) == len(observed.cases) * len(frame):
        return placed, left_handed
    # Cases that lack different points feel different errors of the frame, and would disagree for that
    # reason alone. Settle them on their own mean, and let the frame place only that.
    for _ in range(2000):
        mean = best_fit(group_means(placed, point), frame, np.zeros(len(frame), np.intp)).moved
        previous, placed = placed, best_fit(xy, mean[point], case).moved
        if np.abs(placed - previous).max() < 1e-10 * np.abs(frame).max():
            return placed, left_handed
    raise DesignError(
        "the cases share too few points to be joined into one grid; measure more points in each"
    )


def misfits(observed: Observations, xy: Floats, frame: Floats) -> Floats:
    """Return how far each case is from the frame's shape and size, as a share of its own radius."""
    case, target = observed.case, frame[observed.point]
    placed = best_fit(interchanged(xy, mirrored(target, xy, case)[case]), target, case).moved
    squared_miss, squared_radius = (
        group_means(v**2, case).sum(axis=1) for v in (placed - target, centred(xy, case))
    )
    return np.asarray(np.sqrt(squared_miss / squared_radius))


def own_frame(observed: Observations, xy: Floats, left_handed: bool) -> Floats:
    """Return coordinates from the cases alone: about the centroid, with x along the grid's first row.

    `left_handed` says whether the first case is a mirror image of the grid.
    """
    case, point = observed.case, observed.point
    fullest = observed.case_rows[int(np.bincount(case).argmax())]
    known = np.full((len(observed.points), 2), np.nan)
    known[point[fullest]] = xy[fullest]
    for index, rows in enumerate(observed.case_rows):
        shared = ~np.isnan(known[point[rows], 0])
        as_one_group = np.zeros(int(shared.sum()), np.intp)
        source, target = xy[rows], known[point[rows]][shared]
        if len(as_one_group) < 3 or on_one_line(target, as_one_group)[0]:
            raise DesignError(
                f"{observed.name_cases([index])} does not share three points, not all on one line, "
                "with the cases "
                "before it; give the grid's nominal coordinates"
            )
        if mirrored(source[shared], target, as_one_group)[0]:
            source = source[:, ::-1]
            left_handed ^= index == 0
        angle = best_fit(source[shared], target, as_one_group).rotation[0]
        placed = turned(source - source[shared].mean(axis=0), angle) + target.mean(axis=0)
        known[point[rows][~shared]] = placed[~shared]

    frame = known[:, ::-1] if left_handed else known
    frame = frame - frame.mean(axis=0)
    # The first row runs from the first point through the second, to the farthest point in that line.
    rays = (frame[1:] - frame[0]) @ np.array([1, 1j])
    in_line = rays[np.abs(np.angle(rays * rays[0].conjugate())) < 0.01]
    return turned(frame, -float(np.angle(in_line[np.abs(in_line).argmax()])))
