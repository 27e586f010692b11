"""The search for blunders, against least squares solved again without each observation."""

import numpy as np
import pytest
from scipy import stats

from fanfold.port.diagnostics.findings import FALSE_ALARM_RATE, GroupedModel, find_blunders

RANDOM = np.random.RandomState(0)
GROUP, PER_GROUP, COMMON = np.arange(40) // 10, RANDOM.normal(size=(40, 2)), RANDOM.normal(size=(40, 3))
DESIGN = np.hstack([*(PER_GROUP * (group == GROUP)[:, None] for group in range(4)), COMMON])
NOISE = RANDOM.normal(size=40)


def test_the_model_is_the_dense_one():
    residuals = GroupedModel(GROUP, PER_GROUP, COMMON).residuals(NOISE)
    projection = np.eye(40) - DESIGN @ np.linalg.pinv(DESIGN)
    assert residuals.df == 29 and residuals.values == pytest.approx(projection @ NOISE)
    assert residuals.redundancy == pytest.approx(projection.diagonal())


@pytest.mark.parametrize("beyond", [0.99, 1.01])
def test_the_limit_is_students_for_the_fit_without_the_observation(beyond):
    rest = DESIGN[1:]
    solution, (squares,), *_ = np.linalg.lstsq(rest, NOISE[1:])
    sd = np.sqrt(squares / 28 * (1 + DESIGN[0] @ np.linalg.solve(rest.T @ rest, DESIGN[0])))
    # Two sides, 40 observations, and half of the chance.
    size = beyond * sd * stats.t.isf(FALSE_ALARM_RATE / 2 / 40 / 2, 28)
    blunders = find_blunders(
        GroupedModel(GROUP, PER_GROUP, COMMON).residuals(np.r_[DESIGN[0] @ solution + size, NOISE[1:]]), 0
    )
    expected = [((0,), pytest.approx(size))] if beyond > 1 else []
    assert [(blunder.candidates, blunder.size) for blunder in blunders] == expected


def test_the_page_has_the_warning_first_and_the_summary_as_tables(cli, tmp_path):
    sets = "".join(f"<{name}>,{k},{k + 0.01 * (name == 'a')},{k * k}\n" for name in "ab" for k in range(3))
    (tmp_path / "t.csv").write_text(f"set,point,x,y\n{sets}")
    cli("run", "combine", tmp_path / "t.csv", "--out", tmp_path / "out")
    page = (tmp_path / "out/index.html").read_text()
    assert page.index("<li>t.csv: the grid is only") < page.index("<caption>Variances of the sets</caption>")
    assert '<th scope="row">&lt;a&gt;</th><td class="number">' in page
