"""CUDS against equations 1 to 23, its errata one by one, and a simulated tank."""

from functools import cache

import numpy as np
import pytest
from cuds_runs import SCENES, TWO, filled, peer, scene, solved
from peer_trees import EPS
from program_runs import ENGINES, switches
from scipy import stats

ALL = switches("cuds")
AS_WRITTEN = ALL - {4, 5}  # The equations have these two faults themselves.
RARE = 1e-3  # The chance that a right program fails a statistical test, for a seed taken blindly.


@pytest.mark.parametrize("name", SCENES)
def test_every_result_follows_the_equations(name):
    assert peer(name).departures(solved(scene(name), AS_WRITTEN)) == {}


@pytest.mark.fortran
@pytest.mark.parametrize("name", ["option 2", "nine runs", "maverick ends"])
def test_the_fortran_follows_them_too(name):
    assert peer(name).departures(solved(scene(name), AS_WRITTEN, engine="fortran")) == {}


@pytest.mark.parametrize("name", ["option 3", "nine runs", "maverick ends", "a level repeated"])
def test_corrected_results_follow_the_unbiased_equations(name):
    assert peer(name, unbiased=True).departures(solved(scene(name), ALL)) == {}


@pytest.mark.parametrize("name", ["option 1", "cards in any order", "unequal scatter", "other decimals"])
def test_plain_runs_follow_the_equations_with_nothing_corrected(name):
    assert peer(name).departures(solved(scene(name))) == {}


def test_the_scenes_reach_every_verdict_and_the_tolerances_are_narrow():
    peers = [peer(name) for name in SCENES]
    words = {value for solution in peers for value in solution.values.values() if isinstance(value, str)}
    assert words >= {"SUSPECT", "MAVERICK", "NEGATIVE", "GREATER THAN P = 0.10"}
    assert words >= {"LESS THAN OR EQUAL TO P = 0.10", "LESS THAN OR EQUAL TO P = 0.05"}
    assert ("x_tests", 1, "average", "beta") not in peer("unequal slopes").values
    assert all(
        any((f"{x}_tests", 1, "average", "beta") in solution.values for solution in peers) for x in "xr"
    )
    assert max(max(solution.tolerance.values()) for solution in peers) < 1e-4


def fitted_ends(run):
    """Return the first and last point of each line fitted to a run's first section."""
    return [(fit["first_point"], fit["last_point"]) for fit in run["x_sections"][0]["calculations"]]


def test_maverick_ends_go_one_at_a_time_the_worse_first():
    first, second = solved(scene("maverick ends"))["runs"]
    assert fitted_ends(first) == [(1, 40), (2, 40), (2, 39), (3, 39)]
    assert fitted_ends(second) == [(1, 40), (1, 39), (2, 39)]


def test_a_maverick_inside_is_only_flagged():
    (run,) = solved(scene("maverick inside"))["runs"]
    assert fitted_ends(run) == [(1, 40)]
    rows = run["x_sections"][0]["calculations"][0]["points"]
    assert [row["point"] for row in rows if row["flag"] == "MAVERICK"] == [20]


# The scene that shows each erratum, and a test of the only results that it may touch.
ERRATUM_EFFECTS = {
    1: ("option 4", lambda path: path[-1] == "sign"),
    2: ("option 2", lambda path: path[2:3] == ("r_sections",) or path[0] == "r_tests"),
    3: ("maverick ends", lambda path: path[0] in ("x_tests", "r_tests")),
    6: ("a level repeated", lambda path: path[-1] not in ("alpha", "beta", "contribution", "x", "y")),
    7: ("levels below zero", lambda path: path[-1] not in ("y", "df")),
    8: ("last run without R", lambda path: path[0] == "r_tests"),
}


@pytest.mark.parametrize("engine", ENGINES)
def test_with_e8_corrected_a_last_run_without_r_does_not_cut_its_sections_short(engine):
    runs = [filled(1, sections=TWO), filled(2, sections=TWO), filled(3, instrument_factor=0)]
    with_it, without_it = (solved(deck, {8}, engine=engine)["r_tests"] for deck in (runs, runs[:2]))
    assert len(with_it) == 2
    assert with_it == without_it


def departures(number):
    """Return the results that differ from the equations when this erratum is left uncorrected."""
    name, _ = ERRATUM_EFFECTS[number]
    return peer(name).departures(solved(scene(name), AS_WRITTEN - {number}))


@pytest.mark.parametrize("number", sorted(AS_WRITTEN))
def test_an_erratum_shows_where_it_should_and_nowhere_else(number):
    found = departures(number)
    assert found
    _, may_change = ERRATUM_EFFECTS[number]
    assert [path for path in found if not may_change(path)] == []


def test_the_departures_are_the_registered_ones():
    assert departures(2)["runs", 1, "r_sections", 1, "calculations", 1, "first_point"] == (3, 1)
    assert departures(6)["runs", 1, "x_sections", 1, "calculations", 1, "df"] == (39, 38)
    ours, theirs = departures(7)["runs", 1, "points", 1, "x"]
    assert theirs < 0
    assert round(ours - theirs, 9) == 0.01


def test_e3_averages_the_ends_as_punched():
    found = solved([scene("maverick ends")[0]] * 2)
    points, average = found["runs"][0]["points"], found["x_tests"][0]["average"]
    assert (average["first_y"], average["last_y"]) == (points[0]["y"], points[-1]["y"])


RUNS, STEPS, SCATTER, TANKS = 3, 8, 3.0, 100


@cache
def simulated(*corrected):
    """Return the results for many simulated straight tanks, with these errata corrected."""
    tanks = [
        [filled(RUNS * tank + k, STEPS + 1, scatter=SCATTER, warm=False, maverick=99.0) for k in range(RUNS)]
        for tank in range(TANKS)
    ]
    return [solved(runs, corrected) for runs in tanks]


def first_fits(tanks):
    """Return the first line fitted to each run of these results."""
    return [run["x_sections"][0]["calculations"][0] for tank in tanks for run in tank["runs"]]


def test_e4_the_variance_is_too_small_by_one_step_in_n():
    fits, df = first_fits(simulated()), (STEPS - 1) * RUNS * TANKS
    low, high = stats.chi2.ppf([RARE / 2, 1 - RARE / 2], df) / df * SCATTER**2
    as_printed = np.mean([fit["residual_variance"] for fit in fits])
    assert as_printed < low < as_printed * STEPS / (STEPS - 1) < high
    assert low < np.mean([fit["residual_variance"] for fit in first_fits(simulated(4, 5))]) < high


def test_corrected_slopes_lie_within_their_stated_variance():
    t = [(fit["beta"] - 160) / fit["beta_variance"] ** 0.5 for fit in first_fits(simulated(4, 5))]
    assert stats.kstest(t, stats.t(STEPS - 1).cdf).pvalue > RARE


def test_e5_f_is_too_large_by_the_number_of_runs():
    """Corrected, it has Fisher's distribution. As printed it also has E4's factor."""
    as_printed, corrected = (
        np.array([tank["x_tests"][0]["f_ratio"] for tank in tanks])
        for tanks in (simulated(), simulated(4, 5))
    )
    fisher = stats.f(RUNS - 1, RUNS * (STEPS - 1))
    assert stats.kstest(corrected, fisher.cdf).pvalue > RARE > stats.kstest(as_printed, fisher.cdf).pvalue
    assert as_printed / corrected == pytest.approx(RUNS * STEPS / (STEPS - 1), rel=25 * EPS, abs=0)
    assert abs(corrected.mean() - fisher.mean()) < stats.norm.isf(RARE / 2) * fisher.std() / TANKS**0.5


def test_corrected_bartlett_has_the_chi_square_distribution():
    values = [tank["x_tests"][0]["chi_square"] for tank in simulated(4, 5)]
    assert stats.kstest(values, stats.chi2(RUNS - 1).cdf).pvalue > RARE
