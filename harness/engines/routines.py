"""One routine, called alone on either engine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...legacy_fortran.loader import Call
from ...port.runtime.machine import Machine
from .running import from_zero, new_common, run_fortran, run_port
from .sources import Routine, routines

_DEVICES = ("reader", "out", "film")


@dataclass(frozen=True)
class RoutineResult:
    """`outputs` has the scalar results and every array argument as the routine left it, by name."""

    outputs: dict[str, Any]
    common: dict[str, Any]
    printer: list[str]


def common_of(com: Machine) -> dict[str, Any]:
    """A copy of the port's COMMON, with arrays that start at 0."""
    return {name: from_zero(value) for name, value in vars(com).items() if name not in _DEVICES}


def call_routine(
    program: str,
    name: str,
    *arguments: Any,
    engine: str = "port",
    common: Mapping[str, Any] | None = None,
    cards: Sequence[str] = (),
) -> RoutineResult:
    """Call a routine of CALIB or CUDS, such as `exact` or `cumul`, with its input arguments in order.

    Arrays are lists or NumPy arrays of the declared size; reals must be floats. COMMON is zero but for
    `common`, and `cards` are in the reader. Nothing is checked as a deck would be.
    """
    if engine not in ("port", "fortran"):
        raise ValueError(f"the engine is 'port' or 'fortran', not {engine!r}")
    routine = routines(program).get(name.lower())
    if routine is None:
        raise ValueError(f"{program} has no routine {name!r}")
    if len(arguments) != len(routine.inputs):
        raise TypeError(f"{name} takes {len(routine.inputs)} arguments: {', '.join(routine.inputs)}")
    state = common_of(new_common(program))
    if unknown := set(common or ()) - set(state):
        raise ValueError(f"not in the COMMON of {program}: {', '.join(sorted(unknown))}")
    state |= {key: _listed(value) for key, value in (common or {}).items()}
    calls = [Call(routine.name, [_listed(value) for value in arguments], state)]
    deck = [card.ljust(80) for card in cards]
    if engine == "port":
        run = run_port(program, deck, calls)
        returned, state, printer = run.returned, common_of(run.com), run.printer
        after = [from_zero(value) for value in run.arguments]
    else:
        written = run_fortran(program, deck, calls, keep_common=True)
        returned, after, state, printer = written.returned, written.arguments, written.common, written.printer
    return RoutineResult(outputs_of(routine, returned, after), state, printer)


def outputs_of(routine: Routine, returned: Any, arguments: Sequence[Any]) -> dict[str, Any]:
    """What a call returned, and its array arguments as it left them, by name."""
    values = (returned,) if len(routine.outputs) == 1 else returned or ()
    return dict(zip(routine.outputs, values, strict=True)) | {
        key: value for key, value in zip(routine.inputs, arguments, strict=True) if isinstance(value, list)
    }


def _listed(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else value
