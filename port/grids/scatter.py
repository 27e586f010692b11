"""How several determinations of a grid scatter about their mean (NOS 53, equations 1 to 16)."""

import math
from dataclasses import dataclass

import numpy as np

from ..layout import Floats, Indices, group_means, group_sums
from .pointing import with_point


@dataclass(frozen=True)
class GridMean:
    """A weighted mean of each point. Standard deviations come in threes: x, y and the point."""

    xy: Floats
    variances: Floats  # Of x and y in one determination of unit weight (9).
    count: Floats  # Determinations of each point. Its weights are scaled to add up to this (NOS53-R2).
    understated: float = 1.0  # The real variance of the mean over that of equation 11 (NOS53-E2).

    @property
    def sd_unit(self) -> Floats:
        """The standard deviations of one determination of unit weight (9, 10)."""
        return with_point(self.variances)

    @property
    def sd(self) -> Floats:
        """The standard deviations of the mean (11, 12)."""
        return with_point(self.variances / self.count[:, None])

    @property
    def sd_unbiased(self) -> Floats:
        """`sd`, allowing for weights and fits that came from the same data."""
        return self.sd * math.sqrt(self.understated)

    @property
    def pooled_sd_unbiased(self) -> Floats:
        """`sd_unbiased`, pooled over the points."""
        return self.pooled_sd * math.sqrt(self.understated)

    @property
    def pooled_sd_unit(self) -> Floats:
        """`sd_unit`, pooled over the points (13, 14)."""
        return self._pooled(self.variances)

    @property
    def pooled_sd(self) -> Floats:
        """`sd`, pooled over the points (15, 16)."""
        return self._pooled(self.variances / self.count[:, None])

    def _pooled(self, variances: Floats) -> Floats:
        """Return the standard deviations from variances that are averaged by their degrees of freedom."""
        df = self.count - 1
        return with_point(df @ variances / df.sum())


def grid_mean(xy: Floats, point: Indices, weights: Floats) -> GridMean:
    """Return each point's weighted mean. Arguments have a row for each determination; a point needs two."""
    count = np.bincount(point).astype(np.float64)
    mean = group_means(xy, point, weights)
    variances = group_means((xy - mean[point]) ** 2, point, weights) * (count / (count - 1))[:, None]
    return GridMean(mean, variances, count)


def difference_variances(differences: Floats, case: Indices) -> Floats:
    """Return the variance of a coordinate of each case, from its differences from a reference (1)."""
    return group_sums((differences**2).sum(axis=1), case) / (2 * (np.bincount(case) - 1))


def grid_precision(variances: Floats, points: Floats) -> tuple[float, float]:
    """Return the cases' pooled standard deviation (2), and its own standard error (7)."""
    pooled = float(np.sqrt(np.average(variances, weights=points - 1)))
    return pooled, pooled / float(np.sqrt(4 * (points - 1).sum()))
