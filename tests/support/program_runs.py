"""Running CALIB and CUDS from a test."""

from datetime import datetime
from pathlib import Path

import pytest

from fanfold.harness.engines.fields import tree_values
from fanfold.harness.engines.run import ProgramRun
from fanfold.harness.engines.settings import Settings, errata_numbers
from fanfold.harness.subjects import PROGRAMS

EXAMPLES = Path(__file__).parents[2] / "examples"
DATE = datetime(1973, 3, 16, 8, 13)
ENGINES = ["port", pytest.param("fortran", marks=pytest.mark.fortran)]


def switches(program):
    return errata_numbers(program, True)


def run_cards(program, cards, corrected=(), updown=21, **how):
    """`corrected` holds errata numbers, and `how` may name the engine and the arithmetic."""
    deck = PROGRAMS[program].deck_checks.check_deck(
        [card.ljust(80) for card in cards], "test.deck", corrected
    )
    return ProgramRun(deck, Settings(DATE, frozenset(corrected), updown), **how)


def results(run):
    """As in the JSON, but with NaN left in."""
    return tree_values(run.tree)


def example(name):
    return (EXAMPLES / name).read_text().splitlines()


def typed(*fields):
    """A card from pairs of a first column, counted from 1, and its text."""
    card = " " * 80
    for column, text in fields:
        card = overpunched(card, column, text)
    return card


def overpunched(card, column, text):
    return card.ljust(80)[: column - 1] + text + card.ljust(80)[column - 1 + len(text) :]


def deck_file(folder, cards):
    path = folder / "test.deck"
    path.write_text("".join(f"{card}\n" for card in cards))
    return path
