"""A program's run as an expected answer: each field with half a unit of its last place, and its noise."""

import math
from collections.abc import Iterator
from typing import Any

from ...port.runtime.devices import PRINTER, Field
from ..engines.fields import is_real, last_place, shown_value
from .expected import Due, Expected, Node, Value
from .printouts import Reference


class FieldDue(Due):
    __slots__ = ("field", "reference")

    def __init__(self, reference: Reference, field: Field) -> None:
        real, program = is_real(field), reference.run.program
        super().__init__(
            shown_value(field),
            field.stage,
            last_place(field) / 2 if real else 0.0,
            echo=field.stage == "header" if real else program.is_echo(field),
            optional=field.device != PRINTER,
        )
        self.reference, self.field = reference, field

    def noise(self, enough: float = math.inf) -> float:
        return self.reference.noise.bound(self.field, enough)

    def others(self) -> Iterator[Value]:
        return self.reference.noise.others(self.field)


def expected_result(reference: Reference) -> Expected:
    def due(node: Any) -> Node:
        if isinstance(node, Field):
            return FieldDue(reference, node)
        if isinstance(node, list):
            return [due(item) for item in node]
        return {name: due(item) for name, item in node.items()}

    program = reference.run.program
    tree = {name: due(item) for name, item in reference.run.tree.items()}
    return Expected(tree, ignored={*program.optional_keys, *program.added_keys})
