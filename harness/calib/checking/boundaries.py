"""Decks that sit on CALIB's comparisons, and degenerate ones. Multiples of 1/64 m are exact in binary."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import cycle
from random import Random

from ...protocols.generating import BoundaryDeck
from ..deck.cards import Case, GridPoint, Job, Pointing, known_grid, punch_calib
from .generate import Comparator, measure

PITCH, OUT = 3 * 15_625, 4 * 15_625  # So that a distance of 5 is exact too.
POINTS = range(1, 26)
COMPARATOR = Comparator(1 + 2e-5, 1 - 1e-5, 4e-5, (2.0, -1.0))
SQUARE = [GridPoint(k + 1, (k % 5 - 2) * PITCH, (k // 5 - 2) * PITCH) for k in range(25)]


def _job(comparator: int, *cases: Sequence[Pointing], grid: Sequence[GridPoint] = ()) -> Job:
    numbered = [Case(100 + k, k, 1, pointings) for k, pointings in enumerate(cases, 1)]
    return Job(comparator, 1320, grid or known_grid(1320), numbered, " 3/02/72", grid_on_cards=bool(grid))


def _measured(
    comparator: int, degrees: float, repeats: int = 2, points: Iterable[int] = POINTS, mirrored: bool = False
) -> list[Pointing]:
    job, random = replace(_job(comparator), dial=comparator == 11), Random(f"{comparator} {degrees}")
    return measure(job, COMPARATOR, list(points), degrees, repeats, random, mirrored=mirrored)


def _dials() -> list[str]:
    """Each counter is 5 from its dial within one ten, or is in the next ten and 6 from it."""

    def counter(value: float, far: bool) -> int:
        tens, digit = divmod(int(value), 10)
        if far and digit not in (4, 5):
            return int(value) + (-4 if digit < 4 else 4)
        return 10 * tens + (digit + 5) % 10

    pointings = [
        replace(at, x=counter(at.x, far), y=counter(at.y, far), dial_x=int(at.x) % 10, dial_y=int(at.y) % 10)
        for at, far in zip(_measured(11, 11.3), cycle((False, True)))
    ]
    return punch_calib([replace(_job(11, pointings), dial=True)])


def _square(across: int, up: int, random: Random) -> list[Pointing]:
    """Along the axes, with its middle on one. ORIENT's four points are read exactly."""
    pointings = []
    for at in SQUARE:
        x, y = at.x + across * OUT, at.y + up * OUT
        if at.point in (8, 12, 14, 18):
            pointings.append(Pointing(at.point, x, y))
            continue
        x, y = x + random.randint(-2, 2), y + random.randint(-2, 2)
        # The second pointing is the same in both axes, in one, or in neither.
        dx, dy = ((0, 0), (0, 1), (1, 0), (1, -1), (2, 2))[at.point % 5]
        pointings += [Pointing(at.point, x, y), Pointing(at.point, x + dx, y + dy)]
    return pointings


def _with_legs(pointings: list[Pointing], point: int, legs: Sequence[tuple[int, int]]) -> list[Pointing]:
    start = next(k for k, at in enumerate(pointings) if at.point == point)
    at = pointings[start]
    own = [Pointing(point, at.x + dx, at.y + dy, leg) for leg, (dx, dy) in enumerate(legs, 1)]
    return [*pointings[:start], *own, *pointings[start:]]


def _corners() -> list[str]:
    """In each case two corners are equally near the origin, and some means are 0 in one axis."""
    random = Random(0)
    cases = [_square(across, up, random) for across, up in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    cases[0] = _with_legs(cases[0], 7, ((300, 0), (1, 300), (-300, 0), (-1, -300)))
    cases[1] = _with_legs(cases[1], 7, ((1, 300), (-300, 0), (-1, -300), (300, 0)))
    # Up to comparator 9 the dial option means nothing, even after a leg.
    return punch_calib([replace(_job(9, *cases, grid=SQUARE), dial=True)])


def _mirrored() -> list[str]:
    """A mirror image alone, and then among sound cases."""
    sound = [_measured(3, 11.3 + 90 * turn, 1) for turn in (0, 1)]
    # Two legs are too few, and nothing is stored before them.
    sound[0][:0] = [replace(sound[0][-1], leg=leg) for leg in (1, 2)]
    alone, among = _measured(10, 11.3, mirrored=True), _measured(3, 191.3, 1, mirrored=True)
    return punch_calib([_job(10, alone), _job(3, *sound, among)])


def _one(
    pointings: Callable[[], Sequence[Pointing]], grid: Sequence[GridPoint] = ()
) -> Callable[[], list[str]]:
    return lambda: punch_calib([_job(3, pointings(), grid=grid)])


def _perfect() -> list[Pointing]:
    """No residual, so that the weights are 0 over 0, and three columns, so that the fit is singular."""
    return [Pointing(at.point, at.x + 4 * PITCH, at.y + 4 * PITCH) for at in SQUARE if abs(at.x) <= PITCH]


def _metres_out() -> list[str]:
    """A grid of 12 m with two corners exchanged: the standard errors are too large to cut to nanometres."""
    grid = [GridPoint(at.point, 64 * at.x, 64 * at.y) for at in SQUARE]
    read = [Pointing({1: 25, 25: 1}.get(at.point, at.point), at.x + OUT, at.y + OUT) for at in grid]
    return punch_calib([_job(3, read, grid=grid)])


def _at_the_origin() -> list[Pointing]:
    first, *_ = pointings = _measured(3, 11.3, 1)
    return [replace(at, x=at.x - first.x, y=at.y - first.y) for at in pointings]


def _neighbours_missing() -> list[str]:
    """Each case lacks one of ORIENT's four points, and is turned so that this matters."""
    turns = {8: 191.3, 12: 192.3, 14: 11.3, 18: 12.3}
    return punch_calib(
        [_job(3, *(_measured(3, turn, 1, {*POINTS} - {lost}) for lost, turn in turns.items()))]
    )


def _turned_over(first: bool) -> list[str]:
    """From the first or the second case on. The first two have point 1 nearest."""
    cases = [_measured(3, 11.3, 1, mirrored=first), _measured(3, 12.3, 1, mirrored=True)]
    return punch_calib([_job(3, *cases, *[_measured(3, 101.3, 1, mirrored=True)] * first)])


def _on_an_axis() -> list[str]:
    """Two corners are as near as the scatter allows, and a point that would tell them apart is missing."""
    random = Random(1)
    cases = [[at for at in _square(1, 0, random) if at.point != lost] for lost in (12, 14, 12, 14)]
    return punch_calib([_job(3, *cases, grid=SQUARE)])


def _parallel() -> list[Pointing]:
    level = _with_legs(_measured(3, 0), 7, ((3, 0), (1, 0), (-3, 0), (-1, 0)))
    return _with_legs(level, 9, ((0, 3), (0, 1), (0, -3), (0, -1)))


def _one_axis() -> list[Pointing]:
    return [replace(at, y=at.y + dy) for at in _measured(3, 11.3, 1) for dy in (0, 1)]


def _quartic() -> list[str]:
    """On a curve where 2 x^4 is y + y^2, to a millionth: only coefficient A loses 12 digits."""
    random, pointings = Random(0), []
    for point in POINTS:
        x = (point - 13) / 12
        y = (math.sqrt(1 + 8 * x**4) - 1) / 2
        pointings.append(Pointing(point, round(1e5 * x, 2), round(1e5 * y + 1 + random.gauss(0, 0.04), 2)))
    grid = [GridPoint(at.point, at.x, round(at.y + 0.01 * (at.point % 2), 2)) for at in pointings]
    return punch_calib([_job(3, pointings, grid=grid)])


BOUNDARY_DECKS = (
    BoundaryDeck("dials", _dials),
    BoundaryDeck("corners", _corners),
    BoundaryDeck("mirrored", _mirrored),
)
PORT_ONLY_DECKS = (
    BoundaryDeck("perfect", _one(_perfect, SQUARE)),
    BoundaryDeck("quartic", _quartic),
    BoundaryDeck("parallel-legs", _one(_parallel)),
    BoundaryDeck("metres-out", _metres_out),
    BoundaryDeck("origin", _one(_at_the_origin), frozenset({6})),
    BoundaryDeck("neighbours-missing", _neighbours_missing, frozenset({12})),
    BoundaryDeck("no-centre", lambda: punch_calib([_job(14, _measured(14, 11.3, 1))]), frozenset({19})),
    BoundaryDeck("on-an-axis", _on_an_axis, frozenset({12})),
    BoundaryDeck("all-turned-over", lambda: _turned_over(True), frozenset({13}), updown=1),
    BoundaryDeck("last-turned-over", lambda: _turned_over(False), frozenset({13}), updown=2),
    BoundaryDeck("one-axis", _one(_one_axis), frozenset({5})),
)
