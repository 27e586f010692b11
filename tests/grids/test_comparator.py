"""The comparator method against its equations solved another way, and against NOS 57's printed figures."""

from fractions import Fraction

import numpy as np
import pytest
from grid_simulation import ALPHA, GRID_1320, SCALE_X, SCALE_Y, measure, ruled, square_grid
from scipy.optimize import least_squares

from fanfold.port.errors import DesignError
from fanfold.port.grids.comparator import calibrate_comparator
from fanfold.port.grids.correction import Correction, correct, outside
from fanfold.port.grids.pointing import observe
from fanfold.port.grids.rigid import best_fit

GRID = square_grid()
MISSING = {(1, 1), (1, 2), (1, 6), (3, 25), (4, 13)}


def near(expected, within):
    return pytest.approx(expected, abs=within, rel=0)


@pytest.fixture(scope="module")
def ragged():
    """Two operators, with points missing from some cases and one pointing in seven dropped."""
    rows = measure(ruled(GRID, 0.5, 1), operators=("ann", "bo"), pointings=4)
    rows = [row for n, row in enumerate(rows) if n % 7 and row[1:3] not in MISSING]
    return rows, calibrate_comparator(rows, GRID, grid_sd=0.5)


def simultaneous(observed, grid, cases):
    """Equations 36 and 39 by iteration: one set of linear parameters, and a pose for each case."""

    def residuals(p):
        scale_x, scale_y, alpha = np.array([1, 1, 0]) + p[:3] * 1e-6
        squaring = np.array([[scale_x, scale_y * np.sin(alpha)], [0, scale_y * np.cos(alpha)]])
        found = []
        for case, (angle, *shift) in zip(cases, p[3:].reshape(-1, 3), strict=True):
            rows = observed.case == case
            cos, sin = np.cos(angle), np.sin(angle)
            placed = grid[observed.point[rows]] @ [[cos, sin], [-sin, cos]] + shift
            found.append(np.linalg.solve(squaring, placed.T).T - observed.xy[rows])
        return np.concatenate(found).ravel()

    poses = [(np.radians(11.3 + 90 * case), 130e3, 130e3) for case in cases]
    start = np.concatenate([[1.0, 1.0, 1.0], np.ravel(poses)])
    fit = least_squares(residuals, start, "3-point", x_scale="jac", xtol=1e-15, ftol=1e-15, gtol=1e-15)
    df = len(fit.fun) - len(start)
    variance = 2 * fit.cost / df
    covariance = variance * np.linalg.inv(fit.jac.T @ fit.jac)[:3, :3] * 1e-12
    return np.array([1, 1, 0]) + fit.x[:3] * 1e-6, covariance, variance**0.5, df, fit.fun.reshape(-1, 2)


def test_one_case_is_the_iterated_least_squares_solution(ragged):
    _, found = ragged
    parameters, covariance, sigma, df, residuals = simultaneous(found.observed, found.grid, [0])
    assert found.cases.parameters[0] == near(parameters, 1e-9)
    assert found.cases.covariance[0] == near(covariance, 1e-3 * covariance.max())
    assert (found.cases.sigma[0], found.cases.df[0]) == near((sigma, df), 1e-7)
    assert found.cases.residuals[found.observed.case == 0] == near(residuals, 1e-4)
    assert np.degrees(found.cases.rotation[0]) == near(11.3, 0.01)


def test_the_weighted_mean_is_the_simultaneous_adjustment_even_with_points_missing(ragged):
    _, found = ragged
    parameters, covariance, sigma, df, _ = simultaneous(found.observed, found.grid, range(8))
    assert found.linear.parameters == near(parameters, 1e-9)
    assert found.linear.covariance == near(covariance, 1e-3 * covariance.max())
    assert (found.linear.sigma, found.linear.df) == near((sigma, df), 1e-5)


def test_the_polynomials_are_the_exact_solution_of_the_normal_equations_in_metres(ragged):
    _, found = ragged
    xy = correct(found.observed.xy, found.correction, linear=True) / 1e6
    rows = [(Fraction(x), Fraction(y)) for x, y in xy.tolist()]
    design = np.array([[x**4, y**4, x**3, y**3, x * x, y * y, x, y, 1] for x, y in rows])
    wanted = np.array([[Fraction(v) / 10**6 for v in row] for row in found.after_linear.residuals.tolist()])
    system = np.hstack([design.T @ design, design.T @ wanted, np.eye(9, dtype=int).astype(object)])
    for k in range(9):
        system[k] = system[k] / Fraction(system[k, k])
        system -= np.outer(system[:, k] * (np.arange(9) != k), system[k])
    exact, inverse = system[:, 9:11].astype(float), system[:, 11:].astype(float)
    variance = ((design.astype(float) @ exact - wanted.astype(float)) ** 2).sum() / (2 * len(xy) - 18)

    assert np.column_stack([found.polynomials.x, found.polynomials.y]) == pytest.approx(exact, 1e-9, 0)
    assert found.polynomials.sigma == near(variance**0.5 * 1e6, 1e-9)
    assert found.polynomials.covariance == pytest.approx(variance * inverse, 1e-8, 0)


def test_a_case_alone_has_the_polynomials_of_a_calibration_from_that_case(ragged):
    rows, found = ragged
    alone = calibrate_comparator([row for row in rows if row[:2] == ("ann", 2)], GRID)
    own = found.case_polynomials()[1]
    # The two differ only in whether the residuals were taken before or after the linear correction.
    assert (own.sigma, own.df) == near((alone.polynomials.sigma, 32), 1e-4)


def test_pointing_statistics_follow_equations_1_to_32(ragged):
    rows, found = ragged
    groups = {}
    for *key, x, y in rows:
        groups.setdefault(tuple(key), []).append((x, y))
    df = np.array([len(xy) - 1 for xy in groups.values()])
    each = np.array([np.cov(np.transpose(xy)) for xy in groups.values()])
    pooled = np.average(each, axis=0, weights=df)
    of_means = np.average(each / (df + 1)[:, None, None], axis=0, weights=df)

    precision = found.observed.precision
    assert found.observed.xy == near(np.array([np.mean(xy, axis=0) for xy in groups.values()]), 1e-9)
    assert precision.covariance == near(each, 1e-9)
    total = precision.pooled()
    assert total.df[0] == len(rows) - len(groups)
    assert total.sd[0] ** 2 == near([*np.diag(pooled), np.trace(pooled) / 2], 1e-9)
    assert total.sd_mean[0] ** 2 == near([*np.diag(of_means), np.trace(of_means) / 2], 1e-9)
    assert total.correlation[0] == near(pooled[0, 1] / np.sqrt(np.diag(pooled).prod()), 1e-9)


def test_a_row_of_figure_7_from_its_cards_in_figure_6():
    cards = [(205364, 16304)] * 2 + [(205365, 16304), (205364, 16304), (205364, 16305)]
    observed = observe((18, 2, 5, x, y) for x, y in cards)
    precision = observed.precision
    assert observed.xy[0] == near([205364.20, 16304.20], 0.005)
    assert precision.sd[0] == near([0.447] * 3, 5e-4)
    assert precision.sd_mean[0] == near([0.200] * 3, 5e-4)
    assert (precision.covariance[0, 0, 1], precision.correlation[0]) == near((-0.050, -0.25), 5e-5)


def test_figure_30_corrects_point_24_of_figure_7_to_its_place_in_figure_25():
    x = "1.16561736E-02 -3.91210146E-03 -4.73651214E-03 2.49033847E-03 7.76495311E-04 -5.02147551E-04"
    y = "-5.59099418E-03 -5.97474242E-03 2.22254868E-03 3.34345790E-03 -1.87751317E-04 -6.27374361E-04"
    x += " -7.25123955E-05 3.34591998E-05 1.94338805E-06"
    y += " -8.29255365E-06 4.47750009E-05 -3.14622986E-07"
    polynomials = ([float(c) for c in text.split()] for text in (x, y))
    figure30 = Correction(1 - 4.7809e-6, 1 - 22.3478e-6, np.radians(10.215 / 3600), *polynomials)
    # Alpha is printed cut to 0.01", which leaves 0.0025 um open on top of the last printed digit.
    assert correct([(17100.00, 100338.30)], figure30)[0] == near([17106.21, 100336.50], 0.0075)


def test_only_points_beyond_the_range_and_its_margin_are_outside():
    correction = Correction(1, 1, 0, range_x=(0, 100), range_y=(-50, 50))
    points = [(0, 50), (101, 0), (50, -53)]
    assert outside(points, correction).tolist() == [False, True, True]
    assert outside(points, correction, margin=0.02).tolist() == [False, False, True]
    assert not outside(points, Correction(1, 1, 0)).any()


@pytest.mark.parametrize("left_handed", [(), (1, 2, 3, 4), (2,)])
def test_exact_data_give_the_comparator_back_in_either_hand(left_handed):
    rows = measure(GRID_1320, noise=0, pointing_sd=0, nonlinear=False, left_handed=left_handed)
    found = calibrate_comparator(rows, GRID_1320)
    assert found.linear.parameters == near([SCALE_X, SCALE_Y, ALPHA], 1e-14)
    assert found.left_handed.tolist() == [case in left_handed for case in (1, 2, 3, 4)]
    assert np.abs(found.final.residuals).max() < 1e-8


@pytest.mark.parametrize("left_handed", [(), (1, 2, 3, 4)])
def test_adding_the_grid_corrections_fixes_a_wrong_point(left_handed):
    given = GRID | {13: (3.0, -1.0)}
    rows = measure(GRID, noise=0, pointing_sd=0, left_handed=left_handed)
    found = calibrate_comparator(rows, given)
    corrected = found.grid + found.final.grid.corrections
    # The fit spreads a twenty-fifth of the error over the grid, and cannot get that back.
    assert corrected == near(np.array(list(GRID.values())) + np.array([3.0, -1.0]) / 25, 0.06)
    assert found.balanced.all()


def test_the_grid_variance_is_equation_65_for_complete_sets():
    found = calibrate_comparator(measure(ruled(GRID, 0.5, 1)), GRID)
    residuals = (found.final.residuals @ [1, 1j]).reshape(4, 25) / np.exp(1j * found.cases.rotation)[:, None]
    v = np.stack([residuals.real, residuals.imag], axis=-1)
    mean_squares = (v.mean(axis=0) ** 2).sum(axis=0)
    random = ((v**2).sum(axis=(0, 1)) - 4 * mean_squares) / (25 * 4 * 3)
    assert found.final.grid.random_variance == near(random, 1e-4)
    assert found.final.grid.variance == near(mean_squares / 24 - random, 1e-4)


def test_the_analysis_of_variance_finds_the_errors_that_were_put_in():
    grid = square_grid(20, 10e3)
    rows = measure(ruled(grid, 0.5, 2), operators=(1, 2), pointings=2, noise=0.4, pointing_sd=0.7)
    kept = np.random.RandomState(0).random_sample(len(rows) // 2).repeat(2) < 0.8
    found = calibrate_comparator(
        [row for row, keep in zip(rows, kept, strict=True) if keep], grid, grid_sd=0.5
    )
    parts = found.variances
    # Three standard errors of a variance: 0.25 * 3 * sqrt(2 / 800) for the grid's 800 coordinates.
    assert found.final.grid.variance.mean() == near(0.25, 0.045)
    assert (parts.pointing, parts.random) == near((0.7**2 / 2, 0.4**2), 0.045)
    assert parts.linear + parts.nonlinear + parts.grid + parts.pointing + parts.random == near(
        parts.total, 1e-12
    )
    observed = found.observed
    free = best_fit(found.grid[observed.point], observed.xy, observed.case).moved - observed.xy
    assert parts.total == near((free**2).sum() / (free.size - 3 * 8), 1e-12)


def test_stated_deviations_of_the_linear_parameters_are_their_scatter():
    runs = [
        calibrate_comparator(measure(GRID, seed=seed, pointings=1, nonlinear=False), GRID).linear
        for seed in range(150)
    ]
    errors = np.array([run.parameters for run in runs]) - [SCALE_X, SCALE_Y, ALPHA]
    stated = np.mean([np.diag(run.covariance) for run in runs], axis=0)
    assert np.sqrt((errors**2).mean(axis=0) / stated) == near([1, 1, 1], 3 / np.sqrt(2 * 150))


def test_points_missing_from_a_set_have_no_valid_correction(ragged):
    _, found = ragged
    assert (np.flatnonzero(~found.balanced) + 1).tolist() == [1, 2, 6, 13, 25]
    assert "not valid for point 1, 2, 6, 13, 25" in found.notices[-1]


@pytest.mark.parametrize(
    ("grid", "options", "reason"),
    [
        (square_grid(3), {"cases": 1}, "ten observations"),
        (square_grid(4), {"degrees": 0}, "five places along each axis"),
    ],
)
def test_polynomials_that_the_points_do_not_determine_are_left_out(grid, options, reason):
    found = calibrate_comparator(measure(grid, **options), grid)
    assert found.polynomials is found.correction.polynomial_x is None
    assert reason in found.notices[0]
    assert np.isnan(found.variances.nonlinear)


def test_five_lines_square_to_the_axes_do_determine_the_polynomials():
    assert calibrate_comparator(measure(GRID, degrees=0, cases=1), GRID).polynomials.df == 32


def test_polynomials_that_metres_cannot_hold_are_left_out():
    rows = [(*row[:3], row[3] + 1e10, row[4]) for row in measure(GRID)]
    assert "too far from the origin" in calibrate_comparator(rows, GRID).notices[0]


def test_blunders_are_named_and_kept():
    rows = measure(GRID)
    rows[100] = (*rows[100][:3], rows[100][3] + 60, rows[100][4])
    pointing, residual = calibrate_comparator(rows, GRID).notices
    assert pointing.startswith("a pointing on point 9 of operator 1 case 2 ")
    assert residual.startswith("point 9 of operator 1 case 2 has a residual")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: [], "no pointings"),
        (lambda rows: [*rows, (1, 1, 26, 0, 0)], "the grid has no point 26"),
        (lambda rows: [r for r in rows if r[1] != 3 or r[2] < 6], "operator 1 case 3: a case needs three"),
        (lambda rows: [r for r in rows if r[1] == 1 and r[2] in (1, 2, 6)], "no degree of freedom"),
        (lambda rows: [(*r[:3], r[3] / 1e3, r[4] / 1e3) for r in rows], "0.001 times the size"),
        (lambda rows: [(*r[:3], 5.0, 5.0) for r in rows], "0 times the size"),
        (lambda rows: [*rows, (1, 1, 1, np.nan, 0)], "out of range"),
    ],
)
def test_a_design_that_cannot_be_solved_says_why(change, message):
    with pytest.raises(DesignError, match=message):
        calibrate_comparator(change(measure(GRID_1320)), GRID_1320)
