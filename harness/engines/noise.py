"""Estimate how far rounding alone can move each field that a program writes.

The port is run again in the period's arithmetic, and then with every inexact result rounded up or down
at random, at the period machine's precision. `reruns.py` turns the departures into a bound.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext

from ...legacy_fortran.loader import Call
from ...port.runtime.devices import Field
from ...port.runtime.jitter import jittered
from .fields import FieldKey, fields_by_key, is_real, last_place, shown_value
from .program import Program
from .reruns import Reruns
from .running import run_port

FieldPosition = tuple[str, int, int]  # The device, the line and the column.


class Noise:
    """The rounding noise of the fields of one run. `reruns` holds their values under the keys of `key_of`."""

    def __init__(self, fields: Sequence[Field], reruns: Reruns) -> None:
        self.reruns = reruns
        self._keys = {position_of(field): key for key, field in fields_by_key(fields).items()}

    def reused_for(self, fields: Sequence[Field]) -> "Noise":
        """Return the same bounds for the fields of a run that differs only by errata: a cheap estimate."""
        return Noise(fields, self.reruns.bounds_only())

    def key_of(self, field: Field) -> FieldKey:
        """Return the key under which the reruns hold the values of a field."""
        return self._keys[position_of(field)]

    def bound(self, field: Field) -> float:
        """Return a field's noise bound in its printed unit. It is infinite if a rerun loses the number."""
        return self.reruns.bound(self.key_of(field))

    def printed_bound(self, field: Field) -> float:
        """Return the widest difference that noise can make between two printings of a field.

        For a real, that is a whole number of units of its last printed place, and often none.
        """
        bound = self.bound(field)
        value = shown_value(field)
        if not is_real(field) or not math.isfinite(bound) or not math.isfinite(value):
            return bound
        unit = last_place(field)
        if not unit:
            return bound
        lowest, printed, highest = (round((value + shift) / unit) for shift in (-bound, 0, bound))
        return unit * int(max(highest - printed, printed - lowest))

    def noisy_digits(self, field: Field) -> int:
        """Return how many of the last printed digits of a real can change by noise, carries included."""
        printed_bound = self.printed_bound(field)
        if not printed_bound:
            return 0
        unit = last_place(field)
        if not unit or math.isinf(printed_bound):
            return field.edit.width
        size = abs(shown_value(field))
        bound = self.bound(field)
        lowest = max(round((size - bound) / unit), 0)
        highest = round((size + bound) / unit)
        digits = 1
        while lowest // 10**digits != highest // 10**digits:
            digits += 1
        return min(digits, field.edit.width)


def program_noise(
    program: Program,
    cards: Sequence[str],
    calls: Sequence[Call],
    fields: Sequence[Field],
    rerun_context: Callable[[int], AbstractContextManager[object]] = nullcontext,
) -> Noise:
    """Return the noise of the `fields` that the port wrote when it made `calls` on `cards`.

    The fields must be the port's, as the reruns are. Otherwise a fault of the FORTRAN would count as noise.
    No rerun is made until a bound is asked for. Rerun k is made inside `rerun_context(k)`.
    """

    def make_rerun(index: int) -> dict[FieldKey, object]:
        """Run the port in the period's arithmetic the first time, and then with random rounding."""
        number_type = program.period if index == 0 else jittered(program.bits, index)
        with rerun_context(index):
            rerun = run_port(program.name, cards, calls, number_type, film=False)
        return values_by_key(rerun.fields)

    return Noise(fields, Reruns(values_by_key(fields), make_rerun))


def values_by_key(fields: Sequence[Field]) -> dict[FieldKey, object]:
    """Return the value of each field, under a key that the same field has in every rerun."""
    return {key: shown_value(field) for key, field in fields_by_key(fields).items()}


def position_of(field: Field) -> FieldPosition:
    """Return where a field was written, which identifies it within one run."""
    return field.device, field.line, field.column
