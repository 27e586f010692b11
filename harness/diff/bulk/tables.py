"""Find the rows that are deep inside a table of numbers with no empty cell.

When the two sides have different column widths, every row has shifted, and to look for a moved value in each
would be slow. Inside such a table no nearby row can show a move, and there is no mark.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .scan import TokenLayout
from .shapes import NO_TEXT, Flags


def rows_in_full_table(layout: TokenLayout, distance: int) -> Flags:
    """Return, for each row, whether all rows within `distance` are only numbers that end in its columns."""
    counts = layout.token_counts
    in_table = np.zeros(len(counts), bool)
    if len(counts) <= 2 * distance:
        return in_table
    # A single digit may be the point of a plot, and numbers that touch are one word.
    is_cell = (layout.look_up("text_id") == NO_TEXT) & (layout.ends - layout.starts > 1)
    is_cell[1:] &= layout.starts[1:] > layout.ends[:-1]
    tokens_below = np.arange(len(is_cell)) + np.repeat(counts, counts)
    same_end_below = layout.ends_in_row == layout.ends_in_row.take(tokens_below, mode="clip")
    is_like_next = np.logical_and.reduceat(is_cell & same_end_below, layout.first_tokens)
    is_like_next &= counts == np.append(counts[1:], 0)
    in_table[distance:-distance] = sliding_window_view(is_like_next, 2 * distance + 1).all(axis=1)
    return in_table
