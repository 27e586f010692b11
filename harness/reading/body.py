"""Gathers the data rows of a table into columns."""

import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter

from ..errors import InputError
from ..writing.plurals import counted, plural
from .delimited import is_comment
from .header import BLANKS, UNIT, Quantity, SplitRow, bracketed_unit, is_heading_for, is_ruled_line, unit_in
from .units import conversion_factor, known_unit, means_no_unit

# The number and the cells of each row.
Rows = Iterable[tuple[int, Sequence[str]]]

MAX_ROWS = 2_000_000

# A column is kept as one string, a tenth of the memory of a list. No reader lets a NUL through.
JOINT = "\0"

_BLOCK_CELLS = 50_000
_LISTED_ROWS = 5
_DIGITS = frozenset("0123456789")
_TOTAL = re.compile(r"\s*(?:grand )?(?:totals?|sum|mean|average)[\s:]*", re.IGNORECASE)


@dataclass
class TableBody:
    """The cells below a table's header. Each column is its cells joined by NUL."""

    columns: dict[str, str] = field(default_factory=dict)  # The wanted columns, by name.
    others: dict[int, str] = field(default_factory=dict)  # Columns that are kept unread, by position.
    units: dict[str, str | None] = field(default_factory=dict)
    rows: "array[int]" = field(default_factory=lambda: array("i"))  # Each data row's number in the file.
    notices: list[str] = field(default_factory=list)


def gather_columns(
    rows: Rows, header: SplitRow, positions: dict[str, int], name: str, others: Sequence[int] = ()
) -> TableBody:
    """Return the wanted columns of every data row. A row that is left out and might be data gets a notice.

    `positions` has the index of each wanted column, and `others` the indices of columns to keep unread.
    `name` is the file's, for messages.
    """
    body = TableBody(units={column: unit_in(header.cells[at], column) for column, at in positions.items()})
    row_filter = _RowFilter(header, positions, body, name, others)
    kept = [*positions.values(), *others]
    # With a single index, itemgetter would return a cell and not a sequence of cells.
    pick_cells = itemgetter(*kept) if len(kept) > 1 else itemgetter(slice(kept[0], kept[0] + 1))
    column_blocks: list[list[str]] = [[] for _ in kept]
    pending_cells: list[str] = []  # Row after row.

    def join_pending_cells() -> None:
        """Move the pending cells into one joined block for each column. Refuse a table that is too long."""
        for index, blocks in enumerate(column_blocks):
            blocks.append(JOINT.join(map(str.strip, pending_cells[index :: len(kept)])))
        pending_cells.clear()
        if len(body.rows) > MAX_ROWS:
            raise InputError(f"{name}: more than the limit of {MAX_ROWS:,} rows")

    width = len(header.cells)
    last_cells: Sequence[str] = ()
    for row, cells in row_filter.without_second_heading(rows):
        # Nearly every row is plainly data, and is spared the slower tests.
        if (
            len(cells) != width
            or "#" in cells[0]
            or cells[row_filter.numeric_column].rstrip()[-1:] not in _DIGITS
        ):
            cells = row_filter.data_cells(row, cells)
            if not cells:
                continue
        if len(pending_cells) >= _BLOCK_CELLS:
            join_pending_cells()
        pending_cells += pick_cells(cells)
        body.rows.append(row)
        last_cells = cells
    join_pending_cells()

    joined = {at: JOINT.join(blocks) for at, blocks in zip(kept, column_blocks, strict=True)}
    body.columns = {column: joined[at] for column, at in positions.items()}
    body.others = {at: joined[at] for at in others}
    if any(map(_TOTAL.fullmatch, last_cells)):
        body.notices.append(f"{name}: row {body.rows[-1]} looks like a total, and is read as a measurement")
    for reason, numbers in row_filter.left_out.items():
        body.notices.append(f"{name}: left out {_format_rows(numbers)} ({reason})")
    if not body.rows:
        raise InputError("\n".join([f"{name}: no data below the header in row {header.row}", *body.notices]))
    return body


def _format_rows(numbers: Sequence[int]) -> str:
    """Return a text such as `rows 3, 4, 5, 6, 7 and 2 more`."""
    text = f"{plural('row', len(numbers))} {', '.join(map(str, numbers[:_LISTED_ROWS]))}"
    if len(numbers) > _LISTED_ROWS:
        text += f" and {len(numbers) - _LISTED_ROWS:,} more"
    return text


class _RowFilter:
    """Tells data rows from comments, ruled lines, rows of units and repeated headers."""

    def __init__(
        self, header: SplitRow, positions: dict[str, int], body: TableBody, name: str, others: Sequence[int]
    ) -> None:
        self._others = others
        self._header = header
        self._positions = positions
        self._body = body
        self._name = name
        self.numeric_column = max(positions.values())  # A wanted column in which numbers have been seen.
        self.left_out: dict[str, list[int]] = {}  # The numbers of the rows that were left out, by reason.

    def without_second_heading(self, rows: Rows) -> Rows:
        """Return the rows without a row of words that stands between the header and its line of dashes."""
        rows = iter(rows)
        top = list(islice(rows, 2))
        if len(top) == 2:
            (first_row, first_cells), (_, second_cells) = top
            if is_ruled_line(second_cells) and self._is_only_words(first_cells):
                self._leave_out(first_row, "a second line of headings")
                del top[0]
        return chain(top, rows)

    def _is_only_words(self, cells: Sequence[str]) -> bool:
        """Return whether a row has text, but no digits and no units."""
        text = "".join(cells).strip()
        if not text or is_ruled_line(cells) or not _DIGITS.isdisjoint(text):
            return False
        return not UNIT.search(text) and not self._units_in(cells)

    def data_cells(self, row: int, cells: Sequence[str]) -> Sequence[str]:
        """Return the row's cells, padded to the header's width, or no cells if the row is not data."""
        width = len(self._header.cells)
        if not "".join(cells).strip() or is_ruled_line(cells):
            return ()
        first_column_is_hash = self._header.cells[0].strip().startswith("#")
        if is_comment(cells[0] + ",") and not first_column_is_hash:
            if len(cells) >= width and SplitRow(row, cells).count_numbers() > 1:
                self._leave_out(row, "starting with #")
            return ()
        if not self._body.rows and (units := self._units_in(cells)):
            self._take_units(row, units)
            if not any(units.values()):
                self._leave_out(row, "it has no values, and is taken to say that there are no units")
            return ()
        self._check_width(row, cells)

        padded = [*cells, *[""] * (width - len(cells))]
        wanted = {column: padded[at].strip() for column, at in self._positions.items()}
        if not any(wanted.values()) and not any(padded[at].strip() for at in self._others):
            self._leave_out(row, "nothing in the columns that are read")
            return ()
        if all(is_heading_for(cell, column) for column, cell in wanted.items()):
            self._check_repeated_header(row, wanted)
            self._leave_out(row, "the header again")
            return ()
        for column, cell in wanted.items():
            if cell[-1:] in _DIGITS:
                self.numeric_column = self._positions[column]
                break
        return padded

    def _leave_out(self, row: int, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(row)

    def _check_repeated_header(self, row: int, headings: dict[str, str]) -> None:
        """Refuse a repeat of the header that gives some column another unit."""
        for column, heading in headings.items():
            if unit_in(heading, column) not in (None, self._body.units[column]):
                raise InputError(f"{self._name}, row {row}: the header is repeated with other units")

    def _units_in(self, cells: Sequence[str]) -> dict[str, str | None]:
        """Return each wanted column's unit if this is a row of units, such as `-,,(mm),mm`, or else {}."""
        if self._header.separator == BLANKS and len(cells) != len(self._header.cells):
            return {}  # Between blanks, a short row does not show which columns its cells belong to.
        texts = {column: cells[at].strip() for column, at in self._positions.items() if at < len(cells)}
        units = {column: _unit_in_cell(text) for column, text in texts.items()}
        if not any(units.values()):
            # A row of dashes or of "none" says that the columns have no units. With a date or a number
            # beside them, it is a row of data whose values are missing. So is "n/a" beside a word, as in
            # `Monday,n/a`.
            others = [cell for cell in cells if not _is_unit(cell) and not means_no_unit(cell.strip())]
            has_number = any(not _DIGITS.isdisjoint(cell) for cell in others)
            has_missing_value = any(text.lower() == "n/a" for text in texts.values())
            has_data = has_number or (has_missing_value and bool(others))
            return units if any(texts.values()) and not has_data else {}
        if any(unit and unit.lstrip("+-.,")[:1] in _DIGITS for unit in units.values()):
            return {}
        measured = [text for column, text in texts.items() if isinstance(column, Quantity)]
        if any(UNIT.match(text) or known_unit(text) for text in measured or texts.values()):
            return units
        return {}

    def _take_units(self, row: int, units: dict[str, str | None]) -> None:
        """Record the units of a row of units, and refuse one that contradicts its column's heading."""
        for column, unit in units.items():
            heading_unit = self._body.units[column]
            if heading_unit and unit and conversion_factor(unit, heading_unit) != 1:
                raise InputError(
                    f"{self._name}, row {row}: {column} is in {unit[:40]} here, "
                    f"but in {heading_unit} in its heading"
                )
            self._body.units[column] = heading_unit or unit

    def _check_width(self, row: int, cells: Sequence[str]) -> None:
        """Refuse a row whose cells cannot be matched to the header's columns."""
        width = len(self._header.cells)
        if self._header.separator == BLANKS and len(cells) != width:
            advice = "where blanks separate the columns, every cell must be one word and none may be empty"
        elif "".join(cells[width:]).strip():
            advice = "give every column a heading"
            if self._header.separator == ",":
                advice += ", and put quotes round any cell with a comma in it, such as a decimal comma"
        else:
            return
        count = counted(len(cells), "cell", commas=False)
        raise InputError(f"{self._name}, row {row}: {count} under a header of {width}; {advice}")


def _is_unit(cell: str) -> bool:
    """Return whether a cell holds a unit: a known one, or any text in brackets."""
    return bool(UNIT.match(cell.strip()) or known_unit(cell))


def _unit_in_cell(cell: str) -> str | None:
    """Return the unit that a cell of a row of units gives: `mm` for `(mm)` or `mm`, and None for `-`."""
    if UNIT.match(cell):
        return bracketed_unit(cell)
    return None if means_no_unit(cell) else cell
