"""A deck that has passed its program's checks."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from ..reading.layout import Card
from ..writing.results import Json


@dataclass
class Deck:
    """`read` has every card with its layout, closing cards included. `inputs` maps file names to hashes."""

    program: ClassVar[str]
    name: str
    read: list[Card]
    notices: list[str]
    inputs: dict[str, str]

    @cached_property
    def cards(self) -> list[str]:
        return [card.text for card in self.read]

    def text(self) -> str:
        return "".join(f"{card}\n" for card in self.cards)

    def parsed(self) -> Json:
        """The same input, for a program that reads no cards."""
        raise NotImplementedError
