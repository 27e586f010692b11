"""A row as a reader sees it: values, phrases, and whether it is data or a heading."""

import re
from bisect import bisect_left
from functools import cached_property

from .printout import Printout

Span = tuple[int, int]

PHRASE = re.compile(r"\S+(?: \S+)*")
WORD = re.compile(r"\S+")
# The digits of T1, ID+1 and (2) belong to names.
_VALUE = re.compile(
    r"(?<![^\s=])(?:[-+]?\.?[0-9?][-+0-9?.,EeDd%]*|\*{3,}|[-+]?(?i:nan|inf(?:inity)?))(?!\S)|[0-9]\.[0-9]"
)
_RESULT = re.compile(r"[0-9]\.|\.[0-9]|[=*]")
_RULE = re.compile(r"\s*[-=_][-=_+|\s]*")
_HEADING_ROWS = 4


def has_value(text: str) -> bool:
    return _VALUE.search(text) is not None


def is_wording(text: str) -> bool:
    """Whether the row has no value, unless in headings such as PLANE 1 and PLANE 2."""
    if not has_value(text):
        return True
    cells = [] if _RESULT.search(text) else PHRASE.findall(text)
    return len(cells) > 2 and not any(has_value(cell.split()[0]) for cell in cells)


def is_rule(text: str) -> bool:
    return _RULE.fullmatch(text) is not None


def is_data(text: str) -> bool:
    """Mostly values, or several cells that begin with one."""
    values, cells = [has_value(word) for word in text.split()], PHRASE.findall(text)
    return 2 * sum(values) > len(values) or (len(cells) > 2 and values[0] and " " not in cells[0])


def spans(pattern: re.Pattern[str], text: str) -> list[Span]:
    return [found.span() for found in pattern.finditer(text)]


def apart(one: Span, other: Span) -> int:
    """The blanks between two spans; negative where they overlap."""
    return max(one[0], other[0]) - min(one[1], other[1])


class Headings:
    """The rows of a printout that have words and no value."""

    def __init__(self, printout: Printout) -> None:
        self.printout, self.texts = printout, printout.rows

    @cached_property
    def rows(self) -> list[int]:
        worded = self.printout.worded
        return [row for row in worded if is_wording(self.texts[row]) and not is_rule(self.texts[row])]

    def above(self, row: int) -> range:
        """The nearest block of them with several cells. A message among the data does not end a table."""
        index = bisect_left(self.columned, row) - 1
        if index < 0:
            return range(0)
        first = last = self.columned[index]
        while last - first < _HEADING_ROWS - 1 and first and is_wording(self.texts[first - 1]):
            first -= 1
        return range(first, last + 1)

    @cached_property
    def columned(self) -> list[int]:
        def heads(row: int) -> bool:
            text, below = self.texts[row], "".join(self.texts[row + 1 : row + 2])
            cells, words = len(PHRASE.findall(text)), len(text.split())
            # Words with single blanks head columns only if the row below is data that ends where they end.
            ends = {end for _, end in spans(WORD, text)}
            fits = words == len(below.split()) or ends.issuperset(end for _, end in spans(WORD, below))
            return cells > 1 or (fits and is_data(below))

        return list(filter(heads, self.rows))
