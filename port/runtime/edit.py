"""Edit descriptors: how one value is read from a card or spelled on paper."""

import math
import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

from .arithmetic import real

_INTEGER = re.compile(r"[+-]?\d+", re.ASCII)
_REAL = re.compile(r"([+-]?)(\d*)(\.\d*)?(?:[ED]([+-]?\d{1,2})|([+-]\d{1,2}))?", re.ASCII | re.IGNORECASE)


class Descriptor(NamedTuple):
    """`kPFw.d`, `1PEw.d`, `Iw`, `Aw` or `A`."""

    letter: str
    width: int
    decimals: int = 0
    scale: int = 0

    def __str__(self) -> str:
        if self.letter in "IA":
            return f"{self.letter}{self.width}"
        return f"{f'{self.scale}P' if self.scale else ''}{self.letter}{self.width}.{self.decimals}"


def decimal_text(edit: Descriptor, field: str) -> str:
    """The number in a card's field. Blanks after its first character are zeros. May raise ValueError."""
    text = field.lstrip().replace(" ", "0") or "0"
    if text.isdigit() and text.isascii():
        return text if edit.letter == "I" else f"{text}e{-edit.decimals}"
    if edit.letter == "I":
        if not _INTEGER.fullmatch(text):
            raise ValueError(field)
        return text
    found = _REAL.fullmatch(text)
    if not found or not (found[2] or (found[3] or "")[1:]):
        raise ValueError(field)
    sign, whole, fraction, *exponents = found.groups()
    exponent = int(exponents[0] or exponents[1] or 0) - (0 if fraction else edit.decimals)
    return f"{sign}{whole}{fraction or ''}e{exponent}"


def read(edit: Descriptor, field: str) -> Any:
    if edit.letter == "A":
        return field
    text = decimal_text(edit, field)
    return int(text) if edit.letter == "I" else real(text)


def spell(edit: Descriptor, value: Any, cdc: bool) -> str:
    """One field, as the CDC 6600 spelled it, or else as the IBM did and gfortran does."""
    letter, width, decimals, scale = edit
    if letter == "A":
        return str(value)[:width].rjust(width) if width else str(value)
    if letter == "I":
        text = str(value)
    elif not math.isfinite(value):
        text = _not_finite(float(value), width, cdc)
    elif letter == "E":
        mantissa, exponent = f"{float(value) + 0.0:.{decimals}E}".split("E")
        text = mantissa + ("E" if len(exponent) == 3 else "") + exponent
    else:
        digits = _digits(value, decimals + scale).zfill(decimals)
        cut = len(digits) - decimals
        sign, whole = "-" if value < 0 else "", digits[:cut].lstrip("0")
        if not whole and (not decimals or (len(sign) + decimals + 1 < width and not (cdc and value))):
            whole = "0"
        text = sign + whole if cdc and not decimals else f"{sign}{whole}.{digits[cut:]}"
    return text.rjust(width) if len(text) <= width else "*" * width


def speller(edit: Descriptor, cdc: bool) -> Callable[[Any], str]:
    """`spell` for one descriptor, with a short way for the usual values: a printout has thousands."""
    letter, width, decimals, scale = edit
    fixed, factor, units = f"%{width}.{decimals}f", 10.0**scale, 10.0 ** (scale + decimals)

    def spell_fixed(value: Any) -> str:
        # Far from a tie, the rounding of the product cannot change a digit. NaN fails the test too.
        if type(value) is float and 0 < (size := abs(value) * units) < 1e12 and not 0.499 < size % 1 < 0.501:
            text = fixed % (value * factor)
            if len(text) == width:
                return text.replace(" 0.", "  .").replace("-0.", " -.") if cdc else text
        return spell(edit, value, cdc)

    if letter == "F" and 0 < decimals < width - 2:
        return spell_fixed
    if letter == "I":
        return lru_cache(1000, typed=True)(partial(spell, edit, cdc=cdc))
    return partial(spell, edit, cdc=cdc)


def _digits(value: Any, places: int) -> str:
    """The digits of abs(value) * 10**places, rounded."""
    if type(value) is float:
        return f"{abs(value):.{places}f}".replace(".", "")
    # The period machines rounded a tie up, where gfortran goes to the even digit.
    numerator, denominator = abs(value).as_integer_ratio()
    return str((2 * numerator * 10**places + denominator) // (2 * denominator))


def _not_finite(value: float, width: int, cdc: bool) -> str:
    if cdc:
        return "I" if math.isnan(value) else "R"
    if math.isnan(value):
        return "NaN"
    sign = "-" if value < 0 else ""
    return sign + ("Infinity" if width >= len(sign) + 8 else "Inf")
