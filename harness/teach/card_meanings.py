"""What the value of a card's field means, where its name does not say."""

from typing import Any

from ..calib.deck import BUILT_IN, FLAGS

_CODES: dict[str, dict[Any, str]] = {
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
_CUDS_DATA = {"y_increment": "added", "x": "level", "dt": "liquid's density", "dm": "manometer's density"}


def meaning(program: str, name: str, value: Any) -> str:
    if name in _CODES:
        return _CODES[name].get(value, "")
    if program == "cuds":
        return _CUDS_DATA.get(name, "")
    return unit(program, name, value)


def unit(program: str, name: str, value: Any) -> str:
    """A dial card has its counters in whole micrometres."""
    if program == "calib" and name in ("x", "y", "centre"):
        return "um" if isinstance(value, int) else "m"
    return ""
