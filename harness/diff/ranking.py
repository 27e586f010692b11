"""Put the differences in order: the numbers, worst first, and then the text and lines."""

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


class LazyDifferences:
    """Holds `count` differences that are built only when they are looked at. `build()` yields them all."""

    def __init__(self, count: int, build: Callable[[], Iterator[FieldComparison]]) -> None:
        self.count = count
        self.build = build
        self._built: list[FieldComparison] = []
        self._unbuilt = build()

    def at(self, position: int) -> FieldComparison:
        """Return the difference at a position, building those up to there if necessary."""
        missing = max(0, position + 1 - len(self._built))
        self._built += islice(self._unbuilt, missing)
        return self._built[position]


class Differences(Sequence[FieldComparison]):
    """Lists the differences in order, and builds the record of one only when it is looked at.

    There may be a million differences, of which a report shows a few.
    """

    def __init__(self, numbers: LazyDifferences, text_and_lines: LazyDifferences) -> None:
        self._numbers = numbers
        self._text_and_lines = text_and_lines

    def __len__(self) -> int:
        return self._numbers.count + self._text_and_lines.count

    def __iter__(self) -> Iterator[FieldComparison]:
        return chain(self._numbers.build(), self._text_and_lines.build())

    @overload
    def __getitem__(self, index: int) -> FieldComparison: ...
    @overload
    def __getitem__(self, index: slice) -> list[FieldComparison]: ...
    def __getitem__(self, index: int | slice) -> FieldComparison | list[FieldComparison]:
        """Return the differences at an index or slice."""
        positions = range(len(self))  # A range resolves negative indices and raises IndexError for us.
        if isinstance(index, slice):
            return [self[position] for position in positions[index]]
        position = positions[index]
        if position < self._numbers.count:
            return self._numbers.at(position)
        return self._text_and_lines.at(position - self._numbers.count)
