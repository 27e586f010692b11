"""Find a case's differences on its facing pages, and quote each in its two lines."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest

from ..writing.ci_report import Facing, FacingLine
from ..writing.differences import QuotedValue, ShownDifference
from ..writing.table import DisplayCell
from .facing import LEGENDS, REPAIRED

_SIGNS_AFTER_VALUES = f" {REPAIRED}{LEGENDS['differs'].sign}"
_SIZE_OF_TEXT = -1.0  # Any number that differs outranks a difference in wording.


def worst_differences(facing: Facing) -> list[ShownDifference]:
    """Return the differences, from the largest relative error to the smallest, and then those in text."""
    differences = [shown for line in facing.lines for shown in _differences_in(facing, line)]
    return sorted(differences, key=lambda difference: -difference.size)


def _differences_in(facing: Facing, line: FacingLine) -> Iterator[ShownDifference]:
    """Yield each pair of values that differ on one line of two pages that are shown side by side.

    The left page is the archived one, and its line number is in the margin. The right page is ours.
    """
    left_heading, right_heading = facing.headings
    left_values = _differing_values(left_heading, line.left, line.margin)
    right_values = _differing_values(right_heading, line.right, "")
    for left, right in zip_longest(left_values, right_values):
        # A value that has no counterpart is set against the full text of the other page's line.
        left = left or QuotedValue(left_heading, _text(line.left), line.margin)
        right = right or QuotedValue(right_heading, _text(line.right))
        error = _relative_error(left.value, right.value)
        if error is None:
            yield ShownDifference("the text differs", left, right, _SIZE_OF_TEXT)
        else:
            headline = f"{left.value} against {right.value}, relative {error:.2g}"
            yield ShownDifference(headline, left, right, error)


def _differing_values(side: str, cells: Sequence[DisplayCell], line_number: str) -> Iterator[QuotedValue]:
    """Yield each value on one page's line that differs, without the sign that follows it."""
    start = 0
    for cell in cells:
        value = cell.text.rstrip(_SIGNS_AFTER_VALUES)
        if not value:
            value = cell.text.rstrip(" !")  # A field that overflowed is all asterisks, which are signs too.
        if cell.verdict == "differs" and value:
            yield QuotedValue(side, value, line_number, _text(cells), start)
        start += len(cell.text)


def _text(cells: Sequence[DisplayCell]) -> str:
    """Return the text of one page's line."""
    return "".join(cell.text for cell in cells).rstrip()


def _relative_error(printed: str, ours: str) -> float | None:
    """Return the distance of two numbers as a fraction of the printed one, or None if either is text."""
    with suppress(ValueError):
        first, second = (float(text.upper().replace("D", "E").replace(" ", "")) for text in (printed, ours))
        if math.isfinite(first - second):
            return abs((first - second) / first) if first else math.inf
    return None
