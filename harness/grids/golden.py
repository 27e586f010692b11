"""NOS 53: the totals of Tables 1 to 3, and Tables 4 and 5 with the accuracies from Table 3's coordinates."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import groupby, product

import numpy as np

from ...golden.cases import GoldenCase, Key
from ...port.grids.combine import seven_steps
from ...port.grids.pointing import PointingPrecision
from ...port.grids.scatter import GridMean, grid_precision
from ...port.layout import Floats, Indices, numbered
from ..verify.judge import Computed, Outcome, last_place, rounding_bounds

POINTS = 25
_SPREADS = ("m_x", "m_y", "m_pt", "m_mean_x", "m_mean_y", "m_mean_pt")
_ROWS = (*map(str, range(1, POINTS + 1)), "total")
Cells = dict[Key, Computed]


def _bounded(keys: Iterable[Key], compute: Callable[[list[float]], Floats], printed: Sequence[str]) -> Cells:
    """The results of printed inputs, each of which may be off by half of its last digit."""

    def results(inputs: list[float]) -> dict[int, float]:
        return dict(enumerate(compute(inputs).ravel().tolist()))

    inputs = [float(text) for text in printed]
    bounds = rounding_bounds(results, inputs, [last_place(text) / 2 for text in printed])
    return dict(zip(keys, map(Computed, results(inputs).values(), bounds.values()), strict=True))


def _groups(rows: list[dict[str, str]], column: str) -> dict[str, list[dict[str, str]]]:
    return {name: list(group) for name, group in groupby(rows, lambda row: row[column])}


def table1(case: GoldenCase) -> Outcome:
    cells: Cells = {}
    for series, rows in _groups(case.rows("cases.csv"), "series").items():
        operators, operator = numbered(f"operator {row['operator']}" for row in rows)
        totals = [f"{series} {name}" for name in (*operators, "total")]
        keys = [(f"{series} case {row['case']}", "m_pt") for row in rows]
        keys += product(totals, ("m_x", "m_y", "m_pt", "pointings"))
        count = np.array([float(row["pointings"]) for row in rows])
        printed = [row[column] for row in rows for column in ("m_x", "m_y")]
        cells |= _bounded(keys, partial(_pointing_totals, count, operator), printed)
    return Outcome({"numpy": cells})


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


def table2(case: GoldenCase) -> Outcome:
    def pool(sd: list[float]) -> Floats:
        return np.array(grid_precision(np.square(sd), np.full(len(sd), float(POINTS))))

    rows = case.rows("cases.csv")
    cells: Cells = {}
    for name in list(rows[0])[1:]:
        cells |= _bounded([("m_c", name), ("sd of m_c", name)], pool, [row[name] for row in rows])
    return Outcome({"numpy": cells})


def _spreads(mean: GridMean) -> Floats:
    """The six standard deviations of each point, and a last row of totals."""
    return np.vstack([np.hstack([mean.sd_unit, mean.sd]), np.hstack([mean.pooled_sd_unit, mean.pooled_sd])])


def table3(case: GoldenCase) -> Outcome:
    def derive(sd: list[float]) -> Floats:
        variances = np.reshape(sd, (-1, 2)) ** 2
        cases = np.full(POINTS, float(case.settings["cases"]))
        return _spreads(GridMean(np.zeros_like(variances), variances, cases))

    cells: Cells = {}
    for name, rows in _groups(case.rows("sets.csv"), "set").items():
        keys = product([f"{name} {row}" for row in _ROWS], _SPREADS)
        cells |= _bounded(keys, derive, [row[column] for row in rows for column in ("m_x", "m_y")])
    return Outcome({"numpy": cells})


def combined(case: GoldenCase) -> Outcome:
    """The cells of one of three cases, which share a single run of the seven steps."""
    sets = _groups(case.rows("../table3/sets.csv"), "set")
    printed = tuple(row[axis] for rows in sets.values() for row in rows for axis in ("x", "y"))
    master = tuple(case.settings["master_variances"].get(name, 0.0) for name in sets)
    prefix = f"{case.folder.name}:"
    cells = {
        (row.removeprefix(prefix), column): _cut(computed) if column in ("x", "y") else computed
        for (row, column), computed in _seven_steps(tuple(sets), printed, master).items()
        if row.startswith(prefix)
    }
    return Outcome({"numpy": cells})


def _cut(computed: Computed) -> Computed:
    """Cutting to two decimals is rounding after half a hundredth is taken off the size (NOS53-R3)."""
    value = float(computed.value)
    return replace(computed, value=value - math.copysign(0.005, value))


@cache
def _seven_steps(names: tuple[str, ...], printed: tuple[str, ...], master: tuple[float, ...]) -> Cells:
    keys: list[Key] = []
    for table in ("table4", "table5"):
        rows = [f"{table}:{row}" for row in _ROWS]
        keys += [*product(rows[:-1], ("x", "y")), *product(rows, _SPREADS)]
    sets = [f"accuracy:{name}" for name in names]
    keys += [(row, column) for column in ("difference_variance", "variance") for row in sets]
    keys += product([*sets, "accuracy:grand mean", "accuracy:grand weighted mean"], ["standard_error"])

    def compute(xy: list[float]) -> Floats:
        found = seven_steps(np.reshape(xy, (len(names), -1, 2)), np.array(master))
        parts = [part for mean in (found.mean, found.weighted_mean) for part in (mean.xy, _spreads(mean))]
        errors = np.sqrt([*found.set_variances, found.mean_variance, found.weighted_mean_variance])
        parts += [found.difference_variances, found.set_variances, errors]
        return np.concatenate(parts, axis=None)

    return _bounded(keys, compute, printed)
