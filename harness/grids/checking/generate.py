"""Pointings and sets of coordinates, for `check`: the reports' examples, and generated ones.

Lengths are micrometres. Points of the plane are complex numbers, and a turn is a multiplication.
"""

import cmath
import math
from dataclasses import dataclass
from random import Random

from ....golden.cases import GoldenCase
from ...protocols.method import Rows, rows_of
from ...results import Json, Label
from .. import table

POINTINGS, POINTS, SETS = (
    ("operator", "case", "point", "x", "y"),
    ("point", "x", "y"),
    ("set", "point", "x", "y"),
)
MIDDLE = complex(140e3, 140e3)
Layout = dict[Label, complex]


def built_in(name: str) -> Json:
    points, sd = table.load_built_in_grid(name)
    return {"grid_name": name, "grid": rows_of(POINTS, ((k, *xy) for k, xy in points.items())), "grid_sd": sd}


def figure6(case: GoldenCase) -> Json:
    """The only pointings that NOS 57 prints: one case, on grid 1320."""
    _, *cards = (case.folder / "input.deck").read_text(encoding="ascii").rstrip().splitlines()
    # A Mann's card ends in the point, and x and y in hundredths of a micrometre.
    fields = (map(int, card[8:].split()) for card in cards)
    rows = ((1, 2, point, x / 100, y / 100) for point, x, y in fields)
    return {"unit": "um", "rows": rows_of(POINTINGS, rows)} | built_in("1320")


def table3(case: GoldenCase) -> Json:
    """NOS 53's three sets, with the master's variance as its Table 5 takes it."""
    rows = (
        (r["set"], int(r["point"]), float(r["x"]), float(r["y"])) for r in case.rows("../table3/sets.csv")
    )
    variances = case.settings["master_variances"]
    return {"unit": "um", "rows": rows_of(SETS, rows), "master_variances": variances, "weights": {}}


@dataclass(frozen=True)
class _Comparator:
    scale: complex  # Of x and of y.
    alpha: float
    screws: list[complex]  # What the squares, cubes and fourth powers of x and y add to each.
    noise: float
    decimals: int

    @classmethod
    def drawn(cls, random: Random, rough: bool) -> "_Comparator":
        """Only a rough one tells sin(alpha) from alpha, and the order of the corrections."""
        size = 1e-3 if rough else 5e-5
        scale_x, scale_y, alpha = (random.choice([-1, 1]) * random.uniform(0.2, 1) * size for _ in range(3))
        screws = [_error(random, 1.0) for _ in range(6)]
        return cls(
            complex(1 + scale_x, 1 + scale_y), alpha, screws, random.uniform(0.2, 0.5), random.randint(0, 1)
        )

    def reading(self, at: complex) -> complex:
        from_middle = (at - MIDDLE) / 120e3
        powers = (u**power for u in (from_middle.real, from_middle.imag) for power in (2, 3, 4))
        at -= sum(screw * power for screw, power in zip(self.screws, powers, strict=True))
        y = at.imag / math.cos(self.alpha)
        return complex((at.real - y * math.sin(self.alpha)) / self.scale.real, y / self.scale.imag)


def _error(random: Random, sd: float) -> complex:
    return complex(random.gauss(0, sd), random.gauss(0, sd))


def _square(side: int, width: float, named: bool) -> Layout:
    """Row by row, about the origin."""
    pitch, half = round(width / (side - 1), -3), (side - 1) / 2
    return {
        f"{chr(65 + row)}{k + 1}" if named else row * side + k + 1: complex(k - half, row - half) * pitch
        for row in range(side)
        for k in range(side)
    }


def _ruled(random: Random, layout: Layout, sd: float) -> Layout:
    return {point: at + _error(random, sd) for point, at in layout.items()}


def _table(layout: Layout) -> Rows:
    return rows_of(
        POINTS, ((k, round(at.real, 2) + 0.0, round(at.imag, 2) + 0.0) for k, at in layout.items())
    )


def _pointings(
    random: Random,
    comparator: _Comparator,
    grid: Layout,
    hands: list[bool],
    lost: int = 0,
    drift: float = 0.0,
) -> Rows:
    """Each operator measures four cases, with the hand that `hands` gives. Counts of pointings vary."""
    rows = []
    gaps = random.sample(list(grid), lost)
    for operator, left_handed in enumerate(hands, 1):
        sd, first = random.uniform(0.7, 1.1), math.radians(random.uniform(10, 13))
        for case in range(1, 5):
            turn = cmath.rect(1 + random.gauss(0, drift), first + case * math.pi / 2 + random.gauss(0, 2e-3))
            middle, gap = MIDDLE + _error(random, 300), gaps.pop() if gaps else None
            for point, at in grid.items():
                place = (complex(at.imag, at.real) if left_handed else at) * turn + middle
                mean = comparator.reading(place) + _error(random, comparator.noise)
                for _ in range(random.choice([2, 2, 3]) * (point != gap)):
                    read = mean + _error(random, sd)
                    x, y = (round(v, comparator.decimals) for v in (read.real, read.imag))
                    rows.append((operator, case, point, x, y))
    return rows_of(POINTINGS, rows)


def _master(random: Random, index: int, fixed: bool) -> tuple[Json, Layout]:
    """What is given of a master grid, and where its points truly are."""
    if fixed or index % 2 == 0:
        given = built_in("1320")
    else:
        layout = _square(random.choice([4, 5, 5, 6]), random.uniform(160e3, 200e3), named=index % 4 == 3)
        sd = round(random.uniform(0.1, 0.4), 2) if index % 3 else None
        given = {"grid_name": None, "grid": _table(_ruled(random, layout, 2.0)), "grid_sd": sd}
    stated = {row["point"]: complex(row["x"], row["y"]) for row in given["grid"]}
    return given, _ruled(random, stated, given["grid_sd"] or 0.2)


def random_comparator(random: Random, index: int, fixed: bool) -> Json:
    """The index takes the kinds of grid, both hands, lost points, and a rough comparator in turn."""
    comparator = _Comparator.drawn(random, rough=index % 3 == 2)
    given, grid = _master(random, index, fixed)
    hands = [[False], [True], [False], [True], [False, True]][index % 5]
    rows = _pointings(random, comparator, grid, hands, lost=3 * (index % 4 in (1, 2)))
    if index % 7 == 6:
        random.shuffle(rows)
    return {"unit": "um", "rows": rows} | given


def random_transfer(random: Random, index: int, fixed: bool) -> Json:
    """The index takes the three frames, both hands, lost points, and the options in turn."""
    comparator = _Comparator.drawn(random, rough=index % 5 == 4)
    given, master = _master(random, index // 2, fixed)
    frame, left_handed = ["nominal", "master", "nominal", "own"][index % 4], index % 3 == 1
    layout = _square(random.choice([3, 4]), random.uniform(100e3, 140e3), named=True)
    if frame == "master":
        layout = master
    elif set(layout) <= set(master):
        layout = dict(enumerate(layout.values(), 1))
    hands = [left_handed, not left_handed][: 1 + (index % 8 == 2)]
    lost = 2 * (index % 8 in (4, 5))
    return {
        "unit": "um",
        "rows": _pointings(random, comparator, _ruled(random, layout, 1.5), hands, lost, drift=3e-6),
        "master": _pointings(random, comparator, master, [left_handed]),
        **given,
        "nominal": _table(layout) if frame == "nominal" else None,
        "linear": index % 7 == 3,
        "unweighted": index % 7 == 5,
    }


def random_sets(random: Random, index: int, fixed: bool) -> Json:
    """The index takes two to five sets, masters' variances and prior weights in turn."""
    grid = _ruled(random, _square(random.randint(3, 6), 200e3, named=index % 5 == 4), 2.0)
    sds = {name: random.uniform(0.2, 0.7) for name in "ABCDE"[: [3, 4, 2, 5][index % 4]]}
    rows = [{"set": name} | row for name, sd in sds.items() for row in _table(_ruled(random, grid, sd))]
    if index % 7 == 6:
        random.shuffle(rows)
    transferred = random.sample(list(sds), 2) if index % 3 == 1 else []
    weights = {name: round(random.uniform(0.7, 1.4) / sd**2, 2) for name, sd in sds.items()}
    return {
        "unit": "um",
        "rows": rows,
        "master_variances": {name: round(random.uniform(0.02, 0.2), 3) for name in transferred},
        "weights": weights if index % 5 in (1, 3) else {},
    }
