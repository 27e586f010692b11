"""Build the index page of a report folder. The page embeds its pictures, and fetches nothing."""

import base64
from collections.abc import Sequence
from itertools import islice

from ... import __version__
from ..columns import Columns
from ..html import element, escape, page
from ..plurals import counted
from ..table import html_table
from . import CARDS_FILE, PDF_FILE, RESULT_FILE, TEXT_FILE, Picture, RunReport
from .sheets import Sheet

MOST_SHEETS = 300  # The page shows no more of the printout than this.
UNFOLDED_SHEETS = 3  # Shown without a click, if the report has no summary.
MOST_ROWS = 2000  # The page shows no more of a table than this.
UNFOLDED_ROWS = 30  # A longer table starts folded.
CARD_RULER = "".join(f"{column:.>10}" for column in range(10, 81, 10))

STYLE = """
a { color: var(--fair); }
nav a { margin-right: 1rem; white-space: nowrap; }
li { margin: .2rem 0; }
figure { margin: 1.2rem 0 2rem; break-inside: avoid; }
figure img { display: block; }
figcaption { margin-top: .4rem; max-width: 56rem; }
.film { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)); gap: 0 1rem; }
.film figure { margin: .6rem 0; font-size: 13px; }
.film img { width: 100%; }
details > .film { margin-left: 0; }
details > pre.sheet { margin: .8rem 0; }
.sheet { padding: 1.25em; border: 1px solid var(--rule); font-size: 12px; line-height: 1.25; }
caption { text-align: left; font-weight: 600; padding: .8rem 0 .2rem; white-space: nowrap; }
.summary th[scope=row] { border: 0; font-weight: 400; white-space: nowrap; }
.bars { background: repeating-linear-gradient(var(--paper) 0 3.75em, var(--band) 0 7.5em) 0 1.25em; }
code { overflow-wrap: anywhere; }
"""


def index_page(report: RunReport, sheets: Sequence[Sheet], green_bars: bool) -> str:
    """Return the HTML of a report's index page. `sheets` is the printout, and `green_bars` its paper."""
    sections = _sections(report, sheets, green_bars)
    section_links = " ".join(f'<a href="#{name.lower()}">{name}</a>' for name in sections)
    files = [PDF_FILE, TEXT_FILE]
    if report.cards:
        files.append(CARDS_FILE)
    files.append(RESULT_FILE)
    file_links = " ".join(_link(file, f"<code>{file}</code>") for file in files)
    parts = [f"<nav><p>{section_links}</p>\n<p>{file_links}</p></nav>"]
    parts += [f'<h2 id="{name.lower()}">{name}</h2>\n{body}' for name, body in sections.items()]
    return page(report.title, "\n".join(parts), STYLE)


def _sections(report: RunReport, sheets: Sequence[Sheet], green_bars: bool) -> dict[str, str]:
    """Return the HTML of each section of the page by its heading, leaving out the empty sections."""
    warnings = [warning["message"] for warning in report.result.get("warnings", ())]
    errata = [effect["message"] for effect in report.result.get("errata", ())]
    distinct_notices = dict.fromkeys([*report.result.get("notices", ()), *errata])
    notices = [notice for notice in distinct_notices if notice not in warnings]
    unfolded_count = 0 if report.summary else UNFOLDED_SHEETS
    sections = {
        "Warnings": _bullet_list(warnings, "failed"),
        "Notices": _bullet_list(notices, "erratum"),
        "Summary": "\n".join(map(_summary_html, report.summary)),
        "Plots": "\n".join(map(_figure_html, report.plots)),
        "Microfilm": _microfilm_html(report.microfilm, report.film_note),
        "Printout": _printout_html(sheets, green_bars, unfolded_count),
        "Cards": _cards_html(report.cards),
        "Run": _provenance_html(report),
    }
    return {heading: body for heading, body in sections.items() if body}


def _bullet_list(texts: Sequence[str], css_class: str) -> str:
    """Return a <ul> of plain texts, or "" if there are none."""
    if not texts:
        return ""
    return element("ul", "".join(f"<li>{escape(text)}</li>" for text in texts), css_class)


def _summary_html(part: Columns | str) -> str:
    """Return a paragraph or a table of the summary. A long table starts folded."""
    if isinstance(part, str):
        return f"<p>{escape(part)}</p>"
    table = _summary_table(part)
    if part.row_count <= UNFOLDED_ROWS:
        return table
    label = f"{escape(part.title)}: {counted(min(part.row_count, MOST_ROWS), 'row')}"
    if part.row_count > MOST_ROWS:
        label += f", and the printout has all {part.row_count:,}"
    return f"<details><summary>{label}</summary>\n{table}</details>"


def _summary_table(table: Columns) -> str:
    """Return the first `MOST_ROWS` rows of a table as HTML, with its first column as the rows' headings."""
    name_heading, *value_headings = map(escape, table.columns)
    heading_cells = [f'<th scope="col">{name_heading}</th>']
    heading_cells += [f'<th scope="col" class="number">{heading}</th>' for heading in value_headings]
    rows = []
    for name, *values in islice(zip(*table.columns.values(), strict=True), MOST_ROWS):
        value_cells = [f'<td class="number">{escape(value)}</td>' for value in values]
        rows.append([f'<th scope="row">{escape(name)}</th>', *value_cells])
    html = html_table(heading_cells, rows, "summary", table.title, body_tag="\n<tbody>\n")
    return element("div", html, "scroll")


def _link(file: str, content: str) -> str:
    """Return a link to a file of the report folder. `content` is HTML."""
    return f'<a href="{file}">{content}</a>'


def _figure_html(picture: Picture) -> str:
    """Return a <figure> that embeds a picture, with a caption that links to its SVG and PNG files."""
    svg_file, png_file = f"{picture.name}.svg", f"{picture.name}.png"
    data = base64.b64encode(picture.svg.encode()).decode()
    image = f'<img alt="{escape(picture.title)}" src="data:image/svg+xml;base64,{data}">'
    links = f"{_link(svg_file, 'SVG')} {_link(png_file, 'PNG')}"
    caption = f"<b>{escape(picture.title)}.</b> {escape(picture.caption)} {links}"
    return f"<figure>{_link(svg_file, image)}\n<figcaption>{caption}</figcaption></figure>"


def _microfilm_html(frames: Sequence[Picture], note: str) -> str:
    """Return the note and a grid of the microfilm's frames, or "" if there are no frames."""
    if not frames:
        return ""
    figures = "\n".join(map(_figure_html, frames))
    return (
        f"<p>{escape(note)}</p>\n<details open><summary>{counted(len(frames), 'frame')}</summary>\n"
        f'<div class="film">\n{figures}\n</div></details>'
    )


def _printout_html(sheets: Sequence[Sheet], green_bars: bool, unfolded_count: int) -> str:
    """Return the first `MOST_SHEETS` sheets of the printout, with all but `unfolded_count` folded away."""
    pages = [_sheet_html(sheet, green_bars) for sheet in sheets[:MOST_SHEETS]]
    unfolded, folded = pages[:unfolded_count], pages[unfolded_count:]
    if not folded:
        return "\n".join(unfolded)
    label = counted(len(folded), "more page" if unfolded else "page")
    if len(sheets) > MOST_SHEETS:
        label += f", and the PDF has all {len(sheets):,}"
    return "\n".join([*unfolded, f"<details><summary>{label}</summary>", *folded, "</details>"])


def _sheet_html(sheet: Sheet, green_bars: bool) -> str:
    """Return one sheet of the printout as a <pre>."""
    text = "\n".join(line.text for line in sheet).rstrip()
    # A browser drops the first line break in a <pre>.
    return element("pre", f"\n{escape(text)}", "sheet bars" if green_bars else "sheet")


def _cards_html(cards: Sequence[str]) -> str:
    """Return the punched cards under a column ruler and folded away, or "" if there are none."""
    if not cards:
        return ""
    text = escape("\n".join(cards))
    return (
        f"<details><summary>{counted(len(cards), 'punched card')}</summary>\n"
        f'<pre class="sheet"><span class="note">{CARD_RULER}</span>\n{text}</pre></details>'
    )


def _provenance_html(report: RunReport) -> str:
    """Return a table of the run's date, version and inputs, and for a program its engine and corrections."""
    result = report.result
    facts = [("Date", report.date.isoformat(" ", "minutes")), ("Version", f"fanfold {__version__}")]
    for file in result.get("inputs", ()):
        facts.append(("Input", f"{file['name']}\nSHA-256 {file['sha256']}"))
    if "engine" in result:
        facts.append(("Engine", f"{result['engine']}, {result['arithmetic']} arithmetic"))
        facts.append(("Errata mended", ", ".join(result["corrected"]) or "none"))
    rows = [
        f'<tr><th scope="row">{name}</th><td><code>{escape(value)}</code></td></tr>' for name, value in facts
    ]
    return "\n".join(["<table>", *rows, "</table>"])
