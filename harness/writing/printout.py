"""Apply carriage control, to turn the lines that a program writes into the lines on the paper.

The first character of a written line is not printed. It tells the printer how to move the paper.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

NEW_PAGE = "1"
LAST_LINE_OF_PAGE = "2"
OVERPRINT = "+"
EMPTY_LINES_BEFORE = {"0": 1, "-": 2}
# The CDC took T and S as orders to change the line spacing, and printed no line for them.
LINES_PER_INCH = {"T": 8, "S": 6}


class PaperLine(NamedTuple):
    """A line as it appears on the paper.

    `sources` are the indices of the written lines that were printed here. There is none for a line that the
    printer skipped, and there are several where it overprinted.
    """

    text: str
    new_page: bool = False
    sources: tuple[int, ...] = ()


def paper_lines(lines: Sequence[str]) -> Iterator[PaperLine]:
    """Yield the lines on the paper for the written `lines`. Leading empty lines and pages are dropped."""
    pending = None  # The latest line, which the next one may still overprint.
    for index, line in enumerate(lines):
        control, text = line[:1], line[1:]
        if control in LINES_PER_INCH:
            continue
        if pending is None:
            if text:
                pending = PaperLine(text, sources=(index,))
        elif control == OVERPRINT:
            pending = PaperLine(_overprint(pending.text, text), pending.new_page, (*pending.sources, index))
        else:
            yield pending
            if control in EMPTY_LINES_BEFORE:
                yield from [PaperLine("")] * EMPTY_LINES_BEFORE[control]
            pending = PaperLine(text, control == NEW_PAGE, (index,))
    if pending is not None:
        yield pending


def _overprint(under: str, over: str) -> str:
    """Return the line `over` printed on top of the line `under`, which shows through its blanks."""
    width = max(len(under), len(over))
    pairs = zip(under.ljust(width), over.ljust(width), strict=True)
    return "".join(lower if upper == " " else upper for lower, upper in pairs)


def as_text(lines: Sequence[str]) -> str:
    """Return the written `lines` as they appear on the paper, with a form feed before each new page."""
    return "".join(f"\f{line.text}\n" if line.new_page else f"{line.text}\n" for line in paper_lines(lines))


def as_asa(lines: Sequence[str]) -> str:
    """Return the written `lines` as one text, with the carriage control left in column 1."""
    return "".join(f"{line or ' '}\n" for line in lines)
