"""A CI report as JUnit XML: a suite for each group, a test case for each item."""

from collections.abc import Sequence
from itertools import zip_longest
from xml.etree import ElementTree

from .ci_report import CiItem, CiReport
from .html import visible
from .table import DisplayTable


def to_junit(report: CiReport) -> str:
    root = ElementTree.Element("testsuites", _totals(report.title, report.items))
    for group, items in report.groups().items():
        suite = ElementTree.SubElement(root, "testsuite", _totals(group, items))
        suite.extend([_case(item) for item in items])
        if report.summary:
            ElementTree.SubElement(suite, "system-out").text = visible("\n".join(report.summary))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _totals(name: str, items: Sequence[CiItem]) -> dict[str, str]:
    statuses = [item.status for item in items]
    return {
        "name": visible(name),
        "tests": str(len(items)),
        "failures": str(statuses.count("failed")),
        "errors": "0",
        "skipped": str(statuses.count("skipped")),
    }


def _case(item: CiItem) -> ElementTree.Element:
    case = ElementTree.Element("testcase", classname=visible(item.group), name=visible(item.name))
    message = visible(item.message)
    if item.status == "failed":
        failure = ElementTree.SubElement(case, "failure", message=message.partition("\n")[0])
        failure.text = message if item.table is None else f"{message}\n\n{_plain(item.table)}"
    elif item.status == "skipped":
        ElementTree.SubElement(case, "skipped", message=message)
    elif message:
        ElementTree.SubElement(case, "system-out").text = message
    return case


def _plain(table: DisplayTable) -> str:
    """The table as aligned text. There is no colour here, so a cell that differs says so."""
    rows = [[visible(heading) for heading in table.headings]] + [
        [visible(cell.text) + " (differs)" * (cell.verdict == "differs") for cell in row]
        for row in table.cells()
    ]
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
