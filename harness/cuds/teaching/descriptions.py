"""How `explain`, `trace` and `cards` speak of CUDS, and how it would read any cards."""

from collections.abc import Iterator
from dataclasses import replace

from ...teach.card_reading import UNREAD, Feed, LaidCard, Punched
from ..deck import cards as cuds
from ..deck.checks import MOST_POINTS

REPORT = "the CUDS report"
LESSON = "tanks"
DECK = "figure9.deck"
DECK_NOTE = "It holds the run of the report's Figure 9. Cards marked FILLER stand in for unprinted points."
SYMBOLS: dict[str, str] = {}  # The equations use the program's own names.
TRACE_UNITS = {"x, y, r": "as named in each run"}
TRACE_NOTE = ""
_CODES: dict[str, dict[Punched, str]] = {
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


def meaning(name: str, value: Punched) -> str:
    return _CODES[name].get(value, "") if name in _CODES else _DATA.get(name, "")


def unit(name: str, value: Punched) -> str:
    return ""


def is_data(text: str) -> bool:
    card = LaidCard(0, text, cuds.DATA)
    return card.within("number", 1, MOST_POINTS) and card.within("dt", 1e-6, 1e4)


def is_first(text: str) -> bool:
    return False  # Eighteen numbers could be anything.


def lay_out(hopper: Feed) -> Iterator[LaidCard]:
    yield from hopper.cards(cuds.CHI_SQUARE, 1)
    yield from hopper.cards(cuds.F_TEST, 1)
    end = max((number for number, text in enumerate(hopper.texts, 1) if text.strip()), default=0)
    for title in hopper.cards(cuds.TITLE, max(end - hopper.taken, 0)):
        yield title
        yield from hopper.cards(cuds.SUBSET, 1)
        for count, card in enumerate(hopper.cards(cuds.DATA, max(end - hopper.taken, 0))):
            if count == MOST_POINTS and None in card.values.values():
                hopper.taken -= 1  # A full run needs no closing card: this is the next title.
                break
            if card.values["end"] == 1:
                yield replace(card, closes="run")
                break
            yield card
    yield from hopper.cards(UNREAD)
