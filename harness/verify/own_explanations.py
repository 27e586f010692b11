"""Explains why a user's archived printout is not the same as ours: it is an excerpt, or errata differ."""

import json
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..diff.model import Comparison, FieldComparison
from ..diff.rules import Rules
from ..engines.errata_search import ErrataSearch
from ..engines.reference import ReferenceRun
from ..engines.settings import errata_ids
from ..verdict.outcomes import Outcome, Reason
from ..writing.plurals import counted
from .own_cells import compare_with_run, excused_outcome, is_computed

MIN_LINES_LACKING = 10  # A printout that is shorter than ours by fewer lines has more likely lost them.


class Explanation(NamedTuple):
    """What is to be said of a printout as a whole. Each phrase makes a notice after the name of the case."""

    phrases: list[str]
    outcomes: list[Outcome]  # Of all that an excerpt leaves out.
    looks_like_excerpt: bool  # Though the case's settings do not call it one.


class _ExcerptShare(NamedTuple):
    """How much of a run an excerpt has: in words, and as the outcomes of what it lacks."""

    words: str
    outcomes: list[Outcome]


class _WrongField(NamedTuple):
    """A difference, in the form that the search for errata needs."""

    meaning: str
    expected: str
    size: float | None


def explain_printout(
    reference: ReferenceRun,
    archived: str,
    comparison: Comparison,
    fields: Sequence[FieldComparison],
    rules: Rules,
    is_excerpt: bool,
    settings_name: str,
) -> Explanation:
    """Return how much of our run an `archived` printout has, and whether errata explain its differences.

    `fields` are those of their `comparison`. `is_excerpt` is the case's setting, in the file `settings_name`.
    """
    phrases = []
    outcomes: list[Outcome] = []
    looks_like_excerpt = not is_excerpt and _looks_like_excerpt(fields)
    if is_excerpt and any(field.kind == "missing_line" for field in fields):
        share, outcomes = _excerpt_share(reference, fields, rules)
        phrases.append(
            f"has {share}; an excerpt is compared only on the lines that it has "
            "(these counts leave out the inputs that are printed back)"
        )
    elif looks_like_excerpt:
        share, _ = _excerpt_share(reference, fields, rules)
        phrases.append(
            f"looks like an excerpt, as it has {share}; if it is one, put excerpt = true in {settings_name}"
        )

    only_lines_it_has = is_excerpt or looks_like_excerpt
    if _wrong_fields(reference, comparison, only_lines_it_has):

        def judge(run: ReferenceRun) -> list[_WrongField]:
            """Return what would fail the printout if this run were the reference."""
            return _wrong_fields(run, compare_with_run(run, archived, rules), only_lines_it_has)

        toggled = ErrataSearch(reference, judge).explaining_errata()
        if toggled:
            program = reference.run.program.name
            setting = json.dumps(errata_ids(program, reference.run.settings.corrected ^ toggled))
            phrases.append(
                f"differs only by {', '.join(errata_ids(program, toggled))}; "
                f"if that is how your site ran the program, put corrected = {setting} in {settings_name}"
            )
    return Explanation(phrases, outcomes, looks_like_excerpt)


def _looks_like_excerpt(fields: Sequence[FieldComparison]) -> bool:
    """Return whether a printout lacks many of our lines, while most of the numbers that it has agree."""
    kinds = Counter(field.kind for field in fields)
    wrong_numbers = sum(field.kind == "number" and field.outcome == "differs" for field in fields)
    lacks_many = kinds["missing_line"] - kinds["extra_line"] >= MIN_LINES_LACKING
    return lacks_many and 2 * wrong_numbers < kinds["number"]


def _excerpt_share(reference: ReferenceRun, fields: Sequence[FieldComparison], rules: Rules) -> _ExcerptShare:
    """Return how much of our run an excerpt has, given the `fields` of its comparison with the run."""
    missing_lines = {field.expected.line for field in fields if field.kind == "missing_line"}
    # Comparing our printout with itself lists its numbers, just as a whole printout would have them.
    whole = compare_with_run(reference, reference.run.printout(asa=True), rules)
    outside = [field for field in whole.fields() if field.expected.line in missing_lines]
    computed_outside = sum(is_computed(field, reference) for field in outside)
    computed_inside = sum(is_computed(field, reference) for field in fields)
    outcomes = [
        Outcome(Reason.OUTSIDE_EXCERPT, computed_outside),
        Outcome(Reason.OUTSIDE_EXCERPT, len(outside) - computed_outside, echo=True),
        Outcome(Reason.TEXT_OUTSIDE_EXCERPT, len(missing_lines - {field.expected.line for field in outside})),
    ]
    words = f"{computed_inside:,} of {counted(computed_inside + computed_outside, 'value')}"
    return _ExcerptShare(words, outcomes)


def _wrong_fields(
    reference: ReferenceRun, comparison: Comparison, only_lines_it_has: bool
) -> list[_WrongField]:
    """Return the fields that fail a printout. With `only_lines_it_has`, a missing line is not among them."""
    return [
        _WrongField(f"{field.actual.line}:{field.actual.column}", field.expected.text, field.ulps)
        for field in comparison.differences
        if not (only_lines_it_has and field.kind == "missing_line")
        and not excused_outcome(field, reference, comparison)
    ]
