"""Compare a rewrite's JSON, which may be any part of the expected answer, with the expected answer."""

import json
import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ...errors import InputError
from ...protocols.expected import RUN_METADATA_KEYS, DerivedQuantity, ExpectedAnswer, ExpectedValue, Node
from ...reading.printouts import decode_printout
from ...results import LABEL_KEY, Json
from ...trees import TreePath, leaves
from ...verdict.outcomes import Outcome, Reason
from ...writing.option_names import switch_name
from ...writing.plurals import counted
from .outcomes import WRONG_VALUE, AnswerComparison, AnswerDifference, NoAnswer
from .rows import first_missing_label, pair_rows

HUGE = 1e300  # Near the largest float. An integer beyond it counts as infinite.
MAX_SHOWN_LENGTH = 60  # Of a value in a difference, in characters.


def answer_text(output: bytes) -> str:
    """Return a rewrite's output as text. Raise NoAnswer if it is blank or is not text."""
    if not output.strip():
        raise NoAnswer("nothing to check", "it printed nothing")
    try:
        return decode_printout(output, "its output").text
    except InputError as error:
        raise NoAnswer("nothing to check", str(error)) from None


def parse_answer(output: bytes) -> Json:
    """Return the JSON object that a rewrite printed. Raise NoAnswer if it printed anything else."""
    try:
        answer = json.loads(answer_text(output), object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise NoAnswer("nothing to check", f"its output is not valid JSON: {error}") from None
    if not isinstance(answer, dict):
        raise NoAnswer("nothing to check", "its output is not a JSON object")
    return answer


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    """Return the members of a JSON object as a dictionary. Raise ValueError if a key occurs twice.

    JSON readers differ on which of the two values counts, so we might pass a value that is never used.
    """
    members = dict(pairs)
    if len(members) < len(pairs):
        names = [name for name, _ in pairs]
        repeated = next(name for name in members if names.count(name) > 1)
        raise ValueError(f"an object has the key {repeated!r} twice")
    return members


def compare_json(expected: ExpectedAnswer, answer: Json) -> AnswerComparison:
    """Compare a rewrite's parsed JSON with the expected answer."""
    return AnswerComparer(expected).compare(answer)


class AcceptedNumber(NamedTuple):
    """A number of the answer that is within its own tolerance, and its error."""

    value: float
    error: float


class AnswerComparer:
    """A walk through one answer and the expected tree side by side, which fills in `comparison`.

    Each difference needs a stage. An empty list or object has none of its own, so it takes that of the first
    leaf of the expected tree, or else of the first leaf of `fallback`.

    In the methods below, `path` leads to the node in hand, and `key` is that path without its indices.
    """

    def __init__(self, expected: ExpectedAnswer, fallback: Node = ()) -> None:
        self.expected = expected
        self.fallback = fallback
        self.comparison = AnswerComparison()
        # What became of each float, for the derived quantities.
        self.accepted: dict[ExpectedValue, AcceptedNumber] = {}
        self.rejected: set[ExpectedValue] = set()

    def compare(self, answer: Json) -> AnswerComparison:
        """Compare every value of the answer, and then the quantities derived from those values."""
        self._compare_node(self.expected.tree, answer, "", ())
        for quantity in self.expected.derived:
            self._compare_derived(quantity)
        return self.comparison

    def _compare_node(self, expected: Node, actual: Any, key: str, path: TreePath) -> None:
        """Compare a leaf, an object or a list. It is a difference if the answer has another kind of node."""
        if isinstance(expected, ExpectedValue):
            self._compare_leaf(expected, actual, path)
        elif isinstance(expected, Mapping) and isinstance(actual, dict):
            self._compare_object(expected, actual, key, path)
        elif not isinstance(expected, Mapping) and isinstance(actual, list):
            self._compare_list(expected, actual, key, path)
        else:
            self._add_difference(self._stage_of(expected), path, _describe(expected), _format_value(actual))
            self._record_absent_values(expected)

    def _compare_object(self, expected: Mapping[str, Node], actual: Json, key: str, path: TreePath) -> None:
        """Compare the members that both objects have, and record the members that only one of them has."""
        prefix = f"{key}." if key else ""
        for name, member in expected.items():
            if name in actual:
                self.comparison.checked.add(prefix + name)
                self._compare_node(member, actual[name], prefix + name, (*path, name))
            else:
                self._record_missing(member, prefix + name, (*path, name))
        for name in sorted(actual.keys() - expected.keys()):
            self._record_unexpected(actual[name], prefix + name, (*path, name))

    def _record_missing(self, expected: Node, key: str, path: TreePath) -> None:
        """Record that the answer leaves out a member. That is a difference only if its key is required."""
        comparison = self.comparison
        self._record_absent_values(expected)
        comparison.unchecked.add(key)
        if key not in comparison.missing and next(leaves(expected), None):
            comparison.missing[key] = self._difference(
                self._stage_of(expected),
                path,
                _describe(expected),
                "no such key, though the rewrite gives it elsewhere",
            )
        if key not in comparison.missing_if_complete:
            first_required = next((leaf for leaf in leaves(expected) if not leaf.optional), None)
            if first_required:
                comparison.missing_if_complete[key] = self._difference(
                    first_required.stage,
                    path,
                    _describe(expected),
                    f"no such key, though {switch_name('--complete')} demands it",
                    outcome=None,
                )

    def _record_unexpected(self, actual: Any, key: str, path: TreePath) -> None:
        """Record a member that only the answer has. It is wrong if the key belongs to other inputs only."""
        stage = self.expected.deciding_stage(key)
        if stage:
            self.comparison.checked.add(key)
            # Many languages can only say "there is none" in one of these two ways.
            if actual not in (None, []):
                self._add_difference(stage, path, "no such key here", _format_value(actual))
            return
        name = path[-1]
        if name in RUN_METADATA_KEYS or name in self.expected.ignored:
            return
        if key in self.expected.uncompared:
            self.comparison.uncompared.add(key)
        else:
            self.comparison.unknown.add(key)

    def _compare_list(self, expected: Sequence[Node], actual: list[Any], key: str, path: TreePath) -> None:
        """Compare the items that can be paired. It is a difference if the lists are not equally long."""
        pairs = pair_rows(expected, actual)
        for step, expected_item, actual_item in pairs:
            self._compare_node(expected_item, actual_item, f"{key}[]", (*path, step))
        if len(expected) == len(actual):
            return
        paired_ids = {id(pair.expected) for pair in pairs}
        unpaired = [item for item in expected if id(item) not in paired_ids]
        self._record_absent_values(unpaired)
        actual_text = _count_items(actual)
        missing_label = first_missing_label(expected, actual, unpaired)
        if missing_label is not None:
            actual_text += f", without {LABEL_KEY} {missing_label}"
        self._add_difference(self._stage_of(expected), path, _count_items(expected), actual_text)

    def _record_absent_values(self, expected: Node) -> None:
        """Record that the answer lacks the values of a node, except those that are optional."""
        for leaf in leaves(expected):
            if not leaf.optional:
                self._record(leaf, Reason.LEFT_OUT if leaf.is_number else Reason.VALUE_LEFT_OUT)

    def _record(self, expected: ExpectedValue, reason: Reason) -> None:
        """Record the outcome of a value that is no difference."""
        self.comparison.outcomes.append(Outcome(reason, echo=expected.echo))

    def _compare_leaf(self, expected: ExpectedValue, actual: Any, path: TreePath) -> None:
        """Compare one value of the answer by the rule for its type."""
        self.comparison.stages.add(expected.stage)
        if isinstance(expected.value, float):
            self.compare_float(expected, actual, path)
        else:
            self._compare_exactly(expected, actual, path)

    def _compare_exactly(self, expected: ExpectedValue, actual: Any, path: TreePath) -> None:
        """Compare an integer, a text, a boolean or a null. It must equal our value or that of a rerun."""
        if isinstance(actual, str):
            actual = actual.strip()
        # Python takes True for 1, but JSON does not.
        is_comparable = isinstance(actual, bool) == isinstance(expected.value, bool)
        if is_comparable and actual == expected.value:
            self._record(expected, Reason.EQUAL if expected.is_number else Reason.SAME_VALUE)
        elif is_comparable and actual in expected.alternatives():
            self._record(expected, Reason.WITHIN_NOISE if expected.is_number else Reason.VALUE_WITHIN_NOISE)
        else:
            outcome = Outcome(Reason.DIFFERENT, echo=expected.echo) if expected.is_number else WRONG_VALUE
            texts = _format_value(expected.value), _format_value(actual)
            self._add_difference(expected.stage, path, *texts, outcome=outcome)

    def compare_float(self, expected: ExpectedValue, actual: Any, path: TreePath) -> None:
        """Compare a value of the answer with an expected float. Any two values that are not finite agree."""
        assert isinstance(expected.value, float)
        number = _as_float(actual)
        if number is None:
            self._reject(expected, actual, path)
        elif math.isfinite(expected.value) and math.isfinite(number):
            self._compare_finite(expected, number - expected.value, actual, path)
        elif not math.isfinite(expected.value) and not math.isfinite(number):
            self._record(expected, Reason.EQUAL)
        elif _rounding_decides_if_finite(expected, number):
            self._record(expected, Reason.WITHIN_NOISE)
        else:
            self._reject(expected, actual, path)

    def _compare_finite(self, expected: ExpectedValue, error: float, actual: float, path: TreePath) -> None:
        """Accept or reject the finite number `actual`, which is `error` more than expected.

        Noise is costly to measure, so it is added to the tolerance only if the number fails without it.
        """
        if expected.period:
            error = math.remainder(error, expected.period)
        allowed = expected.base_tolerance
        if expected.uncertain and abs(error) > allowed:
            self.comparison.outcomes.append(expected.uncertain.outcome(actual))
            return
        reason = Reason.WITHIN_TOLERANCE if error else Reason.EQUAL
        if abs(error) > allowed:
            allowed += expected.noise(enough=abs(error) - allowed)
            reason = Reason.WITHIN_NOISE
        if math.isinf(allowed):
            self._record(expected, Reason.UNBOUNDED)  # Any value would have passed.
        elif abs(error) <= allowed:
            self._record(expected, reason)
            self.accepted[expected] = AcceptedNumber(float(actual), error)
        else:
            self._reject(expected, actual, path, size=min(abs(error) / allowed, HUGE))

    def _reject(
        self, expected: ExpectedValue, actual: Any, path: TreePath, size: float | None = None
    ) -> None:
        """Record that the answer's value for an expected float is wrong, by `size` times its tolerance."""
        self.rejected.add(expected)
        actual_text = _format_value(actual, expected.unit)
        outcome = Outcome(Reason.DIFFERENT, echo=expected.echo)
        self._add_difference(expected.stage, path, _describe(expected), actual_text, size, outcome)

    def _compare_derived(self, quantity: DerivedQuantity) -> None:
        """Compare the weighted sum of the errors of a quantity's terms with the quantity's tolerance.

        Take a volume `alpha + beta * x` at x = 100, where alpha, beta and the volume are each printed to two
        decimals. A beta that is 0.004 too large passes by itself, but puts the volume out by 0.4, and fails
        here. It passes here too if it is just beta rounded to two decimals, or if noise can explain it.

        A quantity with a wrong term is skipped, since that term has been reported already.
        """
        if any(term in self.rejected for term, _ in quantity.terms):
            return
        error = math.fsum(
            weight * (self.accepted[term].error if term in self.accepted else 0.0)
            for term, weight in quantity.terms
        )
        allowed = quantity.tolerance
        if abs(error) > allowed and quantity.allows_rounded_terms:
            allowed += self._rounding_of_terms(quantity)
        if abs(error) > allowed:
            allowed += quantity.noise(enough=abs(error) - allowed)
        if abs(error) > allowed:
            self.comparison.differences.append(_derived_difference(quantity, error, allowed))

    def _rounding_of_terms(self, quantity: DerivedQuantity) -> float:
        """Return the most that a quantity can move because the answer gives its terms to few digits."""
        return sum(
            abs(weight) * min(term.tolerance, _last_digit_unit(self.accepted[term].value) / 2)
            for term, weight in quantity.terms
            if term in self.accepted
        )

    def _stage_of(self, node: Node) -> str:
        """Return the stage of a node's first leaf. See the class's docstring for a node that has none."""
        first_leaf: ExpectedValue = next(leaves([node, self.expected.tree, self.fallback]))
        return first_leaf.stage

    def _difference(
        self,
        stage: str,
        path: TreePath,
        expected: str,
        actual: str,
        size: float | None = None,
        outcome: Outcome | None = WRONG_VALUE,
    ) -> AnswerDifference:
        """Return a difference at `path`, with the path described in words."""
        return AnswerDifference(stage, self.expected.naming(path), expected, actual, size, path, outcome)

    def _add_difference(
        self,
        stage: str,
        path: TreePath,
        expected: str,
        actual: str,
        size: float | None = None,
        outcome: Outcome | None = WRONG_VALUE,
    ) -> None:
        """Add a difference at `path` to the comparison."""
        self.comparison.differences.append(self._difference(stage, path, expected, actual, size, outcome))


def _derived_difference(quantity: DerivedQuantity, error: float, allowed: float) -> AnswerDifference:
    """Return the difference for a derived quantity whose error is more than is allowed."""
    unit = f" {quantity.unit}".rstrip()
    return AnswerDifference(
        stage=quantity.stage,
        meaning=quantity.name,
        expected=f"an error within {allowed:.3g}{unit}",
        actual=f"an error of {error:.3g}{unit}",
        size=abs(error) / allowed if allowed else None,
    )


def _rounding_decides_if_finite(expected: ExpectedValue, actual: float) -> bool:
    """Return whether noise explains why just one of `expected` and `actual` is finite.

    The root of a variance near zero is a tiny number or NaN, as the rounding falls. So some rerun must have
    fallen the way that the answer did, and a finite `actual` must be zero to within the noise.
    """
    seen_in_rerun = any(
        isinstance(value, float) and math.isfinite(value) == math.isfinite(actual)
        for value in expected.alternatives()
    )
    if not seen_in_rerun:
        return False
    return not math.isfinite(actual) or abs(actual) <= expected.tolerance + expected.noise()


def _last_digit_unit(value: float) -> float:
    """Return one unit of the last digit of a number's shortest form: 0.01 for 2.75, and 100 for 300.0."""
    return 10.0 ** int(Decimal(repr(value)).normalize().as_tuple().exponent)


def _as_float(value: Any) -> float | None:
    """Return a JSON value as a float, or None if it is no number. A null stands for NaN."""
    if value is None:
        return math.nan
    if isinstance(value, float):
        return value
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value) if abs(value) < HUGE else math.inf
    return None


def _count_items(items: Sequence[object]) -> str:
    """Return the length of a list in words: "1 item" or "3 items"."""
    return counted(len(items), "item", commas=False)


def _describe(node: Node) -> str:
    """Return an expected leaf's value as text, or else say what kind of node it is."""
    if isinstance(node, ExpectedValue):
        return _format_value(node.value, node.unit)
    if isinstance(node, Mapping):
        return "an object"
    return f"a list of {_count_items(node)}"


def _format_value(value: Any, unit: str = "") -> str:
    """Return a float to 12 digits with its unit, and any other value as the start of its JSON."""
    if isinstance(value, float):
        return f"{value:.12g} {unit}".rstrip()
    return json.dumps(value)[:MAX_SHOWN_LENGTH]
