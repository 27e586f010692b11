"""Guessing which program a deck was punched for."""

from collections.abc import Sequence

from ..descriptor import ProgramSubject

CARDS_TO_EXAMINE = 300


def guess_program(programs: Sequence[ProgramSubject], texts: Sequence[str]) -> ProgramSubject | None:
    """Return the program that recognises the most of a deck's first cards, or None if there is a tie.

    A card that suits several programs counts for the last of them, so list the program with the loosest
    layouts first.
    """
    votes = [1 if program.teaching.is_first(texts[0]) else 0 for program in programs]
    for text in texts[:CARDS_TO_EXAMINE]:
        suited = [index for index, program in enumerate(programs) if program.teaching.is_data(text)]
        if suited:
            votes[suited[-1]] += 1
    most_votes = max(votes)
    if votes.count(most_votes) > 1:
        return None
    return programs[votes.index(most_votes)]
