"""A complete run of a program on a checked deck, with its printout, notices and results."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ...port.runtime.devices import NOTICES, Field
from ...port.runtime.film import Drawing
from ...port.runtime.format import Format
from ..errors import InputError
from ..results import Json, envelope, finite
from ..writing.printout import as_asa, as_text
from .build import compiler
from .fields import Tree, field_tree, shown_value, tree_values, with_reals
from .program import Deck, Program
from .running import EngineRun, PortRun, run_fortran, run_port
from .settings import Settings, errata_ids

if TYPE_CHECKING:
    from .noise import Noise


class WrittenNotice(NamedTuple):
    """A notice that a program wrote, with the values in it and the path of the result that was being made."""

    text: str
    values: tuple[object, ...]
    path: tuple[str | int, ...]


@dataclass
class ProgramRun:
    """A run of a program on a deck. The program runs when an output is first asked for, and only once.

    `engine` is "port" (Python) or "fortran". `arithmetic` is "ieee", or "period" for that of the original
    machine.
    """

    deck: Deck
    settings: Settings
    engine: str = "port"
    arithmetic: str = "ieee"
    film: bool = True  # Whether to record the microfilm drawings. A run is quicker without them.

    def __post_init__(self) -> None:
        """Raise InputError for an unknown engine or arithmetic, or for a pair that cannot run."""
        if self.engine not in ("port", "fortran"):
            raise InputError(f"the engine is 'port' or 'fortran', not {self.engine!r}")
        if self.arithmetic not in ("ieee", "period"):
            raise InputError(f"the arithmetic is 'ieee' or 'period', not {self.arithmetic!r}")
        if self.engine == "fortran" and self.arithmetic == "period":
            raise InputError("only the port runs in period arithmetic: leave out --engine fortran")

    @property
    def program(self) -> Program:
        return self.deck.program

    @cached_property
    def port(self) -> PortRun:
        """Return the port's run of the deck. It is needed with either engine, because it names the fields."""
        number_type = self.program.period if self.arithmetic == "period" else float
        calls = self.program.main_calls(self.settings)
        return run_port(self.program.name, self.deck.cards, calls, number_type, self.film)

    @cached_property
    def written(self) -> EngineRun:
        """Return the chosen engine's run of the deck, which holds the lines and cards that it wrote."""
        if self.engine == "port":
            return self.port
        calls = self.program.main_calls(self.settings)
        return run_fortran(self.program.name, self.deck.cards, calls)

    def printout(self, asa: bool = False) -> str:
        """Return the printout as plain text, or with `asa`, with the printer's control codes in column 1."""
        if asa:
            return as_asa(self.written.printer)
        return as_text(self.written.printer)

    def drawings(self) -> list[Drawing]:
        """Return the calls that the program made to draw on microfilm, with their numbers as floats."""
        return [
            Drawing(name, text, tuple(map(float, values))) for name, text, values in self.written.drawings()
        ]

    @property
    def notices(self) -> list[str]:
        """Return the notices of the deck's checks and of the program, each once."""
        return self._after_deck_notices(map(_single_spaced, self.written.notices))

    def _after_deck_notices(self, program_notices: Iterable[str]) -> list[str]:
        """Return the deck's notices, worded, and then the program's, without repeats."""
        return list(dict.fromkeys([*map(str, self.deck.notices), *program_notices]))

    @cached_property
    def fields(self) -> list[Field]:
        """Return every value that the chosen engine wrote, with its name and its position.

        Only the port names its fields, so the FORTRAN's values are put into the port's fields. Raise
        InputError if that cannot be done because the two printouts differ.
        """
        if self.written is self.port:
            return self.port.fields
        if self.written.printer != self.port.printer:
            raise InputError(
                f"{self.deck.name}: the two engines print different lines, so the FORTRAN's values cannot be "
                f"named; `fanfold check {self.program.name} --deck` shows where"
            )
        return with_reals(self.port.fields, self.written.reals())

    @cached_property
    def tree(self) -> Tree:
        """Return the written fields, nested by their names as in the JSON result."""
        tree = field_tree(self.fields)
        if self.program.arrange:
            self.program.arrange(tree)
        return tree

    def result(self, units: Mapping[str, str]) -> Json:
        """Return the JSON result: how the program was run, and every written value at full precision.

        `units` names the unit of each kind of quantity. The program's own package adds further keys.
        """
        result = envelope(self.program.name, units, self.deck.inputs)
        result["engine"] = self.engine
        if self.engine == "fortran":
            result["compiler"] = compiler()
        result["arithmetic"] = self.arithmetic
        result["corrected"] = errata_ids(self.program.name, self.settings.corrected)
        result["notices"] = self.notices
        result.update(finite(tree_values(self.tree)))
        return result

    def notices_naming(self, noun: str, name: Callable[[int], str]) -> list[str]:
        """Return the notices, with a table's own name wherever the program numbers a case or a run.

        The port marks such a number as the field `_case` or `_run`, which follows its `noun` on the line.
        `name` takes the index of the case or run, and gives what replaces both the noun and the number.
        """
        lines = self.written.notices
        if not lines or lines != self.port.notices:
            return self.notices
        renamed = [_single_spaced(line) for line in lines]
        for field in self.port.fields:
            if field.device == NOTICES and field.path[-1] == f"_{noun}":
                line = lines[field.line]
                before = line[: field.column - len(f"{noun} ")]
                after = line[field.column + field.edit.width :]
                renamed[field.line] = _single_spaced(f"{before}{{}}{after}").format(name(field.value - 1))
        return self._after_deck_notices(renamed)

    def notices_written_with(self, *formats: Format) -> list[WrittenNotice]:
        """Return the notices that the program wrote with one of these formats of the port."""
        if not self.written.notices:
            return []
        return [
            WrittenNotice(
                _single_spaced(" ".join(next(form.write_all([items], self.port.com.out.cdc)))), items, path
            )
            for device, form, items, _stage, path, _at in self.port.com.out.records
            if device == NOTICES and form in formats
        ]

    @cached_property
    def noise(self) -> "Noise":
        """Return the estimate of how far rounding in the arithmetic can move each field of this run."""
        from .noise import program_noise

        calls = self.program.main_calls(self.settings)
        return program_noise(self.program, self.deck.cards, calls, self.port.fields)

    def noise_bound(self, *path: str | int) -> float:
        """Return how far rounding in the arithmetic can move the number at this path of the JSON result.

        The bound is in the number's own unit. Raise KeyError if the path leads to something else.
        """
        node = self.tree
        for part in path:
            node = node[part]  # type: ignore[index]
        if not isinstance(node, Field) or isinstance(shown_value(node), str):
            raise KeyError(f"{path} is not a number")
        return self.noise.bound(node)


def _single_spaced(line: str) -> str:
    """Return a line without the blanks that pad its FORTRAN fields."""
    return " ".join(line.split())
