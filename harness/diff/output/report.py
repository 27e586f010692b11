"""Turn a comparison into a CI report, from which JUnit XML and HTML are written."""

from collections.abc import Sequence
from itertools import islice

from ...writing.ci_report import CiItem, CiReport, Status
from ...writing.digits import differing_digits
from ...writing.table import DisplayCell, DisplayTable
from ..model import Comparison, FieldComparison
from .quoting import shown_difference
from .summary import (
    detail_lines,
    format_relative,
    format_ulps,
    text_differences,
    tolerance_advice,
)

_MOST_ROWS = 500  # This many numbers are listed, and as many other differences.
_COLUMNS = ("kind", "line:col", "expected", "line:col", "actual", "last place", "relative", "meaning", "note")


def as_report(comparison: Comparison, expected: str, actual: str) -> CiReport:
    """Return a report whose only item is the comparison of the files named `expected` and `actual`."""
    item = as_item(comparison, "diff", f"{actual} against {expected}")
    return CiReport(f"fanfold diff {expected} {actual}", [], [item])


def as_item(comparison: Comparison, group: str, name: str) -> CiItem:
    """Return a comparison as one item of a report: its status, its summary, and its differences."""
    lines = [comparison.verdict.headline, *tolerance_advice(comparison), *detail_lines(comparison)]
    lines += [f"Notice: {text}." for text in comparison.notices]
    numbers = comparison.differences[: min(_MOST_ROWS, comparison.counts.differs)]
    shown = [*numbers, *islice(text_differences(comparison), _MOST_ROWS)]
    if len(shown) < len(comparison.differences):
        lines.append(f"This report lists {len(shown):,} of {len(comparison.differences):,} differences.")
    status: Status = "passed" if comparison.agrees else "failed"
    table = _difference_table(shown) if shown else None
    quoted = [shown_difference(difference, comparison) for difference in shown]
    return CiItem(group, name, status, "\n".join(lines), table, differences=quoted)


def _difference_table(differences: Sequence[FieldComparison]) -> DisplayTable:
    """Return a table with one row for each difference, in which the digits that differ are marked."""
    rows: list[list[DisplayCell | str]] = []
    for difference in differences:
        expected, actual = difference.expected, difference.actual
        expected_marks, actual_marks = differing_digits(expected.text, actual.text)
        rows.append(
            [
                difference.kind.replace("_", " "),
                f"{expected.line}:{expected.column}",
                DisplayCell(expected.text, marks=expected_marks),
                f"{actual.line}:{actual.column}",
                DisplayCell(actual.text, marks=actual_marks),
                format_ulps(difference),
                format_relative(difference),
                difference.meaning,
                difference.note,
            ]
        )
    return DisplayTable(_COLUMNS, rows)
