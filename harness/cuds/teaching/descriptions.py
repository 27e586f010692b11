"""How `explain`, `trace` and `cards` speak of CUDS, and how it would read any cards."""

from collections.abc import Sequence

from ...reading.hopper import Card, FieldValue, read_leniently
from ..deck import cards as cuds
from ..deck.order import MOST_POINTS, cards_in_order

REPORT = "the CUDS report"
LESSON = "tanks"
DECK = "figure9.deck"
DECK_NOTE = "It holds the run of the report's Figure 9. Cards marked FILLER stand in for unprinted points."
SYMBOLS: dict[str, str] = {}  # The equations use the program's own names.
TRACE_UNITS = {"x, y, r": "as named in each run"}
TRACE_NOTE = ""
_CODES: dict[str, dict[FieldValue, str]] = {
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
_DATA = {"y_increment": "added", "x": "level", "dt": "liquid's density", "dm": "manometer's density"}


def meaning(name: str, value: FieldValue) -> str:
    return _CODES[name].get(value, "") if name in _CODES else _DATA.get(name, "")


def unit(name: str, value: FieldValue) -> str:
    return ""


def is_data(text: str) -> bool:
    card = Card(text, cuds.DATA)
    return card.is_between("number", 1, MOST_POINTS) and card.is_between("dt", 1e-6, 1e4)


def is_first(text: str) -> bool:
    return False  # Eighteen numbers could be anything.


def lay_out(texts: Sequence[str]) -> list[Card]:
    """Return a deck's cards, each in the layout in which CUDS would read it."""
    return read_leniently(texts, cards_in_order)
