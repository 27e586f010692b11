"""Readings of a reference plate, for `check`. The report prints none."""

import cmath
import math
from random import Random

from ...protocols.method import rows_of
from ...results import Json, Label
from ..result import COLUMNS


def random_plate(random: Random, index: int, fixed: bool) -> Json:
    """In millimetres. The index takes names, omitted points and a machine far out of square in turn."""
    n, m = random.randint(5, 16), random.choice([3, 4, 4, 5, 6])
    width, height = random.uniform(200, 500), random.uniform(120, 300)
    # The far corners are clearly the farthest, so that the default origin and axis hang on no close call.
    points = [
        complex(random.uniform(0.45, 0.9) * width, random.uniform(0.45, 0.9) * height) for _ in range(n)
    ]
    points[:4] = [0, complex(width, height), complex(0.9 * width, 0.2 * height), complex(0.3 * width, height)]
    random.shuffle(points)
    labels: list[Label] = [f"P{k}" if index % 4 == 3 else k for k in range(1, n + 1)]
    # Only a large angle tells tan(alpha) from alpha, and sec(alpha) from 1.
    alpha = random.choice([-1, 1]) * random.uniform(0.2, 1) * (1e-2 if index % 3 == 2 else 1e-4)
    sd, first = random.uniform(2e-4, 1e-3), random.uniform(0.1, 0.5)
    lost = random.sample(range(n), min(m, n // 3)) if index % 2 else []

    rows = []
    for position in range(m):
        turn = cmath.rect(1, first + position * math.tau / m + random.uniform(-0.05, 0.05))
        middle = complex(random.uniform(300, 400), random.uniform(300, 400))
        for k, point in enumerate(points):
            if k not in lost[position : position + 1]:
                at = (point - complex(width, height) / 2) * turn + middle
                read = at.real + at.imag * math.tan(alpha), at.imag / math.cos(alpha)
                rows.append((position + 1, labels[k], *(round(random.gauss(v, sd), 4) for v in read)))
    if index % 5 == 4:
        random.shuffle(rows)
    apart = [(p, q) for p in range(n) for q in range(n) if abs(points[p] - points[q]) > width / 2]
    origin, axis = (labels[k] for k in random.choice(apart))
    return {"unit": "mm", "rows": rows_of(COLUMNS, rows), "origin": origin, "axis": axis}
