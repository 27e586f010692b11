"""The FORTRAN and the port write the same bytes and bits, and neither remembers an earlier run."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from calib_jobs import scene, simulated
from covering_decks import WANTED, covering, features
from cuds_runs import cards_of, filled, spilled
from program_runs import DATE, ENGINES, results, run_cards, switches

from fanfold.harness.calib.deck.cards import punch_calib
from fanfold.harness.engines.routines import call_routine
from fanfold.harness.engines.running import disagreement, run_fortran, run_port, same_bits
from fanfold.harness.engines.settings import Settings
from fanfold.harness.engines.workers import worker_pool
from fanfold.harness.subjects import PROGRAMS
from fanfold.legacy_fortran import loader

EACH_PROGRAM = pytest.mark.parametrize("program", PROGRAMS)


@EACH_PROGRAM
def test_the_seeds_cover_every_option_and_format(program):
    assert set().union(*map(features, covering(program))) >= WANTED[program]


@pytest.mark.fortran
@EACH_PROGRAM
@pytest.mark.parametrize("errata", ["kept", "mended", "mixed"])
def test_whole_runs_are_identical(program, errata):
    random, every = Random(1), sorted(switches(program))
    for index, deck in enumerate(covering(program)):
        corrected = {"kept": [], "mended": every, "mixed": random.sample(every, len(every) // 2)}[errata]
        run = run_cards(program, deck.cards, corrected, updown=(21, 2, 21, 1)[index % 4], engine="fortran")
        assert disagreement(run.written, run.port) is None, deck.name
        assert run.written.printer
        assert run.written.reals()
        assert bool(run.written.punch) == bool(run.drawings()) == (program == "calib")


@pytest.mark.fortran
def test_the_comparison_sees_one_character_one_bit_and_one_drawing():
    run = run_cards("calib", punch_calib([simulated(cases=1)]), engine="fortran")
    written = run.written

    def flipped(data, at):
        return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]

    for change, named in (
        ({"printer": [*written.printer[:-1], "X"]}, "printer"),
        ({"punch": written.punch[:-1]}, "punch"),
        ({"notices": [*written.notices, "X"]}, "notices"),
        ({"tape": flipped(written.tape, 4)}, "full precision"),
        ({"film": flipped(written.film, 4)}, "drawing"),
    ):
        assert named in disagreement(replace(written, **change), run.port)


def earlier_and_later(program):
    """The first fills every table. The second reads what it has not set, if anything does."""
    if program == "calib":
        small = replace(simulated(0, cases=1, pointings=1, degrees=101), comparator=12)
        return punch_calib([scene("turned over")[0]]), punch_calib([small])
    wild = [spilled(filled(seed, sections=[(1, 20), (21, 40)]), {2: 90, 20: 90}) for seed in range(3)]
    short = filled(5, 20, warm=False)
    level = [replace(r, x=short.readings[0].x) if r.number == 2 else r for r in short.readings]
    return cards_of(wild), cards_of([replace(short, readings=level)] * 2)


@EACH_PROGRAM
@pytest.mark.parametrize("engine", ENGINES)
def test_a_run_leaves_nothing_behind(program, engine):
    earlier, later = earlier_and_later(program)
    dirty, clean = (
        PROGRAMS[program].program.main_calls(Settings(DATE, switches(program), 5)),
        PROGRAMS[program].program.main_calls(Settings(DATE)),
    )
    if engine == "port":
        alone = run_port(program, later, clean)
        run_port(program, earlier, dirty)
        after = run_port(program, later, clean)
    else:
        alone = run_fortran(program, later, clean)
        with worker_pool(1) as worker:
            worker.submit(loader.execute_here, program, earlier, dirty).result()
            after = worker.submit(loader.execute_here, program, later, clean).result()
    assert disagreement(after, alone) is None


@pytest.mark.parametrize("engine", ENGINES)
def test_jobs_in_one_deck_are_as_they_are_alone(engine):
    first = simulated(773, left_handed=True, cases=2, operators=(4, 5))
    sparse = simulated(0, cases=1, pointings=1, degrees=101)
    case = replace(sparse.cases[0], pointings=sparse.cases[0].pointings[:-2])
    jobs = [first, replace(sparse, grid_points=sparse.grid_points[:-2], cases=[case]), first]
    together = run_cards("calib", punch_calib(jobs), engine=engine)
    alone = [run_cards("calib", punch_calib([job]), engine=engine) for job in jobs]
    closing = 6  # Lines: the title is printed before the blank header card is read.
    assert together.written.printer[:-closing] == [x for run in alone for x in run.written.printer[:-closing]]
    assert together.written.punch == [card for run in alone for card in run.written.punch]
    assert same_bits(together.written.reals(), [x for run in alone for x in run.written.reals()])
    assert len(results(together)["jobs"]) == 3


def assert_same_routine(program, name, *arguments, **how):
    port, fortran = (call_routine(program, name, *arguments, engine=e, **how) for e in ("port", "fortran"))
    for part in ("outputs", "common"):
        ours, theirs = getattr(port, part), getattr(fortran, part)
        assert [key for key in ours if not same_bits(ours[key], theirs[key])] == []
    assert port.outputs


@pytest.mark.fortran
@pytest.mark.parametrize("present", [1, 3, 25])
def test_routines_give_the_same_bits_on_wild_input(present):
    """Such input never passes the deck checks: too few points, indefinite matrices, falling levels."""
    random = np.random.default_rng(present)
    x, y, grid_x, grid_y = random.normal(0, 0.1, (4, 25))
    x[present:] = y[present:] = 0
    for name in ("exact", "fidfit2"):
        assert_same_routine("calib", name, x, y, grid_x, grid_y, 0.0, 0.0)
    rows = random.normal(size=(present, 11))
    assert_same_routine("calib", "invsym", (rows.T @ rows)[:9], 9, 11, 9, 11)
    assert_same_routine("calib", "linlin", *random.integers(0, 3, 8).astype(float).tolist())
    assert_same_routine("calib", "raddg", float(random.normal(0, 2)))
    levels, volumes = random.integers(0, 4, (2, 250)).astype(float)
    assert_same_routine("cuds", "cumul", levels, 1, 1 + 2 * present, 2, common={"y": volumes})
