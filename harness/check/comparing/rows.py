"""Pair the items of a list in a rewrite's answer with those of the expected list."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ...protocols.expected import ExpectedValue, Node
from ...results import LABEL_KEY, Json

RowLabel = int | str


class RowPair(NamedTuple):
    """An expected item of a list, and the item of the answer that is compared with it."""

    step: int | str  # Names the item in a path: its point, or else its position, counted from 1.
    expected: Node
    actual: Any


def pair_rows(expected: Sequence[Node], actual: list[Any]) -> list[RowPair]:
    """Pair two lists by their points if every row on both sides has its own point, and otherwise by order.

    Lists of one length whose points differ are paired by order too, so that the wrong point is what gets
    reported. With expected points 1, 2, 3:

        the answer's points    the pairs
        3, 1, 2                1-1, 2-2, 3-3
        1, 3                   1-1, 3-3
        1, 2, 9                1-1, 2-2, 3-9
    """
    labels = _distinct_labels(expected)
    if not labels:
        return _pair_in_order(range(1, len(expected) + 1), expected, actual)
    steps = [label if isinstance(label, int) else f"{LABEL_KEY} {label}" for label in labels]
    actual_rows = _rows_by_label(actual)
    has_wrong_label = len(expected) == len(actual) and set(labels) != set(actual_rows)
    if not actual_rows or has_wrong_label:
        return _pair_in_order(steps, expected, actual)
    return [
        RowPair(step, row, actual_rows[label])
        for step, label, row in zip(steps, labels, expected, strict=True)
        if label in actual_rows
    ]


def first_missing_label(
    expected: Sequence[Node], actual: list[Any], unpaired: Sequence[Node]
) -> RowLabel | None:
    """Return the point of the first `unpaired` row of `expected`, or None unless both lists go by points."""
    if unpaired and _distinct_labels(expected) and _rows_by_label(actual):
        return _label_of(unpaired[0])
    return None


def _pair_in_order(steps: Sequence[int | str], expected: Sequence[Node], actual: list[Any]) -> list[RowPair]:
    """Pair two lists by position, as far as the shorter one goes. `steps` name the expected items."""
    return [RowPair(*items) for items in zip(steps, expected, actual, strict=False)]


def _distinct_labels(rows: Sequence[Node]) -> list[RowLabel]:
    """Return the point of each expected row, or an empty list unless every row has a point of its own."""
    labels = [label for label in map(_label_of, rows) if label is not None]
    return labels if len(set(labels)) == len(rows) else []


def _rows_by_label(rows: list[Any]) -> dict[Any, Json]:
    """Return the rows of an answer by their points, or an empty dict unless each has a point of its own."""
    by_label = {
        row[LABEL_KEY]: row
        for row in rows
        if isinstance(row, dict) and isinstance(row.get(LABEL_KEY), int | float | str)
    }
    return by_label if len(by_label) == len(rows) else {}


def _label_of(row: Node) -> RowLabel | None:
    """Return the point of an expected row, or None if it has none."""
    label = row.get(LABEL_KEY) if isinstance(row, Mapping) else None
    if isinstance(label, ExpectedValue) and isinstance(label.value, int | str):
        return label.value
    return None
