"""From a file, or from cards in memory, to a checked deck."""

import hashlib
from collections.abc import Collection, Sequence
from pathlib import Path

from ..reading.cards import read_cards
from ..reading.text import read_bytes
from .deck import Deck


def check_deck(program: str, cards: Sequence[str], name: str, corrected: Collection[int] = ()) -> Deck:
    """Two of the errata change what a deck may hold, so the checks need to know which are mended."""
    if program == "calib":
        from ..calib.deck_checks import check_calib

        return check_calib(cards, name, corrected)
    from ..cuds.deck_checks import check_cuds

    return check_cuds(cards, name, corrected)


def load_deck(program: str, path: Path, corrected: Collection[int] = (), data: bytes | None = None) -> Deck:
    data = read_bytes(path) if data is None else data
    deck = check_deck(program, read_cards(data, str(path)), str(path), corrected)
    deck.inputs[path.name] = hashlib.sha256(data).hexdigest()
    return deck
