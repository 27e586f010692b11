"""A simulated comparator with known errors, and the pointings that an operator makes on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from ..deck.cards import (
    LAST_MANN,
    PSK_LEFT,
    PSK_RIGHT,
    SPECIAL,
    STK_WITH_DIALS,
    GridPoint,
    Job,
    Pointing,
)

LEG_LENGTH = 300  # micrometres from an intersection
LEG_DIRECTIONS = {1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)}


@dataclass(frozen=True)
class Comparator:
    """The errors of a simulated comparator.

    `alpha` is the angle in radians by which the axes miss a right angle. `bow` is a quadratic error in x and
    in y, in micrometres at 0.1 m from the middle. `scatter` is the standard deviation of a pointing.
    """

    scale_x: float = 1.0
    scale_y: float = 1.0
    alpha: float = 0.0
    bow: tuple[float, float] = (0.0, 0.0)
    scatter: float = 0.7
    decimals: int | None = None  # Of a reading in micrometres. None gives whole numbers.

    def reading(self, x: float, y: float, centre: float) -> tuple[float, float]:
        """Return the reading, without scatter, for a true offset (x, y) from the middle of the stage.

        `centre` is the reading at the middle. This is equation 34 of NOS 57, backwards.
        """
        bow_x, bow_y = self.bow
        x, y = x + bow_x * (x / 1e5) ** 2, y + bow_y * (y / 1e5) ** 2
        y = y / (self.scale_y * math.cos(self.alpha))
        return centre + (x - self.scale_y * y * math.sin(self.alpha)) / self.scale_x, centre + y


def measure(
    job: Job, comparator: Comparator, points: Sequence[int], degrees: float, repeats: int, random: Random,
    legs: Sequence[int] = (), mirrored: bool = False,
) -> list[Pointing]:  # fmt: skip
    """Return simulated pointings, `repeats` on each of `points` in order, with the plate turned by `degrees`.

    The points in `legs` are read on the four lines that run from them, at most twice on each. `mirrored` lays
    the plate on its other face. Readings are rounded to the comparator's decimals.
    """
    grid = {point.point: (point.x, point.y) for point in job.grid_points}
    if job.left_handed != mirrored:
        grid = {point: (y, x) for point, (x, y) in grid.items()}
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    centre = _stage_centre(job)
    shift_x, shift_y = random.uniform(-900, 900), random.uniform(-900, 900)
    pointings = []
    for point in points:
        point_x, point_y = grid[point]
        leg_order = random.sample(range(1, 5), 4) if point in legs else [0]
        for leg in leg_order:
            along, across = LEG_DIRECTIONS.get(leg, (0, 0))
            x, y = point_x + LEG_LENGTH * along, point_y + LEG_LENGTH * across
            exact = comparator.reading(cos * x - sin * y + shift_x, sin * x + cos * y + shift_y, centre)
            for _ in range(min(repeats, 2) if leg else repeats):
                read_x, read_y = (
                    round(value + random.gauss(0, comparator.scatter), comparator.decimals) for value in exact
                )
                pointings.append(Pointing(point, read_x, read_y, leg))
    return pointings


def _stage_centre(job: Job) -> float:
    """Return the reading at the middle of the stage of a job's comparator, in micrometres."""
    if job.comparator == SPECIAL:
        return job.centre or 0
    if job.comparator in (PSK_LEFT, PSK_RIGHT):
        return 300_000
    if job.comparator <= LAST_MANN and not job.right_stage:
        return 125_000
    if job.comparator == STK_WITH_DIALS and job.dial and not job.right_stage:
        return 1_500_000
    return 1_000_000


def square_grid(pitch: int) -> list[GridPoint]:
    """Return 5 by 5 points, `pitch` micrometres apart, centred on the origin and numbered row by row."""
    return [
        GridPoint(5 * row + column + 1, (column - 2) * pitch, (row - 2) * pitch)
        for row in range(5)
        for column in range(5)
    ]
