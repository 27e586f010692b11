"""Make the inputs on which `check` tries `scale`: the report's two examples, and random ones.

A comparison is a row of i, j and b: graduation j, less graduation i, less the separation of the microscopes,
was read as b. Every value is a deviation from nominal, in microinches as in the report.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from random import Random

from ....golden.cases import GoldenCase, load_case
from ....port.scale.series import scheme
from ...protocols.method import Rows, rows_of
from ...results import Json

DEFAULTS: Json = {
    "cross": [],
    "intervals": [],
    "ends_covariance": 0.0,
    "start_variance": 0.0,
    "end_variance": 0.0,
    "start": 0.0,
}
_COLUMNS = ("i", "j", "b")


def simple_example(case: GoldenCase) -> Json:
    """Return the input of the report's example of a simple calibration."""
    end_options = {name: float(case.settings[name]) for name in ("end", "end_variance")}
    return {"unit": "uin", "rows": _printed_comparisons(case)} | DEFAULTS | end_options


def cross_example(case: GoldenCase) -> Json:
    """Return the input of the report's example of a cross calibration, which extends its simple example."""
    cross = {"divisions": case.settings["divisions"], "rows": _printed_comparisons(case)}
    return simple_example(load_case(case.folder.with_name("simple-example"))) | {"cross": [cross]}


def _printed_comparisons(case: GoldenCase) -> Rows:
    """Return the comparisons that the report prints for a golden case."""
    rows = [(int(row["i"]), int(row["j"]), float(row["b"])) for row in case.rows("comparisons.csv")]
    return rows_of(_COLUMNS, rows)


def random_scale(random: Random, index: int, fixed: bool) -> Json:
    """Return a random input of `scale`. With `fixed`, the deviations of both ends are 0.

    `index` cycles through the cross calibrations, the options, an omitted comparison, shuffled rows, the
    decimals of the readings, and the fewest and the most divisions.
    """
    cross_pattern = index % 4
    division_count = random.randint(4 if cross_pattern > 1 else 3, 10)
    if index % 12 == 4:
        division_count = 3
    if index % 12 == 9:
        division_count = 12  # So that i and j have two digits, and sort otherwise as text.
    subdivision_count = random.randint(2, 6)
    observer = _SimulatedObserver(
        sd=random.uniform(2, 12),
        decimals=[0, 1, 0, 0, 2][index % 5],
        omits_one=index % 5 == 4,
        shuffles=index % 2 == 1,
    )
    has_measured_start = index % 3 == 2
    start = round(random.uniform(-60, 60), 1) if has_measured_start and not fixed else 0.0
    end = 0.0 if fixed else round(random.uniform(-300, 300), 1)
    main = _random_deviations(random, start, end, division_count, sd=50)
    crossed_pairs = _random_crossed_pairs(random, division_count, cross_pattern)
    subdivisions = [
        _random_deviations(random, low, high, subdivision_count, sd=30) for low, high in pairwise(main)
    ]
    cross = []
    for first, second in crossed_pairs:
        rows = observer.compare(random, subdivisions[first], subdivisions[second], cross=True)
        cross.append({"divisions": [first, second], "rows": rows})

    start_variance, end_variance = (round(random.uniform(20, 200), 1) for _ in range(2))
    if not has_measured_start:
        start_variance = 0.0
    if index % 3 == 0 or index % 12 == 8:
        end_variance = 0.0
    positions = _calibrated_positions(division_count, subdivision_count, crossed_pairs)
    return {
        "unit": "uin",
        "rows": observer.compare(random, main, main, cross=False),
        "start": start,
        "end": end,
        "start_variance": start_variance,
        "end_variance": end_variance,
        "ends_covariance": float(round(random.uniform(-0.8, 0.8) * (start_variance * end_variance) ** 0.5)),
        "cross": cross,
        "intervals": [random.sample(positions, 2) for _ in range(index % 3)],
    }


@dataclass(frozen=True)
class _SimulatedObserver:
    """Someone who compares graduations with the standard deviation `sd`, and writes down `decimals`."""

    sd: float
    decimals: int
    omits_one: bool  # Whether one comparison is left out, where there are enough.
    shuffles: bool  # Whether the comparisons come in random order.

    def compare(self, random: Random, left: Sequence[float], right: Sequence[float], cross: bool) -> Rows:
        """Return the comparisons of a simple calibration, or with `cross` those of a cross calibration.

        `left` has the true deviations of the graduations i, and `right` those of the graduations j.
        """
        size = len(left) - 1
        separations = {span: random.gauss(0, 60) for span in range(-size, size)}
        pairs = list(scheme(size, cross))
        if self.omits_one and size > 4:
            # Omit one of the many at a short separation, so that the rest still fix every graduation.
            pairs.remove(random.choice([(i, j) for i, j in pairs if j - i == 1]))
        if self.shuffles:
            random.shuffle(pairs)
        rows = []
        for i, j in pairs:
            reading = random.gauss(right[j] - left[i] - separations[j - i], self.sd)
            rows.append((i, j, round(reading, self.decimals) + 0.0))  # Adding 0.0 makes -0.0 zero.
        return rows_of(_COLUMNS, rows)


def _random_deviations(random: Random, start: float, end: float, parts: int, sd: float) -> list[float]:
    """Return the deviations of the graduations that divide a length into `parts`, both ends included.

    The inner ones scatter by `sd` about the straight line from `start` to `end`.
    """
    inner = [start + (end - start) * step / parts + random.gauss(0, sd) for step in range(1, parts)]
    return [start, *inner, end]


def _random_crossed_pairs(random: Random, division_count: int, pattern: int) -> list[tuple[int, int]]:
    """Return the pairs of main divisions that are to be calibrated against each other.

    `pattern` 0 gives no pair, 1 one pair, 2 two separate pairs, and 3 two pairs that share a division.
    """
    if pattern == 0:
        return []
    first, second, third, *others = random.sample(range(division_count), min(division_count, 4))
    if pattern == 1:
        return [(first, second)]
    if pattern == 2:
        return [(first, second), (third, others[0])]
    return [(first, second), (second, third)]


def _calibrated_positions(
    division_count: int, subdivision_count: int, crossed_pairs: Sequence[tuple[int, int]]
) -> list[float]:
    """Return the positions of the main graduations and of the crossed divisions' subdivisions, in order."""
    positions = {float(graduation) for graduation in range(division_count + 1)}
    for division in chain.from_iterable(crossed_pairs):
        positions.update(division + step / subdivision_count for step in range(1, subdivision_count))
    return sorted(positions)
