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
CARDS_PER_RULER = 20
DRAWN_CARD_WIDTH = 87  # The width of a drawn card with its edges and row numbers.
DRAWN_CARD_MARGIN = 5  # The columns to the left of column 1 of a drawn card.
GAP = " | "


def cards_view(teaching: Teaching, cards: Sequence[Card], width: int, hole: str = "") -> Iterator[Text]:
    """Yield the lines that explain a deck, with neighbouring cards of one layout shown together.

    `width` is that of the terminal. If `hole` is a character, each card is drawn with it, one at a time.
    """
    group_size = 1 if hole else CARDS_PER_RULER
    for _, run in groupby(cards, lambda card: (card.layout.title, card.closes)):
        similar_cards = list(run)
        for start in range(0, len(similar_cards), group_size):
            yield from _group_view(teaching, similar_cards[start : start + group_size], width, hole)


def _group_view(teaching: Teaching, cards: Sequence[Card], width: int, hole: str) -> Iterator[Text]:
    """Yield the lines for cards of one layout: a heading, their text under a ruler, their values, remarks.

    The values stand beside the text if `width` allows, and otherwise below it.
    """
    first, layout = cards[0], cards[0].layout
    is_single = len(cards) == 1
    numbers = f"Card {first.number}" if is_single else f"Cards {first.number}-{cards[-1].number}"
    yield from heading(f"{numbers}: {card_kind(first)}", width)
    margin = Text()
    if hole:
        has_frame = width >= DRAWN_CARD_WIDTH
        yield from draw_card(first.text, has_frame, hole)
        if has_frame:
            margin = Text(" " * DRAWN_CARD_MARGIN)
    if not any(card.text.strip() for card in cards):
        yield Text("blank", "dim")
        return

    lines = [Text(RULER, "dim"), Text(_letter_line(layout), "cyan"), *map(_card_text, cards)]
    lines = [margin + line for line in lines]
    table = _field_table(teaching, first) if is_single else _card_table(teaching, cards)
    text_width = len(lines[0])
    if layout.slots and width >= text_width + len(GAP) + max(map(len, table)):
        yield from side_by_side(lines, table, text_width, GAP)
    else:
        yield from lines
        if layout.slots:
            yield Text()
            yield from table
    for card in cards:
        for remark in field_remarks(card):
            yield from paragraph(remark.text, width, style="bold red" if remark.unreadable else "")


def _letter_line(layout: CardLayout) -> str:
    """Return a line of 80 columns that has each field's letter in all the columns of that field."""
    columns = [" "] * 80
    for name, letter in field_letters(layout).items():
        _, start, edit = layout.slots[name]
        columns[start : start + edit.width] = letter * edit.width
    return "".join(columns)


def _card_text(card: Card) -> Text:
    """Return a card's text, with the fields that cannot be read marked in red."""
    text = Text(card.text)
    for name, (_, start, edit) in card.layout.slots.items():
        if card.values[name] is None:
            text.stylize("bold red reverse", start, start + edit.width)
    return text


def _field_table(teaching: Teaching, card: Card) -> list[Text]:
    """Return the lines of a table that describes one card, with a row for each field."""
    rows, note = describe_fields(teaching, card)
    lines = table_lines([FIELD_HEADINGS, *rows], "<><<<")
    if note:
        lines.append(Text(note, "dim"))
    return lines


def _card_table(teaching: Teaching, cards: Sequence[Card]) -> list[Text]:
    """Return the lines of a table with a row for each card and a column for each field.

    It has two lines of heading, so that each row is level with its card under the ruler and the letters.
    """
    layout = cards[0].layout
    names = list(layout.slots)
    units = [teaching.unit(name, cards[0].values[name]) for name in names]
    rows = [
        ["", *(f"{letter} {layout.column_range(name)}" for name, letter in field_letters(layout).items())],
        ["card", *(f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=True))],
        *([str(card.number), *(format_value(card, name) for name in names)] for card in cards),
    ]
    return table_lines(rows, ">" * len(rows[0]), headings=2)
