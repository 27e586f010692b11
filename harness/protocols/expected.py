"""The expected answer: a tree in the shape of `run --json`, with a value and its tolerance at each leaf.

A *path* leads to one node of the tree, as in `("runs", 0, "year")`. A *key* is a path without its indices,
as in `runs[].year`, so it stands for the same result in every item of a list.
"""

import math
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from ..engines.fields import describe_path
from ..engines.reruns import Reruns
from ..engines.uncertain import UncertainField
from ..trees import TreePath

Value = float | int | str | bool | None
Node: TypeAlias = "ExpectedValue | Sequence[Node] | Mapping[str, Node]"

# Keys of `run --json` that describe the run or that fanfold adds, and are no result of the program.
RUN_METADATA_KEYS = {
    "format", "kind", "units", "inputs", "engine", "arithmetic", "corrected", "notices", "warnings", "table",
    "compiler", "accepted_averages",
}  # fmt: skip


@dataclass(eq=False, slots=True)
class ExpectedValue:
    """One leaf of the expected answer. A float must be within its tolerance, and anything else equal.

    With `reruns`, a float may also be off by its rounding noise, and anything else may equal its value in
    one of the reruns.
    """

    value: Value
    stage: str  # The stage of the calculation that computes it.
    tolerance: float = 0.0
    unit: str = ""
    echo: bool = False  # Whether it only repeats the input, or labels a result.
    optional: bool = False  # Whether an answer may leave it out even under --complete.
    period: float = 0.0  # An angle is compared modulo this.
    reruns: Reruns | None = None
    rerun_key: Hashable = None  # Its key in `reruns`.
    uncertain: UncertainField | None = None  # Set if another number here is reported, but is no difference.

    @property
    def is_number(self) -> bool:
        """Return whether the value is an integer or a float. A boolean is neither."""
        return isinstance(self.value, int | float) and not isinstance(self.value, bool)

    @property
    def base_tolerance(self) -> float:
        """Return the tolerance of a float without its noise, but with the rounding of the comparison."""
        assert isinstance(self.value, float)
        return self.tolerance + 2 * math.ulp(self.value)

    def noise(self, enough: float = math.inf) -> float:
        """Return the further tolerance for rounding noise. The costly reruns stop once that is `enough`."""
        if self.reruns is None:
            return 0.0
        if isinstance(self.reruns.original.get(self.rerun_key), float):
            return self.reruns.sum_bound([(self.rerun_key, 1.0)], enough)
        return self.reruns.bound(self.rerun_key, enough)

    def alternatives(self) -> Iterator[Value]:
        """Yield the values that rounding alone gave to this result in the reruns."""
        if self.reruns is not None:
            yield from self.reruns.alternatives(self.rerun_key)


@dataclass(eq=False)
class DerivedQuantity:
    """A weighted sum of several results, such as the value of a polynomial at one reading.

    It can be wrong even though each term is within its own tolerance. So the weighted sum of the terms'
    errors must be within `tolerance` too. A term that the answer leaves out has no error.
    """

    name: str
    stage: str
    terms: Sequence[tuple[ExpectedValue, float]]  # Each result with its weight.
    tolerance: float = 0.0
    unit: str = ""
    allows_rounded_terms: bool = False  # Whether the rewrite may round the terms to the printed digits.

    def noise(self, enough: float = math.inf) -> float:
        """Return the further tolerance for rounding noise. The costly reruns stop once that is `enough`."""
        # All terms come from one run, so they share their reruns.
        reruns = next((term.reruns for term, _ in self.terms), None)
        if reruns is None:
            return 0.0
        return reruns.sum_bound([(term.rerun_key, weight) for term, weight in self.terms], enough)


@dataclass(frozen=True)
class ExpectedAnswer:
    """All that a rewrite's answer for one input is compared with."""

    tree: Mapping[str, Node]
    derived: Sequence[DerivedQuantity] = ()
    ignored: Collection[str] = frozenset()  # Names that are no result, at whatever depth they stand.
    # The keys that only some inputs have, each with the stage that decides whether it is there. Each is
    # written in full, like `runs[].points`, or as its last names.
    conditional_keys: Mapping[str, str] = field(default_factory=dict)
    uncompared: Collection[str] = frozenset()  # Keys of our own result that a check does not compare.
    naming: Callable[[TreePath], str] = describe_path  # Describes a path whose indices count from 1.

    def deciding_stage(self, key: str) -> str | None:
        """Return the stage that decides whether a conditional key is there, or None for any other key."""
        for ending, stage in self.conditional_keys.items():
            if key == ending or key.endswith(f".{ending}"):
                return stage
        return None


def key_of(path: TreePath) -> str:
    """Return the key of a path: `runs[].year` for `("runs", 0, "year")`."""
    steps = ["[]" if isinstance(step, int) else f".{step}" for step in path]
    return "".join(steps).removeprefix(".")
