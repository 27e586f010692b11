"""Sum up the results of all inputs, and word the conclusions that every output shares."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ....golden.entries import register
from ...verdict.model import Verdict
from ...verdict.outcomes import Reason
from ...writing.option_names import in_python
from ...writing.plurals import counted
from ..comparing.outcomes import InputResult
from ..model import CheckResult, Plan, SavedFailure
from ..running.campaign import main_failure

MAX_LISTED_KEYS = 12


def stages_compared(check: CheckResult) -> list[str]:
    """Return, in order, the stages of which something was compared for some input."""
    compared = {stage for result in check.inputs for stage in result.comparison.stages}
    return [stage for stage in check.plan.target.stages if stage in compared]


def unchecked_keys(check: CheckResult) -> list[str]:
    """Return the keys that were expected for some input and that no answer gave, the outermost first."""
    given = {key for result in check.inputs for key in result.comparison.checked}
    left_out = {key for result in check.inputs for key in result.comparison.unchecked}
    never_given = [key for key in left_out if not any(_is_within(given_key, key) for given_key in given)]
    return sorted(never_given, key=lambda key: (key.count("."), key))


def _is_within(key: str, outer_key: str) -> bool:
    """Return whether a key is `outer_key` or lies inside it, as `runs[].year` lies inside `runs`."""
    return key == outer_key or key.startswith((f"{outer_key}.", f"{outer_key}["))


def unknown_keys(check: CheckResult) -> list[str]:
    """Return the keys that some answer gave and that our result does not have."""
    return sorted({key for result in check.inputs for key in result.comparison.unknown})


def uncompared_keys(check: CheckResult) -> list[str]:
    """Return the keys of our result that some answer gave and that a check does not compare."""
    return sorted({key for result in check.inputs for key in result.comparison.uncompared})


def unmet_requirements(check: CheckResult) -> list[str]:
    """Return why the whole check fails apart from its inputs, as when its coverage is too low."""
    return [
        outcome.detail for outcome in check.verdict.outcomes if outcome.reason is Reason.UNMET_REQUIREMENT
    ]


def differing_errata(check: CheckResult) -> list[str]:
    """Return the ids of the errata by which the rewrite differs from the reference on some input."""
    return _sort_errata({erratum for result in check.inputs for erratum in result.errata})


def _sort_errata(ids: Iterable[str]) -> list[str]:
    """Return the ids of errata in the order of their numbers."""
    return sorted(ids, key=lambda erratum: register()[erratum].number)


def describe_failure(plan: Plan, failure: InputResult) -> str:
    """Return why an input failed: by errata, at a stage, or for want of an answer."""
    if failure.errata:
        return f"it differs only by {', '.join(failure.errata)}"
    if failure.comparison.marked_lines:
        return f"the outputs differ for {failure.name}"
    if failure.stage:
        return f"the earliest stage that diverges is {failure.stage} ({plan.target.stages[failure.stage]})"
    return f"{failure.verdict}: {failure.message}"


def conclusions(check: CheckResult) -> list[str]:
    """Return the lines that say what was done and found. The last line is the verdict."""
    plan = check.plan
    failure = main_failure(plan, check.inputs)
    lines = [
        *_scope_lines(check),
        *_caveat_lines(check.verdict),
        *plan.target.notes(plan, check.inputs),
        *_key_lines(check),
        *_errata_lines(check, failure),
    ]
    if check.saved:
        lines += _saved_lines(plan, check.saved)
    if failure and not failure.stage:
        lines.append(f"The first {plan.target.noun} without an answer is {failure.name}.")
    lines.append(_verdict_line(check, failure))
    return lines


def _scope_lines(check: CheckResult) -> list[str]:
    """Return the lines that say what was compared with what, on how many inputs and numbers."""
    plan = check.plan
    target = plan.target
    inputs = counted(len(check.inputs), target.noun)
    if len(check.inputs) < check.planned:
        inputs += f" of {check.planned:,}, then stopped for its failures"
    verdict_counts = Counter(result.verdict for result in check.inputs)
    verdicts = ", ".join(f"{count:,} {verdict}" for verdict, count in verdict_counts.items())
    checked = "The rewrite" if plan.has_rewrite else "The port"
    lines = [f"{checked} against {target.against}: {inputs} ({verdicts})."]

    series = target.describe_inputs(plan)
    if series:
        lines.append(f"The series: {series}.")
    manner = "" if plan.has_rewrite else ", bit for bit, with every line, card and drawing"
    lines.append(f"Numbers compared: {check.verdict.compared:,}{manner}.")
    return lines


def _caveat_lines(verdict: Verdict) -> list[str]:
    """Return the lines on numbers that rounding noise affects, on what was not compared, and the notices."""
    lines = []
    within_noise = verdict.count(Reason.WITHIN_NOISE)
    if within_noise:
        lines.append(f"Of those, right only to within their rounding noise: {within_noise:,}.")
    return [*lines, *verdict.disclosures, *(f"Note: {notice}." for notice in verdict.notices)]


def _key_lines(check: CheckResult) -> list[str]:
    """Return the lines that list the keys which were not compared, one line for each reason."""
    keys_by_heading = {
        "Left unchecked": unchecked_keys(check),
        "Given, but not compared": uncompared_keys(check),
        "Not keys of `run --json`": unknown_keys(check),
    }
    return [f"{heading}: {_list_keys(keys)}." for heading, keys in keys_by_heading.items() if keys]


def _list_keys(keys: Sequence[str]) -> str:
    """Return the first few keys with commas between them, and the count of any others."""
    listed = ", ".join(keys[:MAX_LISTED_KEYS])
    if len(keys) > MAX_LISTED_KEYS:
        listed += f", and {len(keys) - MAX_LISTED_KEYS} more"
        if not in_python():
            listed += " in --json"
    return listed


def _errata_lines(check: CheckResult, failure: InputResult | None) -> list[str]:
    """Return the lines on the errata by which the rewrite differs, with the option that would accept it.

    `failure` is the check's main failure.
    """
    errata = differing_errata(check)
    if not errata:
        return []
    target = check.plan.target
    corrected = set(target.corrected_errata())
    lines = []
    if failure and not failure.errata:
        lines.append(f"Other {target.noun}s differ only by errata:")
    for erratum in errata:
        treatment = "keeps" if erratum in corrected else "does not share"
        lines.append(f"The rewrite {treatment} {erratum}: {register()[erratum].title}.")
    corrected_by_rewrite = _sort_errata(corrected.symmetric_difference(errata))
    return [*lines, "To accept that, check with:", f"  {_corrected_option(corrected_by_rewrite)}"]


def _corrected_option(errata: list[str]) -> str:
    """Return the option that makes the reference correct just these errata."""
    if in_python():
        return f"corrected={errata or False}"
    return f"--corrected={','.join(errata)}" if errata else "no --corrected"


def _saved_lines(plan: Plan, saved: SavedFailure) -> list[str]:
    """Return the lines that say where a failing input was saved, and how to repeat its failure."""
    pieces = plan.target.pieces.removesuffix("s") if saved.size == 1 else plan.target.pieces
    line = f"Saved {saved.path}, {saved.size} {pieces} of {saved.original_size}."
    if saved.repeat_command:
        return [f"{line} To repeat:", f"  {saved.repeat_command}"]
    return [line]


def _verdict_line(check: CheckResult, failure: InputResult | None) -> str:
    """Return the last line: the cause of the main `failure`, or how much was compared if there is none."""
    if failure:
        if failure.errata:
            failure = replace(failure, errata=differing_errata(check))  # Each deck may show other errata.
        return f"Failed: {describe_failure(check.plan, failure)}."
    if unmet_requirements(check):
        return f"Failed: {'; '.join(unmet_requirements(check))}."
    if not any(result.comparison.has_computed_number for result in check.inputs):
        return "Passed, but no computed number was due."
    coverage = f"{check.verdict.compared:,} of {check.verdict.total:,} numbers"
    stage_count = len(check.plan.target.stages)
    if stage_count > 1:
        coverage += f", in {len(stages_compared(check))} of {stage_count} stages"
    return f"Passed: {coverage}."
