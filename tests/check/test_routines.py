"""`check --routine`: recorded calls, and what comes out of each."""

import json
import shlex
import sys

import numpy as np
import pytest
from program_runs import EXAMPLES
from whole_rewrites import checked, differences

from fanfold.harness.check.output import summary
from fanfold.harness.engines.routines import call_routine

FIGURE6 = EXAMPLES / "figure6.deck"
INVSYM = shlex.join([sys.executable, str(EXAMPLES / "invsym.py")])


def each_call(function):
    return lambda parsed: {"calls": [function(call) for call in parsed["calls"]]}


def micron(carries):
    def call(given):
        (card,) = given["cards"]
        readings = {}
        for axis, dial, counter in (("x", card[2], card[10:19]), ("y", card[3], card[19:29])):
            gap = int(dial) - int(counter) % 10
            readings[axis] = (int(counter) + gap - 10 * np.sign(gap) * carries(abs(gap))) / 1e6
        return {"arguments": readings}

    return each_call(call)


def test_micron_is_asked_only_where_it_is_called_and_at_its_boundary():
    right = checked("calib", micron(lambda gap: gap > 5), routine="micron", decks=0)
    assert (right.passed, [each.name for each in right.inputs]) == (True, ["boundary-dials"])
    assert summary.conclusions(right)[-1].startswith("Passed, with gaps: 82 of 205 numbers")
    wrong = checked("calib", micron(lambda gap: gap >= 5), routine="MICRON", decks=0)
    assert {"call 1, X", "call 1, Y"} <= {difference.meaning for difference in differences(wrong)}
    assert not checked("calib", micron(lambda gap: gap > 5), routine="micron", decks=0, complete=True).passed


def test_the_example_inverts_by_another_method_and_passes(cli):
    done = cli(
        "check", "calib", "--routine", "INVSYM", "--command", INVSYM, "--decks", 1, "--complete", "--json"
    )
    result = json.loads(done.stdout)
    assert (done.exit_code, result["routine"], result["compared"]) == (0, "INVSYM", result["due"])


def on_port(program, routine, spoil=lambda answer: None):
    def call(given):
        done = call_routine(
            program, routine, *given["arguments"].values(), common=given["common"], cards=given["cards"]
        )
        answer = {"arguments": done.outputs, "common": {k: done.common[k] for k in given["common"]}}
        spoil(answer)
        return answer

    return each_call(call)


@pytest.mark.parametrize(
    ("spoil", "places"),
    [
        (lambda answer: None, []),
        (
            lambda answer: answer["arguments"].update(alpha=answer["arguments"]["alpha"] + 1e-11),
            ["call 1, ALPHA"],
        ),
        (lambda answer: answer["common"]["vx"].__setitem__(2, 0.0), ["call 1, COMMON VX(3)"]),
        (lambda answer: answer["arguments"]["xm"].__setitem__(0, 0.0), ["call 1, XM(1)"]),
        (lambda answer: answer["common"].update(trans=9.0), ["call 1, COMMON TRANS"]),
    ],
    ids=["right", "a result", "an array in COMMON", "an input overwritten", "COMMON overwritten"],
)
def test_exact_is_checked_on_what_it_changes_and_on_what_it_leaves(spoil, places):
    result = checked("calib", on_port("calib", "exact", spoil), routine="exact", files=[FIGURE6])
    assert [difference.meaning for difference in differences(result)] == places
    assert result.passed == (not places)


def test_what_a_routine_prints_is_compared_by_name():
    def stat(ddof):
        def call(given):
            if given["arguments"]["ip"]:
                return {"results": {"combined": {"count": given["arguments"]["npt"]}}}
            count, common = given["arguments"]["npt"], given["common"]
            point, x = np.array(common["point"][:count]), np.array(common["xmeas"][:count]) * 1e6
            squares = sum(((x[point == k] - x[point == k].mean()) ** 2).sum() for k in set(point))
            return {"results": {"combined": {"count": count, "sd_x": np.sqrt(squares / (count - 25 * ddof))}}}

        return checked("calib", each_call(call), routine="stat", files=[FIGURE6])

    missing = "call 2, results, combined, sd_x"
    assert [difference.meaning for difference in differences(stat(1))] == [missing]
    assert [difference.meaning for difference in differences(stat(0))] == [
        "call 1, results, combined, sd_x",
        missing,
    ]


def test_returning_the_inputs_proves_nothing():
    result = checked(
        "calib",
        each_call(lambda call: {"arguments": {"x": call["arguments"]["x"]}}),
        routine="exact",
        files=[FIGURE6],
    )
    assert [each.verdict for each in result.inputs] == ["nothing to check"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("calib", "--routine", "INVSIM", "--command", "true"), "did you mean INVSYM"),
        (("cuds", "--routine", "INVSYM", "--command", "true"), "CUDS has no routine"),
        (("scale", "--routine", "INVSYM", "--command", "true"), "--routine is for CALIB and CUDS"),
        (
            ("calib", "--routine", "MICRON", "--command", "true", "--deck", FIGURE6),
            "no deck gives anything to compare",
        ),
        (("calib", "--routine", "EXACT", "--deck", FIGURE6), "needs --command or --export"),
    ],
)
def test_what_cannot_be_checked_is_refused(cli, words, message):
    done = cli("check", *words)
    assert done.exit_code == 2
    assert message in done.stderr
