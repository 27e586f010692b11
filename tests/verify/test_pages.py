"""The engines' printouts against the golden pages: wording and order count, and spacing does not."""

import re
from dataclasses import replace
from functools import cache

import pytest

from fanfold.golden.cases import golden_cases
from fanfold.golden.lines import page_lines, table_lines
from fanfold.harness.subjects import SUBJECTS
from fanfold.harness.verify.facing import facing_pages
from fanfold.harness.verify.judge import judge_recipe_output
from fanfold.harness.verify.wording import PagePosition, line_text, wording_differences
from fanfold.port.calib import avgres, header
from fanfold.port.cuds import convrt
from fanfold.port.runtime.format import Format

PAGES = {case.name: case for case in golden_cases() if case.page()}
PAGE = page_lines(
    "1 | TOTALS  9/?7/71\n2 | SUM [1.5] LITERS  ; sum\n... | Lost.\n4 | MEAN [2.5]  ; mean\n5 | END", "a page"
)
PRINTOUT = ["TOTALS 9/17/71", "SUM 1.5 LITERS", "ANYTHING 7.0", "MEAN 2.5", "END"]


@cache
def port_output(name):
    """Return what the recipe of the named case computes on the port alone."""
    subject = next(subject for subject in SUBJECTS if subject.report == PAGES[name].report)
    output = getattr(subject.golden, PAGES[name].recipe)(PAGES[name])
    return replace(output, engines={"port": output.engines["port"]})


def judged_with(name, change):
    """Judge the named case after `change` has altered the lines of the port's printout."""
    output = port_output(name)
    return judge_recipe_output(PAGES[name], replace(output, sheets={"port": change(output.sheets["port"])}))


def test_every_printout_of_the_two_programs_is_a_page():
    figures = {"nos57": (5, 6, 7, 25, 29, 30), "cuds": (8, 9, 10, 11)}
    assert list(PAGES) == [f"{report}-figure{k}" for report, numbers in figures.items() for k in numbers]


@pytest.mark.parametrize("name", PAGES)
def test_spacing_does_not_count(name):
    assert judged_with(name, lambda lines: [" ".join(line.split()) for line in lines]).passed
    assert judged_with(name, lambda lines: [f"\t{line}".replace(" ", "   ") for line in lines]).passed


@pytest.mark.parametrize("name", PAGES)
def test_every_word_of_a_page_counts(name):
    labels = " ".join(part for line in PAGES[name].page() for part in line.parts if isinstance(part, str))
    words = set(re.findall("[A-Z]+", labels))
    assert len(words) > 10
    for word in words:
        other = re.compile(rf"(?<![A-Z]){word}(?![A-Z])")
        judged = judged_with(name, lambda lines, other=other: [other.sub("QQ", line) for line in lines])
        assert not judged.passed, word


@pytest.mark.parametrize(
    ("printout", "differences"),
    [
        (PRINTOUT, {}),
        (PRINTOUT[:2] + PRINTOUT[3:], {}),
        (PRINTOUT[:4], {PagePosition(4): ""}),
        ([*PRINTOUT, "PAGE 2"], {PagePosition(5, lines_above=1): "PAGE 2"}),
        (
            ["computer run on 03/16/73", *PRINTOUT],
            {PagePosition(0, lines_above=1): "computer run on 03/16/73"},
        ),
        ([*PRINTOUT, "MORE"], {PagePosition(5, lines_above=1): "MORE"}),
        ([PRINTOUT[0], "MORE", *PRINTOUT[1:]], {PagePosition(1, lines_above=1): "MORE"}),
        (["TOTALS 9/18/71", *PRINTOUT[1:]], {PagePosition(0): "TOTALS 9/18/71"}),
        ([PRINTOUT[0], "SUM 1.6 LITERS", *PRINTOUT[2:]], {PagePosition(1): "SUM 1.6 LITERS"}),
        ([], {PagePosition(k): "" for k in (0, 1, 3, 4)}),
    ],
)
def test_only_a_gap_excuses_a_line(printout, differences):
    assert wording_differences(PAGE, {}, printout) == differences


def test_order_counts_even_beside_a_gap():
    assert wording_differences(PAGE, {}, [PRINTOUT[k] for k in (0, 3, 2, 1, 4)])


def test_a_value_must_stand_in_its_own_place():
    values = {("sum", "value"): "2.5", ("mean", "value"): "1.5"}
    assert wording_differences(PAGE, values, PRINTOUT)


def test_columns_that_the_page_marks_as_exchanged_must_be_exchanged():
    (line,) = page_lines("1 | A {[1]} B {[2]}  ; one, two", "a page")
    assert (line_text(line.parts, {}), line_text(line.ours, {})) == ("A 1 B 2", "A 2 B 1")
    assert wording_differences([line], {}, ["A 1 B 2"])
    assert judged_with("cuds-figure9", list).counts["erratum"] == 11


@pytest.mark.parametrize(
    ("module", "name", "label", "case"),
    [
        (convrt, "F100", "DATA CONVERSION", "cuds-figure8"),
        (avgres, "F101", "UNBIASED GRID", "nos57-figure29"),
        (header, "F126", "COMPUTER ", "nos57-figure5"),
    ],
)
def test_a_changed_label_fails_even_without_the_fortran(
    cli, no_fortran, monkeypatch, module, name, label, case
):
    original = getattr(module, name)
    monkeypatch.setattr(module, name, Format(original.text.replace(label, "THIS "), " ".join(original.names)))
    done = cli("verify", case)
    assert done.exit_code == 1
    assert "wording: differs" in done.stdout or re.search("wording .* differs", done.stdout)
    assert "THIS" in done.stdout


@pytest.mark.parametrize(
    "line",
    ["A [1]  ; a", "1 | A [1]", "1 | A  ; a", "1 | A [1  ; a", "1,2 | A [1]  ; a", "x | A", "1 | {A} B"],
)
def test_a_faulty_page_is_refused(line):
    with pytest.raises(ValueError, match="a page, line 2"):
        page_lines(f"1 | TITLE\n{line}", "a page")


@pytest.mark.parametrize("rows", [[["row", "x"], ["1", "2"]], [["row", "line", "x"], ["1", "", "2"]]])
def test_a_table_must_cite_its_lines(rows):
    with pytest.raises(ValueError, match="a table"):
        list(table_lines(rows, "a table"))


def test_a_line_that_only_we_print_fails_and_is_drawn():
    judged = judged_with("cuds-figure8", lambda lines: [*lines, "ONE MORE", "AND ANOTHER"])
    assert judged.counts["differs"] == 2
    assert [line.right[0].text for line in facing_pages(judged).lines[-2:]] == ["ONE MORE", "AND ANOTHER"]
