"""Answer the requests of the course's page that runs a deck. The page calls this module under Pyodide.

A deck is run by the `fanfold` command itself, so the page shows what a terminal would. Only the standard
library and click can be imported there.
"""

import io
import json
import shlex
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ..clock import default_run_date
from ..diff.output.changes import find_changes
from ..engines.settings import errata_numbers
from ..errors import InputError
from ..messages import CardError, CardPlace
from ..reading.cards import read_cards
from ..run.loading import load_deck
from ..subjects import PROGRAMS
from ..teach.card_fields import describe_column
from . import EXIT_BAD_INPUT, cli

# All runs print the same date, so that it never counts as a change.
_RUN_DATE = default_run_date().isoformat(timespec="minutes")
_ONLY_DECKS = "error: this page runs card decks only; to run a table, install fanfold\n"


class _Output(NamedTuple):
    """The exit status of a command, and what it wrote to standard output and to standard error."""

    status: int
    printout: str
    messages: str


def answer(request: str) -> str:
    """Return the answer to a request. Both are JSON objects, and the request's `action` names a function."""
    arguments = json.loads(request)
    action = arguments.pop("action")
    if action == "describe":
        return json.dumps(describe(**arguments))
    return json.dumps(run(**arguments))


def run(
    program: str, name: str, options: str, original: str, cards: str, corrected: list[str], arithmetic: str
) -> dict[str, object]:
    """Run the edited `cards`, and return the printout with its changes, or else the place of the error.

    The changes are those from the example's `original` cards, run with no correction and the usual
    arithmetic. `name` is the example's file name, and `options` are those that it always needs.
    """
    plain_arguments = ("run", program, name, "--date", _RUN_DATE, *options.split())
    arguments: tuple[str, ...] = plain_arguments
    if corrected:
        arguments += ("--corrected", ",".join(corrected))
    if arithmetic != "ieee":
        arguments += ("--arithmetic", arithmetic)
    output = _run_command(arguments, name, cards)
    result: dict[str, object] = {"command": shlex.join(["fanfold", *arguments]), "messages": output.messages}
    if output.status:
        return result | {"failed": True, "place": _place_of_error(program, name, cards, corrected)}
    changes = find_changes(_run_command(plain_arguments, name, original).printout, output.printout)
    return result | {"failed": False, "pieces": changes.pieces, "summary": changes.summary}


def describe(program: str, cards: str, card: int, column: int) -> dict[str, object]:
    """Return what the program reads in a column of a card. The text is empty if that cannot be told."""
    try:
        laid_out = PROGRAMS[program].teaching.lay_out(read_cards(_as_file(cards), "deck"))
    except InputError:
        return {"text": ""}
    return {"text": describe_column(laid_out[card - 1], column) if card <= len(laid_out) else ""}


@lru_cache(maxsize=8)
def _run_command(arguments: tuple[str, ...], name: str, cards: str) -> _Output:
    """Run `fanfold` with `arguments`, in a new folder whose file `name` holds the `cards`."""
    printout, messages = io.StringIO(), io.StringIO()
    with TemporaryDirectory() as folder, chdir(folder), redirect_stdout(printout), redirect_stderr(messages):
        Path(name).write_bytes(_as_file(cards))
        try:
            status = cli.main(arguments, prog_name="fanfold", standalone_mode=False)
        except ModuleNotFoundError as error:
            if error.name != "numpy":
                raise
            return _Output(EXIT_BAD_INPUT, "", _ONLY_DECKS)
    return _Output(status or 0, printout.getvalue(), messages.getvalue())


def _place_of_error(program: str, name: str, cards: str, corrected: list[str]) -> dict[str, object] | None:
    """Return the card and the columns at which a deck is refused, or None if its error is not on one card."""
    try:
        load_deck(PROGRAMS[program], Path(name), errata_numbers(program, corrected), _as_file(cards))
    except CardError as error:
        place = error.message.place
        if isinstance(place, CardPlace):
            return {"card": place.card, "columns": list(place.columns)}
    except InputError:
        return None
    return None


def _as_file(cards: str) -> bytes:
    """Return the bytes of a file that holds the text of the page's editor."""
    return cards.encode(errors="replace")
