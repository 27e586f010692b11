"""A run of a program as a tree of expected values, each with half a unit of its last place and its noise."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any, Protocol

from ...port.runtime.devices import PUNCH, Field
from ..engines.fields import Tree, is_real, last_place, shown_value
from ..engines.noise import FieldPosition, position_of
from ..engines.program import Deck
from ..engines.reference import ReferenceRun
from ..engines.roundings import AmbiguousRoundings
from ..engines.uncertain import uncertain_field
from ..trees import leaves, map_leaves
from .expected import DerivedQuantity, ExpectedValue

HEADER_STAGE = "header"  # It only reads the input, so its reals are echoes.


class Expecting(Protocol):
    """A subject's module that says what a check expects of the program, beyond the fields that it writes."""

    @property
    def CONDITIONAL_KEYS(self) -> Mapping[str, str]:
        """Return the keys that only some runs have, each with the stage that decides whether it is there."""

    @property
    def DISCRETE_KEYS(self) -> Collection[str]:
        """Return the results that rounding moves by a full step or not at all, which few reruns may miss."""

    @property
    def FEEDBACK(self) -> Mapping[str, str]:
        """Return each stage that may be repeated, with the later stage whose results cause that."""

    def ambiguous_roundings(self, deck: Deck, corrected: frozenset[int]) -> AmbiguousRoundings:
        """Return the roundings of a deck that a right rewrite may take either way."""

    def complete_expected(self, result: "ExpectedRun", /) -> Iterable[DerivedQuantity]:
        """Add to the tree, mark what the printout omits as optional, and return the derived quantities."""


class ExpectedField(ExpectedValue):
    """The expected value of a field that the reference printed or punched."""

    __slots__ = ("field",)

    def __init__(self, reference: ReferenceRun, field: Field) -> None:
        if is_real(field):
            tolerance = last_place(field) / 2
            echo = field.stage == HEADER_STAGE
        else:
            tolerance = 0.0
            echo = reference.run.program.is_echo(field)
        super().__init__(
            shown_value(field),
            field.stage,
            tolerance,
            echo=echo,
            reruns=reference.noise.reruns,
            rerun_key=reference.noise.key_of(field),
            uncertain=uncertain_field(reference.run.program.name, field),
        )
        self.field = field


class ExpectedRun:
    """The results of one run. `tree` has the shape of `run --json`, with an ExpectedField at each leaf."""

    def __init__(self, reference: ReferenceRun) -> None:
        self.reference = reference
        self._by_position: dict[FieldPosition, ExpectedField] = {}
        self.tree: Tree = map_leaves(self._new_leaf, reference.run.tree)

    def expected_field(self, field: Field) -> ExpectedField:
        """Return the expected value of any written field: its first leaf in the tree, if it has one."""
        position = position_of(field)
        if position not in self._by_position:
            self._by_position[position] = ExpectedField(self.reference, field)
        return self._by_position[position]

    def punched_fields(self) -> list[list[ExpectedField]]:
        """Return the expected fields of each punched card."""
        run = self.reference.run
        by_card = defaultdict(list)
        for field in run.fields:
            if field.device == PUNCH:
                by_card[field.line].append(self.expected_field(field))
        return [by_card[card] for card in range(len(run.port.punch))]

    def _new_leaf(self, field: Field) -> ExpectedField:
        """Return a new leaf for a field. One that is in the tree twice gets two, as either may be wrong."""
        leaf = ExpectedField(self.reference, field)
        self._by_position.setdefault(position_of(field), leaf)
        return leaf


def field_quantity(
    name: str, terms: Iterable[tuple[ExpectedField, float]], tolerance: float, unit: str = ""
) -> DerivedQuantity:
    """Return a weighted sum of printed fields. It belongs to the stage of its first term."""
    weighted_fields = list(terms)
    first_field, _ = weighted_fields[0]
    return DerivedQuantity(
        name, first_field.stage, weighted_fields, tolerance, unit, allows_rounded_terms=True
    )


def mark_optional(node: Any) -> Any:
    """Mark every leaf of a node as one that --complete does not demand, and return the node."""
    for leaf in leaves(node):
        leaf.optional = True
    return node
