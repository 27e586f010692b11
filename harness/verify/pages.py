"""Makes the same calls on the FORTRAN, the port and the port in period arithmetic."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ...golden.cases import Key
from ...legacy_fortran import loader
from ...legacy_fortran.loader import Call
from ...port.runtime.devices import PRINTER, Field
from ..engines.fields import keyed, shown_value, with_reals
from ..engines.program import Program
from ..engines.running import disagreement, run_fortran, run_port
from .judge import Computed, Outcome, Values

BLANK = "(blank)"


class Page:
    """One engine's printout, read at the places where the port put its fields."""

    def __init__(self, fields: Sequence[Field], lines: Sequence[str]) -> None:
        self.fields, self.lines = keyed(fields), lines

    def get(self, *path: str | int, occurrence: int = 1) -> Computed | None:
        field = self.fields.get((path, occurrence))
        if field is None:
            return None
        if field.device != PRINTER:
            return Computed(shown_value(field))
        line = self.lines[field.line] if field.line < len(self.lines) else ""
        return Computed(
            shown_value(field), text=line[field.column : field.column + field.edit.width].strip() or BLANK
        )


Pick = Callable[[Page], Mapping[Key, Computed | None]]


def cards_of(file: Path) -> list[str]:
    return [line.ljust(80) for line in file.read_text(encoding="ascii").splitlines()]


def port_page(program: Program, cards: Sequence[str], calls: Sequence[Call]) -> Page:
    """For bounds: the values alone, without their text."""
    return Page(run_port(program.name, cards, calls, film=False).fields, ())


def on_every_engine(
    program: Program,
    cards: Sequence[str],
    calls: Sequence[Call],
    pick: Pick,
    bounds: Mapping[Key, float] | None = None,
) -> Outcome:
    def values(page: Page) -> Values:
        return {
            key: replace(cell, bound=(bounds or {}).get(key, 0)) for key, cell in pick(page).items() if cell
        }

    port = run_port(program.name, cards, calls)
    period = run_port(program.name, cards, calls, program.period, film=False)
    engines, agree = {}, None
    if loader.available():
        fortran = run_fortran(program.name, cards, calls)
        agree = disagreement(port, fortran) is None
        reals = fortran.reals()
        fields = with_reals(port.fields, reals) if len(reals) == len(port.reals()) else []
        engines["fortran"] = values(Page(fields, fortran.printer))
    engines["port"] = values(Page(port.fields, port.printer))
    engines["period"] = values(Page(period.fields, period.printer))
    return Outcome(engines, agree)
