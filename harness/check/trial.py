"""One input's trial: ask the rewrite, judge its answer, and look for errata that explain a difference."""

from collections.abc import Collection
from dataclasses import replace

from .findings import Finding, Trial, Unjudged
from .model import Plan, Problem
from .rewrite import answer_of

MOST_DIFFERENCES = 200


def trial(plan: Plan, problem: Problem, given: Collection[str] = (), explain: bool = True) -> Trial:
    """`given` are the keys that the rewrite gave for other inputs."""

    def owe(finding: Finding) -> Finding:
        return finding.owing(given, plan.complete)

    try:
        if not plan.has_rewrite:
            return verdict_on(plan, problem.name, problem.own_finding())
        answer = answer_of(plan, problem)
        output, problem = answer.output, problem if answer.punch is None else problem.with_punch(answer.punch)
        done = verdict_on(plan, problem.name, owe(problem.judge(output)))
    except Unjudged as why:
        return Trial(problem.name, why.verdict, message=why.message)
    if explain and done.verdict == "differs" and (errata := problem.errata(output, owe)):
        return replace(done, verdict="erratum", errata=errata)
    return done


def verdict_on(plan: Plan, name: str, finding: Finding) -> Trial:
    order = {stage: rank for rank, stage in enumerate(plan.target.stages)}
    found = sorted(finding.differences, key=lambda one: (order[one.stage], -(one.size or 0)))
    return Trial(
        name, "differs" if found else "passed", replace(finding, differences=found[:MOST_DIFFERENCES])
    )
