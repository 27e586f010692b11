"""The named fields of a kind of card, and how values are punched into them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from ...port.runtime.edit import Descriptor
from ...port.runtime.format import Format, Slot
from ..errors import InputError

CARD_COLUMNS = 80
BLANK_CARD = " " * CARD_COLUMNS
# A field can hold a number outside these limits only by an exponent, which is then taken for a mistake.
SMALLEST_ON_CARD = 1e-12
LARGEST_ON_CARD = 1e12


@dataclass(frozen=True)
class CardLayout:
    """A program's FORMAT for one kind of card, with a name for each field that the program reads."""

    title: str
    form: Format
    names: Sequence[str]

    @cached_property
    def slots(self) -> dict[str, Slot]:
        """Return the position and the edit descriptor of each field, by the field's name."""
        return dict(zip(self.names, self.form.slots, strict=False))

    @cached_property
    def real_fields(self) -> list[str]:
        """Return the names of the fields that hold real numbers."""
        return [name for name, slot in self.slots.items() if slot.edit.letter in "FE"]

    def columns(self, name: str) -> range:
        """Return the columns of a field, counted from 1."""
        _, start, edit = self.slots[name]
        return range(start + 1, start + edit.width + 1)

    def column_range(self, name: str) -> str:
        """Return the columns of a field, counted from 1, such as "8" or "6-7"."""
        _, start, edit = self.slots[name]
        if edit.width == 1:
            return str(start + 1)
        return f"{start + 1}-{start + edit.width}"

    def describe_columns(self, name: str) -> str:
        """Return the columns of a field for a message, such as "column 8" or "columns 6-7"."""
        noun = "column" if self.slots[name].edit.width == 1 else "columns"
        return f"{noun} {self.column_range(name)}"

    def field_text(self, card_text: str, name: str) -> str:
        """Return the characters that a card has in the columns of a field."""
        _, start, edit = self.slots[name]
        return card_text[start : start + edit.width]

    def punch(self, values: Mapping[str, Any]) -> str:
        """Return the text of a card that has these values, by field name, and is otherwise blank.

        Raise InputError if a field cannot hold its value exactly.
        """
        card_text = BLANK_CARD
        for name, value in values.items():
            _, start, edit = self.slots[name]
            text = format_field(edit, value)
            if text is None:
                columns = self.describe_columns(name)
                raise InputError(f"{name} = {value} does not fit {columns} of the {self.title}")
            card_text = card_text[:start] + text + card_text[start + edit.width :]
        return card_text


def format_field(edit: Descriptor, value: Any) -> str | None:
    """Return text that FORTRAN reads as exactly `value` under an edit descriptor, or None if none fits.

    A real number is written without a point where possible: under F6.2, 12.3 is "  1230", but 1.234 is
    " 1.234".
    """
    if edit.letter == "A":
        return value.ljust(edit.width) if len(value) <= edit.width else None
    if edit.letter == "I" and type(value) is int:
        digits = str(value)
        return digits.rjust(edit.width) if len(digits) <= edit.width else None

    number = Decimal(str(value)).normalize()
    scaled = number.scaleb(edit.decimals)
    if scaled == int(scaled):
        digits = str(int(scaled))
        if len(digits) <= edit.width:
            return digits.rjust(edit.width)

    if edit.letter != "F":
        return None
    text = _with_decimal_point(number)
    return text.rjust(edit.width) if len(text) <= edit.width else None


def _with_decimal_point(number: Decimal) -> str:
    """Return the shortest text of a number that includes a decimal point, such as "-.25" or "12."."""
    integer_part, _, fraction = f"{number:f}".partition(".")
    if abs(number) < 1:
        integer_part = integer_part.removesuffix("0")
    return f"{integer_part}.{fraction}"


def nearest_in_field(edit: Descriptor, value: Decimal) -> Decimal | None:
    """Return the value rounded to as many decimals as fit in a field, or None if it is too large to fit."""
    if abs(value) >= LARGEST_ON_CARD:
        return None
    for decimals in range(edit.width, -1, -1):
        rounded = round(value, decimals)
        if format_field(edit, rounded):
            return rounded
    return None


def format_briefly(value: Decimal) -> str:
    """Return a number for a message: without trailing zeros, and with an exponent only if it is long."""
    return f"{float(value):.12g}"
