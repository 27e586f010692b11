"""Runs the trials on all cores, and holds each answer to the keys of the others."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ...engines.workers import core_count, worker_pool
from ...errors import InputError
from ..comparing.outcomes import InputResult
from ..model import CheckResult, Plan, Source
from .saving import save_failure
from .single_input import check_input, verdict_on

MOST_FAILURES = 5
NO_NUMBER = "its output has no computed number to compare"
T = TypeVar("T")
Watcher = Callable[[int, int], None]  # Told how many inputs are done, and of how many.


@contextmanager
def each(plan: Plan, work: Callable[[Source], T], sources: Sequence[Source]) -> Iterator[Iterable[T]]:
    """The results in order. A function is called in this process, where a debugger can follow it."""
    if plan.function or not sources:
        yield map(work, sources)
    else:
        with worker_pool(min(core_count(), len(sources))) as pool:
            yield pool.map(work, sources, chunksize=1 if plan.command or len(sources) < 100 else 4)


def planned_sources(plan: Plan) -> Sequence[Source]:
    if not (sources := plan.target.sources(plan)):
        raise InputError(f"there is no {plan.target.noun} to check")
    return sources


def run_check(plan: Plan, watch: Watcher = lambda done, of: None) -> CheckResult:
    planned = planned_sources(plan)
    sources, trials, idle = list[Source](), list[InputResult](), 0
    try:
        with each(plan, partial(_try, plan, ()), planned) as results:
            for source, done in zip(planned, _until_enough(results), strict=False):
                if done:
                    sources.append(source)
                    trials.append(done)
                idle += not done
                watch(len(trials) + idle, len(planned))
    except BrokenProcessPool:
        died = f"a worker process died at {plan.target.noun} {len(trials) + idle + 1}, or soon after"
        return CheckResult(
            plan, len(planned) - idle, [*trials, InputResult("worker", "crashed", message=died)]
        )
    if not trials:
        raise nothing_to_ask(plan)
    givers = {
        key: source
        for source, done in reversed(list(zip(sources, trials, strict=False)))
        for key in done.comparison.checked
    }
    _demand_keys(plan, sources, trials, givers.keys())
    if not any(done.comparison.proves or done.comparison.differences for done in trials):
        trials = [_without_proof(done) for done in trials]
    saved = None
    if plan.save_in is not None and (first := most_telling(plan, trials)):
        save = partial(save_failure, plan, first, givers, plan.save_in)
        with each(plan, save, [sources[trials.index(first)]]) as results_of_saving:
            (saved,) = results_of_saving
    return CheckResult(plan, len(planned) - idle, trials, saved)


def most_telling(plan: Plan, trials: list[InputResult]) -> InputResult | None:
    """Of the failures that errata do not explain, if any, the one that diverges at the earliest stage."""
    order = [None, *plan.target.stages]
    failed = [done for done in trials if done.verdict != "passed"]
    return min(failed, key=lambda done: (done.verdict == "erratum", order.index(done.stage)), default=None)


def nothing_to_ask(plan: Plan) -> InputError:
    return InputError(f"no {plan.target.noun} has anything to ask for {' '.join(plan.target.words())}")


def _try(plan: Plan, given: Collection[str], source: Source) -> InputResult | None:
    problem = plan.target.make_input(plan, source)
    return None if problem.idle else check_input(plan, problem, given)


def _until_enough(trials: Iterable[InputResult | None]) -> Iterator[InputResult | None]:
    failures = 0
    for done in trials:
        yield done
        # An erratum does not count: it must not hide a real fault in a later deck.
        failures += done is not None and done.verdict not in ("passed", "erratum")
        if failures == MOST_FAILURES:
            return


def _demand_keys(
    plan: Plan, sources: Sequence[Source], trials: list[InputResult], given: Collection[str]
) -> None:
    """Fail each answer that lacks a key which another has. Only now are all the keys known."""
    owing = [at for at, done in enumerate(trials) if any(key in given for key in done.comparison.missing)]
    for at in owing:
        trials[at] = verdict_on(plan, trials[at].name, trials[at].comparison.owing(given))
    with each(plan, partial(_try, plan, frozenset(given)), [sources[at] for at in owing]) as results:
        for at, again in zip(owing, _until_enough(results), strict=False):
            if again and again.verdict == "erratum":
                trials[at] = again


def _without_proof(done: InputResult) -> InputResult:
    """No answer had a computed number. That is right only where none is due, and the answer says so."""
    finding = done.comparison
    if done.verdict == "passed" and (finding.due > finding.due_echoes or not finding.stages):
        return replace(done, verdict="nothing to check", message=NO_NUMBER)
    return done
