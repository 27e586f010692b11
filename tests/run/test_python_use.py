"""From Python, options and inputs may be what the command line takes, and results show a summary."""

import copy
import csv
import datetime
import json
import os
import pickle
import pty
import re
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest
from IPython.lib.pretty import pretty

import fanfold
from fanfold.harness.api.programs import CalibOptions, CudsOptions
from fanfold.harness.subjects import PROGRAMS

EXAMPLES = Path(__file__).parents[2] / "examples"
TANK, COMPARATOR = EXAMPLES / "tank.csv", EXAMPLES / "comparator.csv"
MARKUP = "<script>[red]"


def rows_of(path):
    return list(csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#")))


@pytest.fixture(scope="module")
def tank():
    return fanfold.run_cuds(TANK, sections=[(0, 58), (62, 200)])


@pytest.mark.parametrize(("program", "options"), [("calib", CalibOptions), ("cuds", CudsOptions)])
def test_every_flag_that_changes_a_result_is_an_option(program, options):
    about_output = {"file", "asa", "digits", "summary", "save_deck", "as_json", "out", "force", "green_bars"}
    flags = {parameter.name for parameter in getattr(PROGRAMS[program].command, program).params}
    assert flags - about_output == set(options.__annotations__)


def test_an_option_may_be_the_text_of_its_flag(cli):
    options = {"sections": "0:58,62:", "date": "1973-03-16", "measured": "1972-07-17", "decimals": "2,1"}
    options |= {"every": "2", "suspect": "2.5", "corrected": "E4,E5"}
    flags = [f"--{name}={text}" for name, text in options.items()]
    printed = cli("run", "cuds", TANK, *flags).stdout
    assert fanfold.printout("cuds", TANK, **options) == printed
    assert fanfold.printout("cuds", TANK, **options | {"date": datetime.date(1973, 3, 16)}) == printed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sections": "0-58"}, "sections: '0-58' is not of the form 0:30,35:90"),
        ({"date": "16 March"}, "date: '16 March' is not an ISO date"),
        ({"date": 1973}, "date: '1973' is not an ISO date"),
        ({"engine": "c"}, "engine: 'c' is not one of"),
    ],
)
def test_a_bad_text_gets_the_commands_complaint(options, message):
    with pytest.raises(fanfold.InputError, match=message):
        fanfold.run_cuds(TANK, **options)


def test_the_options_of_apply_may_be_texts(tank):
    as_texts = fanfold.apply_result(tank, [30], run="2", confidence="0.99")
    assert as_texts == fanfold.apply_result(tank, [30], run=2, confidence=0.99)
    assert as_texts["confidence"] == 0.99


def test_a_table_may_be_rows_or_columns_in_memory(tank):
    rows = rows_of(TANK)
    columns = {heading: np.array([float(row[heading]) for row in rows]) for heading in rows[0]}
    columns["run"] = [int(row["run"]) for row in rows]
    for table in (rows, columns):
        assert fanfold.run_cuds(table, sections="0:58,62:200")["x_tests"] == tank["x_tests"]


@pytest.mark.parametrize("table", [5, [], {}, [(1, 2)], {"reading": [1, 2], "volume": [1]}, {"reading": 1}])
def test_anything_else_is_refused_as_a_table(table):
    with pytest.raises(fanfold.InputError, match="a dictionary of columns of equal length"):
        fanfold.run_cuds(table)


def test_a_result_is_still_a_dictionary(tank):
    plain = json.loads(json.dumps(tank))
    assert isinstance(tank, dict) and tank == plain and repr(tank) == repr(dict(tank))
    for duplicate in (copy.copy(tank), copy.deepcopy(tank), pickle.loads(pickle.dumps(tank)), tank.copy()):
        assert duplicate == plain
    assert b"fanfold.harness" not in pickle.dumps(tank)


def test_a_result_shows_the_commands_summary_and_its_notices(cli, tank):
    summary = cli("run", "cuds", TANK, "--sections", "0:58,62:200", "--summary", columns=100).stdout
    shown = " ".join(pretty(tank).split())
    assert shown.startswith(" ".join(summary.split()))
    assert tank["notices"] and all(notice in shown for notice in tank["notices"])
    assert tank._repr_html_().count("<table>") == 2


def test_warnings_are_shown_and_users_text_stays_text():
    result = fanfold.run_cuds([row | {"run": MARKUP + row["run"]} for row in rows_of(TANK)])
    html = result._repr_html_()
    assert "<script>" not in html and "&lt;script&gt;[red]1" in html
    assert "Warning: table: section 1 is not straight" in html
    assert f"{MARKUP}1" in pretty(result)


def test_a_result_that_the_user_has_cut_down_shows_as_a_dictionary():
    result = fanfold.run_cuds(EXAMPLES / "figure9.deck")
    del result["runs"]
    assert result._repr_html_() is None
    assert pretty(result) == repr(dict(result))


def test_other_results_are_short_too(tank):
    volumes = fanfold.apply_result(tank, np.linspace(10, 50, 1000))
    assert "the first 20 of 1,000 rows" in pretty(volumes)
    assert volumes._repr_html_().count("<tr>") == 21
    assert len(pretty(fanfold.run_calib(EXAMPLES / "figure6.deck")).splitlines()) < 60
    crossing = fanfold.call_routine("calib", "linlin", 0.0, 0.0, 2.0, 2.0, 0.0, 2.0, 2.0, 0.0)
    assert "xa = 1.0" in pretty(crossing) and len(pretty(crossing)) < 300
    assert "xa = 1.0" in crossing._repr_html_()


def test_the_result_of_each_method_shows_its_main_numbers_in_a_few_lines():
    master = fanfold.calibrate_comparator(COMPARATOR, 1320)
    transfer = fanfold.transfer_grid(EXAMPLES / "transfer.csv", master)
    plate = fanfold.calibrate_plate(EXAMPLES / "plate-synthetic.csv")
    combined = fanfold.combine_sets(EXAMPLES / "combine.csv", master_variances={"Mann": 0.09, "PSK": 0.09})
    scale = fanfold.calibrate_scale(EXAMPLES / "scale.csv", end=221)
    for result, phrase in [
        (master, f"{master.correction.scale_x:.8f} in x"),
        (transfer, f"{transfer.accuracy_unbiased:.3f} um"),
        (plate, "4 positions"),
        (combined, "Mann, PSK, trilateration"),
        (scale, "0, 60, 146.2, 209.8, 221"),
    ]:
        shown = pretty(result)
        assert phrase in shown and phrase in result._repr_html_()
        assert len(shown.splitlines()) < 10
        attributes = re.findall(r"[( ]\.([a-z_.]+)", shown)
        assert attributes and all(attrgetter(name)(result) is not None for name in attributes)


def test_the_result_of_a_method_shows_each_warning_once_and_users_text_as_text():
    shown = pretty(fanfold.calibrate_comparator(COMPARATOR, 778))
    assert shown.count("fits grid 1320") == 1 and "\nWarning: " in shown
    sets = {MARKUP: {1: (0, 0), 2: (1000, 0.1)}, "\x1b[2J": {1: (0.1, 0), 2: (1000, 0)}}
    combined = fanfold.combine_sets(sets)
    assert "Notice: two sets" in pretty(combined) and "\x1b" not in pretty(combined)
    assert "<script>" not in combined._repr_html_() and "&lt;script&gt;" in combined._repr_html_()


def test_a_failed_verdict_shows_its_differences_as_text():
    verdict = fanfold.diff_printouts(f"{MARKUP} = 1.25\n", f"{MARKUP} = 1.26\n")
    assert "1.25 against 1.26" in pretty(verdict)
    assert "<script>" not in verdict._repr_html_() and "&lt;script&gt;" in verdict._repr_html_()


def test_verify_gives_the_commands_verdict(cli):
    verdict = fanfold.verify("TANK12", cases=EXAMPLES / "archive")
    assert verdict and verdict.partial
    printed = cli("verify", "TANK12", "--cases", EXAMPLES / "archive", columns=100).stdout
    assert verdict.report.split() == printed.split()


def test_a_method_gives_the_same_for_a_file_as_its_command(cli):
    def command(*words):
        return json.loads(cli("run", *words, "--json").stdout)

    master = fanfold.calibrate_comparator(COMPARATOR, 1320)
    assert master.linear.sigma == command("comparator", COMPARATOR, "--grid", 1320)["linear"]["sigma"]
    plate_file = EXAMPLES / "plate-synthetic.csv"
    assert (
        fanfold.calibrate_plate(plate_file, axis=3).sigma
        == command("plate", plate_file, "--axis", 3)["sigma"]
    )
    scale_file, cross_file = EXAMPLES / "scale.csv", EXAMPLES / "scale-cross.csv"
    scale = fanfold.calibrate_scale(scale_file, 221, start=3, end_variance=117, cross=[(0, 2, cross_file)])
    options = ["--end", 221, "--start", 3, "--end-variance", 117, "--cross", f"0:2={cross_file}"]
    assert scale.covariance.tolist() == command("scale", scale_file, *options)["covariance"]


def test_the_wrong_built_in_grid_is_noticed():
    assert any("fits grid 1320" in text for text in fanfold.calibrate_comparator(COMPARATOR, 778).notices)
    with pytest.raises(fanfold.InputError, match="the built-in grids are 773, 778, 1320"):
        fanfold.calibrate_comparator(COMPARATOR, 1321)


def test_standard_error_tells_warnings_from_notices(cli, tmp_path):
    def labels(done, phrase):
        return [line.partition(":")[0] for line in done.stderr.splitlines() if phrase in line]

    for options, phrase, label in [
        ([], "is not straight", "warning"),
        (["--sections", "0:58,62:200"], "--corrected would change", "notice"),
    ]:
        run = cli("run", "cuds", TANK, *options, "--json")
        (tmp_path / "tank.json").write_text(run.stdout)
        applied = cli("apply", tmp_path / "tank.json", EXAMPLES / "tank-levels.csv")
        assert labels(run, phrase) == labels(applied, phrase) == [label]


def test_on_a_terminal_a_report_folder_comes_with_the_summary(cli, tmp_path):
    deck = EXAMPLES / "figure9.deck"
    reader, terminal = pty.openpty()
    command = [sys.executable, "-m", "fanfold", "run", "cuds", deck, "--out", tmp_path / "report"]
    subprocess.run(command, stdout=terminal, stderr=terminal, check=True, timeout=120)
    shown = os.read(reader, 10_000).decode()
    os.close(reader)
    os.close(terminal)
    assert "Tank calibration by CUDS" in shown and "BETA" not in shown
    assert "index.html" in shown.splitlines()[-1]
    assert "BETA" in (tmp_path / "report" / "printout.txt").read_text()
