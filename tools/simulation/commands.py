"""Puts clean measurements through `fanfold run` and then `fanfold apply`, and counts all that is shown."""

import json
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import chdir
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np
from click.testing import CliRunner

from fanfold import calibrate_plate
from fanfold.harness.cli import cli
from fanfold.harness.results import without_flags
from fanfold.port.layout import Floats, turned
from fanfold.port.scale.series import scheme

from .grids import square

Random = np.random.Generator
NEW_VALUES = "new.csv"  # An experiment that writes this file has its result applied to it.


@dataclass
class Tally:
    """How many trials of an experiment showed each thing."""

    trials: int = 0
    refused: int = 0  # `run` or `apply` exited with an error, or `apply` withheld a value.
    warned: int = 0  # `run` gave a warning, or `apply` wrote anything at all to standard error.
    noticed: int = 0  # `run` wrote a notice that is no warning.
    flagged: int = 0  # The program raised one of its report's own flags.
    kinds: Counter[str] = field(default_factory=Counter)


def count_alarms(experiment: Callable[[Random], str], trials: int, seed: int = 3) -> Tally:
    """Run an experiment, which writes its tables and returns the arguments of `run`, so many times."""
    random = np.random.default_rng(seed)
    runner = CliRunner()
    tally = Tally(trials)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for _ in range(trials):
            run = runner.invoke(cli, f"run {experiment(random)} --json", catch_exceptions=False)
            if run.exit_code:
                tally.refused += 1
                continue
            entries = json.loads(run.stdout)["warnings"]
            warnings = without_flags(entries)
            kinds = {warning["kind"] for warning in warnings}
            if Path(NEW_VALUES).exists():
                Path("result.json").write_text(run.stdout, encoding="utf-8")
                applied = runner.invoke(cli, f"apply result.json {NEW_VALUES} --json", catch_exceptions=False)
                if applied.exit_code or any(row["flag"] for row in json.loads(applied.stdout)["rows"]):
                    tally.refused += 1
                if applied.stderr and not kinds:
                    kinds = {"from apply"}
            tally.warned += bool(kinds)
            tally.kinds.update(kinds)
            tally.noticed += len(run.stderr.splitlines()) > len(warnings)
            tally.flagged += len(entries) > len(warnings)
    return tally


def _write(name: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    """Write a table."""
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def tank(runs: int, rows: int, sections: int, random: Random) -> str:
    """Fill a tank of 2 L/mm in steps of about 100 L, each with an error of 0.5 L."""
    added = 100 + random.normal(0, 0.5, (runs, rows))
    levels = (added.cumsum(axis=1) / 2).round(2)
    table = [(run, levels[run, step], 100 * (step + 1)) for run in range(runs) for step in range(rows)]
    _write("tank.csv", "run,level (mm),volume (L)", table)
    height = 50 * rows / sections
    _write(NEW_VALUES, "level (mm)", [[height * (section + 0.5) + 25] for section in range(sections)])
    ranges = ",".join(f"{height * section + 25}:{height * (section + 1) + 25}" for section in range(sections))
    return f"cuds tank.csv --corrected --sections {ranges}"


def _on_stage(plate: Floats, case: int, random: Random) -> Floats:
    """Return where a stage with errors of squareness and of its screws shows a plate after quarter turns."""
    xy = turned(plate, np.radians(11.3 + 90 * case)) + random.uniform(129e3, 131e3, 2)
    u, v = (xy / 130e3 - 1).T
    errors = np.column_stack([5e-5 * xy[:, 1] + 2 * u**3 - v**2, 1.5 * v**4 - u**2])
    return np.asarray(xy + errors + random.normal(0, 0.3, xy.shape))


def _write_cases(
    name: str, plate: Floats, cases: int, pointing_sd: float, returns: int, random: Random
) -> None:
    """Write three pointings on each point of each case in whole micrometres, and `returns` to the first."""
    rows = []
    for case in range(cases):
        points = [*np.repeat(np.arange(len(plate)), 3), *[0] * returns]
        read = _on_stage(plate, case, random)[points] + random.normal(0, pointing_sd, (len(points), 2))
        rows += [
            (case + 1, point + 1, round(x), round(y)) for point, (x, y) in zip(points, read, strict=True)
        ]
    _write(name, "case,point,x,y", rows)


def comparator(command: str, side: int, pointing_sd: float, returns: int, random: Random) -> str:
    """Measure four cases of a grid whose stated coordinates have errors of 0.3 um."""
    grid = square(side).round()
    _write("grid.csv", "point,x,y", [(point, x, y) for point, (x, y) in enumerate(grid, 1)])
    _write_cases("master.csv", grid + random.normal(0, 0.3, grid.shape), 4, pointing_sd, returns, random)
    _write(NEW_VALUES, "x (um),y (um)", [(60e3, 200e3), (130e3, 130e3)])
    return f"{command} master.csv --grid grid.csv"


def transfer(random: Random) -> str:
    """Calibrate a comparator on a 5 x 5 grid, and measure four cases of a smaller new grid on it."""
    comparator("comparator", 5, 0.7, 1, random)
    Path(NEW_VALUES).unlink()
    nominal = 0.9 * square(4)
    _write("nominal.csv", "point,x,y", [(point, x, y) for point, (x, y) in enumerate(nominal.round(), 1)])
    _write_cases("cases.csv", nominal + random.normal(0, 1.5, nominal.shape), 4, 0.7, 1, random)
    return "transfer cases.csv --master master.csv --grid grid.csv --nominal nominal.csv"


def _positions(random: Random) -> list[tuple[int, int, float, float]]:
    """Return the readings of a 4 x 4 plate in four positions, with errors of 0.5 um."""
    rows = []
    for position in range(4):
        xy = turned(square(4), np.radians(5 + 90 * position)) + random.normal(130e3, 0.5, (16, 2))
        rows += [(position, point, round(x + 5e-5 * y, 2), round(y, 2)) for point, (x, y) in enumerate(xy)]
    return rows


def plate(random: Random) -> str:
    """Measure a plate in four positions."""
    _write("plate.csv", "position,point,x,y", _positions(random))
    return "plate plate.csv"


def combine(from_plates: bool, random: Random) -> str:
    """Make three sets: with independent errors, or each as `run plate` gives it, with one origin and axis."""
    rows = []
    for name in "ABC":
        xy = square(4) + random.normal(0, 0.5, (16, 2))
        if from_plates:
            position, point, x, y = zip(*_positions(random), strict=True)
            estimate = calibrate_plate(position, point, x, y, origin=0, axis=3).estimate
            xy = np.column_stack([estimate.x, estimate.y])
        rows += [(name, index, *place) for index, place in enumerate(xy.round(3))]
    _write("sets.csv", "set,point,x,y", rows)
    return "combine sets.csv"


def scale(random: Random) -> str:
    """Compare the six divisions of a scale, and the fifths of two of them."""
    main = np.array([0, *random.normal(0, 5, 5), 0])
    first, second = (np.array([main[k], *random.normal(0, 5, 4), main[k + 1]]) for k in (0, 2))
    for name, size, left, right in (("main.csv", 6, main, main), ("cross.csv", 5, first, second)):
        pairs = scheme(size, cross=left is not right)
        _write(
            name, "i,j,b", [(i, j, round(right[j] - left[i] + random.normal(0, 0.2), 2)) for i, j in pairs]
        )
    return "scale main.csv --end 0 --cross 0:2=cross.csv"


EXPERIMENTS: dict[str, Callable[[Random], str]] = {
    "cuds, 1 run of 30": partial(tank, 1, 30, 1),
    "cuds, 2 runs of 8": partial(tank, 2, 8, 1),
    "cuds, 3 runs of 30 in 3 sections": partial(tank, 3, 30, 3),
    "calib, 5 x 5, pointings of sd 1.5, 3 returns": partial(comparator, "calib --corrected", 5, 1.5, 3),
    "comparator, 4 x 4": partial(comparator, "comparator", 4, 0.7, 1),
    "transfer, 4 cases of 4 x 4": transfer,
    "combine, 3 sets of 16": partial(combine, False),
    "combine, 3 sets from plates": partial(combine, True),
    "scale, 6 divisions and a cross": scale,
    "plate, 4 positions of 16": plate,
}
