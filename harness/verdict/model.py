"""The verdict on a comparison, and the one function that decides whether it passes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING

from ...port.display import DisplayedAsText
from ..writing.plurals import counted
from .outcomes import NUMBER, Agreement, Gap, Outcome, Reason
from .wording import describe_outcomes

if TYPE_CHECKING:
    from ..writing.provenance import Provenance


class Decision(Enum):
    """Whether a comparison passed, or why it failed. Each value is a value in the JSON."""

    PASSED = "passed"
    PASSED_IN_PART = "passed_in_part"
    FAILED = "failed"
    INCOMPLETE = "incomplete"
    NOTHING_COMPARED = "nothing_compared"


def decide(outcomes: Iterable[Outcome], complete: bool = False) -> Decision:
    """Return whether a comparison with these outcomes passes. No other function decides that.

    It fails if anything differs, or if it is to be `complete` and the answer lacks values or digits. It also
    fails if it proves nothing: no value was compared, or there are computed numbers and none was compared.
    """
    present = [outcome for outcome in outcomes if outcome.times]
    gaps = {outcome.reason.gap for outcome in present}
    if any(outcome.reason.agreement is Agreement.DIFFERENT for outcome in present):
        return Decision.FAILED
    if complete and Gap.INCOMPLETE in gaps:
        return Decision.INCOMPLETE
    computed = [outcome for outcome in present if outcome.reason.noun == NUMBER and not outcome.echo]
    evidence = computed or present  # Text and echoes are evidence only where nothing is computed.
    if all(outcome.reason.agreement is Agreement.SKIPPED for outcome in evidence):
        return Decision.NOTHING_COMPARED
    return Decision.PASSED if gaps == {Gap.HARMLESS} else Decision.PASSED_IN_PART


def merged(outcomes: Iterable[Outcome]) -> tuple[Outcome, ...]:
    """Return the outcomes with like ones joined into one, and without those that occur zero times."""
    times = Counter[tuple[Reason, bool, str]]()
    for outcome in outcomes:
        times[outcome.reason, outcome.echo, outcome.detail] += outcome.times
    return tuple(
        Outcome(reason, total, echo, detail) for (reason, echo, detail), total in times.items() if total
    )


@dataclass(frozen=True, repr=False)
class Verdict(DisplayedAsText):
    """The result of a comparison. It is true if the comparison passed.

    Every count is derived from the `outcomes`. `notices` say what was assumed, or what looks like a mistake.
    `provenance` says what was run. A command adds it if it writes JSON or a page.
    `report` is filled in for callers in Python: it is the text that the command would have printed.
    `scope` (such as "in 3 of 5 stages") and `cause` only add to the `headline` of a pass and of a failure.
    """

    outcomes: Sequence[Outcome]
    complete: bool = False
    notices: Sequence[str] = ()
    provenance: "Provenance | None" = field(default=None, compare=False)
    report: str = field(default="", compare=False)
    scope: str = field(default="", compare=False)
    cause: str = field(default="", compare=False)

    @property
    def decision(self) -> Decision:
        """Return whether the comparison passed, in full or in part, or why it failed."""
        return decide(self.outcomes, self.complete)

    @property
    def passed(self) -> bool:
        """Return whether the comparison passed, in full or in part."""
        return self.decision in (Decision.PASSED, Decision.PASSED_IN_PART)

    @property
    def partial(self) -> bool:
        """Return whether the comparison passed, but left out something that may matter."""
        return self.decision is Decision.PASSED_IN_PART

    def count(self, *reasons: Reason) -> int:
        """Return how many values have any of the `reasons`."""
        return sum(outcome.times for outcome in self.outcomes if outcome.reason in reasons)

    def numbers(self, *agreements: Agreement) -> int:
        """Return how many numbers have any of the `agreements`."""
        return self.count(*(each for each in Reason if each.noun == NUMBER and each.agreement in agreements))

    @property
    def total(self) -> int:
        """Return how many numbers there were to compare. Ignored and skipped lines are not counted."""
        return self.numbers(*Agreement)

    @property
    def compared(self) -> int:
        """Return how many numbers were compared in full, whether they agree or not."""
        return self.numbers(Agreement.EQUAL, Agreement.WITHIN_TOLERANCE, Agreement.DIFFERENT)

    @property
    def partly_compared(self) -> int:
        """Return how many numbers were compared only in part."""
        return self.numbers(Agreement.PARTLY_COMPARED)

    @property
    def skipped(self) -> int:
        """Return how many numbers were not compared."""
        return self.numbers(Agreement.SKIPPED)

    @property
    def share(self) -> str:
        """Return the share that was compared in full, such as "51 of 686 numbers compared in full"."""
        return f"{self.compared:,} of {counted(self.total, NUMBER)} compared in full"

    @property
    def headline(self) -> str:
        """Return the verdict in the one sentence that every output shows.

        A pass states the share that was compared, as in "Passed, with gaps: 1 of 2 numbers compared in full",
        and any `scope`. A failure states its `cause`, or else counts what made it fail.
        """
        if self.passed:
            extent = self.share if self.total else "there were no numbers to compare"
            detail = f"{extent}, {self.scope}" if self.scope else extent
        elif self.decision is Decision.INCOMPLETE:
            detail = describe_outcomes([each for each in self.outcomes if each.reason.gap is Gap.INCOMPLETE])
        else:
            detail = self.cause or describe_outcomes(self._having(Agreement.DIFFERENT)) or self.share
        return f"{_DECISION_WORDS[self.decision]}: {detail}."

    def _having(self, agreement: Agreement) -> list[Outcome]:
        """Return the outcomes that have an `agreement`."""
        return [outcome for outcome in self.outcomes if outcome.reason.agreement is agreement]

    @property
    def disclosures(self) -> list[str]:
        """Return one sentence on what was compared in part and one on what was not compared, if any was."""
        headings = {Agreement.PARTLY_COMPARED: "Compared in part", Agreement.SKIPPED: "Not compared"}
        lists = {heading: describe_outcomes(self._having(each)) for each, heading in headings.items()}
        return [f"{heading}: {listed}." for heading, listed in lists.items() if listed]

    @property
    def notice_sentences(self) -> list[str]:
        """Return each notice as a sentence that starts with "Notice:"."""
        return [f"Notice: {notice}." for notice in self.notices]

    def __bool__(self) -> bool:
        """Return whether the comparison passed."""
        return self.passed

    def __str__(self) -> str:
        """Return the headline, the disclosures and the notices, one on each line."""
        return "\n".join([self.headline, *self.disclosures, *self.notice_sentences])

    def __repr__(self) -> str:
        """Return the headline and the disclosures, which pytest shows when `assert verdict` fails."""
        return f"<Verdict: {' '.join([self.headline, *self.disclosures])}>"

    def _displayed_text(self) -> str:
        """Return the verdict's own sentences if it is a pass or has no report, and else the report."""
        if self.passed or not self.report:
            return str(self)
        lines = self.report.splitlines()
        return "\n".join([*lines, *(notice for notice in self.notice_sentences if notice not in lines)])


_DECISION_WORDS = {
    Decision.PASSED: "Passed",
    Decision.PASSED_IN_PART: "Passed, with gaps",
    Decision.FAILED: "Failed",
    Decision.INCOMPLETE: "Failed, since the answer is not complete",
    Decision.NOTHING_COMPARED: "Failed, since there was nothing to compare",
}


def combine(verdicts: Iterable[Verdict], *further: Outcome) -> Verdict:
    """Return one verdict on several files, inputs or cases, with any `further` outcomes of the whole."""
    parts = list(verdicts)
    outcomes = merged([*(outcome for part in parts for outcome in part.outcomes), *further])
    notices = dict.fromkeys(notice for part in parts for notice in part.notices)
    return Verdict(outcomes, any(part.complete for part in parts), tuple(notices))
