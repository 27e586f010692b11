"""What a check is asked to do, and what it finds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Literal, Protocol

from ..engines.program import Deck
from ..record import ProgramSubject

Verdict = Literal["passed", "differs", "erratum", "crashed", "timed out", "nothing to check"]


@dataclass(frozen=True)
class Plan:
    """`command` is the rewrite's words, with their placeholders. Without one, the port is checked."""

    subject: ProgramSubject
    command: Sequence[str] | None = None
    decks: int = 50
    seed: int = 0
    files: Sequence[Path] = ()
    cases: int | None = None
    corrected: frozenset[int] = frozenset()
    timeout: float = 30.0
    save_in: Path | None = None

    @property
    def program(self) -> str:
        return self.subject.name


@dataclass(frozen=True)
class Difference:
    """`size` is the distance over what was allowed, or None where the two are not numbers."""

    stage: str
    meaning: str
    expected: str
    actual: str
    size: float | None = None


@dataclass
class Finding:
    """One answer against one reference. `differences` start at the earliest stage."""

    differences: list[Difference] = field(default_factory=list)
    compared: int = 0
    within_noise: int = 0
    checked: set[str] = field(default_factory=set)
    unchecked: set[str] = field(default_factory=set)
    unknown: set[str] = field(default_factory=set)
    notices: list[str] = field(default_factory=list)


@dataclass
class Trial:
    """One deck's verdict. `errata` are those which the rewrite does not treat as the reference does."""

    name: str
    verdict: Verdict
    finding: Finding = field(default_factory=Finding)
    message: str = ""
    errata: list[str] = field(default_factory=list)

    @property
    def stage(self) -> str | None:
        return self.finding.differences[0].stage if self.finding.differences else None


@dataclass(frozen=True)
class SavedDeck:
    trial: Trial
    path: Path
    cards: int
    original_cards: int
    repeat: str


@dataclass(frozen=True)
class CheckResult:
    """`planned` is more than `len(trials)` if the check stopped early."""

    plan: Plan
    reference: str
    planned: int
    trials: list[Trial]
    saved: SavedDeck | None = None

    @property
    def passed(self) -> bool:
        return all(trial.verdict == "passed" for trial in self.trials)


class Generating(Protocol):
    def random_cards(self, random: Random, cases: int | None, index: int) -> list[str]: ...

    def smaller(self, deck: Deck) -> Iterator[Callable[[], list[str]]]:
        """Each is punched only when it is tried, since a user's own values may not fit our spelling."""
