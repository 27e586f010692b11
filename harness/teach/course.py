"""What `explain`, `trace` and `cards` ask of a program's subject, and how a name finds its part."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Protocol

from ...golden.entries import Entry, register
from ...port.runtime.edit import spell
from ..descriptor import ProgramSubject
from ..engines.run import ProgramRun
from ..engines.settings import Settings
from ..engines.sources import Routine, routines
from ..errors import InputError
from ..reading.hopper import Card, FieldValue
from ..reading.text import quoted

MOST_SUGGESTIONS = 6
ENTRY_ID = re.compile(r"\b[A-Z0-9]+-[EIR]\d+\b")
SWITCH = re.compile(r"\bMEND\((\d+)\)|\bmend\[(\d+)\]")


class Teaching(Protocol):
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


@dataclass(frozen=True)
class Example:
    """`path` names a printed field, as in a run's JSON. Without one, a notice is the evidence."""

    about: str
    cards: Callable[[], list[str]]
    result: str = ""
    path: str = ""
    updown: int | None = None
    root: str = ""  # What stands before `path`.

    def run(self, subject: ProgramSubject, entry: Entry, mended: bool, engine: str = "port") -> ProgramRun:
        settings = Settings(corrected=frozenset([entry.number] * mended))
        if self.updown:
            settings = replace(settings, updown=self.updown)
        deck = subject.deck_checks.check_deck(self.cards(), "example.deck", settings.corrected)
        return ProgramRun(deck, settings, engine)

    def printed(self, run: ProgramRun) -> str:
        for field in run.fields:
            if " ".join(map(str, field.path)) == self.root + self.path:
                return spell(field.edit, field.value, cdc=run.port.com.out.cdc).strip() or "blank"
        return "not printed"


class Examples(Protocol):
    EXAMPLES: dict[str, Example]


def all_routines(programs: Iterable[str]) -> dict[str, Routine]:
    return {name: routine for program in programs for name, routine in routines(program).items()}


def find(programs: Collection[str], name: str) -> Routine | Entry:
    found = all_routines(programs).get(name.lower()) or register().get(name.upper())
    if found is None:
        raise _unknown("there is no routine or id", name, [*all_routines(programs), *register()])
    return found


def find_routine(programs: Collection[str], program: str, name: str) -> Routine:
    routine = all_routines(programs).get(name.lower())
    if routine is None:
        raise _unknown(f"{program.upper()} has no routine", name, routines(program))
    if routine.program != program:
        raise InputError(
            f"{name.upper()} is a routine of {routine.program.upper()}, not of {program.upper()}"
        )
    return routine


def _unknown(cause: str, name: str, names: Iterable[str]) -> InputError:
    wanted, known = name.upper(), [each.upper() for each in names]
    near = (
        [each for each in known if each.endswith(f"-{wanted}")]
        or get_close_matches(wanted, known, 3, 0.7)
        or [each for each in known if wanted and wanted in each]
        or get_close_matches(wanted, known, 3)
    )
    hint = f" did you mean {' or '.join(near[:MOST_SUGGESTIONS])}?" if near else ""
    return InputError(f"{cause} {quoted(name)};{hint} `fanfold explain` lists them all")


def gist(routine: Routine) -> str:
    return routine.purpose.split(". ")[0].rstrip(".")


def ids_in(program: str, fortran: str) -> list[str]:
    """The entries that it cites, or whose switches it tests."""
    switched = [f"{program.upper()}-E{found[1]}" for found in SWITCH.finditer(fortran)]
    return [*ENTRY_ID.findall(fortran), *switched]


def entries_of(routine: Routine) -> list[Entry]:
    """Those that the routine cites, and those that name it as their place."""
    cited = ids_in(routine.program, routine.text)
    return [
        entry
        for entry in register().values()
        if entry.id in cited
        or (entry.subject == routine.program and routine.name.upper() in re.findall(r"\w+", entry.where))
    ]
