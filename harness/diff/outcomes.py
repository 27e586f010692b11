"""Turn what a comparison of two printouts found into the outcomes of a verdict."""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING

from ..verdict.model import Decision, Verdict, merged
from ..verdict.outcomes import Outcome, Reason

if TYPE_CHECKING:
    from .model import Comparison, FieldComparison

# By the fields of `Counts`, the kinds of difference, and the fields of `PassedOver`.
_REASON_OF_NUMBER = {
    "equal": Reason.EQUAL,
    "rounded": Reason.ROUNDED,
    "fewer_digits": Reason.FEWER_DIGITS,
    "within_tolerance": Reason.WITHIN_TOLERANCE,
    "within_allowance": Reason.WITHIN_NOISE,
    "illegible": Reason.ILLEGIBLE,
    "differs": Reason.DIFFERENT,
}
_REASON_OF_KIND = {
    "text": Reason.DIFFERENT_TEXT,
    "missing_line": Reason.MISSING_LINE,
    "extra_line": Reason.EXTRA_LINE,
}
_REASON_OF_OMISSION = {
    "run_dates": Reason.RUN_DATE,
    "page_numbers": Reason.PAGE_NUMBER,
    "header_lines": Reason.HEADER_LINE,
    "ignored_lines": Reason.IGNORED_LINE,
    "skipped_lines": Reason.SKIPPED_LINE,
    "words": Reason.WORD,
    "masked": Reason.MASKED,
}


def verdict_of(comparison: "Comparison") -> Verdict:
    """Return the verdict on a comparison of two printouts."""
    numbers = [Outcome(_REASON_OF_NUMBER[name], count) for name, count in vars(comparison.counts).items()]
    kinds = Counter(text=comparison.text_difference_count)
    kinds.update(line.kind for line in comparison.line_differences)
    others = [Outcome(_REASON_OF_KIND[kind], count) for kind, count in kinds.items() if count]
    lines = Outcome(Reason.SAME_LINE, comparison.lines)
    verdict = Verdict(merged([*numbers, *others, lines, *omissions(comparison)]), notices=comparison.notices)
    if verdict.decision is Decision.NOTHING_COMPARED:
        return replace(verdict, cause=comparison.empty_reason)
    tolerated = comparison.counts.within_tolerance + comparison.counts.within_allowance
    return replace(verdict, scope=f"{tolerated:,} of them within tolerance" if tolerated else "")


def omissions(comparison: "Comparison") -> list[Outcome]:
    """Return the outcomes for what a comparison left out, such as run dates and ignored lines."""
    counts = vars(comparison.passed_over)
    return [Outcome(_REASON_OF_OMISSION[name], count) for name, count in counts.items() if count]


def field_outcome(field: "FieldComparison") -> Outcome:
    """Return the outcome of one number, piece of text or line."""
    if field.kind == "number":
        return Outcome(_REASON_OF_NUMBER[field.outcome])
    return Outcome(_REASON_OF_KIND[field.kind])
