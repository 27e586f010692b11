"""Reads card decks as archives store them, and returns 80-column cards of printable ASCII."""

import re
import unicodedata
from itertools import islice

from ..errors import InputError
from ..messages import CardError, CardPlace, Message
from .text import decode, from_ebcdic, is_ebcdic, lines_of, quoted

COLUMNS = 80
MAX_CARDS = 500_000

_UNPRINTABLE = re.compile(r"[^ -~]")
_ACCENTED = re.compile(r"LATIN (CAPITAL|SMALL) LETTER (?:DOTLESS )?([A-Z])(?: WITH .*)?")


def read_cards(data: bytes, name: str) -> list[str]:
    """Return every card in the bytes of a deck file, blank ones included, padded to 80 columns.

    The file may be text or EBCDIC, with or without line ends. `name` is the file's, for errors.
    """
    text = from_ebcdic(data) if is_ebcdic(data) else decode(data, name)
    if not text or text.isspace():
        raise InputError(f"{name}: the file is empty")
    lines = list(islice(lines_of(text), MAX_CARDS + 1))
    if len(lines) == 1 and len(lines[0].rstrip()) > COLUMNS:
        lines = _split_fixed_records(lines[0], name)
    if len(lines) > MAX_CARDS:
        raise InputError(f"{name}: more than the limit of {MAX_CARDS:,} cards")
    return [_checked_card(line, name, number) for number, line in enumerate(lines, 1)]


def _split_fixed_records(text: str, name: str) -> list[str]:
    """Split a text without line ends into cards of 80 columns.

    A short last card may mean that a byte was lost anywhere in the file, so it raises InputError.
    """
    if len(text) % COLUMNS:
        raise InputError(
            f"{name}: has no line ends, and its {len(text):,} characters are not a whole number of "
            f"{COLUMNS}-column cards"
        )
    return [text[start : start + COLUMNS] for start in range(0, len(text), COLUMNS)]


def _checked_card(line: str, deck: str, number: int) -> str:
    """Return a line as a card of 80 ASCII columns. The `deck`'s name and the card's `number` are for errors.

    Raise CardError if the line has a character that no card can hold, or text past column 80.
    """
    line = line.rstrip(" ")
    if not line.isascii():
        line = unicodedata.normalize("NFC", line)
        line = "".join(map(_to_ascii, line[:COLUMNS])) + line[COLUMNS:].replace("\xa0", " ")
    unprintable = _UNPRINTABLE.search(line, 0, COLUMNS)
    if unprintable:
        place = _column_place(deck, number, unprintable.start() + 1)
        raise CardError(Message(_describe_bad_character(unprintable.group()), place))
    extra = line[COLUMNS:].lstrip(" ")
    if extra:
        column = len(line) - len(extra) + 1
        place = _column_place(deck, number, column)
        raise CardError(Message(f"text past column {COLUMNS}: {quoted(extra)}", place))
    return line[:COLUMNS].ljust(COLUMNS)


def _column_place(deck: str, number: int, column: int) -> CardPlace:
    """Return the place of one column of the card `number`."""
    return CardPlace(deck, number, f", column {column}", range(column, column + 1))


def _to_ascii(character: str) -> str:
    """Return an accented letter without its accent, any kind of space as a blank, or else the character.

    The result is always one character, so that the fields after it stay in their columns.
    """
    if character.isascii():
        return character
    if unicodedata.category(character) == "Zs":
        return " "
    accented = _ACCENTED.fullmatch(unicodedata.name(character, ""))
    if accented:
        letter_case, letter = accented.groups()
        return letter if letter_case == "CAPITAL" else letter.lower()
    return character


def _describe_bad_character(character: str) -> str:
    """Return the message for a character that cannot stand on a card, with advice on what to do."""
    if character == "\t":
        return "a tab; cards are read by column, so replace tabs with spaces"
    if unicodedata.category(character) == "Cc":
        return f"a control character (code {ord(character)}); remove it"
    return f"{character!r} (U+{ord(character):04X}) is not on a card punch; use plain ASCII"
