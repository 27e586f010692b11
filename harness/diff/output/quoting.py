"""Quote a difference in the lines of the two printouts, for a page."""

import math
from collections.abc import Sequence

from ...writing.differences import QuotedValue, ShownDifference
from ..model import Comparison, FieldComparison, LocatedText, Sides
from .view import headline_parts, part_with_field

_LINE_KINDS = ("missing_line", "extra_line")


def shown_difference(difference: FieldComparison, comparison: Comparison) -> ShownDifference:
    """Return a difference with its two source lines."""
    if difference.kind in _LINE_KINDS:
        headline = difference.kind.replace("_", " ").capitalize()
    else:
        headline = "".join(text for text, _style in headline_parts(difference))
    expected, actual = quoted_values(difference, comparison)
    return ShownDifference(headline, expected, actual, _size(difference))


def quoted_values(difference: FieldComparison, comparison: Comparison) -> Sides[QuotedValue]:
    """Return the two values of a difference, each in its line."""
    fields = Sides(difference.expected, difference.actual)
    if difference.kind in _LINE_KINDS:
        return Sides(*map(_whole_line, Sides._fields, fields))
    expected, actual = map(_in_its_line, Sides._fields, fields, comparison.sources)
    # Carriage control on one side alone would look like a difference, and would shift that side's line.
    if comparison.asa.expected and not comparison.asa.actual:
        expected = _without_control(expected)
    if comparison.asa.actual and not comparison.asa.expected:
        actual = _without_control(actual)
    return Sides(expected, actual)


def _without_control(quoted: QuotedValue) -> QuotedValue:
    """Return a quoted value without the first column of its line, unless the value itself starts there."""
    if quoted.start == 0:
        return quoted
    return quoted._replace(line=quoted.line[1:], start=quoted.start - 1)


def _whole_line(name: str, line: LocatedText) -> QuotedValue:
    """Return a line that only one printout has, or the place where the other lacks it."""
    return QuotedValue(name, line.text, str(line.line))


def _in_its_line(name: str, field: LocatedText, source: Sequence[str]) -> QuotedValue:
    """Return a field with the line of `source` that holds it."""
    line, start = part_with_field(source[field.line - 1], field)
    return QuotedValue(name, field.text, str(field.line), line, start)


def _size(difference: FieldComparison) -> float:
    """Return the size by which a difference is ranked, which for a number is its relative error.

    A number without one, such as NaN, ranks above all others. Text and lines rank below every number.
    """
    if difference.kind != "number":
        return -1.0
    return math.inf if difference.relative is None else difference.relative
