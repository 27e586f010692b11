"""The page that ties a report together. It holds its own pictures, and fetches nothing."""

import base64
from collections.abc import Iterator, Sequence
from itertools import islice

from ... import __version__
from ..columns import Columns
from ..html import escape, page
from ..terminal import counted
from . import CARDS_FILE, PDF_FILE, RESULT_FILE, TEXT_FILE, Picture, RunReport
from .sheets import SheetLine

MOST_SHEETS, UNFOLDED_SHEETS = 300, 3
MOST_ROWS, UNFOLDED_ROWS = 2000, 30
RULER = "".join(f"{tens:.>10}" for tens in range(10, 81, 10))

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


def index_page(report: RunReport, pages: Sequence[Sequence[SheetLine]], green_bars: bool) -> str:
    warnings = [one["message"] for one in report.result.get("warnings", ())]
    notices = [
        *report.result.get("notices", ()),
        *(one["message"] for one in report.result.get("errata", ())),
    ]
    sections = {
        "Warnings": _listed(warnings, "failed"),
        "Notices": _listed([text for text in dict.fromkeys(notices) if text not in warnings], "erratum"),
        "Summary": "\n".join(map(_summary, report.summary)),
        "Plots": "\n".join(map(_figure, report.plots)),
        "Microfilm": _microfilm(report.microfilm, report.film_note),
        "Printout": _printout(pages, green_bars, 0 if report.summary else UNFOLDED_SHEETS),
        "Cards": _cards(report.cards),
        "Run": "<table>\n" + "\n".join(_facts(report)) + "\n</table>",
    }
    sections = {name: body for name, body in sections.items() if body}
    contents = " ".join(f'<a href="#{name.lower()}">{name}</a>' for name in sections)
    files = [PDF_FILE, TEXT_FILE, *([CARDS_FILE] if report.cards else []), RESULT_FILE]
    parts = [
        f"<nav><p>{contents}</p>\n<p>{' '.join(map(_link, files))}</p></nav>",
        *(f'<h2 id="{name.lower()}">{name}</h2>\n{body}' for name, body in sections.items()),
    ]
    return page(report.title, "\n".join(parts), STYLE)


def _listed(texts: Sequence[str], style: str) -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return items and f'<ul class="{style}">{items}</ul>'


def _summary(part: Columns | str) -> str:
    if isinstance(part, str):
        return f"<p>{escape(part)}</p>"
    first, *others = map(escape, part.columns)
    head = f'<th scope="col">{first}</th>' + "".join(
        f'<th scope="col" class="number">{h}</th>' for h in others
    )
    rows = [
        f'<tr><th scope="row">{escape(name)}</th>'
        + "".join(f'<td class="number">{escape(c)}</td>' for c in cells)
        + "</tr>"
        for name, *cells in islice(zip(*part.columns.values(), strict=True), MOST_ROWS)
    ]
    count, title = len(next(iter(part.columns.values()))), escape(part.title)
    table = (
        f'<div class="scroll"><table class="summary"><caption>{title}</caption>\n'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n" + "\n".join(rows) + "\n</tbody></table></div>"
    )
    if count <= UNFOLDED_ROWS:
        return table
    rest = f", and the printout has all {count:,}" * (count > MOST_ROWS)
    return f"<details><summary>{title}: {counted(len(rows), 'row', ',')}{rest}</summary>\n{table}</details>"


def _link(file: str, words: str = "") -> str:
    return f'<a href="{file}">{words or f"<code>{file}</code>"}</a>'


def _figure(picture: Picture) -> str:
    data = base64.b64encode(picture.svg.encode()).decode()
    image = f'<img alt="{escape(picture.title)}" src="data:image/svg+xml;base64,{data}">'
    links = " ".join(_link(f"{picture.name}.{suffix}", suffix.upper()) for suffix in ("svg", "png"))
    return (
        f"<figure>{_link(f'{picture.name}.svg', image)}\n"
        f"<figcaption><b>{escape(picture.title)}.</b> {escape(picture.caption)} {links}</figcaption></figure>"
    )


def _microfilm(pictures: Sequence[Picture], note: str) -> str:
    if not pictures:
        return ""
    return (
        f"<p>{escape(note)}</p>\n<details open><summary>{counted(len(pictures), 'frame', ',')}</summary>\n"
        '<div class="film">\n' + "\n".join(map(_figure, pictures)) + "\n</div></details>"
    )


def _printout(pages: Sequence[Sequence[SheetLine]], green_bars: bool, unfolded: int) -> str:
    texts = ("\n".join(line.text for line in sheet).rstrip() for sheet in pages[:MOST_SHEETS])
    # A browser drops the first line break in a <pre>.
    parts = [f'<pre class="sheet{" bars" * green_bars}">\n{escape(text)}</pre>' for text in texts]
    if len(parts) > unfolded:
        count = counted(len(parts) - unfolded, "more page" if unfolded else "page", ",")
        rest = f", and the PDF has all {len(pages):,}" * (len(pages) > MOST_SHEETS)
        parts = [
            *parts[:unfolded],
            f"<details><summary>{count}{rest}</summary>",
            *parts[unfolded:],
            "</details>",
        ]
    return "\n".join(parts)


def _cards(cards: Sequence[str]) -> str:
    if not cards:
        return ""
    text = escape("\n".join(cards))
    return (
        f"<details><summary>{counted(len(cards), 'punched card', ',')}</summary>\n"
        f'<pre class="sheet"><span class="note">{RULER}</span>\n{text}</pre></details>'
    )


def _facts(report: RunReport) -> Iterator[str]:
    result = report.result
    facts = [("Date", report.date.isoformat(" ", "minutes")), ("Version", f"fanfold {__version__}")]
    facts += [("Input", f"{one['name']}\nSHA-256 {one['sha256']}") for one in result.get("inputs", ())]
    if "engine" in result:
        facts += [
            ("Engine", f"{result['engine']}, {result['arithmetic']} arithmetic"),
            ("Errata mended", ", ".join(result["corrected"]) or "none"),
        ]
    for name, value in facts:
        yield f'<tr><th scope="row">{name}</th><td><code>{escape(value)}</code></td></tr>'
