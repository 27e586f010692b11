"""Faults in a scale's comparisons and options."""

from random import Random

import pytest
from faulty import Bench, moved

from fanfold.port.scale.series import scheme

RANDOM, RUN = Random(1), "scale t.csv --end 50"
SIMPLE, CROSS = (
    [(i, j, round(RANDOM.gauss(9 * (j - i), 1), 1)) for i, j in scheme(*size)]
    for size in ((6, False), (4, True))
)


@pytest.fixture
def bench(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Bench(cli, tmp_path)


def test_clean_comparisons_get_no_warning(bench):
    assert bench.warned(f"{RUN} --cross 0:2=c.csv", t=("i,j,b", SIMPLE), c=("i,j,b", CROSS)) == {}


@pytest.mark.parametrize("row", range(len(SIMPLE)))
def test_a_blunder_is_named_with_any_that_cannot_be_told_from_it(bench, row):
    message = bench.warned(RUN, t=("i,j,b", moved(SIMPLE, row, 100, -1)))["blunder"]
    i, j, _ = SIMPLE[row]
    assert f"{i}/{j}" in message and (
        j - i == 5 or message.startswith(f"t.csv, row {row + 2}: comparison {i}/{j} is ")
    )


def test_a_blunder_in_a_cross_calibration_names_that_file(bench):
    found = bench.warned(
        f"{RUN} --cross 0:2=c.csv", t=("i,j,b", SIMPLE), c=("i,j,b", moved(CROSS, 11, 40, -1))
    )
    assert found["blunder"].startswith("c.csv, row 13: comparison {}/{} ".format(*CROSS[11]))


def test_a_cross_calibration_in_another_unit(bench):
    run, nanometres = f"{RUN} --cross 0:2=c.csv", [(i, j, round(b * 1000)) for i, j, b in CROSS]
    same = bench.result(run, t=("i,j,b (\xb5m)", SIMPLE), c=("i,j,b_um", CROSS))["graduations"]
    converted = bench.result(run, c=("i,j,b/nm", nanometres))["graduations"]
    assert [row["deviation"] for row in converted] == pytest.approx([row["deviation"] for row in same])
    assert "one unit" in bench.warned(run, c=("i,j,b", nanometres))["implausible"]


def test_an_end_in_another_unit(bench):
    assert "unit of b" in bench.warned("scale t.csv --end 50000", t=("i,j,b", SIMPLE))["implausible"]
