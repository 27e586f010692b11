"""`cards` in the terminal. A card fills 80 columns, so its number and its values stand beside or below."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.text import Text

from ..protocols.teaching import Teaching
from ..reading.hopper import Card
from ..reading.layout import CardLayout
from .card_fields import (
    FIELD_HEADINGS,
    card_kind,
    describe_fields,
    field_letters,
    field_remarks,
    format_value,
)
from .card_holes import draw_card
from .lines import heading, paragraph, side_by_side, table_lines

RULER = "".join(f"....+{'.' * (5 - len(str(ten)))}{ten}" for ten in range(10, 81, 10))
CARDS_TO_A_RULER = 20
FRAME = 87  # The width of a drawn card with its edges and row numbers.
GAP = " | "


def cards_view(teaching: Teaching, cards: Sequence[Card], width: int, hole: str = "") -> Iterator[Text]:
    """`hole` is the character for a hole, if the cards are to be drawn."""
    for _, run in groupby(cards, lambda card: (card.layout.title, card.closes)):
        alike = list(run)
        step = 1 if hole else CARDS_TO_A_RULER
        for start in range(0, len(alike), step):
            yield from _group(teaching, alike[start : start + step], width, hole)


def _group(teaching: Teaching, cards: Sequence[Card], width: int, hole: str) -> Iterator[Text]:
    first, layout = cards[0], cards[0].layout
    numbers = f"Cards {first.number}-{cards[-1].number}" if cards[1:] else f"Card {first.number}"
    yield from heading(f"{numbers}: {card_kind(first)}", width)
    if hole:
        yield from draw_card(first.text, width >= FRAME, hole)
    if not any(card.text.strip() for card in cards):
        yield Text("blank", "dim")
        return
    margin = Text(" " * 5 * (bool(hole) and width >= FRAME))
    image = [margin + line for line in (Text(RULER, "dim"), Text(_key(layout), "cyan"), *map(_image, cards))]
    table = _rows(teaching, cards) if cards[1:] else _fields(teaching, first)
    left = len(image[0])
    if layout.slots and width >= left + len(GAP) + max(map(len, table)):
        yield from side_by_side(image, table, left, GAP)
    else:
        yield from image
        if layout.slots:
            yield from (Text(), *table)
    for card in cards:
        for remark in field_remarks(card):
            yield from paragraph(remark.text, width, style="bold red" * remark.unreadable)


def _key(layout: CardLayout) -> str:
    """Each field's letter, in each of its columns."""
    key = [" "] * 80
    for name, letter in field_letters(layout).items():
        _, at, edit = layout.slots[name]
        key[at : at + edit.width] = letter * edit.width
    return "".join(key)


def _image(card: Card) -> Text:
    text = Text(card.text)
    for name, (_, at, edit) in card.layout.slots.items():
        if card.values[name] is None:
            text.stylize("bold red reverse", at, at + edit.width)
    return text


def _fields(teaching: Teaching, card: Card) -> list[Text]:
    """One card: a line for each field."""
    rows, note = describe_fields(teaching, card)
    return table_lines([FIELD_HEADINGS, *rows], "<><<<") + [Text(note, "dim")] * bool(note)


def _rows(teaching: Teaching, cards: Sequence[Card]) -> list[Text]:
    """Several cards: a line for each, under two lines of heading that match the ruler's two."""
    layout = cards[0].layout
    names = list(layout.slots)
    units = [teaching.unit(name, cards[0].values[name]) for name in names]
    rows = [
        ["", *(f"{letter} {layout.column_range(name)}" for name, letter in field_letters(layout).items())],
        ["card", *(f"{name} ({of})" if of else name for name, of in zip(names, units, strict=True))],
        *([str(card.number), *(format_value(card, name) for name in names)] for card in cards),
    ]
    return table_lines(rows, ">" * len(rows[0]), headings=2)
