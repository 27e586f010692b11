"""Show a comparison on the terminal: each difference in its two lines, with the differing digits marked."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ...writing.digits import Span, differing_digits, split_at_marks
from ...writing.option_names import in_python
from ...writing.terminal import console, printable
from ..model import Comparison, FieldComparison, LocatedText, Sides
from .summary import (
    detail_lines,
    format_relative,
    format_ulps,
    text_differences,
    tolerance_advice,
)

# The pieces of one line of output, each with its rich style. rich is loaded only where styles will show.
StyledLine = Sequence[tuple[str, str]]

_DEFAULT_LIMIT = 20
_LIMIT_ADVICE = "--limit 0 shows all"
_WIDTH_WITHOUT_TERMINAL = 200
_NARROWEST_EXCERPT = 30
_LINES_SHOWN_OF_GROUP = 3
_LONGEST_FIELD = 40
_LONGEST_LINE = 300
_MARK_STYLE = "bold red"
_ELLIPSIS = "..."


def as_text(comparison: Comparison, limit: int = _DEFAULT_LIMIT) -> str:
    """Return the report of a comparison as plain text, with at most `limit` differences of each kind."""
    return "".join(map(_unstyled, styled_lines(comparison, limit, _WIDTH_WITHOUT_TERMINAL)))


def output_width() -> int:
    """Return how many columns a line of standard output may have."""
    return console().width if sys.stdout.isatty() else _WIDTH_WITHOUT_TERMINAL


def show(lines: Iterable[StyledLine]) -> None:
    """Print the lines to standard output, with their styles if it is a terminal or colour is forced."""
    if not (sys.stdout.isatty() or os.environ.get("FORCE_COLOR") or os.environ.get("TTY_COMPATIBLE")):
        sys.stdout.writelines(map(_unstyled, lines))
        return
    from rich.text import Text

    terminal = console()
    for line in lines:
        terminal.print(Text.assemble(*line), soft_wrap=True)


def styled_lines(comparison: Comparison, limit: int, width: int) -> Iterator[StyledLine]:
    """Yield the report of a comparison: the numbers that differ, the other differences, and the summary.

    At most `limit` numbers are shown, and as many other differences; 0 shows all. The printouts' lines are
    cut to fit in `width` columns.
    """
    way_to_see_all = "the command `fanfold diff` can show all" if in_python() else _LIMIT_ADVICE
    yield from difference_lines(comparison, limit, width, way_to_see_all)
    yield [(comparison.verdict.headline, "bold green" if comparison.agrees else "bold red")]
    for sentence in (*tolerance_advice(comparison), *detail_lines(comparison)):
        yield [(printable(sentence), "")]


def difference_lines(
    comparison: Comparison,
    limit: int,
    width: int = _WIDTH_WITHOUT_TERMINAL,
    way_to_see_all: str = _LIMIT_ADVICE,
) -> Iterator[StyledLine]:
    """Yield each difference in its marked lines: up to `limit` numbers, and then as many in the text.

    A `limit` of 0 shows all. `way_to_see_all` is the advice that follows a count of those left out.
    """
    number_count = comparison.counts.differs
    shown_count = min(limit, number_count) if limit else number_count
    for _, difference in zip(range(shown_count), comparison.differences, strict=False):
        yield from _field_lines(difference, comparison, width)
    yield from _omission_lines(number_count, limit, way_to_see_all)

    # Then comes the text. Neighbouring lines that are missing or extra form one group.
    most_groups = min(limit, len(comparison.differences)) or None  # None stands for all.
    for group in islice(_group_adjacent_lines(text_differences(comparison)), most_groups):
        if group[0].kind == "text":
            yield from _field_lines(group[0], comparison, width)
        else:
            yield from _missing_or_extra_lines(group, show_all=not limit)
    line_groups = list(_group_adjacent_lines(comparison.line_differences))
    yield from _omission_lines(comparison.text_difference_count + len(line_groups), limit, way_to_see_all)


def _unstyled(line: StyledLine) -> str:
    """Return the text of a line without its styles, and with a newline."""
    return "".join(text for text, _ in line) + "\n"


def _group_adjacent_lines(differences: Iterable[FieldComparison]) -> Iterator[list[FieldComparison]]:
    """Yield the differences in groups: lines missing or extra at one place, or a single text field."""
    group: list[FieldComparison] = []
    previous = None
    for difference in differences:
        # Adjacent lines are all absent from the same place in the other printout.
        gap = difference.actual if difference.kind == "missing_line" else difference.expected
        if group and (difference.kind == "text" or (difference.kind, gap) != previous):
            yield group
            group = []
        group.append(difference)
        previous = difference.kind, gap
    if group:
        yield group


def _field_lines(difference: FieldComparison, comparison: Comparison, width: int) -> Iterator[StyledLine]:
    """Yield the lines for one field that differs: a headline, and then its line in each printout, marked."""
    yield headline_parts(difference)
    fields = Sides(difference.expected, difference.actual)
    marks = differing_digits(fields.expected.text, fields.actual.text)
    positions = [f"{field.line}:{field.column}" for field in fields]
    position_width = max(map(len, positions))
    for name, field, position, field_marks, source in zip(
        Sides._fields, fields, positions, marks, comparison.sources, strict=True
    ):
        margin = f"  {name:8} {position:>{position_width}} | "
        # If only the other side has a sign or a digit to mark, all of this field is marked.
        spans = field_marks or [(0, len(field.text))]
        excerpt_width = max(_NARROWEST_EXCERPT, width - len(margin))
        yield from _marked_excerpt(margin, source[field.line - 1], field, spans, excerpt_width)
    yield []


def headline_parts(difference: FieldComparison) -> StyledLine:
    """Return a line such as "X: 1.50 against 1.53, relative 0.02, 3 in the last place"."""
    expected = printable(_shortened(difference.expected.text, _LONGEST_FIELD)) or "nothing"
    actual = printable(_shortened(difference.actual.text, _LONGEST_FIELD)) or "nothing"
    # Equal texts can differ in another way, such as their column, which the note then explains.
    parts = [expected if expected == actual and difference.note else f"{expected} against {actual}"]
    if difference.relative is not None:
        parts.append(f"relative {format_relative(difference)}")
    if difference.ulps is not None:
        parts.append(f"{format_ulps(difference)} in the last place")
    if difference.note:
        parts.append(difference.note)
    title = printable(difference.meaning) or difference.kind.capitalize()
    return [(title, "bold"), (": " + ", ".join(parts), "")]


def _marked_excerpt(
    margin: str, line: str, field: LocatedText, marks: Sequence[Span], width: int
) -> Iterator[StyledLine]:
    """Yield a printout's line after `margin`, cut to `width` round a field, with carets below it.

    `marks` are the spans to highlight, counted from the field's start. Carets show even without colour.
    """
    text, field_start = part_with_field(line, field)
    first, last = _visible_columns(len(text), field_start, width)

    def in_excerpt(offset: int) -> int:
        """Return the index in the excerpt for an offset in the field. It stops at the excerpt's end."""
        return min(field_start + offset, last) - first

    visible_marks = [(in_excerpt(start), in_excerpt(end)) for start, end in marks]
    opening = _ELLIPSIS if first > 0 else ""
    closing = _ELLIPSIS if last < len(text) else ""
    pieces = []
    carets = " " * len(opening)
    for piece, is_marked in split_at_marks(text[first:last], visible_marks):
        column = len(carets)
        # A tab's width depends on its column, so the piece is indented while its tabs are expanded.
        indented = " " * column + printable(piece)
        piece = indented.expandtabs()[column:]
        if is_marked:
            pieces.append((piece, _MARK_STYLE))
            carets += "^" * max(1, len(piece))
        else:
            pieces.append((piece, ""))
            carets += " " * len(piece)
    yield [(margin, "dim"), (opening, "dim"), *pieces, (closing, "dim")]
    yield [("| ".rjust(len(margin)), "dim"), (carets.rstrip(), _MARK_STYLE)]


def part_with_field(line: str, field: LocatedText) -> tuple[str, int]:
    """Return the part of a line that holds a field, and the index at which the field begins in it.

    Form feeds and carriage returns divide a line into parts, since the columns start anew after each.
    """
    start = field.column - 1
    parts = line.replace("\r", "\f").split("\f")
    for part in parts:
        if part and part.startswith(field.text, start):
            return part.rstrip(), start
    longest = max(parts, key=len)
    return longest.rstrip(), max(0, longest.find(field.text))


def _visible_columns(length: int, centre: int, width: int) -> tuple[int, int]:
    """Return the start and stop of the slice of a line that fits in `width`, round the index `centre`.

    Space is left for an ellipsis at each end that is cut off.
    """
    if length <= width:
        return 0, length
    first = max(0, min(centre - width // 2, length - width + len(_ELLIPSIS)))
    opening_width = len(_ELLIPSIS) if first > 0 else 0
    if opening_width + length - first <= width:
        return first, length
    return first, first + width - 2 * len(_ELLIPSIS)


def _missing_or_extra_lines(group: Sequence[FieldComparison], show_all: bool) -> Iterator[StyledLine]:
    """Yield a headline for adjacent missing or extra lines, and then the first few or all of them."""
    first = group[0]
    is_missing = first.kind == "missing_line"
    lines = [difference.expected if is_missing else difference.actual for difference in group]
    numbers = f"line {lines[0].line}" if len(lines) == 1 else f"lines {lines[0].line} to {lines[-1].line}"
    if is_missing:
        yield [("Missing", "bold"), (f": expected {numbers}, at actual line {first.actual.line}", "")]
    else:
        yield [("Extra", "bold"), (f": actual {numbers}, at expected line {first.expected.line}", "")]
    sign = "-" if is_missing else "+"
    shown = lines if show_all else lines[:_LINES_SHOWN_OF_GROUP]
    for line in shown:
        yield [(f"  {sign} {printable(_shortened(line.text, _LONGEST_LINE))}", "")]
    if len(lines) > len(shown):
        yield [(f"    and {len(lines) - len(shown):,} more", "dim")]
    yield []


def _shortened(text: str, longest: int) -> str:
    """Return the text, cut after `longest` characters with an ellipsis if it is longer."""
    return text if len(text) <= longest else text[:longest] + _ELLIPSIS


def _omission_lines(count: int, limit: int, way_to_see_all: str) -> Iterator[StyledLine]:
    """Yield the lines that say how many of `count` differences the limit has hidden, if it has hidden any."""
    if 0 < limit < count:
        yield [(f"and {count - limit:,} more ({way_to_see_all})", "dim")]
        yield []
