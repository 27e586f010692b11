"""Changes to a generated table that leave its measurements as they are: other labels, and another order."""

from collections.abc import Iterable
from random import Random
from string import ascii_uppercase

from ..protocols.method import Rows
from ..results import Label


def scattered_numbers(random: Random, labels: Iterable[Label]) -> dict[Label, Label]:
    """Return a new number for each label. They have gaps, one to three digits, and no particular order."""
    distinct = list(dict.fromkeys(labels))
    pool = [*range(2, 10), *range(11, 99, 2), *range(100, 400, 7)]
    return dict(zip(distinct, random.sample(pool, len(distinct)), strict=True))


def scattered_names(random: Random, labels: Iterable[Label]) -> dict[Label, Label]:
    """Return a new name for each of up to 26 labels, such as "Kx". They come in no particular order."""
    distinct = list(dict.fromkeys(labels))
    initials = random.sample(ascii_uppercase, len(distinct))
    return {label: f"{initial}x" for label, initial in zip(distinct, initials, strict=True)}


def relabelled(rows: Rows, column: str, new_labels: dict[Label, Label]) -> Rows:
    """Return the rows with each label in `column` replaced by its entry in `new_labels`."""
    by_cell: dict[Label | float, Label] = dict(new_labels.items())
    return [row | {column: by_cell[row[column]]} for row in rows]


def labels_in(rows: Rows, column: str) -> list[Label]:
    """Return the label that each row has in `column`."""
    return [cell for row in rows if isinstance(cell := row[column], int | str)]


def with_columns_reversed(rows: Rows) -> Rows:
    """Return the rows with their columns in the opposite order, which only the headings then reveal."""
    return [dict(reversed(row.items())) for row in rows]
