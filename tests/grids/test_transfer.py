"""Coordinate transfer on synthetic grids, and against its ten steps written out with SciPy."""

import numpy as np
import pytest
from grid_simulation import GRID_1320, NEW_GRID, NOMINAL, measure, ruled, square_grid
from scipy.linalg import orthogonal_procrustes

from fanfold.port.errors import DesignError
from fanfold.port.grids.comparator import calibrate_comparator
from fanfold.port.grids.correction import correct
from fanfold.port.grids.scatter import grid_precision
from fanfold.port.grids.transfer import transfer_grid

THREE = (1, 2, 3)
EXACT = {"noise": 0, "pointing_sd": 0, "nonlinear": False}


def master(grid=GRID_1320, grid_sd=None, **options):
    return calibrate_comparator(measure(grid, **options), GRID_1320, grid_sd=grid_sd)


def array(grid):
    return np.array(list(grid.values()))


def onto(source, target, scaled=False):
    a, b = source - source.mean(axis=0), target - target.mean(axis=0)
    turn, size = orthogonal_procrustes(a, b)
    return a @ turn * (size / (a**2).sum() if scaled else 1) + target.mean(axis=0)


def test_the_ten_steps_written_out():
    calibration = master(operators=THREE)
    rows = measure(NEW_GRID, seed=1, operators=(1,), drift=5e-6, left_handed=(2,))
    rows += measure(NEW_GRID, seed=2, operators=(2, 3), drift=5e-6, pointing_sd=1.5)
    found = transfer_grid(rows, calibration, nominal=NOMINAL)

    n, p = 12, 16
    pointings = np.array([row[3:] for row in rows]).reshape(n, p, 3, 2)
    cases = [onto(correct(xy, calibration.correction), array(NOMINAL)) for xy in pointings.mean(axis=2)]
    m_pt = pointings.var(axis=2, ddof=1).mean(axis=(1, 2))
    provisional = np.average(cases, axis=0, weights=1 / m_pt)
    unscaled, scaled = (np.array([onto(xy, provisional, s) for xy in cases]) for s in (False, True))
    before, m_c = (((xy - provisional) ** 2).sum(axis=(1, 2)) / (2 * (p - 1)) for xy in (unscaled, scaled))
    w = m_c.mean() / m_c
    final = np.average(scaled, axis=0, weights=w)
    squares = np.tensordot(w, (scaled - final) ** 2, 1)

    def same(got, expected):
        assert got == pytest.approx(expected, abs=1e-8, rel=0)

    same(found.pointing_weights, m_pt.mean() / m_pt)
    same(found.provisional, provisional)
    same(found.unscaled_variances, before)
    same(found.scaled_variances, m_c)
    same(found.weights, w)
    same(found.mean.xy, final)
    same(found.mean.sd[:, :2] ** 2, squares / (w.sum() * (n - 1)))
    same(found.mean.sd_unit[:, :2] ** 2, squares * (n / w.sum()) / (n - 1))
    same(found.mean.pooled_sd[2] ** 2, squares.sum() / (2 * w.sum() * p * (n - 1)))
    same(grid_precision(m_c, np.full(n, p)), np.sqrt(m_c.mean()) / np.sqrt([1, 4 * n * (p - 1)]))
    assert found.left_handed.tolist() == [False, True, *[False] * 10]
    same(
        transfer_grid(rows, calibration, nominal=NOMINAL, weighted=False).provisional, np.mean(cases, axis=0)
    )


def simulate(master_sd, runs=30):
    """The errors of simulated transfers, the stated deviations of each coordinate, and the accuracies."""
    nominal, found = square_grid(), []
    for seed in range(runs):
        true = ruled(nominal, 1.5, seed)
        plate = ruled(GRID_1320, master_sd, 100 + seed)
        calibration = master(plate, master_sd, seed=200 + seed, operators=THREE)
        rows = measure(true, seed=300 + seed, operators=THREE)
        result = transfer_grid(rows, calibration, nominal=nominal)
        found.append(
            (result.mean.xy - onto(array(true), array(nominal)), result.mean.sd[:, :2], result.accuracy)
        )
    return map(np.array, zip(*found, strict=True))


def test_a_known_grid_is_recovered_within_the_stated_uncertainty():
    errors, stated, _ = simulate(master_sd=0)
    # Equation 11 leaves out the noise of the comparator's calibration, and weights taken from the same
    # cases flatter it. Both are small, so the errors may exceed it a little but not fall below it.
    assert 0.95 < np.sqrt((errors**2).mean() / (stated**2).mean()) < 1.25
    assert (np.abs(errors) < 3 * stated).mean() > 0.95


def test_the_accuracy_covers_the_errors_that_an_imperfect_master_adds():
    errors, stated, accuracy = simulate(master_sd=0.3, runs=12)
    assert np.sqrt((stated**2).mean()) < np.sqrt((errors**2).mean()) < accuracy.min()


def test_scaling_takes_out_thermal_drift_and_keeps_the_mean_scale():
    found = transfer_grid(measure(NEW_GRID, drift=1e-5, **EXACT), master(**EXACT), nominal=NOMINAL)
    assert found.unscaled_variances.max() > 0.1
    assert found.scaled_variances.max() < 1e-12
    assert np.mean(1 / found.scale) == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("hand", [(), (1, 2, 3, 4)])
@pytest.mark.parametrize("missing", [(), {(1, "A1"), (1, "A2"), (2, "D4"), (3, "B2"), (4, "C1")}])
def test_without_nominal_coordinates_x_runs_along_the_first_row(hand, missing):
    rows = [row for row in measure(NOMINAL, left_handed=hand, **EXACT) if row[1:3] not in missing]
    found = transfer_grid(rows, master(left_handed=hand, **EXACT))
    assert found.frame == "own"
    assert found.mean.xy == pytest.approx(array(NOMINAL), abs=1e-6)


def test_a_grid_like_the_master_is_oriented_on_it_and_another_size_is_not():
    calibration, same_layout = master(**EXACT), ruled(square_grid(), 1.5, 0)
    found = transfer_grid(measure(same_layout, **EXACT), calibration)
    assert found.frame == "master"
    assert found.mean.xy == pytest.approx(onto(array(same_layout), array(GRID_1320)), abs=1e-6)
    assert transfer_grid(measure(square_grid(5, 40e3), **EXACT), calibration).frame == "own"


def test_rough_nominal_coordinates_do_not_bend_a_grid_with_points_missing():
    rough = ruled(NOMINAL, 200, 0)
    rows = [row for row in measure(NEW_GRID, **EXACT) if row[1:3] not in {(1, "A1"), (2, "D4"), (2, "D3")}]
    found = transfer_grid(rows, master(**EXACT), nominal=rough)
    assert found.mean.xy == pytest.approx(onto(array(NEW_GRID), array(rough)), abs=1e-4)


def test_extrapolated_polynomials_get_a_notice_and_linear_corrections_do_not():
    rows, calibration = measure(square_grid(5, 60e3), nonlinear=False), master(nonlinear=False)
    assert "extrapolated" in transfer_grid(rows, calibration).notices[0]
    linear = transfer_grid(rows, calibration, linear=True)
    assert (linear.notices, linear.polynomials) == ([], False)


def test_single_pointings_give_the_provisional_mean_equal_weights():
    found = transfer_grid(measure(NEW_GRID, pointings=1), master())
    assert found.pointing_weights.tolist() == [1] * 4
    assert "equal weights" in found.notices[0]


def swapped(case):
    labels = {"A1": "A2", "A2": "A1"}
    return lambda rows: [(*r[:2], labels.get(r[2], r[2]), *r[3:]) if r[1] == case else r for r in rows]


@pytest.mark.parametrize(
    ("change", "nominal", "message"),
    [
        (lambda rows: [r for r in rows if r[2] != "B2" or r[1] == 1], None, "point B2: measured in only one"),
        (lambda rows: [r for r in rows if r[2][0] == "A" or r[1] != 2], None, "case 2: a case needs three"),
        (lambda rows: [r for r in rows if (r[2] < "C") == (r[1] < 3)], None, "case 3 does not share"),
        (swapped(1), None, "^operator 1 case 1: does not have the shape"),
        (swapped(3), None, "^operator 1 case 3: does not have the shape"),
        (swapped(3), NOMINAL, "^operator 1 case 3: does not fit the nominal"),
        (list, square_grid(3, names=True), "the nominal grid has no point A4"),
        (list, dict.fromkeys(NOMINAL, (0, 0)), "does not fit the nominal"),
    ],
)
def test_a_design_that_cannot_be_solved_says_why(change, nominal, message):
    with pytest.raises(DesignError, match=message):
        transfer_grid(change(measure(NEW_GRID)), master(), nominal=nominal)
