"""What the residuals say about the grid itself (NOS 57, equations 64 and 65)."""

from dataclasses import dataclass, field

import numpy as np

from ..diagnostics.findings import GroupedModel
from ..layout import Flags, Floats, Indices, group_means, group_sums, ratio_or_nan

_MOST_CELLS = 3e7  # Points times cases, beyond which the unbiased estimate is not worth its memory.


@dataclass(frozen=True)
class GridErrors:
    """The errors of a grid. Variances are for x and y, and NaN when no point was measured in two cases."""

    corrections: Floats  # To add to each point's given coordinates: minus its mean residual.
    variance: Floats  # Of the given coordinates (65). It is too small (CALIB-E24), and can be negative.
    random_variance: Floats  # What random errors add to a correction: the second term of (65).
    variance_unbiased: Floats = field(default_factory=lambda: np.full(2, np.nan))


def grid_errors(residuals: Floats, point: Indices) -> GridErrors:
    """Return the grid's errors, by a one-way analysis of variance of residuals in the grid's system."""
    cases = np.bincount(point)
    total, points = len(point), len(cases)
    mean = group_means(residuals, point)
    between = cases @ mean**2 / (points - 1)
    within = ratio_or_nan(((residuals - mean[point]) ** 2).sum(axis=0), total - points)
    factor = total * (points - 1) / (total**2 - float(cases @ cases))  # 1/q when every point has q cases.
    return GridErrors(-mean, factor * (between - within), factor * within)


def unbiased_variance(residuals: Floats, axes: Floats, point: Indices, model: GroupedModel) -> Floats:
    """Return the variances of the grid's x and y, allowing for the errors that the fits take up.

    `axes` has the grid's two unit vectors as each observation sees them. They make the matrix Z that carries
    the grid's errors g into the observations, and the `model` leaves e = P (Z g + noise). With G = Z'PZ,

        E |e|^2    = df noise      + tr(Gxx) var_x  + tr(Gyy) var_y
        E |Zx'e|^2 = tr(Gxx) noise + |Gxx|^2 var_x  + |Gxy|^2 var_y,  and likewise for y.

    Solving these with the sums as observed is unbiased, whatever the layout.
    """
    cases = np.bincount(point)
    count, width = len(cases), 3 * (int(model.group.max()) + 1)
    if cases.max() < 2 or count * width > _MOST_CELLS:
        return np.full(2, np.nan)
    unexplained = model.project(residuals.ravel())

    def by_point(columns: Floats, axis: int) -> Floats:
        """Return the component of `columns` along one axis of the grid, with a row for each observation."""
        return np.asarray(np.einsum("nic,ni->nc", columns.reshape(len(point), 2, -1), axes[:, axis]))

    # G is diag(cases) - U U', where U is Z' times the model's orthonormal columns.
    u_by_axis = []
    for axis in (0, 1):
        per_case = np.zeros((count, width // 3, 3))
        per_case[point, model.group[::2]] = by_point(model.per_group, axis)
        u_by_axis.append(
            np.hstack([per_case.reshape(count, -1), group_sums(by_point(model.common, axis), point)])
        )
    equations = np.empty((3, 3))
    equations[0, 0] = model.df
    for a, first in enumerate(u_by_axis, 1):
        lengths = (first**2).sum(axis=1)
        equations[0, a] = equations[a, 0] = (cases - lengths).sum()
        for b, second in enumerate(u_by_axis, 1):
            shared = (first @ second.T) ** 2 if count < width else (first.T @ first) * (second.T @ second)
            equations[a, b] = shared.sum()
        equations[a, a] += cases @ (cases - 2 * lengths)
    if not model.df or np.linalg.cond(equations) > 1e8:
        return np.full(2, np.nan)
    squares = [
        unexplained @ unexplained,
        *((group_sums(by_point(unexplained, axis), point) ** 2).sum() for axis in (0, 1)),
    ]
    return np.asarray(np.linalg.solve(equations, squares)[1:], dtype=np.float64)


def balanced(rotation: Floats, left_handed: Flags, point: Indices) -> Flags:
    """Return whether each point's cases make up complete sets of four quarter turns.

    Arguments have a row for each observation. Only in such sets do the comparator's errors and the operator's
    bias cancel from a point's mean residual. In a set the grid's direction adds up to nothing, and so does
    the direction at twice its angle.
    """
    turns = np.column_stack([part(k * rotation) for k in (1, 2) for part in (np.cos, np.sin)])
    by_hand = np.hstack([turns * left_handed[:, None], turns * ~left_handed[:, None]])
    return np.asarray(np.linalg.norm(group_sums(by_hand, point), axis=1) < 0.5)
