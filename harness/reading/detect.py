"""Tell a table from a card deck, without importing NumPy."""

from collections.abc import Sequence
from itertools import islice

from ..errors import InputError
from .delimited import header_candidates
from .header import Candidate, Column, is_rule, meanings, names_in, normalize_name
from .text import decode
from .workbook import is_workbook

_SAMPLE_BYTES = 20_000
_SAMPLE_ROWS = 60


def looks_like_table(data: bytes, columns: Sequence[Column]) -> bool:
    """True for a table, even one with wrong or missing columns, which should get the table's error."""
    if is_workbook(data):
        return True
    try:
        text = decode(data, "")[:_SAMPLE_BYTES]
    except InputError:
        return False
    names = names_in(columns)
    keys = {normalize_name(name) for name in names}
    rows = list(islice(header_candidates(text, names), _SAMPLE_ROWS))
    # A deck's data cards never hold separators between numbers.
    separated = sum(any(_is_separated_data(split) for split in splits) for splits in rows)
    if separated > len(rows) / 2:
        return True
    return any(_is_header(split, keys, rows[at + 1 :]) for at, splits in enumerate(rows) for split in splits)


def _is_separated_data(split: Candidate) -> bool:
    return split.separator != " " and split.count_numbers() >= 2


def _is_header(split: Candidate, keys: set[str], later: list[list[Candidate]]) -> bool:
    """A title card may say OPERATOR, CASE too, so the rows below must bear a header out."""
    cells = [cell for cell in split.cells if cell.strip()]
    matched = len(keys.intersection(key for cell in cells for key in meanings(cell)))
    wholly = matched >= max(3, len(cells))
    if wholly and not any(row.count_numbers() for splits in later for row in splits):
        return True
    if len(cells) < 2 or (split.count_numbers() and matched < 3):
        return False
    below = [row for splits in later for row in splits if row.separator == split.separator]
    ruled = bool(below) and is_rule(below[0].cells)
    data = [row for row in below if not row.commented and not is_rule(row.cells)]
    if split.separator != " ":
        return matched > 0 and sum(1 for row in data if row.count_numbers()) > len(later) / 2 * (not wholly)
    aligned = sum(1 for row in data if len(row.cells) == len(split.cells) and row.count_numbers())
    return (matched > 0 or ruled) and aligned > (0.5 if wholly else 0.9) * len(data)
