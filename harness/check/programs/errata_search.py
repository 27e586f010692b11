"""Find the errata that explain why a rewrite differs from the reference.

To *toggle* an erratum is to correct it if the reference keeps it, and to keep it if the reference corrects
it. A set of errata explains an answer if the answer has no difference once they are toggled.
"""

import math
from collections.abc import Callable

from ....golden.entries import switches
from ...engines.reference import ReferenceRun
from ..comparing.outcomes import AnswerComparison

Errata = frozenset[int]
NO_ERRATA: Errata = frozenset()

# In multiples of the tolerance: the size given to a difference that has none, and the largest that counts.
DEFAULT_SIZE = 1e6
MAX_SIZE = 1e12


class ErrataSearch:
    """The search for one answer. `judge` compares that answer with any reference run."""

    def __init__(self, reference: ReferenceRun, judge: Callable[[ReferenceRun], AnswerComparison]) -> None:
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
        if all_corrected.differences:
            as_is = self.judge(self.reference)
            all_toggled = self._compare_toggled(self.all_errata) if self.corrected else all_corrected
            if _share_a_wrong_number(as_is, all_toggled):
                return NO_ERRATA  # A number that no erratum moves is a fault of the rewrite's own.
            toggled = self._add_while_helpful(_distance(as_is))
            if not toggled:
                return NO_ERRATA
        toggled = self._drop_needless(toggled)
        confirmation = self.judge(self.reference.with_corrections(self.corrected ^ toggled))
        return NO_ERRATA if confirmation.differences else toggled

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
            if not self._compare_toggled(toggled - {erratum}).differences:
                toggled -= {erratum}
        return toggled

    def _compare_toggled(self, toggled: Errata) -> AnswerComparison:
        """Compare the answer with a run that has these errata toggled, and the reference's noise bounds."""
        return self.judge(
            self.reference.with_corrections(self.corrected ^ toggled, noise_from=self.reference)
        )


def _share_a_wrong_number(first: AnswerComparison, second: AnswerComparison) -> bool:
    """Return whether two comparisons both reject a number at one place, and expect the same value there."""
    wrong_in_first = {
        (difference.meaning, difference.expected) for difference in first.differences if difference.size
    }
    return any(
        (difference.meaning, difference.expected) in wrong_in_first for difference in second.differences
    )


def _distance(comparison: AnswerComparison) -> float:
    """Return how wrong an answer is: 1 for each difference, plus about the logarithm of its size."""
    sizes = (difference.size or DEFAULT_SIZE for difference in comparison.differences)
    return sum(1 + math.log1p(min(size, MAX_SIZE)) for size in sizes)
