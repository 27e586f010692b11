"""What a CUDS deck says, and the cards that say it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from ....port.cuds import rdrun
from ...engines.program import Deck
from ...reading.layout import CardLayout
from ...results import Json, envelope
from ..program import PROGRAM
from ..schema import TankTable

ENDS = tuple((f"first point of section {j}", f"last point of section {j}") for j in range(1, 6))
CHI_SQUARE = CardLayout(
    "chi-square card",
    rdrun.F94,
    [f"P = {p} point for {df} df" for p in ("0.10", "0.05") for df in range(1, 10)],
)
F_TEST = CardLayout(
    "F card", rdrun.F94, [f"{use} point for {df} df" for use in ("unused", "P = 0.10") for df in range(1, 10)]
)
TITLE = CardLayout(
    "title card",
    rdrun.F95,
    (
        *("title", "standard_value", "month", "day", "year", "x_unit", "y_unit", "r_unit"),
        *("x_decimals", "y_decimals", "r_decimals", "instrument_factor"),
    ),
)
SUBSET = CardLayout(
    "subset card",
    rdrun.F96,
    (*(end for ends in ENDS for end in ends), "suspect", "maverick", "option", "average"),
)
DATA = CardLayout("data card", rdrun.F97, ("y_increment", "x", "dt", "dm", "number", "end"))
CLOSING = DATA.punch({"end": 1})


@dataclass(frozen=True)
class Reading:
    """One data card: what was added since the last point, the instrument, and the two densities."""

    number: int
    y_increment: float
    x: float
    dt: float = 1.0
    dm: float = 1.0


@dataclass(frozen=True)
class TankRun:
    """`readings` are in card order. A `standard_value` of 0 means 1; an `instrument_factor` of 0, no R."""

    title: str
    readings: Sequence[Reading]
    sections: Sequence[tuple[int, int]]
    suspect: float
    maverick: float
    option: int = 1
    average: int = 1
    standard_value: float = 0.0
    month: int = 0
    day: int = 0
    year: int = 0
    x_unit: str = ""
    y_unit: str = ""
    r_unit: str = ""
    x_decimals: int = 2
    y_decimals: int = 2
    r_decimals: int = 0
    instrument_factor: float = 0.0

    @property
    def is_skipped(self) -> bool:
        """Return whether CUDS passes over this run, as it does unless `suspect` is below `maverick`."""
        return self.suspect >= self.maverick


@dataclass
class CudsDeck(Deck):
    """`chi_square` and `f` are the 18 numbers of each probability card."""

    program = PROGRAM
    chi_square: list[float]
    f: list[float]
    runs: list[TankRun]
    table: TankTable | None = None  # Cards hold only numbers; this has the user's names for them.

    def parsed(self) -> Json:
        return envelope("cuds-input", {"x, y, r": "as named in each run"}) | {
            "chi_square": self.chi_square,
            "f": self.f,
            "runs": [asdict(run) for run in self.runs],
        }


def punch_cuds(chi_square: Sequence[float], f: Sequence[float], runs: Sequence[TankRun]) -> list[str]:
    tables = [
        layout.punch(dict(zip(layout.names, points, strict=True)))
        for layout, points in ((CHI_SQUARE, chi_square), (F_TEST, f))
    ]
    return tables + [card for run in runs for card in _run_cards(run)]


def _run_cards(run: TankRun) -> Iterator[str]:
    yield TITLE.punch({name: getattr(run, name) for name in TITLE.names})
    fields: dict[str, Any] = {name: getattr(run, name) for name in SUBSET.names[10:]}
    for names, section in zip(ENDS, run.sections, strict=False):
        fields |= dict(zip(names, section, strict=True))
    yield SUBSET.punch(fields)
    for reading in run.readings:
        yield DATA.punch(vars(reading))
    yield CLOSING
