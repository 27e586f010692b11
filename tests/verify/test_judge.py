"""The rules by which a printed value gets its verdict."""

import math

import pytest

from fanfold.golden.cases import Cell
from fanfold.harness.verify.judge_cells import judge_cell
from fanfold.harness.verify.recipes import Computed


def verdict(printed, *computed, mark=None):
    """Return the verdict on a printed value, given each engine's value or None."""
    cell = Cell("row", "column", printed, mark)
    engines = {f"engine {k}": {cell.key: value} if value else {} for k, value in enumerate(computed)}
    return judge_cell(cell, engines).verdict


@pytest.mark.parametrize(
    ("printed", "computed", "expected"),
    [
        (".125", Computed(0.12549), "exact"),
        (".125", Computed(0.12551), "differs"),
        (".125", Computed(0.1264, bound=0.001), "rounding"),
        (".125", Computed(0.1266, bound=0.001), "differs"),
        ("-.125", Computed(0.125), "differs"),
        ("1.25E-05", Computed(1.254e-5), "exact"),
        ("1.25E-05", Computed(1.25e-6), "differs"),
        (".125", Computed(math.nan, bound=1.0), "differs"),
        (".125", None, "differs"),
        ("MAVERICK", Computed("SUSPECT"), "differs"),
    ],
)
def test_a_computed_cell(printed, computed, expected):
    assert verdict(printed, computed) == expected


def test_the_worse_engine_decides():
    assert verdict("1.0", Computed(1.0), Computed(1.1)) == "differs"


def test_an_echo_must_match_exactly():
    assert verdict("1.0", Computed(1.0), mark="echo") == "echo"
    assert verdict("1.0", Computed(1.1, bound=1), mark="echo") == "differs"


def test_a_cell_that_agrees_cannot_be_called_an_erratum():
    assert verdict("1.0", Computed(2.0), mark="erratum") == "erratum"
    assert verdict("1.0", Computed(1.0), mark="erratum") == "differs"


@pytest.mark.parametrize(
    ("printed", "computed", "expected"),
    [
        ("1.2?5", Computed(1.275), "illegible"),
        ("1.2?5", Computed(1.276), "differs"),
        ("1.2?5", Computed(1.375), "differs"),
        ("1.2?5", Computed(-1.275), "differs"),
        ("1.2?5", Computed(11.275), "differs"),
        ("1.2?5", Computed(1.276, bound=0.001), "illegible"),
        ("1.2?5", Computed(1.277, bound=0.001), "differs"),
        ("3.1?2E-12", Computed(3.152e-12), "illegible"),
        ("3.1?2E-12", Computed(3.152e-11), "differs"),
        (".190", Computed(0.196), "differs"),
        ("?", Computed("NEGATIVE"), "illegible"),
        ("?", None, "differs"),
    ],
)
def test_an_illegible_cell_must_match_its_legible_digits(printed, computed, expected):
    assert verdict(printed, computed, mark="illegible") == expected


def test_a_cell_used_to_work_out_an_input_is_no_evidence_but_must_agree():
    assert verdict("8", Computed(8), mark="settled") == "unavailable"
    assert verdict("8", Computed(9), mark="settled") == "differs"


def test_fewer_digits_than_the_report_prints_are_no_match():
    assert verdict(".250", Computed(0.25, text=".25")) == "differs"


@pytest.mark.parametrize("bound", [math.inf, math.nan])
def test_a_bound_that_failed_allows_nothing(bound):
    assert verdict("1.0", Computed(2.0, bound=bound)) == "differs"
