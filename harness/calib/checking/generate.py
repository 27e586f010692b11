"""Seeded synthetic CALIB jobs: a simulated comparator, in every option and card format.

A deck's index in its series decides its card format, its variation and the style of its cards, so that a
default series has them all whatever the seed. The seed decides the numbers and the other options.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from random import Random
from statistics import fmean
from typing import cast

from ...check.card_styles import in_mixed_styles
from ...check.generating import shorter_lists, smaller_variants
from ...engines.program import Deck
from ...errors import InputError
from ..deck.cards import (
    BUILT_IN,
    LAST_MANN,
    MAX_CASES,
    MAX_CASES_WITH_GRID_CARDS,
    SPECIAL,
    STK_WITH_DIALS,
    CalibDeck,
    CardRole,
    Case,
    GridPoint,
    Job,
    Pointing,
    known_grid,
    punch_calib,
)
from ..deck.checks import MAX_OPERATORS, check_deck
from .simulation import Comparator, measure, square_grid
from .variations import VARIATIONS, has_psk_cards

# Two of this grid's digits are inferred (CALIB-R1). No rewrite should fail by our guess.
UNCERTAIN_GRID = 778
# Comparator number, dials and right stage, for each of the card formats.
MACHINES = (
    (11, True, False), (3, False, False), (12, False, False), (13, False, False),
    (15, False, False), (11, False, True), (11, False, False),
)  # fmt: skip
OTHER_COMPARATORS = ((14, False, False), (10, False, True), (1, False, False), (14, False, True))
# The indices of the decks that reach CALIB's limits, or have what a random deck seldom has.
TWO_JOBS, MOST_CASES, MOST_CASES_ON_CARDS, FIVE_OPERATORS, ZEROED_COUNTERS = 10, 18, 26, 34, 42
SPECIAL_CENTRES = (251_234, 0, 140_000)  # The middle of the stage on a first special card, in micrometres.
# Corrected for CALIB-E19, comparator 14 reads the middle of the stage from these columns.
CENTRE_COLUMNS = range(61, 70)


def random_jobs(random: Random, cases: int | None = None, index: int = 0) -> list[Job]:
    """Return the jobs of one random deck: usually one, and always one if `cases` gives its number of cases.

    `index` is the number of the deck in its series. Most decks take each card format in turn.
    """
    has_two_jobs = index == TWO_JOBS or _chance(random, 0.08)
    job_count = 2 if has_two_jobs and not cases else 1
    return [_random_job(random, cases, index) for _ in range(job_count)]


def _random_job(random: Random, case_count: int | None, index: int) -> Job:
    """Return a job measured on a random comparator, with the plate turned by a quarter for each case.

    A `case_count` of None is drawn at random. `index` is the number of the deck in its series.
    """
    job = _random_header(random, index)
    comparator = Comparator(
        scale_x=1 + random.gauss(0, 2e-5),
        scale_y=1 + random.gauss(0, 2e-5),
        alpha=random.gauss(0, random.choice([4e-5, 4e-5, 1e-3, 2e-2])),
        bow=(random.gauss(0, 2), random.gauss(0, 2)),
        scatter=random.choice([0.2, 0.7, 0.7, 1.5]),
        decimals=_reading_decimals(job, index),
    )
    max_cases = MAX_CASES_WITH_GRID_CARDS if job.grid_on_cards else MAX_CASES
    if not case_count and index in (MOST_CASES, MOST_CASES_ON_CARDS):
        case_count = max_cases
    if not case_count and index == FIVE_OPERATORS:
        case_count = MAX_OPERATORS
    if not case_count:
        rare_count = 8 if _chance(random, 0.1) else 2
        case_count = random.choice([1, 2, 3, 4, 4, 4, 5, 3, rare_count])
    tilt = random.choice([11.3, 11.3, -11.3, 23.0, 0.0])
    repeats = random.choice([1, 2, 3, 3, 5]) if case_count < max_cases else 2
    first_turn = random.randrange(4)
    cases = []
    operators = _random_operators(random, case_count, max_cases, index == FIVE_OPERATORS)
    for turn, (order, operator) in enumerate(operators, first_turn):
        pointings = _random_case(job, comparator, tilt + 90 * turn, repeats, random)
        if index == ZEROED_COUNTERS or (_chance(random, 0.04) and not has_psk_cards(job)):
            pointings = _zeroed_on_last_point(pointings)
        cases.append(Case(random.choice([100, 700]) + order, order, operator, pointings))
    job = replace(job, cases=cases)
    if index >= len(MACHINES):
        job = VARIATIONS[index % len(VARIATIONS)](random, job)
    return _with_dials(job, random)


def _reading_decimals(job: Job, index: int) -> int | None:
    """Return the decimals of a reading in micrometres, or None for integers, as a PSK or dial card needs.

    Three decimals are more than a field implies, so they need a punched point, and a reading from 0 to 1 m.
    """
    if has_psk_cards(job) or any("dial_x" in job.layout(role).slots for role in CardRole):
        return None
    if job.centre == SPECIAL_CENTRES[0]:
        return 3
    usual_decimals = [2, 1, 2, None]  # The generated decks take these in turn.
    return usual_decimals[index % len(usual_decimals)]


def _chance(random: Random, probability: float) -> bool:
    """Return True with the given probability."""
    return random.random() < probability


def _random_header(random: Random, index: int) -> Job:
    """Return a job with random options and a grid, but no cases.

    `index` is the number of the deck in its series. Of each three rounds through MACHINES, the first two take
    their comparators from it, and the third has OTHER_COMPARATORS and then random ones.
    """
    number = random.choice([random.randint(1, LAST_MANN), 9, 10, 11, 14, 14, 15])
    is_stk = number in (10, 11, 14)
    right_stage = is_stk and _chance(random, 0.3)
    dial_probability = 0.1
    if number == STK_WITH_DIALS:
        dial_probability = 0.0 if right_stage else 0.7
    dial = _chance(random, dial_probability)
    round_number, position = divmod(index, len(MACHINES))
    if round_number % 3 < 2:
        number, dial, right_stage = MACHINES[position]
    elif position < len(OTHER_COMPARATORS):
        number, dial, right_stage = OTHER_COMPARATORS[position]
    grid = random.choice(BUILT_IN)
    job = Job(
        comparator=number,
        grid=grid,
        grid_points=known_grid(grid),
        cases=(),
        date=f"{random.randint(1, 12):2}/{random.randint(10, 28)}/72",
        left_handed=_chance(random, 0.5),
        grouped=_chance(random, 0.25),
        dial=dial,
        old_header=_chance(random, 0.15),
        plot_option=_chance(random, 0.5),
        right_stage=right_stage,
        centre=SPECIAL_CENTRES[round_number % len(SPECIAL_CENTRES)] if number == SPECIAL else None,
    )
    if index == MOST_CASES_ON_CARDS or (index % 5 == 3 and index != MOST_CASES):
        job = replace(job, grid=random.randint(1, 9999), grid_on_cards=True, grid_points=_random_grid(random))
    return job


def _random_grid(random: Random) -> list[GridPoint]:
    """Return a square grid with errors of about 1 um, in random order, and sometimes without four points."""
    exact_grid = square_grid(pitch=random.choice([30_000, 45_000, 50_000]))
    return [
        GridPoint(point.point, round(point.x + random.gauss(0, 1), 2), round(point.y + random.gauss(0, 1), 2))
        for point in random.sample(exact_grid, random.choice([25, 25, 21]))
    ]


def _random_operators(
    random: Random, case_count: int, max_cases: int, always_change: bool
) -> Iterator[tuple[int, int]]:
    """Yield for each case its order (its field on the header card, from 1) and its operator.

    Now and then, or with `always_change` at every case, the operator changes or a field is left blank. CALIB
    counts either as a new operator and takes five, so this happens at most four times.
    """
    order = random.randint(0, min(1, max_cases - case_count))
    operator = random.randint(1, 90)
    changes = 0
    for remaining in range(case_count, 0, -1):
        if remaining < case_count and changes < MAX_OPERATORS - 1 and (always_change or _chance(random, 0.3)):
            changes += 1
            has_spare_field = order + remaining < max_cases
            if has_spare_field and _chance(random, 0.3):
                order += 1
            else:
                operator += 1
        order += 1
        yield order, operator


def _random_case(
    job: Job, comparator: Comparator, degrees: float, repeats: int, random: Random
) -> list[Pointing]:
    """Return the pointings of one case, with the plate turned by `degrees` and with random irregularities.

    These are missing points, returns to the first point, points read by their four legs or by only three,
    and a point read just once.
    """
    points = [point.point for point in job.grid_points]
    points = random.sample(points, len(points) - random.choice([0, 0, 0, 1, 3, 6]))
    first, middle = points[0], points[1:]
    # The first card of the next case must not look like a leg, so both ends of a case are plain.
    legs = []
    if _chance(random, 0.25) and job.layout(CardRole.AFTER_LEG) is job.layout(CardRole.USUAL):
        legs = random.sample(middle[:-1], 3)
    if not job.grouped:
        if _chance(random, 0.2):
            middle.insert(5, first)
        if _chance(random, 0.75):
            middle.append(first)
    pointings = measure(job, comparator, [first, *middle], degrees, repeats, random, legs)
    if legs and _chance(random, 0.4):
        pointings = [pointing for pointing in pointings if (pointing.point, pointing.leg) != (legs[0], 2)]
    if repeats > 1 and _chance(random, 0.2):
        lone = next(pointing for pointing in pointings if pointing.point != first and not pointing.leg)
        pointings = [pointing for pointing in pointings if pointing.point != lone.point or pointing is lone]
    return pointings


def _zeroed_on_last_point(pointings: Sequence[Pointing]) -> list[Pointing]:
    """Return a case's pointings as if the counters had been zeroed on its last point (CALIB-E6)."""
    origin = pointings[-1]
    return [
        replace(pointing, x=0, y=0)
        if pointing.point == origin.point
        else replace(pointing, x=round(pointing.x - origin.x, 2), y=round(pointing.y - origin.y, 2))
        for pointing in pointings
    ]


def _with_dials(job: Job, random: Random) -> Job:
    """Return the job with counters and dials for each pointing whose card has a layout with dials."""
    cases = []
    role = CardRole.FIRST
    for case in job.cases:
        pointings = []
        for pointing in case.pointings:
            has_dials = "dial_x" in job.layout(role).slots
            pointings.append(_read_on_dials(pointing, random) if has_dials else pointing)
            role = pointing.next_role
        cases.append(replace(case, pointings=pointings))
    return replace(job, cases=cases)


def _read_on_dials(pointing: Pointing, random: Random) -> Pointing:
    """Return a pointing with its last digits on the dials, and counters that are up to 4 um off.

    The counters' errors make some dials roll over. A reading of 10 um or less has an exact counter.
    """

    def counter(value: float) -> int:
        error = random.randint(-4, 4)
        return int(value) + error if value > 10 else int(value)

    dial_x, dial_y = abs(int(pointing.x)) % 10, abs(int(pointing.y)) % 10
    return replace(pointing, x=counter(pointing.x), y=counter(pointing.y), dial_x=dial_x, dial_y=dial_y)


def random_cards(random: Random, cases: int | None, index: int, for_rewrite: bool = False) -> list[str]:
    """Return the cards of a random deck. `cases` and `index` are as for `random_jobs`.

    A deck `for_rewrite` must be fair to a user's program. It avoids the grid with uncertain digits, and
    InputError is raised if its results would depend on a rounding error.
    """
    jobs = random_jobs(random, cases, index)
    if for_rewrite:
        if any(_has_level_legs(case) for job in jobs for case in job.cases):
            raise InputError("whether these legs are level hangs on the rounding of their means")
        # The grids differ by a micrometre or two, which then shows as an error of the plate.
        jobs = [replace(job, grid=1320) if job.grid == UNCERTAIN_GRID else job for job in jobs]
    cards = punch_calib(jobs)
    if index % 2 == 1:
        cards = in_mixed_styles(check_deck(cards, "a draw").read, random, CENTRE_COLUMNS)
    return cards


def _has_level_legs(case: Case) -> bool:
    """Return whether two opposite legs of some point have the same mean y, to within 0.01 um.

    A leg is a reading on one of the four lines that run from a point. CALIB's routine LINLIN divides by that
    difference in y unless it is exactly zero, so its result would depend on the rounding of the means.
    """
    ys_by_leg = defaultdict(list)
    for pointing in case.pointings:
        y = pointing.y
        if pointing.dial_y is not None:  # The counter gives the tens, and the dial gives the last digit.
            y = 10 * round((y - pointing.dial_y) / 10) + pointing.dial_y
        ys_by_leg[pointing.point, pointing.leg].append(y)
    for (point, leg), ys in ys_by_leg.items():
        opposite_ys = ys_by_leg.get((point, leg + 2))
        if leg and opposite_ys and abs(fmean(ys) - fmean(opposite_ys)) < 0.01:
            return True
    return False


def smaller(deck: Deck) -> Iterator[Callable[[], list[str]]]:
    """Return functions that each punch a smaller variant of a deck, for shrinking a deck that fails."""
    variants = smaller_variants(cast(CalibDeck, deck).jobs, _smaller_jobs)
    return (partial(punch_calib, jobs) for jobs in variants)


def _smaller_jobs(job: Job) -> Iterator[Job]:
    """Yield variants of a job with fewer cases, and then variants with fewer pointings in one case."""
    for cases in shorter_lists(job.cases):
        yield replace(job, cases=cases)
    for index, case in enumerate(job.cases):
        for pointings in _fewer_pointings(case.pointings):
            cases = list(job.cases)
            cases[index] = replace(case, pointings=pointings)
            yield replace(job, cases=cases)


def _fewer_pointings(pointings: Sequence[Pointing]) -> Iterator[Sequence[Pointing]]:
    """Yield subsets of a case's pointings: without repeats, without some points, without some pointings."""
    first_pointings: dict[tuple[int, int], Pointing] = {}
    for pointing in pointings:
        first_pointings.setdefault((pointing.point, pointing.leg), pointing)
    yield list(first_pointings.values())
    for kept_points in shorter_lists(sorted({pointing.point for pointing in pointings})):
        yield [pointing for pointing in pointings if pointing.point in kept_points]
    yield from shorter_lists(pointings)
