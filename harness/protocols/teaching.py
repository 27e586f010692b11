"""The protocols of the modules that a program supplies to the teaching commands."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from ...port.runtime.edit import format_field
from ..engines.run import ProgramRun
from ..reading.hopper import Card, FieldValue


@dataclass(frozen=True)
class Example:
    """A synthetic deck that shows an erratum, and the printed value in which the erratum shows.

    An example without a `path` has no such value. Its evidence is a notice of the run.
    """

    input_description: str
    cards: Callable[[], list[str]]
    value_description: str = ""
    path: str = ""  # The keys of the printed field in the run's JSON, with blanks between them.
    updown: int | None = None  # The value of --updown, if the example needs one.
    root: str = ""  # The keys before `path`, which a program's examples all share.

    @property
    def options(self) -> str:
        """Return the options of `fanfold run` that the example needs, each after a blank."""
        return f" --updown {self.updown}" if self.updown else ""

    def printed(self, run: ProgramRun) -> str:
        """Return the example's value as `run` printed it, or "blank", or "not printed"."""
        for field in run.fields:
            if " ".join(map(str, field.path)) == self.root + self.path:
                return format_field(field.edit, field.value, cdc=run.port.com.out.cdc).strip() or "blank"
        return "not printed"


class Teaching(Protocol):
    """A program's module that describes its cards and variables."""

    REPORT: str
    LESSON: str  # Its name in docs/lessons.
    DECK: str  # In examples.
    DECK_NOTE: str
    SYMBOLS: dict[str, str]  # How the names in equations.toml are typeset: `m_x` has a subscript.
    TRACE_UNITS: dict[str, str]
    TRACE_NOTE: str

    def lay_out(self, texts: Sequence[str]) -> list[Card]: ...
    def is_data(self, text: str) -> bool: ...
    def is_first(self, text: str) -> bool: ...
    def meaning(self, name: str, value: FieldValue) -> str: ...
    def unit(self, name: str, value: FieldValue) -> str: ...


class Examples(Protocol):
    """A program's module that has an example of each erratum, by its id."""

    EXAMPLES: dict[str, Example]
