"""Complete rewrites of the five methods: right ones pass, and each planted slip fails at its own stage."""

import json
import sys
from functools import cache
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

from fanfold.harness.check.methods.target import MethodTarget
from fanfold.harness.check.model import Plan
from fanfold.harness.check.running import campaign
from fanfold.harness.subjects import METHODS

SUPPORT = Path(__file__).parents[1] / "support"
FIRST = 12  # Of the default tables: they take every option in turn, and what fails here fails on all.


class CachingTarget(MethodTarget):
    """A target that finds each table's tolerances once for all the tests."""

    def make_input(self, plan, source):
        return _cached_input(self.name, plan.seed, source)


@cache
def _cached_input(name, seed, source):
    target = MethodTarget(METHODS[name], name)
    return target.make_input(Plan(target, seed=seed), source)


@pytest.fixture
def peer(monkeypatch):
    def with_slip(name, old="", new=""):
        texts = {file: (SUPPORT / f"{file}.py").read_text() for file in ("method_peers", "grid_peers")}
        assert not old or sum(text.count(old) for text in texts.values()) == 1
        found = {}
        for file, text in texts.items():
            monkeypatch.setitem(sys.modules, file, module := ModuleType(file))
            exec(text.replace(old, new), vars(module))
            found |= vars(module)
        return found[name]

    return with_slip


@pytest.fixture
def check():
    def run(name, function, decks=FIRST, **more):
        return campaign.run_check(
            Plan(CachingTarget(METHODS[name], name), decks=decks, function=function, max_failures=1, **more)
        )

    return run


def failure(result):
    first = campaign.main_failure(result.plan, result.inputs)
    assert first, "it passed"
    assert first.verdict == "differs", first.message
    return first.comparison.differences[0]


@pytest.mark.parametrize("name", METHODS)
def test_a_rewrite_that_solves_another_way_is_complete(check, peer, name):
    result = check(name, peer(name), complete=True)
    assert result.passed
    assert set().union(*(table.comparison.stages for table in result.inputs)) == set(
        result.plan.target.stages
    )
    assert all(
        table.comparison.verdict().compared == table.comparison.verdict().total
        and not table.comparison.unknown
        for table in result.inputs
    )


@pytest.mark.parametrize("name", METHODS)
def test_it_passes_on_other_seeds(check, peer, name):
    seeds, decks = (range(1, 4), 1) if name in ("comparator", "transfer") else (range(1, 7), 4)
    assert all(check(name, peer(name), decks, seed=seed, complete=True).passed for seed in seeds)


SLIPS = [
    ("scale", "solution", '(k, row["j"] - row["i"]): -1}', '(k, row["j"] - row["i"]): 1}'),
    ("scale", "solution", 'np.array([given["start"], given["end"]', 'np.array([0, given["end"]'),
    ("scale", "solution", 'series[k]["divisions"] or (0, 0)', 'sorted(series[k]["divisions"] or (0, 0))'),
    ("scale", "variance", "df = len(equations) - len(unknowns)", "df = len(equations) - len(unknowns) + 1"),
    ("scale", "variance", "residuals.values()) / df", "residuals.values()) / len(equations)"),
    ("scale", "covariance", 'shared = given["ends_covariance"]', "shared = 0"),
    ("scale", "covariance", 'given["end_variance"]]]', 'given["end_variance"] ** 2]]'),
    ("scale", "intervals", "estimate(weights[q] - weights[p])", "estimate(weights[p] - weights[q])"),
    ("plate", "solution", '"alpha": beta[0]', '"alpha": -beta[0]'),
    ("plate", "solution", "(c + yp[j]) / np.cos(alpha)", "c + yp[j]"),
    ("plate", "solution", "* np.tan(alpha)", "* alpha"),
    ("plate", "solution", "for _ in range(4):", "for _ in range(1):"),
    ("plate", "variance", "df = len(left) - len(free)", "df = 2 * m * n - len(free)"),
    ("plate", "variance", "left = observed - model(beta)", "left = model(beta) - observed"),
    ("plate", "covariance", '"limit_y": 3 * sd[y]', '"limit_y": 2 * sd[y]'),
    ("plate", "covariance", '"sd_alpha": sd[0]', '"sd_alpha": None'),
    ("comparator", "pointing", "df = sum(count - 1)", "df = sum(count) - 1"),
    ("comparator", "pointing", "np.tensordot(1 / count, products, 1) / df", "covariance / count.mean()"),
    ("comparator", "free fit", "is_mirrored(grid, case) for case", "is_mirrored(grid, xy[0]) for case"),
    ("comparator", "linear fit", '"rotation": rotation', '"rotation": -rotation'),
    ("comparator", "linear fit", "np.cos(theta)) / np.cos(p[2])", "np.cos(theta))"),
    ("comparator", "case polynomials", "2 * (len(xy) - 9)", "2 * len(xy) - 9"),
    ("comparator", "case polynomials", "squared(own_xy, own), left", "own_xy, left"),
    (
        "comparator",
        "weighted mean",
        "    square = squared(xy, linear)",
        "    own = [adjust([one], [other])[0] for one, other in zip(*measured)]\n"
        "    linear = {name: np.mean([case[name] for case in own]) for name in linear}\n"
        "    square = squared(xy, linear)",
    ),
    ("comparator", "final linear", '"linear": pair(after[k, i])', '"linear": pair(-after[k, i])'),
    ("comparator", "common polynomials", "polynomials(square[seen], after", "polynomials(xy[seen], after"),
    ("comparator", "final residuals", "free(square + powers(square)", "free(square - powers(square)"),
    ("comparator", "grid corrections", "swapped(v) if hand else v for", "v for"),
    ("comparator", "grid corrections", "counts @ counts / total", "1"),
    ("comparator", "summary", "2 * seen.sum() - 3 * len(xy)", "2 * seen.sum() - 3"),
    ("transfer", "master's pointing", "df = sum(count - 1)", "df = sum(count)"),
    ("transfer", "provisional mean", ' and not given["linear"]:', ":"),
    ("transfer", "provisional mean", "placed, pointing_weights)[0]", "placed, np.ones(len(xy)))[0]"),
    ("transfer", "provisional mean", "range(0 if seen.all() else 30)", "range(0)"),
    ("transfer", "scaling", "df = 2 * (seen.sum(axis=1) - 1)", "df = 2 * (seen.sum(axis=1) - 2)"),
    ("transfer", "final mean", "fitted, weights)", "fitted, np.ones(len(xy)))"),
    ("transfer", "precision", 'given["grid_sd"] or 0),', "0),"),
    ("combine", "grand mean", "axis=0) / (count - 1)", "axis=0) / count"),
    ("combine", "differences", "xy - share @ xy", "xy - equal @ xy"),
    ("combine", "set variances", "differences) + master", "differences)"),
    ("combine", "weighted mean", '"estimated", 1 / assumed / sum(1 / assumed)', '"estimated", equal'),
    ("combine", "accuracy", '"variance": weights**2 @ assumed', '"variance": weights @ assumed'),
]  # fmt: skip


@pytest.mark.parametrize(("name", "stage", "old", "new"), SLIPS, ids=[f"{s[0]}-{s[3][-30:]}" for s in SLIPS])
def test_a_slip_fails_at_its_stage(check, peer, name, stage, old, new):
    assert failure(check(name, peer(name, old, new))).stage == stage


def test_a_bent_polynomial_fails_though_each_coefficient_passes(check, peer):
    right = peer("comparator")

    def bent(given):
        result = right(given)
        coefficients = (
            _cached_input("comparator", 0, Path(figure6)).expected().tree["calibration"]["polynomial_x"]
        )
        return {
            "calibration": {
                "polynomial_x": result["calibration"]["polynomial_x"]
                + [0.9 * d.tolerance for d in coefficients]
            }
        }

    (figure6,) = MethodTarget(METHODS["comparator"], "comparator").sources(Plan(None, decks=0))
    found = failure(check("comparator", bent, decks=0))
    assert (found.stage, found.meaning[:33]) == ("common polynomials", "calibration, the corrected x at (")
    assert found.size > 10


def test_a_key_that_comes_and_goes_is_required(check, peer):
    def forgetful(given):
        result = peer("plate")(given)
        return {name: value for name, value in result.items() if name != "sigma" or not result["omitted"]}

    assert failure(check("plate", forgetful, decks=2)).meaning == "sigma"


def test_a_part_passes_with_its_share_but_is_not_complete(check, peer):
    def part(given):
        return {"alpha": peer("plate")(given)["alpha"]}

    result = check("plate", part, decks=2)
    assert result.passed
    assert [
        (table.comparison.verdict().compared, table.comparison.verdict().total > 100)
        for table in result.inputs
    ] == [(1, True)] * 2
    assert "--complete" in failure(check("plate", part, decks=2, complete=True)).actual


def test_the_input_given_back_proves_nothing(check, peer):
    def parrot(given):
        return {
            "sets": [{"set": one["set"], "points": one["points"]} for one in peer("combine")(given)["sets"]]
        }

    assert {table.verdict for table in check("combine", parrot, decks=2).inputs} == {"nothing to check"}


def test_a_number_where_there_is_none_differs(check, peer):
    found = failure(check("combine", peer("combine", "[None, None], share", "differences, share")))
    assert (found.stage, found.expected) == ("set variances", "null")


def test_an_angle_may_be_given_in_another_turn(check, peer):
    def turned(given):
        return {"positions": [{"psi": one["psi"] - 2 * np.pi} for one in peer("plate")(given)["positions"]]}

    assert check("plate", turned, decks=2).passed


@pytest.mark.parametrize(
    ("name", "key", "most"),
    [
        ("scale", "graduations[].deviation", 0.01),
        ("plate", "points[].x", 1e-5),
        ("comparator", "calibration", 0.01),
        ("transfer", "points[].x", 0.01),
        ("combine", "points[].x", 0.002),
    ],
)
def test_tolerances_are_far_below_the_last_place_of_a_reading(name, key, most):
    assert all(
        0 < _cached_input(name, 0, index).expectation.widest[key].tolerance < most for index in range(FIRST)
    )


@pytest.mark.parametrize("name", METHODS)
def test_generated_tables_are_clean(name):
    assert [one for index in range(FIRST) for one in _cached_input(name, 0, index).result["warnings"]] == []


def test_a_tolerance_is_stated_only_for_what_was_given_in_full(check, peer):
    def stated(*names):
        def part(given):
            calibration = peer("comparator")(given)["calibration"]
            return {"calibration": {name: calibration[name] for name in names or calibration}}

        result = check("comparator", part, decks=0)
        return result.plan.target.notes(result.plan, result.inputs)[-1]

    assert stated("alpha").startswith("The widest tolerances used: alpha ")
    assert stated().startswith("The widest tolerances used: a corrected coordinate 0.00")


def with_rounded_deviations(node, name=""):
    """Return a copy of a result in which every standard deviation is rounded to three decimals."""
    if isinstance(node, dict):
        return {key: with_rounded_deviations(member, key) for key, member in node.items()}
    if isinstance(node, list):
        return [with_rounded_deviations(item, name) for item in node]
    if isinstance(node, float) and name.startswith(("sd_", "sigma", "accuracy")):
        return round(node, 3)
    return node


def test_a_transfer_may_round_every_standard_deviation_to_a_thousandth_of_a_reading():
    tables = [_cached_input("transfer", 0, index) for index in range(FIRST)]
    in_micrometres = [table for table in tables if all(row["x"] % 1 == 0 for row in table.given["rows"])]
    assert in_micrometres
    for table in in_micrometres:
        answer = with_rounded_deviations(table.result)
        assert table.judge(json.dumps(answer).encode()).differences == []
    answer["pooled"]["sd_point_unbiased"] += 0.01
    (difference,) = table.judge(json.dumps(answer).encode()).differences
    assert (difference.stage, difference.meaning) == ("precision", "pooled, sd_point_unbiased")
