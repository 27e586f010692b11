"""Test how the fields of one expected line are compared with those of one actual line."""

from decimal import Decimal
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.fields.values import judge
from fanfold.harness.diff.model import KnownField, NumberTolerance, Tolerance
from fanfold.harness.errors import InputError


def outcomes(expected, actual, **bounds):
    return [field.outcome for field in compare(expected, actual, Tolerance(**bounds)).fields()]


def differences(expected, actual, **bounds):
    found = compare(expected, actual, Tolerance(**bounds)).differences
    return [(difference.expected.text, difference.actual.text) for difference in found]


@pytest.mark.parametrize(
    ("first", "second", "numbers"),
    [
        ("-12.345-67.890", "-12.345 -67.890", 2),
        ("1.16561736E-02-3.91210146E-03", "0.0116561736 -3.91210146e-3", 2),
        ("1.50E-023.50E-01", ".0150 .350", 2),
        ("0.1000E 01 0.25D+02", "1.000 25.", 2),
        ("0.1000E 010.2000E 02", "1.000 20.00", 2),
        (".707 -.5", "0.707 -0.5", 2),
        ("-0 -.000 -0.0E+00", "0 0.000 0.0", 3),
        ("0.1234-100", "1.234E-101", 1),
        ("1.234-100", "1.234 -100", 2),
        ("12.345678.901", "12.345 678.901", 2),
        ("12.345678.901", "12.34 5678.901", 2),
        ("12.345678.901", "12.34500 678.90100", 2),
        ("12.345.901", "12.345 0.901", 2),
        ("100.200.300.", "100. 200. 300.", 3),
        ("X=1.5,Y=2", "  X = 1.5 ,\tY = 2  ", 2),
        ("\x1b[1;31m1.5\x1b[0m", "1.5", 1),
        ("CASE10", "CASE  10", 1),
        ("RUN NO.5", "RUN NO. 5", 1),
        ("SUM.......1.5", "SUM....... 1.5", 1),
        ("NaN +Inf 1", "nan Infinity 1", 3),
        ("***** 1", "******** 1", 1),
        ("CAF\u00c9 1", "CAFE\u0301 1", 1),
        ("WHAT? 1", "WHAT?   1", 1),
        ("\N{MINUS SIGN}1.5", "-1.5", 1),
    ],
)
def test_the_same_numbers_are_equal_in_any_format(first, second, numbers):
    for pair in ((first, second), (second, first)):
        assert outcomes(*pair) == ["equal"] * numbers
        assert compare(*pair).counts.equal == numbers


@pytest.mark.parametrize(
    ("first", "second", "found"),
    [
        ("-12.345-67.890", "-12.345 67.890", ("-67.890", "67.890")),
        ("12.345678.901", "12.345 679.901", ("678.901", "679.901")),
        ("1.5 2.5", "1.5 NaN", ("2.5", "NaN")),
        ("1.5 2.5", "Infinity 2.5", ("1.5", "Infinity")),
        ("Inf", "-Inf", ("Inf", "-Inf")),
        ("X = 1.5 2.5", "X = ***** 2.5", ("1.5", "*****")),
        ("1.5 2.5 3.5", "1.5 3.5", ("2.5", "")),
        ("7 NEGATIVE 1.5", "7 1.5", ("NEGATIVE", "")),
        ("0.0000E+00", "0.1234E-07", ("0.0000E+00", "0.1234E-07")),
        ("0.9999E+00", "0.1000E+01", ("0.9999E+00", "0.1000E+01")),
        ("12", "12.4", ("12", "12.4")),
        ("1.23", "1.236", ("1.23", "1.236")),
        ("1?.5", "12.6", ("1?.5", "12.6")),
        ("1?.5", "-12.5", ("1?.5", "-12.5")),
        (
            "1.0000000000000000001",
            "1.0000000000000000002",
            ("1.0000000000000000001", "1.0000000000000000002"),
        ),
    ],
)
def test_a_changed_field_is_the_only_difference(first, second, found):
    assert differences(first, second) == [found]
    assert differences(second, first) == [found[::-1]]


@pytest.mark.parametrize(
    ("first", "second"), [("1 23", "12 3"), ("12 5.0", "125.0"), ("1. 5", "1.5"), ("1.2 34", "1.2034")]
)
def test_a_blank_that_moves_changes_the_numbers(first, second):
    assert differences(first, second)
    assert differences(second, first)


def test_touching_fields_are_cut_like_those_of_a_nearby_row():
    expected = " 1.23 456.789\n12.345678.901\n"
    assert differences(expected, expected.replace("345678", "346678"), absolute=0.01) == [
        ("5678.901", "6678.901")
    ]
    integers = "   11 99999\n   12100000\n"
    assert compare(integers, "11 99999\n12 100000\n").counts.equal == 4


def test_touching_fields_are_not_cut_without_evidence():
    assert differences("12.345678.901", "12.346678.901", ulps=1) == [("12.345678.901", "12.346678.901")]
    assert outcomes("12.345678.901", "12.345678.902", ulps=1) == ["equal", "within_tolerance"]
    assert not differences("1.000 12.345678.901", "1.000 12.346678.901", ulps=1)


def test_fewer_digits_agree_but_not_silently():
    assert outcomes("1.23", "1.2349") == ["rounded"]
    assert not compare("1.23", "1.2349").notices
    coarse = compare("1.2349 1.500", "1.2 1.5")
    assert coarse.agrees
    assert (coarse.counts.fewer_digits, coarse.counts.equal) == (1, 1)
    assert "fewer digits in 1" in coarse.notices[0]
    assert differences("1.2349 1.500", "1.2 1.5", every_digit=True) == [("1.2349", "1.2")]


@pytest.mark.parametrize(
    ("bound", "enough", "too_little"),
    [("ulps", 1, 0.9), ("absolute", 0.1, 0.0999), ("relative", 0.1, 0.0999)],
)
def test_a_bound_is_inclusive_and_exact(bound, enough, too_little):
    assert outcomes("1.0", "1.1", **{bound: enough}) == ["within_tolerance"]
    assert outcomes("1.0", "1.1", **{bound: too_little}) == ["differs"]
    assert outcomes("DF 12", "DF 13", **{bound: 100}) == ["differs"]


@pytest.mark.parametrize("bound", [-1, float("nan"), float("inf")])
def test_a_negative_or_non_finite_bound_is_refused(bound):
    with pytest.raises(InputError, match="finite and not negative"):
        Tolerance(absolute=bound)


def test_a_question_mark_makes_a_number_illegible():
    assert outcomes("1?.5 ??? 1.0E+0? 2.? 3", "12.5 -4.25 100. 2.? 3") == ["illegible"] * 4 + ["equal"]
    assert not compare("1?.5", "12.5").agrees


@given(st.lists(st.from_regex(r"-?[019?]{1,2}\.[059?]", fullmatch=True), min_size=2, max_size=2))
def test_an_illegible_number_differs_by_the_least_of_its_readings(pair):
    def readings(text):
        return [
            Decimal("".join(marks)) for marks in product(*("0123456789" if m == "?" else m for m in text))
        ]

    least = min(abs(a - b) for a in readings(pair[0]) for b in readings(pair[1])) * 10
    outcome, ulps = judge(*pair, NumberTolerance())
    assert (ulps if outcome == "differs" else 0) == least


@given(
    st.floats(-1e6, 1e6),
    st.sampled_from([".2f", ".5f", ".3E", ".8E"]),
    st.sampled_from([".1f", ".6f", ".5e"]),
)
def test_one_value_agrees_in_any_two_formats(value, first, second):
    # With no column to show its format, a bare 0.0 across from an exponent is zero itself.
    exact_zero = value != 0 and "E" in first and format(abs(value), second) == "0.0"
    assert compare(format(value, first), format(value, second)).agrees != exact_zero


@given(st.lists(st.text("0123456789 .-+E?*Xn\f\r\n", max_size=40), min_size=2, max_size=2))
def test_any_text_is_compared_and_agrees_with_itself(texts):
    assert not compare(texts[0], texts[0]).differences
    comparison = compare(*texts)
    assert sorted(comparison.differences, key=repr) == sorted(
        (field for field in comparison.fields() if field.outcome == "differs"), key=repr
    )


@given(
    st.lists(st.sampled_from([" 12", "-.5", " -1.5E-02", " 0.1E 01", " 1?.5", " X", " NaN", " 2d3", "\n 7"]))
)
def test_equal_lines_are_counted_as_they_would_be_listed(parts):
    comparison = compare("".join(parts), "".join(parts), asa="neither")
    listed = [field.outcome for field in comparison.fields()]
    assert (comparison.counts.compared, comparison.counts.illegible) == (
        len(listed),
        listed.count("illegible"),
    )


def test_numbers_too_large_for_a_float_are_compared():
    assert differences("1.0E+999 " + "1" * 5000, "1.0E-999 " + "1" * 4999 + "2")[1] == (
        "1.0E+999",
        "1.0E-999",
    )


def test_the_worst_come_first_with_place_and_size():
    found = compare("A 1.00\nB 2.00  3.00\nEND", "\nA 1.01\nB 2.50 NaN\nSTOP").differences
    assert [(d.kind, d.expected[:2], d.actual[:2], d.ulps) for d in found] == [
        ("number", (2, 9), (3, 8), None),
        ("number", (2, 3), (3, 3), 50),
        ("number", (1, 3), (2, 3), 1),
        ("text", (3, 1), (4, 1), None),
    ]


def test_meaning_comes_from_label_or_heading():
    text = (
        "RESULTS\n"
        "FIRST X   2.75 INCHES    FIRST Y   685.55 LITERS\n"
        "MEAN   1.0   2.0\n"
        "                            INDIVIDUAL\n"
        " POINT   X ADJ    SIGN     CONTRIBUTION\n"
        "     6    8.28  NEGATIVE       15.0642\n"
        "n x y\n"
        "1 2.5 3.5\n"
    )
    assert [field.meaning for field in compare(text, text).fields()] == [
        *("FIRST X", "FIRST Y", "MEAN", "MEAN, value 2"),
        *("POINT", "X ADJ", "INDIVIDUAL CONTRIBUTION", "n", "x", "y"),
    ]


def test_an_allowance_is_asked_for_only_when_needed_and_is_counted():
    asked = []

    def known(line):
        def field(column, name):
            return KnownField(column, 6, name, lambda: asked.append(name) or 0.02)

        return [field(2, "a"), field(8, "b"), field(14, "c")] if line == 1 else []

    comparison = compare("1TITLE\n0  1.00  2.00  3.00\n", "TITLE\n1.00 2.02 3.03\n", known=known)
    assert [field.outcome for field in comparison.fields()] == ["equal", "within_allowance", "differs"]
    assert asked == ["b", "c"]
    assert comparison.counts.within_allowance == 1
    assert [(d.meaning, d.expected.column) for d in comparison.differences] == [("c", 16)]


def test_known_fields_show_where_touching_numbers_are_cut():
    def known(line):
        return [KnownField(1, 2, "point"), KnownField(3, 6, "x")]

    assert compare("12345.67", "12 345.67", known=known).counts.equal == 2
    assert [d.meaning for d in compare("12345.67", "13345.67", known=known).differences] == ["point"]


@pytest.mark.parametrize(
    "text",
    [
        " PEAK FLOW OF 41.7",
        " FLOW 41.7 CFS GENERATED AT 14.5",
        " X = 1.0 METRES PER STEP = 14.5",
        "    10   G   14.5",
        "     3 ROOTS BELOW   14.5",
        " RESULTS OF THE SECOND FIT\n    1.5     14.5",
        " POINT      X\n     1    2.5\n THE MEAN LIES AT 14.5",
        "  .249 = STANDARD ERROR OF GRID 1320",
    ],
)
def test_no_meaning_is_given_on_a_stray_word(text):
    *_, last = compare(text, text).fields()
    assert last.meaning == ""
