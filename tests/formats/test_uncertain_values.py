"""Each release printed other values for APME and SAG (CALIB-R3), and no printout or card fails for that.

The files in `stereocomparator/` were written by each release from a made-up deck, and are never made again.
"""

import json
import shlex
from pathlib import Path

import pytest
from program_runs import ENGINES, run_cards

from fanfold.golden.entries import uncertain_values
from fanfold.harness.check.programs.judging import DeckAnswer, judge_answer
from fanfold.harness.diff.rules import NO_RULES
from fanfold.harness.engines.reference import ReferenceRun
from fanfold.harness.engines.uncertain import uncertain_field
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.verify.own_cells import compare_with_run, excused_outcome

STORED = {release: Path(__file__).parent / release / "stereocomparator" for release in ("1", "726667b")}
DECK = STORED["1"] / "analytc.deck"
DISCLOSED = {
    "1": [
        "APME of CALIB-R3 is 1.0000000E+10 in ours and 1.0000000E-12 in yours",
        "SAG of CALIB-R3 is 3.04545450E+03 in ours and 3.05545450E-05 in yours",
    ],
    "726667b": ["SAG of CALIB-R3 is 3.04545450E+03 in ours and 3.05545450E+03 in yours"],
}
# Each is on the line of an uncertain value: a neighbour that is wrong, or no number in its place.
FAULTS = [
    ("2.4166097E-05", "2.4166197E-05"),
    ("3.05545450E-05 0.00000000E+00", "3.05545450E-05 1.00000000E+00"),
    ("1.0000000E-12", "*************"),
    ("1.0000000E-12", "             "),
]


def uncertain_details(document):
    outcomes = document["summary"]["outcomes"]
    return [outcome["detail"] for outcome in outcomes if outcome["reason"] == "uncertain"]


def stored(release, ending):
    return (STORED[release] / f"analytc.{ending}").read_text()


@pytest.fixture
def check(cli, tmp_path):
    """Return a function that checks a rewrite which prints a text, and punches some cards if given."""

    def run(output, *options, cards=None):
        (tmp_path / "output").write_text(output)
        script = f"cat {shlex.quote(str(tmp_path / 'output'))}"
        if cards:
            (tmp_path / "cards").write_text(cards)
            script += f'; cp {shlex.quote(str(tmp_path / "cards"))} "$0"'
        command = f"sh -c {shlex.quote(script)} {'{punch}' if cards else ''}"
        done = cli("check", "calib", "--deck", DECK, "--command", command, "--json", *options)
        return done.exit_code, uncertain_details(json.loads(done.stdout))

    return run


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # A check saves its failing decks there.


@pytest.mark.parametrize("engine", ENGINES)
def test_the_register_names_just_the_values_that_are_written(engine):
    run = run_cards("calib", DECK.read_text().splitlines(), engine=engine)
    found = [uncertain_field("calib", field) for field in run.fields]
    assert sorted(each.reading for each in found if each) == sorted(2 * uncertain_values("calib"))
    assert "3.04545450E+03" in run.printout()
    assert sum("SAG" in notice and "CALIB-R3" in notice for notice in run.notices) == 1


def test_another_comparator_has_no_sag_and_so_no_notice():
    header, *cards = DECK.read_text().splitlines()
    run = run_cards("calib", [header[:5] + "11" + header[7:], *cards])
    found = [uncertain_field("calib", field) for field in run.fields]
    assert "ANALYTC" in run.printout()
    assert {each.reading.name for each in found if each} == {"APME"}
    assert not any("SAG" in notice for notice in run.notices)


@pytest.mark.parametrize("release", STORED)
def test_check_passes_the_printout_of_each_release(check, release):
    # The paper printout of 840eab4 has no trace of two minus signs (CALIB-E23), which a check must fail.
    ending = "asa" if release == "1" else "printout"
    assert check(stored(release, ending), "--complete") == (0, DISCLOSED[release])


@pytest.mark.parametrize("release", STORED)
def test_check_passes_the_cards_of_each_release(cli, check, release):
    result = cli("run", "calib", DECK, "--json").stdout
    cards = stored(release, "punch")
    assert check(result, cards=cards) == (0, DISCLOSED[release])
    assert check(json.dumps(json.loads(result) | {"punch": cards.splitlines()})) == (0, DISCLOSED[release])


def test_our_own_values_need_no_disclosure(cli, check):
    assert check(cli("run", "calib", DECK).stdout) == (0, [])


@pytest.fixture(scope="module")
def reference():
    return ReferenceRun(run_cards("calib", DECK.read_text().splitlines()))


@pytest.mark.parametrize(("old", "new"), FAULTS)
def test_check_fails_anything_else_on_the_same_line(reference, old, new):
    in_printout = DeckAnswer(stored("1", "asa").replace(old, new).encode())
    on_card = DeckAnswer(stored("1", "asa").encode(), stored("1", "punch").replace(old, new).encode())
    for answer in (in_printout, on_card):
        assert not judge_answer(PROGRAMS["calib"], reference, answer).verdict().passed


@pytest.mark.parametrize("release", STORED)
def test_the_case_of_each_release_passes_unchanged(cli, release):
    done = cli("verify", "--cases", STORED[release], "--json")
    assert (done.exit_code, uncertain_details(json.loads(done.stdout))) == (0, DISCLOSED[release])


@pytest.mark.parametrize(("old", "new"), FAULTS)
def test_verify_fails_anything_else_on_the_same_line(reference, old, new):
    comparison = compare_with_run(reference, stored("1", "printout").replace(old, new), NO_RULES)
    assert not all(excused_outcome(field, reference, comparison) for field in comparison.differences)


@pytest.mark.parametrize(
    ("ending", "old", "new", "failures"),
    [
        ("printout", "", "", 0),
        ("printout", "\n1.30100313E-02", "\n1.30200313E-02", 1),
        ("printout", "\n2.84151842E-02", "\n-2.84151842E-02", 1),
        ("asa", "\n-1.30100313E-02", "\n 1.30100313E-02", 1),
    ],
)
def test_only_a_minus_sign_that_paper_cannot_show_may_be_absent(reference, ending, old, new, failures):
    """The paper printout of 840eab4 has neither two minus signs nor the skips that they cause (CALIB-E23)."""
    assert old in stored("1", ending)
    comparison = compare_with_run(reference, stored("1", ending).replace(old, new), NO_RULES)
    excuses = [excused_outcome(field, reference, comparison) for field in comparison.differences]
    assert excuses.count(None) == failures


def test_no_test_vector_holds_an_uncertain_value(cli, tmp_path):
    """A vector is judged without fanfold, so it could not report such a value."""
    assert cli("check", "calib", "--deck", DECK, "--export", tmp_path / "vectors").exit_code == 0
    text = (tmp_path / "vectors" / "analytc.json").read_text()
    numbers = set()
    json.loads(text, parse_float=lambda number: numbers.add(float(number)))
    assert len(numbers) > 100
    assert not numbers & {reading.value for reading in uncertain_values("calib")}
