"""Tells a table from a card deck, without importing NumPy."""

from collections.abc import Sequence
from itertools import islice

from ..errors import InputError
from .delimited import header_candidates
from .header import BLANKS, Column, SplitRow, is_ruled_line, names_in, normalize_name, possible_names
from .text import decode
from .workbook import is_workbook

_SAMPLE_CHARACTERS = 20_000
_SAMPLE_ROWS = 60


def looks_like_table(data: bytes, columns: Sequence[Column]) -> bool:
    """Return whether a file is a table and not a deck. `columns` are those that such a table may have.

    A table with wrong or missing columns counts too, so that its user gets an error about a table.
    """
    if is_workbook(data):
        return True
    try:
        text = decode(data, "")[:_SAMPLE_CHARACTERS]
    except InputError:
        return False
    names = names_in(columns)
    rows = list(islice(header_candidates(text, names), _SAMPLE_ROWS))
    # A deck's data cards never have separators between numbers.
    separated_rows = [splits for splits in rows if any(map(_has_separated_numbers, splits))]
    if len(separated_rows) > len(rows) / 2:
        return True
    known_names = {normalize_name(name) for name in names}
    for index, splits in enumerate(rows):
        if any(_is_header(split, known_names, rows[index + 1 :]) for split in splits):
            return True
    return False


def _has_separated_numbers(row: SplitRow) -> bool:
    """Return whether the row has several numbers with a comma, a tab or the like between them."""
    return row.separator != BLANKS and row.count_numbers() >= 2


def _is_header(row: SplitRow, known_names: set[str], later_rows: list[list[SplitRow]]) -> bool:
    """Return whether the row names known columns, and the rows below it have the shape of their data.

    The names alone do not settle it, because a deck's title card may say OPERATOR, CASE too.
    `later_rows` has each following row, split in every likely way.
    """
    cells = [cell for cell in row.cells if cell.strip()]
    matches = len(known_names & {name for cell in cells for name in possible_names(cell)})
    only_known_names = matches >= max(3, len(cells))
    later_splits = [split for splits in later_rows for split in splits]
    if only_known_names and not any(split.count_numbers() for split in later_splits):
        return True  # A table that has a header and no data.
    if len(cells) < 2 or (row.count_numbers() and matches < 3):
        return False

    rows_below = [split for split in later_splits if split.separator == row.separator]
    data_rows = [split for split in rows_below if not split.commented and not is_ruled_line(split.cells)]
    numeric_rows = [split for split in data_rows if split.count_numbers()]
    if row.separator != BLANKS:
        threshold = 0 if only_known_names else len(later_rows) / 2
        return matches > 0 and len(numeric_rows) > threshold

    # Cards are separated by blanks too, so here the data must also have one cell under each heading.
    underlined = bool(rows_below) and is_ruled_line(rows_below[0].cells)
    aligned_rows = [split for split in numeric_rows if len(split.cells) == len(row.cells)]
    required_share = 0.5 if only_known_names else 0.9
    return (matches > 0 or underlined) and len(aligned_rows) > required_share * len(data_rows)
