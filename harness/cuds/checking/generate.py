"""Seeded synthetic CUDS decks: a simulated tank whose errors accumulate, under every option.

A deck's index in its series decides its size, its variation and the style of its cards, so that a default
series has them all whatever the seed. The seed decides the numbers.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from random import Random
from typing import NamedTuple, cast

from ...check.card_styles import in_mixed_styles
from ...check.generating import shorter_lists, smaller_variants
from ...engines.fields import Tree, field_tree, tree_values
from ...engines.program import Deck
from ...engines.running import run_port
from ...engines.settings import Settings
from ...errors import InputError
from ..deck.cards import TABULATED_DF, CudsDeck, Reading, TankRun, punch_cuds
from ..deck.checks import MOST_RUNS, check_deck
from ..deck.order import MOST_POINTS
from ..program import PROGRAM
from .roundings import half_way_values
from .variations import VARIATIONS, changing_densities

# Two ratios this close are tied. It is far above their rounding, and far below what separates two by chance.
TIE_DISTANCE = 1e-9
# Upper points of chi square at P = 0.10 and 0.05, for 1 to 9 degrees of freedom.
CHI_SQUARE = (
    *(2.71, 4.61, 6.25, 7.78, 9.24, 10.64, 12.02, 13.36, 14.68),
    *(3.84, 5.99, 7.81, 9.49, 11.07, 12.59, 14.07, 15.51, 16.92),
)
# Upper points of F at P = 0.05 and 0.10, for 1 to 9 degrees of freedom above and 60 below.
F_POINTS = (
    *(4.0, 3.15, 2.76, 2.53, 2.37, 2.25, 2.17, 2.1, 2.04),
    *(2.79, 2.39, 2.18, 2.04, 1.95, 1.87, 1.82, 1.77, 1.74),
)
KILOGRAMS_PER_POUND = 0.45359  # A standard value for amounts that were weighed in pounds.


class DeckSize(NamedTuple):
    """The number of runs in a deck, and the number of sections and of points in each run."""

    runs: int
    sections: int
    points: int


VARIED_SIZE = DeckSize(runs=3, sections=2, points=30)  # Of a deck that has one of the VARIATIONS.
# A series has a deck of each of these sizes, which reach the limits, before its decks of random size.
SIZES = (
    DeckSize(runs=1, sections=1, points=MOST_POINTS),
    DeckSize(runs=MOST_RUNS, sections=1, points=16),
    DeckSize(runs=2, sections=5, points=125),
    DeckSize(runs=5, sections=4, points=52),
    DeckSize(runs=6, sections=1, points=15),
    DeckSize(runs=7, sections=1, points=14),
    DeckSize(runs=8, sections=1, points=13),
    DeckSize(runs=4, sections=3, points=39),
)


def random_cards(random: Random, cases: int | None, index: int, for_rewrite: bool = False) -> list[str]:
    """Return the cards of deck `index` of a series. `cases` and `for_rewrite` matter only to CALIB.

    Raise InputError, so that the caller draws again, if rounding alone could decide how a step is flagged.
    """
    runs = random_runs(random, index)
    cards = punch_cuds(*_probability_points(random, runs, index), runs)
    deck = check_deck(cards, "a draw")
    _refuse_tied_ratios(deck)
    if index % 2 == 1:
        cards = in_mixed_styles(deck.read, random)
    if index % 5 == 4:
        cards.pop()  # The last closing card may be left out.
    return cards


def _probability_points(
    random: Random, runs: Sequence[TankRun], index: int
) -> tuple[Sequence[float], Sequence[float]]:
    """Return the 18 numbers of the chi-square card and of the F card.

    One deck in three has the true points. The others have random ones, or none if no runs are compared.
    """
    if index % 3 == 0:
        return CHI_SQUARE, F_POINTS
    if len(runs) == 1 or not all(run.average for run in runs):
        return [0.0] * len(CHI_SQUARE), [0.0] * len(F_POINTS)

    def random_point() -> float:
        return round(10 ** random.uniform(-1.5, 1.99), 2)

    pairs = [sorted([random_point(), random_point()]) for _ in TABULATED_DF]
    chi_square = [lower for lower, _ in pairs] + [upper for _, upper in pairs]
    return chi_square, [random_point() for _ in F_POINTS]


def _refuse_tied_ratios(deck: CudsDeck) -> None:
    """Raise InputError if, in any line that CUDS fits to the deck, a step's ratio is tied by chance."""
    port_run = run_port(PROGRAM.name, deck.cards, PROGRAM.main_calls(Settings()))
    run_results = tree_values(field_tree(port_run.fields))["runs"]
    for run, run_result in zip(deck.runs, run_results, strict=True):
        for section in (*run_result.get("x_sections", ()), *run_result.get("r_sections", ())):
            if any(_has_tied_ratio(run, calculation) for calculation in section["calculations"]):
                raise InputError("a draw sits on a comparison by chance")


def _has_tied_ratio(run: TankRun, calculation: Tree) -> bool:
    """Return whether a step's ratio (ICV/RV) is tied with a number that CUDS compares it with.

    CUDS compares each ratio with the run's two thresholds, and a maverick at one end with the other end.
    Coarse readings can make such ties in numbers that are not exact, and then rounding decides them.
    """
    ratios = [step["ratio"] for step in calculation.get("points", ())]
    if len(ratios) > 2 and ratios[0] >= run.maverick and abs(ratios[0] - ratios[-1]) < TIE_DISTANCE:
        return True
    thresholds = (run.suspect, run.maverick)
    return any(abs(ratio - threshold) < TIE_DISTANCE for ratio in ratios for threshold in thresholds)


def random_runs(random: Random, index: int) -> list[TankRun]:
    """Return the runs of deck `index` of a series, which are fillings of one random tank.

    Two decks in three have one of the VARIATIONS, in turn. The third has one of the SIZES or a random size.
    Now and then a varied deck has changing densities too, so that the variations meet.
    """
    round_number, position = divmod(index, 3)
    if position == 2:
        size = SIZES[round_number] if round_number < len(SIZES) else _random_size(random)
        runs: Sequence[TankRun] = _random_fillings(random, size, ordinary=size in SIZES)
    else:
        runs = _random_fillings(random, VARIED_SIZE, ordinary=True)
        if _chance(random, 0.3):
            runs = changing_densities(random, runs)
        variation = VARIATIONS[(2 * round_number + position) % len(VARIATIONS)]
        runs = variation(random, runs)
    return [_without_half_way_values(run) for run in runs]


def _random_size(random: Random) -> DeckSize:
    """Return a usual size of deck. A value that is listed twice is drawn twice as often."""
    section_count = random.choice([1, 1, 2, 3, 5])
    longest_section = 45 if section_count < 3 else 16
    point_count = section_count * random.randint(13, longest_section)
    return DeckSize(random.choice([1, 2, 2, 3, 3, 4]), section_count, point_count)


def _random_fillings(random: Random, size: DeckSize, ordinary: bool) -> list[TankRun]:
    """Return fillings of one random tank. If they are `ordinary`, CUDS fits and compares all of them."""
    instrument_factor = random.choice([0, 0, 0.85137, 0.50317])
    slope = random.uniform(40, 200)
    runs = [
        _random_run(random, number, size.points, size.sections, instrument_factor, slope)
        for number in range(1, size.runs + 1)
    ]
    if not ordinary:
        return runs
    return [replace(run, average=1, maverick=9.0 if run.is_skipped else run.maverick) for run in runs]


def _random_run(
    random: Random, number: int, point_count: int, section_count: int, instrument_factor: float, slope: float
) -> TankRun:
    """Return one filling of the tank, with random options and now and then an irregularity in its data."""
    run_slope = slope * random.choice([1, 1, 1, 1.02])  # Some runs disagree with the others.
    scatter = random.choice([1, 3, 3, 8])
    readings = simulate_filling(random, point_count, run_slope, scatter)
    if section_count > 1 and _chance(random, 0.05):
        section_count -= 1
    sections = even_sections(point_count, section_count)
    readings = _with_mavericks(random, readings, sections)
    readings = _with_irregular_levels(random, readings)
    is_exact_line = _chance(random, 0.03)
    if is_exact_line:
        readings = [Reading(reading.number, 100.0, 2.0 * reading.number) for reading in readings]
    elif _chance(random, 0.7):
        readings = _with_densities(random, readings)
    suspect, maverick = _random_thresholds(random)
    return TankRun(
        title=f"SYNTHETIC TANK RUN #{number}",
        readings=random.sample(readings, point_count),  # Data cards may come in any order.
        sections=sections,
        suspect=suspect,
        maverick=maverick,
        option=random.randrange(5),
        average=0 if _chance(random, 0.05) else 1,
        standard_value=0 if is_exact_line else random.choice([0, KILOGRAMS_PER_POUND]),
        month=random.randint(1, 12),
        day=random.randint(1, 28),
        year=random.randint(60, 74),
        x_unit="INCHES",
        y_unit="LITERS",
        r_unit="PERCEN",
        x_decimals=random.choice([0, 1, 2, 2, 3, 4]),
        y_decimals=random.randrange(5),
        r_decimals=random.randrange(5),
        instrument_factor=0 if _chance(random, 0.1) else instrument_factor,
    )


def _chance(random: Random, probability: float) -> bool:
    """Return True with the given probability."""
    return random.random() < probability


def simulate_filling(
    random: Random, point_count: int, slope: float = 160.0, scatter: float = 3.0
) -> list[Reading]:
    """Return the readings of a straight tank that is filled in steps of about 1.4 units of level.

    `slope` is the volume for one unit of level, and `scatter` the standard deviation of that volume.
    """
    level = 1.0
    readings = []
    for number in range(1, point_count + 1):
        rise = round(random.uniform(1.2, 1.6), 2)
        level = round(level + rise, 2)
        added = slope * rise + random.gauss(0, scatter * rise**0.5)
        readings.append(Reading(number, round(added, 2), level))
    return readings


def even_sections(point_count: int, section_count: int) -> list[tuple[int, int]]:
    """Return the first and last point of sections of nearly equal length: (1, 5) and (6, 10) for 10 and 2."""
    boundaries = [point_count * index // section_count for index in range(section_count + 1)]
    return [(previous_last + 1, last) for previous_last, last in pairwise(boundaries)]


def _with_mavericks(
    random: Random, readings: list[Reading], sections: list[tuple[int, int]]
) -> list[Reading]:
    """Return the readings with, by chance, large errors at the ends of the lowest and highest sections."""
    lowest_first, lowest_last = sections[0]
    highest_first, highest_last = sections[-1]
    readings = list(readings)
    for point in (lowest_first, lowest_last, highest_first + 1, highest_last):
        if _chance(random, 0.2):
            reading = readings[point - 1]
            error = random.choice([-30, 40, 90])
            readings[point - 1] = replace(reading, y_increment=round(reading.y_increment + error, 2))
    return readings


def _with_irregular_levels(random: Random, readings: list[Reading]) -> list[Reading]:
    """Return the readings with, by chance, a level that repeats (CUDS-E6) or levels below zero (CUDS-E7)."""
    readings = list(readings)
    if _chance(random, 0.1):
        index = random.choice([1, random.randrange(2, len(readings)), len(readings) - 1])
        readings[index] = replace(readings[index], x=readings[index - 1].x)
    if _chance(random, 0.06):
        readings = [replace(reading, x=round(reading.x - 6, 2)) for reading in readings]
    return readings


def _with_densities(random: Random, readings: list[Reading]) -> list[Reading]:
    """Return the readings with one random density for the tank's liquid and one for the manometer's."""
    tank_density = round(random.uniform(0.995, 0.999), 6)
    manometer_density = round(random.uniform(0.99, 1.1), 6)
    return [replace(reading, dt=tank_density, dm=manometer_density) for reading in readings]


def _random_thresholds(random: Random) -> tuple[float, float]:
    """Return the suspect and maverick ratios. A few pairs flag most steps, or make CUDS skip the run."""
    usual = random.choice([(2.3, 3.5), (2.3, 3.5), (3.0, 6.0), (4.0, 9.0)])
    if _chance(random, 0.06):
        return random.choice([(0.2, 0.6), (3.5, 3.5)])
    return usual


def _without_half_way_values(run: TankRun) -> TankRun:
    """Return the run with its data raised by 0.01 wherever a converted value could be rounded either way."""
    while half_way := next(half_way_values(run), None):
        readings = list(run.readings)
        index = [reading.number for reading in readings].index(half_way.point)
        reading = readings[index]
        if half_way.variable == "y":
            readings[index] = replace(reading, y_increment=round(reading.y_increment + 0.01, 2))
        else:
            readings[index] = replace(reading, x=round(reading.x + 0.01, 2))
        run = replace(run, readings=readings)
    return run


def smaller(deck: Deck) -> Iterator[Callable[[], list[str]]]:
    """Yield a function for each simpler variant of a failing deck, which punches that variant's cards."""
    cuds_deck = cast(CudsDeck, deck)
    for runs in smaller_variants(cuds_deck.runs, _smaller_runs):
        yield partial(punch_cuds, cuds_deck.chi_square, cuds_deck.f, runs)


def _smaller_runs(run: TankRun) -> Iterator[TankRun]:
    """Yield simpler variants of a run: without R, with one sample, with fewer sections, or fewer points."""
    if run.instrument_factor:
        yield replace(run, instrument_factor=0.0)
    if run.option != 1:
        yield replace(run, option=1)
    for sections in shorter_lists(run.sections):
        yield replace(run, sections=sections)
    *lower_sections, (first, last) = run.sections
    middle = (first + last) // 2
    for new_last in (middle, last - 2, last):
        kept = [reading for reading in run.readings if reading.number <= new_last]
        yield replace(run, sections=[*lower_sections, (first, new_last)], readings=kept)
