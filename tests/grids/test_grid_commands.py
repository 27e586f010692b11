"""`run comparator`, `run transfer` and `run combine`, as a user meets them."""

import json
from pathlib import Path

import numpy as np
import pytest
from grid_simulation import ALPHA, GRID_1320, NEW_GRID, examples, grid_table, measure, square_grid, table

from fanfold.golden.cases import ROOT, load_case
from fanfold.port.grids.correction import Correction, correct

EXAMPLES = Path(__file__).parents[2] / "examples"
COMPARATOR = ("comparator", EXAMPLES / "comparator.csv", "--grid", "1320")
TRANSFER = ("transfer", EXAMPLES / "transfer.csv", "--master", *COMPARATOR[1:])
COMBINE = ("combine", EXAMPLES / "combine.csv")
MASTERS = ("--master-variance", "Mann=0.09", "--master-variance", "PSK=0.09")


@pytest.fixture
def result(cli):
    def run(*args):
        done = cli("run", *args, "--json")
        assert done.exit_code == 0, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture
def write(tmp_path):
    def write(text, name="data.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def test_the_examples_are_what_they_say():
    for name, text in examples().items():
        assert (EXAMPLES / name).read_text() == text
    table3 = load_case(ROOT / "nos53" / "table3").rows("sets.csv")
    rows = [",".join(list(row.values())[:4]) for row in table3]
    assert (EXAMPLES / "combine.csv").read_text().splitlines()[2:] == rows


def test_the_calibration_in_the_json_corrects_the_measurements_onto_the_grid(result):
    found = result(*COMPARATOR)
    assert (found["kind"], found["unit"], found["notices"]) == ("comparator", "um", [])
    calibration, case = found["calibration"], found["cases"][2]
    extent = calibration.pop("range")
    measured = np.array([(point["x"], point["y"]) for point in case["points"]])
    placed = correct(measured, Correction(**calibration)) + [p["residuals"]["final"] for p in case["points"]]
    grid = np.array(list(GRID_1320.values()))
    assert np.hypot(*(placed - placed[0]).T) == pytest.approx(np.hypot(*(grid - grid[0]).T), abs=1e-6)
    assert extent["x"][0] <= measured[:, 0].min() < measured[:, 0].max() <= extent["x"][1]
    assert abs(calibration["alpha"] - ALPHA) < 3 * found["linear"]["covariance"][2][2] ** 0.5
    assert case["left_handed"] is True
    assert np.shape(case["points"][0]["covariance"]) == (2, 2)


@pytest.mark.parametrize(("unit", "size"), [("mm", 1e3), ("m", 1e6), ("in", 25400)])
def test_a_unit_applies_to_both_tables_and_the_options(result, write, unit, size):
    rows = measure(NEW_GRID)

    def run(size, *options, header="operator,case,point,x,y"):
        data = write(table([(*row[:3], row[3] / size, row[4] / size) for row in rows], header))
        grid = write(grid_table({p: (x / size, y / size) for p, (x, y) in NEW_GRID.items()}), "grid.csv")
        return result("comparator", data, "--grid", grid, "--grid-sd", 0.3 / size, *options)

    plain = run(1)
    for other in (run(size, "--unit", unit), run(size, header=f"operator,case,point,x ({unit}),y ({unit})")):
        assert other["unit"] == unit
        assert other["variances"] == pytest.approx(plain["variances"])
        assert other["calibration"]["range"]["y"] == pytest.approx(plain["calibration"]["range"]["y"])


def test_a_negative_variance_and_a_missing_statistic_are_shown_as_such(cli, result, write):
    arguments = ("comparator", write(table(measure(GRID_1320, pointings=1))), "--grid", 1320, "--grid-sd", 5)
    found = result(*arguments)
    assert found["variances"]["random"] < 0
    assert found["variances"]["pointing"] is found["cases"][0]["points"][0]["covariance"] is None
    assert "negative" in cli("run", *arguments).stdout


def test_the_smallest_design_has_a_view_and_no_polynomials(cli, result, write):
    grid = square_grid(2)
    rows = [row for row in measure(grid, cases=2, pointings=1) if row[1:3] != (1, 4)]
    arguments = ("comparator", write(table(rows)), "--grid", write(grid_table(grid), "grid.csv"))
    found = result(*arguments)
    assert found["calibration"]["polynomial_x"] is found["cases"][0]["sigma"] is found["grid"]["sd"] is None
    assert "linear only" in cli("run", *arguments).stderr


def test_the_example_transfer_finds_its_synthetic_grid(result):
    found = result(*TRANSFER, "--nominal", EXAMPLES / "transfer-nominal.csv")
    xy = np.array([(point["x"], point["y"]) for point in found["points"]])
    true = np.array(list(NEW_GRID.values()))
    lengths = [np.linalg.norm(grid[:, None] - grid, axis=2) for grid in (xy, true)]
    assert np.abs(lengths[0] - lengths[1]).max() < 3 * np.sqrt(2) * found["accuracy"]
    assert (found["frame"], found["corrections"], found["notices"]) == ("nominal", "polynomial", [])
    assert found["master"]["calibration"] == result(*COMPARATOR)["calibration"]
    plain = result(*TRANSFER, "--linear", "--unweighted")
    assert (plain["corrections"], {case["weight"] for case in plain["cases"]}) == ("linear", {1})


def test_combine_gives_the_variances_of_the_report_and_keeps_the_sets(result):
    found = result(*COMBINE, *MASTERS)
    printed = {"Mann": 0.48156, "PSK": 0.09178, "trilateration": 0.27886}
    assert found["set_variances"] == pytest.approx(printed, abs=0.002)
    assert (found["points"][0]["point"], found["notices"]) == (1, [])
    assert found["points"][0]["x"] == pytest.approx(-100000.185, abs=0.01)
    assert found["sets"][0]["points"][0] == {"point": 1, "x": -99999.33, "y": -99998.51}


def test_numbered_sets_in_millimetres_take_their_options(result, write):
    lines = (EXAMPLES / "combine.csv").read_text().splitlines()[2:]
    rows = [
        (n // 25 + 1, n % 25, *(float(v) / 1e3 for v in line.split(",")[2:])) for n, line in enumerate(lines)
    ]
    data = write(table(rows, "set,point,x,y"))
    weights = ("--weight", "1=1", "--weight", "2=2", "--weight", "03=1")
    found = result("combine", data, "--unit", "mm", "--master-variance", "2=9e-8", *weights)
    assert found["set_variances"]["2"] == pytest.approx(result(*COMBINE, *MASTERS)["set_variances"]["PSK"])
    assert [one["weight"] for one in found["sets"]] == [0.25, 0.5, 0.25]


@pytest.mark.parametrize("arguments", [COMPARATOR, TRANSFER, (*COMBINE, *MASTERS)])
def test_no_table_of_an_example_is_broken_at_80_columns(cli, arguments):
    shown = cli("run", *arguments).stdout
    assert max(map(len, shown.splitlines())) <= 80
    assert "continued" not in shown


def test_labels_stay_text(cli, write):
    text = (EXAMPLES / "combine.csv").read_text().replace("Mann", "[red]a=b")
    assert "[red]a=b" in cli("run", "combine", write(text), "--master-variance", "[red]a=b=0.09").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*COMPARATOR[:3], "1321"), "the built-in grids are 773, 778, 1320"),
        ((*COMPARATOR, "--unit", "mm"), "comparator.csv: operator 1 case 1, "),
        ((*COMPARATOR, "--grid-sd", "-1"), "less than 0"),
        ((*COMPARATOR, "--grid-sd", "1e300"), "standard error cannot be"),
        (("transfer", TRANSFER[1], "--master", TRANSFER[1], "--grid", "773"), "the grid has no point A1"),
        ((*COMBINE, "--master-variance", "0.09"), "not of the form SET=V"),
        ((*COMBINE, "--master-variance", "PSK=nan"), "not a finite number"),
        ((*COMBINE, *MASTERS, *MASTERS), "given twice for set Mann"),
        ((*COMBINE, "--weight", "PSK=1"), "set Mann, trilateration: every set needs a weight"),
    ],
)
def test_bad_usage_exits_2(cli, arguments, message):
    done = cli("run", *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("set,point,x,y\nA,1,0,0\nA,1,1,1\n", "row 3: repeats row 2"),
        ("set,point,x,y\nA,1,0,1e300\n", "row 2: y is over 1000 km"),
        ("set,point,x (mm),y (mm)\nA,1,0,0\n", "the headings say mm, but --unit says um"),
        ("set,point,x (mm),y (in)\nA,1,0,0\n", "different units"),
    ],
)
def test_a_bad_table_exits_2(cli, write, text, message):
    done = cli("run", "combine", write(text), "--unit", "um")
    assert done.exit_code == 2
    assert message in done.stderr
