"""What the precise build excuses, and what it must not. The three programs only print given texts."""

import json
from pathlib import Path

import pytest


@pytest.fixture
def check(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(ordinary, precise, rewrite, *options, old="cat ordinary", old_precise="cat precise"):
        for name, text in {"ordinary": ordinary, "precise": precise, "rewrite": rewrite, "input": ""}.items():
            Path(name).write_text(f"N = 7\nX = {text}\n")
        programs = "--reference", old, "--precise", old_precise, "--command", "cat rewrite"
        return json.loads(cli("check", *programs, "--deck", "input", "--json", *options).stdout)

    return run


def reasons(result):
    """Return the reason of each number, but for the one that is always equal."""
    outcomes = [outcome for outcome in result["summary"]["outcomes"] if outcome["of"] == "number"]
    found = [outcome["reason"] for outcome in outcomes for _ in range(outcome["count"])]
    found.remove("equal")
    return found


@pytest.mark.parametrize(
    ("ordinary", "precise", "rewrite", "reason"),
    [
        ("1.2340", "1.2345", "1.2340", "equal"),
        ("1.2340", "1.2345", "1.2345", "equal_to_precise"),
        ("1.2340", "1.2345", "1.234512", "equal_to_precise"),
        ("1.2340", "1.2345", "1.2342", "within_original_error"),
        ("1.2340", "1.2345", "1.2350", "within_original_error"),
        ("1.2340", "1.2345", "1.2351", "different"),
        ("1.2340", "1.2345", "1.2339", "different"),
        ("1.2340", "1.2345", "-1.2345", "different"),
        ("1.2340", "1.2345", "NaN", "different"),
        ("1.2345", "1.2345", "1.2346", "different"),
        # Fewer digits hide nothing, whichever of the two prints them.
        ("1.2560", "1.2440", "1.2", "fewer_digits"),
        ("3.1416", "3.", "3.4000", "different"),
        ("3.1416", "3.", "3.0000", "different"),
        # No shared digit. That is no licence for any value, and a last digit that flips does not count.
        ("2.1E-07", "3.0E-16", "1.0E-16", "unverified"),
        ("2.1E-07", "3.0E-16", "2.1E-07", "unverified"),
        ("0.3100", "0.5200", "0.9700", "unverified"),
        ("2.1E-07", "3.0E-16", "5.0E-01", "different"),
        ("2.1E-07", "3.0E-16", "NaN", "different"),
        ("0.0001", "0.0002", "0.0090", "different"),
    ],
)
def test_each_kind_of_number(check, ordinary, precise, rewrite, reason):
    result = check(ordinary, precise, rewrite)
    assert reasons(result) == [reason]
    assert result["passed"] == (reason != "different")


@pytest.mark.parametrize(
    ("ordinary", "precise", "cause"),
    [
        ("1.5000 STEPS 12", "1.5003 STEPS 19", "it prints 19 for 12 in line 2"),
        ("1.5000 OK", "1.5003 BAD", "it prints BAD for OK"),
        ("1.5000", "1.5003\nONE MORE STEP", "it prints other lines"),
        ("1.5000 Infinity", "1.5003 1.0E+40", "it prints 1.0E+40 for Infinity"),
    ],
)
def test_a_precise_build_that_does_something_else_is_not_used(check, ordinary, precise, cause):
    result = check(ordinary, precise, ordinary.replace("1.5000", "1.5003"))
    assert not result["passed"]
    assert cause in result["precise"]["not_used_for"][0]["reason"]
    assert check(ordinary, precise, ordinary)["passed"]


def test_a_precise_build_that_fails_is_not_used(check):
    result = check("1.50", "1.53", "1.53", old_precise="sh -c 'cat precise; exit 3'")
    assert not result["passed"]
    assert "exited with status 3" in result["precise"]["not_used_for"][0]["reason"]


def test_a_program_that_prints_other_numbers_each_time_excuses_nothing(check):
    result = check("1.50", "1.58", "1.55", old="sh -c 'cat ordinary; sed -i.old s/1.50/1.52/ ordinary'")
    assert not result["passed"]
    assert "two runs of the ordinary build differ" in result["precise"]["not_used_for"][0]["reason"]


def test_an_error_in_one_number_does_not_excuse_another(check):
    assert not check("1.500 2.500", "1.550 2.500", "1.500 2.510")["passed"]
    assert not check("1.500 1.510", "1.510 1.510", "1.510 1.500")["passed"]


def test_tolerances_and_rules_still_apply(check):
    assert reasons(check("1.2340", "1.2345", "1.2338", "--ulps=2")) == ["within_tolerance"]
    assert reasons(check("1.2340", "1.2341", "1.2343", "--ulps=2")) == ["within_tolerance"]
    assert reasons(check("2.1E-07", "3.0E-16", "1.0E-16", "--abs=1E-6")) == ["within_tolerance"]
    assert check("1.50\nSTEPS 12", "1.53\nSTEPS 19", "1.53\nSTEPS 19", "--ignore=STEPS")["passed"]


def test_complete_demands_every_digit_and_a_verified_number(check):
    assert not check("1.2560", "1.2440", "1.2", "--complete")["passed"]
    result = check("2.1E-07", "3.0E-16", "1.0E-16", "--complete")
    assert not result["passed"]
    assert "unverified" in result["decks"][0]["differences"][0]["meaning"]


def test_a_check_in_which_every_number_is_unverified_does_not_pass(check):
    assert not check("2.1E-07", "3.0E-16", "1.0E-16", "--ignore=N =")["passed"]
