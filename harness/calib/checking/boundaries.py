"""Decks whose values lie exactly on CALIB's thresholds, and degenerate decks."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import cycle
from random import Random

from ...protocols.generating import BoundaryDeck
from ..deck.cards import (
    LAST_MANN,
    LAST_STK,
    STK_WITH_DIALS,
    Case,
    GridPoint,
    Job,
    Pointing,
    known_grid,
    punch_calib,
)
from ..errata import CalibErratum
from .simulation import Comparator, measure, square_grid

# Multiples of 1/64 m (15,625 um) are exact in binary. Sides of 3 and 4 make the diagonal exact too.
PITCH, OFFSET = 3 * 15_625, 4 * 15_625
MANN, STK = 3, 10  # Comparators' numbers on the header card.
ORIENT_POINTS = (8, 12, 14, 18)  # The middle point's neighbours, from which ORIENT finds the plate's turn.
POINTS = range(1, 26)
COMPARATOR = Comparator(1 + 2e-5, 1 - 1e-5, 4e-5, (2.0, -1.0))
SQUARE = square_grid(PITCH)


def _job(comparator: int, *cases: Sequence[Pointing], grid: Sequence[GridPoint] = ()) -> Job:
    """Return a job with a case for each list of pointings. It uses grid 1320 unless `grid` is given."""
    numbered = [Case(100 + order, order, 1, pointings) for order, pointings in enumerate(cases, 1)]
    return Job(comparator, 1320, grid or known_grid(1320), numbered, " 3/02/72", grid_on_cards=bool(grid))


def _measured(
    comparator: int, degrees: float, repeats: int = 2, points: Iterable[int] = POINTS, mirrored: bool = False
) -> list[Pointing]:
    """Return reproducible pointings on grid 1320, turned by `degrees`, for the comparator of this number."""
    job, random = (
        replace(_job(comparator), dial=comparator == STK_WITH_DIALS),
        Random(f"{comparator} {degrees}"),
    )
    return measure(job, COMPARATOR, list(points), degrees, repeats, random, mirrored=mirrored)


def _dials() -> list[str]:
    """Return a deck whose dial cards lie on both sides of the threshold at which a dial carries.

    A counter gives a reading roughly, and a dial gives its last digit. CALIB carries a ten if the counter's
    last digit and the dial differ by 6 or more. Here they differ by 5 or by 6.
    """

    def counter(value: float, far: bool) -> int:
        """Return a counter for a reading whose last digit is 5 from the dial's, or if `far` usually 6."""
        tens, digit = divmod(int(value), 10)
        if far and digit not in (4, 5):
            return int(value) + (-4 if digit < 4 else 4)
        return 10 * tens + (digit + 5) % 10

    pointings = [
        replace(
            pointing,
            x=counter(pointing.x, far),
            y=counter(pointing.y, far),
            dial_x=int(pointing.x) % 10,
            dial_y=int(pointing.y) % 10,
        )
        for pointing, far in zip(_measured(STK_WITH_DIALS, 11.3), cycle((False, True)))
    ]
    return punch_calib([replace(_job(STK_WITH_DIALS, pointings), dial=True)])


def _square_pointings(across: int, up: int, random: Random) -> list[Pointing]:
    """Return pointings on the square grid, unturned, with its middle at (`across`, `up`) times OFFSET.

    The points from which CALIB finds the plate's turn are read once and exactly. The others are read twice.
    """
    pointings = []
    for point in SQUARE:
        x, y = point.x + across * OFFSET, point.y + up * OFFSET
        if point.point in ORIENT_POINTS:
            pointings.append(Pointing(point.point, x, y))
            continue
        x, y = x + random.randint(-2, 2), y + random.randint(-2, 2)
        # The second pointing is the same in both axes, in one, or in neither.
        dx, dy = ((0, 0), (0, 1), (1, 0), (1, -1), (2, 2))[point.point % 5]
        pointings += [Pointing(point.point, x, y), Pointing(point.point, x + dx, y + dy)]
    return pointings


def _with_legs(pointings: list[Pointing], point: int, legs: Sequence[tuple[int, int]]) -> list[Pointing]:
    """Return the pointings with legs 1 to 4 inserted before the first pointing on `point`.

    A leg is a reading on a line that runs from the point. `legs` has the (dx, dy) of each from that pointing.
    """
    start = next(index for index, pointing in enumerate(pointings) if pointing.point == point)
    pointing = pointings[start]
    leg_pointings = [
        Pointing(point, pointing.x + dx, pointing.y + dy, leg) for leg, (dx, dy) in enumerate(legs, 1)
    ]
    return [*pointings[:start], *leg_pointings, *pointings[start:]]


def _corners() -> list[str]:
    """Return a deck whose cases have two corners equally near the origin, and means of 0 in one axis."""
    random = Random(0)
    cases = [_square_pointings(across, up, random) for across, up in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    cases[0] = _with_legs(cases[0], 7, ((300, 0), (1, 300), (-300, 0), (-1, -300)))
    cases[1] = _with_legs(cases[1], 7, ((1, 300), (-300, 0), (-1, -300), (300, 0)))
    # Up to comparator 9 the dial option means nothing, even after a leg.
    return punch_calib([replace(_job(LAST_MANN, *cases, grid=SQUARE), dial=True)])


def _mirrored() -> list[str]:
    """Return a deck of two jobs: a mirror image of the grid alone, and then one among normal cases."""
    normal = [_measured(MANN, 11.3 + 90 * turn, repeats=1) for turn in (0, 1)]
    # Two legs are too few, and nothing is stored before them.
    two_legs = [replace(normal[0][-1], leg=leg) for leg in (1, 2)]
    normal[0] = two_legs + normal[0]
    alone, among = _measured(STK, 11.3, mirrored=True), _measured(MANN, 191.3, repeats=1, mirrored=True)
    return punch_calib([_job(STK, alone), _job(MANN, *normal, among)])


def _one_case_deck(
    pointings: Callable[[], Sequence[Pointing]], grid: Sequence[GridPoint] = ()
) -> Callable[[], list[str]]:
    """Return a function that punches a deck with one case, whose pointings come from calling `pointings`."""
    return lambda: punch_calib([_job(MANN, pointings(), grid=grid)])


def _perfect_pointings() -> list[Pointing]:
    """Return exact pointings on three columns of the square grid.

    With no residual, the weights are 0 over 0. With only three columns, the polynomial fit is singular.
    """
    return [
        Pointing(point.point, point.x + 4 * PITCH, point.y + 4 * PITCH)
        for point in SQUARE
        if abs(point.x) <= PITCH
    ]


def _metres_out() -> list[str]:
    """Return a deck with a grid 12 m wide, on which two corners are exchanged.

    Its standard errors are too large for CALIB to truncate to nanometres.
    """
    grid = [GridPoint(point.point, 64 * point.x, 64 * point.y) for point in SQUARE]
    pointings = [
        Pointing({1: 25, 25: 1}.get(point.point, point.point), point.x + OFFSET, point.y + OFFSET)
        for point in grid
    ]
    return punch_calib([_job(MANN, pointings, grid=grid)])


def _pointings_from_origin() -> list[Pointing]:
    """Return one case's pointings, shifted so that the first is at (0, 0)."""
    pointings = _measured(MANN, 11.3, repeats=1)
    first = pointings[0]
    return [replace(pointing, x=pointing.x - first.x, y=pointing.y - first.y) for pointing in pointings]


def _neighbours_missing() -> list[str]:
    """Return a deck in which each case lacks one of the four points that show how the plate is turned.

    Each case is turned so that the missing point matters.
    """
    turns = {8: 191.3, 12: 192.3, 14: 11.3, 18: 12.3}
    return punch_calib(
        [
            _job(
                MANN,
                *(
                    _measured(MANN, turn, repeats=1, points={*POINTS} - {missing})
                    for missing, turn in turns.items()
                ),
            )
        ]
    )


def _turned_over(from_first_case: bool) -> list[str]:
    """Return a deck whose plate lies on its other face, from the first case on or from the second.

    The first two cases have point 1 nearest the origin.
    """
    cases = [
        _measured(MANN, 11.3, repeats=1, mirrored=from_first_case),
        _measured(MANN, 12.3, repeats=1, mirrored=True),
    ]
    if from_first_case:
        cases.append(_measured(MANN, 101.3, repeats=1, mirrored=True))
    return punch_calib([_job(MANN, *cases)])


def _on_an_axis() -> list[str]:
    """Return a deck in which two corners are equally near the origin, apart from the scatter.

    Each case lacks a point that would tell the two corners apart.
    """
    random = Random(1)
    cases = [
        [pointing for pointing in _square_pointings(1, 0, random) if pointing.point != missing]
        for missing in (12, 14, 12, 14)
    ]
    return punch_calib([_job(MANN, *cases, grid=SQUARE)])


def _parallel_legs() -> list[Pointing]:
    """Return pointings in which the four legs of point 7, and those of point 9, lie on a single line."""
    level = _with_legs(_measured(MANN, 0), 7, ((3, 0), (1, 0), (-3, 0), (-1, 0)))
    return _with_legs(level, 9, ((0, 3), (0, 1), (0, -3), (0, -1)))


def _scatter_in_y_only() -> list[Pointing]:
    """Return two pointings on each point, which have the same x and differ by 1 um in y."""
    return [
        replace(pointing, y=pointing.y + dy) for pointing in _measured(MANN, 11.3, repeats=1) for dy in (0, 1)
    ]


def _quartic() -> list[str]:
    """Return a deck whose points lie, to a millionth, on the curve where 2 x^4 equals y + y^2.

    The polynomial fit is then nearly singular, but only coefficient A loses 12 digits.
    """
    random, pointings = Random(0), []
    for point in POINTS:
        x = (point - 13) / 12
        y = (math.sqrt(1 + 8 * x**4) - 1) / 2
        pointings.append(Pointing(point, round(1e5 * x, 2), round(1e5 * y + 1 + random.gauss(0, 0.04), 2)))
    grid = [
        GridPoint(pointing.point, pointing.x, round(pointing.y + 0.01 * (pointing.point % 2), 2))
        for pointing in pointings
    ]
    return punch_calib([_job(MANN, pointings, grid=grid)])


# Both our port and users' rewrites are checked on these.
BOUNDARY_DECKS = (
    BoundaryDeck("dials", _dials),
    BoundaryDeck("corners", _corners),
    BoundaryDeck("mirrored", _mirrored),
)
PORT_ONLY_DECKS = (
    BoundaryDeck("perfect", _one_case_deck(_perfect_pointings, SQUARE)),
    BoundaryDeck("quartic", _quartic),
    BoundaryDeck("parallel-legs", _one_case_deck(_parallel_legs)),
    BoundaryDeck("metres-out", _metres_out),
    BoundaryDeck(
        "origin",
        _one_case_deck(_pointings_from_origin),
        corrected=frozenset({CalibErratum.POINT_AT_ORIGIN_DROPPED}),
    ),
    BoundaryDeck(
        "neighbours-missing",
        _neighbours_missing,
        corrected=frozenset({CalibErratum.MISSING_POINT_MISLEADS_ORIENTATION}),
    ),
    BoundaryDeck(
        "no-centre",
        lambda: punch_calib([_job(LAST_STK, _measured(LAST_STK, 11.3, repeats=1))]),
        corrected=frozenset({CalibErratum.CARD_LAYOUTS_IGNORE_HEADER}),
    ),
    BoundaryDeck(
        "on-an-axis", _on_an_axis, corrected=frozenset({CalibErratum.MISSING_POINT_MISLEADS_ORIENTATION})
    ),
    BoundaryDeck(
        "all-turned-over",
        lambda: _turned_over(from_first_case=True),
        corrected=frozenset({CalibErratum.TURNED_PLATE_AXES_MIXED}),
        updown=1,
    ),
    BoundaryDeck(
        "last-turned-over",
        lambda: _turned_over(from_first_case=False),
        corrected=frozenset({CalibErratum.TURNED_PLATE_AXES_MIXED}),
        updown=2,
    ),
    BoundaryDeck(
        "one-axis",
        _one_case_deck(_scatter_in_y_only),
        corrected=frozenset({CalibErratum.SUMMARY_LOSES_PART_OF_ALPHA}),
    ),
)
