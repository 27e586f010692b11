"""What `verify`, `diff` and `check` tell a CI system, before it becomes JUnit XML or a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from .table import DisplayCell, DisplayTable

Status = Literal["passed", "failed", "skipped"]
STATUSES: tuple[Status, ...] = ("passed", "failed", "skipped")


@dataclass(frozen=True)
class FacingLine:
    """One line of two pages that face each other. A line with a `remark` has nothing else."""

    margin: str = ""
    left: Sequence[DisplayCell] = ()
    right: Sequence[DisplayCell] = ()
    remark: str = ""


@dataclass(frozen=True)
class Facing:
    headings: tuple[str, str]
    lines: Sequence[FacingLine]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class CiItem:
    """One test case. Items of one `group` are shown together."""

    group: str
    name: str
    status: Status
    message: str = ""
    table: DisplayTable | None = None
    facing: Facing | None = None


@dataclass(frozen=True)
class CiReport:
    """`front` has tables to show before the items, by heading. A cell that names an item leads to it."""

    title: str
    summary: Sequence[str]
    items: Sequence[CiItem]
    front: Sequence[tuple[str, DisplayTable]] = ()

    def count(self, status: Status) -> int:
        return sum(item.status == status for item in self.items)

    def groups(self) -> dict[str, list[CiItem]]:
        groups: dict[str, list[CiItem]] = {}
        for item in self.items:
            groups.setdefault(item.group, []).append(item)
        return groups
