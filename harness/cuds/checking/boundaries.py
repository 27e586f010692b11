"""Decks that sit on CUDS's comparisons. The numbers are exact in binary, so each tie is one in any order."""

from collections.abc import Sequence
from dataclasses import replace

from ...check.generating import BoundaryDeck
from ..deck.cards import Reading, TankRun, punch_cuds
from .generate import CHI_SQUARE, F_POINTS

# How far each step misses the line. These sum to 0, and their mean square is 1: a ratio is the square.
MISSES = (1, -1, 0, -1, 0, 0, -1, -1, 0, 0, 1, -1, 0, 0, 0, 3)


def _tank(title: str, misses: Sequence[float], suspect: float, maverick: float, step: float = 64) -> TankRun:
    readings = [Reading(k, step + miss, 2.0 * k) for k, miss in enumerate([0.0, *misses], 1)]
    return TankRun(title, readings, [(1, len(readings))], suspect, maverick, instrument_factor=0.5)


def _thresholds() -> list[str]:
    runs = [
        _tank("LAST STEP ON THE MAVERICK VALUE", MISSES, 1, 9),
        _tank("FIRST STEP ON THE MAVERICK VALUE", MISSES[::-1], 1, 9),
        _tank("SUSPECT AND MAVERICK VALUES EQUAL", MISSES, 3.5, 3.5),
    ]
    return punch_cuds(CHI_SQUARE, F_POINTS, runs)


def _ends() -> list[str]:
    runs = [
        _tank("TWO EQUAL ENDS", (4, -2, 2, -2, 2, *[-2] * 4, *[0] * 6, 4), 0.5, 3),
        _tank("A DELETION THAT LEAVES THREE POINTS", (3, -1, -2), 0.5, 1.25),
    ]
    return punch_cuds(CHI_SQUARE, F_POINTS, [replace(run, average=0) for run in runs])


def _f_point(steps: Sequence[float], point: float) -> list[str]:
    """The variance is 1/2. F is on its point over the first section, and twice that over the second."""
    runs = [
        replace(_tank("F ON ITS POINT", MISSES * 3, 50, 99, step), sections=[(1, 17), (17, 49)])
        for step in steps
    ]
    return punch_cuds(CHI_SQUARE, [point] * 18, runs)


def _halves() -> list[str]:
    """X, R and Y half way between two roundings, above odd and even numbers, and below zero."""
    levels = (-5.5, -2.5, 0.5, 3.5, 5.25, 6.5, 8.75, 11.5)
    added = (-20.5, 61, 66, 63, 40, 23.5, 48.5, 57)
    readings = [Reading(k, *pair) for k, pair in enumerate(zip(added, levels, strict=True), 1)]
    run = replace(
        _tank("HALVES", (), 50, 99), readings=readings, sections=[(1, 8)], x_decimals=0, y_decimals=0
    )
    return punch_cuds(CHI_SQUARE, F_POINTS, [run])


def _no_scatter() -> list[str]:
    """The first section of one run has a variance of 0, and only one run has R: neither is compared."""
    sound, perfect = _tank("SOUND", MISSES * 2, 50, 99), _tank("NO SCATTER", (0,) * 16 + MISSES, 50, 99)
    runs = [replace(perfect, instrument_factor=0), sound]
    return punch_cuds(CHI_SQUARE, F_POINTS, [replace(run, sections=[(1, 17), (17, 33)]) for run in runs])


def _one_step() -> list[str]:
    run = _tank("ONE STEP COUNTS", (1, -1), 50, 99)
    readings = [replace(at, x=min(at.x, 4)) for at in run.readings]
    return punch_cuds(CHI_SQUARE, F_POINTS, [replace(run, readings=readings)])


BOUNDARY_DECKS = (
    BoundaryDeck("thresholds", _thresholds),
    BoundaryDeck("ends", _ends),
    BoundaryDeck("f-point", lambda: _f_point((64, 64.5), 4)),
    BoundaryDeck("f-point-of-three", lambda: _f_point((64, 64.25, 64.5), 3)),
    BoundaryDeck("no-scatter", _no_scatter),
    BoundaryDeck("halves", _halves),
)
PORT_ONLY_DECKS = (BoundaryDeck("one-step", _one_step, frozenset({4, 6})),)
