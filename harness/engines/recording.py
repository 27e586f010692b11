"""Runs a deck on the port, and writes down the calls of some routines. The port itself is not touched."""

import sys
from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from types import FrameType
from typing import Any

from ...port.runtime.machine import Machine
from .program import Deck
from .routines import common_of, outputs_of
from .running import PortRun, from_zero, new_common, port_routine, run_port
from .settings import Settings
from .sources import Routine


@dataclass
class Recorded:
    """One call. `common` is all of COMMON on entry, and `used` names what the call fetched from it."""

    routine: Routine
    number: int
    caller: str
    arguments: dict[str, Any]
    common: dict[str, Any]
    aliases: set[str]  # Arrays of COMMON that were also passed as arguments.
    written: PortRun  # Holds only what this call wrote.
    used: set[str] = field(default_factory=set)
    cards: list[str] = field(default_factory=list)
    outputs: dict[str, Any] = field(default_factory=dict)
    common_after: dict[str, Any] = field(default_factory=dict)


def record(
    deck: Deck, settings: Settings, routines: Iterable[Routine], numbers: Container[int]
) -> tuple[list[Recorded], Counter[str]]:
    """The calls with these numbers, which count from 1 for each routine; and how often each was called."""
    recorder = _Recorder(deck.program.name, routines, numbers)
    previous = sys.getprofile()
    sys.setprofile(recorder.event)
    try:
        run_port(deck.program.name, deck.cards, deck.program.whole(settings))
    finally:
        sys.setprofile(previous)
    return recorder.calls, recorder.counts


@dataclass
class _Open:
    """A call that has not returned, and how far the devices had got when it began."""

    frame: FrameType
    call: Recorded
    arguments: list[Any]
    cards: int
    records: int
    drawings: int
    assigned: set[str] = field(default_factory=set)


class _Recorder:
    com: Machine

    def __init__(self, program: str, routines: Iterable[Routine], numbers: Container[int]) -> None:
        self.program, self.numbers = program, numbers
        # By identity: a code object is slow to hash, and every call of the run passes here.
        self.main = port_routine(program, program).__code__
        self.watched = {id(port_routine(program, each.name).__code__): each for each in routines}
        self.counts: Counter[str] = Counter()
        self.calls: list[Recorded] = []
        self.open: list[_Open] = []

    def event(self, frame: FrameType, event: str, returned: Any) -> None:
        if event == "call":
            if frame.f_code is self.main:
                self._watch(frame.f_locals["com"])
            if routine := self.watched.get(id(frame.f_code)):
                self.counts[routine.name] += 1
                if self.counts[routine.name] in self.numbers:
                    self._enter(routine, frame)
        elif event == "return" and self.open and self.open[-1].frame is frame:
            self._leave(self.open.pop(), returned)

    def _watch(self, com: Machine) -> None:
        """Make this COMMON tell the open calls of each variable that is fetched before it is assigned."""

        def get(machine: Machine, name: str) -> Any:
            for each in self.open:
                if name not in each.assigned:
                    each.call.used.add(name)
            return object.__getattribute__(machine, name)

        def assign(machine: Machine, name: str, value: Any) -> None:
            for each in self.open:
                each.assigned.add(name)
            object.__setattr__(machine, name, value)

        com.__class__ = type("Watched", (type(com),), {"__getattribute__": get, "__setattr__": assign})
        self.com = com

    def _enter(self, routine: Routine, frame: FrameType) -> None:
        com, code = self.com, frame.f_code
        arguments = [frame.f_locals[name] for name in code.co_varnames[: code.co_argcount] if name != "com"]
        arrays = {id(value) for value in arguments if isinstance(value, list)}
        call = Recorded(
            routine,
            self.counts[routine.name],
            frame.f_back.f_code.co_name if frame.f_back and code is not self.main else "",
            dict(zip(routine.inputs, map(from_zero, arguments), strict=True)),
            common_of(com),
            {name for name, value in vars(com).items() if id(value) in arrays},
            PortRun(new_common(self.program)),
        )
        self.calls.append(call)
        marks = com.reader.taken, len(com.out.records), len(com.film.drawings)
        self.open.append(_Open(frame, call, arguments, *marks))

    def _leave(self, closed: _Open, returned: Any) -> None:
        com, call = self.com, closed.call
        call.outputs = outputs_of(call.routine, returned, [from_zero(value) for value in closed.arguments])
        call.common_after = common_of(com)
        call.cards = list(com.reader.cards[closed.cards : com.reader.taken])
        call.written.com.out.records = com.out.records[closed.records :]
        call.written.com.film.drawings = com.film.drawings[closed.drawings :]
