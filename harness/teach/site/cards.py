"""Build the page of a deck, with each card drawn as it was punched, and its fields marked and decoded."""

from collections.abc import Sequence
from itertools import groupby
from string import ascii_uppercase, digits

from ...descriptor import ProgramSubject
from ...protocols.teaching import Teaching
from ...reading.hopper import UNREAD, Card
from ...writing.html import escape
from ..card_fields import FIELD_HEADINGS, card_kind, describe_fields, field_remarks
from ..card_holes import PUNCH_CODE
from .card_drawing import blank_card_definition, draw_card
from .frame import SitePage, cards_path, console_html, link, map_path, site_table, with_links


def cards_page(subject: ProgramSubject, texts: Sequence[str]) -> SitePage:
    """Return the page of a program's example deck, whose cards have the given `texts`."""
    teaching = subject.teaching
    program_link = link(map_path(subject.name), subject.name.upper())
    deck_file = f"examples/{teaching.DECK}"
    cards = teaching.lay_out(texts)
    parts = [
        blank_card_definition(),
        f'<p class="lead">{with_links(deck_file)} has {len(cards)} cards. {escape(teaching.DECK_NOTE)}</p>',
        f"<p>A card has no commas: {program_link} knows a field by its columns alone, "
        "which are tinted and lettered here. A field's format supplies the decimal point, so under F6.2 "
        "the digits 1234 are 12.34. A blank after a digit is a zero.</p>",
    ]
    for kind, cards_of_kind in groupby(cards, card_kind):
        first, *rest = cards_of_kind
        parts += [f"<h2>Card {first.number}: {escape(kind)}</h2>", _card_html(teaching, first)]
        if rest:
            parts.append(_folded_cards_html(teaching, rest))
    parts += [
        "<h2>The code of the holes</h2>",
        "<p>A digit is one hole, in its own row. A letter adds a hole in one of the top three rows. "
        "These are the keys of the IBM 029 punch.</p>",
        draw_card(_card_of_all_keys()),
        "<p>The terminal draws any deck:</p>",
        console_html([f"$ fanfold cards {deck_file} --card 3 --holes"]),
    ]
    path = cards_path(subject.name)
    return SitePage(path, f"The cards of {subject.name.upper()}", "\n".join(parts), section=path, wide=True)


def _card_html(teaching: Teaching, card: Card) -> str:
    """Return the drawing of a card, with a table of its fields and any remarks about them."""
    if not card.text.strip():
        return f'<div class="punched">{draw_card(card)}<p class="note">It is blank.</p></div>'
    fields, blank_fields_note = describe_fields(teaching, card)
    fields = [field._replace(name=field.name.replace("_", " ")) for field in fields]
    table = site_table(FIELD_HEADINGS, [[with_links(cell) for cell in field] for field in fields], "fields")
    notes = [blank_fields_note, *(remark.text for remark in field_remarks(card))]
    notes_html = "".join(f'<p class="note">{escape(note)}</p>' for note in notes if note)
    return f'<div class="punched">{draw_card(card)}<div class="scroll">{table}{notes_html}</div></div>'


def _folded_cards_html(teaching: Teaching, cards: Sequence[Card]) -> str:
    """Return a list of the cards' texts, each of which opens to show the card's drawing and fields."""
    lines = [f'<p>{len(cards)} more like it follow. Open one to see its holes.</p><div class="deck">']
    for card in cards:
        summary = f'<span class="note">{card.number:3}</span> {escape(card.text.rstrip())}'
        lines.append(f"<details><summary>{summary}</summary>{_card_html(teaching, card)}</details>")
    lines.append("</div>")
    return "\n".join(lines)


def _card_of_all_keys() -> Card:
    """Return a card that is punched with every digit, every letter and every symbol of the keypunch."""
    symbols = "".join(sorted(key for key in PUNCH_CODE if not key.isalnum() and key != " "))
    return Card(f"{digits}   {ascii_uppercase}   {symbols}", UNREAD)
