"""Finds the header row of a table, and the wanted columns in it."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import Self

from ..errors import InputError
from .text import quoted
from .units import Dimension, known_unit, means_no_unit

# A column's name, or several names of which a table must have exactly one.
Column = str | tuple[str, ...]


class Synonyms(tuple[str, ...]):
    """A column's own name, and others that are read only if the table lacks that one."""


class Quantity(str):
    """The name of a column of measurements, with the dimensions that its unit may have.

    A heading with this name and a unit of another dimension, such as `level (s)`, is some other column.
    """

    dimensions: tuple[Dimension, ...]

    def __new__(cls, name: str, *dimensions: Dimension) -> Self:
        quantity = super().__new__(cls, name)
        quantity.dimensions = dimensions
        return quantity


SEARCHED_ROWS = 1000
MAX_COLUMNS = 2000
BLANKS = " "  # As a separator, it stands for any run of blanks.

UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_BEFORE_UNIT = re.compile(r"[\s_/,:.-]+")
_RULE = re.compile(r"[-=_+:|`\s\u2500\u2014]{3,}")
_NUMBER = re.compile(r"[-+\u2212]?[.,]?\d[\d.,]*(?:[eEdD][-+]?\d+)?")


@lru_cache(maxsize=4096)
def normalize_name(heading: str) -> str:
    """Return a heading in lower case, without its bracketed unit, spaces, hyphens and underscores."""
    bare = UNIT.sub("", unicodedata.normalize("NFKC", heading[:200]).strip())
    return re.sub(r"[\s_\-\u200b\u2010-\u2015]", "", bare).casefold()


def bracketed_unit(heading: str) -> str | None:
    """Return what a heading has in brackets at its end, unless that only says that there is no unit."""
    match = UNIT.search(heading.strip().translate(_WIDE_BRACKETS))
    return match[1].strip() if match and not means_no_unit(match[1]) else None


@lru_cache(maxsize=4096)
def possible_names(heading: str) -> dict[str, str | None]:
    """Return each normalized name that a heading may stand for, with the unit that it then has.

    `Level_mm` gives {"levelmm": None, "level": "mm"}. Outside brackets, only a known unit is split off.
    """
    names = {normalize_name(heading): bracketed_unit(heading)}
    heading = heading.strip()
    for gap in _BEFORE_UNIT.finditer(heading, 1, 60):
        name = normalize_name(heading[: gap.start()])
        rest = heading[gap.end() :]
        if UNIT.match(rest):
            names.setdefault(name, bracketed_unit(rest))
        elif known_unit(rest):
            # "in mm" is millimetres, but "in H2O" is a unit as it stands.
            names.setdefault(name, rest.removeprefix("in ") if known_unit(rest[3:]) else rest)
    return names


def is_heading_for(heading: str, column: str) -> bool:
    """Return whether the heading names the column. Only a `Quantity` may have a unit outside brackets."""
    if isinstance(column, Quantity):
        return normalize_name(column) in possible_names(heading)
    return normalize_name(column) == normalize_name(heading)


def unit_in(heading: str, column: str) -> str | None:
    """Return the unit that the heading gives for the column, as written."""
    return possible_names(heading).get(normalize_name(column))


def unit_mismatch(column: str, unit: str | None) -> str | None:
    """Return why the column cannot be in this unit, or None if it can."""
    known = known_unit(unit)
    if isinstance(column, Quantity) and known and known.dimension not in column.dimensions:
        return f"{unit} is a unit of {known.dimension}, and {column} needs one of {column.dimensions[0]}"
    return None


def is_ruled_line(cells: Sequence[str]) -> bool:
    """Return whether a row is a line of dashes or the like."""
    return _RULE.fullmatch("".join(cells).strip()) is not None


def names_in(columns: Iterable[Column]) -> list[str]:
    """Return every name under which these columns may appear."""
    names: list[str] = []
    for column in columns:
        names += [column] if isinstance(column, str) else column
    return names


@dataclass(frozen=True)
class SplitRow:
    """A row of a file, split into cells in one of the possible ways."""

    row: int
    cells: Sequence[str]
    separator: str = ""  # Empty in a workbook.
    commented: bool = False
    data_above: int | None = None  # In a header: the first earlier row that has the shape of its data.

    def missing_columns(self, required: Sequence[Column]) -> list[Column]:
        """Return the required columns that no cell of this row names."""
        names_in_row = {name for cell in self.cells if cell for name in possible_names(cell)}

        def is_named(name: str) -> bool:
            # The look-up in the set is only a quick way to rule most names out.
            return normalize_name(name) in names_in_row and any(
                is_heading_for(cell, name) for cell in self.cells
            )

        return [column for column in required if not any(map(is_named, names_in([column])))]

    def count_numbers(self) -> int:
        return sum(1 for cell in self.cells if _NUMBER.fullmatch(cell.strip()))

    def count_filled(self) -> int:
        return sum(1 for cell in self.cells if cell.strip())

    def is_all_numbers(self) -> bool:
        """Return whether the row has several numbers and nothing else."""
        return 1 < self.count_numbers() == self.count_filled()

    def is_mostly_numbers(self) -> bool:
        """Return whether the row has several numbers, and they fill at least half of its cells."""
        return self.count_numbers() >= max(2, self.count_filled() / 2)


def find_header(rows: Iterable[Sequence[SplitRow]], required: Sequence[Column]) -> SplitRow | None:
    """Return the row that names every required column, or else the row that is most like a header.

    Each item of `rows` is one row, split in every likely way. The result is None if every row is empty.
    """
    header: SplitRow | None = None
    rows_above: list[Sequence[SplitRow]] = []
    for splits in rows:
        best = _best_split(splits, required)
        if not best.missing_columns(required):
            # A title may name the columns too, so the last such row before the data is the header.
            if header is None or header.commented or not best.commented:
                header = best
        elif header is None:
            rows_above.append(splits)
        elif not best.commented and any(split.count_numbers() for split in splits):
            break
    if header is None:
        return _most_like_a_header(rows_above, required)
    return replace(header, data_above=_first_data_row(rows_above, header))


def _best_split(splits: Sequence[SplitRow], required: Sequence[Column]) -> SplitRow:
    """Return the way of splitting a row that gives the most required columns."""
    return min(splits, key=lambda split: len(split.missing_columns(required)))


def _first_data_row(rows: Iterable[Sequence[SplitRow]], header: SplitRow) -> int | None:
    """Return the number of the first row that has numbers, and the header's separator and width."""
    for split in chain.from_iterable(rows):
        has_header_shape = split.separator == header.separator and len(split.cells) == len(header.cells)
        if has_header_shape and not split.commented and split.is_mostly_numbers():
            return split.row
    return None


def _most_like_a_header(rows: Iterable[Sequence[SplitRow]], required: Sequence[Column]) -> SplitRow | None:
    """Return the row to quote in the error when no row names all the required columns.

    That is the row that names the most of them. Failing that, it is the last row of words above the data.
    """
    ranked: list[tuple[tuple[int, bool, int], SplitRow]] = []
    data_began = False
    for splits in rows:
        data_began = data_began or any(split.is_all_numbers() for split in splits)
        best = _best_split(splits, required)
        for split in splits:
            filled = split.count_filled()
            matches = len(required) - len(split.missing_columns(required)) if split is best else 0
            # Prose splits at blanks too, so such a row must be mostly names to count.
            if split.separator == BLANKS and matches < filled / 2:
                matches = 0
            if filled > 1 and not split.count_numbers() and not data_began:
                ranked.append(((matches, split.separator != BLANKS, split.row), split))
            elif filled:
                ranked.append(((matches, False, 0), split))
    if not ranked:
        return None
    _, likeliest = max(ranked, key=itemgetter(0))
    return likeliest


def locate_columns(
    header: SplitRow | None, required: Sequence[Column], optional: Sequence[Column], name: str
) -> dict[str, int]:
    """Return the position of each wanted column that the header has, and refuse a header that lacks one.

    `name` is the file's, for errors.
    """
    if header is None:
        raise InputError(f"{name}: the table is empty; it needs the columns {format_column_names(required)}")
    if header.missing_columns(required):
        raise _missing_columns_error(header, required, name)
    positions: dict[str, int] = {}
    for column in (*required, *optional):
        positions |= _locate_column(header.cells, column, column in required, f"{name}, row {header.row}")
    return positions


def _missing_columns_error(header: SplitRow, required: Sequence[Column], name: str) -> InputError:
    """Return the error that says which columns the file `name` lacks, and which headings it has."""
    missing = header.missing_columns(required)
    if len(missing) == len(required):
        cause = "no header row found"
    else:
        cause = f"no column {format_column_names(missing)}"
    headings = [cell.strip() for cell in header.cells if cell.strip()]
    return InputError(
        f"{name}: {cause}. The row above the data must name the columns {format_column_names(required)}; "
        f"row {header.row} has {format_headings(headings, limit=12)}"
    )


def _locate_column(headings: Sequence[str], column: Column, required: bool, place: str) -> dict[str, int]:
    """Return {name: position} for the name under which the header has the column, or {} if it has none.

    Raise an error, which starts with `place`, if there are two, or a required column has the wrong unit.
    """
    matches = [
        (name, at)
        for name in names_in([column])
        for at, heading in enumerate(headings)
        if is_heading_for(heading, name)
    ]
    positions = _usable_positions(headings, matches)
    if isinstance(column, Synonyms) and column[0] in positions:
        positions = {column[0]: positions[column[0]]}
    for name, (first, *repeats) in positions.items():
        if repeats:
            raise InputError(
                f"{place}: columns {first + 1} and {repeats[0] + 1} are both named {name}; rename one"
            )
    if len(positions) > 1:
        raise InputError(f"{place}: has the columns {' and '.join(positions)}; keep only one of them")
    if required and not positions:
        name, at = matches[0]
        reason = unit_mismatch(name, unit_in(headings[at], name))
        raise InputError(
            f"{place}: no column {format_column_names([column])}: in {quoted(headings[at].strip())}, {reason}"
        )
    return {name: found_at[0] for name, found_at in positions.items()}


def _usable_positions(headings: Sequence[str], matches: list[tuple[str, int]]) -> dict[str, list[int]]:
    """Return the positions, by name, of the (name, position) matches whose unit has the right dimension.

    Exact names are preferred: beside a plain `x`, the m of `x_m` need not be a unit at all.
    """
    usable = [(name, at) for name, at in matches if not unit_mismatch(name, unit_in(headings[at], name))]
    exact = [(name, at) for name, at in usable if normalize_name(headings[at]) == normalize_name(name)]
    positions: dict[str, list[int]] = {}
    for name, at in exact or usable:
        positions.setdefault(name, []).append(at)
    return positions


def format_headings(headings: Sequence[str], limit: int) -> str:
    """Return a file's headings, quoted for a message, with `...` for any beyond the limit."""
    shown = [quoted(heading) for heading in headings[:limit]]
    if len(headings) > limit:
        shown.append("...")
    return ", ".join(shown)


def format_column_names(columns: Sequence[Column]) -> str:
    """Return the columns' names for a message. Of many names for one column, the first four are given."""
    return ", ".join(
        column if isinstance(column, str) else f"({' or '.join(column[:4])})" for column in columns
    )
