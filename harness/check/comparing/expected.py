"""The answer that is expected: a tree in the shape of `run --json`, with a tolerance at each leaf."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from ...engines.fields import describe_path

Place = tuple[str | int, ...]
Value = float | int | str | bool | None
Node: TypeAlias = "ExpectedValue | Sequence[Node] | Mapping[str, Node]"

# Keys of `run --json` that describe the run, and are no result.
RUN_METADATA_KEYS = {
    "format", "kind", "units", "inputs", "engine", "arithmetic", "corrected", "notices", "warnings", "table",
    "compiler",
}  # fmt: skip


@dataclass(eq=False, slots=True)
class ExpectedValue:
    """A float is held to its tolerance, and anything else exactly."""

    value: Value
    stage: str
    tolerance: float = 0.0
    unit: str = ""
    echo: bool = False  # It only repeats the input, or labels a result.
    optional: bool = False  # --complete does not demand it.
    period: float = 0.0  # An angle is compared modulo this.

    @property
    def is_number(self) -> bool:
        return isinstance(self.value, int | float) and not isinstance(self.value, bool)

    def noise(self, enough: float = math.inf) -> float:
        """A further allowance that is costly to find. The search may stop once it has reached `enough`."""
        return 0.0

    def others(self) -> Iterator[Value]:
        """What else rounding alone can make of it. A word or a whole number may be any of these."""
        return iter(())


@dataclass(eq=False)
class DerivedQuantity:
    """A whole that its parts could miss, such as a polynomial at one reading.

    The weighted sum of the parts' errors is held to the tolerance. A part that is not given has no error.
    """

    name: str
    stage: str
    terms: Sequence[tuple[ExpectedValue, float]]
    tolerance: float = 0.0
    unit: str = ""
    as_given: bool = False  # Whether to allow for parts that the rewrite has rounded to fewer digits.

    def noise(self, enough: float = math.inf) -> float:
        return 0.0


@dataclass(frozen=True)
class ExpectedAnswer:
    """`ignored` are names of keys that are no result. `sometimes` are keys that other inputs have.

    Those are written as `runs[].points`, or as any end of that, each with the stage that decides on it.
    `uncompared` are results of ours that a check does not judge.
    """

    tree: Mapping[str, Node]
    derived: Sequence[DerivedQuantity] = ()
    ignored: Collection[str] = frozenset()
    conditional_keys: Mapping[str, str] = field(default_factory=dict)
    uncompared: Collection[str] = frozenset()
    naming: Callable[[Place], str] = describe_path

    def deciding_stage(self, key: str) -> str | None:
        return next(
            (stage for end, stage in self.conditional_keys.items() if f".{key}".endswith(f".{end}")), None
        )


def leaves(node: Node) -> Iterator[ExpectedValue]:
    if isinstance(node, ExpectedValue):
        yield node
    else:
        for item in node.values() if isinstance(node, Mapping) else node:
            yield from leaves(item)
