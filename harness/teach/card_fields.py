"""What a card's fields hold, in words, for the terminal and the site alike."""

import re
from collections.abc import Iterator
from string import ascii_letters
from typing import NamedTuple

from ..reading.layout import Layout
from .card_reading import LaidCard, Punched
from .course import Teaching

HEADINGS = ("", "columns", "format", "field", "value")


class Remark(NamedTuple):
    text: str
    unreadable: bool


def kind_of(card: LaidCard) -> str:
    return f"ends the {card.closes}" if card.closes else card.layout.title


def letters(layout: Layout) -> dict[str, str]:
    """The letter that marks each field's columns."""
    return dict(zip(layout.slots, ascii_letters, strict=False))


def span(layout: Layout, name: str) -> str:
    return layout.columns(name).partition(" ")[2]


def value_of(card: LaidCard, name: str) -> str:
    value: Punched = card.values[name]
    if value is None:
        return "??"
    if isinstance(value, str):
        return value.strip()
    fixed = f"{value:.{card.layout.slots[name].edit.decimals}f}"
    return fixed if float(fixed) == value and len(fixed) < 14 else repr(value)


def fields_of(teaching: Teaching, card: LaidCard) -> tuple[list[tuple[str, ...]], str]:
    """A row under HEADINGS for each field. Of a long list of like fields, a note counts the blank ones."""
    rows: list[tuple[str, ...]] = []
    for name, letter in letters(card.layout).items():
        if card.punched(name).isspace() and (card.closes or re.search(r"\d", name)):
            continue
        said = "" if card.values[name] is None else teaching.meaning(name, card.values[name])
        value = f"{value_of(card, name)}  {said}".strip()
        rows.append((letter, span(card.layout, name), str(card.layout.slots[name].edit), name, value))
    blank = len(card.layout.slots) - len(rows)
    return rows, f"The other {blank} are blank, which reads as 0." * bool(blank)


def remarks(card: LaidCard) -> Iterator[Remark]:
    for name, slot in card.layout.slots.items():
        place = f"Card {card.number}, {card.layout.columns(name)} ({name}): {card.punched(name)!r}"
        if card.values[name] is None:
            yield Remark(f"{place} cannot be read as {slot.edit}.", True)
        elif slot.edit.letter != "A" and _blanks_count(card, name):
            yield Remark(f"{place} is {value_of(card, name)}, since blanks read as zeros.", False)


def _blanks_count(card: LaidCard, name: str) -> bool:
    """Whether a blank after a digit changes the value. A case number is only a label."""
    punched = card.punched(name).lstrip()
    return (
        name != "case"
        and bool(card.values[name])
        and " " in (punched.rstrip() if "." in punched else punched)
    )
