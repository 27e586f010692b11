"""Ordinary mistakes in a user's measurements get the right number or a warning, and clean data get neither.

The files in `measurements/` are synthetic. Every tank holds 2 L/mm from a level of zero, and every stage is
10.3 seconds of arc out of square.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from grid_simulation import SCALE_X, SCALE_Y, measure, ruled, square_grid
from grid_simulation import table as table_text

from fanfold import apply_result, calibrate_comparator, calibrate_plate, combine_sets, run_cuds
from fanfold.harness.cuds.averages import average_line
from fanfold.harness.cuds.lines import sections_of
from fanfold.port.diagnostics.fillings import steps_of
from fanfold.port.diagnostics.tank_errors import neighbour_correlation
from fanfold.port.errors import DesignError

MEASUREMENTS = Path(__file__).parent / "measurements"
EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(MEASUREMENTS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    Path("points.csv").write_text("x (um),y (um)\n100000,100000\n")


@pytest.fixture
def run(cli):
    """Run a command with --json, save the result as r.json, and return its warnings by kind."""

    def run_command(command):
        done = cli("run", *command.split(), "--json")
        assert done.exit_code == 0, done.stderr
        Path("r.json").write_text(done.stdout)
        warnings = [entry for entry in json.loads(done.stdout)["warnings"] if not entry.get("flag")]
        assert all(entry["message"] in done.stderr for entry in warnings)
        return {entry["kind"]: entry["message"] for entry in warnings}

    return run_command


def applied(table="levels.csv"):
    """Return the volumes that r.json gives for a table, and the notices."""
    result = apply_result("r.json", table)
    return [row["volume"] for row in result["rows"]], result["notices"]


def rewrite(name, change):
    """Write t.csv with the lines that `change` makes of a file's header and rows."""
    header, *rows = Path(name).read_text().splitlines()
    Path("t.csv").write_text("\n".join(change(header, rows)) + "\n")


@pytest.mark.parametrize(
    ("command", "table", "kind", "cause"),
    [
        ("cuds filling-continued.csv --corrected", "levels.csv", "runs-offset", "continued as another run"),
        ("cuds run-pasted.csv --corrected", "levels.csv", "copied", "run 2 has exactly the readings"),
        ("cuds errors-of-reading.csv --corrected", "levels.csv", "reading-errors", "least squares or interp"),
        ("cuds gauge-offset.csv --corrected", "levels-offset.csv", "gauge-offset", "reading of about 9000"),
        ("comparator axis-reversed.csv --grid grid.csv", "points.csv", "misfit", "x or y was reversed"),
        ("comparator zeroed-each-case.csv --grid grid.csv", "points.csv", "misfit", "zeroed in each"),
        ("comparator stage-yaws.csv --grid grid-25.csv", "points.csv", "misfit", "polynomials do not fit"),
        ("transfer never-turned.csv --master master.csv --grid grid.csv", None, "not-turned", "not turned"),
        ("scale scale.csv --end 2 --cross 1:3=cross-of-0-and-2.csv", None, "misfit", "They would fit 0:2"),
        ("scale scale.csv --end 2 --cross 2:0=cross-of-0-and-2.csv", None, "misfit", "They would fit 0:2"),
    ],
)
def test_a_mistake_gets_one_warning_that_names_it_and_apply_repeats_it(run, command, table, kind, cause):
    warnings = run(command)
    assert list(warnings) == [kind]
    assert cause in warnings[kind]
    if table:
        assert f"r.json: {warnings[kind]}" in apply_result("r.json", table)["notices"]


@pytest.mark.parametrize("name", ["tank", "short-run", "density-noted", "clean-no-average", "clean-bartlett"])
def test_a_good_tank_gets_its_volumes_and_no_word_from_apply(run, name):
    assert run(f"cuds {name}.csv --corrected") == {}
    assert applied() == (pytest.approx([400, 600], abs=2.5), [])


@pytest.mark.parametrize(
    "command",
    [
        "combine clean-datum.csv",
        "scale scale.csv --end 2 --cross 0:2=cross-of-0-and-2.csv",
        "comparator master.csv --grid grid.csv",
    ],
)
def test_clean_measurements_get_no_warning(run, command):
    assert run(command) == {}


@pytest.mark.parametrize(
    "command",
    [
        "calib four-cases.deck",
        "cuds figure9.deck",
        "cuds figure10.deck",
        "cuds tank.csv --sections 0:58,62:160 --corrected",
    ],
)
def test_the_summary_of_a_clean_example_is_quiet(cli, command):
    program, name, *options = command.split()
    done = cli("run", program, EXAMPLES / name, *options, "--summary")
    assert (done.stderr, done.stdout.splitlines()[-1]) == ("", "No warnings.")


def test_a_close_out_within_the_pointings_scatter_is_only_a_flag(cli, run):
    command = "calib clean-closeout.csv --grid grid.csv --corrected"
    assert run(command) == {}
    assert apply_result("r.json", "points.csv")["notices"] == []
    summary = cli("run", *command.split(), "--summary")
    assert "which are common in good data: shift-suspected (1)" in " ".join(summary.stdout.split())
    assert "E17" not in summary.stderr
    printout = cli("run", *command.split())
    assert "random comparator errors" in printout.stderr and "punched card" not in printout.stderr
    assert "punched card" in cli("run", *command.split(), "--summary", "--save-deck", "d").stderr


def test_a_small_shift_is_a_warning_if_the_pointings_are_fine(run):
    grid = square_grid(4, 200e3 / 3)
    rows = [row[2:] for row in measure(grid, cases=1, pointing_sd=0.05)]
    rows.append((1, rows[0][1] + 1, rows[0][2]))
    Path("t.csv").write_text("point,x,y\n" + "".join(f"{point},{x:.2f},{y:.2f}\n" for point, x, y in rows))
    assert (
        "more than its pointings scatter" in run("calib t.csv --grid grid.csv --corrected")["shift-suspected"]
    )


def test_a_result_of_an_earlier_release_still_repeats_its_warnings(run):
    run("cuds clean-bartlett.csv --corrected")
    result = json.loads(Path("r.json").read_text())
    for entry in result["warnings"]:
        del entry["flag"]
    result["notices"].append("t.csv: the volumes count from the lowest reading, 50, and leave out")
    first, second = apply_result(result, "levels.csv")["notices"]
    assert "variances differ" in first and "count from the lowest reading" in second


def test_the_accepted_average_is_the_one_that_cuds_would_print():
    result = run_cuds("short-run.csv", corrected=True)
    lines = [sections_of(result, index)[0].line for index in range(2)]
    assert average_line(lines) == pytest.approx(sections_of(result)[0].line, rel=1e-9, abs=1e-9)


def test_a_run_that_is_exactly_straight_does_not_cost_the_average(run):
    rewrite(
        "tank.csv",
        lambda header, rows: [
            f"run,{header}",
            *(f"1,{row}" for row in rows),
            *(f"2,{50 * k}.0,{100 * k}" for k in range(1, 9)),
        ],
    )
    assert run("cuds t.csv --corrected") == {}
    assert applied() == (pytest.approx([400, 600], abs=1), [])


def test_a_falling_gauge_is_in_doubt_until_the_option_settles_it(run):
    message = run("cuds falling-gauge.csv --corrected")["gauge-direction"]
    volumes, notices = applied("levels-falling.csv")
    assert "--gauge falls" in message and f"r.json: {message}" in notices
    assert volumes == pytest.approx([600, 100], abs=1)
    assert run("cuds falling-gauge.csv --corrected --gauge falls") == {}
    assert applied("levels-falling.csv") == (pytest.approx([200, 700], abs=1), [])


@pytest.mark.parametrize(
    "change",
    [
        lambda header, rows: [header, *reversed(rows)],
        lambda _, rows: ["reading (mm),added volume (L)", *(f"{row.split(',')[0]},100" for row in rows)],
    ],
    ids=["sorted by reading", "as steps"],
)
def test_a_falling_gauge_in_other_forms(cli, change):
    rewrite("falling-gauge.csv", change)
    assert "--gauge falls" in cli("run", "cuds", "t.csv", "--summary").stderr
    rows = apply_result(run_cuds("t.csv", gauge="falls", corrected=True), [450, 200, 600])["rows"]
    assert [row["volume"] for row in rows[:2]] == pytest.approx([200, 700], abs=1)
    assert rows[2]["flag"] == "outside-range"


def test_the_sections_of_a_falling_gauge_are_in_its_own_readings(run):
    def from_the_top(header, rows):
        cells = (row.split(",") for row in rows)
        return [header, *(f"{name},{200 - float(level):.2f},{volume}" for name, level, volume in cells)]

    lines = [line for line in (EXAMPLES / "tank.csv").read_text().splitlines() if not line.startswith("#")]
    Path("up.csv").write_text("\n".join(lines))
    rewrite("up.csv", from_the_top)
    message = run("cuds t.csv --corrected --gauge falls")["not-straight"]
    assert "near a reading of 140.86" in message
    assert run(f"cuds t.csv --corrected --gauge falls --sections {message.split('--sections ')[1]}") == {}
    falling = run_cuds("t.csv", gauge="falls", sections=[(40, 138), (142, 200)], corrected=True)
    rising = run_cuds("up.csv", sections=[(0, 58), (62, 160)], corrected=True)
    volumes = [row["volume"] for row in apply_result(rising, [30, 120])["rows"]]
    assert [row["volume"] for row in apply_result(falling, [170, 80])["rows"]] == pytest.approx(volumes)


def test_a_density_beside_volumes_corrects_only_a_manometers_readings(run):
    rewrite(
        "density-noted.csv", lambda header, rows: [f"{header},dm (kg/m3)", *(f"{row},1670" for row in rows)]
    )
    assert run("cuds t.csv --corrected") == {}
    assert applied()[0] == pytest.approx([200, 300], abs=1)  # X is twice the reading.


def test_a_density_without_a_unit_still_divides_volumes_with_a_warning(run):
    rewrite("density-noted.csv", lambda header, rows: [header.replace(" (kg/L)", ""), *rows])
    assert list(run("cuds t.csv --corrected")) == ["divided-by-density"]
    assert "is divided by density" in applied()[1][0]


def test_apply_says_which_unit_it_assumed_and_drops_no_row(cli, run):
    run("cuds tank.csv --corrected")
    assert "took level to be in mm" in applied("levels-no-unit.csv")[1][0]
    done = cli("apply", "r.json", "first-reading-missing.csv")
    assert done.exit_code == 2 and "row 2: level 'n/a' is not a number" in done.stderr
    Path("t.csv").write_text("day,level (mm)\nMon,n/a\nTue,210\n")
    assert "row 2: level 'n/a' is not a number" in cli("apply", "r.json", "t.csv").stderr
    Path("t.csv").write_text("level (mm)\nn/a\n210\n")
    assert "left out row 2" in applied("t.csv")[1][0]


def test_apply_compares_the_whole_name_of_a_unit(cli, run):
    rewrite("tank.csv", lambda header, rows: [header.replace("mm", "inches of water"), *rows])
    run("cuds t.csv --corrected")
    Path("new.csv").write_text("level (inches of mercury)\n200\n")
    assert cli("apply", "r.json", "new.csv").exit_code == 2


def test_the_p_value_of_accumulating_errors_is_uniform():
    random = np.random.RandomState(1)
    x = np.cumsum(random.uniform(1, 5, 10))
    chances = []
    for _ in range(300):
        y = 2 * x + np.cumsum(random.normal(size=10) * np.sqrt(np.diff(x, prepend=0)))
        chances.append(neighbour_correlation([steps_of([np.column_stack([x, x, y])])])[1])
    # 0.094 is the 1% point of the Kolmogorov-Smirnov distance for 300 values.
    assert np.abs(np.sort(chances) - np.linspace(0, 1, 300)).max() < 0.094


def kinds(result):
    return [finding.kind for finding in result.findings]


def test_a_plate_that_was_turned_over_is_no_reversed_axis():
    grid = square_grid()
    assert kinds(calibrate_comparator(measure(grid, left_handed=(3, 4)), grid)) == []


def test_a_zero_that_was_lost_between_cases_is_not_blamed_on_points():
    grid = square_grid()
    rows = measure(grid, noise=0.05, pointing_sd=0.05)
    rows = [(*row[:3], row[3] + 60e3 * (row[1] > 2), row[4]) for row in rows]
    (finding,) = calibrate_comparator(rows, grid).findings
    assert "counters must keep one zero" in finding.message


def test_a_copied_case_position_or_set_is_named():
    grid = square_grid()
    rows = measure(grid, pointings=1, nonlinear=False)
    rows += [(1, 5, *row[2:]) for row in rows if row[1] == 2]
    assert kinds(calibrate_comparator(rows, grid)) == ["copied"]
    _, *columns = zip(*rows, strict=True)
    assert kinds(calibrate_plate(*columns)) == ["copied"]
    other = {point: (x + 0.01 * (point % 7), y) for point, (x, y) in grid.items()}
    assert "copied" in kinds(combine_sets({"A": grid, "B": other, "C": grid}))


@pytest.mark.parametrize("factor", [10, 0.1, 25.4, 1.05])
def test_a_plate_whose_y_is_in_another_unit_is_not_blamed_on_one_position(factor):
    _, position, point, x, y = zip(*measure(square_grid(), pointings=1), strict=True)
    try:
        (finding,) = calibrate_plate(position, point, x, np.multiply(y, factor)).findings
        message, rows = finding.message, finding.rows
    except DesignError as error:
        message, rows = str(error), error.rows
    assert f"in every position, y is {factor:g} times" in message and not rows


def test_equal_rises_in_a_short_run_do_not_suggest_mispaired_amounts(run):
    Path("t.csv").write_text("level (mm),added (L)\n50.0,100\n100.3,100\n150.3,100\n200.3,100\n")
    assert "mispaired" not in run("cuds t.csv --corrected")


@pytest.mark.parametrize(
    ("point", "preset", "cause"),
    [
        (1, (5e5, 5e5), "point 1 reads the same in 4 cases"),
        (25, (2e5, -3e4), "point 25 reads the same in 4 cases"),
        (8, (0, 0), "point 8 reads 0, 0 in 4 cases"),
        (13, (1e5, 1e5), None),  # The middle of the plate, about which it was turned.
    ],
)
def test_counters_that_are_set_on_a_point_of_each_case(point, preset, cause):
    grid = square_grid()
    rows = measure(grid, pointings=1)
    shifts = {case: np.subtract(preset, xy) for _, case, label, *xy in rows if label == point}
    found = calibrate_comparator([(*row[:3], *(row[3:] + shifts[row[1]])) for row in rows], grid)
    assert [cause in finding.message for finding in found.findings] == ([True] if cause else [])


def test_two_parts_of_one_placement_are_not_taken_for_preset_counters():
    grid = square_grid()
    first, second = (measure(grid, pointings=1, pointing_sd=sd) for sd in (0.7, 0.6))
    rows = [row for row in first if row[2] <= 15] + [(2, *row[1:]) for row in second if row[2] > 10]
    assert not any("counters seem" in one.message for one in calibrate_comparator(rows, grid).findings)


@pytest.mark.parametrize("exchanged", [(3,), (3, 4)])
@pytest.mark.parametrize("y_factor", [1, SCALE_Y / SCALE_X], ids=["unlike scales", "like scales"])
def test_axes_that_are_exchanged_in_some_cases_are_named(exchanged, y_factor):
    grid = square_grid()
    rows = [(*row[:4], row[4] * y_factor) for row in measure(grid, noise=0.1, pointing_sd=0.2)]
    rows = [(*row[:3], row[4], row[3]) if row[1] in exchanged else row for row in rows]
    (finding,) = calibrate_comparator(rows, grid).findings
    assert "exchanged" in finding.message and "case 3" in finding.message
    turned_over = measure(grid, noise=0.1, pointing_sd=0.2, left_handed=exchanged)
    assert calibrate_comparator(turned_over, grid).findings == ()


def test_a_variance_that_is_negative_by_chance_is_explained_only_in_the_summary(cli):
    grid = square_grid(4)
    sets = {"A": grid, "B": ruled(grid, 1, 1), "C": ruled(grid, 1, 2)}
    rows = [(name, point, *xy) for name, points in sets.items() for point, xy in points.items()]
    Path("t.csv").write_text(table_text(rows, "set,point,x,y"))
    done = cli("run", "combine", "t.csv")
    assert done.stderr == ""
    assert "The estimate for set A is negative" in done.stdout
