"""Build the page on which a student edits a deck and runs it in the browser."""

from typing import NamedTuple

from ....golden.entries import register, switches
from ...descriptor import ProgramSubject
from ...reading.cards import read_cards
from ..card_guessing import guess_program
from ..card_view import RULER
from .frame import REGISTER_PATH, RUNNER_PATH, Programs, SitePage, installed_file
from .register import deck_name


class ExampleDeck(NamedTuple):
    """A deck that the page offers. `options` are those of `fanfold run` that it always needs."""

    name: str
    label: str
    cards: str
    options: str = ""


def runner_page(programs: Programs) -> SitePage:
    """Return the page that runs a deck."""
    values = {
        "decks_by_program": {name: example_decks(programs, subject) for name, subject in programs.items()},
        "errata_by_program": {name: switches(name) for name in programs},
        "register_path": REGISTER_PATH,
        "ruler": RULER,
    }
    return SitePage(
        RUNNER_PATH,
        "Run a deck",
        "runner.html",
        values,
        section=RUNNER_PATH,
        wide=True,
        script="runner.js",
        kind="experiments",
        summary="Edit the cards of an example, and run them in the browser",
    )


def example_decks(programs: Programs, subject: ProgramSubject) -> list[ExampleDeck]:
    """Return a program's decks: first that of its lesson, then its other examples, then its errata's."""
    decks = []
    for file in installed_file("examples").iterdir():
        if file.name.endswith(".deck"):
            cards = read_cards(file.read_bytes(), file.name)
            if guess_program(list(programs.values()), cards) is subject:
                decks.append(ExampleDeck(file.name, file.name, _editor_text(cards)))
    decks.sort(key=lambda deck: (deck.name != subject.teaching.DECK, deck.name))
    for entry in register().values():
        if example := subject.examples.EXAMPLES.get(entry.id):
            name = deck_name(entry)
            cards_text = _editor_text(example.cards())
            decks.append(ExampleDeck(name, f"{name}: {entry.title}", cards_text, example.options))
    return decks


def _editor_text(cards: list[str]) -> str:
    """Return cards as lines without their closing blanks, so that typing does not push those past the end."""
    return "".join(f"{card.rstrip()}\n" for card in cards)
