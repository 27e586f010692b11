"""Synthetic CALIB jobs, measured on the comparator of `grid_simulation`, and their peers."""

from dataclasses import replace
from functools import cache
from itertools import groupby

import calib_peer
from grid_simulation import measure, ruled, square_grid
from peer_trees import Peer
from program_runs import results, run_cards

from fanfold.harness.calib.deck.cards import Case, GridPoint, Job, Pointing, known_grid, punch_calib

PRIOR = {773: 220.0, 778: 405.0, 1320: 249.0}  # Nanometres, from the listing.
# What CALIB only prints back. `calibration` repeats the parameters.
ECHOES = "grid", "comparator", "measured", "pointings", "number", "calibration"


def simulated(grid=1320, left_handed=False, over=(), grid_sd=0.4, seed=0, **how):
    """A job on a Mann. The cases of each operator in `over` lie on the other face. Grid 0 goes on cards."""
    points = known_grid(grid) if grid else [GridPoint(n, *xy) for n, xy in square_grid(5, 45e3).items()]
    true = ruled({at.point: (at.x, at.y) for at in points}, grid_sd, seed + 1000)
    mirrored = [case for case in range(1, 21) if left_handed != (case in over)]
    rows = measure(true, seed=seed, left_handed=mirrored, **{"whole": True, "degrees": 11.3} | how)
    cases = [
        Case(2000 + order, order, operator, [Pointing(n, round(x, 2), round(y, 2)) for *_, n, x, y in own])
        for order, ((operator, _), own) in enumerate(groupby(rows, lambda row: row[:2]), 1)
    ]
    return Job(
        3, grid or 4321, points, cases, "SIMULATE",
        grid_on_cards=not grid, grid_error=PRIOR.get(grid, 0.0), left_handed=left_handed, plot_option=True,
    )  # fmt: skip


def edited(job, change):
    """`change(case)` gives each case's new pointings."""
    return replace(job, cases=[replace(case, pointings=change(case)) for case in job.cases])


def without(job, missing):
    """`missing` has the points that each case lacks, by its order."""
    return edited(job, lambda c: [at for at in c.pointings if at.point not in missing.get(c.order, ())])


def _uneven(case):
    """One pointing of point 1, two or four of the others, and returns to the first point."""
    again = [at for at in case.pointings if at.point == 1]
    kept = [at for k, at in enumerate(case.pointings) if at.point > 1 and k % 4 < 2 + at.point % 2 * 2]
    if case.order == 1:
        return [again[0], *kept]
    return [again[0], *kept[:30], again[1], *kept[30:], *again[2 : case.order + 1]]


def _sheared(case):
    return [replace(at, x=round(1.01 * at.x - 0.02 * at.y), y=round(0.98 * at.y)) for at in case.pointings]


def _moved_to_zero(case):
    origin = next(at for at in case.pointings if at.point == 1)
    return [
        replace(at, x=at.x - origin.x, y=at.y - origin.y) if at.point > 1 else Pointing(1, 0, 0)
        for at in case.pointings
    ]


def _with_gap(job):
    return replace(job, cases=[replace(case, order=case.order + (case.order > 2)) for case in job.cases])


# Each is a job and its UPDOWN.
SCENES = {
    "grid 1320, left-handed": lambda: (simulated(1320, left_handed=True), 21),
    "grid 773": lambda: (simulated(773, seed=1, degrees=-11.3), 21),
    "grid 778": lambda: (simulated(778, seed=2, degrees=23), 21),
    "grid on cards": lambda: (simulated(0, seed=3, whole=False), 21),
    "one case": lambda: (simulated(seed=4, cases=1), 21),
    "three operators": lambda: (simulated(seed=5, operators=(7, 18, 3), cases=2), 21),
    "incomplete": lambda: (
        without(simulated(seed=6), {1: (3, 7), 2: (7, 8, 25), 3: (1, 2, 6, 7, 11, 16), 4: (7, 14, 18)}),
        21,
    ),
    "uneven pointings": lambda: (edited(simulated(seed=7, pointings=4), _uneven), 21),
    "far out of square": lambda: (edited(simulated(seed=8), _sheared), 21),
    "a blank column": lambda: (_with_gap(simulated(seed=9)), 21),
    "turned over": lambda: (simulated(seed=10, left_handed=True, cases=8, over=(5, 6, 7, 8)), 5),
    "turned over throughout": lambda: (simulated(seed=12, over=(1, 2, 3, 4)), 1),
    "zeroed on a point": lambda: (edited(simulated(seed=13, cases=1), _moved_to_zero), 21),
}


@cache
def scene(name):
    return SCENES[name]()


@cache
def peer(name):
    job, updown = scene(name)
    return Peer(lambda shake: calib_peer.solve(job, shake, updown), terms=25 * len(job.cases))


def run_job(job, corrected=(), updown=21, **how):
    return run_cards("calib", punch_calib([job]), corrected, updown, **how)


def solved(job, corrected=(), updown=21, **how):
    return results(run_job(job, corrected, updown, **how))["jobs"][0]
