"""`apply` with a comparator's calibration."""

import csv
import io
import math
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from grid_simulation import GRID_1320, measure, square_grid, table
from own_measurements import json_of, refusal, sitting, write

from fanfold import run_calib

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def result():
    return run_calib(EXAMPLES / "figure6.deck")


def corrected(done):
    return np.array([(row["x_corrected"], row["y_corrected"]) for row in json_of(done)["rows"]])


def test_equations_34_and_63_written_out(apply, result):
    found, (x, y) = result["jobs"][0]["calibration"], (0.0612345, 0.1987654)
    u = found["scale_x"] * x + found["scale_y"] * y * math.sin(found["alpha"])
    v = found["scale_y"] * y * math.cos(found["alpha"])

    def polynomial(a, b, c, d, e, f, g, h, j):
        return a * u**4 + b * v**4 + c * u**3 + d * v**3 + e * u**2 + f * v**2 + g * u + h * v + j

    expected = [u + polynomial(*found["polynomial_x"]), v + polynomial(*found["polynomial_y"])]
    assert corrected(apply(result, f"x (m),y (m)\n{x},{y}\n", "--json"))[0] == pytest.approx(
        expected, rel=1e-14
    )


def test_the_measured_means_become_calibs_own_final_coordinates(apply, result):
    (case,) = result["jobs"][0]["cases"]
    raw, final = ([(at["x"], at["y"]) for at in case[key]["points"]] for key in ("free", "final_nonlinear"))
    done = apply(result, table(raw, "x,y"), "--json")
    assert corrected(done) == pytest.approx(np.array(final), rel=1e-13)
    assert done.stderr == ""


@pytest.mark.parametrize("command", ["calib", "comparator"])
@pytest.mark.parametrize("left_handed", [(), (1, 2, 3, 4)])
def test_known_errors_go_from_another_object(cli, apply, tmp_path, command, left_handed):
    exact = {"pointings": 1, "noise": 0, "pointing_sd": 0}
    rows = measure(GRID_1320, left_handed=left_handed, **exact)
    path = write(tmp_path / "t.csv", "operator,case,point,x,y", rows)
    result = json_of(cli("run", command, path, "--grid", 1320, "--json"))
    thing = square_grid(4, 45e3)
    raw = np.array([row[3:] for row in measure(thing, seed=9, cases=1, degrees=40, **exact)])

    def error_of_distances(xy):
        true = np.array(list(thing.values()))
        return np.abs(
            np.linalg.norm(xy - xy[:, None], axis=2) - np.linalg.norm(true - true[:, None], axis=2)
        ).max()

    # The method fits the linear part first, so it leaves a little even of exact data.
    assert error_of_distances(raw) > 5
    assert error_of_distances(corrected(apply(result, table(raw.tolist(), "x,y"), "--json"))) < 0.5


def test_the_range_is_flagged_from_just_past_its_edge(apply, result):
    low, high = map(round, result["jobs"][0]["calibration"]["range"]["x"])
    rows = [(x / 1000, 100) for x in (low - 1, low, high, high + 1)]
    done = apply(result, table(rows, "x,y"), "--unit", "mm", "--json")
    assert [row["flag"] for row in json_of(done)["rows"]] == ["outside-range", None, None, "outside-range"]
    assert "rows 2, 5: outside the calibrated range" in done.stderr


def test_the_unit_is_that_of_the_calibrations_table(apply):
    result = run_calib(EXAMPLES / "pointings.csv", grid=EXAMPLES / "pointings-grid.csv")
    done, micrometres = (
        apply(result, "x,y\n100,50\n", "--json"),
        apply(result, "x (µm),y (µm)\n1e5,5e4\n", "--json"),
    )
    assert corrected(done) * 1000 == pytest.approx(corrected(micrometres), rel=1e-15)
    assert json_of(done)["units"] == {"length": "mm"} and "took x and y to be in mm" in done.stderr


def test_other_columns_stay_and_stay_text(apply, result):
    text = 'Name;X;=cmd();Y;flag\n=1+1;100000,5;-3,5;90000;@x\n"a;""b""";-20;\x1b[2J;+90000;-\n'
    header, first, second = csv.reader(io.StringIO(apply(result, text).stdout))
    assert header == ["Name", "X", "'=cmd()", "Y", "flag", "x_corrected", "y_corrected", "flag_2"]
    assert first[:5] == ["'=1+1", "100000.5", "-3,5", "90000", "'@x"] and first[7] == ""
    assert second[:5] == ['a;"b"', "-20", "\\x1b[2J", "90000", "'-"] and second[7] == "outside-range"
    row = json_of(apply(result, text, "--json"))["rows"][0]
    assert row["other"] == {"Name": "=1+1", "=cmd()": "-3,5", "flag": "@x"}
    assert float(first[5]) == round(row["x_corrected"], 3)


def test_a_workbooks_other_columns_stay(apply, result):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (("x", "y", "day"), (100000, 90000, openpyxl.utils.datetime.from_excel(45352))):
        book.active.append(row)
    book.save(data)
    assert apply(result, data.getvalue()).stdout.splitlines()[1].startswith("100000,90000,2024-03-01,")


def test_a_row_with_only_a_name_is_not_dropped(apply, result):
    assert "row 3: x is empty" in refusal(apply(result, "name,x,y\na,1,2\nb,,\n"))


def test_a_shifted_plate_is_warned_of_again(cli, apply, tmp_path):
    rows = sitting(GRID_1320, cases=1, pointings=1)
    rows[-1] = (*rows[0][:3], rows[0][3] + 15, rows[0][4])
    result = run_calib(write(tmp_path / "t.csv", "operator,case,point,x,y", rows))
    assert "the plate moved" in apply(result, "x,y\n1e5,1e5\n").stderr


def test_several_jobs_need_a_choice(apply, result):
    other = result["jobs"][0] | {"calibration": result["jobs"][0]["calibration"] | {"scale_x": 1.5}}
    both, text = result | {"jobs": [other, *result["jobs"]]}, "x,y\n1e5,1e5\n"
    assert "holds 2 jobs; choose one with --job" in refusal(apply(both, text))
    assert "from 1 to 2" in refusal(apply(both, text, "--job", 0))
    assert (
        apply(both, text, "--job", 2).stdout
        == apply(result, text).stdout
        != apply(both, text, "--job", 1).stdout
    )


def test_a_tanks_options_and_table_are_refused(apply, result):
    assert "--confidence does not apply to" in refusal(apply(result, "x,y\n1,2\n", "--confidence", 0.9))
    assert "must name the columns x, y" in refusal(apply(result, "reading\n1\n"))


def test_an_unknown_unit_is_not_guessed(apply, result):
    assert "the unit 'ell' of x is not a known" in refusal(apply(result, "x (ell),y (ell)\n1,2\n"))


def test_a_singular_fit_is_warned_of_again(apply, tmp_path):
    rows = [(*row[:3], row[3] + 3e6, row[4] + 3e6) for row in sitting(GRID_1320, cases=1, pointings=1)]
    result = run_calib(write(tmp_path / "t.csv", "operator,case,point,x,y", rows))
    assert "`fanfold run comparator`" in result["notices"][-1]
    assert "do not trust its coefficients" in apply(result, "x,y\n3.1e6,3.1e6\n").stderr
