"""Which row of a table is its header, and which column is which."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from ..errors import InputError
from .text import quoted
from .units import Dimension, known_unit, says_none

# A column's name, or several names of which a table must have exactly one.
Column = str | tuple[str, ...]


class Synonyms(tuple[str, ...]):
    """A column's own name, and others that are read only if the table lacks that one."""


class Quantity(str):
    """The name of a column of measurements. One whose unit has none of its dimensions is another column."""

    dimensions: tuple[Dimension, ...]

    def __new__(cls, name: str, *dimensions: Dimension) -> Self:
        quantity = super().__new__(cls, name)
        quantity.dimensions = dimensions
        return quantity


SEARCHED_ROWS = 1000
MAX_COLUMNS = 2000

UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_BEFORE_UNIT = re.compile(r"[\s_/,:.-]+")
_RULE = re.compile(r"[-=_+:|`\s\u2500\u2014]{3,}")
_NUMBER = re.compile(r"[-+\u2212]?[.,]?\d[\d.,]*(?:[eEdD][-+]?\d+)?")


def normalize_name(heading: str) -> str:
    """A heading without its unit, case, spaces, hyphens and underscores."""
    bare = UNIT.sub("", unicodedata.normalize("NFKC", heading[:200]).strip())
    return re.sub(r"[\s_\-\u200b\u2010-\u2015]", "", bare).casefold()


def unit_of(heading: str) -> str | None:
    """What a heading has in brackets at its end."""
    found = UNIT.search(heading.strip().translate(_WIDE_BRACKETS))
    return found[1].strip() if found and not says_none(found[1]) else None


@lru_cache(maxsize=4096)
def meanings(heading: str) -> dict[str, str | None]:
    """Each folded name that a heading may be, with its unit. Outside brackets, a unit must be a known one."""
    found = {normalize_name(heading): unit_of(heading)}
    heading = heading.strip()
    for cut in _BEFORE_UNIT.finditer(heading, 1, 60):
        name, rest = normalize_name(heading[: cut.start()]), heading[cut.end() :]
        if UNIT.match(rest):
            found.setdefault(name, unit_of(rest))
        elif known_unit(rest):
            found.setdefault(name, rest.removeprefix("in ") if known_unit(rest[3:]) else rest)
    return found


def heads(heading: str, name: str) -> bool:
    """Whether the heading gives this name, whatever its unit."""
    key, found = next(iter(meanings(name))), meanings(heading)
    return key in found if isinstance(name, Quantity) else key == next(iter(found))


def unit_in(heading: str, name: str) -> str | None:
    return meanings(heading).get(normalize_name(name))


def misfit(name: str, unit: str | None) -> str | None:
    """Why a column in this unit cannot be the one of this name, if it cannot."""
    if isinstance(name, Quantity) and (found := known_unit(unit)) and found.dimension not in name.dimensions:
        return f"{unit} is a unit of {found.dimension}, and {name} needs one of {name.dimensions[0]}"
    return None


def is_rule(cells: Sequence[str]) -> bool:
    """Whether a row is a line of dashes or the like."""
    return _RULE.fullmatch("".join(cells).strip()) is not None


def names_in(columns: Iterable[Column]) -> list[str]:
    return [name for column in columns for name in ((column,) if isinstance(column, str) else column)]


@dataclass(frozen=True)
class Candidate:
    """One way to split one row into cells."""

    row: int
    cells: Sequence[str]
    separator: str = ""  # a space for any run of blanks; empty in a workbook
    commented: bool = False
    data_above: int | None = None  # the first earlier row that has the shape of data

    def missing(self, required: Sequence[Column]) -> list[Column]:
        seen = {key for cell in self.cells if cell for key in meanings(cell)}
        return [
            column
            for column in required
            if not any(
                next(iter(meanings(name))) in seen and any(heads(cell, name) for cell in self.cells)
                for name in names_in([column])
            )
        ]

    def count_numbers(self) -> int:
        return sum(1 for cell in self.cells if _NUMBER.fullmatch(cell.strip()))

    def is_all_numbers(self) -> bool:
        return 1 < self.count_numbers() == sum(1 for cell in self.cells if cell.strip())


def closest(rows: Iterable[Sequence[Candidate]], required: Sequence[Column]) -> Candidate | None:
    """The header, or failing that the row most like one. Each row comes split in every likely way."""
    header: Candidate | None = None
    nearest: Candidate | None = None
    nearest_rank = (0, False, 0)
    data_began = False
    numeric: dict[tuple[str, int], int] = {}
    for splits in rows:
        missing, best = min(((len(s.missing(required)), s) for s in splits), key=lambda pair: pair[0])
        if not missing:
            # A title may name the columns too, so the last such row before the data wins.
            if header is None or header.commented or not best.commented:
                header = replace(best, data_above=numeric.get((best.separator, len(best.cells))))
        elif header:
            if not best.commented and any(split.count_numbers() for split in splits):
                break
        else:
            data_began = data_began or any(split.is_all_numbers() for split in splits)
            for split in splits:
                matched = len(required) - missing if split is best else 0
                filled = sum(1 for cell in split.cells if cell.strip())
                if not split.commented and split.count_numbers() >= max(2, filled / 2):
                    numeric.setdefault((split.separator, len(split.cells)), split.row)
                # Prose splits at blanks too, so such a row must be mostly names to count.
                if split.separator == " " and 2 * matched < filled:
                    matched = 0
                wordy = filled > 1 and not split.count_numbers() and not data_began
                rank = (matched, wordy and split.separator != " ", split.row if wordy else 0)
                if filled and (nearest is None or rank > nearest_rank):
                    nearest, nearest_rank = split, rank
    return header or nearest


def locate(
    header: Candidate | None, required: Sequence[Column], optional: Sequence[Column], name: str
) -> dict[str, int]:
    """The position of each wanted column that the header has."""
    if header is None:
        raise InputError(f"{name}: the table is empty; it needs the columns {format_column_names(required)}")
    place = f"{name}, row {header.row}"
    if missing := header.missing(required):
        seen = [quoted(cell.strip()) for cell in header.cells if cell.strip()]
        shown = ", ".join(seen[:12]) + (", ..." if len(seen) > 12 else "")
        cause = (
            "no header row found"
            if len(missing) == len(required)
            else f"no column {format_column_names(missing)}"
        )
        raise InputError(
            f"{name}: {cause}. The row above the data must name the columns {format_column_names(required)}; "
            f"row {header.row} has {shown}"
        )
    positions = {}
    for choice in (*required, *optional):
        named = {
            column: [at for at, cell in enumerate(header.cells) if heads(cell, column)]
            for column in names_in([choice])
        }
        found = _fitting(header.cells, named)
        if isinstance(choice, Synonyms) and choice[0] in found:
            found = {choice[0]: found[choice[0]]}
        for column, (at, *more) in found.items():
            if more:
                raise InputError(
                    f"{place}: columns {at + 1} and {more[0] + 1} are both named {column}; rename one"
                )
            positions[column] = at
        if len(found) > 1:
            raise InputError(f"{place}: has the columns {' and '.join(found)}; keep only one of them")
        if not found and choice in required:
            column, cell = next((column, header.cells[at[0]]) for column, at in named.items() if at)
            why = misfit(column, unit_in(cell, column))
            raise InputError(
                f"{place}: no column {format_column_names([choice])}: in {quoted(cell.strip())}, {why}"
            )
    return positions


def _fitting(cells: Sequence[str], named: dict[str, list[int]]) -> dict[str, list[int]]:
    """The columns whose units fit. Beside a plain `x`, the m of `x_m` need not be a unit at all."""
    fitting = [
        (c, at) for c, places in named.items() for at in places if not misfit(c, unit_in(cells[at], c))
    ]
    found: dict[str, list[int]] = {}
    for column, at in [
        (c, at) for c, at in fitting if normalize_name(cells[at]) == normalize_name(c)
    ] or fitting:
        found.setdefault(column, []).append(at)
    return found


def format_column_names(columns: Sequence[Column]) -> str:
    """For a message. Of many names for one column, the first four are the usual ones."""
    return ", ".join(c if isinstance(c, str) else f"({' or '.join(c[:4])})" for c in columns)
