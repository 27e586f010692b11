"""Users' values, made to fit the fields of a card."""

import math
import unicodedata
from decimal import Decimal

from ...port.runtime.edit import Descriptor
from ..errors import InputError
from .layout import LARGEST, Layout, spelling
from .text import quoted


def nearest(edit: Descriptor, value: Decimal) -> Decimal | None:
    """The value with as many of its decimals as the field holds, or None if it is too large."""
    if abs(value) >= LARGEST:
        return None
    roundings = (round(value, places) for places in range(edit.width, -1, -1))
    return next((rounded for rounded in roundings if spelling(edit, rounded)), None)


def option_value(layout: Layout, field: str, value: float, flag: str, notices: list[str]) -> Decimal:
    """A positive option. It may lose digits with a notice, but not a thousandth of itself."""
    if not (math.isfinite(value) and value > 0):
        raise InputError(f"{flag} must be a positive number, not {value}")
    edit, exact = layout.slots[field].edit, Decimal(str(value))
    held = nearest(edit, exact)
    if held is None or abs(held - exact) > exact / 1000:
        raise InputError(f"{flag} {value} does not fit the {edit.width} columns that CUDS has for it")
    if held != exact:
        notices.append(f"{flag} {value} is rounded to {short(held)}: CUDS has {edit.width} columns for it")
    return held


def card_text(text: str, width: int, what: str, notices: list[str]) -> str:
    """Text as a punch could make it: ASCII, and no wider than its field."""
    letters = unicodedata.normalize("NFKD", " ".join(text.split())).replace("\N{GREEK SMALL LETTER MU}", "u")
    plain = "".join(c if " " <= c <= "~" else "?" for c in letters if not unicodedata.combining(c))
    held = plain[:width].rstrip()
    if held != " ".join(text.split()):
        notices.append(
            f"{what} {quoted(text)} is printed as {held!r}: a card has {width} ASCII characters for it"
        )
    return held


def short(value: Decimal) -> str:
    """For a message: without trailing zeros, and with an exponent only if it is long."""
    return f"{float(value):.12g}"
