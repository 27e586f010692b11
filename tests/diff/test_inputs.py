"""Folders, standard input, gzip, and printouts as they come off a mainframe."""

import gzip
import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from fanfold import diff_printouts
from fanfold.harness.cli import cli as root_command
from fanfold.harness.diff.rules import load_rules
from fanfold.harness.errors import InputError
from fanfold.harness.reading import printouts
from fanfold.harness.reading import text as reading
from fanfold.harness.reading.printouts import decode_printout

LINES = ["1TANK GAUGING", "0   LEVEL   VOLUME", "     1.50   -12.25", "", "     2.50    13.75"]
TEXT = "".join(f"{line}\n" for line in LINES)


def packed(data):
    """Return the data gzipped without a time, so that every pytest worker gives the tests the same names."""
    return gzip.compress(data, mtime=0)


def records(width, lines=LINES, padding=" "):
    """Return the lines as records of a fixed width, without line ends."""
    return "".join(line.ljust(width, padding) for line in lines)


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("cp037"),
        TEXT.replace("\n", "\x85").encode("cp037"),
        packed(TEXT[:20].encode()) + packed(TEXT[20:].encode()),
        packed(records(133).encode("cp037")),
        *(records(width).encode(code) for width in (121, 133) for code in ("ascii", "cp037")),
        records(80).encode("cp037"),
        records(133).encode() + b"\r\n",
        records(121).encode("cp037") + bytes(500),
        records(133, padding="\0").encode(),
        TEXT.replace("   ", "\0\0\0").encode(),
    ],
)
def test_every_form_gives_the_same_lines(data):
    assert [line.rstrip() for line in decode_printout(data, "f").text.splitlines()] == LINES


@pytest.mark.parametrize(("width", "count"), [(121, 133), (133, 121), (133, 80), (121, 120)])
@pytest.mark.parametrize("code", ["ascii", "cp037"])
def test_a_length_that_fits_two_widths(width, count, code):
    lines = (LINES * 30)[:count]
    text, notices = decode_printout(records(width, lines).encode(code), "f")
    assert [line.rstrip() for line in text.splitlines()] == lines
    assert f"records of {width}" in notices[-1]


def test_other_text_is_left_alone():
    for text in ("1.5 " * 60 + "2.", " 12.25" * 200, "@@@@ 1\n@@ 2\n", "\u0442\u0435\u0441\u0442 1.5\n" * 9):
        assert decode_printout(text.encode(), "f") == (text, [])
    assert decode_printout("ALL WENT WELL\nGOODBYE\n".encode("cp037"), "f").text == "ALL WENT WELL\nGOODBYE\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (records(133)[:-7].encode(), "not a whole number of records"),
        (records(121)[:-7].encode("cp037"), "not a whole number of records"),
        (packed(TEXT.encode())[:-9], "damaged gzip"),
        (bytes(range(256)) * 9, "not a text file"),
        (packed(b" " * 3000), "unpacked: larger than the limit"),
    ],
)
def test_what_cannot_be_read_is_refused(data, cause, monkeypatch):
    monkeypatch.setattr(reading, "MAX_BYTES", 2999)
    with pytest.raises(InputError, match=f"^f.*{cause}"):
        decode_printout(data, "f")


def test_standard_input_and_quiet(tmp_path):
    (file := tmp_path / "a.gz").write_bytes(packed(TEXT.encode()))

    def diff(*arguments, given):
        done = CliRunner().invoke(root_command, ["diff", *map(str, arguments)], input=given)
        return done.exit_code, done.output

    assert diff(file, "-", "-q", given=records(133).encode("cp037")) == (0, "")
    assert diff("-", file, "-q", given=TEXT.replace("-12", " 12")) == (1, "")
    assert diff("-", "-", given=TEXT) == (2, "error: only one of the two printouts can be standard input\n")


@pytest.fixture
def folders(tmp_path):
    """Return a function that writes two folders, from each file's expected and actual contents."""

    def write(files):
        for side, name in enumerate(("old", "new")):
            (tmp_path / name).mkdir(exist_ok=True)
            for file, contents in files.items():
                if (content := contents[side]) is not None:
                    (path := tmp_path / name / file).parent.mkdir(exist_ok=True)
                    path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "old", tmp_path / "new"

    return write


def test_folders_are_compared_by_relative_name(cli, folders, tmp_path):
    paths = folders(
        {
            "a.out": ("X 1.5\nCPU 1.2", "X 1.50\nCPU 3.4"),
            "b.out": ("X 1.5", None),
            "b.out.gz": (None, packed(b"X 1.5")),
            "empty": ("", ""),
            "plot.bin": [bytes(range(256))] * 2,
        }
    )
    done = cli("diff", *paths, "--ignore", "CPU", "--ignore", "GPU")
    assert (done.exit_code, done.stderr) == (0, "notice: the pattern to ignore 'GPU' matches nothing\n")
    assert "2 agreeing, 1 not text but the same bytes, 1 with nothing to compare" in done.stdout

    folders({"deep/a.out": ("X 1.5", "X 1.6"), "gone": ("X 1.5", None), ".new": (None, "")})
    done = cli("diff", *paths, "--ignore", "CPU", "--json", "--junit", tmp_path / "junit.xml")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["agrees"]) == (1, False)
    failed = {".new": "only_actual", "deep/a.out": "differs", "gone": "only_expected"}
    assert failed.items() < {file["name"]: file["status"] for file in result["files"]}.items()
    assert result["files"][3]["comparison"]["differences"][0]["actual"]["text"] == "1.6"
    cases = ElementTree.parse(tmp_path / "junit.xml").findall(".//testcase")
    assert (len(cases), {case.get("name") for case in cases if case.find("failure") is not None}) == (
        7,
        {*failed},
    )
    assert "X: 1.5 against 1.6" in cli("diff", *paths).stdout


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "neither has a file"),
        ({"a": ("", "\n")}, "nothing to compare in any file"),
        ({"a": ("X 1.5", "X 1.5"), "b": (bytes(range(256)), bytes(range(255)))}, "b: not a text file"),
    ],
)
def test_folders_that_cannot_be_compared_do_not_pass(cli, folders, files, cause):
    paths = folders(files)
    done = cli("diff", *paths)
    assert (done.exit_code, cause in done.stderr) == (2, True)
    assert "name two files or two folders" in cli("diff", paths[0], __file__).stderr


def test_a_failure_shows_both_lines_with_the_digits_marked_and_a_tolerance(cli, folders):
    old, new = folders({"a": (" BIG = 9000.0\tSMALL = 0.0120\n", "BIG = 9000.9 SMALL = 0.0121\n")})
    assert cli("diff", old / "a", new / "a", "--limit", 1).stdout.splitlines()[:11] == [
        "SMALL: 0.0120 against 0.0121, relative 0.0083, 1 in the last place",
        "  expected 1:23 |  BIG = 9000.0   SMALL = 0.0120",
        "                |                              ^",
        "  actual   1:22 | BIG = 9000.9 SMALL = 0.0121",
        "                |                           ^",
        "",
        "and 1 more (--limit 0 shows all)",
        "",
        "Failed: 2 numbers with a difference.",
        "The printouts would agree with --ulps 9, --abs 0.9 or --rel 0.0084.",
        "Compared 2 numbers in 1 line: 2 different.",
    ]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_line_over_the_limit_is_refused(line_end, monkeypatch):
    monkeypatch.setattr(printouts, "MAX_LINE_CHARACTERS", 40)
    lines = ["1.5 " * 10, "", "2.5 " * 10, "3.5"]
    assert decode_printout(line_end.join(lines).encode(), "long.txt").text == line_end.join(lines)
    for number in (1, 3, 4):
        longer = [*lines[: number - 1], "9" * 41, *lines[number:]]
        with pytest.raises(InputError, match=f"long.txt: line {number} is longer than the limit of 40 "):
            decode_printout(line_end.join(longer).encode(), "long.txt")


def test_the_limit_on_a_line_holds_for_text_given_in_python(monkeypatch):
    monkeypatch.setattr(printouts, "MAX_LINE_CHARACTERS", 40)
    assert diff_printouts("1.5\n" * 20, "1.5\x85" * 20 + "\n")
    with pytest.raises(InputError, match="the actual printout: line 2 is longer than the limit of 40 "):
        diff_printouts("1.5\n", "1.5\n" + "2.5 " * 11)


def test_fixed_records_are_not_taken_for_a_line_over_the_limit(monkeypatch):
    monkeypatch.setattr(printouts, "MAX_LINE_CHARACTERS", 200)
    assert decode_printout(records(133).encode(), "tape").text.count("\n") == len(LINES)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ignore = " + "[" * 2000 + "]" * 2000, "nested"),
        ("tolerance = " + "{a = " * 2000 + "1" + "}" * 2000, "nested"),
        ("format" + ".a" * 2000 + " = 1", "nested"),
        ("format = " + "1" * 5000, "digits"),
        ("format = 0x" + "f" * 5000, "digits"),
        ("[[tolerance]]\nulps = " + "1" * 5000, "digits"),
    ],
    ids=["lists", "tables", "dotted keys", "decimal", "hexadecimal", "bound"],
)
def test_an_oversized_rules_file_gets_an_error(text, cause, tmp_path):
    rules = tmp_path / "rules.toml"
    rules.write_text(text)
    with pytest.raises(InputError, match=f"rules.toml: .*{cause}"):
        load_rules(rules)


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems refuse such a name.")
def test_a_rules_file_whose_name_is_not_utf_8_can_be_named_by_a_failing_check(tmp_path):
    rules = b"r\xff.toml"
    (tmp_path / os.fsdecode(rules)).write_text("[[tolerance]]\nlabel = 'X'\nrel = 1e-9\n")
    (tmp_path / "input").write_text("X = 1.5\n")
    options = ["--deck", "input", "--rules", rules, "--junit", "junit.xml", "--html", "page.html"]
    command = [sys.executable, "-m", "fanfold", "check", "--reference", "cat", "--command", "sed s/5/6/"]
    done = subprocess.run([*command, *options], cwd=tmp_path, capture_output=True)
    assert (done.returncode, b"Traceback" in done.stderr) == (1, False)
    (script,) = tmp_path.rglob("*.sh")
    assert rules in script.read_bytes()
