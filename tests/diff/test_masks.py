"""Test --mask, and the masks that are suggested when only dates and times differ."""

import ast
import json
import re
import shlex

import pytest

import fanfold
from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.rules import load_rules

CLOCK = r"\d+:\d\d:\d\d"


@pytest.fixture
def diff(cli, tmp_path):
    """Return a function that runs `fanfold diff` on two texts."""

    def run(expected, actual, *options):
        (tmp_path / "expected").write_text(expected)
        (tmp_path / "actual").write_text(actual)
        return cli("diff", tmp_path / "expected", tmp_path / "actual", *options)

    return run


def test_the_rest_of_a_masked_line_is_compared_in_its_own_columns():
    [found] = compare("9:59:59 E 1.50", "10:00:03 E 1.51", rules=load_rules(mask=CLOCK)).differences
    assert (found.expected.column, found.actual.column, found.actual.text) == (11, 12, "1.51")


def test_masked_text_is_counted_and_disclosed(diff, tmp_path):
    (tmp_path / "rules.toml").write_text(f"mask = ['{CLOCK}', 'NOWHERE']")
    texts = "A 1.5 1:00:00 1:00:01", "A 1.5 2:00:00 2:00:07"
    done = diff(*texts, "--rules", tmp_path / "rules.toml")
    assert (done.exit_code, done.stderr) == (0, "notice: the mask 'NOWHERE' matches nothing\n")
    assert "4 masked fields" in done.stdout
    assert json.loads(diff(*texts, "--mask", CLOCK, "--json").stdout)["passed_over"]["masked"] == 4


def test_a_mask_of_everything_passes_nothing(diff):
    assert diff("A 1.5", "B 2.5", "--mask", ".*").exit_code == 2
    assert "is not a regular expression" in diff("A 1.5", "A 1.5", "--mask", "(").stderr


@pytest.mark.parametrize("mask", [r"^HOST \w+", r"^1HOST \w+", r"HOST.*?  "])
def test_a_mask_keeps_carriage_control(mask):
    first, second = (f"1HOST {host}   RESULTS\n0TOTAL 1.5" for host in ("ALPHA", "BETA"))
    comparison = compare(first, second, rules=load_rules(mask=mask))
    assert comparison.agrees and all(comparison.asa)


@pytest.mark.parametrize("options", [[], ["--strict"]])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("10:11:12", "16:40:58"),
        ("9:59:59.25", "10:00:01.50"),
        ("11:59 AM", "1:02 PM"),
        ("2024-01-31T23:59:59", "2026-12-01T00:00:03"),
        ("Mon Jan  5 10:11:12 UTC 2024", "Thu Dec 24 18:31:13 UTC 2026"),
        ("JUNE  9, 1988", "SEPTEMBER 12, 2026"),
        ("17-May-95  at 10: 1: 2", "3-Jun-2026  at 16:40:58"),
        (" 4/12/86", "10/30/87"),
        ("31.01.2024", "1.12.2026"),
        ("08 HRS 13 MIN", "14 HRS 05 MIN"),
    ],
)
def test_the_suggested_option_skips_the_dates_and_nothing_else(diff, first, second, options):
    expected, actual = (f" STARTED {when}  ENERGY -14.2051\n DONE 12\n" for when in (first, second))
    done = diff(expected, actual, *options)
    assert done.exit_code == 1
    suggested = shlex.split(re.search(r"--mask .*", done.stdout)[0])
    assert diff(expected, actual, *options, *suggested).exit_code == 0
    wrong = actual.replace("2051", "2052")
    assert diff(expected, wrong, *options, *suggested).exit_code == 1
    assert "--mask" not in diff(expected, wrong, *options).stdout


def test_no_mask_is_suggested_that_would_not_pass():
    assert not compare("A 1.5", "A 1.5\nABORTED AT 10:11:12").date_masks()


def test_in_python_the_suggestion_is_a_keyword():
    texts = "AT 5/6/77 10:11:12 E 1.5\n", "AT 5/7/77 16:40:58 E 1.5\n"
    masks = ast.literal_eval(re.search(r"mask=(\[.*\])", fanfold.diff_printouts(*texts).report)[1])
    assert fanfold.diff_printouts(*texts, mask=masks).passed
