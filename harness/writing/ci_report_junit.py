"""Write a CI report as JUnit XML, with a suite for each group and a test case for each item."""

from collections.abc import Sequence
from xml.etree import ElementTree

from ...port.escaping import visible
from .ci_report import CiItem, CiReport
from .table import LEFT, DisplayCell, DisplayTable, aligned_lines


def to_junit(report: CiReport) -> str:
    """Return a report as a JUnit XML document. Each suite has the report's summary as its output."""
    root = ElementTree.Element("testsuites", _suite_attributes(report.title, report.items))
    for group, items in report.groups().items():
        suite = ElementTree.SubElement(root, "testsuite", _suite_attributes(group, items))
        suite.extend([_test_case(item) for item in items])
        if report.summary:
            ElementTree.SubElement(suite, "system-out").text = visible("\n".join(report.summary))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _suite_attributes(name: str, items: Sequence[CiItem]) -> dict[str, str]:
    """Return the XML attributes of a suite: its name, and the counts of its items."""
    statuses = [item.status for item in items]
    return {
        "name": visible(name),
        "tests": str(len(items)),
        "failures": str(statuses.count("failed")),
        "errors": "0",
        "skipped": str(statuses.count("skipped")),
    }


def _test_case(item: CiItem) -> ElementTree.Element:
    """Return the <testcase> of an item. Only a failure includes the item's table."""
    case = ElementTree.Element("testcase", classname=visible(item.group), name=visible(item.name))
    message = visible(item.message)
    if item.status == "failed":
        first_line = message.partition("\n")[0]
        failure = ElementTree.SubElement(case, "failure", message=first_line)
        failure.text = message if item.table is None else f"{message}\n\n{_table_text(item.table)}"
    elif item.status == "skipped":
        ElementTree.SubElement(case, "skipped", message=message)
    elif message:
        ElementTree.SubElement(case, "system-out").text = message
    return case


def _table_text(table: DisplayTable) -> str:
    """Return a table as plain text, with every column aligned left."""
    rows = [[visible(heading) for heading in table.headings]]
    rows += [[_cell_text(cell) for cell in row] for row in table.cells()]
    column_count = max(map(len, rows))
    return "\n".join(aligned_lines(rows, LEFT * column_count))


def _cell_text(cell: DisplayCell) -> str:
    """Return the text of a cell. JUnit has no colour, so a cell that differs says so in words."""
    text = visible(cell.text)
    return f"{text} (differs)" if cell.verdict == "differs" else text
