"""Guessing which program a deck was punched for."""

from collections.abc import Sequence

from ..descriptor import ProgramSubject
from ..errors import InputError

CARDS_TO_EXAMINE = 300


def guess_program(programs: Sequence[ProgramSubject], texts: Sequence[str]) -> ProgramSubject | None:
    """Return the program that a deck is for, or None if that cannot be told.

    If exactly one program accepts the deck, that is the answer. Otherwise the cards vote. The first card
    votes for each program whose decks can begin with it, and each data card near the start votes for the
    program whose layout it suits. A data card that suits several programs votes for the last of them, so list
    the program with the loosest layouts first. `texts` must have at least one card.
    """
    accepting = [program for program in programs if _accepts(program, texts)]
    if len(accepting) == 1:
        return accepting[0]
    votes = [1 if program.teaching.is_first(texts[0]) else 0 for program in programs]
    for text in texts[:CARDS_TO_EXAMINE]:
        suited = [index for index, program in enumerate(programs) if program.teaching.is_data(text)]
        if suited:
            votes[suited[-1]] += 1
    most_votes = max(votes)
    if votes.count(most_votes) > 1:
        return None
    return programs[votes.index(most_votes)]


def _accepts(program: ProgramSubject, texts: Sequence[str]) -> bool:
    """Return whether the cards pass the program's checks."""
    try:
        program.deck_checks.check_deck(texts, "")
    except InputError:
        return False
    return True
