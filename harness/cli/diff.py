"""The `fanfold diff` command. It imports the comparison only when it runs, so that start-up stays quick."""

import gc
import os
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..options import examples
from ..writing.provenance import HashedFile, hashed_bytes, hashed_file
from ..writing.terminal import notice
from .ci_options import CiOutputs, ci_options
from .diff_options import diff_options
from .provenance import record_run

if TYPE_CHECKING:
    from ..diff.model import Transcript
    from ..diff.output.view import StyledLine
    from ..diff.settings import DiffSettings
    from ..reading.printouts import Decoded

# A Path would turn ./- into -.
_PRINTOUT = click.Path(readable=False, allow_dash=True)
_STANDARD_INPUT = "standard input"


@click.command(
    short_help="Compare two FORTRAN printouts, field by field.",
    epilog=examples(
        "fanfold diff examples/diff-expected.txt examples/diff-actual.txt",
        "fanfold diff old-printouts new-printouts --ulps 2 --html diff.html",
    ),
)
@click.argument("expected", type=_PRINTOUT)
@click.argument("actual", type=_PRINTOUT)
@diff_options
@click.option(
    "--transcript",
    type=click.Choice(["expected", "actual", "both"]),
    default="expected",
    show_default=True,
    help="Which file was typed from paper, and so may have ? for an illegible digit.",
)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    default=20,
    show_default=True,
    metavar="N",
    help="Show at most N differing numbers and N other differences; 0 shows all.",
)
@click.option(
    "-q", "--quiet", is_flag=True, help="Print nothing but errors; the exit status gives the result."
)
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
    are_folders = _are_folders(expected, actual)
    # No matrices are multiplied here, and starting their threads would take as long as loading NumPy.
    if "numpy" not in sys.modules:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    settings = replace(settings, transcript=transcript)
    if are_folders:
        agrees = _diff_folders(expected, actual, settings, limit, quiet, outputs)
    else:
        agrees = _diff_files(expected, actual, settings, limit, quiet, outputs)
    if not agrees:
        raise click.exceptions.Exit(1)


def _are_folders(expected: str, actual: str) -> bool:
    """Return whether both arguments name folders. Raise InputError if only one of them does."""
    folders = [name for name in (expected, actual) if name != "-" and Path(name).is_dir()]
    if len(folders) == 1:
        other = actual if folders == [expected] else expected
        cause = "is not" if other == "-" or Path(other).exists() else "does not exist"
        raise InputError(f"{folders[0]} is a folder, and {other} {cause}; name two files or two folders")
    return bool(folders)


def _diff_files(
    expected: str, actual: str, settings: "DiffSettings", limit: int, quiet: bool, outputs: CiOutputs
) -> bool:
    """Compare two files, write the reports that were asked for, and return whether the files agree."""
    from ..diff.output.summary import json_text
    from ..diff.output.view import output_width, styled_lines
    from ..reading.printouts import decode_printout

    # The garbage collector would go over a million differences again and again, and find nothing to free.
    gc.disable()
    click.get_current_context().call_on_close(_resume_garbage_collection)
    inputs: list[HashedFile] = []

    def read(role: str, argument: str) -> "Decoded":
        """Decode a printout. Hash it as it is read, since it may come from a pipe."""
        data, name = _read_argument(argument), _display_name(argument)
        if outputs.shows_provenance:
            inputs.append(hashed_bytes(role, name, data))
        return decode_printout(data, name)

    comparison = settings.compare(read("expected", expected), read("actual", actual))
    verdict = comparison.verdict
    if outputs.shows_provenance:
        verdict = replace(verdict, provenance=record_run(inputs))
    expected_name, actual_name = _display_name(expected), _display_name(actual)
    if outputs.junit or outputs.html:
        from ..diff.output.report import as_report

        outputs.write(lambda: as_report(comparison, expected_name, actual_name), verdict)
    if comparison.empty:
        raise InputError(f"{expected_name} and {actual_name}: nothing to compare: {comparison.empty_reason}")
    json_pieces = json_text(comparison, verdict, expected_name, actual_name)
    _print_result(
        comparison.notices, json_pieces, styled_lines(comparison, limit, output_width()), quiet, outputs
    )
    return comparison.agrees


def _resume_garbage_collection() -> None:
    """Turn the garbage collector on again, without its going over all the lines of both printouts at once."""
    gc.freeze()
    gc.unfreeze()  # Together these make every object an old one, which is seldom examined.
    gc.enable()


def _diff_folders(
    expected: str, actual: str, settings: "DiffSettings", limit: int, quiet: bool, outputs: CiOutputs
) -> bool:
    """Compare two folders, write the reports that were asked for, and return whether the folders agree.

    After the reports are written, raise InputError if a file was unreadable or nothing could be compared.
    """
    from ..diff.folders import compare_folders

    rules_file = click.get_current_context().params["rules"]
    own_files = [path for path in (rules_file, outputs.junit, outputs.html) if path]
    comparison = compare_folders(Path(expected), Path(actual), settings, limit, outputs.as_json, own_files)
    verdict = comparison.verdict
    if outputs.shows_provenance:
        inputs = [hashed_file("expected", path) for path in sorted(comparison.paths.expected)]
        inputs += [hashed_file("actual", path) for path in sorted(comparison.paths.actual)]
        verdict = replace(verdict, provenance=record_run(inputs))
    outputs.write(comparison.report, verdict)
    _print_result(
        comparison.notices, comparison.json_text(verdict), comparison.styled_lines(), quiet, outputs
    )
    for file in comparison.files:
        if file.status == "unreadable":
            raise InputError(file.item.message)
    if not (comparison.agrees or comparison.differs):
        raise InputError(f"{expected} and {actual}: nothing to compare in any file")
    return comparison.agrees


def _display_name(argument: str) -> str:
    """Return the name by which messages call a file argument, which may be - for standard input."""
    return _STANDARD_INPUT if argument == "-" else str(Path(argument))


def _read_argument(argument: str) -> bytes:
    """Return the content of the file that an argument names, or of standard input for -."""
    from ..reading.text import MAX_BYTES, read_bytes, within_limit

    if argument != "-":
        return read_bytes(argument)
    if sys.stdin is None:
        raise InputError(f"{_STANDARD_INPUT} is closed")
    return within_limit(sys.stdin.buffer.read(MAX_BYTES + 1), _STANDARD_INPUT)


def _print_result(
    notices: Iterable[str],
    json_pieces: Iterable[str],
    report_lines: "Iterable[StyledLine]",
    quiet: bool,
    outputs: CiOutputs,
) -> None:
    """Print the notices, and then either the JSON or the report. With `quiet`, only JSON is printed."""
    from ..diff.output.view import show

    if not quiet:
        for text in notices:
            notice(text)
    if outputs.as_json:
        sys.stdout.writelines(json_pieces)
        sys.stdout.write("\n")
    elif not quiet:
        show(report_lines)
