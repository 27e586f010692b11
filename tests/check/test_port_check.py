"""`check` without a command: our port against the FORTRAN, exactly."""

import json
import math
import shlex
from pathlib import Path

import pytest

from fanfold.harness.calib.checking.generate import MACHINES
from fanfold.harness.calib.deck.cards import POINTING
from fanfold.harness.check.generating import synthetic_deck
from fanfold.harness.subjects import PROGRAMS
from fanfold.port.calib import exact, rdcard


@pytest.mark.fortran
@pytest.mark.parametrize(("program", "golden"), [("calib", 1), ("cuds", 2)])
def test_the_port_passes(cli, program, golden):
    done = cli("check", program, "--decks", 6, "--seed", 11, "--json")
    assert done.exit_code == 0
    result, boundaries = json.loads(done.stdout), PROGRAMS[program].boundaries
    count = golden + len(boundaries.BOUNDARY_DECKS) + len(boundaries.PORT_ONLY_DECKS) + 6
    assert [deck["verdict"] for deck in result["decks"]] == ["passed"] * count
    assert result["compiler"]["version"]


@pytest.mark.fortran
def test_one_wrong_bit_in_the_port_fails(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(exact, "atan2", lambda y, x: math.nextafter(math.atan2(y, x), 9))
    done = cli("check", "calib", "--decks", 0, "--json", "--save", tmp_path)
    result = json.loads(done.stdout)
    assert (done.exit_code, result["stage"]) == (1, "linear fit")
    assert Path(result["saved"]["deck"]).parent == tmp_path
    assert (
        "The FORTRAN was built by"
        in cli(*shlex.split(result["saved"]["repeat"])[1:], "--save", tmp_path).stdout
    )


def test_the_port_is_never_checked_against_itself(cli, no_fortran):
    done = cli("check", "calib")
    assert done.exit_code == 2
    assert "install gfortran" in done.stderr


@pytest.mark.parametrize("program", ["calib", "cuds"])
def test_a_seed_names_its_decks(program):
    cards = synthetic_deck(PROGRAMS[program], 3, 9).cards
    assert cards == synthetic_deck(PROGRAMS[program], 3, 9).cards
    assert cards != synthetic_deck(PROGRAMS[program], 4, 9).cards


def test_the_first_decks_of_a_series_have_every_card_format():
    jobs = [synthetic_deck(PROGRAMS["calib"], 5, index).jobs[0] for index in range(len(MACHINES))]
    assert {rdcard.layout(2, job.comparator, job.dial, job.right_stage) for job in jobs} == set(POINTING)
