"""Units, as people write them in a heading or in a row of their own."""

import io
import zipfile

import openpyxl
import pytest

from fanfold.harness.errors import InputError
from fanfold.harness.reading.header import Quantity
from fanfold.harness.reading.tables import read_table
from fanfold.harness.reading.units import conversion_factor

LEVEL, DT = Quantity("level", "length"), Quantity("dt", "density")


def read(content):
    return read_table(
        "t", ["run", LEVEL], [DT], data=content.encode() if isinstance(content, str) else content
    )


@pytest.mark.parametrize(
    "heading",
    [
        *(
            "level (mm)",
            "level[mm]",
            "level/mm",
            "Level / mm",
            "level/(mm)",
            "level_mm",
            "LEVEL_MM",
            "level mm",
        ),
        *("level in mm", "level (in mm)", "level, mm", "level-mm", "level (Millimeters)", "level (mm.)"),
    ],
)
def test_a_unit_in_the_heading(heading):
    assert conversion_factor(read(f"run;{heading}\n1;2\n").unit("level"), "um") == 1000


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("run,level\n-,mm\n1,2\n", "mm"),
        ("run,level\n[-],[nm]\n1,2\n", "nm"),
        ("run,level\nno.,inches\n1,2\n", "inches"),
        ("run,level\n\N{EN DASH},cm\n1,2\n", "cm"),
        ("run,level\n,cm\n---,---\n1,2\n", "cm"),
        ("run level\n- cm\n1 2\n", "cm"),
        ("run,level\n-,-\n1,2\n", None),
        ("run,level (-)\n(-),(-)\n1,2\n", None),
        ("run,level (um)\n,\xb5m\n1,2\n", "um"),
    ],
)
def test_a_row_of_units(text, unit):
    table = read(text)
    assert (table.unit("level"), table.numbers("level").tolist()) == (unit, [2])
    left_out = "t: left out row 2 (it has no values, and is taken to say that there are no units)"
    assert table.notices == ([] if unit else [left_out])


def test_a_heading_and_a_row_must_agree():
    with pytest.raises(InputError, match="row 2: level is in cm here, but in mm"):
        read("run,level (mm)\n,cm\n1,2\n")


@pytest.mark.parametrize(
    ("source", "target", "exact"),
    [
        ("in", "mm", 25.4),
        ("ft", "in", 12),
        ("lb", "g", 453.59237),
        ("gal", "in3", 231),
        ("m\xb3", "litres", 1000),
        ("g/cc", "kg\xb7m\N{SUPERSCRIPT MINUS}\xb3", 1000),
        ("Mg/m3", "kg per liter", 1),
        ("bar", "kPa", 100),
        ("kg", "L", None),
        ("counts", "Counts", 1),
        ("counts", "mm", None),
    ],
)
def test_the_defined_factors(source, target, exact):
    assert conversion_factor(source, target) == exact


@pytest.mark.parametrize("text", ["run,level,dt (min)\n1,2,3\n", "run,level,dt\n,cm,\xb0C\n1,2,3\n"])
def test_a_column_of_another_dimension_is_another_column(text):
    table = read(text)
    assert not table.has("dt") and "dt" in table.notices[0]


@pytest.mark.parametrize("other", ["level (s)", "level_m", "level_min"])
def test_the_plain_column_is_preferred(other):
    assert read(f"run,{other},level (cm)\n1,2,3\n").numbers("level").tolist() == [3]


def workbook(hidden):
    book, data = openpyxl.Workbook(), io.BytesIO()
    sheet = book.create_sheet("data")
    for row in (["run", "level"], ["a", 2.5]):
        sheet.append(row)
    sheet.sheet_state = "hidden" if hidden else "visible"
    book.save(data)
    return data


def test_a_hidden_sheet_is_read_if_no_other_has_the_table():
    table = read(workbook(hidden=True).getvalue())
    assert table.numbers("level").tolist() == [2.5] and "'data', which is hidden" in table.notices[0]


def test_strict_open_xml():
    strict = io.BytesIO()
    with zipfile.ZipFile(workbook(hidden=False)) as usual, zipfile.ZipFile(strict, "w") as copy:
        for name in usual.namelist():
            part = usual.read(name).replace(b"<workbook ", b'<workbook conformance="strict" ')
            for kind in (b"spreadsheetml", b"officeDocument"):
                part = part.replace(
                    b"schemas.openxmlformats.org/%s/2006" % kind, b"purl.oclc.org/ooxml/" + kind
                )
            copy.writestr(name, part)
    table = read(strict.getvalue())
    assert (table.labels("run"), table.numbers("level").tolist()) == (["a"], [2.5])
