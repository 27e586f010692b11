"""A tank's faults, drainings and units: each is read or reported, and clean data gets no warning."""

import json
import math
import re
from itertools import accumulate, pairwise
from random import Random

import pytest
from faulty import Bench, moved

HEAD, RUN = "level (cm),volume (L)", "cuds t.csv --corrected"
SHAPES = {
    "cone": lambda h: math.pi / 3e3 * (20 + h / 2) ** 3 * 2,
    "lying cylinder": lambda h: 0.3 * (3844 * math.acos(1 - h / 62) - (62 - h) * math.sqrt(124 * h - h * h)),
    "sphere": lambda h: math.pi * h * h * (186 - h) / 3e3,
    "dished bottom": lambda h: 20 * h - 300 if h > 30 else h * h / 3,
    "coils": lambda h: 20 * h - 2 * min(max(h - 40, 0), 30),
    "slight taper": lambda h: 20 * h + 0.004 * h * h,
}


def filling(shape=lambda h: 20 * h + 40, rows=12, seed=0):
    """Return the level and volume at each step of a filling. `shape` gives the true volume at a level."""
    random = Random(seed)
    levels = [120 * k // rows for k in range(1, rows + 1)]
    errors = accumulate(random.gauss(0, 0.3) for _ in levels)
    return [(level, round(shape(level) + error, 2)) for level, error in zip(levels, errors, strict=True)]


def runs(*fillings):
    """Return the header and rows of a table that has these fillings as its runs."""
    return f"run,{HEAD}", [(name, *row) for name, rows in enumerate(fillings, 1) for row in rows]


def line(result, run=0):
    """Return the last line fitted to a run's first section."""
    return result["runs"][run]["x_sections"][0]["calculations"][-1]


@pytest.fixture
def bench(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Bench(cli, tmp_path)


@pytest.mark.parametrize("rows", [4, 8, 30])
def test_a_straight_tank_gets_no_warning(bench, rows):
    assert not bench.result(RUN, t=runs(filling(rows=rows), filling(rows=rows, seed=1)))["notices"]


@pytest.mark.parametrize("rows", [12, 30])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_curved_tank_is_not_straight_whatever_its_shape(bench, shape, rows):
    assert list(bench.warned(RUN, t=(HEAD, filling(SHAPES[shape], rows)))) == ["not-straight"]


def test_the_curve_is_reported_before_the_rows_that_it_costs(bench):
    first, second = bench.result(RUN, t=(HEAD, filling(SHAPES["lying cylinder"], 30)))["warnings"][:2]
    assert (first["kind"], second["kind"]) == ("not-straight", "end-deleted")
    assert "may well be good" in second["message"]


def test_the_sections_that_are_proposed_are_straight(bench):
    table = runs(*(filling(SHAPES["coils"], 30, seed) for seed in (0, 1)))
    sections = re.search(r"--sections (\S+)", bench.warned(RUN, t=table)["not-straight"])[1]
    ends = [float(end) for end in re.findall(r"\d+", sections)]
    assert ends == pytest.approx([40, 40, 70, 70], abs=4)  # One step.
    assert bench.warned(f"{RUN} --sections {sections}") == {}


@pytest.mark.parametrize("rows", [6, 30])
@pytest.mark.parametrize(("column", "by"), [(-1, 40), (-2, 2)])
def test_a_wrong_row_is_named(bench, rows, column, by):
    found = bench.warned(RUN, t=(HEAD, moved(filling(rows=rows), 3, by, column)))
    assert list(found) == ["blunder"] and found["blunder"].startswith("t.csv, row 5: this point")


def test_a_wrong_amount_is_named_by_its_step(bench):
    message = bench.warned(RUN, t=(HEAD, moved(filling(), lambda row: row[0] > 50, 25, -1)))["blunder"]
    size = re.search(r"between row 6 and row 7 of run 1 holds (\S+) L more", message)[1]
    assert float(size) == pytest.approx(25, abs=4 * 0.3 * 2**0.5)


def test_readings_in_integer_counts_are_no_blunders(bench):
    assert bench.warned(RUN, t=(HEAD, [(round(2.08 * k), 300 * k) for k in range(1, 40)])) == {}


@pytest.mark.parametrize("offset", [-60, 8])
def test_runs_that_are_offset(bench, offset):
    shifted = moved(filling(seed=2), lambda row: True, offset, -1)
    assert "run 3 holds" in bench.warned(RUN, t=runs(filling(), filling(seed=1), shifted))["runs-offset"]
    bench.done(f"run {RUN} --save-deck d")
    assert "runs-offset" in bench.warned("cuds d --corrected")


def test_slopes_that_surely_differ_reach_standard_error(bench):
    assert "runs-disagree" in bench.warned(RUN, t=runs(filling(), filling(lambda h: 21 * h + 30, seed=1)))


LEVELS = [195.0, 188.01, 178.99, 166.48, 160.49, 126.48, 115.5, 53.53]
DRAWN = [10, 14, 18, 25, 12, 68, 22, 124]  # The tank holds 2 L to the centimetre, and 400 L at first.
TOTALS = [sum(DRAWN[: k + 1]) for k in range(8)]


@pytest.mark.parametrize(
    ("column", "amounts", "zero"),
    [
        ("increment", DRAWN, False),
        ("removed_volume", DRAWN, False),
        ("delta_volume", [-amount for amount in DRAWN], False),
        ("delta_volume", [390, *(-amount for amount in DRAWN[1:])], True),
        ("volume", [400 - total for total in TOTALS], True),
        ("volume", TOTALS, False),
        ("volume", [-total for total in TOTALS], False),
        ("volume_drained", TOTALS, False),
        ("added_volume", [*DRAWN[1:], 107], True),  # A filling, listed from the top down.
    ],
)
def test_a_draining_as_totals_or_as_steps(bench, column, amounts, zero):
    table = (f"level,{column}", list(zip(LEVELS, amounts, strict=True)))
    could_be_a_filling = column in ("increment", "volume") and not zero and max(amounts) > 0
    assert ("gauge-direction" in bench.warned(RUN, t=table)) == could_be_a_filling
    assert list(bench.warned(f"{RUN} --gauge rises")) == ([] if zero else ["no-zero"])
    done = bench.done("apply r.json new.csv --json", new=("level", [(100,), (150,)]))
    low, high = (row["volume"] for row in json.loads(done.stdout)["rows"])
    assert (low, high - low) == pytest.approx((200 if zero else 200 - 107, 100), abs=0.2)
    assert ("count from the lowest reading" in done.stderr) != zero


def test_a_draining_takes_its_zero_from_a_filling(bench):
    up = filling()
    down = [(a[0], round(b[1] - a[1], 2)) for b, a in pairwise(filling(seed=1)[:1:-1])]
    added = [up[0], *((b[0], round(b[1] - a[1], 2)) for a, b in pairwise(up))]
    result = bench.result(f"{RUN} --gauge rises", t=("run,level,increment", runs(added, down)[1]))
    assert line(result, 1)["alpha"] == pytest.approx(40, abs=2) and len(result["notices"]) == 1


def test_amounts_that_belong_to_other_steps(bench):
    turned = list(zip(LEVELS, DRAWN, strict=True))[::-1]
    assert "is a draining" in bench.warned(RUN, t=("level,increment", turned))["mispaired"]
    assert "as the total so far" in bench.warned(RUN, t=("level,increment", filling()))["mispaired"]


def test_a_filling_and_a_draining_need_their_own_runs(bench):
    assert "which filling or draining" in bench.refused(RUN, t=(HEAD, filling() + filling(seed=1)[-2::-1]))


@pytest.mark.parametrize(
    ("header", "values", "slope", "unit"),
    [
        ("weight (kg),density (kg/L),manometer_density (kg/m3)", (0.998, 0.998, 998), 20, "L"),
        ("weight_lb,density_kg_per_L", (0.998 / 0.45359237, 0.998), 20, "L"),
        ("mass/g,density/(kg/L)", (998, 0.998), 20, "L"),
        ("weight [kg],density [g/cm\xb3],dm [lb/ft3]", (0.998, 0.998, 62.3031), 20, "L"),
        ("weight (kg),density (kg m-3)", (998, 998), 20, "m3"),
        ("volume (L),manometer_density (kg/m3)", (1, 1000), 20, "L"),
        ("volume (L),dm (kg),dt (min)", (1, 199.5, 12), 20, "L"),
        ("volume (L),weight (L)", (1, 3), 20, "L"),
    ],
)
def test_units_are_converted_and_a_column_of_another_dimension_is_left_out(
    bench, header, values, slope, unit
):
    rows = [(level, round(volume * values[0], 2), *values[1:]) for level, volume in filling()]
    assert bench.warned(RUN, t=(f"level/cm,{header}", rows)) == {}
    result = bench.result(RUN)
    assert line(result)["beta"] == pytest.approx(slope, abs=0.02)
    assert result["table"]["units"] == {"x": "cm", "y": unit, "r": ""}


@pytest.mark.parametrize(
    ("header", "values"),
    [("density,manometer_density", (0.998, 998)), ("density (kg/L)", (998,)), ("dm", (199.5,))],
)
def test_densities_that_no_liquid_has(bench, header, values):
    assert "implausible" in bench.warned(
        RUN, t=(f"level,weight,{header}", [(*row, *values) for row in filling()])
    )


@pytest.mark.parametrize(
    ("header", "options", "words"),
    [
        ("level (kg),volume,note", "", "kg is a unit of mass"),
        ("level,volume (kg),note", "", "kg is a unit of mass"),
        ("level,weight (stone),density (kg/L)", "", "cannot divide a weight in stone"),
        ("level (cm),volume,note", "--reading-unit mm", "--reading-unit says mm"),
        ("level,volume (L),note", "--volume-unit m3", "--volume-unit says m3"),
    ],
)
def test_a_unit_that_cannot_be_converted_is_refused(bench, header, options, words):
    assert words in bench.refused(f"{RUN} {options}", t=(header, [(*row, 1) for row in filling()]))


def test_apply_converts_readings_and_densities(bench):
    bench.result(RUN, t=(HEAD, filling()))
    new = ("level_mm,density (kg/m3),manometer_density (g/mL)", [(400, 800, 1)])
    (row,) = json.loads(bench.done("apply r.json new.csv --json", new=new).stdout)["rows"]
    assert (row["reading"], row["x"]) == pytest.approx((40, 50))


def test_a_table_gets_a_warning_of_what_corrected_would_change(bench):
    def uncertainty():
        done = bench.done("apply r.json new.csv --json", new=("level", [(60,)]))
        return json.loads(done.stdout)["rows"][0]["uncertainty"]

    message, kept = bench.warned("cuds t.csv", t=(HEAD, filling(rows=4)))["erratum"], uncertainty()
    assert bench.warned(RUN) == {}
    assert f"at 60 cm from {kept:.3g} to {uncertainty():.3g} L (CUDS-E4" in message
    bench.done("run cuds t.csv --save-deck d")
    assert "errata" not in bench.result("cuds d")


def test_a_tank_that_is_a_kilometre_high(bench):
    rows = [(10 * level, volume) for level, volume in filling()]
    assert "1100 m" in bench.warned(RUN, t=("level (m),volume (L)", rows))["implausible"]


@pytest.mark.parametrize("factors", [(10, 1), (1, 1e-3), (1, 3.785)])
def test_one_run_in_another_unit(bench, factors):
    other = [(level * factors[0], round(volume * factors[1], 4)) for level, volume in filling(seed=1)]
    assert bench.warned(RUN, t=runs(filling(), other))


def test_a_deck_gets_the_same_warning_as_its_table(bench):
    """The taper is slight and the steps are few, so no single step stands out."""
    table = HEAD, filling(SHAPES["slight taper"], rows=8)
    assert list(bench.warned(f"{RUN} --save-deck t.deck", t=table)) == ["not-straight"]
    assert list(bench.warned("cuds t.deck --corrected")) == ["not-straight"]
