"""Correcting a comparator's coordinates (NOS 57, equations 34 and 63)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..layout import Flags, Floats

METRE = 1e6  # In micrometres.
# The powers of x and y that the coefficients A to J multiply. There is no I.
POWERS = ((4, 0), (0, 4), (3, 0), (0, 3), (2, 0), (0, 2), (1, 0), (0, 1), (0, 0))


@dataclass(frozen=True)
class Correction:
    """A comparator's calibration. The polynomials take and give metres, as the report prints them."""

    scale_x: float
    scale_y: float
    alpha: float  # Radians by which the axes miss a right angle.
    polynomial_x: Sequence[float] | None = None
    polynomial_y: Sequence[float] | None = None
    range_x: tuple[float, float] = (-math.inf, math.inf)  # Raw micrometres that the calibration covered.
    range_y: tuple[float, float] = (-math.inf, math.inf)


def correct(xy: ArrayLike, correction: Correction, *, linear: bool = False) -> Floats:
    """Return a comparator's readings with its errors corrected, as rows of (x, y) in micrometres.

    Args:
        xy: The readings, as rows of (x, y) in micrometres.
        correction: The `correction` of a result of `calibrate_comparator`.
        linear: Whether to leave out the polynomials, and correct only the scales and the angle.

    >>> found = fanfold.calibrate_comparator("examples/comparator.csv", 1320)
    >>> fanfold.correct([(100_000, 150_000)], found.correction).shape
    (1, 2)
    """
    x, y = np.asarray(xy, dtype=np.float64).reshape(-1, 2).T
    x, y = correction.scale_x * x, correction.scale_y * y
    square = np.column_stack([x + y * math.sin(correction.alpha), y * math.cos(correction.alpha)])  # (34)
    if linear or correction.polynomial_x is None or correction.polynomial_y is None:
        return square
    coefficients = np.column_stack([correction.polynomial_x, correction.polynomial_y])
    return np.asarray(square + terms(square / METRE) @ coefficients * METRE)  # (63)


def terms(xy: Floats) -> Floats:
    """Return the nine terms of equation 59 at each point."""
    x, y = (np.vander(column, 5, increasing=True) for column in xy.T)
    return np.column_stack([x[:, i] * y[:, j] for i, j in POWERS])


def outside(xy: ArrayLike, correction: Correction, margin: float = 0.0) -> Flags:
    """Return which raw points lie beyond the calibrated range by more than `margin` times its length."""
    points = np.asarray(xy, dtype=np.float64).reshape(-1, 2)
    low, high = np.transpose([correction.range_x, correction.range_y])
    allowance = margin * (high - low) if margin else 0.0
    return np.asarray(((points < low - allowance) | (points > high + allowance)).any(axis=1))
