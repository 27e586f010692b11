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
    row_count = len(layout.token_counts)
    in_table = np.zeros(row_count, bool)
    if row_count > 2 * distance:
        # Each window is a row with the `distance` rows on either side, so the first and last rows have none.
        windows = sliding_window_view(_rows_like_the_next(layout), 2 * distance + 1)
        in_table[distance:-distance] = windows.all(axis=1)
    return in_table


def _rows_like_the_next(layout: TokenLayout) -> Flags:
    """Return, for each row, whether it has only numbers, and the next row's tokens end in the same columns.

    The layout numbers the tokens of all rows in one series. So if a row has three tokens, and the next has
    three too, then token 7 has token 10 below it.
    """
    counts = layout.token_counts
    has_count_of_next = counts == np.append(counts[1:], 0)
    tokens_below = np.arange(len(layout.ends)) + np.repeat(counts, counts)
    ends_like_below = layout.ends_in_row == layout.ends_in_row.take(tokens_below, mode="clip")
    # This is `all` over the tokens of each row.
    all_line_up = np.logical_and.reduceat(_table_cells(layout) & ends_like_below, layout.first_tokens)
    is_like_next: Flags = has_count_of_next & all_line_up
    return is_like_next


def _table_cells(layout: TokenLayout) -> Flags:
    """Return, for each token, whether it is a number of several characters with a blank before it.

    A single digit may be the point of a plot, and numbers that touch are one word.
    """
    is_cell: Flags = (layout.look_up("text_id") == NO_TEXT) & (layout.ends - layout.starts > 1)
    is_cell[1:] &= layout.starts[1:] > layout.ends[:-1]
    return is_cell
