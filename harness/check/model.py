"""What a check is asked to do, and what it finds.

A `Plan` names a rewrite and a `Target`. The target makes the inputs, and each `CheckInput` compares the
rewrite's answer with the reference's. The `CheckResult` has one `InputResult` for each input.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ..engines.build import compiler
from ..protocols.expected import ExpectedAnswer
from ..results import Compiler, Json
from ..verdict.model import Verdict, combine
from ..verdict.outcomes import Outcome, Reason
from ..writing.ci_report import SourceListing
from ..writing.provenance import HashedFile
from .comparing.answers import compare_json, parse_answer
from .comparing.outcomes import UNANSWERED, AnswerComparison, InputResult, NoAnswer


class BoundaryIndex(NamedTuple):
    """The position of a boundary deck in the list of its program."""

    position: int


# What a worker needs to make one input: a file, the index of a generated input, or that of a boundary deck.
Source = Path | int | BoundaryIndex
RewriteFunction = Callable[[Json], object]  # Takes the parsed input, and returns the answer.
RequireKeys = Callable[[AnswerComparison], AnswerComparison]  # Turns missing required keys into differences.

MAX_FAILURES = 5
MAX_SHRINK_RUNS = 60  # A count, not a time, so that every machine saves the same input.


class CheckInput(ABC):
    """One input of a check: what the rewrite is given, and how its answer is judged.

    The three subclasses below add the abilities that only some inputs have.
    """

    name: str
    suffix = ".deck"  # Of the input's file.

    @abstractmethod
    def data(self) -> bytes:
        """Return the content of the input's file, which is `{deck}` and is saved after a failure."""

    def parsed(self) -> Json:
        """Return the input in parsed form, which is `{json}`."""
        raise NoAnswer("crashed", "this input has no parsed form, so {json} cannot be given")

    def extra_files(self) -> Mapping[str, bytes]:
        """Return the files that go beside the input's file, each by its ending in place of `suffix`."""
        return {}

    def options(self, path: Path) -> list[str]:
        """Return the words that replace `{options}` when the input's file is at `path`."""
        return []

    def standard_input(self) -> bytes:
        """Return what the rewrite gets on its standard input."""
        return self.data()

    def accepts_exit(self, status: int, standard_error: bytes) -> bool:
        """Return whether the rewrite may end with this exit status, which is not 0."""
        return False

    def expected(self) -> ExpectedAnswer:
        """Return the expected answer, which `judge` compares with and `--export` writes."""
        raise NotImplementedError

    def judge(self, output: bytes) -> AnswerComparison:
        """Compare what the rewrite printed with the expected answer. Raise NoAnswer if it is no answer."""
        return compare_json(self.expected(), parse_answer(output))

    def check_port(self) -> AnswerComparison:
        """Compare our port with the FORTRAN, which is what a check does when it is given no rewrite."""
        raise NotImplementedError

    @property
    def is_applicable(self) -> bool:
        """Return whether the input has anything to ask of the rewrite. If not, the check leaves it out."""
        return True

    @property
    def size(self) -> int:
        """Return the size of the input, in the target's `pieces`."""
        return len(self.data().splitlines())


class ShrinkableInput(CheckInput):
    """An input that can be cut down after a failure."""

    @abstractmethod
    def smaller(self) -> Iterator["ShrinkableInput"]:
        """Yield valid inputs that are a part of this one, the smallest first."""

    def fails_alike(self, result: InputResult, original: InputResult) -> bool:
        """Return whether this input's `result` is like the `original`, whose verdict and stage it has."""
        return True


class PunchingInput(CheckInput):
    """An input for which the answer may include punched cards."""

    @abstractmethod
    def with_punch(self, cards: bytes) -> CheckInput:
        """Return a copy that also judges the `cards` which the rewrite wrote to `{punch}`."""


class InputWithErrata(CheckInput):
    """An input for a program that has errata, which a rewrite may treat differently from the reference."""

    @abstractmethod
    def explaining_errata(self, output: bytes, require_keys: RequireKeys) -> list[str]:
        """Return the ids of errata that account for every difference in `output`, or an empty list."""


class ReferenceRecord(NamedTuple):
    """The reference of a check, for the record of what was run. `compiler` is set if fanfold built it."""

    name: str
    compiler: Compiler | None = None
    files: Sequence[HashedFile] = ()


class Target(ABC):
    """What a rewrite is compared with, and the maker of its inputs. It goes to workers, so it must pickle."""

    name: str
    stages: Mapping[str, str]  # The stages of the calculation in order, each with a short description.
    reference: str  # The reference in one word, for the JSON.
    against: str  # The reference in the report's words.
    noun = "deck"  # The report's word for an input.
    pieces = "cards"  # The report's word for what an input's size counts.
    max_shrink_runs = MAX_SHRINK_RUNS  # Runs of the rewrite that may go into shrinking a failing input.
    notices: Sequence[str] = ()  # What the user should know about the reference.

    @abstractmethod
    def words(self) -> list[str]:
        """Return the arguments of `fanfold check` that name this target."""

    @abstractmethod
    def sources(self, plan: "Plan") -> Sequence[Source]:
        """Return the source of each input: only the user's files, if there are any. Refuse a bad file."""

    @abstractmethod
    def make_input(self, plan: "Plan", source: Source) -> CheckInput:
        """Read or generate the input of one of the `sources`."""

    def notes(self, plan: "Plan", results: Sequence[InputResult]) -> list[str]:
        """Return further lines for the report."""
        return []

    def further_outcomes(self, results: Sequence[InputResult]) -> list[Outcome]:
        """Return the outcomes of the whole check that belong to none of its inputs."""
        return []

    def describe_inputs(self, plan: "Plan") -> str:
        """Return a few words on where the inputs come from, or "" if the report need not say."""
        return ""

    def describe_reference(self) -> ReferenceRecord:
        """Return the reference's name, compiler and files."""
        return ReferenceRecord(self.against, compiler() if self.reference == "fortran" else None)

    def json_keys(self) -> Json:
        """Return further keys for the check's JSON and for the index of exported vectors."""
        return {}

    def result_keys(self, results: Sequence[InputResult]) -> Json:
        """Return further keys for the check's JSON that depend on its results."""
        return {}

    def listings(self, results: Sequence[InputResult]) -> list[SourceListing]:
        """Return the source files that the HTML page shows."""
        return []

    def corrected_errata(self) -> list[str]:
        """Return the ids of the errata that the reference corrects."""
        return []


@dataclass(frozen=True)
class Plan:
    """The settings of one check or export. The rewrite, if there is one, is a `command` or a `function`."""

    target: Target
    command: Sequence[str] | None = None  # Its words, with placeholders such as {deck}.
    decks: int = 50  # How many inputs to generate.
    seed: int = 0
    files: Sequence[Path] = ()  # The user's inputs, which replace all of ours.
    timeout: float = 30.0  # Seconds for each run of the command.
    save_in: Path | None = None  # The folder for a failing input.
    complete: bool = False
    function: RewriteFunction | None = None
    options: Sequence[str] = ()  # Those of `fanfold run`, for the tables among `files`.
    exporting: bool = False
    max_failures: int = MAX_FAILURES  # The check stops after so many failing inputs.
    max_shrink_runs: int | None = None  # In place of the target's.

    @property
    def has_rewrite(self) -> bool:
        """Return whether the user gave a rewrite to check."""
        return self.command is not None or self.function is not None

    @property
    def checks_port(self) -> bool:
        """Return whether it is our own port that is checked."""
        return not (self.has_rewrite or self.exporting)


@dataclass(frozen=True)
class SavedFailure:
    """A failing input that was saved, after it was shrunk as far as possible."""

    result: InputResult  # For the input as it was saved.
    path: Path
    size: int
    original_size: int
    repeat_command: str | None  # None if the rewrite is a function.


@dataclass(frozen=True)
class CheckResult:
    """The result of a whole check."""

    plan: Plan
    planned: int  # The number of inputs, which is more than `len(inputs)` if the check stopped early.
    inputs: list[InputResult] = field(default_factory=list)
    saved: SavedFailure | None = None
    notices: Sequence[str] = ()  # About the whole check, and not about one of its inputs.

    @cached_property
    def verdict(self) -> Verdict:
        """Return the verdict on all the inputs together."""
        verdicts = [result.comparison.verdict(self.plan.complete) for result in self.inputs]
        unanswered = Outcome(Reason.NO_ANSWER, sum(result.verdict in UNANSWERED for result in self.inputs))
        verdict = combine(verdicts, unanswered, *self.plan.target.further_outcomes(self.inputs))
        return replace(verdict, notices=(*verdict.notices, *self.plan.target.notices, *self.notices))

    @property
    def passed(self) -> bool:
        """Return whether the verdict is a pass."""
        return self.verdict.passed
