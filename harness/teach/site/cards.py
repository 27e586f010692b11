"""A deck's page: each card drawn as it was punched, with its fields marked and read."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from ...descriptor import ProgramSubject
from ...reading.hopper import UNREAD, Card
from ...writing.html import escape
from ..card_fields import FIELD_HEADINGS, card_kind, describe_fields, field_letters, field_remarks
from ..card_holes import CARD_ROWS, PUNCH_CODE
from ..course import Teaching
from .frame import Page, cards_path, console, link, linked, map_path, table

# In hundredths of an inch, a real card's: 7 3/8 by 3 1/4, with holes of 0.055 by 0.125.
WIDTH, HEIGHT, COLUMN, ROW, HOLE_WIDTH, HOLE_HEIGHT = 737.5, 325, 8.7, 25, 5.5, 12.5
MARGIN = 25  # To the middle of column 1, and of row 12.
BELOW = 26  # Room for the fields' letters.


def cards_page(subject: ProgramSubject, texts: Sequence[str]) -> Page:
    teaching, name = subject.teaching, subject.name
    cards, deck = teaching.lay_out(texts), f"examples/{teaching.DECK}"
    parts = [
        _stock(),
        f'<p class="lead">{linked(deck)} has {len(cards)} cards. {escape(teaching.DECK_NOTE)}</p>',
        f"<p>A card has no commas: {link(map_path(name), name.upper())} knows a field by its columns alone, "
        "which are tinted and lettered here. A field's format supplies the decimal point, so under F6.2 "
        "the digits 1234 are 12.34. A blank after a digit is a zero.</p>",
    ]
    for kind, run in groupby(cards, card_kind):
        first, *rest = run
        parts += [f"<h2>Card {first.number}: {escape(kind)}</h2>", _card(teaching, first)]
        if rest:
            parts.append(
                f'<p>{len(rest)} more like it follow. Open one to see its holes.</p><div class="deck">'
            )
            parts += [
                f'<details><summary><span class="note">{card.number:3}</span> {escape(card.text.rstrip())}'
                f"</summary>{_card(teaching, card)}</details>"
                for card in rest
            ]
            parts.append("</div>")
    keys = "".join(
        sorted(PUNCH_CODE.keys() - {" "}, key=lambda key: (not key.isdigit(), not key.isalpha(), key))
    )
    parts += [
        "<h2>The code of the holes</h2>",
        "<p>A digit is one hole, in its own row. A letter adds a hole in one of the top three rows. "
        "These are the keys of the IBM 029 punch.</p>",
        _drawing(Card(f"{keys[:10]}   {keys[10:36]}   {keys[36:]}", UNREAD)),
        "<p>The terminal draws any deck:</p>",
        console([f"$ fanfold cards {deck} --card 3 --holes"]),
    ]
    return Page(
        cards_path(name), f"The cards of {name.upper()}", "\n".join(parts), cards_path(name), wide=True
    )


def _card(teaching: Teaching, card: Card) -> str:
    if not card.text.strip():
        return f'<div class="punched">{_drawing(card)}<p class="note">It is blank.</p></div>'
    rows, note = describe_fields(teaching, card)
    rows = [row._replace(name=row.name.replace("_", " ")) for row in rows]
    notes = filter(None, [note, *(remark.text for remark in field_remarks(card))])
    return (
        f'<div class="punched">{_drawing(card)}<div class="scroll">'
        + table(FIELD_HEADINGS, ([linked(cell) for cell in row] for row in rows), "fields")
        + "".join(f'<p class="note">{escape(text)}</p>' for text in notes)
        + "</div></div>"
    )


def _x(column: float) -> float:
    """Of a column's middle, counted from 0."""
    return round(MARGIN + COLUMN * column, 2)


def _lettering(characters: Iterable[tuple[int, str]], y: float, kind: str) -> str:
    """Each character is placed by itself, so that any font keeps the columns."""
    marks = [(column, character) for column, character in characters if character != " "]
    places = " ".join(f"{_x(column):g}" for column, _ in marks)
    text = escape("".join(character for _, character in marks))
    return f'<text class="{kind}" x="{places}" y="{y:g}">{text}</text>' if marks else ""


def _stock() -> str:
    """The blank card, which every drawing on the page uses."""
    digits = "".join(
        _lettering(enumerate(str(row) * 80), MARGIN + ROW * at + 3, "digits")
        for at, row in enumerate(CARD_ROWS)
        if row < 10
    )
    zones = "".join(
        f'<text class="digits" x="11" y="{MARGIN + ROW * at + 3}">{row}</text>'
        for at, row in enumerate(CARD_ROWS)
        if row > 9
    )
    numbers = "".join(
        f'<text class="digits" x="{_x(column - 1):g}" y="{HEIGHT - 6}">{column}</text>'
        for column in (1, *range(5, 81, 5))
    )
    outline = f'<path class="stock" d="M14 0H{WIDTH}V{HEIGHT}H0V24Z"/>'
    stock = f'<g id="stock">{outline}{digits}{zones}{numbers}</g>'
    return f'<svg class="unseen" aria-hidden="true"><defs>{stock}</defs></svg>'


def _drawing(card: Card) -> str:
    text, fields = card.text.upper(), ""
    for number, (name, letter) in enumerate(field_letters(card.layout).items() if text.strip() else ()):
        _, at, edit = card.layout.slots[name]
        left, width = _x(at - 0.5), round(COLUMN * edit.width, 2)
        fields += (
            f'<g class="field-{number % 2}"><title>{escape(name)}</title>'
            f'<rect x="{left:g}" width="{width:g}" height="{HEIGHT}"/>'
            f'<path d="M{left + 1:g} {HEIGHT + 5}h{width - 2:g}"/>'
            f'<text x="{left + width / 2:g}" y="{HEIGHT + 20}">{letter}</text></g>'
        )
    holes = "".join(
        f"M{_x(column) - HOLE_WIDTH / 2:g} {MARGIN + ROW * at - HOLE_HEIGHT / 2:g}"
        f"h{HOLE_WIDTH}v{HOLE_HEIGHT}h-{HOLE_WIDTH}z"
        for column, character in enumerate(text)
        for at, row in enumerate(CARD_ROWS)
        if row in PUNCH_CODE.get(character, ())
    )
    label = f"A card punched {text.strip()}" if text.strip() else "A blank card"
    return (
        f'<svg class="card" viewBox="0 0 {WIDTH} {HEIGHT + BELOW * bool(fields)}" role="img" '
        f'aria-label="{escape(label)}"><use href="#stock"/>{fields}{_lettering(enumerate(text), 13, "typed")}'
        f'<path class="holes" d="{holes}"/></svg>'
    )
