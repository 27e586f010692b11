"""Find the errata that explain why an answer, such as a rewrite's or an archived printout, is not ours.

To *toggle* an erratum is to correct it if the reference keeps it, and to keep it if the reference corrects
it. A set of errata explains an answer if the answer has no difference once they are toggled.
"""

import math
from collections.abc import Callable, Sequence
from typing import Protocol

from ...golden.entries import switches
from .reference import ReferenceRun

Errata = frozenset[int]
NO_ERRATA: Errata = frozenset()

# In multiples of the tolerance: the size given to a difference that has none, and the largest that counts.
DEFAULT_SIZE = 1e6
MAX_SIZE = 1e12


class FoundDifference(Protocol):
    """What the search needs to know of one difference between an answer and a run."""

    @property
    def meaning(self) -> str:
        """Return the name of the place, which must be the same for every run."""

    @property
    def expected(self) -> str:
        """Return the run's value, as text."""

    @property
    def size(self) -> float | None:
        """Return how far apart two numbers are, or None for any other difference."""


Differences = Sequence[FoundDifference]


class ErrataSearch:
    """The search for one answer. `judge` returns the differences of that answer from any reference run."""

    def __init__(self, reference: ReferenceRun, judge: Callable[[ReferenceRun], Differences]) -> None:
        self.reference = reference
        self.judge = judge
        self.corrected = reference.run.settings.corrected
        self.all_errata = frozenset(entry.number for entry in switches(reference.run.program.name))

    def explaining_errata(self) -> Errata:
        """Return the smallest set of errata found that explains the answer, or an empty set if none does.

        Most rewrites that differ by errata simply have none of them, so that is tried first. Say that a
        program has the errata 1 to 4, and the reference keeps them all:

        - A rewrite has none of them. Toggling {1, 2, 3, 4} leaves no difference. Each is then dropped in
          turn, and if only 2 and 4 affect this deck, the result is {2, 4}.
        - A rewrite corrects 2 and keeps 4. Toggling {1, 2, 3, 4} leaves differences, so errata are added one
          at a time. Toggling 2 helps most and leaves no difference, so the result is {2}.

        The search reuses the noise bounds of the reference. Its result is confirmed with bounds of its own.
        """
        toggled = self.all_errata - self.corrected
        all_corrected = self._compare_toggled(toggled)
        if all_corrected:
            as_is = self.judge(self.reference)
            all_toggled = self._compare_toggled(self.all_errata) if self.corrected else all_corrected
            if _share_a_wrong_number(as_is, all_toggled):
                return NO_ERRATA  # A number that no erratum moves is a fault of the answer's own.
            if _keeps_every_difference(as_is, all_toggled):
                return NO_ERRATA  # So is a stray line, if the errata change nothing else that is wrong.
            toggled = self._add_while_helpful(_distance(as_is))
            if not toggled:
                return NO_ERRATA
        toggled = self._drop_needless(toggled)
        confirmation = self.judge(self.reference.with_corrections(self.corrected ^ toggled))
        return NO_ERRATA if confirmation else toggled

    def _add_while_helpful(self, distance: float) -> Errata:
        """Toggle the erratum that helps most, until no difference is left. Return none if the search stalls.

        `distance` is that of the answer from the reference as it is.
        """
        toggled = NO_ERRATA
        while distance > 0:
            distances = {
                erratum: _distance(self._compare_toggled(toggled | {erratum}))
                for erratum in sorted(self.all_errata - toggled)
            }
            if not distances or min(distances.values()) >= distance:
                return NO_ERRATA
            most_helpful = min(distances, key=lambda erratum: distances[erratum])
            toggled |= {most_helpful}
            distance = distances[most_helpful]
        return toggled

    def _drop_needless(self, toggled: Errata) -> Errata:
        """Return a set of errata that explains the answer, less each one that it can do without."""
        for erratum in sorted(toggled):
            if not self._compare_toggled(toggled - {erratum}):
                toggled -= {erratum}
        return toggled

    def _compare_toggled(self, toggled: Errata) -> Differences:
        """Compare the answer with a run that has these errata toggled, and the reference's noise bounds."""
        return self.judge(
            self.reference.with_corrections(self.corrected ^ toggled, noise_from=self.reference)
        )


def _share_a_wrong_number(first: Differences, second: Differences) -> bool:
    """Return whether two lists both have a wrong number at one place, and expect the same value there."""
    wrong_in_first = {(difference.meaning, difference.expected) for difference in first if difference.size}
    return any((difference.meaning, difference.expected) in wrong_in_first for difference in second)


def _keeps_every_difference(first: Differences, second: Differences) -> bool:
    """Return whether each difference in the first list is also in the second, with the same expected text."""
    in_second = {(difference.meaning, difference.expected) for difference in second}
    return all((difference.meaning, difference.expected) in in_second for difference in first)


def _distance(differences: Differences) -> float:
    """Return how wrong an answer is: 1 for each difference, plus about the logarithm of its size."""
    sizes = (difference.size or DEFAULT_SIZE for difference in differences)
    return sum(1 + math.log1p(min(size, MAX_SIZE)) for size in sizes)
