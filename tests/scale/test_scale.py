"""The scale calibration, against the report's formulas and the equations solved another way."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from fanfold.port.errors import DesignError
from fanfold.port.scale.calibration import calibrate_scale
from fanfold.port.scale.inverse import inverse_table


def simple_pairs(n):
    return [(i, i + span) for span in range(1, n) for i in range(n + 1 - span)]


def cross_pairs(m):
    return [(i, j) for i in range(m + 1) for j in range(m + 1) if abs(i - j) < m]


def noisy(pairs, seed=0):
    random = np.random.default_rng(seed)
    return [(i, j, random.normal(0, 30)) for i, j in pairs]


def design_matrix(pairs, size, cross):
    """A, with the columns in the report's order."""
    matrix = []
    for i, j in pairs:
        row = [-(j - i == span) for span in range(1 - size if cross else 1, size)]
        if cross:
            row += [-(i == k) for k in range(1, size)] + [j == k for k in range(1, size)]
        else:
            row += [(j == k) - (i == k) for k in range(1, size)]
        matrix.append(row)
    return np.array(matrix, dtype=int)


def block(scale, rows, columns):
    rows, columns = ([int(abs(scale.positions - at).argmin()) for at in some] for some in (rows, columns))
    return scale.covariance[np.ix_(rows, columns)]


@given(n=st.integers(3, 15), start=st.floats(-500, 500), end=st.floats(-500, 500), data=st.data())
def test_a_simple_calibration_is_the_least_squares_solution_in_any_order(n, start, end, data):
    rows = data.draw(st.permutations(noisy(simple_pairs(n), n)))
    matrix = design_matrix([row[:2] for row in rows], n, cross=False)
    a = [b + (i == 0) * start - (j == n) * end for i, j, b in rows]
    solution, (squares,), _, _ = np.linalg.lstsq(matrix, a)
    variance = squares / ((n - 1) * (n - 2) / 2)
    scale = calibrate_scale(rows, end, start=start)
    assert_allclose(scale.deviations, [start, *solution[n - 1 :], end], rtol=0, atol=1e-9)
    assert_allclose(list(scale.fits[0].separations.values()), solution[: n - 1], rtol=0, atol=1e-9)
    assert_allclose(scale.fits[0].residuals, a - matrix @ solution, rtol=0, atol=1e-9)
    cofactors = np.linalg.inv(matrix.T @ matrix)[n - 1 :, n - 1 :]
    assert_allclose(scale.covariance[1:-1, 1:-1], variance * cofactors, rtol=1e-9)


@pytest.mark.parametrize("divisions", [(0, 2, 3, 5), (1, 2, 0, 3), (5, 0, 4, 2)])
def test_every_case_in_the_reports_list_of_covariances(divisions):
    first, second = divisions[:2], divisions[2:]
    m = 4
    cross = [(*first, noisy(cross_pairs(m), 1)), (*second, noisy(cross_pairs(m), 2))]
    ends = {"end_variance": 117, "start_variance": 40, "ends_covariance": 20}
    scale = calibrate_scale(noisy(simple_pairs(6)), 50, cross=cross, **ends)
    t = np.arange(1, m) / (2 * m)
    gains = [
        np.array([0.75 - t, 0.25 + t, 0.25 - t, t - 0.25]),
        np.array([0.25 - t, t - 0.25, 0.75 - t, 0.25 + t]),
    ]
    matrix = design_matrix(cross_pairs(m), m, cross=True)
    cofactors = np.linalg.inv(matrix.T @ matrix)[-6:, -6:].reshape(2, 3, 2, 3)
    parts = [
        (fit, side, fit.divisions[side] + 2 * t, [k + end for k in fit.divisions for end in (0, 1)])
        for fit in scale.fits[1:]
        for side in (0, 1)
    ]
    for fit, side, inside, main in parts:
        for other_fit, other_side, other_inside, other_main in parts:  # Cases 1 and 2
            expected = gains[side].T @ block(scale, main, other_main) @ gains[other_side]
            if fit is other_fit:
                expected += fit.variance * cofactors[side, :, other_side]
            assert_allclose(block(scale, inside, other_inside), expected, rtol=0, atol=1e-9)
        expected = block(scale, range(7), main) @ gains[side]  # Case 3
        assert_allclose(block(scale, range(7), inside), expected, rtol=0, atol=1e-9)


# Division 2 is used twice, in halves and in quarters, and some comparisons are missing.
PLAN = [(None, simple_pairs(4)[1:]), ((0, 2), cross_pairs(4)[:-3]), ((2, 3), cross_pairs(2))]


def planned(readings, start=0.0, end=0.0, **variances):
    values = iter(readings)
    simple, *cross = ([(i, j, next(values)) for i, j in pairs] for _, pairs in PLAN)
    cross = [(*divisions, rows) for (divisions, _), rows in zip(PLAN[1:], cross, strict=True)]
    return calibrate_scale(simple, end, start=start, cross=cross, **variances)


def test_exact_readings_give_the_true_scale_when_a_division_is_used_twice():
    def truth(position):
        return 100 * np.sin(7.0 * position) + 9

    readings = []
    for number, (divisions, pairs) in enumerate(PLAN):
        size = max(map(max, pairs))
        for i, j in pairs:
            left, right = (divisions[0] + i / size, divisions[1] + j / size) if divisions else (i, j)
            readings.append(truth(right) - truth(left) - (3 * (j - i) + 11 * number))
    scale = planned(readings, truth(0), truth(4))
    assert scale.positions.tolist() == [0, 0.25, 0.5, 0.75, 1, 2, 2.25, 2.5, 2.75, 3, 3.5, 4]
    assert_allclose(scale.deviations, truth(scale.positions), rtol=0, atol=1e-9)
    assert scale.fits[2].separations == pytest.approx({-1: 19, 0: 22, 1: 25})
    assert any("solved together" in notice for notice in scale.notices)


def test_the_covariance_is_each_readings_variance_carried_through_the_whole_calibration():
    counts = [len(pairs) for _, pairs in PLAN]
    readings = np.random.default_rng(3).normal(0, 5, sum(counts))
    scale = planned(readings, start_variance=40, end_variance=117, ends_covariance=-30)
    # The estimates are linear, so the response to one unit in each input is its exact derivative.
    by_reading = np.array([planned(unit).deviations for unit in np.eye(len(readings))])
    by_end = np.array([planned(0 * readings, *unit).deviations for unit in np.eye(2)])
    variances = np.repeat([fit.variance for fit in scale.fits], counts)
    expected = by_reading.T * variances @ by_reading + by_end.T @ [[40, -30], [-30, 117]] @ by_end
    assert_allclose(scale.covariance, expected, rtol=0, atol=1e-9)
    interval = scale.interval(Fraction(1, 4), 3.5)
    difference = np.eye(12)[10] - np.eye(12)[1]
    assert interval.nominal == 3.25
    assert interval.deviation == pytest.approx(difference @ scale.deviations)
    assert interval.sd == pytest.approx(np.sqrt(difference @ expected @ difference))


def test_without_degrees_of_freedom_only_the_ends_have_an_uncertainty():
    scale = calibrate_scale([(0, 1, 3), (1, 2, 1)], 10, end_variance=4)
    assert scale.deviations.tolist() == pytest.approx([0, 6, 10])
    assert np.isnan(scale.sd[1])
    assert np.isnan(scale.interval(0, 1).sd)
    assert scale.interval(0, 2).sd == 2
    assert "no degrees of freedom" in scale.notices[0]


def test_the_comparison_of_the_two_ends_changes_nothing_and_is_named():
    rows = noisy(simple_pairs(4))
    plain, extra = calibrate_scale(rows, 5), calibrate_scale([*rows, (0, 4, 99)], 5)
    assert_allclose(extra.covariance, plain.covariance, rtol=1e-12)
    assert_allclose(extra.deviations, plain.deviations, rtol=1e-12)
    assert extra.notices[0].endswith("0/4")


GOOD = noisy(simple_pairs(4))
CROSS = noisy(cross_pairs(3))


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([row for row in GOOD if 2 not in row[:2]], {}, "1/2, 2/3, 0/2, 2/4. .* undetermined: 1, 2, 3$"),
        ([row for row in GOOD if row[0]], {}, "0/1, 0/2, 0/3. .* undetermined: 1, 2, 3$"),
        (
            GOOD,
            {"cross": [(1, 3, [row for row in CROSS if row[1] != 1])]},
            "1:3 lacks .* undetermined: 3.3333$",
        ),
        ([*GOOD, (2, 3, 0)], {}, "row 10: comparison 2/3 is given twice"),
        ([*GOOD, (3, 1, 0)], {}, "3/1 must have i less than j"),
        ([*GOOD, (-1, 1, 0)], {}, "whole numbers from 0"),
        ([*GOOD, (0.5, 1, 0)], {}, "whole numbers from 0"),
        ([*GOOD, (0, 10**12, 0)], {}, "more graduations than 10 comparisons"),
        ([(0, 1, np.nan)], {}, "not a finite number"),
        ([(i, j, b * 1e200) for i, j, b in GOOD], {}, "too large"),
        ([(0, 1, 1)], {}, "no graduation between"),
        ([], {}, "rows of three numbers"),
        (GOOD, {"cross": [(0, 4, CROSS)]}, "no main division starts at graduation 4"),
        (GOOD, {"cross": [(1, 1, CROSS)]}, "two different main divisions"),
        (GOOD, {"end_variance": -1}, "variances of at least 0"),
        (GOOD, {"end_variance": 4, "start_variance": 1, "ends_covariance": 2.1}, "at most 2 "),
    ],
)
def test_what_cannot_be_solved_is_named(rows, options, message):
    with pytest.raises(DesignError, match=message):
        calibrate_scale(rows, 0, **options)


@pytest.mark.parametrize(
    ("size", "cross"), [(2, False), (3, False), (7, False), (45, False), (2, True), (3, True), (23, True)]
)
def test_inverse_tables_are_exact_and_in_lowest_terms_at_sizes_that_are_not_printed(size, cross):
    table = inverse_table(size, cross=cross)
    matrix = design_matrix(cross_pairs(size) if cross else simple_pairs(size), size, cross)
    rows = np.array(table.rows, dtype=object)
    product = (matrix.T @ matrix).astype(object) @ rows
    assert (product == table.divisor * np.eye(len(rows), dtype=object)).all()
    assert np.gcd.reduce([table.divisor, *rows.flat], dtype=object) == 1
