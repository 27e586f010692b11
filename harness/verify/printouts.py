"""Makes the same calls on the FORTRAN, the port and the port in period arithmetic."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...golden.cases import BLANK, Key
from ...legacy_fortran.loader import Call
from ...port.runtime.devices import PRINTER, Field
from ..engines.fields import fields_by_key, shown_value, with_reals
from ..engines.program import Program
from ..engines.routines import common_of
from ..engines.running import EngineRun, PortRun, disagreement, has_fortran, run_fortran, run_port
from ..writing.printout import paper_lines
from .recipes import Computed, RecipeOutput, Values

ENGINES = ("fortran", "port", "period")


class EnginePrintout:
    """One engine's printout, in which values are looked up by the names that the port gives its fields."""

    def __init__(self, fields: Sequence[Field], lines: Sequence[str]) -> None:
        self.fields = fields_by_key(fields)
        self.lines = lines

    def get(self, *path: str | int, occurrence: int = 1) -> Computed | None:
        """Return the value and the printed text of a field, or None if the run did not write that field.

        `path` names the field, as in `get("grid", "number")`. `occurrence` counts from 1 among the fields
        with that path. A field that did not go to the printer has no text.
        """
        field = self.fields.get((path, occurrence))
        if field is None:
            return None
        if field.device != PRINTER:
            return Computed(shown_value(field))
        line = self.lines[field.line] if field.line < len(self.lines) else ""
        text = line[field.column : field.column + field.edit.width].strip()
        return Computed(shown_value(field), text=text or BLANK, line=field.line)

    def sheets(self, values: Values) -> list[str]:
        """Return all lines of the sheets of paper from the first of these values to the last."""
        value_lines = [value.line for value in values.values() if value.line is not None]
        if not value_lines:
            return []
        # A 1 in the first column tells the printer to start a new sheet.
        sheet_starts = [0, *(index for index, line in enumerate(self.lines) if line.startswith("1"))]
        start = max(index for index in sheet_starts if index <= min(value_lines))
        end = min((index for index in sheet_starts if index > max(value_lines)), default=None)
        return [line.text for line in paper_lines(self.lines[start:end])]


FieldPath = tuple[str | int, ...]  # The name of a printed field, such as ("grid", "number").
PickedValues = dict[Key, Computed | None]  # An engine's value for each cell of a figure, if it printed one.
ValuePicker = Callable[[EnginePrintout], PickedValues]
CommonValues = dict[str, Any]  # The variables in a program's COMMON blocks, by name.


def read_golden_cards(file: Path) -> list[str]:
    """Return the cards in a file of a golden case, padded to 80 columns."""
    return [line.ljust(80) for line in file.read_text(encoding="ascii").splitlines()]


def port_printout(program: Program, cards: Sequence[str], calls: Sequence[Call]) -> EnginePrintout:
    """Make the calls on the port, and return its values without their text, which is enough for a bound."""
    return EnginePrintout(run_port(program.name, cards, calls, film=False).fields, ())


def run_on_every_engine(
    program: Program,
    cards: Sequence[str],
    calls: Sequence[Call],
    pick: ValuePicker,
    bounds: Mapping[Key, float] | None = None,
    second_calls: Callable[[CommonValues], Sequence[Call]] | None = None,
) -> RecipeOutput:
    """Make the calls on each available engine, and return the values that `pick` reads from its printout.

    `bounds` gives the rounding bound of each value. If `second_calls` is given, each engine runs twice:
    the function turns the engine's COMMON after the first run into the calls of the second run, and the
    values are read from that. The FORTRAN and the port must agree in both runs.
    """
    bounds = bounds or {}
    engines = [engine for engine in ENGINES if engine != "fortran" or has_fortran()]
    keep_common = second_calls is not None
    runs = {engine: _run_engine(engine, program, cards, calls, keep_common) for engine in engines}
    engines_agree = _fortran_agrees_with_port(runs)
    if second_calls:
        runs = {
            engine: _run_engine(engine, program, cards, second_calls(_common_after(run)), keep_common)
            for engine, run in runs.items()
        }
        engines_agree = engines_agree and _fortran_agrees_with_port(runs)

    values = {}
    sheets = {}
    for engine, run in runs.items():
        printout = EnginePrintout(_named_fields(run, runs["port"]), run.printer)
        values[engine] = {
            key: replace(value, bound=bounds.get(key, 0)) for key, value in pick(printout).items() if value
        }
        sheets[engine] = printout.sheets(values[engine])
    return RecipeOutput(values, engines_agree, sheets)


def _run_engine(
    engine: str, program: Program, cards: Sequence[str], calls: Sequence[Call], keep_common: bool
) -> EngineRun:
    """Make the calls on one of ENGINES. With `keep_common`, the FORTRAN also returns its COMMON."""
    if engine == "fortran":
        return run_fortran(program.name, cards, calls, keep_common=keep_common)
    if engine == "period":
        return run_port(program.name, cards, calls, program.period, film=False)
    return run_port(program.name, cards, calls)


def _fortran_agrees_with_port(runs: Mapping[str, EngineRun]) -> bool | None:
    """Return whether the FORTRAN's run and the port's agree in every bit, or None if only the port ran."""
    if "fortran" not in runs:
        return None
    return disagreement(runs["port"], runs["fortran"]) is None


def _common_after(run: EngineRun) -> CommonValues:
    """Return the variables that a run of either engine left in COMMON."""
    return common_of(run.com) if isinstance(run, PortRun) else run.common


def _named_fields(run: EngineRun, port: EngineRun) -> Sequence[Field]:
    """Return the fields that a run wrote. `port` is the port's run of the same calls.

    Only the port names its fields, so the FORTRAN's real numbers are put into the port's fields, in order.
    If the two wrote different counts of numbers, they cannot be paired, and there are no fields.
    """
    if isinstance(run, PortRun):
        return run.fields
    assert isinstance(port, PortRun)
    reals = run.reals()
    if len(reals) != len(port.reals()):
        return []
    return with_reals(port.fields, reals)
