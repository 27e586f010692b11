"""Thwaite and Leslie's printed numbers, and the register's examples."""

from collections import Counter

import numpy as np
import pytest

from fanfold.golden.cases import ROOT, load_case
from fanfold.golden.entries import register
from fanfold.harness.subjects import SUBJECTS
from fanfold.harness.verify.judge import judge_case
from fanfold.port.scale.calibration import calibrate_scale
from fanfold.port.scale.equations import Equations
from fanfold.port.scale.series import make_series

CASES = {folder.name: load_case(folder) for folder in (ROOT / "thwaite-leslie").iterdir()}
SIMPLE, CROSS = (
    [[int(row[column]) for column in "ijb"] for row in CASES[name].rows("comparisons.csv")]
    for name in ("simple-example", "cross-example")
)


def test_the_report_is_reproduced():
    counts = sum((Counter(judge_case(SUBJECTS, case).counts) for case in CASES.values()), Counter())
    assert counts == {"exact": 3930, "echo": 27, "illegible": 5}


def test_rounding_as_the_report_does_gives_its_residual_sum_and_covariance():
    printed = {cell.key: float(cell.printed) for cell in CASES["cross-example"].cells()}

    def matrix(name):
        return np.array([[printed[f"{name} {row}", column] for column in "1234"] for row in "1234"])

    equations, known = Equations([make_series(CROSS, (0, 2))]), np.array([0.0, 60, 146, 210])
    solution, a = equations.solve(known), equations.remainder(known)
    residual_sum = round(a @ a - solution.estimates.round(1) @ equations.project(a))
    assert residual_sum == printed["residual sum", "value"]
    assert round(residual_sum / solution.df, 1) == printed["s2", "value"]
    own = printed["s2", "value"] * solution.inverse[-8:-4, -4:]
    shared = (solution.gain[-8:-4] @ matrix("Sigma")).round() @ solution.gain[-4:].T
    assert (shared.round() == matrix("K'SigmaL")).all()
    assert (own.round() + shared.round() == matrix("covariance")).all()


def test_e1_the_shortcut_leaves_out_the_first_graduation():
    example = register()["SCALE-E1"].example
    shortcut = calibrate_scale(SIMPLE, 0).deviations[2] + 2 / 4 * (231 - 10)
    assert shortcut == pytest.approx(float(example["before"]))
    assert calibrate_scale(SIMPLE, 231, start=10).deviations[2] == pytest.approx(float(example["after"]))


def test_e2_the_covariance_leaves_out_the_first_graduation():
    example = register()["SCALE-E2"].example
    scale = calibrate_scale(SIMPLE, 221, start_variance=40, end_variance=117, ends_covariance=20)
    assert 1 / 4 * scale.covariance[0, 4] == pytest.approx(float(example["before"]))
    assert scale.covariance[0, 1] == pytest.approx(float(example["after"]))
