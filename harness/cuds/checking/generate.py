"""Seeded synthetic CUDS runs: a simulated tank whose errors accumulate, under every option."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from random import Random
from typing import cast

from ...check.generating import shorter_lists, smaller_variants
from ...engines.fields import Tree, field_tree, tree_values
from ...engines.program import Deck
from ...engines.running import run_port
from ...engines.settings import Settings
from ...errors import InputError
from ..deck.cards import CudsDeck, Reading, TankRun, punch_cuds
from ..deck.checks import check_deck
from ..program import PROGRAM
from .expected import open_roundings

NEAR = 1e-9  # Far above the rounding of a ratio, and far below what separates two by chance.
# Upper points of chi square at P = 0.10 and 0.05, and of F with 60 degrees of freedom below at 0.05 and 0.10.
CHI_SQUARE = (
    *(2.71, 4.61, 6.25, 7.78, 9.24, 10.64, 12.02, 13.36, 14.68),
    *(3.84, 5.99, 7.81, 9.49, 11.07, 12.59, 14.07, 15.51, 16.92),
)
F_POINTS = (
    *(4.0, 3.15, 2.76, 2.53, 2.37, 2.25, 2.17, 2.1, 2.04),
    *(2.79, 2.39, 2.18, 2.04, 1.95, 1.87, 1.82, 1.77, 1.74),
)


def fill(random: Random, points: int, slope: float = 160.0, scatter: float = 3.0) -> list[Reading]:
    """Steps of about 1.4 in level. The volume's error has a variance of scatter**2 for each unit of level."""
    level, readings = 1.0, []
    for number in range(1, points + 1):
        step = round(random.uniform(1.2, 1.6), 2)
        level = round(level + step, 2)
        readings.append(Reading(number, round(slope * step + random.gauss(0, scatter * step**0.5), 2), level))
    return readings


def even_sections(points: int, count: int) -> list[tuple[int, int]]:
    return [(a + 1, b) for a, b in pairwise(points * k // count for k in range(count + 1))]


def random_runs(random: Random) -> list[TankRun]:
    count = random.choice([1, 2, 2, 3, 3, 4, 9 if random.random() < 0.2 else 2])
    sections = random.choice([1, 1, 2, 3, 5])
    points = 250 if random.random() < 0.02 else sections * random.randint(13, 45 if sections < 3 else 16)
    factor, slope = random.choice([0, 0, 0.85137, 0.50317]), random.uniform(40, 200)
    return [_random_run(random, number, points, sections, factor, slope) for number in range(1, count + 1)]


def _random_run(
    random: Random, number: int, points: int, sections: int, factor: float, slope: float
) -> TankRun:
    def chance(probability: float) -> bool:
        return random.random() < probability

    readings = fill(random, points, slope * random.choice([1, 1, 1, 1.02]), random.choice([1, 3, 3, 8]))
    ends = even_sections(points, sections - (sections > 1 and chance(0.05)))
    for point in (*ends[0], ends[-1][0] + 1, ends[-1][1]):
        if chance(0.2):
            wild = round(readings[point - 1].y_increment + random.choice([-30, 40, 90]), 2)
            readings[point - 1] = replace(readings[point - 1], y_increment=wild)
    if chance(0.1):
        at = random.choice([1, random.randrange(2, points), points - 1])
        readings[at] = replace(readings[at], x=readings[at - 1].x)
    if chance(0.06):
        readings = [replace(reading, x=round(reading.x - 6, 2)) for reading in readings]
    perfect = chance(0.03)
    if perfect:
        readings = [Reading(reading.number, 100.0, 2.0 * reading.number) for reading in readings]
    elif chance(0.7):
        dt, dm = round(random.uniform(0.995, 0.999), 6), round(random.uniform(0.99, 1.1), 6)
        readings = [replace(reading, dt=dt, dm=dm) for reading in readings]
    suspect, maverick = random.choice([(2.3, 3.5), (2.3, 3.5), (3.0, 6.0), (4.0, 9.0)])
    if chance(0.06):
        suspect, maverick = random.choice([(0.2, 0.6), (3.5, 3.5)])
    run = TankRun(
        f"SYNTHETIC TANK RUN #{number}", random.sample(readings, points), ends, suspect, maverick,
        random.randrange(5), int(not chance(0.05)), 0 if perfect else random.choice([0, 0.45359]),
        random.randint(1, 12), random.randint(1, 28), 71, "INCHES", "LITERS", "PERCEN",
        random.choice([0, 1, 2, 2, 3, 4]), random.randrange(5), random.randrange(5),
        0 if chance(0.1) else factor,
    )  # fmt: skip
    return _off_halves(run)


def _off_halves(run: TankRun) -> TankRun:
    """A value half way between two roundings goes either way, by the arithmetic alone: move it by 0.01."""
    while half := next(open_roundings(run), None):
        point, letter, _ = half
        readings = [
            at
            if at.number != point
            else replace(at, y_increment=round(at.y_increment + 0.01, 2))
            if letter == "y"
            else replace(at, x=round(at.x + 0.01, 2))
            for at in run.readings
        ]
        run = replace(run, readings=readings)
    return run


def random_cards(random: Random, cases: int | None, index: int, for_rewrite: bool = False) -> list[str]:
    runs = random_runs(random)
    cards = punch_cuds(CHI_SQUARE, F_POINTS, runs)
    run = run_port(PROGRAM.name, check_deck(cards, "a draw").cards, PROGRAM.whole(Settings()))
    for own, result in zip(runs, tree_values(field_tree(run.fields))["runs"], strict=True):
        for section in (*result.get("x_sections", ()), *result.get("r_sections", ())):
            if any(_on_an_edge(own, calculation) for calculation in section["calculations"]):
                raise InputError("a draw sits on a comparison by chance")
    return cards


def _on_an_edge(run: TankRun, calculation: Tree) -> bool:
    """Coarse readings can tie a ratio with a threshold, or the two ends, in numbers that are not exact."""
    ratios = [row["ratio"] for row in calculation.get("points", ())]
    if len(ratios) > 2 and ratios[0] >= run.maverick and abs(ratios[0] - ratios[-1]) < NEAR:
        return True
    return any(abs(ratio - value) < NEAR for ratio in ratios for value in (run.suspect, run.maverick))


def smaller(deck: Deck) -> Iterator[Callable[[], list[str]]]:
    own = cast(CudsDeck, deck)
    return (
        partial(punch_cuds, own.chi_square, own.f, runs) for runs in smaller_variants(own.runs, _smaller_runs)
    )


def _smaller_runs(run: TankRun) -> Iterator[TankRun]:
    if run.instrument_factor:
        yield replace(run, instrument_factor=0.0)
    if run.option != 1:
        yield replace(run, option=1)
    for sections in shorter_lists(run.sections):
        yield replace(run, sections=sections)
    *earlier, (first, last) = run.sections
    for end in ((first + last) // 2, last - 2, last):
        kept = [reading for reading in run.readings if reading.number <= end]
        yield replace(run, sections=[*earlier, (first, end)], readings=kept)
