"""Convert NumPy arrays to the plain rows and values that a result holds."""

from collections.abc import Iterable
from typing import Any

import numpy as np


def rows_from_columns(**columns: Iterable[Any]) -> list[Any]:
    """Return one dict for each row of the columns. NaN, a statistic that does not exist, becomes None.

    >>> rows_from_columns(point=["a", "b"], sd=np.array([0.5, np.nan]))
    [{'point': 'a', 'sd': 0.5}, {'point': 'b', 'sd': None}]
    """
    rows = zip(*map(to_python, columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def to_python(values: Any) -> Any:
    """Return a NumPy float as a Python float, an array as a list, and anything else as it is.

    NaN becomes None. So does an item of the array that is a vector or a matrix with a NaN in it.
    """
    if isinstance(values, float):
        return None if np.isnan(values) else float(values)
    if not isinstance(values, np.ndarray):
        return values
    items = values.tolist()
    item_has_nan = np.isnan(values).reshape(len(values), -1).any(axis=1)
    for index in np.flatnonzero(item_has_nan):
        items[index] = None
    return items
