"""One deck's trial: of a rewrite against the reference, or of our port against the FORTRAN."""

import json
import math
from collections.abc import Callable
from dataclasses import replace
from random import Random

from ...golden.entries import switches
from ..engines.program import Deck
from ..engines.run import ProgramRun
from ..engines.running import disagreement, reference_engine, run_fortran, run_port
from ..engines.settings import Settings, errata_ids
from ..errors import InputError
from ..reading.text import decode
from .answers import json_finding
from .model import Difference, Finding, Plan, Trial
from .printouts import Reference, printout_finding
from .rewrite import ask

Judge = Callable[[Reference], Finding]


def trial(plan: Plan, deck: Deck, explain: bool = True) -> Trial:
    """To be called in a worker process. `explain` looks for errata that account for a difference."""
    if plan.command is None:
        return _port_trial(plan, deck)
    answer = ask(plan.command, deck, plan.timeout)
    if answer.failure:
        return Trial(deck.name, answer.failure, message=answer.message)
    try:
        judge = _judge_for(answer.output)
    except InputError as error:
        return Trial(deck.name, "nothing to check", message=str(error))
    reference = Reference(
        ProgramRun(deck, Settings(corrected=plan.corrected), reference_engine(), in_worker=True)
    )
    finding = judge(reference)
    order = list(deck.program.stages)
    finding.differences.sort(key=lambda found: (order.index(found.stage), -(found.size or 0)))
    if not finding.compared:
        message = "its output has no computed number that the printout or `run --json` has"
        return Trial(deck.name, "nothing to check", replace(finding, differences=[]), message)
    if not finding.differences:
        return Trial(deck.name, "passed", finding)
    errata = _explaining_errata(reference, judge, finding) if explain else frozenset()
    return Trial(
        deck.name, "erratum" if errata else "differs", finding, errata=errata_ids(plan.program, errata)
    )


def _judge_for(output: bytes) -> Judge:
    if not output.strip():
        raise InputError("it printed nothing")
    text = decode(output, "its output")
    if not text.lstrip().startswith("{"):
        return lambda reference: printout_finding(reference, text)
    try:
        answer = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"its output is not valid JSON: {error}") from None
    return lambda reference: json_finding(reference, answer)


def _explaining_errata(reference: Reference, judge: Judge, finding: Finding) -> frozenset[int]:
    """The fewest switches found whose reversal leaves no difference; none if there are no such."""
    run = reference.run

    def distance(reversed_: frozenset[int], like: Reference | None = reference) -> float:
        settings = replace(run.settings, corrected=run.settings.corrected ^ reversed_)
        return _distance(judge(Reference(ProgramRun(run.deck, settings), like)))

    every = frozenset(entry.number for entry in switches(run.program.name))
    found = every - run.settings.corrected
    if distance(found):
        # Not simply a correct program. Take the switch that helps most, for as long as one helps.
        found, best = frozenset(), _distance(finding)
        while best:
            nearest, number = min(((distance(found | {k}), k) for k in every - found), default=(best, 0))
            if nearest >= best:
                return frozenset()
            found, best = found | {number}, nearest
    for number in sorted(found):
        if not distance(found - {number}):
            found -= {number}
    return found if not distance(found, like=None) else frozenset()


def _distance(finding: Finding) -> float:
    return sum(1 + math.log1p(min(found.size or 1e6, 1e12)) for found in finding.differences)


def varied_settings(deck: Deck, corrected: frozenset[int] = frozenset()) -> Settings:
    """For the port: one deck in three also mends errata at random, and some turn the plate over."""
    random = Random(deck.text())
    if not corrected and random.random() < 1 / 3:
        corrected = frozenset(entry.number for entry in switches(deck.program.name) if random.random() < 0.6)
    return Settings(corrected=corrected, updown=random.choice([2, 3, *[21] * 8]))


def _port_trial(plan: Plan, deck: Deck) -> Trial:
    settings = varied_settings(deck, plan.corrected)
    calls = deck.program.whole(settings)
    port = run_port(plan.program, deck.cards, calls)
    fortran = run_fortran(plan.program, deck.cards, calls, in_worker=True)
    finding = Finding(compared=len(fortran.tape) // 16, checked={"everything that is written"})
    if found := disagreement(fortran, port):
        stage = Reference(ProgramRun(deck, settings)).first_stage_unlike(fortran.reals(), fortran.printer)
        finding.differences.append(Difference(stage, found, "FORTRAN", "port"))
    return Trial(deck.name, "differs" if found else "passed", finding)
