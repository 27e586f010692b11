"""Makes a failing input smaller while it fails in the same way, and saves it with its command."""

import hashlib
import shlex
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ...engines.workers import stop_requested
from ...writing.files import write_atomically
from ..comparing.outcomes import InputResult
from ..model import CheckInput, Plan, SavedDeck, ShrinkableInput, Source
from .single_input import check_input

STEPS = 60  # Runs of the rewrite. A count, not a time, so that every machine saves the same input.
PLACEHOLDERS = ("{deck}", "{table}", "{json}", "{options}", "{punch}")


def shrink(problem: CheckInput, still_fails: Callable[[CheckInput], bool]) -> CheckInput:
    if not isinstance(problem, ShrinkableInput):
        return problem
    tried = {_digest(problem)}
    while True:
        for candidate in problem.smaller():
            if len(tried) > STEPS or stop_requested():
                return problem
            if candidate.size > problem.size or _digest(candidate) in tried or candidate.idle:
                continue
            tried.add(_digest(candidate))
            if still_fails(candidate):
                problem = candidate
                break
        else:
            return problem


def save_failure(
    plan: Plan, failure: InputResult, givers: Mapping[str, Source], folder: Path, source: Source
) -> SavedDeck:
    """`givers` has, for each key, the first input for which the rewrite gave it."""

    def still_fails(candidate: CheckInput) -> bool:
        again = check_input(plan, candidate, givers, explain=False)
        return (again.verdict, again.stage) == (
            "differs" if failure.errata else failure.verdict,
            failure.stage,
        )

    original = problem = plan.target.make_input(plan, source)
    last = failure
    # Each step of a rewrite that hangs would cost its whole time limit.
    if failure.verdict != "timed out" and (smaller := shrink(original, still_fails)) is not original:
        again = check_input(plan, smaller, givers)
        if again.verdict == failure.verdict:
            problem, last = smaller, again
    paths = [_write(plan, problem, folder)]
    if last.stage and plan.has_rewrite:
        # A key that is only owed because another input has it needs that input, to fail again.
        missing = check_input(plan, problem, explain=False).comparison.missing
        owed = [key for key, found in missing.items() if key in givers and found.stage == last.stage]
        paths += [_write(plan, plan.target.make_input(plan, givers[key]), folder) for key in owed[:1]]
    repeat = None if plan.function else _repeating(plan, paths)
    if repeat:
        write_atomically(paths[0].with_suffix(".sh"), f"{repeat}\n")
    return SavedDeck(last, paths[0], problem.size, original.size, repeat)


def _digest(problem: CheckInput) -> str:
    options = "".join(problem.options(Path("input"))).encode()
    return hashlib.sha256(b"".join([problem.data(), *problem.extra_files().values(), options])).hexdigest()


def _write(plan: Plan, problem: CheckInput, folder: Path) -> Path:
    path = folder / f"{plan.target.name}-{_digest(problem)[:8]}{problem.suffix}"
    write_atomically(path, problem.data())
    for ending, data in problem.extra_files().items():
        write_atomically(path.with_suffix(ending), data)
    return path


def command_text(words: Sequence[str]) -> str:
    return " ".join(word if word in PLACEHOLDERS else shlex.quote(word) for word in words)


def _repeating(plan: Plan, paths: Sequence[Path]) -> str:
    words = ["fanfold", "check", *plan.target.words()]
    for path in paths:
        words += ["--deck", str(path)]
    if plan.command:
        words += ["--command", command_text(plan.command)]
    if plan.complete:
        words += ["--complete"]
    if plan.timeout != Plan.timeout:
        words += ["--timeout", f"{plan.timeout:g}"]
    return shlex.join(words)
