"""What Figures 29 and 30 of NOS 57 say of the run's last case, and the faults that this lets `verify` see."""

import ast
import cmath
import inspect
import math
from collections import Counter

import numpy as np
import pytest

from fanfold.golden.cases import ROOT, load_case
from fanfold.harness.calib import golden
from fanfold.harness.calib.last_case import QUARTERS, completed, nearest_mean, uncorrected
from fanfold.harness.subjects import SUBJECTS
from fanfold.harness.verify.judge import judge_case
from fanfold.port.calib import compvs, exact, grand, wmean

FIGURE7, FIGURE29, FIGURE30 = (load_case(ROOT / "nos57" / f"figure{number}") for number in (7, 29, 30))
PRINTED = {key: float(text) for key, text in FIGURE29.printed().items()}


def printed_pair(point, x, y):
    """Return two columns of a point's row in Figure 29 as one complex number."""
    return complex(PRINTED[str(point), x], PRINTED[str(point), y])


def test_the_uncorrected_coordinates_are_means_of_five_integer_readings():
    """By chance, one in six would be nearest to a fifth."""
    parameters = golden.printed_parameters(FIGURE30).values
    places = [printed_pair(point, "x", "y") for point in range(1, 26)]
    means = [nearest_mean(value) for at in places for value in uncorrected((at.real, at.imag), parameters)]
    assert Counter(math.lcm(5, mean.denominator) for mean in means) == {5: 46, 10: 3, 15: 1}


def test_each_column_of_residuals_adds_up_to_zero():
    for column in ("vx", "vy", "vx_grid", "vy_grid"):
        assert abs(sum(PRINTED[str(point), column] for point in range(1, 26))) <= 25 * 0.0005


@pytest.mark.parametrize("points", QUARTERS)
def test_four_points_that_quarter_turns_exchange_cancel(points):
    """Whatever the cases' residuals were. Each of the eight pairs is rounded, by up to 0.0005 each way."""
    side = printed_pair(21, "x", "y") - printed_pair(1, "x", "y")
    turn = cmath.exp(1j * cmath.phase(side))
    terms = [
        (printed_pair(n, "vx", "vy") + printed_pair(n, "vx_grid", "vy_grid") * turn) * 1j**k
        for k, n in enumerate(points)
    ]
    assert abs(sum(terms)) <= 8 * abs(0.0005 + 0.0005j)


def test_completing_the_sums_recovers_any_residuals():
    random, turn = np.random.default_rng(0), cmath.exp(0.3j)
    after = {a: b for points in QUARTERS for a, b in zip(points, points[1:] + points[:1], strict=True)}
    totals, known = ({point: np.zeros(2, complex) for point in after} for _ in range(2))
    place = {point: point for point in after}
    for quarters in range(4):
        for point in after:
            v = complex(*random.normal(size=2))
            is_known_case = quarters in (0, 2)
            for sums in (totals, known) if is_known_case else (totals,):
                sums[place[point]][0] += v
                sums[point][1] -= v / (turn * (-1j) ** quarters)
        place = {point: after[at] for point, at in place.items()}
    spoiled = totals | {points[0]: (0j, 0j) for points in QUARTERS}
    assert np.allclose(list(completed(spoiled, known, turn).values()), list(totals.values()))


def plant_fault(monkeypatch, function, old, new):
    """Replace the text `old` by `new` in the source of a function, for the length of the test."""
    source = inspect.getsource(function)
    assert old in source
    code = compile(ast.parse(source.replace(old, new)), "planted", "exec")
    body = next(c for c in code.co_consts if inspect.iscode(c) and c.co_name == function.__name__)
    monkeypatch.setattr(function, "__code__", body)


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (exact.exact, "g[1][2] = -g[1][1]", "g[1][2] = g[1][1]"),
        (exact.exact, "div(d * acpbd,", "div(-d * acpbd,"),
        (exact.exact, "div(-b * acpbd,", "div(b * acpbd,"),
        (exact.exact, "div(b * sy,", "div(b * sx,"),
        (exact.exact, "g[3][3] = div(-d,", "g[3][3] = div(d,"),
        (wmean.wmean, "(-xilin[11][l] * xilin[6][l] +", "(xilin[11][l] * xilin[6][l] +"),
        (wmean.wmean, "qx[5] = det", "qx[5] = -det"),
        (wmean.wmean, "svcxi[1] * svcxi[3] - f3", "svcxi[1] * svcxi[3] + f3"),
        (wmean.wmean, "l = com.ncase", "l = i"),  # This corrects CALIB-E1.
        (wmean.wmean, "qx[i] *= sig02", "qx[i] *= 1.01 * sig02"),  # The size of the whole matrix.
        (grand.grand, "(com.nsum - 9)", "(com.nsum - 8)"),
        (grand.grand, "delvvx -= ", "delvvx += "),
    ],
    ids=lambda value: getattr(value, "__name__", value),
)
def test_figure_30_notices_a_fault_in_the_port_alone(no_fortran, monkeypatch, function, old, new):
    plant_fault(monkeypatch, function, old, new)
    assert judge_case(SUBJECTS, FIGURE30).counts["differs"]


def test_figure_29_notices_a_wrong_renumbering(no_fortran, monkeypatch):
    plant_fault(monkeypatch, compvs.compvs, "j = 26 - i", "j = i")
    assert judge_case(SUBJECTS, FIGURE29).counts["differs"]


def test_values_that_settled_a_reading_are_not_counted():
    verdicts = {judged.cell.key: judged.verdict for judged in judge_case(SUBJECTS, FIGURE7).cells}
    depend_on_x = ("x", "sd_x", "sd_point", "covariance", "correlation", "sd_mean_x", "sd_mean_point")
    assert {verdicts["17", column] for column in depend_on_x} == {"unavailable"}
    assert verdicts["17", "sd_y"] == "exact"
    assert verdicts["24", "sd_x"] == verdicts["19", "sd_point"] == "illegible"
