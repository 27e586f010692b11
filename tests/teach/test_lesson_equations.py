"""The lessons' equations, coded as they are typeset, give the results of the port."""

import json
import re
from pathlib import Path
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest
from scipy.optimize import least_squares

import fanfold
from fanfold.harness.teach.site.lessons import lessons
from fanfold.harness.teach.site.mathml import typeset_latex

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"


def run(cli, command, file):
    return json.loads(cli("run", command, EXAMPLES / file, "--json").stdout)


@pytest.mark.parametrize("name", [lesson.name for lesson in lessons()])
def test_every_equation_is_typeset_with_no_latex_left_over(name):
    lesson = (ROOT / "docs" / "lessons" / f"{name}.md").read_text(encoding="utf-8")
    equations = re.findall(r"```math\n(.+?)```", lesson, re.DOTALL)
    assert len(equations) >= 3
    for latex in equations:
        text = "".join(fromstring(typeset_latex(latex)).itertext())
        assert "=" in text
        assert not set(text) & set("\\{}^_&"), latex


def test_linear_scales():
    rows = np.loadtxt(EXAMPLES / "scale.csv", delimiter=",", skiprows=1, dtype=int)
    i, j, b = rows.T
    lines = np.eye(5)[j] - np.eye(5)[i]
    design = np.hstack([-np.eye(3)[j - i - 1], lines[:, 1:4]])
    a = b - 221 * lines[:, 4]
    assert (design.T @ a).tolist() == [396, 296, 213, 214, 315, 303]
    q = np.linalg.inv(design.T @ design)
    residuals = a - design @ q @ design.T @ a
    variances = residuals @ residuals / 3 * np.diag(q)[3:] + (np.arange(1, 4) / 4) ** 2 * 117
    result = fanfold.calibrate_scale(rows.tolist(), end=221, end_variance=117)
    assert [result.sd[k] ** 2 for k in (1, 2, 3)] == pytest.approx(variances)


def test_tanks(cli):
    fit = run(cli, "cuds", "figure9.deck")["runs"][0]["x_sections"][0]["calculations"][7]
    x = np.array([fit["first_x"], *(point["x"] for point in fit["points"])])
    y = np.array([fit["first_y"], *(point["y"] for point in fit["points"])])
    beta = np.diff(y).sum() / np.diff(x).sum()
    variance = np.mean((beta * np.diff(x) - np.diff(y)) ** 2 / np.diff(x))
    assert [fit[key] for key in ("alpha", "beta", "residual_variance", "beta_variance")] == pytest.approx(
        [y[0] - beta * x[0], beta, variance, variance / (x[-1] - x[0])]
    )


def test_reference_plates():
    def read(unknowns):
        """The readings of five points in four positions. The first two points define the axes."""
        alpha, (shift_x, shift_y, psi) = unknowns[0], unknowns[1:13].reshape(3, 4, 1)
        x, y = np.r_[0, unknowns[13:17]], np.r_[0, 0, unknowns[17:]]
        u = x * np.cos(psi) - y * np.sin(psi) + shift_x
        v = x * np.sin(psi) + y * np.cos(psi) + shift_y
        return np.r_[(u + v * np.tan(alpha)).ravel(), (v / np.cos(alpha)).ravel()]

    truth = np.r_[0.001, 1:9, 0, 1.5, 3.1, 4.7, 10, 9, 1, 5, 8, 9, 4]
    readings = read(truth) + np.random.default_rng(74).normal(scale=1e-4, size=40)
    fitted = least_squares(lambda unknowns: read(unknowns) - readings, truth, method="lm").x
    result = fanfold.calibrate_plate(np.repeat(range(4), 5), np.tile(range(5), 4), *readings.reshape(2, -1))
    assert result.estimate.alpha == pytest.approx(fitted[0])


def test_comparators(cli):
    job = run(cli, "calib", "figure6.deck")["jobs"][0]
    case = job["cases"][0]
    design = np.array([[point["x"], point["y"], 1] for point in job["grid"]["points"]])
    readings = np.array([[point["x"], point["y"]] for point in case["pointing"]["points"]])
    (a, c), (b, d), _ = np.linalg.solve(design.T @ design, design.T @ readings)
    determinant, fit = a * d - b * c, case["linear"]
    assert fit["scale_x"] - 1 == pytest.approx(np.hypot(c, d) / determinant - 1)
    assert fit["scale_y"] - 1 == pytest.approx(np.hypot(a, b) / determinant - 1)
    assert np.tan(fit["alpha"]) == pytest.approx(-(a * c + b * d) / determinant)


def test_coordinate_transfer(cli):
    sets = run(cli, "combine", "combine.csv")["sets"]
    d = np.array([each["difference_variance"] for each in sets])
    v = (5 * d - np.roll(d, 1) - np.roll(d, 2)) / 2
    assert [each["variance"] for each in sets] == pytest.approx(v)
    assert [each["weight"] for each in sets] == pytest.approx(1 / v / (1 / v).sum())
