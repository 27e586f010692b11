"""What the residuals say about the grid itself (NOS 57, equations 64 and 65)."""

from dataclasses import dataclass

import numpy as np

from ..layout import Flags, Floats, Indices, means, ratio, sums


@dataclass(frozen=True)
class GridErrors:
    """Variances are for x and y, and NaN when no point was measured in two cases."""

    corrections: Floats  # To add to each point's given coordinates: minus its mean residual.
    variance: Floats  # The unbiased estimate for the given coordinates. It can be negative.
    random_variance: Floats  # What random errors add to a correction: the second term of (65).


def grid_errors(residuals: Floats, point: Indices) -> GridErrors:
    """A one-way analysis of variance of residuals in the grid's system, with the points as classes."""
    cases = np.bincount(point)
    total, points = len(point), len(cases)
    mean = means(residuals, point)
    between = cases @ mean**2 / (points - 1)
    within = ratio(((residuals - mean[point]) ** 2).sum(axis=0), total - points)
    factor = total * (points - 1) / (total**2 - float(cases @ cases))  # 1/q when every point has q cases.
    return GridErrors(-mean, factor * (between - within), factor * within)


def balanced(rotation: Floats, left_handed: Flags, point: Indices) -> Flags:
    """Whether each point's cases make up whole sets of four quarter turns. Arguments have a row each.

    Only then do the comparator's errors and the operator's bias cancel from a point's mean residual.
    In such a set the grid's direction adds up to nothing, and so does the direction at twice its angle.
    """
    turns = np.column_stack([part(k * rotation) for k in (1, 2) for part in (np.cos, np.sin)])
    by_hand = np.hstack([turns * left_handed[:, None], turns * ~left_handed[:, None]])
    return np.asarray(np.linalg.norm(sums(by_hand, point), axis=1) < 0.5)
