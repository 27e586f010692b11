"""NumPy's columns as a result's rows."""

from collections.abc import Iterable
from typing import Any

import numpy as np


def rows_from_columns(**columns: Iterable[Any]) -> list[Any]:
    """Columns turned into rows. NaN, a statistic that does not exist, becomes None."""
    rows = zip(*map(to_python, columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def to_python(values: Any) -> Any:
    """NumPy values as Python's, with None for a number, vector or matrix that has a NaN in it."""
    if isinstance(values, float):
        return None if np.isnan(values) else float(values)
    if not isinstance(values, np.ndarray):
        return values
    items = values.tolist()
    for index in np.flatnonzero(np.isnan(values).reshape(len(values), -1).any(axis=1)):
        items[index] = None
    return items
