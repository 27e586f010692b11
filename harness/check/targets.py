"""From a name and options, as the command line and the pytest fixture take them, to a target."""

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
    if name not in programs and name not in methods:
        raise InputError(f"the program is one of {', '.join([*programs, *methods])}, not {name!r}")
    if cases and not (name in programs and programs[name].has_cases):
        raise InputError(f"--cases is for {_listed(key for key, one in programs.items() if one.has_cases)}")
    if name in methods:
        if corrected or routine is not None:
            raise InputError(f"{'--corrected' if corrected else '--routine'} is for {_listed(programs)}")
        return MethodTarget(methods[name], name)
    mended = errata_numbers(name, corrected)
    if routine is None:
        return ProgramTarget(programs[name], mended, cases)
    return RoutineTarget(programs[name], mended, cases, routine)


def _listed(names: Iterable[str]) -> str:
    return " and ".join(map(str.upper, names))
