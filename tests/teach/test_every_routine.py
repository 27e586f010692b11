"""Every routine, called alone from Python on both engines with what a synthetic deck gave it."""

from functools import cache

import pytest

from fanfold.harness.check.generating import synthetic_deck
from fanfold.harness.engines.recording import record_calls
from fanfold.harness.engines.routines import call_routine
from fanfold.harness.engines.running import same_bits
from fanfold.harness.engines.settings import Settings
from fanfold.harness.engines.sources import routines
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.teach.course import all_routines

ROUTINES = all_routines(PROGRAMS)


@cache
def recorded(program):
    """The first call of each routine in a deck as printed, and in one with every erratum mended."""
    calls = []
    for index, corrected in enumerate([(), range(1, 31)]):
        deck = synthetic_deck(PROGRAMS[program], 1, index, cases=2)
        settings = Settings(corrected=frozenset(corrected), updown=2)
        calls += record_calls(deck, settings, routines(program).values(), {1})[0]
    return calls


def calls_of(name):
    calls = [call for call in recorded(ROUTINES[name].program) if call.routine.name == name]
    assert calls, "no deck reaches this routine"
    return calls


def alone(call, engine):
    return call_routine(
        call.routine.program, call.routine.name, *call.arguments.values(),
        engine=engine, common=call.common, cards=call.cards,
    )  # fmt: skip


def differing(one, other):
    assert one.keys() == other.keys()
    return [name for name in one if not same_bits(one[name], other[name])]


@pytest.mark.parametrize("name", ROUTINES)
def test_alone_it_gives_what_it_gave_in_the_run(name):
    for call in calls_of(name):
        result = alone(call, "port")
        assert not differing(result.outputs, call.outputs)
        assert set(differing(result.common, call.common_after)) <= call.aliases
        assert result.printer == call.written.printer


@pytest.mark.fortran
@pytest.mark.parametrize("name", ROUTINES)
def test_the_engines_agree_in_every_bit(name):
    for call in calls_of(name):
        port, fortran = alone(call, "port"), alone(call, "fortran")
        assert not differing(port.outputs, fortran.outputs)
        assert not differing(port.common, fortran.common)
        assert port.printer == fortran.printer
