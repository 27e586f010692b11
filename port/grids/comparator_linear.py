"""The two scales and the angle between the axes (NOS 57, equations 40 to 58)."""

from dataclasses import dataclass

import numpy as np

from ..diagnostics.likeness import GROSS_ERROR
from ..errors import DesignError
from ..layout import Floats, centred, group_moments, group_sums, ratio_or_nan
from .pointing import Observations


@dataclass(frozen=True)
class CaseFits:
    """The affine fit of each case alone."""

    parameters: Floats  # Scale of x, scale of y, alpha (47).
    cofactors: Floats  # Their 3 by 3 weight coefficients (53).
    rotation: Floats  # Theta: radians from the comparator's x axis to the grid's, towards y.
    residuals: Floats  # Fitted minus measured, in the measurement system (40).
    squares: Floats
    df: Floats

    @property
    def sigma(self) -> Floats:
        """The standard error of one observation in each case (52)."""
        return np.sqrt(ratio_or_nan(self.squares, self.df))

    @property
    def covariance(self) -> Floats:
        """The covariance matrix of each case's parameters (55)."""
        return self.sigma[:, None, None] ** 2 * self.cofactors


@dataclass(frozen=True)
class LinearSolution:
    """The generalized weighted mean of the cases."""

    parameters: Floats
    covariance: Floats
    sigma: float
    df: int


def fit_cases(observed: Observations, grid: Floats) -> CaseFits:
    """Fit x + v = A X + T (40). About the centroids T drops out, and A needs one 2 by 2 inverse."""
    case = observed.case
    inverse = np.linalg.inv(group_moments(grid, grid, case))
    matrix = group_moments(observed.xy, grid, case) @ inverse  # (51)
    residuals = np.einsum("nij,nj->ni", matrix[case], centred(grid, case)) - centred(observed.xy, case)

    a, b, c, d = matrix.reshape(-1, 4).T
    det, skew, top, bottom = a * d - b * c, a * c + b * d, np.hypot(a, b), np.hypot(c, d)
    parameters = np.column_stack([bottom / det, top / det, np.arctan2(-skew, det)])  # (47)
    jacobian = np.array(  # (54), by a, b, c and d
        [
            np.array([-d * bottom, c * bottom, d * skew / bottom, -c * skew / bottom]) / det**2,
            np.array([-b * skew / top, a * skew / top, b * top, -a * top]) / det**2,
            [b / top**2, -a / top**2, -d / bottom**2, c / bottom**2],
        ]
    ).transpose(2, 0, 1)
    # The rows (a, b) and (c, d) are independent, and have the same weight coefficients (50, 53).
    rows = jacobian.reshape(-1, 3, 2, 2)
    cofactors = np.einsum("qirk,qkl,qjrl->qij", rows, inverse, rows)
    squares = group_sums((residuals**2).sum(axis=1), case)
    return CaseFits(parameters, cofactors, np.arctan2(c, d), residuals, squares, 2.0 * np.bincount(case) - 6)


def wrong_sizes(observed: Observations, grid: Floats) -> tuple[list[int], str]:
    """Return the cases that are not the size of the grid, and the first one's factor as text."""
    matrix = group_moments(observed.xy, grid, observed.case) @ np.linalg.inv(
        group_moments(grid, grid, observed.case)
    )
    along = np.sort(np.linalg.norm(matrix, axis=2))
    # Axes far from square leave those two lengths alone, but mean wrong labels.
    stretch = np.linalg.svd(matrix, compute_uv=False)[:, ::-1]
    skewed = (stretch[:, 1] > 2) | (stretch[:, 0] < 0.5)
    wrong = np.flatnonzero(skewed | (np.abs(along - 1) > GROSS_ERROR).any(axis=1)).tolist()
    sizes = np.where(skewed[:, None], stretch, along)[wrong[:1]].ravel()
    return wrong, " to ".join(dict.fromkeys(f"{size:.3g}" for size in sizes))


def weighted_mean(fits: CaseFits) -> LinearSolution:
    """Return one set of parameters for all cases, each of which keeps its own rotation and shift."""
    weights = np.linalg.inv(fits.cofactors)
    cofactors = np.linalg.inv(weights.sum(axis=0))
    offsets = fits.parameters - fits.parameters[0]  # Keeps the digits that differ.
    shift = cofactors @ np.einsum("qij,qj->i", weights, offsets)  # (56)
    df = int(fits.df.sum()) + 3 * (len(weights) - 1)
    if not df:
        raise DesignError(
            "one case of three points leaves no degree of freedom; measure more points or cases"
        )
    between = np.einsum("qi,qij,qj->", offsets - shift, weights, offsets - shift)
    variance = float(fits.squares.sum() + between) / df  # (57)
    return LinearSolution(fits.parameters[0] + shift, variance * cofactors, variance**0.5, df)  # (58)
