"""`check` on the example rewrite, on broken copies of it, and on commands that misbehave."""

import json
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from plain_decks import plain_job

from fanfold.harness.calib.deck.cards import Pointing, punch_calib
from fanfold.harness.check.running import rewrite, saving

EXAMPLES = Path(__file__).parents[2] / "examples"
FIGURE6, FIGURE9 = EXAMPLES / "figure6.deck", EXAMPLES / "figure9.deck"
PYTHON = shlex.quote(sys.executable)


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def check(cli, monkeypatch):
    monkeypatch.setattr(saving, "shrink", lambda failing, *_: failing)

    def run(program, command, *options):
        done = cli("check", program, "--command", command, "--json", *options)
        result = json.loads(done.stdout)
        assert done.exit_code == (0 if result["passed"] else 1)
        return result

    return run


def example(old="", new=""):
    text = (EXAMPLES / "rewrite.py").read_text()
    assert old in text
    Path("rewrite.py").write_text(text.replace(old, new))
    return f"{PYTHON} rewrite.py {{json}}"


def script(text):
    Path("script.py").write_text(f"import json, os, subprocess, sys, time\n{text}\n")
    return f"{PYTHON} script.py {{deck}}"


def test_the_example_passes_and_the_report_lists_what_it_left_out(check):
    result = check("calib", example(), "--decks", 8)
    assert [deck["verdict"] for deck in result["decks"]] == ["passed"] * 12
    assert all(deck["compared"] for deck in result["decks"])
    assert "jobs[].summary" in result["unchecked"]
    assert result["unknown"] == []
    assert not Path("fanfold-failures").exists()


@pytest.mark.parametrize(
    ("old", "new", "stage"),
    [
        ("np.arctan2(-(a", "np.arctan2((a", "linear fit"),
        ("len(means) - 6", "len(means) - 5", "linear fit"),
        ("ddof=1", "ddof=0", "pointing"),
        ("return value + rollover", "return value", "cards"),
    ],
)
def test_a_fault_is_traced_to_its_stage(check, old, new, stage):
    result = check("calib", example(old, new), "--decks", 2)
    assert (result["passed"], result["stage"], result["errata"]) == (False, stage, [])


def test_a_failing_deck_is_shrunk_and_its_command_repeats_the_failure(cli):
    command = script('print(json.dumps({"runs": [{"title": "X", "points": [{"x": -1}]}]}))')
    first = json.loads(cli("check", "cuds", "--command", command, "--deck", FIGURE9, "--json").stdout)
    saved = first["saved"]
    assert saved["cards"] == len(Path(saved["deck"]).read_text().splitlines())
    assert saved["cards"] < len(FIGURE9.read_text().splitlines())
    assert Path(saved["deck"]).with_suffix(".sh").read_text().strip() == saved["repeat"]
    again = cli(*shlex.split(saved["repeat"])[1:])
    assert again.exit_code == 1
    assert f"diverges is {first['stage']}" in " ".join(again.stdout.split())


def test_a_rewrite_that_only_corrects_an_erratum_has_it_named(check):
    job = plain_job(cases=1, repeats=1)
    pointings = job.cases[0].pointings
    origin = pointings[6]
    pointings[:] = [Pointing(at.point, at.x - origin.x, at.y - origin.y) for at in pointings]
    Path("origin.deck").write_text("\n".join(punch_calib([job])) + "\n")
    command = example(" if xy.mean(0).any()", "")
    result = check("calib", command, "--deck", "origin.deck")
    assert (result["decks"][0]["verdict"], result["errata"]) == ("erratum", ["CALIB-E6"])
    assert check("calib", command, "--deck", "origin.deck", "--corrected", "E6")["passed"]


@pytest.mark.parametrize(("program", "deck"), [("calib", FIGURE6), ("cuds", FIGURE9)])
@pytest.mark.parametrize("options", ["", "--asa", "--json", "--arithmetic period --date 1973-01-01"])
def test_any_form_of_a_right_answer_passes(check, program, deck, options):
    result = check(program, f"{PYTHON} -m fanfold run {program} {{deck}} {options}", "--deck", deck)
    assert result["passed"]
    assert result["unknown"] == []
    assert result["decks"][0]["compared"] > 100


def test_a_printout_without_the_wrong_signs_names_their_erratum(check):
    result = check("cuds", f"{PYTHON} -m fanfold run cuds {{deck}} --corrected=E1", "--deck", FIGURE9)
    assert (result["passed"], result["errata"]) == (False, ["CUDS-E1"])


def test_a_rewrite_that_keeps_a_corrected_erratum_has_it_named(check):
    result = check("cuds", f"{PYTHON} -m fanfold run cuds {{deck}} --json", "--deck", FIGURE9, "--corrected")
    assert result["decks"][0]["verdict"] == "erratum"
    assert "CUDS-E4" in result["errata"]


def test_the_verdict_names_the_errata_of_every_deck_and_its_advice_passes(cli, monkeypatch):
    monkeypatch.setattr(saving, "shrink", lambda failing, *_: failing)
    command = f"{PYTHON} -m fanfold run cuds {{deck}} --corrected --json"
    words = ("check", "cuds", "--command", command, "--deck", FIGURE9, "--deck", EXAMPLES / "three-runs.deck")
    output = cli(*words, columns=30).stdout
    advice = next(word for word in output.split() if word.startswith("--corrected="))
    names = advice.removeprefix("--corrected=").split(",")
    assert {"CUDS-E1", "CUDS-E5"} <= set(names)
    assert " ".join(output.split()).endswith(f"the rewrite differs only by {', '.join(names)}.")
    assert cli(*words, advice).exit_code == 0


def test_one_wrong_digit_in_a_printout_is_placed(check, cli):
    printout = cli("run", "calib", FIGURE6).stdout
    line = next(line for line in printout.splitlines() if "ROTATION ANGLE THETA" in line)
    digit = next(at for at, char in enumerate(line) if char.isdigit())
    wrong = line[:digit] + str(int(line[digit]) % 9 + 1) + line[digit + 1 :]
    Path("printout").write_text(printout.replace(line, wrong))
    result = check("calib", "cat printout", "--deck", FIGURE6)
    assert (result["stage"], len(result["decks"][0]["differences"])) == ("linear fit", 1)


@pytest.mark.parametrize(
    ("text", "verdict", "message"),
    [
        ("sys.exit('no licence')", "crashed", "no licence"),
        ("os.abort()", "crashed", "signal"),
        ("pass", "nothing to check", "printed nothing"),
        ("print('{}')", "nothing to check", "no computed number"),
        ("print('{\"speed\": 3}')", "nothing to check", "no computed number"),
        ("print('{\"runs\": [')", "nothing to check", "not valid JSON"),
        ("print('hello')", "nothing to check", "no computed number"),
        ("while True: print('x' * 999)", "crashed", "wrote more than"),
    ],
)
def test_a_command_without_an_answer_fails(check, monkeypatch, text, verdict, message):
    monkeypatch.setattr(rewrite, "MAX_OUTPUT_BYTES", 10**6)
    (deck,) = check("cuds", script(text), "--deck", FIGURE9)["decks"]
    assert deck["verdict"] == verdict
    assert message in deck["message"]


def test_a_time_out_is_a_verdict(check):
    (deck,) = check("cuds", script("time.sleep(600)"), "--deck", FIGURE9, "--timeout", 0.3)["decks"]
    assert deck["verdict"] == "timed out"


def test_no_shell_sees_the_command_or_a_path(check, monkeypatch, tmp_path):
    awkward = tmp_path / "a b;$(touch made)"
    awkward.mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(awkward))
    assert check("cuds", f"{PYTHON} -m fanfold run cuds {{deck}}", "--deck", FIGURE9)["passed"]
    assert not check("cuds", "echo ; touch made", "--deck", FIGURE9)["passed"]
    assert not Path("made").exists()


@pytest.mark.parametrize("command", ["", "no-such-program {deck}", "cat 'open"])
def test_a_command_that_cannot_run_is_bad_usage(cli, command):
    done = cli("check", "calib", "--command", command)
    assert done.exit_code == 2
    assert "--command" in done.stderr


def test_the_ci_files_carry_the_failure_as_text(check):
    command = script("sys.exit('<script>[red]')")
    check("cuds", command, "--deck", FIGURE9, "--junit", "out.xml", "--html", "out.html")
    (failure,) = ElementTree.parse("out.xml").iter("failure")
    assert "<script>[red]" in failure.get("message") + (failure.text or "")
    assert "&lt;script&gt;[red]" in Path("out.html").read_text()


def test_without_the_fortran_the_port_is_the_reference(check, no_fortran):
    result = check("calib", example(), "--deck", FIGURE6)
    assert (result["passed"], result["reference"]) == (True, "port")
