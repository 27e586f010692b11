"""The pytest fixtures that users get."""

import runpy
import sys
from pathlib import Path

import pytest

from fanfold.harness.testing.plugin import fanfold_check, fanfold_diff  # noqa: F401

# ruff: noqa: F811
REWRITE = Path(__file__).parents[2] / "examples" / "rewrite.py"


def test_fanfold_check_passes_a_right_rewrite_and_fails_a_silent_one(fanfold_check):
    fanfold_check("calib", [sys.executable, REWRITE, "{json}"], decks=1)
    with pytest.raises(pytest.fail.Exception, match="printed nothing"):
        fanfold_check("cuds", "true", decks=0)


def test_fanfold_diff_takes_text_or_paths_and_a_tolerance(fanfold_diff, tmp_path):
    (tmp_path / "expected").write_text("  SIGMA =   .125\n")
    fanfold_diff(tmp_path / "expected", "SIGMA = 0.126\n", ulps=1)
    with pytest.raises(pytest.fail.Exception, match="SIGMA"):
        fanfold_diff(tmp_path / "expected", "SIGMA = 0.126\n")


def test_fanfold_check_takes_a_function_and_names_the_place(fanfold_check):
    calibrate, deck = runpy.run_path(str(REWRITE))["calibrate"], REWRITE.with_name("figure6.deck")
    fanfold_check("calib", lambda parsed: {"jobs": [calibrate(job) for job in parsed["jobs"]]}, files=[deck])
    with pytest.raises(pytest.fail.Exception, match=r"(?s)run 1, year\n.*diverges is conversion"):
        fanfold_check("cuds", lambda _: {"runs": [{"year": 1}]}, files=[deck.with_name("figure9.deck")])
    with pytest.raises(pytest.fail.Exception, match=r"(?s)test_fixtures.py.*KeyError: 'jobs'"):
        fanfold_check("cuds", lambda parsed: parsed["jobs"], decks=0)
