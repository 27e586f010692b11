"""How `explain`, `trace` and `cards` speak of CALIB, and how it would read any cards."""

from collections.abc import Iterator
from dataclasses import replace

from ...teach.card_reading import UNREAD, Feed, LaidCard, Punched
from ..deck import cards as calib
from ..deck.cards import BUILT_IN, FLAGS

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
_CODES: dict[str, dict[Punched, str]] = {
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


def meaning(name: str, value: Punched) -> str:
    return _CODES[name].get(value, "") if name in _CODES else unit(name, value)


def unit(name: str, value: Punched) -> str:
    """A dial card has its counters in whole micrometres."""
    return ("um" if isinstance(value, int) else "m") if name in ("x", "y", "centre") else ""


def is_data(text: str) -> bool:
    cards = (LaidCard(0, text, layout) for layout in calib.POINTING.values())
    return any(
        None not in card.values.values() and card.within("point", 1, 25) and card.within("leg", 0, 4)
        for card in cards
    )


def is_first(text: str) -> bool:
    header = LaidCard(0, text, calib.HEADER)
    return all(header.within(flag, 0, 1) for flag in FLAGS) and header.within("comparator", 1, 15)


def lay_out(hopper: Feed) -> Iterator[LaidCard]:
    for header in hopper.cards(calib.HEADER):
        options = header.values
        if not header.text[:72].strip():
            yield replace(header, closes="deck")
            yield from hopper.cards(UNREAD)
            return
        yield header
        if options["grid"] == 3:
            for card in hopper.cards(calib.GRID):
                yield card
                if card.values["last"]:
                    break
        if options["old_header"]:
            yield from hopper.cards(calib.OLD_HEADER, 1)
        job = calib.Job(
            options["comparator"] or 0,
            0,
            (),
            (),
            dial=bool(options["dial"]),
            right_stage=options["stage"] == "R",
        )
        role = 1
        while pointing := next(hopper.cards(job.layout(role)), None):
            if not any(pointing.text[:72].replace("0", " ").split()):
                yield replace(pointing, closes="job")
                break
            yield pointing
            role = 3 if pointing.values["leg"] else 2
