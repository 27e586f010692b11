"""Runs the trials on all cores, and saves the smallest form of the first failure."""

import hashlib
import shlex
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from pathlib import Path

from ...golden.cases import ROOT
from ...legacy_fortran import loader
from ..engines.program import Deck
from ..engines.running import reference_engine
from ..engines.settings import NO_FORTRAN, errata_ids
from ..engines.workers import cores, workers
from ..errors import InputError
from ..run.loading import load_deck
from ..writing.files import write_atomically
from .decks import shrink, synthetic_deck
from .model import CheckResult, Plan, SavedDeck, Trial
from .trial import trial

MOST_FAILURES = 5
Source = Path | int


def sources(plan: Plan) -> list[Source]:
    """The user's decks alone; or else the golden ones, and then the synthetic ones by their index."""
    golden = sorted((ROOT / plan.subject.report).glob("*/input.deck"))
    return [*plan.files] or [*golden, *range(plan.decks)]


def run_check(plan: Plan, on_trial: Callable[[Trial], None] = lambda _: None) -> CheckResult:
    if plan.command is None and not loader.available():
        raise InputError(f"there is nothing to check the port against: {NO_FORTRAN}")
    planned = sources(plan)
    for file in plan.files:
        load_deck(plan.subject, file, plan.corrected)
    trials: list[Trial] = []
    try:
        with workers(min(cores(), len(planned))) as pool:
            failures = 0
            for done in pool.map(partial(_try, plan), planned, chunksize=1 if plan.command else 4):
                trials.append(done)
                on_trial(done)
                # An erratum does not count: it must not hide a real fault in a later deck.
                failures += done.verdict not in ("passed", "erratum")
                if failures == MOST_FAILURES:
                    break
    except BrokenProcessPool:
        name = _deck(plan, planned[len(trials)]).name
        trials.append(Trial(name, "crashed", message="a worker process died at this deck, or soon after"))
        return CheckResult(plan, reference_engine(), len(planned), trials)
    saved = None
    if plan.save_in is not None and (first := most_telling(plan, trials)):
        with workers(1) as pool:
            saved = pool.submit(_save, plan, planned[trials.index(first)], first, plan.save_in).result()
    return CheckResult(plan, reference_engine(), len(planned), trials, saved)


def most_telling(plan: Plan, trials: list[Trial]) -> Trial | None:
    """Of the failures that errata do not explain, if any, the one that diverges at the earliest stage."""
    order = [None, *plan.subject.program.stages]
    failed = [done for done in trials if done.verdict != "passed"]
    return min(failed, key=lambda done: (done.verdict == "erratum", order.index(done.stage)), default=None)


def _deck(plan: Plan, source: Source) -> Deck:
    if isinstance(source, int):
        return synthetic_deck(plan.subject, plan.seed, source, plan.cases)
    deck = load_deck(plan.subject, source, plan.corrected)
    if not plan.files:
        deck.name = f"{source.parent.parent.name}-{source.parent.name}"
    return deck


def _try(plan: Plan, source: Source) -> Trial:
    done = trial(plan, _deck(plan, source))
    del done.finding.differences[200:]
    return done


def _save(plan: Plan, source: Source, failure: Trial, folder: Path) -> SavedDeck:
    def still_fails(candidate: Deck) -> bool:
        again = trial(plan, candidate, explain=False)
        return (again.verdict, again.stage) == (
            "differs" if failure.errata else failure.verdict,
            failure.stage,
        )

    original = _deck(plan, source)
    deck = shrink(plan.subject, original, plan.corrected, still_fails)
    last = trial(plan, deck)
    if last.verdict != failure.verdict:
        deck, last = original, failure
    path = folder / f"{plan.program}-{hashlib.sha256(deck.text().encode()).hexdigest()[:8]}.deck"
    words = ["fanfold", "check", plan.program, "--deck", str(path)]
    if plan.command:
        quoted = (word if word in ("{deck}", "{json}") else shlex.quote(word) for word in plan.command)
        words += ["--command", " ".join(quoted)]
    if plan.corrected:
        words += [f"--corrected={','.join(errata_ids(plan.program, plan.corrected))}"]
    if plan.timeout != Plan.timeout:
        words += ["--timeout", f"{plan.timeout:g}"]
    write_atomically(path, deck.text())
    write_atomically(path.with_suffix(".sh"), f"{shlex.join(words)}\n")
    return SavedDeck(last, path, len(deck.cards), len(original.cards), shlex.join(words))
