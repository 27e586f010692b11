"""`cards` in the terminal. A card fills 80 columns, so its number and its values stand beside or below."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from string import ascii_letters
from typing import Any

from rich.text import Text

from ..reading.layout import Layout
from .card_reading import LaidCard, drawn
from .course import Teaching
from .lines import aligned, beside, heading, paragraph

RULER = "".join(f"....+{'.' * (5 - len(str(ten)))}{ten}" for ten in range(10, 81, 10))
CARDS_TO_A_RULER = 20
FRAME = 87  # The width of a drawn card with its edges and row numbers.
GAP = " | "


def cards_view(teaching: Teaching, cards: Sequence[LaidCard], width: int, hole: str = "") -> Iterator[Text]:
    """`hole` is the character for a hole, if the cards are to be drawn."""
    for _, run in groupby(cards, lambda card: (card.layout.title, card.closes)):
        alike = list(run)
        step = 1 if hole else CARDS_TO_A_RULER
        for start in range(0, len(alike), step):
            yield from _group(teaching, alike[start : start + step], width, hole)


def _group(teaching: Teaching, cards: Sequence[LaidCard], width: int, hole: str) -> Iterator[Text]:
    first, layout = cards[0], cards[0].layout
    numbers = f"Cards {first.number}-{cards[-1].number}" if cards[1:] else f"Card {first.number}"
    yield from heading(f"{numbers}: {f'ends the {first.closes}' if first.closes else layout.title}", width)
    if hole:
        yield from drawn(first.text, width >= FRAME, hole)
    if not any(card.text.strip() for card in cards):
        yield Text("blank", "dim")
        return
    margin = Text(" " * 5 * (bool(hole) and width >= FRAME))
    image = [margin + line for line in (Text(RULER, "dim"), Text(_key(layout), "cyan"), *map(_image, cards))]
    table = _rows(teaching, cards) if cards[1:] else _fields(teaching, first)
    left = len(image[0])
    if layout.slots and width >= left + len(GAP) + max(map(len, table)):
        yield from beside(image, table, left, GAP)
    else:
        yield from image
        if layout.slots:
            yield from (Text(), *table)
    for card in cards:
        yield from _remarks(card, width)


def _key(layout: Layout) -> str:
    """Each field's letter, in each of its columns."""
    key = [" "] * 80
    for letter, (_, at, edit) in zip(ascii_letters, layout.slots.values(), strict=False):
        key[at : at + edit.width] = letter * edit.width
    return "".join(key)


def _image(card: LaidCard) -> Text:
    text = Text(card.text)
    for name, (_, at, edit) in card.layout.slots.items():
        if card.values[name] is None:
            text.stylize("bold red reverse", at, at + edit.width)
    return text


def _span(layout: Layout, name: str) -> str:
    return layout.columns(name).partition(" ")[2]


def _value(card: LaidCard, name: str) -> str:
    value: Any = card.values[name]
    if value is None:
        return "??"
    if isinstance(value, str):
        return value.strip()
    fixed = f"{value:.{card.layout.slots[name].edit.decimals}f}"
    return fixed if float(fixed) == value and len(fixed) < 14 else repr(value)


def _fields(teaching: Teaching, card: LaidCard) -> list[Text]:
    """One card: a line for each field. Of a long list of like fields, the blank ones are only counted."""
    rows, blank = [("", "columns", "format", "field", "value")], 0
    for letter, (name, slot) in zip(ascii_letters, card.layout.slots.items(), strict=False):
        if card.punched(name).isspace() and (card.closes or re.search(r"\d", name)):
            blank += 1
            continue
        said = "" if card.values[name] is None else teaching.meaning(name, card.values[name])
        value = f"{_value(card, name)}  {said}".strip()
        rows.append((letter, _span(card.layout, name), str(slot.edit), name, value))
    return aligned(rows, "<><<<") + [Text(f"The other {blank} are blank, which reads as 0.", "dim")] * bool(
        blank
    )


def _rows(teaching: Teaching, cards: Sequence[LaidCard]) -> list[Text]:
    """Several cards: a line for each, under two lines of heading that match the ruler's two."""
    layout = cards[0].layout
    names = list(layout.slots)
    units = [teaching.unit(name, cards[0].values[name]) for name in names]
    rows = [
        [
            "",
            *(f"{letter} {_span(layout, name)}" for letter, name in zip(ascii_letters, names, strict=False)),
        ],
        ["card", *(f"{name} ({of})" if of else name for name, of in zip(names, units, strict=True))],
        *([str(card.number), *(_value(card, name) for name in names)] for card in cards),
    ]
    return aligned(rows, ">" * len(rows[0]), headings=2)


def _remarks(card: LaidCard, width: int) -> Iterator[Text]:
    for name, slot in card.layout.slots.items():
        punched = card.punched(name)
        place = f"Card {card.number}, {card.layout.columns(name)} ({name}): {punched!r}"
        if card.values[name] is None:
            yield from paragraph(f"{place} cannot be read as {slot.edit}.", width, style="bold red")
        elif slot.edit.letter != "A" and _blanks_count(card, name):
            yield from paragraph(f"{place} is {_value(card, name)}, since blanks read as zeros.", width)


def _blanks_count(card: LaidCard, name: str) -> bool:
    """Whether a blank after a digit changes the value. A case number is only a label."""
    punched = card.punched(name).lstrip()
    return (
        name != "case"
        and bool(card.values[name])
        and " " in (punched.rstrip() if "." in punched else punched)
    )
