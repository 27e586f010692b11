"""The description of a program that the engines need, and the base class of its checked decks."""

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

# The array in COMMON whose Nth element switches on the correction of erratum N, and its declared size.
ERRATUM_SWITCHES = "mend"
SWITCH_COUNT = 30


@dataclass(frozen=True)
class Program:
    """A program that exists as FORTRAN and as a port: how to call it, and what its fields are."""

    name: str  # The name of its main routine, and of its folders in legacy_fortran and port.
    # The stages of its calculation, each with its routines, in order: a fault in one spoils the later ones.
    stages: Mapping[str, str]
    period: NumberType  # The arithmetic of the machine that it was written for.
    bits: int  # The precision of that machine's reals.
    settings_common: Callable[[Settings], dict[str, Any]]  # Gives the variables for its date and options.
    computed_integers: Collection[str]  # The names of the integer fields that are results.
    echoed_reals: Collection[str]  # The names of the real fields that only repeat an input.
    echoed_stages: Collection[str] = ()  # The stages whose fields all repeat the input.
    arrange: Callable[[Tree], None] | None = None  # Changes the tree of its fields into the result's shape.

    def common(self, settings: Settings) -> dict[str, Any]:
        """Return the COMMON variables that pass the settings to the program."""
        switches = [number in settings.corrected for number in range(1, SWITCH_COUNT + 1)]
        return {ERRATUM_SWITCHES: switches} | self.settings_common(settings)

    def main_calls(self, settings: Settings) -> list[Call]:
        """Return the calls that run a whole deck: a single call of the main routine."""
        return [Call(self.name, (), self.common(settings))]

    def is_echo(self, field: Field) -> bool:
        """Return whether a field only repeats an input or labels a result, and so is not computed."""
        if field.stage in self.echoed_stages:
            return True
        name = field.path[-1]
        if is_real(field):
            return name in self.echoed_reals
        return name not in self.computed_integers


@dataclass
class Deck:
    """A deck of cards that has passed its program's checks. Each program has a subclass."""

    program: ClassVar[Program]
    name: str
    read: list[Card]  # Every card as it was read, with its layout. The closing cards are included.
    notices: list[Message]
    inputs: dict[str, str]  # The SHA-256 of each file that the deck came from, by the file's name.

    @cached_property
    def cards(self) -> list[str]:
        """Return the text of each card."""
        return [card.text for card in self.read]

    def text(self) -> str:
        """Return the deck as the text of a file, with one card on each line."""
        return "".join(f"{card}\n" for card in self.cards)

    def parsed(self) -> Json:
        """Return the deck's contents as JSON, for a rewrite that does not read cards."""
        raise NotImplementedError
