"""Finds a run, case, position or set that was pasted in twice, and so would count as independent."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..layout import Floats, Indices
from .findings import FALSE_ALARM_RATE

COPY_ADVICE = "a copy makes the result seem more certain than it is, so leave it out"


class Copy(NamedTuple):
    """A group of rows that all occur in another group too. Both are given by their indices."""

    group: int
    original: int


def find_copies(rows: Floats, group: Indices) -> Iterator[Copy]:
    """Yield each group whose rows all occur in one other group. Of two equal groups, the later is the copy.

    `group` has the group of each of the `rows`, counted from 0.
    """
    _, value_index, counts = np.unique(rows[:, -1], return_inverse=True, return_counts=True)
    has_own_value = np.bincount(group, counts[value_index] == 1) > 0
    copies: set[int] = set()
    for candidate in reversed(np.flatnonzero(~has_own_value).tolist()):
        own_rows = rows[group == candidate]
        for other in np.unique(group[(rows == own_rows[0]).all(axis=1)]).tolist():
            if other == candidate or other in copies:
                continue
            if set(map(tuple, own_rows.tolist())) <= set(map(tuple, rows[group == other].tolist())):
                copies.add(candidate)
                yield Copy(candidate, other)
                break


def cannot_repeat_by_chance(scatter: float, rounding: float, df: float) -> bool:
    """Return whether independent measurements with this `scatter` are too unlikely to repeat exactly.

    `rounding` is the standard deviation that rounding gives. Two normal errors round to one value with a
    chance of about `rounding / scatter`, and that must happen once for each of the `df` degrees of freedom.
    """
    return scatter > rounding and (rounding / scatter) ** df < FALSE_ALARM_RATE
