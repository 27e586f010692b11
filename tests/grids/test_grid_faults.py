"""Faults in the tables of calib, comparator, transfer and combine: each is named, and clean tables pass."""

import json
from pathlib import Path

import numpy as np
import pytest
from faulty import Bench, moved
from grid_simulation import GRID_1320, NEW_GRID, NOMINAL, measure, ruled, square_grid

from fanfold import calibrate_comparator, combine_sets

EXAMPLES = Path(__file__).parents[2] / "examples"
HEAD, POINTS, SETS = "operator,case,point,x,y", "point,x,y", "set,point,x,y"
SMALL = square_grid(3, 100e3)


def rounded(rows):
    return [(*row[:-2], round(row[-2], 1), round(row[-1], 1)) for row in rows]


def listed(grid, factor=1):
    return [(point, x * factor, y * factor) for point, (x, y) in grid.items()]


def scaled(rows, factor, where=lambda row: True):
    return [(*r[:-2], *(round(v * factor, 9) for v in r[-2:])) if where(r) else r for r in rows]


def sets(names="ABC", grid=SMALL):
    return rounded((name, *row) for k, name in enumerate(names) for row in listed(ruled(grid, 0.3, seed=k)))


ONCE, THRICE = (rounded(measure(GRID_1320, pointings=count, nonlinear=False)) for count in (1, 3))
NEW = rounded(measure(NEW_GRID, pointings=1, nonlinear=False, seed=3))
TRANSFER = "transfer t.csv --master m.csv --grid g.csv --nominal n.csv"
TABLES = {
    "t": (HEAD, NEW),
    "m": (HEAD, ONCE),
    "g": (POINTS, listed(GRID_1320)),
    "n": (POINTS, listed(NOMINAL)),
}
either = pytest.mark.parametrize("command", ["comparator", "calib --corrected"])


@pytest.fixture
def bench(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Bench(cli, tmp_path)


@either
def test_clean_pointings_get_no_warning(bench, command):
    assert bench.warned(f"{command} t.csv --grid 1320", t=(HEAD, THRICE)) == {}


@either
@pytest.mark.parametrize("by", [12, 100, -3000])
def test_a_blunder_is_named_by_file_row_and_point(bench, command, by):
    message = bench.warned(f"{command} t.csv --grid 1320", t=(HEAD, moved(ONCE, 31, by)))["blunder"]
    assert message.startswith("t.csv, row 33: point 7 ") and "case 2" in message and message.count("\n") == 1


@either
def test_one_of_several_pointings_is_singled_out_from_the_others(bench, command):
    message = bench.warned(f"{command} t.csv --grid 1320", t=(HEAD, moved(THRICE, 100, 50, -1)))["blunder"]
    assert {line.partition(":")[0] for line in message.splitlines()} == {"t.csv, row 102"}


def test_blunders_do_not_hide_each_other(bench):
    rows = rounded(measure(SMALL, pointings=1, nonlinear=False))
    for row in (3, 14, 25):
        rows = moved(rows, row, 100)
    message = bench.warned("comparator t.csv --grid g.csv", t=(HEAD, rows), g=(POINTS, listed(SMALL)))[
        "blunder"
    ]
    assert sorted(line.partition(":")[0] for line in message.splitlines()) == [
        f"t.csv, row {n}" for n in (16, 27, 5)
    ]


@either
def test_a_blunder_in_the_grid_is_the_grids(bench, command):
    tables = {"t": (HEAD, ONCE), "g": (POINTS, moved(listed(GRID_1320), 6, 20))}
    assert bench.warned(f"{command} t.csv --grid g.csv", **tables)["blunder"].startswith(
        "g.csv, row 8: point 7 "
    )


@either
def test_a_zero_too_many_is_refused_in_the_file_that_has_it(bench, command):
    grid, run = listed(GRID_1320), f"{command} t.csv --grid g.csv"
    assert "g.csv, row 8: point 7 " in bench.refused(run, t=(HEAD, ONCE), g=(POINTS, moved(grid, 6, -450e3)))
    assert "t.csv, row 102: point 9 " in bench.refused(
        run, t=(HEAD, moved(THRICE, 100, 9e5)), g=(POINTS, grid)
    )


@either
@pytest.mark.parametrize("factor", [0.8, 1.02])
def test_a_plate_of_another_pitch_is_refused(bench, command, factor):
    assert f"{factor} times the size" in bench.refused(
        f"{command} t.csv --grid 1320", t=(HEAD, scaled(ONCE, factor))
    )


@either
def test_another_built_in_grid_is_recognised(bench, command):
    assert "fits grid 1320" in bench.warned(f"{command} t.csv --grid 778", t=(HEAD, THRICE))["wrong-grid"]


def test_a_plate_that_slips_spoils_one_case(bench):
    rows = moved(ONCE, lambda row: row[1] == 3 and row[2] > 12, 30)
    assert "case 3" in "".join(bench.warned("comparator t.csv --grid 1320", t=(HEAD, rows)).values())


@either
def test_millimetres_that_nothing_states(bench, command):
    tables = {"t": (HEAD, scaled(ONCE, 1e-3)), "g": (POINTS, listed(GRID_1320, 1e-3))}
    assert "only 200 um across" in bench.warned(f"{command} t.csv --grid g.csv", **tables)["implausible"]
    assert bench.warned(f"{command} t.csv --grid g.csv --unit mm") == {}


@either
@pytest.mark.parametrize(
    ("heading", "factor"),
    [("{}_mm", 1e-3), ("{}/cm", 1e-4), ("{} (nm)", 1e3), ("{} in \xb5m", 1), ("{} [m]", 1e-6)],
)
def test_a_stated_unit_is_converted(bench, command, heading, factor):
    def calibration(header, rows):
        result = bench.result(f"{command} t.csv --grid 1320", t=(header, rows))
        return result.get("jobs", [result])[0]["calibration"]

    found = calibration("operator,case,point," + ",".join(map(heading.format, "xy")), scaled(ONCE, factor))
    assert found["range"]["x"] == pytest.approx(calibration(HEAD, ONCE)["range"]["x"], abs=1e-6)
    applied = bench.done(
        "apply r.json new.csv --json", new=(",".join(map(heading.format, "xy")), [(1e5 * factor,) * 2])
    )
    assert json.loads(applied.stdout)["rows"][0]["x_corrected"] == pytest.approx(1e5 * factor, rel=1e-4)


@either
def test_a_unit_that_is_no_length_is_refused(bench, command):
    for unit in ("kg", "counts"):
        assert unit in bench.refused(
            f"{command} t.csv --grid 1320", t=(f"operator,case,point,x ({unit}),y", ONCE)
        )


@either
def test_operator_and_case_may_be_left_out(bench, command):
    def scale(header, rows):
        result = bench.result(f"{command} t.csv --grid 1320", t=(header, rows))
        return result.get("jobs", [result])[0]["calibration"]["scale_x"]

    assert scale("case,point,x,y", [row[1:] for row in ONCE]) == scale(HEAD, ONCE)
    assert scale(POINTS, [row[2:] for row in ONCE[:25]]) == scale(HEAD, ONCE[:25])


@either
def test_a_name_in_other_letters_is_given_as_the_cause(bench, command):
    rows = [("ADA" if index == 30 else "Ada", *row[1:]) for index, row in enumerate(ONCE)]
    message = bench.refused(f"{command} t.csv --grid 1320", t=(HEAD, rows))
    assert "row 32: operator 'ADA' differs only in letter case from 'Ada'" in message


def test_an_option_in_another_unit_than_the_tables(bench):
    table = ("operator,case,point,x (mm),y (mm)", scaled(ONCE, 1e-3))
    assert "300 um" in bench.warned("comparator t.csv --grid 1320 --grid-sd 0.3", t=table)["implausible"]
    assert bench.warned("comparator t.csv --grid 1320 --grid-sd 0.0003") == {}
    table = ("set,point,x_mm,y_mm", scaled(sets(), 1e-3))
    assert "300 um" in bench.warned("combine t.csv --master-variance A=0.09", t=table)["implausible"]


def test_an_erratum_that_changes_a_tables_calibration_is_reported(bench):
    rows = [row for row in rounded(measure(GRID_1320, pointings=1)) if row[1] < 4 or row[2] < 13]
    before, after = (
        bench.result(f"calib t.csv --grid 1320 {more}", t=(HEAD, rows)) for more in ("", "--corrected")
    )
    assert not after["errata"]
    (effect,) = (one for one in before["errata"] if "scale x" in one["message"])
    assert "CALIB-E1" in effect["ids"] and effect["message"] in before["notices"]
    assert f"to {after['jobs'][0]['linear']['scale_x_ppm']:.3g}" in effect["message"]
    bench.result("calib t.csv --grid 1320")
    assert effect["message"] in bench.done("apply r.json new.csv", new=("x,y", [(1e5, 1e5)])).stderr


def test_an_erratum_that_only_the_printout_shows_is_reported_with_it(bench):
    assert not bench.result("calib t.csv --grid 1320", t=(HEAD, THRICE))["notices"]
    assert "CALIB-E2:" in bench.done("run calib t.csv --grid 1320").stderr


def test_a_deck_with_a_blunder_is_tested_too(bench):
    bench.done("run calib t.csv --grid 1320 --save-deck d", t=(HEAD, moved(ONCE, 31, 100)))
    assert bench.warned("calib d")["blunder"].startswith("d: point 7 in case 2 ")


def test_a_result_of_the_first_release_still_gives_its_notice(bench):
    result = bench.result("comparator t.csv --grid 1320", t=(HEAD, moved(ONCE, 31, 100)))
    del result["warnings"]
    Path("r.json").write_text(json.dumps(result))
    assert "may be a blunder" in bench.done("apply r.json new.csv", new=("x,y", [(1e5, 1e5)])).stderr


def test_a_clean_transfer_gets_no_warning(bench):
    assert bench.warned(TRANSFER, **TABLES) == {}


@pytest.mark.parametrize(
    ("name", "row", "point"), [("t", 22, "B3"), ("m", 31, "7"), ("g", 6, "7"), ("n", 6, "B3")]
)
def test_a_slip_in_any_table_of_a_transfer_is_named_there(bench, name, row, point):
    header, rows = TABLES[name]
    message = bench.warned(TRANSFER, **TABLES | {name: (header, moved(rows, row, 100))})["blunder"]
    assert f"{name}.csv, row {row + 2}: point {point} " in message
    message = bench.refused(TRANSFER, **TABLES | {name: (header, moved(rows, row, 270e3))})
    assert f"{name}.csv, row {row + 2}: " in message and f"point {point} " in message


@pytest.mark.parametrize("row", [6, 22])
def test_a_large_slip_is_named_without_nominal_coordinates(bench, row):
    message = bench.refused(
        "transfer t.csv --master m.csv --grid 1320", **TABLES | {"t": (HEAD, moved(NEW, row, 9e5))}
    )
    assert f"t.csv, row {row + 2}: " in message and "point B3 " in message


def test_a_transfers_tables_in_another_unit(bench):
    assert "error: n.csv: " in bench.refused(TRANSFER, **TABLES | {"n": (POINTS, listed(NOMINAL, 1e-3))})
    assert "error: m.csv: " in bench.refused(TRANSFER, **TABLES | {"m": (HEAD, scaled(ONCE, 0.8))})
    found = bench.warned(
        "transfer t.csv --master m.csv --grid 1320", **TABLES | {"t": (HEAD, scaled(NEW, 1e-3))}
    )
    assert found["implausible"].startswith("t.csv: the grid is only 180 um")


@pytest.mark.parametrize("names", ["ABC", "ABCDE"])
@pytest.mark.parametrize("row", [4, 13, 26])
def test_combine_names_the_set_and_the_point_and_blames_no_other(bench, names, row):
    assert bench.warned("combine t.csv", t=(SETS, sets(names))) == {}
    rows = moved(sets(names), row, 100)
    assert bench.warned("combine t.csv", t=(SETS, rows))["blunder"].startswith(
        f"t.csv, row {row + 2}: point {rows[row][1]} of set {rows[row][0]} is "
    )
    assert "negative" not in str(bench.result("combine t.csv")["notices"])


def test_two_sets_cannot_say_whose_blunder_it_is(bench):
    message = bench.warned("combine t.csv", t=(SETS, moved(sets("AB"), 13, 100)))["blunder"]
    assert message.startswith("t.csv, rows 6, 15: point 5 differs")


@pytest.mark.parametrize("name", "AB")
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda p, x, y: (-x, y), "is a mirror image"),
        (lambda p, x, y: (y, x), "is a mirror image"),
        (lambda p, x, y: (x / 1e3, y / 1e3), "is 0.001 times the size"),
        (lambda p, x, y: (-y, x), "is shifted or turned"),
        (lambda p, x, y: (x * 10 ** (p == 3), y), "is far from its place"),
    ],
)
def test_combine_refuses_a_set_of_another_shape(bench, name, change, words):
    rows = [(*row[:2], *change(*row[1:])) if row[0] == name else row for row in sets()]
    assert f"set {name} {words}" in bench.refused("combine t.csv", t=(SETS, rows))


def test_a_small_shift_is_a_warning_that_names_the_set(bench):
    rows = moved(sets(), lambda row: row[0] == "B", 5)
    assert "of set B" in bench.warned("combine t.csv", t=(SETS, rows))["out-of-place"]


@pytest.mark.parametrize("missing", [(), ((1, 1), (2, 5), (4, 9))])
def test_the_unbiased_grid_variance_has_an_expectation_of_exactly_one(missing):
    """The estimate is quadratic, so its expectation is its sum over a unit error in each coordinate."""

    def estimate(plate, noisy=None):
        rows = measure(plate, pointings=1, noise=0, pointing_sd=0, nonlinear=False, left_handed=(2,))
        rows = [row for row in rows if row[1:3] not in missing]
        errors = calibrate_comparator(moved(rows, noisy[0], 1, noisy[1]) if noisy else rows, SMALL).final.grid
        return errors.variance_unbiased

    of_x = sum(estimate(SMALL | {point: (x + 1, y)}) for point, (x, y) in SMALL.items())
    of_noise = sum(estimate(SMALL, (row, axis)) for row in range(36 - len(missing)) for axis in (-2, -1))
    # The comparator's scales and angle, of 5e-5, are what is left.
    assert of_x == pytest.approx([1, 0], abs=1e-3) and of_noise == pytest.approx([0, 0], abs=1e-3)


def test_estimated_weights_cost_accuracy_and_given_ones_do_not():
    found = {name: ruled(square_grid(), 0.3, seed=name) for name in range(3)}
    estimated, given = (combine_sets(found, weights=w).accuracy for w in (None, {0: 1, 1: 2, 2: 3}))
    # For three like sets and n coordinates, equation 18b is short by 8/n of itself.
    assert estimated.weighted_mean_variance_unbiased / (
        estimated.weighted_mean_variance * 24 / 25
    ) == pytest.approx(1 + 8 / 50, abs=0.08)
    assert given.weighted_mean_variance_unbiased == pytest.approx(given.weighted_mean_variance * 24 / 25)
    assert np.all(estimated.weighted_mean.sd_unbiased > estimated.weighted_mean.sd)


def test_the_reports_sets_are_shown_with_the_unbiased_variance(cli):
    result = json.loads(cli("run", "combine", EXAMPLES / "combine.csv", "--json").stdout)
    assert result["variance"] < result["variance_unbiased"] < result["grand_mean"]["variance"]
    shown = " ".join(cli("run", "combine", EXAMPLES / "combine.csv").stdout.split())
    assert f"grand weighted mean {result['variance_unbiased']:.5f}" in shown


@either
def test_cases_under_another_heading_are_given_as_the_cause(bench, command):
    assert "no column case" in bench.refused(
        f"{command} t.csv --grid 1320", t=("operator,setup,point,x,y", ONCE)
    )
