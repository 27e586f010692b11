"""Shrink a failing input while it fails in the same way, and save it with a command that repeats it."""

import hashlib
import os
import shlex
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ...engines.workers import stop_requested
from ...writing.files import write_atomically
from ..comparing.outcomes import InputResult
from ..model import CheckInput, Plan, SavedFailure, ShrinkableInput, Source
from .rewrite import command_text
from .single_input import check_input

DIGEST_LENGTH = 8  # Hexadecimal digits in the name of a saved file.


def save_failure(
    plan: Plan, failure: InputResult, source_by_key: Mapping[str, Source], folder: Path, source: Source
) -> SavedFailure:
    """Shrink the input of `source`, whose result was `failure`, and write it into `folder`.

    `source_by_key` has, for each key that the rewrite gave, the first input for which it did.
    """
    original = plan.target.make_input(plan, source)
    smallest, result = _smallest_failing(plan, original, failure, source_by_key)
    paths = [_write_input(plan, smallest, folder)]
    other_source = _source_that_requires_key(plan, smallest, result, source_by_key)
    if other_source is not None:
        paths.append(_write_input(plan, plan.target.make_input(plan, other_source), folder))
    repeat_command = None
    if not plan.function:
        repeat_command = _repeat_command(plan, paths)
        # The command may name a file whose name is not UTF-8, and needs that name's own bytes.
        write_atomically(paths[0].with_suffix(".sh"), os.fsencode(f"{repeat_command}\n"))
    return SavedFailure(result, paths[0], smallest.size, original.size, repeat_command)


def shrink(
    failing: ShrinkableInput, still_fails: Callable[[ShrinkableInput], bool], max_runs: int
) -> ShrinkableInput:
    """Return the smallest part of a failing input that is found within `max_runs` calls of `still_fails`.

    The first smaller input that still fails replaces the input, and the search starts again from there. For
    a deck of runs A B C D in which only B fails: A B fails, then A passes, then B fails, and the search goes
    on inside B. It ends when no smaller input fails.
    """
    tried = {_digest(failing)}
    has_shrunk = True
    while has_shrunk:
        has_shrunk = False
        for candidate in failing.smaller():
            if len(tried) > max_runs or stop_requested():
                return failing
            if candidate.size > failing.size or _digest(candidate) in tried or not candidate.is_applicable:
                continue
            tried.add(_digest(candidate))
            if still_fails(candidate):
                failing = candidate
                has_shrunk = True
                break
    return failing


def _smallest_failing(
    plan: Plan, original: CheckInput, failure: InputResult, source_by_key: Mapping[str, Source]
) -> tuple[CheckInput, InputResult]:
    """Return the smallest input found that fails with the verdict and stage of `failure`, and its result."""
    # Each step for a rewrite that hangs would cost its whole time limit.
    if not isinstance(original, ShrinkableInput) or failure.verdict == "timed out":
        return original, failure
    # The steps skip the costly search for errata, so a failure that errata explain shows as "differs".
    step_verdict = "differs" if failure.errata else failure.verdict

    def still_fails(candidate: ShrinkableInput) -> bool:
        """Return whether a smaller input fails in the same way, and at the same stage."""
        result = check_input(plan, candidate, source_by_key, find_errata=False)
        same_place = result.verdict == step_verdict and result.stage == failure.stage
        return same_place and candidate.fails_alike(result, failure)

    max_runs = plan.target.max_shrink_runs if plan.max_shrink_runs is None else plan.max_shrink_runs
    smallest = shrink(original, still_fails, max_runs)
    if smallest is not original:
        result = check_input(plan, smallest, source_by_key)
        if result.verdict == failure.verdict:
            return smallest, result
    return original, failure


def _source_that_requires_key(
    plan: Plan, failing: CheckInput, failure: InputResult, source_by_key: Mapping[str, Source]
) -> Source | None:
    """Return the source of a second input that is needed to repeat a failure, or None if none is.

    If the answer lacks a key that is only required because the rewrite gave it for another input, then the
    failing input would pass by itself.
    """
    if not failure.stage or not plan.has_rewrite:
        return None
    result_alone = check_input(plan, failing, find_errata=False)
    for key, difference in result_alone.comparison.missing.items():
        if key in source_by_key and difference.stage == failure.stage:
            return source_by_key[key]
    return None


def _digest(test_input: CheckInput) -> str:
    """Return a hash of all that the rewrite is given for an input: its files and its options."""
    options = "".join(test_input.options(Path("input"))).encode()
    content = b"".join([test_input.data(), *test_input.extra_files().values(), options])
    return hashlib.sha256(content).hexdigest()


def _write_input(plan: Plan, test_input: CheckInput, folder: Path) -> Path:
    """Write the files of an input into a folder, named by their hash. Return the path of the main file."""
    path = folder / f"{plan.target.name}-{_digest(test_input)[:DIGEST_LENGTH]}{test_input.suffix}"
    write_atomically(path, test_input.data())
    for ending, data in test_input.extra_files().items():
        write_atomically(path.with_suffix(ending), data)
    return path


def _repeat_command(plan: Plan, paths: Sequence[Path]) -> str:
    """Return the shell command that repeats the check on the saved inputs alone."""
    words = ["fanfold", "check", *plan.target.words()]
    for path in paths:
        words += ["--deck", str(path)]
    if plan.command:
        words += ["--command", command_text(plan.command)]
    if plan.complete:
        words.append("--complete")
    if plan.timeout != Plan.timeout:
        words += ["--timeout", f"{plan.timeout:g}"]
    return shlex.join(words)
