"""What the two-axis methods share: labels, arrays of points, and sums over groups of them."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import DesignError
from .wording import short_list

Label: TypeAlias = int | str
Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Grid: TypeAlias = Mapping[Any, tuple[float, float]]  # Label -> (x, y) in micrometres.
K = TypeVar("K", bound=Hashable)

MAX_COORDINATE = 1e12  # Micrometres. Beyond it a double no longer holds a ten-thousandth of one.


def numbered(keys: Iterable[K]) -> tuple[list[K], Indices]:
    """The distinct keys in order of appearance, and each key's place among them."""
    places: dict[K, int] = {}
    index = np.fromiter((places.setdefault(key, len(places)) for key in keys), np.intp)
    return list(places), index


def natural_order(labels: Iterable[Label]) -> list[Label]:
    """The distinct labels in natural order (2, 10, A2, A10), whatever order they were measured in."""

    def key(label: Label) -> tuple[int, str, str]:
        if isinstance(label, str):
            return 1 << 63, re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), label), label
        return label, "", ""

    return sorted(set(labels), key=key)


def checked_coordinates(pairs: ArrayLike) -> Floats:
    xy = np.array(pairs, dtype=np.float64)
    if xy.ndim != 2 or xy.shape[1] != 2:
        raise DesignError("each point needs two coordinates, x and y")
    if (bad := xy[~(np.abs(xy) <= MAX_COORDINATE)]).size:
        raise DesignError(f"a coordinate of {bad[0]:g} um is out of range (at most {MAX_COORDINATE:g})")
    return xy


def grid_coordinates(grid: Grid, points: Sequence[Label], name: str) -> Floats:
    """The grid's coordinates of the points. The labels 7 and "7" are the same point."""
    by_text = {str(label): xy for label, xy in grid.items()}
    if unknown := [point for point in points if str(point) not in by_text]:
        raise DesignError(
            f"{name} has no point {short_list(unknown)}; its points are {short_list(list(grid))}"
        )
    return checked_coordinates([by_text[str(point)] for point in points])


def group_sums(values: Floats, group: Indices) -> Floats:
    """Add up the rows of each group. Groups are numbered from 0, and none is empty."""
    totals = [np.bincount(group, column) for column in values.reshape(len(values), -1).T]
    return np.array(totals, dtype=np.float64).T.reshape(-1, *values.shape[1:])


def group_means(xy: Floats, group: Indices, weights: Floats | None = None) -> Floats:
    """The mean point of each group."""
    weights = np.ones(len(xy)) if weights is None else weights
    return group_sums(xy * weights[:, None], group) / group_sums(weights, group)[:, None]


def centred(xy: Floats, group: Indices) -> Floats:
    return xy - group_means(xy, group)[group]


def group_moments(first: Floats, second: Floats, group: Indices) -> Floats:
    """For each group, the 2 by 2 sums of products about the means."""
    return group_sums(centred(first, group)[:, :, None] * centred(second, group)[:, None, :], group)


def ratio_or_nan(top: ArrayLike, bottom: ArrayLike) -> Floats:
    """A quotient that is NaN where there is nothing to divide by, such as no degree of freedom."""
    return np.asarray(np.divide(top, np.where(np.greater(bottom, 0), bottom, np.nan)))


def on_one_line(xy: Floats, group: Indices) -> Flags:
    """Whether each group's points are under a thousandth as wide as they are long."""
    narrow, long = np.linalg.eigvalsh(group_moments(xy, xy, group)).T
    return np.asarray(narrow <= 1e-6 * long + 1e-12)


def turned(xy: Floats, angle: Floats | float) -> Floats:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.column_stack([cos * xy[:, 0] - sin * xy[:, 1], sin * xy[:, 0] + cos * xy[:, 1]])
