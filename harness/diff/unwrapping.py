"""Break the actual printout's text where the expected printout's lines break, for --unwrap.

The expected rows stay as they are, so labels, columns and rules mean what they mean without --unwrap. The
size of a row is the count of its numbers and of its other characters that are not blank.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from .fields.positions import row_pieces
from .fields.tokens import STRICT_NUMBER, Token, usual_pattern, without_blanks
from .model import LocatedText, Sides
from .pages.printout import Printout
from .rows.anchors import nearest_pairs

_LEADING_WORDS = re.compile(r"[^0-9]*[A-Za-z]{2}")


class _RowPart(NamedTuple):
    """Says where a part of a new row starts, and where it came from in the original printout."""

    start: int
    original_row: int
    original_start: int


@dataclass
class RewrappedPrintout(Printout):
    """The text of another printout, in rows that break at other places."""

    original: Printout = field(default_factory=Printout)
    parts: list[list[_RowPart]] = field(default_factory=list)  # The parts of each row.

    def place(self, row: int, start: int, text: str) -> LocatedText:
        """Return `text`, which begins at index `start` of a row, with its line and column in the file."""
        part = max(part for part in self.parts[row] if part.start <= start)
        return self.original.place(part.original_row, part.original_start + start - part.start, text)


def rewrapped(expected: Printout, actual: Printout, strict: bool) -> RewrappedPrintout:
    """Return the actual printout in rows of the same sizes as the expected ones, as far as its text goes.

    A row's size is its count of pieces, which are its numbers and its other visible characters. If the
    expected rows are "1 2 3" and "4", then the actual rows "1 2" and "3 4" become "1 2 3" and "4".
    """
    bare_exponent_widths = expected.bare_exponent_widths | actual.bare_exponent_widths
    number_pattern = STRICT_NUMBER if strict else usual_pattern(bare_exponent_widths)
    sizes = Sides(*([_size(text, number_pattern) for text in side.rows] for side in (expected, actual)))
    lines: list[int] = []
    result = RewrappedPrintout(lines=lines, control=actual.control, original=actual)
    for expected_rows, actual_rows in _sections(Sides(expected.rows, actual.rows), sizes):
        wanted_sizes = (sizes.expected[row] for row in expected_rows if sizes.expected[row])
        missing = 0  # How many more pieces the last new row takes.
        for row in actual_rows:
            text, size = actual.rows[row], sizes.actual[row]
            taken = 0  # How many pieces of this row have gone into new rows.
            starts: list[int] = []
            while taken < size:
                if not missing:  # Begin a new row.
                    missing = next(wanted_sizes, size - taken)
                    result.rows.append("")
                    result.parts.append([])
                    lines.append(actual.lines[row])
                count = min(missing, size - taken)
                part = Token(0, text)
                if count < size:  # Only some of this row fits.
                    starts = starts or _piece_starts(text, number_pattern)
                    part = Token(starts[taken], text[starts[taken] : starts[taken + count]])
                result.parts[-1].append(_RowPart(len(result.rows[-1]), row, part.start))
                result.rows[-1] += part.text + " "
                missing -= count
                taken += count
    result.rows = [text.rstrip() for text in result.rows]
    return result


def _size(text: str, number_pattern: re.Pattern[str]) -> int:
    """Return the count of a row's numbers and of its other characters that are not blank."""
    return len(without_blanks(number_pattern.sub("#", text)))


def _piece_starts(text: str, number_pattern: re.Pattern[str]) -> list[int]:
    """Return where each number and other character of a row starts, and then the length of the row."""
    return [piece.token.start for piece in row_pieces(text, number_pattern)] + [len(text)]


def _sections(rows: Sides[list[str]], sizes: Sides[list[int]]) -> Iterator[Sides[range]]:
    """Yield the stretches of rows that belong together, and are to be broken alike.

    `rows` has the texts of both printouts, and `sizes` each row's count of numbers and other characters. If
    the totals are equal, there is one stretch. Otherwise the printouts are cut at rows that begin with the
    same word, so that a lost value shifts the values up to the next such row only.
    """
    cuts = [(0, 0)]
    if sum(sizes.expected) != sum(sizes.actual):
        expected, actual = map(_rows_with_leading_words, rows)
        pairs = nearest_pairs([words for _, words in expected], [words for _, words in actual], run=1)
        cuts += [(expected[i][0], actual[j][0]) for i, j in pairs]
    cuts.append((len(rows.expected), len(rows.actual)))
    for (expected_start, actual_start), (expected_stop, actual_stop) in pairwise(cuts):
        yield Sides(range(expected_start, expected_stop), range(actual_start, actual_stop))


def _rows_with_leading_words(rows: list[str]) -> list[tuple[int, str]]:
    """Return the index and the first word of each row that begins with words."""
    return [(row, text.split()[0]) for row, text in enumerate(rows) if _LEADING_WORDS.match(text)]
