"""A program's run as an expected answer: each field with half a unit of its last place, and its noise."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, Protocol, get_args, get_origin, get_type_hints, is_typeddict

from ....port.runtime.devices import PUNCH, Field
from ...descriptor import ProgramSubject
from ...engines.fields import Tree, is_real, last_place, shown_value
from ...engines.noise import place_of
from ...engines.program import Deck
from ...engines.reference import ReferenceRun
from ...engines.roundings import AmbiguousRoundings
from ..comparing.expected import DerivedQuantity, ExpectedAnswer, ExpectedValue, Value, leaves

CARDS = "punch"  # The key of the punched cards.


class Expecting(Protocol):
    @property
    def CONDITIONAL_KEYS(self) -> Mapping[str, str]:
        """The keys that only some runs have, each with the stage that decides on it."""

    @property
    def DISCRETE_KEYS(self) -> Collection[str]:
        """The results that rounding moves by a whole step or not at all, so that few reruns may miss it."""

    @property
    def FEEDBACK(self) -> Mapping[str, str]:
        """Stages that are done again in the light of a later one."""

    def ambiguous_roundings(self, deck: Deck, corrected: frozenset[int]) -> AmbiguousRoundings: ...

    def complete_expected(self, result: "ExpectedRun") -> Iterable[DerivedQuantity]:
        """Add to the tree, mark what the printout does not print, and give the wholes."""


class ExpectedField(ExpectedValue):
    __slots__ = ("field", "reference")

    def __init__(self, reference: ReferenceRun, field: Field) -> None:
        real, program = is_real(field), reference.run.program
        super().__init__(
            shown_value(field),
            field.stage,
            last_place(field) / 2 if real else 0.0,
            echo=field.stage == "header" if real else program.is_echo(field),
        )
        self.reference, self.field = reference, field

    def noise(self, enough: float = math.inf) -> float:
        if is_real(self.field):
            return self.reference.noise.spread([(self.field, 1.0)], enough)
        return self.reference.noise.bound(self.field, enough)

    def others(self) -> Iterator[Value]:
        return self.reference.noise.others(self.field)


class FieldQuantity(DerivedQuantity):
    def __init__(
        self, name: str, terms: Iterable[tuple[ExpectedField, float]], tolerance: float, unit: str = ""
    ) -> None:
        self.parts = list(terms)
        super().__init__(name, self.parts[0][0].stage, self.parts, tolerance, unit, as_given=True)

    def noise(self, enough: float = math.inf) -> float:
        terms = [(due.field, weight) for due, weight in self.parts]
        return self.parts[0][0].reference.noise.spread(terms, enough)


class ExpectedRun:
    """The tree of one run, with a FieldDue at each leaf."""

    def __init__(self, subject: ProgramSubject, reference: ReferenceRun) -> None:
        self.subject, self.reference = subject, reference
        self._dues: dict[tuple[str, int, int], ExpectedField] = {}
        self.tree: Tree = self._dued(reference.run.tree)

    def due(self, field: Field) -> ExpectedField:
        """Of any written field, in the tree or not."""
        if (place := place_of(field)) not in self._dues:
            self._dues[place] = ExpectedField(self.reference, field)
        return self._dues[place]

    def _dued(self, node: Any) -> Any:
        if isinstance(node, Field):
            # The same field may stand in two places, and the rewrite may get either wrong.
            return ExpectedField(self.reference, node) if place_of(node) in self._dues else self.due(node)
        if isinstance(node, list):
            return [self._dued(item) for item in node]
        return {name: self._dued(item) for name, item in node.items()}

    def cards(self) -> list[list[ExpectedField]]:
        """The fields of each punched card."""
        found = defaultdict(list)
        for field in self.reference.run.fields:
            if field.device == PUNCH:
                found[field.line].append(self.due(field))
        return [found[line] for line in range(len(self.reference.run.port.punch))]

    def expected(self) -> ExpectedAnswer:
        room = self.subject.expected
        sums = list(room.complete_expected(self))
        return ExpectedAnswer(
            self.tree,
            sums,
            conditional_keys=room.CONDITIONAL_KEYS,
            uncompared=_result_keys(self.subject.result.result_of),
        )


def mark_optional(node: Any) -> Any:
    for due in leaves(node):
        due.optional = True
    return node


@cache
def _result_keys(result_of: Callable[..., object]) -> frozenset[str]:
    """Every key of `run --json`, from the result's type."""
    return frozenset(_keys_of(get_type_hints(result_of)["return"], ""))


def _keys_of(kind: Any, key: str) -> Iterator[str]:
    if is_typeddict(kind):
        for name, inner in get_type_hints(kind).items():
            yield (own := f"{key}.{name}".lstrip("."))
            yield from _keys_of(inner, own)
    else:
        for inner in get_args(kind):
            yield from _keys_of(inner, key + "[]" * (get_origin(kind) in (list, Sequence)))
