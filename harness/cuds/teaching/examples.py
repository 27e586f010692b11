"""Gives each erratum of CUDS a small synthetic deck, and names the printed value that shows the erratum."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ...protocols.teaching import Example
from ..checking.generate import CHI_SQUARE, F_POINTS
from ..deck.cards import Reading, TankRun, punch_cuds

CALCULATION = "runs 1 x_sections 1 calculations 1"
# The total volumes of two fillings, at levels 1 to 5.
STEADY = (100, 203, 299, 402, 500)
STEEPER = (100, 202, 307, 408, 513)


def tank(volumes: Sequence[float], levels: Sequence[float] = (), **options: Any) -> TankRun:
    """Return a run of one section in which the tank holds these total volumes at these levels.

    The levels are 1, 2, 3 and so on unless given. `options` replace fields of the TankRun.
    """
    levels = levels or range(1, len(volumes) + 1)
    increments = [volume - previous for previous, volume in pairwise([0, *volumes])]
    readings = [
        Reading(point, increment, level)
        for point, (increment, level) in enumerate(zip(increments, levels, strict=True), 1)
    ]
    run = TankRun(
        "SYNTHETIC TANK",
        readings,
        [(1, len(readings))],
        suspect=2.3,
        maverick=3.5,
        x_unit="INCHES",
        y_unit="LITERS",
    )
    return replace(run, **options)


def cuds(*runs: TankRun) -> list[str]:
    """Return the cards of a deck that has these runs, after two standard probability cards."""
    return punch_cuds(CHI_SQUARE, F_POINTS, runs)


def _scattered_volumes(modulus: int) -> list[int]:
    """Return 16 total volumes that rise by about 100, each with an irregular error below `modulus`."""
    return [100 * point + point * point % modulus for point in range(1, 17)]


EXAMPLES = {
    "CUDS-E1": Example(
        "Every second point of nine, with a slope of 100. Points 1 to 3 gain 198 liters; 2 to 3 gain 103.",
        lambda: cuds(tank((100, 195, 298, 400, 503, 601, 699, 802, 900), option=2)),
        "The sign of point 3.", f"{CALCULATION} points 3 sign",
    ),
    "CUDS-E2": Example(
        "Nine points under option 2, with an instrument factor of 0.5.",
        lambda: cuds(tank((*STEADY, 601, 699, 802, 903), option=2, instrument_factor=0.5)),
        "The first R of the first calculation against R.", "runs 1 r_sections 1 calculations 1 first_x",
    ),
    "CUDS-E3": Example(
        "Two runs of seven points and about 100 liters an inch. Each last step is 60 liters too large.",
        lambda: cuds(tank((*STEADY, 601, 761)), tank((100, 199, 302, 400, 503, 602, 762))),
        "The average slope, in liters an inch.", "x_tests 1 average beta",
    ),
    "CUDS-E4": Example(
        "Four steps of an inch, which miss the slope of 100 by 3, 4, 3 and 2 liters.",
        lambda: cuds(tank(STEADY)),
        "The residual variance.", f"{CALCULATION} residual_variance",
    ),
    "CUDS-E5": Example(
        "Two runs of five points, with slopes of 100 and 103.25.", lambda: cuds(tank(STEADY), tank(STEEPER)),
        f"F, which is compared with {F_POINTS[9]}.", "x_tests 1 f_ratio",
    ),
    "CUDS-E6": Example(
        "Six points, of which the fourth repeats the third.",
        lambda: cuds(tank((100, 203, 299, 299, 402, 500), (1, 2, 3, 3, 4, 5))),
        "The residual variance.", f"{CALCULATION} residual_variance",
    ),
    "CUDS-E7": Example(
        "Five points, of which the first has a level of -1.", lambda: cuds(tank(STEADY, (-1, 0, 1, 2, 3))),
        "The converted level of point 1.", "runs 1 points 1 x",
    ),
    "CUDS-E8": Example(
        "Three runs. The first two have an instrument factor.",
        lambda: cuds(tank(STEADY, instrument_factor=0.5), tank(STEEPER, instrument_factor=0.5), tank(STEADY)),
        "F for the runs against R.", "r_tests 1 f_ratio",
    ),
    "CUDS-E9": Example(
        "Two runs of 15 steps, which have 30 degrees of freedom between them, under option 0.",
        lambda: cuds(tank(_scattered_volumes(7), option=0), tank(_scattered_volumes(11), option=0)),
        "The pooled degrees of freedom.", "x_tests 1 df",
    ),
}  # fmt: skip
