"""Recomputes Thwaite and Leslie's ten inverse tables and two worked examples.

The names of rows are the report's. It solves A X = a, where X has the unknown separations and graduations,
and a has the comparisons, corrected for the graduations that are known.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...golden.cases import GoldenCase, Key, load_case
from ...port.layout import Floats
from ...port.scale.calibration import calibrate_scale
from ...port.scale.equations import SIGNS, Equations
from ...port.scale.inverse import inverse_table
from ...port.scale.series import make_series
from ..verify.recipes import Computed, RecipeOutput

Cells = dict[Key, Computed]
INTEGER_ROUNDING = 0.5  # How far a number that is printed without decimals may be off.


def inverse(case: GoldenCase) -> RecipeOutput:
    """Recompute a table of the inverse normal matrix, which is printed as integers over one divisor."""
    table = inverse_table(case.settings["size"], cross=case.settings["cross"])
    cells = _matrix_cells([*table.unknowns, "sum"], table.unknowns, [*table.rows, table.column_sums])
    cells["divisor", "d"] = Computed(table.divisor)
    return RecipeOutput({"numpy": cells})


def simple_example(case: GoldenCase) -> RecipeOutput:
    """Recompute section III's example, a scale of four intervals, from its comparisons to its covariances."""
    comparisons = _comparisons(case)
    end = case.settings["end"]  # The known deviation of the last graduation.
    end_variance = case.settings["end_variance"]
    table = inverse_table(4)
    equations = Equations([make_series(comparisons)])
    known = np.array([0.0, end])
    cells = _solution_steps(equations, known, table.unknowns)
    cells |= _matrix_cells(["20 X"], table.unknowns, [table.divisor * equations.solve(known).estimates])

    def covariance(variance_of_end: float) -> Floats:
        """Return the covariance matrix of the graduations after the zero."""
        return calibrate_scale(comparisons, end, end_variance=variance_of_end).covariance[1:, 1:]

    names = ["X1", "X2", "X3", "X4"]
    final = covariance(end_variance)
    bounds = covariance(end_variance + INTEGER_ROUNDING) - final
    cells |= _matrix_cells([f"fixed ends {name}" for name in names], names, covariance(0.0))
    cells |= _matrix_cells([f"covariance {name}" for name in names], names, final, bounds)
    return RecipeOutput({"numpy": cells})


def cross_example(case: GoldenCase) -> RecipeOutput:
    """Recompute section IV's example, in which two intervals of section III's scale are subdivided.

    Each has four new graduations, and the example ends with the covariances between the two sets. These are
    the sum of two terms: one from the new comparisons, as if the intervals' ends were exact, and one from
    the covariance Sigma of those ends. K and L say how the two sets of graduations depend on the ends.
    """
    comparisons = _comparisons(case)
    first, second = case.settings["divisions"]
    equations = Equations([make_series(comparisons, (first, second))])
    known = np.array(case.settings["main_graduations"], dtype=float)
    solution = equations.solve(known)
    cells = _solution_steps(equations, known, inverse_table(5, cross=True).unknowns, decimals=1)

    simple = load_case(case.folder.with_name("simple-example"))
    scale = calibrate_scale(
        _comparisons(simple),
        simple.settings["end"],
        end_variance=simple.settings["end_variance"],
        cross=[(first, second, comparisons)],
    )
    # The indices, in the calibration of the full scale, of the ends and of each interval's new graduations.
    ends = np.searchsorted(scale.positions, np.array(equations.known, dtype=float))
    first_set = np.searchsorted(scale.positions, np.array(equations.unknown[:4], dtype=float))
    second_set = np.searchsorted(scale.positions, np.array(equations.unknown[4:], dtype=float))
    # The two sets of new graduations are the last eight unknowns of the cross calibration.
    k_rows = solution.gain[-8:-4]
    l_rows = solution.gain[-4:]
    cofactors = solution.inverse[-8:-4, -4:]
    sigma = scale.covariance[np.ix_(ends, ends)]

    # The report rounds as it goes (SCALE-R4), and the two terms are rounded here in the same way.
    from_comparisons = np.round(float(cells["s2", "value"].value), 1) * cofactors
    from_ends = np.round(k_rows @ sigma.round()) @ l_rows.T
    # The full calibration rounds nothing, so its covariance is moved by the effect of those roundings.
    unrounded = equations.solve(scale.deviations[ends]).variance * cofactors + k_rows @ sigma @ l_rows.T
    rounding_effect = from_comparisons.round() + from_ends.round() - unrounded
    matrices = {
        "K'": k_rows,
        "L": l_rows.T,
        "Sigma": sigma,
        "fixed ends": from_comparisons,
        "K'SigmaL": from_ends,
        "covariance": scale.covariance[np.ix_(first_set, second_set)] + rounding_effect,
    }
    numbers = ["1", "2", "3", "4"]
    for name, matrix in matrices.items():
        cells |= _matrix_cells([f"{name} {number}" for number in numbers], numbers, matrix)
    return RecipeOutput({"numpy": cells})


def _comparisons(case: GoldenCase) -> list[list[float]]:
    """Return an example's comparisons. Each has two graduations, i and j, and the measured value b."""
    return [[float(row["i"]), float(row["j"]), float(row["b"])] for row in case.rows("comparisons.csv")]


def _solution_steps(equations: Equations, known: Floats, unknowns: list[str], decimals: int = 9) -> Cells:
    """Return the steps of solving A X = a that both examples print: A, a, A'a, X and the sums of squares.

    `known` has the deviations of the known graduations, and `unknowns` names the columns of A. The report
    rounds X to `decimals` before it forms X'A'a, and the sums here include the effect of that.
    """
    solution = equations.solve(known)
    a = equations.remainder(known)
    projected = equations.project(a)  # A'a
    design = np.zeros((len(a), equations.order + len(known)))
    np.put_along_axis(design, equations.columns, SIGNS, axis=1)
    design = design[:, : equations.order]  # A has no columns for the known graduations.
    (series,) = equations.series
    comparison_names = [f"{i}/{j}" for i, j in zip(series.i, series.j, strict=True)]
    equation_rows = np.column_stack([design, a, design.sum(axis=1)])
    cells = _matrix_cells(comparison_names, [*unknowns, "a", "check"], equation_rows)
    cells |= _matrix_cells(["A'a", "X"], unknowns, [projected, solution.estimates])

    rounding_effect = float((solution.estimates - solution.estimates.round(decimals)) @ projected)
    cells["check sum", "value"] = Computed(projected.sum())
    cells["a'a", "value"] = Computed(float(a @ a))
    cells["X'A'a", "value"] = Computed(float(solution.estimates @ projected) - rounding_effect)
    cells["residual sum", "value"] = Computed(solution.variance * solution.df + rounding_effect)
    cells["df", "value"] = Computed(solution.df)
    cells["s2", "value"] = Computed(solution.variance + rounding_effect / solution.df)
    return cells


def _matrix_cells(
    rows: Iterable[str], columns: Sequence[str], values: ArrayLike, bounds: ArrayLike = 0.0
) -> Cells:
    """Return a cell for each element of a matrix, by the names of its row and column.

    `bounds` is a matrix of the same shape, or one bound for all elements.
    """
    # The covariance 58.5 is half-way between integers. The last bit of the arithmetic must not tip it.
    matrix = np.round(np.asarray(values, dtype=float), 9)
    bound_matrix = np.broadcast_to(bounds, matrix.shape)
    cells = {}
    for row, row_values, row_bounds in zip(rows, matrix.tolist(), bound_matrix.tolist(), strict=True):
        for column, value, bound in zip(columns, row_values, row_bounds, strict=True):
            cells[row, column] = Computed(value, bound)
    return cells
