"""The one record that a subject hands to the jobs.

Its attributes are the files of the subject's room, which load when a job first needs them: `--help` and a
plain run stay quick. Each protocol says what a job asks of one file, and mypy holds the rooms to them.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, ClassVar, Generic, TypeVar, cast

if TYPE_CHECKING:
    from .apply.dispatch import Applying
    from .check.generating import Bounding, Generating
    from .check.methods.model import Methods
    from .check.programs.expected_run import Expecting
    from .engines.program import Program
    from .reading.header import Column
    from .run.loading import Checking, Punching
    from .run.report_folder import Filming, Plotting, Resulting, Viewing
    from .teach.course import Examples, Teaching

    Files = tuple[Viewing, Plotting, Methods]
    ProgramFiles = tuple[
        Viewing, Plotting, Applying, Checking, Punching, Resulting, Generating, Teaching, Examples
    ]
    CheckFiles = tuple[Bounding, Expecting]

File = TypeVar("File")


class _Lazy(Generic[File]):
    """A module of the subject's package, imported when the attribute is first read."""

    def __init__(self, module: str) -> None:
        self.module = module

    def __get__(self, subject: "Subject", owner: type) -> File:
        return cast(File, import_module(f"{__package__}.{subject.name}.{self.module}"))


@dataclass(frozen=True)
class Subject:
    name: str  # Of its room.
    report: str  # Its folder in golden/.
    commands: Sequence[str]  # Under `fanfold run`.
    titles: Mapping[str, str]  # Of each kind of result.
    applies: Collection[str] = ()  # The kinds that `fanfold apply` takes.

    golden = _Lazy[ModuleType]("golden")  # Each golden case names a function in it.
    command = _Lazy[ModuleType]("command")  # It has each of `commands` under that name.
    method = _Lazy["Methods"]("checking.method")  # Only where there is no listing.
    view = _Lazy["Viewing"]("view")
    plots = _Lazy["Plotting"]("plots")
    applying = _Lazy["Applying"]("applying")


@dataclass(frozen=True)
class ProgramSubject(Subject):
    """One whose report has a listing, so that it reads cards and runs on both engines."""

    columns: tuple[Sequence["Column"], Sequence["Column"]] = (), ()  # Of its table: required, and optional.
    has_cases: bool = False  # Whether --cases and --updown mean anything to it.

    deck_checks = _Lazy["Checking"]("deck.checks")
    table = _Lazy["Punching"]("table.to_deck")
    result = _Lazy["Resulting"]("result")
    microfilm: ClassVar["_Lazy[Filming]"] = _Lazy("microfilm")  # Only where it draws.
    generate = _Lazy["Generating"]("checking.generate")
    boundaries = _Lazy["Bounding"]("checking.boundaries")
    expected = _Lazy["Expecting"]("checking.expected")
    teaching = _Lazy["Teaching"]("teaching.descriptions")
    examples = _Lazy["Examples"]("teaching.examples")

    @property
    def program(self) -> "Program":
        return cast("Program", import_module(f"{__package__}.{self.name}.program").PROGRAM)
