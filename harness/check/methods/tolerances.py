"""A method's result as an expected answer, with tolerances that are derived from its readings.

The step is a thousandth of the last place to which the readings are written. The method is run again with
each reading moved by up to one step, and a number's tolerance is MARGIN times its widest departure.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from random import Random
from typing import Any

from ....port.errors import DesignError
from ...engines.reruns import MARGIN
from ...errors import InputError
from ...protocols.expected import (
    RUN_METADATA_KEYS,
    DerivedQuantity,
    ExpectedAnswer,
    ExpectedValue,
    Node,
    Value,
)
from ...protocols.method import SIX_DECIMALS, Key, Kind, Method, Place, Whole
from ...results import Json

RERUNS = 4
SHARE_OF_LAST_PLACE = 1e-3
SETTLED = 1e-9  # Of the extent. Our own iterations stop there, so no finer step means anything.
DIGITS = 1e-12  # Of a number's own size, for one that only repeats an option.
UNLISTED = Kind(least=0.0)

Flat = dict[Place, Value]


@dataclass(frozen=True)
class Held:
    """`widest` has the widest tolerance of each key, and its unit. `parts` has the keys that make a whole."""

    expected: ExpectedAnswer
    widest: dict[str, tuple[float, str]]
    parts: dict[str, set[str]]


class Resolution:
    """How finely a table's readings are written, and how far they spread."""

    def __init__(self, columns: Sequence[Sequence[float]]) -> None:
        values = {value for column in columns for value in column}
        decimals = max(-min(int(Decimal(repr(v)).normalize().as_tuple().exponent), 0) for v in values)
        last_place = 10.0**-decimals
        self.extent = max(last_place, *(max(column) - min(column) for column in columns))
        largest = max(map(abs, values))
        self.step = max(SHARE_OF_LAST_PLACE * last_place, SETTLED * self.extent, DIGITS * largest)

    def least(self, kind: Kind) -> float:
        return kind.least * self.step**kind.steps / self.extent**kind.extents


def held(method: Method, given: Json, result: Json, run: Callable[[Json], Json]) -> Held:
    """`result` is what `run` makes of `given`."""
    resolution = Resolution([[row[name] for row in given["rows"]] for name in method.readings])
    lookup = cache(lambda key: _key(method, key))
    ours = _flat(method, result)
    reruns = list(_reruns(method, given, ours, run, resolution.step))
    dues: dict[Place, ExpectedValue] = {}
    widest: dict[str, tuple[float, str]] = {}
    key_at: dict[Place, str] = {}
    parts: dict[str, set[str]] = {}

    def allow(key: str, kind: Kind, departures: Sequence[float], least: float) -> tuple[float, str]:
        tolerance = max(least, resolution.least(kind), *(MARGIN * abs(one) for one in departures))
        allowed = tolerance, kind.unit.format(given["unit"])
        widest[key] = max(widest.get(key, allowed), allowed)
        return allowed

    def due(value: Value, key: str, place: Place) -> ExpectedValue:
        stage, kind, optional = lookup(key)
        key_at[place] = key
        dues[place] = found = ExpectedValue(value, stage, echo=kind.echo, optional=optional)
        if isinstance(value, float) and math.isfinite(value):
            departures = [rerun[place] - value for rerun in reruns]
            if kind.period:
                found.period = kind.period
                departures = [math.remainder(one, kind.period) for one in departures]
            least = SIX_DECIMALS * _spread(ours, place) if kind.covariance else DIGITS * abs(value)
            found.tolerance, found.unit = allow(key, kind, departures, least)
        return found

    def node(value: Any, key: str, place: Place) -> Node:
        if isinstance(value, dict):
            start = f"{key}." if key else ""
            return {name: node(item, start + name, (*place, name)) for name, item in _results(method, value)}
        if isinstance(value, list | tuple):
            return [
                node(item, f"{key}[]" if isinstance(item, dict) else key, (*place, index))
                for index, item in enumerate(value)
            ]
        return due(value, key, place)

    def total(whole: Whole) -> DerivedQuantity:
        terms = [(dues[place], weight) for place, weight in whole.terms]
        parts.setdefault(whole.key, set()).update(key_at[place] for place, _ in whole.terms)
        departures = [
            math.fsum(weight * (rerun[place] - _real(ours[place])) for place, weight in whole.terms)
            for rerun in reruns
        ]
        return DerivedQuantity(whole.name, whole.stage, terms, *allow(whole.key, whole.kind, departures, 0.0))

    tree = {name: node(item, name, (name,)) for name, item in _results(method, result)}
    sums = [total(whole) for whole in method.wholes(result)]
    return Held(ExpectedAnswer(tree, sums, method.ignored), widest, parts)


def _key(method: Method, key: str) -> Key:
    """A null may stand for a whole object. A key that is not listed goes with the nearest that is."""
    if key in method.keys:
        return method.keys[key]
    if inner := next((found for name, found in method.keys.items() if name.startswith(f"{key}.")), None):
        return inner
    if (any_name := f"{key.partition('.')[0]}.*") in method.keys:
        return method.keys[any_name]
    while key:
        key = key[:-1]
        if near := [found for name, found in method.keys.items() if name.startswith(key)]:
            break
    return Key(near[-1].stage, UNLISTED, optional=True)


def _results(method: Method, mapping: Json) -> Iterator[tuple[str, Any]]:
    """An object that is keyed by the user's names may well have one that is called `kind`."""
    of_numbers = all(item is None or isinstance(item, float) for item in mapping.values())
    for name, item in mapping.items():
        if of_numbers or not (name in RUN_METADATA_KEYS or name in method.ignored):
            yield name, item


def _flat(method: Method, result: Json) -> Flat:
    flat: Flat = {}

    def add(value: Any, place: Place) -> None:
        if isinstance(value, dict | list | tuple):
            for name, item in _results(method, value) if isinstance(value, dict) else enumerate(value):
                add(item, (*place, name))
        else:
            flat[place] = value

    add(result, ())
    return flat


def _reruns(
    method: Method, given: Json, ours: Flat, run: Callable[[Json], Json], step: float
) -> Iterator[dict[Place, float]]:
    """One that takes another branch is left out: it would make a tolerance as wide as the branches differ."""
    for seed in range(RERUNS):
        with suppress(InputError, DesignError):
            other = _flat(method, run(_moved(given, method.readings, step, Random(seed))))
            reals = {place: value for place, value in other.items() if _is_real(value)}
            if other.keys() == ours.keys() and all(
                place in reals if _is_real(value) else repr(other[place]) == repr(value)
                for place, value in ours.items()
            ):
                yield {place: _real(value) for place, value in reals.items()}


def _moved(given: Json, readings: Sequence[str], step: float, random: Random) -> Json:
    """Equal readings stay equal, so that a scatter of exactly zero does too."""
    shift = cache(lambda column, value: random.uniform(-step, step))

    def move(value: Any, name: str) -> Any:
        if isinstance(value, dict):
            return {key: move(item, key) for key, item in value.items()}
        if isinstance(value, list):
            return [move(item, "") for item in value]
        return value + shift(name, value) if name in readings and isinstance(value, float) else value

    return {name: move(value, "") if isinstance(value, list) else value for name, value in given.items()}


def _spread(ours: Flat, place: Place) -> float:
    """What an element of a covariance matrix is divided by to give a correlation."""
    *matrix, row, column = place
    product = _real(ours[*matrix, row, row]) * _real(ours[*matrix, column, column])
    return math.sqrt(product) if product > 0 else 0.0


def _is_real(value: Value) -> bool:
    return isinstance(value, float) and math.isfinite(value)


def _real(value: Value) -> float:
    return value if isinstance(value, float) else math.nan
