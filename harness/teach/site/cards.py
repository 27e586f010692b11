"""Build the page of a deck, with each card drawn as it was punched, and its fields marked and decoded."""

from collections.abc import Sequence
from itertools import groupby
from string import ascii_uppercase, digits
from typing import NamedTuple

from markupsafe import Markup

from ...descriptor import ProgramSubject
from ...protocols.teaching import Teaching
from ...reading.hopper import UNREAD, Card
from ..card_fields import FIELD_HEADINGS, card_kind, describe_fields, field_remarks
from ..card_holes import PUNCH_CODE
from .card_drawing import blank_card_definition, draw_card
from .frame import SitePage, cards_path


class _ShownCard(NamedTuple):
    """A card with its drawing, a row for each of its fields, and any remarks about them."""

    number: int
    text: str
    drawing: Markup
    fields: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()


def cards_page(subject: ProgramSubject, texts: Sequence[str]) -> SitePage:
    """Return the page of a program's example deck, whose cards have the given `texts`."""
    teaching = subject.teaching
    cards = teaching.lay_out(texts)
    groups = [
        (kind, [_shown_card(teaching, card) for card in cards_of_kind])
        for kind, cards_of_kind in groupby(cards, card_kind)
    ]
    values = {
        "program": subject.name,
        "deck_file": f"examples/{teaching.DECK}",
        "deck_note": teaching.DECK_NOTE,
        "card_count": len(cards),
        "groups": groups,
        "field_headings": FIELD_HEADINGS,
        "blank_card": blank_card_definition(),
        "all_keys": draw_card(_card_of_all_keys()),
    }
    path = cards_path(subject.name)
    return SitePage(
        path,
        f"The cards of {subject.name.upper()}",
        "cards.html",
        values,
        section=path,
        wide=True,
        kind="deck",
        summary=teaching.DECK_NOTE,
    )


def _shown_card(teaching: Teaching, card: Card) -> _ShownCard:
    """Return what the page shows of a card. A blank card has no fields."""
    text = card.text.rstrip()
    if not text:
        return _ShownCard(card.number, text, draw_card(card))
    fields, blank_fields_note = describe_fields(teaching, card)
    fields = [field._replace(name=field.name.replace("_", " ")) for field in fields]
    notes = [blank_fields_note, *(remark.text for remark in field_remarks(card))]
    return _ShownCard(card.number, text, draw_card(card), fields, [note for note in notes if note])


def _card_of_all_keys() -> Card:
    """Return a card that is punched with every digit, every letter and every symbol of the keypunch."""
    symbols = "".join(sorted(key for key in PUNCH_CODE if not key.isalnum() and key != " "))
    return Card(f"{digits}   {ascii_uppercase}   {symbols}", UNREAD)
