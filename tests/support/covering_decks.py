"""A few seeded synthetic decks that between them use every option and card format."""

from functools import cache

from fanfold.harness.check.generating import synthetic_deck
from fanfold.harness.subjects import PROGRAMS

SEED, MOST = 1973, 400


def _calib(deck):
    yield from (("layout", card.layout.title) for card in deck.read)
    yield "jobs", len(deck.jobs)
    for job in deck.jobs:
        yield "comparator", max(job.comparator, 9)
        yield "grid", "cards" if job.grid_on_cards else job.grid
        for flag in ("left_handed", "grouped", "dial", "old_header", "plot_option", "right_stage"):
            yield flag, getattr(job, flag)
        yield "one case", len(job.cases) == 1
        yield "one operator", len({case.operator for case in job.cases}) == 1
        yield "blank column", job.cases[-1].order - job.cases[0].order >= len(job.cases)
        for case in job.cases:
            yield "complete", len({at.point for at in case.pointings}) == 25
            yield "legs", any(at.leg for at in case.pointings)
            dials = [at for at in case.pointings if at.dial_x is not None]
            yield "rollover", any(abs(at.x % 10 - at.dial_x) > 5 for at in dials)


def _cuds(deck):
    yield "one run", len(deck.runs) == 1
    for run in deck.runs:
        yield "option", run.option, bool(run.instrument_factor)
        yield "average", bool(run.average)
        yield "standard value", bool(run.standard_value)
        yield "five sections", len(run.sections) == 5
        yield "passed over", run.suspect >= run.maverick
        yield "below zero", min(reading.x for reading in run.readings) < 0
        yield from (("decimals", axis, getattr(run, f"{axis}_decimals")) for axis in "xyr")


def _both(*names):
    return {(name, value) for name in names for value in (False, True)}


LAYOUTS = "Mann or STK left", "STK right", "STK dial", "PSK left", "PSK right", "special", "grid"
WANTED = {
    "calib": {("layout", f"{name} card") for name in LAYOUTS}
    | {("comparator", number) for number in range(9, 16)}
    | {("grid", grid) for grid in (773, 778, 1320, "cards")}
    | {("jobs", 1), ("jobs", 2)}
    | _both("left_handed", "grouped", "dial", "old_header", "plot_option", "right_stage")
    | _both("one case", "one operator", "blank column", "complete", "legs", "rollover"),
    "cuds": {("option", code, with_r) for code in range(5) for with_r in (False, True)}
    | {("decimals", axis, places) for axis in "xyr" for places in range(5)}
    | _both("one run", "average", "standard value", "five sections", "passed over", "below zero"),
}


def features(deck):
    return set((_calib if deck.program.name == "calib" else _cuds)(deck))


@cache
def covering(program):
    """Draws until everything is covered, and then keeps those that cover most for their length."""
    drawn, missing = [], set(WANTED[program])
    while missing and len(drawn) < MOST:
        deck = synthetic_deck(PROGRAMS[program], SEED, len(drawn))
        drawn.append((deck, features(deck)))
        missing -= drawn[-1][1]
    assert not missing, f"{MOST} decks lack {missing}"
    kept, missing = [], set(WANTED[program])
    while missing:
        deck, has = max(drawn, key=lambda pair: len(pair[1] & missing) / len(pair[0].cards))
        kept.append(deck)
        missing -= has
    return kept
