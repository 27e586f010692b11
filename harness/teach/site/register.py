"""Build the register's pages: the list of its entries, and a page for each entry with its example."""

from collections.abc import Iterator

from ....golden.entries import RegisterEntry, register
from ...engines.sources import Routine
from ...writing.html import escape
from ..entry_facts import KIND_TITLES, WorkedExample, facts_of
from .frame import (
    REGISTER_PATH,
    Programs,
    SitePage,
    console_html,
    entry_path,
    facts_html,
    link,
    routine_links,
    site_table,
    with_links,
)

_OUTPUT_LABELS = ("before", "after", "printed")  # The rows of an example that quote a program's output.


def register_page() -> SitePage:
    """Return the page that lists every entry of the register, in a table for each kind."""
    contents = " · ".join(
        f'<a href="#{kind}">{title.partition(":")[0]}</a>' for kind, title in KIND_TITLES.items()
    )
    parts = [
        '<p class="lead">Every fault found in the reports, and every place where the reconstruction departs '
        "from the print. The programs keep their faults, unless you ask for <code>--corrected</code>.</p>",
        f"<p>{contents}</p>",
    ]
    for kind, title in KIND_TITLES.items():
        parts += [f'<h2 id="{kind}">{escape(title)}</h2>', _entries_table(kind)]
    return SitePage(REGISTER_PATH, "The register", "\n".join(parts), section=REGISTER_PATH)


def entry_page(
    programs: Programs, entry: RegisterEntry, example: WorkedExample | None, related_routines: list[Routine]
) -> SitePage:
    """Return the page of an entry. `related_routines` are the routines whose pages show the entry."""
    facts = [(label, with_links(text)) for label, text in facts_of(programs.get(entry.subject), entry)]
    facts.append(("in the code", routine_links(related_routines)))
    parts = [f'<p class="lead">{with_links(entry.text)}</p>', facts_html(facts)]
    if example:
        parts += _example_section(entry, example)
    return SitePage(entry_path(entry), f"{entry.id}: {entry.title}", "\n".join(parts), section=REGISTER_PATH)


def deck_path(entry: RegisterEntry) -> str:
    """Return the path in the site of the deck of an entry's example."""
    return f"examples/{entry.id.lower()}.deck"


def _entries_table(kind: str) -> str:
    """Return the table of the entries of one kind. For errata, it says which can be corrected."""
    has_switches = kind == "erratum"
    headings = ["id", "what", "where"]
    if has_switches:
        headings.append("switch")
    rows = []
    for entry in register().values():
        if entry.kind != kind:
            continue
        row = [link(entry_path(entry), entry.id), escape(entry.title), escape(entry.where)]
        if has_switches:
            row.append("yes" if entry.correction else "")
        rows.append(row)
    return site_table(headings, rows, "entries")


def _example_section(entry: RegisterEntry, example: WorkedExample) -> Iterator[str]:
    """Yield the HTML of an entry's example. For a deck, add the commands that run it, and its cards."""
    yield f"<h2>{escape(example.title)}</h2>"
    yield facts_html(
        (label, f"<samp>{escape(text)}</samp>" if label in _OUTPUT_LABELS else escape(text))
        for label, text in example.rows
    )
    if example.deck:
        command = f"$ fanfold run {entry.subject} {deck_path(entry)}"
        yield console_html(command + options for options in example.options)
        yield f"<details><summary>Its {len(example.deck.cards)} cards</summary>"
        yield f'<pre class="console" tabindex="0">{escape(example.deck.text())}</pre></details>'
