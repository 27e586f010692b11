"""What the comparison of one answer finds, and the verdict on one input."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from ...trees import TreePath
from ...verdict.model import Verdict, merged
from ...verdict.outcomes import NUMBER, Agreement, Outcome, Reason
from ...writing.differences import QuotedValue
from ...writing.option_names import switch_name

InputVerdict = Literal["passed", "differs", "erratum", "crashed", "timed out", "nothing to check"]
UNANSWERED: tuple[InputVerdict, ...] = ("crashed", "timed out", "nothing to check")
Details = TypeVar("Details")
WRONG_VALUE = Outcome(Reason.DIFFERENT_VALUE)  # Of anything but a number: a text, a length or a key.


class NoAnswer(Exception):
    """The rewrite gave no answer that can be compared. `message` says why."""

    def __init__(self, verdict: InputVerdict, message: str) -> None:
        super().__init__(verdict, message)
        self.verdict = verdict
        self.message = message


@dataclass(frozen=True)
class AnswerDifference:
    """One place at which an answer is wrong.

    Its `outcome` is None if it only shows the place of something that is among the outcomes already, as a
    missing key is.
    """

    stage: str
    meaning: str  # The place, in words.
    expected: str
    actual: str
    size: float | None = None  # The error divided by the tolerance; None unless both values are numbers.
    path: TreePath = ()  # The place in the result, if it has one there.
    outcome: Outcome | None = WRONG_VALUE
    # The expected and the actual value in their lines, if the answer is a printout.
    in_lines: tuple[QuotedValue, QuotedValue] | None = field(default=None, compare=False)


def lacking_digits(number: AnswerDifference) -> AnswerDifference:
    """Return the difference that --complete reports for a `number` that is printed with too few digits."""
    meaning = f"{number.meaning}, with fewer digits, though {switch_name('--complete')} demands them all"
    return replace(number, meaning=meaning, outcome=None)


@dataclass
class AnswerComparison:
    """The comparison of one answer with the expected one.

    A key is a path without its indices, such as `runs[].points[].x`.
    """

    differences: list[AnswerDifference] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)  # Of every value that is not in `differences`.
    stages: set[str] = field(default_factory=set)  # The stages of which something was compared.

    # Sets of keys.
    checked: set[str] = field(default_factory=set)  # Given in at least one place.
    unchecked: set[str] = field(default_factory=set)  # Left out in at least one place.
    uncompared: set[str] = field(default_factory=set)  # Given, and part of our result, but not compared.
    unknown: set[str] = field(default_factory=set)  # Given, but not part of our result.

    # For each key that was left out, the difference to report if the key turns out to be required, either
    # because the rewrite gives it elsewhere or because of --complete. See `require_keys`.
    missing: dict[str, AnswerDifference] = field(default_factory=dict)
    missing_if_complete: dict[str, AnswerDifference] = field(default_factory=dict)

    notices: list[str] = field(default_factory=list)
    # The differences as `diff` shows them, if the answer is a text: each line is pairs of a text and a style.
    marked_lines: Sequence[Sequence[tuple[str, str]]] = ()
    details: object = None  # A record of the target's own type, for its notes. See `details_of`.

    def verdict(self, complete: bool = False) -> Verdict:
        """Return the verdict on the answer. With `complete`, it fails if it lacks any value or digit."""
        return Verdict(merged([*self.outcomes, *_outcomes_of(self.differences)]), complete, self.notices)

    @property
    def has_computed_number(self) -> bool:
        """Return whether any of the numbers compared is more than an echo of the input."""
        return any(
            outcome.reason.noun == NUMBER and outcome.reason.agreement is not Agreement.SKIPPED
            for outcome in self.verdict().outcomes
            if not outcome.echo
        )

    def shortened(self, limit: int) -> "AnswerComparison":
        """Return a copy with the same verdict that lists only the first `limit` differences."""
        outcomes = merged([*self.outcomes, *_outcomes_of(self.differences[limit:])])
        return replace(self, differences=self.differences[:limit], outcomes=list(outcomes))

    def require_keys(self, given_keys: Collection[str], complete: bool = False) -> "AnswerComparison":
        """Return a copy in which each missing required key is a difference.

        A rewrite may leave a key out everywhere, but not just in some places. So a key is required if this
        answer has it elsewhere, or if it is among the `given_keys` of the answers for other inputs. With
        `complete`, every key that is not optional is required.
        """
        required = dict(self.missing_if_complete) if complete else {}
        for key, difference in self.missing.items():
            if key in given_keys or key in self.checked:
                required[key] = difference
        return replace(
            self,
            differences=[*self.differences, *required.values()],
            missing=_without_keys(self.missing, required),
            missing_if_complete=_without_keys(self.missing_if_complete, required),
        )


def _outcomes_of(differences: Iterable[AnswerDifference]) -> list[Outcome]:
    """Return the outcome of each difference that has one."""
    return [difference.outcome for difference in differences if difference.outcome]


def _without_keys(
    differences: dict[str, AnswerDifference], keys: Collection[str]
) -> dict[str, AnswerDifference]:
    """Return a copy of `differences` without the entries of `keys`."""
    return {key: difference for key, difference in differences.items() if key not in keys}


@dataclass
class InputResult:
    """The verdict on one input. The differences of its comparison start at the earliest stage."""

    name: str
    verdict: InputVerdict
    comparison: AnswerComparison = field(default_factory=AnswerComparison)
    message: str = ""  # Why there is no answer, if there is none.
    errata: list[str] = field(default_factory=list)  # Those that the rewrite and the reference treat unalike.

    @property
    def stage(self) -> str | None:
        """Return the earliest stage that has a difference, or None if nothing differs."""
        differences = self.comparison.differences
        return differences[0].stage if differences else None


def details_of(results: Iterable[InputResult], kind: type[Details]) -> list[Details]:
    """Return the record of type `kind` that the target attached to each answer that it compared."""
    records = (result.comparison.details for result in results)
    return [record for record in records if isinstance(record, kind)]
