"""The same pairs of printouts get the same verdict and the same disclosures through every entry point."""

import html
import json
import re
import shutil
import warnings
from pathlib import Path
from typing import NamedTuple

import pytest

import fanfold
from fanfold.harness.check.running import campaign
from fanfold.harness.testing.approvals import PrintoutComparator
from fanfold.harness.testing.gaps import collecting_gaps
from fanfold.harness.testing.plugin import fanfold_check, fanfold_diff  # noqa: F401

# ruff: noqa: F811
DECK = Path(__file__).parents[2] / "examples" / "figure10.deck"
BETA = r"140\.1075"  # The slope of the first line that CUDS fits.


class Pair(NamedTuple):
    """A change to the first match of `pattern` in our printout, and the verdict that it must get."""

    pattern: str
    replacement: str
    decision: str
    disclosed: str = ""
    ignore: str = ""


PAIRS = {
    "the same": Pair(BETA, r"\g<0>", "passed"),
    "fewer digits": Pair(BETA, "140.11  ", "passed_in_part", "1 number printed with fewer digits"),
    "a wrong number": Pair(BETA, "140.2075", "failed"),
    "an extra line": Pair(r"\Z", " THE END\n", "failed"),
    "an ignored line": Pair(r"\Z", " THE END\n", "passed_in_part", "1 ignored line", ignore="THE END"),
}


@pytest.fixture(params=PAIRS.values(), ids=PAIRS)
def pair(request, tmp_path, monkeypatch):
    """Write the pair as old/run.printout and new/run.printout, and an archive that holds the second."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(campaign, "_save_main_failure", lambda *_: None)  # Shrinking a deck takes seconds.
    ours = fanfold.printout("cuds", DECK, asa=True)
    theirs, changes = re.subn(request.param.pattern, request.param.replacement, ours, count=1)
    assert changes == 1
    for folder, text in (("old", ours), ("new", theirs), ("archive", theirs)):
        Path(folder).mkdir()
        Path(folder, "run.printout").write_text(text)
    shutil.copy(DECK, "archive/run.deck")
    return request.param


def shares(verdict):
    return [verdict.total, verdict.compared, verdict.partly_compared, verdict.skipped, verdict.disclosures]


def test_every_command_and_every_output_gives_the_verdict_of_the_function(cli, pair):
    old, new = Path("old/run.printout"), Path("new/run.printout")
    verdict = fanfold.diff_printouts(old, new, ignore=pair.ignore or ())
    assert verdict.decision.value == pair.decision
    assert pair.disclosed in " ".join(verdict.disclosures)

    rewrite = ["--command", f"cat {new}", "--deck", DECK]
    commands = [
        ["diff", old, new],
        ["diff", "old", "new"],
        ["check", "--reference", f"cat {old}", *rewrite],
        ["verify", "--cases", "archive"],
    ]
    if pair.ignore:
        commands = [[*command, "--ignore", pair.ignore] for command in commands]
    else:
        commands.append(["check", "cuds", *rewrite])
    for command in commands:
        done = cli(*command, "--json", "--junit", "report.xml", "--html", "report.html")
        summary = json.loads(done.stdout)["summary"]
        assert summary["decision"] == pair.decision, command
        keys = "total", "compared", "partly_compared", "skipped", "disclosures"
        assert [summary[key] for key in keys] == shares(verdict), command

        assert done.exit_code == (0 if verdict else 1), command
        junit, page = (html.unescape(Path(name).read_text()) for name in ("report.xml", "report.html"))
        assert ("<failure" not in junit) == verdict.passed, command
        outputs = [junit, page]
        if verdict:  # A failure is slow to repeat, since errata are sought that might explain it.
            outputs.append(cli(*command, columns=300).stdout)
        for disclosure in verdict.disclosures:
            assert all(disclosure in text for text in outputs), command


def test_every_test_helper_gives_the_verdict_of_the_function(pair, fanfold_diff, fanfold_check):
    old, new = Path("old/run.printout"), Path("new/run.printout")
    options = {"ignore": pair.ignore} if pair.ignore else {}
    verdict = fanfold.diff_printouts(old.read_text(), new.read_text(), **options)
    fixtures = [lambda: fanfold_diff(old, new, **options)]
    if not pair.ignore:
        fixtures.append(lambda: fanfold_check("cuds", lambda _: new.read_text(), files=[DECK]))

    gaps = []
    with collecting_gaps(gaps.append), warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        assert PrintoutComparator(**options).compare(str(new), str(old)) == verdict.passed
        for call in fixtures:
            if verdict:
                assert shares(call()) == shares(verdict)
            else:
                with pytest.raises(pytest.fail.Exception):
                    call()
    gap = "\n".join([verdict.headline, *verdict.disclosures])
    gaps = [re.sub(r", in \d of \d stages", "", text) for text in gaps]  # Only `fanfold_check` has stages.
    assert gaps == ([gap] * (len(fixtures) + 1) if pair.decision == "passed_in_part" else [])
    assert len(warned) == (2 * len(verdict.notices) if verdict else 0)  # The comparator and `fanfold_diff`.


@pytest.mark.parametrize("pair", [PAIRS["fewer digits"]], indirect=True)
@pytest.mark.parametrize("target", [["cuds"], ["--reference", "cat old/run.printout"]])
def test_complete_refuses_fewer_digits_in_every_kind_of_check(cli, pair, target):
    done = cli("check", *target, "--command", "cat new/run.printout", "--deck", DECK, "--complete", "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["summary"]["decision"]) == (1, "incomplete")
    assert [(each["expected"], each["actual"]) for each in result["decks"][0]["differences"]] == [
        ("140.1075", "140.11")
    ]


@pytest.mark.parametrize(
    ("pair", "command", "sentence"),
    [
        (PAIRS["fewer digits"], ["check", "cuds"], r"Passed, with gaps: .*, in \d of \d stages"),
        (
            PAIRS["fewer digits"],
            ["check", "cuds", "--complete"],
            "complete: 1 number printed with fewer digits",
        ),
        (
            PAIRS["a wrong number"],
            ["check", "--reference", "cat old/run.printout"],
            "Failed: the outputs differ",
        ),
        (PAIRS["a wrong number"], ["diff", "--abs", "1"], "1 of them within tolerance"),
    ],
    indirect=["pair"],
)
def test_the_page_and_the_terminal_have_the_same_sentence(cli, pair, command, sentence):
    inputs = ["--command", "cat new/run.printout", "--deck", DECK]
    if command[0] == "diff":
        inputs = ["old/run.printout", "new/run.printout"]
    terminal = cli(*command, *inputs, "--html", "report.html", columns=300).stdout
    headline = re.search('<p class="headline">(.*)</p>', Path("report.html").read_text())[1]
    assert re.search(sentence, headline)
    assert html.unescape(headline) in terminal.splitlines()
