"""Tell rounding from mistakes, by a second build of the old program that has more precise reals.

Three printouts are compared by `diff`, each with the other two. The distance between a number in the ordinary
build and in the precise one is the rounding error of the original, and a rewrite may have as much.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from ...diff.fields.values import approximate_value, distance, is_integer
from ...diff.model import Asa, Comparison, Counts, FieldComparison, LocatedText, Needed
from ...diff.ranking import least_tolerances
from ...diff.settings import DiffSettings
from ...reading.printouts import Decoded
from ...verdict.outcomes import Outcome, Reason

NO_SHARED_DIGIT = 0.1  # Two numbers share no digit if they differ by more than this share of the larger.
FEW_SHARED_DIGITS = 0.001  # A larger gap between the builds must be shown to come from rounding.
# Rounding noise is known only by its order of magnitude. What is this many times larger is something else.
NOISE_FACTOR = 100

# --asa speaks of the old program and the rewrite. Both builds are the old program, the expected side.
_ASA_BETWEEN_BUILDS: dict[Asa, Asa] = {"expected": "both", "actual": "neither"}


class UnusableBuild(Exception):
    """The precise build does not do the ordinary one's calculation on this input. The message says why."""


@dataclass(frozen=True)
class Excused:
    """A comparison of the rewrite with the ordinary build, after the precise build has been consulted."""

    remainder: Comparison  # It counts only the numbers that have none of the `outcomes`.
    outcomes: Sequence[Outcome] = ()
    widest_gap: float = 0  # The largest relative distance between the builds that let a number pass.
    precise_at_worst: str = ""  # What the precise build prints for the worst number that still differs.
    # The first number that has each outcome.
    examples: Mapping[Reason, FieldComparison] = field(default_factory=dict)
    unverified: Sequence[FieldComparison] = ()


class TwoBuilds:
    """What the ordinary and the precise build print for one input, number by number."""

    def __init__(self, ordinary: Decoded, precise: Decoded, settings: DiffSettings) -> None:
        """Compare the two printouts. Raise UnusableBuild if they differ in more than the digits of reals."""
        self._ordinary = ordinary
        self._precise = precise
        # List-directed output is wider in the precise build. The ordinary build alone fixes the columns.
        self._settings = replace(settings, rules=replace(settings.rules, columns=False))
        self._between = self._compare_with_ordinary(precise)
        for difference in self._between.differences:
            if not _is_between_reals(difference):
                raise UnusableBuild(_describe_departure(difference))

    def require_repeatable(self, second_run: Decoded) -> None:
        """Raise UnusableBuild if the ordinary build prints other numbers when it is run again."""
        differences = self._compare_with_ordinary(second_run).differences
        if differences:
            raise UnusableBuild(
                f"two runs of the ordinary build differ at line {differences[0].expected.line}, "
                "so a difference between the builds need not be rounding"
            )

    def require_rounding_as_cause(self, directed_runs: Iterator[Decoded]) -> None:
        """Raise UnusableBuild if the builds are far apart in a number that rounding hardly moves.

        The ordinary build is the old program as it stands, and the precise build has its reals widened.
        Widening can break a program, as when a COMMON block no longer lines up, and that must not pass for
        rounding error.

        `directed_runs` are printouts of the ordinary build made to round always down, or always up. A number
        that has really lost its digits moves in those too, by at least 1/NOISE_FACTOR of the gap between the
        builds. Each run is made only if some gap is still unexplained.
        """
        unexplained = [gap for gap in self._between.differences if _is_wider_than(gap, FEW_SHARED_DIGITS)]
        while unexplained:
            printout = next(directed_runs, None)
            if printout is None:
                ordinary, precise = unexplained[0].expected, unexplained[0].actual
                raise UnusableBuild(
                    f"it prints {precise.text} for {ordinary.text} in line {ordinary.line}, "
                    "which rounding does not explain"
                )
            # The printing is directed too, and that alone can move the last digit.
            movement = {
                moved.expected: _distance(moved.expected.text, moved.actual.text)
                for moved in self._compare_with_ordinary(printout).differences
                if _is_between_reals(moved) and _is_wider_than(moved, 0)
            }
            unexplained = [
                gap
                for gap in unexplained
                if _distance(gap.expected.text, gap.actual.text)
                > NOISE_FACTOR * movement.get(gap.expected, 0)
            ]

    def excuse(self, comparison: Comparison, rewrite: Decoded) -> Excused:
        """Return the comparison of the rewrite with the old program, less the differences due to rounding.

        The old program was built twice: as it stands (ordinary), and with wider reals (precise). `comparison`
        is of the ordinary build's printout with the `rewrite`. A differing number passes if it agrees with
        the precise build, or is no further from it than the ordinary build is:

            ordinary   precise   rewrite
            1.2340     1.2345    1.2346     passes
            1.2340     1.2345    1.2360     still differs
            0.0030     0.0001    0.0020     unverified, since the builds share no digit
        """
        # A number is lost if the ordinary and the precise build share no digit in it.
        lost = {gap.expected for gap in self._between.differences if _is_wider_than(gap, NO_SHARED_DIGIT)}
        if not lost and not comparison.counts.differs:
            return Excused(comparison)
        precise_of = {number.expected: number.actual for number in self._between.fields()}
        against_precise = {
            (number.expected, number.actual): number.outcome
            for number in self._settings.compare(self._precise, rewrite).fields()
        }

        # Find the reason, if any, to excuse each number.
        counts = Counter(vars(comparison.counts))
        reasons: dict[LocatedText, Reason] = {}
        widest_gap = 0.0
        examples: dict[Reason, FieldComparison] = {}
        unverified = []
        candidates = comparison.fields() if lost else comparison.differences  # A lost number may be equal.
        for number in candidates:
            precise = precise_of.get(number.expected)
            if precise is None or not _is_between_reals(number):
                continue
            if number.expected in lost:
                reason = Reason.UNVERIFIED if _may_be_noise(number, precise.text) else None
            elif number.outcome == "differs":
                reason = _reason_to_pass(number, precise.text, against_precise.get((precise, number.actual)))
            else:
                continue
            if reason:
                reasons[number.expected] = reason
                examples.setdefault(reason, number)
                counts[number.outcome] -= 1
            if reason is Reason.UNVERIFIED:
                unverified.append(number)
            if reason is Reason.WITHIN_ORIGINAL_ERROR:
                widest_gap = max(widest_gap, _relative_distance(number.expected.text, precise.text))

        remaining = [number for number in comparison.differences if number.expected not in reasons]
        remainder = replace(
            comparison,
            differences=remaining,
            counts=Counts(**counts),
            needed=least_tolerances(remaining, Needed()),
        )
        outcomes = [Outcome(reason, times) for reason, times in Counter(reasons.values()).items()]
        at_worst = precise_of.get(remaining[0].expected) if remainder.counts.differs else None
        return Excused(
            remainder, outcomes, widest_gap, at_worst.text if at_worst else "", examples, unverified
        )

    def _compare_with_ordinary(self, other_build: Decoded) -> Comparison:
        """Compare another build's printout with the ordinary one. Both have carriage control, or neither."""
        asa = _ASA_BETWEEN_BUILDS.get(self._settings.asa, self._settings.asa)
        return replace(self._settings, asa=asa).compare(self._ordinary, other_build)


def _reason_to_pass(
    number: FieldComparison, precise: str, outcome_against_precise: str | None
) -> Reason | None:
    """Return why a number passes although it differs from the ordinary build's, or None if it does not.

    `number` compares the old program's ordinary build (expected) with the rewrite (actual). `precise` is the
    same number from the build with wider reals, and `outcome_against_precise` is how the rewrite compares
    with that.
    """
    ordinary, rewritten = number.expected.text, number.actual.text
    if outcome_against_precise is None:
        return None  # The precise build's number was paired with another one of the rewrite.
    if _is_coarser(precise, ordinary):
        return None  # Then the gap between the builds comes from printing, and not from the calculation.
    if outcome_against_precise in ("equal", "rounded"):
        return Reason.EQUAL_TO_PRECISE
    if outcome_against_precise == "fewer_digits":
        # List-directed output gives the precise build more digits than a rewrite needs to print. So the
        # rewrite lacks digits only if it has fewer than the ordinary build.
        return Reason.FEWER_DIGITS if _is_coarser(rewritten, ordinary) else Reason.EQUAL_TO_PRECISE
    if _distance(rewritten, precise) <= _distance(ordinary, precise) < math.inf:
        return Reason.WITHIN_ORIGINAL_ERROR
    return Reason.WITHIN_TOLERANCE if outcome_against_precise == "within_tolerance" else None


def _may_be_noise(number: FieldComparison, precise: str) -> bool:
    """Return whether the rewrite's number is small enough to be rounding noise, as the old program's is.

    `number` has the old program's value (expected) and the rewrite's (actual). `precise` is the value from a
    build with wider reals. If those builds print 3E-8 and 1E-16, then 5E-7 may be noise, but 0.5 is a
    mistake.
    """
    largest = max(abs(approximate_value(text)) for text in (number.expected.text, precise))
    return abs(approximate_value(number.actual.text)) <= NOISE_FACTOR * largest


def _is_between_reals(number: FieldComparison) -> bool:
    """Return whether two fields are finite numbers in one column, and the expected one is a real."""
    has_distance = number.kind == "number" and number.ulps is not None and not number.note
    return has_distance and not is_integer(number.expected.text)


def _is_wider_than(difference: FieldComparison, share: float) -> bool:
    """Return whether two reals differ by more than a share of the larger, and by more than a last digit.

    0.0001 and 0.0002 do not, since the unrounded values may be as close as you like.
    """
    is_beyond_last_digit = cast(float, difference.ulps) > 1
    return (
        is_beyond_last_digit and _relative_distance(difference.expected.text, difference.actual.text) > share
    )


def _distance(first: str, second: str) -> float:
    """Return the distance between two printed numbers, or infinity if they have none."""
    absolute, _ = distance(first, second) or (math.inf, math.inf)
    return absolute


def _relative_distance(first: str, second: str) -> float:
    """Return the distance between two printed numbers as a share of the larger."""
    both_ways = distance(first, second), distance(second, first)
    return min(relative for _, relative in filter(None, both_ways))


def _is_coarser(number: str, other: str) -> bool:
    """Return whether a number is printed with both fewer decimals and fewer significant digits than another.

    One alone proves nothing: F10.4 prints 9.9999 and 10.0000, and G12.5 prints 9.9999 and 10.000.
    """
    (decimals, digits), (other_decimals, other_digits) = _digit_counts(number), _digit_counts(other)
    return decimals < other_decimals and digits < other_digits


def _digit_counts(number: str) -> tuple[int, int]:
    """Return how many decimals and how many significant digits the mantissa of a printed number has."""
    mantissa = re.split(r"(?<=[0-9.])[-+EeDdQq]", number)[0]
    return len(mantissa.partition(".")[2]), len(re.sub(r"\D", "", mantissa).lstrip("0"))


def _describe_departure(difference: FieldComparison) -> str:
    """Return how the precise build's printout departs from the ordinary one, other than in a real.

    The precise build is the old program with wider reals, and is the actual side of the `difference`.
    """
    if difference.kind in ("missing_line", "extra_line"):
        return f"it prints other lines than the ordinary build, from line {difference.expected.line}"
    ordinary, precise = difference.expected, difference.actual
    return f"it prints {precise.text or 'nothing'} for {ordinary.text or 'nothing'} in line {ordinary.line}"
