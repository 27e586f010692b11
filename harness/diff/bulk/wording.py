"""Compare the text round the numbers of many rows at once.

The wording of a row is the sequence of its tokens without their numbers: "X = 1.5 MM" and "X = -20.25 MM"
have the same wording. A printout has few wordings, so one row can be examined for all that are worded alike.
"""

from typing import NamedTuple

import numpy as np

from ..model import Sides
from .scan import TokenLayout
from .shapes import Flags, Ints

SAME_WORDING = 0


class Rewordings(NamedTuple):
    """Says how the wording of each row of a block differs from that of the row across from it."""

    groups: Ints  # Rows that changed in the same way have the same group. The others have SAME_WORDING.
    may_have_moved: Flags  # Whether the wording of either side is found across from another changed row.


def find_rewordings(layouts: Sides[TokenLayout]) -> Rewordings:
    """Return the changes of wording between the two sides of a block.

    expected   actual    group   may_have_moved
    A 1.5      A 1.5     0       False
    B 2.5      X 2.5     1       False
    B 3.5      X 3.5     1       False
    C 4.5      D 5.5     2       True, since D is also in the next expected row
    D 5.5      E 6.5     3       True
    """
    row_count = len(layouts.expected.token_counts)
    result = Rewordings(np.full(row_count, SAME_WORDING), np.zeros(row_count, bool))
    if layouts.expected is layouts.actual:
        return result
    text_ids = Sides(layouts.expected.look_up("text_id"), layouts.actual.look_up("text_id"))
    changed_rows = np.flatnonzero(_rows_that_differ(layouts, text_ids))
    if not changed_rows.size:
        return result

    expected = _wordings(layouts.expected, text_ids.expected, changed_rows)
    actual = _wordings(layouts.actual, text_ids.actual, changed_rows)
    changes = list(zip(expected, actual, strict=True))
    group_of_change = {change: group for group, change in enumerate(dict.fromkeys(changes), SAME_WORDING + 1)}
    result.groups[changed_rows] = list(map(group_of_change.__getitem__, changes))
    on_both_sides = set(expected).intersection(actual)
    moved_groups = [
        group for change, group in group_of_change.items() if not on_both_sides.isdisjoint(change)
    ]
    result.may_have_moved[:] = np.isin(result.groups, moved_groups)
    return result


def shifted_rows(layouts: Sides[TokenLayout]) -> Flags:
    """Return, for each row, whether its tokens end in different columns on the two sides."""
    if layouts.expected is layouts.actual:
        return np.zeros(len(layouts.expected.token_counts), bool)
    return _rows_that_differ(layouts, Sides(layouts.expected.ends_in_row, layouts.actual.ends_in_row))


def _rows_that_differ(layouts: Sides[TokenLayout], values: Sides[Ints]) -> Flags:
    """Return, for each row, whether `values`, with an entry for each token, differs between the sides."""
    expected_counts, actual_counts = layouts.expected.token_counts, layouts.actual.token_counts
    differs: Flags = expected_counts != actual_counts
    expected, actual = values
    if differs.any():
        expected = expected[np.repeat(~differs, expected_counts)]
        actual = actual[np.repeat(~differs, actual_counts)]
    row_stops = np.cumsum(np.where(differs, 0, expected_counts))
    differs[np.searchsorted(row_stops, np.flatnonzero(expected != actual), side="right")] = True
    return differs


def _wordings(layout: TokenLayout, text_ids: Ints, rows: Ints) -> list[bytes]:
    """Return a key for the wording of each of the rows: the text ids of its tokens, as bytes.

    The wording is a row's text without its numbers. `text_ids` has an entry for each token of the layout,
    which is equal for tokens that have the same text round their number.
    """
    data = text_ids.tobytes()
    starts = layout.first_tokens[rows] * text_ids.itemsize
    stops = starts + layout.token_counts[rows] * text_ids.itemsize
    return [data[start:stop] for start, stop in zip(starts.tolist(), stops.tolist(), strict=True)]
