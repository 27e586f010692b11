"""Defines the layout of each CUDS card and the contents of a deck, and punches those contents as cards.

A deck starts with two probability cards, which hold critical values of chi square and F. Each run, which is
one filling of the tank, then has a title card, a subset card, a data card for each point and a closing card.
"""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import chain
from typing import Any

from ....port.cuds import rdrun
from ...engines.program import Deck
from ...reading.layout import CardLayout
from ...results import Json, envelope
from ..program import PROGRAM
from ..schema import TankTable

MOST_SECTIONS = 5  # In one run.
MOST_DECIMALS = 4  # Of a converted value.
TITLE_WIDTH = 40
UNIT_WIDTH = 6
TABULATED_DF = range(1, 10)  # The degrees of freedom for which each half of a probability card has a value.

SECTION_FIELDS = tuple(
    (f"first point of section {number}", f"last point of section {number}")
    for number in range(1, MOST_SECTIONS + 1)
)
SUBSET_SETTINGS = ("suspect", "maverick", "option", "average")  # The subset card's fields after the sections.
READING_FIELDS = ("y_increment", "x", "dt", "dm", "number")

CHI_SQUARE = CardLayout(
    "chi-square card",
    rdrun.F94,
    [f"P = {p} point for {df} df" for p in ("0.10", "0.05") for df in TABULATED_DF],
)
F_TEST = CardLayout(
    "F card", rdrun.F94, [f"{use} point for {df} df" for use in ("unused", "P = 0.10") for df in TABULATED_DF]
)
TITLE = CardLayout(
    "title card",
    rdrun.F95,
    (
        *("title", "standard_value", "month", "day", "year", "x_unit", "y_unit", "r_unit"),
        *("x_decimals", "y_decimals", "r_decimals", "instrument_factor"),
    ),
)
SUBSET = CardLayout("subset card", rdrun.F96, (*chain.from_iterable(SECTION_FIELDS), *SUBSET_SETTINGS))
DATA = CardLayout("data card", rdrun.F97, (*READING_FIELDS, "end"))
CLOSING = DATA.punch({"end": 1})


@dataclass(frozen=True)
class Reading:
    """One data card: what was added since the last point, the instrument, and the two densities."""

    number: int
    y_increment: float
    x: float
    dt: float = 1.0  # The density of the tank's liquid.
    dm: float = 1.0  # The density of the manometer's liquid.


@dataclass(frozen=True)
class TankRun:
    """The contents of one run. X is the level, Y the volume, and R a replacement instrument's reading."""

    title: str
    readings: Sequence[Reading]  # In the order of the cards, which need not be that of the points.
    sections: Sequence[tuple[int, int]]  # The first and last point of each straight part of the tank.
    suspect: float  # A step whose contribution is this many times the residual variance is flagged.
    maverick: float  # From this ratio on it is a maverick, and is deleted if it is at an end.
    option: int = 1  # Fit every point, or every 2nd, 3rd or 4th. 0 asks for all four in turn.
    average: int = 1  # 0 asks CUDS not to compare and average the runs.
    standard_value: float = 0.0  # The volume of one unit of the amount added. 0 is taken as 1.
    month: int = 0
    day: int = 0
    year: int = 0
    x_unit: str = ""
    y_unit: str = ""
    r_unit: str = ""
    x_decimals: int = 2
    y_decimals: int = 2
    r_decimals: int = 0
    instrument_factor: float = 0.0  # R is X divided by this. 0 means that there is no R.

    @property
    def is_skipped(self) -> bool:
        """Return whether CUDS passes over this run, as it does unless `suspect` is below `maverick`."""
        return self.suspect >= self.maverick

    @property
    def largest_increment(self) -> int:
        """Return N, where the run's last and sparsest sample has every Nth point. The averages rest on it."""
        return self.option or 4


@dataclass
class CudsDeck(Deck):
    """A checked CUDS deck. `chi_square` and `f` are the 18 numbers on each probability card."""

    program = PROGRAM
    chi_square: list[float]
    f: list[float]
    runs: list[TankRun]
    table: TankTable | None = None  # Cards hold only numbers; this has the user's names for them.

    @property
    def critical_f(self) -> list[float]:
        """Return the values with which CUDS compares F, for 2 to 10 runs: the second half of the F card."""
        return self.f[len(TABULATED_DF) :]

    def parsed(self) -> Json:
        """Return the deck's contents as JSON, for a rewrite that does not read cards."""
        return envelope("cuds-input", {"x, y, r": "as named in each run"}) | {
            "chi_square": self.chi_square,
            "f": self.f,
            "runs": [asdict(run) for run in self.runs],
        }


def punch_cuds(chi_square: Sequence[float], f: Sequence[float], runs: Sequence[TankRun]) -> list[str]:
    """Return the cards of a deck that has these critical values of chi square and F, and these runs."""
    cards = [
        CHI_SQUARE.punch(dict(zip(CHI_SQUARE.names, chi_square, strict=True))),
        F_TEST.punch(dict(zip(F_TEST.names, f, strict=True))),
    ]
    for run in runs:
        cards += _run_cards(run)
    return cards


def _run_cards(run: TankRun) -> Iterator[str]:
    """Yield the cards of one run: its title card, subset card, data cards and closing card."""
    yield TITLE.punch({name: getattr(run, name) for name in TITLE.names})
    subset_values: dict[str, Any] = {name: getattr(run, name) for name in SUBSET_SETTINGS}
    for (first_field, last_field), (first, last) in zip(SECTION_FIELDS, run.sections, strict=False):
        subset_values[first_field] = first
        subset_values[last_field] = last
    yield SUBSET.punch(subset_values)
    for reading in run.readings:
        yield DATA.punch(vars(reading))
    yield CLOSING
