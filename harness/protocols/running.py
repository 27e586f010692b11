"""The protocols of the modules that a subject supplies to `run`."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, Protocol

from rich.console import RenderableType

from ...port.runtime.film import Drawing
from ..engines.program import Deck
from ..engines.run import ProgramRun
from ..engines.settings import Settings
from ..reading.tables import Table
from ..results import OutputNotices, ProgramResult
from ..writing.plots import Plot
from ..writing.report import Picture


class Checking(Protocol):
    """A program's module that checks its decks."""

    def check_deck(self, cards: Sequence[str], name: str, corrected: Collection[int] = ()) -> Deck:
        """Return the cards as a deck, or raise InputError. What is valid depends on the errata corrected."""


class Punching(Protocol):
    """A program's module that turns a user's table into cards."""

    def deck_of(self, table: Table, options: Any, settings: Settings) -> Deck:
        """Return the checked deck that holds the table's measurements."""


class Resulting(Protocol):
    """A program's module that turns a run into a result."""

    def result_of(self, run: ProgramRun) -> ProgramResult:
        """Return the result for `--json` and the Python API."""

    def notices_of(self, run: ProgramRun) -> list[str]:
        """Return the notices that go with the plain printout."""

    def output_notices(self, run: ProgramRun) -> OutputNotices:
        """Return the notices that are only about the printout or the punched cards."""


class Viewing(Protocol):
    """A subject's module that shows a result in the terminal."""

    def view(self, result: Any) -> RenderableType:
        """Return the summary of a result."""


class Plotting(Protocol):
    """A subject's module that plots a result."""

    def plots(self, result: Any, deck: Deck | None = None) -> Iterator[Plot]:
        """Yield the plots of the report folder."""


class Filming(Protocol):
    """The module of a program that drew on microfilm."""

    NOTE: str  # Shown with the frames.

    def microfilm(self, drawings: Sequence[Drawing]) -> list[Picture]:
        """Return a picture of each frame that the program's drawing calls make."""
