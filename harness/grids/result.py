"""Pieces of JSON that comparator, transfer and combine share."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...port.grids.pointing import Observations, PointingPrecision
from ...port.grids.scatter import GridMean
from ...port.layout import Floats, Label
from ..writing.results import Json


def records(**columns: Iterable[Any]) -> list[Json]:
    """Columns turned into rows. NaN, a statistic that does not exist, becomes None."""
    rows = zip(*map(plain, columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def plain(values: Any) -> Any:
    """NumPy values as Python's, with None for a number, vector or matrix that has a NaN in it."""
    if isinstance(values, float):
        return None if np.isnan(values) else float(values)
    if not isinstance(values, np.ndarray):
        return values
    items = values.tolist()
    for index in np.flatnonzero(np.isnan(values).reshape(len(values), -1).any(axis=1)):
        items[index] = None
    return items


def by_axis(prefix: str, triples: Floats) -> dict[str, Any]:
    """Standard deviations of x, y and the point, under three keys."""
    return {f"{prefix}_{axis}": plain(triples.T[k]) for k, axis in enumerate(("x", "y", "point"))}


def pointing_records(precision: PointingPrecision) -> list[Json]:
    return records(
        count=precision.count.astype(int),
        df=precision.df.astype(int),
        **by_axis("sd", precision.sd),
        **by_axis("sd_mean", precision.sd_mean),
        covariance=precision.covariance,
        correlation=precision.correlation,
    )


def case_labels(observed: Observations) -> dict[str, list[Label]]:
    operators, cases = zip(*observed.cases, strict=True)
    return {"operator": list(operators), "case": list(cases)}


def by_case(observed: Observations, **columns: Iterable[Any]) -> list[list[Json]]:
    """For each case, a record of each of its points, from columns with a row for each observation."""
    rows = records(point=[observed.points[index] for index in observed.point.tolist()], **columns)
    return [rows[span] for span in observed.case_rows]


def mean_points(points: list[Label], mean: GridMean, **more: Iterable[Any]) -> list[Json]:
    x, y = mean.xy.T
    return records(
        point=points, x=x, y=y, **by_axis("sd", mean.sd), **by_axis("sd_unit", mean.sd_unit), **more
    )


def pooled(mean: GridMean) -> Json:
    return by_axis("sd", mean.pooled_sd) | by_axis("sd_unit", mean.pooled_sd_unit)
