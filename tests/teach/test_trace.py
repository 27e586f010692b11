import json
import math
import sys
from pathlib import Path

import pytest

from fanfold.harness.cuds.teaching import examples as example_decks
from fanfold.harness.teach.trace_view import array_elements
from fanfold.legacy_fortran import loader

EXAMPLES = Path(__file__).parents[2] / "examples"
FIGURE6, FIGURE9 = EXAMPLES / "figure6.deck", EXAMPLES / "figure9.deck"


def traced(cli, *args):
    return json.loads(cli("trace", *args, "--json").stdout)


def test_figure_9_is_found_among_the_calls_of_cumul(cli):
    result = traced(cli, "cuds", FIGURE9, "--routine", "Cumul", "--first", 8, "--limit", 1)
    (call,) = result["calls"]
    assert (call["number"], call["caller"], result["call_count"]) == (8, "SECTNS", 10)
    assert [call["in"]["arguments"][name] for name in ("l", "nn", "num")] == [2, 50, 4]
    assert call["in"]["common"]["y"][1] == 685.55
    assert round(call["port"]["arguments"]["b"], 4) == 166.3485
    assert list(call["port"]["common"]) == ["icv"]


def test_the_limit_and_the_switches_are_obeyed(cli):
    plain = traced(cli, "cuds", FIGURE9, "--routine", "cumul")
    mended = traced(cli, "cuds", "--corrected", "E4", FIGURE9, "--routine", "cumul", "--limit", 99)
    assert (len(plain["calls"]), len(mended["calls"])) == (5, mended["call_count"])
    assert [each["calls"][0]["port"]["arguments"]["jcnt"] for each in (plain, mended)] == [49, 48]


def test_a_variable_that_is_assigned_first_is_no_input(cli):
    call = traced(cli, "calib", FIGURE6, "--routine", "squares")["calls"][0]
    assert set(call["in"]["common"]) == {"vx", "vy", "vxm", "vym"}


@pytest.mark.fortran
@pytest.mark.parametrize("name", ["exact", "invsym", "compvs", "rdcard", "stat", "root", "calib", "bartlt"])
def test_the_engines_agree_and_the_view_fits(cli, name):
    deck = ("cuds", EXAMPLES / "three-runs.deck") if name == "bartlt" else ("calib", FIGURE6)
    result = cli("trace", *deck, "--routine", name)
    assert result.exit_code == 0
    assert "The engines agree in every bit" in result.stdout
    assert max(map(len, result.stdout.splitlines())) <= 80


@pytest.mark.fortran
def test_one_bit_in_a_result_is_a_difference(cli, monkeypatch):
    monkeypatch.setattr("fanfold.port.calib.axes.sqrt", lambda x: math.nextafter(math.sqrt(x), 1))
    result = cli("trace", "calib", FIGURE6, "--routine", "axes")
    assert result.exit_code == 1
    assert any(line.startswith("    A ") and line.endswith("differs") for line in result.stdout.splitlines())
    assert traced(cli, "calib", FIGURE6, "--routine", "axes")["engines_agree"] is False


@pytest.mark.fortran
@pytest.mark.parametrize(
    ("target", "routine", "difference"),
    [
        ("exact.noresid", "exact", None),
        ("grand.clear", "grand", "COMMON B"),
        ("stat.eject", "stat", "printer"),
    ],
)
def test_a_step_left_out_of_the_port_is_found_if_it_matters(cli, monkeypatch, target, routine, difference):
    monkeypatch.setattr(f"fanfold.port.calib.{target}", lambda *args: None)
    found = traced(cli, "calib", FIGURE6, "--routine", routine)["calls"][0]["differences"]
    assert any(difference in each for each in found) if difference else not found


def test_without_the_fortran_nothing_is_said_to_agree(cli, monkeypatch):
    monkeypatch.setattr(loader, "available", lambda: False)
    result = cli("trace", "calib", FIGURE6, "--routine", "exact")
    assert result.exit_code == 0
    assert "the FORTRAN engine is not built" in result.stderr
    assert "nothing was compared" in result.stdout
    result = traced(cli, "calib", FIGURE6, "--routine", "exact")
    assert (result["engines_agree"], result["calls"][0]["fortran"]) == (None, None)


def test_a_routine_that_is_never_called(cli):
    result = cli("trace", "calib", FIGURE6, "--routine", "micron", "--json")
    assert (result.exit_code, json.loads(result.stdout)["engines_agree"]) == (0, None)
    assert "never calls MICRON" in result.stderr


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (("cuds", FIGURE9, "--routine", "cumal"), "did you mean CUMUL"),
        (("cuds", FIGURE9, "--routine", "exact"), "a routine of CALIB"),
        (("cuds", FIGURE9, "--routine", "cumul", "--first", 12), "only 10 calls"),
        (("cuds", FIGURE9, "--routine", "cumul", "--updown", 2), "an option of CALIB"),
        (("calib", FIGURE9, "--routine", "exact"), "card 1"),
    ],
)
def test_bad_usage(cli, args, cause):
    result = cli("trace", *args)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_full_shows_every_element_and_a_title_stays_text(cli, tmp_path):
    run = example_decks.tank(range(100, 1000, 101), title="[red]<script>")
    (tmp_path / "[b].deck").write_text("\n".join(example_decks.cuds(run)))
    command = ("trace", "cuds", tmp_path / "[b].deck", "--routine", "rdrun")
    brief, full = cli(*command).stdout, cli(*command, "--full").stdout
    assert "'[red]<script>'" in brief
    assert "on [b].deck" in brief
    assert ("/XI(9)" in brief, "/XI(9)" in full) == (False, True)


def test_the_profiler_is_put_back(cli):
    before = sys.getprofile()
    cli("trace", "cuds", FIGURE9, "--routine", "cumul")
    assert sys.getprofile() is before


def test_elements_go_down_the_columns():
    assert list(array_elements([[1, 2], [3, 4]]).items()) == [
        ((1, 1), 1),
        ((2, 1), 3),
        ((1, 2), 2),
        ((2, 2), 4),
    ]
