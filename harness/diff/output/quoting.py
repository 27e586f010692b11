"""Quote a difference in the lines of the two printouts, for a page."""

import math
from collections.abc import Sequence

from ...writing.differences import QuotedValue, ShownDifference
from ..model import Comparison, FieldComparison, LocatedText, Sides
from .view import _headline as headline_parts
from .view import _part_with_field as part_with_field

_SIDE_NAMES = Sides("expected", "actual")


def shown_difference(difference: FieldComparison, comparison: Comparison) -> ShownDifference:
    """Return a difference with its two source lines."""
    if difference.kind in ("missing_line", "extra_line"):
        headline = difference.kind.replace("_", " ").capitalize()
    else:
        headline = "".join(text for text, _style in headline_parts(difference))
    expected, actual = quoted_values(difference, comparison)
    return ShownDifference(headline, expected, actual, _size(difference))


def quoted_values(
    difference: FieldComparison, comparison: Comparison, names: Sides[str] = _SIDE_NAMES
) -> Sides[QuotedValue]:
    """Return the two values of a difference, each in its line. `names` are what to call the two sides."""
    fields = (difference.expected, difference.actual)
    if difference.kind in ("missing_line", "extra_line"):  # The value is the whole line, or nothing.
        quoted = [
            QuotedValue(name, field.text, str(field.line)) for name, field in zip(names, fields, strict=True)
        ]
        return Sides(*quoted)
    return Sides(*map(_in_its_line, names, fields, comparison.sources))


def _in_its_line(name: str, field: LocatedText, source: Sequence[str]) -> QuotedValue:
    """Return a field with the line of `source` that holds it."""
    line, start = part_with_field(source[field.line - 1], field)
    return QuotedValue(name, field.text, str(field.line), line, start)


def _size(difference: FieldComparison) -> float:
    """Return the size by which differences are ranked: the relative error, which is less for any text."""
    if difference.kind != "number":
        return -1.0
    return math.inf if difference.relative is None else difference.relative
