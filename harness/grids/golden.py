"""Recomputes NOS 53: the totals of Tables 1 to 3, and Tables 4 and 5 from Table 3's coordinates."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, product

import numpy as np

from ...golden.cases import GoldenCase, Key, load_case
from ...port.grids.combine import Accuracy, seven_steps
from ...port.grids.pointing import PointingPrecision
from ...port.grids.rigid import best_fit
from ...port.grids.scatter import GridMean, difference_variances, grid_precision
from ...port.layout import Floats, Indices, numbered
from ..verify.recipes import Computed, RecipeOutput, last_place, rounding_bounds

POINTS = 25
_SD_COLUMNS = ("m_x", "m_y", "m_pt", "m_mean_x", "m_mean_y", "m_mean_pt")
_POINT_ROWS = tuple(str(point) for point in range(1, POINTS + 1))
_ROWS = (*_POINT_ROWS, "total")
Cells = dict[Key, Computed]


def _bounded_cells(
    keys: Iterable[Key],
    compute: Callable[[list[float]], Floats],
    printed: Sequence[str],
    input_errors: Sequence[float] = (),
) -> Cells:
    """Return the cells that `compute` gives from `printed` inputs, each with its bound for their rounding.

    `keys` name the results in order. Each input may be off by its `input_errors`, or else by half of its last
    digit.
    """

    def results(inputs: list[float]) -> dict[int, float]:
        """Return the results by their index."""
        return dict(enumerate(compute(inputs).ravel().tolist()))

    inputs = [float(text) for text in printed]
    half_digits = [last_place(text) / 2 for text in printed]
    bounds = rounding_bounds(results, inputs, input_errors or half_digits)
    return {
        key: Computed(value, bounds[index])
        for key, (index, value) in zip(keys, results(inputs).items(), strict=True)
    }


def _grouped_rows(rows: list[dict[str, str]], column: str) -> dict[str, list[dict[str, str]]]:
    """Return consecutive rows grouped by their value in a column."""
    return {name: list(group) for name, group in groupby(rows, lambda row: row[column])}


def table1(case: GoldenCase) -> RecipeOutput:
    """Recompute Table 1's precision of pointing: of each case's point, of each operator, and of all."""
    cells: Cells = {}
    for series, rows in _grouped_rows(case.rows("cases.csv"), "series").items():
        operators, operator = numbered(f"operator {row['operator']}" for row in rows)
        totals = [f"{series} {name}" for name in (*operators, "total")]
        keys = [(f"{series} case {row['case']}", "m_pt") for row in rows]
        keys += product(totals, ("m_x", "m_y", "m_pt", "pointings"))
        count = np.array([float(row["pointings"]) for row in rows])
        printed = [row[column] for row in rows for column in ("m_x", "m_y")]
        cells |= _bounded_cells(keys, partial(_pointing_totals, count, operator), printed)
    return RecipeOutput({"numpy": cells})


def _pointing_totals(count: Floats, operator: Indices, sd: list[float]) -> Floats:
    """Return Table 1's derived values for one series, in the order of their keys.

    `count` and `operator` have an element for each case, and `sd` has its m_x and m_y in turn.
    """
    df = count - POINTS
    squares = np.reshape(sd, (-1, 2)) ** 2 * df[:, None]
    # The table gives no covariances and no sums for the means, and its totals need neither.
    cases = PointingPrecision(count, df, squares[:, :, None] * np.eye(2), np.full_like(squares, np.nan))
    parts = [cases.sd[:, 2]]  # The columns are m_x, m_y and m_pt.
    for total in (cases.pooled(operator), cases.pooled()):
        as_printed = replace(total, df=total.count - POINTS)  # NOS53-E1
        parts.append(np.column_stack([as_printed.sd, total.count]))
    return np.concatenate(parts, axis=None)


def table2(case: GoldenCase) -> RecipeOutput:
    """Recompute Table 2's scale smoothing from each case's scaled error and its scale factor."""
    printed = case.printed()
    cases = [f"case {number}" for number in range(1, 13)]
    grid = case.settings["spacing"] * np.array(list(product(range(5), repeat=2)))
    as_one_case = np.zeros(POINTS, np.intp)

    def pool(sd: list[float]) -> Floats:
        """Return the cases' pooled standard deviation, and its standard error."""
        return np.array(grid_precision(np.square(sd), np.full(len(sd), float(POINTS))))

    def unscaled(inputs: list[float]) -> Floats:
        """Return a case's three columns from its scaled error and its factor.

        What scaling removes is at right angles to what it leaves, so their variances add.
        """
        sd, factor = inputs
        differences = best_fit(grid / factor, grid, as_one_case).moved - grid
        (removed_variance,) = difference_variances(differences, as_one_case)
        fitted_factor = best_fit(grid / factor, grid, as_one_case, scaled=True).scale[0]
        return np.array([math.sqrt(sd**2 + removed_variance), sd, fitted_factor])

    def variation(factors: list[float]) -> Floats:
        """Return the largest difference of size between two of an operator's four cases."""
        return np.array([np.ptp(np.reshape(factors, (-1, 4)), axis=1).max() * np.ptp(grid)])

    cells: Cells = {}
    for make in ("Mann", "PSK"):
        columns = [f"{make} {name}" for name in ("unscaled", "scaled", "factor")]
        for row in cases:
            cells |= _bounded_cells(
                product([row], columns), unscaled, [printed[row, name] for name in columns[1:]]
            )
        for name in columns[:2]:
            cells |= _bounded_cells(
                [("m_c", name), ("sd of m_c", name)], pool, [printed[row, name] for row in cases]
            )
    factors = [printed[row, f"{make} factor"] for make in ("Mann", "PSK") for row in cases]
    cells |= _bounded_cells([("widest variation", "value")], variation, factors)
    return RecipeOutput({"numpy": cells})


def _standard_deviations(mean: GridMean) -> Floats:
    """Return the six standard deviations of each point, and a last row of totals."""
    return np.vstack([np.hstack([mean.sd_unit, mean.sd]), np.hstack([mean.pooled_sd_unit, mean.pooled_sd])])


def table3(case: GoldenCase) -> RecipeOutput:
    """Recompute Table 3's derived standard deviations from each point's m_x and m_y."""

    def derive(sd: list[float]) -> Floats:
        """Return a set's table from m_x and m_y of each point in turn."""
        variances = np.reshape(sd, (-1, 2)) ** 2
        cases = np.full(POINTS, float(case.settings["cases"]))
        return _standard_deviations(GridMean(np.zeros_like(variances), variances, cases))

    cells: Cells = {}
    for name, rows in _grouped_rows(case.rows("sets.csv"), "set").items():
        keys = product([f"{name} {row}" for row in _ROWS], _SD_COLUMNS)
        cells |= _bounded_cells(keys, derive, [row[column] for row in rows for column in ("m_x", "m_y")])
    return RecipeOutput({"numpy": cells})


def grand_mean(case: GoldenCase) -> RecipeOutput:
    """Recompute the table of the grand mean, which has equal weights."""
    return _mean_table(case, None)


def weighted_mean(case: GoldenCase) -> RecipeOutput:
    """Recompute the table of the grand weighted mean."""
    # The report's five decimals fix the weights far more closely than any printed digit needs.
    variances = [float(text) for text in _printed_difference_variances(case).values()]
    return _mean_table(case, _accuracy_from_differences(case, variances).weights)


def accuracy(case: GoldenCase) -> RecipeOutput:
    """Recompute the variances of the three sets, and the standard errors of the sets and their means."""
    printed = _printed_difference_variances(case)

    def differences(xy: list[float]) -> Floats:
        """Return each set's variance of differences from the grand mean (step 3)."""
        return seven_steps(np.reshape(xy, (3, -1, 2)), np.zeros(3)).difference_variances

    def later_steps(variances: list[float]) -> Floats:
        """Return the sets' variances, then the standard errors of the sets and both means (steps 4 to 7)."""
        steps = _accuracy_from_differences(case, variances)
        errors = np.sqrt([*steps.set_variances, steps.mean_variance, steps.weighted_mean_variance])
        return np.concatenate([steps.set_variances, errors])

    keys = [*product(printed, ["variance"])]
    keys += product([*printed, "grand mean", "grand weighted mean"], ["standard_error"])
    # The report prints the variance of the PSK in two ways, which differ by one unit of the last digit.
    input_errors = [last_place(text) * (1.5 if name == "PSK" else 0.5) for name, text in printed.items()]
    cells = _bounded_cells(product(printed, ["difference_variance"]), differences, _printed_coordinates(case))
    cells |= _bounded_cells(keys, later_steps, list(printed.values()), input_errors)
    return RecipeOutput({"numpy": cells})


def _printed_coordinates(case: GoldenCase) -> list[str]:
    """Return Table 3's coordinates as printed: x and y of each point of each set in turn."""
    return [row[axis] for row in case.rows("../table3/sets.csv") for axis in ("x", "y")]


def _printed_difference_variances(case: GoldenCase) -> dict[str, str]:
    """Return the printed variance of the differences of each set, by the set's name."""
    printed = load_case(case.folder.with_name("accuracy")).printed()
    return {row: text for (row, column), text in printed.items() if column == "difference_variance"}


def _accuracy_from_differences(case: GoldenCase, variances: Sequence[float]) -> Accuracy:
    """Carry out steps 4 to 7 from the three sets' variances of differences alone.

    Those steps see the sets only through these variances, so any sets that have them will do. Three
    differences from a mean add up to zero, and so form a triangle. The first point of each set gets one
    side of that triangle as its coordinates, and a second point stays at the origin.
    """
    first, second, third = (2 * variance for variance in variances)
    along = (third - first - second) / (2 * math.sqrt(first))
    sides = np.array([[math.sqrt(first), 0.0], [along, math.sqrt(second - along**2)]])
    xy = np.zeros((3, 2, 2))
    xy[:, 0] = [*sides, -sides.sum(axis=0)]
    master = [case.settings["master_variances"].get(name, 0.0) for name in ("Mann", "PSK", "trilateration")]
    return seven_steps(xy, np.array(master))


def _mean_table(case: GoldenCase, weights: Floats | None) -> RecipeOutput:
    """Recompute a mean of Table 3's sets and its standard deviations. Without `weights` they are equal."""

    def compute(xy: list[float]) -> Floats:
        """Return the mean's coordinates, and then its standard deviations."""
        steps = seven_steps(np.reshape(xy, (3, -1, 2)), np.zeros(3), weights)
        mean = steps.mean if weights is None else steps.weighted_mean
        return np.concatenate([mean.xy, _standard_deviations(mean)], axis=None)

    coordinate_keys = list(product(_POINT_ROWS, ("x", "y")))
    keys = [*coordinate_keys, *product(_ROWS, _SD_COLUMNS)]
    cells = _bounded_cells(keys, compute, _printed_coordinates(case))
    for key in coordinate_keys:
        cells[key] = _as_truncated(cells[key])
    return RecipeOutput({"numpy": cells})


def _as_truncated(computed: Computed) -> Computed:
    """Return a value that rounds as the report truncates: half a hundredth nearer to zero (NOS53-R3)."""
    value = float(computed.value)
    return replace(computed, value=value - math.copysign(0.005, value))
