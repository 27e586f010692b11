"""Whole decks of a program that has a listing, held to its FORTRAN."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random

from ...golden.cases import ROOT
from ...golden.entries import switches
from ...legacy_fortran import loader
from ..engines.program import Deck
from ..engines.run import ProgramRun
from ..engines.running import disagreement, reference_engine, run_fortran, run_port
from ..engines.settings import NO_FORTRAN, Settings, errata_ids
from ..errors import InputError
from ..record import ProgramSubject
from ..run.loading import load_input
from ..writing.results import Json
from .answers import answer_text, json_finding, parse_answer
from .decks import synthetic_deck
from .expected import Expected
from .findings import Difference, Finding
from .model import Plan, Problem, Source, Target
from .printouts import Reference, printout_finding
from .results import expected_result

Judge = Callable[[Reference], Finding]


@dataclass
class ProgramTarget(Target):
    subject: ProgramSubject
    corrected: frozenset[int] = frozenset()
    cases: int | None = None

    def __post_init__(self) -> None:
        self.name = self.subject.name
        self.stages: Mapping[str, str] = self.subject.program.stages
        self.reference = reference_engine()
        self.against = (
            "the FORTRAN" if self.reference == "fortran" else "the port, as the FORTRAN is not built"
        )

    def mended(self) -> list[str]:
        return errata_ids(self.name, self.corrected)

    def words(self) -> list[str]:
        return [self.name, *[f"--corrected={','.join(self.mended())}"] * bool(self.corrected)]

    def sources(self, plan: Plan) -> Sequence[Source]:
        """The user's decks alone; or else the golden ones, and then the synthetic ones by their index."""
        for file in plan.files:
            self.deck(plan, file)
        golden = sorted((ROOT / self.subject.report).glob("*/input.deck"))
        return [*plan.files] or [*golden, *range(plan.decks)]

    def deck(self, plan: Plan, source: Source) -> Deck:
        if isinstance(source, int):
            return synthetic_deck(self.subject, plan.seed, source, self.cases)
        deck = load_input(self.subject, source, Settings(corrected=self.corrected), {})
        if not plan.files:
            deck.name = f"{source.parent.parent.name}-{source.parent.name}"
        return deck

    def problem(self, plan: Plan, source: Source) -> Problem:
        return DeckProblem(self, self.deck(plan, source), in_worker=plan.function is None)


@dataclass
class DeckProblem(Problem):
    target: ProgramTarget
    deck: Deck
    in_worker: bool = False

    def __post_init__(self) -> None:
        self.name = self.deck.name

    def data(self) -> bytes:
        return self.deck.text().encode("ascii")

    def parsed(self) -> Json:
        return self.deck.parsed()

    def smaller(self) -> Iterator[Problem]:
        subject = self.target.subject
        for punch in subject.generate.smaller(self.deck):
            try:
                deck = subject.deck_checks.check_deck(punch(), self.name, self.target.corrected)
            except InputError:
                continue
            yield replace(self, deck=deck)

    @cached_property
    def reference(self) -> Reference:
        settings = Settings(corrected=self.target.corrected)
        return Reference(ProgramRun(self.deck, settings, self.target.reference, in_worker=self.in_worker))

    def expected(self) -> Expected:
        return expected_result(self.reference)

    def judge(self, output: bytes) -> Finding:
        return _judge_for(output)(self.reference)

    def errata(self, output: bytes, owe: Callable[[Finding], Finding]) -> list[str]:
        judge = _judge_for(output)
        return errata_ids(self.target.name, _explaining_errata(self.reference, lambda run: owe(judge(run))))

    def own_finding(self) -> Finding:
        """Our port against the FORTRAN, bit for bit."""
        if not loader.available():
            raise InputError(f"there is nothing to check the port against: {NO_FORTRAN}")
        deck, name = self.deck, self.target.name
        settings = varied_settings(deck, self.target.corrected)
        calls = deck.program.whole(settings)
        port = run_port(name, deck.cards, calls)
        fortran = run_fortran(name, deck.cards, calls, in_worker=self.in_worker)
        count, stages = len(fortran.tape) // 16, {record[3] for record in port.com.out.records}
        finding = Finding(compared=count, due=count, stages=stages & {*deck.program.stages})
        if found := disagreement(fortran, port):
            stage = Reference(ProgramRun(deck, settings)).first_stage_unlike(fortran.reals(), fortran.printer)
            finding.differences.append(Difference(stage, found, "FORTRAN", "port"))
        return finding


def _judge_for(output: bytes) -> Judge:
    text = answer_text(output)
    if not text.lstrip().startswith("{"):
        return lambda reference: printout_finding(reference, text)
    answer = parse_answer(output)
    return lambda reference: json_finding(expected_result(reference), answer)


def _explaining_errata(reference: Reference, judge: Judge) -> frozenset[int]:
    """The fewest switches found whose reversal leaves no difference; none if there are no such."""
    run = reference.run

    def distance(reversed_: frozenset[int], like: Reference | None = reference) -> float:
        settings = replace(run.settings, corrected=run.settings.corrected ^ reversed_)
        return _distance(judge(Reference(ProgramRun(run.deck, settings), like)))

    every = frozenset(entry.number for entry in switches(run.program.name))
    found = every - run.settings.corrected
    if distance(found):
        # Not simply a correct program. Take the switch that helps most, for as long as one helps.
        found, best = frozenset(), _distance(judge(reference))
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
