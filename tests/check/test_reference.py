"""`check --reference`: two programs of the user's own, over the user's own inputs."""

import json
import os
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

PYTHON = f"{shlex.quote(sys.executable)} -IS"
MEAN = "print(' INPUT', sys.argv[1]); print(' N', len(data)); print(' MEAN = %.3f' % (sum(data) / len(data)))"
BINARY = bytes(range(256)) + b"\r\n\xff"


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in/deeper").mkdir(parents=True)
    Path("in/a b.dat").write_bytes(b"12 34\r\n")
    Path("in/deeper/tape").write_bytes(BINARY)


def program(name, text):
    Path(name).write_text(f"import sys, time\ndata = open(sys.argv[1], 'rb').read()\n{text}\n")
    return f"{PYTHON} {name} {{deck}}"


@pytest.fixture
def check(cli):
    def run(old, new, *options):
        words = "--reference", program("old.py", old), "--command", program("new.py", new)
        return cli("check", *words, "--deck", "in", *options, columns=300)

    return run


def verdicts(done):
    result = json.loads(done.stdout)
    assert done.exit_code == (0 if result["passed"] else 1)
    return [(deck["verdict"], deck["message"]) for deck in result["decks"]]


def test_two_programs_that_agree_pass_though_each_prints_its_own_path(check):
    Path("in/.DS_Store").write_bytes(b"")
    done = check(MEAN, MEAN.replace("= %.3f", "=    %.5f"))
    assert done.exit_code == 0
    assert "2 inputs: 2 passed." in done.stdout
    assert "Not compared: 1 hidden file." in done.stdout
    assert "Passed: 4 of 4 numbers" in done.stdout


def test_the_bytes_are_unchanged_and_neither_program_spoils_them_for_the_other(check):
    new = "assert data == sys.stdin.buffer.read(); print(*data); open(sys.argv[1], 'w').write('spoilt')"
    old = "print(*data); assert data in (b'12 34\\r\\n', bytes(range(256)) + b'\\r\\n\\xff')"
    assert verdicts(check(old, new, "--json")) == [("passed", "")] * 2
    assert Path("in/deeper/tape").read_bytes() == BINARY


def test_a_failure_is_saved_unshrunk_and_repeats_with_its_settings(check, cli):
    Path("rules.toml").write_text("ignore = ['INPUT']")
    new = MEAN.replace("len(data)))", "len(data) + 0.002 * (len(data) > 99)))")
    done = check(MEAN, new, "--json", "--ulps=1", "--rules=rules.toml", "--junit=j.xml", "--html=p.html")
    result = json.loads(done.stdout)
    assert [deck["verdict"] for deck in result["decks"]] == ["passed", "differs"]
    assert result["decks"][1]["differences"][0]["meaning"].startswith("line 3 of the reference")
    assert len(list(ElementTree.parse("j.xml").iter("failure"))) == 1
    assert "in/deeper/tape" in Path("p.html").read_text()
    assert Path(result["saved"]["deck"]).read_bytes() == BINARY
    repeat = shlex.split(result["saved"]["repeat"])[1:]
    assert {"--ulps=1", "--rules=rules.toml"} < set(repeat)
    assert (cli(*repeat).exit_code, cli(*repeat, "--ulps=2").exit_code) == (1, 0)


def test_what_was_allowed_and_passed_over_is_reported(check):
    new = MEAN.replace("len(data)))", "len(data) + 0.01)); print('BUILD 7')")
    done = check(MEAN, new, "--abs", "0.02", "--ignore", "^BUILD", "--ignore", "absent")
    assert done.exit_code == 0
    for phrase in ("2 within tolerance", "2 ignored lines", "'absent' matches nothing"):
        assert phrase in done.stdout
    assert "'^BUILD' matches nothing" not in done.stdout


@pytest.mark.parametrize(
    ("old", "new", "verdict", "message"),
    [
        (f"{MEAN}; sys.exit(3)", MEAN, "nothing to check", "the reference crashed: it exited with status 3"),
        ("pass", "pass", "nothing to check", "the reference printed nothing"),
        ("print('\\0\\0 ')", "print('\\0\\0 ')", "nothing to check", "the reference printed nothing"),
        (MEAN, "print()", "nothing to check", "the rewrite printed nothing"),
        (f"{MEAN}; sys.exit(3)", f"{MEAN}; sys.exit(3)", "crashed", "it exited with status 3"),
        ("print('CANNOT OPEN')", "print('CANNOT OPEN')", "nothing to check", "no "),
        ("print('X = ?.??')", "print('X = ?.??')", "nothing to check", "no number is legible"),
        ("print('X = ?.??')", "print('X = 1.23')", "nothing to check", "no number is legible"),
        (MEAN, MEAN.rpartition(";")[0], "differs", ""),
    ],
)
def test_these_never_pass(check, old, new, verdict, message):
    results = verdicts(check(old, new, "--json"))
    assert [actual for actual, text in results if message in text] == [verdict] * 2, results


def test_a_reference_that_hangs_is_stopped(check):
    Path("in/a b.dat").unlink()
    ((verdict, message),) = verdicts(check("time.sleep(60)", MEAN, "--json", "--timeout", "2"))
    assert (verdict, message[:23]) == ("nothing to check", "the reference timed out")


def test_rules_that_leave_nothing_do_not_pass(check):
    assert {verdict for verdict, _ in verdicts(check(MEAN, MEAN, "--json", "--ignore", "."))} == {
        "nothing to check"
    }


def test_programs_that_ignore_their_input_are_noticed(check):
    assert "printed the same for every input" in check("print(1.5)", "print(1.5)").stdout


def test_its_own_files_in_the_folder_are_no_inputs(check):
    options = "--json", "--save", "in/failures", "--junit", "in/j.xml"
    assert [len(verdicts(check(MEAN, "print(1)", *options))) for _ in range(2)] == [2, 2]


def test_the_saved_command_does_not_replace_an_input_that_is_a_script(check):
    Path("in/0.sh").write_text("echo")
    assert Path(json.loads(check(MEAN, "print(1)", "--json").stdout)["saved"]["deck"]).read_text() == "echo"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--command cat --deck in", "Name a program or a method, or give --reference"),
        ("calib --reference cat --command cat --deck in", "--reference takes the place of calib"),
        ("--reference cat --deck in", "--reference needs the new program as --command"),
        ("--reference cat --command cat", "and the inputs as --deck"),
        ("--reference cat --command cat --deck in --seed 2", "--seed does not go with --reference"),
        ("--reference ./absent --command cat --deck in", "--reference: './absent' is not a program"),
        ("--reference cat --command 'cat {json}' --deck in", "cannot parse the inputs"),
        ("--reference cat --command cat --deck absent", "absent: no such file"),
        ("--reference cat --command cat --deck empty", "empty: this folder holds no input"),
        ("--reference cat --command cat --deck pipe", "pipe: an input must be a plain file"),
        ("--reference cat --command cat --deck loop", "a link leads back"),
        ("--reference cat --command cat --deck in --junit 'in/a b.dat'", "would overwrite an input"),
        ("cuds --command cat --ulps 3", "--ulps goes with --reference"),
    ],
)
def test_bad_usage_is_refused(cli, words, message):
    for folder in ("empty", "loop"):
        Path(folder).mkdir()
    Path("loop/again").symlink_to(".")
    os.mkfifo("pipe")
    done = cli("check", *shlex.split(words))
    assert (done.exit_code, message in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize("name", ["out", "in", "errors"])
def test_a_file_that_a_wrapper_writes_beside_its_input_does_not_replace_its_output(check, name):
    wrapper = f"import os; os.chdir(os.path.dirname(sys.argv[1])); open({name!r}, 'w').write(' DONE 1.0')"
    old, new = (f"print(' X =', {value}, flush=True); {wrapper}" for value in (1.234, 9.876))
    assert verdicts(check(old, new, "--json")) == [("differs", "")] * 2
    assert verdicts(check(old, old, "--json")) == [("passed", "")] * 2


def test_complete_demands_every_digit_and_shows_the_number_that_lacks_some(check):
    old, new = "print(' N 2  X = 3.141593')", "print(' N 2  X = 3.')"
    done = check(old, new)
    assert done.exit_code == 0
    assert "Compared in part: 2 numbers printed with fewer digits." in done.stdout
    assert "Passed, with gaps: 2 of 4 numbers" in done.stdout
    done = check(old, new, "--complete")
    assert done.exit_code == 1
    assert "3.141593" in done.stdout and "--complete demands them all" in done.stdout
    assert check(old, "print(' N 2  X = 3.14159265')", "--complete").exit_code == 0


def test_a_failure_reads_as_that_of_diff(cli):
    Path("table.txt").write_text("A  1.2500  7.0000\nB  3.5000  1.2500\n")
    Path("changed.txt").write_text(Path("table.txt").read_text().replace("1.2500", "1.2503"))
    programs = "--reference", "cat {deck}", "--command", "sed s/1.2500/1.2503/ {deck}"
    done = cli("check", *programs, "--deck", "table.txt")
    of_diff = cli("diff", "table.txt", "changed.txt").stdout.partition("Compared 4 numbers")[0]
    assert "--rel 0.00024" in of_diff
    assert of_diff in done.stdout
    assert "2 different" in done.stdout


ECHO = "lines = data.decode().split(); assert lines[0] == 'HEAD'; [print(line, '= 1.5') for line in lines]"


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        # The wrong number is the worst difference, so the line with the wrong word goes.
        ("[print(x.replace('C', 'K'), '=', 1.5 + (x == 'F')) for x in data.decode().split()]", "HEAD F"),
        # The rewrite crashes without HEAD too, but so does the reference.
        (f"assert b'F' not in data; {ECHO}", "HEAD F"),
        (f"assert sum(map(data.count, b'CFH')) < 3; {ECHO}", "HEAD C F"),
    ],
)
def test_shrinking_keeps_the_reference_working_and_the_kind_of_failure(check, new, kept):
    Path("in/deeper/tape").unlink()
    Path("in/a b.dat").write_text("".join(f"{word}\n" for word in ["HEAD", *"BCDEFG"]))
    result = json.loads(check(ECHO, new, "--shrink", "--json").stdout)
    assert Path(result["saved"]["deck"]).read_text().split() == kept.split()
