"""A CI report as one HTML page."""

import re

from .ci_report import STATUSES, Cell, Item, Report, Table
from .digits import pieces
from .html import escape, page

_NUMERIC = re.compile(r"[-+0-9.,:?*EeDd ]*")


def to_html(report: Report) -> str:
    tally = ", ".join(
        f'<b class="{status}">{report.count(status)} {status}</b>'
        for status in STATUSES
        if report.count(status)
    )
    parts = [f"<p>{tally or 'Nothing was checked.'}</p>"]
    parts += [f"<p>{escape(line)}</p>" for line in report.summary]
    for group, items in report.groups().items():
        parts.append(f"<h2>{escape(group)}</h2>")
        parts += map(_item, items)
    return page(report.title, "\n".join(parts))


def _item(item: Item) -> str:
    head = f'<b class="{item.status}">{item.status}</b> {escape(item.name)}'
    message = f"<p>{escape(item.message)}</p>" if item.message else ""
    if item.table is None:
        return f'<div class="item">{head}{message}</div>'
    opened = " open" if item.status == "failed" else ""
    return f"<details{opened}><summary>{head}</summary>{message}\n{_table(item.table)}</details>"


def _table(table: Table) -> str:
    rows = table.cells()
    worded = {k for row in rows for k, cell in enumerate(row) if not _NUMERIC.fullmatch(cell.text)}
    head = "".join(
        f'<th scope="col"{"" if k in worded else " class=number"}>{escape(heading)}</th>'
        for k, heading in enumerate(table.headings)
    )
    body = "\n".join(
        "<tr>" + "".join(_cell(cell, k not in worded) for k, cell in enumerate(row)) + "</tr>" for row in rows
    )
    verdicts = dict.fromkeys(escape(cell.verdict) for row in rows for cell in row if cell.verdict)
    key = ", ".join(f'<span class="{verdict}">{verdict}</span>' for verdict in verdicts)
    return (
        f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table></div>'
        + (f'<p class="note">Key: {key}</p>' if len(verdicts) > 1 else "")
    )


def _cell(cell: Cell, numeric: bool) -> str:
    classes = f"{'number' if numeric else ''} {cell.verdict}".strip()
    hint = ": ".join(filter(None, (cell.verdict, cell.note)))
    attributes = "".join(
        f' {name}="{escape(value)}"' for name, value in (("class", classes), ("title", hint)) if value
    )
    text = "".join(
        f"<mark>{escape(piece)}</mark>" if mark else escape(piece)
        for piece, mark in pieces(cell.text, cell.marks)
    )
    return f"<td{attributes}>{text}</td>"
