"""Replays the port's recorded calls on the FORTRAN, and holds the two to each other."""

from collections.abc import Iterator

from ...legacy_fortran import loader
from ...legacy_fortran.loader import Written
from ..descriptor import ProgramSubject
from ..engines.build import compiler
from ..engines.program import Deck
from ..engines.recording import RecordedCall, record_calls
from ..engines.routines import RoutineRun
from ..engines.running import EngineRun, disagreement, same_bits
from ..engines.settings import Settings, errata_ids
from ..engines.sources import Routine
from ..results import FORMAT
from .schema import Outcome, Place, Scalar, TracedCall, TraceResult, Value

_PREFIXES: dict[Place, str] = {"arguments": "", "common": "COMMON "}


def trace_routine(
    subject: ProgramSubject, deck: Deck, settings: Settings, routine: Routine, numbers: range
) -> TraceResult:
    calls, counts = record_calls(deck, settings, [routine], numbers)
    replays = [call.replay_on_fortran() if loader.available() else None for call in calls]
    traced = [compared(call, replay) for call, replay in zip(calls, replays, strict=True)]
    return {
        "format": FORMAT,
        "kind": "trace",
        "units": dict(subject.teaching.TRACE_UNITS),
        "inputs": [{"name": name, "sha256": digest} for name, digest in deck.inputs.items()],
        "program": subject.name,
        "routine": routine.name.upper(),
        "corrected": errata_ids(subject.name, settings.corrected),
        "compiler": compiler() if any(replays) else None,
        "call_count": counts[routine.name],
        "engines_agree": not any(call["differences"] for call in traced) if any(replays) else None,
        "calls": traced,
    }


def compared(call: RecordedCall, replay: RoutineRun[Written] | None) -> TracedCall:
    sides: dict[str, tuple[dict[str, Value], dict[str, Value], EngineRun]] = {
        "port": (call.outputs, call.common_after, call.written)
    }
    if replay:
        sides["fortran"] = (replay.outputs, replay.common, replay.written)
    arguments = [
        name
        for name in call.outputs
        if name in call.routine.outputs
        or any(not same_bits(call.arguments[name], side[0][name]) for side in sides.values())
    ]
    # The FORTRAN got a copy of an array that is both an argument and in COMMON: it counts as the argument.
    common = [
        name
        for name, before in call.common.items()
        if name not in call.aliases and any(not same_bits(before, side[1][name]) for side in sides.values())
    ]
    engines: dict[str, Outcome] = {
        engine: {
            "arguments": {name: outputs[name] for name in arguments},
            "common": {name: state[name] for name in common},
            "printer": run.printer,
            "punch": run.punch,
            "notices": run.notices,
            "drawing_count": len(list(run.drawings())),
        }
        for engine, (outputs, state, run) in sides.items()
    }
    differences = list(_differences(engines["port"], engines["fortran"])) if replay else []
    if replay and (said := disagreement(call.written, replay.written)):
        differences.append(said)
    return {
        "number": call.number,
        "caller": call.caller.upper() or None,
        "in": {
            "arguments": call.arguments,
            "common": call.common_inputs(),
            "cards": call.cards,
        },
        "port": engines["port"],
        "fortran": engines.get("fortran"),
        "differences": differences,
    }


def _differences(port: Outcome, fortran: Outcome) -> Iterator[str]:
    for place, prefix in _PREFIXES.items():
        for name, value in port[place].items():
            if not same_bits(value, fortran[place][name]):
                yield prefix + name.upper()


def elements(value: Value) -> dict[tuple[int, ...], Scalar]:
    """An array's elements by their subscripts, in FORTRAN's order. A scalar has none."""
    if not isinstance(value, list):
        return {(): value}
    found = {(k, *rest): item for k, row in enumerate(value, 1) for rest, item in elements(row).items()}
    return dict(sorted(found.items(), key=lambda pair: pair[0][::-1]))
