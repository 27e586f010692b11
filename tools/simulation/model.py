"""A scene is one synthetic experiment. Its trials differ only in their errors."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fanfold.port.layout import Floats

Draw = Callable[..., Floats]  # Takes a shape, and gives standard normal errors.
Variances = dict[str, tuple[ArrayLike, ArrayLike]]


class Fault(NamedTuple):
    name: str = ""
    size: float = 0.0

    def of(self, name: str) -> float:
        return self.size if name == self.name else 0.0


@dataclass
class Trial:
    """`variances` has, by name, what was stated and the squares of the real errors, or the true variance."""

    variances: Variances
    warnings: Iterable[str]


@dataclass(frozen=True)
class Scene:
    """`faults` has, for each, the kind of warning that should catch it. Sizes are in standard deviations."""

    name: str
    trial: Callable[[Draw, Fault], Trial]
    faults: Mapping[str, str] = field(default_factory=dict)


def _drawing(errors: Floats) -> Draw:
    used = 0

    def draw(*shape: int) -> Floats:
        nonlocal used
        start, used = used, used + int(np.prod(shape))
        return errors[start:used].reshape(shape)

    return draw


def errors_for(scene: Scene, trials: int, seed: int) -> Floats:
    """A row for each trial. With enough trials the columns are made exactly uncorrelated, of variance 1.

    The real scatter of a linear estimate then has no sampling error, where it would have 3% in 2,000 trials.
    """
    shapes: list[tuple[int, ...]] = []
    random = np.random.default_rng(seed)

    def counting(*shape: int) -> Floats:
        shapes.append(shape)
        return random.normal(size=shape)

    scene.trial(counting, Fault())
    errors = random.normal(size=(trials, sum(int(np.prod(shape)) for shape in shapes)))
    if trials < 2 * errors.shape[1]:
        return errors
    left, _, right = np.linalg.svd(errors, full_matrices=False)
    return np.asarray(left @ right * trials**0.5)


def variance_ratios(scene: Scene, trials: int, seed: int = 1) -> dict[str, float]:
    """Return each stated variance over the real one, for clean data."""
    totals: dict[str, Floats] = defaultdict(lambda: np.zeros(2))
    for errors in errors_for(scene, trials, seed):
        trial = scene.trial(_drawing(errors), Fault())
        for name, pair in trial.variances.items():
            totals[name] += [np.mean(np.asarray(one, dtype=float)) for one in pair]
    return {name: float(stated / real) for name, (stated, real) in totals.items()}


def smallest_caught(scene: Scene, fault: str, trials: int, seed: int = 2) -> float:
    """The size that is caught nine times in ten, to 5%. A trial that catches a fault catches a larger one."""
    kind = scene.faults[fault]
    doubtful = list(errors_for(scene, trials, seed))
    low, high, sure = 0.1, 200.0, 0
    while high > 1.05 * low:
        size = (low * high) ** 0.5
        hits = [kind in scene.trial(_drawing(errors), Fault(fault, size)).warnings for errors in doubtful]
        if enough := sure + sum(hits) >= 0.9 * trials:
            high = size
        else:
            low, sure = size, sure + sum(hits)
        doubtful = [errors for errors, hit in zip(doubtful, hits, strict=True) if hit == enough]
    return high
