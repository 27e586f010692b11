"""A check loses nothing and leaves nothing behind when it is cancelled, or when something around it fails."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest
from program_runs import EXAMPLES

from fanfold.harness.check.programs import printout

FIGURE9 = EXAMPLES / "figure9.deck"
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


def test_a_check_that_stops_early_says_how_many_decks_were_not_run(cli, tmp_path):
    done = cli("check", "cuds", "--command", "false", "--decks", "3", "--save", tmp_path)
    assert "on 5 decks: 5 crashed." in done.stdout
    assert "Stopped after 5 failing decks; " in done.stdout
    assert " decks were not run." in done.stdout
