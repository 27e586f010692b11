"""Seeded synthetic CALIB jobs: a simulated comparator, in every option and card format."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from statistics import fmean
from typing import cast

from ...check.generating import shorter_lists, smaller_variants
from ...engines.program import Deck
from ...errors import InputError
from ..deck.cards import BUILT_IN, CalibDeck, Case, GridPoint, Job, Pointing, known_grid, punch_calib

# Two of this grid's digits are inferred (CALIB-R1). No rewrite should fail by our guess.
DOUBTFUL = 778
LEG = 300  # micrometres from an intersection
LEG_DIRECTIONS = {1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)}
# Comparator number, dials and right stage, for each of the card formats.
MACHINES = (
    (11, True, False), (3, False, False), (12, False, False), (13, False, False),
    (15, False, False), (11, False, True), (11, False, False),
)  # fmt: skip


@dataclass(frozen=True)
class Comparator:
    """Its errors. `bow` is a quadratic error in each axis, in micrometres at 0.1 m from the middle."""

    scale_x: float = 1.0
    scale_y: float = 1.0
    alpha: float = 0.0
    bow: tuple[float, float] = (0.0, 0.0)
    scatter: float = 0.7

    def reading(self, x: float, y: float, centre: float) -> tuple[float, float]:
        """What it shows for a true offset from the middle of the stage: equation 34, backwards."""
        x, y = x + self.bow[0] * (x / 1e5) ** 2, y + self.bow[1] * (y / 1e5) ** 2
        y = y / (self.scale_y * math.cos(self.alpha))
        return centre + (x - self.scale_y * y * math.sin(self.alpha)) / self.scale_x, centre + y


def measure(
    job: Job, comparator: Comparator, points: Sequence[int], degrees: float, repeats: int, random: Random,
    legs: Sequence[int] = (), mirrored: bool = False,
) -> list[Pointing]:  # fmt: skip
    """Pointings on `points`, in that order, with the plate turned. Those in `legs` get four legs each."""
    grid = {at.point: (at.y, at.x) if job.left_handed != mirrored else (at.x, at.y) for at in job.grid_points}
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    centre, shift = _centre(job), (random.uniform(-900, 900), random.uniform(-900, 900))
    pointings = []
    for point in points:
        for leg in random.sample(range(1, 5), 4) if point in legs else (0,):
            along, across = LEG_DIRECTIONS.get(leg, (0, 0))
            x, y = grid[point][0] + LEG * along, grid[point][1] + LEG * across
            true = comparator.reading(cos * x - sin * y + shift[0], sin * x + cos * y + shift[1], centre)
            for _ in range(min(repeats, 2) if leg else repeats):
                read_x, read_y = (round(value + random.gauss(0, comparator.scatter)) for value in true)
                pointings.append(Pointing(point, read_x, read_y, leg))
    return pointings


def _centre(job: Job) -> float:
    if job.comparator == 15:
        return job.centre or 0
    if job.comparator in (12, 13):
        return 300_000
    if job.comparator <= 9 and not job.right_stage:
        return 125_000
    return 1_500_000 if job.comparator == 11 and job.dial and not job.right_stage else 1_000_000


def random_jobs(random: Random, cases: int | None = None, index: int = len(MACHINES)) -> list[Job]:
    """One deck: with `cases`, a single job of that many. The first of a series take each format in turn."""
    return [_random_job(random, cases, index) for _ in range(1 if cases or random.random() < 0.9 else 2)]


def _random_job(random: Random, count: int | None, index: int) -> Job:
    def chance(probability: float) -> bool:
        return random.random() < probability

    number = random.choice([1, 3, 9, 10, 11, 11, 12, 13, 14, 15])
    right = number in (10, 11, 14) and chance(0.3)
    dial = chance(0.7 * (not right) if number == 11 else 0.1)
    if index < len(MACHINES):
        number, dial, right = MACHINES[index]
    grid = random.choice(BUILT_IN)
    job = Job(
        number, grid, known_grid(grid), (), f"{random.randint(1, 12):2}/{random.randint(10, 28)}/72",
        left_handed=chance(0.5), grouped=chance(0.25), dial=dial,
        old_header=chance(0.15), plot_option=chance(0.5), right_stage=right,
        centre=random.choice([0, 140_000, 250_000]) if number == 15 else None,
    )  # fmt: skip
    if chance(0.2):
        job = replace(job, grid=random.randint(1, 9999), grid_on_cards=True, grid_points=_own_grid(random))
    comparator = Comparator(
        1 + random.gauss(0, 2e-5),
        1 + random.gauss(0, 2e-5),
        random.gauss(0, random.choice([4e-5, 4e-5, 1e-3, 2e-2])),
        (random.gauss(0, 2), random.gauss(0, 2)),
        random.choice([0.2, 0.7, 0.7, 1.5]),
    )
    columns = 18 if job.grid_on_cards else 20
    count = count or random.choice([1, 2, 3, 4, 4, 4, 5, 8, columns if chance(0.1) else 2])
    tilt, repeats = random.choice([11.3, 11.3, -11.3, 23.0, 0.0]), random.choice([1, 2, 3, 3, 5])
    cases = []
    for turn, (order, operator) in enumerate(_operators(random, count, columns), random.randrange(4)):
        pointings = _random_case(job, comparator, tilt + 90 * turn, repeats, random)
        cases.append(Case(random.choice([100, 700]) + order, order, operator, pointings))
    return _with_dials(replace(job, cases=cases), random)


def _own_grid(random: Random) -> list[GridPoint]:
    pitch = random.choice([30_000, 45_000, 50_000])
    return [
        GridPoint(k + 1, *(round(pitch * (index - 2) + random.gauss(0, 1), 2) for index in (k % 5, k // 5)))
        for k in random.sample(range(25), random.choice([25, 25, 21]))
    ]


def _operators(random: Random, count: int, columns: int) -> Iterator[tuple[int, int]]:
    """Header columns and their operators: at most five in all, counting those that a gap splits."""
    order, operator, changes = random.randint(0, min(1, columns - count)), random.randint(1, 90), 0
    for left in range(count, 0, -1):
        if left < count and changes < 4 and random.random() < 0.3:
            changes += 1
            gap = order + left < columns and random.random() < 0.3
            order, operator = order + gap, operator + (not gap)
        order += 1
        yield order, operator


def _random_case(
    job: Job, comparator: Comparator, degrees: float, repeats: int, random: Random
) -> list[Pointing]:
    points = [at.point for at in job.grid_points]
    points = random.sample(points, len(points) - random.choice([0, 0, 0, 1, 3, 6]))
    first, middle = points[0], points[1:]
    # The first card of the next case must not look like a leg, so both ends of a case are plain.
    legs = random.sample(middle[:-1], 3) if random.random() < 0.25 and job.layout(3) is job.layout(2) else []
    if not job.grouped:
        middle[5:5] = [first] * (random.random() < 0.2)
        middle += [first] * (random.random() < 0.75)
    pointings = measure(job, comparator, [first, *middle], degrees, repeats, random, legs)
    if legs and random.random() < 0.4:
        pointings = [at for at in pointings if (at.point, at.leg) != (legs[0], 2)]
    if repeats > 1 and random.random() < 0.2:
        lone = next(at for at in pointings if at.point != first and not at.leg)
        pointings = [at for at in pointings if at.point != lone.point or at is lone]
    if random.random() < 0.04:
        origin = pointings[-1]
        pointings = [replace(at, x=at.x - origin.x, y=at.y - origin.y) for at in pointings]
        pointings = [replace(at, x=0, y=0) if at.point == origin.point else at for at in pointings]
    return pointings


def _with_dials(job: Job, random: Random) -> Job:
    """Where a card has dials, its counter is up to 4 off, so that some dials roll over."""
    cases, role = [], 1
    for case in job.cases:
        pointings = []
        for at in case.pointings:
            if "dial_x" in job.layout(role).slots:
                x, y = (int(value) + random.randint(-4, 4) * (value > 10) for value in (at.x, at.y))
                at = replace(at, x=x, y=y, dial_x=abs(int(at.x)) % 10, dial_y=abs(int(at.y)) % 10)
            pointings.append(at)
            role = 3 if at.leg else 2
        cases.append(replace(case, pointings=pointings))
    return replace(job, cases=cases)


def random_cards(random: Random, cases: int | None, index: int, for_rewrite: bool = False) -> list[str]:
    jobs = random_jobs(random, cases, index)
    if for_rewrite:
        if any(_has_level_legs(case) for job in jobs for case in job.cases):
            raise InputError("whether these legs are level hangs on the rounding of their means")
        # The grids differ by a micrometre or two, which then shows as an error of the plate.
        jobs = [replace(job, grid=1320) if job.grid == DOUBTFUL else job for job in jobs]
    return punch_calib(jobs)


def _has_level_legs(case: Case) -> bool:
    """LINLIN divides by their difference in y, unless that is exactly zero."""
    legs = defaultdict(list)
    for at in case.pointings:
        tens = round((at.y - at.dial_y) / 10) if at.dial_y is not None else None
        legs[at.point, at.leg].append(at.y if tens is None else 10 * tens + (at.dial_y or 0))
    return any(
        (point, leg + 2) in legs and abs(fmean(ys) - fmean(legs[point, leg + 2])) < 0.01
        for (point, leg), ys in legs.items()
        if leg
    )


def smaller(deck: Deck) -> Iterator[Callable[[], list[str]]]:
    own = cast(CalibDeck, deck)
    return (partial(punch_calib, jobs) for jobs in smaller_variants(own.jobs, _smaller_jobs))


def _smaller_jobs(job: Job) -> Iterator[Job]:
    for cases in shorter_lists(job.cases):
        yield replace(job, cases=cases)
    for index, case in enumerate(job.cases):
        firsts = {(at.point, at.leg): at for at in reversed(case.pointings)}
        points = sorted({at.point for at in case.pointings})
        choices = [[at for at in case.pointings if firsts[at.point, at.leg] is at]]
        choices += [[at for at in case.pointings if at.point in kept] for kept in shorter_lists(points)]
        for pointings in (*choices, *shorter_lists(case.pointings)):
            yield replace(
                job, cases=[*job.cases[:index], replace(case, pointings=pointings), *job.cases[index + 1 :]]
            )
