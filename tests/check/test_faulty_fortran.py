"""A FORTRAN that is wrong, or that cannot load, is never the reference of a check."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest
from program_runs import EXAMPLES

from fanfold.harness.engines import fortran
from fanfold.harness.engines.agreement import is_within_noise
from fanfold.harness.engines.run import ProgramRun
from fanfold.harness.engines.settings import Settings
from fanfold.harness.run.loading import load_deck
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.trees import at

pytestmark = pytest.mark.fortran
FIGURE9 = EXAMPLES / "figure9.deck"
SLOPE = ("runs", 0, "x_sections", 0, "calculations", 0, "beta")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def figure9_run(engine):
    return ProgramRun(load_deck(PROGRAMS["cuds"], FIGURE9), Settings(), engine)


@pytest.fixture
def spoil_fortran(monkeypatch):
    """Return a function that multiplies the FORTRAN's reals by a factor, and leaves its printed lines."""

    def spoil(factor):
        execute = fortran.execute

        def spoiled(*arguments):
            written = execute(*arguments)
            records = memoryview(bytearray(written.tape))
            for start in range(4, len(records), 16):
                records[start : start + 8].cast("d")[0] *= factor
            return replace(written, tape=bytes(records))

        monkeypatch.setattr(fortran, "execute", spoiled)

    return spoil


@pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker inherits the fault")
@pytest.mark.parametrize(
    "words", [["--command", "echo {}"], ["--export", "v"], ["--routine", "CUDS", "--export", "v"]]
)
def test_a_fault_of_the_fortran_does_not_become_tolerance(cli, spoil_fortran, words):
    spoil_fortran(2)
    done = cli("check", "cuds", "--deck", FIGURE9, *words)
    assert done.exit_code == 2
    assert "FORTRAN and its port disagree on" in done.stderr
    assert "The FORTRAN was built by" in done.stderr
    assert not Path("v").exists()


def test_noise_is_the_same_whatever_the_fortran_writes(spoil_fortran):
    sound = figure9_run("port")
    spoil_fortran(2)
    spoiled = figure9_run("fortran")
    assert spoiled.noise_bound(*SLOPE) == sound.noise_bound(*SLOPE) > 0


def test_engines_may_differ_by_less_than_the_noise():
    run = figure9_run("fortran")
    slope = at(run.tree, SLOPE)
    bound = run.noise_bound(*SLOPE)
    reruns, key = run.noise.reruns, run.noise.key_of(slope)
    assert is_within_noise(slope.value + bound / 2, reruns, key)
    assert not is_within_noise(slope.value + bound * 2, reruns, key)
    assert not is_within_noise(float("nan"), reruns, key)


def test_check_uses_the_port_if_the_fortran_cannot_load(cli, monkeypatch):
    monkeypatch.setattr(fortran, "load_error", lambda: "its library is missing")
    Path("right.json").write_text(cli("run", "cuds", FIGURE9, "--json").stdout)
    done = cli("check", "cuds", "--deck", FIGURE9, "--command", "cat right.json")
    assert done.exit_code == 0
    assert "the port is the reference; its library is missing" in done.stdout
    assert "its library is missing" in cli("check", "cuds", "--deck", FIGURE9, "--export", "v").stderr
    port_check = cli("check", "cuds", "--decks", 0)
    assert port_check.exit_code == 2
    assert "its library is missing" in port_check.stderr
