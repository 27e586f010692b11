"""The data rows of a table, gathered into columns."""

import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter

from ..errors import InputError
from .delimited import is_comment
from .header import UNIT, Candidate, Quantity, heads, is_rule, unit_in, unit_of
from .units import conversion_factor, known_unit, says_none

Rows = Iterable[tuple[int, Sequence[str]]]

MAX_ROWS = 2_000_000

# A column is kept as one string, a tenth of the memory of a list. No reader lets a NUL through.
JOINT = "\0"

_BLOCK_CELLS = 50_000
_DIGITS = frozenset("0123456789")
_TOTAL = re.compile(r"\s*(?:grand )?(?:totals?|sum|mean|average)[\s:]*", re.IGNORECASE)


@dataclass
class Body:
    columns: dict[str, str] = field(default_factory=dict)
    others: dict[int, str] = field(default_factory=dict)  # Columns kept unread, by position.
    units: dict[str, str | None] = field(default_factory=dict)
    rows: "array[int]" = field(default_factory=lambda: array("i"))
    notices: list[str] = field(default_factory=list)


def gather(
    rows: Rows, header: Candidate, positions: dict[str, int], name: str, others: Sequence[int] = ()
) -> Body:
    """Keep the wanted columns of every data row. What is left out and might be data gets a notice."""
    body = Body(units={column: unit_in(header.cells[at], column) for column, at in positions.items()})
    kept = [*positions.values(), *others]
    width, count = len(header.cells), len(kept)
    pick = itemgetter(*kept) if count > 1 else itemgetter(slice(kept[0], kept[0] + 1))
    sifter = _Sifter(header, positions, body, name, others)
    blocks: list[list[str]] = [[] for _ in kept]
    cells_read: list[str] = []

    def flush() -> None:
        for index, block in enumerate(blocks):
            block.append(JOINT.join(map(str.strip, cells_read[index::count])))
        cells_read.clear()
        if len(body.rows) > MAX_ROWS:
            raise InputError(f"{name}: more than the limit of {MAX_ROWS:,} rows")

    last: Sequence[str] = ()
    for row, cells in sifter.past_second_heading(rows):
        # Nearly every row is plainly data, and is spared the closer look.
        if len(cells) != width or "#" in cells[0] or cells[sifter.witness].rstrip()[-1:] not in _DIGITS:
            cells = sifter.data_cells(row, cells)
            if not cells:
                continue
        if len(cells_read) >= _BLOCK_CELLS:
            flush()
        cells_read += pick(cells)
        body.rows.append(row)
        last = cells
    flush()
    if any(map(_TOTAL.fullmatch, last)):
        body.notices.append(f"{name}: row {body.rows[-1]} looks like a total, and is read as a measurement")
    joined = {at: JOINT.join(block) for at, block in zip(kept, blocks, strict=True)}
    body.columns = {column: joined[at] for column, at in positions.items()}
    body.others = {at: joined[at] for at in others}
    for reason, left_out in sifter.left_out.items():
        shown = ", ".join(map(str, left_out[:5])) + (f" and {len(left_out) - 5:,} more" * (len(left_out) > 5))
        body.notices.append(f"{name}: left out row{'s' * (len(left_out) > 1)} {shown} ({reason})")
    if not body.rows:
        raise InputError("\n".join([f"{name}: no data below the header in row {header.row}", *body.notices]))
    return body


class _Sifter:
    """Decides about the rows that are not plainly data."""

    def __init__(
        self, header: Candidate, positions: dict[str, int], body: Body, name: str, others: Sequence[int]
    ) -> None:
        self._others = others
        self._header = header
        self._positions = positions
        self._body = body
        self._name = name
        self.witness = max(positions.values())  # a wanted column that has been seen to hold numbers
        self.left_out: dict[str, list[int]] = {}

    def past_second_heading(self, rows: Rows) -> Rows:
        """Leave out a row of words between the header and its rule of dashes."""
        rows = iter(rows)
        top = list(islice(rows, 2))
        if len(top) == 2 and is_rule(top[1][1]) and not is_rule(top[0][1]):
            words = "".join(top[0][1]).strip()
            if (
                words
                and _DIGITS.isdisjoint(words)
                and not UNIT.search(words)
                and not self._units_in(top[0][1])
            ):
                self._leave_out(top.pop(0)[0], "a second line of headings")
        return chain(top, rows)

    def data_cells(self, row: int, cells: Sequence[str]) -> Sequence[str]:
        """The row at the header's width, or nothing if it is not data."""
        width = len(self._header.cells)
        if not "".join(cells).strip() or is_rule(cells):
            return ()
        if is_comment(cells[0] + ",") and not self._header.cells[0].strip().startswith("#"):
            if len(cells) >= width and Candidate(row, cells).count_numbers() > 1:
                self._leave_out(row, "starting with #")
            return ()
        padded = [*cells, *[""] * (width - len(cells))]
        wanted = {column: padded[at].strip() for column, at in self._positions.items()}
        if not self._body.rows and (units := self._units_in(cells)):
            self._take_units(row, units)
            return ()
        self._check_width(row, cells)
        if not any(wanted.values()) and not any(padded[at].strip() for at in self._others):
            self._leave_out(row, "nothing in the columns that are read")
            return ()
        if all(heads(cell, column) for column, cell in wanted.items()):
            if any(unit_in(cell, c) not in (None, self._body.units[c]) for c, cell in wanted.items()):
                raise InputError(f"{self._name}, row {row}: the header is repeated with other units")
            self._leave_out(row, "the header again")
            return ()
        self.witness = next(
            (at for at in self._positions.values() if padded[at].rstrip()[-1:] in _DIGITS), self.witness
        )
        return padded

    def _leave_out(self, row: int, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(row)

    def _units_in(self, cells: Sequence[str]) -> dict[str, str | None]:
        """The unit of each column, if this is a row such as `-,,(mm),mm`."""
        if self._header.separator == " " and len(cells) != len(self._header.cells):
            return {}  # Between blanks, its columns could not be told.
        given = {column: cells[at].strip() for column, at in self._positions.items() if at < len(cells)}
        units = {
            column: unit_of(cell) if UNIT.match(cell) else None if says_none(cell) else cell
            for column, cell in given.items()
        }
        if not any(units.values()):
            return units if any(given.values()) else {}
        if any(unit and unit.lstrip("+-.,")[:1] in _DIGITS for unit in units.values()):
            return {}
        measured: list[str] = [column for column in given if isinstance(column, Quantity)]
        return units if any(UNIT.match(given[c]) or known_unit(given[c]) for c in measured or given) else {}

    def _take_units(self, row: int, units: dict[str, str | None]) -> None:
        for column, unit in units.items():
            if (above := self._body.units[column]) and unit and conversion_factor(unit, above) != 1:
                raise InputError(
                    f"{self._name}, row {row}: {column} is in {unit[:40]} here, but in {above} in its heading"
                )
            self._body.units[column] = above or unit

    def _check_width(self, row: int, cells: Sequence[str]) -> None:
        width, separator = len(self._header.cells), self._header.separator
        if separator == " " and len(cells) != width:
            fix = "between blanks, every cell must be one word and none may be empty"
        elif "".join(cells[width:]).strip():
            fix = "give every column a heading"
            if separator == ",":
                fix += ", and put quotes round any cell with a comma in it, such as a decimal comma"
        else:
            return
        found = f"{len(cells)} cell{'s' * (len(cells) > 1)}"
        raise InputError(f"{self._name}, row {row}: {found} under a header of {width}; {fix}")
