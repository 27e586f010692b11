"""Write a CI report as one HTML page."""

import re
from collections.abc import Collection, Sequence
from urllib.parse import quote

from .ci_report import STATUSES, CiItem, CiReport, Facing
from .digits import split_at_marks
from .html import element, escape, page
from .table import DisplayCell, DisplayTable, html_table

_NUMERIC = re.compile(r"[-+0-9.,:?*EeDd ]*")
_MOST_COLUMNS = 240  # Up to here, smaller type lets two pages share a laptop's window.
_COLUMNS_BETWEEN = 4  # The width, in characters, of the space after the margin and between two pages.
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
    """Return the page of a report: its counts, its summary, its overview tables, and then its items."""
    counts = [
        element("b", f"{report.count(status)} {status}", status)
        for status in STATUSES
        if report.count(status)
    ]
    parts = [f"<p>{', '.join(counts) or 'Nothing was checked.'}</p>"]
    parts += [f"<p>{escape(line)}</p>" for line in report.summary]
    names_with_pages = {item.name for item in report.items if item.facing}
    for heading, table in report.overviews:
        parts.append(f"<h2>{escape(heading)}</h2>{_table_html(table, names_with_pages)}")
    for group, items in report.groups().items():
        parts.append(f"<h2>{escape(group)}</h2>")
        parts += map(_item_html, items)
    return page(report.title, "\n".join(parts), _FACING_STYLE if names_with_pages else "")


def _item_html(item: CiItem) -> str:
    """Return the HTML of one test case. Its table starts folded, unless it is all that shows a failure."""
    heading = f'<b class="{item.status}">{item.status}</b> {escape(item.name)}'
    message = f"<p>{escape(item.message)}</p>" if item.message else ""
    table = _table_html(item.table) + _key_html(item.table) if item.table else ""
    if item.facing:
        folded_table = f"<details><summary>Every value</summary>{table}</details>" if table else ""
        return (
            f'<h3 id="{quote(item.name)}">{heading}</h3>{message}\n{_facing_html(item.facing)}{folded_table}'
        )
    if not table:
        return f'<div class="item">{heading}{message}</div>'
    open_attribute = " open" if item.status == "failed" else ""
    return f"<details{open_attribute}><summary>{heading}</summary>{message}\n{table}</details>"


def _facing_html(facing: Facing) -> str:
    """Return two pages side by side, and their notes."""
    margin_width = max(len(line.margin) for line in facing.lines)
    left_lines, right_lines = [], []
    for line in facing.lines:
        left, right = _page_line_html(line.left), _page_line_html(line.right)
        if line.remark:
            left = f"<i>{escape(line.remark)}</i>{left}"
            right = f"<i>...</i>{right}"
        left_lines.append(f"<small>{escape(line.margin.rjust(margin_width))}</small>  {left}")
        right_lines.append(right)
    left_heading, right_heading = facing.headings
    pages = _page_html(left_heading, left_lines) + _page_html(right_heading, right_lines)
    html = element("div", pages, "facing", style=_fitting_style(facing, margin_width))
    if facing.notes:
        html += element("ul", "".join(f"<li>{escape(note)}</li>" for note in facing.notes))
    return html


def _fitting_style(facing: Facing, margin_width: int) -> str:
    """Return the style that shrinks the type until both pages fit a window, or "" if they are too wide."""
    page_width = max(sum(len(cell.text) for cell in line.left) for line in facing.lines)
    columns = 2 * page_width + margin_width + _COLUMNS_BETWEEN
    return f"--columns: {columns}" if columns <= _MOST_COLUMNS else ""


def _page_html(heading: str, lines: Sequence[str]) -> str:
    """Return one of two facing pages. `lines` are HTML."""
    text = "".join(f"{line}\n" for line in lines)
    # A browser drops the first line feed in a <pre>.
    return f"<figure><figcaption>{escape(heading)}</figcaption><pre>\n{text}</pre></figure>"


def _page_line_html(cells: Sequence[DisplayCell]) -> str:
    """Return a line of a page, in which each cell with a verdict is coloured and shows its note on hover."""
    html = ""
    for cell in cells:
        if cell.verdict:
            attributes = f'class="{escape(cell.verdict)}" tabindex="-1" data-note="{escape(cell.note)}"'
            html += f"<span {attributes}>{_marked_html(cell)}</span>"
        else:
            html += escape(cell.text)
    return html


def _table_html(table: DisplayTable, linked_names: Collection[str] = ()) -> str:
    """Return a table in which the columns of numbers are aligned right.

    A cell whose text is in `linked_names` links to the item of that name.
    """
    rows = table.cells()
    text_columns = set()
    for row in rows:
        text_columns |= {column for column, cell in enumerate(row) if not _NUMERIC.fullmatch(cell.text)}
    heading_cells = []
    for column, heading in enumerate(table.headings):
        class_attribute = "" if column in text_columns else " class=number"
        heading_cells.append(f'<th scope="col"{class_attribute}>{escape(heading)}</th>')
    body_rows = [
        [_cell_html(cell, column not in text_columns, linked_names) for column, cell in enumerate(row)]
        for row in rows
    ]
    return element("div", html_table(heading_cells, body_rows), "scroll")


def _key_html(table: DisplayTable) -> str:
    """Return a key to the colours of a table's verdicts, or "" if it has fewer than two kinds of verdict."""
    verdicts = dict.fromkeys(cell.verdict for row in table.cells() for cell in row if cell.verdict)
    if len(verdicts) < 2:
        return ""
    samples = ", ".join(element("span", escape(verdict), verdict) for verdict in verdicts)
    return f'<p class="note">Key: {samples}</p>'


def _cell_html(cell: DisplayCell, is_numeric: bool, linked_names: Collection[str]) -> str:
    """Return a <td> with the cell's verdict and note as its tooltip, as a link if it is in `linked_names`."""
    css_class = f"number {cell.verdict}" if is_numeric else cell.verdict
    tooltip = ": ".join(text for text in (cell.verdict, cell.note) if text)
    content = _marked_html(cell)
    if cell.text in linked_names:
        content = f'<a href="#{quote(cell.text)}">{content}</a>'
    return element("td", content, css_class.strip(), title=tooltip)


def _marked_html(cell: DisplayCell) -> str:
    """Return the cell's text as HTML, with a <mark> around each of its marked spans."""
    return "".join(
        f"<mark>{escape(piece)}</mark>" if is_marked else escape(piece)
        for piece, is_marked in split_at_marks(cell.text, cell.marks)
    )
