"""Build every file of the site."""

from pathlib import Path

from ....golden.entries import register
from ...descriptor import ProgramSubject
from ...engines.recording import record_calls
from ...engines.settings import Settings
from ...engines.sources import routines
from ...reading.cards import read_cards
from ..course import all_routines, entries_of
from ..entry_facts import example_of
from .cards import cards_page
from .contents import contents_page
from .frame import Programs, SitePage, installed_file, linked_example_files, render_page
from .lessons import front_page, lesson_page, lessons
from .program import program_page
from .python_files import read_pyodide, worker_files
from .register import deck_path, entry_page, register_page
from .routine import routine_page
from .runner import runner_page


def site_files(programs: Programs, pyodide: Path | None = None) -> dict[str, bytes]:
    """Return the contents of the site by path: its pages, and the example files that they link to.

    If `pyodide` names the folder of that runtime, the site also has the page that runs a deck.
    """
    runner_files = {} if pyodide is None else read_pyodide(pyodide) | worker_files()
    has_runner = pyodide is not None
    pages = [front_page(programs), register_page()]
    pages += [lesson_page(programs, lesson, has_runner) for lesson in lessons()]
    if has_runner:
        pages.append(runner_page(programs))
    for subject in programs.values():
        pages += _program_pages(subject)
    entry_pages, files = _entry_pages_and_decks(programs)
    pages += entry_pages
    for page in [*pages, contents_page(pages)]:
        html = render_page(page, programs, has_runner)
        files[page.path] = html.encode()
        for path in sorted(linked_example_files(html)):
            if path not in files:
                files[path] = installed_file(path).read_bytes()
    return files | runner_files


def _program_pages(subject: ProgramSubject) -> list[SitePage]:
    """Return the page of a program, the page of its example deck, and a page for each of its routines."""
    path = f"examples/{subject.teaching.DECK}"
    card_texts = read_cards(installed_file(path).read_bytes(), path)
    deck = subject.deck_checks.check_deck(card_texts, path)
    program_routines = routines(subject.name).values()
    _, call_counts = record_calls(deck, Settings(), program_routines, ())  # Count the calls, and keep none.
    pages = [program_page(subject), cards_page(subject, card_texts)]
    pages += [routine_page(subject, routine, call_counts[routine.name]) for routine in program_routines]
    return pages


def _entry_pages_and_decks(programs: Programs) -> tuple[list[SitePage], dict[str, bytes]]:
    """Return a page for each entry of the register, and the decks of the entries' examples by path."""
    entries_by_routine = {routine: entries_of(routine) for routine in all_routines(programs).values()}
    pages = []
    decks = {}
    for entry in register().values():
        example = example_of(programs.get(entry.subject), entry)
        related_routines = [routine for routine, entries in entries_by_routine.items() if entry in entries]
        pages.append(entry_page(programs, entry, example, related_routines))
        if example and example.deck:
            decks[deck_path(entry)] = example.deck.text().encode()
    return pages, decks
