"""`fanfold verify`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..options import FILE, examples, option
from ..results import to_json
from ..subjects import PROGRAMS, SUBJECTS
from ..writing.terminal import console, notice
from .ci_options import CiOutputs, ci_options
from .diff_options import rules_options
from .provenance import record_run

if TYPE_CHECKING:
    from ..diff.rules import Rules


@click.command(
    short_help="Compare our results with the reports, or with your archive.",
    epilog=examples(
        "fanfold verify",
        "fanfold verify cuds-figure9",
        "fanfold verify --cases examples/archive --html archive.html",
    ),
)
@click.argument("names", nargs=-1, metavar="[NAME]...")
@option(
    "--cases DIR",
    "Verify the decks and printouts in this folder, in place of the reports.",
    "folder",
    type=FILE,
)
@ci_options
@rules_options
def verify(names: tuple[str, ...], folder: Path | None, outputs: CiOutputs, rules: "Rules") -> None:
    """Recompute the figures and tables of the reports, and compare every printed number with ours.

    CALIB and CUDS run both in FORTRAN and in their Python port. NAME is a report (nos57) or one of its
    figures (nos57-figure7); a named figure is shown beside ours. Without a name, everything is verified.

    With --cases, each NAME.deck in the folder is run, and compared with your NAME.printout beside it. The
    options from --strict on are only for --cases.

    Exit status: 0 passed, 1 something differs, 2 bad input.
    """
    from ..diff.rules import NO_RULES
    from ..verify import report, view
    from ..verify.conclusions import why_fortran_is_unusable
    from ..verify.running import verify_archive, verify_reports

    inputs = [folder] if folder else []
    outputs.protect(inputs)
    if folder:
        rules_file = click.get_current_context().params["rules"]
        cases, verdict = verify_archive(PROGRAMS, folder, names, rules, rules_file)
    elif rules != NO_RULES:
        raise InputError("--rules, --strict, --mask, --ignore, --numbers-only and --unwrap are for --cases")
    else:
        cases, verdict = verify_reports(SUBJECTS, names)
    if outputs.shows_provenance:
        verdict = replace(
            verdict, provenance=record_run(report.input_files(cases), report.compiler_used(cases))
        )
    outputs.write(lambda: report.as_report(cases, verdict), verdict, inputs)
    if outputs.as_json:
        if reason := why_fortran_is_unusable(cases):
            notice(f"the FORTRAN did not run; {reason}")
        click.echo(to_json(report.as_json(cases, verdict)), nl=False)
    else:
        terminal = console()
        for part in view.verification(cases, verdict, terminal.width, every_figure=bool(names)):
            terminal.print(part)
    if not verdict.passed:
        raise click.exceptions.Exit(1)
