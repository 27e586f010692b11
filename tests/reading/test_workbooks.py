"""Tables in xlsx workbooks."""

import datetime
import io
import re
import zipfile

import pytest
from openpyxl import Workbook

from fanfold.harness.errors import InputError
from fanfold.harness.reading import workbook
from fanfold.harness.reading.tables import read_table

ROWS = [["point", "x"], [1, 1.234], [2, 0]]
SHEET = "xl/worksheets/sheet1.xml"


def xlsx(hidden=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def edited(data, pattern, replacement, part=SHEET):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            content = old.read(name)
            if name == part:
                content, count = re.subn(pattern, replacement, content)
                assert count
            new.writestr(name, content)
    return file.getvalue()


def read(data):
    # The name says CSV: only the content counts.
    return read_table("t.csv", ("point", "x"), data=data)


def test_title_offset_gaps_side_notes_and_numbers_as_text():
    rows = [
        ["Plate 7"],
        [],
        [None, "X (mm)", "Point"],
        [None, 1.234, 1.0, "note"],
        [],
        [],
        [None, " 2,5", "2"],
    ]
    table = read(xlsx(a=[*rows, [None, 0.5, 3]]))
    assert (table.labels("point"), table.texts("x")) == ([1, 2, 3], ["1.234", "2.5", "0.5"])
    assert (table.unit("x"), table.place(1)) == ("mm", "t.csv, row 7")


def test_binary_dust_goes_and_real_digits_stay():
    data = edited(xlsx(a=[*ROWS, [3, 1 / 3]]), rb"1\.234", b"0.30000000000000004")
    assert read(data).texts("x") == ["0.3", "0", "0.3333333333333333"]


def test_a_wrong_stated_extent_loses_no_rows():
    assert len(read(edited(xlsx(a=ROWS), rb'ref="A1:B3"', b'ref="A1:A2"'))) == 2


def test_the_sheet_with_the_columns_is_read():
    table = read(xlsx(notes=[["read me"]], old=ROWS[:2], data=ROWS, hidden=["old"]))
    assert (len(table), table.notices) == (2, ["t.csv: read the sheet 'data'"])


def test_formulas_give_their_saved_values():
    data = xlsx(a=[*ROWS, [3, "=2+3"], ['=""', '=""']])
    data = edited(data, rb"(2\+3</f>)<v ?(/>|></v>)", rb"\1<v>5</v>")
    data = edited(data, rb'(<c r="[AB]5")', rb'\1 t="str"')
    assert read(data).texts("x") == ["1.234", "0", "5"]


def test_a_placeholder_zero_is_not_taken_for_a_formulas_value():
    data = edited(xlsx(a=[*ROWS, [3, "=2-2"]]), rb"</f><v ?(/>|></v>)", b"</f><v>0</v>")
    with pytest.raises(InputError, match="row 4: x is a formula with no saved value"):
        read(data).numbers("x")
    calculated = edited(data, rb'fullCalcOnLoad="1"', b"", "xl/workbook.xml")
    assert read(calculated).texts("x")[2] == "0"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ([3, "=B2*2"], "row 4: x is a formula with no saved value"),
        (["=A3+1", "=B2*2"], "row 4: x is a formula with no saved value"),
        ([3, datetime.date(2024, 5, 1)], r"row 4: x is a date or time \(2024-05-01\)"),
        ([3, None], "row 4: x is empty"),
        ([3, True], "row 4: x 'True' is not a number"),
        ([3, "#REF!"], "row 4: x '#REF!' is not a number"),
        ([3, "1.234,5"], "row 2: x '1.234' could be 1234 or"),
    ],
)
def test_bad_cells_are_named(row, message):
    with pytest.raises(InputError, match=message):
        read(xlsx(a=[*ROWS, row])).numbers("x")


def test_bad_workbooks_are_named():
    other_zip = io.BytesIO()
    with zipfile.ZipFile(other_zip, "w") as package:
        package.writestr("content.xml", "")
    for data, message in [
        (xlsx(a=ROWS, b=ROWS), "the sheets 'a', 'b' each hold such a table"),
        (xlsx(a=[]), "the table is empty"),
        (xlsx(a=[["point", "z"]]), "no column x"),
        (xlsx(a=ROWS)[:-40], "the workbook is damaged"),
        (edited(xlsx(a=ROWS), rb"</sheetData>", b"<"), "the workbook is damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100), r"an old \.xls workbook"),
        (other_zip.getvalue(), "not an xlsx workbook"),
    ]:
        with pytest.raises(InputError, match=message):
            read(data)


def test_a_zip_bomb_is_refused_unopened(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1_000_000)
    data = edited(xlsx(a=ROWS), rb"</sheetData>", b" " * 1_000_000 + b"</sheetData>")
    assert len(data) < 10_000
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(data)
