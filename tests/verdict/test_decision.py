"""The function that decides pass or fail, and the counts that derive from outcomes."""

import pytest

from fanfold.harness.verdict.model import Decision, Verdict, combine, decide
from fanfold.harness.verdict.outcomes import Agreement, Outcome, Reason

EQUAL = Outcome(Reason.EQUAL, 3)
ECHO = Outcome(Reason.EQUAL, echo=True)


@pytest.mark.parametrize(
    ("outcomes", "usually", "if_complete"),
    [
        ([EQUAL, Outcome(Reason.RUN_DATE), Outcome(Reason.DIFFERENT, 0)], "passed", "passed"),
        ([Outcome(Reason.SAME_LINE)], "passed", "passed"),
        ([ECHO], "passed", "passed"),
        ([EQUAL, Outcome(Reason.IGNORED_LINE)], "passed_in_part", "passed_in_part"),
        ([EQUAL, Outcome(Reason.UNBOUNDED)], "passed_in_part", "passed_in_part"),
        ([EQUAL, Outcome(Reason.FEWER_DIGITS)], "passed_in_part", "incomplete"),
        ([EQUAL, Outcome(Reason.LEFT_OUT)], "passed_in_part", "incomplete"),
        ([ECHO, Outcome(Reason.LEFT_OUT)], "nothing_compared", "incomplete"),
        ([Outcome(Reason.SAME_LINE), Outcome(Reason.ILLEGIBLE)], "nothing_compared", "nothing_compared"),
        ([Outcome(Reason.RUN_DATE)], "nothing_compared", "nothing_compared"),
        ([], "nothing_compared", "nothing_compared"),
    ],
)
def test_the_decision(outcomes, usually, if_complete):
    assert (decide(outcomes).value, decide(outcomes, complete=True).value) == (usually, if_complete)


@pytest.mark.parametrize("reason", Reason)
def test_no_reason_is_lost_among_equal_numbers(reason):
    verdict = Verdict([EQUAL, Outcome(reason, 7)])
    assert (verdict.decision is Decision.FAILED) == (reason.agreement is Agreement.DIFFERENT)
    is_gap = reason.agreement in (Agreement.PARTLY_COMPARED, Agreement.SKIPPED)
    assert (f": 7 {reason.noun}s" in " ".join(verdict.disclosures)) == is_gap
    assert verdict.total == verdict.compared + verdict.partly_compared + verdict.skipped


def test_a_combined_verdict_adds_the_counts_and_names_the_first_few_files():
    parts = [Verdict([EQUAL, Outcome(Reason.EMPTY_FILE, detail=name)]) for name in "abcdefg"]
    assert str(combine(parts)).splitlines() == [
        "Passed, with gaps: 21 of 21 numbers compared in full.",
        "Not compared: 7 files with nothing to compare (a, b, c, d, e, and 2 more).",
    ]
