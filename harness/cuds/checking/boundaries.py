"""Decks in which a value equals the threshold that CUDS compares it with.

Their numbers are exact in binary, so the two sides are equal whatever the order of the arithmetic. In the
two `single-precision` decks, rounding the threshold to single precision is what parts the two sides.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...protocols.generating import BoundaryDeck
from ..deck.cards import Reading, TankRun, punch_cuds
from ..errata import CudsErratum
from .generate import CHI_SQUARE, F_POINTS

# By how much each step misses the line. The errors sum to 0 and their mean square is 1, so each step's
# ratio (ICV/RV) is the square of its error: 0, 1, or 9 for the last step.
STEP_ERRORS = (1, -1, 0, -1, 0, 0, -1, -1, 0, 0, 1, -1, 0, 0, 0, 3)


def _straight_run(
    title: str, step_errors: Sequence[float], suspect: float = 50, maverick: float = 99, step: float = 64
) -> TankRun:
    """Return a run of one section in which each step raises the level by 2, and adds `step` plus an error.

    The default thresholds are so high that no step is flagged.
    """
    readings = [
        Reading(point, y_increment=step + error, x=2.0 * point)
        for point, error in enumerate([0.0, *step_errors], 1)
    ]
    return TankRun(title, readings, [(1, len(readings))], suspect, maverick, instrument_factor=0.5)


def _ratios_on_thresholds() -> list[str]:
    """Return a deck in which ratios equal the suspect and maverick values, and those equal each other."""
    runs = [
        _straight_run("LAST STEP ON THE MAVERICK VALUE", STEP_ERRORS, suspect=1, maverick=9),
        _straight_run("FIRST STEP ON THE MAVERICK VALUE", STEP_ERRORS[::-1], suspect=1, maverick=9),
        _straight_run("SUSPECT AND MAVERICK VALUES EQUAL", STEP_ERRORS, suspect=3.5, maverick=3.5),
    ]
    return punch_cuds(CHI_SQUARE, F_POINTS, runs)


def _deleted_ends() -> list[str]:
    """Return a deck with equal mavericks at both ends of a run, and a deletion that leaves three points."""
    equal_end_errors = (4, -2, 2, -2, 2, -2, -2, -2, -2, 0, 0, 0, 0, 0, 0, 4)
    runs = [
        _straight_run("TWO EQUAL ENDS", equal_end_errors, suspect=0.5, maverick=3),
        _straight_run("A DELETION THAT LEAVES THREE POINTS", (3, -1, -2), suspect=0.5, maverick=1.25),
    ]
    return punch_cuds(CHI_SQUARE, F_POINTS, [replace(run, average=0) for run in runs])


def _f_on_its_point(step_of_each_run: Sequence[float], f_point: float, scatter: int = 1) -> list[str]:
    """Return a deck whose runs differ in slope by just enough that F equals `f_point` in the first section.

    The errors are `scatter` times STEP_ERRORS, so the residual variance is half its square throughout. The
    second section is twice as long, so its F is twice as large.
    """
    errors = [scatter * error for error in STEP_ERRORS * 3]
    runs = [
        replace(_straight_run("F ON ITS POINT", errors, step=step), sections=[(1, 17), (17, 49)])
        for step in step_of_each_run
    ]
    return punch_cuds(CHI_SQUARE, [f_point] * len(F_POINTS), runs)


def _half_way_values() -> list[str]:
    """Return a deck whose X, R and Y lie half way between integers: above odd and even ones, and below 0."""
    levels = (-5.5, -2.5, 0.5, 3.5, 5.25, 6.5, 8.75, 11.5)
    amounts = (-20.5, 61, 66, 63, 40, 23.5, 48.5, 57)
    readings = [
        Reading(point, y_increment=amount, x=level)
        for point, (amount, level) in enumerate(zip(amounts, levels, strict=True), 1)
    ]
    run = replace(
        _straight_run("HALVES", ()), readings=readings, sections=[(1, 8)], x_decimals=0, y_decimals=0
    )
    return punch_cuds(CHI_SQUARE, F_POINTS, [run])


def _section_without_scatter() -> list[str]:
    """Return a deck with two comparisons that CUDS must leave out.

    The first section of the first run has a variance of 0, and only the second run has R.
    """
    no_errors = (0,) * len(STEP_ERRORS)
    without_scatter = replace(_straight_run("NO SCATTER", no_errors + STEP_ERRORS), instrument_factor=0)
    ordinary = _straight_run("SOUND", STEP_ERRORS * 2)
    runs = [replace(run, sections=[(1, 17), (17, 33)]) for run in (without_scatter, ordinary)]
    return punch_cuds(CHI_SQUARE, F_POINTS, runs)


def _ratios_just_under_thresholds() -> list[str]:
    """Return a deck with ratios that are below their thresholds as punched, but above them as stored.

    Single precision stores 2.3 as 2.29999995, or as less on the IBM 360, and these ratios are 2.29999996.
    A threshold such as 2.2 would not do, since IEEE rounds it up and the 360 cuts it down.
    """
    # A step's ratio is the square of its error over the mean square: 1217^2 / 643951.75 for the largest.
    errors = (638, -638, 607, -607, 1217, 565, -565, -1217)
    runs = [
        _straight_run("RATIOS JUST UNDER 2.3, SUSPECT FROM 2.3", errors, suspect=2.3, step=4096),
        _straight_run(
            "RATIOS JUST UNDER 2.3, MAVERICK FROM 2.3", errors, suspect=1.5, maverick=2.3, step=4096
        ),
    ]
    return punch_cuds(CHI_SQUARE, F_POINTS, [replace(run, average=0) for run in runs])


def _old_ratio_and_contribution() -> list[str]:
    """Return a deck in which steps with no change of level find the values that an earlier run left.

    The first run leaves a maverick's ratio at its last point. The second run stands still there, so it has
    its end deleted. In the third, every second point is fitted, and the level rises and falls back between
    two of them: the row of that step shows an old contribution.
    """
    first = _straight_run("LEAVES A MAVERICK RATIO", STEP_ERRORS, suspect=4, maverick=8)
    mild = _straight_run("STANDS STILL AT THE END", (1, -1) * 8, suspect=4, maverick=8)
    *rising, last = mild.readings
    standing = replace(mild, readings=[*rising, replace(last, y_increment=0, x=rising[-1].x)])
    readings = list(mild.readings)
    readings[4] = replace(readings[4], y_increment=-64, x=readings[2].x)
    readings[5] = replace(readings[5], y_increment=3 * 64)
    returning = replace(mild, title="RISES AND FALLS BACK", readings=readings, option=2, maverick=99)
    runs = [replace(run, instrument_factor=0) for run in (first, standing, returning)]
    return punch_cuds(CHI_SQUARE, F_POINTS, runs)


def _one_rising_step() -> list[str]:
    """Return a deck with the levels 2, 4 and 4. With CUDS-E4 and E6 corrected it has no degree of freedom."""
    run = _straight_run("ONE STEP COUNTS", (1, -1))
    readings = [replace(reading, x=min(reading.x, 4)) for reading in run.readings]
    return punch_cuds(CHI_SQUARE, F_POINTS, [replace(run, readings=readings)])


BOUNDARY_DECKS = (
    BoundaryDeck("thresholds", _ratios_on_thresholds),
    BoundaryDeck("ends", _deleted_ends),
    BoundaryDeck("f-point", lambda: _f_on_its_point((64, 64.5), f_point=4)),
    BoundaryDeck("f-point-of-three", lambda: _f_on_its_point((64, 64.25, 64.5), f_point=3)),
    BoundaryDeck("no-scatter", _section_without_scatter),
    BoundaryDeck("halves", _half_way_values),
    BoundaryDeck("single-precision", _ratios_just_under_thresholds),
    # In single precision 0.64 is a little less, so these runs, whose F is 0.64, are not averaged.
    BoundaryDeck("single-precision-f", lambda: _f_on_its_point((65, 64), f_point=0.64, scatter=5)),
    BoundaryDeck("old-values", _old_ratio_and_contribution),
)
PORT_ONLY_DECKS = (
    BoundaryDeck(
        "one-step",
        _one_rising_step,
        frozenset({CudsErratum.SLOPE_COSTS_NO_DEGREE_OF_FREEDOM, CudsErratum.STEP_WITHOUT_CHANGE_COUNTED}),
    ),
)
