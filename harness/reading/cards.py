"""Card decks as archives hold them, made into 80-column cards of printable ASCII."""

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
    """Every card of a deck, blank ones included, padded to 80 columns."""
    text = from_ebcdic(data) if is_ebcdic(data) else decode(data, name)
    if not text or text.isspace():
        raise InputError(f"{name}: the file is empty")
    lines = list(islice(lines_of(text), MAX_CARDS + 1))
    if len(lines) == 1 and len(lines[0].rstrip()) > COLUMNS:
        lines = _records(lines[0], name)
    if len(lines) > MAX_CARDS:
        raise InputError(f"{name}: more than the limit of {MAX_CARDS:,} cards")
    return [_card(line, name, number) for number, line in enumerate(lines, 1)]


def _records(text: str, name: str) -> list[str]:
    """Cards stored end to end. A short last record may mean a byte lost anywhere, so it is refused."""
    if len(text) % COLUMNS:
        raise InputError(
            f"{name}: has no line ends, and its {len(text):,} characters are not a whole number of "
            f"{COLUMNS}-column cards"
        )
    return [text[start : start + COLUMNS] for start in range(0, len(text), COLUMNS)]


def _card(line: str, deck: str, number: int) -> str:
    line = line.rstrip(" ")
    if not line.isascii():
        line = unicodedata.normalize("NFC", line)
        line = "".join(map(_fold, line[:COLUMNS])) + line[COLUMNS:].replace("\xa0", " ")
    if found := _UNPRINTABLE.search(line, 0, COLUMNS):
        place = CardPlace(deck, number, f", column {found.start() + 1}")
        raise CardError(Message(_objection(found.group()), place))
    if extra := line[COLUMNS:].lstrip(" "):
        column = len(line) - len(extra) + 1
        place = CardPlace(deck, number, f", column {column}")
        raise CardError(Message(f"text past column {COLUMNS}: {quoted(extra)}", place))
    return line[:COLUMNS].ljust(COLUMNS)


def _fold(character: str) -> str:
    """One ASCII column for an accented letter or a no-break space, so that later fields stay in place."""
    if character.isascii():
        return character
    if unicodedata.category(character) == "Zs":
        return " "
    if letter := _ACCENTED.fullmatch(unicodedata.name(character, "")):
        return letter[2] if letter[1] == "CAPITAL" else letter[2].lower()
    return character


def _objection(character: str) -> str:
    if character == "\t":
        return "a tab; cards are read by column, so replace tabs with spaces"
    if unicodedata.category(character) == "Cc":
        return f"a control character (code {ord(character)}); remove it"
    return f"{character!r} (U+{ord(character):04X}) is not on a card punch; use plain ASCII"
