"""Ambiguous roundings: those that fall half way, where the order of the arithmetic alone decides.

Either neighbour is right, and all later work starts from the one that was taken. So the reference follows
the rewrite's choice, and the later results keep their usual tolerances.
"""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from random import Random

from ...port.runtime.devices import Path


@dataclass(frozen=True)
class AmbiguousRoundings:
    """The ambiguous roundings of one deck, each by the path of the rounded value in the result."""

    # The lower and the upper value that each may be rounded to.
    neighbours: Mapping[Path, tuple[float, float]] = field(default_factory=dict)
    # Makes a context inside which the port rounds to the given values.
    force: Callable[[Mapping[Path, float]], AbstractContextManager[object]] = nullcontext
    # The neighbour that the rewrite took, wherever its answer shows that.
    chosen: Mapping[Path, float] = field(default_factory=dict)

    def applied(self, rerun: int | None = None) -> AbstractContextManager[object]:
        """Return a context inside which the port takes the chosen neighbours.

        `rerun` is the index of a rerun that measures noise. A rounding whose outcome the rewrite does not
        show counts as noise, so each rerun takes it another way.
        """
        if rerun is None:
            return self.force(self.chosen)
        random = Random(rerun)
        values = {}
        for position, (path, (lower, upper)) in enumerate(self.neighbours.items()):
            values[path] = upper if _rounds_up(rerun, position, random) else lower
        return self.force(values | dict(self.chosen))


def _rounds_up(rerun: int, position: int, random: Random) -> bool:
    """Return whether a rerun takes the upper neighbour of the ambiguous rounding at `position` in the deck.

    The first four reruns go all down, all up, and alternately in both orders. Later ones choose at random.
    """
    is_odd = position % 2 == 1
    fixed_patterns = (False, True, is_odd, not is_odd)
    if rerun < len(fixed_patterns):
        return fixed_patterns[rerun]
    return random.randrange(2) == 1


NO_AMBIGUOUS_ROUNDINGS = AmbiguousRoundings()
