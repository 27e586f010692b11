"""`apply` with a tank's calibration, and equations 24 to 27."""

import math
from itertools import pairwise

import numpy as np
import pytest
from own_measurements import fillings, json_of, refusal, true_volume, write

from fanfold import apply_result, run_cuds
from fanfold.port.volume import SectionLine, volumes

SECTIONS = [(0, 58), (62, 200)]
T_TABLE = {(0.95, 10): 2.228, (0.99, 10): 3.169, (0.95, 30): 2.042}  # As every textbook prints them.
NO_DELETING = {"suspect": 50, "maverick": 99}


@pytest.fixture
def calibrate(tmp_path):
    """Return a function that writes rows as a table, and returns the result of CUDS for it."""
    return lambda rows, header="run,reading,volume", **options: run_cuds(
        write(tmp_path / "t.csv", header, rows), **options
    )


@pytest.mark.parametrize(("runs", "confidence"), [(1, 0.95), (1, 0.99), (3, 0.95)])
def test_the_equations_solved_from_the_raw_table(apply, calibrate, runs, confidence):
    rows, x = fillings(seed=4, runs=runs, steps=11), 31.7
    points_by_run = [np.array([row[1:] for row in rows if row[0] == run + 1]) for run in range(runs)]
    (x1, y1), (xn, yn) = np.mean([run[[0, -1]] for run in points_by_run], axis=0)
    squares = 0
    for run in points_by_run:
        slope = (run[-1, 1] - run[0, 1]) / (run[-1, 0] - run[0, 0])
        squares += sum((slope * (b[0] - a[0]) - (b[1] - a[1])) ** 2 / (b[0] - a[0]) for a, b in pairwise(run))
    variance = squares / (10 * runs)
    # The line through two points of a random walk, written without alpha's and beta's variances.
    systematic = variance * (x1 + (x - x1) ** 2 / (xn - x1)) / runs

    done = apply(calibrate(rows, **NO_DELETING), f"reading\n{x}\n", "--confidence", confidence, "--json")
    (row,) = json_of(done)["rows"]
    assert row["volume"] == pytest.approx(y1 + (yn - y1) * (x - x1) / (xn - x1), rel=1e-12)
    assert row["systematic_variance"] == pytest.approx(systematic, rel=1e-9)
    assert row["random_variance"] == pytest.approx(x * variance, rel=1e-9)
    t = row["uncertainty"] / math.sqrt(systematic + x * variance)
    assert round(t, 3) == T_TABLE[confidence, 10 * runs]


def test_the_interval_contains_a_new_filling_as_often_as_it_says(calibrate):
    trials, inside = 150, 0
    for seed in range(trials):
        *rows, (_, level, volume) = fillings(seed, runs=2, steps=11, scatter=2)[:18]
        result = calibrate(rows[:11], corrected=True, **NO_DELETING)
        (row,) = apply_result(result, [level], confidence=0.8)["rows"]
        inside += abs(row["volume"] - volume) <= row["uncertainty"]
    assert inside / trials == pytest.approx(0.8, abs=3 * math.sqrt(0.8 * 0.2 / trials))


def test_the_true_volumes_come_back_and_the_rest_is_flagged(apply, calibrate):
    done = apply(calibrate(fillings(seed=1), sections=SECTIONS), "Level\n1\n30\n60\n100\n500\n", "--json")
    rows = json_of(done)["rows"]
    assert [row["flag"] for row in rows] == ["outside-range", None, "between-sections", None, "outside-range"]
    assert [row["section"] for row in rows] == [None, 1, None, 2, None]
    for row in rows:
        expected = None if row["flag"] else pytest.approx(true_volume(row["reading"]), abs=row["uncertainty"])
        assert row["volume"] == expected
    assert "rows 2, 6: outside" in done.stderr and "row 4: between two sections" in done.stderr
    assert "CUDS-E5" not in done.stderr  # Only that erratum fails these runs in section 2, so they are clean.


def test_a_deleted_end_point_is_outside_the_range(apply, calibrate):
    rows = fillings(runs=1, steps=11)
    rows[-1] = (*rows[-1][:2], rows[-1][2] + 50)
    done = apply(calibrate(rows), f"reading\n{rows[-1][1]}\n{rows[0][1]}\n", "--json")
    assert [row["flag"] for row in json_of(done)["rows"]] == ["outside-range", None]


def test_runs_that_disagree_give_no_volume_until_one_is_chosen(apply, calibrate):
    rows = [("ab"[run - 1], x, round(y + run * max(x - 60, 0), 1)) for run, x, y in fillings(seed=4, runs=2)]
    result, text = calibrate(rows, sections=SECTIONS), "reading\n30\n100\n"
    assert [row["flag"] for row in json_of(apply(result, text, "--json"))["rows"]] == [None, "no-average"]
    row = json_of(apply(result, text, "--run", "b", "--json"))["rows"][1]
    assert row["volume"] == pytest.approx(true_volume(100) + 80, abs=row["uncertainty"])
    assert "its runs are a, b" in refusal(apply(result, text, "--run", 1))
    message = refusal(apply(calibrate(rows, sections=SECTIONS[1:]), text))
    assert "--run (a, b)" in message and "do not agree" in message


def test_the_replacement_instrument(apply, calibrate):
    result = calibrate(fillings(runs=1, steps=11), instrument_factor=0.5, instrument_unit="percent")
    (own,) = json_of(apply(result, "reading\n30\n", "--json"))["rows"]
    (other,) = json_of(apply(result, "reading (%)\n60\n", "--replacement", "--json"))["rows"]
    assert (other["volume"], other["uncertainty"]) == pytest.approx((own["volume"], own["uncertainty"]))
    assert "no line for a replacement" in refusal(
        apply(calibrate(fillings()), "reading\n1\n", "--replacement")
    )


def test_readings_are_corrected_as_the_calibrations_were(apply, calibrate):
    rows = [(*row, 1, 2) for row in fillings(runs=1, steps=11)]
    result = calibrate(rows, "run,reading,weight,density,manometer_density")
    (row,) = json_of(apply(result, "reading,density,manometer_density\n45,1.5,2\n", "--json"))["rows"]
    assert row["x"] == 60 and row["volume"] == pytest.approx(true_volume(30), abs=row["uncertainty"])
    assert "were corrected for density" in apply(result, "reading\n60\n").stderr
    assert "row 2: dm is not a possible density" in refusal(apply(result, "reading,dm\n45,0\n"))


def test_a_negative_variance_gives_no_uncertainty(apply, calibrate):
    result = calibrate(
        [(run, round(x - 20, 2), y) for run, x, y in fillings(runs=1, steps=11)], corrected=True
    )
    (row,) = json_of(apply(result, "reading\n-5\n", "--json"))["rows"]
    assert (row["flag"], row["uncertainty"]) == ("no-uncertainty", None)
    assert row["volume"] == pytest.approx(true_volume(15), abs=3)
    assert np.isnan(volumes([1], SectionLine(0, 1, -9, 0, 1, 100, 5)).uncertainty).all()


def test_the_csv_keeps_the_users_own_volume_column(apply, calibrate):
    done = apply(calibrate(fillings(steps=11)), "Volume,reading\n580,30\n,900\n")
    header, first, second = done.stdout.splitlines()
    assert header == "Volume,reading,volume_2,uncertainty,section,flag"
    assert first.startswith("580,30,5") and second == ",900,,,,outside-range"


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("reading (kPa)\n300\n", (), "in kPa, but the calibration's readings are in cm"),
        ("reading\n30\n", ("--confidence", 95), "such as 0.95"),
        ("reading\n30\n", ("--unit", "mm"), "--unit does not apply to"),
        ("x,y\n1,2\n", (), "(reading or level or height or pressure)"),
    ],
)
def test_refusals(apply, calibrate, text, options, words):
    assert words in refusal(apply(calibrate(fillings(steps=11), reading_unit="cm"), text, *options))
