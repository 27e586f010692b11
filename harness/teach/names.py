"""Finds a routine or an entry of the register by its name, in any case."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from ...golden.entries import Entry, register
from ..engines.settings import PROGRAMS
from ..engines.sources import Routine, routines
from ..errors import InputError
from ..reading.text import quoted

MOST_SUGGESTIONS = 6


def all_routines() -> dict[str, Routine]:
    return {name: routine for program in PROGRAMS for name, routine in routines(program).items()}


def find(name: str) -> Routine | Entry:
    found = all_routines().get(name.lower()) or register().get(name.upper())
    if found is None:
        raise _unknown("there is no routine or id", name, [*all_routines(), *register()])
    return found


def find_routine(program: str, name: str) -> Routine:
    routine = all_routines().get(name.lower())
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


def entries_of(routine: Routine) -> list[Entry]:
    """Those that the routine cites, and those that name it as their place."""
    return [
        entry
        for entry in register().values()
        if re.search(rf"\b{entry.id}\b", routine.text)
        or (entry.subject == routine.program and routine.name.upper() in re.findall(r"\w+", entry.where))
    ]
