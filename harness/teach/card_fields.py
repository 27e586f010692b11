"""Descriptions of a card's fields, which the terminal and the site both show."""

from collections.abc import Iterator
from string import ascii_letters
from typing import NamedTuple

from ..protocols.teaching import Teaching
from ..reading.hopper import Card, FieldValue
from ..reading.layout import CardLayout

FIELD_HEADINGS = ("", "columns", "format", "field", "value")
LONGEST_FIXED_POINT = 13  # Characters. A longer number is shown in Python's shortest form.


class FieldRow(NamedTuple):
    """One field of a card, as a row of a table under FIELD_HEADINGS."""

    letter: str
    columns: str
    edit: str
    name: str
    value: str


class FieldRemark(NamedTuple):
    """A sentence about a field that cannot be read, or that is read in a surprising way."""

    text: str
    unreadable: bool


def card_kind(card: Card) -> str:
    """Return what kind of card this is, such as "header card" or "ends the job"."""
    return f"ends the {card.closes}" if card.closes else card.layout.title


def field_letters(layout: CardLayout) -> dict[str, str]:
    """Return the letter that marks each field's columns, by the field's name."""
    return dict(zip(layout.slots, ascii_letters, strict=False))


def format_value(card: Card, name: str) -> str:
    """Return a field's value as text, with the decimals of its format if they show the value exactly."""
    value: FieldValue = card[name]
    if value is None:
        return "??"
    if isinstance(value, str):
        return value.strip()
    decimals = card.layout.slots[name].edit.decimals
    fixed_point = f"{value:.{decimals}f}"
    if float(fixed_point) == value and len(fixed_point) <= LONGEST_FIXED_POINT:
        return fixed_point
    return repr(value)


def describe_fields(teaching: Teaching, card: Card) -> tuple[list[FieldRow], str]:
    """Return a row for each field of a card, and a note that counts the blank fields that were left out.

    A blank field is left out if it is on a closing card, or is one of a numbered series such as "operator of
    case 7". The note is empty if every field has a row.
    """
    rows = []
    for name, letter in field_letters(card.layout).items():
        is_numbered = any(character.isdigit() for character in name)
        if card.field_text(name).isspace() and (card.closes or is_numbered):
            continue
        meaning = "" if card[name] is None else teaching.meaning(name, card[name])
        value = f"{format_value(card, name)}  {meaning}".strip()
        edit = str(card.layout.slots[name].edit)
        rows.append(FieldRow(letter, card.layout.column_range(name), edit, name, value))
    left_out = len(card.layout.slots) - len(rows)
    note = f"The other {left_out} are blank, which reads as 0." if left_out else ""
    return rows, note


def field_remarks(card: Card) -> Iterator[FieldRemark]:
    """Yield a remark for each field that cannot be read, or whose value is changed by a blank."""
    for name, slot in card.layout.slots.items():
        columns = card.layout.describe_columns(name)
        subject = f"Card {card.number}, {columns} ({name}): {card.field_text(name)!r}"
        if card[name] is None:
            yield FieldRemark(f"{subject} cannot be read as {slot.edit}.", unreadable=True)
        elif slot.edit.letter != "A" and _blank_changes_value(card, name):
            text = f"{subject} is {format_value(card, name)}, since blanks read as zeros."
            yield FieldRemark(text, unreadable=False)


def _blank_changes_value(card: Card, name: str) -> bool:
    """Return whether a numeric field has a blank after a digit that matters, as when " 2 " is read as 20."""
    if name == "case" or not card[name]:  # A case number is only a label.
        return False
    text = card.field_text(name).lstrip()
    if "." in text:
        text = text.rstrip()  # Zeros at the end of a fraction change nothing.
    return " " in text


def describe_column(card: Card, column: int) -> str:
    """Return the kind of a card, and the name, columns, format and value of its field in `column`."""
    for name, slot in card.layout.slots.items():
        if column in card.layout.columns(name):
            field = f"{name.replace('_', ' ')} ({card.layout.describe_columns(name)}, {slot.edit})"
            value = (
                "cannot be read" if card[name] is None else f"reads as {format_value(card, name) or 'blank'}"
            )
            return f"{card_kind(card)}: {field} {value}"
    return f"{card_kind(card)}: this column is not read"
