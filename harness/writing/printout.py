"""Carriage control: from the lines that a program writes to the lines on the paper."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

# The CDC took T and S as orders for 8 and 6 lines an inch, and printed no line for them.
SPACING = {"T": 8, "S": 6}
SKIPPED = {"0": 1, "-": 2}  # Empty lines before the text.


class PaperLine(NamedTuple):
    """`sources` are the written lines struck here: none for a skipped line, several for overprinting."""

    text: str
    new_page: bool = False
    sources: tuple[int, ...] = ()


def paper_lines(lines: Sequence[str]) -> Iterator[PaperLine]:
    """Ejects before the first text make no empty pages."""
    held = None
    for index, line in enumerate(lines):
        control, text = line[:1], line[1:]
        if control in SPACING or (held is None and not text):
            continue
        if control == "+" and held:
            held = PaperLine(_overprint(held.text, text), held.new_page, (*held.sources, index))
            continue
        if held:
            yield held
            if control in SKIPPED:
                yield from [PaperLine("")] * SKIPPED[control]
        held = PaperLine(text, control == "1" and held is not None, (index,))
    if held:
        yield held


def _overprint(under: str, over: str) -> str:
    width = max(len(under), len(over))
    return "".join(a if b == " " else b for a, b in zip(under.ljust(width), over.ljust(width), strict=True))


def as_text(lines: Sequence[str]) -> str:
    """As on the paper, with a form feed before each new page."""
    return "".join(f"\f{line.text}\n" if line.new_page else f"{line.text}\n" for line in paper_lines(lines))


def as_asa(lines: Sequence[str]) -> str:
    """As written, with the carriage control in column 1."""
    return "".join(f"{line or ' '}\n" for line in lines)
