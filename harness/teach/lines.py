"""Views as lists of lines that already fit the terminal, so that code and cards keep their columns."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from rich.text import Text

from ..engines.sources import CITATION
from ..writing.terminal import console, printable

PROSE = 100  # Longer lines are hard to read, however wide the terminal.
LEAST_WIDTH = 40
_TIE = "\N{NO-BREAK SPACE}"


def terminal_width() -> int:
    return max(console().width, LEAST_WIDTH)


def show(lines: Iterable[Text]) -> None:
    terminal = console()
    for line in lines:
        line.rstrip()
        terminal.print(line, soft_wrap=True)


def paragraph(text: str, width: int, label: str = "", style: str = "") -> Iterator[Text]:
    """Wrapped words, hanging from a label."""
    room = max(min(width, len(label) + PROSE) - len(label), 10)
    words = CITATION.sub(lambda found: found[0].replace(" ", _TIE), printable(text))
    for number, line in enumerate(textwrap.wrap(words, room, break_on_hyphens=False) or [""]):
        yield Text.assemble((" " * len(label) if number else label, "cyan"), (line.replace(_TIE, " "), style))


def heading(text: str, width: int) -> Iterator[Text]:
    yield Text()
    yield from paragraph(text, width, style="bold")


def listed(rows: Iterable[tuple[str, str]], width: int) -> Iterator[Text]:
    """Paragraphs under labels of one width."""
    items = list(rows)
    longest = max((len(label) for label, _ in items), default=0)
    for label, text in items:
        yield from paragraph(text, width, f"  {label:{longest}}  ")


def folded(line: Text, width: int) -> Iterator[Text]:
    """A line of code, broken at blanks. What runs on is indented further."""
    indent = min(len(line) - len(line.plain.lstrip()) + 4, width // 2)
    while len(line) > width:
        at = line.plain.rfind(" ", indent + 1, width + 1)
        yield line[: width if at < 0 else at]
        line = Text(" " * indent) + line[width if at < 0 else at + 1 :]
    yield line


def beside(left: Sequence[Text], right: Sequence[Text], left_width: int, gap: str) -> Iterator[Text]:
    for one, other in zip_longest(left, right, fillvalue=Text()):
        yield Text.assemble(one, " " * (left_width - len(one)), (gap, "dim"), other)


def aligned(rows: Sequence[Sequence[str]], sides: str, headings: int = 1) -> list[Text]:
    """A table. `sides` has < or > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        Text(
            "  ".join(
                f"{cell:{side}{size}}" for cell, side, size in zip(row, sides, widths, strict=True)
            ).rstrip(),
            "cyan" if number < headings else "",
        )
        for number, row in enumerate(rows)
    ]
