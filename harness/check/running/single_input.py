"""Check one input: run the rewrite, judge its answer, and look for errata that explain any difference."""

from collections.abc import Collection
from dataclasses import replace

from ...verdict.model import Decision
from ..comparing.outcomes import AnswerComparison, InputResult, NoAnswer
from ..model import CheckInput, InputWithErrata, Plan, PunchingInput
from .rewrite import run_rewrite

MAX_DIFFERENCES = 200  # Kept for one input.


def check_input(
    plan: Plan, test_input: CheckInput, given_keys: Collection[str] = (), find_errata: bool = True
) -> InputResult:
    """Run the rewrite on one input, or else our port, and return the verdict.

    `given_keys` are the keys that the rewrite gave for other inputs, and so must give for this one. Without
    `find_errata`, the costly search for errata is skipped, and the verdict is never "erratum".
    """

    def require_keys(comparison: AnswerComparison) -> AnswerComparison:
        """Return a copy of the comparison in which each missing required key is a difference."""
        return comparison.require_keys(given_keys, plan.complete)

    try:
        if not plan.has_rewrite:
            return input_result(plan, test_input.name, test_input.check_port())
        answer = run_rewrite(plan, test_input)
        if answer.punch is not None:
            if not isinstance(test_input, PunchingInput):
                raise NoAnswer("crashed", "{punch} is only for whole decks of a program")
            test_input = test_input.with_punch(answer.punch)
        result = input_result(plan, test_input.name, require_keys(test_input.judge(answer.output)))
    except NoAnswer as reason:
        return InputResult(test_input.name, reason.verdict, message=reason.message)
    if find_errata and result.verdict == "differs" and isinstance(test_input, InputWithErrata):
        errata = test_input.explaining_errata(answer.output, require_keys)
        if errata:
            return replace(result, verdict="erratum", errata=errata)
    return result


def input_result(plan: Plan, name: str, comparison: AnswerComparison) -> InputResult:
    """Return the verdict on a comparison, with its differences sorted by stage and then worst first."""
    stage_rank = {stage: rank for rank, stage in enumerate(plan.target.stages)}
    differences = sorted(
        comparison.differences,
        key=lambda difference: (stage_rank[difference.stage], -(difference.size or 0)),
    )
    comparison = replace(comparison, differences=differences).shortened(MAX_DIFFERENCES)
    # One input may have nothing to compare, provided that another has. The whole check sees to that.
    fails = comparison.verdict(plan.complete).decision in (Decision.FAILED, Decision.INCOMPLETE)
    return InputResult(name, "differs" if fails else "passed", comparison)
