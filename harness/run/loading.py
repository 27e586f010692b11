"""From a file that is a table or a deck, to a checked deck. A deck loads nothing that a table needs."""

import hashlib
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from ..descriptor import ProgramSubject
from ..engines.program import Deck
from ..engines.settings import Settings
from ..errors import InputError
from ..reading.cards import read_cards
from ..reading.detect import looks_like_table
from ..reading.header import format_column_names
from ..reading.text import read_bytes

if TYPE_CHECKING:
    from ..reading.tables import Table

D = TypeVar("D", bound=Deck)
_CARD = re.compile(r"deck, card (\d+)[^:]*: ")


class Checking(Protocol):
    def check_deck(self, cards: Sequence[str], name: str, corrected: Collection[int] = ()) -> Deck:
        """Some errata change what a deck may hold, so the checks need to know which are mended."""


class Punching(Protocol):
    def deck_of(self, table: "Table", options: Any, settings: Settings) -> Deck: ...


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
    except InputError as error:
        if not str(error).startswith(f"{path}, card 1,"):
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


def check_as_table(check: Callable[[str], D], reword: Callable[[int, str], str]) -> D:
    """`check` takes a deck's name. `reword` puts a card's index and a cause in the table's terms."""

    def said(message: str) -> str:
        found = _CARD.match(message)
        return reword(int(found[1]) - 1, message[found.end() :]) if found else message

    try:
        deck = check("deck")
    except InputError as error:
        raise InputError(said(str(error))) from None
    deck.notices = list(map(said, deck.notices))
    return deck
