"""Test each guess that diff makes, with wrong results that it could hide and right ones that must pass."""

import pytest

from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.model import Tolerance
from fanfold.harness.diff.rules import Rules


def agrees(expected, actual, **options):
    return compare(expected, actual, **options).agrees


def column(*values, form="{:>12}"):
    """Return a table whose second column has the values, each formatted by `form`."""
    return " JOINT    ROTATION\n" + "".join(f"{k:6d}{form.format(v)}\n" for k, v in enumerate(values, 1))


def both_ways(first, second, **options):
    """Return the set of verdicts from comparing two printouts in both orders."""
    return {agrees(first, second, **options), agrees(second, first, **options)}


@pytest.mark.parametrize(
    ("near", "first", "second"),
    [
        ("2.715E-02", "0.0", "-3.862E-02"),
        ("2.715E-02", "0.0", "-0.03862"),
        ("2.715E-02", "0.", "1.000E-01"),
        ("2.715D-02", ".0", "4.000D-09"),
        ("2.715E-02", "0.000", "1.000E-04"),
        ("2.715E-02", "1.0", "1.040E+00"),
        ("2.715E-02", "3.E-02", "3.400E-02"),
        ("0.0", "0.0", "4.238E-02"),
        ("0.0", "0.0", "0.04"),
        ("1.2345", "1.5", "1.5321"),
        ("1.1", "1.0", "1.04"),
    ],
)
def test_a_short_number_is_exact_where_its_column_shows_so(near, first, second):
    assert both_ways(column(near, first, near), column(near, second, near)) == {False}


def test_a_short_number_is_exact_amid_exponents_that_are_unchanged():
    assert both_ways(" 2  -2.507E+02  -8.732E+00", " 2  -2.507E+02  -8.7") == {False}
    assert both_ways(" 2  -2.50712E+02  -8.73248E+00", " 2  -2.507E+02  -8.7") == {True}


def test_a_zero_is_exact_under_exponents_with_other_labels():
    assert both_ways(*(f" ALPHA  2.715E-02\n BETA   {value}" for value in ("0.000", "3.000E-04"))) == {False}


def test_a_bare_zero_is_exact_where_the_rest_is_unchanged():
    assert both_ways(" SECTION  .03  -.03  1.", " SECTION  .03  0.0  1.") == {False}
    assert both_ways(" AXIS 1  .0  .0  1.", " AXIS 1  .0  .04  1.") == {False}


@pytest.mark.parametrize("second", ["4.238E-02", "0.04238"])
def test_a_bare_zero_beside_exponents_is_exact(second):
    assert both_ways(" 10  G  0.0   -7.536714E-02", f"10 G {second} -7.536714E-02") == {False}
    assert agrees(
        " 10  G  0.0   -7.536714E-02", "10 G 1.0E-17 -7.536714E-02", tolerance=Tolerance(absolute=1e-12)
    )


@pytest.mark.parametrize(
    ("coarse", "fine"), [("12.1f", "12.4f"), ("12.1f", "12.4E"), ("12.2E", "14.7f"), ("12.3g", "12.6g")]
)
def test_a_whole_column_in_another_format_is_a_rounding(coarse, fine):
    values = 12.3456, 0.0312, -4.5678, 0.5, 0.0, 27.1828
    assert both_ways(*(column(*values, form=f"{{:{form}}}") for form in (coarse, fine))) == {True}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("0.6172+134", "0.6179+134"),
        ("-0.6172+134", "-0.6179+134"),
        ("6.172+34", "6.179+34"),
        ("3.000+7", "3.001+7"),
        ("0.6172 E+34", "0.6179 E+34"),
        ("0.6172D 34", "0.6179D 34"),
        ("1.0E+00 0.6172+134 7", "1.0E+00 0.6179+134 7"),
        ("1.234-100", "1.234-101"),
        ("0.0+3", "0.0+4"),
        ("0.6172+134.", "0.6179+134."),
        ("0.6172+1340.5000+120", "0.6179+1340.5000+120"),
        ("6.1720 +6", "6.1729 +6"),
        ("6.1720 X 10**34", "6.1729 X 10**34"),
        ("12.5-100", "0.0"),
        ("12.5-3", "0.01"),
    ],
)
def test_a_tolerance_is_never_applied_to_a_mantissa(first, second):
    assert both_ways(f" DET = {first}", f" DET = {second}", tolerance=Tolerance(absolute=0.001)) == {False}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("0.5837+112", "5.837E+111"),
        ("0.2946+103", "2.946+102"),
        ("0.2946-103", "2.946-104"),
        ("-0.2946-103", "-2.946e-104"),
        ("2.5-3", "2.5E-03"),
        ("2.5-3", "0.0025"),
        (" 2.5-3", "0.0025"),
        ("3.+7", "3.0E+07"),
        ("1.-3 7.8-3", "1.0E-03 7.8D-03"),
        ("2.5-3", "2.5 -3"),
        ("2.5+3", "2.5 3"),
        ("1.5 E+03", "1500."),
    ],
)
def test_an_exponent_without_its_letter(first, second):
    assert both_ways(f" NORM = {first}", f" NORM = {second}") == {True}
    assert both_ways(
        f" NORM = {first}", f" NORM = {second.replace('5', '6').replace('3', '4').replace('2', '1')}"
    ) == {False}


def test_a_tiny_number_among_exponents_gets_its_tolerance_with_its_exponent():
    first, second = (column("0.1000E-98", value, "0.1000E-98") for value in ("0.6172-134", "0.1100-133"))
    assert agrees(first, second, tolerance=Tolerance(absolute=1e-50))
    assert not agrees(first, second, tolerance=Tolerance(relative=0.1))


@pytest.mark.parametrize(
    ("line", "first", "second"),
    [
        (" PEAK FLOW OF 41.7 CFS GENERATED AT {}", "14:20", "17:45"),
        (" PEAK FLOW   GENERATED AT {}", "14:20", "17:45"),
        (" PEAK POWER GENERATED ON {}", "5/6/77", "5/9/77"),
        (" STORM 3   41.7   GENERATED {}", "5/6/77", "5/9/77"),
        (" ORDER 17 EXECUTED AT {}", "09:30:15", "09:30:16"),
        (" PUMP  RUN AT {}", "14:20", "17:45"),
        (" ELAPSED TIME OF RUN {}", "1:20", "1:45"),
        (" CULVERT, GATE OPENED {}      PAGE 1", "06:30", "09:10"),
        (" CULVERT, GATE OPENED   {}      PAGE 1", "6:30", "9:10"),
        (" CULVERT, SIDE SLOPE   {}      PAGE 1", "1:3", "1:4"),
        (" STORM PEAK   {}      PAGE 1", "14:20:00", "17:45:00"),
        (" GATE OPENED {}    5/6/77   PAGE 1", "06:30", "09:10"),
        (" MAP   SCALE   {}      PAGE 1", "1:24", "1:48"),
        (" TIDES   TIME {}      PAGE 1", "06:30:00", "09:10:00"),
        (" FLOOD OF {}      PAGE 1", "MAY 6, 1977", "MAY 7, 1977"),
        (" FLOODS   START DATE  {}      PAGE 1", "5/6/77", "5/7/77"),
        (" MIX   {}      PAGE 1", "1/2/4", "1/2/3"),
        (" MIX   {}      PAGE 1", "40-35-25", "45-30-25"),
        (" STORM   {}     6/19/24    PAGE 1", "5/6/77", "5/7/77"),
        ("\fFLOWS   5/5/77   PAGE 1\n 1.5\n\fFLOWS   {}   PAGE 2", "5/6/77", "5/7/77"),
        ("\fFLOWS   5/5/77   PAGE 1\n 1.5\n DATE: {}", "5/5/77", "5/7/77"),
        ("\fFLOWS   5/5/77   PAGE 1\n DATE: 5/5/77\n TIME: {}", "14:20", "17:45"),
        (" GENERATED 5/5/77\n 1.5\n GENERATED {}", "5/6/77", "5/7/77"),
    ],
)
def test_a_date_or_time_that_may_be_a_result_is_compared(line, first, second):
    assert both_ways(*(line.format(value) + "\n X = 1.5" for value in (first, second))) == {False}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (" REPORT GENERATED ON 5/6/77 AT 14:20", " REPORT GENERATED ON 6/19/24 AT 09:05"),
        (" FIT V2.1     PRINTED 5/6/77", " FIT V2.1     PRINTED 2024-06-19T09:05:11"),
        (" EXECUTED AT 14:20:03", " EXECUTED AT  9:05:11"),
        ("\fSPAN 2   / SOLVER / MAY 17, 95 / PAGE  1", "\fSPAN 2   / SOLVER / JUN  3, 24 / PAGE  1"),
        ("\fSPAN 2    DATE 5/6/77  TIME 14:20   PAGE 1", "\fSPAN 2    DATE 6/9/24  TIME 09:05   PAGE 1"),
        ("\fSPAN 2    5/6/77   PAGE 1", "SPAN 2 6/9/24 PAGE 1"),
        ("\f5/6/77    SPAN 2   PAGE 1", "\f6/9/24    SPAN 2   PAGE 1"),
        ("\fTEST DATA / SOLVER / MAY 17, 95 / PAGE 1", "\fTEST DATA / SOLVER / JUN 3, 24 / PAGE 1"),
        ("\fGATE OPENED 06:30    5/6/77   PAGE 1", "\fGATE OPENED 06:30    6/9/24   PAGE 1"),
        (
            "\fSPAN    MAY 17, 95   PAGE 1\n DATE:  5/17/95\n END TIME: 15: 3:11",
            "\fSPAN    JUN  3, 24   PAGE 1\n DATE:  6/ 3/24\n END TIME:  9:41: 7",
        ),
    ],
)
def test_a_run_date_may_differ(first, second):
    assert both_ways(first + "\n X = 1.5", second + "\n X = 1.5") == {True}


STEPS = " STEP   SHEAR  MOMENT   N\n    1  412.50 9120.75   3\n    2 8830.25\n{}\n"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (STEPS.format("    3" + "*" * 8), STEPS.format("    3" + "*" * 16)),
        (STEPS.format("    3" + "*" * 16), STEPS.format("    3" + "*" * 20)),
        (STEPS.format("    3" + "*" * 8), STEPS.format("    3        " + "*" * 8)),
        (STEPS.format("    3" + "*" * 8), "STEP SHEAR MOMENT N\n1 412.50 9120.75 3\n2 8830.25\n3 **** ****"),
        (STEPS.format("*" * 13), STEPS.format("*" * 21)),
        (" X = ********", " X = ****************"),
        (" X = ******** 1.5", " X = **** **** 1.5"),
        (" 1 ******** ********", " 1 **************** ********"),
        (" 1 ********\n 2 ********", " 1 ********\n 2 ***************"),
        (" N = ** 1.5", " N = **** 1.5"),
        (" X = ******** Y = 1.5\n Z = 2.5", " X = ************ Y = 1.5\n Z = 2.5"),
    ],
)
def test_asterisks_that_may_be_more_fields_differ(first, second):
    assert both_ways(first, second) == {False}


def test_as_many_overflows_agree_at_any_width():
    wide = "   STEP       SHEAR      MOMENT   N\n      1      412.50     9120.75   3\n"
    wide += "      2     8830.25\n      3"
    assert both_ways(STEPS.format("    3" + "*" * 16), wide + "*" * 24) == {True}
    assert both_ways(STEPS.format("    3" + "*" * 16), wide + " ***********" * 2) == {True}
    assert both_ways(STEPS.format("    3" + "*" * 8), wide + "*" * 24) == {False}


def members(*rows, width=12, heading=("MEMBER", "TENSION", "COMPRESSION"), form=">"):
    """Return a table of numbered rows, in cells of `width` columns that `form` aligns (<, > or ^)."""
    lines = [(number, *row) for number, row in enumerate(rows, 1)]
    if heading:
        lines.insert(0, heading)
    return "\n".join(" " + "".join(f"{cell:{form}{width}}" for cell in line) for line in lines)


MEMBERS = ("18.40", ""), ("", "27.15"), ("9.62", "")


@pytest.mark.parametrize("form", "<>^")
@pytest.mark.parametrize("heading", [("MEMBER", "TENSION", "COMPRESSION"), ("N", "T", "C"), ()])
@pytest.mark.parametrize("row", range(3))
def test_a_value_in_another_column_differs(form, heading, row):
    moved = [cells[::-1] if k == row else cells for k, cells in enumerate(MEMBERS)]
    first, second = (members(*rows, heading=heading, form=form, width=14) for rows in (MEMBERS, moved))
    assert both_ways(first, second) == {False}
    assert [field.note for field in compare(first, second).differences] == ["in another column"]
    assert agrees(first, second, rules=Rules(columns=False))
    assert agrees(first, members(*MEMBERS, heading=heading, form=form, width=19))
    assert agrees(first, "\n".join(" ".join(line.split()) for line in first.splitlines()))
    assert agrees(first, "\n".join("   ".join(line.split()) for line in first.splitlines()))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (members(*MEMBERS), members(*[cells[::-1] for cells in MEMBERS])),
        (members(*MEMBERS), members(MEMBERS[0], ("27.15", ""), MEMBERS[2], width=17)),
        (members(*MEMBERS, width=17), members(MEMBERS[0], ("27.15", ""), MEMBERS[2], width=13)),
        (members(("1.5", "")), members(("", "1.5"))),
        (members(*[("1.5", "")] * 70), members(*[("1.5", "")] * 60, *[("", "1.5")] * 10)),
        (
            "NAME     DEBIT    CREDIT\nRENT     12.50\n",
            "NAME     DEBIT    CREDIT\nRENT               12.50\n",
        ),
        ("N\tT\tC\n1\t1.5\n2\t\t2.5", "N\tT\tC\n1\t1.5\n2\t2.5"),
        ("   1.0   2.0   3.0\n         4.0   5.0\n", "   1.0   2.0   3.0\n   4.0   5.0\n"),
        (
            "1TRUSS\n0  N     T     C\n   1   1.5\n   2         2.5",
            "\fTRUSS\n\n  N     T     C\n  1   1.5\n  2   2.5",
        ),
        ("  N     T     C\n  1   1.5\n  2         2.5", "     N     T     C\n     1   1.5\n     2   2.5"),
    ],
)
def test_other_ways_to_change_column(first, second):
    assert both_ways(first, second) == {False}


def test_a_value_in_another_column_is_no_matter_of_tolerance():
    first, second = members(*MEMBERS), members(MEMBERS[0], ("27.16", ""), MEMBERS[2])
    assert not agrees(first, second, tolerance=Tolerance(ulps=5))
    assert not compare(first, second).needed.numbers


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (" RESULTS OF THE FIT\n SIGMA =        1.5", " RESULTS OF THE FIT\n SIGMA =  1.5"),
        (" MEAN     =  1.5\n STD DEV  =  2.5", " MEAN =  1.5\n STD DEV =  2.5"),
        (" MEAN   1.5\n VARIANCE      2.5", " MEAN            1.5\n VARIANCE        2.5"),
        (
            "  N      X      Y\n  1    1.5    2.5\n  2    3.5    4.5",
            "  N      X      Y\n  1  1.5  2.5\n  2  3.5  4.5",
        ),
    ],
)
def test_spacing_alone_is_no_change_of_column(first, second):
    assert both_ways(first, second) == {True}


@pytest.mark.parametrize("asa", ["auto", "both", "expected", "actual"])
@pytest.mark.parametrize("head", ["BRACKET TEST\nOFFSET   LOAD\n", "1BRACKET TEST\n0OFFSET   LOAD\n", ""])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("-6.820", " 6.820"),
        ("16.820", " 6.820"),
        ("16.820", "26.820"),
        ("-.820", " .820"),
        ("1.820", "0.820"),
    ],
)
def test_column_one_loses_no_sign_and_no_digit(asa, head, first, second):
    assert both_ways(*(f"{head} 4.375   10.0\n{value}   20.0\n" for value in (first, second)), asa=asa) == {
        False
    }


def test_forced_control_yields_to_lines_that_have_none():
    first, second = (f"STEP  LOAD\n{step}    20.0\n" for step in "12")
    comparison = compare(first, second, asa="both")
    assert not comparison.agrees
    assert "line 1 of the expected printout has no carriage control" in comparison.notices[0]
    assert agrees(first, first, asa="both")
    for first, second in (("1  20.0", "2  20.0"), ("- 6.8", "  6.8"), ("-Inf", " Inf")):
        assert both_ways(f" 4.3\n{first}", f" 4.3\n{second}", asa="both") == {False}


def test_a_flag_in_column_one_is_not_taken_for_a_skip():
    assert both_ways(*(f"1   PUMP ON\n{flag}   VALVE OPEN\n    LEVEL 1.5\n" for flag in "01")) == {False}
    assert both_ways(" RESULT\n0\n", " RESULT\n1\n") == {False}


def test_a_minus_is_control_only_where_the_other_side_skipped_two_lines():
    written = "1CARDS\n0FIRST CARD\n 2.5E-01\n-1.3E-02-7.7E-03\n"

    def printed(skip, sign=""):
        return f"\fCARDS\n\nFIRST CARD\n2.5E-01\n{skip}{sign}1.3E-02-7.7E-03\n"

    assert both_ways(written, written.replace("-1.3", " 1.3")) == {False}
    assert both_ways(written, written.replace("-1.3", " -1.3")) == {True}
    assert [agrees(written, printed("\n" * lines)) for lines in range(4)] == [False, False, True, False]
    assert agrees(written, printed("", "-"))
    assert "lacks that sign" in compare(written, printed("\n\n")).notices[0]


@pytest.mark.parametrize(
    "message",
    [
        "Warning: floating underflow, result set to zero",
        "Note: The following floating-point exceptions are signalling: IEEE_DENORMAL",
        "STOP 7",
        "2 warnings were given",
        "3 underflows occurred",
        "IHC208I IBCOM - PROGRAM INTERRUPT - UNDERFLOW",
        "*** underflow in routine HOOP",
        "Solver library initialised",
        "[node 3] done",
    ],
)
@pytest.mark.parametrize("titles", [("1FLYWHEEL", "0RIM", "0HOOP"), ("1     FLYWHEEL", "0  RIM", "0  HOOP")])
def test_a_message_in_column_one_leaves_the_control_of_the_other_lines(message, titles):
    written = f"{titles[0]} SIZING\n{titles[1]} SPEED = 31.42\n{message}\n{titles[2]} STRESS = 7.106\n END\n"
    printed = f"\fFLYWHEEL SIZING\n\nRIM SPEED = 31.42\n{message}\n\nHOOP STRESS = 7.106\nEND\n"
    assert both_ways(written, printed) == {True}
    assert both_ways(written, printed.replace(message, "X" + message[1:])) == {False}
    [lost] = compare(written, printed.replace(message + "\n", "")).differences
    assert lost.expected == (3, 1, message)


@pytest.mark.parametrize("blot", ["????", "9.?7", "?.??", "9.3?", "?", "9.37E+0?"])
def test_only_a_transcript_may_be_illegible(blot):
    clear, blotted = (f" INLET = 12.64\n OUTLET = {value}" for value in ("9.37", blot))
    comparison = compare(clear, blotted, Tolerance(relative=10))
    assert not comparison.agrees
    assert "--transcript" in comparison.notices[0]
    legible = blot != "?"
    assert agrees(blotted, clear) == agrees(clear, blotted, transcript="actual") == legible
    assert not agrees(blotted, clear, transcript="actual")


@pytest.mark.parametrize("zero", ["0.", "0", "0.0", "-0.", "0.000E+00"])
@pytest.mark.parametrize(
    "line", ["    2      {}", "    2   {}   340.", " LOAD ={}", "  {}   {}   7.", " 1.5 -{}"]
)
def test_a_lone_point_is_zero_and_nothing_else(zero, line):
    zero = zero.lstrip("-") if "-" in line else zero
    assert both_ways(line.format(".", "."), line.format(zero, zero)) == {True}
    assert both_ways(line.format(".", "."), line.format("1.", "1.")) == {False}
    assert both_ways(line.format(".", "."), line.format("", "")) == {False}


def test_leading_dots_are_no_zeros():
    assert both_ways(" MOVES . . . . 5", " MOVES . . . 0. 5") == {False}


def test_a_nul_is_a_blank():
    assert agrees(" TANK \0\0\0 LEVEL = 3.85\n\0\0\n", " TANK LEVEL = 3.85")
    assert not agrees(" LEVEL = 3.8\x005", " LEVEL = 3.85")


def pages(*parts, title="1BRIDGE                MAY  6, 1977   PAGE {}"):
    """Return a printout with a page for each part, which is a subtitle and the numbers of its joints."""
    return "".join(
        f"{title.format(page)}\n      {subtitle}\n0   JOINT        DX      DY\n                (M)     (M)\n"
        + "".join(f"{joint:9d}{joint / 7:10.4f}{joint / 9:8.4f}\n" for joint in joints)
        for page, (subtitle, joints) in enumerate(parts, 1)
    )


@pytest.mark.parametrize(
    ("a", "b"), [("LOAD CASE 1", "LOAD CASE 2"), ("WIND", "SNOW"), ("MACH = 0.80", "MACH = 0.85")]
)
def test_no_row_may_pass_under_another_subtitle(a, b):
    expected = pages((a, [1, 2]), (a, [3]), (b, [4, 5]), (a, [6, 7]))
    assert both_ways(expected, pages((a, [1]), (a, [2, 3]), (b, [4]), (b, [5]), (a, [6, 7]))) == {True}
    assert both_ways(expected, pages((a, [1, 2, 3]), (b, [4, 5]), (a, [6]), (a, [7]))) == {True}
    for wrong in (
        [(a, [1, 2]), (b, [3]), (b, [4, 5]), (a, [6, 7])],
        [(a, [1, 2]), (a, [3, 4]), (b, [5]), (a, [6, 7])],
        [(a, [1, 2]), (a, [3]), (b, [4, 5, 6]), (a, [7])],
        [(a, [1, 2]), (a, [3]), (b, [4, 5, 6, 7])],
    ):
        assert both_ways(expected, pages(*wrong)) == {False}


def test_no_row_may_pass_under_another_title_or_other_units():
    def titled(*parts):
        return "".join(f"\f{title}      PAGE {k}\n{rows}\n" for k, (title, rows) in enumerate(parts, 1))

    first = titled(("TENSION", " 1 1.5\n 2 2.5"), ("COMPRESSION", " 3 3.5"))
    assert both_ways(first, titled(("TENSION", " 1 1.5"), ("COMPRESSION", " 2 2.5\n 3 3.5"))) == {False}
    moved = pages(("WIND", [1]), ("WIND", [2, 3]))
    assert both_ways(pages(("WIND", [1, 2]), ("WIND", [3])), "(MM)".join(moved.rsplit("(M)", 1))) == {False}


@pytest.mark.parametrize("second", ["\n  N   STRESS   STRAIN\n", "\n  SNOW LOAD\n  N       DX       DY\n"])
def test_a_heading_is_no_repeat_once_another_table_has_begun(second):
    top = "\fBRIDGE      PAGE {}\n  WIND LOAD\n  N       DX       DY\n"
    rows = [f"  {k}      {k}.5      {k}.7\n" for k in range(1, 6)]
    first, second = (
        "".join([top.format(1), rows[0], second, *rows[1:cut], top.format(2), *rows[cut:]]) for cut in (3, 4)
    )
    assert both_ways(first, second) == {False}


def test_a_result_that_tops_each_page_is_not_a_header():
    first = "\fRUN    PAGE 1\n X = 1.0\n Y = 2.0\n\fRUN    PAGE 2\n X = 1.0\n Y = 3.0\n"
    assert both_ways(first, "\fRUN    PAGE 1\n X = 1.0\n Y = 2.0\n Y = 3.0\n") == {False}


@pytest.mark.parametrize(
    "header",
    [
        "\fFLOW      PAGE {}\n MACH = 0.80",
        "\fFLOW      PAGE {}\n CASE 7\n\n  N       X\n ----------",
        "\fFLOW      PAGE {}\n      1       2       3",
        "\fFLOW\n  POINT   UPPER   LOWER\n  NO.     BOUND   BOUND",
        "\fFLOW      PAGE {}\n 10 KIP LOAD ON SPAN 2\n  POINT   X(1)   X(2)\n   -      FT     FT/S",
        "\fFLOW      PAGE {}\n F O R C E S   ( B A R 2 )\n BAR    MOMENT    SHEAR\n ID.   PLANE 1  PLANE 2",
        "\fFLOW      PAGE {}\n 1.5 G PULL UP   LIMIT   CASE 2\n TIME = 0.5\n (REAL)\n  N     X     Y",
        "\f      PAGE {}\n FLOW\n  POINT       X",
    ],
)
def test_headers_of_many_shapes_may_fall_elsewhere(header):
    def cut_at(length):
        rows = [f"{k:5d}{k / 7:8.3f}{k / 9:8.3f}" for k in range(12)]
        return "\n".join(
            line for k in range(0, 12, length) for line in [header.format(k), *rows[k : k + length]]
        )

    assert both_ways(cut_at(4), cut_at(5)) == both_ways(cut_at(7), cut_at(12)) == {True}


def test_a_listing_of_text_may_be_repaginated_too():
    def cut_at(length):
        rows = [f"{k:4d}  CALL {name}(A,B)" for k, name in enumerate(["OPEN", "READ", "SOLVE", "SHUT"] * 3)]
        header = "1FRAME       PAGE {}\n   LEVEL 2.0 COMPILER - SOURCE LISTING"
        return "\n".join(
            line for k in range(0, 12, length) for line in [header.format(k), *rows[k:][:length]]
        )

    assert both_ways(cut_at(4), cut_at(5)) == {True}
    assert both_ways(cut_at(4), cut_at(5).replace("SOLVE", "SOLVF", 1)) == {False}
