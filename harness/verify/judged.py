"""The verdicts that `verify` gives: on a printed value, on a line of a printout, and on a case."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ...golden.cases import Cell
from ...golden.lines import FigureLine

# From best to worst: where engines disagree about a cell, the worse verdict stands.
VERDICTS = ("exact", "rounding", "erratum", "echo", "illegible", "unavailable", "differs")
WORDING_COLUMN = "wording"  # The column of a cell that stands for the text of a line, and not for a value.


@dataclass(frozen=True)
class JudgedCell:
    """A printed value with its verdict, and with what each engine computed for it."""

    cell: Cell
    verdict: str  # The worst of `verdicts`.
    shown: dict[str, str]  # Each engine's value, formatted to the report's digits.
    verdicts: dict[str, str]  # Each engine's verdict.
    bound: float = 0.0  # How far the rounding of the report's printed inputs can move the value.
    values: dict[str, float | str] = field(default_factory=dict)  # Each engine's value, unrounded.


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
    def repaired(self) -> int:
        """Return how many of the reproduced values are our reading of a damaged scan."""
        return sum(judged.cell.scan is not None for judged in self.reproduced)

    @property
    def matching_lines(self) -> int:
        """Return how many of the page's lines of text we print with the same wording as the report."""
        return sum(1 for judged in self.page if judged.line.parts and not judged.wording)

    @property
    def passed(self) -> bool:
        """Return whether no cell differs, and the FORTRAN and the port do not disagree."""
        return self.engines_agree is not False and not self.counts["differs"]
