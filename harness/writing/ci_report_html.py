"""A CI report as one HTML page."""

import re
from collections.abc import Collection, Sequence
from urllib.parse import quote

from .ci_report import STATUSES, CiItem, CiReport, Facing
from .digits import split_at_marks
from .html import escape, page
from .table import DisplayCell, DisplayTable

_NUMERIC = re.compile(r"[-+0-9.,:?*EeDd ]*")
_MOST_COLUMNS = 240  # Up to here, smaller type lets two pages share a laptop's window.
# Two pages stand side by side where they fit, and one under the other where they do not. A value's note
# is fixed to the window, since a page that scrolls would cut it off.
_FACING_STYLE = """
body { max-width: 118rem; padding-bottom: 11rem; }
p, li { max-width: 60rem; }
h3 { font-size: 1rem; margin: 2rem 0 .3rem; }
a { color: inherit; }
ul { margin: .3rem 0; padding-left: 1.1rem; font-size: .9rem; }
.facing { display: flex; flex-wrap: wrap; gap: .8rem; margin: .7rem 0; }
.facing figure { margin: 0; max-width: 100%; border: 1px solid var(--rule); border-radius: 4px; }
.facing figcaption { padding: .2rem .6rem; border-bottom: 1px solid var(--rule); font-weight: 600; }
.facing pre { margin: 0; padding: .5rem .6rem; line-height: 18px;
  font-size: clamp(9.5px, (min(100vw, 120rem) - 7rem) / var(--columns, 1) / .61, 12.5px);
  background: repeating-linear-gradient(var(--paper) 0 54px, var(--band) 0 108px) 0 .5rem; }
.facing i { color: var(--dim); }
.facing small { font-size: inherit; color: var(--dim); user-select: none; }
.facing .rounding mark, .facing .erratum mark { background: none; color: inherit; }
.facing .differs { font-weight: 700; }
[data-note] { cursor: pointer; }
[data-note]:hover, [data-note]:focus { outline: 1px solid; border-radius: 2px; }
[data-note]:hover::after, [data-note]:focus::after { content: attr(data-note); position: fixed; z-index: 1;
  inset: auto 0 0; min-height: 8.5rem; padding: .7rem 1rem; white-space: pre-wrap; pointer-events: none;
  font: 13px/1.6 ui-monospace, Menlo, Consolas, monospace; color: var(--ink); background: var(--band);
  border-top: 2px solid var(--dim); }
[data-note]:hover::after { z-index: 2; }
@media print { .facing pre { font-size: 7pt; line-height: 1.3; background: none; }
  h3 { break-after: avoid; } }
"""


def to_html(report: CiReport) -> str:
    tally = ", ".join(
        f'<b class="{status}">{report.count(status)} {status}</b>'
        for status in STATUSES
        if report.count(status)
    )
    parts = [f"<p>{tally or 'Nothing was checked.'}</p>"]
    parts += [f"<p>{escape(line)}</p>" for line in report.summary]
    drawn = {item.name for item in report.items if item.facing}
    parts += [f"<h2>{escape(heading)}</h2>{_table(table, drawn, False)}" for heading, table in report.front]
    for group, items in report.groups().items():
        parts.append(f"<h2>{escape(group)}</h2>")
        parts += map(_item, items)
    return page(report.title, "\n".join(parts), _FACING_STYLE if drawn else "")


def _item(item: CiItem) -> str:
    head = f'<b class="{item.status}">{item.status}</b> {escape(item.name)}'
    message = f"<p>{escape(item.message)}</p>" if item.message else ""
    if item.facing:
        listed = (
            f"<details><summary>Every value</summary>{_table(item.table)}</details>" if item.table else ""
        )
        return f'<h3 id="{quote(item.name)}">{head}</h3>{message}\n{_facing(item.facing)}{listed}'
    if item.table is None:
        return f'<div class="item">{head}{message}</div>'
    opened = " open" if item.status == "failed" else ""
    return f"<details{opened}><summary>{head}</summary>{message}\n{_table(item.table)}</details>"


def _facing(facing: Facing) -> str:
    width = max(len(line.margin) for line in facing.lines)
    left, right = [], []
    for line in facing.lines:
        remark = f"<i>{escape(line.remark)}</i>" if line.remark else ""
        left.append(f"<small>{escape(line.margin.rjust(width))}</small>  {remark}{_inked(line.left)}")
        right.append(f"{'<i>...</i>' * bool(remark)}{_inked(line.right)}")
    # A browser drops the first line feed in a <pre>.
    figures = "".join(
        f"<figure><figcaption>{escape(heading)}</figcaption><pre>"
        + "\n".join(["", *lines, "</pre></figure>"])
        for heading, lines in zip(facing.headings, (left, right), strict=True)
    )
    notes = "".join(f"<li>{escape(note)}</li>" for note in facing.notes)
    columns = 2 * max(sum(len(cell.text) for cell in line.left) for line in facing.lines) + width + 4
    fit = f' style="--columns: {columns}"' * (columns <= _MOST_COLUMNS)
    return f'<div class="facing"{fit}>{figures}</div>' + f"<ul>{notes}</ul>" * bool(notes)


def _inked(cells: Sequence[DisplayCell]) -> str:
    return "".join(
        f'<span class="{escape(cell.verdict)}" tabindex="-1" '
        f'data-note="{escape(cell.note)}">{_text(cell)}</span>'
        if cell.verdict
        else escape(cell.text)
        for cell in cells
    )


def _table(table: DisplayTable, links: Collection[str] = (), with_key: bool = True) -> str:
    rows = table.cells()
    worded = {k for row in rows for k, cell in enumerate(row) if not _NUMERIC.fullmatch(cell.text)}
    head = "".join(
        f'<th scope="col"{"" if k in worded else " class=number"}>{escape(heading)}</th>'
        for k, heading in enumerate(table.headings)
    )
    body = "\n".join(
        "<tr>" + "".join(_cell(cell, k not in worded, links) for k, cell in enumerate(row)) + "</tr>"
        for row in rows
    )
    verdicts = dict.fromkeys(escape(cell.verdict) for row in rows for cell in row if cell.verdict)
    key = ", ".join(f'<span class="{verdict}">{verdict}</span>' for verdict in verdicts)
    return (
        f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table></div>'
        + (f'<p class="note">Key: {key}</p>' if with_key and len(verdicts) > 1 else "")
    )


def _cell(cell: DisplayCell, numeric: bool, links: Collection[str]) -> str:
    classes = f"{'number' if numeric else ''} {cell.verdict}".strip()
    hint = ": ".join(filter(None, (cell.verdict, cell.note)))
    attributes = "".join(
        f' {name}="{escape(value)}"' for name, value in (("class", classes), ("title", hint)) if value
    )
    text = f'<a href="#{quote(cell.text)}">{_text(cell)}</a>' if cell.text in links else _text(cell)
    return f"<td{attributes}>{text}</td>"


def _text(cell: DisplayCell) -> str:
    return "".join(
        f"<mark>{escape(piece)}</mark>" if mark else escape(piece)
        for piece, mark in split_at_marks(cell.text, cell.marks)
    )
