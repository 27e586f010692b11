"""Measure rounding noise by repeating a calculation with small disturbances.

The noise bound of a result is MARGIN times its widest departure from the undisturbed value. With 7 normal
samples, a further one exceeds 4 times their widest about once in 900.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

RERUNS = 7
MARGIN = 4


class RunValues(Protocol):
    """The results of one run, such as a dict, under keys that are the same in every rerun."""

    def get(self, key: Any, /) -> Any:
        """Return the value of a result, or None if the run does not have it."""


def noise_bound(departures: Iterable[float], enough: float = math.inf, margin: float = MARGIN) -> float:
    """Return `margin` times the widest of the departures, or 0 if there are none.

    Each departure may cost a rerun, so no more are read once the bound has reached `enough`.
    """
    bound = 0.0
    for departure in departures:
        bound = max(bound, margin * abs(departure))
        if bound >= enough:
            break
    return bound


@dataclass(eq=False)
class Reruns:
    """The results of a calculation and of its disturbed reruns, which are made only when they are needed.

    A rerun loses a number if it makes the number infinite or NaN.
    """

    original: RunValues  # The results of the undisturbed run.
    make_rerun: Callable[[int], RunValues]  # Takes the rerun's index.
    count: int = RERUNS
    # Whether `sum_bound` counts a lost number as 0, as suits the root of a variance that has crossed zero.
    # Otherwise it leaves the number out.
    lost_is_zero: bool = True
    has_alternatives: bool = True  # Whether the reruns' values are right answers too.
    _made: list[RunValues] = field(default_factory=list, repr=False)

    def bounds_only(self) -> "Reruns":
        """Return a view for a similar calculation, which shares these bounds but not these values."""
        return replace(self, has_alternatives=False)

    def value(self, key: Hashable, index: int) -> Any:
        """Return the value of a result in the rerun of this index, or None if that rerun lacks the result."""
        while index >= len(self._made):
            self._made.append(self.make_rerun(len(self._made)))
        return self._made[index].get(key)

    def alternatives(self, key: Hashable) -> Iterator[Any]:
        """Yield the values that rounding alone can give to a result: one from each rerun that has it."""
        if self.has_alternatives:
            yield from self._values(key)

    def sum_bound(self, terms: Sequence[tuple[Hashable, float]], enough: float = math.inf) -> float:
        """Return the noise bound of a weighted sum of real results, whose errors may cancel.

        Each term is a key and its weight. Lost numbers never make the bound infinite.
        """
        known_terms = [(key, weight) for key, weight in terms if self.original.get(key) is not None]
        departures = (self._sum_departure(known_terms, index) for index in range(self.count))
        return noise_bound(departures, enough)

    def bound(self, key: Hashable, enough: float = math.inf) -> float:
        """Return the noise bound of one result, which is infinite if rounding decides whether it is finite.

        An integer moves by whole steps, so it gets no margin. Text has a bound of 0.
        """
        original = self.original.get(key)
        if original is None or isinstance(original, str):
            return 0.0
        margin = MARGIN if isinstance(original, float) else 1
        return noise_bound((_departure(value, original) for value in self._values(key)), enough, margin)

    def _values(self, key: Hashable) -> Iterator[Any]:
        """Yield the value of a result in each rerun that has it."""
        for index in range(self.count):
            value = self.value(key, index)
            if value is not None:
                yield value

    def _sum_departure(self, terms: Sequence[tuple[Hashable, float]], index: int) -> float:
        """Return how far a weighted sum of results moves in the rerun of this index."""
        departures = []
        for key, weight in terms:
            value = self.value(key, index)
            if value is None:
                continue
            if self.lost_is_zero or (isinstance(value, float) and math.isfinite(value)):
                departures.append(weight * (_finite_or_zero(value) - _finite_or_zero(self.original.get(key))))
        return sum(departures)


def _departure(value: float, original: float) -> float:
    """Return `value` less `original`. That is infinite if just one of them is finite, and 0 if neither is."""
    if math.isfinite(value) and math.isfinite(original):
        return value - original
    if math.isfinite(value) or math.isfinite(original):
        return math.inf
    return 0.0


def _finite_or_zero(value: float) -> float:
    """Return the value, or 0 in place of an infinity or a NaN."""
    return value if math.isfinite(value) else 0.0
