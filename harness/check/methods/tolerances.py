"""Make the expected answer for a method's input, with tolerances that are derived from its readings.

The *step* is a thousandth of the last place to which the readings are written. The method is run again with
each reading moved by up to one step, and a number's tolerance is a multiple of its widest departure. So with
readings in whole micrometres, a coordinate that moves by up to 0.0006 um gets 4 x 0.0006 = 0.0024 um. One
that hardly moves gets the minimum for a length, which is one step: 0.001 um.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from random import Random
from typing import Any

from ....port.errors import DesignError
from ...engines.reruns import noise_bound
from ...errors import InputError
from ...protocols.expected import DerivedQuantity, ExpectedAnswer, ExpectedValue, Value, key_of
from ...protocols.method import Method, WeightedSum
from ...protocols.result_keys import SIX_DECIMALS, Kind
from ...results import Json, Row
from ...trees import TreePath, at, leaves_with_paths, map_leaves_with_paths
from .key_rules import rules_of

RERUN_COUNT = 4
SHARE_OF_LAST_PLACE = 1e-3
SHARE_OF_EXTENT = 1e-9  # Our own iterations stop there, so a finer step would mean nothing.
SHARE_OF_VALUE = 1e-12  # No number is compared more finely, not even one that only repeats an option.

ValuesByPath = dict[TreePath, Any]


@dataclass
class WidestTolerance:
    """The widest tolerance among the values of one key, or among the weighted sums of one object."""

    tolerance: float
    unit: str
    keys: set[str] = field(default_factory=set)  # The keys that an answer must have for this to apply.


@dataclass(frozen=True)
class MethodExpectation:
    """The expected answer for one input, and the widest tolerance of each key, which the report may state."""

    answer: ExpectedAnswer
    widest: dict[str, WidestTolerance]


def solve_json(method: Method[Any], given: Json) -> Row:
    """Return our result for a JSON input. It is loaded and solved just as in `fanfold run`."""
    return method.solve(method.load(method.to_options(given)))


def derive_expectation(method: Method[Any], given: Json, result: Row) -> MethodExpectation:
    """Return the expected answer for the JSON input `given`, whose result is `result`."""
    return _ExpectationBuilder(method, given, result).build()


class Resolution:
    """How far a table's readings spread (`extent`), and the `step` by which a rerun may move each of them."""

    def __init__(self, columns: Sequence[Sequence[float]]) -> None:
        """Find the extent of the `columns` of readings, and a step too small for the readings to show."""
        readings = {reading for column in columns for reading in column}
        last_place = 10.0 ** -max(map(_decimal_places, readings))
        largest = max(map(abs, readings))
        self.extent = max(last_place, *(max(column) - min(column) for column in columns))
        self.step = max(
            SHARE_OF_LAST_PLACE * last_place, SHARE_OF_EXTENT * self.extent, SHARE_OF_VALUE * largest
        )

    def minimum_tolerance(self, kind: Kind) -> float:
        """Return the smallest tolerance that a result of this kind can have."""
        return kind.factor * self.step**kind.step_power / self.extent**kind.extent_power


def _decimal_places(number: float) -> int:
    """Return the number of decimals in a number's shortest form: 2 for 1.25, and 0 for 300.0."""
    exponent = int(Decimal(repr(number)).normalize().as_tuple().exponent)
    return max(-exponent, 0)


class _ExpectationBuilder:
    """Our result for one input and its reruns, from which `build` makes the expected answer."""

    def __init__(self, method: Method[Any], given: Json, result: Row) -> None:
        """Take our `result` for the input `given`, and solve that input again with disturbed readings."""
        self.method = method
        self.given = given
        self.result = result
        self.rules = rules_of(method.result_type)
        self.resolution = Resolution(
            [[row[column] for row in given["rows"]] for column in method.reading_columns]
        )
        self.compared = self.rules.compared_part(result)
        self.values: ValuesByPath = dict(leaves_with_paths(self.compared))
        self.reruns = list(self._rerun())
        self.widest: dict[str, WidestTolerance] = {}

    def build(self) -> MethodExpectation:
        """Return the expected value of each result and of each weighted sum, with their tolerances."""
        tree = map_leaves_with_paths(self._expected_value, self.compared)
        derived = [self._derived_quantity(total, tree) for total in self.method.weighted_sums(self.result)]
        return MethodExpectation(ExpectedAnswer(tree, derived, self.rules.ignored_names), self.widest)

    def _rerun(self) -> Iterator[ValuesByPath]:
        """Yield the results of each run with disturbed readings.

        A run that fails or takes another branch is left out, since it would make the tolerances as wide as
        the difference between the branches.
        """
        for seed in range(RERUN_COUNT):
            disturbed = _disturb(self.given, self.method.reading_columns, self.resolution.step, Random(seed))
            try:
                result = solve_json(self.method, disturbed)
            except (InputError, DesignError):
                continue
            values = dict(leaves_with_paths(self.rules.compared_part(result)))
            if _took_same_branch(self.values, values):
                yield values

    def _expected_value(self, path: TreePath, value: Value) -> ExpectedValue:
        """Return the expected value for one of our results. Only a finite float gets a tolerance."""
        rule = self.rules.rule_at(path)
        kind = rule.kind
        expected = ExpectedValue(value, rule.stage, echo=kind.is_echo, optional=rule.optional)
        if not isinstance(value, float) or not math.isfinite(value):
            return expected
        departures = [rerun[path] - value for rerun in self.reruns]
        if kind.period:
            departures = [math.remainder(departure, kind.period) for departure in departures]
        if kind.is_covariance:
            rounding = SIX_DECIMALS * _product_of_deviations(self.values, path)
        else:
            rounding = SHARE_OF_VALUE * abs(value)
        expected.tolerance = max(rounding, self._tolerance(kind, departures))
        expected.unit = kind.unit.format(self.given["unit"])
        expected.period = kind.period
        key = _member_key(path)
        self._record_tolerance(key, expected.tolerance, expected.unit, [key])
        return expected

    def _derived_quantity(self, total: WeightedSum, tree: Json) -> DerivedQuantity:
        """Return a weighted sum of the expected values in `tree`, with a tolerance of its own."""
        departures = [
            math.fsum(weight * (rerun[path] - self.values[path]) for path, weight in total.terms)
            for rerun in self.reruns
        ]
        tolerance = self._tolerance(total.kind, departures)
        unit = total.kind.unit.format(self.given["unit"])
        self._record_tolerance(total.key, tolerance, unit, [_member_key(path) for path, _ in total.terms])
        terms = [(at(tree, path), weight) for path, weight in total.terms]
        return DerivedQuantity(total.name, total.stage.name, terms, tolerance, unit)

    def _tolerance(self, kind: Kind, departures: Sequence[float]) -> float:
        """Return the tolerance of a number of this kind that moved by `departures` in the reruns."""
        return max(self.resolution.minimum_tolerance(kind), noise_bound(departures))

    def _record_tolerance(self, key: str, tolerance: float, unit: str, term_keys: Iterable[str]) -> None:
        """Keep a tolerance if it is the widest so far for `key`. It applies to the values of `term_keys`."""
        if key not in self.widest:
            self.widest[key] = WidestTolerance(tolerance, unit)
        widest = self.widest[key]
        widest.tolerance = max(widest.tolerance, tolerance)
        widest.keys.update(term_keys)


def _member_key(path: TreePath) -> str:
    """Return the key of the member that holds a value: `cases[].covariance` for an element of that matrix."""
    return key_of(path).rstrip("[]")


def _disturb(given: Json, reading_columns: Sequence[str], step: float, random: Random) -> Json:
    """Return a copy of a JSON input in which each reading of each table is moved at random by up to `step`.

    Equal readings in a column stay equal, so that a scatter of exactly zero stays zero.
    """

    @cache
    def shift(column: str | int, reading: float) -> float:
        """Return a random shift, which is the same whenever the arguments are."""
        return random.uniform(-step, step)

    def disturb_cell(path: TreePath, cell: Any) -> Any:
        """Return a cell with its shift added if it is a reading, and otherwise as it is."""
        column = path[-1]
        if column in reading_columns and isinstance(cell, float):
            return cell + shift(column, cell)
        return cell

    lists = {name: value for name, value in given.items() if isinstance(value, list)}
    disturbed: Json = map_leaves_with_paths(disturb_cell, lists)
    return given | disturbed


def _took_same_branch(original: ValuesByPath, rerun: ValuesByPath) -> bool:
    """Return whether two runs have the same results, apart from the values of their finite floats."""
    if original.keys() != rerun.keys():
        return False
    for path, value in original.items():
        if _is_finite_float(value):
            if not _is_finite_float(rerun[path]):
                return False
        elif repr(rerun[path]) != repr(value):  # NaN is not equal to itself, but its text is.
            return False
    return True


def _product_of_deviations(values: ValuesByPath, path: TreePath) -> float:
    """Return the number by which the element of a covariance matrix at `path` is divided for a correlation.

    That is the product of the standard deviations of its row and its column, or 0 if there are none.
    """
    *matrix, row, column = path
    variances = [values[*matrix, row, row], values[*matrix, column, column]]
    if not all(isinstance(variance, float) for variance in variances):
        return 0.0
    product = math.prod(variances)
    return math.sqrt(product) if product > 0 else 0.0


def _is_finite_float(value: Value) -> bool:
    """Return whether a value is a float that is neither infinite nor NaN."""
    return isinstance(value, float) and math.isfinite(value)
