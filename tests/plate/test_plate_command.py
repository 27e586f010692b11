"""`fanfold run plate`, and what Reeve's report lets us check."""

import json
import math
import re
from collections import Counter
from pathlib import Path

import pytest
from plate_peer import synthetic_plate

from fanfold.golden.cases import ROOT, load_case
from fanfold.golden.entries import register
from fanfold.harness.plate.view import format_angle
from fanfold.harness.subjects import SUBJECTS
from fanfold.harness.verify.judge import judge_case

EXAMPLE = Path(__file__).parents[2] / "examples" / "plate-synthetic.csv"


def test_the_report_is_reproduced():
    cases = [judge_case(SUBJECTS, load_case(folder)) for folder in (ROOT / "nbsir74-532").iterdir()]
    assert sum((Counter(case.counts) for case in cases), Counter()) == {"exact": 23, "unavailable": 31}


def test_e1_the_limit_applies_one_factor_twice():
    s, sd = 18.8, 16.3
    root_m = sd / s
    example = register()["PLATE-E1"].example
    assert (f"{3 * sd * root_m:.1f}", f"{3 * s * root_m:.1f}") == (example["before"], example["after"])


def test_the_example_recovers_the_plate_that_it_was_made_from(cli):
    alpha = math.radians(2 / 3600)
    plate = synthetic_plate(12, alpha=alpha, seed=1974)
    done = cli("run", "plate", EXAMPLE, "--origin", "01", "--axis", 2, "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, done.stderr) == (0, "")
    assert (result["origin"], result["axis"], result["omitted"], result["df"]) == (1, 2, 3, 56)
    assert abs(result["alpha"] - alpha) < 3 * result["sd_alpha"]
    for row, (x, y) in zip(result["points"], plate.truth[plate.machine :].reshape(-1, 2), strict=True):
        assert abs(row["x"] - x) <= row["limit_x"] == 3 * row["sd_x"]
        assert abs(row["y"] - y) <= row["limit_y"] == 3 * row["sd_y"]
    residuals, history = result["residuals"], result["history"]
    assert math.hypot(*residuals["x"], *residuals["y"]) == pytest.approx(result["sigma"] * math.sqrt(56))
    assert history["estimates"][-1]["x"] == result["points"][history["point"] - 1]["x"]
    assert history["estimates"][-1]["psi"] == result["positions"][history["position"] - 1]["psi"]


def test_the_view_has_every_point_of_a_long_table(cli, tmp_path):
    shown = cli("run", "plate", synthetic_plate(3000).save(tmp_path / "plate.csv")).stdout
    rows = shown.partition("\nPoints\n")[2].splitlines()[2:]
    assert [row.split()[0] for row in rows] == [str(point) for point in range(3000)]
    assert {len(row.split()) for row in rows} == {7}


def test_a_misread_point_is_the_largest_residual(cli, tmp_path):
    plate = synthetic_plate(12)
    plate.y[2 * 12 + 7] += 0.001
    done = cli("run", "plate", plate.save(tmp_path / "plate.csv"))
    assert re.search(r"largest residual .* at point 7 in position 2$", done.stdout, re.M)
    assert "row 33: point 7 in position 2 fits far worse" in done.stderr


def test_labels_stay_text_and_columns_stay_in_line(cli, tmp_path):
    file = tmp_path / "plate.csv"
    text = re.sub(r"(?m)^(\d),1,", r"\1,[red]a,", EXAMPLE.read_text())
    file.write_text(re.sub(r"(?m)^(\d),2,", r"\1,球,", text), encoding="utf-8")
    shown = cli("run", "plate", file, "--origin", "[red]a", "--axis", "球").stdout
    assert "\n[red]a   0.0000000" in shown
    assert "\n球      29.9999772" in shown


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\n1,5,", "\n1,55,", "only once: point 55"),
        ("\n1,5,", "\n1,4,", "row 6: repeats row 5"),
        ("x,y", "x (mm),y (in)", "x is in mm and y in in"),
    ],
)
def test_bad_input_names_the_file_and_the_cause(cli, tmp_path, old, new, message):
    file = tmp_path / "plate.csv"
    file.write_text(EXAMPLE.read_text().replace(old, new))
    done = cli("run", "plate", file)
    assert (done.exit_code, done.stdout) == (2, "")
    assert str(file) in done.stderr
    assert message in done.stderr


def test_seconds_carry_into_minutes_and_zero_has_no_sign():
    assert format_angle(3599.996) == "1°00'00.00\""
    assert format_angle(-61.5) == "-0°01'01.50\""
    assert format_angle(-0.001) == "0°00'00.00\""
