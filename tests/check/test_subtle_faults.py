"""Wrong rewrites whose every number, taken alone, could pass; and what the verdict says of a partial one."""

import json
import os
import re
import shlex
import sys
from dataclasses import replace

import pytest
from program_runs import EXAMPLES, deck_file
from whole_rewrites import checked, differences, lines_of, rewrite

from fanfold.harness.check.generating import synthetic_deck
from fanfold.harness.check.model import Plan
from fanfold.harness.check.output import summary
from fanfold.harness.check.programs.decks import DeckInput, ProgramTarget
from fanfold.harness.check.running import saving
from fanfold.harness.cuds.checking.boundaries import BOUNDARY_DECKS
from fanfold.harness.cuds.deck.cards import Reading, TankRun, punch_cuds
from fanfold.harness.subjects import PROGRAMS

FIGURE6, FIGURE9, THREE_RUNS = (EXAMPLES / f"{name}.deck" for name in ("figure6", "figure9", "three-runs"))
BOUNDARIES = {boundary.name: boundary.punch for boundary in BOUNDARY_DECKS}


@pytest.fixture(autouse=True)
def no_search_for_errata(monkeypatch):
    monkeypatch.setattr(DeckInput, "explaining_errata", lambda *_: [])


@pytest.fixture
def far_readings(tmp_path):
    """Return a deck whose readings are near 1.5 m, so that its coefficients are mostly noise."""
    return [deck_file(tmp_path, synthetic_deck(PROGRAMS["calib"], 0, 0, cases=1).cards)]


def places(result):
    return [difference.meaning for difference in differences(result)]


def test_a_key_given_for_one_deck_is_required_for_another_and_the_saved_decks_show_it(
    cli, tmp_path, monkeypatch
):
    monkeypatch.setattr(saving, "shrink", lambda failing, *_: failing)
    (tmp_path / "forgets.py").write_text(
        "import json, sys\n"
        "runs = [{k: run[k] for k in ('year', 'month')} for run in json.load(open(sys.argv[1]))['runs']]\n"
        "print(json.dumps({'runs': [{'year': run['year']} for run in runs] if len(runs) > 2 else runs}))\n"
    )
    command = shlex.join([sys.executable, str(tmp_path / "forgets.py"), "{json}"])
    options = ("--save", tmp_path, "--json")
    first = cli("check", "cuds", "--command", command, "--deck", THREE_RUNS, "--deck", FIGURE9, *options)
    again = cli(*shlex.split(json.loads(first.stdout)["saved"]["repeat"])[1:], *options)
    for done in (first, again):
        assert done.exit_code == 1
        assert json.loads(done.stdout)["decks"][0]["differences"][0]["meaning"] == "run 1, month"


def test_a_key_is_required_within_one_deck():
    result = checked(
        "cuds", rewrite(spoil=lambda answer: lines_of(answer)[1].pop("beta")), files=[THREE_RUNS]
    )
    assert [place.endswith(", beta") for place in places(result)] == [True]


@pytest.mark.parametrize(("value", "passes"), [(2.3, False), ({}, False), (None, True), ([], True)])
def test_a_key_where_the_fortran_has_none_differs_unless_it_says_none(value, passes):
    def spoil(answer):
        next(row for row in lines_of(answer)[0]["points"] if not row["flag"])["factor"] = value

    assert checked("cuds", rewrite(spoil=spoil), files=[FIGURE9]).passed == passes


@pytest.mark.parametrize("program", PROGRAMS)
def test_every_key_that_comes_and_goes_is_listed(program):
    def visit(node, key):
        if isinstance(node, dict):
            shapes.setdefault(key, []).append(set(node))
            for name, item in node.items():
                visit(item, f"{key}.{name}".lstrip("."))
        for item in node if isinstance(node, list) else ():
            visit(item, f"{key}[]")

    shapes, target = {}, ProgramTarget(PROGRAMS[program], cases=2)
    plan = Plan(target, function=print, decks=10)
    for source in target.sources(plan):
        visit((expected := target.make_input(plan, source).expected()).tree, "")
    varying = {
        f"{key}.{name}".lstrip(".")
        for key, found in shapes.items()
        for name in set.union(*found) - set.intersection(*found)
    }
    assert len(varying) > 5
    assert {key for key in varying if not expected.deciding_stage(key)} == set()


@pytest.mark.parametrize("value", [None, float("nan"), float("inf"), "0.5", True, [], {}], ids=repr)
def test_only_a_number_stands_for_a_number(value):
    result = checked("cuds", rewrite(spoil=lambda a: lines_of(a)[0].update(alpha=value)), files=[FIGURE9])
    assert places(result) == ["run 1, x_section 1, calculation 1, alpha"]


def test_a_short_list_names_its_place_and_its_missing_row():
    result = checked("cuds", rewrite(spoil=lambda a: lines_of(a)[0]["points"].pop(2)), files=[FIGURE9])
    (found,) = differences(result)
    assert found.meaning == "run 1, x_section 1, calculation 1, points"
    assert "without point" in found.actual


def test_a_printout_for_one_deck_is_required_for_all():
    printout = rewrite(form="printout")
    result = checked(
        "cuds", lambda deck: {} if len(deck["runs"]) > 2 else printout(deck), files=[FIGURE9, THREE_RUNS]
    )
    assert [each.verdict for each in result.inputs] == ["passed", "differs"]


@pytest.mark.parametrize(
    ("key", "quantity"),
    [("polynomial_y", "polynomial_y at ("), ("polynomial_covariance", "the variance of the")],
)
def test_a_curve_is_judged_by_its_values(far_readings, key, quantity):
    def spoil(answer):
        numbers = answer["jobs"][0]["nonlinear"][key]
        numbers = numbers[3] if key == "polynomial_covariance" else numbers
        numbers[3] *= 1.00002

    found = places(checked("calib", rewrite(spoil=spoil), files=far_readings))
    assert found
    assert all(place.startswith(f"job 1, nonlinear, {quantity}") for place in found)


def test_a_curve_in_a_printout_is_judged_by_its_values(far_readings):
    def spoil(text):
        at = list(re.finditer(r"COEFFICIENTS FOR Y\s+A[ A-J]+\n.{45}.{6}(\d)", text))[-1].start(1)
        return text[:at] + str((int(text[at]) + 5) % 10) + text[at + 1 :]

    found = places(checked("calib", rewrite(form="printout", spoil=spoil), files=far_readings))
    assert found
    assert all(place.startswith("job 1, summary, polynomial_y at (") for place in found)


def test_a_line_is_judged_by_its_volumes_unless_it_is_rounded_as_printed(tmp_path):
    def bent(answer):
        lines_of(answer)[0]["beta"] += 0.4

    def as_printed(answer):
        lines_of(answer)[0]["beta"] = round(lines_of(answer)[0]["beta"])

    files = [deck_file(tmp_path, BOUNDARIES["halves"]())]  # It has no decimals.
    assert "the volume at x = 12" in places(checked("cuds", rewrite(spoil=bent), files=files))[0]
    assert checked("cuds", rewrite(spoil=as_printed), files=files).passed


def test_a_step_without_change_widens_no_bound(tmp_path):
    def spoil(answer):
        lines_of(answer)[0]["residual_variance"] *= 1.001

    readings = [Reading(k, 100 + k * k % 7, round(1.37 * (k - (k == 5)), 2)) for k in range(1, 13)]
    cards = punch_cuds([1] * 18, [1] * 18, [TankRun("STALLED", readings, [(1, 12)], 50, 99)])
    found = places(checked("cuds", rewrite(spoil=spoil), files=[deck_file(tmp_path, cards)]))
    assert found == ["run 1, x_section 1, calculation 1, residual_variance"]


def test_a_part_states_its_share_and_is_not_complete():
    def slopes(answer):
        for line in lines_of(answer):
            for key in set(line) - {"beta"}:
                del line[key]
        for key in ("points", "month", "day", "year"):
            del answer["runs"][0][key]

    complete = checked("cuds", rewrite(), files=[FIGURE9], complete=True)
    part = checked("cuds", rewrite(spoil=slopes), files=[FIGURE9])
    verdict = re.fullmatch(
        r"Passed, with gaps: (\d+) of ([\d,]+) numbers compared in full, in 2 of 5 stages\.",
        summary.conclusions(part)[-1],
    )
    assert complete.passed
    assert (
        0
        < int(verdict[1])
        < 20
        < 200
        < int(verdict[2].replace(",", ""))
        <= complete.inputs[0].comparison.verdict().total
    )
    assert not checked("cuds", rewrite(spoil=slopes), files=[FIGURE9], complete=True).passed


def test_a_printout_with_fewer_digits_is_not_complete():
    def coarse(text):
        return re.sub(r"(BETA +\d+\.\d+)", lambda found: f"{found[1][:4]} {float(found[1][4:]):.1f}", text)

    function = rewrite(form="printout", spoil=coarse)
    (done,) = checked("cuds", function, files=[FIGURE9]).inputs
    assert (done.verdict, done.comparison.verdict().compared < done.comparison.verdict().total) == (
        "passed",
        True,
    )
    assert not checked("cuds", function, files=[FIGURE9], complete=True).passed


def test_a_run_that_is_passed_over_needs_no_number(tmp_path):
    deck = PROGRAMS["cuds"].deck_checks.check_deck(BOUNDARIES["thresholds"](), "")
    files = [deck_file(tmp_path, punch_cuds(deck.chi_square, deck.f, [replace(deck.runs[0], suspect=9)]))]
    last_line = summary.conclusions(checked("cuds", rewrite(), files=files))[-1]
    assert last_line.startswith("Passed")
    assert last_line.endswith("but these inputs lead to no computed number.")
    assert checked("cuds", lambda _: {}, files=files).inputs[0].verdict == "nothing to check"


def test_a_corrected_average_is_compared_and_never_demanded():
    def check_with(change):
        def spoil(answer):
            for test in (*answer.get("x_tests", ()), *answer.get("r_tests", ())):
                if "mended_average" in test:
                    change(test)

        return checked("cuds", rewrite(spoil=spoil), decks=0, complete=True)

    wrong = check_with(lambda test: test["mended_average"].update(beta=32))
    assert "x_test 2, mended_average, beta" in places(wrong)
    left = check_with(lambda test: test.pop("mended_average"))
    assert left.passed
    assert "x_tests[].mended_average" in summary.unchecked_keys(left)


@pytest.mark.parametrize(
    ("spoil", "place"),
    [
        (lambda cards: cards.__setitem__(0, cards[0][:30] + "9" + cards[0][31:]), "punched card 1, columns"),
        (lambda cards: cards.__setitem__(-1, f" {cards[-1]}"), "punched card"),
        (lambda cards: cards.pop(), "punched cards"),
        (lambda cards: cards.clear(), "punched cards"),
    ],
    ids=["a digit", "a column", "a card", "all"],
)
def test_punched_cards_are_compared(spoil, place):
    found = places(checked("calib", rewrite(spoil=lambda answer: spoil(answer["punch"])), files=[FIGURE6]))
    assert found
    assert all(meaning.startswith(place) for meaning in found)


def test_a_printing_rewrite_punches_into_a_file(cli, tmp_path):
    deck = ProgramTarget(PROGRAMS["calib"]).make_input(Plan(None, files=[FIGURE6], function=print), FIGURE6)
    (tmp_path / "cards").write_text("".join(f"{card}\n" for card in deck.reference.run.port.punch))
    (tmp_path / "printout").write_text(deck.reference.run.printout())
    for copy, code in (("cp $0/cards $1", 0), ("head -2 $0/cards > $1", 1), ("true", 1)):
        command = shlex.join(["sh", "-c", f"{copy}; cat $0/printout", str(tmp_path), "{punch}"])
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(saving, "shrink", lambda failing, *_: failing)
            done = cli("check", "calib", "--command", command, "--deck", FIGURE6, "--save", tmp_path)
        assert done.exit_code == code


@pytest.mark.parametrize(
    ("form", "old", "new"),
    [("asa", r"\n-(?=\d\.\d{8}E)", "\n "), ("printout", r"\n\n\n(?=\d\.\d{8}E)", "\n"),
     ("printout", r"(?<=\d)\n(?=\d\.\d{8}E)", "\n\n\n")],
    ids=["lost", "lost on paper", "gained on paper"],
)  # fmt: skip
def test_a_minus_sign_in_column_one_is_seen(far_readings, form, old, new):
    def spoil(text):
        assert re.search(old, text)
        return re.sub(old, new, text, count=1)

    assert checked("calib", rewrite(form=form), files=far_readings).passed
    result = checked("calib", rewrite(form=form, spoil=spoil), files=far_readings)
    assert {difference.stage for difference in differences(result)} == {"header cards"}


def test_shrinking_stays_within_its_runs_of_the_rewrite(tmp_path):
    def runs_and_saved_failure(max_shrink_runs):
        decks_seen = []

        def wrong_year(parsed):
            decks_seen.append(parsed)
            return {"runs": [{"year": -1} for _ in parsed["runs"]]}

        result = checked(
            "cuds", wrong_year, files=[THREE_RUNS], save_in=tmp_path, max_shrink_runs=max_shrink_runs
        )
        return len(decks_seen), result.saved

    runs_after_three, after_three = runs_and_saved_failure(3)
    runs_after_one, after_one = runs_and_saved_failure(1)
    assert runs_after_three == 1 + 3 + 2  # The check, the shrinking, and two on the deck that is saved.
    assert runs_after_one == 1 + 1 + 2
    assert after_three.size < after_one.size < after_one.original_size


def test_without_process_groups_a_command_is_refused_in_one_line(cli, monkeypatch):
    monkeypatch.delattr(os, "killpg")
    done = cli("check", "cuds", "--command", "true")
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
    assert "process groups" in done.stderr
