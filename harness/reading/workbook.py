"""Rows of cells from an xlsx workbook."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from ..errors import InputError
from .header import MAX_COLUMNS, SEARCHED_ROWS, Candidate, Column, closest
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
                self._data = _transitional(data)
            self._uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', index) is not None
            self._book = self._open(values=True)
            self._sheet, self.header = self._choose_sheet(required)

    def rows_below(self, header: Candidate, positions: Sequence[int]) -> Iterator[tuple[int, Sequence[str]]]:
        """The number and cells of each row below the header, as far as the last wanted column."""
        width = max(positions) + 1
        padding = [""] * (len(header.cells) - width)
        formulas = None
        gap = None
        with self._reading():
            for row, stored in enumerate(_rows(self._sheet, header.row + 1, width), header.row + 1):
                if stored is gap:  # openpyxl fills a gap between rows with one tuple, over and over
                    continue
                cells = [_text(cell.value) for cell in stored]
                if suspects := [at for at in positions if self._may_be_unsaved(stored[at])]:
                    # Only a second reading, in step with the first, shows formulas.
                    if formulas is None:
                        sheet = self._open(values=False)[self._sheet.title]
                        formulas = enumerate(_rows(sheet, row, width), row)
                    written = next(found for number, found in formulas if number == row)
                    for at in suspects:
                        if written[at].data_type == "f":
                            cells[at] = UNSAVED_FORMULA
                if any(cells):
                    yield row, cells + padding
                else:
                    gap = stored

    def _may_be_unsaved(self, cell: Any) -> bool:
        """Programs that cannot calculate save a formula with no value, or 0 and a flag to recalculate."""
        if cell.data_type != "n" or not hasattr(cell, "row"):
            return False
        return cell.value is None or (cell.value == 0 and self._uncalculated)

    @contextmanager
    def _reading(self) -> Iterator[None]:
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
        """The workbook's index part, once the package is known to be xlsx and of a safe size."""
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
        from openpyxl import load_workbook

        return load_workbook(io.BytesIO(self._data), read_only=True, data_only=values, keep_links=False)

    def _choose_sheet(self, required: Sequence[Column]) -> tuple[Any, Candidate | None]:
        def headed(visible: bool) -> list[tuple[Any, Candidate]]:
            sheets = (one for one in self._book.worksheets if (one.sheet_state == "visible") == visible)
            return [(sheet, header) for sheet in sheets if (header := closest(_candidates(sheet), required))]

        filled = headed(visible=True)
        if all(header.missing(required) for _, header in filled):
            filled += headed(visible=False)
        if not filled:
            return None, None
        tables = [sheet.title for sheet, header in filled if not header.missing(required)]
        if len(tables) > 1:
            raise InputError(
                f"{self._name}: the sheets {', '.join(map(quoted, tables))} each hold such a table; "
                "hide or delete all but one, or save that one as CSV"
            )
        sheet, header = min(filled, key=lambda pair: len(pair[1].missing(required)))
        if sheet.sheet_state != "visible":
            self.notices.append(f"{self._name}: read the sheet {quoted(sheet.title)}, which is hidden")
        elif len(filled) > 1:
            self.notices.append(f"{self._name}: read the sheet {quoted(sheet.title)}")
        return sheet, header


def _transitional(data: bytes) -> bytes:
    """A Strict Open XML package, as an ordinary one."""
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
    # Some programs state a wrong extent, which would silently cut the table short.
    sheet.reset_dimensions()
    return islice(sheet.iter_rows(min_row=first_row, max_col=width), LAST_ROW)


def _candidates(sheet: Any) -> Iterator[list[Candidate]]:
    sheet.reset_dimensions()
    for row, values in enumerate(islice(sheet.iter_rows(values_only=True), SEARCHED_ROWS), 1):
        cells = [_text(value).removeprefix(DATE_PREFIX) for value in values[:MAX_COLUMNS]]
        if any(cells):
            yield [Candidate(row, cells)]


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # A sum such as 0.1 + 0.2 is stored with binary dust that the spreadsheet does not show.
        short = float(f"{value:.12g}")
        return repr(short if short == float(f"{value:.15g}") else value).removesuffix(".0")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return DATE_PREFIX + str(value).removesuffix(" 00:00:00")
    return str(value)
