"""A comparison as a CI report."""

from collections.abc import Sequence

from ...writing.ci_report import CiItem, CiReport, Status
from ...writing.digits import differing_digits
from ...writing.table import DisplayCell, DisplayTable
from ..model import Comparison, FieldComparison
from .summary import advice, detail_lines, others, relative_size, size, verdict_sentence

_MOST_ROWS = 500


def as_report(comparison: Comparison, expected: str, actual: str) -> CiReport:
    return CiReport(
        f"fanfold diff {expected} {actual}", [], [as_item(comparison, "diff", f"{actual} against {expected}")]
    )


def as_item(comparison: Comparison, group: str, name: str) -> CiItem:
    lines = [verdict_sentence(comparison), *advice(comparison), *detail_lines(comparison)]
    lines += [f"Notice: {text}." for text in comparison.notices]
    numbers = comparison.differences[: min(_MOST_ROWS, comparison.counts.differs)]
    shown = [*numbers, *others(comparison)[:_MOST_ROWS]]
    if len(shown) < len(comparison.differences):
        lines.append(f"The table has {len(shown):,} of {len(comparison.differences):,} differences.")
    status: Status = "passed" if comparison.agrees else "failed"
    return CiItem(group, name, status, "\n".join(lines), _table(shown) if shown else None)


def _table(differences: Sequence[FieldComparison]) -> DisplayTable:
    rows: list[list[DisplayCell | str]] = []
    for difference in differences:
        one, other = difference.expected, difference.actual
        row: list[DisplayCell | str] = [difference.kind.replace("_", " ")]
        for place, marks in zip((one, other), differing_digits(one.text, other.text), strict=True):
            row += [f"{place.line}:{place.column}", DisplayCell(place.text, marks=marks)]
        rows.append([*row, size(difference), relative_size(difference), difference.meaning, difference.note])
    places = "line:col", "expected", "line:col", "actual"
    return DisplayTable(("kind", *places, "last place", "relative", "meaning", "note"), rows)
