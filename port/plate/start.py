"""Initial estimates for a reference plate (Reeve, section 3.1.2), and the choice of its axes.

The report turns each position by the direction from point p to point q. Either may be off scale, so here a
position is fitted to all the points that it shares with those already placed. Points are complex numbers,
and a turn is a multiplication.
"""

from dataclasses import dataclass

import numpy as np

from ..errors import DesignError
from ..layout import Flags, Label
from .design import Complexes, Design, named
from .equations import Parameters

APART = 1e-4  # Points nearer than this share of the plate's radius give no usable direction.


@dataclass(eq=False)
class _Patch:
    """Positions that are tied together, and their points in one frame."""

    members: list[int]
    points: Complexes
    seen: Flags


def initial_estimates(
    design: Design, origin: Label | None, axis: Label | None
) -> tuple[Parameters, int, int]:
    """Return the parameters to start from, with alpha = 0, and the indices of points p and q."""
    points = _assemble(design)
    p, q = _choose_axes(design, points, origin, axis)
    direction = points[q] - points[p]
    points = (points - points[p]) * (abs(direction) / direction)
    points[q] = points[q].real
    # The readings of each position are centred, so its turn needs no centring of the points.
    turn = np.angle(design.readings @ points.conj())
    shift = -np.exp(1j * turn) * (design.seen @ points) / design.seen.sum(axis=1)
    poses = np.column_stack([shift.real, shift.imag, turn])
    return Parameters(0.0, poses, np.array([points.real, points.imag])), p, q


def _assemble(design: Design) -> Complexes:
    """Return every point in the frame of the first position."""
    patches = [_Patch([j], design.readings[j], design.seen[j]) for j in range(len(design.positions))]
    count = 0
    while len(patches) != count:
        count = len(patches)
        grown: list[_Patch] = []
        for patch in patches:
            if not any(_join(design, base, patch) for base in grown):
                grown.append(patch)
        patches = grown
    if count > 1:
        main = max(patches, key=lambda patch: len(patch.members))
        loose = sorted(j for patch in patches if patch is not main for j in patch.members)
        raise DesignError(
            f"{named('position', design.positions, loose)} cannot be related to "
            f"{named('position', design.positions, sorted(main.members))}: "
            "they need 2 points in common, some way apart"
        )
    return patches[0].points


def _join(design: Design, base: _Patch, patch: _Patch) -> bool:
    """Turn and shift `patch` onto `base` and add it, if they share enough points. Return whether they do."""
    shared = base.seen & patch.seen
    fixed, moving = base.points[shared], patch.points[shared]
    if len(fixed) < 2:
        return False
    fixed_centre, moving_centre = fixed.mean(), moving.mean()
    fixed, moving = fixed - fixed_centre, moving - moving_centre
    if min(abs(fixed).max(), abs(moving).max()) < APART:
        return False
    turn = np.vdot(moving, fixed)
    # What the best turn leaves unexplained, with and without a reflection. Points in a line allow both.
    squares = (np.vdot(fixed, fixed) + np.vdot(moving, moving)).real
    direct, mirrored = squares - 2 * abs(turn), squares - 2 * abs(moving @ fixed)
    if direct > squares / 100 and mirrored < direct / 100:
        raise DesignError(
            f"the points of {named('position', design.positions, patch.members)} are a mirror image of "
            f"those of {named('position', design.positions, base.members)}; "
            "the plate was turned over, an axis was reversed, or x and y were exchanged"
        )
    placed = fixed_centre + (patch.points - moving_centre) * np.exp(1j * np.angle(turn))
    base.members += patch.members
    base.points = np.where(base.seen, base.points, placed)
    base.seen = base.seen | patch.seen
    return True


def _choose_axes(
    design: Design, points: Complexes, origin: Label | None, axis: Label | None
) -> tuple[int, int]:
    """Return p, the origin, and q, on the positive x axis (section 2.1.2). Defaults are far apart."""
    p, q = _find(design, origin, "origin"), _find(design, axis, "axis")
    if p is not None and p == q:
        raise DesignError(f"the origin and the axis must be different points, but both are {origin}")
    if p is None:
        p = _farthest(points, points.mean() if q is None else points[q])
    if q is None:
        q = _farthest(points, points[p])
    if abs(points[q] - points[p]) < APART:
        raise DesignError(
            f"the origin, point {design.points[p]}, and the axis, point {design.points[q]}, "
            "are too close together to define a direction"
        )
    return p, q


def _find(design: Design, label: Label | None, role: str) -> int | None:
    """Return the index of the point that was chosen for a `role`, or None if none was chosen."""
    if label is None:
        return None
    if label not in design.points:
        known = named("point", design.points, range(len(design.points)))
        raise DesignError(f"the {role}, point {label}, was not measured; there are {known}")
    return design.points.index(label)


def _farthest(points: Complexes, place: complex) -> int:
    """Return the first point within 1% of the farthest, so that noise does not choose among corners."""
    distance = abs(points - place)
    return int((distance >= 0.99 * distance.max()).argmax())
