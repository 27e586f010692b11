"""Roundings that fall half way, where the order of the arithmetic alone decides.

Either neighbour is right, and all later work starts from the one that was taken. So the reference follows
the rewrite's choice, and the later results are then held as closely as ever.
"""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from random import Random

from ...port.runtime.devices import Path


@dataclass(frozen=True)
class Ties:
    """`open` has both neighbours of each, and inside `forcing` the port rounds to the values given."""

    open: Mapping[Path, tuple[float, float]] = field(default_factory=dict)
    forcing: Callable[[Mapping[Path, float]], AbstractContextManager[object]] = nullcontext
    taken: Mapping[Path, float] = field(default_factory=dict)

    def during(self, rerun: int | None = None) -> AbstractContextManager[object]:
        """Those that the rewrite does not show are noise: all down, all up, in turn, and then at random."""
        if rerun is None:
            return self.forcing(self.taken)
        random = Random(rerun)
        chosen = {
            path: pair[(0, 1, k % 2, 1 - k % 2)[rerun] if rerun < 4 else random.randrange(2)]
            for k, (path, pair) in enumerate(self.open.items())
        }
        return self.forcing(chosen | dict(self.taken))


NO_TIES = Ties()
