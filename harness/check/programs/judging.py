"""A rewrite's answer for a whole deck, as JSON or as a printout, against one run of the program."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from itertools import takewhile
from typing import Any

from ....port.runtime.devices import Field, Path
from ...descriptor import ProgramSubject
from ...diff.compare import compare
from ...diff.fields.values import approximate_value
from ...diff.known_fields import known_fields
from ...diff.model import Comparison, FieldComparison
from ...diff.pages.printout import split_lines
from ...engines.fields import is_real, shown_value
from ...engines.noise import RERUNS
from ...engines.reference import ReferenceRun
from ...engines.roundings import NO_AMBIGUOUS_ROUNDINGS
from ...engines.run import ProgramRun
from ...results import Json
from ..comparing.answers import Walk, answer_text, parse_answer
from ..comparing.expected import ExpectedAnswer, Place
from ..comparing.outcomes import AnswerComparison, AnswerDifference, NoAnswer
from .expected_run import CARDS, ExpectedRun, mark_optional
from .punched import card_trees

PRINTOUT = "the printout"
CARD = "punched card"
SKIPPED_SIGN = "a minus sign in column 1 was taken for carriage control, and is known only by its skip"
# A jump that one rerun in three makes is missed by 7 once in 17 times, and by these once in 85,000.
MORE_RERUNS = 4 * RERUNS


class Reply:
    def __init__(self, output: bytes, punch: bytes | None = None) -> None:
        self.output, self.text = output, answer_text(output)
        self.cards = None if punch is None else punch.decode("ascii", "replace").splitlines()

    @cached_property
    def json(self) -> Json | None:
        return parse_answer(self.output) if self.text.lstrip().startswith("{") else None


def judged(subject: ProgramSubject, reference: ReferenceRun, reply: Reply) -> AnswerComparison:
    room = subject.expected
    reference = _following(subject, reference, reply)
    finding = _compared(ExpectedRun(subject, reference), reply)
    names = {found.meaning.rpartition(", ")[2] for found in finding.differences if CARD not in found.meaning}
    if finding.differences and names <= {*room.DISCRETE_KEYS} and not reference.noise_from:
        reference.noise.count = MORE_RERUNS
        finding = _compared(ExpectedRun(subject, reference), reply)
    finding.differences = _traced(finding.differences, room.FEEDBACK)
    return finding


def _following(subject: ProgramSubject, reference: ReferenceRun, reply: Reply) -> ReferenceRun:
    """The run that rounds each open tie as the rewrite did."""
    run = reference.run
    ties = subject.expected.ambiguous_roundings(run.deck, run.settings.corrected)
    if not ties.neighbours:
        return reference if ties is NO_AMBIGUOUS_ROUNDINGS else ReferenceRun(run, reference.noise_from, ties)
    if reply.json is None:
        printed = _printed_numbers(reference, compare_printout(reference, reply.text))
        given = {field.path: value for field, _, value in printed}
    else:
        given = {path: _at(reply.json, path) for path in ties.neighbours}
    ours = {field.path: shown_value(field) for field in run.fields if field.path in ties.neighbours}
    taken = {
        path: min(pair, key=lambda value: abs(value - given[path]))
        for path, pair in ties.neighbours.items()
        if math.isfinite(given.get(path, math.nan))
    }
    if any(value != ours[path] for path, value in taken.items()):
        run = ProgramRun(run.deck, run.settings)
    return ReferenceRun(run, reference.noise_from, replace(ties, chosen=taken))


def compare_printout(reference: ReferenceRun, actual: str) -> Comparison:
    return compare(reference.run.printout(asa=True), actual, known=partial(known_fields, reference))


def _at(node: Any, path: Path) -> float:
    """NaN where the answer has no number. A row is found by its point, if it has one."""
    for part in path:
        if isinstance(part, str) and isinstance(node, dict):
            node = node.get(part)
        elif isinstance(part, int) and isinstance(node, list):
            numbered = (row for row in node if isinstance(row, dict) and row.get("point") == part)
            node = next(numbered, node[part - 1] if part <= len(node) else None)
        else:
            return math.nan
    return float(node) if isinstance(node, int | float) and abs(node) < 1e300 else math.nan


def _traced(differences: list[AnswerDifference], feedback: Mapping[str, str]) -> list[AnswerDifference]:
    """They are in the order of the run. Where a later stage went wrong first, the earlier only follows."""
    for earlier, later in feedback.items():
        if next((found.stage for found in differences if found.stage in (earlier, later)), None) == later:
            differences = [replace(one, stage=later) if one.stage == earlier else one for one in differences]
    return differences


def _compared(result: ExpectedRun, reply: Reply) -> AnswerComparison:
    expected = result.expected()
    answer = dict(reply.json or {})
    if reply.cards is not None:
        answer[CARDS] = reply.cards
    tree = {} if reply.json is None else dict(expected.tree)
    cards, theirs = card_trees(result, answer.get(CARDS))
    if cards or answer.get(CARDS):
        tree[CARDS] = mark_optional(cards)
        answer |= {CARDS: theirs} if CARDS in answer else {}
    else:
        answer.pop(CARDS, None)
    walk = Walk(replace(expected, tree=tree, naming=lambda place: _named(expected, place)), result.tree)
    if reply.json is None:
        _printout(result, reply.text, walk)
    else:
        first = next(iter(result.subject.program.stages))
        walk.comparison.missing[PRINTOUT] = AnswerDifference(
            first, "its output", "a printout, as for other decks", "JSON"
        )
    return walk.through(answer)


def _named(expected: ExpectedAnswer, place: Place) -> str:
    if place[:1] == (CARDS,):
        place = (f"{CARD}s", *place[1:])
    return expected.naming(place)


def _printout(result: ExpectedRun, text: str, walk: Walk) -> None:
    """Compare as `diff` does, and leave the numbers with the walk, for the wholes."""
    reference, finding = result.reference, walk.comparison
    comparison = compare_printout(reference, text)
    counts = comparison.counts
    if not counts.compared:
        raise NoAnswer("nothing to check", "its output has no computed number that the printout has")
    finding.due, finding.compared = counts.compared, counts.compared - counts.fewer_digits - counts.illegible
    finding.within_noise = counts.within_allowance
    finding.checked.add(PRINTOUT)
    if reference.run.port.drawings():
        finding.unchecked.add("the drawings")
    finding.stages = {field.stage for fields in reference.fields_by_line.values() for field in fields}
    signed: set[tuple[int, int]] = set()
    ours, theirs = split_lines(reference.run.printout(asa=True)), split_lines(text)
    for field, found, value in _printed_numbers(reference, comparison):
        due = result.due(field)
        # On paper, all that is left of a minus sign in column 1 is a skip of two lines.
        if (
            field.column == 0
            and value > 0
            and not comparison.asa.actual
            and _blanks_before(theirs, found.actual.line) == _blanks_before(ours, found.expected.line) + 2
        ):
            signed.add(found.expected[:2])
            finding.notices.append(SKIPPED_SIGN)
            place = f"line {found.actual.line}: the number after two blank lines, which stand for a minus"
            walk.real(due, shown_value(field), -value, (place,))
        elif found.outcome == "differs":
            walk.wrong.add(due)
        elif found.outcome == "fewer_digits":
            finding.incomplete.setdefault(PRINTOUT, _difference(reference, found))
        elif math.isfinite(error := value - shown_value(field)):
            walk.errors[due], walk.given[due] = error, value
    for found in sorted(comparison.differences, key=lambda found: found.expected[:2]):
        if found.kind != "number" or found.expected[:2] not in signed:
            finding.differences.append(_difference(reference, found))
    if counts.fewer_digits:
        finding.notices.append("numbers with fewer digits agree as far as they go, and are not counted")


def _printed_numbers(
    reference: ReferenceRun, comparison: Comparison
) -> Iterator[tuple[Field, FieldComparison, float]]:
    for found in comparison.fields():
        field = (
            reference.field_at(found.expected.line, found.expected.column) if found.kind == "number" else None
        )
        if field and is_real(field) and found.actual.text and "?" not in found.actual.text:
            yield field, found, approximate_value(found.actual.text)


def _blanks_before(lines: list[str], number: int) -> int:
    return sum(1 for _ in takewhile(lambda line: not line.strip(), reversed(lines[: number - 1])))


def _difference(reference: ReferenceRun, found: FieldComparison) -> AnswerDifference:
    field = reference.field_at(found.expected.line, found.expected.column)
    return AnswerDifference(
        field.stage if field else reference.stage_at(found.expected.line),
        f"line {found.actual.line}: {found.meaning or found.kind.replace('_', ' ')}",
        found.expected.text,
        found.actual.text,
        found.ulps,
    )
