"""Find the fields of two paired rows that are the same, but stand in different columns."""

import re
from collections.abc import Sequence

from ..filtering import FilteredLines
from ..model import Sides
from ..pages.cells import Headings
from ..pages.printout import Printout
from .columns import ColumnCheck
from .marks import MarkCheck
from .pairing import Pair
from .positions import shifted_pieces
from .tokens import STRICT_NUMBER

_WHITE_SPACE = re.compile(r"\s+")


class MoveCheck:
    """Finds the fields whose change of column is a difference.

    Under --strict that is every field that has shifted. Otherwise it is a value under another heading, or a
    mark whose position is the result. `partners` has the actual row of each expected row, or -1.
    """

    def __init__(
        self,
        printouts: Sides[Printout],
        filtered: Sides[FilteredLines],
        headings: Sides[Headings],
        partners: Sequence[int],
        strict: bool,
    ) -> None:
        self._printouts = printouts
        self._filtered = filtered
        self._strict = strict
        rows = Sides[Sequence[str]](printouts.expected.rows, printouts.actual.rows)
        self._columns = ColumnCheck(rows, headings, partners)
        self._marks = MarkCheck(rows, headings.expected, partners)

    def moved_fields(self, expected_row: int, actual_row: int) -> list[Pair]:
        """Return the fields that have moved between two rows."""
        if not self._have_comparable_columns(expected_row, actual_row):
            return []
        texts = Sides(self._printouts.expected.rows[expected_row], self._printouts.actual.rows[actual_row])
        if _are_spaced_alike_without_gaps(texts):
            return []
        if self._strict:
            return shifted_pieces(texts, STRICT_NUMBER)
        moved_values = self._columns.moved_values(expected_row, actual_row)
        return moved_values + self._marks.moved_marks(expected_row, actual_row)

    def may_move_in_full_table(self, expected_row: int, actual_row: int) -> bool:
        """Return whether two rows must be checked for moved numbers, though no cell nearby is empty.

        They do under --strict, where any shift counts. They also do under a heading with more words than the
        row has, since a column may then be empty throughout.
        """
        return self._strict or bool(self._columns.headings_with_spare_words(Sides(expected_row, actual_row)))

    def _have_comparable_columns(self, expected_row: int, actual_row: int) -> bool:
        """Return False if the columns of two rows may differ only because of a mask or a tab.

        Masked text of another length shifts what follows it. So does a longer number before a tab.
        """
        expected, actual = self._filtered
        expected_line = self._printouts.expected.lines[expected_row]
        actual_line = self._printouts.actual.lines[actual_row]
        if expected.masked_widths[expected_line] != actual.masked_widths[actual_line]:
            return False
        expected_text, actual_text = expected.given_lines[expected_line], actual.given_lines[actual_line]
        return "\t" not in expected_text or _WHITE_SPACE.findall(expected_text) != _WHITE_SPACE.findall(
            actual_text
        )


def _are_spaced_alike_without_gaps(texts: Sides[str]) -> bool:
    """Return whether two rows in free format differ only in their numbers, so that nothing can have moved."""
    if "  " in texts.expected:
        return False
    return STRICT_NUMBER.split(texts.expected)[::2] == STRICT_NUMBER.split(texts.actual)[::2]
