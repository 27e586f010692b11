"""The tests of a tank's errors: whether they accumulate, and whether they are alike in all runs."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import chdtrc

from ..layout import Floats, group_sums
from .fillings import ACCUMULATING_ERRORS, READING_ERRORS, Steps
from .findings import p_value

_FEWEST_STEPS = 4  # With fewer, a run's residuals cannot show how its errors behave.
_LEAST_P = 1e-12  # The numerical integral of `_p_below_zero` resolves no smaller chance.


def p_of_one_slope(steps: Steps) -> float:
    """Return the chance that runs of one tank differ so much in slope, under either kind of error."""
    run_count = len(np.unique(steps.run))
    if run_count < 2:
        return 1.0
    p_values = []
    for power in (ACCUMULATING_ERRORS, READING_ERRORS):
        apart = steps.fit_slopes(power)
        together = replace(steps, run=np.zeros_like(steps.run)).fit_slopes(power)
        gain = together.sum_of_squares - apart.sum_of_squares
        p_values.append(p_value(gain, run_count - 1, apart.sum_of_squares, apart.model.df, apart.floor))
    return max(p_values)


def p_of_one_variance(steps: Steps) -> float:
    """Return the chance that runs differ so much in variance, by Bartlett's test under either kind of error.

    No run's variance counts as less than that of rounding.
    """
    p_values = []
    # Errors of the readings correlate neighbouring steps, which makes a variance 1.5 times as variable.
    for power, inflation in ((ACCUMULATING_ERRORS, 1.0), (READING_ERRORS, 1.5)):
        fit = steps.fit_slopes(power)
        df = np.bincount(fit.model.group) - 1
        squares = group_sums(fit.residuals**2, fit.model.group)[df > 0]
        df = df[df > 0]
        if len(df) < 2 or not fit.floor > 0:
            return 1.0
        variances = np.maximum(squares / df, fit.floor**2)
        statistic = df.sum() * math.log(df @ variances / df.sum()) - df @ np.log(variances)
        correction = 1 + ((1 / df).sum() - 1 / df.sum()) / (3 * (len(df) - 1))
        p_values.append(float(chdtrc(len(df) - 1, max(statistic, 0) / correction / inflation)))
    return max(p_values)


def neighbour_correlation(stretches: Sequence[Steps]) -> tuple[float, float]:
    """Return the correlation of the errors of neighbouring steps, and the chance that it is not negative.

    Each stretch has the consecutive steps of one run in one section. Errors that accumulate leave the steps
    uncorrelated. An error in a reading adds to one step what it takes from the next, a correlation of -0.5.

    The test uses the steps' correlation at all distances, which has far more power than the neighbours'
    alone: it asks whether the points stay closer to a straight line than a sum of such steps would. The
    stretches' exact p-values are combined by Fisher's method, so their variances may differ.
    """
    correlations = []
    lengths = []
    log_p_values = []
    for steps in stretches:
        if len(steps.dx) < _FEWEST_STEPS:
            continue
        errors = steps.fit_slopes(ACCUMULATING_ERRORS).residuals
        squares = float(errors @ errors)
        if squares <= 1e-16 * float((steps.dy**2 / steps.dx).sum()):  # Exact data have no errors to test.
            continue
        correlations.append(float(errors[1:] @ errors[:-1]) / squares)
        lengths.append(len(errors))
        log_p_values.append(math.log(_p_of_staying_close(steps.dx, errors)))
    if not lengths:
        return 0.0, 1.0
    p_of_all = float(chdtrc(2 * len(lengths), -2 * sum(log_p_values)))
    return float(np.average(correlations, weights=lengths)), p_of_all


def _p_of_staying_close(dx: Floats, errors: Floats) -> float:
    """Return the chance that accumulating errors leave the points so close to their least-squares line.

    `errors` has each step's residual over the root of its length `dx`. The statistic is the points' sum of
    squares about the line, over that of the `errors`.
    """
    accumulate = np.tri(len(dx) + 1, len(dx), -1) * np.sqrt(dx)
    x = np.concatenate([[0], np.cumsum(dx)])
    line, _ = np.linalg.qr(np.column_stack([np.ones(len(x)), x]))
    to_distances = accumulate - line @ (line.T @ accumulate)
    statistic = ((to_distances @ errors) ** 2).sum() / (errors @ errors)
    # The smallest eigenvalue is zero, and belongs to the slope.
    eigenvalues = np.linalg.eigvalsh(to_distances.T @ to_distances)[1:]
    return _p_below_zero(eigenvalues / statistic - 1)


def _p_below_zero(weights: Floats) -> float:
    """Return the chance that a weighted sum of squared standard normal values is negative.

    This is Imhof's integral, summed in equal steps of the logarithm of its variable.
    """
    step = 0.05
    scaled = np.exp(np.arange(-32, 24, step))[:, None] * weights / np.abs(weights).max()
    angle = np.arctan(scaled).sum(axis=1) / 2
    damping = np.exp(-np.log1p(scaled**2).sum(axis=1) / 4)
    return float(np.clip(0.5 - step * (np.sin(angle) @ damping) / math.pi, _LEAST_P, 1))
