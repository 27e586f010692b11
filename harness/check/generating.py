"""Generate a program's random decks, and list the smaller versions of an input's parts for shrinking."""

import math
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import TypeVar

from ..descriptor import ProgramSubject
from ..engines.program import Deck
from ..errors import InputError

T = TypeVar("T")
MAX_DRAWS = 20  # Of one random input, before the generator counts as broken.


def synthetic_deck(
    subject: ProgramSubject, seed: int, index: int, cases: int | None = None, for_rewrite: bool = False
) -> Deck:
    """Return deck `index` of the random series that `seed` names. An invalid draw is drawn again.

    `cases` fixes the number of cases. With `for_rewrite`, no result depends on an uncertain reading.
    """
    random = Random(f"{subject.name} {seed} {index}")
    for _ in range(MAX_DRAWS):
        try:
            cards = subject.generate.random_cards(random, cases, index, for_rewrite)
            return subject.deck_checks.check_deck(cards, f"synthetic-{seed}-{index}")
        except InputError as error:
            last_error = error
    raise RuntimeError(f"the generator made no valid deck in {MAX_DRAWS} attempts: {last_error}")


def shorter_lists(items: Sequence[T], most_pieces: int = 8) -> Iterator[list[T]]:
    """Yield the list without each of its halves, then without each quarter, and so on.

    The pieces are halved until there are `most_pieces` of them or more, or until they are single items.

    >>> list(shorter_lists([1, 2, 3, 4]))
    [[1, 2], [3, 4], [1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]]
    """
    piece_count = 1
    while piece_count < min(most_pieces, len(items)):
        piece_count *= 2
        piece_size = math.ceil(len(items) / piece_count)
        for start in reversed(range(0, len(items), piece_size)):
            yield [*items[:start], *items[start + piece_size :]]


def smaller_variants(items: Sequence[T], smaller: Callable[[T], Iterator[T]]) -> Iterator[list[T]]:
    """Yield the list with items left out, and then with each item replaced by each of `smaller(item)`."""
    yield from shorter_lists(items)
    for index, item in enumerate(items):
        for variant in smaller(item):
            yield [*items[:index], variant, *items[index + 1 :]]
