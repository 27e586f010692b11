"""Tests that a cross calibration is of the two main divisions that it is said to be of.

Its comparisons measure by how much the second division is longer than the first, and so does the simple
calibration. If the two disagree, the pairs of divisions that would agree are named.
"""

from typing import NamedTuple

import numpy as np

from ..diagnostics.findings import FitResiduals, p_value
from ..layout import Flags, Floats
from ..wording import short_list

_AGREEING_DEVIATIONS = 4  # Another pair of divisions fits if it misses by fewer standard deviations.


class MainDivisions(NamedTuple):
    """The result of the simple calibration, with the main graduations in order."""

    deviations: Floats
    covariance: Floats
    variance: float  # Of one comparison.


class DivisionMisfit(NamedTuple):
    """A cross calibration's disagreement with the simple calibration."""

    message: str
    variance: float  # Of a comparison, once the disagreement is allowed for.
    has_better_pair: bool


def division_misfit(
    divisions: tuple[int, int],
    at_end: Flags,
    fit: FitResiduals,
    main: MainDivisions,
    floor: float,
    limit: float,
) -> DivisionMisfit | None:
    """Return the misfit of a cross calibration of these `divisions`, if its p-value is below `limit`.

    `at_end` marks the comparisons in `fit` that reach the last graduation of the second division. `floor` is
    the least standard deviation of a comparison.
    """
    response = fit.project(at_end.astype(np.float64))
    weight = float(response @ response)
    if fit.df < 2 or weight < 1e-9 or not main.variance > 0:
        return None
    excess = float(fit.values @ response) / weight
    variance = max((float(fit.values @ fit.values) - excess**2 * weight) / (fit.df - 1), floor**2)

    first, second = divisions
    contrast = np.zeros(len(main.deviations))
    np.add.at(contrast, [first, first + 1, second, second + 1], [1, -1, -1, 1])
    # The simple calibration has few degrees of freedom, so it counts as no better than the cross calibration.
    main_variance = float(contrast @ main.covariance @ contrast) * max(1.0, variance / main.variance)
    excess_variance = variance / weight + main_variance
    if not excess_variance > 0 or p_value(excess**2 / excess_variance, 1, fit.df - 1, fit.df - 1) >= limit:
        return None

    lengths = np.diff(main.deviations)
    stated = float(lengths[second] - lengths[first])
    misses = np.abs(lengths - lengths[:, None] - stated - excess)
    np.fill_diagonal(misses, np.inf)
    pairs = np.argwhere(misses < _AGREEING_DEVIATIONS * excess_variance**0.5).tolist()
    pairs.sort(key=lambda pair: misses[pair[0], pair[1]])
    message = (
        f"these comparisons make division {second} longer than division {first} by {stated + excess:.4g}, "
        f"but the simple calibration gives {stated:.4g}; check that they are of the divisions "
        f"{first}:{second}"
    )
    if pairs:
        message += f". They would fit {short_list([f'{k}:{m}' for k, m in pairs], 3)}"
    return DivisionMisfit(message, variance, bool(pairs))
