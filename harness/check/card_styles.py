"""Punch a deck's cards again in other styles, which the program reads as the same values.

A rewrite has a card reader of its own. Cards that all look alike would leave most of that reader untried.
"""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from random import Random
from string import digits

from ...port.runtime.edit import Descriptor, decimal_text
from ..reading.hopper import Card
from ..reading.layout import CARD_COLUMNS

SHARE_WITH_REMARKS = 0.5  # Of the cards. The others leave their unread columns blank.


def in_mixed_styles(cards: Sequence[Card], random: Random, blank_columns: Collection[int] = ()) -> list[str]:
    """Return the cards' texts with each number in a random style, and digits in the unread columns.

    The unread `blank_columns`, counted from 1, stay blank. A closing card is unchanged.
    """
    return [card.text if card.closes else _restyled(card, random, blank_columns) for card in cards]


def _restyled(card: Card, random: Random, blank_columns: Collection[int]) -> str:
    """Return the text of one card with each number in a random style, and by chance with remarks."""
    characters = list(card.text)
    if random.random() < SHARE_WITH_REMARKS:
        characters = random.choices(digits, k=CARD_COLUMNS)
        for column in blank_columns:
            characters[column - 1] = " "
    for name, (_, start, edit) in card.layout.slots.items():
        text = card.field_text(name)
        if edit.letter != "A":
            text = random.choice(field_styles(edit, text))
        characters[start : start + edit.width] = text
    return "".join(characters)


@lru_cache(1000)
def field_styles(edit: Descriptor, text: str) -> list[str]:
    """Return the ways to punch the number that `text` holds in a field, `text` itself included.

    Under F6.2, the text "  1230" gives "  1230", "001230", " +1230", "  123 ", "  12.3", "12.3  ", ".123E2",
    ".123D2", ".123+2" and " 123E1", among others. A blank after a digit is a zero.
    """
    number = Decimal(decimal_text(edit, text))
    if text.isspace():
        return [text, "0".rjust(edit.width), "0" * edit.width]
    candidates = [text, *_styles_without_point(edit, number)]
    if edit.letter == "F" and number:
        candidates += _styles_with_point(edit, number)
        candidates += _styles_with_exponent(edit, number)
    fitting = [candidate.rjust(edit.width) for candidate in candidates if len(candidate) <= edit.width]
    return list(dict.fromkeys(fitting))


def _styles_without_point(edit: Descriptor, number: Decimal) -> Iterator[str]:
    """Yield a number with its point implied: with leading zeros, with a plus, and with blanks for zeros."""
    scaled = number.scaleb(edit.decimals)
    if scaled != int(scaled):
        return
    yield f"{int(scaled):0{edit.width}d}"
    if scaled:
        yield f"{int(scaled):+d}"
        yield str(int(scaled)).replace("0", " ")


def _styles_with_point(edit: Descriptor, number: Decimal) -> Iterator[str]:
    """Yield a number with a punched point, justified to the right and to the left."""
    sign = "-" if number < 0 else ""
    integer_part, _, fraction = f"{abs(number).normalize():f}".partition(".")
    for text in (f"{sign}{integer_part}.{fraction}", f"{sign}{integer_part.lstrip('0')}.{fraction}"):
        yield text
        yield text.ljust(edit.width)


def _styles_with_exponent(edit: Descriptor, number: Decimal) -> Iterator[str]:
    """Yield a number with each kind of exponent: after E, after D, and after nothing but its sign."""
    sign = "-" if number < 0 else ""
    _, digit_values, exponent = number.normalize().as_tuple()
    mantissa = "".join(map(str, digit_values))
    power = int(exponent) + len(mantissa)
    yield f"{sign}.{mantissa}E{power}"
    yield f"{sign}.{mantissa}D{power}"
    yield f"{sign}.{mantissa}{power:+d}"
    yield f"{sign}{mantissa}E{int(exponent) + edit.decimals}"  # Without a point, decimals are still implied.


def in_styles_of(cards: Sequence[Card], original: Sequence[Card]) -> list[str]:
    """Return the cards' texts, each punched as in the `original` deck if a card there has the same values.

    Shrinking punches a part of a deck afresh, which would hide a fault in reading the original's styles.
    """
    original_texts = {_contents(card): card.text for card in original}
    return [original_texts.get(_contents(card), card.text) for card in cards]


def _contents(card: Card) -> tuple[object, ...]:
    """Return all that a program reads from a card."""
    return card.layout.title, *card.values.values()
