"""The command `fanfold check`."""

import shlex
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..options import FILE, Number, ProgramCommand, corrected_option, examples, option
from ..results import to_json
from ..subjects import METHODS, PROGRAMS
from ..writing.plurals import counted
from ..writing.terminal import console, notice, printable
from .ci_options import CiOutputs, ci_options
from .provenance import record_check
from .reference_options import DIFF_PARAMETERS, reference_options

if TYPE_CHECKING:
    from ..check.model import Plan, Target


@click.command(
    cls=ProgramCommand,
    short_help="Check a rewrite, or our port, against the FORTRAN.",
    epilog=examples(
        "fanfold check cuds --command 'node examples/cuds.js {deck}' --decks 5",
        "fanfold check calib --routine invsym --command 'python examples/invsym.py'",
        "fanfold check --fortran old.f --command 'python new.py' --deck inputs",
    ),
)
@click.argument(
    "program",
    type=click.Choice([*PROGRAMS, *METHODS], case_sensitive=False),
    required=False,
    metavar="[PROGRAM]",
)
@option("--command CMD", "The command that runs your rewrite on one input.")
@option(
    "--decks N",
    "How many decks or tables to generate.  [default: 50]",
    type=click.IntRange(0, 10**6),
    default=50,
)
@option("--seed S", "The seed from which the decks are generated.  [default: 0]", type=int, default=0)
@option(
    "--cases N",
    "How many cases (placements of the grid) each generated CALIB deck has.",
    type=click.IntRange(1, 18),
)
@option(
    "--deck FILE",
    "Use this deck or table in place of ours. With your own program, it is an input file or a "
    "folder of them. May be repeated.",
    "files",
    type=FILE,
    multiple=True,
)
@option("--options WORDS", "The options of `fanfold run` that go with the tables of --deck.", default="")
@click.option(
    "--complete", is_flag=True, help="Fail if the rewrite leaves out any number or digit of the printout."
)
@option("--routine NAME", "Check a rewrite of one routine, on the calls that the program makes to it.")
@option("--export DIR", "Write the inputs, results and tolerances as JSON, in place of a check.", type=FILE)
@click.option("--force", is_flag=True, help="Let --export replace files that are in its way.")
@corrected_option
@option(
    "--timeout SECONDS",
    "How long the rewrite may take for one deck.  [default: 30]",
    type=Number(0.001),
    default=30,
)
@option(
    "--save DIR",
    "The folder in which a failing deck is saved.  [default: fanfold-failures]",
    "save_in",
    type=FILE,
    default="fanfold-failures",
)
@ci_options
@reference_options
def check(
    program: str, command: str | None, decks: int, seed: int, cases: int | None, files: tuple[Path, ...],
    options: str, complete: bool, corrected: tuple[str, ...], timeout: float, save_in: Path,
    routine: str | None, export: Path | None, force: bool, outputs: CiOutputs, reference: "Target | None",
) -> None:  # fmt: skip
    """Run your rewrite of a program on many inputs, and compare its results with the original's.

    PROGRAM is calib or cuds, whose FORTRAN is the reference, or one of the methods scale, plate, comparator,
    transfer and combine, for which our Python is. The inputs are the reports' own, and generated ones. To
    compare with an old program of your own, give --fortran or --reference in place of PROGRAM.

    The rewrite prints a printout, or any part of the JSON of `fanfold run`. Without --command, our Python
    port is compared with the FORTRAN, bit for bit.

    \b
    These placeholders in --command are replaced for each input:
      {deck}     the input's file, which is also on standard input
      {options}  the options of `fanfold run` that go with a table
      {json}     a file with the input and its options, parsed into JSON
      {punch}    a file to which the rewrite writes its punched cards

    Exit status: 0 passed, 1 failed, 2 bad input.
    """
    # The check package is slow to import, and `fanfold --help` does not need it.
    from ..check.model import Plan
    from ..check.running.rewrite import command_words
    from ..check.targets import choose_target
    from ..writing.files import stopping_cleanly

    outputs.protect(files)
    if export and (command is not None or complete or outputs.junit or outputs.html):
        raise InputError("--export checks nothing, so it takes no --command, --complete, --junit or --html")
    if force and not export:
        raise InputError("--force goes with --export DIR")
    words = None if command is None else command_words(command)
    plan = Plan(
        target=reference or choose_target(PROGRAMS, METHODS, program, corrected, cases, routine),
        command=words,
        decks=decks,
        seed=seed,
        files=files,
        timeout=timeout,
        save_in=save_in,
        complete=complete,
        options=_split_options(options, files),
        exporting=export is not None,
    )
    with stopping_cleanly():
        if export:
            _export_vectors(plan, export, force, outputs.as_json)
        else:
            _check_and_report(plan, outputs)


def _check_and_report(plan: "Plan", outputs: CiOutputs) -> None:
    """Run a check, write the outputs that the user asked for, and exit with status 1 if it failed."""
    from ..check.output import documents, summary, view
    from ..check.running.campaign import run_check
    from ..verdict.documents import verdict_json

    # The files are hashed first, since a rewrite may change them as it runs.
    provenance = record_check(plan, DIFF_PARAMETERS) if outputs.shows_provenance else None
    with view.progress_bar("Checking") as on_progress:
        result = run_check(plan, on_progress)
    verdict = replace(summary.explained_verdict(result), provenance=provenance)
    outputs.write(lambda: documents.as_ci_report(result), verdict, plan.files)
    if outputs.as_json:
        for message in (*plan.target.notices, *result.notices):
            notice(message)
        click.echo(to_json(documents.as_json(result) | verdict_json(verdict)), nl=False)
    else:
        view.show(result, console())
    if not result.passed:
        raise click.exceptions.Exit(1)


def _export_vectors(plan: "Plan", folder: Path, force: bool, as_json: bool) -> None:
    """Write the plan's test vectors into a folder, and print their index as JSON, or else their count."""
    from ..check.output.export import export
    from ..check.output.view import progress_bar

    with progress_bar("Exporting") as on_progress:
        index, notices = export(plan, folder, force, on_progress)
    for message in notices:
        notice(message)
    if as_json:
        click.echo(to_json(index), nl=False)
        return
    vectors = counted(len(index["vectors"]), "vector")
    numbers = sum(vector["numbers"] for vector in index["vectors"])
    click.echo(printable(f"Wrote {vectors} with {numbers:,} numbers to {folder}."))


def _split_options(options: str, files: tuple[Path, ...]) -> list[str]:
    """Split the value of --options into words as a shell would. Refuse it if there are no `files`."""
    if options and not files:
        raise InputError("--options goes with --deck; generated inputs bring their own")
    try:
        return shlex.split(options)
    except ValueError as error:
        raise InputError(f"--options: {str(error).lower()}") from None
