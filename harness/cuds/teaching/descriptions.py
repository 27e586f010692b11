"""Describes CUDS and its cards for `explain`, `trace` and `cards`."""

from collections.abc import Sequence

from ...reading.hopper import Card, FieldValue, read_leniently
from ..deck.cards import DATA
from ..deck.order import MOST_POINTS, cards_in_order

REPORT = "the CUDS report"
LESSON = "tanks"
DECK = "figure9.deck"
DECK_NOTE = "It holds the run of the report's Figure 9. Cards marked FILLER stand in for unprinted points."
SYMBOLS: dict[str, str] = {}  # The equations use the program's own names.
TRACE_UNITS = {"x, y, r": "as named in each run"}
TRACE_NOTE = ""
_CODE_MEANINGS: dict[str, dict[FieldValue, str]] = {
    "standard_value": {0: "taken as 1"},
    "instrument_factor": {0: "no fits against R"},
    "option": {
        0: "all of 1 to 4",
        1: "every point",
        2: "every 2nd point",
        3: "every 3rd point",
        4: "every 4th point",
    },
    "average": {0: "no", **dict.fromkeys(range(1, 10), "yes")},
}
_FIELD_MEANINGS = {
    "y_increment": "added",
    "x": "level",
    "dt": "liquid's density",
    "dm": "manometer's density",
}


def meaning(name: str, value: FieldValue) -> str:
    """Return a few words that explain this value of a card's field, or "" if it needs none."""
    if name in _CODE_MEANINGS:
        return _CODE_MEANINGS[name].get(value, "")
    return _FIELD_MEANINGS.get(name, "")


def unit(name: str, value: FieldValue) -> str:
    """Return the unit to show beside a field's value: none, since each run of CUDS names its own units."""
    return ""


def is_data(text: str) -> bool:
    """Return whether a card looks like a CUDS data card, with a plausible point number and density."""
    card = Card(text, DATA)
    return card.is_between("number", 1, MOST_POINTS) and card.is_between("dt", 1e-6, 1e4)


def is_first(text: str) -> bool:
    """Return whether a card is recognisably a deck's first. It never is: 18 numbers could be anything."""
    return False


def lay_out(texts: Sequence[str]) -> list[Card]:
    """Return a deck's cards, each in the layout in which CUDS would read it."""
    return read_leniently(texts, cards_in_order)
