"""Cards as a program would read them, refusing nothing; and as the IBM 029 would punch them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from string import ascii_uppercase, digits
from typing import Any

from rich.text import Text

from ...port.runtime.edit import read
from ...port.runtime.format import Format
from ..descriptor import ProgramSubject
from ..reading.layout import Layout

Punched = int | float | str | None
UNREAD = Layout("card after the end of the deck", Format("(A80)"), ())
ROWS = (12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)


@dataclass(frozen=True)
class LaidCard:
    """`closes` says what the card ends, if anything."""

    number: int
    text: str
    layout: Layout
    closes: str = ""

    def punched(self, name: str) -> str:
        return self.layout.field(self.text, name)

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


class Feed:
    def __init__(self, texts: Sequence[str]) -> None:
        self.texts, self.taken = texts, 0

    def cards(self, layout: Layout, most: int | None = None) -> Iterator[LaidCard]:
        """The next cards in one layout, for as long as the caller takes them."""
        last = len(self.texts) if most is None else min(self.taken + most, len(self.texts))
        while self.taken < last:
            self.taken += 1
            yield LaidCard(self.taken, self.texts[self.taken - 1], layout)


def guess_program(programs: Sequence[ProgramSubject], texts: Sequence[str]) -> ProgramSubject | None:
    """The program that finds more cards of its own kind among the first few hundred.

    A card that suits two goes to the later, so the program with the looser layouts comes first.
    """
    votes = [int(subject.teaching.is_first(texts[0])) for subject in programs]
    for text in texts[:300]:
        if suited := [k for k, subject in enumerate(programs) if subject.teaching.is_data(text)]:
            votes[suited[-1]] += 1
    return programs[votes.index(max(votes))] if votes.count(max(votes)) == 1 else None


def _code() -> dict[str, frozenset[int]]:
    code = {" ": [], "&": [12], "-": [11]} | {digit: [int(digit)] for digit in digits}
    letters = ascii_uppercase.replace("S", "/S")
    for index, letter in enumerate(letters):
        code[letter] = [ROWS[index // 9], index % 9 + 1]
    # Row 8 and one of rows 2 to 7, under each zone. The keyboard's cent and not signs are outside ASCII.
    for zone, signs in (([], ":#@'=\""), ([12], " .<(+|"), ([11], "!$*); "), ([0], " ,%_>?")):
        code |= {sign: [*zone, 8, row] for row, sign in enumerate(signs, 2) if sign != " "}
    return {character: frozenset(rows) for character, rows in code.items()}


CODE = _code()


def unpunchable(text: str) -> list[str]:
    """Small letters are punched as capitals; these have no key at all."""
    return sorted(set(text.upper()) - set(CODE))


def drawn(text: str, framed: bool, hole: str) -> Iterator[Text]:
    """A card as it was printed: the text along the top, and each row's digit where there is no hole."""
    columns = [CODE.get(character, frozenset()) for character in text.upper()]
    if framed:
        yield Text("     " + "_" * 81, "dim")
    yield Text.assemble(("    /" * framed, "dim"), text.upper(), (" |" * framed, "dim"))
    for row in ROWS:
        blank = str(row) if row < 10 else " "
        cells = ((hole, "bold") if row in rows else (blank, "dim") for rows in columns)
        yield Text.assemble((f"{row:2} | " * framed, "dim"), *cells, (" |" * framed, "dim"))
    yield Text("   |" + "_" * 82 + "|" if framed else "_" * 80, "dim")
