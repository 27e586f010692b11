"""The record of a deck that was designed to sit on one of a program's decisions."""

from collections.abc import Callable
from dataclasses import dataclass

from ..engines.settings import Settings


@dataclass(frozen=True)
class BoundaryDeck:
    """A deck that random draws would hardly give, such as one with a value exactly on a threshold."""

    name: str
    punch: Callable[[], list[str]]  # Returns its cards.
    # The settings with which our port is checked on it.
    corrected: frozenset[int] = frozenset()
    updown: int = Settings.updown
