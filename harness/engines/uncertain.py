"""Recognises the written values that rest on a reading of the listing which no evidence settles."""

from typing import NamedTuple

from ...golden.entries import UncertainValue, uncertain_values
from ...port.runtime.devices import Field
from ..verdict.outcomes import Outcome, Reason
from .fields import is_real


class UncertainField(NamedTuple):
    """A written field whose value the register calls uncertain. No number there is a difference."""

    field: Field
    reading: UncertainValue

    def outcome(self, theirs: float) -> Outcome:
        """Return the outcome of another number in this field. It gives both, and the register entry."""
        decimals = self.field.edit.decimals
        values = f"{self.reading.value:.{decimals}E} in ours and {theirs:.{decimals}E} in yours"
        detail = f"{self.reading.name} of {self.reading.entry_id} is {values}"
        return Outcome(Reason.UNCERTAIN, echo=True, detail=detail)


def uncertain_field(program: str, field: Field) -> UncertainField | None:
    """Return a field of a program's run with its entry in the register, or None if it is not uncertain."""
    for reading in uncertain_values(program):
        if field.stage == reading.stage and is_real(field) and field.value == reading.value:
            return UncertainField(field, reading)
    return None
