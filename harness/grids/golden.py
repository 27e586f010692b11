"""NOS 53: the totals of Tables 1 to 3, and Tables 4 and 5 with the accuracies from Table 3's coordinates."""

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
_SPREADS = ("m_x", "m_y", "m_pt", "m_mean_x", "m_mean_y", "m_mean_pt")
_ROWS = (*map(str, range(1, POINTS + 1)), "total")
Cells = dict[Key, Computed]


def _bounded(
    keys: Iterable[Key],
    compute: Callable[[list[float]], Floats],
    printed: Sequence[str],
    reach: Sequence[float] = (),
) -> Cells:
    """The results of printed inputs. Each may be off by its `reach`, or else by half of its last digit."""

    def results(inputs: list[float]) -> dict[int, float]:
        return dict(enumerate(compute(inputs).ravel().tolist()))

    inputs = [float(text) for text in printed]
    bounds = rounding_bounds(results, inputs, reach or [last_place(text) / 2 for text in printed])
    return dict(zip(keys, map(Computed, results(inputs).values(), bounds.values()), strict=True))


def _groups(rows: list[dict[str, str]], column: str) -> dict[str, list[dict[str, str]]]:
    return {name: list(group) for name, group in groupby(rows, lambda row: row[column])}


def table1(case: GoldenCase) -> RecipeOutput:
    cells: Cells = {}
    for series, rows in _groups(case.rows("cases.csv"), "series").items():
        operators, operator = numbered(f"operator {row['operator']}" for row in rows)
        totals = [f"{series} {name}" for name in (*operators, "total")]
        keys = [(f"{series} case {row['case']}", "m_pt") for row in rows]
        keys += product(totals, ("m_x", "m_y", "m_pt", "pointings"))
        count = np.array([float(row["pointings"]) for row in rows])
        printed = [row[column] for row in rows for column in ("m_x", "m_y")]
        cells |= _bounded(keys, partial(_pointing_totals, count, operator), printed)
    return RecipeOutput({"numpy": cells})


def _pointing_totals(count: Floats, operator: Indices, sd: list[float]) -> Floats:
    df = count - POINTS
    squares = np.reshape(sd, (-1, 2)) ** 2 * df[:, None]
    # The table gives no covariances and no sums for the means, and its totals need neither.
    cases = PointingPrecision(count, df, squares[:, :, None] * np.eye(2), np.full_like(squares, np.nan))
    parts = [cases.sd[:, 2]]
    for total in (cases.pooled(operator), cases.pooled()):
        as_printed = replace(total, df=total.count - POINTS)  # NOS53-E1
        parts.append(np.column_stack([as_printed.sd, total.count]))
    return np.concatenate(parts, axis=None)


def table2(case: GoldenCase) -> RecipeOutput:
    given, cases = case.printed(), [f"case {k}" for k in range(1, 13)]
    grid, one = (
        case.settings["spacing"] * np.array(list(product(range(5), repeat=2))),
        np.zeros(POINTS, np.intp),
    )

    def pool(sd: list[float]) -> Floats:
        return np.array(grid_precision(np.square(sd), np.full(len(sd), float(POINTS))))

    def unscaled(inputs: list[float]) -> Floats:
        """What scaling removes is at right angles to what it leaves, so their variances add."""
        sd, factor = inputs
        misfit = difference_variances(best_fit(grid / factor, grid, one).moved - grid, one)[0]
        return np.array(
            [math.sqrt(sd**2 + misfit), sd, best_fit(grid / factor, grid, one, scaled=True).scale[0]]
        )

    def variation(factors: list[float]) -> Floats:
        """Between two of an operator's four cases, across the plate."""
        return np.array([np.ptp(np.reshape(factors, (-1, 4)), axis=1).max() * np.ptp(grid)])

    cells: Cells = {}
    for make in ("Mann", "PSK"):
        columns = [f"{make} {name}" for name in ("unscaled", "scaled", "factor")]
        for row in cases:
            cells |= _bounded(product([row], columns), unscaled, [given[row, name] for name in columns[1:]])
        for name in columns[:2]:
            cells |= _bounded([("m_c", name), ("sd of m_c", name)], pool, [given[row, name] for row in cases])
    factors = [given[row, f"{make} factor"] for make in ("Mann", "PSK") for row in cases]
    return RecipeOutput({"numpy": cells | _bounded([("widest variation", "value")], variation, factors)})


def _spreads(mean: GridMean) -> Floats:
    """The six standard deviations of each point, and a last row of totals."""
    return np.vstack([np.hstack([mean.sd_unit, mean.sd]), np.hstack([mean.pooled_sd_unit, mean.pooled_sd])])


def table3(case: GoldenCase) -> RecipeOutput:
    def derive(sd: list[float]) -> Floats:
        variances = np.reshape(sd, (-1, 2)) ** 2
        cases = np.full(POINTS, float(case.settings["cases"]))
        return _spreads(GridMean(np.zeros_like(variances), variances, cases))

    cells: Cells = {}
    for name, rows in _groups(case.rows("sets.csv"), "set").items():
        keys = product([f"{name} {row}" for row in _ROWS], _SPREADS)
        cells |= _bounded(keys, derive, [row[column] for row in rows for column in ("m_x", "m_y")])
    return RecipeOutput({"numpy": cells})


def grand_mean(case: GoldenCase) -> RecipeOutput:
    return _mean_table(case, None)


def weighted_mean(case: GoldenCase) -> RecipeOutput:
    # The report's five decimals fix the weights far more closely than any printed digit needs.
    variances = [float(text) for text in _difference_variances(case).values()]
    return _mean_table(case, _from_differences(case, variances).weights)


def accuracy(case: GoldenCase) -> RecipeOutput:
    printed = _difference_variances(case)

    def differences(xy: list[float]) -> Floats:
        return seven_steps(np.reshape(xy, (3, -1, 2)), np.zeros(3)).difference_variances

    def later_steps(variances: list[float]) -> Floats:
        found = _from_differences(case, variances)
        errors = np.sqrt([*found.set_variances, found.mean_variance, found.weighted_mean_variance])
        return np.concatenate([found.set_variances, errors])

    keys = [*product(printed, ["variance"])]
    keys += product([*printed, "grand mean", "grand weighted mean"], ["standard_error"])
    reach = [last_place(text) * (1.5 if name == "PSK" else 0.5) for name, text in printed.items()]
    cells = _bounded(product(printed, ["difference_variance"]), differences, _coordinates(case))
    return RecipeOutput({"numpy": cells | _bounded(keys, later_steps, list(printed.values()), reach)})


def _coordinates(case: GoldenCase) -> list[str]:
    return [row[axis] for row in case.rows("../table3/sets.csv") for axis in ("x", "y")]


def _difference_variances(case: GoldenCase) -> dict[str, str]:
    printed = load_case(case.folder.with_name("accuracy")).printed()
    return {row: text for (row, column), text in printed.items() if column == "difference_variance"}


def _from_differences(case: GoldenCase, variances: Sequence[float]) -> Accuracy:
    """Steps 4 to 7 see three sets only through these variances, so any sets that have them will do.

    Three differences from a mean add up to zero, and so form a triangle. One point lies at its corners.
    """
    first, second, third = (2 * variance for variance in variances)
    along = (third - first - second) / (2 * math.sqrt(first))
    sides = np.array([[math.sqrt(first), 0.0], [along, math.sqrt(second - along**2)]])
    xy = np.zeros((3, 2, 2))
    xy[:, 0] = [*sides, -sides.sum(axis=0)]
    master = [case.settings["master_variances"].get(name, 0.0) for name in ("Mann", "PSK", "trilateration")]
    return seven_steps(xy, np.array(master))


def _mean_table(case: GoldenCase, weights: Floats | None) -> RecipeOutput:
    def compute(xy: list[float]) -> Floats:
        found = seven_steps(np.reshape(xy, (3, -1, 2)), np.zeros(3), weights)
        mean = found.mean if weights is None else found.weighted_mean
        return np.concatenate([mean.xy, _spreads(mean)], axis=None)

    cells = _bounded(
        [*product(_ROWS[:-1], ("x", "y")), *product(_ROWS, _SPREADS)], compute, _coordinates(case)
    )
    return RecipeOutput(
        {"numpy": {key: _cut(cell) if key[1] in ("x", "y") else cell for key, cell in cells.items()}}
    )


def _cut(computed: Computed) -> Computed:
    """Cutting to two decimals is rounding after half a hundredth is taken off the size (NOS53-R3)."""
    value = float(computed.value)
    return replace(computed, value=value - math.copysign(0.005, value))
