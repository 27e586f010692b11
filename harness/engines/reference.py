"""A run of ours that other output is compared with, and the rounding noise of its fields."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from ...port.runtime.devices import PRINTER, Field
from .fields import is_real, last_place, shown_value
from .noise import Noise, program_noise
from .roundings import NO_AMBIGUOUS_ROUNDINGS, AmbiguousRoundings
from .run import ProgramRun
from .running import same_bits


class ReferenceRun:
    """A run to compare with, which knows where each field is printed and how far rounding can move it.

    Noise is measured by costly reruns. A run that differs from another only by errata may name the other as
    `noise_from`, to reuse its bounds. `roundings` says which way the run takes each ambiguous rounding.
    """

    def __init__(
        self,
        run: ProgramRun,
        noise_from: "ReferenceRun | None" = None,
        roundings: AmbiguousRoundings = NO_AMBIGUOUS_ROUNDINGS,
    ) -> None:
        self.run = run
        self.noise_from = noise_from
        self.roundings = roundings
        if roundings.chosen:
            # The port runs on first use, and that must happen while the roundings are forced.
            with roundings.applied():
                _ = run.port

    def with_corrections(
        self, corrected: frozenset[int], noise_from: "ReferenceRun | None" = None
    ) -> "ReferenceRun":
        """Return a run of the same deck on the port, with exactly the errata in `corrected` corrected."""
        settings = replace(self.run.settings, corrected=corrected)
        return ReferenceRun(ProgramRun(self.run.deck, settings), noise_from, self.roundings)

    @cached_property
    def noise(self) -> Noise:
        """Return the rounding noise of the run's fields, which includes that of ambiguous roundings."""
        run = self.run
        if self.noise_from:
            return self.noise_from.noise.reused_for(run.fields)
        if self.roundings is NO_AMBIGUOUS_ROUNDINGS:
            return run.noise
        calls = run.program.main_calls(run.settings)
        return program_noise(run.program, run.deck.cards, calls, run.port.fields, self.roundings.applied)

    @cached_property
    def fields_by_line(self) -> dict[int, list[Field]]:
        """Return the fields of each printed line that has any. Lines count from 0."""
        lines = defaultdict(list)
        for field in self.run.fields:
            if field.device == PRINTER:
                lines[field.line].append(field)
        return lines

    def printed_bound(self, field: Field) -> float:
        """Return the widest difference that rounding can make between two printings of a field.

        A value exactly half way between two printed values has no noise, yet languages print it either way.
        """
        bound = self.noise.printed_bound(field)
        if _is_half_way(field):
            return max(bound, last_place(field))
        return bound

    def field_at(self, line: int, column: int) -> Field | None:
        """Return the printed field that covers a position, if any. Line and column count from 1."""
        for field in self.fields_by_line.get(line - 1, ()):
            if field.column < column <= field.column + field.edit.width:
                return field
        return None

    def stage_at(self, line: int) -> str:
        """Return the stage of the first field on or after a line (counted from 1), or of the last line."""
        later_lines = [index for index in self.fields_by_line if index >= line - 1]
        index = min(later_lines, default=max(self.fields_by_line))
        return self.fields_by_line[index][0].stage

    def first_differing_stage(self, reals: Sequence[float], printed_lines: Sequence[str]) -> str:
        """Return the stage at which another engine's reals, or else its lines, first differ from ours."""
        for field, value in zip(filter(is_real, self.run.fields), reals, strict=False):
            if not same_bits(field.value, value):
                return field.stage
        equal_lines = 0
        for our_line, other_line in zip(self.run.port.printer, printed_lines, strict=False):
            if our_line != other_line:
                break
            equal_lines += 1
        return self.stage_at(equal_lines + 1)


def _is_half_way(field: Field) -> bool:
    """Return whether a field's value lies half way between two values that its format can print."""
    if not is_real(field):
        return False
    value = shown_value(field)
    if not math.isfinite(value) or not last_place(field):
        return False
    in_last_places = abs(value) / last_place(field)
    return bool(abs(in_last_places % 1 - 0.5) <= 4 * math.ulp(in_last_places))
