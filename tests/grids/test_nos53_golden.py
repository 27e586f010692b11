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
    assert sum(count["exact"] + count["rounding"] for count in counts) == 762


@pytest.mark.parametrize("name", ["accuracy", "table5"])
def test_the_bounds_do_not_hide_a_forgotten_master_variance(name):
    case = replace(CASES[name], settings=CASES[name].settings | {"master_variances": {"Mann": 0.09}})
    assert not judge_case(SUBJECTS, case).passed


def test_the_example_of_erratum_1():
    rows = []
    for case in CASES["table1"].rows("cases.csv")[:4]:
        count = int(case["pointings"])
        # Synthetic pointings with the printed count and scatter: all of the scatter is in one pair.
        offset = float(case["m_x"]) * np.sqrt((count - 25) / 2)
        rows += [(1, case["case"], n % 25, {0: offset, 25: -offset}.get(n, 0), 0) for n in range(count)]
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


def test_the_accuracies_are_checked_to_their_last_digits():
    cells = judge_case(SUBJECTS, CASES["accuracy"]).cells
    assert max(cell.bound for cell in cells if cell.cell.column != "difference_variance") < 1e-4


def test_one_shift_of_the_psk_factors_corrects_erratum_3():
    judged = judge_case(SUBJECTS, CASES["table2"])
    cell = next(cell for cell in judged.cells if cell.cell.key == ("case 4", "PSK unscaled"))
    example = register()["NOS53-E3"].example
    assert (cell.cell.printed, cell.shown["numpy"]) == (example["before"], example["after"])
    printed = CASES["table2"].printed()
    before, after, factor = (
        np.array([float(printed[f"case {k}", f"PSK {column}"]) for k in range(1, 13)])
        for column in ("unscaled", "scaled", "factor")
    )
    for shift, misses in ((0, judged.counts["erratum"]), (0.03, 0)):
        ours = np.sqrt(after**2 + ((factor - 1) * 1e6 - shift) ** 2 * 0.25 / 48)
        assert (abs(ours - before) > 0.0005 * (1 + after / before)).sum() == misses
