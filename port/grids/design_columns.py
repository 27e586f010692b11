"""The design matrices with which the fits of grids are tested."""

import numpy as np

from ..layout import Floats
from .correction import terms


def placement_columns(xy: Floats) -> Floats:
    """Return the design matrix of a shift and a small turn. Its rows are x and y of each point in turn."""
    x, y = ((xy - xy.mean(axis=0)) / (np.ptp(xy) or 1.0)).T
    shifts = np.tile(np.eye(2), (len(xy), 1))
    turn = np.column_stack([-y, x]).ravel()
    return np.column_stack([shifts, turn])


def distortion_columns(xy: Floats, polynomials: bool = False) -> Floats:
    """Return the design matrix of any linear map, or of equation 59 for each axis.

    Its rows are x and y of each point in turn.
    """
    scaled = _scaled(xy)
    columns = terms(scaled) if polynomials else np.column_stack([scaled, np.ones(len(xy))])
    return np.asarray(np.kron(columns, np.eye(2)), dtype=np.float64)


def cross_term_columns(xy: Floats) -> Floats:
    """Return the design matrix of the products of x and y up to degree 3, which equation 59 lacks."""
    x, y = _scaled(xy).T
    return np.asarray(np.kron(np.column_stack([x * y, x**2 * y, x * y**2]), np.eye(2)), dtype=np.float64)


def _scaled(xy: Floats) -> Floats:
    """Return the points shifted and stretched so that each coordinate runs from -1 to 1."""
    half_range = np.ptp(xy, axis=0) / 2
    return np.asarray((xy - xy.min(axis=0) - half_range) / np.where(half_range > 0, half_range, 1))
