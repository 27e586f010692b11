"""The stored measurement of which checks notice a fault in each routine, and the tool that makes it."""

import csv
import runpy
from pathlib import Path

import pytest

from fanfold.golden.cases import ROOT, golden_cases
from fanfold.harness.engines.sources import routines

CHECKOUT = Path(__file__).parents[2]
ROWS = list(csv.DictReader((ROOT / "witnesses.csv").read_text().splitlines()))


@pytest.fixture
def tool(monkeypatch):
    monkeypatch.syspath_prepend(CHECKOUT)
    return runpy.run_path(str(CHECKOUT / "tools" / "witness.py"))


def test_the_rows_name_routines_and_figures_that_exist():
    assert all(row["routine"] in routines(row["program"]) for row in ROWS)
    assert {name for row in ROWS for name in row["figures"].split()} <= {case.name for case in golden_cases()}


def test_the_docs_have_the_stored_measurement(tool):
    assert tool["PAGE"].read_text().endswith(tool["HEADING"] + tool["tables"](ROWS))


@pytest.mark.parametrize(
    ("counts", "word"), [((5, 3, 0), "figures"), ((4, 1, 3), "equations"), ((2, 2, 4), "engines only")]
)
def test_the_main_check_of_a_routine_notices_more_than_half_of_its_faults(tool, counts, word):
    assert tool["main_evidence"](counts) == word
