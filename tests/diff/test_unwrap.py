"""Test --unwrap, which lets the lines of the two printouts break at different places."""

import random
import textwrap

import pytest

from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.rules import Rules, load_rules

UNWRAP = Rules(unwrap=True)


def wrapped(records, width):
    return "\n".join(
        textwrap.fill("   ".join(record), width, initial_indent=" ", subsequent_indent=" ")
        for record in records
    )


@pytest.mark.parametrize(
    "rules", [UNWRAP, Rules(unwrap=True, strict=True), Rules(unwrap=True, numbers_only=True)]
)
def test_any_wrapping_passes_and_any_change_of_the_values_fails(rules):
    rng = random.Random(1)
    for _ in range(40):
        records = [
            [label, *(f"{rng.uniform(0, 99):.6f}" for _ in range(rng.randrange(2, 12)))]
            for label in ("FIRST VECTOR =", "SECOND:", "SUM")
        ]
        expected, width = wrapped(records, rng.choice([30, 80, 999])), rng.choice([20, 45, 999])
        assert compare(expected, wrapped(records, width), rules=rules).agrees
        record = rng.choice(records)
        record[1:3] = rng.choice(
            [[record[1]], [record[2], record[1]], [record[1], "0.5"], [*record[1:3], "0.5"]]
        )
        assert not compare(expected, wrapped(records, width), rules=rules).agrees


def test_a_difference_is_shown_at_its_place_in_each_file():
    [found] = compare(
        " X = 1.5 2.5 3.5\n Y = 4.5", " X = 1.5\n   2.5   3.6 Y =\n 4.5", rules=UNWRAP
    ).differences
    assert (found.expected, found.actual, found.meaning) == ((1, 14, "3.5"), (2, 10, "3.6"), "X, value 3")


def test_a_lost_value_does_not_put_the_later_records_out_of_step():
    comparison = compare("AA 1.5 2.5 3.5\nBB 4.5 5.5", "AA 1.5\n 3.5\nBB 4.5\n 5.5", rules=UNWRAP)
    assert [(found.expected.text, found.actual.text) for found in comparison.differences] == [("2.5", "")]


def test_text_counts_and_may_break_anywhere():
    assert compare("ALL CONVERGED 1.5", "ALL CONV\nERGED 1.5", rules=UNWRAP).agrees
    assert not compare("ALL CONVERGED 1.5", "NOT CONV\nERGED 1.5", rules=UNWRAP).agrees
    assert not compare("12", "1\n2", rules=UNWRAP).agrees
    assert not compare("1.5", "1.5\n2.5", rules=UNWRAP).agrees


def test_rules_follow_the_lines_of_the_expected_printout(tmp_path):
    (tmp_path / "rules").write_text("unwrap = true\ntolerance = [{label = 'X', abs = 0.1}]")
    rules = load_rules(tmp_path / "rules")
    assert compare("X = 1.5 2.5\nY = 3.5", "X = 1.5\n2.6 Y = 3.5", rules=rules).agrees
    assert not compare("X = 1.5 2.5\nY = 3.5", "X = 1.5\n2.5 Y = 3.6", rules=rules).agrees
