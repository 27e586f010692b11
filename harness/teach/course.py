"""Look up the routines and register entries that the teaching commands explain."""

import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches

from ...golden.entries import RegisterEntry, register
from ..engines.sources import Routine, routines
from ..errors import InputError
from ..reading.text import quoted
from ..writing.register_links import ENTRY_ID

MOST_SUGGESTIONS = 6
ERRATUM_SWITCH = re.compile(r"\bMEND\((\d+)\)|\bmend\[(\d+)\]")  # In the FORTRAN, or in the port.


def all_routines(programs: Iterable[str]) -> dict[str, Routine]:
    """Return the routines of all the named programs, by their names in lower case."""
    by_name: dict[str, Routine] = {}
    for program in programs:
        by_name |= routines(program)
    return by_name


def find_routine_or_entry(programs: Collection[str], name: str) -> Routine | RegisterEntry:
    """Return the routine with this name, or the register's entry with this id, or raise `InputError`."""
    match = all_routines(programs).get(name.lower()) or register().get(name.upper())
    if match is None:
        raise _unknown_name_error("there is no routine or id", name, [*all_routines(programs), *register()])
    return match


def find_routine(programs: Collection[str], program: str, name: str) -> Routine:
    """Return the routine `name` of `program`. The error says so if it is in another of the `programs`."""
    routine = all_routines(programs).get(name.lower())
    if routine is None:
        raise _unknown_name_error(f"{program.upper()} has no routine", name, routines(program))
    if routine.program != program:
        raise InputError(
            f"{name.upper()} is a routine of {routine.program.upper()}, not of {program.upper()}"
        )
    return routine


def _unknown_name_error(cause: str, name: str, known_names: Iterable[str]) -> InputError:
    """Return the error for a `name` that does not exist, with suggestions from `known_names`."""
    suggestions = _similar_names(name.upper(), [known.upper() for known in known_names])
    hint = f" did you mean {' or '.join(suggestions[:MOST_SUGGESTIONS])}?" if suggestions else ""
    return InputError(f"{cause} {quoted(name)};{hint} `fanfold explain` lists them all")


def _similar_names(name: str, known_names: list[str]) -> list[str]:
    """Return the known names that `name` most likely stands for.

    Try in turn: an id without its program (E4), a small typing error, a part of a name, and a loose likeness.
    """
    return (
        [known for known in known_names if known.endswith(f"-{name}")]
        or get_close_matches(name, known_names, n=3, cutoff=0.7)
        or [known for known in known_names if name and name in known]
        or get_close_matches(name, known_names, n=3)
    )


def short_purpose(routine: Routine) -> str:
    """Return the first sentence of a routine's purpose, without its full stop."""
    return routine.purpose.split(". ")[0].rstrip(".")


def entry_ids_in(program: str, fortran: str) -> list[str]:
    """Return the ids of the register's entries that a piece of FORTRAN cites, or whose switches it tests."""
    switched = [f"{program.upper()}-E{match[1]}" for match in ERRATUM_SWITCH.finditer(fortran)]
    return [*ENTRY_ID.findall(fortran), *switched]


def entries_of(routine: Routine) -> list[RegisterEntry]:
    """Return the register's entries that a routine cites, or that name the routine as their place."""
    cited_ids = entry_ids_in(routine.program, routine.text)
    return [entry for entry in register().values() if entry.id in cited_ids or _is_place_of(entry, routine)]


def _is_place_of(entry: RegisterEntry, routine: Routine) -> bool:
    """Return whether `entry` names `routine` where it says where it applies."""
    return entry.subject == routine.program and routine.name.upper() in re.findall(r"\w+", entry.where)
