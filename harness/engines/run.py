"""A whole run of a program on a checked deck, and everything that it gives."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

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


@dataclass
class ProgramRun:
    deck: Deck
    settings: Settings
    engine: str = "port"
    arithmetic: str = "ieee"
    film: bool = True  # A run whose drawings nobody will ask for is quicker without.

    def __post_init__(self) -> None:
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
        number_type = self.program.period if self.arithmetic == "period" else float
        calls = self.program.main_calls(self.settings)
        return run_port(self.program.name, self.deck.cards, calls, number_type, self.film)

    @cached_property
    def written(self) -> EngineRun:
        if self.engine == "port":
            return self.port
        calls = self.program.main_calls(self.settings)
        return run_fortran(self.program.name, self.deck.cards, calls)

    def printout(self, asa: bool = False) -> str:
        return (as_asa if asa else as_text)(self.written.printer)

    def drawings(self) -> list[Drawing]:
        return [
            Drawing(name, text, tuple(map(float, values))) for name, text, values in self.written.drawings()
        ]

    @property
    def notices(self) -> list[str]:
        """The notices of the deck's checks and of the program, each once."""
        return self._after_deck_notices(map(_single_spaced, self.written.notices))

    def _after_deck_notices(self, program_notices: Iterable[str]) -> list[str]:
        """Return the deck's notices, worded, and then the program's, without repeats."""
        return list(dict.fromkeys([*map(str, self.deck.notices), *program_notices]))

    @cached_property
    def fields(self) -> list[Field]:
        """Only the port knows what a field means, so the FORTRAN's values go in the port's places."""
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
        tree = field_tree(self.fields)
        if self.program.arrange:
            self.program.arrange(tree)
        return tree

    def result(self, units: Mapping[str, str]) -> Json:
        """Every written value at full precision, by name. The subject adds to it, and gives it a type."""
        return envelope(self.program.name, units, self.deck.inputs) | {
            "engine": self.engine,
            **({"compiler": compiler()} if self.engine == "fortran" else {}),
            "arithmetic": self.arithmetic,
            "corrected": errata_ids(self.program.name, self.settings.corrected),
            "notices": self.notices,
            **finite(tree_values(self.tree)),
        }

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

    def wrote_notice(self, *formats: Format) -> bool:
        """Return whether the program wrote a notice with one of these formats of the port."""
        if not self.written.notices:
            return False
        return any(form in formats for _device, form, *_ in self.port.com.out.records)

    @cached_property
    def noise(self) -> "Noise":
        from .noise import program_noise

        return program_noise(
            self.program, self.deck.cards, self.program.main_calls(self.settings), self.fields
        )

    def noise_bound(self, *path: str | int) -> float:
        """The noise bound of the result at this path of the JSON, in the result's unit."""
        node = self.tree
        for part in path:
            node = node[part]  # type: ignore[index]
        if not isinstance(node, Field) or isinstance(shown_value(node), str):
            raise KeyError(f"{path} is not a number")
        return self.noise.bound(node)


def _single_spaced(line: str) -> str:
    """Return a line without the blanks that pad its FORTRAN fields."""
    return " ".join(line.split())
