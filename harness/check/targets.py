"""Choose the target of a check from a name and options, as the command and the pytest fixture take them."""

from collections.abc import Iterable, Mapping

from ..descriptor import ProgramSubject, Subject
from ..engines.settings import errata_numbers
from ..errors import InputError
from .methods.target import MethodTarget
from .model import Target
from .programs.decks import ProgramTarget
from .programs.routines import RoutineTarget


def choose_target(
    programs: Mapping[str, ProgramSubject],
    methods: Mapping[str, Subject],
    name: str,
    corrected: bool | str | Iterable[str] = False,
    cases: int | None = None,
    routine: str | None = None,
) -> Target:
    """Return the target for the program or method called `name`, and refuse options that do not apply to it.

    The last three arguments are the values of --corrected, --cases and --routine.
    """
    if name not in programs and name not in methods:
        raise InputError(f"the program is one of {', '.join([*programs, *methods])}, not {name!r}")
    programs_with_cases = [program for program, subject in programs.items() if subject.has_cases]
    if cases and name not in programs_with_cases:
        raise InputError(f"--cases is for {_join_names(programs_with_cases)}")
    if name in methods:
        if corrected:
            raise InputError(f"--corrected is for {_join_names(programs)}")
        if routine is not None:
            raise InputError(f"--routine is for {_join_names(programs)}")
        return MethodTarget(methods[name], name)
    errata = errata_numbers(name, corrected)
    if routine is None:
        return ProgramTarget(programs[name], errata, cases)
    return RoutineTarget(programs[name], errata, cases, routine)


def _join_names(programs: Iterable[str]) -> str:
    """Return the names of programs in capitals, joined by "and"."""
    return " and ".join(name.upper() for name in programs)
