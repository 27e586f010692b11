"""How `explain`, `trace` and `cards` speak of CALIB, and how it would read any cards."""

from collections.abc import Sequence

from ...reading.hopper import Card, FieldValue, read_leniently
from ..deck import cards as calib
from ..deck.cards import BUILT_IN, FLAGS
from ..deck.order import cards_in_order

REPORT = "NOS 57"
LESSON = "comparators"
DECK = "figure6.deck"
DECK_NOTE = "It holds the one case that NOS 57 prints, in its Figure 6."
_SUBSCRIPTED = (
    *("mx", "my", "mxy", "mpt", "mxbar", "m0", "sx", "sxbar", "sg", "vx", "vy", "xa", "ya"),
    *("Sx", "Sy", "Sb", "Sw", "Px", "Py", "Qx", "Qp"),
)
SYMBOLS = {name: f"{name[0]}_{name[1:]}" for name in _SUBSCRIPTED}
TRACE_UNITS = {"length": "m", "angle": "rad"}
TRACE_NOTE = "Lengths are in metres, and angles in radians. "
_CODES: dict[str, dict[FieldValue, str]] = {
    **{flag: {0: "no", 1: "yes"} for flag in FLAGS},
    "plot_option": {0: "maps (CALIB-E16)", 1: "no maps (CALIB-E16)"},
    "comparator": {
        **dict.fromkeys(range(1, 10), "Mann"),
        **dict.fromkeys((10, 11, 14), "Wild STK"),
        12: "Zeiss PSK, left",
        13: "Zeiss PSK, right",
        15: "special cards",
    },
    "stage": {" ": "left, or the only one", "R": "right"},
    "grid": {**{code: f"grid {number}" for code, number in enumerate(BUILT_IN)}, 3: "on the next cards"},
    "leg": {0: "not a leg"},
    "last": {1: "the grid's last card"},
}


def meaning(name: str, value: FieldValue) -> str:
    return _CODES[name].get(value, "") if name in _CODES else unit(name, value)


def unit(name: str, value: FieldValue) -> str:
    """A dial card has its counters in whole micrometres."""
    return ("um" if isinstance(value, int) else "m") if name in ("x", "y", "centre") else ""


def is_data(text: str) -> bool:
    cards = (Card(text, layout) for layout in calib.POINTING.values())
    return any(
        None not in card.values.values() and card.is_between("point", 1, 25) and card.is_between("leg", 0, 4)
        for card in cards
    )


def is_first(text: str) -> bool:
    header = Card(text, calib.HEADER)
    return all(header.is_between(flag, 0, 1) for flag in FLAGS) and header.is_between("comparator", 1, 15)


def lay_out(texts: Sequence[str]) -> list[Card]:
    """Return a deck's cards, each in the layout in which CALIB would read it."""
    return read_leniently(texts, cards_in_order)
