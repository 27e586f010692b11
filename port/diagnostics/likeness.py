"""What makes two sets of the same points grossly unlike: a mirror, a size, or a few points astray.

Least squares spreads such a fault over every point. This fit follows the majority, and so can name it.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..layout import Floats

GROSS_ERROR = 0.01  # No instrument is out by a hundredth: that is another grid, unit or label.
_PAIRS, _WITNESSES = 24, 4


class Similarity(NamedTuple):
    """How most points of one set lie on the other's."""

    mirrored: bool
    size: float
    moved: float  # How far those points are from their places, in radii.
    astray: list[int]


def fit_similarity(source: Floats, target: Floats) -> Similarity | None:
    """None if no shift, turn, mirror and change of size carries most of `source` onto `target`."""
    z, w, count = source @ (1, 1j), target @ (1, 1j), len(source)
    radius = float(np.median(abs(w - np.median(w.real) - 1j * np.median(w.imag)))) if count > 2 else 0.0
    if not radius:
        return None
    # Each pair of points fixes one such map. Some pair is clean unless half of the points are not.
    first = np.unique(np.linspace(0, count - 1, _PAIRS).astype(np.intp))
    second = (first + count // 2) % count
    best: tuple[float, Similarity] | None = None
    for mirrored, points in ((False, z), (True, z.conj())):
        for i, j in zip(first, second, strict=True):
            if points[i] == points[j] or w[i] == w[j]:
                continue
            turn = (w[j] - w[i]) / (points[j] - points[i])
            misses = abs(w[i] + turn * (points - points[i]) - w) / radius
            # Points in a line are their own mirror image, which must not win by rounding.
            score = float(np.sort(misses)[max(2 * count // 3, 2)]) + GROSS_ERROR / 4 * mirrored
            if score < GROSS_ERROR / 2 and (best is None or score < best[0]):
                moved = float(np.median(abs(z - w))) / radius
                best = (
                    score,
                    Similarity(mirrored, abs(turn), moved, np.flatnonzero(misses > GROSS_ERROR).tolist()),
                )
    return best[1] if best else None


class Misfit(NamedTuple):
    which: int
    fault: str  # To follow the name of the set, or of its point.
    point: int | None = None


def odd_one_out(sets: Sequence[Floats], others: str, *, in_place: bool = False) -> Misfit | None:
    """The set that is unlike most of the `others`. A point that a set lacks is NaN.

    With `in_place`, the sets must also have one origin and orientation.
    """
    for which in reversed(range(len(sets))):  # Of two, the first is taken to be right.
        faults: Counter[tuple[str, int | None]] = Counter()
        witnesses = 0
        for step in range(1, min(len(sets), _WITNESSES + 1)):
            own, other = sets[which], sets[(which + step) % len(sets)]
            if len(shared := np.flatnonzero(~np.isnan(own[:, 0] + other[:, 0]))) < 3:
                continue
            witnesses += 1
            if (found := fit_similarity(other[shared], own[shared])) is None:
                faults[f"does not have the shape of {others}; check its labels, x and y", None] += 1
            elif found.mirrored:
                faults[f"is a mirror image of {others}; check the signs and the order of x and y", None] += 1
            elif abs(found.size - 1) > GROSS_ERROR:
                faults[f"is {found.size:.3g} times the size of {others}; check its unit", None] += 1
            elif in_place and found.moved > GROSS_ERROR:
                faults[f"is shifted or turned from {others}; give all one origin and orientation", None] += 1
            else:
                said = f"is far from its place in {others}; check its label, x and y"
                faults.update((said, int(shared[at])) for at in found.astray)
        for (fault, point), votes in faults.most_common(1):
            if 2 * votes > witnesses:
                return Misfit(which, fault, point)
    return None
