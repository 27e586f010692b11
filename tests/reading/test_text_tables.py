"""Each way of saving a text table gives the clean file's values, or a message that names the cause."""

import hashlib
import os
import re

import pytest

from fanfold.harness.errors import InputError
from fanfold.harness.reading import body, text
from fanfold.harness.reading.detect import looks_like_table
from fanfold.harness.reading.tables import read_table

COLUMNS = ("point", "x", "y")
CLEAN = "point,x,y\nMüller,12.345,-0.5\nB,1234.5,7\n"
VALUES = (["Müller", "B"], [12.345, 1234.5], [-0.5, 7])
BLANKS = CLEAN.replace(",", "   ")
AMOUNT = ("volume", "weight", "added_volume", "added_weight")

FORMS = {
    "clean": CLEAN,
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "cp1252": CLEAN.encode("cp1252"),
    "stray byte in UTF-8": b"at 20 \xb0C\n" + CLEAN.encode(),
    "decomposed accent": CLEAN.replace("ü", "u\u0308"),
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")},
    "no last line end": CLEAN.rstrip(),
    "Ctrl-Z": CLEAN + "\x1a",
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'point,x,y\nMüller,"12,345","-0,5"\nB,"1234,5",7\n',
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "blanks": BLANKS,
    "blanks and units": BLANKS.replace(" x", " X (mm)").replace(" y", " y[mm]"),
    "blanks and quotes": BLANKS.replace("point", '"point"').replace("B", '"B"'),
    "blanks and decimal commas": BLANKS.replace(".", ","),
    "commented header": "# " + BLANKS,
    "rule": BLANKS.replace("y\n", "y\n-----  --- ---\n"),
    "second heading": BLANKS.replace("y\n", "y\nName Across Up\n---------\n"),
    "row of units": CLEAN.replace("y\n", "y\n,(mm),(mm)\n"),
    "row of bare units": CLEAN.replace("y\n", "y\n-,mm,mm\n"),
    "markdown": "```\n|point|x|y|\n|---|--:|--:|\n|Müller|12.345|-0.5|\n|B|1234.5|7|\n```\n",
    "case and spacing": ' Point , X ,"Y"\n Müller , 12.345, "-0.5"\nB\t,\xa01234.5 ,7 \n',
    "order and extra columns": 'y,note,x,point,\n-0.5,"a, ""b""\nc",12.345,Müller,\n7,,1234.5,B,\n',
    "short rows": CLEAN.replace("y\n", "y,note\n"),
    "all quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN),
    "wrapped heading": CLEAN.replace(",x", ',"x\n(mm)"'),
    "empty rows": "\n,,\n" + CLEAN.replace("\n", "\n\n , ,\n"),
    "title": 'Plate 7; "old" grid, 20.1 C\npoint x y as measured\n\n' + CLEAN,
    "comments": "# point,x,y\n" + CLEAN.replace("\n", '\n# see,"log\n'),
    "header again": CLEAN.replace("B", "\ufeffpoint,x,y\nB"),
    "exponents": "point,x,y\nMüller,+1.2345E1,-5D-1\nB,1.2345e+03,7.\n",
}


def table_of(content, required=COLUMNS, optional=()):
    data = content.encode() if isinstance(content, str) else content
    return read_table("t.csv", required, optional, data=data)


def values_of(table):
    return table.labels("point"), table.numbers("x").tolist(), table.numbers("y").tolist()


def column_of(cells, separator="\t"):
    return table_of("".join(f"{cell}{separator}\n" for cell in ["x", *cells]), ["x"])


@pytest.mark.parametrize("form", FORMS)
def test_form_gives_the_clean_values(form):
    content = FORMS[form]
    assert values_of(table_of(content)) == VALUES
    assert looks_like_table(content.encode() if isinstance(content, str) else content, COLUMNS)


def test_a_guessed_code_page_gets_a_notice():
    label = "Первая контрольная точка на пластине"
    table = table_of(CLEAN.replace("Müller", label).encode("cp1251"))
    assert table.labels("point") == [label, "B"]
    assert "read as cp1251" in table.notices[0]


@pytest.mark.parametrize(
    ("cells", "separator", "texts"),
    [
        (["1,234.5", "2,000", "12"], "\t", ["1234.5", "2000", "12"]),
        (["1,234,567", "2,000"], "\t", ["1234567", "2000"]),
        (["1.234,5", "2.000"], ";", ["1234.5", "2000"]),
        (["1 234,5", "2\u202f000", "1'234.5"], ";", ["1234.5", "2000", "1234.5"]),
        (["1,234", "0,125"], "\t", ["1.234", "0.125"]),
        (["1,234", "2,500"], ";", ["1.234", "2.500"]),
        (["1.234", "987"], ",", ["1.234", "987"]),
        (["\u22121.50", "\u20132", "\uff11\uff0e\uff15"], ",", ["-1.50", "-2", "1.5"]),
        (["+.5", "1.50e-3", "2E3"], ",", ["0.5", "0.00150", "2000"]),
    ],
)
def test_number_spellings(cells, separator, texts):
    table = column_of(cells, separator)
    assert table.texts("x") == texts
    assert table.numbers("x").tolist() == [float(number) for number in texts]
    assert table.decimals("x") == max(len(number.partition(".")[2]) for number in texts)


@pytest.mark.parametrize(
    ("cells", "separator"),
    [
        (["987", "1,234"], "\t"),
        (["987", '"1,234"'], ","),
        (["987", "1,234"], ";"),
        (["987", "1.234"], ";"),
        (["9.5", "1,234"], ";"),
        (["9,5", "1.234"], ";"),
    ],
)
def test_an_ambiguous_number_names_row_value_and_fix(cells, separator):
    with pytest.raises(InputError, match=r"row 3: x '1.234' could be 1234 or 1\.234; write 1234, or 1.2340"):
        column_of(cells, separator).numbers("x")
    mended = [cells[0], cells[1].replace("234", "2340")]
    assert column_of(mended, separator).numbers("x")[1] == 1.234


def test_another_column_can_settle_the_decimal_mark():
    assert table_of("x\ty\n1,234\t0,5\n", ["x", "y"]).texts("x") == ["1.234"]
    with pytest.raises(InputError, match="could be 1234"):
        table_of("x\ty\n1.234\t0,5\n", ["x", "y"]).texts("x")


@pytest.mark.parametrize(
    "cell", ["NaN", "inf", "n/a", "#DIV/0!", "1_0", "1.2.3", "12,34,5", "1 2", "3-", "1e-99999", "1" * 200]
)
def test_what_is_not_a_number_is_named_by_row(cell):
    with pytest.raises(InputError, match=r"t\.csv, row 3: x '.*' is not a number"):
        column_of(["1", cell]).numbers("x")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the table is empty; it needs the columns point, x, y"),
        ("point,x,y\n", "no data below the header in row 1"),
        ("Plate 7\nid,east,north\n1,2,3\n", "no header row.*point, x, y; row 2 has 'id', 'east', 'north'"),
        ("1,2,3\n4,5,6\n", "no header row found.*row 1 has '1', '2', '3'"),
        ("Title\npoint;x;z\n1;2;3\n", "no column y.*row 2 has 'point', 'x', 'z'"),
        ("point,x,X (mm),y\n1,2,3,4\n", "row 1: columns 2 and 3 are both named x"),
        (CLEAN + "C,,1\n", "row 4: x is empty"),
        (CLEAN + ",1,1\n", "row 4: point is empty"),
        (CLEAN + "#N/A,1,1\n", "row 4: point '#N/A' marks a missing value"),
        (CLEAN + "\x1b[1m,1,1\n", "row 4: point .* has a control character"),
        (CLEAN + "C,1e999,1\n", "row 4: x '1e999' is too large"),
        (CLEAN + "C,1,5,2,5\n", "row 4: 5 cells under a header of 3.*decimal comma"),
        (BLANKS + "C 1\n", "row 4: 2 cells under a header of 3"),
        (CLEAN + 'C,1,"2\nD,3,4\n', "row 4: a quotation mark is not closed"),
        (CLEAN + '"C,1,2\nD,3,4\nE",5,6\n', "row 4: a quotation mark is not closed"),
        (CLEAN + "point,x (um),y\n", "row 4: the header is repeated with other units"),
        (CLEAN + "C\0,1,1\n", "line 4 has a NUL byte"),
        (CLEAN.encode("utf-16")[:-1], "starts as UTF-16-LE but is damaged"),
        (b"%PDF-1.4", "a PDF file"),
    ],
)
def test_faults_are_named(content, message):
    with pytest.raises(InputError, match=message):
        values_of(table_of(content))


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        (CLEAN + "#C,1,2\n", "left out row 4 (starting with #)"),
        ("C,1,2\n" + CLEAN, "row 1 looks like data"),
        (CLEAN.replace("y\n", "y,tmep\n"), "columns not used: 'tmep'"),
        (CLEAN.replace("y\n", "y,dt\n"), "the column dt is empty"),
    ],
)
def test_nothing_is_left_out_silently(content, notice):
    table = table_of(content, optional=["dt"])
    assert values_of(table) == VALUES
    assert not table.has("dt")
    assert [notice in given for given in table.notices] == [True]


def test_one_of_several_columns():
    for header in ("run,Added-Volume [ L ]", "run   added volume (L)"):
        table = table_of(header + ("\n1,2\n" if "," in header else "\n1 2\n"), ["run", AMOUNT])
        assert [name for name in AMOUNT if table.has(name)] == ["added_volume"]
        assert (table.unit("added_volume"), table.unit("run")) == ("L", None)
    with pytest.raises(InputError, match="has the columns volume and weight; keep only one"):
        table_of("run,volume,weight\n1,2,3\n", ["run", AMOUNT])
    with pytest.raises(InputError, match=r"no column \(volume or weight or"):
        table_of("run,litres\n1,2\n", ["run", AMOUNT])


def test_labels_integers_and_repeats():
    assert column_of(["7", "07", "7.0", "-1"]).labels("x") == [7, 7, 7, -1]
    assert column_of(["1.1", "1.10", "Nan"]).labels("x") == ["1.1", "1.10", "Nan"]
    assert column_of(["7", "8.0", "1e2"]).integers("x").tolist() == [7, 8, 100]
    with pytest.raises(InputError, match=r"row 3: x '8\.5' is not a whole number"):
        column_of(["7", "8.5"]).integers("x")
    with pytest.raises(InputError, match="row 2: x '1e30' is too large"):
        column_of(["1e30"]).integers("x")
    with pytest.raises(InputError, match=r"row 4: repeats row 2 \(x 7\)"):
        column_of(["7", "8", "07"]).require_unique("x")


def test_a_long_table_keeps_every_row_and_its_number():
    table = table_of("x,y\n\n" + "".join(f"{n},{n}.5\n" for n in range(60_000)), ["x", "y"])
    assert table.integers("x").tolist() == list(range(60_000))
    assert table.place(len(table) - 1) == "t.csv, row 60002"


def test_files_and_their_limits(tmp_path, monkeypatch):
    path = tmp_path / "plate.csv"
    path.write_bytes(CLEAN.encode())
    table = read_table(path, COLUMNS)
    assert (table.name, table.file_name, table.notices) == (str(path), "plate.csv", [])
    assert table.sha256 == hashlib.sha256(CLEAN.encode()).hexdigest()
    for bad, message in ((tmp_path, "a folder"), (tmp_path / "none", "no such file")):
        with pytest.raises(InputError, match=message):
            read_table(bad, COLUMNS)
    monkeypatch.setattr(body, "MAX_ROWS", 1)
    with pytest.raises(InputError, match="more than the limit of 1 rows"):
        read_table(path, COLUMNS)
    os.truncate(path, text.MAX_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 50 MB"):
        read_table(path, COLUMNS)


def test_a_pipe_is_held_to_the_size_limit(monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 10)
    reader, writer = os.pipe()
    try:
        os.write(writer, CLEAN.encode())  # left open, so an unbounded read would never end
        with pytest.raises(InputError, match="larger than the limit"):
            text.read_bytes(f"/dev/fd/{reader}")
    finally:
        os.close(reader)
        os.close(writer)


@pytest.mark.parametrize(
    ("cells", "labels"),
    [
        (["1E+00", "1.2E+01", "3.000000000000000000e+00", "4"], [1, 12, 3, 4]),
        (["1.000", "12.000"], [1, 12]),
        (["1.000", "12"], ["1.000", "12"]),
        (["2E3", "2"], ["2E3", "2"]),
        (["1.5E+00", "2"], ["1.5E+00", "2"]),
    ],
)
def test_whole_numbers_as_labels(cells, labels):
    assert column_of(cells).labels("x") == labels


@pytest.mark.parametrize("top", ["x\uff08mm\uff09,y\n", "x,y\nmm,\n", "x (mm),y\nmm,mm\n"])
def test_units_in_wide_brackets_or_in_none(top):
    assert table_of(top + "1,2\n", ["x", "y"]).unit("x") == "mm"


def test_a_row_of_totals_gets_a_notice():
    assert table_of(CLEAN + "Total,1246.845,6.5\n").notices == [
        "t.csv: row 4 looks like a total, and is read as a measurement"
    ]
