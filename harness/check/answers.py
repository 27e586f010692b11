"""The one comparison: a rewrite's JSON, which may be any part of the expected answer, against that."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..engines.fields import meaning
from ..errors import InputError
from ..reading.text import decode
from ..writing.results import Json
from .expected import ABOUT, Due, Expected, Node, Sum, leaves
from .findings import Difference, Finding, Unjudged

Place = tuple[str | int, ...]


def answer_text(output: bytes) -> str:
    if not output.strip():
        raise Unjudged("nothing to check", "it printed nothing")
    try:
        return decode(output, "its output")
    except InputError as error:
        raise Unjudged("nothing to check", str(error)) from None


def parse_answer(output: bytes) -> Json:
    try:
        answer = json.loads(answer_text(output), object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise Unjudged("nothing to check", f"its output is not valid JSON: {error}") from None
    if not isinstance(answer, dict):
        raise Unjudged("nothing to check", "its output is not a JSON object")
    return answer


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    """Readers differ on which of two values counts, so the one that we pass may not be the one in use."""
    found = dict(pairs)
    if len(found) < len(pairs):
        names = [name for name, _ in pairs]
        raise ValueError(f"an object has the key {next(n for n in found if names.count(n) > 1)!r} twice")
    return found


def json_finding(expected: Expected, answer: Json) -> Finding:
    walk = _Walk(expected)
    walk.node(expected.tree, answer, "", ())
    for whole in expected.sums:
        walk.whole(whole)
    return walk.finding


class _Walk:
    def __init__(self, expected: Expected) -> None:
        self.expected, self.finding = expected, Finding()
        self.errors: dict[Due, float] = {}  # Of the numbers that passed.
        self.wrong: set[Due] = set()

    def differ(self, stage: str, place: Place, ours: str, theirs: str, size: float | None = None) -> None:
        self.finding.differences.append(Difference(stage, meaning(place), ours, theirs, size))

    def stage_of(self, node: Node) -> str:
        return next(leaves([node, self.expected.tree])).stage

    def node(self, ours: Node, theirs: Any, key: str, place: Place) -> None:
        if isinstance(ours, Due):
            self.leaf(ours, theirs, place)
        elif isinstance(ours, Mapping) and isinstance(theirs, dict):
            self.keys(ours, theirs, key, place)
        elif not isinstance(ours, Mapping) and isinstance(theirs, list):
            self.items(ours, theirs, key, place)
        else:
            self.differ(self.stage_of(ours), place, _described(ours), _brief(theirs))
            self.count_due(ours)

    def keys(self, ours: Mapping[str, Node], theirs: Json, key: str, place: Place) -> None:
        start = f"{key}." if key else ""
        for name, item in ours.items():
            if name in theirs:
                self.finding.checked.add(start + name)
                self.node(item, theirs[name], start + name, (*place, name))
            else:
                self.lacking(item, start + name, (*place, name))
        for name in sorted(theirs.keys() - ours.keys()):
            if stage := self.expected.deciding_stage(start + name):
                self.finding.checked.add(start + name)
                # Many languages can only say "there is none" in one of these ways.
                if theirs[name] not in (None, []):
                    self.differ(stage, (*place, name), "no such key here", _brief(theirs[name]))
            elif name not in ABOUT and name not in self.expected.ignored:
                self.finding.unknown.add(start + name)

    def items(self, ours: Sequence[Node], theirs: list[Any], key: str, place: Place) -> None:
        pairs = list(_paired(ours, theirs))
        if len(ours) != len(theirs):
            self.differ(self.stage_of(ours), place, _items(len(ours)), _items(len(theirs)))
            paired = {id(item) for _, item, _ in pairs}
            self.count_due([item for item in ours if id(item) not in paired])
        for label, item, other in pairs:
            self.node(item, other, f"{key}[]", (*place, label))

    def count_due(self, node: Node) -> None:
        for due in leaves(node):
            if due.is_number and not due.optional:
                self.finding.due += 1
                self.finding.due_echoes += due.echo

    def lacking(self, node: Node, key: str, place: Place) -> None:
        finding = self.finding
        self.count_due(node)
        finding.unchecked.add(key)
        if key not in finding.missing and next(leaves(node), None):
            finding.missing[key] = Difference(
                self.stage_of(node),
                meaning(place),
                _described(node),
                "no such key, though it is given elsewhere",
            )
        if key not in finding.incomplete and (due := next((d for d in leaves(node) if not d.optional), None)):
            finding.incomplete[key] = Difference(
                due.stage, meaning(place), _described(node), "no such key, though --complete demands it"
            )

    def leaf(self, due: Due, theirs: Any, place: Place) -> None:
        finding = self.finding
        finding.stages.add(due.stage)
        if due.is_number:
            finding.compared += 1
            finding.due += 1
            finding.echoes += due.echo
            finding.due_echoes += due.echo
        if isinstance(due.value, float):
            return self.real(due, due.value, theirs, place)
        theirs = theirs.strip() if isinstance(theirs, str) else theirs
        if isinstance(theirs, bool) == isinstance(due.value, bool):
            if theirs == due.value:
                return None
            if theirs in due.others():
                finding.within_noise += 1
                return None
        return self.differ(due.stage, place, _brief(due.value), _brief(theirs))

    def real(self, due: Due, ours: float, theirs: Any, place: Place) -> None:
        value, size = _number(theirs), None
        if value is not None:
            if not (math.isfinite(ours) or math.isfinite(value)):
                return
            error = value - ours if math.isfinite(value - ours) else math.inf
            if due.period and math.isfinite(error):
                error = math.remainder(error, due.period)
            distance = abs(error)
            allowed = due.tolerance + _subtraction(ours)
            if distance > allowed:
                allowed += due.noise(enough=distance - allowed)
                self.finding.within_noise += distance <= allowed < math.inf
            if math.isinf(allowed):
                self.finding.unbounded += 1
                self.finding.compared -= 1
                self.finding.echoes -= due.echo
                return
            if distance <= allowed:
                self.errors[due] = error
                return
            size = distance / allowed if allowed and math.isfinite(distance) else None
        self.wrong.add(due)
        self.differ(due.stage, place, _brief(ours, due.unit), _brief(theirs, due.unit), size)

    def whole(self, whole: Sum) -> None:
        if any(due in self.wrong for due, _ in whole.terms):
            return
        error = math.fsum(weight * self.errors.get(due, 0.0) for due, weight in whole.terms)
        if abs(error) <= whole.tolerance:
            return
        allowed = whole.tolerance + whole.noise(enough=abs(error) - whole.tolerance)
        if abs(error) > allowed:
            unit = f" {whole.unit}".rstrip()
            self.finding.differences.append(
                Difference(
                    whole.stage,
                    whole.name,
                    f"an error within {allowed:.3g}{unit}",
                    f"an error of {error:.3g}{unit}",
                    abs(error) / allowed if allowed else None,
                )
            )


def _subtraction(value: float) -> float:
    """What the comparison itself may round away."""
    return 2 * math.ulp(value) if math.isfinite(value) else 0.0


def _paired(ours: Sequence[Node], theirs: list[Any]) -> Iterator[tuple[int, Node, Any]]:
    """Rows go by their point number where each has its own on both sides, and otherwise by order."""
    points = [_point(row) for row in ours]
    numbers = [point for point in points if point is not None]
    labels = numbers if len(set(numbers)) == len(ours) else range(1, len(ours) + 1)
    if labels is numbers and all(
        isinstance(row, dict) and isinstance(row.get("point"), int | float) for row in theirs
    ):
        rows = {row["point"]: row for row in theirs}
        if len(rows) == len(theirs) and (len(ours) != len(theirs) or set(numbers) == set(rows)):
            return ((k, row, rows[k]) for k, row in zip(numbers, ours, strict=True) if k in rows)
    return zip(labels, ours, theirs, strict=False)


def _point(row: Node) -> int | None:
    due = row.get("point") if isinstance(row, Mapping) else None
    return due.value if isinstance(due, Due) and isinstance(due.value, int) else None


def _number(value: Any) -> float | None:
    """null stands for a result that is not finite."""
    if value is None:
        return math.nan
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None
    return float(value) if isinstance(value, float) or abs(value) < 1e300 else math.inf


def _items(count: int) -> str:
    return f"{count} item{'s' * (count != 1)}"


def _described(node: Node) -> str:
    if isinstance(node, Due):
        return _brief(node.value, node.unit)
    return "an object" if isinstance(node, Mapping) else f"a list of {_items(len(node))}"


def _brief(value: Any, unit: str = "") -> str:
    return f"{value:.12g} {unit}".rstrip() if isinstance(value, float) else json.dumps(value)[:60]
