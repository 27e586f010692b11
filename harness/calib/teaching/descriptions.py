"""Describes CALIB's symbols, units and cards for `explain`, `trace` and `cards`."""

from collections.abc import Sequence

from ...reading.hopper import Card, FieldValue, read_leniently
from ..deck import cards as calib
from ..deck.cards import BUILT_IN, FLAGS, GRID_ON_CARDS, MAX_COMPARATOR, MAX_LEG, MAX_POINTS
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
    "grid": {
        **{code: f"grid {number}" for code, number in enumerate(BUILT_IN)},
        GRID_ON_CARDS: "on the next cards",
    },
    "leg": {0: "not a leg"},
    "last": {1: "the grid's last card"},
}


def meaning(name: str, value: FieldValue) -> str:
    """Return what the value in a card's field means: the sense of a code, the unit of a length, or ""."""
    if name in _CODES:
        return _CODES[name].get(value, "")
    return unit(name, value)


def unit(name: str, value: FieldValue) -> str:
    """Return the unit of a card's field, or "" if the field is not a length."""
    if name not in ("x", "y", "centre"):
        return ""
    # Only a dial card has integer lengths: its counters are in micrometres.
    return "um" if isinstance(value, int) else "m"


def is_data(text: str) -> bool:
    """Return whether a line reads as a pointing card in any of CALIB's layouts."""
    for layout in calib.POINTING.values():
        card = Card(text, layout)
        is_readable = None not in card.values.values()
        if is_readable and card.is_between("point", 1, MAX_POINTS) and card.is_between("leg", 0, MAX_LEG):
            return True
    return False


def is_first(text: str) -> bool:
    """Return whether a line reads as the header card with which a CALIB deck starts."""
    header = Card(text, calib.HEADER)
    has_valid_flags = all(header.is_between(flag, 0, 1) for flag in FLAGS)
    return has_valid_flags and header.is_between("comparator", 1, MAX_COMPARATOR)


def lay_out(texts: Sequence[str]) -> list[Card]:
    """Return a deck's cards, each in the layout in which CALIB would read it."""
    return read_leniently(texts, cards_in_order)
