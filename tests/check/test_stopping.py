"""A check loses nothing and leaves nothing behind when it is cancelled, or when something around it fails."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest
from program_runs import EXAMPLES

from fanfold.harness.check.programs import printout
from fanfold.harness.engines.errata_search import ErrataSearch

FIGURE9 = EXAMPLES / "figure9.deck"
PIPES = EXAMPLES / "pipes"
CHECK_OF_FORTRAN = [sys.executable, "-m", "fanfold", "check", "--command", "cat"]
CHECK_OF_FORTRAN += ["--fortran", PIPES / "old", "--deck", PIPES / "inputs"]
CHECK_BY_COMMAND = ["-m", "fanfold", "check", "cuds", "--decks", "0", "--command", "./hang.sh"]
# A program of the user's own has no handler for the signal, and so dies before its workers do.
CHECK_IN_A_SCRIPT = [
    "-c",
    """
from fanfold.harness.check.model import Plan
from fanfold.harness.check.programs.decks import ProgramTarget
from fanfold.harness.check.running.campaign import run_check
from fanfold.harness.subjects import PROGRAMS
run_check(Plan(ProgramTarget(PROGRAMS["cuds"]), ["./hang.sh"], decks=0))
""",
]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


@pytest.mark.parametrize(
    ("words", "number", "status"),
    [
        (CHECK_BY_COMMAND, signal.SIGTERM, 130),
        (CHECK_BY_COMMAND, signal.SIGHUP, 130),
        (CHECK_IN_A_SCRIPT, signal.SIGTERM, -signal.SIGTERM),
    ],
    ids=["SIGTERM", "SIGHUP", "script"],
)
def test_a_signal_to_the_group_stops_a_hanging_rewrite(tmp_path, words, number, status):
    Path("hang.sh").write_text("#!/bin/sh\ntouch $$.pid\nexec sleep 100\n")
    Path("hang.sh").chmod(0o755)
    Path("temporary").mkdir()
    with subprocess.Popen(
        [sys.executable, *words],
        env=os.environ | {"TMPDIR": str(tmp_path / "temporary")},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),  # The tests may run under nohup.
    ) as check:
        wait_until(lambda: list(tmp_path.glob("*.pid")))
        os.killpg(check.pid, number)
    assert check.returncode == status
    wait_until(lambda: not any(is_running(int(file.stem)) for file in tmp_path.glob("*.pid")))
    wait_until(lambda: not list(Path("temporary").iterdir()))


def test_a_failure_that_cannot_be_saved_is_still_reported(cli):
    Path("pump.txt").write_text(" PUMP TEST\n  12.50  3.125\n")
    words = ["--reference", "cat", "--command", "sed s/3/4/", "--deck", "pump.txt", "--save", "pump.txt/x"]
    done = cli("check", *words, "--junit", "out.xml")
    assert done.exit_code == 1
    assert "4.125" in done.stdout
    assert "was not saved: pump.txt/x/" in done.stdout
    assert ElementTree.parse("out.xml").find(".//failure") is not None
    as_json = cli("check", *words, "--json")
    assert json.loads(as_json.stdout)["saved"] is None
    assert "was not saved" in as_json.stderr


def test_a_flood_of_stray_numbers_fails_without_being_paired(cli, monkeypatch):
    monkeypatch.setattr(printout, "compare", None)
    done = cli("check", "cuds", "--command", "seq 100000", "--deck", FIGURE9)
    assert done.exit_code == 1
    assert "the length of the printout" in done.stdout


def test_stray_numbers_of_the_usual_length_fail_without_being_paired(cli, monkeypatch):
    monkeypatch.setattr(printout, "compare", None)
    done = cli("check", "cuds", "--command", "seq 600", "--deck", FIGURE9, "--json")
    assert done.exit_code == 1
    assert "too unlike ours" in done.stdout


def test_stray_lines_after_a_right_printout_start_no_search_through_the_errata(cli, monkeypatch):
    monkeypatch.setattr(ErrataSearch, "_add_while_helpful", None)
    monkeypatch.setattr("fanfold.harness.check.running.campaign._save_main_failure", lambda *_: None)
    Path("answer.txt").write_text(cli("run", "cuds", FIGURE9).stdout + " 1.25 2.50\n" * 20)
    done = cli("check", "cuds", "--command", "cat answer.txt", "--deck", FIGURE9)
    assert done.exit_code == 1
    assert "extra line" in done.stdout


@pytest.mark.parametrize(("other", "verdict", "status"), [("1.5", "Passed", 2), ("9.9", "Failed", 1)])
@pytest.mark.parametrize(("unwritable", "writable"), [("--junit", "--html"), ("--html", "--junit")])
@pytest.mark.parametrize(
    "words", [["diff", "a", "b"], ["check", "--reference", "cat", "--command", "cat b", "--deck", "a"]]
)
def test_an_unwritable_report_loses_neither_the_verdict_nor_the_other_report(
    cli, words, unwritable, writable, other, verdict, status
):
    Path("a").write_text(" FLOW 1.5\n")
    Path("b").write_text(f" FLOW {other}\n")
    done = cli(*words, unwritable, "b/report", writable, "report")
    assert done.exit_code == status
    assert verdict in done.stdout
    assert "error: b/report: cannot write it: Not a directory" in done.stderr
    assert Path("report").is_file()


def test_a_signal_while_the_users_fortran_is_built_leaves_no_folder(tmp_path):
    Path("temporary").mkdir()
    Path("gfortran").write_text(f"#!/bin/sh\ntouch '{tmp_path}/started'\nexec sleep 2\n")
    Path("gfortran").chmod(0o755)
    variables = {"TMPDIR": str(tmp_path / "temporary"), "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    with subprocess.Popen(CHECK_OF_FORTRAN, env=os.environ | variables, start_new_session=True) as check:
        wait_until(Path("started").exists)
        os.killpg(check.pid, signal.SIGTERM)
    assert check.returncode == 130
    assert not list(Path("temporary").iterdir())


@pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed")
def test_a_build_that_cannot_write_its_files_names_the_folder(tmp_path):
    done = subprocess.run(
        CHECK_OF_FORTRAN,
        env=os.environ | {"TMPDIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert f"{tmp_path}: gfortran cannot write to this temporary folder" in done.stderr


def test_a_check_that_stops_early_says_how_many_decks_were_not_run(cli, tmp_path):
    done = cli("check", "cuds", "--command", "false", "--decks", "3", "--save", tmp_path)
    assert "on 5 decks: 5 crashed." in done.stdout
    assert "Stopped after 5 failing decks; " in done.stdout
    assert " decks were not run." in done.stdout
