"""Whole decks of a program that has a listing, held to its FORTRAN."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from random import Random

from ....golden.cases import ROOT
from ....golden.entries import switches
from ....legacy_fortran import loader
from ...descriptor import ProgramSubject
from ...engines.build import compiler, explain_disagreement
from ...engines.program import Deck
from ...engines.reference import ReferenceRun
from ...engines.run import ProgramRun
from ...engines.running import disagreement, reference_engine, run_fortran, run_port
from ...engines.settings import NO_FORTRAN, Settings, errata_ids
from ...errors import InputError
from ...results import Json
from ...run.loading import load_input
from ..comparing.expected import ExpectedAnswer
from ..comparing.outcomes import AnswerComparison, AnswerDifference, InputResult
from ..generating import BoundaryDeck, synthetic_deck
from ..methods.run_options import table_options
from ..model import CheckInput, Plan, ShrinkableInput, Source, Target
from .expected_run import ExpectedRun
from .judging import Reply, judged

Judge = Callable[[ReferenceRun], AnswerComparison]
PORT = "our port"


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

    def corrected_errata(self) -> list[str]:
        return errata_ids(self.name, self.corrected)

    def words(self) -> list[str]:
        return [self.name, *[f"--corrected={','.join(self.corrected_errata())}"] * bool(self.corrected)]

    def json_keys(self) -> Json:
        return {"compiler": compiler()}

    def notes(self, trials: Sequence[InputResult]) -> list[str]:
        parted = any(found.actual == PORT for done in trials for found in done.comparison.differences)
        return [explain_disagreement(self.name)] if parted else []

    def golden(self) -> list[Path]:
        return sorted((ROOT / self.subject.report).glob("*/input.deck"))

    def boundaries(self, plan: Plan) -> list[BoundaryDeck]:
        room = self.subject.boundaries
        return [*room.BOUNDARY_DECKS, *(room.PORT_ONLY_DECKS if plan.checks_port else ())]

    def describe_inputs(self, plan: Plan) -> str:
        if plan.files:
            return ""
        counts = len(self.golden()), len(self.boundaries(plan)), plan.decks
        return "{} golden, {} on a boundary and {:,} generated".format(*counts)

    def sources(self, plan: Plan) -> Sequence[Source]:
        """The user's decks alone; or else the golden ones, the boundaries and the synthetic ones.

        A boundary is named by its index from the end of their list.
        """
        for file in plan.files:
            self.deck(plan, file)
        return [*plan.files] or [*self.golden(), *range(-len(self.boundaries(plan)), plan.decks)]

    def deck(self, plan: Plan, source: Source) -> Deck:
        if isinstance(source, Path):
            options = table_options(self.subject, source, plan.options) if plan.options else {}
            deck = load_input(self.subject, source, Settings(corrected=self.corrected), options)
            if not plan.files:
                deck.name = f"{source.parent.parent.name}-{source.parent.name}"
            return deck
        if source >= 0:
            return synthetic_deck(self.subject, plan.seed, source, self.cases, not plan.checks_port)
        boundary = self.boundaries(plan)[source]
        return self.subject.deck_checks.check_deck(boundary.punch(), f"boundary-{boundary.name}")

    def port_settings(self, plan: Plan, source: Source, deck: Deck) -> Settings:
        if isinstance(source, int) and source < 0:
            boundary = self.boundaries(plan)[source]
            return Settings(corrected=self.corrected or boundary.corrected, updown=boundary.updown)
        return varied_settings(deck, self.corrected)

    def make_input(self, plan: Plan, source: Source) -> CheckInput:
        deck = self.deck(plan, source)
        own = self.port_settings(plan, source, deck) if plan.checks_port else None
        return DeckInput(self, deck, own)


@dataclass
class DeckInput(ShrinkableInput):
    target: ProgramTarget
    deck: Deck
    port_settings: Settings | None = None
    punch: bytes | None = None

    def __post_init__(self) -> None:
        self.name = self.deck.name

    def data(self) -> bytes:
        return self.deck.text().encode("ascii")

    def parsed(self) -> Json:
        return self.deck.parsed()

    def smaller(self) -> Iterator[ShrinkableInput]:
        subject = self.target.subject
        for punch in subject.generate.smaller(self.deck):
            try:
                deck = subject.deck_checks.check_deck(punch(), self.name, self.target.corrected)
            except InputError:
                continue
            yield replace(self, deck=deck)

    @cached_property
    def reference(self) -> ReferenceRun:
        settings = Settings(corrected=self.target.corrected)
        return ReferenceRun(ProgramRun(self.deck, settings, self.target.reference))

    def expected(self) -> ExpectedAnswer:
        subject, run = self.target.subject, self.reference.run
        ties = subject.expected.ambiguous_roundings(self.deck, run.settings.corrected)
        return ExpectedRun(subject, ReferenceRun(run, roundings=ties)).expected()

    def with_punch(self, cards: bytes) -> CheckInput:
        return replace(self, punch=cards)

    def judge(self, output: bytes) -> AnswerComparison:
        return judged(self.target.subject, self.reference, Reply(output, self.punch))

    def errata(self, output: bytes, owe: Callable[[AnswerComparison], AnswerComparison]) -> list[str]:
        subject, reply = self.target.subject, Reply(output, self.punch)
        found = _explaining_errata(self.reference, lambda reference: owe(judged(subject, reference, reply)))
        return errata_ids(subject.name, found)

    def check_port(self) -> AnswerComparison:
        """Our port against the FORTRAN, bit for bit."""
        if not loader.available():
            raise InputError(f"there is nothing to check the port against: {NO_FORTRAN}")
        deck, name = self.deck, self.target.name
        settings = self.port_settings or Settings()
        calls = deck.program.main_calls(settings)
        port = run_port(name, deck.cards, calls)
        fortran = run_fortran(name, deck.cards, calls)
        count, stages = len(fortran.tape) // 16, {record[3] for record in port.com.out.records}
        finding = AnswerComparison(compared=count, due=count, stages=stages & {*deck.program.stages})
        if found := disagreement(fortran, port):
            stage = ReferenceRun(ProgramRun(deck, settings)).first_differing_stage(
                fortran.reals(), fortran.printer
            )
            finding.differences.append(AnswerDifference(stage, found, "the FORTRAN", PORT))
        return finding


def _explaining_errata(reference: ReferenceRun, judge: Judge) -> frozenset[int]:
    """The fewest switches found whose reversal leaves no difference; none if there are no such."""
    run = reference.run

    def distance(reversed_: frozenset[int], like: ReferenceRun | None = reference) -> float:
        return _distance(judge(reference.with_corrections(run.settings.corrected ^ reversed_, like)))

    every = frozenset(entry.number for entry in switches(run.program.name))
    found = every - run.settings.corrected
    if (left := judge(reference.with_corrections(run.settings.corrected ^ found, reference))).differences:
        own = judge(reference)
        if found != every:
            left = judge(reference.with_corrections(run.settings.corrected ^ every, reference))
        # A number that no switch moves is a fault of the rewrite's own.
        unmoved = {(one.meaning, one.expected) for one in own.differences if one.size}
        if any((one.meaning, one.expected) in unmoved for one in left.differences):
            return frozenset()
        # Not simply a correct program. Take the switch that helps most, for as long as one helps.
        found, best = frozenset(), _distance(own)
        while best:
            nearest, number = min(((distance(found | {k}), k) for k in every - found), default=(best, 0))
            if nearest >= best:
                return frozenset()
            found, best = found | {number}, nearest
    for number in sorted(found):
        if not distance(found - {number}):
            found -= {number}
    return found if not distance(found, like=None) else frozenset()


def _distance(finding: AnswerComparison) -> float:
    return sum(1 + math.log1p(min(found.size or 1e6, 1e12)) for found in finding.differences)


def varied_settings(deck: Deck, corrected: frozenset[int] = frozenset()) -> Settings:
    """For the port: one deck in three also mends errata at random, and some turn the plate over."""
    random = Random(deck.text())
    if not corrected and random.random() < 1 / 3:
        corrected = frozenset(entry.number for entry in switches(deck.program.name) if random.random() < 0.6)
    return Settings(corrected=corrected, updown=random.choice([2, 3, *[21] * 8]))
