"""Which points of a reference plate were measured in which positions (Reeve, sections 2.3 and 4)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import DesignError
from ..layout import Flags, Indices, Label, natural_key
from ..wording import short_list

Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Design:
    """The readings of n points in m positions, as X + iY in an m by n array.

    Each position's `centre` is taken off and the rest is divided by `size`, so that neither the unit of
    length nor the place of the machine's zero affects the arithmetic.
    """

    positions: list[Label]
    points: list[Label]
    rows: tuple[Indices, Indices]  # The position and point of each row, as it was given.
    seen: Flags
    readings: Complexes
    centre: Complexes
    size: float

    @property
    def df(self) -> int:
        """The degrees of freedom of the fit."""
        m, n = self.seen.shape
        return degrees_of_freedom(n, m, m * n - len(self.rows[0]))


def degrees_of_freedom(n: int, m: int, t: int) -> int:
    """Return the degrees of freedom for n points in m positions, with t measurements omitted (section 4)."""
    return 2 * m * n - 2 * n - 3 * m + 2 - 2 * t


def named(noun: str, labels: Sequence[Label], indices: Iterable[int]) -> str:
    """Return the labels at `indices` after their noun, such as "points 3, 7", for a message."""
    chosen = [str(labels[index]) for index in indices]
    if len(chosen) > 1:
        noun += "s"
    return f"{noun} {short_list(chosen)}"


def make_design(position: Iterable[Label], point: Iterable[Label], x: ArrayLike, y: ArrayLike) -> Design:
    """Arrange the measurements by position and point, and raise DesignError if they cannot be solved."""
    (positions, j), (points, i) = _index(position), _index(point)
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if not j.shape == i.shape == xs.shape == ys.shape:
        raise DesignError("position, point, x and y must have one value for each measurement")
    m, n = len(positions), len(points)
    if m < 3:
        measured_in = f"only {named('position', positions, range(m))}" if m else "none"
        raise DesignError(f"the plate must be measured in at least 3 positions; found {measured_in}")

    def refuse(bad: Flags, cause: str) -> None:
        """Raise DesignError for the first measurement that `bad` marks, if there is one."""
        if bad.any():
            row = bad.argmax()
            raise DesignError(f"point {points[i[row]]} in position {positions[j[row]]} {cause}")

    refuse(~(np.isfinite(xs) & np.isfinite(ys)), "has a coordinate that is not a finite number")
    refuse(np.maximum(abs(xs), abs(ys)) > 1e150, "has a coordinate too large to square")
    once = np.flatnonzero(np.bincount(i) < 2)
    if len(once):
        raise DesignError(
            "every point must be measured in at least 2 positions; measured only once: "
            f"{named('point', points, once)}"
        )
    counts = np.bincount(j * n + i, minlength=m * n).reshape(m, n)
    refuse(counts[j, i] > 1, "is given twice")
    seen = counts > 0
    readings = np.zeros((m, n), dtype=complex)
    readings[j, i] = xs + 1j * ys
    centre = readings.sum(axis=1) / seen.sum(axis=1)
    readings = (readings - centre[:, None]) * seen
    size = float(abs(readings).max())
    if size < 1e-150:
        raise DesignError("every position needs 2 points with different coordinates, and none has them")
    return Design(positions, points, (j, i), seen, readings / size, centre, size)


def _index(labels: Iterable[Label]) -> tuple[list[Label], Indices]:
    """Return the distinct labels in order, and the index of each given label among them."""
    given = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
    distinct = set(given)
    ordered = sorted(distinct, key=_natural) if str in set(map(type, distinct)) else sorted(distinct)
    index = {label: k for k, label in enumerate(ordered)}
    return ordered, np.fromiter(map(index.__getitem__, given), np.intp, len(given))


def _natural(label: Label) -> tuple[str, str]:
    """Return a key that sorts numbers and texts together, with B2 before B10."""
    padded, _ = natural_key(str(label))
    return padded, repr(label)
