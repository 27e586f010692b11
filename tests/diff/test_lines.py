"""Carriage control, stamps, page headers, and the alignment of rows. All printouts are synthetic."""

import random

import pytest

from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.model import Tolerance
from fanfold.harness.diff.rows import align

ASA = "T\n1     RESULTS\n0  MEAN      1.5\n+                  FLAGGED\n-  1   2.5\n   2   3.5\n2\nS\n"
RENDERED = "\f     RESULTS\n\n  MEAN      1.5   FLAGGED\n\n\n  1   2.5\n  2   3.5\n"


def kinds_and_texts(expected, actual, **options):
    """Return the kind and the text of each difference between two printouts."""
    differences = compare(expected, actual, **options).differences
    return [(field.kind, field.expected.text or field.actual.text) for field in differences]


def test_either_side_may_have_carriage_control():
    for first, second in ((ASA, RENDERED), (RENDERED, ASA), (ASA, ASA)):
        comparison = compare(first, second)
        assert comparison.agrees
        assert comparison.asa == (first is ASA, second is ASA)


def test_an_overprinted_field_keeps_its_own_line():
    [difference] = compare(ASA, RENDERED.replace("FLAGGED", "CLEAR")).differences
    assert difference.expected == (4, 20, "FLAGGED")


def test_overprinting_hides_nothing():
    assert kinds_and_texts("1TITLE\n  1.5\n+ 2.5\n", "1TITLE\n  1.5\n+ 2.6\n") == [("number", "2.5")]
    assert compare("A    1.5\r  2\nB\n", "A 2  1.5\nB\n").agrees


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("1.5 2.0\n0.5 3.0\n", "0.5 2.0\n0.5 3.0\n"),
        (" X\n 2.0\n-1.5\n", " X\n 2.0\n 1.5\n"),
        (" X\n\n-1.5\n", " X\n\n 1.5\n"),
        (" 99  1.0\n100  2.0\n", " 99  1.0\n200  2.0\n"),
        ("  N  X\n1  2.0\n0  3.0\n", "  N  X\n0  2.0\n0  3.0\n"),
        ("1 APPLES 3\n2 PEARS 4\n  TOTAL 7\n", "0 APPLES 3\n2 PEARS 4\n  TOTAL 7\n"),
        ("1  5.0\n   6.0\n", "   5.0\n   6.0\n"),
    ],
)
def test_data_in_column_one_is_not_control(first, second):
    assert kinds_and_texts(first, second)
    assert kinds_and_texts(second, first)


def test_the_other_side_or_the_user_decides_that_column_one_is_control():
    bare = "1  1.5\n   2.5\n0  3.5\n"
    assert compare(bare, "\f  1.5\n  2.5\n\n  3.5\n").agrees
    assert "--asa" in compare(bare, "1.5\n2.5\n3.5\n").notices[0]
    assert compare(bare, "1.5\n2.5\n3.5\n", asa="expected").agrees
    assert not compare(ASA, RENDERED, asa="neither").agrees


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("DATE OF COMPUTER RUN IS 12/29/72", "DATE OF COMPUTER RUN IS  1/ 2/26"),
        ("DATE OF COMPUTER RUN IS 12/29/7?", "Date of computer run is 2026-01-02"),
        ("COMPUTER RUN ON 03/16/73   AT 08 HRS  13 MIN", "COMPUTER RUN ON 11/01/26 AT 23 HRS  5 MIN"),
        ("RUN DATE: 29-DEC-72 08:13:22", "RUN DATE: Jan 2, 2026 9:00 PM"),
        ("FIT  12/29/72  08.13.22   PAGE 1", "FIT  01/02/26  09.00.00   PAGE 7"),
    ],
)
def test_run_dates_are_passed_over_and_counted(first, second):
    comparison = compare(first + "\nX 1.5", second + "\nX 1.5")
    assert comparison.agrees
    assert comparison.passed_over.run_dates == 2


@pytest.mark.parametrize(
    "line",
    [
        "MEASUREMENT DATE 7/{}/72",
        "8.3-H TANK CALIBRATION RUN #1  9/{}/71",
        "CALIBRATION RUN ON 9/{}/71",
        "DATE OF MEASUREMENT 7/{}/72     PAGE 1",
        "COMPUTER RUN ON 03/16/73  CASE {}",
        "CASE {}     PAGE 1",
        "FROM DBR 2241 PAGE {}",
        "PAGE {}   1.5",
    ],
)
def test_other_dates_and_numbers_are_data(line):
    assert kinds_and_texts(line.format(17), line.format(18)) == [("number", "17")]


def paged(body, length, title="FIT OF PLATE 7      PAGE {}", feed="\f"):
    """Return the rows of `body` in pages of `length` rows, each with a title and column headings."""
    pages = [body[start : start + length] for start in range(0, len(body), length)]
    return "".join(
        f"{feed}{title.format(number)}\n\n POINT        X        Y\n" + "\n".join(page) + "\n"
        for number, page in enumerate(pages, 1)
    )


def table(count, seed=1):
    """Return `count` rows, each with a point number and two random coordinates."""
    rng = random.Random(seed)
    return [f"{k:6d} {rng.uniform(-99, 99):8.3f} {rng.uniform(-99, 99):8.3f}" for k in range(count)]


@pytest.mark.parametrize("title", ["FIT OF PLATE 7      PAGE {}", "FIT OF PLATE 7", "8.3-H TANK RUN 1"])
@pytest.mark.parametrize("feed", ["\f", ""])
@pytest.mark.parametrize("length", [7, 10, 99])
def test_headers_may_fall_elsewhere_and_no_line_is_lost_among_them(title, feed, length):
    body = table(30)
    body[10] = body[20] = body[21] = " NO CONVERGENCE"
    body[14] = body[0]
    body[7] = body[28] = " POINT 7 REJECTED"
    expected = paged(body, 10, title)
    assert kinds_and_texts(expected, paged(body, length, title, feed)) == []
    for lost in range(len(body)):
        actual = paged(body[:lost] + body[lost + 1 :], length, title, feed)
        assert kinds_and_texts(expected, actual) == [("missing_line", body[lost].strip())]
        assert kinds_and_texts(actual, expected) == [("extra_line", body[lost].strip())]


def test_headers_are_counted_and_a_changed_one_differs():
    expected = paged(table(30), 10)
    passed = compare(expected, paged(table(30), 30)).passed_over
    assert (passed.page_numbers, passed.header_lines) == (4, 4)
    assert kinds_and_texts(expected, expected.replace("7      PAGE 2", "8      PAGE 2")) == [("number", "7")]


def test_a_lost_page_of_repeated_lines_is_missing():
    page = "\fSUMMARY\nNO ERRORS\n"
    assert kinds_and_texts(page * 2, page) == [("missing_line", "SUMMARY"), ("missing_line", "NO ERRORS")]


def test_missing_and_extra_lines_have_a_place_on_both_sides():
    missing, extra = compare("A 1\nB 2\nC 3\nD 4\n", "A 1\nC 3\nD 4\n\n  E 5\n").differences
    assert missing[:4] == ("missing_line", "differs", (2, 1, "B 2"), (2, 1, ""))
    assert extra[:4] == ("extra_line", "differs", (5, 1, ""), (5, 3, "E 5"))


CHANGES = {
    "none": lambda k, x, y: f"{k:6d} {x:8.3f} {y:8.3f}",
    "format": lambda k, x, y: f"{k} {x:.6E} {y:.6E}",
    "last digit": lambda k, x, y: f"{k} {x + 0.001:.3f} {y - 0.001:.3f}",
    "single column": lambda k, x, y: f"{k + 5000} {x:.3f} {-y:.3f}",
    "every value": lambda k, x, y: f"{k} {x + 500:.3f} {y + 500:.3f}",
}


@pytest.mark.parametrize("change", CHANGES)
def test_rows_realign_after_missing_blocks_with_work_in_proportion(change, monkeypatch):
    calls = []
    likeness = align.Aligner.likeness
    monkeypatch.setattr(align.Aligner, "likeness", lambda *args: calls.append(1) or likeness(*args))
    rows = table(1000)
    lost = {3, *range(100, 300), 640, *range(900, 910)}
    actual = [CHANGES[change](k, *map(float, row.split()[1:])) for k, row in enumerate(rows) if k not in lost]
    actual.insert(500, "A STRAY LINE")
    differences = compare("\n".join(rows), "\n".join(actual)).differences
    assert {d.expected.line - 1 for d in differences if d.kind == "missing_line"} == lost
    assert [d.actual.line for d in differences if d.kind == "extra_line"] == [501]
    assert len(calls) < 8 * len(rows)


def test_rows_realign_among_lines_that_repeat():
    rng = random.Random(2)
    rows = [f"VALUE {rng.randrange(5)}.5" for _ in range(2000)]
    actual = rows[:300] + rows[301:900] + rows[905:1500] + rows[1501:]
    assert [kind for kind, _ in kinds_and_texts("\n".join(rows), "\n".join(actual))] == ["missing_line"] * 7


def test_rows_that_agree_in_order_are_never_shifted():
    expected, actual = ("\n".join(f"{(k + shift) / 1000:.3f}" for k in range(200)) for shift in (0, 1))
    assert compare(expected, actual, Tolerance(ulps=1)).counts.within_tolerance == 200


def test_lines_out_of_order_differ():
    rows = table(50)
    assert kinds_and_texts("\n".join(rows), "\n".join([*rows[1:], rows[0]])) == [
        ("missing_line", rows[0].strip()),
        ("extra_line", rows[0].strip()),
    ]


@pytest.mark.parametrize(
    "text", ["", " \n\f\n", "TITLE  PAGE 1\nDATE OF COMPUTER RUN IS 12/29/72\n", "X ?.?\n"]
)
def test_nothing_to_compare_is_no_pass(text):
    comparison = compare(text, text)
    assert comparison.empty
    assert not comparison.agrees
