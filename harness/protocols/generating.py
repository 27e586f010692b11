"""The protocols of the modules that supply `check` with a program's decks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Protocol

from ..engines.program import Deck
from ..engines.settings import Settings


@dataclass(frozen=True)
class BoundaryDeck:
    """A deck that random draws would hardly give, such as one with a value exactly on a threshold."""

    name: str
    punch: Callable[[], list[str]]  # Returns its cards.
    # The settings with which our port is checked on it.
    corrected: frozenset[int] = frozenset()
    updown: int = Settings.updown

    def settings(self, corrected: frozenset[int]) -> Settings:
        """Return the settings for checking our port on this deck. Any `corrected` errata replace its own."""
        return Settings(corrected=corrected or self.corrected, updown=self.updown)


class Generating(Protocol):
    """A subject's module that generates and shrinks decks."""

    def random_cards(self, random: Random, cases: int | None, index: int, for_rewrite: bool) -> list[str]:
        """Return the cards of a random deck. Raise InputError for a draw that is not valid.

        With `for_rewrite`, no result of the deck depends on an uncertain reading of the listing.
        """

    def smaller(self, deck: Deck) -> Iterator[Callable[[], list[str]]]:
        """Yield functions that each return the cards of a part of the deck.

        A part is punched only when it is tried, since a user's values may not fit our formats.
        """


class Bounding(Protocol):
    """A subject's module that lists boundary decks."""

    @property
    def BOUNDARY_DECKS(self) -> Sequence[BoundaryDeck]:
        """Return the decks that sit on the program's comparisons, in numbers that are exact in binary."""

    @property
    def PORT_ONLY_DECKS(self) -> Sequence[BoundaryDeck]:
        """Return the decks that cannot judge a rewrite, mostly because their results are rounding noise."""
