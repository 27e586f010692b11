"""The verdicts that `verify` gives: on a printed value, on a line of a printout, and on a case."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ...golden.cases import Cell
from ...golden.lines import FigureLine
from ..verdict.model import Verdict, merged
from ..verdict.outcomes import Outcome, Reason
from ..writing.ci_report import Facing

# From best to worst: where engines disagree about a cell, the worse verdict stands.
VERDICTS = ("exact", "rounding", "erratum", "echo", "illegible", "unavailable", "differs")
WORDING_COLUMN = "wording"  # The column of a cell that stands for the text of a line, and not for a value.
_DIGIT = re.compile(r"[\d?]")  # A ? stands for an illegible digit.
_REASON_OF_NUMBER = {
    "exact": Reason.EQUAL,
    "rounding": Reason.WITHIN_INPUT_ROUNDING,
    "erratum": Reason.REPORT_ERRATUM,
    "echo": Reason.EQUAL,
    "illegible": Reason.PARTLY_LEGIBLE,
    "unavailable": Reason.UNAVAILABLE,
    "differs": Reason.DIFFERENT,
}
_REASON_OF_TEXT = {
    "exact": Reason.SAME_VALUE,
    "erratum": Reason.TEXT_ERRATUM,
    "echo": Reason.SAME_VALUE,
    "illegible": Reason.TEXT_UNAVAILABLE,
    "unavailable": Reason.TEXT_UNAVAILABLE,
    "differs": Reason.DIFFERENT_TEXT,
}


@dataclass(frozen=True)
class JudgedCell:
    """A printed value with its verdict, and with what each engine computed for it."""

    cell: Cell
    verdict: str  # The worst of `verdicts`.
    shown: dict[str, str]  # Each engine's value, formatted to the report's digits.
    verdicts: dict[str, str]  # Each engine's verdict.
    bound: float = 0.0  # How far the rounding of the report's printed inputs can move the value.
    values: dict[str, float | str] = field(default_factory=dict)  # Each engine's value, unrounded.
    diff_outcome: Outcome | None = None  # Set if `diff` compared the cell: it says more than `verdict`.

    @property
    def outcome(self) -> Outcome:
        """Return the cell's outcome, from which the verdict on its case is derived."""
        if self.diff_outcome:
            return self.diff_outcome
        is_number = self.cell.column != WORDING_COLUMN and _DIGIT.search(self.cell.printed)
        reasons = _REASON_OF_NUMBER if is_number else _REASON_OF_TEXT
        return Outcome(reasons[self.verdict], echo=self.verdict == "echo")


@dataclass(frozen=True)
class JudgedLine:
    """A line of a printout in a report.

    `wording` is set if we do not print the line as the report does. It is also among the case's cells.
    """

    line: FigureLine
    wording: JudgedCell | None = None


@dataclass(frozen=True)
class JudgedCase:
    """A golden case with the verdicts on all its values and lines."""

    name: str
    report: str
    title: str
    why: str
    cells: list[JudgedCell]
    engines: list[str]
    engines_agree: bool | None  # None unless both the FORTRAN and the port ran.
    own: bool = False  # Whether the case is a user's, and not a figure of a report.
    page: Sequence[JudgedLine] = ()
    tables: Sequence[FigureLine] = ()
    further_outcomes: Sequence[Outcome] = ()  # Of what has no cell, such as the lines that a rule ignores.
    notices: Sequence[str] = ()
    files: Sequence[tuple[str, Path]] = ()  # The files that the case was read from, each after its role.
    facing: Facing | None = (
        None  # A user's printout beside ours. A report's is made from `page` and `tables`.
    )
    looks_like_excerpt: bool = False  # Whether a user's printout lacks many lines, unknown to its settings.

    @cached_property
    def counts(self) -> dict[str, int]:
        """Return the number of cells that have each verdict, in the order of VERDICTS."""
        counter = Counter(cell.verdict for cell in self.cells)
        return {verdict: counter[verdict] for verdict in VERDICTS}

    @property
    def reproduced(self) -> list[JudgedCell]:
        """Return the cells that were computed and agree with the report, exactly or within their bound."""
        return [cell for cell in self.cells if cell.verdict in ("exact", "rounding")]

    @property
    def listed_cells(self) -> list[JudgedCell]:
        """Return the cells to show in a list. The lines that a likely excerpt lacks would bury the rest."""
        if not self.looks_like_excerpt:
            return self.cells
        return [cell for cell in self.cells if cell.outcome.reason is not Reason.MISSING_LINE]

    @property
    def repaired(self) -> int:
        """Return how many of the reproduced values are our reading of a damaged scan."""
        return sum(judged.cell.scan is not None for judged in self.reproduced)

    @property
    def matching_lines(self) -> int:
        """Return how many of the page's lines of text we print with the same wording as the report."""
        return sum(1 for judged in self.page if judged.line.parts and not judged.wording)

    @property
    def matching_lines_with_words(self) -> int:
        """Return how many of the matching lines have a letter outside their values. The rest are numbers."""
        texts = (
            "".join(part for part in judged.line.parts if isinstance(part, str))
            for judged in self.page
            if not judged.wording
        )
        return sum(any(map(str.isalpha, text)) for text in texts)

    @cached_property
    def verdict(self) -> Verdict:
        """Return the verdict on all that the case compares, and on the agreement of the two engines."""
        outcomes = [*(cell.outcome for cell in self.cells), *self.further_outcomes]
        outcomes.append(Outcome(Reason.SAME_LINE, self.matching_lines))
        if self.engines_agree is False:
            outcomes.append(Outcome(Reason.ENGINES_DISAGREE))
        return Verdict(merged(outcomes), notices=self.notices)

    @property
    def passed(self) -> bool:
        """Return whether the case's verdict is a pass."""
        return self.verdict.passed
