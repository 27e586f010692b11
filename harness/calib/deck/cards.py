"""The contents of a CALIB deck, and how they are punched on cards. Lengths are in micrometres."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from ....port.calib import header, micron, rdcard
from ....port.calib.common import Common
from ....port.calib.grids import KNOWN, built_in_grid
from ....port.runtime.format import Format
from ...engines.program import Deck
from ...reading.layout import BLANK_CARD, CardLayout
from ...results import Json, envelope
from ..program import PROGRAM

if TYPE_CHECKING:  # A deck's plain printout starts sooner without the types of results.
    from ..schema import PointingTable

FLAGS = ("left_handed", "grouped", "dial", "old_header", "plot_option")
OPERATORS = tuple(f"operator of case {column}" for column in range(1, 21))
BUILT_IN = tuple(known[0] for known in KNOWN)
GRID_ON_CARDS = 3  # The header's code for a grid on cards. Lower codes are indices into BUILT_IN.
# A grid on cards has its number in the last two operator fields, so its job has two cases fewer.
GRID_THOUSANDS_FIELD, GRID_UNITS_FIELD = OPERATORS[-2:]
MAX_CASES, MAX_CASES_WITH_GRID_CARDS = 20, 18
MAX_POINTS = 25
MAX_LEG = 4  # A point may be found from four legs, which are readings on the two lines that cross there.
MAX_OPERATOR_NUMBER = 999
# Comparators by their number on the header card. teaching/descriptions.py lists all of them.
LAST_MANN, STK_WITH_DIALS, PSK_LEFT, PSK_RIGHT, LAST_STK, SPECIAL = 9, 11, 12, 13, 14, 15
MAX_COMPARATOR = SPECIAL

HEADER = CardLayout("header card", header.F110, (*FLAGS, "comparator", "stage", *OPERATORS, "date", "grid"))
OLD_HEADER = CardLayout("old header card", Format("(A80)"), ("text",))
GRID = CardLayout("grid card", header.F122, ("case", "leg", "point", "x", "y", "last"))
_PLAIN = ("case", "leg", "point", "x", "y")
# By the numbers that the routine LAYOUT gives.
POINTING = {
    1: CardLayout("Mann or STK left card", rdcard.F122, _PLAIN),
    2: CardLayout("STK right card", rdcard.F146, _PLAIN),
    3: CardLayout("STK dial card", micron.F1, ("dial_x", "dial_y", *_PLAIN)),
    4: CardLayout("PSK left card", rdcard.F123, ("case", "leg", "point", "plate", "x", "y")),
    5: CardLayout("PSK right card", rdcard.F124, ("plate", *_PLAIN)),
    6: CardLayout("special card", rdcard.F143, _PLAIN),
}
DIAL_CARD, SPECIAL_CARD = POINTING[3], POINTING[6]
FIRST_SPECIAL = CardLayout("first special card", rdcard.F143, (*_PLAIN, "centre"))


class CardRole(IntEnum):
    """The place of a pointing card in its job, numbered as the routine RDCARD numbers it."""

    FIRST = 1
    USUAL = 2
    AFTER_LEG = 3


def pointing_layout(
    role: CardRole, comparator: int, dial: bool, right_stage: bool, one_layout: bool
) -> CardLayout:
    """Return the layout in which CALIB reads a pointing card, given the options on the job's header card.

    `one_layout` says that CALIB-E19 is corrected. Every card then has the usual layout, whatever its role,
    and comparator 14 has the special format.
    """
    if one_layout and comparator == LAST_STK and not right_stage:
        comparator = SPECIAL
    layout = POINTING[rdcard.layout(CardRole.USUAL if one_layout else role, comparator, dial, right_stage)]
    if layout is SPECIAL_CARD and role == CardRole.FIRST:
        return FIRST_SPECIAL
    return layout


@dataclass(frozen=True)
class Pointing:
    """One reading of a point, which takes one card. `leg` is 0 for a reading on the point itself.

    On a dial card, x and y are the coarse counters, and the dials give the last digit of each.
    """

    point: int
    x: float
    y: float
    leg: int = 0
    dial_x: int | None = None
    dial_y: int | None = None

    @property
    def next_role(self) -> CardRole:
        """Return the role of the card that follows this pointing's."""
        return CardRole.AFTER_LEG if self.leg else CardRole.USUAL


@dataclass(frozen=True)
class Case:
    """One placement of the plate. `number` is on its cards, and `order` is its place on the header card."""

    number: int
    order: int
    operator: int
    pointings: Sequence[Pointing]


@dataclass(frozen=True)
class GridPoint:
    """The number and the given coordinates of one point of the grid plate."""

    point: int
    x: float
    y: float


@dataclass(frozen=True)
class Job:
    """One calibration: the options of a header card, the grid and the cases.

    `grid_points` are as punched, before `left_handed` mirrors them. They go on cards if `grid_on_cards`.
    """

    comparator: int
    grid: int
    grid_points: Sequence[GridPoint]
    cases: Sequence[Case]
    date: str = ""
    grid_on_cards: bool = False
    grid_error: float = 0.0
    left_handed: bool = False
    grouped: bool = False
    dial: bool = False
    old_header: bool = False
    plot_option: bool = False
    right_stage: bool = False
    centre: float | None = None  # On the first special card.
    one_layout: bool = False  # Whether CALIB-E19 is corrected.

    def layout(self, role: CardRole) -> CardLayout:
        """Return the layout in which CALIB reads a pointing card that has this role in the job."""
        return pointing_layout(role, self.comparator, self.dial, self.right_stage, self.one_layout)


@dataclass
class CalibDeck(Deck):
    """A checked CALIB deck, with the jobs that its cards describe."""

    program = PROGRAM
    jobs: list[Job]
    table: "PointingTable | None" = None  # Cards hold only numbers; this has the user's names for them.

    def parsed(self) -> Json:
        """Return the deck's jobs as a JSON document of the kind `calib-input`."""
        jobs = [
            {key: value for key, value in asdict(job).items() if key != "one_layout"} for job in self.jobs
        ]
        return envelope("calib-input", {"length": "um"}) | {"jobs": jobs}


def known_grid(number: int) -> list[GridPoint]:
    """Return the points of the built-in grid with this number, in micrometres."""
    coordinates, _ = built_in_grid(number)
    return [
        GridPoint(point, round(x * 1e6, 2), round(y * 1e6, 2)) for point, (x, y) in enumerate(coordinates, 1)
    ]


def punch_calib(jobs: Sequence[Job]) -> list[str]:
    """Return the cards of a deck with these jobs, and the blank card that ends it."""
    return [card for job in jobs for card in _job_cards(job)] + [BLANK_CARD]


def in_one_layout(deck: CalibDeck) -> list[str]:
    """Return a deck's cards as CALIB needs them when CALIB-E19 is corrected.

    Only the cards whose layout changes are punched again. The others keep the user's own text.
    """
    jobs = []
    for job in (replace(job, one_layout=True) for job in deck.jobs):
        has_dials = "dial_x" in job.layout(CardRole.USUAL).slots
        cases = [
            replace(case, pointings=[_convert_dials(pointing, has_dials) for pointing in case.pointings])
            for case in job.cases
        ]
        jobs.append(replace(job, cases=cases))
    versions = zip(deck.cards, punch_calib(deck.jobs), punch_calib(jobs), strict=True)
    return [card if new == old else new for card, old, new in versions]


def _convert_dials(pointing: Pointing, has_dials: bool) -> Pointing:
    """Return the same reading in the form for a card with dials, or for a card without them."""
    if has_dials == (pointing.dial_x is not None):
        return pointing
    if has_dials:
        return replace(pointing, dial_x=int(pointing.x) % 10, dial_y=int(pointing.y) % 10)
    card = DIAL_CARD.punch(
        {"x": pointing.x, "y": pointing.y, "dial_x": pointing.dial_x, "dial_y": pointing.dial_y}
    )
    *_, x, y = micron.micron(Common([card]))
    return Pointing(pointing.point, round(x * 1e6), round(y * 1e6), pointing.leg)


def _job_cards(job: Job) -> Iterator[str]:
    """Yield a job's cards: the header, any grid cards and old header, the pointings, and a blank card."""
    yield _header_card(job)
    if job.grid_on_cards:
        for point in job.grid_points:
            last = {"last": 1} if point is job.grid_points[-1] else {}
            yield GRID.punch({"point": point.point, "x": _metres(point.x), "y": _metres(point.y), **last})
    if job.old_header:
        yield OLD_HEADER.punch({"text": "OLD HEADER"})
    role = CardRole.FIRST
    for case in job.cases:
        for pointing in case.pointings:
            yield _pointing_card(job.layout(role), job, case, pointing)
            role = pointing.next_role
    yield BLANK_CARD


def _header_card(job: Job) -> str:
    """Return the card with a job's options, the operator of each case, and the choice of grid."""
    fields: dict[str, Any] = {flag: int(getattr(job, flag)) for flag in FLAGS}
    fields |= {OPERATORS[case.order - 1]: case.operator for case in job.cases}
    if job.grid_on_cards:
        fields[GRID_THOUSANDS_FIELD], fields[GRID_UNITS_FIELD] = divmod(job.grid, 1000)
    fields["comparator"] = job.comparator
    fields["stage"] = "R" if job.right_stage else ""
    fields["date"] = job.date
    fields["grid"] = GRID_ON_CARDS if job.grid_on_cards else BUILT_IN.index(job.grid)
    return HEADER.punch(fields)


def _pointing_card(layout: CardLayout, job: Job, case: Case, pointing: Pointing) -> str:
    """Return the card for one pointing. A PSK's layout has the case's hundreds in its `plate` field."""
    fields: dict[str, Any] = {"case": case.number, "leg": pointing.leg, "point": pointing.point}
    if "dial_x" in layout.slots:
        return layout.punch(
            fields | {"x": pointing.x, "y": pointing.y, "dial_x": pointing.dial_x, "dial_y": pointing.dial_y}
        )
    if "plate" in layout.slots:
        fields["plate"], fields["case"] = divmod(case.number, 100)
    if "centre" in layout.slots and job.centre is not None:
        fields["centre"] = _metres(job.centre)
    return layout.punch(fields | {"x": _metres(pointing.x), "y": _metres(pointing.y)})


def _metres(micrometres: float) -> Decimal:
    return Decimal(str(micrometres)).scaleb(-6)
