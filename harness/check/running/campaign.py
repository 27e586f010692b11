"""Run a whole check: every input on all cores, and then the rules that need all the answers."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ...engines.workers import core_count, worker_pool
from ...errors import InputError
from ...verdict.model import Decision
from ..comparing.outcomes import InputResult
from ..model import CheckResult, Plan, SavedFailure, Source
from .saving import save_failure
from .single_input import check_input, input_result

NO_NUMBER = "its output has no computed number to compare"
# Without a command to run, an input is quick, so a long series goes to the workers in batches.
LONG_SERIES = 100
BATCH_SIZE = 4

T = TypeVar("T")
ProgressCallback = Callable[[int, int], None]  # Takes the number of inputs done, and the number of all.


def ignore_progress(done: int, total: int) -> None:
    """Do nothing. This is the progress callback for a caller that shows no progress."""


def run_check(plan: Plan, on_progress: ProgressCallback = ignore_progress) -> CheckResult:
    """Check the inputs of a plan until too many have failed, and save the most informative failure."""
    planned = planned_sources(plan)
    sources: list[Source] = []  # Of the inputs that were checked, in the order of `results`.
    results: list[InputResult] = []
    skipped = 0
    try:
        with map_sources(plan, partial(_check_source, plan, ()), planned) as outcomes:
            for source, result in zip(planned, _stop_after(plan.max_failures, outcomes), strict=False):
                if result is None:
                    skipped += 1
                else:
                    sources.append(source)
                    results.append(result)
                on_progress(len(results) + skipped, len(planned))
    except BrokenProcessPool:
        message = f"a worker process died at {plan.target.noun} {len(results) + skipped + 1}, or soon after"
        results.append(InputResult("worker", "crashed", message=message))
        return CheckResult(plan, len(planned) - skipped, results)
    if not results:
        raise no_applicable_input(plan)

    # Two rules need all the answers: a JSON key that one answer has is required of the others, and some
    # answer must have a computed number.
    source_by_key = _first_source_by_key(sources, results)
    results = _require_given_keys(plan, sources, results, frozenset(source_by_key))
    results = _require_computed_number(results)
    try:
        saved = _save_main_failure(plan, sources, results, source_by_key)
    except (InputError, OSError, BrokenProcessPool) as error:
        # The verdict matters more than the saved input, and a working folder is often read-only.
        notice = f"the failing {plan.target.noun} was not saved: {str(error).rstrip('.')}"
        return CheckResult(plan, len(planned) - skipped, results, notices=[notice])
    return CheckResult(plan, len(planned) - skipped, results, saved)


def planned_sources(plan: Plan) -> Sequence[Source]:
    """Return the source of each input of a plan. Raise InputError if there is none."""
    sources = plan.target.sources(plan)
    if not sources:
        raise InputError(f"there is no {plan.target.noun} to check")
    return sources


def no_applicable_input(plan: Plan) -> InputError:
    """Return the error for a plan none of whose inputs applies, as when no deck calls the chosen routine."""
    return InputError(f"no {plan.target.noun} gives anything to compare for {' '.join(plan.target.words())}")


@contextmanager
def map_sources(plan: Plan, work: Callable[[Source], T], sources: Sequence[Source]) -> Iterator[Iterable[T]]:
    """Apply `work` to each source in worker processes, and give the results in order.

    If the rewrite is a Python function, the work is done in this process, where a debugger can follow it.
    """
    if plan.function or not sources:
        yield map(work, sources)
        return
    in_batches = not plan.command and len(sources) >= LONG_SERIES
    with worker_pool(min(core_count(), len(sources))) as pool:
        yield pool.map(work, sources, chunksize=BATCH_SIZE if in_batches else 1)


def main_failure(plan: Plan, results: list[InputResult]) -> InputResult | None:
    """Return the failure that says most about the rewrite's fault, or None if every input passed.

    That is the one that diverges at the earliest stage, where giving no answer counts as earliest of all. A
    failure that errata explain is chosen only if there is no other.
    """
    stage_order = [None, *plan.target.stages]
    failures = [result for result in results if result.verdict != "passed"]
    unexplained = [result for result in failures if result.verdict != "erratum"]
    return min(unexplained or failures, key=lambda result: stage_order.index(result.stage), default=None)


def _check_source(plan: Plan, given_keys: Collection[str], source: Source) -> InputResult | None:
    """Make the input of a source and check it. Return None if it has nothing to ask of the rewrite."""
    test_input = plan.target.make_input(plan, source)
    if not test_input.is_applicable:
        return None
    return check_input(plan, test_input, given_keys)


def _stop_after(max_failures: int, results: Iterable[InputResult | None]) -> Iterator[InputResult | None]:
    """Yield the results until `max_failures` of them have failed.

    A failure that errata explain does not count, since it must not hide a real fault in a later deck.
    """
    failures = 0
    for result in results:
        yield result
        if result is not None and result.verdict not in ("passed", "erratum"):
            failures += 1
        if failures == max_failures:
            return


def _first_source_by_key(sources: Sequence[Source], results: Sequence[InputResult]) -> dict[str, Source]:
    """Return, for each key that the rewrite gave, the source of the first input for which it did."""
    source_by_key: dict[str, Source] = {}
    for source, result in zip(sources, results, strict=True):
        for key in result.comparison.checked:
            source_by_key.setdefault(key, source)
    return source_by_key


def _require_given_keys(
    plan: Plan, sources: Sequence[Source], results: Sequence[InputResult], given_keys: frozenset[str]
) -> list[InputResult]:
    """Return the results, with a failure for each answer that lacks a key which another answer has.

    Suppose that a rewrite gives `runs[].month` for deck 2 but not for deck 1. Deck 1 passed when it was
    checked, since a rewrite may leave a key out. Only now can we see that it forgot the key, and fail deck 1.
    An erratum may be the reason why a key is absent, so such inputs are checked again for that.
    """
    updated = list(results)
    lacking = [
        index for index, result in enumerate(results) if not given_keys.isdisjoint(result.comparison.missing)
    ]
    for index in lacking:
        comparison = results[index].comparison.require_keys(given_keys)
        updated[index] = input_result(plan, results[index].name, comparison)

    check_again = partial(_check_source, plan, given_keys)
    with map_sources(plan, check_again, [sources[index] for index in lacking]) as outcomes:
        for index, result in zip(lacking, _stop_after(plan.max_failures, outcomes), strict=False):
            if result and result.verdict == "erratum":
                updated[index] = result
    return updated


def _require_computed_number(results: list[InputResult]) -> list[InputResult]:
    """Return the results, with passes withdrawn if no answer at all had a computed number or a difference.

    An input keeps its pass only if it has no computed number to give, and its answer has some other value.
    """
    if any(result.comparison.has_computed_number or result.comparison.differences for result in results):
        return results
    updated = []
    for result in results:
        comparison = result.comparison
        proves_nothing = comparison.verdict().decision is Decision.NOTHING_COMPARED or not comparison.stages
        if result.verdict == "passed" and proves_nothing:
            updated.append(replace(result, verdict="nothing to check", message=NO_NUMBER))
        else:
            updated.append(result)
    return updated


def _save_main_failure(
    plan: Plan, sources: Sequence[Source], results: list[InputResult], source_by_key: dict[str, Source]
) -> SavedFailure | None:
    """Shrink and save the input of the main failure, if there is one and the plan names a folder for it."""
    failure = main_failure(plan, results)
    if plan.save_in is None or failure is None:
        return None
    save = partial(save_failure, plan, failure, source_by_key, plan.save_in)
    # Saving runs the input again, so it happens in a worker, as the check did.
    with map_sources(plan, save, [sources[results.index(failure)]]) as outcomes:
        (saved,) = outcomes
    return saved
