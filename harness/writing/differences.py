"""A difference as a page shows it: two values, each in the line that it comes from."""

from dataclasses import dataclass
from typing import NamedTuple

from .digits import differing_digits
from .table import DisplayCell

LONGEST_LINE = 300  # A longer line is cut down to the part around the value.
ELLIPSIS = "..."


class QuotedValue(NamedTuple):
    """A value, and the line in which it starts at the index `start`.

    `side` says whose value it is, such as "expected". A value that was not printed in a line has no `line`.
    """

    side: str
    value: str
    line_number: str = ""
    line: str = ""
    start: int = 0


@dataclass(frozen=True)
class ShownDifference:
    """A difference with a headline that names it. Of several, the worst has the largest `size`."""

    headline: str
    expected: QuotedValue
    actual: QuotedValue
    size: float = 0.0

    def marked_lines(self) -> list[tuple[QuotedValue, DisplayCell]]:
        """Return each value with its line, in which the value is marked from its first wrong digit on."""
        values = (self.expected, self.actual)
        marks = differing_digits(self.expected.value, self.actual.value, onward=True)
        lines = []
        for quoted, value_marks in zip(values, marks, strict=True):
            text, start = _line_around(quoted)
            # If only the other side has a sign or a digit to mark, all of this value is marked.
            spans = value_marks or [(0, len(quoted.value))]
            line_marks = [(start + first, start + last) for first, last in spans]
            lines.append((quoted, DisplayCell(text, marks=line_marks)))
        return lines


def _line_around(quoted: QuotedValue) -> tuple[str, int]:
    """Return the part of a value's line that is shown, and the index at which the value starts in it."""
    line, start = (quoted.line, quoted.start) if quoted.line else (quoted.value, 0)
    if len(line) > LONGEST_LINE and start > LONGEST_LINE // 2:
        line = ELLIPSIS + line[start - LONGEST_LINE // 2 :]
        start = len(ELLIPSIS) + LONGEST_LINE // 2
    if len(line) > LONGEST_LINE:
        line = line[:LONGEST_LINE] + ELLIPSIS
    return line, start
