"""Which row of a table is its header, and which column is which."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..errors import InputError
from .text import quoted

# A column's name, or several names of which a table must have exactly one.
Column = str | tuple[str, ...]


class Synonyms(tuple[str, ...]):
    """A column's own name, and others that are read only if the table lacks that one."""


SEARCHED_ROWS = 1000
MAX_COLUMNS = 2000

UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_RULE = re.compile(r"[-=_+:|`\s\u2500\u2014]{3,}")
_NUMBER = re.compile(r"[-+\u2212]?[.,]?\d[\d.,]*(?:[eEdD][-+]?\d+)?")


def fold(heading: str) -> str:
    """A heading without its unit, case, spaces, hyphens and underscores."""
    bare = UNIT.sub("", unicodedata.normalize("NFKC", heading[:200]).strip())
    return re.sub(r"[\s_\-\u200b\u2010-\u2015]", "", bare).casefold()


def unit_of(heading: str) -> str | None:
    found = UNIT.search(heading.strip().translate(_WIDE_BRACKETS))
    return (found[1].strip() or None) if found else None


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
        seen = {fold(cell) for cell in self.cells if cell}
        return [column for column in required if seen.isdisjoint(map(fold, names_in([column])))]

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
        raise InputError(f"{name}: the table is empty; it needs the columns {listed(required)}")
    place = f"{name}, row {header.row}"
    if missing := header.missing(required):
        seen = [quoted(cell.strip()) for cell in header.cells if cell.strip()]
        shown = ", ".join(seen[:12]) + (", ..." if len(seen) > 12 else "")
        cause = "no header row found" if len(missing) == len(required) else f"no column {listed(missing)}"
        raise InputError(
            f"{name}: {cause}. The row above the data must name the columns {listed(required)}; "
            f"row {header.row} has {shown}"
        )
    folded = [fold(cell) for cell in header.cells]
    positions = {}
    wanted = [
        choice[0] if isinstance(choice, Synonyms) and fold(choice[0]) in folded else choice
        for choice in (*required, *optional)
    ]
    for column in names_in(wanted):
        key = fold(column)
        found = [index for index, heading in enumerate(folded) if heading == key]
        if len(found) > 1:
            raise InputError(
                f"{place}: columns {found[0] + 1} and {found[1] + 1} are both named {column}; rename one"
            )
        if found:
            positions[column] = found[0]
    for choice in wanted:
        present = [column for column in names_in([choice]) if column in positions]
        if len(present) > 1:
            raise InputError(f"{place}: has the columns {' and '.join(present)}; keep only one of them")
    return positions


def listed(columns: Sequence[Column]) -> str:
    """For a message. Of many names for one column, the first four are the usual ones."""
    return ", ".join(c if isinstance(c, str) else f"({' or '.join(c[:4])})" for c in columns)
