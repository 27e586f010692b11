"""Define the commands `fanfold explain`, `trace` and `cards`."""

import shlex
from datetime import datetime
from pathlib import Path

import click

from ..errors import InputError
from ..options import (
    FILE,
    ProgramCommand,
    corrected_option,
    date_option,
    examples,
    json_option,
    matched,
    option,
    parsed,
    updown_option,
)
from ..results import to_json
from ..subjects import PROGRAMS
from ..writing.plurals import counted
from ..writing.terminal import console, notice
from . import PROGRAM, WITH_CASES


@click.command(
    short_help="Show a routine in both languages, or an erratum with an example.",
    epilog=examples("fanfold explain cumul", "fanfold explain CUDS-E4", "fanfold explain --out course"),
)
@click.argument("name", required=False, metavar="[ROUTINE|ID]")
@click.option("--deck", is_flag=True, help="Print the deck of an erratum's example, and nothing else.")
@option("--out DIR", "Write the whole course as a static site, with an index.html.")
@option(
    "--pyodide PATH",
    "Give the site a page that runs decks in the browser. PATH is the folder of the npm package pyodide.",
    type=click.Path(path_type=Path),
)
@click.option("--force", is_flag=True, help="Let --out replace files that are in its way.")
def explain(name: str | None, deck: bool, out: str | None, pyodide: Path | None, force: bool) -> None:
    """Show a routine of CALIB or CUDS (EXACT), or an erratum, intervention or reading (CUDS-E4).

    A routine comes with its equations, and its FORTRAN beside its Python. An erratum is a fault of the
    original. An intervention is a change that today's machines need. A reading is our choice where the scan
    is damaged. Without a name, list them all.

    --out writes them all as web pages, with the lessons, the call maps and the cards.
    """
    if out is not None:
        if name is not None or deck:
            raise click.UsageError("--out writes the whole course, so it takes no name and no --deck.")
        _write_course(out, pyodide, force)
        return
    if force:
        raise click.UsageError("--force goes with --out DIR.")
    if pyodide is not None:
        raise click.UsageError("--pyodide goes with --out DIR.")

    from ...golden.entries import RegisterEntry
    from ..teach import course, entry_facts, explaining, lines

    found = None if name is None else course.find_routine_or_entry(PROGRAMS, name)
    subject = PROGRAMS.get(found.subject) if isinstance(found, RegisterEntry) else None
    if deck:
        if not (subject and isinstance(found, RegisterEntry) and found.id in subject.examples.EXAMPLES):
            raise InputError("--deck needs an erratum whose example is a deck, such as CUDS-E4")
        click.echo(entry_facts.run_example(subject, found, corrected=False).deck.text(), nl=False)
    elif found is None:
        lines.show(explaining.index_view(PROGRAMS, lines.terminal_width()))
    elif isinstance(found, RegisterEntry):
        lines.show(explaining.entry_view(subject, found, lines.terminal_width()))
    else:
        lines.show(explaining.routine_view(PROGRAMS[found.program], found, lines.terminal_width()))


def _write_course(out: str, pyodide: Path | None, force: bool) -> None:
    """Write the course as a site in the folder `out`. With `force`, replace files that are in its way."""
    from ..run.folder_options import named_folder
    from ..teach.site.build import site_files
    from ..writing.report import INDEX_FILE
    from ..writing.report.folder import publish

    folder = named_folder(out)
    files = site_files(PROGRAMS, pyodide)
    for message in publish(folder, files, "explain", (), force):
        notice(message)
    if pyodide is None:
        notice(f"the course has {len(files)} files; open {folder / INDEX_FILE}")
    else:
        command = f"python3 -m http.server 8000 --bind 127.0.0.1 --directory {shlex.quote(str(folder))}"
        notice(
            f"the course has {len(files)} files; serve it with this command, and open http://127.0.0.1:8000/"
            f"\n  {command}"
        )


@click.command(
    cls=ProgramCommand,
    short_help="Show what goes in and comes out of a routine, on both engines.",
    epilog=examples("fanfold trace cuds examples/figure9.deck --routine cumul --limit 1"),
)
@click.argument("program", type=PROGRAM, metavar="|".join(PROGRAMS))
@click.argument("file", type=FILE, metavar="DECK")
@option("--routine NAME", "The routine to trace; `fanfold explain` lists them.", "name", required=True)
@option("--first N", "Begin with the Nth call.", type=click.IntRange(1), default=1)
@option("--limit N", "Show at most N calls.", type=click.IntRange(1), default=5, show_default=True)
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
    from ..engines.running import why_no_fortran
    from ..engines.settings import Settings, errata_numbers
    from ..run.loading import load_deck
    from ..teach import course, lines, trace_view, tracing

    subject = PROGRAMS[program]
    if updown != Settings.updown and not subject.has_cases:
        raise InputError(f"--updown is an option of {WITH_CASES}")
    routine = course.find_routine(PROGRAMS, program, name)
    settings = Settings(date, errata_numbers(program, corrected), updown)
    deck = load_deck(subject, file, settings.corrected)
    result = tracing.trace_routine(subject, deck, settings, routine, range(first, first + limit))
    total = result["call_count"]
    if first > total > 0:
        raise InputError(
            f"--first {first}: this deck makes only {counted(total, 'call', commas=False)} "
            f"of {result['routine']}"
        )
    for message in deck.notices:
        notice(str(message))
    if not total:
        notice(f"this deck never calls {result['routine']}, so nothing was compared")
    elif result["engines_agree"] is None:
        notice(f"only the port is traced; {why_no_fortran()}")
    if as_json:
        click.echo(to_json(result), nl=False)
    else:
        lines.show(trace_view.trace_view(result, subject.teaching.TRACE_NOTE, lines.terminal_width(), full))
    if result["engines_agree"] is False:
        raise click.exceptions.Exit(1)


def _parse_card_range(text: str) -> range:
    """Return the card numbers that a text such as "3" or "3-12" names, or raise `ValueError`."""
    first, last = matched(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text)
    if not 1 <= int(first) <= int(last or first):
        raise ValueError(text)
    return range(int(first), int(last or first) + 1)


@click.command(
    short_help="Show a deck's cards under a column ruler, with their fields decoded.",
    epilog=examples("fanfold cards examples/figure6.deck --card 2-3"),
)
@click.argument("file", type=FILE, metavar="DECK")
@click.option(
    "--program", type=PROGRAM, help="The program that the deck is for.  [default: judged from the cards]"
)
@option(
    "--card N[-M]",
    "Show only card N, or cards N to M.",
    "numbers",
    callback=parsed(_parse_card_range, "neither a card's number, such as 3, nor a range, such as 3-12"),
)
@click.option("--holes", is_flag=True, help="Draw each card as an IBM 029 would punch it.")
def cards(file: Path, program: str | None, numbers: range | None, holes: bool) -> None:
    """Show the cards of a CALIB or CUDS deck under a column ruler, with each field named and decoded.

    A deck that `fanfold run` would refuse is shown too. The reason follows it, and the exit status is 2.
    """
    from ..reading.cards import read_cards
    from ..reading.text import read_bytes
    from ..teach import card_guessing, card_holes, card_view, lines

    texts = read_cards(read_bytes(file), str(file))
    subject = PROGRAMS[program] if program else card_guessing.guess_program(list(PROGRAMS.values()), texts)
    if subject is None:
        possessives = " nor ".join(f"{name.upper()}'s" for name in PROGRAMS)
        raise InputError(f"{file}: its cards look like neither {possessives}; say which with --program")
    if numbers and numbers[0] > len(texts):
        raise InputError(f"--card {numbers[0]}: {file} has only {counted(len(texts), 'card', commas=False)}")
    chosen = [card for card in subject.teaching.lay_out(texts) if numbers is None or card.number in numbers]
    width = lines.terminal_width()
    hole_symbol = "#" if console().options.ascii_only else "\N{FULL BLOCK}"
    title = f"{file}: a {subject.name.upper()} deck of {counted(len(texts), 'card', commas=False)}"
    lines.show(lines.paragraph(title, width, style="bold"))
    lines.show(card_view.cards_view(subject.teaching, chosen, width, hole_symbol if holes else ""))
    if holes and (missing := card_holes.unpunchable_characters("".join(card.text for card in chosen))):
        notice(f"the IBM 029 has no key for {' '.join(missing)}, so those columns are left unpunched")
    for message in subject.deck_checks.check_deck(texts, str(file)).notices:
        notice(str(message))
