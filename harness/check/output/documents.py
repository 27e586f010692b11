"""Format the result of a check as JSON, and as a report for JUnit and HTML."""

from dataclasses import replace

from ...results import Json, envelope
from ...verdict.documents import verdict_json
from ...verdict.outcomes import Reason
from ...writing.ci_report import CiItem, CiReport
from ...writing.differences import QuotedValue, ShownDifference
from ...writing.table import DisplayTable
from ..comparing.outcomes import AnswerDifference, InputResult
from ..model import CheckResult, Plan, SavedFailure
from ..running.campaign import main_failure
from . import summary


def as_json(check: CheckResult) -> Json:
    """Return the document that `check --json` prints."""
    plan = check.plan
    failure = main_failure(plan, check.inputs)
    return envelope("check", {"size": "the difference divided by its tolerance"}) | {
        "program": plan.target.name,
        "command": None if plan.command is None else list(plan.command),
        "reference": plan.target.reference,
        "seed": plan.seed,
        "corrected": plan.target.corrected_errata(),
        **plan.target.json_keys(),
        **plan.target.result_keys(check.inputs),
        "complete": plan.complete,
        "passed": check.passed,
        **verdict_json(check.verdict),
        "compared": check.verdict.compared,
        "due": check.verdict.total,
        "stages": list(plan.target.stages),
        "stages_compared": summary.stages_compared(check),
        "stage": failure.stage if failure else None,
        "errata": summary.differing_errata(check),
        "planned": check.planned,
        "unchecked": summary.unchecked_keys(check),
        "uncompared": summary.uncompared_keys(check),
        "unknown": summary.unknown_keys(check),
        "saved": _saved_json(check.saved) if check.saved else None,
        "decks": [_input_json(result) for result in check.inputs],
    }


def _saved_json(saved: SavedFailure) -> Json:
    """Return the JSON object for the failing input that was saved."""
    return {"deck": str(saved.path), "cards": saved.size, "repeat": saved.repeat_command}


def _input_json(result: InputResult) -> Json:
    """Return the JSON object for the result of one input."""
    verdict = result.comparison.verdict()
    return {
        "name": result.name,
        "verdict": result.verdict,
        "stage": result.stage,
        "message": result.message,
        "errata": result.errata,
        "compared": verdict.compared,
        "due": verdict.total,
        "within_noise": verdict.count(Reason.WITHIN_NOISE, Reason.VALUE_WITHIN_NOISE),
        "differences": [_difference_json(difference) for difference in result.comparison.differences],
    }


def _difference_json(difference: AnswerDifference) -> Json:
    """Return the JSON object for one difference."""
    return {
        "stage": difference.stage,
        "meaning": difference.meaning,
        "expected": difference.expected,
        "actual": difference.actual,
        "size": difference.size,
    }


def as_ci_report(check: CheckResult) -> CiReport:
    """Return the report for --junit and --html, which has one item for each input."""
    items = [_ci_item(check.plan, result) for result in check.inputs]
    target = check.plan.target
    items += [
        CiItem(target.name, "requirement", "failed", unmet) for unmet in summary.unmet_requirements(check)
    ]
    listings = target.listings(check.inputs)
    title = f"fanfold check {target.name}"
    return CiReport(
        title, summary.conclusions(check), items, listings=listings, worst=_worst_difference(check)
    )


def _worst_difference(check: CheckResult) -> ShownDifference | None:
    """Return the worst difference of the main failure at its earliest stage, or None if it has none."""
    failure = main_failure(check.plan, check.inputs)
    if failure is None or not failure.comparison.differences:
        return None
    at_stage = [each for each in failure.comparison.differences if each.stage == failure.stage]
    shown = _shown_difference(at_stage[0])
    return replace(shown, headline=f"In {failure.name}: {shown.headline}")


def _shown_difference(difference: AnswerDifference) -> ShownDifference:
    """Return a difference for the page, in its lines if the answer was a printout."""
    bare_values = QuotedValue("expected", difference.expected), QuotedValue("actual", difference.actual)
    expected, actual = difference.in_lines or bare_values
    return ShownDifference(f"{difference.meaning} (stage {difference.stage})", expected, actual)


def _ci_item(plan: Plan, result: InputResult) -> CiItem:
    """Return the report's item for one input, with a table of its differences if it has any."""
    comparison = result.comparison
    if result.verdict == "passed":
        verdict = comparison.verdict()
        message = "\n".join([f"{verdict.share}.", *verdict.disclosures])
        return CiItem(plan.target.name, result.name, "passed", message)
    rows = [(each.stage, each.meaning, each.expected, each.actual) for each in comparison.differences]
    table = DisplayTable(("stage", "meaning", "expected", "actual"), rows) if rows else None
    message = summary.describe_failure(plan, result)
    shown = [_shown_difference(difference) for difference in comparison.differences]
    return CiItem(plan.target.name, result.name, "failed", message, table, differences=shown)
