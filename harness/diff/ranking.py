"""The differences in their order: the numbers, worst first, and then the rest."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import overload

from .model import FieldComparison, Needed


def rank(difference: FieldComparison) -> tuple[float, ...]:
    """First those with no distance, such as NaN; then by relative size, last places, and position."""
    if difference.ulps is None:
        return -math.inf, -math.inf, *difference.expected[:2]
    return -(difference.relative or 0), -difference.ulps, *difference.expected[:2]


def needed(numbers: Iterable[FieldComparison], besides: Needed) -> Needed:
    sizes = [
        (found.ulps, found.absolute, found.relative)
        for found in numbers
        if not found.note
        and found.ulps is not None
        and found.absolute is not None
        and found.relative is not None
    ]
    ulps, absolute, relative = map(max, zip(besides[1:], *sizes, strict=True)) if sizes else besides[1:]
    return Needed(besides.numbers + len(sizes), ulps, absolute, relative)


class Differences(Sequence[FieldComparison]):
    """Up to a million numbers, of which a finding is built only for those that are looked at."""

    def __init__(
        self,
        numbers: list[FieldComparison],
        more: Callable[[], Iterator[FieldComparison]],
        count: int,
        rest: list[FieldComparison],
    ):
        """`numbers` are sorted, and `more` gives `count` others in the same order."""
        self._numbers: Callable[[], Iterator[FieldComparison]] = lambda: heapq.merge(
            numbers, more(), key=rank
        )
        self._count, self._rest = len(numbers) + count, rest
        self._built: list[FieldComparison] = []
        self._unbuilt = self._numbers()

    def __len__(self) -> int:
        return self._count + len(self._rest)

    def __iter__(self) -> Iterator[FieldComparison]:
        return chain(self._numbers(), self._rest)

    @overload
    def __getitem__(self, index: int) -> FieldComparison: ...
    @overload
    def __getitem__(self, index: slice) -> list[FieldComparison]: ...
    def __getitem__(self, index: int | slice) -> FieldComparison | list[FieldComparison]:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        index = range(len(self))[index]
        if index >= self._count:
            return self._rest[index - self._count]
        self._built += islice(self._unbuilt, max(0, index + 1 - len(self._built)))
        return self._built[index]
