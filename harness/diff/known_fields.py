"""Describe the fields of one of our own runs to `compare`, which can then name them and allow for noise."""

from functools import partial

from ..engines.fields import describe_path
from ..engines.reference import ReferenceRun
from .model import KnownField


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
