"""A printout from elsewhere against ours, with each field's meaning and noise bound."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import takewhile

from ...port.runtime.devices import PRINTER, Field
from ..diff.compare import compare
from ..diff.model import Comparison, KnownField, Place
from ..engines.fields import is_real, meaning
from ..engines.noise import Noise
from ..engines.run import ProgramRun
from ..engines.running import same_bits
from .findings import Difference, Finding, Unjudged


class Reference:
    """A run to compare with. One that differs only by errata may borrow another's costly reruns."""

    def __init__(self, run: ProgramRun, like: "Reference | None" = None) -> None:
        self.run, self._like = run, like

    @cached_property
    def noise(self) -> Noise:
        return self._like.noise.lent_to(self.run.fields) if self._like else self.run.noise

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
                partial(self.noise.printed_reach, field),
            )
            for field in self.lines.get(line, ())
        ]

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


def printout_finding(reference: Reference, actual: str) -> Finding:
    comparison = compare_printout(reference, actual)
    counts = comparison.counts
    finding = Finding(within_noise=counts.within_allowance, checked={"the printout"})
    finding.compared = finding.due = counts.compared - counts.illegible
    finding.stages = {field.stage for fields in reference.lines.values() for field in fields}
    if not finding.compared:
        raise Unjudged("nothing to check", "its output has no computed number that the printout has")
    if counts.fewer_digits:
        finding.notices.append(
            "some numbers were printed with fewer digits, and the rest of them went unchecked"
        )
    finding.unchecked = set(reference.run.program.unprinted)
    for found in comparison.differences:
        field = reference.field_at(found.expected) if found.kind == "number" else None
        finding.differences.append(
            Difference(
                field.stage if field else reference.stage_at(found.expected),
                f"line {found.actual.line}: {found.meaning or found.kind.replace('_', ' ')}",
                found.expected.text,
                found.actual.text,
                found.ulps,
            )
        )
    return finding
