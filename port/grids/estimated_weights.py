"""What it costs to take the weights of a mean from the same data (NOS53-E2). None of it is in the report.

The mean with the true weights is independent of the differences that the weights are estimated from. So the
real variance is the sum of v E[w^2], and equation 18b, with each estimate of v beside its own weight, falls
short of it by minus the sum of cov(v, w^2).
"""

import numpy as np

from ..layout import Floats

_DRAWS, _MOST_DRAWN = 256, 32


def shortfall(set_variances: Floats, master: Floats, count: int) -> float:
    """Return how far equation 18b falls short of the real variance of the weighted mean.

    Each of `set_variances` was estimated from `count` coordinates. `master` has the sets' master variances.
    """
    k, variances = len(set_variances), set_variances + master
    cross_terms = set_variances.sum() / (2 * k**2) - set_variances / k
    # The covariances of the differences from the grand mean, then of their mean squares, then of (22) solved.
    covariance = 2 / count * (np.diag(set_variances) + cross_terms + cross_terms[:, None]) ** 2
    for axis in (0, 1):
        covariance = (covariance - covariance.sum(axis=axis, keepdims=True) / (k * (k - 1))) / (1 - 2 / k)

    # To first order the shortfall has two equal halves: the real variance is above the least possible, and
    # equation 18b, whose weights make it look least, is as far below.
    least = 1 / (1 / variances).sum()
    weights, relative = least / variances, covariance / variances / variances[:, None]
    half = max(float(least * (weights @ relative.diagonal() - weights @ relative @ weights)), 0.0)
    if k > _MOST_DRAWN:
        return 2 * half

    # With few sets an estimate may fall below zero, where the weights jump to equal ones. So the covariances
    # are integrated over the estimates' distribution, on fixed points with exactly its mean and covariance.
    points = np.linalg.qr(np.random.RandomState(0).normal(size=(_DRAWS, k)))[0] * _DRAWS**0.5
    values, vectors = np.linalg.eigh(covariance)
    errors = np.vstack([points, -points]) @ (vectors * np.sqrt(values.clip(0))) @ vectors.T
    drawn = variances + errors
    drawn = 1 / np.where((drawn > 0).all(axis=1, keepdims=True), drawn, 1)
    integrated = -float((errors * (drawn / drawn.sum(axis=1, keepdims=True)) ** 2).sum(axis=1).mean())
    return max(integrated, half)  # No mean is better than the least possible.


def understatement(weights: Floats, df: Floats) -> float:
    """Return the factor by which a weighted mean's scatter understates its variance, to first order.

    Each weight is the reciprocal of a variance of its own, with these degrees of freedom.
    """
    share = weights / weights.sum()
    return 1 + 4 * float((share * (1 - share) / df).sum())
