"""`fanfold diff`."""

import gc
import os
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..writing.terminal import notice
from .ci_options import CiOutputs, ci_options
from .diff_options import diff_options

if TYPE_CHECKING:
    from ..diff.model import Transcript
    from ..diff.output.view import Line
    from ..diff.settings import DiffSettings
    from ..reading.printouts import Decoded

# A Path would turn ./- into -.
_PRINTOUT = click.Path(readable=False, allow_dash=True)
_STANDARD_INPUT = "standard input"


@click.command(short_help="Compare two FORTRAN printouts, field by field.")
@click.argument("expected", type=_PRINTOUT)
@click.argument("actual", type=_PRINTOUT)
@diff_options
@click.option(
    "--transcript",
    type=click.Choice(["expected", "actual", "both"]),
    default="expected",
    show_default=True,
    help="Which file may have ? for an illegible digit.",
)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    default=20,
    show_default=True,
    metavar="N",
    help="Show N numbers and N other differences; 0 shows all.",
)
@click.option("-q", "--quiet", is_flag=True, help="Show no report and no notices; the exit status tells.")
@ci_options
def diff(
    expected: str,
    actual: str,
    settings: "DiffSettings",
    transcript: "Transcript",
    limit: int,
    quiet: bool,
    outputs: CiOutputs,
) -> None:
    """Compare two FORTRAN printouts field by field, and show the worst differences first.

    Numbers must agree to the printed digits, or meet any one of the bounds given. Whole numbers must be
    equal. Spacing, run dates and repeated page headers do not count.

    EXPECTED and ACTUAL are files, plain or gzipped, or two folders. One file may be - for standard input.

    Exit status: 0 they agree, 1 they differ, 2 bad input or nothing to compare.
    """
    if expected == actual == "-":
        raise InputError("only one of the two printouts can be standard input")
    outputs.protect(Path(name) for name in (expected, actual) if name != "-")
    folders = [name for name in (expected, actual) if name != "-" and Path(name).is_dir()]
    if len(folders) == 1:
        other = actual if folders == [expected] else expected
        cause = "is not" if other == "-" or Path(other).exists() else "does not exist"
        raise InputError(f"{folders[0]} is a folder, and {other} {cause}; name two files or two folders")
    # No matrices are multiplied here, and starting their threads would take as long as loading NumPy.
    if "numpy" not in sys.modules:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    settings = replace(settings, transcript=transcript)
    if not (_folders if folders else _files)(expected, actual, settings, limit, quiet, outputs):
        raise click.exceptions.Exit(1)


def _files(
    expected: str, actual: str, settings: "DiffSettings", limit: int, quiet: bool, outputs: CiOutputs
) -> bool:
    from ..diff.output.summary import json_text, verdict_sentence
    from ..diff.output.view import lines, width

    # The collector would go over a million findings again and again, and find no garbage among them.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    comparison = settings.compare(_read(expected), _read(actual))
    one, other = (_STANDARD_INPUT if name == "-" else str(Path(name)) for name in (expected, actual))
    if outputs.junit or outputs.html:
        from ..diff.output.report import as_report

        outputs.write(lambda: as_report(comparison, one, other))
    if comparison.empty:
        raise InputError(f"{one} and {other}: {verdict_sentence(comparison).lower().rstrip('.')}")
    shown = lines(comparison, limit, width())
    _print(comparison.notices, json_text(comparison, one, other), shown, quiet, outputs)
    return comparison.agrees


def _folders(
    expected: str, actual: str, settings: "DiffSettings", limit: int, quiet: bool, outputs: CiOutputs
) -> bool:
    from ..diff.folders import compare_folders

    own = [
        path for path in (click.get_current_context().params["rules"], outputs.junit, outputs.html) if path
    ]
    folders = compare_folders(Path(expected), Path(actual), settings, limit, outputs.as_json, own)
    outputs.write(folders.report)
    _print(folders.notices, folders.json_text(), folders.lines(), quiet, outputs)
    for entry in folders.entries:
        if entry.standing == "unreadable":
            raise InputError(entry.item.message)
    if not (folders.agrees or folders.differs):
        raise InputError(f"{expected} and {actual}: nothing to compare in any file")
    return folders.agrees


def _read(name: str) -> "Decoded":
    from ..reading.printouts import decode_printout, read_printout
    from ..reading.text import MAX_BYTES, within_limit

    if name != "-":
        return read_printout(name)
    if sys.stdin is None:
        raise InputError(f"{_STANDARD_INPUT} is closed")
    return decode_printout(
        within_limit(sys.stdin.buffer.read(MAX_BYTES + 1), _STANDARD_INPUT), _STANDARD_INPUT
    )


def _print(
    notices: Iterable[str], json: Iterable[str], shown: "Iterable[Line]", quiet: bool, outputs: CiOutputs
) -> None:
    from ..diff.output.view import show

    for text in () if quiet else notices:
        notice(text)
    if outputs.as_json:
        sys.stdout.writelines(json)
        sys.stdout.write("\n")
    elif not quiet:
        show(shown)
