"""A comparison in words, and as JSON."""

import json
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from decimal import ROUND_CEILING, Context
from itertools import islice

from ...results import Json, envelope, finite
from ..model import Comparison, FieldComparison, Tolerance

UNITS = {"ulps": "units of the last printed place", "absolute": "as printed"}

_OUTCOMES = {
    "equal": "equal",
    "rounded": "equal once rounded",
    "fewer_digits": "printed with fewer digits",
    "within_tolerance": "within tolerance",
    "within_allowance": "within a further allowance",
    "illegible": "illegible",
    "differs": "different",
}
_KINDS = {
    "number": "number",
    "text": "text field",
    "missing_line": "missing line",
    "extra_line": "extra line",
}


def verdict_sentence(comparison: Comparison) -> str:
    """One sentence. A pass that needed more than the printed digits says so."""
    if comparison.empty:
        return "Nothing to compare: " + (
            "no number is legible." if comparison.lines else "neither has any data."
        )
    if comparison.differences:
        kinds = Counter[str](difference.kind for difference in others(comparison))
        kinds["number"] = comparison.counts.differs
        listed = ", ".join(counted(kinds[kind], name) for kind, name in _KINDS.items() if kinds[kind])
        return f"The printouts differ: {listed}."
    counts = vars(comparison.counts)
    subject = "The printouts' numbers" if comparison.passed_over.words else "The printouts"
    looser = ", ".join(
        f"{counted(counts[outcome], 'number')} {_OUTCOMES[outcome]}"
        for outcome in ("fewer_digits", "within_tolerance", "within_allowance", "illegible")
        if counts[outcome]
    )
    if looser:
        return f"{subject} agree, with {looser}."
    return f"{subject} agree " + (
        "to the printed digits."
        if counts["equal"] + counts["rounded"]
        else "in their text, and have no numbers."
    )


def detail_lines(comparison: Comparison) -> list[str]:
    """What was compared, by which rule, and what was not."""
    counts, passed = comparison.counts, comparison.passed_over
    outcomes = ", ".join(
        f"{count:,} {_OUTCOMES[outcome]}" for outcome, count in vars(counts).items() if count
    )
    lines = [
        f"Compared {counted(counts.compared, 'number')} in {counted(comparison.lines, 'line')}"
        + (f": {outcomes}." if outcomes else ".")
    ]
    if bounds := _bounds(comparison.tolerance):
        lines.append(f"Tolerance: {bounds}.")
    lines += [f"Tolerance by {name}: {_bounds(own) or 'none'}." for name, own in comparison.local_tolerances]
    skipped = {
        "run date": passed.run_dates,
        "page number": passed.page_numbers,
        "header line": passed.header_lines,
        "ignored line": passed.ignored_lines,
        "skipped line": passed.skipped_lines,
        "word": passed.words,
    }
    if listed := ", ".join(counted(count, name) for name, count in skipped.items() if count):
        lines.append(f"Passed over: {listed}.")
    if all(dates := comparison.run_dates) and dates[0] != dates[1]:
        lines.append(f"Run dates: {dates[0]} and {dates[1]}.")
    if any(comparison.asa):
        sides = (
            "both" if all(comparison.asa) else "the expected one" if comparison.asa[0] else "the actual one"
        )
        lines.append(f"Column 1 was read as carriage control in {sides}.")
    return lines


def advice(comparison: Comparison) -> list[str]:
    """The tolerance that would have passed, if any would."""
    numbers, differing = comparison.needed.numbers, comparison.counts.differs
    if not numbers:
        return ["No tolerance would pass these numbers."] * bool(differing)
    bounds = zip(("--ulps", "--abs", "--rel"), _needed(comparison).values(), strict=True)
    *first, last = [f"{option} {bound:g}" for option, bound in bounds if bound is not None] or ["no bound"]
    options = f"{', '.join(first)} or {last}" if first else last
    if comparison.local_tolerances:
        options += ", given in the rules where they set the tolerance"
    if numbers == len(comparison.differences):
        return [f"They would agree with {options}."]
    return [
        f"No tolerance alone would make them agree; {numbers:,} of the numbers would pass with {options}."
    ]


def others(comparison: Comparison) -> Sequence[FieldComparison]:
    """The differences that are not numbers."""
    return comparison.differences[comparison.counts.differs :]


def relative_size(finding: FieldComparison) -> str:
    if finding.relative is None:
        return ""
    return f"{finding.relative:.2g}" if math.isfinite(finding.relative) else "infinite"


def size(finding: FieldComparison) -> str:
    """The distance in units of the last place, briefly."""
    if finding.ulps is None:
        return ""
    return f"{round(finding.ulps, 2):,g}" if finding.ulps < 1e6 else f"{finding.ulps:.1e}"


def blocks(differences: Sequence[FieldComparison]) -> list[list[FieldComparison]]:
    """What is not a number, with lines that are missing or extra at one place kept together."""
    grouped: list[list[FieldComparison]] = []
    last = None
    for difference in differences:
        if difference.kind != "number":
            gap = difference.actual if difference.kind == "missing_line" else difference.expected
            if difference.kind == "text" or (difference.kind, gap) != last:
                grouped.append([])
            grouped[-1].append(difference)
            last = difference.kind, gap
    return grouped


def json_text(comparison: Comparison, expected: str, actual: str) -> Iterator[str]:
    """The JSON in pieces, since a million differences would fill the memory."""
    yield json.dumps(_outline(comparison, expected, actual))[:-1] + ', "differences": ['
    entries, comma = map(_entry, comparison.differences), ""
    while some := list(islice(entries, 1000)):
        yield comma + json.dumps(some)[1:-1]
        comma = ", "
    yield "]}"


def _entry(difference: FieldComparison) -> Json:
    return {
        "kind": difference.kind,
        "expected": difference.expected._asdict(),
        "actual": difference.actual._asdict(),
        "ulps": difference.ulps,
        "absolute": finite(difference.absolute),
        "relative": finite(difference.relative),
        "meaning": difference.meaning or None,
        "note": difference.note or None,
    }


def _needed(comparison: Comparison) -> dict[str, float | None]:
    """Rounded up to two figures, but not past the last digits of a float."""
    two_figures = Context(prec=2, rounding=ROUND_CEILING)
    return {
        name: float(two_figures.create_decimal(f"{bound:.14e}")) if 0 < bound < 1e300 else None
        for name, bound in zip(("ulps", "absolute", "relative"), comparison.needed[1:], strict=True)
    }


def _outline(comparison: Comparison, expected: str, actual: str) -> Json:
    passes = comparison.differences and comparison.needed.numbers == len(comparison.differences)
    return {
        **envelope("diff", UNITS),
        "expected": {"name": expected, "asa": comparison.asa[0]},
        "actual": {"name": actual, "asa": comparison.asa[1]},
        "agrees": comparison.agrees,
        "tolerance": asdict(comparison.tolerance),
        "lines": comparison.lines,
        "fields": {"compared": comparison.counts.compared, **asdict(comparison.counts)},
        "passed_over": asdict(comparison.passed_over),
        "would_pass": _needed(comparison) if passes else None,
        "notices": list(comparison.notices),
    }


def _bounds(tolerance: Tolerance) -> str:
    bounds = {
        "in the last place": tolerance.ulps,
        "absolute": tolerance.absolute,
        "relative": tolerance.relative,
    }
    return " or ".join(f"{bound:g} {name}" for name, bound in bounds.items() if bound)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
