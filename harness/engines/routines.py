"""Call one routine of a program by itself, on either engine."""

import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ...legacy_fortran.loader import Call, Written
from ...port.runtime.arithmetic import NumberType
from ...port.runtime.machine import Machine
from ..writing.plurals import counted
from .running import CARD_COLUMNS, EngineRun, PortRun, new_common, run_fortran, run_port, to_zero_based
from .sources import Routine, routines

if TYPE_CHECKING:
    from rich.console import RenderableType

    from ...port.display import Printer

Output = TypeVar("Output", bound=EngineRun, covariant=True)
_DEVICES = ("reader", "out", "film")  # The attributes of the port's Machine that are not in COMMON.


@dataclass(frozen=True)
class RoutineResult:
    """The result of `call_routine`.

    `outputs` has the scalar results, and every array argument as the routine left it, by name.
    """

    outputs: dict[str, Any]
    common: dict[str, Any]
    printer: list[str]

    def _repr_pretty_(self, printer: "Printer", cycle: bool) -> None:
        """Show the outputs in IPython, with long arrays cut short."""
        from ..writing.notebook import view_as_text

        printer.text(view_as_text(self._view()))

    def _repr_html_(self) -> str:
        """Return the outputs for a notebook, with long arrays cut short."""
        from ..writing.notebook import view_as_html

        return view_as_html(self._view())

    def _view(self) -> "RenderableType":
        """Return a line for each output, and a line that says what else the result holds."""
        from ..writing.columns import plain_text

        outputs = [f"  {name} = {reprlib.repr(value)}" for name, value in self.outputs.items()]
        return plain_text(
            "The routine's outputs (.outputs):" if outputs else "The routine has no outputs.",
            *outputs,
            f"COMMON has {counted(len(self.common), 'variable')} (.common), "
            f"and the routine printed {counted(len(self.printer), 'line')} (.printer).",
        )


@dataclass(frozen=True)
class RoutineRun(Generic[Output]):
    """What one call of a routine left behind, in the same form for both engines. Arrays start at 0."""

    outputs: dict[str, Any]  # The scalar results and the array arguments, by name.
    common: dict[str, Any]
    written: Output  # What the call printed, punched and drew.


def call_routine(
    program: str,
    name: str,
    *arguments: Any,
    engine: str = "port",
    common: Mapping[str, Any] | None = None,
    cards: Sequence[str] = (),
) -> RoutineResult:
    """Call one routine of CALIB or CUDS by itself, and return its outputs, its COMMON and what it printed.

    The arguments are not checked as a deck would be. `fanfold explain NAME` shows what a routine takes.

    Args:
        program: "calib" or "cuds".
        name: The routine, such as "exact" or "cumul".
        arguments: Its input arguments, in order. A real must be a float. An array is a list or a NumPy array
            of the declared size, and starts at index 0.
        engine: "port" for the Python port (the default), or "fortran".
        common: The values of variables in COMMON, by name. All others are zero.
        cards: The cards that the routine can read.

    >>> fanfold.call_routine("calib", "linlin", 0.0, 0.0, 2.0, 2.0, 0.0, 2.0, 2.0, 0.0).outputs
    {'xa': 1.0, 'ya': 1.0}
    """
    if engine not in ("port", "fortran"):
        raise ValueError(f"the engine is 'port' or 'fortran', not {engine!r}")
    routine = routines(program).get(name.lower())
    if routine is None:
        raise ValueError(f"{program} has no routine {name!r}")
    if len(arguments) != len(routine.inputs):
        raise TypeError(f"{name} takes {len(routine.inputs)} arguments: {', '.join(routine.inputs)}")

    plain_arguments = [_without_numpy(value) for value in arguments]
    initial_common = _initial_common(program, common or {})
    padded_cards = [card.ljust(CARD_COLUMNS) for card in cards]
    run: RoutineRun[EngineRun]
    if engine == "port":
        run = run_routine_on_port(routine, plain_arguments, initial_common, padded_cards)
    else:
        run = run_routine_on_fortran(routine, plain_arguments, initial_common, padded_cards)
    return RoutineResult(run.outputs, run.common, run.written.printer)


def run_routine_on_port(
    routine: Routine,
    arguments: Sequence[Any],
    common: Mapping[str, Any],
    cards: Sequence[str],
    number_type: NumberType = float,
    film: bool = True,
) -> RoutineRun[PortRun]:
    """Call a routine of the port, with these COMMON variables set and these cards in the reader."""
    run = run_port(routine.program, cards, [Call(routine.name, arguments, common)], number_type, film)
    final_arguments = [to_zero_based(value) for value in run.arguments]
    return RoutineRun(outputs_of(routine, run.returned, final_arguments), common_of(run.com), run)


def run_routine_on_fortran(
    routine: Routine, arguments: Sequence[Any], common: Mapping[str, Any], cards: Sequence[str]
) -> RoutineRun[Written]:
    """Call a routine of the FORTRAN, with these COMMON variables set and these cards in the reader."""
    run = run_fortran(routine.program, cards, [Call(routine.name, arguments, common)], keep_common=True)
    return RoutineRun(outputs_of(routine, run.returned, run.arguments), run.common, run)


def common_of(machine: Machine) -> dict[str, Any]:
    """Return a copy of the port's COMMON, by variable name, with arrays that start at 0."""
    return {name: to_zero_based(value) for name, value in vars(machine).items() if name not in _DEVICES}


def outputs_of(routine: Routine, returned: Any, final_arguments: Sequence[Any]) -> dict[str, Any]:
    """Return, by name, the values that a call returned and its array arguments as it left them."""
    if len(routine.outputs) == 1:
        outputs = {routine.outputs[0]: returned}
    else:
        outputs = dict(zip(routine.outputs, returned or (), strict=True))
    for name, value in zip(routine.inputs, final_arguments, strict=True):
        if isinstance(value, list):
            outputs[name] = value
    return outputs


def _initial_common(program: str, variables: Mapping[str, Any]) -> dict[str, Any]:
    """Return the program's whole COMMON, which is zero except for the given variables."""
    common = common_of(new_common(program))
    if unknown := set(variables) - set(common):
        raise ValueError(f"not in the COMMON of {program}: {', '.join(sorted(unknown))}")
    return common | {name: _without_numpy(value) for name, value in variables.items()}


def _without_numpy(value: Any) -> Any:
    """Return a NumPy array as nested lists, a NumPy scalar as a Python number, and anything else as it is."""
    return value.tolist() if hasattr(value, "tolist") else value
