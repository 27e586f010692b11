"""Find the numbers and characters that stand in another place in one row than in another."""

import re
from typing import NamedTuple

from ..model import Sides
from .pairing import Pair
from .tokens import Token

_CHARACTER = re.compile(r"\S")
_WORD_WITH_DIGIT = re.compile(r"(?<!\S)[^\s0-9]*+[0-9]\S*")


class RowPiece(NamedTuple):
    """Holds a number, or one other character that is not blank."""

    token: Token
    is_number: bool
    blanks_before: int


class PairedPiece(NamedTuple):
    """Holds the same piece of an expected and of an actual row."""

    expected: RowPiece
    actual: RowPiece

    @property
    def is_shifted(self) -> bool:
        """Return whether the two neither share a column nor have equally many blanks before them.

        So a field is not shifted if it only grew wider, or if a wider field before it pushed it along.
        """
        same_blanks = self.expected.blanks_before == self.actual.blanks_before
        return not (same_blanks or overlap(self.expected.token, self.actual.token))


def row_pieces(text: str, number_pattern: re.Pattern[str]) -> list[RowPiece]:
    """Return the numbers and the other characters of a row, from left to right."""
    pieces = []
    position = 0
    while character := _CHARACTER.search(text, position):
        number = number_pattern.match(text, character.start())
        match = number or character
        pieces.append(RowPiece(Token(match.start(), match[0]), number is not None, match.start() - position))
        position = match.end()
    return pieces


def paired_pieces(texts: Sides[str], number_pattern: re.Pattern[str]) -> list[PairedPiece]:
    """Return the pieces of two rows in pairs, or none if the rows differ in more than spacing and values."""
    expected_pieces, actual_pieces = (row_pieces(text, number_pattern) for text in texts)
    if list(map(_text_or_none, expected_pieces)) != list(map(_text_or_none, actual_pieces)):
        return []
    return list(map(PairedPiece, expected_pieces, actual_pieces))


def shifted_pieces(texts: Sides[str], number_pattern: re.Pattern[str]) -> list[Pair]:
    """Return the pieces of two rows that have shifted.

    Text in the same word as a digit, such as the bracket of (9.5), goes with its number and is not returned.
    """
    beside_digits = {
        column for word in _WORD_WITH_DIGIT.finditer(texts.expected) for column in range(*word.span())
    }
    return [
        Pair(piece.expected.token, piece.actual.token, number_count=0)
        for piece in paired_pieces(texts, number_pattern)
        if piece.is_shifted and (piece.expected.is_number or piece.expected.token.start not in beside_digits)
    ]


def overlap(first: Token, second: Token) -> bool:
    """Return whether two tokens have a column in common."""
    return first.start < second.end and second.start < first.end


def _text_or_none(piece: RowPiece) -> str | None:
    """Return the text of a piece, or None for a number, so that all numbers compare as equal."""
    return None if piece.is_number else piece.token.text
