"""Test the reports' warnings, in the JSON and in --summary."""

from functools import reduce
from itertools import accumulate
from operator import getitem
from pathlib import Path

import pytest
from grid_simulation import GRID_1320
from own_measurements import fillings, json_of, sitting, write

EXAMPLES = Path(__file__).parents[2] / "examples"
CASE = sitting(GRID_1320, operators=["[red]Ada"], cases=1, pointings=1, noise=0.3, pointing_sd=0)[:25]


@pytest.fixture
def warned(cli, tmp_path):
    """Return a function that runs a table, and gives its warnings by kind.

    It checks that each warning is in the summary, and that its path leads to a part of the result.
    """

    def run(program, rows, *options):
        header = {"calib": "operator,case,point,x,y", "cuds": "run,reading,volume"}[program]
        command = ("run", program, write(tmp_path / "t.csv", header, rows), *options)
        result, summary = json_of(cli(*command, "--json")), cli(*command, "--summary").stdout
        assert max(map(len, summary.splitlines())) <= 80
        assert ("No warnings." in summary) == all(warning.get("flag") for warning in result["warnings"])
        for warning in result["warnings"]:
            assert (warning["message"] in " ".join(summary.split())) != warning.get("flag", False)
            assert warning["kind"] in summary or not warning.get("flag")
            assert reduce(getitem, warning["path"], result)
        return {warning["kind"]: warning["message"] for warning in result["warnings"]}

    return run


def closeout_row(dx, dy=0):
    """Return a pointing that goes back to the first point of CASE, and misses it by `dx` and `dy`."""
    return (*CASE[0][:3], CASE[0][3] + dx, CASE[0][4] + dy)


@pytest.mark.parametrize(
    ("dx", "dy", "kinds"),
    [
        (2, 0, []),
        (0, -2.1, ["shift-suspected"]),
        (3.9, 0, ["shift-suspected"]),
        (4, 0, ["plate-shifted"]),
        (3, 3, ["plate-shifted"]),
    ],
)
def test_close_outs_past_2_and_from_4_micrometres(warned, dx, dy, kinds):
    found = warned("calib", [*CASE, closeout_row(dx, dy)])
    assert list(found) == kinds
    assert all("case 1 of operator [red]Ada" in message for message in found.values())


def test_a_shift_that_went_back_is_still_reported(warned):
    assert (
        "5.00 um"
        in warned("calib", [*CASE[:12], closeout_row(5), *CASE[12:], closeout_row(0)])["plate-shifted"]
    )


def test_a_missing_close_out_is_reported(warned):
    assert list(warned("calib", CASE)) == ["no-closeout"]


def test_a_mistyped_digit_is_found(warned):
    rows = sitting(GRID_1320, pointings=1)
    rows[32] = (*rows[32][:3], rows[32][3] + 100, rows[32][4])
    assert "point 7 in case 2 of operator 1" in warned("calib", rows)["blunder"]


def steps(name, slope, wobble=1.0):
    """Return the rows of a filling whose steps all contribute equally to its variance, and accumulate."""
    errors = accumulate((1 if sign == "+" else -1 for sign in "++-+++--+----+-++--+"), initial=0)
    return [(name, k, round(slope * k + wobble * error, 2)) for k, error in enumerate(errors, 1)]


def test_runs_that_agree_get_no_warning(warned):
    assert warned("cuds", steps("a", 100) + steps("b", 100.1)) == {}


def test_runs_that_do_not_agree(warned):
    # F is (difference)^2 / 2 * 20 * 2 = 20, and half of that when CUDS-E5 is corrected.
    message = warned("cuds", steps("a", 100) + steps("b", 101))["runs-disagree"]
    assert (
        "F = 20.00, above the critical 2.84" in message
        and "their average is used" in message
        and "E5" not in message
    )
    message = warned("cuds", steps("a", 100) + steps("b", 102))["runs-disagree"]
    assert "F = 80.00, above the critical 2.84), so there is no average" in message


def test_runs_that_only_the_erratum_fails(cli, tmp_path, warned):
    rows = steps("a", 100) + steps("b", 100.5)
    assert "2 times too large (CUDS-E5)" in warned("cuds", rows)["runs-disagree"]
    assert warned("cuds", rows, "--corrected", "E5") == {}
    plain, corrected = (
        json_of(cli("run", "cuds", tmp_path / "t.csv", "--json", *more))["x_tests"][0]
        for more in ((), ("--corrected", "E5"))
    )
    assert "average" not in plain and plain["mended_average"] == corrected["average"]


def test_variances_that_differ(warned):
    assert "P <= 0.05" in warned("cuds", steps("a", 100) + steps("b", 100, wobble=3))["variances-differ"]


def test_mavericks_are_named_by_row(warned):
    rows = [(name, x, y + 6 * (x >= 9) + 20 * (x == 21)) for name, x, y in steps("spring", 100)]
    found = warned("cuds", rows)
    assert found["end-deleted"].endswith("row 22")
    assert "run spring, section 1" in found["maverick"] and "row 10 (" in found["maverick"]


def test_a_bend_is_found_and_sections_remove_the_warning(warned):
    near = float(warned("cuds", fillings())["not-straight"].split("reading of ")[1].split(";")[0])
    assert near == pytest.approx(60, abs=5.4)  # One step.
    assert "not-straight" not in warned("cuds", fillings(), "--sections", ":58,62:")


def test_a_perfect_fit_has_no_average(warned):
    assert "not-averaged" in warned("cuds", steps("a", 100, 0) + steps("b", 100, 0))


def test_a_decks_summary_has_the_reports_figures(cli):
    summary = cli("run", "calib", EXAMPLES / "figure6.deck", "--summary").stdout
    assert "18/20020 25 0.28 0.872" in " ".join(summary.split())  # The close-out of Figure 6, and Figure 7.
