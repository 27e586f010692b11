"""Synthetic input files of any size."""

import math
from collections.abc import Iterable
from itertools import combinations
from pathlib import Path
from random import Random

from fanfold.harness.calib.deck.cards import punch_calib
from fanfold.harness.cuds.checking.generate import CHI_SQUARE, F_POINTS
from fanfold.harness.cuds.deck.cards import punch_cuds
from tests.support.plain_decks import plain_job, plain_runs


def _write(path: Path, lines: Iterable[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines))
    return path


def _table(path: Path, header: str, rows: Iterable[Iterable[object]]) -> Path:
    return _write(path, [header, *(",".join(map(str, row)) for row in rows)])


def calib_deck(path: Path, cases: int, jobs: int = 1) -> Path:
    return _write(path, punch_calib([plain_job(cases, seed) for seed in range(jobs)]))


def cuds_deck(path: Path, runs: int, points: int = 250) -> Path:
    return _write(path, punch_cuds(CHI_SQUARE, F_POINTS, plain_runs(runs, points, points // 50)))


def scale_table(path: Path, comparisons: int) -> Path:
    random, graduations = Random(0), round(math.sqrt(2 * comparisons)) + 1
    pairs = (pair for pair in combinations(range(graduations), 2) if pair != (0, graduations - 1))
    return _table(path, "i,j,b", ((i, j, round(random.gauss(0, 20))) for i, j in pairs))


def _grid(points: int) -> list[tuple[float, float]]:
    side = round(math.sqrt(points))
    steps = [round(2e5 * k / (side - 1) - 1e5) for k in range(side)]
    return [(x, y) for y in steps for x in steps]


def grid_table(path: Path, points: int) -> Path:
    return _table(path, "point,x,y", ((k, *xy) for k, xy in enumerate(_grid(points), 1)))


def pointings_table(path: Path, points: int, cases: int) -> Path:
    """Three pointings on each point of `grid_table`, with a quarter turn from case to case."""
    random, rows = Random(0), []
    for case in range(cases):
        cos, sin = (part(math.radians(11.3 + 90 * case)) for part in (math.cos, math.sin))
        for point, (x, y) in enumerate(_grid(points), 1):
            true = (cos * x - sin * y, sin * x + cos * y)
            rows += [
                (1, case + 1, point, *(round(random.gauss(130e3 + v, 1)) for v in true)) for _ in range(3)
            ]
    return _table(path, "operator,case,point,x,y", rows)


def sets_table(path: Path, points: int) -> Path:
    random = Random(0)
    rows = (
        (name, point, *(round(random.gauss(value, 0.3), 2) for value in xy))
        for name in "ABC"
        for point, xy in enumerate(_grid(points), 1)
    )
    return _table(path, "set,point,x,y", rows)


def values_table(path: Path, rows: int) -> Path:
    """Coordinates and levels, for `apply`."""
    random = Random(0)
    values = (
        (*random.sample(range(50_000, 200_000), 2), round(random.uniform(5, 60), 2)) for _ in range(rows)
    )
    return _table(path, "x,y,reading", values)
