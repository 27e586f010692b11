"""Read a program's input file, which is a card deck or a table, and return it as a checked deck."""

import hashlib
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import TypeVar

from ..descriptor import ProgramSubject
from ..engines.program import Deck
from ..engines.settings import Settings
from ..errors import InputError
from ..messages import CardError, Message
from ..reading.cards import read_cards
from ..reading.detect import looks_like_table
from ..reading.header import format_column_names
from ..reading.text import read_bytes

DeckType = TypeVar("DeckType", bound=Deck)


def load_deck(
    subject: ProgramSubject, path: Path, corrected: Collection[int] = (), data: bytes | None = None
) -> Deck:
    """Read and check a card deck. `data` is the file's content, if that has been read already.

    What a deck may contain depends on the errata that are `corrected`.
    """
    if data is None:
        data = read_bytes(path)
    deck = subject.deck_checks.check_deck(read_cards(data, str(path)), str(path), corrected)
    deck.inputs[path.name] = hashlib.sha256(data).hexdigest()
    return deck


def load_input(
    subject: ProgramSubject,
    path: Path,
    settings: Settings,
    options: Mapping[str, object],
    data: bytes | None = None,
) -> Deck:
    """Return the checked deck in a file. If the file is a table, punch a deck from it first.

    `options` are the options for tables, with None for one that was not given. A card deck takes none.
    `data` is the content, if there is no file to read it from.
    """
    given = {name: value for name, value in options.items() if value is not None}
    if data is None:
        data = read_bytes(path)
    required, optional = subject.columns
    if looks_like_table(data, (*required, *optional)):
        from ..reading.tables import locating_errors, read_table  # It loads NumPy; a deck needs none.

        table = read_table(path, required, optional, data=data)
        with locating_errors(table):
            return subject.table.deck_of(table, given, settings)
    try:
        deck = load_deck(subject, path, settings.corrected, data)
    except CardError as error:
        if error.message.card != 1:
            raise
        # An error on the first card suggests a table whose headings were not recognised.
        raise InputError(
            f"{error}\nThe file was read as a card deck. If it is a table, the row above the data must name "
            f"the columns {format_column_names(required)}, and may name {format_column_names(optional)}"
        ) from None
    if given:
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in given)
        raise InputError(
            f"{path} is a card deck, which has its settings on its cards; leave out {flags}, "
            "since such options are only for a table"
        )
    return deck


def check_as_table(
    check: Callable[[str], DeckType], in_table_terms: Callable[[int, Message], Message]
) -> DeckType:
    """Check a deck that was punched from a table, and restate its error or notices for the table's user.

    `check` takes a name for the deck. `in_table_terms` takes a card's index and a message about that card.
    """

    def restated(message: Message) -> Message:
        """Return a message about a card in the table's terms, and any other message as it is."""
        return message if message.card is None else in_table_terms(message.card - 1, message)

    try:
        deck = check("deck")
    except CardError as error:
        raise InputError(str(restated(error.message))) from None
    deck.notices = [restated(notice) for notice in deck.notices]
    return deck
