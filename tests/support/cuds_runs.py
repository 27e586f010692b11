"""Synthetic runs on a tank whose errors accumulate, and their peers."""

from dataclasses import replace
from functools import cache

import cuds_peer
import numpy as np
from peer_trees import Peer
from program_runs import results, run_cards
from scipy import stats

from fanfold.harness.cuds.deck.cards import Reading, TankRun, punch_cuds

DF = np.arange(1, 10)
CHI_SQUARE = np.round([*stats.chi2.isf(0.10, DF), *stats.chi2.isf(0.05, DF)], 2).tolist()
F_POINTS = np.round([*stats.f.isf(0.05, DF, 50), *stats.f.isf(0.10, DF, 50)], 2).tolist()


def filled(seed, points=40, slope=160.0, scatter=3.0, warm=True, **settings):
    """Each unit of level adds scatter**2 to the volume's variance. If `warm`, densities drift."""
    random = np.random.RandomState(seed)
    steps = random.uniform(1.2, 1.6, points).round(2)
    added = slope * steps + random.normal(0, scatter * np.sqrt(steps))
    readings = [
        Reading(n, round(volume, 2), round(level, 2))
        for n, (volume, level) in enumerate(zip(added.tolist(), steps.cumsum().tolist(), strict=True), 1)
    ]
    defaults = {"sections": [(1, points)], "suspect": 2.3, "maverick": 9.0, "month": 9, "day": 1, "year": 71}
    if warm:
        readings = [
            replace(r, dt=round(0.998203 - 7e-6 * r.number, 6), dm=round(1.040017 + 3e-6 * r.number, 6))
            for r in readings
        ]
        defaults |= {"standard_value": 0.45359, "instrument_factor": 0.85137, "r_decimals": 3}
    return TankRun(f"SYNTHETIC RUN {seed}", readings, **defaults | settings)


def spilled(run, extra):
    """`extra` maps point numbers to a false addition."""
    readings = [
        replace(r, y_increment=round(r.y_increment + extra.get(r.number, 0), 2)) for r in run.readings
    ]
    return replace(run, readings=readings)


def shuffled(run):
    order = np.random.RandomState(0).permutation(len(run.readings))
    return replace(run, readings=[run.readings[k] for k in order])


def lowered(run, by):
    return replace(run, readings=[replace(r, x=round(r.x - by, 2)) for r in run.readings])


def stalled(run, point):
    """The point repeats the one before: nothing was added."""
    readings = list(run.readings)
    readings[point - 1] = replace(readings[point - 2], number=point, y_increment=0)
    readings[point] = replace(readings[point], y_increment=2 * readings[point].y_increment)
    return replace(run, readings=readings)


TWO = [(1, 19), (21, 40)]
SCENES = {
    **{f"option {k}": lambda k=k: [filled(s, option=k, sections=TWO) for s in (1, 2)] for k in range(5)},
    "one run": lambda: [filled(4)],
    "no conversion": lambda: [filled(s, warm=False) for s in (5, 6)],
    "cards in any order": lambda: [shuffled(filled(s)) for s in (7, 8)],
    "nine runs": lambda: [filled(s, 12) for s in range(9)],
    "five sections of 250 points": lambda: [
        filled(s, 250, sections=[(k, k + 49) for k in range(1, 250, 50)], instrument_factor=0) for s in (1, 2)
    ],
    "other decimals": lambda: [
        filled(s, 20, x_decimals=s, y_decimals=4 - s, r_decimals=(s + 2) % 5) for s in range(5)
    ],
    "maverick ends": lambda: [
        spilled(filled(10, maverick=6.0), {2: 90, 3: -50, 40: 70, 20: 30}),
        spilled(filled(11, maverick=6.0), {2: 60, 40: -80}),
    ],
    "maverick inside": lambda: [spilled(filled(12), {20: 90})],
    "unequal scatter": lambda: [filled(s, scatter=scatter) for s, scatter in ((13, 3), (14, 3), (15, 12))],
    "doubtful scatter": lambda: [filled(s, scatter=scatter) for s, scatter in ((13, 3), (14, 3.3))],
    "unequal slopes": lambda: [filled(s, slope=slope) for s, slope in ((16, 160), (17, 165))],
    "no averages": lambda: [filled(18), filled(19, average=0), filled(20)],
    "last run without R": lambda: [filled(21), filled(22), filled(23, instrument_factor=0)],
    "levels below zero": lambda: [lowered(filled(24), 10)],
    "a level repeated": lambda: [stalled(filled(25), 9)],
}


@cache
def scene(name):
    return SCENES[name]()


@cache
def peer(name, unbiased=False):
    # Few roundings stand between the converted values and a step's contribution, or a sum over the runs.
    return Peer(lambda shake: cuds_peer.solve(scene(name), CHI_SQUARE, F_POINTS, shake, unbiased), terms=25)


def cards_of(runs):
    return punch_cuds(CHI_SQUARE, F_POINTS, runs)


def run_tank(runs, corrected=(), **how):
    return run_cards("cuds", cards_of(runs), corrected, **how)


def solved(runs, corrected=(), **how):
    return results(run_tank(runs, corrected, **how))
