"""Makes calls on the port or on the FORTRAN, and gives what they wrote in one form."""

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
    """The port's COMMON after the calls, and the last call's arguments and result."""

    com: Machine
    returned: Any = None
    arguments: Sequence[Any] = ()

    @cached_property
    def printer(self) -> list[str]:
        """The printed lines, each with its carriage control."""
        return self.com.out.lines(PRINTER)

    @property
    def punch(self) -> list[str]:
        return self.com.out.lines(PUNCH)

    @property
    def notices(self) -> list[str]:
        return self.com.out.lines(NOTICES)

    def reals(self) -> list[float]:
        return list(map(float, self.com.out.reals()))

    def drawings(self) -> list[Drawing]:
        """As they were recorded: a value may be a whole number, or a period number."""
        return self.com.film.drawings

    @cached_property
    def fields(self) -> list[Field]:
        return list(self.com.out.fields())


EngineRun = PortRun | Written


def new_common(program: str, cards: Sequence[str] = ()) -> Machine:
    com: Machine = import_module(f"fanfold.port.{program}.common").Common(cards)
    return com


@cache
def port_routine(program: str, name: str) -> Callable[..., Any]:
    stem = program
    if name != program:
        from .sources import routines  # A whole run starts sooner without it.

        stem = routines(program)[name].stem
    routine: Callable[..., Any] = getattr(import_module(f"fanfold.port.{program}.{stem}"), name)
    return routine.original if isinstance(routine, Replaceable) else routine


def run_port(
    program: str,
    cards: Sequence[str],
    calls: Sequence[Call],
    number_type: NumberType = float,
    film: bool = True,
) -> PortRun:
    with computing_in(number_type):
        run = PortRun(new_common(program, cards))
        run.com.film.loaded = film
        for call in calls:
            for name, value in call.common.items():
                setattr(run.com, name, to_one_based(value, number_type))
            routine = port_routine(program, call.routine)
            run.arguments = [to_one_based(value, number_type) for value in call.arguments]
            takes_common = routine.__code__.co_varnames[0] == "com"
            run.returned = routine(*[run.com] * takes_common, *run.arguments)
    return run


def run_fortran(
    program: str,
    cards: Sequence[str],
    calls: Sequence[Call],
    *,
    keep_common: bool = False,
) -> Written:
    if not loader.available():
        raise InputError(NO_FORTRAN)
    from .fortran import execute  # The port alone starts sooner without it.

    return execute(program, cards, calls, keep_common)


def to_one_based(value: Any, number_type: NumberType = float) -> Any:
    """A value as the port holds it: arrays start at 1."""
    if isinstance(value, list):
        if number_type is float and value and type(value[0]) is not list:
            return value[:1] + value
        return [to_one_based(item, number_type) for item in value[:1] + value]
    return number_type(value) if isinstance(value, float) else value


def to_zero_based(value: Any) -> Any:
    return [to_zero_based(item) for item in value[1:]] if isinstance(value, list) else value


def same_bits(one: Any, other: Any) -> bool:
    """Equal in every bit, but that any NaN is like another. Lists and tuples go item by item."""
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(same_bits, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return struct.pack("d", one) == struct.pack("d", other) or (math.isnan(one) and math.isnan(other))
    return bool(one == other)


def disagreement(one: EngineRun, other: EngineRun) -> str | None:
    """The first thing that two runs did not write alike, or None."""
    for device in ("printer", "punch", "notices"):
        ours, theirs = getattr(one, device), getattr(other, device)
        if ours != theirs:
            line, (a, b) = next(
                (n, pair) for n, pair in enumerate(zip_longest(ours, theirs), 1) if pair[0] != pair[1]
            )
            return f"line {line} of the {device}: {a!r} against {b!r}"
    reals = one.reals(), other.reals()
    if array("d", reals[0]).tobytes() != array("d", reals[1]).tobytes():
        for number, (x, y) in enumerate(zip_longest(*reals), 1):
            if not same_bits(x, y):
                return f"real number {number} at full precision: {x!r} against {y!r}"
    for number, (p, q) in enumerate(zip_longest(one.drawings(), other.drawings()), 1):
        if p != q and not same_bits(p, q):
            return f"drawing operation {number}: {p!r} against {q!r}"
    return None


def reference_engine() -> str:
    return "fortran" if loader.available() else "port"
