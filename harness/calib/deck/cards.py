"""What a CALIB deck says, and the cards that say it. Lengths are in micrometres."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from enum import IntEnum
from typing import Any

from ....port.calib import header, micron, rdcard
from ....port.calib.common import Common
from ....port.calib.grids import KNOWN, built_in_grid
from ....port.runtime.format import Format
from ...engines.program import Deck
from ...reading.layout import BLANK_CARD, CardLayout
from ...results import Json, envelope
from ..program import PROGRAM
from ..schema import PointingTable

FLAGS = ("left_handed", "grouped", "dial", "old_header", "plot_option")
OPERATORS = tuple(f"operator of case {column}" for column in range(1, 21))
BUILT_IN = tuple(known[0] for known in KNOWN)
GRID_ON_CARDS = 3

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
FIRST_SPECIAL = CardLayout("first special card", rdcard.F143, (*_PLAIN, "centre"))


class CardRole(IntEnum):
    """The place of a pointing card in its job, numbered as the routine RDCARD numbers it."""

    FIRST = 1
    USUAL = 2
    AFTER_LEG = 3


def pointing_layout(
    role: int, comparator: int, dial: bool, right_stage: bool, one_layout: bool
) -> CardLayout:
    """Return the layout in which CALIB reads a pointing card."""
    make = 15 if one_layout and comparator == 14 and not right_stage else comparator
    number = rdcard.layout(2 if one_layout else role, make, dial, right_stage)
    return FIRST_SPECIAL if (number, role) == (6, 1) else POINTING[number]


@dataclass(frozen=True)
class Pointing:
    """One card. On a dial card x and y are the counters, before MICRON puts the dials' digits in."""

    point: int
    x: float
    y: float
    leg: int = 0
    dial_x: int | None = None
    dial_y: int | None = None


@dataclass(frozen=True)
class Case:
    """`number` is on the case's cards, and `order` is its column on the header card."""

    number: int
    order: int
    operator: int
    pointings: Sequence[Pointing]


@dataclass(frozen=True)
class GridPoint:
    point: int
    x: float
    y: float


@dataclass(frozen=True)
class Job:
    """`grid_points` are as punched, before any change of hand; they go on cards if `grid_on_cards`."""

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
    one_layout: bool = False  # With CALIB-E19 mended.

    def layout(self, role: int) -> CardLayout:
        """Of the job's first card (1), of one after a leg card (3), or of any other (2)."""
        return pointing_layout(role, self.comparator, self.dial, self.right_stage, self.one_layout)


@dataclass
class CalibDeck(Deck):
    program = PROGRAM
    jobs: list[Job]
    table: PointingTable | None = None  # Cards hold only numbers; this has the user's names for them.

    def parsed(self) -> Json:
        jobs = [
            {key: value for key, value in asdict(job).items() if key != "one_layout"} for job in self.jobs
        ]
        return envelope("calib-input", {"length": "um"}) | {"jobs": jobs}


def known_grid(number: int) -> list[GridPoint]:
    return [
        GridPoint(k, round(x * 1e6, 2), round(y * 1e6, 2))
        for k, (x, y) in enumerate(built_in_grid(number)[0], 1)
    ]


def punch_calib(jobs: Sequence[Job]) -> list[str]:
    return [card for job in jobs for card in _job_cards(job)] + [BLANK_CARD]


def in_one_layout(deck: CalibDeck) -> list[str]:
    """The deck's cards, with those punched anew whose layout changes when CALIB-E19 is mended."""
    jobs = []
    for job in (replace(job, one_layout=True) for job in deck.jobs):
        dials = "dial_x" in job.layout(2).slots
        cases = [
            replace(case, pointings=[_dialled(at, dials) for at in case.pointings]) for case in job.cases
        ]
        jobs.append(replace(job, cases=cases))
    versions = zip(deck.cards, punch_calib(deck.jobs), punch_calib(jobs), strict=True)
    return [card if new == old else new for card, old, new in versions]


def _dialled(at: Pointing, dials: bool) -> Pointing:
    """The same reading, with dials or without."""
    if dials == (at.dial_x is not None):
        return at
    if dials:
        return replace(at, dial_x=int(at.x) % 10, dial_y=int(at.y) % 10)
    card = POINTING[3].punch({"x": at.x, "y": at.y, "dial_x": at.dial_x, "dial_y": at.dial_y})
    *_, x, y = micron.micron(Common([card]))
    return Pointing(at.point, round(x * 1e6), round(y * 1e6), at.leg)


def _job_cards(job: Job) -> Iterator[str]:
    fields: dict[str, Any] = {flag: int(getattr(job, flag)) for flag in FLAGS}
    fields |= {OPERATORS[case.order - 1]: case.operator for case in job.cases}
    if job.grid_on_cards:
        fields[OPERATORS[18]], fields[OPERATORS[19]] = divmod(job.grid, 1000)
    grid = 3 if job.grid_on_cards else BUILT_IN.index(job.grid)
    stage = "R" * job.right_stage
    yield HEADER.punch(
        fields | {"comparator": job.comparator, "stage": stage, "date": job.date, "grid": grid}
    )
    if job.grid_on_cards:
        for at in job.grid_points:
            last = {"last": 1} if at is job.grid_points[-1] else {}
            yield GRID.punch({"point": at.point, "x": _metres(at.x), "y": _metres(at.y), **last})
    if job.old_header:
        yield OLD_HEADER.punch({"text": "OLD HEADER"})
    role = 1
    for case in job.cases:
        for pointing in case.pointings:
            yield _pointing_card(job.layout(role), job, case, pointing)
            role = 3 if pointing.leg else 2
    yield BLANK_CARD


def _pointing_card(layout: CardLayout, job: Job, case: Case, at: Pointing) -> str:
    fields: dict[str, Any] = {"case": case.number, "leg": at.leg, "point": at.point}
    if "dial_x" in layout.slots:
        return layout.punch(fields | {"x": at.x, "y": at.y, "dial_x": at.dial_x, "dial_y": at.dial_y})
    if "plate" in layout.slots:
        fields["plate"], fields["case"] = divmod(case.number, 100)
    if "centre" in layout.slots and job.centre is not None:
        fields["centre"] = _metres(job.centre)
    return layout.punch(fields | {"x": _metres(at.x), "y": _metres(at.y)})


def _metres(micrometres: float) -> Decimal:
    return Decimal(str(micrometres)).scaleb(-6)
