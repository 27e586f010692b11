"""The rows and columns of a grid, found from its coordinates: labels say nothing of the layout."""

import numpy as np
from scipy.spatial import KDTree

from ....port.layout import Floats, Indices

CONE = np.radians(5)  # How far off its row a neighbour may lie.
SQUARE = 0.01  # Of the pitch: how far off a square reseau a point may lie.
ROUND = 2e-4  # A pitch this near to a round figure was meant to be that figure.


def _steps(xy: Floats, count: int) -> tuple[np.ndarray, Indices]:
    """From each point to its `count` nearest, as complex numbers, and which those are."""
    others = np.asarray(KDTree(xy).query(xy, range(2, min(count + 1, len(xy)) + 1))[1], np.intp)
    z = xy @ (1, 1j)
    return z[others] - z[:, None], others


def spacing(xy: Floats) -> float:
    return float(np.median(abs(_steps(xy, 1)[0]))) if len(xy) > 1 else 0.0


def _direction(steps: np.ndarray) -> complex:
    """Of the rows. Four times the angle is the same for all four ways along a grid."""
    return complex(np.exp(1j * np.angle(np.exp(4j * np.angle(steps[:, 0])).sum()) / 4))


def neighbours(xy: Floats) -> Indices:
    """Pairs of points that follow each other in a row or a column."""
    if len(xy) < 2:
        return np.empty((0, 2), np.intp)
    steps, others = _steps(xy, 24)
    pairs = []
    for way in (1, 1j):
        along = (abs(np.angle(steps / (_direction(steps) * way))) < CONE) & (steps != 0)
        rows = np.flatnonzero(along.any(axis=1))
        pairs.append(np.column_stack([rows, others[rows, along[rows].argmax(axis=1)]]))
    return np.vstack(pairs)


def square_reseau(xy: Floats) -> tuple[Floats, float] | None:
    """The square reseau that fits the points best, and its pitch. None if they are not on one."""
    if len(xy) < 4 or (pitch := spacing(xy)) == 0:
        return None
    z = xy @ (1, 1j)
    cells = np.round((z - z[0]) / (pitch * _direction(_steps(xy, 1)[0])))
    cells -= cells.mean()
    step = complex((cells.conj() * (z - z.mean())).sum() / (abs(cells) ** 2).sum())
    pitch = abs(step)
    if abs((rounded := float(f"{pitch:.3g}")) - pitch) < ROUND * pitch:
        step, pitch = step * rounded / pitch, rounded
    ideal = z.mean() + step * cells
    if not abs(z - ideal).max() < SQUARE * pitch:
        return None
    return np.column_stack([ideal.real, ideal.imag]), pitch


def spread_out(xy: Floats, most: int) -> Indices:
    """All the points, or if they are too many, the one nearest the middle of each cell of a coarse mesh."""
    if len(xy) <= most:
        return np.arange(len(xy))
    cells = (xy - xy.min(axis=0)) / (np.ptp(xy, axis=0).max() or 1.0) * (int(most**0.5) - 1e-9)
    order = np.argsort(np.hypot(*(cells % 1 - 0.5).T), kind="stable")
    return np.sort(order[np.unique(cells[order].astype(int), axis=0, return_index=True)[1]])
