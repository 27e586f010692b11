"""The seven steps against their matrix equations, pairwise differences and simulation."""

import numpy as np
import pytest
from grid_simulation import ruled, square_grid
from hypothesis import example, given
from hypothesis import strategies as st

from fanfold.port.errors import DesignError
from fanfold.port.grids.combine import combine_sets

GRID = square_grid()


def sets_with(*sd, grid=GRID):
    return {name: ruled(grid, one, seed) for seed, (name, one) in enumerate(zip("ABCDEFG", sd, strict=False))}


def variance(differences):
    return (differences**2).sum(axis=(-1, -2)) / (2 * (differences.shape[-2] - 1))


@given(st.lists(st.floats(0.01, 100), min_size=3, max_size=7))
@example([2.0, 1.0, 1.0])  # Half of the weight in one set, where the report's closed form divides by zero.
def test_prior_weights_follow_the_matrix_equations(weights):
    k = len(weights)
    sets = sets_with(*np.linspace(0.3, 1.0, k))
    found = combine_sets(sets, weights=dict(zip(sets, weights, strict=True)), master_variances={"B": 0.09})
    share = np.array(weights) / sum(weights)
    g = np.eye(k) - share  # (19B)
    offsets = found.xy - found.xy[0]
    differences = variance(np.tensordot(g, offsets, 1))
    variances = np.linalg.solve(g**2, differences) + 0.09 * (np.arange(k) == 1)  # (20C, 23)

    accuracy = found.accuracy
    assert accuracy.weighting == "prior"
    assert accuracy.difference_variances == pytest.approx(differences, abs=1e-9)
    assert accuracy.set_variances == pytest.approx(variances, abs=1e-6)
    assert accuracy.weighted_mean.xy - found.xy[0] == pytest.approx(np.tensordot(share, offsets, 1), abs=1e-9)
    assert accuracy.weighted_mean_variance == pytest.approx(share**2 @ variances, abs=1e-6)


def test_equal_weights_follow_equation_26_and_then_weight_the_mean():
    found = combine_sets(sets_with(0.4, 0.5, 0.6, 0.7, 0.8))
    differences = variance(found.xy - found.xy.mean(axis=0))
    variances = (5 * 4 * differences - differences.sum()) / (3 * 4)
    accuracy = found.accuracy
    assert accuracy.set_variances == pytest.approx(variances, abs=1e-9)
    assert accuracy.mean_variance == pytest.approx(variances.sum() / 25)
    assert accuracy.weighted_mean.xy == pytest.approx(np.average(found.xy, 0, 1 / variances), abs=1e-9, rel=0)
    assert accuracy.weighted_mean_variance == pytest.approx(1 / (1 / variances).sum())
    assert (accuracy.weighting, found.notices) == ("estimated", [])


def test_three_sets_follow_from_their_pairwise_differences():
    found = combine_sets(sets_with(0.4, 0.6, 0.8))
    a, b, c = found.xy
    ab, ac, bc = variance(np.array([a - b, a - c, b - c]))
    assert found.accuracy.set_variances == pytest.approx(
        np.array([ab + ac - bc, ab + bc - ac, ac + bc - ab]) / 2
    )


def test_the_estimates_are_the_true_variances_of_large_sets():
    grid = square_grid(50, 4e3)
    accuracy = combine_sets(sets_with(0.3, 0.5, 0.7, 0.9, grid=grid)).accuracy
    assert accuracy.set_variances == pytest.approx(np.square([0.3, 0.5, 0.7, 0.9]), abs=0.02, rel=0.08)
    error = variance(accuracy.weighted_mean.xy - list(grid.values()))
    assert accuracy.weighted_mean_variance == pytest.approx(error, rel=0.1)


def test_two_sets_give_the_pooled_deviation_from_their_mean_and_no_more():
    sets = sets_with(0.4, 0.8)
    found = combine_sets(sets)
    pooled = variance(found.xy - found.xy.mean(axis=0)).mean()
    assert found.accuracy.weighted_mean_variance == pytest.approx(pooled)
    assert np.isnan(found.accuracy.set_variances).all()
    assert "takes three" in found.notices[0]
    with_master = combine_sets(sets, master_variances={"A": 0.08}).accuracy
    assert with_master.weighted_mean_variance == pytest.approx(pooled + 0.08 / 4)


def test_two_sets_with_weights_share_their_difference_by_them():
    found = combine_sets(sets_with(0.4, 0.8), weights={"A": 4, "B": 1})
    both = variance(found.xy[0] - found.xy[1])
    assert found.accuracy.weighted_mean_variance == pytest.approx(1 / (5 / both + 5 / (4 * both)))


def test_a_negative_estimate_is_kept_and_gives_no_weight():
    up = ruled(GRID, 0.5, 0)
    down = {point: tuple(2 * np.array(GRID[point]) - up[point]) for point in GRID}
    found = combine_sets({"up": up, "middle": GRID, "down": down})
    assert found.accuracy.set_variances[1] == pytest.approx(-variance(found.xy[0] - found.xy[1]))
    assert found.accuracy.weighting == "equal"
    assert "negative for set middle" in found.notices[0]


def test_identical_sets_have_no_variance():
    found = combine_sets(dict.fromkeys("ABC", ruled(GRID, 1, 0)))
    assert found.accuracy.set_variances == pytest.approx([0, 0, 0], abs=1e-15)
    assert found.accuracy.weighting == "equal"


def test_a_set_with_another_origin_gets_a_notice():
    sets = sets_with(0.5, 0.5, 0.5)
    sets["C"] = {point: (x + 3, y) for point, (x, y) in sets["C"].items()}
    assert "a shift or a turn" in combine_sets(sets).notices[-1]


@pytest.mark.parametrize(
    ("sets", "options", "message"),
    [
        ({"A": GRID}, {}, "two sets or more"),
        ({"A": GRID, "B": square_grid(4)}, {}, "set B lacks point 17, 18"),
        (dict.fromkeys("AB", {1: (0, 0)}), {}, "two points or more"),  # noqa: RUF024
        (sets_with(1, 1, 1), {"master_variances": {"Z": 1}}, "given for Z, but the sets are A, B, C"),
        (sets_with(1, 1, 1), {"master_variances": {"A": -1}}, "of set A cannot be -1"),
        (sets_with(1, 1, 1), {"weights": {"A": 1, "B": 0}}, "set B, C: every set needs a weight"),
        (sets_with(1, 1), {"weights": {"A": 1e300, "B": 1}}, "set B is under a millionth"),
    ],
)
def test_a_design_that_cannot_be_solved_says_why(sets, options, message):
    with pytest.raises(DesignError, match=message):
        combine_sets(sets, **options)
