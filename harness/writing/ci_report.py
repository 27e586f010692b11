"""What `verify`, `diff` and `check` tell a CI system, before it becomes JUnit XML or a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from .digits import Span

Status = Literal["passed", "failed", "skipped"]
STATUSES: tuple[Status, ...] = ("passed", "failed", "skipped")


@dataclass(frozen=True)
class Cell:
    """`verdict` is a golden verdict (`exact`, `differs`...) or a status; `marks` are stretches of `text`."""

    text: str
    verdict: str = ""
    marks: Sequence[Span] = ()
    note: str = ""


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]

    def cells(self) -> list[list[Cell]]:
        return [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in self.rows]


@dataclass(frozen=True)
class FacingLine:
    """One line of two pages that face each other. A line with a `remark` has nothing else."""

    margin: str = ""
    left: Sequence[Cell] = ()
    right: Sequence[Cell] = ()
    remark: str = ""


@dataclass(frozen=True)
class Facing:
    headings: tuple[str, str]
    lines: Sequence[FacingLine]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Item:
    """One test case. Items of one `group` are shown together."""

    group: str
    name: str
    status: Status
    message: str = ""
    table: Table | None = None
    facing: Facing | None = None


@dataclass(frozen=True)
class Report:
    """`front` has tables to show before the items, by heading. A cell that names an item leads to it."""

    title: str
    summary: Sequence[str]
    items: Sequence[Item]
    front: Sequence[tuple[str, Table]] = ()

    def count(self, status: Status) -> int:
        return sum(item.status == status for item in self.items)

    def groups(self) -> dict[str, list[Item]]:
        groups: dict[str, list[Item]] = {}
        for item in self.items:
            groups.setdefault(item.group, []).append(item)
        return groups
