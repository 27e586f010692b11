"""The one table reader: CSV, TSV, blank-separated text and xlsx, as people save them."""

import hashlib
import os
import re
from array import array
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from unicodedata import normalize

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...port.errors import DesignError
from ...port.layout import Label, some
from ..errors import InputError
from . import delimited, numerals
from .body import JOINT, Body, gather
from .header import Candidate, Column, closest, format_column_names, locate, misfit, names_in
from .text import decode_with_guess, quoted, read_bytes
from .workbook import DATE_PREFIX, UNSAVED_FORMULA, Workbook, is_workbook

# Among these characters `float` accepts only what `numerals.plain` would return unchanged.
_ORDINARY = re.compile(r"[-+.0-9eE\0]*")
_LONG_EXPONENT = re.compile(r"e[-+]?[0-9]{4}")
_LONG_CELL = re.compile(rf"\0[^\0]{{{numerals.LONGEST + 1}}}")
_UNSAVED = "is a formula with no saved value; open the workbook in a spreadsheet and save it"
_MISSING = re.compile(r"nan|NaN|NAN|n/a|#?N/A|#NV|#NAME\?|#[A-Z/0]+!")


def read_table(
    path: str | os.PathLike[str],
    required: Sequence[Column],
    optional: Sequence[Column] = (),
    *,
    data: bytes | None = None,
    keep_others: bool = False,
) -> "Table":
    """Read the named columns. Pass `data` if the file has been read already: a pipe gives it only once.

    With `keep_others` the other columns are kept as text, for `Table.whole`.
    """
    name = os.fspath(path)
    if data is None:
        data = read_bytes(path)
    notices = []
    guess = None
    if is_workbook(data):
        book = Workbook(data, name, required)
        header = book.header
        positions = locate(header, required, optional, name)
        assert header is not None
        rows = book.rows_below(header, range(len(header.cells)) if keep_others else [*positions.values()])
        notices += book.notices
    else:
        text, guess = decode_with_guess(data, name)
        header = closest(delimited.header_candidates(text, names_in([*required, *optional])), required)
        positions = locate(header, required, optional, name)
        assert header is not None
        rows = delimited.rows_below(text, header, name)
    others = [at for at in range(len(header.cells)) if at not in positions.values()]
    body = gather(rows, header, positions, name, others if keep_others else ())

    if header.data_above:
        notices.append(
            f"{name}: row {header.data_above} looks like data, but is above the header and left out"
        )
    for column, at in list(positions.items()):
        # A row of units is seen only after the columns have been chosen.
        if cause := misfit(column, body.units[column]):
            if column not in names_in(optional):
                raise InputError(f"{name}: no column {format_column_names([column])}: {cause}")
            body.others[at] = body.columns.pop(column)
            del positions[column]
            notices.append(f"{name}: the column {column} is not used: {cause}")
    for column in names_in(optional):
        if column in body.columns and not body.columns[column].strip(JOINT):
            del body.columns[column]
            notices.append(f"{name}: the column {column} is empty, and was left out")
    unused = [header.cells[at].strip() for at in others if header.cells[at].strip()]
    if unused and not keep_others:
        shown = ", ".join(map(quoted, unused[:8])) + (", ..." if len(unused) > 8 else "")
        notices.append(f"{name}: columns not used: {shown}")
    if guess and not all(cells.isascii() for cells in (*body.columns.values(), *body.others.values())):
        notices.append(f"{name}: not UTF-8, so read as {guess}; if names look wrong, save it as UTF-8")
    body.notices[:0] = notices
    return Table(name, hashlib.sha256(data).hexdigest(), body, header, positions)


class Table:
    """Columns of cells. Each accessor checks its whole column, and names the first row at fault."""

    def __init__(
        self, name: str, sha256: str, body: Body, header: Candidate, positions: dict[str, int]
    ) -> None:
        self.name = name
        self.file_name = Path(name).name
        self.sha256 = sha256
        self.notices = body.notices
        self.doubts: list[str] = []  # The notices that may be the cause of a later error.
        self._body = body
        self._header = header
        self._positions = positions
        self._parsed: dict[str, tuple[str, NDArray[np.float64]]] = {}

    def __len__(self) -> int:
        return len(self._body.rows)

    def has(self, column: str) -> bool:
        return column in self._body.columns

    def which(self, column: Column) -> str | None:
        """The one of a column's names that the table has."""
        return next(filter(self.has, names_in([column])), None)

    def all_columns(self) -> list[tuple[str, list[str]]]:
        """Each column's heading and cells, in the file's order. Those that were read are plain numbers."""
        read = {at: self.texts(column) for column, at in self._positions.items() if self.has(column)}
        return self._headed(read | self._other_cells())

    def others(self) -> list[tuple[str, list[str]]]:
        """The heading and cells of each column that `keep_others` kept."""
        return self._headed(self._other_cells())

    def unit(self, column: str) -> str | None:
        """What the heading or the row of units says, as written."""
        return self._body.units.get(column)

    def row(self, index: int) -> int:
        """The number of a data row, counted as an editor or a spreadsheet does."""
        return self._body.rows[index]

    def place(self, index: int) -> str:
        return f"{self.name}, row {self.row(index)}"

    def places(self, indices: Sequence[int]) -> str:
        """Of any number of rows. Of none, the file alone."""
        rows = some(sorted(map(self.row, indices)), 6)
        return f"{self.name}, row{'s' * (len(indices) > 1)} {rows}" if indices else self.name

    def numbers(self, column: str) -> NDArray[np.float64]:
        return self._parse(column)[1].copy()

    def texts(self, column: str) -> list[str]:
        """Each number as plain decimal text: its written digits, a point, no exponent or plus sign."""
        return [format(Decimal(text), "f") for text in self._parse(column)[0].split(JOINT)]

    def decimals(self, column: str) -> int:
        """The most decimals written in the column."""
        joined = self._parse(column)[0]
        if "e" in joined or "E" in joined:
            joined = JOINT.join(self.texts(column))
        return max(map(len, re.findall(r"\.([0-9]*)", joined)), default=0)

    def integers(self, column: str) -> NDArray[np.int64]:
        values = self._parse(column)[1]
        if (bad := np.flatnonzero(values != np.trunc(values))).size:
            raise self._fault(column, int(bad[0]), "is not a whole number")
        if (bad := np.flatnonzero(np.abs(values) >= 2**53)).size:
            raise self._fault(column, int(bad[0]), "is too large")
        return values.astype(np.int64)

    def labels(self, column: str) -> list[int] | list[str]:
        """Whole numbers if every cell is one (`7`, `07` and `7.0` are the same), or else text."""
        cells = self._cells(column)
        distinct = dict.fromkeys(cells)
        for cell in distinct:
            if cell in ("", UNSAVED_FORMULA) or _MISSING.fullmatch(cell):
                raise self._fault(column, cells.index(cell), "marks a missing value; fill it in")
        if whole := numerals.whole_numbers(distinct):
            return [whole[cell] for cell in cells]
        names = {
            cell: normalize("NFC", " ".join(cell.removeprefix(DATE_PREFIX).split())) for cell in distinct
        }
        for cell, label in names.items():
            if re.search(r"[\x00-\x1f\x7f-\x9f]", label):
                raise self._fault(column, cells.index(cell), "has a control character in it")
        labels = [names[cell] for cell in cells]
        self._note_lookalikes(column, labels)
        return labels

    def labels_or_one(self, column: str) -> Sequence[Label]:
        """For a column that may be left out, which puts every row under the label 1."""
        return self.labels(column) if self.has(column) else [1] * len(self)

    def _note_lookalikes(self, column: str, labels: list[str]) -> None:
        first: dict[str, str] = {}
        for label in dict.fromkeys(labels):
            if (other := first.setdefault(label.casefold(), label)) != label:
                said = (
                    f"{self.place(labels.index(label))}: {column} {quoted(label)} differs only in letter "
                    f"case from {quoted(other)} in row {self.row(labels.index(other))}, and counts as "
                    "another; if they are one, spell them alike"
                )
                if said not in self.doubts:
                    self.doubts.append(said)
                    self.notices.append(said)
                return

    def require_unique(self, *columns: str) -> None:
        """Refuse two rows with the same labels in all of `columns`."""
        labels = [self.labels(column) for column in columns]
        first_seen: dict[tuple[object, ...], int] = {}
        for index, key in enumerate(zip(*labels, strict=True)):
            if (first := first_seen.setdefault(key, index)) != index:
                what = ", ".join(f"{c} {str(label)[:40]}" for c, label in zip(columns, key, strict=True))
                raise InputError(
                    f"{self.place(index)}: repeats row {self._body.rows[first]} ({what}); keep one of them"
                )

    def _headed(self, columns: dict[int, list[str]]) -> list[tuple[str, list[str]]]:
        return [(" ".join(self._header.cells[at].split()), columns[at]) for at in sorted(columns)]

    def _other_cells(self) -> dict[int, list[str]]:
        columns = {}
        for at, joined in self._body.others.items():
            if self._header.cells[at].strip() or joined.strip(JOINT):
                columns[at] = joined.replace(DATE_PREFIX, "").split(JOINT)
                if UNSAVED_FORMULA in columns[at]:
                    place = self.place(columns[at].index(UNSAVED_FORMULA))
                    raise InputError(f"{place}: column {at + 1} {_UNSAVED}")
        return columns

    def _cells(self, column: str) -> list[str]:
        return self._body.columns[column].split(JOINT)

    def _fault(self, column: str, index: int, cause: str) -> InputError:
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

    def _parse(self, column: str) -> tuple[str, NDArray[np.float64]]:
        """The column's numbers, as joined plain text and as values."""
        if column not in self._parsed:
            written = numerals.narrow(self._body.columns[column])
            thousands = self._thousands_marks(column, written)
            joined = written.replace(",", ".")
            values = None
            if not thousands and _ORDINARY.fullmatch(joined) and not _is_outsized(joined):
                with suppress(ValueError):
                    values = self._floats(joined)
            if values is None:
                texts = [numerals.plain(cell, thousands) or "" for cell in written.split(JOINT)]
                if "" in texts:
                    raise self._fault(column, texts.index(""), "is not a number")
                joined = JOINT.join(texts)
                values = self._floats(joined)
            if (bad := np.flatnonzero(np.isinf(values))).size:
                raise self._fault(column, int(bad[0]), "is too large")
            self._parsed[column] = joined, values
        return self._parsed[column]

    def _floats(self, joined: str) -> NDArray[np.float64]:
        return np.fromiter(map(float, joined.split(JOINT)), np.float64, len(self))

    def _thousands_marks(self, column: str, written: str) -> str:
        """The marks that make a cell like 1,234 a whole number. If nothing settles it, the user must."""
        marks = ""
        for mark, cell in numerals.doubtful(written).items():
            meaning = numerals.meaning(mark, written, self._body.columns.values(), self._header.separator)
            if meaning == "unknown":
                whole, fraction = cell.replace(mark, ""), cell.replace(mark, ".")
                raise self._fault(
                    column,
                    written.split(JOINT).index(cell),
                    f"could be {whole} or {fraction}; write {whole}, or {cell}0 if it has decimals",
                )
            if meaning == "assumed decimal":
                self.notices.append(f"{self.name}: took the comma in {column} {cell} as a decimal comma")
            if meaning == "thousands":
                marks += mark
        return marks


def _is_outsized(joined: str) -> bool:
    """Whether some cell has an exponent or a length that `numerals.plain` would refuse."""
    return bool(_LONG_CELL.search(JOINT + joined) or _LONG_EXPONENT.search(joined.lower()))


def table_of_values(values: ArrayLike, columns: Sequence[str]) -> Table:
    """A sequence of numbers for one column, or of rows for several. Rows count from 1."""
    try:
        numbers = np.asarray(values, dtype="<f8")
    except (TypeError, ValueError, OverflowError):
        numbers = np.empty(0)
    if len(columns) == numbers.ndim == 1:
        numbers = numbers[:, None]
    if numbers.shape[1:] != (len(columns),) or not numbers.size:
        raise InputError(f"values: give a file name, or a sequence with one ({', '.join(columns)}) or more")
    texts = {name: JOINT.join(map(repr, own)) for name, own in zip(columns, numbers.T.tolist(), strict=True)}
    body = Body(texts, rows=array("i", range(1, len(numbers) + 1)))
    positions = {name: at for at, name in enumerate(columns)}
    return Table(
        "values", hashlib.sha256(numbers.tobytes()).hexdigest(), body, Candidate(0, columns, ","), positions
    )


@contextmanager
def locating_errors(table: Table, **sources: Table | None) -> Iterator[None]:
    """Name the file and rows in a method's error, and add to any error what may be its real cause.

    `sources` are the other tables that the method may blame, by its names for them.
    """
    try:
        yield
    except DesignError as error:
        blamed = sources.get(error.source) if error.source else table
        place = blamed.places(error.rows) if blamed else table.name
        raise InputError("\n".join([f"{place}: {error}", *table.doubts])) from None
    except InputError as error:
        raise InputError("\n".join(dict.fromkeys([*str(error).split("\n"), *table.doubts]))) from None


def as_label(text: str, labels: Sequence[Label]) -> Label:
    """An option's text, as the table reader would have read it in that column."""
    if isinstance(labels[0], int) and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", text):
        return int(text)
    return " ".join(text.split())
