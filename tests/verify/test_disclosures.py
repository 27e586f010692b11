"""`verify` says in every output what it did not compare."""

import json
import shutil
from pathlib import Path

DECK = Path(__file__).parents[2] / "examples" / "figure10.deck"


def test_lines_that_a_rule_ignores_are_disclosed_in_every_output(cli, tmp_path):
    folder = tmp_path / "archive"
    folder.mkdir()
    shutil.copy(DECK, folder / "old.deck")
    printout = cli("run", "cuds", DECK).stdout
    (folder / "old.printout").write_text(printout)
    assert cli("verify", "--cases", folder).stdout.splitlines()[-1].startswith("Passed: ")

    ignored = f"{2 * sum('BETA' in line for line in printout.splitlines())} ignored lines"
    words = "verify", "--cases", folder, "--ignore", "BETA"
    done = cli(*words, "--junit", tmp_path / "v.xml", "--html", tmp_path / "v.html", columns=200)
    assert done.stdout.splitlines()[-1].startswith("Passed, with gaps: ")
    for text in (done.stdout, (tmp_path / "v.xml").read_text(), (tmp_path / "v.html").read_text()):
        assert ignored in text
    summary = json.loads(cli(*words, "--json").stdout)["summary"]
    assert summary["decision"] == "passed_in_part"
    assert ignored in summary["disclosures"][0]
