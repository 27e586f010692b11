"""Lays out a user's archived printout beside ours, line by line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from ..diff.model import Comparison, FieldComparison, LocatedText
from ..writing.ci_report import Facing, FacingLine
from ..writing.digits import differing_digits
from ..writing.plurals import counted
from ..writing.table import DisplayCell
from .facing import GAP_MARGIN, LEGENDS, cell_name, mark_reasons
from .judged import JudgedCell

MAX_MISSING_LINES = 3  # A longer stretch of our lines that the printout lacks is only counted.
_LinePair = tuple[int | None, int | None]  # The numbers of the user's line and of ours, if each has one.


class _Page:
    """One of the two printouts, with the judged values on each of its lines. Lines count from 1."""

    def __init__(self, lines: Sequence[str], has_carriage_control: bool) -> None:
        self.lines = [line.lstrip("\f").expandtabs().replace("\r", " ").rstrip() for line in lines]
        self.first_printed = 1 if has_carriage_control else 0  # The index of the first printed character.
        self.values: dict[int, list[tuple[int, DisplayCell]]] = defaultdict(list)  # Each with its column.
        self.unpaired: set[int] = set()

    def printed_between(self, start: int, end: int) -> list[int]:
        """Return the numbers of the lines that are not blank, after line `start` and before line `end`."""
        return [number for number in range(start + 1, end) if self.lines[number - 1][self.first_printed :]]

    def cells(self, number: int, with_signs: bool) -> list[DisplayCell]:
        """Return a line as its text and its values. `with_signs` puts its verdict's sign after each value."""
        line = self.lines[number - 1]
        values = sorted(self.values.get(number, ()), key=lambda entry: entry[0])
        # The carriage control in column 1 is not shown, unless it is part of a value, as a minus sign may be.
        if all(column > self.first_printed for column, _ in values):
            line = line[self.first_printed :]
            values = [(column - self.first_printed, value) for column, value in values]
        cells = []
        position = 0
        for column, value in values:
            in_place = column > position and line.startswith(value.text, column - 1)
            start = column - 1 if in_place else line.find(value.text, position)
            if start < 0:
                continue
            cells += [DisplayCell(line[position:start]), value]
            position = start + len(value.text)
            sign = LEGENDS[value.verdict].sign.strip()
            # The sign takes the place of a blank, so that the columns stay where they are.
            if with_signs and sign and not line[position : position + 1].strip():
                cells.append(DisplayCell(sign, value.verdict))
                position += 1
        return [cell for cell in (*cells, DisplayCell(line[position:])) if cell.text]


def own_facing_pages(
    comparison: Comparison, judged_fields: Sequence[tuple[FieldComparison, JudgedCell]], is_excerpt: bool
) -> Facing:
    """Return the archived printout beside ours, given every field of their comparison with its verdict.

    In an excerpt, the lines that only we print are not shown.
    """
    our_lines, their_lines = comparison.sources
    theirs = _Page(their_lines, comparison.asa.actual)
    ours = _Page(our_lines, comparison.asa.expected)
    known_pairs = []
    for field, judged in judged_fields:
        if field.kind == "missing_line":
            ours.unpaired.add(field.expected.line)
        elif field.kind == "extra_line":
            theirs.unpaired.add(field.actual.line)
        else:
            known_pairs.append((field.actual.line, field.expected.line))
            _add_value(theirs, field.actual, field.expected, judged)
            _add_value(ours, field.expected, field.actual, judged)

    def is_lacking(pair: _LinePair) -> bool:
        """Return whether our line is missing. So are the page headers that an excerpt lacks."""
        their_number, our_number = pair
        return our_number in ours.unpaired or (is_excerpt and their_number is None)

    lines = []
    pairs = _paired_lines(theirs, ours, sorted(set(known_pairs)))
    for is_missing, group in groupby(pairs, is_lacking):
        stretch = list(group)
        if is_missing and (is_excerpt or len(stretch) > MAX_MISSING_LINES):
            remark = f"Your printout lacks {counted(len(stretch), 'line')} of ours here."
            lines.append(FacingLine(GAP_MARGIN, remark=remark))
        else:
            lines += [_facing_line(theirs, ours, pair) for pair in stretch]
    return Facing(("Your printout", "Ours"), lines, mark_reasons(judged for _, judged in judged_fields))


def _add_value(page: _Page, value: LocatedText, other: LocatedText, judged: JudgedCell) -> None:
    """Record a value on one page. Unless it agrees in full, mark the digits that the `other` side lacks."""
    if not value.text:
        return
    if judged.verdict in ("exact", "echo"):
        cell = DisplayCell(value.text, judged.verdict)
    else:
        marks, _ = differing_digits(value.text, other.text)
        note = f"{cell_name(judged)}: {judged.verdict}. {judged.cell.why}".rstrip()
        cell = DisplayCell(value.text, judged.verdict, marks, note)
    page.values[value.line].append((value.column, cell))


def _paired_lines(theirs: _Page, ours: _Page, known_pairs: Sequence[tuple[int, int]]) -> Iterator[_LinePair]:
    """Yield every printed line of both pages, in order, with its partner.

    `diff` reports the partners of lines that have a value. The lines of text between them pair up in order.
    """
    their_last = our_last = 0
    for their_number, our_number in known_pairs:
        if their_number > their_last and our_number > our_last:
            yield from _lines_between(theirs, ours, (their_last, their_number), (our_last, our_number))
            yield their_number, our_number
            their_last, our_last = their_number, our_number
    yield from _lines_between(
        theirs, ours, (their_last, len(theirs.lines) + 1), (our_last, len(ours.lines) + 1)
    )


def _lines_between(
    theirs: _Page, ours: _Page, their_ends: tuple[int, int], our_ends: tuple[int, int]
) -> Iterator[_LinePair]:
    """Yield the lines between two known pairs. A missing or extra line has no partner."""
    their_numbers = theirs.printed_between(*their_ends)[::-1]  # The next line is the last.
    our_numbers = ours.printed_between(*our_ends)[::-1]
    while their_numbers or our_numbers:
        if our_numbers and (not their_numbers or our_numbers[-1] in ours.unpaired):
            yield None, our_numbers.pop()
        elif not our_numbers or their_numbers[-1] in theirs.unpaired:
            yield their_numbers.pop(), None
        else:
            yield their_numbers.pop(), our_numbers.pop()


def _facing_line(theirs: _Page, ours: _Page, pair: _LinePair) -> FacingLine:
    """Return a line of the user's beside ours, with the number of the user's line as the margin."""
    their_number, our_number = pair
    left = theirs.cells(their_number, with_signs=False) if their_number else []
    right = ours.cells(our_number, with_signs=True) if our_number else []
    if their_number in theirs.unpaired:
        right = [DisplayCell("(no such line) !", "differs")]
    if our_number in ours.unpaired:
        left = [DisplayCell("(no such line) !", "differs")]
    return FacingLine(str(their_number or ""), left, right)
