"""Define the settings and the results of a comparison of two printouts."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, Literal, NamedTuple, TypeVar

from ..errors import InputError
from ..verdict.model import Decision, Verdict
from .outcomes import verdict_of

# Which printouts have ASA carriage control: a character in column 1 that tells the printer how to advance.
Asa = Literal["auto", "both", "expected", "actual", "neither"]
# Which printouts were typed from a scan, and so may have a ? for an illegible digit.
Transcript = Literal["expected", "actual", "both"]
# A relative bound is a fraction of the expected value, or of the largest value in its column or block.
RelativeTo = Literal["value", "column", "block"]
Kind = Literal["number", "text", "missing_line", "extra_line"]
FieldOutcome = Literal[
    "equal", "rounded", "fewer_digits", "within_tolerance", "within_allowance", "illegible", "differs"
]


T = TypeVar("T")


class Sides(NamedTuple, Generic[T]):
    """Holds one value for each of the two printouts."""

    expected: T
    actual: T

    def swapped(self) -> "Sides[T]":
        """Return the two values with their sides exchanged."""
        return Sides(self.actual, self.expected)


@dataclass(frozen=True)
class Tolerance:
    """Says how far a number may be from the expected one.

    A number agrees if it meets any one bound. Whole numbers must be equal, unless a rule names them.
    `ulps` counts units of the last printed place, and `relative` is a fraction of the expected value.
    With `every_digit`, places that only the expected side prints are read as zeros on the actual side.
    """

    ulps: float = 0
    absolute: float = 0
    relative: float = 0
    every_digit: bool = False

    def __post_init__(self) -> None:
        """Raise InputError if a bound is negative, infinite or NaN."""
        for name in ("ulps", "absolute", "relative"):
            value = getattr(self, name)
            if not 0 <= value < math.inf:
                raise InputError(f"the tolerance {name}={value} must be finite and not negative")


@dataclass(frozen=True)
class NumberTolerance(Tolerance):
    """Holds the bounds that apply to one number, and what the user's rules add to their meaning."""

    exact: bool = False  # Whether neither number may be a rounding of the other, as under --strict.
    whole_numbers: bool = False  # Whether the bounds also apply between two whole numbers.
    rel_to: RelativeTo = "value"  # What `relative` is a fraction of.


class KnownField(NamedTuple):
    """Describes a field of the expected printout, as known from the run that printed it.

    `column` counts from 1 in the line as given: carriage control is a column, a leading form feed is not.
    `allowance` gives a further absolute tolerance, and is called only if the field fails without it.
    """

    column: int
    width: int
    meaning: str
    allowance: Callable[[], float] = lambda: 0.0


# A function that returns the fields of a line of the expected text, given its index counted from 0.
Known = Callable[[int], Sequence[KnownField]]


class LocatedText(NamedTuple):
    """Holds a piece of a printout with its line and column, both counted from 1.

    Empty text marks where something absent would have been.
    """

    line: int
    column: int
    text: str


class FieldComparison(NamedTuple):
    """Records how one number, piece of text or line compares between the two printouts.

    `ulps` is the distance between two numbers in units of the last printed place, or None if they have no
    distance. Numbers that differ also have their distance as `absolute`, and `relative` to the expected
    value; `absolute` is infinite if their scale is in doubt. `meaning` is the field's label or heading.
    A `note` says why no tolerance would help.
    """

    kind: Kind
    outcome: FieldOutcome
    expected: LocatedText
    actual: LocatedText
    ulps: float | None = None
    meaning: str = ""
    absolute: float | None = None
    relative: float | None = None
    note: str = ""


class Stamps(NamedTuple):
    """Counts the run dates and page numbers that were blanked before the comparison."""

    dates: int = 0
    pages: int = 0
    first: tuple[str, str] = ("", "")  # The first run date of each side.


class Needed(NamedTuple):
    """Holds the least tolerances that would pass the numbers that differ only by their distance.

    `numbers` is the count of such numbers. Any one of the three bounds would pass them all.
    """

    numbers: int = 0
    ulps: float = 0
    absolute: float = 0
    relative: float = 0


@dataclass(frozen=True)
class Counts:
    """Counts the numeric fields of the lines that were paired, by outcome."""

    equal: int = 0
    rounded: int = 0  # The actual side prints more digits, which round to the expected ones.
    fewer_digits: int = 0  # The actual side prints fewer, so some expected digits went unchecked.
    within_tolerance: int = 0
    within_allowance: int = 0
    illegible: int = 0
    differs: int = 0

    @property
    def compared(self) -> int:
        """Return the count of numeric fields, whatever their outcome."""
        return sum(vars(self).values())


@dataclass(frozen=True)
class PassedOver:
    """Counts what was not compared, on the two sides together."""

    run_dates: int
    page_numbers: int
    header_lines: int
    ignored_lines: int = 0
    skipped_lines: int = 0
    words: int = 0  # Where only numbers are compared.
    masked: int = 0  # The pieces of lines that a mask blanked.


@dataclass(frozen=True)
class Comparison:
    """Holds the result of comparing two printouts.

    `differences` has the `counts.differs` numbers, worst first, and then text and lines in their order.
    Their records may be built only when they are looked at, so use the counts where those will do.
    `fields()` goes through the printouts again and gives every number with its outcome, and every other
    difference, in order.
    """

    differences: Sequence[FieldComparison]
    line_differences: Sequence[FieldComparison]  # Those of `differences` that are missing or extra lines.
    counts: Counts
    lines: int  # The count of paired lines, apart from numbered page headers.
    passed_over: PassedOver
    asa: Sides[bool]
    tolerance: Tolerance
    notices: Sequence[str]
    fields: Callable[[], Iterator[FieldComparison]] = field(repr=False, compare=False)
    sources: tuple[Sequence[str], Sequence[str]] = field(repr=False, compare=False)  # The lines as given.
    needed: Needed
    run_dates: tuple[str, str]  # The first run date of each side.
    local_tolerances: Sequence[tuple[str, Tolerance]]  # By the name of the rule.
    unused_rule_notices: Sequence[str]  # The notices that report a rule that matched nothing.
    strict: bool = False
    unwrapped: bool = False
    # Returns masks with which the printouts agree, if they differ only in dates and times; otherwise none.
    date_masks: Callable[[], Sequence[str]] = field(default=tuple, repr=False, compare=False)

    @cached_property
    def verdict(self) -> Verdict:
        """Return the verdict on the two printouts."""
        return verdict_of(self)

    @property
    def text_difference_count(self) -> int:
        """Return how many of the differences are pieces of text."""
        return len(self.differences) - self.counts.differs - len(self.line_differences)

    @property
    def empty(self) -> bool:
        """Return whether nothing differs only because there was no line, or no legible number, to compare."""
        return self.verdict.decision is Decision.NOTHING_COMPARED

    @property
    def empty_reason(self) -> str:
        """Return why an `empty` comparison had nothing to compare."""
        return "no number is legible" if self.lines else "neither printout has any data"

    @property
    def agrees(self) -> bool:
        """Return whether something was compared and nothing differs."""
        return self.verdict.passed
