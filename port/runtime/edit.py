"""Edit descriptors: how one value is read from a card or printed on paper."""

import math
import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from .arithmetic import NumberType, number_type

_INTEGER = re.compile(r"[+-]?\d+", re.ASCII)
_REAL = re.compile(r"([+-]?)(\d*)(\.\d*)?(?:[ED]([+-]?\d{1,2})|([+-]\d{1,2}))?", re.ASCII | re.IGNORECASE)
# Where blanks stand for a whole exponent or for all the digits, some compilers stop, or drop the sign.
_DOUBTFUL = re.compile(r".*[EDed]|-|[+-] +[+-].*")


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
    if not found or not (found[2] or (found[3] or "")[1:]) or _DOUBTFUL.fullmatch(field.strip()):
        raise ValueError(field)
    sign, whole, fraction, *exponents = found.groups()
    exponent = int(exponents[0] or exponents[1] or 0) - (0 if fraction else edit.decimals)
    return f"{sign}{whole}{fraction or ''}e{exponent}"


def read(edit: Descriptor, field: str) -> Any:
    return reader(edit, number_type())(field)


@cache
def reader(edit: Descriptor, real: NumberType) -> Callable[[str], Any]:
    """What reads a field under this descriptor, with a short way for the usual ones: a deck has thousands."""
    exponent = f"e{-edit.decimals}"

    def read_real(field: str) -> Any:
        digits = field.lstrip()
        usual = digits.isdigit() and digits.isascii()
        return real(digits + exponent if usual else decimal_text(edit, field))

    if edit.letter == "I":
        return lru_cache(1000)(lambda field: int(decimal_text(edit, field)))
    return str if edit.letter == "A" else read_real


def format_field(edit: Descriptor, value: Any, cdc: bool) -> str:
    """Return one field as the CDC 6600 printed it (if `cdc`), or else as the IBM did and gfortran does."""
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


def format_column(edit: Descriptor, values: Sequence[Any], cdc: bool) -> list[str]:
    """Return `format_field` of each value of a column. This is quicker than a value at a time."""
    letter, width, decimals, scale = edit
    kinds = set(map(type, values))
    if kinds == {int}:
        text_of = {value: format_field(edit, value, cdc) for value in set(values)}
        return [text_of[value] for value in values]
    if letter != "F" or kinds != {float} or decimals >= width - 2:
        return [format_field(edit, value, cdc) for value in values]
    factor, units = 10.0**scale, 10.0 ** (scale + decimals)
    fixed = f"%{'' if cdc else '#'}{width}.{decimals}f\n"
    column = fixed * len(values) % tuple([value * factor for value in values])
    texts = (column.replace(" 0.", "  .").replace("-0.", " -.") if cdc else column).split("\n")
    # Far from a tie, the rounding of the product cannot change a digit. NaN fails the test too.
    return [
        text
        if 0.0 < (size := abs(value) * units) < 1e12 and not 0.499 < size % 1.0 < 0.501 and len(text) == width
        else format_field(edit, value, cdc)
        for value, text in zip(values, texts, strict=False)
    ]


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
