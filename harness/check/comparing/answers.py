"""The one comparison: a rewrite's JSON, which may be any part of the expected answer, against that."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from ...errors import InputError
from ...reading.printouts import decode_printout
from ...results import Json
from .expected import RUN_METADATA_KEYS, DerivedQuantity, ExpectedAnswer, ExpectedValue, Node, Place, leaves
from .outcomes import AnswerComparison, AnswerDifference, NoAnswer


def answer_text(output: bytes) -> str:
    if not output.strip():
        raise NoAnswer("nothing to check", "it printed nothing")
    try:
        return decode_printout(output, "its output")[0]
    except InputError as error:
        raise NoAnswer("nothing to check", str(error)) from None


def parse_answer(output: bytes) -> Json:
    try:
        answer = json.loads(answer_text(output), object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise NoAnswer("nothing to check", f"its output is not valid JSON: {error}") from None
    if not isinstance(answer, dict):
        raise NoAnswer("nothing to check", "its output is not a JSON object")
    return answer


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    """Readers differ on which of two values counts, so the one that we pass may not be the one in use."""
    found = dict(pairs)
    if len(found) < len(pairs):
        names = [name for name, _ in pairs]
        raise ValueError(f"an object has the key {next(n for n in found if names.count(n) > 1)!r} twice")
    return found


def compare_json(expected: ExpectedAnswer, answer: Json) -> AnswerComparison:
    return Walk(expected).through(answer)


class Walk:
    """`fallback` lends its first stage to a part of the tree that has no leaf."""

    def __init__(self, expected: ExpectedAnswer, fallback: Node = ()) -> None:
        self.expected, self.comparison, self.fallback = (
            expected,
            AnswerComparison(),
            [expected.tree, fallback],
        )
        self.errors: dict[ExpectedValue, float] = {}  # Of the numbers that passed.
        self.given: dict[ExpectedValue, float] = {}
        self.wrong: set[ExpectedValue] = set()

    def through(self, answer: Json) -> AnswerComparison:
        self.node(self.expected.tree, answer, "", ())
        for whole in self.expected.derived:
            self.whole(whole)
        return self.comparison

    def differ(self, stage: str, place: Place, ours: str, theirs: str, size: float | None = None) -> None:
        self.comparison.differences.append(
            AnswerDifference(stage, self.expected.naming(place), ours, theirs, size)
        )

    def stage_of(self, node: Node) -> str:
        return next(leaves([node, self.fallback])).stage

    def node(self, ours: Node, theirs: Any, key: str, place: Place) -> None:
        if isinstance(ours, ExpectedValue):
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
                self.comparison.checked.add(start + name)
                self.node(item, theirs[name], start + name, (*place, name))
            else:
                self.lacking(item, start + name, (*place, name))
        for name in sorted(theirs.keys() - ours.keys()):
            if stage := self.expected.deciding_stage(start + name):
                self.comparison.checked.add(start + name)
                # Many languages can only say "there is none" in one of these ways.
                if theirs[name] not in (None, []):
                    self.differ(stage, (*place, name), "no such key here", _brief(theirs[name]))
            elif name not in RUN_METADATA_KEYS and name not in self.expected.ignored:
                known = start + name in self.expected.uncompared
                (self.comparison.uncompared if known else self.comparison.unknown).add(start + name)

    def items(self, ours: Sequence[Node], theirs: list[Any], key: str, place: Place) -> None:
        pairs = list(_paired(ours, theirs))
        for label, item, other in pairs:
            self.node(item, other, f"{key}[]", (*place, label))
        if len(ours) != len(theirs):
            paired = {id(item) for _, item, _ in pairs}
            left = [item for item in ours if id(item) not in paired]
            self.count_due(left)
            point = _point(left[0]) if left and _distinct_points(ours) and _points_of(theirs) else None
            said = _items(len(theirs)) + f", without point {point}" * (point is not None)
            self.differ(self.stage_of(ours), place, _items(len(ours)), said)

    def count_due(self, node: Node) -> None:
        for due in leaves(node):
            if due.is_number and not due.optional:
                self.comparison.due += 1
                self.comparison.due_echoes += due.echo

    def lacking(self, node: Node, key: str, place: Place) -> None:
        finding = self.comparison
        self.count_due(node)
        finding.unchecked.add(key)
        if key not in finding.missing and next(leaves(node), None):
            finding.missing[key] = AnswerDifference(
                self.stage_of(node),
                self.expected.naming(place),
                _described(node),
                "no such key, though it is given elsewhere",
            )
        if key not in finding.incomplete and (due := next((d for d in leaves(node) if not d.optional), None)):
            finding.incomplete[key] = AnswerDifference(
                due.stage,
                self.expected.naming(place),
                _described(node),
                "no such key, though --complete demands it",
            )

    def leaf(self, due: ExpectedValue, theirs: Any, place: Place) -> None:
        finding = self.comparison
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

    def real(self, due: ExpectedValue, ours: float, theirs: Any, place: Place) -> None:
        value, size = _number(theirs), None
        if value is None:
            pass
        elif not (math.isfinite(ours) or math.isfinite(value)):
            return
        elif not (math.isfinite(ours) and math.isfinite(value)):
            if _may_vanish(due, value):
                self.comparison.within_noise += 1
                return
        else:
            error = math.remainder(value - ours, due.period) if due.period else value - ours
            allowed = due.tolerance + 2 * math.ulp(ours)  # The subtraction rounds too.
            if abs(error) > allowed:
                allowed += due.noise(enough=abs(error) - allowed)
                self.comparison.within_noise += abs(error) <= allowed
            if math.isinf(allowed):
                self.comparison.unbounded += 1
                self.comparison.compared -= 1
                self.comparison.echoes -= due.echo
                return
            if abs(error) <= allowed:
                self.errors[due], self.given[due] = error, value
                return
            size = min(abs(error) / allowed, 1e300)
        self.wrong.add(due)
        self.differ(due.stage, place, _brief(ours, due.unit), _brief(theirs, due.unit), size)

    def whole(self, whole: DerivedQuantity) -> None:
        if any(due in self.wrong for due, _ in whole.terms):
            return
        error = math.fsum(weight * self.errors.get(due, 0.0) for due, weight in whole.terms)
        allowed = whole.tolerance
        if abs(error) > allowed and whole.as_given:
            allowed += sum(
                abs(weight) * min(due.tolerance, _last_digit(self.given[due]) / 2)
                for due, weight in whole.terms
                if due in self.given
            )
        if abs(error) > allowed:
            allowed += whole.noise(enough=abs(error) - allowed)
        if abs(error) > allowed:
            unit = f" {whole.unit}".rstrip()
            self.comparison.differences.append(
                AnswerDifference(
                    whole.stage,
                    whole.name,
                    f"an error within {allowed:.3g}{unit}",
                    f"an error of {error:.3g}{unit}",
                    abs(error) / allowed if allowed else None,
                )
            )


def _may_vanish(due: ExpectedValue, value: float) -> bool:
    """Whether rounding decides if there is a number at all, as with the root of a variance near zero."""
    alike = (
        isinstance(other, float) and math.isfinite(other) == math.isfinite(value) for other in due.others()
    )
    return any(alike) and (not math.isfinite(value) or abs(value) <= due.tolerance + due.noise())


def _last_digit(value: float) -> float:
    return 10.0 ** int(Decimal(repr(value)).normalize().as_tuple().exponent)


def _paired(ours: Sequence[Node], theirs: list[Any]) -> Iterator[tuple[int | str, Node, Any]]:
    """Rows go by their point where each has its own on both sides, and otherwise by order."""
    points, rows = _distinct_points(ours), _points_of(theirs)
    labels = [point if isinstance(point, int) else f"point {point}" for point in points]
    if points and rows and (len(ours) != len(theirs) or set(points) == set(rows)):
        return ((k, row, rows[at]) for k, at, row in zip(labels, points, ours, strict=True) if at in rows)
    return zip(labels or range(1, len(ours) + 1), ours, theirs, strict=False)


def _distinct_points(ours: Sequence[Node]) -> list[int | str]:
    points = [point for row in ours if (point := _point(row)) is not None]
    return points if len(set(points)) == len(ours) else []


def _points_of(theirs: list[Any]) -> dict[Any, Json]:
    rows = {
        row["point"]: row
        for row in theirs
        if isinstance(row, dict) and isinstance(row.get("point"), int | float | str)
    }
    return rows if len(rows) == len(theirs) else {}


def _point(row: Node) -> int | str | None:
    due = row.get("point") if isinstance(row, Mapping) else None
    return due.value if isinstance(due, ExpectedValue) and isinstance(due.value, int | str) else None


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
    if isinstance(node, ExpectedValue):
        return _brief(node.value, node.unit)
    return "an object" if isinstance(node, Mapping) else f"a list of {_items(len(node))}"


def _brief(value: Any, unit: str = "") -> str:
    return f"{value:.12g} {unit}".rstrip() if isinstance(value, float) else json.dumps(value)[:60]
