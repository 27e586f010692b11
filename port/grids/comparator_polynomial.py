"""The quartic polynomials for a comparator's nonlinear errors (NOS 57, equations 59 to 62)."""

from dataclasses import dataclass
from math import comb, nan

import numpy as np

from ..errors import DesignError
from ..layout import Floats
from .correction import METRE, POWERS, terms

# The terms over the whole measured range, which the fit maps onto a square from -1 to 1.
_ACROSS_RANGE = terms(np.mgrid[-1:1:21j, -1:1:21j].reshape(2, -1).T)
# A correction this many times as uncertain as one observation would do more harm than good.
_WORST_GAIN = 10.0


@dataclass(frozen=True)
class Polynomials:
    """The coefficients of equation 59 for x and for y, and their precision."""

    x: Floats  # A to J, for metres.
    y: Floats
    covariance: Floats  # 9 by 9, the same for both (61).
    sigma: float  # In micrometres (60, 62).
    df: int
    sigma_unbiased: float = nan  # Of the common polynomials: it allows for the cases' placements too.

    @property
    def covariance_unbiased(self) -> Floats:
        """The covariance matrix, rescaled from `sigma` to `sigma_unbiased`."""
        return self.covariance * (self.sigma_unbiased / self.sigma) ** 2 if self.sigma else self.covariance


def fit_polynomials(xy: Floats, residuals: Floats) -> Polynomials:
    """Fit equation 59 to residuals at linearly corrected points, or say why they do not determine it."""
    df = 2 * (len(xy) - len(POWERS))
    if df <= 0:
        raise DesignError(f"they need ten observations, and there are {len(xy)}")
    # Powers of metres from a corner are nearly dependent; powers about the middle of the range are not.
    middle, half = (xy.max(axis=0) + xy.min(axis=0)) / 2, np.ptp(xy, axis=0) / 2
    design = terms((xy - middle) / half)
    left, singular, right = np.linalg.svd(design, full_matrices=False)
    root = right.T / np.maximum(singular, 1e-30)  # root @ root.T inverts the normal equations.
    if np.linalg.norm(_ACROSS_RANGE @ root, axis=1).max() > _WORST_GAIN:
        raise DesignError(
            "the points do not spread over five places along each axis; turn the grid by about 11 degrees"
        )
    solution = root @ (left.T @ residuals)
    fitted = design @ solution
    sigma = float(np.sqrt(((fitted - residuals) ** 2).sum() / df))

    expand = _expansion(middle / METRE, half / METRE)
    coefficients = expand @ solution / METRE
    if np.abs(terms(xy / METRE) @ coefficients * METRE - fitted).max() > max(sigma / 100, 1e-6):
        raise DesignError("the points are too far from the origin for coefficients in metres to be accurate")
    spread = expand @ root * (sigma / METRE)
    return Polynomials(coefficients[:, 0], coefficients[:, 1], spread @ spread.T, sigma, df)


def _expansion(middle: Floats, half: Floats) -> Floats:
    """Return the matrix that turns coefficients of powers of (x - middle) / half into those of x."""
    matrix = np.zeros((len(POWERS), len(POWERS)))
    for column, powers in enumerate(POWERS):
        axis, power = int(powers[1] > 0), max(powers)
        for lower in range(power + 1):
            row = POWERS.index((0, lower) if axis else (lower, 0))
            matrix[row, column] = (
                comb(power, lower) * (-middle[axis]) ** (power - lower) / half[axis] ** power
            )
    return matrix
