"""Make the inputs on which `check` tries the grid methods: the reports' examples, and random ones.

Lengths are in micrometres. A point of the plane is a complex number, so a rotation is a multiplication.
The `index` of a random input selects its features in cycles, so that a few inputs cover all the features.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from string import ascii_uppercase
from typing import NamedTuple

from ....golden.cases import GoldenCase
from ...check.table_variations import labels_in, relabelled, scattered_names, scattered_numbers
from ...protocols.method import Rows, rows_of
from ...results import Json, Label
from .. import table

POINTINGS = ("operator", "case", "point", "x", "y")
POINTS = ("point", "x", "y")
SETS = ("set", "point", "x", "y")
STAGE_CENTRE = complex(140e3, 140e3)
STAGE_HALF_WIDTH = 120e3
GridPoints = dict[Label, complex]


class Schedule(NamedTuple):
    """How much an operator measures: so many cases, with one of these numbers of pointings on each point."""

    cases: int = 4
    pointing_counts: Sequence[int] = (2, 2, 3)


USUAL = Schedule()
# Transfer weights its cases by the scatter of repeated pointings, so it needs some repeats.
REPEATING_SCHEDULES = (
    *(USUAL, USUAL, Schedule(pointing_counts=(1, 2, 5)), USUAL, USUAL, Schedule(cases=3)),
    *(USUAL, Schedule(cases=6, pointing_counts=(2,)), USUAL, USUAL, USUAL),
)
SCHEDULES = (*REPEATING_SCHEDULES[:-1], Schedule(pointing_counts=(1,)))


def built_in(name: str) -> Json:
    """Return the keys of an input that describe the built-in master grid `name`."""
    points, sd = table.load_built_in_grid(name)
    rows = [(point, x, y) for point, (x, y) in points.items()]
    return {"grid_name": name, "grid": rows_of(POINTS, rows), "grid_sd": sd}


def figure6(case: GoldenCase) -> Json:
    """Return the only pointings that NOS 57 prints, as an input of `comparator`: one case, on grid 1320."""
    _header, *cards = (case.folder / "input.deck").read_text(encoding="ascii").rstrip().splitlines()
    operator, case_number = 1, 2
    rows = []
    for card in cards:
        # From column 9, a Mann comparator's card has the point, and x and y in hundredths of a micrometre.
        point, x, y = map(int, card[8:].split())
        rows.append((operator, case_number, point, x / 100, y / 100))
    return {"unit": "um", "rows": rows_of(POINTINGS, rows)} | built_in("1320")


def table3(case: GoldenCase) -> Json:
    """Return the three sets of NOS 53 as an input of `combine`, with the master variances of its Table 5."""
    rows = [
        (row["set"], int(row["point"]), float(row["x"]), float(row["y"]))
        for row in case.rows("../table3/sets.csv")
    ]
    variances = case.settings["master_variances"]
    return {"unit": "um", "rows": rows_of(SETS, rows), "master_variances": variances, "weights": {}}


def random_comparator(random: Random, index: int, fixed: bool) -> Json:
    """Return a random input of `comparator`. With `fixed`, its master grid is always grid 1320.

    `index` cycles through the kinds of grid, mirrored grids, omitted points, a rough comparator, other
    schedules and labels, and shuffled rows.
    """
    comparator = _SimulatedComparator.draw(random, index, rough=index % 3 == 2)
    grid_keys, true_grid = _random_master_grid(random, index, fixed)
    mirrored_by_operator = [[False], [True], [False], [True], [False, True]][index % 5]
    omitted_count = 3 if index % 4 in (1, 2) else 0
    schedule = SCHEDULES[index % len(SCHEDULES)]
    rows = _simulate_pointings(
        random, comparator, true_grid, mirrored_by_operator, omitted_count, schedule=schedule
    )
    rows = _with_other_labels(random, rows, index)
    if index % 7 == 6:
        random.shuffle(rows)
    return {"unit": "um", "rows": rows} | grid_keys


def random_transfer(random: Random, index: int, fixed: bool) -> Json:
    """Return a random input of `transfer`. With `fixed`, its master grid is always grid 1320.

    `index` cycles through mirrored grids, omitted points, other schedules and labels, shuffled rows, the
    options, and the three things that can set the result's origin and direction: nominal coordinates, the
    master's points, or the new grid's own.
    """
    comparator = _SimulatedComparator.draw(random, index, rough=index % 5 == 4)
    grid_keys, true_master = _random_master_grid(random, index // 2, fixed)
    frame = ["nominal", "master", "nominal", "own"][index % 4]
    layout = _square_grid(random.choice([3, 4]), random.uniform(100e3, 140e3), lettered=True)
    if frame == "master":
        layout = true_master
    elif set(layout) <= set(true_master):  # With the master's labels, it would take the master's frame.
        layout = dict(enumerate(layout.values(), 1))
    mirrored = index % 3 == 1
    mirrored_by_operator = [mirrored, not mirrored] if index % 8 == 2 else [mirrored]
    omitted_count = 2 if index % 8 in (4, 5) else 0
    true_grid = _with_errors(random, layout, sd=1.5)
    rows = _simulate_pointings(
        random,
        comparator,
        true_grid,
        mirrored_by_operator,
        omitted_count,
        drift=3e-6,
        schedule=REPEATING_SCHEDULES[index % len(REPEATING_SCHEDULES)],
    )
    rows = _with_other_labels(random, rows, index)
    if index % 7 == 6:
        random.shuffle(rows)
    return {
        "unit": "um",
        "rows": rows,
        "master": _simulate_pointings(random, comparator, true_master, [mirrored]),
        **grid_keys,
        "nominal": _point_rows(layout) if frame == "nominal" else None,
        "linear": index % 7 == 3,
        "unweighted": index % 7 == 5,
    }


def random_sets(random: Random, index: int, fixed: bool) -> Json:
    """Return a random input of `combine`: several sets of coordinates of one grid. `fixed` has no effect.

    `index` cycles through two to five sets, master variances, prior weights, other labels, an origin
    off the grid, and shuffled rows.
    """
    layout = _square_grid(random.randint(3, 6), 200e3, lettered=index % 5 == 4)
    true_grid = _with_errors(random, layout, sd=2.0)
    if index % 5 == 2:
        new_numbers = scattered_numbers(random, true_grid)
        true_grid = {new_numbers[point]: position + STAGE_CENTRE for point, position in true_grid.items()}
    set_count = [3, 4, 2, 5][index % 4]
    names = list(ascii_uppercase[:set_count])
    if index % 2 == 1:
        names = [str(name) for name in scattered_names(random, names).values()]
    sd_by_set = {name: random.uniform(0.2, 0.7) for name in names}
    rows = []
    for name, sd in sd_by_set.items():
        rows += [{"set": name} | row for row in _point_rows(_with_errors(random, true_grid, sd))]
    if index % 7 == 6:
        random.shuffle(rows)
    transferred_sets = random.sample(list(sd_by_set), 2) if index % 3 == 1 else []
    weights = {name: round(random.uniform(0.7, 1.4) / sd**2, 2) for name, sd in sd_by_set.items()}
    return {
        "unit": "um",
        "rows": rows,
        "master_variances": {name: round(random.uniform(0.02, 0.2), 3) for name in transferred_sets},
        "weights": weights if index % 5 in (1, 3) else {},
    }


def _with_other_labels(random: Random, rows: Rows, index: int) -> Rows:
    """Return the pointings with, as `index` cycles, names or scattered numbers for operators and cases."""
    if index % 3 == 2:
        return rows
    scatter = scattered_names if index % 3 == 0 else scattered_numbers
    rows = relabelled(rows, "operator", scatter(random, labels_in(rows, "operator")))
    if index % 2 == 1:
        rows = relabelled(rows, "case", scatter(random, labels_in(rows, "case")))
    return rows


@dataclass(frozen=True)
class _SimulatedComparator:
    """A two-axis comparator whose errors are known."""

    scale_x: float
    scale_y: float
    alpha: float  # The angle by which the axes are out of square, in radians.
    screw_errors: list[complex]  # The coefficients of the squares, cubes and fourth powers of x, then of y.
    noise: float  # The standard deviation of an error that successive pointings on one point share.
    decimals: int  # The number of decimals in a reading.
    zero: complex  # The position at which its counters read zero.

    @classmethod
    def draw(cls, random: Random, index: int, rough: bool) -> "_SimulatedComparator":
        """Return a comparator with random errors. A `rough` one has far larger errors of scale and angle.

        Only a rough one shows whether a rewrite tells sin(alpha) from alpha, and corrects in the right order.
        `index` cycles through the decimals, and through counters that are zeroed in the middle of the stage.
        """
        size = 1e-3 if rough else 5e-5
        x_error, y_error, alpha = (random.choice([-1, 1]) * random.uniform(0.2, 1) * size for _ in range(3))
        return cls(
            scale_x=1 + x_error,
            scale_y=1 + y_error,
            alpha=alpha,
            screw_errors=[_random_error(random, 1.0) for _ in range(6)],
            noise=random.uniform(0.2, 0.5),
            decimals=[0, 1, 1, 0, 2][index % 5],
            zero=STAGE_CENTRE if index % 6 == 4 else 0,
        )

    def reading(self, position: complex) -> complex:
        """Return what the comparator reads at a true `position`, before any random error or rounding."""
        offset = (position - STAGE_CENTRE) / STAGE_HALF_WIDTH
        terms = [coordinate**power for coordinate in (offset.real, offset.imag) for power in (2, 3, 4)]
        position -= sum(error * term for error, term in zip(self.screw_errors, terms, strict=True))
        position -= self.zero
        y = position.imag / math.cos(self.alpha)
        x = position.real - y * math.sin(self.alpha)
        return complex(x / self.scale_x, y / self.scale_y)


def _random_master_grid(random: Random, index: int, fixed: bool) -> tuple[Json, GridPoints]:
    """Return the keys of an input that describe a master grid, and the true positions of its points.

    The grid is 1320 if `fixed` is true or `index` is even. Otherwise it is a random square grid, which has
    either lettered points, or scattered numbers and its origin at a corner.
    """
    if fixed or index % 2 == 0:
        grid_keys = built_in("1320")
    else:
        side = random.choice([4, 5, 5, 6])
        layout = _square_grid(side, random.uniform(160e3, 200e3), lettered=index % 4 == 3)
        sd = round(random.uniform(0.1, 0.4), 2) if index % 3 else None
        if index % 4 == 1:
            new_numbers = scattered_numbers(random, layout)
            corner = next(iter(layout.values()))
            layout = {new_numbers[point]: position - corner for point, position in layout.items()}
        rows = _point_rows(_with_errors(random, layout, sd=2.0))
        grid_keys = {"grid_name": None, "grid": rows, "grid_sd": sd}
    stated = {row["point"]: complex(row["x"], row["y"]) for row in grid_keys["grid"]}
    return grid_keys, _with_errors(random, stated, grid_keys["grid_sd"] or 0.2)


def _simulate_pointings(
    random: Random,
    comparator: _SimulatedComparator,
    grid: GridPoints,
    mirrored_by_operator: list[bool],
    omitted_count: int = 0,
    drift: float = 0.0,
    schedule: Schedule = USUAL,
) -> Rows:
    """Return the rows of the pointings that each operator makes on `grid`, by the `schedule`.

    A case is one placement of the grid, a quarter turn from the last. `mirrored_by_operator` says for each
    operator whether x and y are swapped. The first `omitted_count` cases each leave out one point. `drift`
    is the standard deviation of the scale from case to case.
    """
    rows = []
    points_to_omit = random.sample(list(grid), omitted_count)
    middle = sum(grid.values()) / len(grid)
    for operator, mirrored in enumerate(mirrored_by_operator, 1):
        pointing_sd = random.uniform(0.7, 1.1)
        base_angle = math.radians(random.uniform(10, 13))
        for case in range(1, schedule.cases + 1):
            scale = 1 + random.gauss(0, drift)
            rotation = cmath.rect(scale, base_angle + case * math.pi / 2 + random.gauss(0, 2e-3))
            centre = STAGE_CENTRE + _random_error(random, 300)
            omitted_point = points_to_omit.pop() if points_to_omit else None
            for point, position in grid.items():
                offset = position - middle
                on_plate = complex(offset.imag, offset.real) if mirrored else offset
                on_stage = on_plate * rotation + centre
                mean = comparator.reading(on_stage) + _random_error(random, comparator.noise)
                pointing_count = random.choice(schedule.pointing_counts)
                if point == omitted_point:
                    continue
                for _ in range(pointing_count):
                    reading = mean + _random_error(random, pointing_sd)
                    x, y = round(reading.real, comparator.decimals), round(reading.imag, comparator.decimals)
                    rows.append((operator, case, point, x, y))
    return rows_of(POINTINGS, rows)


def _square_grid(side: int, width: float, lettered: bool) -> GridPoints:
    """Return `side` by `side` points about the origin, about `width` across, at a whole-millimetre pitch.

    The points are labelled row by row: A1, A2 and so on if `lettered`, and otherwise 1, 2 and so on.
    """
    pitch = round(width / (side - 1), -3)
    middle = (side - 1) / 2
    points: GridPoints = {}
    for row in range(side):
        for column in range(side):
            label = f"{ascii_uppercase[row]}{column + 1}" if lettered else row * side + column + 1
            points[label] = complex(column - middle, row - middle) * pitch
    return points


def _random_error(random: Random, sd: float) -> complex:
    """Return a normal error with the standard deviation `sd` in each coordinate."""
    return complex(random.gauss(0, sd), random.gauss(0, sd))


def _with_errors(random: Random, points: GridPoints, sd: float) -> GridPoints:
    """Return the points, each moved by a random error with the standard deviation `sd` in each coordinate."""
    return {point: position + _random_error(random, sd) for point, position in points.items()}


def _point_rows(points: GridPoints) -> Rows:
    """Return the points as rows of point, x and y, rounded to two decimals."""
    rows = [
        (point, round(position.real, 2) + 0.0, round(position.imag, 2) + 0.0)  # Adding 0.0 makes -0.0 zero.
        for point, position in points.items()
    ]
    return rows_of(POINTS, rows)
