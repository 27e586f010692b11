"""`fanfold explain`, `trace` and `cards`."""

import re
from datetime import datetime
from pathlib import Path

import click

from ..errors import InputError
from ..run.options import (
    FILE,
    PROGRAM,
    ProgramCommand,
    corrected_option,
    date_option,
    json_option,
    updown_option,
)
from ..writing.results import to_json
from ..writing.terminal import console, notice


@click.command(short_help="Show a routine in both languages, or an erratum with an example.")
@click.argument("name", required=False, metavar="[ROUTINE|ID]")
@click.option("--deck", is_flag=True, help="Print the deck of an erratum's example, and nothing else.")
def explain(name: str | None, deck: bool) -> None:
    """Show a routine of CALIB or CUDS (EXACT), or an erratum, intervention or reading (CUDS-E4).

    A routine comes with its equations, and its FORTRAN beside its Python. Without a name, list them all.
    """
    from ...golden.entries import Entry
    from ..teach.entry_view import entry_view, index_view
    from ..teach.examples import EXAMPLES
    from ..teach.lines import show, terminal_width
    from ..teach.names import find
    from ..teach.routine_view import routine_view

    found = None if name is None else find(name)
    if deck:
        if not isinstance(found, Entry) or found.id not in EXAMPLES:
            raise InputError("--deck needs an erratum whose example is a deck, such as CUDS-E4")
        click.echo(EXAMPLES[found.id].run(found, mended=False).deck.text(), nl=False)
    elif found is None:
        show(index_view(terminal_width()))
    elif isinstance(found, Entry):
        show(entry_view(found, terminal_width()))
    else:
        show(routine_view(found, terminal_width()))


@click.command(
    cls=ProgramCommand, short_help="Show what goes in and comes out of a routine, on both engines."
)
@click.argument("program", type=PROGRAM, metavar="calib|cuds")
@click.argument("file", type=FILE, metavar="DECK")
@click.option("--routine", "name", required=True, metavar="NAME", help="As `fanfold explain` lists it.")
@click.option("--first", type=click.IntRange(1), default=1, metavar="N", help="Begin with the Nth call.")
@click.option(
    "--limit", type=click.IntRange(1), default=5, show_default=True, metavar="N", help="Show at most N calls."
)
@click.option("--full", is_flag=True, help="Show whole arrays, every card and every written line.")
@corrected_option
@updown_option
@date_option
@json_option
def trace(
    program: str, file: Path, name: str, first: int, limit: int, full: bool,
    corrected: tuple[str, ...], updown: int, date: datetime, as_json: bool,
) -> None:  # fmt: skip
    """Show what goes in and comes out of each call of a routine.

    The port runs the deck. Each call that is shown is then made again on the FORTRAN, with the same
    arguments, COMMON and cards. Exit status 1 means that the two differ in one of those calls.
    """
    from ..engines.loading import load_deck
    from ..engines.settings import NO_FORTRAN, Settings, errata_numbers
    from ..teach.lines import counted, show, terminal_width
    from ..teach.names import find_routine
    from ..teach.trace_view import trace_view
    from ..teach.tracing import trace_routine

    if program == "cuds" and updown != Settings.updown:
        raise InputError("--updown is an option of CALIB")
    routine = find_routine(program, name)
    settings = Settings(date, errata_numbers(program, corrected), updown)
    deck = load_deck(program, file, settings.corrected)
    result = trace_routine(deck, settings, routine, range(first, first + limit))
    total = result["call_count"]
    if first > total > 0:
        raise InputError(
            f"--first {first}: this deck makes only {counted(total, 'call')} of {result['routine']}"
        )
    for said in deck.notices:
        notice(said)
    if not total:
        notice(f"this deck never calls {result['routine']}, so nothing was compared")
    elif result["engines_agree"] is None:
        notice(f"only the port is traced; {NO_FORTRAN}")
    if as_json:
        click.echo(to_json(result), nl=False)
    else:
        show(trace_view(result, terminal_width(), full))
    if result["engines_agree"] is False:
        raise click.exceptions.Exit(1)


def _numbers(ctx: click.Context, param: click.Parameter, text: str | None) -> range | None:
    if text is None:
        return None
    found = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text)
    if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
        raise click.BadParameter(f"{text!r} is neither a card's number, such as 3, nor a range, such as 3-12")
    return range(int(found[1]), int(found[2] or found[1]) + 1)


@click.command(short_help="Show a deck's cards under a column ruler, with their fields decoded.")
@click.argument("file", type=FILE, metavar="DECK")
@click.option("--program", type=PROGRAM, help="Whose deck it is.  [default: judged from the cards]")
@click.option("--card", "numbers", metavar="N[-M]", callback=_numbers, help="Only this card, or these.")
@click.option("--holes", is_flag=True, help="Draw each card as an IBM 029 would punch it.")
def cards(file: Path, program: str | None, numbers: range | None, holes: bool) -> None:
    """Show the cards of a CALIB or CUDS deck under a column ruler, with each field named and decoded.

    A deck that `fanfold run` would refuse is shown too. The reason follows it, and the exit status is 2.
    """
    from ..engines.loading import check_deck
    from ..reading.cards import read_cards
    from ..reading.text import read_bytes
    from ..teach.card_reading import guess_program, lay_out
    from ..teach.card_view import cards_view
    from ..teach.holes import unpunchable
    from ..teach.lines import counted, paragraph, show, terminal_width

    texts = read_cards(read_bytes(file), str(file))
    program = program or guess_program(texts)
    if program is None:
        raise InputError(f"{file}: its cards look like neither CALIB's nor CUDS's; say which with --program")
    if numbers and numbers[0] > len(texts):
        raise InputError(f"--card {numbers[0]}: {file} has only {counted(len(texts), 'card')}")
    chosen = [card for card in lay_out(program, texts) if numbers is None or card.number in numbers]
    width, hole = terminal_width(), "#" if console().options.ascii_only else "\N{FULL BLOCK}"
    show(paragraph(f"{file}: a {program.upper()} deck of {counted(len(texts), 'card')}", width, style="bold"))
    show(cards_view(program, chosen, width, hole * holes))
    if holes and (missing := unpunchable("".join(card.text for card in chosen))):
        notice(f"the IBM 029 has no key for {' '.join(missing)}, so those columns are left unpunched")
    for said in check_deck(program, texts, str(file)).notices:
        notice(said)
