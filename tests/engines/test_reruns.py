"""Noise bounds from reruns whose values are given here."""

import math

import pytest

from fanfold.harness.engines.reruns import MARGIN, Reruns


def reruns_of(original, *values, **options):
    return Reruns(original, values.__getitem__, count=len(values), **options)


def test_a_real_gets_a_margin_and_an_integer_does_not():
    reruns = reruns_of({"x": 1.0, "n": 5}, {"x": 1.25, "n": 5}, {"x": 0.5, "n": 7}, {})
    assert reruns.bound("x") == MARGIN * 0.5
    assert reruns.bound("n") == 2
    assert list(reruns.alternatives("n")) == [5, 7]


def test_errors_cancel_in_a_weighted_sum():
    reruns = reruns_of({"a": 1.0, "b": 1.0}, {"a": 2.0, "b": 0.5})
    assert reruns.sum_bound([("a", 1.0), ("b", 2.0)]) == 0
    assert reruns.sum_bound([("a", 1.0), ("b", -2.0)]) == MARGIN * 2


@pytest.mark.parametrize(("lost_is_zero", "sum_bound"), [(True, MARGIN * 0.25), (False, 0)])
def test_a_lost_number_makes_only_its_own_bound_infinite(lost_is_zero, sum_bound):
    reruns = reruns_of({"sd": 0.25}, {"sd": math.nan}, lost_is_zero=lost_is_zero)
    assert reruns.bound("sd") == math.inf
    assert reruns.sum_bound([("sd", 1.0)]) == sum_bound


def test_each_rerun_is_made_once_and_only_when_it_is_needed():
    made = []

    def make_rerun(index):
        made.append(index)
        return {"x": float(index)}

    reruns = Reruns({"x": 0.0}, make_rerun, count=4)
    assert reruns.bound("x", enough=1) == MARGIN
    assert made == [0, 1]
    assert reruns.bounds_only().bound("x") == MARGIN * 3
    assert reruns.bound("x") == MARGIN * 3
    assert made == [0, 1, 2, 3]


def test_a_similar_run_shares_the_bounds_but_not_the_values():
    shared = reruns_of({"n": 5}, {"n": 6, "new": 1.0}).bounds_only()
    assert shared.bound("n") == 1
    assert list(shared.alternatives("n")) == []
    assert shared.sum_bound([("new", 1.0)]) == 0
