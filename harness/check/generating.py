"""Draws a subject's decks, and lists the parts of an input."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Protocol, TypeVar

from ..descriptor import ProgramSubject
from ..engines.program import Deck
from ..engines.settings import Settings
from ..errors import InputError

T = TypeVar("T")
MAX_DRAWS = 20


class Generating(Protocol):
    def random_cards(self, random: Random, cases: int | None, index: int, for_rewrite: bool) -> list[str]:
        """For a rewrite, none rests on a doubtful reading. Raises InputError for a draw that will not do."""

    def smaller(self, deck: Deck) -> Iterator[Callable[[], list[str]]]:
        """Each is punched only when it is tried, since a user's own values may not fit our spelling."""


@dataclass(frozen=True)
class BoundaryDeck:
    """A deck that random draws would hardly give. The port is checked on it with the settings that follow."""

    name: str
    punch: Callable[[], list[str]]
    corrected: frozenset[int] = frozenset()
    updown: int = Settings.updown


class Bounding(Protocol):
    @property
    def BOUNDARY_DECKS(self) -> Sequence[BoundaryDeck]:
        """They sit on the program's comparisons, in numbers that are exact in binary."""

    @property
    def PORT_ONLY_DECKS(self) -> Sequence[BoundaryDeck]:
        """They could not judge a rewrite, most because their results are rounding noise."""


def synthetic_deck(
    subject: ProgramSubject, seed: int, index: int, cases: int | None = None, for_rewrite: bool = False
) -> Deck:
    """Deck `index` of the series that `seed` names. A draw that the checks refuse is drawn again."""
    random = Random(f"{subject.name} {seed} {index}")
    for _ in range(MAX_DRAWS):
        try:
            cards = subject.generate.random_cards(random, cases, index, for_rewrite)
            return subject.deck_checks.check_deck(cards, f"synthetic-{seed}-{index}")
        except InputError as error:
            refusal = error
    raise RuntimeError(f"the generator made no valid deck in {MAX_DRAWS} attempts: {refusal}")


def shorter_lists(items: Sequence[T]) -> Iterator[list[T]]:
    """The list without a half, then without a quarter, and so on down to an eighth."""
    for pieces in (2, 4, 8):
        if len(items) > pieces // 2:
            size = -(-len(items) // pieces)
            for start in reversed(range(0, len(items), size)):
                yield [*items[:start], *items[start + size :]]


def smaller_variants(items: Sequence[T], smaller: Callable[[T], Iterator[T]]) -> Iterator[list[T]]:
    yield from shorter_lists(items)
    for index, item in enumerate(items):
        for variant in smaller(item):
            yield [*items[:index], variant, *items[index + 1 :]]
