"""Run `fanfold diff` on invented pairs of printouts, each of which shows one way to get a verdict wrong."""

from pathlib import Path

import pytest

from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.rules import load_rules

PAIRS = Path(__file__).parent / "pairs"


def read_pair(name):
    return [(PAIRS / name / f"{side}.txt").read_text() for side in ("expected", "actual")]


@pytest.mark.parametrize(
    ("name", "options", "status"),
    [
        ("plot-point", [], 1),
        ("plot-point", ["--strict"], 1),
        ("mark-column", [], 1),
        ("mark-column", ["--strict"], 1),
        ("exponent-touches-field", ["--abs", 0.001], 1),
        ("exponent-touches-field", ["--abs", 0.001, "--strict"], 1),
        ("exponent-touches-field", ["--rel", 0.0001], 0),
        ("spaced-exponent", ["--abs", 0.01], 1),
        ("short-expected", ["--rel", 1e-6, "--strict"], 1),
        ("header-line-lost", [], 1),
        ("two-dates", [], 1),
        ("wrapped-list", [], 1),
        ("wrapped-list", ["--unwrap"], 0),
        ("wrapped-list", ["--unwrap", "--strict"], 0),
        ("named-count", ["--rel", 0.1], 1),
        ("named-count", ["--rules", PAIRS / "named-count" / "rules.toml"], 0),
        ("clock-column", [], 1),
        ("clock-column", ["--mask", r"\d\d:\d\d:\d\d"], 0),
        ("tabs", [], 0),
        ("tabs", ["--strict"], 0),
        ("minus-exponent-abs", ["--abs", 1e-6], 0),
        ("minus-exponent-abs", ["--abs", 1e-10], 1),
        ("indented-free-format", [], 0),
    ],
)
def test_each_pair_gets_its_status(cli, name, options, status):
    done = cli("diff", PAIRS / name / "expected.txt", PAIRS / name / "actual.txt", *options)
    assert done.exit_code == status, done.output


def paginated(rows_per_page, lost=None):
    """Return a table in pages. `lost` is the page and the index of a header line to leave out."""
    rows = [f"{stage:11.2f}{stage**2.5:11.2f}" for stage in range(1, 17)]
    lines = []
    for page, start in enumerate(range(0, len(rows), rows_per_page), 1):
        header = [
            f"1     WEIR RATING                    PAGE {page:3d}",
            "      SHARP CREST, FREE FLOW",
            "      NORTH CHANNEL",
            "0     STAGE       FLOW",
            "     (FEET)      (CFS)",
        ]
        lines += [line for index, line in enumerate(header) if (page, index) != lost]
        lines += rows[start : start + rows_per_page]
    return "\n".join(lines)


@pytest.mark.parametrize("page", [2, 3, 4])
@pytest.mark.parametrize("index", [1, 2, 3, 4])
def test_a_header_line_that_is_lost_while_the_pages_break_elsewhere_is_a_difference(page, index):
    assert compare(paginated(6), paginated(5)).agrees
    assert not compare(paginated(6), paginated(5, (page, index))).agrees
    assert not compare(paginated(5, (page, index)), paginated(6)).agrees


@pytest.mark.parametrize(
    "title",
    [
        "1  GIRDER     JUNE  9, 1988   FRAMEX  {}   PAGE 1",
        "1  FRAMEX  {}     GIRDER     JUNE  9, 1988   PAGE 1",
        "1  GIRDER   RUN DATE 6/9/88    FRAMEX  {}   PAGE 1",
        "1  GIRDER     FRAMEX RELEASE  {}   PAGE 1",
    ],
)
def test_a_release_date_is_compared(title):
    first, second = (title.format(date) + "\n   24.00   811.35" for date in (" 4/12/86", "10/30/87"))
    assert not compare(first, second).agrees


def test_free_format_may_keep_its_indent_but_a_row_may_not_lose_its_gap():
    expected, actual = read_pair("indented-free-format")
    assert compare(actual, expected).agrees
    table = "    1 3.50\n    2 {}\n    3 1.25\n"
    assert not compare(table.format("        7.25"), table.format("7.25")).agrees


def test_a_mainframe_line_end_ends_a_line(cli, tmp_path):
    lines = [" PUMP TEST", "   HEAD   FLOW", *(f"{head:7.2f}  3.125" for head in range(20))]
    (tmp_path / "iconv").write_text("\x85".join(lines) + "\x85", encoding="utf-8")
    (tmp_path / "plain").write_text("\n".join(lines))
    assert cli("diff", tmp_path / "iconv", tmp_path / "plain").exit_code == 0
    assert compare("A 1.5\x85B 2.5", "A 1.5\nB 2.6").differences[0].expected.line == 2


def test_a_pattern_matches_a_tab_or_the_blanks_that_it_stands_for():
    for pattern in (r"^CPU\tTIME", "^CPU +TIME"):
        assert compare("CPU\tTIME 1\nX 1.5", "CPU\tTIME 2\nX 1.5", rules=load_rules(ignore=pattern)).agrees
