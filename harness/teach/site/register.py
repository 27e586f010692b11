"""Build the register's pages: the list of its entries, and a page for each entry with its example."""

from ....golden.entries import RegisterEntry, register
from ...engines.sources import Routine
from ..entry_facts import KIND_TITLES, WorkedExample, describe_kind, facts_of
from .frame import REGISTER_PATH, Programs, SitePage, entry_path


def register_page() -> SitePage:
    """Return the page that lists every entry of the register, in a table for each kind."""
    values = {"entries": list(register().values()), "kind_titles": KIND_TITLES}
    return SitePage(
        REGISTER_PATH, "The register", "register.html", values, section=REGISTER_PATH, kind="list"
    )


def entry_page(
    programs: Programs, entry: RegisterEntry, example: WorkedExample | None, related_routines: list[Routine]
) -> SitePage:
    """Return the page of an entry. `related_routines` are the routines whose pages show the entry."""
    values = {
        "entry": entry,
        "facts": facts_of(programs.get(entry.subject), entry),
        "related_routines": related_routines,
        "example": example,
        "deck_path": deck_path(entry),
        "deck_name": deck_name(entry),
    }
    return SitePage(
        entry_path(entry),
        f"{entry.id}: {entry.title}",
        "entry.html",
        values,
        section=REGISTER_PATH,
        kind=describe_kind(entry),
        summary=entry.where,
    )


def deck_path(entry: RegisterEntry) -> str:
    """Return the path in the site of the deck of an entry's example."""
    return f"examples/{deck_name(entry)}"


def deck_name(entry: RegisterEntry) -> str:
    """Return the file name of the deck of an entry's example."""
    return f"{entry.id.lower()}.deck"
