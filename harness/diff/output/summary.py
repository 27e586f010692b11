"""Describe a comparison in sentences, and as JSON."""

import json
import math
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from decimal import ROUND_CEILING, Context
from itertools import islice

from ...results import Json, envelope, finite
from ...verdict.documents import verdict_json
from ...verdict.model import Verdict
from ...writing.option_names import in_python, option_with_value
from ...writing.plurals import counted
from ..model import Comparison, FieldComparison, Needed, NumberTolerance, Tolerance

UNITS = {"ulps": "units of the last printed place", "absolute": "as printed"}

_OUTCOME_WORDS = {
    "equal": "equal",
    "rounded": "equal once rounded",
    "fewer_digits": "printed with fewer digits",
    "within_tolerance": "within tolerance",
    "within_allowance": "within a further allowance",
    "illegible": "illegible",
    "differs": "different",
}
_OPTION_OF_BOUND = {"ulps": "--ulps", "absolute": "--abs", "relative": "--rel"}
_LARGEST_SUGGESTED_BOUND = 1e300
_DIFFERENCES_PER_PIECE = 1000


def detail_lines(comparison: Comparison) -> list[str]:
    """Return the sentences that say what was compared, with which tolerances, and what was left out."""
    lines = [
        _compared_sentence(comparison),
        *tolerance_lines(comparison),
        *comparison.verdict.disclosures,
    ]
    expected_date, actual_date = comparison.run_dates
    if expected_date and actual_date and expected_date != actual_date:
        lines.append(f"Run dates: {expected_date} and {actual_date}.")
    if all(comparison.asa):
        lines.append("Column 1 was read as carriage control in both printouts.")
    elif any(comparison.asa):
        side = "expected" if comparison.asa.expected else "actual"
        lines.append(f"Column 1 was read as carriage control in the {side} printout.")
    return lines


def tolerance_lines(comparison: Comparison) -> list[str]:
    """Return sentences on the mode of comparison, on the general tolerance, and on that of each rule."""
    lines = []
    if comparison.strict:
        lines.append(
            "The comparison was strict: each number was taken as exact, and dates and headers counted."
        )
    if comparison.unwrapped:
        lines.append("Line breaks and columns were not compared.")
    general_bounds = _describe_tolerance(comparison.tolerance)
    if general_bounds:
        lines.append(f"Tolerance: {general_bounds}.")
    for rule_name, tolerance in comparison.local_tolerances:
        lines.append(f"Tolerance by {rule_name}: {_describe_tolerance(tolerance) or 'none'}.")
    return lines


def _compared_sentence(comparison: Comparison) -> str:
    """Return a sentence such as "Compared 6 numbers in 2 lines: 5 equal, 1 different." for a comparison."""
    counts = comparison.counts
    totals = f"Compared {counted(counts.compared, 'number')} in {counted(comparison.lines, 'line')}"
    outcomes = [f"{count:,} {_OUTCOME_WORDS[outcome]}" for outcome, count in vars(counts).items() if count]
    return f"{totals}: {', '.join(outcomes)}." if outcomes else f"{totals}."


def _describe_tolerance(tolerance: Tolerance) -> str:
    """Return the bounds in words, such as "2 in the last place or 0.01 relative", or "" if all are zero."""
    relative_name = "relative"
    if isinstance(tolerance, NumberTolerance) and tolerance.rel_to != "value":
        relative_name = f"of the largest value in the {tolerance.rel_to}"
    bounds = {
        "in the last place": tolerance.ulps,
        "absolute": tolerance.absolute,
        relative_name: tolerance.relative,
    }
    return " or ".join(f"{bound:g} {name}" for name, bound in bounds.items() if bound)


def tolerance_advice(comparison: Comparison) -> list[str]:
    """Return a sentence on the tolerance that would pass the differing numbers, or the masks for dates."""
    if masks := comparison.date_masks():
        return [f"Only dates and times differ. To skip them, add {_mask_options(masks)}"]
    passable_count = comparison.needed.numbers
    if not passable_count:
        return ["No tolerance would pass these numbers."] if comparison.counts.differs else []
    choice = tolerance_options(comparison.needed)
    if comparison.local_tolerances:
        choice += " (where a rule sets the tolerance, change that rule)"
    if passable_count == len(comparison.differences):
        return [f"The printouts would agree with {choice}."]
    return [
        "No tolerance alone would make the printouts agree; "
        f"{passable_count:,} of the numbers would pass with {choice}."
    ]


def tolerance_options(needed: Needed) -> str:
    """Return the options that would each pass the numbers, such as "--ulps 3, --abs 0.03 or --rel 0.02"."""
    options = [
        option_with_value(_OPTION_OF_BOUND[name], f"{bound:g}")
        for name, bound in _suggested_bounds(needed).items()
        if bound is not None
    ]
    if len(options) > 1:
        return f"{', '.join(options[:-1])} or {options[-1]}"
    return options[0] if options else "no bound"


def _mask_options(masks: Sequence[str]) -> str:
    """Return the options that give these masks, ready to be pasted into a shell or into Python."""
    if in_python():
        return "mask=[" + ", ".join(f"r'{mask}'" for mask in masks) + "]"
    return " ".join(f"--mask {shlex.quote(mask)}" for mask in masks)


def _suggested_bounds(needed: Needed) -> dict[str, float | None]:
    """Return the bound of each kind that would pass the differing numbers, rounded up to two digits.

    A bound that is zero or enormous is None. Each is first rounded to 15 digits, so that a float's error in
    0.30000000000000004 does not raise it to 0.31.
    """
    bounds = {"ulps": needed.ulps, "absolute": needed.absolute, "relative": needed.relative}
    two_digits = Context(prec=2, rounding=ROUND_CEILING)
    return {
        name: float(two_digits.create_decimal(f"{bound:.14e}"))
        if 0 < bound < _LARGEST_SUGGESTED_BOUND
        else None
        for name, bound in bounds.items()
    }


def text_differences(comparison: Comparison) -> Iterator[FieldComparison]:
    """Yield the differences that are not numbers: text fields, and missing and extra lines."""
    for position in range(comparison.counts.differs, len(comparison.differences)):
        yield comparison.differences[position]


def format_relative(difference: FieldComparison) -> str:
    """Return the relative size of a difference to two digits, or "" if it has none."""
    if difference.relative is None:
        return ""
    return f"{difference.relative:.2g}" if math.isfinite(difference.relative) else "infinite"


def format_ulps(difference: FieldComparison) -> str:
    """Return the size of a difference in units of the last printed place, or "" if it has none."""
    if difference.ulps is None:
        return ""
    return f"{round(difference.ulps, 2):,g}" if difference.ulps < 1e6 else f"{difference.ulps:.1e}"


def json_text(comparison: Comparison, verdict: Verdict, expected: str, actual: str) -> Iterator[str]:
    """Yield the JSON document for the comparison of the files named `expected` and `actual`.

    `verdict` is that of the comparison, with any record of what was run. The document comes in pieces, since
    a million differences at once would fill the memory.
    """
    yield unclosed_json(_summary_json(comparison, verdict, expected, actual)) + ', "differences": ['
    entries = map(_difference_json, comparison.differences)
    separator = ""
    while batch := list(islice(entries, _DIFFERENCES_PER_PIECE)):
        without_brackets = json.dumps(batch)[1:-1]
        yield separator + without_brackets
        separator = ", "
    yield "]}"


def unclosed_json(members: Mapping[str, object]) -> str:
    """Return a JSON object without its closing brace, so that more members can be written after it."""
    return json.dumps(members).removesuffix("}")


def _difference_json(difference: FieldComparison) -> Json:
    """Return one entry of the JSON document's list of differences."""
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


def _summary_json(comparison: Comparison, verdict: Verdict, expected: str, actual: str) -> Json:
    """Return all of the JSON document except its differences. `expected` and `actual` name the files."""
    tolerance_would_pass = 0 < len(comparison.differences) == comparison.needed.numbers
    return {
        **envelope("diff", UNITS),
        "expected": {"name": expected, "asa": comparison.asa.expected},
        "actual": {"name": actual, "asa": comparison.asa.actual},
        "agrees": comparison.agrees,
        **verdict_json(verdict),
        "tolerance": asdict(comparison.tolerance),
        "lines": comparison.lines,
        "fields": {"compared": comparison.counts.compared, **asdict(comparison.counts)},
        "passed_over": asdict(comparison.passed_over),
        "would_pass": _suggested_bounds(comparison.needed) if tolerance_would_pass else None,
        "notices": list(comparison.notices),
    }
