"""`run cuds` on a table: the deck that it makes, and what it says when it cannot make one."""

from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from own_measurements import fillings, json_of, refusal, write

from fanfold import run_cuds
from fanfold.harness.cuds.checking.generate import CHI_SQUARE, F_POINTS
from fanfold.harness.errors import InputError
from fanfold.harness.run.loading import load_deck
from fanfold.harness.subjects import PROGRAMS

EXAMPLES = Path(__file__).parents[2] / "examples"
HEADER = "run,reading,volume"
ROWS = fillings(steps=10)
# The same rows, with the amount of each step in place of the total.
ADDED = [
    (run, x, round(y - (previous[2] if previous[0] == run else 0), 1))
    for previous, (run, x, y) in pairwise([(0,), *ROWS])
]


@pytest.fixture
def run(cli, tmp_path):
    """Return a function that writes rows as a table, and runs `fanfold run cuds` on it."""
    return lambda rows, *options, header=HEADER: cli(
        "run", "cuds", write(tmp_path / "t.csv", header, rows), *options
    )


def points(result):
    """Return X and Y for every point of every run."""
    return [(point["x"], point["y"]) for run in result["runs"] for point in run["points"]]


@pytest.mark.parametrize("engine", ["port", pytest.param("fortran", marks=pytest.mark.fortran)])
@pytest.mark.parametrize("scale", [1, 1234.567])
def test_a_table_and_its_deck_give_the_same_results(cli, run, tmp_path, engine, scale):
    rows = [(name, x * scale, y * scale) for name, x, y in fillings()]
    deck, common = tmp_path / "saved.deck", ("--engine", engine, "--date", "1973-03-16")
    options = (
        "--sections",
        f":{58 * scale},{62 * scale}:",
        "--instrument-factor",
        1.5,
        "--every",
        2,
        *common,
    )
    first = json_of(run(rows, *options, "--json", "--save-deck", deck))
    second = json_of(cli("run", "cuds", deck, *common, "--json"))
    for key in ("runs", "x_tests", "r_tests", "readings_corrected"):
        assert first[key] == second[key]
    assert run(rows, *options).stdout == cli("run", "cuds", deck, *common).stdout


def test_the_reports_own_run_as_a_table_gives_its_calculations(cli, run):
    (theirs,) = json_of(cli("run", "cuds", EXAMPLES / "figure9.deck", "--json"))["runs"]
    rows = [(point["x"], point["y"]) for point in theirs["points"]]
    (ours,) = json_of(run(rows, "--every", "all", "--json", header="reading,volume"))["runs"]
    assert ours["x_sections"] == theirs["x_sections"]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        *((f"run,reading,{name}", ROWS) for name in ("volume", "weight", "Cumulative Volume", "total_mass")),
        *((f"run,reading,{name}", ADDED) for name in ("added_volume", "increment", "Weight increment")),
        ("run,Level,volume", ROWS),
        ("run,reading,volume,pressure", [(*row, 1013) for row in ROWS]),
    ],
)
def test_each_name_gives_the_tables_own_points(run, header, rows):
    assert points(json_of(run(rows, "--json", header=header))) == [row[1:] for row in ROWS]


def test_runs_may_be_interleaved(run):
    result = json_of(run(sorted(ROWS, key=lambda row: (round(row[1] / 20), row[0])), "--json"))
    assert points(result) == [row[1:] for row in ROWS]


@pytest.mark.parametrize(("density", "unit"), [(0.9982, "L"), (998.2, "m3")])
def test_densities_follow_equations_1_and_2(run, density, unit):
    rows = [(*row, density, density * 2.95) for row in ADDED]
    result = json_of(run(rows, "--json", header=f"run,reading,added_weight (kg),density (kg/{unit}),dm"))
    for (x, y), (_, reading, weight) in zip(points(result), ROWS, strict=True):
        assert x == pytest.approx(reading * 2.95, abs=0.01 * 2.95 / 2)  # Half of the last written digit.
        assert y == pytest.approx(weight / density, abs=0.1 / density / 2)
    assert result["readings_corrected"] and result["table"]["units"]["y"] == unit


def test_a_density_alone_leaves_the_reading_as_it_is(run):
    done = run([(*row, 998.2) for row in ROWS], "--json", header="run,reading,weight,density")
    assert [x for x, _ in points(json_of(done))] == [row[1] for row in ROWS]
    assert "reading is used as it stands" in done.stderr and not json_of(done)["readings_corrected"]


def test_options_reach_the_cards(run, tmp_path):
    options = {
        "--title": "Cuve n° 7", "--measured": "1971-09-17", "--reading-unit": "inches",
        "--volume-unit": "gallons", "--standard-value": 0.45359237, "--instrument-factor": 0.85,
        "--instrument-unit": "%", "--decimals": "1,3,0", "--suspect": 4, "--maverick": 9.5, "--every": "all",
        "--sections": ":61,61:", "--save-deck": tmp_path / "d",
    }  # fmt: skip
    done = run(fillings(seed=2, runs=1), *(word for pair in options.items() for word in pair))
    (card,) = load_deck(PROGRAMS["cuds"], tmp_path / "d").runs
    assert (card.title, card.month, card.day, card.year) == ("Cuve n? 7 RUN 1", 9, 17, 71)
    assert (card.x_unit, card.y_unit, card.r_unit) == ("inches", "gallon", "%")
    assert (card.x_decimals, card.y_decimals, card.r_decimals, card.option) == (1, 3, 0, 0)
    assert (card.standard_value, card.instrument_factor, card.suspect, card.maverick) == (
        0.453592,
        0.85,
        4,
        9.5,
    )
    assert card.sections == [(1, 12), (13, 30)]
    for message in (
        "rounded to 0.453592",
        "'gallons' is printed as 'gallon'",
        "'Cuve n? 7'",
        "changes reading by",
    ):
        assert message in done.stderr


def test_probability_points_are_those_of_the_printed_tables(run, tmp_path):
    run(fillings(steps=21), "--save-deck", tmp_path / "d")  # Three runs of 20 steps: 60 degrees of freedom.
    deck = load_deck(PROGRAMS["cuds"], tmp_path / "d")
    assert (deck.chi_square, deck.f) == (list(CHI_SQUARE), list(F_POINTS))


def test_wide_values_are_rescaled_and_come_back_unchanged(run):
    rows = [(name, round(x * 10.001, 3), round(y * 1e6)) for name, x, y in ROWS if y < 900]
    done = run(rows, "--json")
    assert points(json_of(done)) == [row[1:] for row in rows]
    assert "rescaled" not in done.stderr  # That matters only to a reader of the printout.
    done = run(rows)
    assert "reading is rescaled by 1E+1" in done.stderr and "volume is rescaled" in done.stderr
    assert "asterisks" in done.stderr


@settings(max_examples=40)
@given(st.integers(-6, 9), st.integers(-6, 9), st.integers(1, 12), st.sampled_from([0, -20, 3000]))
def test_a_value_is_kept_or_its_loss_is_reported(tmp_path_factory, x_power, y_power, digits, offset):
    def written(value, power):
        return float(f"{value * 1.0123456789 * 10.0**power:.{digits}g}")

    rows = [(1, written(x + offset, x_power), written(y, y_power)) for _, x, y in ROWS[:10]]
    try:
        result = run_cuds(write(tmp_path_factory.mktemp("t") / "t.csv", HEADER, rows), corrected="E7")
    except InputError as error:
        assert "t.csv" in str(error) and "card" not in str(error)
        return
    for index, column in enumerate(("reading", "volume")):
        lost = max(
            abs(point[index] - row[index + 1]) for point, row in zip(points(result), rows, strict=True)
        )
        reported = [
            float(n.split(" by ")[1].split()[0]) for n in result["notices"] if f"changes {column}" in n
        ]
        assert lost == pytest.approx(sum(reported), rel=0.06, abs=0)  # The notice has two digits.


def changed(index, **cells):
    """Return the standard rows, with these cells replaced in the row at `index`."""
    row = dict(zip(HEADER.split(","), ROWS[index], strict=True)) | cells
    return [*ROWS[:index], tuple(row.values()), *ROWS[index + 1 :]]


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        (
            changed(13, reading=1),
            (),
            ("row 15: reading goes from", "1 of the 9 steps of run 2 does not rise"),
        ),
        ([*ROWS[:4], *ROWS[3:]], (), ("row 6: repeats row 5",)),
        (changed(3, volume=""), (), ("row 5: volume is empty",)),
        (changed(3, reading="NaN"), (), ("row 5: reading 'NaN'",)),
        (changed(3, volume="1e300"), (), ("row 5: volume is far too large",)),
        (ADDED, (), ("name the column added_volume",)),
        (changed(3, reading=1)[::-1], (), ("reading goes from 1 in row", "is a draining")),
        (fillings(runs=10, steps=3), (), ("10 runs", "CUDS takes at most 9")),
        (fillings(runs=1, steps=251), (), ("row 252: run 1 has 251 rows",)),
        (ROWS[:12], (), ("row 12: run 2 has 2 rows, and a variance needs 3",)),
        ([(name, x / 1e5, y) for name, x, y in ROWS], (), ("give it in a smaller unit",)),
        ([(name, 7, y) for name, _, y in ROWS], (), ("no change in reading from row 2 to row 11",)),
        (ROWS, ("--every", 4), ("needs 12 when one point in 4 is used",)),
        (ROWS, ("--sections", "0:40,100:"), ("0 rows with a reading in the section 100:",)),
        (ROWS, ("--sections", "0:30,20:"), ("without overlap",)),
        (ROWS, ("--sections", "nan:3"), ("from a lower reading",)),
        (ROWS, ("--sections", "1-20"), ("0:30,35:90",)),
        (ROWS, ("--sections", "0:1,1:2,2:3,3:4,4:5,5:6"), ("1 to 5 sections",)),
        (ROWS, ("--suspect", 4), ("must be below --maverick (3.5)",)),
        (ROWS, ("--maverick", 12345), ("does not fit the 4 columns",)),
        (ROWS, ("--standard-value", 0), ("positive",)),
        (ROWS, ("--standard-value", 1e-7), ("does not fit",)),
        (ROWS, ("--decimals", "5"), ("from 0 to 4",)),
        (ROWS, ("--every", 0), ("1, 2, 3, 4 or all",)),
        (ROWS, ("--instrument-unit", "%"), ("need --instrument-factor",)),
    ],
)
def test_refusals_name_the_row_and_the_way_out(run, rows, options, words):
    message = refusal(run(rows, *options))
    assert all(word in message for word in words), message
    assert "card" not in message


@pytest.mark.parametrize(
    ("header", "extra", "words"),
    [
        ("run,reading,litres,note", 1, "(volume or weight or added_volume or added_weight)"),
        ("run,reading,volume,weight", 1, "volume and weight; keep only one"),
        ("run,level,volume,pressure", 1, "level and pressure; keep only one"),
        ("run,reading,weight,density", 0, "row 2: density 0 must be positive"),
        ("run,reading,volume,density", 998, "divides volumes too by density"),
    ],
)
def test_columns_that_cannot_be_used_are_named(run, header, extra, words):
    assert words in refusal(run([(*row, extra) for row in ROWS], header=header))


def test_pooled_fillings_get_advice_that_works(cli, tmp_path):
    def listing(rows):
        lines = "".join(f"{y:12.5f}{x:14.5f}\n" for x, y in rows)
        (tmp_path / "t.dat").write_text(f"A tank\n\n    Y     X\n  Volume   Pressure\n{'-' * 26}\n{lines}")
        return cli("run", "cuds", tmp_path / "t.dat", "--json")

    pooled = [(k / 7 + run / 1e4, 400.12345 * k - run) for k in range(1, 20) for run in range(3)]
    message = refusal(listing(pooled))
    assert (
        "row 7: volume goes from" in message
        and "column named run" in message
        and "one row for each level" in message
    )
    assert len(points(json_of(listing(pooled[::3])))) == 19


def test_the_programs_own_notices_use_the_runs_name(run):
    done = run([("spring", k, 10 * k) for k in range(1, 6)])
    assert "run spring, section 1, X calculation 1: the fit is perfect" in done.stderr


@pytest.mark.parametrize(
    "title",
    [
        "RUN, READING, VOLUME",
        "RUN READING VOLUME",
        "TANK 7; RUN 1; 20,5 C",
        "1,2,3",
        "LEVEL|WEIGHT",
        "# RUN 1",
        "-" * 9,
    ],
)
def test_no_title_turns_a_deck_into_a_table(cli, tmp_path, title):
    cards = (EXAMPLES / "figure9.deck").read_text().splitlines()
    for rest in (cards[2][40:], ""):
        (tmp_path / "d").write_text("\n".join([*cards[:2], title.ljust(40) + rest, *cards[3:]]))
        assert json_of(cli("run", "cuds", tmp_path / "d", "--json"))["runs"][0]["title"] == title
