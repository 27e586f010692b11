"""Sum up the results of all inputs, and word the conclusions that every output shares."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ....golden.entries import register
from ....port.wording import short_list
from ...verdict.model import Verdict
from ...verdict.outcomes import Reason
from ...writing.option_names import in_python
from ...writing.plurals import counted
from ..comparing.outcomes import InputResult, InputVerdict
from ..model import CheckResult, Plan, SavedFailure
from ..running.campaign import main_failure

MAX_LISTED_KEYS = 4
# How the summary counts the inputs that have each verdict, as in "5 differed".
_INPUT_VERDICT_WORDS: dict[InputVerdict, str] = {
    "passed": "passed",
    "differs": "differed",
    "erratum": "differed only by errata",
    "crashed": "crashed",
    "timed out": "timed out",
    "nothing to check": "gave nothing to compare",
}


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
        return f"the rewrite differs only by {', '.join(failure.errata)}"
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
        *_stage_lines(check),
        *_key_lines(check),
        *_errata_lines(check, failure),
    ]
    if check.saved:
        lines += _saved_lines(plan, check.saved)
    if failure and not failure.stage:
        lines.append(f"The first {plan.target.noun} for which the rewrite gave no answer is {failure.name}.")
    lines.append(explained_verdict(check).headline)
    return lines


def _scope_lines(check: CheckResult) -> list[str]:
    """Return the lines that say what was compared with what, on how many inputs and numbers."""
    plan = check.plan
    target = plan.target
    verdict_counts = Counter(result.verdict for result in check.inputs)
    tally = ", ".join(f"{count:,} {_INPUT_VERDICT_WORDS[word]}" for word, count in verdict_counts.items())
    checked = "the rewrite" if plan.has_rewrite else "the port"
    lines = [
        f"Compared {checked} with {target.against} on {counted(len(check.inputs), target.noun)}: {tally}."
    ]
    if not_run := check.planned - len(check.inputs):
        failures = counted(len(check.inputs) - verdict_counts["passed"], f"failing {target.noun}")
        verb = "was" if not_run == 1 else "were"
        lines.append(f"Stopped after {failures}; {counted(not_run, target.noun)} {verb} not run.")
    if origins := target.describe_inputs(plan):
        lines.append(f"The {target.noun}s: {origins}.")
    if not plan.has_rewrite:
        lines.append("Numbers were compared bit for bit, and so was every line, punched card and drawing.")
    if not check.passed:  # The verdict of a pass has this count.
        lines.append(f"Numbers compared: {check.verdict.compared:,}.")
    return lines


def _caveat_lines(verdict: Verdict) -> list[str]:
    """Return the lines on numbers that rounding noise affects, on what was not compared, and the notices."""
    lines = []
    if within_noise := verdict.count(Reason.WITHIN_NOISE):
        lines.append(f"Numbers that agree only to within their rounding noise: {within_noise:,}.")
    return [*lines, *verdict.disclosures, *verdict.notice_sentences]


def _stage_lines(check: CheckResult) -> list[str]:
    """Return a line that names the stages of which nothing was compared, if some others were compared."""
    compared = stages_compared(check)
    left_out = [stage for stage in check.plan.target.stages if stage not in compared]
    if compared and left_out:
        return [f"Stages not compared: {', '.join(left_out)}."]
    return []


def _key_lines(check: CheckResult) -> list[str]:
    """Return the lines that list the keys which were not compared, one line for each reason."""
    keys_by_heading = {
        "Keys that the rewrite never gave": unchecked_keys(check),
        "Keys that the rewrite gave, but that are never compared": uncompared_keys(check),
        "Keys that the rewrite gave, but that `run --json` does not have": unknown_keys(check),
    }
    return [f"{heading}: {_list_keys(keys)}." for heading, keys in keys_by_heading.items() if keys]


def _list_keys(keys: Sequence[str]) -> str:
    """Return the first few keys with commas between them, and the count of any others."""
    listed = short_list(keys, MAX_LISTED_KEYS, longest=None)
    if len(keys) > MAX_LISTED_KEYS and not in_python():
        listed += " (--json lists them all)"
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
        treatment = "keeps" if erratum in corrected else "corrects"
        lines.append(f"The rewrite {treatment} {erratum}: {register()[erratum].title}.")
    corrected_by_rewrite = _sort_errata(corrected.symmetric_difference(errata))
    return [
        *lines,
        "If that is intended, run the check with:",
        f"  {_corrected_option(corrected_by_rewrite)}",
    ]


def _corrected_option(errata: list[str]) -> str:
    """Return the option that makes the reference correct just these errata."""
    if in_python():
        return f"corrected={errata or False}"
    return f"--corrected={','.join(errata)}" if errata else "no --corrected"


def _saved_lines(plan: Plan, saved: SavedFailure) -> list[str]:
    """Return the lines that say where a failing input was saved, and how to repeat its failure."""
    line = f"Saved the failing {plan.target.noun} as {saved.path}"
    if saved.size < saved.original_size:
        line += f", cut down from {saved.original_size:,} {plan.target.pieces} to {saved.size:,}"
    if saved.repeat_command:
        return [f"{line}. To repeat the failure:", f"  {saved.repeat_command}"]
    return [f"{line}."]


def explained_verdict(check: CheckResult) -> Verdict:
    """Return the check's verdict for every output, with the cause of a failure or the scope of a pass."""
    if failure := main_failure(check.plan, check.inputs):
        if failure.errata:
            failure = replace(failure, errata=differing_errata(check))  # Each deck may show other errata.
        return replace(check.verdict, cause=describe_failure(check.plan, failure))
    if unmet_requirements(check):
        return replace(check.verdict, cause="; ".join(unmet_requirements(check)))
    if not any(result.comparison.has_computed_number for result in check.inputs):
        return replace(check.verdict, scope="but these inputs lead to no computed number")
    stage_count = len(check.plan.target.stages)
    scope = f"in {len(stages_compared(check))} of {stage_count} stages" if stage_count > 1 else ""
    return replace(check.verdict, scope=scope)
