"""The holes that the IBM 029 punch makes for each character, and a drawing of a card for the terminal."""

from collections.abc import Iterator, Sequence
from string import digits

from rich.text import Text

from ..reading.layout import CARD_COLUMNS

CARD_ROWS = (12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)  # From the top. Only rows 0 to 9 are printed on a card.
FRAME_MARGIN = 5  # The characters to the left of column 1 in a framed drawing.

# A letter has a hole in one of the three top rows, called its zone, and another in one of rows 1 to 9.
_LETTERS_BY_ZONE = {12: "ABCDEFGHI", 11: "JKLMNOPQR", 0: "/STUVWXYZ"}
# A sign has a hole in row 8, one in rows 2 to 7, and perhaps one in a zone. A space here stands for a key
# that has no character in ASCII, such as the cent sign.
_SIGNS_BY_ZONES = {(): ":#@'=\"", (12,): " .<(+|", (11,): "!$*); ", (0,): " ,%_>?"}


def _build_punch_code() -> dict[str, frozenset[int]]:
    """Return the rows that are punched for each character of the keyboard."""
    code = {" ": [], "&": [12], "-": [11]}
    for digit in digits:
        code[digit] = [int(digit)]
    for zone, letters in _LETTERS_BY_ZONE.items():
        for row, letter in enumerate(letters, 1):
            code[letter] = [zone, row]
    for zones, signs in _SIGNS_BY_ZONES.items():
        for row, sign in enumerate(signs, 2):
            if sign != " ":
                code[sign] = [*zones, 8, row]
    return {character: frozenset(rows) for character, rows in code.items()}


PUNCH_CODE = _build_punch_code()


def unpunchable_characters(text: str) -> list[str]:
    """Return the characters of a text for which the punch has no key. Small letters count as capitals."""
    return sorted(set(text.upper()) - set(PUNCH_CODE))


def draw_card(text: str, framed: bool, hole: str) -> Iterator[Text]:
    """Yield the lines of a drawing of a punched card, with its text along the top.

    `hole` is the character that shows a hole. A `framed` drawing has the card's edges and its row numbers.
    """
    text = text.upper()
    holes_by_column = [PUNCH_CODE.get(character, frozenset()) for character in text]
    if not framed:
        yield Text(text)
        for row in CARD_ROWS:
            yield _draw_row(row, holes_by_column, hole)
        yield Text("_" * CARD_COLUMNS, "dim")
        return
    right_edge = (" |", "dim")
    yield Text(" " * FRAME_MARGIN + "_" * (CARD_COLUMNS + 1), "dim")
    yield Text.assemble(("    /", "dim"), text, right_edge)
    for row in CARD_ROWS:
        yield Text.assemble((f"{row:2} | ", "dim"), _draw_row(row, holes_by_column, hole), right_edge)
    yield Text("   |" + "_" * (CARD_COLUMNS + 2) + "|", "dim")


def _draw_row(row: int, holes_by_column: Sequence[frozenset[int]], hole: str) -> Text:
    """Return one row of a card: `hole` in each column that is punched there, or else the row's digit."""
    unpunched = str(row) if row < 10 else " "
    cells = [(hole, "bold") if row in holes else (unpunched, "dim") for holes in holes_by_column]
    return Text.assemble(*cells)
