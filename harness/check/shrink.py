"""Makes a failing deck smaller while it still fails in the same way."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from ..calib.deck import CalibDeck, Job, punch_calib
from ..cuds.deck import CudsDeck, TankRun, punch_cuds
from ..engines.deck import Deck
from ..engines.loading import check_deck
from ..engines.workers import told_to_stop
from ..errors import InputError

T = TypeVar("T")
SECONDS = 20


def shrink(deck: Deck, corrected: frozenset[int], still_fails: Callable[[Deck], bool]) -> Deck:
    deadline = time.monotonic() + SECONDS
    while True:
        for punch in _smaller(deck):
            if time.monotonic() > deadline or told_to_stop():
                return deck
            try:
                candidate = check_deck(deck.program, punch(), deck.name, corrected)
            except InputError:
                continue
            if (
                len(candidate.cards) <= len(deck.cards)
                and candidate.cards != deck.cards
                and still_fails(candidate)
            ):
                deck = candidate
                break
        else:
            return deck


def _smaller(deck: Deck) -> Iterator[Callable[[], list[str]]]:
    """Each is punched only when it is tried, since a user's own values may not fit our spelling."""
    if isinstance(deck, CalibDeck):
        for jobs in _variants(deck.jobs, _smaller_jobs):
            yield lambda jobs=jobs: punch_calib(jobs)  # type: ignore[misc]
    elif isinstance(deck, CudsDeck):
        for runs in _variants(deck.runs, _smaller_runs):
            yield lambda runs=runs: punch_cuds(deck.chi_square, deck.f, runs)  # type: ignore[misc]


def _parts(items: Sequence[T]) -> Iterator[list[T]]:
    """The list without a half, then without a quarter, and so on down to an eighth."""
    for pieces in (2, 4, 8):
        if len(items) > pieces // 2:
            size = -(-len(items) // pieces)
            for start in reversed(range(0, len(items), size)):
                yield [*items[:start], *items[start + size :]]


def _variants(items: Sequence[T], smaller: Callable[[T], Iterator[T]]) -> Iterator[list[T]]:
    yield from _parts(items)
    for index, item in enumerate(items):
        for variant in smaller(item):
            yield [*items[:index], variant, *items[index + 1 :]]


def _smaller_jobs(job: Job) -> Iterator[Job]:
    for cases in _parts(job.cases):
        yield replace(job, cases=cases)
    for index, case in enumerate(job.cases):
        firsts = {(at.point, at.leg): at for at in reversed(case.pointings)}
        points = sorted({at.point for at in case.pointings})
        choices = [[at for at in case.pointings if firsts[at.point, at.leg] is at]]
        choices += [[at for at in case.pointings if at.point in kept] for kept in _parts(points)]
        for pointings in (*choices, *_parts(case.pointings)):
            yield replace(
                job, cases=[*job.cases[:index], replace(case, pointings=pointings), *job.cases[index + 1 :]]
            )


def _smaller_runs(run: TankRun) -> Iterator[TankRun]:
    if run.instrument_factor:
        yield replace(run, instrument_factor=0.0)
    if run.option != 1:
        yield replace(run, option=1)
    for sections in _parts(run.sections):
        yield replace(run, sections=sections)
    *earlier, (first, last) = run.sections
    for end in ((first + last) // 2, last - 2, last):
        kept = [reading for reading in run.readings if reading.number <= end]
        yield replace(run, sections=[*earlier, (first, end)], readings=kept)
