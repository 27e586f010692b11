"""A whole run of CALIB or CUDS on a checked deck, and everything that it gives."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ...port.runtime.devices import Field
from ...port.runtime.film import Drawing
from ..errors import InputError
from ..writing.printout import as_asa, as_text
from ..writing.results import Json
from .deck import Deck
from .fields import field_tree, shown_value, with_reals
from .running import EngineRun, PortRun, period_type, run_fortran, run_port, whole
from .settings import Settings

if TYPE_CHECKING:
    from .noise import Noise


@dataclass
class ProgramRun:
    deck: Deck
    settings: Settings
    engine: str = "port"
    arithmetic: str = "ieee"
    in_worker: bool = False

    def __post_init__(self) -> None:
        if self.engine not in ("port", "fortran"):
            raise InputError(f"the engine is 'port' or 'fortran', not {self.engine!r}")
        if self.arithmetic not in ("ieee", "period"):
            raise InputError(f"the arithmetic is 'ieee' or 'period', not {self.arithmetic!r}")
        if self.engine == "fortran" and self.arithmetic == "period":
            raise InputError("only the port runs in period arithmetic: leave out --engine fortran")

    @property
    def program(self) -> str:
        return self.deck.program

    @cached_property
    def port(self) -> PortRun:
        number_type = period_type(self.program) if self.arithmetic == "period" else float
        return run_port(self.program, self.deck.cards, whole(self.program, self.settings), number_type)

    @cached_property
    def written(self) -> EngineRun:
        if self.engine == "port":
            return self.port
        calls = whole(self.program, self.settings)
        return run_fortran(self.program, self.deck.cards, calls, in_worker=self.in_worker)

    def printout(self, asa: bool = False) -> str:
        return (as_asa if asa else as_text)(self.written.printer)

    def drawings(self) -> list[Drawing]:
        return [
            Drawing(name, text, tuple(map(float, values))) for name, text, values in self.written.drawings()
        ]

    @property
    def notices(self) -> list[str]:
        said = (" ".join(line.split()) for line in self.written.notices)
        return list(dict.fromkeys([*self.deck.notices, *said]))

    @cached_property
    def fields(self) -> list[Field]:
        """Only the port knows what a field means, so the FORTRAN's values go in the port's places."""
        if self.written is self.port:
            return self.port.fields
        if self.written.printer != self.port.printer:
            raise InputError(
                f"{self.deck.name}: the two engines print different lines, so the FORTRAN's values cannot be "
                f"named; `fanfold check {self.program} --deck` shows where"
            )
        return with_reals(self.port.fields, self.written.reals())

    @cached_property
    def tree(self) -> Json:
        tree = field_tree(self.fields)
        for job in tree.get("jobs", ()):
            job["calibration"] = _calibration(job)
        return tree

    @cached_property
    def noise(self) -> "Noise":
        from .noise import Noise

        return Noise(self.program, self.deck.cards, whole(self.program, self.settings), self.fields)

    def noise_bound(self, *path: str | int) -> float:
        """The noise bound of the result at this path of the JSON, in the result's unit."""
        node = self.tree
        for part in path:
            node = node[part]  # type: ignore[index]
        if not isinstance(node, Field) or isinstance(shown_value(node), str):
            raise KeyError(f"{path} is not a number")
        return self.noise.bound(node)


def _calibration(job: Json) -> Json:
    """What equations 34 and 63 need, in the form that `run comparator` gives too."""
    pointings = [pointing for case in job["cases"] for pointing in case["pointings"]]
    return {
        **{key: job["linear"][key] for key in ("scale_x", "scale_y", "alpha")},
        **{key: job["nonlinear"][key] for key in ("polynomial_x", "polynomial_y")},
        "range": {
            axis: [pick((pointing[axis] for pointing in pointings), key=shown_value) for pick in (min, max)]
            for axis in "xy"
        },
    }
