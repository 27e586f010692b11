"""`fanfold diff`."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..run.options import FILE, Number
from ..writing.results import to_json
from ..writing.terminal import console, notice
from .ci_options import CiOutputs, ci_options

if TYPE_CHECKING:
    from ..diff.model import Asa


@click.command(short_help="Compare two FORTRAN printouts, field by field.")
@click.argument("expected", type=FILE)
@click.argument("actual", type=FILE)
@click.option(
    "--ulps", type=Number(0), default=0, metavar="N", help="Allow N units in the last printed place."
)
@click.option("--abs", "absolute", type=Number(0), default=0, metavar="X", help="Allow a difference of X.")
@click.option(
    "--rel", "relative", type=Number(0), default=0, metavar="X", help="Allow X times the expected value."
)
@click.option("--every-digit", is_flag=True, help="Read digits that ACTUAL leaves off as zeros.")
@click.option(
    "--asa",
    type=click.Choice(["auto", "both", "expected", "actual", "neither"]),
    default="auto",
    show_default=True,
    help="Which file has carriage control in column 1.",
)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    default=20,
    show_default=True,
    metavar="N",
    help="Show N numbers and N other differences; 0 shows all.",
)
@ci_options
def diff(
    expected: Path,
    actual: Path,
    ulps: float,
    absolute: float,
    relative: float,
    every_digit: bool,
    asa: "Asa",
    limit: int,
    outputs: CiOutputs,
) -> None:
    """Compare two FORTRAN printouts field by field, and show the worst differences first.

    Numbers must agree to the printed digits, or meet any one of the bounds given. Whole numbers must be
    equal. Spacing, run dates and repeated page headers do not count, and ? is an illegible digit.

    Exit status: 0 they agree, 1 they differ, 2 bad input or nothing to compare.
    """
    from ..diff.files import compare_files
    from ..diff.model import Tolerance
    from ..diff.report import as_report
    from ..diff.summary import as_json, verdict

    outputs.protect((expected, actual))
    # The collector would go over a million findings again and again, and find no garbage among them.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    comparison = compare_files(expected, actual, Tolerance(ulps, absolute, relative, every_digit), asa)
    names = str(expected), str(actual)
    outputs.write(lambda: as_report(comparison, *names))
    if comparison.empty:
        raise InputError(f"{expected} and {actual}: {verdict(comparison).lower().rstrip('.')}")
    for text in comparison.notices:
        notice(text)
    if outputs.as_json:
        click.echo(to_json(as_json(comparison, *names)), nl=False)
    else:
        from ..diff.view import view

        console().print(view(comparison, limit))
    if not comparison.agrees:
        raise click.exceptions.Exit(1)
