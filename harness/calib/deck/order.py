"""The order in which CALIB reads its cards."""

from collections.abc import Iterator

from ...reading.hopper import Card, Hopper
from .cards import GRID, GRID_ON_CARDS, HEADER, OLD_HEADER, CardRole, pointing_layout

# Columns 73 to 80 may hold a sequence number, even on a card that is otherwise blank.
DATA_COLUMNS = slice(0, 72)


def cards_in_order(hopper: Hopper, one_layout: bool = False) -> Iterator[Card]:
    """Take and yield a deck's cards, job by job, up to the blank header card that closes the deck.

    A job has a header card, its grid cards and an old header card if the header asks for them, and its
    pointing cards. `one_layout` says that CALIB-E19 is corrected.
    """
    header = hopper.take(HEADER)
    while header.text[DATA_COLUMNS].strip():
        yield header
        if header["grid"] == GRID_ON_CARDS:
            yield from _grid_cards(hopper)
        if header["old_header"]:
            yield hopper.take(OLD_HEADER)
        yield from _pointing_cards(hopper, header, one_layout)
        header = hopper.take(HEADER)
    header.closes = "deck"
    yield header


def _grid_cards(hopper: Hopper) -> Iterator[Card]:
    """Take and yield grid cards, up to the one that is marked as the last."""
    while True:
        card = hopper.take(GRID)
        yield card
        if card["last"]:
            return


def _pointing_cards(hopper: Hopper, header: Card, one_layout: bool) -> Iterator[Card]:
    """Take and yield a job's pointing cards, and then the card of blanks or zeros that closes the job."""
    first_layout, usual_layout, layout_after_leg = (
        pointing_layout(
            role,
            comparator=header["comparator"] or 0,
            dial=bool(header["dial"]),
            right_stage=header["stage"] == "R",
            one_layout=one_layout,
        )
        for role in (CardRole.FIRST, CardRole.USUAL, CardRole.AFTER_LEG)
    )
    card = hopper.take(first_layout)
    while card.text[DATA_COLUMNS].strip(" 0"):
        yield card
        card = hopper.take(layout_after_leg if card["leg"] else usual_layout)
    card.closes = "job"
    yield card
