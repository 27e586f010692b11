"""Draw a punched card as SVG. Lengths are in hundredths of an inch, and are those of a real card."""

from ...reading.hopper import Card
from ...writing.html import escape
from ..card_fields import field_letters
from ..card_holes import CARD_ROWS, PUNCH_CODE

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


def blank_card_definition() -> str:
    """Return a hidden SVG that defines the blank card. A page that uses `draw_card` must include it once."""
    digit_rows = ""
    zone_labels = ""
    for row_index, row in enumerate(CARD_ROWS):
        baseline = _row_y(row_index) + 3
        if row in ZONE_ROWS:
            zone_labels += f'<text class="digits" x="11" y="{baseline}">{row}</text>'
        else:
            digit_rows += _text_in_columns(str(row) * COLUMN_COUNT, baseline, "digits")
    column_numbers = "".join(
        f'<text class="digits" x="{_column_x(number - 1):g}" y="{CARD_HEIGHT - 6}">{number}</text>'
        for number in (1, *range(5, COLUMN_COUNT + 1, 5))
    )
    outline = f'<path class="stock" d="M14 0H{CARD_WIDTH}V{CARD_HEIGHT}H0V24Z"/>'  # With one corner cut off.
    blank_card = f'<g id="stock">{outline}{digit_rows}{zone_labels}{column_numbers}</g>'
    return f'<svg class="unseen" aria-hidden="true"><defs>{blank_card}</defs></svg>'


def draw_card(card: Card) -> str:
    """Return an SVG of a card with its holes and its typed text. Mark its fields, unless it is blank."""
    text = card.text.upper()
    is_blank = not text.strip()
    label = "A blank card" if is_blank else f"A card punched {text.strip()}"
    field_marks = "" if is_blank else _field_marks(card)
    height = CARD_HEIGHT + FIELD_LETTERS_HEIGHT if field_marks else CARD_HEIGHT
    typed_text = _text_in_columns(text, TYPED_TEXT_BASELINE, "typed")
    return (
        f'<svg class="card" viewBox="0 0 {CARD_WIDTH} {height}" role="img" aria-label="{escape(label)}">'
        f'<use href="#stock"/>{field_marks}{typed_text}<path class="holes" d="{_holes_path(text)}"/></svg>'
    )


def _field_marks(card: Card) -> str:
    """Return SVG that tints each field's columns, in alternating colours, with the field's letter below."""
    marks = ""
    for index, (name, letter) in enumerate(field_letters(card.layout).items()):
        _, first_column, edit = card.layout.slots[name]
        left = _column_x(first_column - 0.5)
        width = round(COLUMN_WIDTH * edit.width, 2)
        marks += (
            f'<g class="field-{index % 2}"><title>{escape(name)}</title>'
            f'<rect x="{left:g}" width="{width:g}" height="{CARD_HEIGHT}"/>'
            f'<path d="M{left + 1:g} {CARD_HEIGHT + 5}h{width - 2:g}"/>'
            f'<text x="{left + width / 2:g}" y="{CARD_HEIGHT + 20}">{letter}</text></g>'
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


def _text_in_columns(text: str, baseline: float, css_class: str) -> str:
    """Return an SVG <text> that places each character in its own column, whatever the font."""
    columns = [column for column, character in enumerate(text) if character != " "]
    if not columns:
        return ""
    positions = " ".join(f"{_column_x(column):g}" for column in columns)
    characters = escape(text.replace(" ", ""))
    return f'<text class="{css_class}" x="{positions}" y="{baseline:g}">{characters}</text>'


def _column_x(column: float) -> float:
    """Return the x of the middle of a column, where the first column is 0."""
    return round(MARGIN + COLUMN_WIDTH * column, 2)


def _row_y(row_index: int) -> int:
    """Return the y of the middle of a row, where the top row is 0."""
    return MARGIN + ROW_HEIGHT * row_index
