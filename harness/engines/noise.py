"""How far rounding alone can move each written field.

The port is run again in the period's arithmetic, and then with every inexact result rounded up or down
at random, at the period machine's precision. The bound is MARGIN times the widest departure from the
IEEE run. With 7 normal samples, a further one exceeds 4 times their widest about once in 900.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from ...legacy_fortran.loader import Call
from ...port.runtime.devices import Field
from ...port.runtime.jitter import jittered
from .fields import FieldKey, fields_by_key, is_real, last_place, shown_value
from .program import Program
from .running import run_port

RERUNS = 7
MARGIN = 4


class Noise:
    """The reruns are made one by one, and only when a question needs them. Each is made inside `during`."""

    def __init__(
        self,
        program: Program,
        cards: Sequence[str],
        calls: Sequence[Call],
        fields: Sequence[Field],
        during: Callable[[int], AbstractContextManager[object]] = nullcontext,
    ) -> None:
        self.program, self.cards, self.calls, self.during = program, cards, calls, during
        self.count = RERUNS
        self.fields = fields_by_key(fields)
        self._keys = {place_of(field): key for key, field in self.fields.items()}
        self._reruns: list[dict[FieldKey, Field]] = []

    def lent_to(self, fields: Sequence[Field]) -> "Noise":
        """The same widths about the values of a run that differs only by errata: a cheap estimate."""
        return _Lent(self, fields)

    def _other(self, field: Field, index: int) -> Any:
        """The field's value in one rerun, or None if that does not write it."""
        while index >= len(self._reruns):
            made = len(self._reruns)
            number_type = jittered(self.program.bits, made) if made else self.program.period
            with self.during(made):
                rerun = run_port(self.program.name, self.cards, self.calls, number_type, film=False)
            self._reruns.append(fields_by_key(rerun.fields))
        other = self._reruns[index].get(self._keys[place_of(field)])
        return other and shown_value(other)

    def others(self, field: Field) -> Iterator[Any]:
        """The field's value in each rerun that has it."""
        return (other for index in range(self.count) if (other := self._other(field, index)) is not None)

    def spread(self, terms: Sequence[tuple[Field, float]], enough: float = math.inf) -> float:
        """The bound of a weighted sum of reals, whose errors may cancel. It is always finite.

        A number that is lost counts as 0: it is the root of a variance that has crossed zero.
        """
        bound = 0.0
        for index in range(self.count):
            departure = sum(
                weight * (_finite(other) - _finite(shown_value(field)))
                for field, weight in terms
                if (other := self._other(field, index)) is not None
            )
            if (bound := max(bound, MARGIN * abs(departure))) >= enough:
                break
        return bound

    def bound(self, field: Field, enough: float = math.inf) -> float:
        """In the printed unit; infinite if a rerun loses the number. Stops once it has reached `enough`."""
        value, bound = shown_value(field), 0.0
        if isinstance(value, str):
            return bound
        for other in self.others(field):
            if math.isfinite(value) and math.isfinite(other):
                bound = max(bound, abs(other - value) * (MARGIN if is_real(field) else 1))
            elif math.isfinite(value) or math.isfinite(other):
                bound = math.inf
            if bound >= enough:
                break
        return bound

    def printed_reach(self, field: Field) -> float:
        """The widest difference that noise can make between two printings of the field."""
        bound, value = self.bound(field), shown_value(field)
        if not is_real(field) or not math.isfinite(bound) or not math.isfinite(value):
            return bound
        unit = last_place(field)
        if not unit:
            return bound
        low, printed, high = (round((value + shift) / unit) for shift in (-bound, 0, bound))
        return unit * int(max(high - printed, printed - low))

    def noisy_digits(self, field: Field) -> int:
        """How many of a real's last digits noise can change, by a carry too."""
        reach, unit = self.printed_reach(field), last_place(field)
        if not reach:
            return 0
        if not unit or math.isinf(reach):
            return field.edit.width
        value, bound = abs(shown_value(field)), self.bound(field)
        low, high = max(round((value - bound) / unit), 0), round((value + bound) / unit)
        count = 1
        while low // 10**count != high // 10**count:
            count += 1
        return min(count, field.edit.width)


class _Lent(Noise):
    def __init__(self, lender: Noise, fields: Sequence[Field]) -> None:
        super().__init__(lender.program, lender.cards, lender.calls, fields)
        self.lender = lender

    def bound(self, field: Field, enough: float = math.inf) -> float:
        same = self.lender.fields.get(self._keys[place_of(field)])
        return self.lender.bound(same, enough) if same else 0.0

    def spread(self, terms: Sequence[tuple[Field, float]], enough: float = math.inf) -> float:
        same = ((self.lender.fields.get(self._keys[place_of(field)]), weight) for field, weight in terms)
        return self.lender.spread([(field, weight) for field, weight in same if field], enough)

    def others(self, field: Field) -> Iterator[Any]:
        return iter(())


def _finite(value: float) -> float:
    return value if math.isfinite(value) else 0.0


def place_of(field: Field) -> tuple[str, int, int]:
    return field.device, field.line, field.column
