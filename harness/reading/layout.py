"""A card's fields by name, read with errors that give the card and the columns, and punched."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from ...port.runtime.edit import Descriptor, read
from ...port.runtime.format import Format, Slot, read_floats
from ..errors import InputError

BLANK = " " * 80
SMALLEST, LARGEST = 1e-12, 1e12  # No card means less or more; only an exponent can say it.


@dataclass(frozen=True)
class Layout:
    """The program's own FORMAT for a kind of card, with a name for each field that it reads."""

    title: str
    form: Format
    names: Sequence[str]

    @cached_property
    def slots(self) -> dict[str, Slot]:
        return dict(zip(self.names, self.form.slots, strict=False))

    @cached_property
    def reals(self) -> list[str]:
        return [name for name, slot in self.slots.items() if slot.edit.letter in "FE"]

    def columns(self, name: str) -> str:
        _, at, edit = self.slots[name]
        return f"column {at + 1}" if edit.width == 1 else f"columns {at + 1}-{at + edit.width}"

    def field(self, card: str, name: str) -> str:
        _, at, edit = self.slots[name]
        return card[at : at + edit.width]

    def punch(self, values: Mapping[str, Any]) -> str:
        """A card with these fields. InputError if one cannot hold its value exactly."""
        card = BLANK
        for name, value in values.items():
            _, at, edit = self.slots[name]
            text = spelling(edit, value)
            if text is None:
                raise InputError(f"{name} = {value} does not fit {self.columns(name)} of the {self.title}")
            card = card[:at] + text + card[at + edit.width :]
        return card


def spelling(edit: Descriptor, value: Any) -> str | None:
    """A field that reads as exactly this value, or None if there is none."""
    if edit.letter == "A":
        return value.ljust(edit.width) if len(value) <= edit.width else None
    if edit.letter == "I" and type(value) is int:
        return str(value).rjust(edit.width) if len(str(value)) <= edit.width else None
    number = Decimal(str(value)).normalize()
    implied = number.scaleb(edit.decimals)
    if implied == int(implied) and len(text := str(int(implied))) <= edit.width:
        return text.rjust(edit.width)
    whole, _, fraction = f"{number:f}".partition(".")
    text = f"{whole.removesuffix('0') if abs(number) < 1 else whole}.{fraction}"
    return text.rjust(edit.width) if edit.letter == "F" and len(text) <= edit.width else None


class Card:
    """One card of a deck, read by a layout: `card["x"]` is an int, a float or text."""

    def __init__(self, source: str, number: int, text: str, layout: Layout) -> None:
        self.source, self.number, self.text, self.layout = source, number, text, layout
        try:
            values = read_floats(layout.form, text, len(layout.slots))
        except ValueError:
            raise next(self._misfits()) from None
        self.values = dict(zip(layout.slots, values, strict=True))
        for name in layout.reals:
            if (value := self.values[name]) and not SMALLEST < abs(value) < LARGEST:
                field = layout.field(text, name).strip()
                raise self.error(name, f"{field!r} is out of range (a blank after a digit is a zero)")

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def _misfits(self) -> Iterator[InputError]:
        for name, (_, _, edit) in self.layout.slots.items():
            field = self.layout.field(self.text, name)
            try:
                read(edit, field)
            except ValueError:
                kind = "a whole number" if edit.letter == "I" else "a number"
                yield self.error(name, f"{field.strip()!r} is not {kind}")

    def place(self, name: str | None = None) -> str:
        if name is None:
            return f"{self.source}, card {self.number} ({self.layout.title})"
        return f"{self.source}, card {self.number}, {self.layout.columns(name)} ({name}, {self.layout.title})"

    def error(self, name: str | None, cause: str) -> InputError:
        return InputError(f"{self.place(name)}: {cause}")

    def within(self, name: str, least: int, most: int) -> int:
        value: int = self[name]
        if not least <= value <= most:
            raise self.error(name, f"{value} is not from {least} to {most}")
        return value


class Hopper:
    """The cards of a deck, taken in order. Past the end they are blank."""

    def __init__(self, cards: Sequence[str], source: str) -> None:
        self.waiting = list(cards)
        while self.waiting and self.waiting[-1] == BLANK:
            self.waiting.pop()
        self.source = source
        self.number = 0
        self.taken: list[Card] = []

    @property
    def empty(self) -> bool:
        return self.number >= len(self.waiting)

    def peek(self, layout: Layout) -> Card:
        return Card(self.source, self.number + 1, BLANK if self.empty else self.waiting[self.number], layout)

    def take(self, layout: Layout) -> Card:
        self.taken.append(self.peek(layout))
        self.number += 1
        return self.taken[-1]

    def supply(self, text: str, layout: Layout) -> None:
        """Add a closing card that the deck may leave out."""
        self.taken.append(Card(self.source, self.number + 1, text, layout))


def nearest(edit: Descriptor, value: Decimal) -> Decimal | None:
    """The value with as many of its decimals as the field holds, or None if it is too large."""
    if abs(value) >= LARGEST:
        return None
    roundings = (round(value, places) for places in range(edit.width, -1, -1))
    return next((rounded for rounded in roundings if spelling(edit, rounded)), None)


def short(value: Decimal) -> str:
    """For a message: without trailing zeros, and with an exponent only if it is long."""
    return f"{float(value):.12g}"
