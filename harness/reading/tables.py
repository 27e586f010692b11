"""Reads a table from CSV, TSV, blank-separated text or xlsx, as people save them."""

import hashlib
import os
import re
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple, TypeAlias
from unicodedata import normalize

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...port.errors import DesignError
from ...port.layout import Label
from ...port.wording import short_list
from ..errors import InputError
from ..writing.plurals import plural
from . import delimited, numerals
from .body import JOINT, TableBody, gather_columns
from .header import (
    Column,
    SplitRow,
    find_header,
    format_column_names,
    format_headings,
    locate_columns,
    names_in,
    unit_mismatch,
)
from .text import decode_with_guess, quoted, read_bytes
from .workbook import DATE_PREFIX, UNSAVED_FORMULA, Workbook, is_workbook

# Among these characters `float` accepts only what `numerals.plain_number` would return unchanged.
_ORDINARY = re.compile(r"[-+.0-9eE\0]*")
_LONG_EXPONENT = re.compile(r"e[-+]?[0-9]{4}")
_LONG_CELL = re.compile(rf"\0[^\0]{{{numerals.LONGEST_NUMBER + 1}}}")
_UNSAVED = "is a formula with no saved value; open the workbook in a spreadsheet and save it"
_MISSING = re.compile(r"nan|NaN|NAN|n/a|#?N/A|#NV|#NAME\?|#[A-Z/0]+!")

TableSource: TypeAlias = "str | os.PathLike[str] | Table"  # A file, or a table that was made in memory.


def read_table(
    path: TableSource,
    required: Sequence[Column],
    optional: Sequence[Column] = (),
    *,
    data: bytes | None = None,
    keep_others: bool = False,
) -> "Table":
    """Return the table in a file, with its required columns and any of the optional ones.

    Pass `data` if the file has been read already, since a pipe gives its content only once. With
    `keep_others`, the remaining columns are kept as text, for `Table.others` and `Table.all_columns`.
    A table that is given in place of a path is returned as it is.
    """
    if isinstance(path, Table):
        return path
    name = os.fspath(path)
    if data is None:
        data = read_bytes(path)
    notices = []
    guessed_encoding = None
    if is_workbook(data):
        book = Workbook(data, name, required)
        header = book.header
        positions = locate_columns(header, required, optional, name)
        assert header is not None
        rows = book.rows_below(header, range(len(header.cells)) if keep_others else [*positions.values()])
        notices += book.notices
    else:
        text, guessed_encoding = decode_with_guess(data, name)
        header = find_header(delimited.header_candidates(text, names_in([*required, *optional])), required)
        positions = locate_columns(header, required, optional, name)
        assert header is not None
        rows = delimited.rows_below(text, header, name)
    others = [at for at in range(len(header.cells)) if at not in positions.values()]
    body = gather_columns(rows, header, positions, name, others if keep_others else ())

    if header.data_above:
        notices.append(
            f"{name}: row {header.data_above} looks like data, but is above the header and left out"
        )
    notices += _drop_unusable_columns(body, positions, names_in(optional), name)
    unused = [header.cells[at].strip() for at in others if header.cells[at].strip()]
    if unused and not keep_others:
        notices.append(f"{name}: columns not used: {format_headings(unused, limit=8)}")
    kept_columns = [*body.columns.values(), *body.others.values()]
    if guessed_encoding and not all(column.isascii() for column in kept_columns):
        notices.append(
            f"{name}: not UTF-8, so read as {guessed_encoding}; if names look wrong, save it as UTF-8"
        )
    body.notices = notices + body.notices
    return Table(name, hashlib.sha256(data).hexdigest(), body, header, positions)


def _drop_unusable_columns(
    body: TableBody, positions: dict[str, int], optional: Sequence[str], name: str
) -> list[str]:
    """Remove the optional columns that are empty or have a wrong kind of unit, and return a notice for each.

    A required column with such a unit is an error. The units are tested here again, because a row of units
    is seen only after the columns have been chosen.
    """
    notices = []
    for column, at in list(positions.items()):
        if cause := unit_mismatch(column, body.units[column]):
            if column not in optional:
                raise InputError(f"{name}: no column {format_column_names([column])}: {cause}")
            body.others[at] = body.columns.pop(column)
            del positions[column]
            notices.append(f"{name}: the column {column} is not used: {cause}")
    for column in optional:
        if column in body.columns and not body.columns[column].strip(JOINT):
            del body.columns[column]
            notices.append(f"{name}: the column {column} is empty, and was left out")
    return notices


class _ParsedColumn(NamedTuple):
    """A column of numbers, as plain text joined by NUL and as values."""

    text: str
    values: NDArray[np.float64]


class Table:
    """A table's columns. Each accessor checks every cell of its column, and names the first row at fault."""

    def __init__(
        self, name: str, sha256: str, body: TableBody, header: SplitRow, positions: dict[str, int]
    ) -> None:
        self.name = name
        self.file_name = Path(name).name
        self.sha256 = sha256
        self.notices = body.notices
        self.possible_causes: list[str] = []  # Notices that may explain a later error.
        self._body = body
        self._header = header
        self._positions = positions
        self._parsed: dict[str, _ParsedColumn] = {}

    def __len__(self) -> int:
        return len(self._body.rows)

    def has(self, column: str) -> bool:
        return column in self._body.columns

    def which(self, column: Column) -> str | None:
        """Return the name under which the table has a column that has several names, or None."""
        return next(filter(self.has, names_in([column])), None)

    def all_columns(self) -> list[tuple[str, list[str]]]:
        """Return each column's heading and cells, in the file's order, with the wanted ones as `texts`."""
        read = {at: self.texts(column) for column, at in self._positions.items() if self.has(column)}
        return self._with_headings(read | self._other_cells())

    def others(self) -> list[tuple[str, list[str]]]:
        """Return the heading and cells of each column that `keep_others` kept."""
        return self._with_headings(self._other_cells())

    def unit(self, column: str) -> str | None:
        """Return the column's unit, as its heading or the row of units has it."""
        return self._body.units.get(column)

    def row(self, index: int) -> int:
        """Return the number of the data row at this index, counted as an editor or a spreadsheet does."""
        return self._body.rows[index]

    def place(self, index: int) -> str:
        """Return the start of a message about one data row, such as `tank.csv, row 7`."""
        return f"{self.name}, row {self.row(index)}"

    def places(self, indices: Sequence[int]) -> str:
        """Return the start of a message about several data rows. With no rows, it names only the file."""
        if not indices:
            return self.name
        return f"{self.name}, {plural('row', len(indices))} {short_list(sorted(map(self.row, indices)), 6)}"

    def numbers(self, column: str) -> NDArray[np.float64]:
        """Return the column's values, and refuse a cell that is not a finite number."""
        return self._parse(column).values.copy()

    def texts(self, column: str) -> list[str]:
        """Return each number as plain decimal text: its written digits, with no exponent or plus sign."""
        return [format(Decimal(text), "f") for text in self._parse(column).text.split(JOINT)]

    def decimals(self, column: str) -> int:
        """Return the most decimal places that any number of the column is written with."""
        joined = self._parse(column).text
        if "e" in joined or "E" in joined:
            joined = JOINT.join(self.texts(column))
        return max(map(len, re.findall(r"\.([0-9]*)", joined)), default=0)

    def integers(self, column: str) -> NDArray[np.int64]:
        """Return the column's values, and refuse a cell that is not an integer."""
        values = self._parse(column).values
        self._refuse_any(column, values != np.trunc(values), "is not a whole number")
        self._refuse_any(column, np.abs(values) >= 2**53, "is too large")
        return values.astype(np.int64)

    def labels(self, column: str) -> list[int] | list[str]:
        """Return the column as integers if every cell is one (`7`, `07` and `7.0` alike), or else as text."""
        cells = self._cells(column)
        distinct = dict.fromkeys(cells)
        for cell in distinct:
            if cell in ("", UNSAVED_FORMULA) or _MISSING.fullmatch(cell):
                raise self._cell_error(column, cells.index(cell), "marks a missing value; fill it in")
        if integers := numerals.integer_values(distinct):
            return [integers[cell] for cell in cells]
        names = {
            cell: normalize("NFC", " ".join(cell.removeprefix(DATE_PREFIX).split())) for cell in distinct
        }
        for cell, label in names.items():
            if re.search(r"[\x00-\x1f\x7f-\x9f]", label):
                raise self._cell_error(column, cells.index(cell), "has a control character in it")
        labels = [names[cell] for cell in cells]
        self._note_lookalikes(column, labels)
        return labels

    def labels_or_one(self, column: str) -> Sequence[Label]:
        """Return the labels of an optional column. Without the column, every row has the label 1."""
        return self.labels(column) if self.has(column) else [1] * len(self)

    def _note_lookalikes(self, column: str, labels: list[str]) -> None:
        """Add a notice of the first label that differs from an earlier one only in letter case."""
        first_seen: dict[str, str] = {}
        for label in dict.fromkeys(labels):
            earlier = first_seen.setdefault(label.casefold(), label)
            if earlier == label:
                continue
            message = (
                f"{self.place(labels.index(label))}: {column} {quoted(label)} differs only in letter "
                f"case from {quoted(earlier)} in row {self.row(labels.index(earlier))}, and counts as "
                "another; if they are one, spell them alike"
            )
            if message not in self.possible_causes:
                self.possible_causes.append(message)
                self.notices.append(message)
            return

    def require_unique(self, *columns: str) -> None:
        """Refuse two rows with the same labels in all of `columns`."""
        labels = [self.labels(column) for column in columns]
        first_seen: dict[tuple[object, ...], int] = {}
        for index, key in enumerate(zip(*labels, strict=True)):
            first = first_seen.setdefault(key, index)
            if first != index:
                pairs = zip(columns, key, strict=True)
                what = ", ".join(f"{column} {str(label)[:40]}" for column, label in pairs)
                raise InputError(
                    f"{self.place(index)}: repeats row {self.row(first)} ({what}); keep one of them"
                )

    def _with_headings(self, columns: dict[int, list[str]]) -> list[tuple[str, list[str]]]:
        """Return (heading, cells) for columns that are given by position, in the file's order."""
        return [(" ".join(self._header.cells[at].split()), columns[at]) for at in sorted(columns)]

    def _other_cells(self) -> dict[int, list[str]]:
        """Return the cells of the columns that were kept unread, by position, leaving out empty columns."""
        columns = {}
        for position, joined_cells in self._body.others.items():
            if self._header.cells[position].strip() or joined_cells.strip(JOINT):
                cells = joined_cells.replace(DATE_PREFIX, "").split(JOINT)
                if UNSAVED_FORMULA in cells:
                    place = self.place(cells.index(UNSAVED_FORMULA))
                    raise InputError(f"{place}: column {position + 1} {_UNSAVED}")
                columns[position] = cells
        return columns

    def _cells(self, column: str) -> list[str]:
        return self._body.columns[column].split(JOINT)

    def _refuse_any(self, column: str, is_bad: NDArray[np.bool_], cause: str) -> None:
        """Raise an error about the first cell of the column for which `is_bad` is true, if there is one."""
        if is_bad.any():
            raise self._cell_error(column, int(is_bad.argmax()), cause)

    def _cell_error(self, column: str, index: int, cause: str) -> InputError:
        """Return the error about one cell. An empty cell, a formula or a date gets a more specific cause."""
        cell = self._cells(column)[index]
        if not cell:
            cause = "is empty; fill it in or delete the row"
        elif cell == UNSAVED_FORMULA:
            cause = _UNSAVED
        elif cell.startswith(DATE_PREFIX):
            cause = f"is a date or time ({cell[1:]}); format the column as numbers and enter the value again"
        else:
            cause = f"{quoted(cell)} {cause}"
        return InputError(f"{self.place(index)}: {column} {cause}")

    def _parse(self, column: str) -> _ParsedColumn:
        """Return the column's numbers, reading them the first time that they are asked for."""
        if column not in self._parsed:
            written = numerals.with_ascii_digits(self._body.columns[column])
            thousands_marks = self._thousands_marks(column, written)
            parsed = None if thousands_marks else _parse_ordinary_numbers(written)
            if parsed is None:
                texts = [numerals.plain_number(cell, thousands_marks) or "" for cell in written.split(JOINT)]
                if "" in texts:
                    raise self._cell_error(column, texts.index(""), "is not a number")
                parsed = _parse_floats(JOINT.join(texts))
            self._refuse_any(column, np.isinf(parsed.values), "is too large")
            self._parsed[column] = parsed
        return self._parsed[column]

    def _thousands_marks(self, column: str, written: str) -> str:
        """Return the marks that separate thousands in a column whose joined cells are `written`.

        A cell such as 1,234 is refused if nothing in the table shows how to read it.
        """
        marks = ""
        for mark, cell in numerals.ambiguous_cells(written).items():
            role = numerals.role_of_mark(mark, written, self._body.columns.values(), self._header.separator)
            if role == "unknown":
                as_integer = cell.replace(mark, "")
                as_fraction = cell.replace(mark, ".")
                raise self._cell_error(
                    column,
                    written.split(JOINT).index(cell),
                    f"could be {as_integer} or {as_fraction}; "
                    f"write {as_integer}, or {cell}0 if it has decimals",
                )
            if role == "assumed decimal":
                self.notices.append(f"{self.name}: took the comma in {column} {cell} as a decimal comma")
            if role == "thousands":
                marks += mark
        return marks


def _parse_ordinary_numbers(written: str) -> _ParsedColumn | None:
    """Return a column's numbers quickly if `float` can read all its cells as they are, or else None.

    `float` would also take very long numbers and exponents, which `numerals.plain_number` refuses.
    """
    text = written.replace(",", ".")
    if (
        not _ORDINARY.fullmatch(text)
        or _LONG_CELL.search(JOINT + text)
        or _LONG_EXPONENT.search(text.lower())
    ):
        return None
    try:
        return _parse_floats(text)
    except ValueError:
        return None


def _parse_floats(text: str) -> _ParsedColumn:
    """Return the column whose plain numbers are joined in `text`."""
    cells = text.split(JOINT)
    return _ParsedColumn(text, np.fromiter(map(float, cells), np.float64, len(cells)))


def table_of_values(values: ArrayLike, columns: Sequence[str]) -> Table:
    """Return a table of a caller's values: numbers for one column, or rows of numbers for several."""
    try:
        numbers = np.asarray(values, dtype="<f8")
    except (TypeError, ValueError, OverflowError):
        numbers = np.empty(0)
    if len(columns) == numbers.ndim == 1:
        numbers = numbers[:, None]
    if numbers.shape[1:] != (len(columns),) or not numbers.size:
        raise InputError(
            f"values: give a file name, or a sequence of one or more values of ({', '.join(columns)})"
        )
    texts = {name: JOINT.join(map(repr, numbers[:, at].tolist())) for at, name in enumerate(columns)}
    return _table_in_memory("values", hashlib.sha256(numbers.tobytes()).hexdigest(), texts, len(numbers))


def table_of_rows(name: str, rows: Sequence[Mapping[str, Label | float]]) -> Table:
    """Return a table of one or more rows, each of which maps the same columns to a label or a number."""
    texts = {column: JOINT.join(str(row[column]) for row in rows) for column in rows[0]}
    return _table_in_memory(name, hashlib.sha256(repr(texts).encode()).hexdigest(), texts, len(rows))


def _table_in_memory(name: str, sha256: str, texts: dict[str, str], row_count: int) -> Table:
    """Return a table that comes from no file. `texts` has the cells of each column, joined by NUL."""
    body = TableBody(texts, rows=array("i", range(1, row_count + 1)))
    positions = {column: at for at, column in enumerate(texts)}
    return Table(name, sha256, body, SplitRow(0, list(texts), ","), positions)


@contextmanager
def locating_errors(table: Table, **sources: Table | None) -> Iterator[None]:
    """Add the table's file and rows to an error that a method raises inside this block.

    `sources` are the other tables that the error may be about, by the method's names for them, such as
    `grid`. Any notice that may explain the error is added below it.
    """
    try:
        yield
    except DesignError as error:
        blamed = sources.get(error.source) if error.source else table
        place = blamed.places(error.rows) if blamed else table.name
        raise InputError("\n".join([f"{place}: {error}", *table.possible_causes])) from None
    except InputError as error:
        # An inner block may have added the same notices already.
        lines = dict.fromkeys([*str(error).split("\n"), *table.possible_causes])
        raise InputError("\n".join(lines)) from None


def as_label(text: str, labels: Sequence[Label]) -> Label:
    """Return an option's text as a label of the same kind as `labels`: an integer, or tidied text."""
    if isinstance(labels[0], int) and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", text):
        return int(text)
    return " ".join(text.split())
