"""What a comparison is given, and what it gives back."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..errors import InputError

Asa = Literal["auto", "both", "expected", "actual", "neither"]
Kind = Literal["number", "text", "missing_line", "extra_line"]
Outcome = Literal[
    "equal", "rounded", "fewer_digits", "within_tolerance", "within_allowance", "illegible", "differs"
]


@dataclass(frozen=True)
class Tolerance:
    """A number agrees if it meets any one bound. Whole numbers without a point must always be equal.

    `ulps` counts units of the last printed place, and `relative` is a fraction of the expected value.
    With `every_digit`, places that only the expected side prints are read as zeros on the actual side.
    """

    ulps: float = 0
    absolute: float = 0
    relative: float = 0
    every_digit: bool = False

    def __post_init__(self) -> None:
        for name in ("ulps", "absolute", "relative"):
            if not 0 <= (value := getattr(self, name)) < math.inf:
                raise InputError(f"the tolerance {name}={value} must be finite and not negative")


class KnownField(NamedTuple):
    """A field of the expected printout.

    `column` counts from 1 in the line as given: carriage control is a column, a leading form feed is not.
    `allowance` gives a further absolute tolerance, and is called only if the field fails without it.
    """

    column: int
    width: int
    meaning: str
    allowance: Callable[[], float] = lambda: 0.0


# From the index of a line of the expected text, counted from 0, to its fields.
Known = Callable[[int], Sequence[KnownField]]


class Place(NamedTuple):
    """Line and column count from 1. Empty text marks where something absent would have been."""

    line: int
    column: int
    text: str


class Finding(NamedTuple):
    """`ulps` is the distance of two numbers in units of the last place, or None where there is none."""

    kind: Kind
    outcome: Outcome
    expected: Place
    actual: Place
    ulps: float | None = None
    meaning: str = ""


@dataclass(frozen=True)
class Counts:
    """The numeric fields of the lines that were paired, by outcome."""

    equal: int = 0
    rounded: int = 0  # The actual side prints more digits, which round to the expected ones.
    fewer_digits: int = 0  # The actual side prints fewer, so some expected digits went unchecked.
    within_tolerance: int = 0
    within_allowance: int = 0
    illegible: int = 0
    differs: int = 0

    @property
    def compared(self) -> int:
        return sum(vars(self).values())


@dataclass(frozen=True)
class PassedOver:
    """What was not compared, on the two sides together."""

    run_dates: int
    page_numbers: int
    header_lines: int


@dataclass(frozen=True)
class Comparison:
    """`differences` has the numbers, worst first, and then text and lines in the order of the printout.

    `fields()` goes through the printouts again and gives every number with its outcome, and every other
    difference, in order.
    """

    differences: Sequence[Finding]
    counts: Counts
    lines: int  # Those paired, apart from numbered page headers.
    passed_over: PassedOver
    asa: tuple[bool, bool]
    tolerance: Tolerance
    notices: Sequence[str]
    fields: Callable[[], Iterator[Finding]] = field(repr=False, compare=False)

    @property
    def empty(self) -> bool:
        """Nothing differs only because nothing could be compared: no line, or no legible number."""
        legible = self.counts.compared - self.counts.illegible
        return not (self.differences or legible) and (self.lines == 0 or self.counts.illegible > 0)

    @property
    def agrees(self) -> bool:
        return not self.differences and not self.empty
