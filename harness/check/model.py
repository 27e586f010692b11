"""What a check is asked to do, and what it finds."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..results import Json
from .comparing.answers import compare_json, parse_answer
from .comparing.expected import ExpectedAnswer
from .comparing.outcomes import AnswerComparison, InputResult, NoAnswer

Source = Path | int  # A file, or the index of a generated input.
Function = Callable[[Json], object]


class CheckInput(ABC):
    """One input: what a rewrite is handed, and how its answer is judged."""

    name: str
    suffix = ".deck"

    @abstractmethod
    def data(self) -> bytes:
        """The file: `{deck}`, and what is saved after a failure."""

    def parsed(self) -> Json:
        """The same input as `{json}`."""
        raise NoAnswer("crashed", "this input has no parsed form, so {json} cannot be given")

    def extra_files(self) -> Mapping[str, bytes]:
        """Further files, each by the ending that it has in place of the suffix."""
        return {}

    def options(self, path: Path) -> list[str]:
        """The words of `{options}`, when the file lies at `path`."""
        return []

    def standard_input(self) -> bytes:
        return self.data()

    def expected(self) -> ExpectedAnswer:
        raise NotImplementedError

    def judge(self, output: bytes) -> AnswerComparison:
        return compare_json(self.expected(), parse_answer(output))

    def with_punch(self, cards: bytes) -> "CheckInput":
        """The same, where the answer also has what the rewrite wrote to `{punch}`."""
        raise NoAnswer("crashed", "{punch} is only for whole decks of a program")

    def errata(self, output: bytes, owe: Callable[[AnswerComparison], AnswerComparison]) -> list[str]:
        """Those that account for every difference, if any do. `owe` adds the missing keys to a finding."""
        return []

    def check_port(self) -> AnswerComparison:
        """What is checked when there is no rewrite."""
        raise NotImplementedError

    @property
    def idle(self) -> bool:
        """Whether it has nothing to ask, and is left out."""
        return False

    @property
    def size(self) -> int:
        return len(self.data().splitlines())


class ShrinkableInput(CheckInput):
    """An input that can be cut down after a failure."""

    @abstractmethod
    def smaller(self) -> Iterator["ShrinkableInput"]:
        """Yield valid inputs that are a part of this one, the smallest first."""


class Target(ABC):
    """What a rewrite is held to. It goes to the workers, so it must pickle."""

    name: str
    stages: Mapping[str, str]  # In order, each with what makes it.
    reference: str  # In a word, for the JSON.
    against: str  # In the report's words.
    noun = "deck"
    pieces = "cards"

    @abstractmethod
    def words(self) -> list[str]:
        """What follows `fanfold check` to name this target."""

    @abstractmethod
    def sources(self, plan: "Plan") -> Sequence[Source]:
        """The user's files alone, if there are any. Bad ones are refused here."""

    @abstractmethod
    def make_input(self, plan: "Plan", source: Source) -> CheckInput: ...

    def notes(self, trials: Sequence[InputResult]) -> list[str]:
        """More lines for the report."""
        return []

    def describe_inputs(self, plan: "Plan") -> str:
        """Where the inputs come from, in a few words."""
        return ""

    def json_keys(self) -> Json:
        """More keys for the JSON, and for exported vectors."""
        return {}

    def corrected_errata(self) -> list[str]:
        """The errata that the reference mends."""
        return []


@dataclass(frozen=True)
class Plan:
    """The rewrite is a `command`, as words with placeholders, or a `function` of the parsed input."""

    target: Target
    command: Sequence[str] | None = None
    decks: int = 50
    seed: int = 0
    files: Sequence[Path] = ()
    timeout: float = 30.0
    save_in: Path | None = None
    complete: bool = False
    function: Function | None = None
    options: Sequence[str] = ()  # Those of `fanfold run`, for the tables among `files`.
    exporting: bool = False

    @property
    def checks_port(self) -> bool:
        return not (self.has_rewrite or self.exporting)

    @property
    def has_rewrite(self) -> bool:
        return self.command is not None or self.function is not None


@dataclass(frozen=True)
class SavedDeck:
    trial: InputResult
    path: Path
    cards: int
    original_cards: int
    repeat: str | None


@dataclass(frozen=True)
class CheckResult:
    """`planned` is more than `len(trials)` if the check stopped early."""

    plan: Plan
    planned: int
    inputs: list[InputResult] = field(default_factory=list)
    saved: SavedDeck | None = None

    @property
    def passed(self) -> bool:
        return all(trial.verdict == "passed" for trial in self.inputs)
