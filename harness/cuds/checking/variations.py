"""Changes to the runs of a simulated tank, each of which makes a valid deck that is unusual in one way.

Every series of generated decks takes them in turn. Each function returns the changed runs.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random
from string import ascii_uppercase, digits

from ..deck.cards import MOST_SECTIONS, TITLE_WIDTH, UNIT_WIDTH, Reading, TankRun

Runs = Sequence[TankRun]
Variation = Callable[[Random, Runs], Runs]
LITRES_PER_GALLON = 3.78541  # A standard value that needs a punched point to fit its field.
TEXT_CHARACTERS = ascii_uppercase + digits + "    .,-+/()=*'\"\\$"


def _in_point_order(run: TankRun) -> list[Reading]:
    """Return a run's readings in the order of their points."""
    return sorted(run.readings, key=lambda reading: reading.number)


def _change_readings(runs: Runs, change: Callable[[Reading], Reading]) -> list[TankRun]:
    """Return the runs with `change` applied to every reading."""
    return [replace(run, readings=[change(reading) for reading in run.readings]) for run in runs]


def changing_densities(random: Random, runs: Runs) -> Runs:
    """Give each card densities of its own, as when the liquids warm up during a filling."""

    def change(reading: Reading) -> Reading:
        """Return the reading with noisy densities, for tank (dt) and manometer (dm), that fall with time."""
        drift = 1e-4 * reading.number
        dt = round(0.999 - drift + random.gauss(0, 5e-5), 6)
        dm = round(1.05 - 2 * drift + random.gauss(0, 5e-5), 6)
        return replace(reading, dt=dt, dm=dm)

    return _change_readings(runs, change)


def extra_decimals(random: Random, runs: Runs) -> Runs:
    """Give the numbers more decimals than their fields imply, which only a punched point allows."""

    def change(reading: Reading) -> Reading:
        """Return the reading with more decimals in its amount, its level x and its densities dt and dm."""
        return replace(
            reading,
            y_increment=round(reading.y_increment + random.uniform(0, 0.01), 3),
            x=round(reading.x + random.uniform(0, 0.01), 3) if 0 < reading.x < 99 else reading.x,
            dt=round(reading.dt - 7e-7, 7),
            dm=round(reading.dm + 7e-7, 7),
        )

    return [
        replace(run, standard_value=0.453592, instrument_factor=12.345, x_decimals=4, r_decimals=4)
        for run in _change_readings(runs, change)
    ]


def full_fields(random: Random, runs: Runs) -> Runs:
    """Make the amounts, readings, densities, factors and thresholds so large that they fill their fields."""
    level_offset = random.randint(1000, 9000)
    density = round(random.uniform(1000, 1100), 6)  # In kilograms per cubic metre.

    def change(reading: Reading) -> Reading:
        """Return the reading with an amount, a level x and densities dt and dm that fill their fields."""
        return replace(
            reading,
            y_increment=round(100_000 + 1000 * reading.y_increment + random.random(), 2),
            x=round(level_offset + 2 * reading.x, 2),
            dt=density,
            dm=round(density * 1.25, 6),
        )

    standard_value = round(random.uniform(10, 30), 5)
    factor = round(random.uniform(1, 2), 5)
    return [
        replace(
            run,
            y_decimals=min(run.y_decimals, 2),
            suspect=10.25,
            maverick=12.5,
            standard_value=standard_value,
            instrument_factor=factor,
        )
        for run in _change_readings(runs, change)
    ]


def falling_steps(random: Random, runs: Runs) -> Runs:
    """Make the level fall at two steps of each run: once with liquid taken out, and once by a misreading."""
    changed = []
    for run in runs:
        readings = _in_point_order(run)
        taken_out, misread = random.sample(range(2, len(readings) - 1), 2)
        for index in (taken_out, misread):
            fallen = round(readings[index - 1].x - random.uniform(0.6, 1.2), 2)
            readings[index] = replace(readings[index], x=fallen)
        readings[taken_out] = replace(readings[taken_out], y_increment=-readings[taken_out].y_increment)
        changed.append(replace(run, readings=readings))
    return changed


def falling_run(random: Random, runs: Runs) -> Runs:
    """Make the first run's level fall to below zero, so that its span and its variance are negative."""
    top = random.randint(5, 15)
    first, *others = runs
    return [
        *_change_readings([first], lambda reading: replace(reading, x=round(top - reading.x, 2))),
        *others,
    ]


def draining(random: Random, runs: Runs) -> Runs:
    """Take the liquid out after the first point, and let R run backwards, by a negative instrument factor."""

    def change(reading: Reading) -> Reading:
        amount = 5000.0 if reading.number == 1 else -reading.y_increment
        return replace(reading, y_increment=amount)

    factor = -round(random.uniform(0.5, 0.9), 4)
    return [replace(run, instrument_factor=factor) for run in _change_readings(runs, change)]


def irregular_sections(random: Random, runs: Runs) -> Runs:
    """Give the runs sections that overlap, come in any order, and leave out the first and the last point."""
    point_count = min(len(run.readings) for run in runs)
    sections = []
    for _ in range(random.randint(3, MOST_SECTIONS)):
        first = random.randint(2, point_count - 13)
        sections.append((first, random.randint(first + 12, point_count - 1)))
    sections.sort(reverse=True)
    return [replace(run, sections=sections) for run in runs]


def shortest_sections(random: Random, runs: Runs) -> Runs:
    """Give each run one section of three points, the fewest that CUDS can fit, and one of four."""
    first = random.randint(1, 5)
    sections = [(first, first + 2), (first + 2, first + 5)]
    return [replace(run, sections=sections, option=1, x_decimals=2, r_decimals=3) for run in runs]


def unequal_runs(random: Random, runs: Runs) -> Runs:
    """Give each run fewer points than the one before, in a single section, and its own instrument factor."""
    changed = []
    for index, run in enumerate(runs):
        point_count = max(13, len(run.readings) - 3 * index)
        changed.append(
            replace(
                run,
                readings=_in_point_order(run)[:point_count],
                sections=[(1, point_count)],
                instrument_factor=round(random.uniform(0.4, 1), 5),
                standard_value=random.choice([1.0, LITRES_PER_GALLON]),
            )
        )
    return changed


def odd_texts(random: Random, runs: Runs) -> Runs:
    """Fill the titles, units and dates to their last columns, but leave them blank in the last run."""

    def text(width: int) -> str:
        return "".join(random.choices(TEXT_CHARACTERS, k=width - 1)) + random.choice(ascii_uppercase)

    *filled, last = runs
    changed = [
        replace(
            run,
            title=text(TITLE_WIDTH),
            x_unit=text(UNIT_WIDTH),
            y_unit=" " + text(UNIT_WIDTH - 1),
            r_unit=text(2),
            month=random.randint(10, 12),
            day=random.randint(29, 30),
            year=random.randint(10, 69),
        )
        for run in filled
    ]
    return [*changed, replace(last, title="", x_unit="", y_unit="", r_unit="", month=0, day=0, year=0)]


def other_digits_for_average(random: Random, runs: Runs) -> Runs:
    """Ask for the comparison of the runs by digits other than 1 in column 72."""
    return [replace(run, average=random.randint(2, 9)) for run in runs]


def one_run_without_average(random: Random, runs: Runs) -> Runs:
    """Let one run other than the last decline the comparison, which stops it for all."""
    declining = random.randrange(len(runs) - 1)
    return [replace(run, average=int(index != declining)) for index, run in enumerate(runs)]


def last_run_without_r(random: Random, runs: Runs) -> Runs:
    """Give every run but the last an instrument factor, so that CUDS does not compare them (CUDS-E8)."""
    *others, last = runs
    factor = round(random.uniform(0.4, 1), 5)
    return [*(replace(run, instrument_factor=factor) for run in others), replace(last, instrument_factor=0)]


def first_run_without_r(random: Random, runs: Runs) -> Runs:
    """Give every run but the first an instrument factor, so that fewer runs are compared in R than in X."""
    return last_run_without_r(random, runs[::-1])[::-1]


def skipped_runs(random: Random, runs: Runs) -> Runs:
    """Make CUDS pass over two runs: one has no thresholds, and one has them the wrong way round."""
    blank, reversed_ = random.sample(range(len(runs)), 2)
    changed = list(runs)
    changed[blank] = replace(runs[blank], suspect=0, maverick=0)
    changed[reversed_] = replace(runs[reversed_], suspect=3.5, maverick=2.3)
    return changed


def coarse_r(random: Random, runs: Runs) -> Runs:
    """Round R so coarsely that it often stands still, and so finds the contributions that X left behind."""
    factor = round(random.uniform(1.7, 2.2), 4)
    return [replace(run, instrument_factor=factor, r_decimals=0, x_decimals=2) for run in runs]


def _straight_lines(random: Random, runs: Runs, largest_error: float) -> Runs:
    """Return the runs as straight lines in numbers that are inexact in binary, with errors up to a limit."""
    step = random.choice([1.37, 1.13, 1.79])
    amount = random.choice([10_010.1, 30_030.3, 70_070.7])

    def change(reading: Reading) -> Reading:
        error = random.uniform(-largest_error, largest_error)
        return Reading(reading.number, round(amount + error, 2), round(step * reading.number, 2))

    return [
        replace(run, standard_value=0, instrument_factor=0, x_decimals=2, y_decimals=2)
        for run in _change_readings(runs, change)
    ]


def perfect_fit(random: Random, runs: Runs) -> Runs:
    """Make the first run a straight line, whose only residuals are the rounding of doubles (CUDS-I5)."""
    return [*_straight_lines(random, runs[:1], largest_error=0), *runs[1:]]


def tiny_variance(random: Random, runs: Runs) -> Runs:
    """Make the runs straight to a few parts in a million, which is a real variance and no perfect fit."""
    return _straight_lines(random, runs, largest_error=0.09)


# Each is applied to three runs of at least 26 points.
VARIATIONS: tuple[Variation, ...] = (
    changing_densities,
    extra_decimals,
    falling_steps,
    full_fields,
    irregular_sections,
    other_digits_for_average,
    perfect_fit,
    falling_run,
    odd_texts,
    unequal_runs,
    tiny_variance,
    coarse_r,
    draining,
    last_run_without_r,
    first_run_without_r,
    shortest_sections,
    one_run_without_average,
    skipped_runs,
)
