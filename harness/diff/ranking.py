"""Put the differences in order: the numbers, worst first, and then the text and lines."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import overload

from .model import FieldComparison, Needed


def rank(difference: FieldComparison) -> tuple[float, ...]:
    """Return a key that sorts differing numbers worst first.

    Numbers with no distance, such as NaN, come first. The others go by relative distance, then by units of
    the last place, and then by their position in the expected printout.
    """
    place = difference.expected
    if difference.ulps is None:
        return -math.inf, -math.inf, place.line, place.column
    return -(difference.relative or 0), -difference.ulps, place.line, place.column


def least_tolerances(numbers: Iterable[FieldComparison], besides: Needed) -> Needed:
    """Return the least tolerances that pass these differing numbers, and also those counted in `besides`.

    Numbers that no tolerance would pass are left out: those with a note, and those with no distance.
    """
    count, ulps, absolute, relative = besides
    for number in numbers:
        if number.note or number.ulps is None or number.absolute is None or number.relative is None:
            continue
        count += 1
        ulps = max(ulps, number.ulps)
        absolute = max(absolute, number.absolute)
        relative = max(relative, number.relative)
    return Needed(count, ulps, absolute, relative)


class Differences(Sequence[FieldComparison]):
    """Lists the differences in order, and builds the record of a number only when it is looked at.

    There may be a million differing numbers, of which a report shows a few.
    """

    def __init__(
        self,
        numbers: list[FieldComparison],
        lazy_numbers: Callable[[], Iterator[FieldComparison]],
        lazy_count: int,
        text_and_lines: list[FieldComparison],
    ):
        """Take two sources of numbers, both sorted by `rank`. `lazy_numbers()` yields `lazy_count` items."""
        self._numbers = numbers
        self._lazy_numbers = lazy_numbers
        self._number_count = len(numbers) + lazy_count
        self._text_and_lines = text_and_lines
        self._built: list[FieldComparison] = []
        self._unbuilt = self._merged_numbers()

    def _merged_numbers(self) -> Iterator[FieldComparison]:
        """Return a new iterator over the differing numbers of both sources, worst first."""
        return heapq.merge(self._numbers, self._lazy_numbers(), key=rank)

    def __len__(self) -> int:
        return self._number_count + len(self._text_and_lines)

    def __iter__(self) -> Iterator[FieldComparison]:
        return chain(self._merged_numbers(), self._text_and_lines)

    @overload
    def __getitem__(self, index: int) -> FieldComparison: ...
    @overload
    def __getitem__(self, index: slice) -> list[FieldComparison]: ...
    def __getitem__(self, index: int | slice) -> FieldComparison | list[FieldComparison]:
        """Return the differences at an index or slice, building the numbers up to there if necessary."""
        positions = range(len(self))  # A range resolves negative indices and raises IndexError for us.
        if isinstance(index, slice):
            return [self[position] for position in positions[index]]
        position = positions[index]
        if position >= self._number_count:
            return self._text_and_lines[position - self._number_count]
        missing = max(0, position + 1 - len(self._built))
        self._built += islice(self._unbuilt, missing)
        return self._built[position]
