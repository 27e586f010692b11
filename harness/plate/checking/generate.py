"""Make random readings of a reference plate for `check`, since the report prints none.

Lengths are in millimetres. A point of the plane is a complex number, so a rotation is a multiplication.
"""

import cmath
import math
from itertools import product
from random import Random

from ...check.table_variations import labels_in, relabelled, scattered_names, scattered_numbers
from ...protocols.method import Rows, rows_of
from ...results import Json, Label
from ..result import COLUMNS


def random_plate(random: Random, index: int, fixed: bool) -> Json:
    """Return a random input of `plate`. `fixed` has no effect.

    `index` cycles through lettered labels, omitted points, a machine far out of square, shuffled rows,
    labels with gaps, and readings of both signs.
    """
    point_count = random.randint(5, 16)
    position_count = random.choice([3, 4, 4, 5, 6])
    width, height = random.uniform(200, 500), random.uniform(120, 300)
    points: dict[Label, complex] = {}
    for number, point in enumerate(_random_points(random, point_count, width, height), 1):
        label = f"P{number}" if index % 4 == 3 else number
        points[label] = point
    if index % 4 == 2:
        new_numbers = scattered_numbers(random, points)
        points = {new_numbers[label]: point for label, point in points.items()}
    centre = complex(width, height) / 2
    rows = _simulate_readings(
        random,
        {label: point - centre for label, point in points.items()},
        position_count,
        rough=index % 3 == 2,
        omit_points=index % 2 == 1,
        table_centre=0.0 if index % 7 in (2, 5) else 350.0,
    )
    if index % 5 in (1, 3):
        scatter = scattered_numbers if index % 5 == 1 else scattered_names
        rows = relabelled(rows, "position", scatter(random, labels_in(rows, "position")))
    if index % 5 == 4:
        random.shuffle(rows)
    distant_pairs = [
        (first, second)
        for first, second in product(points, repeat=2)
        if abs(points[first] - points[second]) > width / 2
    ]
    origin, axis = random.choice(distant_pairs)
    return {"unit": "mm", "rows": rows, "origin": origin, "axis": axis}


def _random_points(random: Random, count: int, width: float, height: float) -> list[complex]:
    """Return `count` points of a plate in random order. Two are at opposite corners, and two near its edges.

    The corners are clearly the farthest apart, so the default origin and axis depend on no near tie.
    """
    points = [
        complex(random.uniform(0.45, 0.9) * width, random.uniform(0.45, 0.9) * height) for _ in range(count)
    ]
    points[:4] = [0, complex(width, height), complex(0.9 * width, 0.2 * height), complex(0.3 * width, height)]
    random.shuffle(points)
    return points


def _simulate_readings(
    random: Random,
    points: dict[Label, complex],
    position_count: int,
    rough: bool,
    omit_points: bool,
    table_centre: float,
) -> Rows:
    """Return a machine's readings of the `points`, with the plate turned to each of several positions.

    The machine's axes are out of square by an angle alpha. A `rough` machine has a large one, which alone
    tells tan(alpha) from alpha, and sec(alpha) from 1. With `omit_points`, some positions lack one point.
    `table_centre` is the reading, in x and in y, near which the middle of the plate lies.
    """
    alpha = random.choice([-1, 1]) * random.uniform(0.2, 1) * (1e-2 if rough else 1e-4)
    sd = random.uniform(2e-4, 1e-3)
    first_angle = random.uniform(0.1, 0.5) + random.randrange(4) * math.pi / 2
    direction = random.choice([-1, 1])
    decimals = random.choice([4, 4, 5])
    omitted_by_position = {}
    if omit_points:
        omitted_count = min(position_count, len(points) // 3)
        omitted_by_position = dict(enumerate(random.sample(list(points), omitted_count)))
    rows = []
    for position in range(position_count):
        angle = first_angle + direction * position * math.tau / position_count + random.uniform(-0.05, 0.05)
        centre = complex(table_centre + random.uniform(-50, 50), table_centre + random.uniform(-50, 50))
        for label, point in points.items():
            if label == omitted_by_position.get(position):
                continue
            on_machine = point * cmath.rect(1, angle) + centre
            x = random.gauss(on_machine.real + on_machine.imag * math.tan(alpha), sd)
            y = random.gauss(on_machine.imag / math.cos(alpha), sd)
            rows.append((position + 1, label, round(x, decimals), round(y, decimals)))
    return rows_of(COLUMNS, rows)
