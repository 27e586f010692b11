"""`fanfold.diff_printouts`, and what the fixtures tell the user of pytest."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import fanfold
from fanfold.harness.testing.plugin import fanfold_diff  # noqa: F401

# ruff: noqa: F811
EXAMPLES = Path(__file__).parents[2] / "examples"
USERS_TESTS = f"""
import runpy

def test_whole(fanfold_diff):
    assert fanfold_diff(" X = 3.14", " X = 3.14").compared == 1

def test_short(fanfold_diff):
    fanfold_diff(" X = 3.141593", " X = 3.")

def test_some_stages(fanfold_check):
    calibrate = runpy.run_path({str(EXAMPLES / "rewrite.py")!r})["calibrate"]
    rewrite = lambda parsed: {{"jobs": [calibrate(job) for job in parsed["jobs"]]}}
    assert fanfold_check("calib", rewrite, files=[{str(EXAMPLES / "figure6.deck")!r}]).partial
"""


@pytest.mark.parametrize(
    "name",
    ["here", "old/run1.out", "run1.out", "old/run1", "my runs/run 1.LST", r"C:\runs\1", "fort.6", "a.out.gz"],
)
def test_the_name_of_a_file_is_refused_as_text(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("here").write_text(" X = 1.234\n")
    for pair in ((name, " X = 1.234"), (" X = 1.234", name)):
        with pytest.raises(fanfold.InputError, match=r"name of a file.*pass Path\("):
            fanfold.diff_printouts(*pair, numbers_only=True)
    assert fanfold.diff_printouts(f"{name}\n", f"{name}\n")


@pytest.mark.parametrize(
    "line", ["3.14", "1.D0", " X = 2.E10", " V = 1.5 M/S", "V=1.5M/S", "1/3", " OK = .TRUE.", "1.5 " * 2000]
)
def test_one_line_of_a_printout_is_text(line):
    assert fanfold.diff_printouts(line, line)


def test_a_verdict_is_false_if_the_printouts_differ_or_are_empty():
    verdict = fanfold.diff_printouts(" X = 1.25", " X = 1.27")
    assert isinstance(verdict, fanfold.Verdict)
    assert (bool(verdict), verdict.passed, verdict.partial) == (False, False, False)
    assert "1.27" in verdict.report
    assert not fanfold.diff_printouts("", "")


def test_an_unknown_option_or_choice_is_refused():
    with pytest.raises(TypeError, match="'abs'"):
        fanfold.diff_printouts(" 1", " 1", abs=1)
    with pytest.raises(fanfold.InputError, match="transcript must be one of"):
        fanfold.diff_printouts(" 1", " 1", transcript=True)


def test_the_fixture_advises_its_own_keywords(fanfold_diff):
    with pytest.raises(pytest.fail.Exception, match=r"ulps=2, absolute=0\.02 or relative=0\.016") as failure:
        fanfold_diff(" X = 1.25\n" * 30 + " Y = 3.141593", " X = 1.27\n" * 30 + " Y = 3.")
    assert "every_digit=True" in str(failure.value)
    assert "--" not in str(failure.value)


@pytest.mark.parametrize("workers", ["0", "1"])
def test_pytest_lists_the_tests_that_passed_with_gaps(tmp_path, workers):
    (tmp_path / "test_user.py").write_text(USERS_TESTS)
    plugins = ["-p", "fanfold.harness.testing.plugin", "-p", "xdist.plugin", "-n", workers]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "-q", *plugins]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
    assert "3 passed, 1 warning" in done.stdout
    assert "the actual printout has fewer digits" in done.stdout
    gaps = done.stdout.partition("fanfold: passed with gaps")[2]
    assert "test_short\n  Passed, with gaps: 0 of 1 number compared in full." in gaps
    assert "test_some_stages\n" in gaps and "numbers left out of the answer" in gaps
    assert "test_whole" not in gaps


def test_the_notice_on_an_illegible_digit_names_the_keyword():
    (notice,) = fanfold.diff_printouts("X = 1.25\n", "X = 1.2?\n").notices
    assert "; transcript= says which" in notice
