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
    """Return the distinct keys in order of appearance, and the index of each given key among them.

    >>> numbered("bab")
    (['b', 'a'], array([0, 1, 0]))
    """
    index_of: dict[K, int] = {}
    indices = np.fromiter((index_of.setdefault(key, len(index_of)) for key in keys), np.intp)
    return list(index_of), indices


def natural_order(labels: Iterable[Label]) -> list[Label]:
    """Return the distinct labels in natural order (2, 10, A2, A10), whatever order they were measured in."""
    distinct = set(labels)
    numbers = sorted(label for label in distinct if not isinstance(label, str))
    texts = sorted((label for label in distinct if isinstance(label, str)), key=natural_key)
    return [*numbers, *texts]


def natural_key(text: str) -> tuple[str, str]:
    """Return a key that sorts the numbers in a text by their values, so that B2 comes before B10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), text), text


def checked_coordinates(pairs: ArrayLike) -> Floats:
    """Return pairs of coordinates as an array, and raise DesignError if any is not finite or is too large."""
    xy = np.array(pairs, dtype=np.float64)
    if xy.ndim != 2 or xy.shape[1] != 2:
        raise DesignError("each point needs two coordinates, x and y")
    out_of_range = xy[~(np.abs(xy) <= MAX_COORDINATE)]
    if out_of_range.size:
        raise DesignError(
            f"a coordinate of {out_of_range[0]:g} um is out of range (at most {MAX_COORDINATE:g})"
        )
    return xy


def grid_coordinates(grid: Grid, points: Sequence[Label], name: str) -> Floats:
    """Return the coordinates of `points` in a grid, which an error calls `name`. 7 and "7" are one point."""
    by_text = {str(label): xy for label, xy in grid.items()}
    unknown = [point for point in points if str(point) not in by_text]
    if unknown:
        raise DesignError(
            f"{name} has no point {short_list(unknown)}; its points are {short_list(list(grid))}"
        )
    return checked_coordinates([by_text[str(point)] for point in points])


def group_sums(values: Floats, group: Indices) -> Floats:
    """Add up the rows of each group. `group` has each row's group, numbered from 0, and none is empty."""
    totals = [np.bincount(group, column) for column in values.reshape(len(values), -1).T]
    return np.array(totals, dtype=np.float64).T.reshape(-1, *values.shape[1:])


def group_means(xy: Floats, group: Indices, weights: Floats | None = None) -> Floats:
    """Return the mean point of each group."""
    if weights is None:
        weights = np.ones(len(xy))
    return group_sums(xy * weights[:, None], group) / group_sums(weights, group)[:, None]


def centred(xy: Floats, group: Indices) -> Floats:
    """Return each point relative to the mean of its group."""
    return xy - group_means(xy, group)[group]


def group_moments(first: Floats, second: Floats, group: Indices) -> Floats:
    """Return, for each group, the 2 by 2 sums of products of two sets of points about their means."""
    return group_sums(centred(first, group)[:, :, None] * centred(second, group)[:, None, :], group)


def ratio_or_nan(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """Return a quotient that is NaN where the denominator is not positive, as with no degree of freedom."""
    return np.asarray(np.divide(numerator, np.where(np.greater(denominator, 0), denominator, np.nan)))


def on_one_line(xy: Floats, group: Indices) -> Flags:
    """Return whether each group of points is under a thousandth as wide as it is long."""
    squared_width, squared_length = np.linalg.eigvalsh(group_moments(xy, xy, group)).T
    return np.asarray(squared_width <= 1e-6 * squared_length + 1e-12)


def turned(xy: Floats, angle: Floats | float) -> Floats:
    """Return points turned about the origin from x towards y, by one angle in radians or by one each."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.column_stack([cos * xy[:, 0] - sin * xy[:, 1], sin * xy[:, 0] + cos * xy[:, 1]])
