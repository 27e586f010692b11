"""Find the largest value of a block or column, for a tolerance that is a fraction of it.

A block is a run of rows that have equally many numbers. A column is the numbers of a block that are in the
same position in their rows.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache

from .fields.scale import scale_in_doubt
from .fields.tokens import STRICT_NUMBER, Token, numbers_in, with_bare_exponents
from .fields.values import exact_value


class LargestValues:
    """Finds the largest magnitudes among the numbers for which `is_eligible(row, number)` is true."""

    def __init__(self, rows: Sequence[str], is_eligible: Callable[[int, Token], bool], strict: bool) -> None:
        self._rows = rows
        self._is_eligible = is_eligible
        # Reading 2.5-9 as one number can only make the largest value smaller, which is the safe side.
        self._pattern = STRICT_NUMBER if strict else with_bare_exponents()
        self._numbers = lru_cache(maxsize=16)(self._find_numbers)
        self._maxima_by_row: dict[int, list[Fraction]] = {}

    def in_block(self, row: int) -> Fraction:
        """Return the largest magnitude in the block of a row.

        A block is a run of adjacent rows that have equally many numbers.
        """
        return max(self._column_maxima(row), default=Fraction(0))

    def in_column(self, row: int, number: Token) -> Fraction:
        """Return the largest magnitude in the column of a number.

        The column is the numbers at the same position in the adjacent rows that have as many numbers as
        `row`.
        """
        for candidate, largest in zip(self._numbers(row), self._column_maxima(row), strict=True):
            if candidate.start <= number.start < candidate.end:
                return largest
        return Fraction(0)

    def _find_numbers(self, row: int) -> list[Token]:
        """Return the numbers of a row, without the digits that end a name such as X1."""
        text = self._rows[row]
        return [
            number
            for number in numbers_in(text, self._pattern)
            if "." in number.text or not text[number.start - 1 : number.start].isalpha()
        ]

    def _column_maxima(self, row: int) -> list[Fraction]:
        """Return the largest magnitude in each column of the block of a row.

        A block is a run of adjacent rows that have equally many numbers. The result is saved for all its
        rows.
        """
        if row not in self._maxima_by_row:
            block = self._block_of(row)
            maxima = [Fraction(0)] * len(self._numbers(row))
            for block_row in block:
                for position, number in enumerate(self._numbers(block_row)):
                    size = abs(exact_value(number.text) or Fraction(0))
                    if size > maxima[position] and self._may_be_largest(block_row, number):
                        maxima[position] = size
            self._maxima_by_row.update(dict.fromkeys(block, maxima))
        return self._maxima_by_row[row]

    def _may_be_largest(self, row: int, number: Token) -> bool:
        """Return whether a number may serve as the largest value, of which a tolerance is a fraction.

        It must be eligible under the user's rule, and its size must be certain. The 2.5 of "2.5-9" may be
        only a mantissa, and would make the tolerance far too wide.
        """
        text = self._rows[row]
        if scale_in_doubt(text, number):
            return False
        touching_word = text[number.end :].partition(" ")[0]
        may_have_negative_exponent = touching_word.startswith("-") and touching_word[1:].isdigit()
        return not may_have_negative_exponent and self._is_eligible(row, number)

    def _block_of(self, row: int) -> range:
        """Return the rows round this one that have as many numbers as it has."""
        count = len(self._numbers(row))
        first, stop = row, row + 1
        while first > 0 and len(self._numbers(first - 1)) == count:
            first -= 1
        while stop < len(self._rows) and len(self._numbers(stop)) == count:
            stop += 1
        return range(first, stop)
