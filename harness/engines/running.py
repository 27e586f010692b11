"""Make calls on the port or on the FORTRAN, and compare what the two wrote."""

import math
import struct
from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from itertools import zip_longest
from typing import Any

from ...legacy_fortran import loader
from ...legacy_fortran.loader import Call, Written
from ...port.runtime.arithmetic import NumberType, computing_in
from ...port.runtime.devices import NOTICES, PRINTER, PUNCH, Field
from ...port.runtime.film import Drawing
from ...port.runtime.hooks import Replaceable
from ...port.runtime.machine import Machine
from ..errors import InputError
from .settings import NO_FORTRAN

CARD_COLUMNS = 80


@dataclass
class PortRun:
    """The state of the port after some calls. Its output is read in the same way as the FORTRAN's."""

    com: Machine  # COMMON, and the devices.
    returned: Any = None  # What the last call returned.
    arguments: Sequence[Any] = ()  # The last call's arguments as it left them, with arrays that start at 1.

    @cached_property
    def printer(self) -> list[str]:
        """Return the printed lines, each with its carriage control."""
        return self.com.out.lines(PRINTER)

    @property
    def punch(self) -> list[str]:
        """Return the punched cards."""
        return self.com.out.lines(PUNCH)

    @property
    def notices(self) -> list[str]:
        """Return the lines that the program wrote as notices, apart from its printout."""
        return self.com.out.lines(NOTICES)

    def reals(self) -> list[float]:
        """Return every real number that was written, in order and at full precision."""
        return list(map(float, self.com.out.reals()))

    def drawings(self) -> list[Drawing]:
        """Return the drawing operations as recorded: a value may be an integer, or in period arithmetic."""
        return self.com.film.drawings

    @cached_property
    def fields(self) -> list[Field]:
        """Return every written value, with its place and its meaning."""
        return list(self.com.out.fields())


EngineRun = PortRun | Written  # The output of either engine.


def new_common(program: str, cards: Sequence[str] = ()) -> Machine:
    """Return an empty COMMON for a program's port, with these cards in its reader."""
    machine: Machine = import_module(f"fanfold.port.{program}.common").Common(cards)
    return machine


@cache
def port_routine(program: str, name: str) -> Callable[..., Any]:
    """Return the port's function for the named routine of a program."""
    if name == program:
        module = program
    else:
        from .sources import routines  # A run of the main routine starts sooner without this module.

        module = routines(program)[name].stem
    routine: Callable[..., Any] = getattr(import_module(f"fanfold.port.{program}.{module}"), name)
    return routine.original if isinstance(routine, Replaceable) else routine


def run_port(
    program: str,
    cards: Sequence[str],
    calls: Sequence[Call],
    number_type: NumberType = float,
    film: bool = True,
) -> PortRun:
    """Make the calls in turn on the port, which starts with an empty COMMON and these cards in its reader.

    The reals are of `number_type`. Without `film`, nothing is drawn, which is faster.
    """
    with computing_in(number_type):
        run = PortRun(new_common(program, cards))
        run.com.film.loaded = film
        for call in calls:
            for name, value in call.common.items():
                setattr(run.com, name, to_one_based(value, number_type))
            routine = port_routine(program, call.routine)
            run.arguments = [to_one_based(value, number_type) for value in call.arguments]
            takes_common = routine.__code__.co_varnames[0] == "com"
            run.returned = routine(run.com, *run.arguments) if takes_common else routine(*run.arguments)
    return run


def run_fortran(
    program: str, cards: Sequence[str], calls: Sequence[Call], *, keep_common: bool = False
) -> Written:
    """Make the calls in turn on the FORTRAN, which starts with an empty COMMON and these cards in its reader.

    With `keep_common`, the result also has a copy of COMMON as the calls left it.
    """
    if not loader.available():
        raise InputError(NO_FORTRAN)
    from .fortran import execute  # A run of the port starts sooner without the modules for processes.

    return execute(program, cards, calls, keep_common)


def why_no_fortran() -> str | None:
    """Return why the FORTRAN cannot be used, with the remedy, or None if it is built and can be loaded."""
    if not loader.available():
        return NO_FORTRAN
    from .fortran import load_error

    return load_error()


def has_fortran() -> bool:
    """Return whether the FORTRAN is built and can be loaded."""
    return why_no_fortran() is None


def reference_engine() -> str:
    """Return the name of the engine that others are compared with: the FORTRAN, if it can be used."""
    return "fortran" if has_fortran() else "port"


def to_one_based(value: Any, number_type: NumberType = float) -> Any:
    """Return a scalar or an array in the port's form: arrays start at 1, and reals are of `number_type`.

    Element 0 of each array is only padding. It is a copy of element 1.
    """
    if isinstance(value, float):
        return number_type(value)
    if not isinstance(value, list):
        return value
    padded = value[:1] + value
    if number_type is float and value and type(value[0]) is not list:
        return padded  # No element needs converting.
    return [to_one_based(element, number_type) for element in padded]


def to_zero_based(value: Any) -> Any:
    """Return a copy of one of the port's arrays that starts at 0 in each dimension, or a scalar as it is."""
    if isinstance(value, list):
        return [to_zero_based(element) for element in value[1:]]
    return value


def same_bits(first: Any, second: Any) -> bool:
    """Return whether two values are equal in every bit, except that all NaNs count as equal.

    Lists and tuples are compared item by item.
    """
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(same_bits, first, second))
    if isinstance(first, float) and isinstance(second, float):
        if struct.pack("d", first) == struct.pack("d", second):
            return True
        return math.isnan(first) and math.isnan(second)
    return bool(first == second)


def disagreement(first: EngineRun, second: EngineRun) -> str | None:
    """Return a description of the first difference between the outputs of two runs, or None if they agree."""
    return (
        _differing_line(first, second) or _differing_real(first, second) or _differing_drawing(first, second)
    )


def _differing_line(first: EngineRun, second: EngineRun) -> str | None:
    """Describe the first printed line, punched card or notice in which two runs differ, if there is one."""
    for device in (PRINTER, PUNCH, NOTICES):
        line_pairs = zip_longest(getattr(first, device), getattr(second, device))
        for number, (first_line, second_line) in enumerate(line_pairs, 1):
            if first_line != second_line:
                return f"line {number} of the {device}: {first_line!r} against {second_line!r}"
    return None


def _differing_real(first: EngineRun, second: EngineRun) -> str | None:
    """Describe the first written real in which two runs differ by any bit, if there is one."""
    first_reals = first.reals()
    second_reals = second.reals()
    if array("d", first_reals).tobytes() == array("d", second_reals).tobytes():
        return None  # This is the usual case, and is far faster than the loop.
    for number, (first_real, second_real) in enumerate(zip_longest(first_reals, second_reals), 1):
        if not same_bits(first_real, second_real):
            return f"real number {number} at full precision: {first_real!r} against {second_real!r}"
    return None


def _differing_drawing(first: EngineRun, second: EngineRun) -> str | None:
    """Describe the first drawing operation in which two runs differ, if there is one."""
    drawing_pairs = zip_longest(first.drawings(), second.drawings())
    for number, (first_drawing, second_drawing) in enumerate(drawing_pairs, 1):
        # The plain comparison is fast, but it takes a NaN for a difference.
        if first_drawing != second_drawing and not same_bits(first_drawing, second_drawing):
            return f"drawing operation {number}: {first_drawing!r} against {second_drawing!r}"
    return None
