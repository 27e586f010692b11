"""A comparison in words, and as JSON."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict

from ..writing.results import Json, envelope
from .model import Comparison, Finding, Tolerance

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


def verdict(comparison: Comparison) -> str:
    """One sentence. A pass that needed more than the printed digits says so."""
    if comparison.empty:
        return "Nothing to compare: " + (
            "no number is legible." if comparison.lines else "neither has any data."
        )
    if comparison.differences:
        kinds = Counter[str](difference.kind for difference in comparison.differences)
        listed = ", ".join(_count(kinds[kind], name) for kind, name in _KINDS.items() if kinds[kind])
        return f"The printouts differ: {listed}."
    counts = vars(comparison.counts)
    looser = ", ".join(
        f"{_count(counts[outcome], 'number')} {_OUTCOMES[outcome]}"
        for outcome in ("fewer_digits", "within_tolerance", "within_allowance", "illegible")
        if counts[outcome]
    )
    if looser:
        return f"The printouts agree, with {looser}."
    return "The printouts agree " + (
        "to the printed digits."
        if counts["equal"] + counts["rounded"]
        else "in their text, and have no numbers."
    )


def details(comparison: Comparison) -> list[str]:
    """What was compared, by which rule, and what was not."""
    counts, passed = comparison.counts, comparison.passed_over
    outcomes = ", ".join(
        f"{count:,} {_OUTCOMES[outcome]}" for outcome, count in vars(counts).items() if count
    )
    lines = [
        f"Compared {_count(counts.compared, 'number')} in {_count(comparison.lines, 'line')}"
        + (f": {outcomes}." if outcomes else ".")
    ]
    if bounds := _bounds(comparison.tolerance):
        lines.append(f"Tolerance: {bounds}.")
    skipped = {
        "run date": passed.run_dates,
        "page number": passed.page_numbers,
        "header line": passed.header_lines,
    }
    if listed := ", ".join(_count(count, name) for name, count in skipped.items() if count):
        lines.append(f"Passed over: {listed}.")
    if any(comparison.asa):
        sides = (
            "both" if all(comparison.asa) else "the expected one" if comparison.asa[0] else "the actual one"
        )
        lines.append(f"Column 1 was read as carriage control in {sides}.")
    return lines


def size(finding: Finding) -> str:
    """The distance in units of the last place, briefly."""
    if finding.ulps is None:
        return ""
    return f"{round(finding.ulps, 2):,g}" if finding.ulps < 1e6 else f"{finding.ulps:.1e}"


def blocks(differences: Sequence[Finding]) -> list[list[Finding]]:
    """What is not a number, with lines that are missing or extra at one place kept together."""
    grouped: list[list[Finding]] = []
    last = None
    for difference in differences:
        if difference.kind != "number":
            gap = difference.actual if difference.kind == "missing_line" else difference.expected
            if difference.kind == "text" or (difference.kind, gap) != last:
                grouped.append([])
            grouped[-1].append(difference)
            last = difference.kind, gap
    return grouped


def as_json(comparison: Comparison, expected: str, actual: str) -> Json:
    return {
        **envelope("diff", {"ulps": "units of the last printed place", "absolute": "as printed"}),
        "expected": {"name": expected, "asa": comparison.asa[0]},
        "actual": {"name": actual, "asa": comparison.asa[1]},
        "agrees": comparison.agrees,
        "tolerance": asdict(comparison.tolerance),
        "lines": comparison.lines,
        "fields": {"compared": comparison.counts.compared, **asdict(comparison.counts)},
        "passed_over": asdict(comparison.passed_over),
        "differences": [
            {
                "kind": difference.kind,
                "expected": difference.expected._asdict(),
                "actual": difference.actual._asdict(),
                "ulps": difference.ulps,
                "meaning": difference.meaning or None,
            }
            for difference in comparison.differences
        ],
        "notices": list(comparison.notices),
    }


def _bounds(tolerance: Tolerance) -> str:
    bounds = {
        "in the last place": tolerance.ulps,
        "absolute": tolerance.absolute,
        "relative": tolerance.relative,
    }
    return " or ".join(f"{bound:g} {name}" for name, bound in bounds.items() if bound)


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
