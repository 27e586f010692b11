"""Record the calls of chosen routines while the port runs a deck, so that each can be replayed by itself.

The calls are observed through Python's profiling hook. The port's code is not changed.
"""

import sys
from collections import Counter
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field
from types import FrameType
from typing import Any

from ...legacy_fortran.loader import Written
from ...port.runtime.arithmetic import NumberType
from ...port.runtime.machine import Machine
from .program import ERRATUM_SWITCHES, Deck
from .routines import RoutineRun, common_of, outputs_of, run_routine_on_fortran, run_routine_on_port
from .running import PortRun, new_common, port_routine, run_port, to_zero_based
from .settings import Settings
from .sources import Routine


@dataclass
class RecordedCall:
    """One call of a routine during a run of the port, with what went in and what came out."""

    routine: Routine
    number: int  # Counts the calls of this routine, from 1.
    caller: str  # The name of the calling routine; empty for the main routine.
    arguments: dict[str, Any]
    common: dict[str, Any]  # All of COMMON on entry.
    aliases: set[str]  # The arrays of COMMON that were also passed as arguments.
    written: PortRun  # Has only what this call printed, punched and drew.
    used: set[str] = field(default_factory=set)  # The COMMON variables fetched before they were assigned.
    cards: list[str] = field(default_factory=list)  # The cards that the call read.
    outputs: dict[str, Any] = field(default_factory=dict)
    common_after: dict[str, Any] = field(default_factory=dict)

    def common_inputs(self) -> dict[str, Any]:
        """Return the COMMON variables that the call read, other than arguments and erratum switches."""
        names = self.used - self.aliases - {ERRATUM_SWITCHES}
        return {name: value for name, value in self.common.items() if name in names}

    def replay_on_port(
        self, number_type: NumberType = float, common: Mapping[str, Any] | None = None
    ) -> RoutineRun[PortRun]:
        """Make the call again on the port, without drawings. `common` replaces the recorded COMMON."""
        if common is None:
            common = self.common
        arguments = list(self.arguments.values())
        return run_routine_on_port(self.routine, arguments, common, self.cards, number_type, film=False)

    def replay_on_fortran(self) -> RoutineRun[Written]:
        """Make the call on the FORTRAN, with the arguments, COMMON and cards that the port had."""
        return run_routine_on_fortran(self.routine, list(self.arguments.values()), self.common, self.cards)


def record_calls(
    deck: Deck, settings: Settings, routines: Iterable[Routine], numbers: Container[int]
) -> tuple[list[RecordedCall], Counter[str]]:
    """Run a deck on the port. Return the recorded calls, and how often each of the routines was called.

    Each routine's calls are counted from 1, and only those whose count is in `numbers` are recorded.
    """
    recorder = _Recorder(deck.program.name, routines, numbers)
    previous_hook = sys.getprofile()
    sys.setprofile(recorder.on_event)
    try:
        run_port(deck.program.name, deck.cards, deck.program.main_calls(settings))
    finally:
        sys.setprofile(previous_hook)
    return recorder.calls, recorder.counts


@dataclass
class _CallInProgress:
    """A call that has not yet returned, and how far the devices had got when it began."""

    frame: FrameType
    call: RecordedCall
    live_arguments: list[Any]  # The port's own objects, which the routine may change.
    first_card: int
    first_record: int
    first_drawing: int
    assigned: set[str] = field(default_factory=set)  # The COMMON variables that the call has assigned.


class _Recorder:
    """A profiling hook that collects the calls of some routines."""

    machine: Machine  # The run's COMMON and devices, known once the main routine has been called.

    def __init__(self, program: str, routines: Iterable[Routine], numbers: Container[int]) -> None:
        self.program = program
        self.numbers = numbers
        self.main_code = port_routine(program, program).__code__
        # The keys are identities: a code object is slow to hash, and every call of the run is looked up.
        self.routines_by_code = {
            id(port_routine(program, routine.name).__code__): routine for routine in routines
        }
        self.counts: Counter[str] = Counter()
        self.calls: list[RecordedCall] = []
        self.stack: list[_CallInProgress] = []

    def on_event(self, frame: FrameType, event: str, returned: Any) -> None:
        """Start or finish the record of a call. Python calls this as any function is entered or left."""
        if event == "call":
            if frame.f_code is self.main_code:
                self._watch_common(frame.f_locals["com"])
            if routine := self.routines_by_code.get(id(frame.f_code)):
                self.counts[routine.name] += 1
                if self.counts[routine.name] in self.numbers:
                    self._start_call(routine, frame)
        elif event == "return" and self.stack and self.stack[-1].frame is frame:
            self._finish_call(self.stack.pop(), returned)

    def _watch_common(self, machine: Machine) -> None:
        """Make COMMON note the variables that each call in progress fetches before it assigns them."""

        def fetch(watched: Machine, name: str) -> Any:
            """Return a variable, and note it as an input of each call that has not assigned it."""
            for running in self.stack:
                if name not in running.assigned:
                    running.call.used.add(name)
            return object.__getattribute__(watched, name)

        def assign(watched: Machine, name: str, value: Any) -> None:
            """Set a variable, and note that each call in progress has assigned it."""
            for running in self.stack:
                running.assigned.add(name)
            object.__setattr__(watched, name, value)

        machine.__class__ = type(
            "Watched", (type(machine),), {"__getattribute__": fetch, "__setattr__": assign}
        )
        self.machine = machine

    def _start_call(self, routine: Routine, frame: FrameType) -> None:
        """Record the arguments and the COMMON with which a routine has just been entered."""
        machine = self.machine
        code = frame.f_code
        parameters = code.co_varnames[: code.co_argcount]
        arguments = [frame.f_locals[name] for name in parameters if name != "com"]
        array_ids = {id(value) for value in arguments if isinstance(value, list)}
        call = RecordedCall(
            routine,
            number=self.counts[routine.name],
            caller=frame.f_back.f_code.co_name if frame.f_back and code is not self.main_code else "",
            arguments=dict(zip(routine.inputs, map(to_zero_based, arguments), strict=True)),
            common=common_of(machine),
            aliases={name for name, value in vars(machine).items() if id(value) in array_ids},
            written=PortRun(new_common(self.program)),
        )
        self.calls.append(call)
        running = _CallInProgress(
            frame,
            call,
            arguments,
            first_card=machine.reader.taken,
            first_record=len(machine.out.records),
            first_drawing=len(machine.film.drawings),
        )
        self.stack.append(running)

    def _finish_call(self, running: _CallInProgress, returned: Any) -> None:
        """Record what a call returned, what it left in COMMON, and what it read and wrote."""
        machine = self.machine
        call = running.call
        final_arguments = [to_zero_based(value) for value in running.live_arguments]
        call.outputs = outputs_of(call.routine, returned, final_arguments)
        call.common_after = common_of(machine)
        call.cards = list(machine.reader.cards[running.first_card : machine.reader.taken])
        call.written.com.out.records = machine.out.records[running.first_record :]
        call.written.com.film.drawings = machine.film.drawings[running.first_drawing :]
