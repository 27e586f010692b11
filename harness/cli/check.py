"""`fanfold check`."""

from pathlib import Path

import click

from ..errors import InputError
from ..run.options import FILE, PROGRAM, Number, ProgramCommand, corrected_option
from ..writing.results import to_json
from ..writing.terminal import console
from .ci_options import CiOutputs, ci_options


@click.command(cls=ProgramCommand, short_help="Check a rewrite, or our port, against the FORTRAN.")
@click.argument("program", type=PROGRAM)
@click.option(
    "--command", metavar="CMD", help="The rewrite. {deck} is the cards, and {json} the same, parsed."
)
@click.option(
    "--decks", type=click.IntRange(0, 10**6), default=50, metavar="N", help="Generated decks.  [default: 50]"
)
@click.option("--seed", type=int, default=0, metavar="S", help="Chooses the generated decks.  [default: 0]")
@click.option(
    "--cases", type=click.IntRange(1, 18), metavar="N", help="Give each generated CALIB deck N cases."
)
@click.option("--deck", "files", type=FILE, multiple=True, metavar="FILE", help="Check on this deck instead.")
@corrected_option
@click.option(
    "--timeout", type=Number(0.001), default=30, metavar="SECONDS", help="For each deck.  [default: 30]"
)
@click.option(
    "--save", "save_in", type=FILE, default="fanfold-failures", metavar="DIR",
    help="Where a failing deck goes.  [default: fanfold-failures]",
)  # fmt: skip
@ci_options
def check(
    program: str, command: str | None, decks: int, seed: int, cases: int | None, files: tuple[Path, ...],
    corrected: tuple[str, ...], timeout: float, save_in: Path, outputs: CiOutputs,
) -> None:  # fmt: skip
    """Run a rewrite on the golden decks and on generated ones, against the FORTRAN.

    The rewrite prints a printout, or any part of the JSON of `fanfold run`. Without --command, our port is
    checked, bit for bit.
    """
    from ..check import report, view
    from ..check.campaign import run_check, sources
    from ..check.model import Plan
    from ..check.rewrite import command_words
    from ..engines.settings import errata_numbers

    if cases and program != "calib":
        raise InputError("--cases is for CALIB")
    outputs.protect(files)
    words = None if command is None else command_words(command)
    plan = Plan(
        program, words, decks, seed, files, cases, errata_numbers(program, corrected), timeout, save_in
    )
    with view.progress_bar(len(sources(plan))) as advance:
        result = run_check(plan, advance)
    outputs.write(lambda: report.as_report(result), files)
    if outputs.as_json:
        click.echo(to_json(report.as_json(result)), nl=False)
    else:
        view.show(result, console())
    if not result.passed:
        raise click.exceptions.Exit(1)
