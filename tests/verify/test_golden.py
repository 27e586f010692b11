"""`fanfold verify` on the reports' own numbers."""

import json
import math
import re
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from fanfold.golden import cases
from fanfold.golden.cases import golden_cases
from fanfold.harness.calib import golden as calib_recipes
from fanfold.harness.subjects import SUBJECTS
from fanfold.harness.verify.judge import judge_case
from fanfold.harness.verify.judge_cells import judge_cell
from fanfold.port.calib import stat

README = Path(__file__).parents[2] / "README.md"
MIN_REPRODUCED = {"nos57": 230, "cuds": 100, "thwaite-leslie": 3400, "nos53": 380, "nbsir74-532": 9}
PROGRAM_CASES = [case for case in golden_cases() if case.report in ("nos57", "cuds")]


def test_every_report_is_reproduced(cli):
    done = cli("verify", "--json")
    totals = {report: Counter() for report in MIN_REPRODUCED}
    for case in json.loads(done.stdout)["cases"]:
        totals[case["report"]].update(case["cells"])
    assert done.exit_code == 0
    repaired = Counter()
    for case in json.loads(done.stdout)["cases"]:
        repaired[case["report"]] += case["repaired"]
    for report, cells in totals.items():
        assert cells["differs"] == 0
        row = f"| {cells['exact']:,} | {cells['rounding']:,} | {repaired[report]} | {cells['erratum']} |\n"
        assert row in README.read_text()
        reproduced = cells["exact"]
        if report != "cuds":  # The minimum for CUDS must be met by exact values alone.
            reproduced += cells["rounding"]
        assert reproduced >= MIN_REPRODUCED[report]


@pytest.mark.fortran
@pytest.mark.parametrize("case", PROGRAM_CASES, ids=lambda case: case.name)
def test_both_engines_and_both_arithmetics_pass(case):
    judged = judge_case(SUBJECTS, case)
    assert judged.engines == ["fortran", "port", "period"]
    assert judged.engines_agree is True
    assert judged.passed


@pytest.mark.parametrize("case", golden_cases(), ids=lambda case: case.name)
def test_every_repair_keeps_its_scan_and_evidence(case):
    cells = case.cells()
    assert cells
    assert all(cell.evidence for cell in cells if cell.scan is not None)
    assert all(cell.line for cell in cells)
    assert all(cell.why for cell in cells if cell.mark)
    assert all(cell.mark == "illegible" for cell in cells if "?" in cell.printed)


def test_a_bound_is_too_tight_to_hide_a_wrong_sign():
    case = next(case for case in PROGRAM_CASES if case.name == "nos57-figure25")
    engines = calib_recipes.final_residuals(case).engines
    for cell in case.cells():
        if float(cell.printed):
            negated = replace(cell, printed=f"-{cell.printed}".removeprefix("--"))
            assert judge_cell(negated, engines).verdict == "differs"


def test_a_changed_golden_value_fails_and_is_shown(cli, monkeypatch, tmp_path):
    folder = shutil.copytree(cases.ROOT / "nos57", tmp_path / "nos57") / "figure7"
    monkeypatch.setattr(cases, "ROOT", tmp_path)
    cell = next(c for c in cases.load_case(folder).cells() if not c.mark and len(c.printed) > 3)
    text = (folder / "printed.txt").read_text()
    (folder / "printed.txt").write_text(text.replace(cell.printed, f"9{cell.printed.lstrip('-')}", 1))
    done = cli("verify", "--junit", tmp_path / "out.xml")
    assert done.exit_code == 1
    assert "Failed: 1 number with a difference." in done.stdout
    assert f"9{cell.printed.lstrip('-')}" in done.stdout
    assert len(list(ElementTree.parse(tmp_path / "out.xml").iter("failure"))) == 1


@pytest.mark.fortran
def test_engines_that_differ_below_the_printed_digits_fail(cli, monkeypatch):
    sqrt = stat.sqrt
    monkeypatch.setattr(stat, "sqrt", lambda x: math.nextafter(sqrt(x), 9) if type(x) is float else sqrt(x))
    done = cli("verify", "figure7")
    assert done.exit_code == 1
    assert "DISAGREE" in done.stdout
    assert done.stdout.splitlines()[-1] == "Failed: 1 case in which the FORTRAN and the port disagree."


def test_without_a_compiler_it_says_so(cli, no_fortran):
    done = cli("verify", "nos57-figure7")
    assert done.exit_code == 0
    assert "The FORTRAN did not run" in done.stdout
    assert json.loads(cli("verify", "figure7", "--json").stdout)["cases"][0]["engines_agree"] is None


@pytest.mark.parametrize("names", [(), ("nos57", "cuds")])
def test_the_views_fit_80_columns_without_colour(cli, names):
    text = cli("verify", *names).stdout
    assert max(map(len, text.splitlines())) <= 80
    assert "\x1b" not in text


def test_a_named_case_is_side_by_side_with_its_digits_marked(cli):
    lines = cli("verify", "figure25").stdout.splitlines()
    assert any(line.split()[:2] == ["cell", "report"] and "port  verdict" in line for line in lines)
    assert all("[" in line for line in lines if " rounding 0" in line)
    assert any(" rounding 0" in line for line in lines)


def test_an_unknown_name_lists_the_cases(cli):
    done = cli("verify", "figure99")
    assert done.exit_code == 2
    assert "nos57-figure7" in done.stderr


def test_the_headline_counts_the_programs_separately(cli):
    names = "figure7", "table1.1"
    figure, table = json.loads(cli("verify", *names, "--json").stdout)["cases"]
    repaired = sum(value["verdict"] == "exact" and "scan" in value for value in figure["values"])
    text = cli("verify", *names, columns=200).stdout
    assert 0 < repaired == figure["repaired"]
    assert f"Programs: {figure['cells']['exact']} computed values reproduced, {repaired} of them read" in text
    assert f"Other methods: {table['cells']['exact']} computed values" in text


def test_a_mark_that_no_cell_has_is_refused():
    case = PROGRAM_CASES[0]
    unused_mark = {"verdict": "settled", "rows": ["no such row"], "why": "A slip."}
    with pytest.raises(ValueError, match="marks no value"):
        replace(case, settings=case.settings | {"mark": [unused_mark]}).cells()


@pytest.mark.parametrize("name", ["figure9", "figure10"])
def test_the_example_decks_are_the_golden_ones(name):
    example = README.with_name("examples") / f"{name}.deck"
    assert example.read_text() == (cases.ROOT / "cuds" / name / "input.deck").read_text()


def test_the_headline_says_how_many_matching_lines_have_words(cli):
    """Figure 6 has 148 rows of numbers: its 146 cards, and two shifts."""
    text = cli("verify", "nos57-figure6", columns=200).stdout
    lines, with_words = map(
        int, re.search(r"(\d+) printed lines matched, (\d+) of them with words", text).groups()
    )
    assert lines - with_words == 148
