"""The descriptor of a subject, through which the commands use that subject without naming it.

A subject is one report's program or methods. The attributes are modules of the subject's package.
Each is imported when a command first needs it, so that `--help` and a plain run stay quick. `protocols` says
what each module must have, and mypy checks that in the subject's `__init__.py`.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, ClassVar, Generic, TypeVar, cast

if TYPE_CHECKING:
    from .engines.program import Program
    from .protocols.applied_table import Applying
    from .protocols.expected_run import Expecting
    from .protocols.generating import Bounding, Generating
    from .protocols.method import Methods
    from .protocols.running import Checking, Filming, Plotting, Punching, Resulting, Viewing
    from .protocols.teaching import Examples, Teaching
    from .reading.header import Column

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
    """A report's program or methods, as the commands see them."""

    name: str  # Of its package.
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
    """A subject whose report lists a program, which reads cards and runs on both engines."""

    columns: tuple[Sequence["Column"], Sequence["Column"]] = (), ()  # Of its table: required, and optional.
    has_cases: bool = False  # Whether --cases and --updown mean anything to it.

    deck_checks = _Lazy["Checking"]("deck.checks")
    table = _Lazy["Punching"]("table.to_deck")
    result = _Lazy["Resulting"]("result")
    schema = _Lazy[ModuleType]("schema")  # The types of its result.
    microfilm: ClassVar["_Lazy[Filming]"] = _Lazy("microfilm")  # Only where it draws.
    generate = _Lazy["Generating"]("checking.generate")
    boundaries = _Lazy["Bounding"]("checking.boundaries")
    expected = _Lazy["Expecting"]("checking.expected")
    teaching = _Lazy["Teaching"]("teaching.descriptions")
    examples = _Lazy["Examples"]("teaching.examples")

    @property
    def program(self) -> "Program":
        """Return the description of the program that the engines need."""
        return cast("Program", import_module(f"{__package__}.{self.name}.program").PROGRAM)
