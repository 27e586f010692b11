"""Reads rows of cells from an xlsx workbook."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from ..errors import InputError
from .header import MAX_COLUMNS, SEARCHED_ROWS, Column, SplitRow, find_header
from .text import quoted

MAX_UNPACKED_BYTES = 200_000_000
LAST_ROW = 1_048_576

# These stand in a cell's text for what is not text. XML cannot hold either character.
UNSAVED_FORMULA = "\x01"
DATE_PREFIX = "\x02"

_INDEX = "xl/workbook.xml"
# Strict Open XML has the same parts under other namespaces, which openpyxl does not know.
_STRICT = {
    b"purl.oclc.org/ooxml/spreadsheetml/main": b"schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def is_workbook(data: bytes) -> bool:
    """Return whether a file starts as an xlsx or xls workbook does."""
    return data.startswith((_ZIP, _COMPOUND_FILE))


class Workbook:
    """The one sheet of a workbook that holds the table."""

    def __init__(self, data: bytes, name: str, required: Sequence[Column]) -> None:
        self._data = data
        self._name = name
        self.notices: list[str] = []
        with self._reading():
            index = self._checked_index()
            if any(namespace in index for namespace in _STRICT):
                self._data = _with_ordinary_namespaces(data)
            self._uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', index) is not None
            self._book = self._open(values=True)
            self._sheet, self.header = self._choose_sheet(required)

    def rows_below(self, header: SplitRow, positions: Sequence[int]) -> Iterator[tuple[int, Sequence[str]]]:
        """Yield the number and cells of each row below the header, read as far as the last of `positions`."""
        width = max(positions) + 1
        padding = [""] * (len(header.cells) - width)
        formula_rows = None
        empty_row = None
        with self._reading():
            for row, stored in enumerate(_rows(self._sheet, header.row + 1, width), header.row + 1):
                if stored is empty_row:  # openpyxl fills a gap between rows with one tuple, over and over.
                    continue
                cells = [_cell_text(cell.value) for cell in stored]
                if suspects := [at for at in positions if self._may_be_unsaved(stored[at])]:
                    # Only a second reading of the sheet, kept in step with the first, shows formulas.
                    if formula_rows is None:
                        sheet = self._open(values=False)[self._sheet.title]
                        formula_rows = enumerate(_rows(sheet, row, width), row)
                    as_written = next(written for number, written in formula_rows if number == row)
                    for at in suspects:
                        if as_written[at].data_type == "f":
                            cells[at] = UNSAVED_FORMULA
                if any(cells):
                    yield row, cells + padding
                else:
                    empty_row = stored

    def _may_be_unsaved(self, cell: Any) -> bool:
        """Return whether the cell could be a formula whose value was never saved.

        Programs that cannot calculate save a formula with no value, or with 0 and a flag to recalculate.
        """
        if cell.data_type != "n" or not hasattr(cell, "row"):
            return False
        return cell.value is None or (cell.value == 0 and self._uncalculated)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """Silence openpyxl's warnings, and turn its exceptions into an error about the file."""
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", module="openpyxl")
                yield
        except InputError:
            raise
        except Exception as error:  # openpyxl lets through whatever zipfile, zlib and the XML parser raise
            raise InputError(
                f"{self._name}: the workbook is damaged ({quoted(str(error))}); save it again as xlsx or CSV"
            ) from None

    def _checked_index(self) -> bytes:
        """Return the workbook's index part, and refuse a file that is not xlsx or is too large unpacked."""
        if self._data.startswith(_COMPOUND_FILE):
            raise InputError(
                f"{self._name}: this is an old .xls workbook, or one with a password; "
                "save it as xlsx without a password, or as CSV"
            )
        import zipfile  # Every deck passes through this module, and must start quickly.

        with zipfile.ZipFile(io.BytesIO(self._data)) as package:
            # zipfile never unpacks more than a member's stated size.
            if sum(member.file_size for member in package.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{self._name}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB; "
                    "save the table alone, or as CSV"
                )
            if _INDEX not in package.namelist():
                raise InputError(
                    f"{self._name}: not an xlsx workbook (an ods, xlsb or zip file?); save it as xlsx or CSV"
                )
            return package.read(_INDEX)

    def _open(self, *, values: bool) -> Any:
        """Return the workbook with the saved values of its formulas, or else with the formulas."""
        from openpyxl import load_workbook

        return load_workbook(io.BytesIO(self._data), read_only=True, data_only=values, keep_links=False)

    def _choose_sheet(self, required: Sequence[Column]) -> tuple[Any, SplitRow | None]:
        """Return the sheet that has the required columns, or comes nearest, and its header.

        Hidden sheets count only if no visible sheet has the table. An empty workbook gives (None, None).
        """
        headers = self._headers(required, visible=True)
        if all(header.missing_columns(required) for header in headers.values()):
            headers |= self._headers(required, visible=False)
        if not headers:
            return None, None
        titles = [sheet.title for sheet, header in headers.items() if not header.missing_columns(required)]
        if len(titles) > 1:
            raise InputError(
                f"{self._name}: the sheets {', '.join(map(quoted, titles))} each hold such a table; "
                "hide or delete all but one, or save that one as CSV"
            )
        best = min(headers, key=lambda sheet: len(headers[sheet].missing_columns(required)))
        if best.sheet_state != "visible":
            self.notices.append(f"{self._name}: read the sheet {quoted(best.title)}, which is hidden")
        elif len(headers) > 1:
            self.notices.append(f"{self._name}: read the sheet {quoted(best.title)}")
        return best, headers[best]

    def _headers(self, required: Sequence[Column], visible: bool) -> dict[Any, SplitRow]:
        """Return the likeliest header of each visible sheet, or of each hidden one, that is not empty."""
        headers = {}
        for sheet in self._book.worksheets:
            is_visible = sheet.sheet_state == "visible"
            if is_visible == visible and (header := find_header(_header_candidates(sheet), required)):
                headers[sheet] = header
        return headers


def _with_ordinary_namespaces(data: bytes) -> bytes:
    """Return a Strict Open XML package with the ordinary namespaces, which openpyxl can read."""
    import zipfile

    converted = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as package, zipfile.ZipFile(converted, "w") as copy:
        for name in dict.fromkeys(package.namelist()):
            part = package.read(name)
            for strict, usual in _STRICT.items():
                part = part.replace(strict, usual)
            copy.writestr(name, part)
    return converted.getvalue()


def _rows(sheet: Any, first_row: int, width: int) -> Iterator[Sequence[Any]]:
    """Return the sheet's rows from `first_row` on, each with `width` cells."""
    # Some programs state a wrong extent, which would silently cut the table short.
    sheet.reset_dimensions()
    return islice(sheet.iter_rows(min_row=first_row, max_col=width), LAST_ROW)


def _header_candidates(sheet: Any) -> Iterator[list[SplitRow]]:
    """Yield each of the sheet's first rows that is not empty, in the form that `find_header` takes."""
    sheet.reset_dimensions()
    for row, values in enumerate(islice(sheet.iter_rows(values_only=True), SEARCHED_ROWS), 1):
        cells = [_cell_text(value).removeprefix(DATE_PREFIX) for value in values[:MAX_COLUMNS]]
        if any(cells):
            yield [SplitRow(row, cells)]


def _cell_text(value: object) -> str:
    """Return a cell's value as the text that a spreadsheet shows. A date or time gets DATE_PREFIX."""
    if value is None:
        return ""
    if isinstance(value, float):
        # A sum such as 0.1 + 0.2 is stored with a binary rounding error that the spreadsheet does not show.
        short = float(f"{value:.12g}")
        return repr(short if short == float(f"{value:.15g}") else value).removesuffix(".0")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return DATE_PREFIX + str(value).removesuffix(" 00:00:00")
    return str(value)
