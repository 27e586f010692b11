"""The table "At a tie" of docs/reference/calib.md.

Multiples of 1/32 m are exact in binary, so these ties are exact.
"""

import math
from dataclasses import replace

import pytest
from calib_jobs import edited, run_job, simulated, solved
from program_runs import ENGINES, results

from fanfold.harness.calib.deck.cards import GridPoint, Pointing
from fanfold.harness.engines.routines import call_routine

pytestmark = pytest.mark.parametrize("engine", ENGINES)
PITCH = 31_250
PLAIN = simulated(cases=1, pointings=1)


def square(across, up):
    """A grid along the axes, with its middle this many pitches from the origin."""
    grid = [GridPoint(k + 1, (k % 5 - 2) * PITCH, (k // 5 - 2) * PITCH) for k in range(25)]
    read = [Pointing(point.point, point.x + across * PITCH, point.y + up * PITCH) for point in grid]
    return edited(replace(simulated(0, cases=1), grid_points=grid), lambda _: read)


@pytest.mark.parametrize(
    ("counter", "dial", "reading"), [(54, 9, 59), (55, 0, 50), (53, 9, 49), (56, 0, 60)], ids=str
)
def test_a_dial_carries_from_a_difference_of_six(counter, dial, reading, engine):
    def dialled(case):
        first, *rest = (replace(point, dial_x=point.x % 10, dial_y=point.y % 10) for point in case.pointings)
        return [replace(first, x=40_000 + counter, dial_x=dial), *rest]

    job = edited(replace(PLAIN, comparator=11, dial=True), dialled)
    job = replace(job, cases=[replace(job.cases[0], number=201)])
    assert round(solved(job, engine=engine)["cases"][0]["pointings"][0]["x"], 6) == 40_000 + reading


@pytest.mark.parametrize(
    ("middle", "tied"), [((4, 0), (1, 21)), ((0, 4), (1, 5)), ((-4, 0), (5, 25)), ((0, -4), (25, 21))]
)
def test_corners_equally_near_and_means_of_zero_in_one_axis(middle, tied, engine):
    free = solved(square(*middle), engine=engine)["cases"][0]["free"]
    assert (free["nearest_point"], free["point_count"]) == (tied[0], 25)


@pytest.mark.parametrize(("covariance", "degrees"), [(0.5, 45), (0.0, 45), (-0.5, -45)])
def test_equal_variances_put_the_ellipse_on_a_diagonal(covariance, degrees, engine):
    angle = call_routine("calib", "axes", 1.0, 1.0, covariance, engine=engine).outputs["alpha"]
    assert round(math.degrees(angle), 6) == degrees


def test_the_case_numbered_updown_is_turned_over(engine):
    cases = solved(simulated(cases=3, pointings=1, over=(2, 3)), updown=2, engine=engine)["cases"]
    assert [round(case["linear"]["scale_x"]) for case in cases] == [1, 1, 1]


def test_a_mirrored_case_is_solved_with_negative_scales(engine):
    run = run_job(simulated(cases=1, pointings=1, over=(1,)), engine=engine)
    case = results(run)["jobs"][0]["cases"][0]
    linear = case["linear"]
    assert (round(linear["scale_x"], 3), round(linear["scale_y"], 3)) == (-1, -1)
    assert abs(linear["alpha_degrees"]) == 179
    assert case["free"]["sigma_x_grid"] > 10_000
    assert case["free"]["sigma_x"] < 100  # The fitted scale is next to nothing (CALIB-E15).
    assert "mirror image" in run.notices[0]
