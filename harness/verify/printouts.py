"""Makes the same calls on the FORTRAN, the port and the port in period arithmetic."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...golden.cases import BLANK, Key
from ...legacy_fortran import loader
from ...legacy_fortran.loader import Call
from ...port.runtime.devices import PRINTER, Field
from ..engines.fields import fields_by_key, shown_value, with_reals
from ..engines.program import Program
from ..engines.routines import common_of
from ..engines.running import EngineRun, PortRun, disagreement, run_fortran, run_port
from ..writing.printout import paper_lines
from .recipes import Computed, RecipeOutput, Values

ENGINES = ("fortran", "port", "period")


class EnginePrintout:
    """One engine's printout, read at the places where the port put its fields."""

    def __init__(self, fields: Sequence[Field], lines: Sequence[str]) -> None:
        self.fields, self.lines = fields_by_key(fields), lines

    def get(self, *path: str | int, occurrence: int = 1) -> Computed | None:
        field = self.fields.get((path, occurrence))
        if field is None:
            return None
        if field.device != PRINTER:
            return Computed(shown_value(field))
        line = self.lines[field.line] if field.line < len(self.lines) else ""
        text = line[field.column : field.column + field.edit.width].strip()
        return Computed(shown_value(field), text=text or BLANK, line=field.line)

    def sheets(self, values: Values) -> list[str]:
        """The whole sheets of paper on which these values stand."""
        used = [value.line for value in values.values() if value.line is not None]
        if not used:
            return []
        tops = [0, *(k for k, line in enumerate(self.lines) if line[:1] == "1")]
        start = max(top for top in tops if top <= min(used))
        end = min((top for top in tops if top > max(used)), default=None)
        return [line.text for line in paper_lines(self.lines[start:end])]


Picked = dict[Key, Computed | None]
Pick = Callable[[EnginePrintout], Picked]
Common = dict[str, Any]


def cards_of(file: Path) -> list[str]:
    return [line.ljust(80) for line in file.read_text(encoding="ascii").splitlines()]


def port_printout(program: Program, cards: Sequence[str], calls: Sequence[Call]) -> EnginePrintout:
    """For bounds: the values alone, without their text."""
    return EnginePrintout(run_port(program.name, cards, calls, film=False).fields, ())


def on_every_engine(
    program: Program,
    cards: Sequence[str],
    calls: Sequence[Call],
    pick: Pick,
    bounds: Mapping[Key, float] | None = None,
    then: Callable[[Common], Sequence[Call]] | None = None,
) -> RecipeOutput:
    """`then` makes a second run, which is the one that is read, from each engine's own COMMON."""

    def run(engine: str, calls: Sequence[Call]) -> EngineRun:
        if engine == "fortran":
            return run_fortran(program.name, cards, calls, keep_common=then is not None)
        if engine == "period":
            return run_port(program.name, cards, calls, program.period, film=False)
        return run_port(program.name, cards, calls)

    def parted() -> bool:
        return "fortran" in runs and disagreement(runs["port"], runs["fortran"]) is not None

    runs = {engine: run(engine, calls) for engine in ENGINES if engine != "fortran" or loader.available()}
    split = parted()
    if then:
        runs = {
            engine: run(engine, then(common_of(first.com) if isinstance(first, PortRun) else first.common))
            for engine, first in runs.items()
        }
        split = split or parted()
    values, sheets = {}, {}
    for engine, done in runs.items():
        printout = EnginePrintout(_fields(done, runs["port"]), done.printer)
        values[engine] = {
            key: replace(cell, bound=(bounds or {}).get(key, 0))
            for key, cell in pick(printout).items()
            if cell
        }
        sheets[engine] = printout.sheets(values[engine])
    return RecipeOutput(values, not split if "fortran" in runs else None, sheets)


def _fields(run: EngineRun, port: EngineRun) -> Sequence[Field]:
    if isinstance(run, PortRun):
        return run.fields
    assert isinstance(port, PortRun)
    reals = run.reals()
    return with_reals(port.fields, reals) if len(reals) == len(port.reals()) else []
