"""What a deck made from a table knows beyond its cards."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from ..engines.deck import Deck
from ..engines.loading import check_deck
from ..errors import InputError
from ..writing.results import Json

_CARD = re.compile(r"deck, card (\d+)[^:]*: ")


@dataclass
class Labelled:
    """Cards hold only numbers. `table` has the user's names for them, and is that key of the result."""

    table: Json


def check_as_table(
    program: str, cards: Sequence[str], corrected: Collection[int], reword: Callable[[int, str], str]
) -> Deck:
    """Check a table's cards as any deck's. `reword` puts a card's index and a cause in the table's terms."""

    def said(message: str) -> str:
        found = _CARD.match(message)
        return reword(int(found[1]) - 1, message[found.end() :]) if found else message

    try:
        deck = check_deck(program, cards, "deck", corrected)
    except InputError as error:
        raise InputError(said(str(error))) from None
    deck.notices = list(map(said, deck.notices))
    return deck
