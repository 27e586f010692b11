"""One input's trial: ask the rewrite, judge its answer, and look for errata that explain a difference."""

from collections.abc import Collection
from dataclasses import replace

from ..comparing.outcomes import AnswerComparison, InputResult, NoAnswer
from ..model import CheckInput, Plan
from .rewrite import answer_of

MOST_DIFFERENCES = 200


def check_input(
    plan: Plan, problem: CheckInput, given: Collection[str] = (), explain: bool = True
) -> InputResult:
    """`given` are the keys that the rewrite gave for other inputs."""

    def owe(finding: AnswerComparison) -> AnswerComparison:
        return finding.owing(given, plan.complete)

    try:
        if not plan.has_rewrite:
            return verdict_on(plan, problem.name, problem.check_port())
        answer = answer_of(plan, problem)
        output, problem = answer.output, problem if answer.punch is None else problem.with_punch(answer.punch)
        done = verdict_on(plan, problem.name, owe(problem.judge(output)))
    except NoAnswer as why:
        return InputResult(problem.name, why.verdict, message=why.message)
    if explain and done.verdict == "differs" and (errata := problem.errata(output, owe)):
        return replace(done, verdict="erratum", errata=errata)
    return done


def verdict_on(plan: Plan, name: str, finding: AnswerComparison) -> InputResult:
    order = {stage: rank for rank, stage in enumerate(plan.target.stages)}
    found = sorted(finding.differences, key=lambda one: (order[one.stage], -(one.size or 0)))
    return InputResult(
        name, "differs" if found else "passed", replace(finding, differences=found[:MOST_DIFFERENCES])
    )
