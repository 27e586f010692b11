"""Find the rows and columns of a grid from its coordinates, since its labels say nothing of the layout.

`xy` is always an array with a row (x, y) for each point. The code treats a point as the complex number
x + iy, so that multiplying by a number turns and scales it.
"""

import numpy as np
from scipy.spatial import KDTree

from ....port.layout import Floats, Indices

MAX_ANGLE_OFF_ROW = np.radians(5)  # How far off its row or column a neighbour may lie.
NEIGHBOUR_CANDIDATES = 24  # The nearest points, among which the next in a row is looked for.
SQUARE_TOLERANCE = 0.01  # How far off a square reseau a point may lie, as a fraction of the pitch.
ROUND_PITCH_TOLERANCE = 2e-4  # A pitch this near to a round figure was meant to be that figure.


def spacing(xy: Floats) -> float:
    """Return the median distance from a point to its nearest neighbour, or 0 for fewer than two points."""
    if len(xy) < 2:
        return 0.0
    steps, _ = _steps_to_nearest(xy, 1)
    return float(np.median(abs(steps)))


def neighbours(xy: Floats) -> Indices:
    """Return the pairs of indices of points that follow each other in a row or in a column."""
    if len(xy) < 2:
        return np.empty((0, 2), np.intp)
    steps, nearest = _steps_to_nearest(xy, NEIGHBOUR_CANDIDATES)
    row_direction = _row_direction(steps)
    pairs = []
    for direction in (row_direction, row_direction * 1j):
        is_ahead = (abs(np.angle(steps / direction)) < MAX_ANGLE_OFF_ROW) & (steps != 0)
        starts = np.flatnonzero(is_ahead.any(axis=1))
        first_ahead = is_ahead[starts].argmax(axis=1)
        pairs.append(np.column_stack([starts, nearest[starts, first_ahead]]))
    return np.vstack(pairs)


def square_reseau(xy: Floats) -> tuple[Floats, float] | None:
    """Return the points of the square reseau that fits `xy` best, and its pitch.

    Return None if the points are not on a square reseau. A pitch that is nearly a round figure is rounded,
    so that the grid's error of scale shows as a departure from the reseau.
    """
    if len(xy) < 4:
        return None
    rough_pitch = spacing(xy)
    if rough_pitch == 0:
        return None
    points = _as_complex(xy)
    steps, _ = _steps_to_nearest(xy, 1)
    # The column and the row of each point, counted from the centre of the grid.
    cells = np.round((points - points[0]) / (rough_pitch * _row_direction(steps)))
    cells -= cells.mean()
    # The least-squares step from one column to the next.
    step = complex((cells.conj() * (points - points.mean())).sum() / (abs(cells) ** 2).sum())
    pitch = abs(step)
    round_pitch = float(f"{pitch:.3g}")
    if abs(round_pitch - pitch) < ROUND_PITCH_TOLERANCE * pitch:
        step = step * round_pitch / pitch
        pitch = round_pitch
    ideal = points.mean() + step * cells
    if abs(points - ideal).max() < SQUARE_TOLERANCE * pitch:
        return np.column_stack([ideal.real, ideal.imag]), pitch
    return None


def spread_out(xy: Floats, max_count: int) -> Indices:
    """Return the indices of at most `max_count` points that are spread evenly over the grid.

    If there are too many points, lay a coarse mesh over them, and keep the most central point of each cell.
    """
    if len(xy) <= max_count:
        return np.arange(len(xy))
    size = np.ptp(xy, axis=0).max() or 1.0
    cells_across = int(max_count**0.5) - 1e-9  # Slightly fewer, so that the far edge is in the last cell.
    in_cells = (xy - xy.min(axis=0)) / size * cells_across
    distance_from_middle = np.hypot(*(in_cells % 1 - 0.5).T)
    central_first = np.argsort(distance_from_middle, kind="stable")
    _, first_of_each_cell = np.unique(in_cells[central_first].astype(int), axis=0, return_index=True)
    return np.sort(central_first[first_of_each_cell])


def _as_complex(xy: Floats) -> np.ndarray:
    """Return each point as x + iy."""
    return xy @ (1, 1j)


def _steps_to_nearest(xy: Floats, count: int) -> tuple[np.ndarray, Indices]:
    """Return the complex steps from each point to its `count` nearest points, and the indices of those.

    Both arrays have a row for each point, with the nearest neighbour first.
    """
    ranks = range(2, min(count + 1, len(xy)) + 1)  # Rank 1 is the point itself.
    _, indices = KDTree(xy).query(xy, ranks)
    nearest = np.asarray(indices, np.intp)
    points = _as_complex(xy)
    return points[nearest] - points[:, None], nearest


def _row_direction(steps: np.ndarray) -> complex:
    """Return the direction of the rows as a complex number of length 1, from `_steps_to_nearest`.

    A point's nearest neighbour lies in one of four directions, 90 degrees apart. Four times the angle is
    the same for all four, so that is what is averaged.
    """
    fourfold_directions = np.exp(4j * np.angle(steps[:, 0]))
    return complex(np.exp(1j * np.angle(fourfold_directions.sum()) / 4))
