"""What the engines are told of a program, and a deck that has passed its checks."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from ...legacy_fortran.loader import Call
from ...port.runtime.arithmetic import NumberType
from ...port.runtime.devices import Field
from ..messages import Message
from ..reading.hopper import Card
from ..results import Json
from .fields import Tree, is_real
from .settings import Settings

ERRATUM_SWITCHES = "mend"


@dataclass(frozen=True)
class Program:
    name: str  # Of its main routine, and of its folders in legacy_fortran and port.
    stages: Mapping[str, str]  # With their routines, in order: a fault in one spoils those after it.
    period: NumberType
    bits: int  # Of the period machine's precision.
    settings_common: Callable[[Settings], dict[str, Any]]
    computed_integers: Collection[str]
    echoed_reals: Collection[str]
    echoed_stages: Collection[str] = ()
    arrange: Callable[[Tree], None] | None = None  # Brings the tree of its fields into the result's shape.

    def common(self, settings: Settings) -> dict[str, Any]:
        """The COMMON variables that carry the settings."""
        return {"mend": [number in settings.corrected for number in range(1, 31)]} | self.settings_common(
            settings
        )

    def main_calls(self, settings: Settings) -> list[Call]:
        """The one call that runs a deck."""
        return [Call(self.name, (), self.common(settings))]

    def is_echo(self, field: Field) -> bool:
        """Whether the field only prints back an input, or labels a result."""
        if field.stage in self.echoed_stages:
            return True
        name = field.path[-1]
        return name in self.echoed_reals if is_real(field) else name not in self.computed_integers


@dataclass
class Deck:
    """`read` has every card with its layout, closing cards included. `inputs` maps file names to hashes."""

    program: ClassVar[Program]
    name: str
    read: list[Card]
    notices: list[Message]
    inputs: dict[str, str]

    @cached_property
    def cards(self) -> list[str]:
        return [card.text for card in self.read]

    def text(self) -> str:
        return "".join(f"{card}\n" for card in self.cards)

    def parsed(self) -> Json:
        """The same input, for a program that reads no cards."""
        raise NotImplementedError
