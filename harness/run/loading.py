"""From a file that is a table or a deck, to a checked deck. A deck loads nothing that a table needs."""

import hashlib
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ..descriptor import ProgramSubject
from ..engines.program import Deck
from ..engines.settings import Settings
from ..errors import InputError
from ..messages import CardError, Message
from ..reading.cards import read_cards
from ..reading.detect import looks_like_table
from ..reading.header import format_column_names
from ..reading.text import read_bytes

if TYPE_CHECKING:
    pass

D = TypeVar("D", bound=Deck)


def load_deck(
    subject: ProgramSubject, path: Path, corrected: Collection[int] = (), data: bytes | None = None
) -> Deck:
    data = read_bytes(path) if data is None else data
    deck = subject.deck_checks.check_deck(read_cards(data, str(path)), str(path), corrected)
    deck.inputs[path.name] = hashlib.sha256(data).hexdigest()
    return deck


def load_input(
    subject: ProgramSubject, path: Path, settings: Settings, options: Mapping[str, object]
) -> Deck:
    """`options` are those for tables; one that is None was not given."""
    given = {name: value for name, value in options.items() if value is not None}
    data, (required, optional) = read_bytes(path), subject.columns
    if looks_like_table(data, (*required, *optional)):
        from ..reading.tables import locating_errors, read_table

        table = read_table(path, required, optional, data=data)
        with locating_errors(table):
            return subject.table.deck_of(table, given, settings)
    try:
        deck = load_deck(subject, path, settings.corrected, data)
    except CardError as error:
        if error.message.card != 1:
            raise
        raise InputError(
            f"{error}\nThe file was read as a card deck. If it is a table, the row above the data must name "
            f"the columns {format_column_names(required)}, and may name {format_column_names(optional)}"
        ) from None
    if given:
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in given)
        raise InputError(
            f"{path} is a card deck, whose own cards say what {flags} would; "
            "such options are only for a table"
        )
    return deck


def check_as_table(check: Callable[[str], D], in_table_terms: Callable[[int, Message], Message]) -> D:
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
