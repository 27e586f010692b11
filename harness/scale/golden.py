"""Thwaite and Leslie's ten inverse tables and two worked examples."""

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

Values = dict[Key, Computed]
HALF = 0.5  # The rounding of a whole number.


def inverse(case: GoldenCase) -> RecipeOutput:
    table = inverse_table(case.settings["size"], cross=case.settings["cross"])
    values = _block([*table.unknowns, "sum"], table.unknowns, [*table.rows, table.column_sums])
    values["divisor", "d"] = Computed(table.divisor)
    return RecipeOutput({"numpy": values})


def simple_example(case: GoldenCase) -> RecipeOutput:
    rows, end = _comparisons(case), case.settings["end"]
    table = inverse_table(4)
    equations, known = Equations([make_series(rows)]), np.array([0.0, end])
    solution = equations.solve(known)
    values = _working(equations, known, table.unknowns)
    values |= _block(["20 X"], table.unknowns, [table.divisor * solution.estimates])

    def covariance(end_variance: float) -> Floats:
        return calibrate_scale(rows, end, end_variance=end_variance).covariance[1:, 1:]

    names = ["X1", "X2", "X3", "X4"]
    final = covariance(case.settings["end_variance"])
    bound = covariance(case.settings["end_variance"] + HALF) - final
    values |= _block([f"fixed ends {name}" for name in names], names, covariance(0.0))
    values |= _block([f"covariance {name}" for name in names], names, final, bound)
    return RecipeOutput({"numpy": values})


def cross_example(case: GoldenCase) -> RecipeOutput:
    rows, (first, second) = _comparisons(case), case.settings["divisions"]
    equations = Equations([make_series(rows, (first, second))])
    known = np.array(case.settings["main_graduations"], dtype=float)
    solution = equations.solve(known)
    values = _working(equations, known, inverse_table(5, cross=True).unknowns, decimals=1)

    simple = load_case(case.folder.with_name("simple-example"))
    scale = calibrate_scale(
        _comparisons(simple),
        simple.settings["end"],
        end_variance=simple.settings["end_variance"],
        cross=[(first, second, rows)],
    )
    main, left, right = (
        np.searchsorted(scale.positions, np.array(positions, dtype=float))
        for positions in (equations.known, equations.unknown[:4], equations.unknown[4:])
    )
    sigma = scale.covariance[np.ix_(main, main)]
    k_rows, l_rows = solution.gain[-8:-4], solution.gain[-4:]
    cofactors = solution.inverse[-8:-4, -4:]
    own = np.round(float(values["s2", "value"].value), 1) * cofactors
    shared = np.round(k_rows @ sigma.round()) @ l_rows.T
    # The whole calibration rounds nothing. Its covariance is moved by just what the report's roundings do.
    unrounded = equations.solve(scale.deviations[main]).variance * cofactors + k_rows @ sigma @ l_rows.T
    blocks = {
        "K'": k_rows,
        "L": l_rows.T,
        "Sigma": sigma,
        "fixed ends": own,
        "K'SigmaL": shared,
        "covariance": scale.covariance[np.ix_(left, right)] + (own.round() + shared.round() - unrounded),
    }
    for name, block in blocks.items():
        values |= _block([f"{name} {row}" for row in "1234"], list("1234"), block)
    return RecipeOutput({"numpy": values})


def _comparisons(case: GoldenCase) -> list[list[float]]:
    return [[float(row[column]) for column in "ijb"] for row in case.rows("comparisons.csv")]


def _working(equations: Equations, known: Floats, unknowns: list[str], decimals: int = 9) -> Values:
    """The steps that both examples print. The report rounds X to `decimals` before it forms X'A'a."""
    solution, a = equations.solve(known), equations.remainder(known)
    projected = equations.project(a)
    matrix = np.zeros((len(a), equations.order + len(known)))
    np.put_along_axis(matrix, equations.columns, SIGNS, axis=1)
    matrix = matrix[:, : equations.order]
    pairs = [f"{i}/{j}" for i, j in zip(equations.series[0].i, equations.series[0].j, strict=True)]
    lost = float((solution.estimates - solution.estimates.round(decimals)) @ projected)
    sums = {
        "check sum": Computed(projected.sum()),
        "a'a": Computed(float(a @ a)),
        "X'A'a": Computed(float(solution.estimates @ projected) - lost),
        "residual sum": Computed(solution.variance * solution.df + lost),
        "df": Computed(solution.df),
        "s2": Computed(solution.variance + lost / solution.df),
    }
    return (
        _block(pairs, [*unknowns, "a", "check"], np.column_stack([matrix, a, matrix.sum(axis=1)]))
        | _block(["A'a", "X"], unknowns, [projected, solution.estimates])
        | {(row, "value"): computed for row, computed in sums.items()}
    )


def _block(rows: Iterable[str], columns: Sequence[str], values: ArrayLike, bounds: ArrayLike = 0.0) -> Values:
    # The covariance 58.5 is a tie, which the last bit of the arithmetic should not decide.
    cells = np.round(np.asarray(values, dtype=float), 9)
    return {
        (row, column): Computed(value, bound)
        for row, *line in zip(
            rows, cells.tolist(), np.broadcast_to(bounds, cells.shape).tolist(), strict=True
        )
        for column, value, bound in zip(columns, *line, strict=True)
    }
