"""Compares a user's archived printout with our run of its deck, and gives each value its verdict."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...golden.cases import Cell
from ..diff.compare import compare
from ..diff.fields.values import approximate_value
from ..diff.known_fields import known_fields, uncertain_outcome
from ..diff.model import Comparison, FieldComparison
from ..diff.outcomes import field_outcome
from ..diff.rules import Rules
from ..engines.reference import ReferenceRun
from ..verdict.outcomes import Outcome, Reason
from .judged import JudgedCell

# The verdicts of the outcomes of `diff` that do not depend on whether the field is computed.
VERDICT_OF_OUTCOME = {
    "illegible": "illegible",
    "within_allowance": "rounding",
    "within_tolerance": "rounding",
    "differs": "differs",
}


def compare_with_run(reference: ReferenceRun, archived: str, rules: Rules) -> Comparison:
    """Compare the text of an archived printout with our run's printout, which is the expected side."""
    ours = reference.run.printout(asa=True)
    return compare(ours, archived, known=partial(known_fields, reference), rules=rules, transcript="actual")


def compared_fields(comparison: Comparison) -> list[FieldComparison]:
    """Return every field of a comparison. A number that a wrong character cuts short is a difference too.

    For example, `18.OO32` with letters for zeros is the number `18.` and wrong text. That is no rounding.
    """
    fields = list(comparison.fields())
    wrong_text_starts = {(field.actual.line, field.actual.column) for field in fields if field.kind == "text"}
    for index, field in enumerate(fields):
        end = field.actual.line, field.actual.column + len(field.actual.text)
        if field.outcome == "fewer_digits" and end in wrong_text_starts:
            fields[index] = field._replace(outcome="differs")
    return fields


def excused_outcome(
    field: FieldComparison, reference: ReferenceRun, comparison: Comparison
) -> Outcome | None:
    """Return the outcome that replaces a difference which a genuine printout may have, or else None.

    Our value may be uncertain. Or the printer took its minus sign for carriage control: all that is left of
    that on paper is two blank lines, which a copy may well have dropped.
    """
    is_on_paper = comparison.asa.expected and not comparison.asa.actual
    if is_on_paper and _lacks_only_sign_in_column_one(field, reference):
        return Outcome(Reason.SIGN_NOT_PRINTED, detail=f"{field.expected.text} on line {field.actual.line}")
    return uncertain_outcome(reference, field)


def _lacks_only_sign_in_column_one(field: FieldComparison, reference: ReferenceRun) -> bool:
    """Return whether our number has a minus sign in column 1, and theirs is the same number without it."""
    ours = field.expected
    if (
        field.kind != "number"
        or field.outcome != "differs"
        or ours.column != 1
        or not ours.text.startswith("-")
    ):
        return False
    our_field = reference.field_at(ours.line, ours.column)
    error = abs(approximate_value(field.actual.text) + approximate_value(ours.text))
    return our_field is not None and (error == 0 or error <= reference.printed_bound(our_field))


def judge_field(
    field: FieldComparison, reference: ReferenceRun, comparison: Comparison, engines: Sequence[str]
) -> JudgedCell:
    """Return the judged cell for a field of a comparison. `reference` is our run of the deck."""
    column = field.meaning or field.kind.replace("_", " ")
    cell = Cell(f"line {field.actual.line}", column, field.actual.text)
    outcome = excused_outcome(field, reference, comparison)
    if outcome:
        verdict = "unavailable"
        cell = replace(cell, why=f"A number {outcome.reason.phrase} ({outcome.detail}).")
    else:
        verdict = _field_verdict(field, reference)
        outcome = field_outcome(field)._replace(echo=verdict == "echo")
    shown = dict.fromkeys(engines, field.expected.text)
    return JudgedCell(cell, verdict, shown, dict.fromkeys(engines, verdict), diff_outcome=outcome)


def is_computed(field: FieldComparison, reference: ReferenceRun) -> bool:
    """Return whether our side of a field is a number that the program computed, and no input or label."""
    if field.kind != "number" or not field.expected.text:
        return False
    our_field = reference.field_at(field.expected.line, field.expected.column)
    return our_field is not None and not reference.run.program.is_echo(our_field)


def _field_verdict(field: FieldComparison, reference: ReferenceRun) -> str:
    """Return the verdict on a field. One that agrees counts as `echo` unless the program computed it."""
    if field.outcome in VERDICT_OF_OUTCOME:
        return VERDICT_OF_OUTCOME[field.outcome]
    if not is_computed(field, reference):
        return "echo"
    return "rounding" if field.outcome == "fewer_digits" else "exact"
