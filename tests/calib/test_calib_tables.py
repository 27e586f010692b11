"""`run calib` on a table: the deck that it makes, and what it says when it cannot make one."""

import subprocess
import sys
from pathlib import Path

import pytest
from grid_simulation import ALPHA, GRID_1320, SCALE_X, SCALE_Y, grid_table, measure, square_grid
from own_measurements import examples, json_of, refusal, sitting, write

EXAMPLES = Path(__file__).parents[2] / "examples"
HEADER = "operator,case,point,x,y"
ROWS = sitting(GRID_1320, pointings=1)
ONE_CASE = ROWS[:26]


@pytest.fixture
def run(cli, tmp_path):
    return lambda rows, *options, header=HEADER: cli(
        "run", "calib", write(tmp_path / "t.csv", header, rows), *options
    )


@pytest.fixture
def grid_file(tmp_path):
    def make(grid):
        (tmp_path / "grid.csv").write_text(grid_table(grid))
        return tmp_path / "grid.csv"

    return make


def moved(rows, dx=0, dy=0, scale=1):
    return [(*row[:3], row[3] * scale + dx, row[4] * scale + dy) for row in rows]


def test_the_examples_are_what_the_simulation_makes():
    for name, text in examples().items():
        assert (EXAMPLES / name).read_text() == text


@pytest.mark.parametrize("engine", ["port", pytest.param("fortran", marks=pytest.mark.fortran)])
def test_a_table_and_its_deck_give_the_same_results(cli, tmp_path, engine):
    deck, common = tmp_path / "saved.deck", ("--engine", engine, "--date", "1972-12-29")
    table = (
        EXAMPLES / "pointings.csv",
        "--grid",
        EXAMPLES / "pointings-grid.csv",
        "--measured",
        "1972-07-17",
    )
    first = json_of(cli("run", "calib", *table, *common, "--json", "--save-deck", deck))
    assert json_of(cli("run", "calib", deck, *common, "--json"))["jobs"] == first["jobs"]
    assert cli("run", "calib", deck, *common).stdout == cli("run", "calib", *table, *common).stdout
    assert first["jobs"][0]["measured"] == "07/17/72"
    assert [source["name"] for source in first["inputs"]] == ["pointings.csv", "pointings-grid.csv"]
    assert first["table"]["points"][5] == {"number": 6, "point": "B1"}


def test_the_reports_own_pointings_as_a_table_give_its_case(cli, run):
    (job,) = json_of(cli("run", "calib", EXAMPLES / "figure6.deck", "--json"))["jobs"]
    rows = [(18, 20020, at["point"], round(at["x"]), round(at["y"])) for at in job["cases"][0]["pointings"]]
    assert json_of(run(rows, "--json"))["jobs"][0]["summary"] == job["summary"]


@pytest.mark.parametrize("left_handed", [(), (1, 2, 3, 4)])
def test_known_errors_come_back_without_options(run, left_handed):
    rows = measure(GRID_1320, pointings=1, noise=0, pointing_sd=0, nonlinear=False, left_handed=left_handed)
    done = run(rows, "--json")
    found = json_of(done)["jobs"][0]["calibration"]
    # A card holds 0.001 um, and the grid's half width is 100,000 um.
    assert [found[key] for key in ("scale_x", "scale_y", "alpha")] == pytest.approx(
        [SCALE_X, SCALE_Y, ALPHA], abs=0.0005 / 1e5, rel=0
    )
    assert "grid 1320" in done.stderr and "rounded to fit CALIB's cards, by 0.0005 um" in done.stderr


@pytest.mark.parametrize(
    ("header", "options"),
    [(HEADER, ()), (HEADER, ("--unit", "mm")), ("Operator,Case,Point,X [mm],Y [mm]", ())],
)
def test_millimetres_give_the_same_deck(run, header, options):
    rows = [(*row[:3], f"{row[3] / 1e3:.3f}", f"{row[4] / 1e3:.3f}") for row in ONE_CASE]
    done = run(rows, "--json", *options, header=header)
    assert json_of(done)["jobs"] == json_of(run(ONE_CASE, "--json"))["jobs"]
    assert ("took x and y to be in mm" in done.stderr) == (header == HEADER and not options)


def test_interleaved_operators_are_gathered_and_named(run):
    rows = sitting(GRID_1320, operators=["Zoë", "=Al"], cases=2, pointings=1)
    done = run(sorted(rows, key=lambda row: row[1]), "--json")
    result = json_of(done)
    assert result["jobs"] == json_of(run(rows, "--json"))["jobs"]
    assert result["table"]["cases"][2] == {"operator": "=Al", "case": 1}
    assert "1 = Zoë, 2 = =Al" in done.stderr and "3 = =Al/1" in done.stderr


@pytest.mark.parametrize("shift", [-130_000, 400_000])
def test_a_stage_with_another_zero_fits_as_well(run, shift):
    (here,), (there,) = (json_of(run(rows, "--json"))["jobs"] for rows in (ROWS, moved(ROWS, shift, shift)))
    assert there["comparator"] == 15
    assert there["nonlinear"]["sigma"] == pytest.approx(here["nonlinear"]["sigma"], abs=0.001, rel=0)
    # The map is about the middle of the stage. Elsewhere the quartics would run away.
    assert max(map(abs, there["nonlinear"]["map_x"][4])) < 2 * max(map(abs, here["nonlinear"]["map_x"][4]))


def test_an_odd_grid_gives_the_calibration_of_run_comparator(cli, run, grid_file, tmp_path):
    grid = square_grid(4, 60e3, names=True)
    done = run(sitting(grid), "--grid", grid_file(grid), "--json")
    ours = json_of(done)["jobs"][0]["calibration"]
    theirs = json_of(cli("run", "comparator", tmp_path / "t.csv", "--grid", grid_file(grid), "--json"))
    for key in ("scale_x", "scale_y", "alpha"):
        assert ours[key] == pytest.approx(theirs["calibration"][key], abs=1e-9, rel=0)  # Last printed digit.
    assert "not 5 by 5" in done.stderr


def test_legs_are_crossed(run):
    *_, x, y = ONE_CASE[3]
    offsets = {1: (300, 0), 2: (0, 200), 3: (-100, 0), 4: (0, -400)}
    legs = [(1, 1, 4, x + dx, y + dy, leg) for leg, (dx, dy) in offsets.items()]
    plain = [(*row, 0) for row in ONE_CASE]
    result = json_of(run([*plain[:3], *legs, *plain[4:]], "--json", header=HEADER + ",leg"))
    assert result["jobs"][0]["cases"][0]["pointings"][3] == pytest.approx({"point": 4, "x": x, "y": y})
    assert "row 7: leg 1 of point 4 comes again" in refusal(
        run([*plain[:3], *legs[:2], legs[0], *plain[4:]], header=HEADER + ",leg")
    )


def test_a_turned_plate_needs_updown(run):
    rows = sitting(GRID_1320, pointings=1, left_handed=(3, 4))
    assert "row 54: case 3 of operator 1 is a mirror image" in (message := refusal(run(rows)))
    assert "--updown 3" in message
    done = run(rows, "--updown", 3, "--json")
    assert json_of(done)["jobs"][0]["nonlinear"]["sigma"] < 1 and "mirror" not in done.stderr
    assert "leave out --updown" in refusal(run(ROWS, "--updown", 3))


def test_a_point_at_the_origin_is_named_by_its_label(run, grid_file):
    grid = square_grid(names=True)
    rows = sitting(grid, cases=1, pointings=1)
    done = run(moved(rows, -rows[7][3], -rows[7][4]), "--grid", grid_file(grid))
    assert "t.csv, row 2: in case 1 of operator 1, point B3 is at (0, 0)" in done.stderr


BEYOND = "`fanfold run comparator`"


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        (sitting(GRID_1320, operators=range(1, 7), cases=1, pointings=1), (), ("6 operators", BEYOND)),
        (sitting(GRID_1320, cases=21, pointings=1), (), ("21 cases", BEYOND)),
        (sitting(GRID_1320, cases=1, pointings=12), (), ("312 pointings", BEYOND)),
        (ONE_CASE[:9], (), ("row 2: case 1 of operator 1 has 9 points", BEYOND)),
        ([*ONE_CASE, (1, 1, 26, 0, 0)], (), ("row 28: grid 1320 has no point 26", "--grid FILE")),
        (moved(ONE_CASE, scale=0.8), (), ("0.8 times the size of grid 1320", "--grid FILE")),
        (ONE_CASE, ("--unit", "mm"), ("seem to be in um, not mm",)),
        ([(*row[:4], 5) for row in ONE_CASE], (), ("lie on one line as measured",)),
        (moved(ONE_CASE, 2e8), (), ("row 2: x is 2000", "cannot hold", BEYOND)),
        (moved(ONE_CASE, -1e6), ("--comparator", 12), ("the 6 columns",)),
        ([*ONE_CASE, (1, 1, 2, 1e300, 0)], (), ("row 28: x or y is far too large",)),
        ([*ONE_CASE, (1, 1, 2, "", 0)], (), ("row 28: x is empty",)),
        ([*ONE_CASE, (1, 1, 2, 0, "NaN")], (), ("row 28: y 'NaN' is not a number",)),
        (ONE_CASE, ("--comparator", 16), ("from 1 to 15",)),
    ],
)
def test_refusals_name_the_row_and_the_way_out(run, rows, options, words):
    message = refusal(run(rows, *options))
    assert all(word in message for word in words), message
    assert "card" not in message


def test_a_larger_grid_goes_to_run_comparator(run, grid_file):
    assert f"36 points, but CALIB takes at most 25; {BEYOND}" in refusal(
        run(ROWS, "--grid", grid_file(square_grid(6)))
    )


@pytest.mark.parametrize(
    ("program", "deck", "option"),
    [("calib", "figure6.deck", ("--grid", "1320")), ("cuds", "figure9.deck", ("--suspect", "2.3"))],
)
def test_a_deck_refuses_a_tables_options(cli, program, deck, option):
    message = refusal(cli("run", program, EXAMPLES / deck, *option))
    assert "is a card deck" in message and option[0] in message


def test_a_table_without_a_header_is_given_its_columns(cli, tmp_path):
    (tmp_path / "t.txt").write_text("a b c d e\nAda 1 1 240140 213261\n")
    assert "point, x, y, and may name operator, case" in refusal(cli("run", "calib", tmp_path / "t.txt"))


@pytest.mark.parametrize(("program", "deck"), [("calib", "figure6.deck"), ("cuds", "three-runs.deck")])
def test_the_printout_of_a_deck_needs_neither_numpy_nor_scipy(program, deck):
    code = (
        "import sys; from fanfold.harness.cli import cli\n"
        "cli(sys.argv[1:], standalone_mode=False)\n"
        "assert not {'numpy', 'scipy', 'fanfold.harness.calib.schema'} & set(sys.modules)"
    )
    subprocess.run(
        [sys.executable, "-c", code, "run", program, EXAMPLES / deck], check=True, capture_output=True
    )
