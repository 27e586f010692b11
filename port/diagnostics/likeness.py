"""Finding why two sets of the same points are grossly unlike: a mirror, a wrong size, or a few stray points.

Least squares spreads such a fault over every point. The fit here follows the majority, and so can name it.
"""

from collections import Counter
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from ..layout import Floats, Indices

GROSS_ERROR = 0.01  # No instrument is out by a hundredth: that is another grid, unit or label.
_PAIRS_TRIED = 24
_MOST_COMPARISONS = 4  # A set is compared with no more than this many others.


class Similarity(NamedTuple):
    """The shift, turn, mirror and change of size that carries most points of one set onto another."""

    mirrored: bool
    size: float  # The target's size over the source's.
    displacement: float  # The median distance from a point to its target before the fit, in radii.
    stray_points: list[int]  # The indices of the points that miss their targets after the fit.


def fit_similarity(source: Floats, target: Floats) -> Similarity | None:
    """Return the similarity that carries two thirds of `source` onto `target`, or None if there is none.

    Each pair of points fixes one similarity. Pairs from all over the set are tried, and one of them is free
    of faults unless half of the points have one.
    """
    count = len(source)
    if count <= 2:
        return None
    # With points as complex numbers, a turn and a change of size are one multiplication.
    sources = source @ (1, 1j)
    targets = target @ (1, 1j)
    radius = float(np.median(abs(targets - np.median(targets.real) - 1j * np.median(targets.imag))))
    if not radius:
        return None
    displacement = float(np.median(abs(sources - targets))) / radius
    firsts = np.unique(np.linspace(0, count - 1, _PAIRS_TRIED).astype(np.intp))
    seconds = (firsts + count // 2) % count

    best = None
    best_score = GROSS_ERROR / 2
    for mirrored, points in ((False, sources), (True, sources.conj())):
        for i, j in zip(firsts, seconds, strict=True):
            if points[i] == points[j] or targets[i] == targets[j]:
                continue
            factor = (targets[j] - targets[i]) / (points[j] - points[i])
            misses = abs(targets[i] + factor * (points - points[i]) - targets) / radius
            score = float(np.sort(misses)[max(2 * count // 3, 2)])
            if mirrored:
                # Points in a line are their own mirror image, which must not win by rounding.
                score += GROSS_ERROR / 4
            if score < best_score:
                best_score = score
                stray_points = np.flatnonzero(misses > GROSS_ERROR).tolist()
                best = Similarity(mirrored, abs(factor), displacement, stray_points)
    return best


class SetFault(Enum):
    """A way in which a set of points is unlike the others. The value words it, after the name of the set."""

    SHAPE = "does not have the shape of {others}; check its labels, x and y"
    MIRRORED = "is a mirror image of {others}; check the signs and the order of x and y"
    SIZE = "is {size:.3g} times the size of {others}; check its unit"
    DISPLACED = "is shifted or turned from {others}; give all one origin and orientation"
    STRAY_POINT = "is far from its place in {others}; check its label, x and y"


class OddSet(NamedTuple):
    """A set of points that is unlike the others, and why."""

    set_index: int
    fault: SetFault
    size: float = 1.0  # For a wrong size: its ratio to the others', to three digits.
    point: int | None = None  # For a stray point: its index.

    def describe(self, others: str) -> str:
        """Return the words that follow the name of the set or its point. `others` names the other sets."""
        return self.fault.value.format(others=others, size=self.size)


def odd_one_out(sets: Sequence[Floats], *, in_place: bool = False) -> OddSet | None:
    """Return the set that shows the same fault against most of the others, if there is one.

    A point that a set lacks is NaN. With `in_place`, the sets must also have one origin and orientation.
    """
    for index in reversed(range(len(sets))):  # Of two sets, the first is taken to be right.
        votes: Counter[OddSet] = Counter()
        comparisons = 0
        for step in range(1, min(len(sets), _MOST_COMPARISONS + 1)):
            other = sets[(index + step) % len(sets)]
            shared = np.flatnonzero(~np.isnan(sets[index][:, 0] + other[:, 0]))
            if len(shared) >= 3:
                comparisons += 1
                similarity = fit_similarity(other[shared], sets[index][shared])
                votes.update(_faults(index, similarity, shared, in_place))
        for odd_set, count in votes.most_common(1):
            if 2 * count > comparisons:
                return odd_set
    return None


def _faults(index: int, similarity: Similarity | None, shared: Indices, in_place: bool) -> list[OddSet]:
    """Return the faults of the set `index` that one fit shows. `shared` has the points that were fitted."""
    if similarity is None:
        return [OddSet(index, SetFault.SHAPE)]
    if similarity.mirrored:
        return [OddSet(index, SetFault.MIRRORED)]
    if abs(similarity.size - 1) > GROSS_ERROR:
        # Rounded, so that the fits to different sets agree on it.
        return [OddSet(index, SetFault.SIZE, size=float(f"{similarity.size:.3g}"))]
    if in_place and similarity.displacement > GROSS_ERROR:
        return [OddSet(index, SetFault.DISPLACED)]
    return [OddSet(index, SetFault.STRAY_POINT, point=int(shared[at])) for at in similarity.stray_points]
