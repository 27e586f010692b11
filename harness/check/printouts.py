"""A printout from elsewhere against ours, with each field's meaning and noise bound."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import takewhile

from ...port.runtime.devices import PRINTER, Field
from ..diff.compare import compare
from ..diff.model import Comparison, KnownField, Place
from ..engines.fields import is_real, last_place, meaning, shown_value
from ..engines.noise import Noise
from ..engines.run import ProgramRun
from ..engines.running import same_bits
from .ties import NO_TIES, Ties


class Reference:
    """A run to compare with. One that differs only by errata may borrow another's costly reruns."""

    def __init__(self, run: ProgramRun, like: "Reference | None" = None, ties: Ties = NO_TIES) -> None:
        self.run, self.like, self.ties = run, like, ties
        if ties.taken:
            with ties.during():
                _ = run.port

    def mending(self, corrected: frozenset[int], like: "Reference | None" = None) -> "Reference":
        """The same deck on the port, with other errata mended."""
        return Reference(
            ProgramRun(self.run.deck, replace(self.run.settings, corrected=corrected)), like, self.ties
        )

    @cached_property
    def noise(self) -> Noise:
        run = self.run
        if self.like:
            return self.like.noise.lent_to(run.fields)
        if self.ties is NO_TIES:
            return run.noise
        return Noise(
            run.program, run.deck.cards, run.program.whole(run.settings), run.fields, self.ties.during
        )

    @cached_property
    def lines(self) -> dict[int, list[Field]]:
        lines = defaultdict(list)
        for field in self.run.fields:
            if field.device == PRINTER:
                lines[field.line].append(field)
        return lines

    def known(self, line: int) -> list[KnownField]:
        return [
            KnownField(
                field.column + 1,
                field.edit.width,
                meaning(field.path),
                partial(self.reach, field),
            )
            for field in self.lines.get(line, ())
        ]

    def reach(self, field: Field) -> float:
        """A value that is exactly half way has no noise, and yet languages print it either way."""
        reach = self.noise.printed_reach(field)
        if is_real(field) and math.isfinite(value := shown_value(field)) and (unit := last_place(field)):
            places = abs(value) / unit
            if abs(places % 1 - 0.5) <= 4 * math.ulp(places):
                return max(reach, unit)
        return reach

    def field_at(self, place: Place) -> Field | None:
        fields = self.lines.get(place.line - 1, ())
        return next((f for f in fields if f.column < place.column <= f.column + f.edit.width), None)

    def first_stage_unlike(self, reals: Sequence[float], printer: Sequence[str]) -> str:
        """Where another engine's values, or else its lines, first leave this run's."""
        for field, value in zip(filter(is_real, self.run.fields), reals, strict=False):
            if not same_bits(field.value, value):
                return field.stage
        alike = takewhile(lambda pair: pair[0] == pair[1], zip(self.run.port.printer, printer, strict=False))
        return self.stage_at(Place(sum(1 for _ in alike) + 1, 1, ""))

    def stage_at(self, place: Place) -> str:
        """That of the first field on or after the line."""
        following = min((line for line in self.lines if line >= place.line - 1), default=max(self.lines))
        return self.lines[following][0].stage


def compare_printout(reference: Reference, actual: str) -> Comparison:
    return compare(reference.run.printout(asa=True), actual, known=reference.known)
