"""What a room tells `check` about a method that has no listing.

A method's input is one mapping, which is also `{json}`: its main table under "rows", and its options and
further tables under their own keys. A table is a list of rows, each a mapping from column to value.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple, Protocol

from ...golden.cases import GoldenCase
from ..results import Json, Label

Rows = list[dict[str, Label | float]]
Place = tuple[str | int, ...]  # A way through a result, by keys and indices.
Filing = Callable[[str, Rows], str]  # Takes a further table and a word for it, and gives its file's name.


@dataclass(frozen=True)
class Kind:
    """What sort of number a result is, which sets the least tolerance that it can have.

    That is `least` times the step to the power `steps`, over the readings' extent to the power `extents`.
    In `unit`, {} stands for the unit of the readings.
    """

    unit: str = ""
    steps: int = 0
    extents: int = 0
    least: float = 1.0
    period: float = 0.0
    covariance: bool = False
    echo: bool = False


SIX_DECIMALS = 5e-7
LENGTH = Kind("{}", steps=1)
GIVEN_LENGTH = Kind("{}", steps=1, echo=True)
VARIANCE = Kind("{}^2", steps=2)
GIVEN_VARIANCE = Kind("{}^2", steps=2, echo=True)
LENGTHS_COVARIANCE = Kind("{}^2", steps=2, covariance=True)
COVARIANCE = Kind(least=0.0, covariance=True)
ANGLE = Kind("rad", steps=1, extents=1, period=math.tau)
FACTOR = Kind(steps=1, extents=1)  # It multiplies a length.
RATIO = Kind(least=SIX_DECIMALS)  # A weight or a correlation, which the readings may not move at all.
COEFFICIENT = Kind(least=0.0)  # The room gives wholes to hold it.
EXACT = Kind(least=0.0)  # A count, a flag or a word.
LABEL = Kind(least=SIX_DECIMALS, echo=True)


class Key(NamedTuple):
    stage: str
    kind: Kind
    optional: bool = False  # --complete does not demand it.


def keys(stage: str, under: str, kinds: Mapping[str, Kind], optional: bool = False) -> dict[str, Key]:
    """`under` is like `cases[].`, and each of `kinds` lists names that go on from there."""
    return {
        under + name: Key(stage, kind, optional) for names, kind in kinds.items() for name in names.split()
    }


@dataclass(frozen=True)
class Whole:
    """A weighted sum of results that a user would form, such as a corrected coordinate."""

    name: str
    key: str  # Of the part of the result that it is formed from.
    stage: str
    kind: Kind
    terms: Sequence[tuple[Place, float]]


@dataclass(frozen=True)
class Method:
    stages: Mapping[str, str]  # In order, each with what makes it.
    keys: Mapping[str, Key]  # Without the [] of a list of numbers. Any other number is compared if given.
    headlines: Mapping[str, str]  # The keys whose tolerances the report states, each in the user's words.
    readings: Sequence[str]  # The columns that were measured.
    groups: Sequence[str]  # The columns by whose labels a failing table is cut down.
    examples: Mapping[str, Callable[[GoldenCase], Json]]  # By their folders in golden/.
    draw: Callable[[Random, int, bool], Json]  # Takes the table's index, and whether it must suit `fixed`.
    read: Callable[[Json, Json], Json]  # A user's input, from the options and the result of `run`.
    options: Callable[[Json, Filing], list[str]]
    defaults: Json  # Of the options that can be left out.
    fixed: Json | None  # The other options, for a rewrite that is told none. None if there can be no such.
    usual: Callable[[Json], bool] = lambda result: True  # Whether it rests on no cut-off of our own.
    wholes: Callable[[Json], Iterable[Whole]] = lambda result: ()
    ignored: Collection[str] = field(default_factory=frozenset)  # Names of keys that are no result.


class Methods(Protocol):
    @property
    def METHODS(self) -> Mapping[str, Method]: ...


def rows_of(columns: Sequence[str], rows: Iterable[Sequence[Label | float]]) -> Rows:
    """Fifteen digits take off what a change of unit adds to a reading."""
    return [
        {
            str(column): float(f"{cell:.15g}") if isinstance(cell, float) else cell
            for column, cell in zip(columns, row, strict=True)
        }
        for row in rows
    ]
