import json
from xml.etree import ElementTree

import pytest
from approvaltests.file_approver import FileApprover

from fanfold.harness.diff.model import Tolerance
from fanfold.harness.testing.approvals import PrintoutComparator, PrintoutReporter, printout_options


@pytest.fixture
def files(tmp_path):
    """Return a function that writes an expected and an actual file, and returns their paths."""

    def write(*contents):
        paths = tmp_path / "expected.txt", tmp_path / "actual.txt"
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return paths

    return write


def test_a_difference_exits_1_in_every_form(cli, files, tmp_path):
    junit, html = tmp_path / "out.xml", tmp_path / "out.html"
    done = cli(
        "diff", *files("SIGMA .707\nEND\n", "SIGMA 0.709\n"), "--json", "--junit", junit, "--html", html
    )
    result = json.loads(done.stdout)
    assert (done.exit_code, result["agrees"], result["fields"]["differs"]) == (1, False, 1)
    assert result["differences"][0] == {
        "kind": "number",
        "expected": {"line": 1, "column": 7, "text": ".707"},
        "actual": {"line": 1, "column": 7, "text": "0.709"},
        "ulps": 2,
        "absolute": 0.002,
        "relative": pytest.approx(2 / 707),
        "meaning": "SIGMA",
        "note": None,
    }
    message = ElementTree.parse(junit).find(".//failure").get("message")
    assert message == "Failed: 1 number with a difference, 1 missing line."
    assert "0.70<mark>9</mark>" in html.read_text()


@pytest.mark.parametrize("option", [("--ulps", 2), ("--abs", 0.002), ("--rel", 0.003)])
def test_a_pass_under_a_looser_rule_says_so(cli, files, option):
    done = cli("diff", *files("SIGMA .707", "SIGMA 0.709"), *option)
    assert done.exit_code == 0
    assert "1 of them within tolerance" in done.stdout


def test_the_view_is_limited_and_keeps_text_harmless(cli, files):
    paths = files("A 1.0\nB 2.0\nC 3.0\n[red]\x1b[2J\n", "A 1.1\nB 2.9\nC 3.2\n")
    shown = cli("diff", *paths, "--limit", 1).stdout
    assert "2.9" in shown
    assert "3.2" not in shown
    assert "and 2 more" in shown
    assert "[red]\\x1b[2J" in shown
    assert "3.2" in cli("diff", *paths, "--limit", 0).stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_encodings_and_line_ends(cli, files, encoding, ending):
    text = "1TITLE\n X 1.5 \N{MICRO SIGN}m\n Y 2.5\n"
    done = cli(
        "diff", *files(text, text.replace("2.5", "2.6").replace("\n", ending).encode(encoding)), "--json"
    )
    assert [d["actual"] for d in json.loads(done.stdout)["differences"]] == [
        {"line": 3, "column": 4, "text": "2.6"}
    ]


def test_bad_input_exits_2(cli, files, tmp_path):
    paths = files("", "\n")
    for arguments, cause in (
        (paths, "nothing to compare"),
        ((paths[0], tmp_path / "absent"), "no such file"),
        ((*paths, "--abs", "nan"), "not a finite number"),
        ((*paths, "--html", paths[1]), "would overwrite an input"),
        ((*paths, "--html", tmp_path / "x", "--junit", tmp_path / "x"), "the same file"),
    ):
        done = cli("diff", *arguments)
        assert (done.exit_code, done.stdout) == (2, "")
        assert cause in done.stderr


def test_an_empty_actual_is_a_difference(cli, files):
    assert cli("diff", *files("X 1.5\n", "")).exit_code == 1


def test_approvaltests_compares_by_field_and_leaves_the_approved_file(files, capsys):
    approved, received = files("SIGMA .707\n", "SIGMA 0.709\n")

    def verifies(options):
        return FileApprover.verify_files(str(approved), str(received), options.reporter, options.comparator)

    assert not verifies(printout_options())
    assert "0.709" in capsys.readouterr().out
    assert verifies(printout_options(Tolerance(ulps=2)))
    assert approved.read_text() == "SIGMA .707\n"


def test_approvaltests_never_creates_the_approved_file(files):
    approved, received = files("", "X 1.5\n")
    approved.unlink()
    assert not PrintoutComparator().compare(str(received), str(approved))
    assert PrintoutReporter().report(str(received), str(approved))
    assert not approved.exists()


def test_approvaltests_warns_of_too_few_digits(files):
    approved, received = files("X 1.54\n", "X 1.5\n")
    with pytest.warns(UserWarning, match="fewer digits"):
        assert PrintoutComparator().compare(str(received), str(approved))
