"""The plate calibration, against a dense SciPy solution and by simulation. All data are synthetic."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from plate_peer import as_vector, jacobian, predict, synthetic_plate
from scipy import stats
from scipy.optimize import least_squares

from fanfold.port.errors import DesignError
from fanfold.port.plate.calibration import calibrate_plate


def calibrate(plate):
    return calibrate_plate(*plate.columns, origin=0, axis=1)


def only(plate, seen):
    """Return the plate with just the listed points in each position."""
    return plate.without(
        np.array([i not in seen[j] for j, i in zip(plate.position, plate.point, strict=True)])
    )


# A large alpha and much noise, so that a wrong derivative moves the solution.
ROUGH = synthetic_plate(9, alpha=0.05, sigma=0.02)
DESIGNS = {
    "complete": ROUGH,
    "three positions": synthetic_plate(5, 3, alpha=-0.02, sigma=0.01),
    "two points": synthetic_plate(2, 5, sigma=0.01),
    "origin and axis never together": only(
        ROUGH, [{0, 2, 3, 4, 5, 6}, {1, 2, 3, 4, 7, 8}, {0, 4, 5, 6, 7, 8}, {1, 2, 5, 6, 8}]
    ),
    "two pairs that only tie as pairs": only(
        ROUGH, [{0, 2, 3, 4, 7}, {0, 2, 3, 4, 8}, {1, 5, 6, 7}, {1, 5, 6, 8}]
    ),
}


@pytest.mark.parametrize("plate", DESIGNS.values(), ids=DESIGNS)
def test_the_solution_is_that_of_dense_least_squares(plate):
    observed, free = np.concatenate([plate.x, plate.y]), plate.free

    def residuals(values):
        beta = np.zeros(len(plate.truth), dtype=values.dtype)
        beta[free] = values
        return observed - predict(plate, beta)

    # Complex-step derivatives are exact, and owe nothing to Appendix A.
    fit = least_squares(residuals, plate.truth[free], "cs", xtol=1e-15, ftol=1e-15, gtol=1e-15)
    df = len(observed) - len(free)
    covariance = np.zeros((len(plate.truth),) * 2)
    covariance[np.ix_(free, free)] = np.linalg.inv(fit.jac.T @ fit.jac) * 2 * fit.cost / df
    sd = np.sqrt(covariance.diagonal())
    result = calibrate(plate)
    assert (result.df, result.sigma) == (df, pytest.approx(np.sqrt(2 * fit.cost / df), rel=1e-9))
    assert (abs(as_vector(result.estimate)[free] - fit.x) < 1e-5 * sd[free]).all()
    assert not np.delete(as_vector(result.estimate), free).any()
    assert_allclose(as_vector(result.sd), sd, rtol=1e-6)
    assert_allclose(result.residuals.T.ravel(), fit.fun, rtol=0, atol=1e-5 * result.sigma)
    xy = covariance.diagonal(1)[plate.machine :: 2]
    assert_allclose(result.correlation * result.sd.x * result.sd.y, xy, rtol=0, atol=1e-6 * result.sigma**2)
    # The benchmark's peer has analytic derivatives; this is their check.
    assert_allclose(jacobian(plate, as_vector(result.estimate)).toarray(), -fit.jac, rtol=0, atol=1e-5)


def test_the_stated_deviations_are_the_real_scatter():
    runs, sigma = 600, 2e-5
    plate = synthetic_plate(8, sigma=0)
    plate = plate.without(np.isin(np.arange(32), [0, 9, 20, 31]))
    noise = np.random.default_rng(1).normal(0, sigma, (runs, 2, len(plate.x)))
    results = [
        calibrate_plate(plate.position, plate.point, plate.x + dx, plate.y + dy, origin=0, axis=1)
        for dx, dy in noise
    ]
    errors = np.array([as_vector(result.estimate) - plate.truth for result in results])[:, plate.free]
    stated = as_vector(results[0].sd)[plate.free] * sigma / results[0].sigma
    # One chance in a thousand that any of the sums of squares falls outside its interval.
    confidence = 1 - 1e-3 / (len(stated) + 1)
    low, high = stats.chi2.interval(confidence, runs)
    squares = ((errors / stated) ** 2).sum(axis=0)
    assert ((low < squares) & (squares < high)).all()
    low, high = stats.chi2.interval(confidence, runs * results[0].df)
    assert low < sum(result.df * (result.sigma / sigma) ** 2 for result in results) < high


@pytest.mark.parametrize(("unit", "offset"), [(1e-12, 0), (25400, 0), (1e12, 0), (1, 1e6)])
def test_neither_the_unit_nor_the_machines_zero_matters(unit, offset):
    base = calibrate(ROUGH)
    x, y = ROUGH.x * unit + offset, ROUGH.y * unit - offset
    result = calibrate_plate(ROUGH.position, ROUGH.point, x, y, origin=0, axis=1)
    assert len(result.history) == len(base.history)
    assert result.estimate.alpha == pytest.approx(base.estimate.alpha, rel=1e-8)
    assert_allclose(result.estimate.x / unit, base.estimate.x, rtol=1e-8)
    assert_allclose(result.sd.y / unit, base.sd.y, rtol=1e-7)


def test_neither_labels_nor_the_order_of_rows_matter():
    plate = synthetic_plate(12)
    order = np.random.default_rng(0).permutation(len(plate.x))
    position = [["west", "north", "east", "south"][j] for j in plate.position[order]]
    result = calibrate_plate(position, [f"B{i}" for i in plate.point[order]], plate.x[order], plate.y[order])
    base = calibrate_plate(*plate.columns)
    assert result.points == [f"B{i}" for i in range(12)]
    assert (result.origin, result.axis) == (f"B{base.origin}", f"B{base.axis}")
    assert_allclose(result.estimate.y, base.estimate.y, rtol=0, atol=1e-11)
    assert_allclose(result.residuals, base.residuals[order], rtol=0, atol=1e-11)


@pytest.mark.parametrize("given", [{}, {"origin": 4}, {"axis": 4}])
def test_axes_that_are_not_given_are_far_apart_and_leave_the_shape_alone(given):
    base, result = calibrate(ROUGH), calibrate_plate(*ROUGH.columns, **given)
    old, new = (fit.estimate.x + 1j * fit.estimate.y for fit in (base, result))
    assert given.items() <= {"origin": result.origin, "axis": result.axis}.items()
    assert new[result.axis].real >= 0.99 * abs(old - old[given.get("axis", result.origin)]).max()
    assert_allclose(abs(new - new[:, None]), abs(old - old[:, None]), rtol=0, atol=1e-7)
    assert result.sd.alpha == pytest.approx(base.sd.alpha, rel=1e-6)


def test_the_iteration_starts_square_and_ends_at_the_estimate():
    history = [as_vector(beta) for beta in calibrate(synthetic_plate(9, alpha=0.01)).history]
    steps = abs(np.diff(history, axis=0)).max(axis=1)
    assert history[0][0] == 0
    assert (steps[1:] < steps[:-1] / 10).all()
    assert len(steps) <= 4


def turned(points, degrees):
    """Noisy readings of complex points on a square machine."""
    readings = np.outer(np.exp(1j * np.radians(degrees)), points).ravel()
    x, y = np.random.default_rng(0).normal([[readings.real], [readings.imag]], 1e-5)[:, 0]
    return (*np.divmod(np.arange(len(x)), len(points)), x, y)


PLATE = synthetic_plate(6)
ALL = set(range(6))
SQUARE = [0, 10, 10j, 10 + 10j]


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        (only(PLATE, [ALL, ALL, (), ()]).columns, {}, "at least 3 positions; found only positions 0, 1"),
        (only(PLATE, [ALL, *[{0, 1, 2, 4}] * 3]).columns, {}, "only once: points 3, 5"),
        (only(PLATE, [ALL, ALL, ALL, {2}]).columns, {}, "position 3 cannot be related to positions 0, 1, 2"),
        (only(PLATE, [{0, 1, 2}] * 2 + [{2, 3, 4}] * 2).columns, {}, "positions 2, 3 cannot be related"),
        (turned(SQUARE, [30, 30, 30]), {}, "positions 0, 1, 2 cannot tell"),
        (turned(SQUARE, [0, 180, 0, 180]), {}, "cannot tell"),
        (turned([0, 5, 10], [0, 90, 180, 270]), {}, "cannot tell"),
        (turned([0, 5, 10], [0, 0, 180]), {}, "cannot tell"),
        (turned([*SQUARE, 0], [0, 120, 240]), {"origin": 0, "axis": 4}, "point 0, .* point 4, are too close"),
        (PLATE.columns, {"origin": 2, "axis": 2}, "must be different points"),
        (PLATE.columns, {"axis": 9}, "the axis, point 9, was not measured"),
        (
            (*PLATE.columns[:3], np.where(PLATE.position == 2, -PLATE.y, PLATE.y)),
            {},
            "position 2 are a mirror",
        ),
        ((*PLATE.columns[:3], np.where(PLATE.point == 2, np.inf, PLATE.y)), {}, "point 2 in position 0 has"),
        (
            [np.append(column, column[7]) for column in PLATE.columns],
            {},
            "point 1 in position 1 is given twice",
        ),
        ((*PLATE.columns[:2], 0 * PLATE.x, 0 * PLATE.y), {}, "different coordinates"),
        ((*PLATE.columns[:3], PLATE.y[1:]), {}, "one value for each"),
    ],
)
def test_what_cannot_be_solved_is_named(columns, options, message):
    with pytest.raises(DesignError, match=message):
        calibrate_plate(*columns, **options)


def test_a_bar_of_points_in_a_line_is_solved_from_diagonal_positions():
    result = calibrate_plate(*turned([0, 4, 10], [0, 45, 90, 135]), origin=0)
    assert (abs(result.estimate.x - [0, 4, 10]) <= 4 * result.sd.x).all()


def test_a_wild_reading_that_stops_the_iteration_is_named():
    plate = synthetic_plate(12)
    x = plate.x + 1000 * ((plate.position == 2) & (plate.point == 5))
    with pytest.raises(DesignError, match=r"does not converge.*: point 5 in position 2"):
        calibrate_plate(plate.position, plate.point, x, plate.y)
