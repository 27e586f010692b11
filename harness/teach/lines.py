"""Build terminal views from lines that already fit the width, so that code and cards keep their columns."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from rich.text import Text

from ..engines.sources import CITATION
from ..writing.table import aligned_lines
from ..writing.terminal import console, printable

MIN_TERMINAL_WIDTH = 40
MIN_PROSE_WIDTH = 10
MAX_PROSE_WIDTH = 100  # Longer lines are hard to read, however wide the terminal.
CONTINUATION_INDENT = 4
_NO_BREAK = "\N{NO-BREAK SPACE}"


def terminal_width() -> int:
    """Return the width to lay a view out for: the terminal's, but at least `MIN_TERMINAL_WIDTH`."""
    return max(console().width, MIN_TERMINAL_WIDTH)


def show(lines: Iterable[Text]) -> None:
    """Print the lines without their trailing blanks, and without wrapping them again."""
    terminal = console()
    for line in lines:
        line.rstrip()  # Unlike a string, a rich Text is changed in place.
        terminal.print(line, soft_wrap=True)


def paragraph(text: str, width: int, label: str = "", style: str = "") -> Iterator[Text]:
    """Yield `text` wrapped to `width`, to the right of a `label`. A citation of cards is never broken."""
    text_width = max(min(width - len(label), MAX_PROSE_WIDTH), MIN_PROSE_WIDTH)
    protected = CITATION.sub(lambda citation: citation[0].replace(" ", _NO_BREAK), printable(text))
    margin = label
    for line in textwrap.wrap(protected, text_width, break_on_hyphens=False) or [""]:
        yield Text.assemble((margin, "cyan"), (line.replace(_NO_BREAK, " "), style))
        margin = " " * len(label)


def heading(text: str, width: int) -> Iterator[Text]:
    """Yield an empty line, and then `text` in bold."""
    yield Text()
    yield from paragraph(text, width, style="bold")


def labelled_paragraphs(rows: Sequence[tuple[str, str]], width: int) -> Iterator[Text]:
    """Yield a paragraph for each pair of a label and a text, with all the texts starting in one column."""
    label_width = max((len(label) for label, _ in rows), default=0)
    for label, text in rows:
        yield from paragraph(text, width, label=f"  {label:{label_width}}  ")


def fold_code_line(line: Text, width: int) -> Iterator[Text]:
    """Yield a line of code in parts that fit `width`, broken at blanks. Later parts are indented further."""
    line_indent = len(line) - len(line.plain.lstrip())
    indent = min(line_indent + CONTINUATION_INDENT, width // 2)
    while len(line) > width:
        blank_index = line.plain.rfind(" ", indent + 1, width + 1)
        if blank_index < 0:
            part, rest = line[:width], line[width:]
        else:
            part, rest = line[:blank_index], line[blank_index + 1 :]
        yield part
        line = Text(" " * indent) + rest
    yield line


def side_by_side(
    left: Sequence[Text], right: Sequence[Text], left_width: int, divider: str
) -> Iterator[Text]:
    """Yield two columns of lines, with the left one padded to `left_width` and `divider` between them."""
    for left_line, right_line in zip_longest(left, right, fillvalue=Text()):
        yield Text.assemble(left_line, " " * (left_width - len(left_line)), (divider, "dim"), right_line)


def table_lines(rows: Sequence[Sequence[str]], alignments: str, headings: int = 1) -> list[Text]:
    """Return a table whose first `headings` rows are coloured. `alignments` has < or > for each column."""
    lines = aligned_lines(rows, alignments)
    return [Text(line, "cyan") for line in lines[:headings]] + [Text(line) for line in lines[headings:]]
