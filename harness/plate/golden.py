"""What can be recomputed of Reeve's report, which prints no measurements."""

from decimal import Decimal

from ...golden.cases import GoldenCase
from ...port.plate.design import degrees_of_freedom
from ..verify.recipes import Computed, RecipeOutput
from .view import spell_angle


def example(case: GoldenCase) -> RecipeOutput:
    df = degrees_of_freedom(*(case.settings[name] for name in ("points", "positions", "omitted")))
    return RecipeOutput({"numpy": {("degrees of freedom", "value"): Computed(df)}})


def iterations(case: GoldenCase) -> RecipeOutput:
    """Table 1: the initial estimate and the corrections, added up."""
    terms = [
        row for row in case.rows("printed.csv") if row["row"].endswith(("initial estimate", "iteration"))
    ]
    values = {}
    for column in ("x21", "y21", "Xp2", "Yp2"):
        values["final estimate", column] = Computed(float(sum(Decimal(row[column]) for row in terms)))
    for column in ("psi2", "alpha"):
        seconds = sum(_seconds(row[column]) for row in terms)
        values["final estimate", column] = Computed(spell_angle(seconds, "{}{} {} {:.2f}"))
    return RecipeOutput({"numpy": values})


def _seconds(angle: str) -> float:
    degrees, minutes, seconds = map(float, angle.lstrip("-").split())
    return (3600 * degrees + 60 * minutes + seconds) * (-1 if angle.startswith("-") else 1)


def storage(case: GoldenCase) -> RecipeOutput:
    """Appendix B: the words that each way of solving takes."""
    m = case.settings["positions"]
    values = {}
    for row in case.rows("printed.csv"):
        full, sparse = _full_storage(int(row["row"]), m), _sparse_storage(int(row["row"]), m)
        for column, value in (("full", full), ("sparse", sparse), ("ratio", sparse / full)):
            values[row["row"], column] = Computed(value)
    return RecipeOutput({"numpy": values})


def _full_storage(n: int, m: int) -> int:
    readings, order = 2 * m * n, 2 * n + 3 * m + 1
    shapes = [(readings, order), (order, order), (order, order), (readings, 1), (order, 1), (order, 1)]
    return sum(rows * columns for rows, columns in shapes)  # T, N, M, z, b and delta


def _sparse_storage(n: int, m: int) -> int:
    readings, machine, points = 2 * m * n, 3 * m + 1, 2 * n
    steps = [
        [(readings, 4), (readings, 2), (readings, 1)],  # 1. T and z
        [(machine, machine), (machine, points), (points, 2), (machine, 1), (points, 1)],  # 2. N and b
        [(machine, points), (machine, machine)],  # 3. B and C
        [(points, 1), (machine, 1), (machine, 1)],  # 4. D, E and the machine's delta
        [(points, machine), (points, 1)],  # 5. F and the points' delta
        [(points, 1)],  # 6. G
        [(machine, machine)],  # "Additional storage"
    ]
    return sum(rows * columns for step in steps for rows, columns in step)
