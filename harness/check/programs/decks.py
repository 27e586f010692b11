"""The target and the inputs for checking a rewrite of a program, or our port, on whole decks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from random import Random
from typing import Self

from ....golden.cases import ROOT
from ....golden.entries import switches
from ...descriptor import ProgramSubject
from ...engines.agreement import require_agreement
from ...engines.build import compiler, explain_disagreement
from ...engines.errata_search import ErrataSearch
from ...engines.program import Deck
from ...engines.reference import ReferenceRun
from ...engines.run import ProgramRun
from ...engines.running import (
    disagreement,
    reference_engine,
    run_fortran,
    run_port,
    same_bits,
    why_no_fortran,
)
from ...engines.settings import Settings, errata_ids
from ...errors import InputError
from ...protocols.expected import ExpectedAnswer
from ...protocols.expected_run import ExpectedRun
from ...protocols.generating import BoundaryDeck
from ...results import Json
from ...run.loading import load_input
from ...verdict.outcomes import Outcome, Reason
from ..card_styles import in_styles_of
from ..comparing.outcomes import AnswerComparison, AnswerDifference, InputResult, details_of
from ..generating import synthetic_deck
from ..model import (
    BoundaryIndex,
    CheckInput,
    InputWithErrata,
    Plan,
    PunchingInput,
    RequireKeys,
    ShrinkableInput,
    Source,
    Target,
)
from ..table_options import parse_table_options
from .expected_answer import expected_answer
from .judging import DeckAnswer, judge_answer

# When the port is checked: the share of decks that run with errata corrected, and the chance of each erratum.
SHARE_WITH_CORRECTIONS = 1 / 3
CHANCE_OF_CORRECTION = 0.6


class EnginesDisagree:
    """The `details` of a comparison in which our port does not match the FORTRAN."""


@dataclass
class ProgramTarget(Target):
    """A program that has a listing. The reference is its FORTRAN, or its port if the FORTRAN cannot run."""

    subject: ProgramSubject
    corrected: frozenset[int] = frozenset()  # The errata that the reference corrects.
    cases: int | None = None  # The number of cases in each generated deck, if the user fixed it.

    def __post_init__(self) -> None:
        """Choose the engine to compare with: the FORTRAN, or the port with a notice if that cannot run."""
        self.name = self.subject.name
        self.stages: Mapping[str, str] = self.subject.program.stages
        self.reference = reference_engine()
        if self.reference == "fortran":
            self.against = "the FORTRAN"
        else:
            self.against = "the port (the FORTRAN cannot run)"
            self.notices = [f"the port is the reference; {why_no_fortran()}"]

    def corrected_errata(self) -> list[str]:
        """Return the ids of the errata that the reference corrects."""
        return errata_ids(self.name, self.corrected)

    def words(self) -> list[str]:
        """Return the arguments of `fanfold check` that name this program and its corrected errata."""
        if not self.corrected:
            return [self.name]
        return [self.name, f"--corrected={','.join(self.corrected_errata())}"]

    def json_keys(self) -> Json:
        """Return the compiler that built the FORTRAN, as a key for the JSON."""
        return {"compiler": compiler()}

    def notes(self, plan: Plan, results: Sequence[InputResult]) -> list[str]:
        """Return a line with the likely cause, if our port did not match the FORTRAN on some deck."""
        if details_of(results, EnginesDisagree):
            return [explain_disagreement(self.name)]
        return []

    def golden_decks(self) -> list[Path]:
        """Return the paths of the decks of the report's golden cases."""
        return sorted((ROOT / self.subject.report).glob("*/input.deck"))

    def boundary_decks(self, plan: Plan) -> list[BoundaryDeck]:
        """Return the boundary decks of a plan. A check of our port has more than a check of a rewrite."""
        decks = list(self.subject.boundaries.BOUNDARY_DECKS)
        if plan.checks_port:
            decks += self.subject.boundaries.PORT_ONLY_DECKS
        return decks

    def describe_inputs(self, plan: Plan) -> str:
        """Return how many decks of each kind are checked, or "" if the decks are the user's."""
        if plan.files:
            return ""
        golden = len(self.golden_decks())
        boundaries = len(self.boundary_decks(plan))
        return (
            f"{golden} from the report, {boundaries} with values on the program's thresholds, "
            f"and {plan.decks:,} generated"
        )

    def sources(self, plan: Plan) -> Sequence[Source]:
        """Return the user's files if there are any, and otherwise the golden, boundary and random decks."""
        if plan.files:
            for file in plan.files:
                self.deck(plan, file)  # Refuse a bad file before anything is run.
            return list(plan.files)
        boundaries = map(BoundaryIndex, range(len(self.boundary_decks(plan))))
        return [*self.golden_decks(), *boundaries, *range(plan.decks)]

    def deck(self, plan: Plan, source: Source) -> Deck:
        """Read, punch or generate the deck of a source."""
        if isinstance(source, Path):
            return self._read_deck(plan, source)
        if isinstance(source, BoundaryIndex):
            boundary = self.boundary_decks(plan)[source.position]
            return self.subject.deck_checks.check_deck(boundary.punch(), f"boundary-{boundary.name}")
        return synthetic_deck(self.subject, plan.seed, source, self.cases, for_rewrite=not plan.checks_port)

    def _read_deck(self, plan: Plan, path: Path) -> Deck:
        """Read a user's deck or table, or a golden deck, which is named after its report and its figure."""
        options = {}
        if plan.options:
            options = parse_table_options(self.subject, self.subject.name, path, plan.options)
        deck = load_input(self.subject, path, Settings(corrected=self.corrected), options)
        if not plan.files:
            figure_folder = path.parent
            deck.name = f"{figure_folder.parent.name}-{figure_folder.name}"
        return deck

    def port_settings(self, plan: Plan, source: Source, deck: Deck) -> Settings:
        """Return the settings with which our port is compared with the FORTRAN on the deck of a source."""
        if isinstance(source, BoundaryIndex):
            boundary = self.boundary_decks(plan)[source.position]
            return boundary.settings(self.corrected)
        return varied_settings(deck, self.corrected)

    def make_input(self, plan: Plan, source: Source) -> CheckInput:
        """Return the deck of a source as an input of the check."""
        deck = self.deck(plan, source)
        port_settings = self.port_settings(plan, source, deck) if plan.checks_port else None
        return DeckInput(self, deck, port_settings=port_settings)


@dataclass
class ProgramInput(ShrinkableInput):
    """An input that is made from one deck of a program, and is shrunk by cutting that deck down."""

    target: ProgramTarget
    deck: Deck

    def __post_init__(self) -> None:
        """Name the input after its deck."""
        self.name = self.deck.name

    def data(self) -> bytes:
        """Return the deck's cards, one to a line. A last closing card that the deck left out stays out."""
        cards = self.deck.cards[:-1] if self.deck.read[-1].is_supplied else self.deck.cards
        return "".join(f"{card}\n" for card in cards).encode("ascii")

    def smaller(self) -> Iterator[Self]:
        """Yield a copy of this input for each valid deck that is a part of its deck, the smallest first."""
        subject = self.target.subject
        check_deck = partial(subject.deck_checks.check_deck, name=self.name, corrected=self.target.corrected)
        for punch in subject.generate.smaller(self.deck):
            try:
                deck = check_deck(in_styles_of(check_deck(punch()).read, self.deck.read))
            except InputError:
                continue
            yield replace(self, deck=deck)


@dataclass
class DeckInput(ProgramInput, PunchingInput, InputWithErrata):
    """A deck that a rewrite of the whole program is run on."""

    port_settings: Settings | None = None  # Only when it is our port that is checked.
    punch: bytes | None = None  # What the rewrite wrote to {punch}.

    @cached_property
    def reference(self) -> ReferenceRun:
        """Return the run of the deck on the reference engine. Raise InputError if our engines disagree."""
        settings = Settings(corrected=self.target.corrected)
        run = ProgramRun(self.deck, settings, self.target.reference)
        require_agreement(run)
        return ReferenceRun(run)

    def parsed(self) -> Json:
        """Return the deck in parsed form, which is `{json}`."""
        return self.deck.parsed()

    def expected(self) -> ExpectedAnswer:
        """Return the expected answer for an unknown rewrite, for which each ambiguous rounding is noise."""
        subject = self.target.subject
        run = self.reference.run
        roundings = subject.expected.ambiguous_roundings(self.deck, run.settings.corrected)
        return expected_answer(subject, ExpectedRun(ReferenceRun(run, roundings=roundings)))

    def with_punch(self, cards: bytes) -> CheckInput:
        """Return a copy that also judges the `cards` which the rewrite wrote to `{punch}`."""
        return replace(self, punch=cards)

    def judge(self, output: bytes) -> AnswerComparison:
        """Compare the rewrite's JSON or printout with the reference run."""
        return judge_answer(self.target.subject, self.reference, DeckAnswer(output, self.punch))

    def explaining_errata(self, output: bytes, require_keys: RequireKeys) -> list[str]:
        """Return the ids of errata that account for every difference in `output`, or an empty list."""
        subject = self.target.subject
        answer = DeckAnswer(output, self.punch)
        search = ErrataSearch(
            self.reference, lambda run: require_keys(judge_answer(subject, run, answer)).differences
        )
        return errata_ids(subject.name, search.explaining_errata())

    def check_port(self) -> AnswerComparison:
        """Run the deck on our port and on the FORTRAN, and compare all that they write, bit for bit."""
        if reason := why_no_fortran():
            raise InputError(f"there is nothing to check the port against: {reason}")
        deck = self.deck
        settings = self.port_settings or Settings()
        calls = deck.program.main_calls(settings)
        port = run_port(self.target.name, deck.cards, calls)
        fortran = run_fortran(self.target.name, deck.cards, calls)

        reals = fortran.reals()
        stages_run = {stage for _, _, _, stage, *_ in port.com.out.records}
        comparison = AnswerComparison(stages=stages_run.intersection(deck.program.stages))
        first_disagreement = disagreement(fortran, port)
        differing_reals = 0
        if first_disagreement:
            equal_reals = sum(map(same_bits, reals, port.reals()))
            differing_reals = len(reals) - equal_reals
            stage = ReferenceRun(ProgramRun(deck, settings)).first_differing_stage(reals, fortran.printer)
            comparison.differences.append(
                AnswerDifference(stage, first_disagreement, "the FORTRAN", "our port")
            )
            comparison.details = EnginesDisagree()
        else:
            comparison.outcomes.append(Outcome(Reason.SAME_LINE, len(fortran.printer)))
        comparison.outcomes += [
            Outcome(Reason.EQUAL, len(reals) - differing_reals),
            Outcome(Reason.DIFFERENT, differing_reals),
        ]
        return comparison


def varied_settings(deck: Deck, corrected: frozenset[int] = frozenset()) -> Settings:
    """Return random settings for checking our port on a deck. The same deck always gets the same settings.

    Unless the user chose the `corrected` errata, one deck in three corrects a random choice of them.
    """
    random = Random(deck.text())
    if not corrected and random.random() < SHARE_WITH_CORRECTIONS:
        errata = switches(deck.program.name)
        corrected = frozenset(entry.number for entry in errata if random.random() < CHANCE_OF_CORRECTION)
    return Settings(corrected=corrected).with_random_options(random)
