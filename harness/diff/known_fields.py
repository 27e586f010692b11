"""Describe the fields of one of our own runs to `compare`, which can then name them and allow for noise."""

import math
from functools import partial

from ..engines.fields import describe_path
from ..engines.reference import ReferenceRun
from ..engines.uncertain import uncertain_field
from ..verdict.outcomes import Outcome
from .fields.values import approximate_value
from .model import FieldComparison, KnownField


def known_fields(reference: ReferenceRun, line: int) -> list[KnownField]:
    """Return the position, meaning and noise bound of each field on a printed line, counted from 0."""
    return [
        KnownField(
            column=field.column + 1,
            width=field.edit.width,
            meaning=describe_path(field.path),
            allowance=partial(reference.printed_bound, field),
        )
        for field in reference.fields_by_line.get(line, ())
    ]


def uncertain_outcome(reference: ReferenceRun, compared: FieldComparison) -> Outcome | None:
    """Return the outcome that replaces a difference in a value that the register calls uncertain, or None.

    The other printout must still have a number in that place.

    The register lists the values of our own run, `reference`, that the old report does not determine.
    """
    if compared.kind != "number" or compared.outcome != "differs" or not compared.expected.text:
        return None
    field = reference.field_at(compared.expected.line, compared.expected.column)
    uncertain = uncertain_field(reference.run.program.name, field) if field else None
    theirs = approximate_value(compared.actual.text)
    return uncertain.outcome(theirs) if uncertain and math.isfinite(theirs) else None
