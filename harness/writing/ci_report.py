"""The report that `verify`, `diff` and `check` give a CI system, before it becomes JUnit XML or HTML."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

from .differences import ShownDifference
from .table import DisplayCell, DisplayTable

Status = Literal["passed", "failed", "skipped"]


@dataclass(frozen=True)
class FacingLine:
    """One line across two pages that are shown side by side.

    `margin` is the label to the left of the line. A `remark` stands for lines that are left out, and a line
    that has one has no cells.
    """

    margin: str = ""
    left: Sequence[DisplayCell] = ()
    right: Sequence[DisplayCell] = ()
    remark: str = ""

    @property
    def is_blank(self) -> bool:
        """Return whether the line has no remark, and no text on either page."""
        return not self.remark and not any(cell.text.strip() for cell in (*self.left, *self.right))


@dataclass(frozen=True)
class Facing:
    """Two pages that are shown side by side, with a heading above each and `notes` below both."""

    headings: tuple[str, str]
    lines: Sequence[FacingLine]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class CiItem:
    """One test case of a report. Items of the same `group` are shown together.

    JUnit shows the `table`. The page shows `facing` if there is one, or else the `differences`, which start
    with the worst, or else the table.
    """

    group: str
    name: str
    status: Status
    message: str = ""
    table: DisplayTable | None = None
    facing: Facing | None = None
    differences: Sequence[ShownDifference] = ()


@dataclass(frozen=True)
class SourceListing:
    """A source file in which some lines are flagged, such as those that no input reached.

    `marked` has the numbers of those lines, counted from 1. `note` says what the flag means.
    """

    title: str
    lines: Sequence[str]
    marked: Collection[int]
    note: str = ""


@dataclass(frozen=True)
class CiReport:
    """The outcome of one command, as summary lines and a list of test cases.

    `overviews` are pairs of a heading and a table, which the HTML page shows before the items. There, a
    cell that holds the name of an item with facing pages is a link to that item. It shows the `listings`
    after the items. `key` explains the signs on the facing pages. `worst` is the difference that the page
    opens with, which is otherwise the largest that any item has.
    """

    title: str
    summary: Sequence[str]
    items: Sequence[CiItem]
    overviews: Sequence[tuple[str, DisplayTable]] = ()
    listings: Sequence[SourceListing] = ()
    key: DisplayTable | None = None
    worst: ShownDifference | None = None

    def groups(self) -> dict[str, list[CiItem]]:
        """Return the items of each group, with the groups in the order of their first items."""
        groups: dict[str, list[CiItem]] = {}
        for item in self.items:
            groups.setdefault(item.group, []).append(item)
        return groups
