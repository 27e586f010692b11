"""NOS 53's golden cases, that they can fail, and the numbers in its register."""

from dataclasses import replace

import numpy as np
import pytest

from fanfold.golden.cases import ROOT, load_case
from fanfold.golden.entries import register
from fanfold.harness.subjects import SUBJECTS
from fanfold.harness.verify.judge import judge_case
from fanfold.port.grids.pointing import observe

CASES = {folder.name: load_case(folder) for folder in sorted((ROOT / "nos53").iterdir())}


def test_every_legible_cell_is_reproduced():
    counts = [judge_case(SUBJECTS, case).counts for case in CASES.values()]
    assert sum(count["differs"] for count in counts) == 0
    assert sum(count["exact"] + count["rounding"] for count in counts) == 743


@pytest.mark.parametrize("name", ["accuracy", "table5"])
def test_the_bounds_do_not_hide_a_forgotten_master_variance(name):
    case = replace(CASES[name], settings=CASES[name].settings | {"master_variances": {"Mann": 0.09}})
    assert not judge_case(SUBJECTS, case).passed


def test_the_example_of_erratum_1():
    rows = []
    for case in CASES["table1"].rows("cases.csv")[:4]:
        count = int(case["pointings"])
        # Synthetic pointings with the printed count and scatter: all of the scatter is in one pair.
        reach = float(case["m_x"]) * np.sqrt((count - 25) / 2)
        rows += [(1, case["case"], n % 25, {0: reach, 25: -reach}.get(n, 0), 0) for n in range(count)]
    total = observe(rows).precision.pooled()
    as_printed = replace(total, df=total.count - 25)
    example = register()["NOS53-E1"].example
    assert [f"{one.sd[0, 0]:.2f}"[1:] for one in (as_printed, total)] == [example["before"], example["after"]]


def test_the_evidence_that_tables_4_and_5_cut_their_coordinates():
    sets = np.array([(row["x"], row["y"]) for row in CASES["table3"].rows("sets.csv")], float).reshape(
        3, 25, 2
    )
    variances = np.array([row["variance"] for row in CASES["accuracy"].rows("printed.csv")[:3]], float)
    short = [
        np.abs(np.average(sets, 0, weights))
        - np.abs(np.array([(row["x"], row["y"]) for row in CASES[name].rows("printed.csv")[:25]], float))
        for name, weights in (("table4", None), ("table5", 1 / variances))
    ]
    assert np.round([np.min(short), np.mean(short), np.max(short)], 3).tolist() == [-0.004, 0.005, 0.012]
    assert np.abs(sets.sum(axis=1)).max() < 25 * 0.005  # NOS53-R1: coordinates about the centroid.
