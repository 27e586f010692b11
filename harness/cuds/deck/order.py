"""The order in which CUDS reads its cards."""

from collections.abc import Iterator
from itertools import count

from ...reading.hopper import Card, Hopper
from .cards import CHI_SQUARE, CLOSING, DATA, F_TEST, SUBSET, TITLE

MOST_POINTS = 250  # In one run.


def cards_in_order(hopper: Hopper) -> Iterator[Card]:
    """Take and yield a deck's cards: two probability cards, then each run's title, subset and data cards."""
    yield hopper.take(CHI_SQUARE)
    yield hopper.take(F_TEST)
    while not hopper.empty:
        yield hopper.take(TITLE)
        yield hopper.take(SUBSET)
        yield from _data_cards(hopper)


def _data_cards(hopper: Hopper) -> Iterator[Card]:
    """Take and yield a run's data cards, and then the card that closes the run.

    A deck may leave out the closing card of its last run, or of a run that is full. It is then supplied.
    """
    for point_count in count():
        next_run_begins = point_count == MOST_POINTS and hopper.peek(DATA).first_fault() is not None
        card = hopper.supply(CLOSING, DATA) if hopper.empty or next_run_begins else hopper.take(DATA)
        if card["end"] == 1:
            card.closes = "run"
            yield card
            return
        yield card
