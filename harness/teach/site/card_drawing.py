"""Draw a punched card as SVG. Lengths are in hundredths of an inch, and are those of a real card."""

from typing import NamedTuple

from markupsafe import Markup

from ...reading.hopper import Card
from ..card_fields import field_letters
from ..card_holes import CARD_ROWS, PUNCH_CODE
from .frame import render_part

CARD_WIDTH = 737.5
CARD_HEIGHT = 325
COLUMN_COUNT = 80
COLUMN_WIDTH = 8.7
ROW_HEIGHT = 25
HOLE_WIDTH = 5.5
HOLE_HEIGHT = 12.5
MARGIN = 25  # From the left edge to the middle of column 1, and from the top edge to the middle of row 12.
TYPED_TEXT_BASELINE = 13
FIELD_LETTERS_HEIGHT = 26  # The space under the card for the fields' letters.
ZONE_ROWS = (12, 11)  # The two rows that stand for no digit.


class _PlacedText(NamedTuple):
    """Text on a card. `x` has the position of the whole text, or one position for each character."""

    text: str
    x: str
    y: float


class _FieldMark(NamedTuple):
    """The tint over a field's columns, and the letter below it."""

    name: str
    letter: str
    left: float
    width: float


def blank_card_definition() -> Markup:
    """Return a hidden SVG that defines the blank card. A page that uses `draw_card` must include it once."""
    labels = []
    for row_index, row in enumerate(CARD_ROWS):
        baseline = _row_y(row_index) + 3
        if row in ZONE_ROWS:
            labels.append(_PlacedText(str(row), "11", baseline))
        else:
            labels.append(_text_in_columns(str(row) * COLUMN_COUNT, baseline))
    for number in (1, *range(5, COLUMN_COUNT + 1, 5)):
        labels.append(_PlacedText(str(number), f"{_column_x(number - 1):g}", CARD_HEIGHT - 6))
    return render_part("blank_card.svg", width=CARD_WIDTH, height=CARD_HEIGHT, labels=labels)


def draw_card(card: Card) -> Markup:
    """Return an SVG of a card with its holes and its typed text. Mark its fields, unless it is blank."""
    text = card.text.upper()
    fields = _field_marks(card) if text.strip() else []
    return render_part(
        "card.svg",
        text=text.strip(),
        width=CARD_WIDTH,
        height=CARD_HEIGHT,
        letters_height=FIELD_LETTERS_HEIGHT if fields else 0,
        fields=fields,
        typed=_text_in_columns(text, TYPED_TEXT_BASELINE),
        holes=_holes_path(text),
    )


def _field_marks(card: Card) -> list[_FieldMark]:
    """Return where each of a card's fields is, with its name and its letter."""
    marks = []
    for name, letter in field_letters(card.layout).items():
        _, first_column, edit = card.layout.slots[name]
        marks.append(
            _FieldMark(name, letter, _column_x(first_column - 0.5), round(COLUMN_WIDTH * edit.width, 2))
        )
    return marks


def _holes_path(text: str) -> str:
    """Return the SVG path data of a rectangle for each hole that punching `text` makes."""
    path = ""
    for column, character in enumerate(text):
        for row_index, row in enumerate(CARD_ROWS):
            if row in PUNCH_CODE.get(character, ()):
                left = _column_x(column) - HOLE_WIDTH / 2
                top = _row_y(row_index) - HOLE_HEIGHT / 2
                path += f"M{left:g} {top:g}h{HOLE_WIDTH}v{HOLE_HEIGHT}h-{HOLE_WIDTH}z"
    return path


def _text_in_columns(text: str, baseline: float) -> _PlacedText:
    """Return text with each character placed in its own column, whatever the font."""
    columns = [column for column, character in enumerate(text) if character != " "]
    positions = " ".join(f"{_column_x(column):g}" for column in columns)
    return _PlacedText(text.replace(" ", ""), positions, baseline)


def _column_x(column: float) -> float:
    """Return the x of the middle of a column, where the first column is 0."""
    return round(MARGIN + COLUMN_WIDTH * column, 2)


def _row_y(row_index: int) -> int:
    """Return the y of the middle of a row, where the top row is 0."""
    return MARGIN + ROW_HEIGHT * row_index
