"""Recomputes what can be recomputed of Reeve's report, which prints no measurements."""

from decimal import Decimal

from ...golden.cases import GoldenCase
from ...port.plate.design import degrees_of_freedom
from ..verify.recipes import Computed, RecipeOutput
from .view import format_angle


def example(case: GoldenCase) -> RecipeOutput:
    """Recompute the degrees of freedom of the report's example, from the size of its design."""
    df = degrees_of_freedom(case.settings["points"], case.settings["positions"], case.settings["omitted"])
    return RecipeOutput({"numpy": {("degrees of freedom", "value"): Computed(df)}})


def iterations(case: GoldenCase) -> RecipeOutput:
    """Recompute Table 1's final estimates, by adding each iteration's correction to the initial estimate."""
    terms = [
        row for row in case.rows("printed.csv") if row["row"].endswith(("initial estimate", "iteration"))
    ]
    values = {}
    for column in ("x21", "y21", "Xp2", "Yp2"):
        values["final estimate", column] = Computed(float(sum(Decimal(row[column]) for row in terms)))
    for column in ("psi2", "alpha"):
        seconds = sum(_angle_in_seconds(row[column]) for row in terms)
        values["final estimate", column] = Computed(format_angle(seconds, "{}{} {} {:.2f}"))
    return RecipeOutput({"numpy": values})


def _angle_in_seconds(angle: str) -> float:
    """Return the seconds of arc in a text of degrees, minutes and seconds: "-0 1 30" gives -90."""
    degrees, minutes, seconds = map(float, angle.lstrip("-").split())
    magnitude = 3600 * degrees + 60 * minutes + seconds
    return -magnitude if angle.startswith("-") else magnitude


def storage(case: GoldenCase) -> RecipeOutput:
    """Recompute a table of Appendix B: the words of memory that the full and the sparse solution need."""
    positions = case.settings["positions"]
    values = {}
    for row in case.rows("printed.csv"):
        name = row["row"]  # A row is named by its number of points.
        full = _full_storage(int(name), positions)
        sparse = _sparse_storage(int(name), positions)
        values[name, "full"] = Computed(full)
        values[name, "sparse"] = Computed(sparse)
        values[name, "ratio"] = Computed(sparse / full)
    return RecipeOutput({"numpy": values})


def _full_storage(points: int, positions: int) -> int:
    """Return the words of memory for solving with full matrices, for a plate measured in `positions`.

    The comments give the report's name for each array.
    """
    readings = 2 * positions * points
    unknowns = 2 * points + 3 * positions + 1
    shapes = [
        (readings, unknowns),  # T
        (unknowns, unknowns),  # N
        (unknowns, unknowns),  # M
        (readings, 1),  # z
        (unknowns, 1),  # b
        (unknowns, 1),  # delta
    ]
    return sum(rows * columns for rows, columns in shapes)


def _sparse_storage(points: int, positions: int) -> int:
    """Return the words of memory for the partitioned solution, for a plate measured in `positions`.

    The unknowns are split into the points' coordinates and the machine's parameters. Each line lists the
    shapes of the arrays in one of the report's steps.
    """
    readings = 2 * positions * points
    machine = 3 * positions + 1
    coordinates = 2 * points
    steps = [
        [(readings, 4), (readings, 2), (readings, 1)],  # 1. T and z
        [(machine, machine), (machine, coordinates), (coordinates, 2)],  # 2. N
        [(machine, 1), (coordinates, 1)],  # 2. b
        [(machine, coordinates), (machine, machine)],  # 3. B and C
        [(coordinates, 1), (machine, 1), (machine, 1)],  # 4. D, E and the machine's delta
        [(coordinates, machine), (coordinates, 1)],  # 5. F and the points' delta
        [(coordinates, 1)],  # 6. G
        [(machine, machine)],  # "Additional storage"
    ]
    return sum(rows * columns for step in steps for rows, columns in step)
