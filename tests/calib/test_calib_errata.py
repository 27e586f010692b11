"""Each switch accounts for one departure from the equations, and the departure is the registered one."""

import math
from dataclasses import replace

import numpy as np
import pytest
from calib_jobs import ECHOES, peer, run_job, scene, simulated, solved
from peer_trees import EPS
from program_runs import switches

from fanfold.harness.calib.deck.cards import GridPoint, Pointing
from fanfold.harness.calib.errata import CalibErratum

ALL = switches("calib")
PLAIN = "grid 1320, left-handed"
FINAL = ("cases.final_", "averages.final_", "nonlinear", "summary")
# The scene that shows each erratum, and the only results that it may touch.
AFFECTED_RESULTS = {
    CalibErratum.LAST_CASE_WEIGHTS: ("incomplete", ("linear", *FINAL)),
    CalibErratum.POOLED_POINTING_ERRORS_TOO_SMALL: (
        "three operators",
        ("operators.combined", "pointing.combined", "summary.pointing", "summary.random"),
    ),
    CalibErratum.POOLED_POINT_ERRORS_TOO_SMALL: (PLAIN, ("operators.points", "pointing.points")),
    CalibErratum.CORRELATION_WITHOUT_SCATTER: (PLAIN, ("cases.pointing.points.correlation",)),
    CalibErratum.SUMMARY_LOSES_PART_OF_ALPHA: ("far out of square", ("summary.alpha_",)),
    CalibErratum.POINT_AT_ORIGIN_DROPPED: (
        "zeroed on a point",
        ("cases.free", "cases.linear", "cases.nonlinear", "averages", "linear", *FINAL),
    ),
    CalibErratum.LONE_POINTING_SHIFTED: (
        "uneven pointings",
        ("cases.pointing.points.x", "cases.pointing.points.y"),
    ),
    CalibErratum.GRID_CORRECTION_SIGN: (
        PLAIN,
        ("cases.nonlinear.points.vx_grid", "cases.nonlinear.points.vy_grid", "averages.nonlinear.p"),
    ),
    CalibErratum.GRID_VARIANCE_DIVISOR: (PLAIN, ("averages", "summary.grid_error")),
    CalibErratum.AVERAGES_ASSUME_NO_MISSING_POINT: ("incomplete", ("averages", "summary.grid_error")),
    CalibErratum.BLANK_CASE_SPLITS_OPERATOR: ("a blank column", ("operators",)),
    CalibErratum.MISSING_POINT_MISLEADS_ORIENTATION: ("incomplete", ("cases.free.nearest_point", "averages")),
    CalibErratum.TURNED_PLATE_AXES_MIXED: ("turned over", ("averages",)),
    CalibErratum.SUMMARY_ERRORS_CUT: (
        PLAIN,
        ("summary.after_linear", "summary.grid_error", "summary.linear_", "summary.nonlinear_"),
    ),
    CalibErratum.FREE_FIT_LEAVES_SCALE: (PLAIN, ("cases.free", *FINAL)),
    CalibErratum.PLOT_OPTION_REVERSED: (PLAIN, ("cases.nonlinear.map_",)),
}


def departures(number, name=None):
    """Return pairs of CALIB's value and the equations', with every erratum corrected but this one."""
    name = name or AFFECTED_RESULTS[number][0]
    job, updown = scene(name)
    return peer(name).departures(solved(job, ALL - {number}, updown), ECHOES)


def close(value):
    """For a relation between two results that each carry the rounding of sums of up to 1,000 readings."""
    return pytest.approx(value, rel=1000 * EPS * 250e3, abs=0)


def test_two_errata_are_of_the_cards_and_the_paper_and_touch_no_equation():
    """They have their own tests, of the cards' layouts and of column 1."""
    assert ALL - set(AFFECTED_RESULTS) == {
        CalibErratum.CARD_LAYOUTS_IGNORE_HEADER,
        CalibErratum.ANALYTC_CARDS_LOSE_MINUS_SIGNS,
    }
    assert (
        departures(CalibErratum.CARD_LAYOUTS_IGNORE_HEADER, PLAIN)
        == departures(CalibErratum.ANALYTC_CARDS_LOSE_MINUS_SIGNS, PLAIN)
        == {}
    )


@pytest.mark.parametrize("number", sorted(AFFECTED_RESULTS))
def test_an_erratum_shows_where_it_should_and_nowhere_else(number):
    names = {".".join(part for part in path if isinstance(part, str)) for path in departures(number)}
    assert names
    assert {name for name in names if not name.startswith(AFFECTED_RESULTS[number][1])} == set()


def test_e1_the_mean_is_the_plain_average():
    found = solved(scene("incomplete")[0])
    for name in ("scale_x", "scale_y", "alpha"):
        average = np.mean([case["linear"][name] for case in found["cases"]])
        assert found["linear"][name] == pytest.approx(average, abs=100 * EPS, rel=0)


def test_e2_and_e3_divide_by_too_many_degrees_of_freedom():
    ours, theirs = departures(CalibErratum.POOLED_POINTING_ERRORS_TOO_SMALL)["pointing", "combined", "sd_x"]
    assert ours == close(theirs * math.sqrt((450 - 25 * 6) / (450 - 25)))
    ours, theirs = departures(CalibErratum.POOLED_POINT_ERRORS_TOO_SMALL)["pointing", "points", 9, "sd_y"]
    assert ours == close(theirs * math.sqrt((12 - 4) / (12 - 1)))


def test_e4_scatter_in_one_axis_is_full_correlation():
    assert set(departures(CalibErratum.CORRELATION_WITHOUT_SCATTER).values()) == {(100, 0)}


def test_e5_the_summary_keeps_hundredths_of_the_seconds():
    found = departures(CalibErratum.SUMMARY_LOSES_PART_OF_ALPHA)
    assert found["summary", "alpha_degrees"] == (0, 1)
    assert found["summary", "alpha_minutes"][0] == 0
    ours, theirs = found["summary", "alpha_seconds"]
    assert ours == int(theirs * 100) / 100


def test_e6_drops_the_point_and_says_so():
    assert departures(CalibErratum.POINT_AT_ORIGIN_DROPPED)["cases", 1, "free", "point_count"] == (24, 25)
    assert "point 1 is at (0, 0)" in run_job(scene("zeroed on a point")[0]).notices[0]


def test_e7_a_lone_first_pointing_is_printed_less_the_middle_of_the_stage():
    for ours, theirs in departures(CalibErratum.LONE_POINTING_SHIFTED).values():
        assert ours == close(theirs - 125_000)


def test_e8_changes_only_the_sign():
    tolerance = peer(PLAIN).tolerance
    assert all(
        abs(ours + theirs) <= tolerance[path]
        for path, (ours, theirs) in departures(CalibErratum.GRID_CORRECTION_SIGN).items()
    )


def test_e9_divides_by_49():
    ours, theirs = departures(CalibErratum.GRID_VARIANCE_DIVISOR)["averages", "final_nonlinear", "sd_grid"]
    assert ours == close(theirs * math.sqrt(48 / 49))


def test_e10_always_counts_25_points():
    assert departures(CalibErratum.AVERAGES_ASSUME_NO_MISSING_POINT)["averages", "linear", "point_count"] == (
        25,
        24,
    )


def test_e11_makes_two_operators_of_one():
    assert [operator["operator"] for operator in solved(scene("a blank column")[0])["operators"]] == [1, 1]


def test_e13_averages_a_turned_plate_at_the_wrong_places_but_for_the_diagonal():
    moved = {
        path[3]
        for path in departures(CalibErratum.TURNED_PLATE_AXES_MIXED)
        if path[:3] == ("averages", "final_linear", "points") and path[4] in ("vx", "vy")
    }
    assert moved == set(range(1, 26)) - {1, 7, 13, 19, 25}


def test_e14_cuts_to_nanometres():
    found = departures(CalibErratum.SUMMARY_ERRORS_CUT)
    for name in ("after_linear_x", "after_linear_y", "grid_error"):
        ours, theirs = found["summary", name]
        assert ours == int(theirs * 1000) / 1000


def test_e15_scales_the_free_residuals_as_the_comparator_is_scaled():
    found = departures(CalibErratum.FREE_FIT_LEAVES_SCALE)
    ratios = [ours / theirs for path, (ours, theirs) in found.items() if path[2:4] == ("free", "sigma")]
    linear = solved(scene(PLAIN)[0])["linear"]
    low, high = sorted(linear[k] for k in ("scale_x", "scale_y"))
    tolerance = 4 * math.sqrt(4) * linear["sd_scale_x"]  # Four deviations of one case's scale.
    assert len(ratios) == 4
    assert all(low - tolerance < ratio < high + tolerance for ratio in ratios)


def test_e15_moves_the_final_coefficients_in_about_their_seventh_digit():
    found = departures(CalibErratum.FREE_FIT_LEAVES_SCALE)
    moved = [abs(a / b - 1) for path, (a, b) in found.items() if path[0] == "nonlinear" and len(path) == 3]
    assert 1e-8 < np.median(moved) < 1e-6


@pytest.mark.parametrize(
    ("option", "corrected", "maps"),
    [
        (0, (), 2),
        (1, (), 1),
        (0, {CalibErratum.PLOT_OPTION_REVERSED}, 1),
        (1, {CalibErratum.PLOT_OPTION_REVERSED}, 2),
    ],
)
def test_e16_the_plot_option(option, corrected, maps):
    job = replace(scene("one case")[0], plot_option=bool(option))
    assert run_job(job, corrected).printout().count("PLOT OF NON LINEAR CORRECTIONS") == maps


def test_e20_the_summary_counts_the_operators_where_it_should_name_them():
    summary = run_job(simulated(cases=1, operators=(18, 7))).printout().split("CALIBRATION SUMMARY")[0]
    assert summary.rsplit("OPERATOR NUMBER", 1)[1].split()[0] == "2"


@pytest.mark.parametrize("comparator", [12, 14, 15])
def test_e26_every_comparator_above_11_is_a_psk(comparator):
    assert "COMPARATOR PSK PLOT" in run_job(replace(scene("one case")[0], comparator=comparator)).printout()


def test_e22_a_plate_exactly_square_has_no_variances():
    """Multiples of 1/64 m are exact in binary, so B is exactly zero."""
    job = simulated(0, cases=1)
    grid = [GridPoint(k + 1, (k % 5 - 2) * 31_250, (k // 5 - 2) * 31_250) for k in range(25)]
    read = [
        Pointing(point.point, point.x + 125_000 + (15_625 if point.point == 13 else 0), point.y + 125_000)
        for point in grid
    ]
    job = replace(job, grid_points=grid, cases=[replace(job.cases[0], pointings=read)])
    assert math.isnan(solved(job)["cases"][0]["linear"]["var_scale_y"])
    assert any("indefinite" in notice for notice in run_job(job).notices)
