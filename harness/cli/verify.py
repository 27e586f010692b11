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
    from ..engines.running import why_no_fortran
    from ..verify import judge, report, view
    from ..verify.judged import overall_verdict
    from ..verify.selecting import select_cases, select_golden_cases

    inputs = [folder] if folder else []
    outputs.protect(inputs)
    if folder:
        from ..verify.own_cases import judge_own_cases, own_decks

        cases = judge_own_cases(PROGRAMS, select_cases(own_decks(folder), names), rules)
    elif rules.all_rules() or rules.numbers_only or not rules.columns:
        raise InputError("--rules, --ignore and --numbers-only are for --cases")
    else:
        cases = judge.judge_cases(SUBJECTS, select_golden_cases(SUBJECTS, names))
    verdict = overall_verdict(cases)
    if outputs.shows_provenance:
        verdict = replace(
            verdict, provenance=record_run(report.input_files(cases), report.compiler_used(cases))
        )
    outputs.write(lambda: report.as_report(cases), verdict, inputs)
    if outputs.as_json:
        if reason := why_no_fortran():
            notice(f"the FORTRAN did not run; {reason}")
        click.echo(to_json(report.as_json(cases, verdict)), nl=False)
    else:
        terminal = console()
        for case in cases:
            if names or case.counts["differs"]:
                terminal.print(view.case_details(case, terminal.width, only_differences=not names))
        terminal.print(view.counts_table(cases), view.closing_lines(cases))
    if not verdict.passed:
        raise click.exceptions.Exit(1)
