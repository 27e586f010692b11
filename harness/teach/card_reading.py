"""Gives every card the layout in which its program would read it. Unlike the checks, it refuses nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ...port.runtime.edit import read
from ...port.runtime.format import Format
from ..calib import deck as calib
from ..cuds import deck as cuds
from ..cuds.deck_checks import MOST_POINTS
from ..reading.layout import Layout

UNREAD = Layout("card after the end of the deck", Format("(A80)"), ())


@dataclass(frozen=True)
class LaidCard:
    """`closes` says what the card ends, if anything."""

    number: int
    text: str
    layout: Layout
    closes: str = ""

    def punched(self, name: str) -> str:
        _, at, edit = self.layout.slots[name]
        return self.text[at : at + edit.width]

    @cached_property
    def values(self) -> dict[str, Any]:
        """None for a field that cannot be read."""
        found = {}
        for name, slot in self.layout.slots.items():
            try:
                found[name] = read(slot.edit, self.punched(name))
            except ValueError:
                found[name] = None
        return found

    def within(self, name: str, least: float, most: float) -> bool:
        value = self.values[name]
        return value is not None and least <= value <= most


def lay_out(program: str, texts: Sequence[str]) -> list[LaidCard]:
    hopper = _Hopper(texts)
    return list((_calib if program == "calib" else _cuds)(hopper))


def guess_program(texts: Sequence[str]) -> str | None:
    """The program that finds more cards of its own kind among the first few hundred."""
    tanks = comparators = 0
    for text in texts[:300]:
        data = LaidCard(0, text, cuds.DATA)
        if data.within("number", 1, MOST_POINTS) and data.within("dt", 1e-6, 1e4):
            tanks += 1
            continue
        cards = (LaidCard(0, text, layout) for layout in calib.POINTING.values())
        comparators += any(
            None not in card.values.values() and card.within("point", 1, 25) and card.within("leg", 0, 4)
            for card in cards
        )
    header = LaidCard(0, texts[0], calib.HEADER)
    if all(header.within(flag, 0, 1) for flag in calib.FLAGS) and header.within("comparator", 1, 15):
        comparators += 1
    return None if tanks == comparators else "cuds" if tanks > comparators else "calib"


class _Hopper:
    def __init__(self, texts: Sequence[str]) -> None:
        self.texts, self.taken = texts, 0

    def cards(self, layout: Layout, most: int | None = None) -> Iterator[LaidCard]:
        """The next cards in one layout, for as long as the caller takes them."""
        last = len(self.texts) if most is None else min(self.taken + most, len(self.texts))
        while self.taken < last:
            self.taken += 1
            yield LaidCard(self.taken, self.texts[self.taken - 1], layout)


def _calib(hopper: _Hopper) -> Iterator[LaidCard]:
    for header in hopper.cards(calib.HEADER):
        options = header.values
        if not header.text[:72].strip():
            yield replace(header, closes="deck")
            yield from hopper.cards(UNREAD)
            return
        yield header
        if options["grid"] == 3:
            for card in hopper.cards(calib.GRID):
                yield card
                if card.values["last"]:
                    break
        if options["old_header"]:
            yield from hopper.cards(calib.OLD_HEADER, 1)
        job = calib.Job(
            options["comparator"] or 0,
            0,
            (),
            (),
            dial=bool(options["dial"]),
            right_stage=options["stage"] == "R",
        )
        role = 1
        while pointing := next(hopper.cards(job.layout(role)), None):
            if not any(pointing.text[:72].replace("0", " ").split()):
                yield replace(pointing, closes="job")
                break
            yield pointing
            role = 3 if pointing.values["leg"] else 2


def _cuds(hopper: _Hopper) -> Iterator[LaidCard]:
    yield from hopper.cards(cuds.CHI_SQUARE, 1)
    yield from hopper.cards(cuds.F_TEST, 1)
    end = max((number for number, text in enumerate(hopper.texts, 1) if text.strip()), default=0)
    for title in hopper.cards(cuds.TITLE, max(end - hopper.taken, 0)):
        yield title
        yield from hopper.cards(cuds.SUBSET, 1)
        for count, card in enumerate(hopper.cards(cuds.DATA, max(end - hopper.taken, 0))):
            if count == MOST_POINTS and None in card.values.values():
                hopper.taken -= 1  # A full run needs no closing card: this is the next title.
                break
            if card.values["end"] == 1:
                yield replace(card, closes="run")
                break
            yield card
    yield from hopper.cards(UNREAD)
