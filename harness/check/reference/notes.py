"""Word what a check against the user's own program found, beyond its verdict."""

from collections.abc import Sequence

from ...diff.model import Needed
from ...diff.output.summary import tolerance_options
from ...reading.text import read_bytes
from ...results import Json
from ...verdict.model import combine
from ...verdict.outcomes import NUMBER, Reason
from ...writing.ci_report import SourceListing
from ...writing.plurals import counted
from ..comparing.outcomes import InputResult, details_of
from .coverage import MAIN_PROGRAM, Coverage
from .details import OutputDetails
from .sources import shown_path

MAX_NAMED_ROUTINES = 40
MAX_NAMED_INPUTS = 3
MAX_NAMED_LABELS = 8
_WORDS_OF_DIFF = {Reason.DIFFERENT: "different"}  # In a list of counts, where no noun comes first.


def number_notes(results: Sequence[InputResult]) -> list[str]:
    """Return the count of each kind of number, and lines on how near the inexact ones are."""
    verdict = combine(result.comparison.verdict() for result in results)
    kinds = [
        f"{verdict.count(reason):,} {_WORDS_OF_DIFF.get(reason, reason.phrase)}"
        for reason in Reason
        if reason.noun == NUMBER and verdict.count(reason)
    ]
    lines = [f"The numbers: {', '.join(kinds)}."] if kinds else []
    details = details_of(results, OutputDetails)
    widest_gap = max((output.widest_gap for output in details), default=0)
    if widest_gap:
        lines.append(f"The original's largest error that let a number pass is {widest_gap:.2g}, relative.")
    needed = [output.needed for output in details if output.needed.numbers]
    if needed:
        largest = Needed(
            sum(bounds.numbers for bounds in needed),
            max(bounds.ulps for bounds in needed),
            max(bounds.absolute for bounds in needed),
            max(bounds.relative for bounds in needed),
        )
        numbers = counted(largest.numbers, "number")
        inputs = counted(len(needed), "input")
        lines.append(f"In all, {numbers} of {inputs} would pass with {tolerance_options(largest)}.")
    return lines


def unverified_notes(results: Sequence[InputResult]) -> list[str]:
    """Return a line with the label or heading of the unverified numbers, and where each first has one.

    A number is unverified if the old program's ordinary and more precise builds share no digit in it.
    """
    first_places: dict[str, str] = {}
    for result in results:
        for details in details_of([result], OutputDetails):
            for label, line in details.unverified_lines.items():
                first_places.setdefault(label or "no label", f"first in line {line} for {result.name}")
    labels = [f"{label} ({place})" for label, place in first_places.items()]
    if len(labels) > MAX_NAMED_LABELS:
        labels[MAX_NAMED_LABELS:] = [f"and {len(labels) - MAX_NAMED_LABELS:,} more"]
    return [f"Unverified: {', '.join(labels)}."] if labels else []


def unused_precise_build(results: Sequence[InputResult]) -> list[tuple[str, str]]:
    """Return the name of each input for which the precise build was not used, with the reason.

    The precise build is the old program compiled with wider reals, which shows its rounding error.
    """
    return [
        (result.name, details.precise_unused)
        for result in results
        for details in details_of([result], OutputDetails)
        if details.precise_unused
    ]


def precise_notes(results: Sequence[InputResult]) -> list[str]:
    """Return a line for each of the first few inputs for which the precise build was not used."""
    unused = unused_precise_build(results)
    lines = [
        f"Notice: the precise build was not used for {name}: {reason}."
        for name, reason in unused[:MAX_NAMED_INPUTS]
    ]
    if len(unused) > MAX_NAMED_INPUTS:
        further = counted(len(unused) - MAX_NAMED_INPUTS, "further input")
        lines.append(f"Notice: the precise build was also not used for {further}; --json has the reasons.")
    return lines


def setup_notes(details: Sequence[OutputDetails]) -> list[str]:
    """Return a line for each sign that the old program or the rules do not do what the user meant."""
    lines = []
    without_numbers = [output for output in details if not output.has_numbers]
    if without_numbers:
        lines.append(f"Inputs for which the reference printed no number: {len(without_numbers):,}.")
    stop_codes = [output.status for output in details if output.status]
    if stop_codes:
        statuses = " or ".join(map(str, sorted(set(stop_codes))))
        lines.append(
            f"Notice: for {counted(len(stop_codes), 'input')} the FORTRAN ended in a STOP with status "
            f"{statuses}. What it had printed by then was compared."
        )
    if len(details) > 1 and len({output.reference_digest for output in details}) == 1:
        lines.append("Notice: the reference printed the same for every input. Does it read them?")
    if details:
        for notice in details[0].unused_rule_notices:
            if all(notice in output.unused_rule_notices for output in details):
                lines.append(f"Notice: {notice}.")
    return lines


def coverage_notes(coverage: Coverage) -> list[str]:
    """Return the share of the lines that ran, and the names of the routines that never did."""
    share = f"{coverage.reached_count:,} of {coverage.line_count:,}"
    lines = [f"Coverage: {coverage.percent_text} of the reference's lines ran ({share})."]
    if not coverage.reached_count:
        return [
            *lines,
            "Notice: the reference wrote no coverage data. "
            "Is it the program that was compiled with --coverage?",
        ]
    missed = [routine for routine in coverage.missed_routines() if routine.name != MAIN_PROGRAM]
    names = [
        f"{routine.name} ({routine.file.name}:{routine.line})" for routine in missed[:MAX_NAMED_ROUTINES]
    ]
    if len(missed) > MAX_NAMED_ROUTINES:
        names.append(f"and {len(missed) - MAX_NAMED_ROUTINES:,} more in --json")
    if names:
        lines.append(f"Routines that never ran: {', '.join(names)}.")
    return lines


def coverage_json(coverage: Coverage, fail_under: float | None) -> Json:
    """Return the value of the key `coverage` in the check's JSON."""
    return {
        "percent": coverage.percent,
        "fail_under": fail_under,
        "lines": coverage.line_count,
        "reached": coverage.reached_count,
        "unreached_routines": [
            {"name": routine.name, "file": shown_path(routine.file), "line": routine.line}
            for routine in coverage.missed_routines()
            if routine.name != MAIN_PROGRAM
        ],
        "files": [
            {
                "file": shown_path(file),
                "lines": len(lines),
                "reached": len(lines) - len(coverage.missed_lines(file)),
                "unreached": [list(first_and_last) for first_and_last in coverage.missed_ranges(file)],
            }
            for file, lines in coverage.program.lines.items()
        ],
    }


def coverage_listings(coverage: Coverage) -> list[SourceListing]:
    """Return each source file for the HTML page, with the lines that never ran marked."""
    listings = []
    for file, executable in coverage.program.lines.items():
        missed = coverage.missed_lines(file)
        note = f"{len(missed):,} of {counted(len(executable), 'executable line')} never ran."
        if file.is_file():
            # Only a line feed ends a line for the compiler. A form feed does not.
            text = read_bytes(file).decode(errors="replace").replace("\r", "")
            listings.append(
                SourceListing(shown_path(file), text.removesuffix("\n").split("\n"), missed, note)
            )
        else:
            listings.append(SourceListing(shown_path(file), [], [], f"{note} The file is no longer there."))
    return listings
