"""Record a routine's calls on the port, replay them on the FORTRAN, and compare the two bit for bit."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...legacy_fortran.loader import Written
from ..descriptor import ProgramSubject
from ..engines.build import compiler
from ..engines.program import Deck
from ..engines.recording import RecordedCall, record_calls
from ..engines.routines import RoutineRun
from ..engines.running import disagreement, has_fortran, same_bits
from ..engines.settings import Settings, errata_ids
from ..engines.sources import Routine
from ..results import FORMAT
from .schema import CallOutputs, TracedCall, TraceResult, VariableGroup

_NAME_PREFIXES: dict[VariableGroup, str] = {"arguments": "", "common": "COMMON "}


def trace_routine(
    subject: ProgramSubject, deck: Deck, settings: Settings, routine: Routine, numbers: range
) -> TraceResult:
    """Run `deck`, and return what went in and came out of the calls of `routine` with the given `numbers`.

    If the FORTRAN cannot run, only the port's outputs are given.
    """
    calls, call_counts = record_calls(deck, settings, [routine], numbers)
    uses_fortran = bool(calls) and has_fortran()
    traced = [_trace_call(call, call.replay_on_fortran() if uses_fortran else None) for call in calls]
    engines_agree = not any(call["differences"] for call in traced)
    return {
        "format": FORMAT,
        "kind": "trace",
        "units": dict(subject.teaching.TRACE_UNITS),
        "inputs": [{"name": name, "sha256": digest} for name, digest in deck.inputs.items()],
        "program": subject.name,
        "routine": routine.name.upper(),
        "corrected": errata_ids(subject.name, settings.corrected),
        "compiler": compiler() if uses_fortran else None,
        "call_count": call_counts[routine.name],
        "engines_agree": engines_agree if uses_fortran else None,
        "calls": traced,
    }


def _trace_call(call: RecordedCall, fortran_run: RoutineRun[Written] | None) -> TracedCall:
    """Return a call's inputs, its outputs on each engine, and the names of the outputs that differ."""
    port_run = RoutineRun(call.outputs, call.common_after, call.written)
    runs: list[RoutineRun[Any]] = [port_run, fortran_run] if fortran_run else [port_run]
    argument_names = _output_arguments(call, runs)
    common_names = _changed_common(call, runs)
    port_outputs = _call_outputs(port_run, argument_names, common_names)
    fortran_outputs = None
    differences: list[str] = []
    if fortran_run:
        fortran_outputs = _call_outputs(fortran_run, argument_names, common_names)
        differences += _differing_variables(port_outputs, fortran_outputs)
        if written_difference := disagreement(call.written, fortran_run.written):
            differences.append(written_difference)
    return {
        "number": call.number,
        "caller": call.caller.upper() or None,
        "in": {"arguments": call.arguments, "common": call.common_inputs(), "cards": call.cards},
        "port": port_outputs,
        "fortran": fortran_outputs,
        "differences": differences,
    }


def _output_arguments(call: RecordedCall, runs: Sequence[RoutineRun[Any]]) -> list[str]:
    """Return the names of the routine's declared outputs, and of any other argument that a run changed."""
    return [
        name
        for name in call.outputs
        if name in call.routine.outputs
        or any(not same_bits(call.arguments[name], run.outputs[name]) for run in runs)
    ]


def _changed_common(call: RecordedCall, runs: Sequence[RoutineRun[Any]]) -> list[str]:
    """Return the names of the variables in COMMON that any of the runs changed.

    An array that is also an argument counts only as the argument, since the FORTRAN is given a copy of it.
    """
    return [
        name
        for name, before in call.common.items()
        if name not in call.aliases and any(not same_bits(before, run.common[name]) for run in runs)
    ]


def _call_outputs(run: RoutineRun[Any], argument_names: list[str], common_names: list[str]) -> CallOutputs:
    """Return the values that the named variables had after a run, and what the run wrote."""
    return {
        "arguments": {name: run.outputs[name] for name in argument_names},
        "common": {name: run.common[name] for name in common_names},
        "printer": run.written.printer,
        "punch": run.written.punch,
        "notices": run.written.notices,
        "drawing_count": len(list(run.written.drawings())),
    }


def _differing_variables(port: CallOutputs, fortran: CallOutputs) -> Iterator[str]:
    """Yield the name of each variable whose value differs between the engines in any bit."""
    for group, prefix in _NAME_PREFIXES.items():
        for name, value in port[group].items():
            if not same_bits(value, fortran[group][name]):
                yield prefix + name.upper()
