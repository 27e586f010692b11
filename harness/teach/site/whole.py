"""Every file of the site."""

from ....golden.entries import register
from ...engines.recording import record_calls
from ...engines.settings import Settings
from ...engines.sources import routines
from ...reading.cards import read_cards
from ..course import all_routines, entries_of
from ..entry_facts import example_of
from .cards import cards_page
from .frame import Programs, examples_linked, framed, installed
from .lessons import front_page, lesson_page, lessons
from .program import program_page
from .register import deck_path, entry_page, register_page
from .routine import routine_page


def site_files(programs: Programs) -> dict[str, bytes]:
    pages = [front_page(programs), register_page(), *(lesson_page(programs, each) for each in lessons())]
    for subject in programs.values():
        name = f"examples/{subject.teaching.DECK}"
        texts, own = read_cards(installed(name).read_bytes(), name), routines(subject.name).values()
        _, calls = record_calls(subject.deck_checks.check_deck(texts, name), Settings(), own, ())
        pages += [program_page(subject), cards_page(subject, texts)]
        pages += [routine_page(subject, routine, calls[routine.name]) for routine in own]

    files = {}
    shown = {routine: entries_of(routine) for routine in all_routines(programs).values()}
    for entry in register().values():
        example = example_of(programs.get(entry.subject), entry)
        places = [routine for routine, entries in shown.items() if entry in entries]
        pages.append(entry_page(programs, entry, example, places))
        if example and example.deck:
            files[deck_path(entry)] = example.deck.text().encode()

    for page in pages:
        files[page.path] = framed(page, programs).encode()
        files |= {
            name: installed(name).read_bytes() for name in sorted(examples_linked(page.body) - set(files))
        }
    return files
