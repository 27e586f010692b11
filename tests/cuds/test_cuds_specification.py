"""The specification of CUDS is true at its ties and corners, of both engines and of examples/cuds.js."""

import json
import shlex
import shutil
import subprocess
from dataclasses import replace

import pytest
from bad_decks import punched
from cuds_runs import CHI_SQUARE, SCENES, cards_of, scene
from program_runs import ENGINES, EXAMPLES, deck_file

from fanfold.harness.cuds.deck.cards import Reading, TankRun, punch_cuds

SCRIPT = EXAMPLES / "cuds.js"
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="needs Node")


def javascript(path):
    """Run the JavaScript example on a deck, and return the finished process."""
    return subprocess.run(["node", SCRIPT, path], capture_output=True, text=True, check=False)


@pytest.fixture(params=[*ENGINES, pytest.param("javascript", marks=needs_node)])
def solve(request, cli, tmp_path):
    """Return a function that gives the result for some runs, from each engine and from the JavaScript."""

    def run(*runs, f_point=2.5):
        path = deck_file(tmp_path, punch_cuds(CHI_SQUARE, [f_point] * 18, runs))
        if request.param == "javascript":
            return json.loads(javascript(path).stdout)
        return json.loads(cli("run", "cuds", path, "--json", "--engine", request.param).stdout)

    return run


def tank(misses, suspect=50.0, maverick=99.0, step=64.0, levels=None, **settings):
    """Return a run whose level rises in steps of 2, and whose amounts miss the line by `misses`.

    If the misses sum to 0, a step's ratio is its squared miss divided by the mean squared miss.
    """
    levels = levels or range(2, 2 * len(misses) + 3, 2)
    pairs = enumerate(zip([0, *misses], levels, strict=True), 1)
    readings = [Reading(number, step + miss, level) for number, (miss, level) in pairs]
    return TankRun("TANK", readings, [(1, len(readings))], suspect, maverick, **settings)


def calculations(result, run=0):
    """Return the lines fitted to a run's first section."""
    return result["runs"][run]["x_sections"][0]["calculations"]


def ends(result, run=0):
    """Return the first and last point of each line fitted to a run's first section."""
    return [(fit["first_point"], fit["last_point"]) for fit in calculations(result, run)]


STEP_ERRORS = [1, -1, 0, -1, 0, 0, -1, -1, 0, 0, 1, -1, 0, 0, 0, 3]  # The mean square is 1.


def test_a_ratio_on_a_value_reaches_it_and_a_zero_has_no_sign(solve):
    result = solve(tank(STEP_ERRORS, suspect=1.0, maverick=9.0))
    rows = calculations(result)[0]["points"]
    assert {(row["ratio"], row["flag"], row.get("factor"), row["sign"]) for row in rows} == {
        (0, "", None, ""),
        (1, "SUSPECT", 1, ""),
        (1, "SUSPECT", 1, "NEGATIVE"),
        (9, "MAVERICK", 9, "NEGATIVE"),
    }
    assert ends(result) == [(1, 17), (1, 16)]


def test_a_threshold_is_in_single_precision(solve):
    (fit,) = calculations(solve(tank([0, 2, -2, 2, -2, 1, -1, 1, -1, 0, 0], suspect=2.2)))
    assert max(row["ratio"] for row in fit["points"]) == 2.2
    assert {row["flag"] for row in fit["points"]} == {""}


@pytest.mark.parametrize(("first", "last", "then"), [(4, 4, (1, 12)), (5, 4, (2, 13)), (4, 5, (1, 12))])
def test_the_worse_end_goes_and_of_equal_ends_the_last(solve, first, last, then):
    result = solve(tank([first, *[-1] * 8, 8 - first - last, 0, last], suspect=1.0, maverick=3.0))
    rows = calculations(result)[0]["points"]
    assert rows[0]["flag"] == rows[-1]["flag"] == "MAVERICK"
    assert ends(result)[:2] == [(1, 13), then]


@pytest.mark.parametrize(
    ("f_point", "lines"),
    [(4.0, {"average"}), (3.99, {"mended_average"}), (2.0, {"mended_average"}), (1.99, set())],
)
def test_runs_on_the_f_point_agree(solve, f_point, lines):
    # The slopes differ by 1/4, the span is 32 and the variance 1/2, so F is 32 / 16 / (1/2).
    (test,) = solve(tank(STEP_ERRORS), tank(STEP_ERRORS, step=64.5), f_point=f_point)["x_tests"]
    assert test["f_ratio"] == 4
    assert {key: test[key]["beta"] for key in test if "average" in key} == dict.fromkeys(lines, 32.125)


def test_equal_values_pass_a_run_over_and_it_stops_the_tests(solve):
    result = solve(tank(STEP_ERRORS), tank(STEP_ERRORS, suspect=3.5, maverick=3.5), tank(STEP_ERRORS))
    assert set(result["runs"][1]) == {"title", "month", "day", "year", "units"}
    assert "x_tests" not in result


@pytest.mark.parametrize(
    ("decimals", "levels", "rounded"),
    [(0, [-2.5, 0.5, 2.5], [-2, 1, 3]), (2, [-1, 0.125, 1.005], [-0.99, 0.13, 1])],
)
def test_a_binary_half_rounds_up(solve, decimals, levels, rounded):
    (run,) = solve(tank([1, -1], levels=levels, x_decimals=decimals))["runs"]
    assert [point["x"] for point in run["points"]] == rounded


def test_a_ratio_left_by_the_run_before_deletes_an_end(solve):
    stalled = tank([*STEP_ERRORS[:-1], -64], 1.0, 9.0, levels=[*range(2, 33, 2), 32])
    assert ends(solve(stalled)) == [(1, 17)]
    result = solve(tank(STEP_ERRORS, 1.0, 9.0), stalled)
    assert ends(result, 1) == [(1, 17), (1, 16)]
    assert calculations(result, 1)[0]["points"][-1]["point"] == 16


def test_a_step_without_change_shows_an_old_contribution(solve):
    # Every second point: 3 and 5 have the same level, but 4, just before 5, has not.
    returning = tank([0] * 6, levels=[2, 4, 6, 7, 6, 12, 14], option=2)
    rows = calculations(solve(tank([1, -1, -3, 3]), returning), 1)[0]["points"]
    assert (rows[1]["point"], rows[1]["contribution"]) == (5, 3**2 / 2)


def test_a_table_without_rows_is_left_out(solve):
    result = solve(tank([0] * 6, levels=[2, 4, 4, 6, 6, 8, 8], option=2))
    assert ["points" in fit for fit in calculations(result)] == [False, True]


def without_reals(value):
    """Return a result in which each real equals any number. `check` compares those, within their noise."""
    if isinstance(value, list):
        return [without_reals(item) for item in value]
    if isinstance(value, dict):
        return {key: without_reals(item) for key, item in value.items()}
    return Real() if isinstance(value, float) else value


class Real:
    """A placeholder that equals another placeholder or an integer."""

    def __eq__(self, other):
        return type(other) in (Real, int)  # JavaScript writes 2.0 as 2.


@needs_node
@pytest.mark.parametrize("name", SCENES)
def test_the_example_has_every_key_of_the_result(name, cli, tmp_path):
    path = deck_file(tmp_path, cards_of(scene(name)))
    ours, theirs = json.loads(cli("run", "cuds", path, "--json").stdout), json.loads(javascript(path).stdout)
    keys = {"format", "kind", "runs", "x_tests", "r_tests", "readings_corrected"}
    assert without_reals(theirs) == without_reals({key: ours[key] for key in keys & set(ours)})


@needs_node
def test_the_example_passes_check_on_the_scenes(cli, tmp_path):
    decks = []
    for number, name in enumerate(SCENES):
        decks += ["--deck", deck_file(tmp_path, cards_of(scene(name))).rename(tmp_path / f"{number}.deck")]
    command = f"node {shlex.quote(str(SCRIPT))} {{deck}}"
    result = cli("check", "cuds", "--command", command, "--save", tmp_path, *decks)
    assert result.exit_code == 0, result.stdout


GOOD = cards_of([tank(STEP_ERRORS)] * 2)  # The first run's points are on cards 5 to 21.
FULL = cards_of([tank([1, -1] * 124 + [0])] * 2)
CARD_VARIANTS = {
    "blanks as zeros": punched(6, 1, "  65    "),
    "an exponent": punched(6, 1, "  .65D+2"),
    "an exponent without a letter or a point": punched(6, 1, "   +65+2"),
    "blank cards at the end": lambda cards: [*cards, "", ""],
    "no last closing card": lambda cards: cards[:-1],
    "no closing card after 250 points": lambda _: [*FULL[:254], *FULL[255:]],
}


@needs_node
@pytest.mark.parametrize("name", CARD_VARIANTS)
def test_the_example_reads_cards_as_cuds_does(name, cli, tmp_path):
    path = deck_file(tmp_path, CARD_VARIANTS[name](GOOD))
    ours, theirs = json.loads(cli("run", "cuds", path, "--json").stdout), json.loads(javascript(path).stdout)
    assert [run["points"] for run in theirs["runs"]] == [run["points"] for run in ours["runs"]]


@needs_node
@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (punched(9, 12, "O"), "card 9, columns 9-14: '1O00' is not a number"),
        (punched(9, 40, "\t"), "card 9, column 40: this is not a printable"),
        (punched(9, 51, "  2"), "card 9, columns 51-53: sequence number 2 is repeated"),
        (lambda cards: [*cards[:8], *cards[9:]], "card 9, columns 51-53: sequence number 5 is missing"),
        (punched(9, 15, " " * 10), "card 9, columns 15-34: a density"),
        (punched(21, 80, "1"), "card 21, column 80: this closes the run"),
        (punched(4, 4, " 18"), "card 4, columns 4-6: 18 is not from 1 to 17"),
        (punched(4, 1, " 16"), "card 4, columns 1-6: a sample needs three points"),
        (punched(2, 37, "    "), "card 2, columns 37-40: comparing 2 runs"),
        (lambda _: cards_of([replace(tank([1, -1]), y_decimals=5)]), "card 3, column 73: 5 is not from 0"),
        (lambda cards: cards[:3], "card 3, columns 1-40: the run has no data cards"),
        (lambda cards: cards[:2], "there is no run"),
    ],
)
def test_the_example_refuses_a_bad_deck(damage, message, tmp_path):
    path = deck_file(tmp_path, damage(GOOD))
    done = javascript(path)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"{path}: {message}")
