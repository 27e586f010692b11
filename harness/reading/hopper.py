"""Reading a deck's cards one by one, each in the layout that the program expects next.

Each program states its order of cards once, in its `deck/order.py`. The deck's check follows that order with
a strict hopper, which refuses an unreadable card. `fanfold cards` follows it with a lenient one.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...port.runtime.edit import read
from ...port.runtime.format import Format, read_floats
from ..errors import InputError
from ..messages import CardError, CardPlace, Message
from .layout import BLANK_CARD, LARGEST_ON_CARD, SMALLEST_ON_CARD, CardLayout

FieldValue = int | float | str | None
UNREAD = CardLayout("card after the end of the deck", Format("(A80)"), ())


class Card:
    """One card, read in a layout. `card["x"]` is the value of a field, or None if it cannot be read.

    `source` names the deck in messages, and `number` is the card's position in the deck, counted from 1.
    """

    closes = ""  # What the card ends, if anything: "job", "run" or "deck".
    is_supplied = False  # Whether the hopper added the card, because the deck leaves it out.

    def __init__(self, text: str, layout: CardLayout, source: str = "", number: int = 0) -> None:
        self.text = text
        self.layout = layout
        self.source = source
        self.number = number
        self.is_readable = True
        try:
            values = read_floats(layout.form, text, len(layout.slots))
        except ValueError:
            self.is_readable = False
            values = tuple(self._read_field(name) for name in layout.slots)
        self.values: dict[str, Any] = dict(zip(layout.slots, values, strict=True))

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def _read_field(self, name: str) -> Any:
        """Return the value of one field, or None if it cannot be read."""
        try:
            return read(self.layout.slots[name].edit, self.field_text(name))
        except ValueError:
            return None

    def field_text(self, name: str) -> str:
        """Return the characters in the columns of a field."""
        return self.layout.field_text(self.text, name)

    def first_fault(self) -> InputError | None:
        """Return an error for the first field that cannot be read, or else the first that is out of range."""
        if not self.is_readable:
            name = next(name for name, value in self.values.items() if value is None)
            expected = "a whole number" if self.layout.slots[name].edit.letter == "I" else "a number"
            return self.error(name, f"{self.field_text(name).strip()!r} is not {expected}")
        for name in self.layout.real_fields:
            value = self.values[name]
            if value and not SMALLEST_ON_CARD < abs(value) < LARGEST_ON_CARD:
                text = self.field_text(name).strip()
                return self.error(name, f"{text!r} is out of range (a blank after a digit is a zero)")
        return None

    def place(self, name: str | None = None) -> CardPlace:
        """Return the position of the card, or of its field `name`, for the start of a message."""
        if name is None:
            return CardPlace(self.source, self.number, f" ({self.layout.title})")
        detail = f", {self.layout.describe_columns(name)} ({name}, {self.layout.title})"
        return CardPlace(self.source, self.number, detail, self.layout.columns(name))

    def error(self, name: str | None, cause: str, **values: object) -> CardError:
        """Return an error about the field `name`, or about the whole card if `name` is None.

        `values` fill the `{fields}` of `cause`. Pass that way whatever a table would call by another name.
        """
        return CardError(Message(cause, self.place(name), values))

    def is_between(self, name: str, least: float, most: float) -> bool:
        """Return whether a field can be read and has a value from `least` to `most`."""
        value = self.values[name]
        return value is not None and least <= value <= most

    def require_between(self, name: str, least: int, most: int) -> int:
        """Return the value of an integer field, and raise InputError unless it is from `least` to `most`."""
        value: int = self.values[name]
        if not least <= value <= most:
            raise self.error(name, f"{value} is not from {least} to {most}")
        return value


class Hopper:
    """A card reader's stack of cards, which are taken in order. Past the end it gives blank cards.

    A `strict` hopper raises InputError when it takes a card that has a fault in one of its fields.
    """

    def __init__(self, texts: Sequence[str], source: str = "", strict: bool = True) -> None:
        self.source = source
        self.taken: list[Card] = []  # With any closing cards that were supplied.
        self.position = 0  # The index of the next card.
        self._texts = texts
        self._strict = strict
        self._end = len(texts)  # The index after the last card that is not blank.
        while self._end and texts[self._end - 1] == BLANK_CARD:
            self._end -= 1

    @property
    def empty(self) -> bool:
        """Return whether nothing but blank cards is left."""
        return self.position >= self._end

    def peek(self, layout: CardLayout) -> Card:
        """Return the next card, read in a layout, without taking or checking it."""
        text = self._texts[self.position] if self.position < self._end else BLANK_CARD
        return Card(text, layout, self.source, self.position + 1)

    def take(self, layout: CardLayout) -> Card:
        """Take the next card, and return it read in a layout."""
        card = self.peek(layout)
        if self._strict and (fault := card.first_fault()):
            raise fault
        self.taken.append(card)
        self.position += 1
        return card

    def supply(self, text: str, layout: CardLayout) -> Card:
        """Add a closing card that the deck has left out to the cards taken, and return it."""
        card = Card(text, layout, self.source, self.position + 1)
        card.is_supplied = True
        self.taken.append(card)
        return card


def read_leniently(texts: Sequence[str], cards_in_order: Callable[[Hopper], Iterator[Card]]) -> list[Card]:
    """Return one card for each text, in the layout in which a program would read it, and refuse nothing.

    `cards_in_order` is the program's order of cards. Cards that it never takes get the layout UNREAD.
    """
    hopper = Hopper(texts, strict=False)
    cards = []
    for card in cards_in_order(hopper):
        if card.number > len(texts):
            break
        if not card.is_supplied:
            cards.append(card)
    while hopper.position < len(texts):
        cards.append(hopper.take(UNREAD))
    return cards
