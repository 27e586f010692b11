"""Faults in a plate's readings."""

from pathlib import Path

import pytest
from faulty import Bench, moved

HEAD, *LINES = (Path(__file__).parents[2] / "examples/plate-synthetic.csv").read_text().split()
ROWS = [(int(a), int(b), float(x), float(y)) for a, b, x, y in (line.split(",") for line in LINES)]


@pytest.fixture
def bench(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Bench(cli, tmp_path)


def test_clean_readings_get_no_warning_however_the_unit_is_spelled(bench):
    assert bench.warned("plate t.csv", t=("position,point,x_mm,y (Millimetres)", ROWS)) == {}
    assert bench.result("plate t.csv")["units"]["x"] == "mm"


@pytest.mark.parametrize("by", [0.002, 0.1, 5])
@pytest.mark.parametrize("row", [2, 20])
def test_a_blunder_is_named(bench, row, by):
    message = bench.warned("plate t.csv", t=(HEAD, moved(ROWS, row, by)))["blunder"]
    assert message.startswith(f"t.csv, row {row + 2}: point {ROWS[row][1]} in position {ROWS[row][0]} ")


@pytest.mark.parametrize("position", [1, 3])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda x, y: (-x, y), "a mirror image"),
        (lambda x, y: (x * 25.4, y * 25.4), "is 25.4 times the size"),
        (lambda x, y: (x / 1000, y / 1000), "is 0.001 times the size"),
    ],
)
def test_a_position_that_is_mirrored_or_in_another_unit_is_refused(bench, position, change, words):
    rows = [(*row[:2], *change(*row[2:])) if row[0] == position else row for row in ROWS]
    message = bench.refused("plate t.csv", t=(HEAD, rows))
    assert f"position {position}" in message and words in message


def test_x_and_y_in_two_unstated_units_are_refused(bench):
    message = bench.refused("plate t.csv", t=(HEAD, [(*row[:3], row[3] * 10) for row in ROWS]))
    assert "t.csv" in message and "the iteration does not converge" in message
    assert "y is 10 times as large as x" in message and "give x and y one unit" in message


def test_a_plate_that_is_metres_across(bench):
    assert " m across" in bench.warned("plate t.csv", t=("position,point,x (m),y (m)", ROWS))["implausible"]
