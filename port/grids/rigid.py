"""Least-squares rigid and Helmert fits, for many cases at once."""

from dataclasses import dataclass

import numpy as np

from ..layout import Flags, Floats, Indices, centred, group_means, group_moments, turned


@dataclass(frozen=True)
class RigidFit:
    """The shift, turn and scale that carry each case onto a target."""

    moved: Floats  # The source points, carried onto the target.
    rotation: Floats  # Of each case, in radians from x towards y.
    scale: Floats


def best_fit(source: Floats, target: Floats, case: Indices, *, scaled: bool = False) -> RigidFit:
    """Shift and turn each case of `source` onto `target`; with `scaled`, change its size as well."""
    cross = group_moments(source, target, case)
    along, across = cross[:, 0, 0] + cross[:, 1, 1], cross[:, 0, 1] - cross[:, 1, 0]
    rotation = np.arctan2(across, along)
    scale = np.ones(len(rotation))
    if scaled:
        scale = np.hypot(along, across) / np.trace(group_moments(source, source, case), axis1=1, axis2=2)
    moved = (
        turned(centred(source, case), rotation[case]) * scale[case, None] + group_means(target, case)[case]
    )
    return RigidFit(moved, rotation, scale)


def mirrored(source: Floats, target: Floats, case: Indices) -> Flags:
    """Return whether each case is a mirror image: its affine fit has a negative determinant."""
    return np.asarray(np.linalg.det(group_moments(source, target, case)) < 0)


def interchanged(xy: Floats, rows: Flags) -> Floats:
    """Return the points with X and Y exchanged in the chosen rows, which is how NOS 57 changes hand."""
    return np.where(rows[:, None], xy[:, ::-1], xy)
