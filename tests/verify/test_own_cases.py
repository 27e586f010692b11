"""`verify --cases`. The port in period arithmetic stands in for an archive."""

import json
import re
import shutil
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def archive(cli, tmp_path):
    """Return a function that stores an example deck and its printout as the case `old`."""

    def make(program="cuds", deck="figure10.deck", *options):
        shutil.copy(EXAMPLES / deck, tmp_path / "old.deck")
        run = cli("run", program, EXAMPLES / deck, "--date", "1973-03-16", "--arithmetic", "period", *options)
        (tmp_path / "old.printout").write_text(run.stdout)
        return tmp_path / "old.printout"

    return make


def verdict_counts(cli, folder, status):
    """Verify the folder's one case, check the exit status, and return the count of each verdict."""
    done = cli("verify", "--cases", folder, "--json")
    assert done.exit_code == status, done.stderr
    (case,) = json.loads(done.stdout)["cases"]
    return case["cells"]


def test_noise_of_the_old_machine_is_rounding_and_no_difference(cli, archive, tmp_path):
    archive("calib", "figure6.deck", "--asa")
    found = verdict_counts(cli, tmp_path, 0)
    assert found["exact"] > 500
    assert found["rounding"] > 0
    assert found["echo"] > 0


def test_a_wrong_digit_differs_and_a_question_mark_is_illegible(cli, archive, tmp_path):
    printout = archive()
    text = printout.read_text()
    number = re.search(r"\d+\.\d{4}", text)
    for digit, status, verdict in ((str(int(number[0][0]) % 9 + 1), 1, "differs"), ("?", 0, "illegible")):
        printout.write_text(text[: number.start()] + digit + text[number.start() + 1 :])
        assert verdict_counts(cli, tmp_path, status)[verdict] == 1


def test_missing_lines_fail_unless_it_is_called_an_excerpt(cli, archive, tmp_path):
    printout = archive()
    printout.write_text("\n".join(printout.read_text().splitlines()[:40]))
    assert verdict_counts(cli, tmp_path, 1)["differs"]
    (tmp_path / "old.toml").write_text("format = 1\nexcerpt = true\n")
    assert verdict_counts(cli, tmp_path, 0)["exact"]


def test_a_case_can_name_corrected_errata(cli, archive, tmp_path):
    archive("cuds", "figure9.deck", "--corrected=E1")
    assert verdict_counts(cli, tmp_path, 1)["differs"]
    (tmp_path / "old.toml").write_text('corrected = ["CUDS-E1"]\ntitle = "[red]<b>"\n')
    done = cli("verify", "--cases", tmp_path, "old")
    assert done.exit_code == 0
    assert "[red]<b>" in done.stdout


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("old.toml", "colour = 1", "'colour' is not a setting"),
        ("old.toml", "format = 2", "reads format 1"),
        ("old.toml", "excerpt = 'yes'", "must be a bool"),
        ("old.toml", "= =", "line 1"),
        ("old.deck", "NOT A DECK", "card 1"),
        ("old.txt", "a second printout", "one printout"),
    ],
)
def test_a_bad_case_is_named(cli, archive, tmp_path, name, text, message):
    archive()
    (tmp_path / name).write_text(text)
    done = cli("verify", "--cases", tmp_path)
    assert done.exit_code == 2
    assert message in done.stderr
    assert "old." in done.stderr


def test_nothing_to_compare_is_never_a_pass(cli, archive, tmp_path):
    assert cli("verify", "--cases", tmp_path).exit_code == 2
    archive().write_text("")
    (tmp_path / "old.toml").write_text("excerpt = true")
    assert cli("verify", "--cases", tmp_path).exit_code == 2


def test_rules_reach_own_cases_and_never_the_reports(cli, archive, tmp_path):
    printout = archive()
    printout.write_text(f"SITE BANNER\n{printout.read_text()}")
    assert cli("verify", "--cases", tmp_path).exit_code == 1
    assert cli("verify", "--cases", tmp_path, "--ignore", "SITE BANNER").exit_code == 0
    done = cli("verify", "figure8", "--ignore", "DATA")
    assert (done.exit_code, "for --cases" in done.stderr) == (2, True)


def test_the_rules_of_diff_apply_to_every_case_or_to_one(cli, archive, tmp_path):
    printout = archive()
    printout.write_bytes(("SITE BANNER\n" + printout.read_text() + " CPU TIME 1.5\n").encode("cp037"))
    (tmp_path / "site.rules").write_text("ignore = ['CPU TIME']")
    (tmp_path / "old.toml").write_text("rules = 'site.rules'")
    assert verdict_counts(cli, tmp_path, 1)["differs"] == 1
    done = cli("verify", "--cases", tmp_path, "--ignore", "BANNER", "--ignore", "NOWHERE")
    assert done.exit_code == 0
    assert done.stderr.count("matches nothing") == done.stderr.count("'NOWHERE' matches nothing") == 1
