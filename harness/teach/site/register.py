"""The register: its list, and a page for each entry, with its example run as the page is written."""

from collections.abc import Iterator

from ....golden.entries import Entry, register
from ...engines.sources import Routine
from ...writing.html import escape
from ..entry_facts import KIND_TITLES, WorkedExample, facts_of
from .frame import REGISTER, Page, Programs, console, entry_path, facts, link, linked, routine_links, table


def register_page() -> Page:
    jumps = " · ".join(
        f'<a href="#{kind}">{title.partition(":")[0]}</a>' for kind, title in KIND_TITLES.items()
    )
    parts = [
        '<p class="lead">Every fault found in the reports, and every place where the reconstruction departs '
        "from the print. The programs keep their faults, unless you ask for <code>--corrected</code>.</p>",
        f"<p>{jumps}</p>",
    ]
    for kind, title in KIND_TITLES.items():
        columns = ("id", "what", "where", "switch")[: 4 if kind == "erratum" else 3]
        rows = [
            (
                link(entry_path(entry), entry.id),
                escape(entry.title),
                escape(entry.where),
                "yes" * bool(entry.mended),
            )[: len(columns)]
            for entry in register().values()
            if entry.kind == kind
        ]
        parts += [f'<h2 id="{kind}">{escape(title)}</h2>', table(columns, rows, "entries")]
    return Page(REGISTER, "The register", "\n".join(parts), REGISTER)


def deck_path(entry: Entry) -> str:
    return f"examples/{entry.id.lower()}.deck"


def entry_page(
    programs: Programs, entry: Entry, example: WorkedExample | None, places: list[Routine]
) -> Page:
    """`places` are the routines whose pages show it."""
    rows = [(label, linked(text)) for label, text in facts_of(programs.get(entry.subject), entry)]
    parts = [
        f'<p class="lead">{linked(entry.text)}</p>',
        facts([*rows, ("in the code", routine_links(places))]),
        *(_example(entry, example) if example else ()),
    ]
    return Page(entry_path(entry), f"{entry.id}: {entry.title}", "\n".join(parts), REGISTER)


def _example(entry: Entry, example: WorkedExample) -> Iterator[str]:
    yield f"<h2>{escape(example.title)}</h2>"
    yield facts(
        (label, f"<samp>{escape(text)}</samp>" if label in ("before", "after", "printed") else escape(text))
        for label, text in example.rows
    )
    if example.deck:
        yield console(f"$ fanfold run {entry.subject} {deck_path(entry)}{each}" for each in example.options)
        yield f"<details><summary>Its {len(example.deck.cards)} cards</summary>"
        yield f'<pre class="console" tabindex="0">{escape(example.deck.text())}</pre></details>'
