"""What the comparison of one answer finds, and the verdict on it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

Details = TypeVar("Details")

InputVerdict = Literal["passed", "differs", "erratum", "crashed", "timed out", "nothing to check"]


class NoAnswer(Exception):
    """There is no answer to compare."""

    def __init__(self, verdict: InputVerdict, message: str) -> None:
        super().__init__(verdict, message)
        self.verdict, self.message = verdict, message


@dataclass(frozen=True)
class AnswerDifference:
    """`size` is the distance over what was allowed, or None where the two are not numbers."""

    stage: str
    meaning: str
    expected: str
    actual: str
    size: float | None = None


@dataclass
class AnswerComparison:
    """One answer against one reference. A key is a path without its indices: `runs[].points[].x`."""

    differences: list[AnswerDifference] = field(default_factory=list)
    compared: int = 0  # Numbers.
    due: int = 0  # Those that a whole answer has.
    echoes: int = 0  # Those compared that only repeat the input, and so prove nothing.
    due_echoes: int = 0
    within_noise: int = 0
    unbounded: int = 0  # Given, but rounding alone could make them anything.
    stages: set[str] = field(default_factory=set)  # Those of which something was compared.
    checked: set[str] = field(default_factory=set)
    unchecked: set[str] = field(default_factory=set)
    uncompared: set[str] = field(default_factory=set)  # Given, and ours, but not judged.
    unknown: set[str] = field(default_factory=set)
    missing: dict[str, AnswerDifference] = field(default_factory=dict)  # The first place that lacks each key.
    incomplete: dict[str, AnswerDifference] = field(default_factory=dict)  # Those that --complete demands.
    notices: list[str] = field(default_factory=list)
    extra: dict[str, float | str] = field(default_factory=dict)  # For the target's own notes.
    details: object = None  # A record of the target's own type, for its notes: see `details_of`.

    @property
    def proves(self) -> bool:
        return self.compared > self.echoes

    def owing(self, given: Collection[str], complete: bool = False) -> "AnswerComparison":
        """With a difference for each key that is missing here, though it is given here or elsewhere."""
        owed = {key: found for key, found in self.missing.items() if key in given or key in self.checked}
        owed = (self.incomplete if complete else {}) | owed
        return replace(
            self,
            differences=[*self.differences, *owed.values()],
            missing={key: found for key, found in self.missing.items() if key not in owed},
            incomplete={key: found for key, found in self.incomplete.items() if key not in owed},
        )


@dataclass
class InputResult:
    """One input's verdict. `errata` are those which the rewrite does not treat as the reference does.

    The differences start at the earliest stage.
    """

    name: str
    verdict: InputVerdict
    comparison: AnswerComparison = field(default_factory=AnswerComparison)
    message: str = ""
    errata: list[str] = field(default_factory=list)

    @property
    def stage(self) -> str | None:
        return self.comparison.differences[0].stage if self.comparison.differences else None


def details_of(results: Iterable[InputResult], kind: type[Details]) -> list[Details]:
    """Return the record of type `kind` that the target attached to each answer that it compared."""
    records = (result.comparison.details for result in results)
    return [record for record in records if isinstance(record, kind)]
