"""`fanfold verify`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..options import FILE, option
from ..results import to_json
from ..subjects import PROGRAMS, SUBJECTS
from ..writing.terminal import console, notice
from .ci_options import CiOutputs, ci_options
from .diff_options import rules_options
from .provenance import record_run

if TYPE_CHECKING:
    from ..diff.rules import Rules


@click.command(short_help="Hold every engine to the numbers printed in the reports.")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@option("--cases DIR", "Verify your own NAME.deck and NAME.printout pairs.", "folder", type=FILE)
@ci_options
@rules_options
def verify(names: tuple[str, ...], folder: Path | None, outputs: CiOutputs, rules: "Rules") -> None:
    """Run the golden cases on both engines, against the reports and each other.

    NAME is a report (nos57) or a case (nos57-figure7), and shows its page beside ours.
    """
    from ..diff.rules import NO_RULES
    from ..verdict.model import combine
    from ..verify import judge, report, view
    from ..verify.conclusions import why_fortran_is_unusable
    from ..verify.selecting import select_cases, select_golden_cases

    inputs = [folder] if folder else []
    outputs.protect(inputs)
    verdicts_on_files = []
    if folder:
        from ..verify.archive import read_archive
        from ..verify.own_cases import judge_own_cases

        archive = read_archive(folder)
        cases, rejected = judge_own_cases(PROGRAMS, select_cases(archive.cases, names), rules)
        if names and rejected:
            raise InputError(rejected[0].reason)
        if not names:
            used = [file for case in cases for _, file in case.files]
            if rules_file := click.get_current_context().params["rules"]:
                used.append(rules_file)
            verdicts_on_files.append(archive.verdict_on_other_files(used, rejected))
    elif rules != NO_RULES:
        raise InputError("--rules, --strict, --mask, --ignore, --numbers-only and --unwrap are for --cases")
    else:
        cases = judge.judge_cases(SUBJECTS, select_golden_cases(SUBJECTS, names))
    verdict = combine([*(case.verdict for case in cases), *verdicts_on_files])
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
