"""Marks that tell `check` how to compare each key of a method's result.

They stand beside the key's type in the method's `schema.py`:

    sigma: Annotated[float, LENGTH, Stage("variance")]

Each key needs a `Kind` and a `Stage`. A stage on an object or a list applies to everything inside it, and
overrides the stages that are stated there. So one type can serve in several stages.
"""

import math
from dataclasses import dataclass
from enum import Enum


@dataclass(frozen=True)
class Stage:
    """The step of a method's calculation that computes a result."""

    name: str


@dataclass(frozen=True)
class StagePrefix:
    """Words to put before the name of each stage inside an object, which is another method's result."""

    text: str


class Comparing(Enum):
    """An exception to the rule that a complete answer has every key."""

    OPTIONAL = "compared where it is given, but not demanded by --complete"
    IGNORED = "never compared"


OPTIONAL = Comparing.OPTIONAL
IGNORED = Comparing.IGNORED


@dataclass(frozen=True)
class Kind:
    """The kind of number that a result is, which sets its unit and its minimum tolerance.

    The minimum is `factor * step**step_power / extent**extent_power`. The step is a small part of the last
    place of the readings, and the extent is their range.
    """

    unit: str = ""  # {} stands for the unit of the readings.
    step_power: int = 0
    extent_power: int = 0
    factor: float = 1.0
    period: float = 0.0  # An angle is compared modulo this.
    is_covariance: bool = False  # Whether it is an element of a covariance matrix.
    is_echo: bool = False  # Whether it only repeats the input, or labels a result.


SIX_DECIMALS = 5e-7  # The largest error of a number that is rounded to six decimals.

LENGTH = Kind("{}", step_power=1)
GIVEN_LENGTH = Kind("{}", step_power=1, is_echo=True)
VARIANCE = Kind("{}^2", step_power=2)
GIVEN_VARIANCE = Kind("{}^2", step_power=2, is_echo=True)
LENGTH_COVARIANCE = Kind("{}^2", step_power=2, is_covariance=True)
COVARIANCE = Kind(factor=0.0, is_covariance=True)  # Of parameters that are not lengths.
ANGLE = Kind("rad", step_power=1, extent_power=1, period=math.tau)
SCALE_FACTOR = Kind(step_power=1, extent_power=1)  # It multiplies a length.
RATIO = Kind(factor=SIX_DECIMALS)  # A weight or a correlation, which the readings may not move at all.
COEFFICIENT = Kind(factor=0.0)  # Of a polynomial, whose values are compared too, as weighted sums.
EXACT = Kind(factor=0.0)  # A count, a flag or a word.
LABEL = Kind(factor=SIX_DECIMALS, is_echo=True)
