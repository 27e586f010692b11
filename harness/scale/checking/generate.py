"""Comparisons on a scale, for `check`: the report's two examples, and generated ones."""

from collections.abc import Callable
from itertools import pairwise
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


def simple_example(case: GoldenCase) -> Json:
    ends = {name: float(case.settings[name]) for name in ("end", "end_variance")}
    return {"unit": "uin", "rows": _printed(case)} | DEFAULTS | ends


def cross_example(case: GoldenCase) -> Json:
    cross = {"divisions": case.settings["divisions"], "rows": _printed(case)}
    return simple_example(load_case(case.folder.with_name("simple-example"))) | {"cross": [cross]}


def _printed(case: GoldenCase) -> Rows:
    return rows_of("ijb", ((int(r["i"]), int(r["j"]), float(r["b"])) for r in case.rows("comparisons.csv")))


def random_scale(random: Random, index: int, fixed: bool) -> Json:
    """In microinches, as the report's. The index takes the schemes and the options in turn."""
    n, m = random.randint(4 if index % 4 > 1 else 3, 10), random.randint(2, 6)
    sd, decimals = random.uniform(2, 12), random.choice([0, 0, 1])
    start = float(random.randint(-60, 60)) if index % 3 == 2 and not fixed else 0.0
    end = 0.0 if fixed else float(random.randint(-300, 300))
    main = [start, *(start + (end - start) * k / n + random.gauss(0, 50) for k in range(1, n)), end]

    def comparisons(
        size: int, left: Callable[[int], float], right: Callable[[int], float], cross: bool
    ) -> Rows:
        separations = {span: random.gauss(0, 60) for span in range(-size, size)}
        pairs = list(scheme(size, cross))
        if index % 5 == 4 and size > 4:
            # One of the many at a short separation, so that the rest still fix every graduation.
            pairs.remove(random.choice([(i, j) for i, j in pairs if j - i == 1]))
        if index % 2:
            random.shuffle(pairs)
        read = (round(random.gauss(right(j) - left(i) - separations[j - i], sd), decimals) for i, j in pairs)
        return rows_of("ijb", ((i, j, b + 0.0) for (i, j), b in zip(pairs, read, strict=True)))

    # None, one, two that are apart, and two that share a main division.
    first, second, third, fourth = random.sample(range(n), min(n, 4)) + [0] * (n < 4)
    crossed = [[], [(first, second)], [(first, second), (third, fourth)], [(first, second), (second, third)]]
    within = [
        [low, *(low + (high - low) * k / m + random.gauss(0, 30) for k in range(1, m)), high]
        for low, high in pairwise(main)
    ]
    cross = [
        {"divisions": [a, b], "rows": comparisons(m, within[a].__getitem__, within[b].__getitem__, True)}
        for a, b in crossed[index % 4]
    ]
    places = [*range(n + 1), *(k + s / m for pair in crossed[index % 4] for k in pair for s in range(1, m))]
    variances = (
        float(random.randint(20, 200)) * (index % 3 == 2),
        float(random.randint(20, 200)) * (index % 3 > 0),
    )
    return {
        "unit": "uin",
        "rows": comparisons(n, main.__getitem__, main.__getitem__, False),
        "start": start,
        "end": end,
        "start_variance": variances[0],
        "end_variance": variances[1],
        "ends_covariance": float(round(random.uniform(-0.8, 0.8) * (variances[0] * variances[1]) ** 0.5)),
        "cross": cross,
        "intervals": [[float(p) for p in random.sample(sorted(set(places)), 2)] for _ in range(index % 3)],
    }
