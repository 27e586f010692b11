"""Decide which field of an expected row goes with which field of an actual row.

The layout of a row is the text between its numbers, without blanks. If some way of reading the numbers
gives both rows the same layout, the numbers are paired in order. So they are if only words have changed.
Otherwise they are paired by similarity.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import chain, groupby, zip_longest
from typing import NamedTuple

from ..model import Sides
from ..rows.anchors import best_pairs
from . import touching
from .tokens import (
    NUMBER,
    STRICT_NUMBER,
    Token,
    alternative_patterns,
    numbers_in,
    squeezed,
    text_between,
    with_bare_exponents,
    without_blanks,
)
from .values import approximate_value

_ASTERISKS_OR_TEXT = re.compile(r"\*+|[^*\s](?:[^*]*[^*\s])?")
_TOUCHING_FIELDS = re.compile(r"\.[0-9?]++\.")
# The -100 of 1.234-100 is either an exponent without its E, or a negative integer in the next field.
_POSSIBLE_EXPONENT = re.compile(r"-(?<=[0-9.]-)[0-9]{1,3}(?![0-9?.])")
# This is how the E format prints an exponent of -100 or less.
_TINY_IN_E_FORMAT = re.compile(r"[-+]?[0-9]?\.[0-9]+-[1-9][0-9][0-9]")
_CERTAIN_EXPONENT = re.compile(r"[0-9.][EeDdQq][-+ ]?[0-9]|\.[0-9]+\+[0-9]{3}")
# This matches all but the letters that no number has. Numbers have exponents, and may be NaN or Infinity.
_NO_LETTER_OF_WORD = re.compile("[^BCGHJKLMOPRSUVWXZbcghjklmoprsuvwxz]+")
_SIGN_OR_POINT = re.compile("[-+.]")
_LEADING_ZERO = re.compile("0[0-9]")
_MOST_SCORES = 10_000  # Rows that would need more similarity scores are paired by position.
_MANY_NUMBERS = 1000  # With fewer numbers in a row, trying every way to read them is cheap.
_CLOSE = 0.01  # Values within this fraction of each other are taken for the same quantity.


class Pair(NamedTuple):
    """Holds a field of each row. A token with empty text marks where an absent field would have been."""

    expected: Token
    actual: Token
    number_count: int  # How many of the two are numbers.


class Row(NamedTuple):
    """Points to one row among all the rows of a printout, so that its neighbours can be looked at."""

    rows: Sequence[str]
    at: int

    @property
    def text(self) -> str:
        return self.rows[self.at]


class _Piece(NamedTuple):
    """Holds a number, a group of asterisks, or the text between them."""

    token: Token
    is_number: bool


def split_if_same_layout(
    expected: str, actual: str, pattern: re.Pattern[str] = NUMBER
) -> tuple[list[str], list[str]] | None:
    """Split both rows into text and numbers by turns, or return None if they need `pair_fields`.

    This is the quick path for the usual case: the same text round the same count of numbers, with no fields
    that touch. "X 1.5" and "X  1.6" give ["X ", "1.5", ""] and ["X  ", "1.6", ""].
    """
    expected_parts, actual_parts = pattern.split(expected), pattern.split(actual)
    if len(expected_parts) != len(actual_parts):
        return None
    # A NUL stands in for each number, and the blanks are removed.
    expected_layout = "".join("\0".join(expected_parts[::2]).split())
    actual_layout = "".join("\0".join(actual_parts[::2]).split())
    if expected_layout != actual_layout:
        return None
    if pattern is STRICT_NUMBER:
        return expected_parts, actual_parts
    if _TOUCHING_FIELDS.search(expected) or _TOUCHING_FIELDS.search(actual):
        return None
    if _POSSIBLE_EXPONENT.search(expected):
        return None
    return expected_parts, actual_parts


def has_exponents(row: Row) -> bool:
    """Return whether any number in the row, or within two rows of it, is printed with an exponent."""
    return any(map(_CERTAIN_EXPONENT.search, row.rows[max(0, row.at - 2) : row.at + 3]))


def pair_fields(
    expected: Row, actual: Row, boundaries: Collection[int] = (), usual_pattern: re.Pattern[str] = NUMBER
) -> list[Pair]:
    """Return every number of two rows with its partner in the other row, and the pieces of text that differ.

    A reading is one way to find the numbers in both rows: "NO.5" may have the number .5 or the number 5. The
    first reading that leaves the same text round the numbers of both rows is used, and its numbers are paired
    in order. If there is none, as for "1.5 2.5 3.5" against "1.5 3.5", similar numbers are paired, and 2.5
    gets an empty partner.

    `usual_pattern` matches a number as these printouts normally print it. `boundaries` are indices in the
    expected row at which a field is known to start or end.
    """
    usual = _read_numbers(expected, actual, usual_pattern, boundaries, may_cut_by_columns=True)
    texts = Sides(expected.text, actual.text)
    if _no_reading_can_fit(texts, usual):  # This only saves trying them all.
        return _pair_despite_layouts(texts, usual, normalize=squeezed)
    is_credible = partial(_is_credible_pair, usual_pattern=usual_pattern)
    for numbers in _readings_to_try(expected, actual, boundaries, usual):
        if len(numbers.expected) != len(numbers.actual):
            continue
        same_layout = _layout(expected.text, numbers.expected) == _layout(actual.text, numbers.actual)
        if same_layout and all(map(is_credible, numbers.expected, numbers.actual)):
            return [
                Pair(expected_number, actual_number, number_count=2)
                for expected_number, actual_number in zip(numbers.expected, numbers.actual, strict=True)
            ]
    return _pair_despite_layouts(texts, usual, normalize=squeezed)


def _readings_to_try(
    expected: Row, actual: Row, boundaries: Collection[int], usual: Sides[list[Token]]
) -> Iterator[Sides[list[Token]]]:
    """Yield the numbers of two rows once for each way to read them, the likeliest way first.

    First comes 2.5-9 as one number whose exponent has no E, where the rows suggest that. Then come the
    `usual` numbers, and then rarer ways. `boundaries` are known edges of fields in the expected row.
    """
    yield from _bare_exponent_reading(expected, actual, boundaries)
    yield usual
    for pattern in alternative_patterns():
        yield _read_numbers(expected, actual, pattern, boundaries)


def _no_reading_can_fit(texts: Sides[str], usual: Sides[list[Token]]) -> bool:
    """Return whether two rows differ in their words, or one has thousands of numbers that the other lacks.

    In either case, no other way to read the numbers can give the rows the same text round them. `usual` has
    the numbers as they are normally read. Letters that a number may have, such as E, are not compared.
    """
    fewer, more = sorted(map(len, usual))
    if more > 2 * fewer + _MANY_NUMBERS:  # Another reading can at most halve the count, by joining exponents.
        return True
    return _NO_LETTER_OF_WORD.sub("", texts.expected) != _NO_LETTER_OF_WORD.sub("", texts.actual)


def pair_fields_strictly(expected: str, actual: str, boundaries: Collection[int] = ()) -> list[Pair]:
    """Return every number of two rows with its partner, and the text that differs, as --strict requires.

    Numbers are read in only one way, and runs of asterisks must be equally long. `boundaries` are indices in
    the expected row at which a field is known to start or end.
    """
    expected_numbers, actual_numbers = numbers_in(expected, STRICT_NUMBER), numbers_in(actual, STRICT_NUMBER)
    if boundaries:
        expected_numbers = touching.cut(expected_numbers, boundaries)
        actual_numbers = touching.cut_like(actual_numbers, expected_numbers)
    if _layout(expected, expected_numbers, without_blanks) == _layout(actual, actual_numbers, without_blanks):
        return [
            Pair(*numbers, number_count=2) for numbers in zip(expected_numbers, actual_numbers, strict=True)
        ]
    return _pair_despite_layouts(
        Sides(expected, actual), Sides(expected_numbers, actual_numbers), without_blanks
    )


def changed_words(
    texts: Sides[str], numbers: Sides[list[Token]], normalize: Callable[[str], str]
) -> list[Pair] | None:
    """Return the pieces of text round two rows' numbers that differ, or None if more than words has changed.

    "X = 1.5 MM" against "Y = 1.6 MM" gives "X =" with "Y =". More has changed if the counts of numbers
    differ, if text has moved past a number, or if the change may be part of a number: an overflow, or only
    signs and points. Text is compared after `normalize`.
    """
    if len(numbers.expected) != len(numbers.actual):
        return None
    pairs = [
        Pair(_stripped(expected), _stripped(actual), number_count=0)
        for expected, actual in zip(*map(text_between, texts, numbers), strict=True)
        if normalize(expected.text) != normalize(actual.text)
    ]
    if not pairs:
        return pairs
    expected_words = [without_blanks(pair.expected.text) for pair in pairs]
    actual_words = [without_blanks(pair.actual.text) for pair in pairs]
    has_moved = any(set(expected_words).intersection(actual_words))
    expected_text, actual_text = "".join(expected_words), "".join(actual_words)
    only_signs_and_points = _SIGN_OR_POINT.sub("", expected_text) == _SIGN_OR_POINT.sub("", actual_text)
    if has_moved or only_signs_and_points or "*" in expected_text + actual_text:
        return None
    return pairs


def _stripped(token: Token) -> Token:
    """Return a piece of text without its outer blanks."""
    text = token.text.strip()
    return Token(token.start + token.text.index(text), text)


def _pair_despite_layouts(
    texts: Sides[str], numbers: Sides[list[Token]], normalize: Callable[[str], str]
) -> list[Pair]:
    """Return every number with its partner, and the text that differs, for rows with different layouts.

    The layout is the text round a row's `numbers`, compared after `normalize`. If only words have changed,
    the numbers are paired in order. Otherwise numbers and text are paired by similarity.
    """
    if words := changed_words(texts, numbers, normalize):
        in_order = [Pair(*partners, number_count=2) for partners in zip(*numbers, strict=True)]
        return sorted(words + in_order, key=lambda pair: pair.expected.end + pair.actual.end)
    pairs = _pair_by_similarity(*map(_pieces, texts, numbers))
    return _without_equal_text(pairs, normalize)


def _bare_exponent_reading(
    expected: Row, actual: Row, boundaries: Collection[int]
) -> Iterator[Sides[list[Token]]]:
    """Yield the rows' numbers with 1.234-100 read as one number, if that reading should be tried first.

    Such text is either 1.234E-100 without its E, or the two fields 1.234 and -100. One number is tried first
    if only one row has such text. If both have, two fields is the stricter reading, so each such number that
    has changed must show evidence of being one number. `boundaries` are known edges of fields in the expected
    row.
    """
    ambiguous_rows = sum(1 for row in (expected, actual) if _POSSIBLE_EXPONENT.search(row.text))
    if not ambiguous_rows:
        return
    numbers = _read_numbers(expected, actual, with_bare_exponents(), boundaries)
    if ambiguous_rows == 1:
        yield numbers
        return
    changed = []
    for expected_number, actual_number in zip(numbers.expected, numbers.actual, strict=False):
        texts = Sides(expected_number.text, actual_number.text)
        if texts.expected != texts.actual and any(map(_POSSIBLE_EXPONENT.search, texts)):
            changed.append(texts)
    if changed and all(_are_evidently_exponents(texts, expected) for texts in changed):
        yield numbers


def _are_evidently_exponents(texts: Sides[str], expected_row: Row) -> bool:
    """Return whether two texts such as .9999-101 and .1000-100 are numbers with exponents but no E.

    They are if both have the form of the E format and other exponents are printed nearby, or if different
    exponents give them nearly the same value.
    """
    if all(map(_TINY_IN_E_FORMAT.fullmatch, texts)) and has_exponents(expected_row):
        return True
    expected_exponent, actual_exponent = (text.rpartition("-")[2] for text in texts)
    return _are_close(*map(approximate_value, texts)) and expected_exponent != actual_exponent


def _are_close(expected: float, actual: float) -> bool:
    """Return whether the actual value is less than 1% from the expected one."""
    return abs(expected - actual) < _CLOSE * abs(expected)


def _is_credible_pair(expected: Token, actual: Token, usual_pattern: re.Pattern[str]) -> bool:
    """Return False if one token, such as 12.5-3, is more likely two fields than a number with an exponent.

    It counts as one number if `usual_pattern` reads it so, or across from an exponent or from nearly its own
    value. Otherwise the other row may have lost a field, and that must be reported.
    """
    tokens = expected, actual
    ambiguous = [token.text for token in tokens if _POSSIBLE_EXPONENT.search(token.text)]
    if (
        len(ambiguous) != 1
        or _TINY_IN_E_FORMAT.fullmatch(ambiguous[0])
        or usual_pattern.fullmatch(ambiguous[0])
    ):
        return True
    expected_value, actual_value = approximate_value(expected.text), approximate_value(actual.text)
    if abs(expected_value - actual_value) <= _CLOSE * abs(expected_value):
        return True
    return any(_CERTAIN_EXPONENT.search(token.text) for token in tokens)


def _layout(line: str, numbers: Sequence[Token], normalize: Callable[[str], str] = squeezed) -> list[str]:
    """Return the pieces of text round the numbers of a line, without their blanks."""
    return [normalize(token.text) for token in text_between(line, numbers)]


def _read_numbers(
    expected_row: Row,
    actual_row: Row,
    pattern: re.Pattern[str],
    boundaries: Collection[int],
    may_cut_by_columns: bool = False,
) -> Sides[list[Token]]:
    """Return the numbers that the pattern finds in each row, with fields that touch cut apart if possible.

    `boundaries` are indices in the expected row at which a field is known to start or end. A run is a match
    with several points, such as 12.345678.901, and is cut as nearby rows or the other row suggest. With
    `may_cut_by_columns`, the row with fewer numbers is also cut where the other's numbers end.
    """
    expected, actual = numbers_in(expected_row.text, pattern), numbers_in(actual_row.text, pattern)
    if boundaries:
        expected = touching.cut(expected, boundaries)
        actual = touching.cut_like(actual, expected)
    if any(map(touching.is_run, expected + actual)):
        expected, actual = touching.cut_runs_by_partner(
            touching.cut_runs_like_neighbours(expected, expected_row.rows, expected_row.at),
            touching.cut_runs_like_neighbours(actual, actual_row.rows, actual_row.at),
        )
    if may_cut_by_columns and len(expected) < len(actual):
        expected = _cut_by_columns(expected, expected_row, actual)
    elif may_cut_by_columns and len(actual) < len(expected):
        actual = _cut_by_columns(actual, actual_row, expected)
    return Sides(expected, actual)


def _cut_by_columns(numbers: list[Token], row: Row, partners: list[Token]) -> list[Token]:
    """Return a row's numbers cut into as many as the other printout's `partners`, or else unchanged.

    An integer that touches the next field leaves no mark, so the cuts are made where the partners, or the
    numbers of a nearby row, end. Under "11 99999", the text "12100000" is cut into 12 and 100000.
    """
    for template in chain([partners], touching.numbers_of_nearby_rows(row.rows, row.at)):
        if len(template) != len(partners):
            continue
        parts = touching.cut_like(numbers, template)
        if len(parts) != len(partners):
            continue
        # No field begins with a needless zero, so 1.2034 is not 1.2 and 034.
        new_parts = set(parts) - set(numbers)
        if not any(_LEADING_ZERO.match(part.text) for part in new_parts):
            return parts
    return numbers


def _pieces(line: str, numbers: list[Token]) -> list[_Piece]:
    """Return the line's numbers, groups of asterisks and other text, from left to right."""
    pieces = []
    for text, number in zip_longest(text_between(line, numbers), numbers):
        for match in _ASTERISKS_OR_TEXT.finditer(text.text):
            pieces.append(_Piece(Token(text.start + match.start(), match[0]), is_number=False))
        if number is not None:
            pieces.append(_Piece(number, is_number=True))
    return pieces


def _pair_by_similarity(expected: list[_Piece], actual: list[_Piece]) -> list[Pair]:
    """Return the pieces of two rows paired in order, so that their total similarity is greatest.

    A piece that is left over is paired with an empty token.
    """
    if len(expected) * len(actual) <= _MOST_SCORES:
        matches = best_pairs(len(expected), len(actual), lambda i, j: _similarity(expected[i], actual[j]))
    else:
        matches = [(index, index) for index in range(min(len(expected), len(actual)))]
    pairs = []
    expected_start = actual_start = 0
    # A last match beyond both ends collects the pieces after the last real match.
    for i, j in [*matches, (len(expected), len(actual))]:
        pairs += [_pair(piece, _absent_before(actual, j)) for piece in expected[expected_start:i]]
        pairs += [_pair(_absent_before(expected, i), piece) for piece in actual[actual_start:j]]
        if i < len(expected):
            pairs.append(_pair(expected[i], actual[j]))
        expected_start, actual_start = i + 1, j + 1
    return pairs


def _pair(expected: _Piece, actual: _Piece) -> Pair:
    """Return two pieces of rows as a pair, with the count of how many of them are numbers."""
    return Pair(expected.token, actual.token, number_count=expected.is_number + actual.is_number)


def _absent_before(pieces: list[_Piece], index: int) -> _Piece:
    """Return an empty piece that marks where something is missing before `pieces[index]`."""
    start = pieces[index - 1].token.end if index else 0
    return _Piece(Token(start, ""), is_number=False)


def _similarity(expected: _Piece, actual: _Piece) -> float:
    """Return a score that is higher the more likely two pieces are to be the same field.

    Only the ranking matters: equal pieces, then close numbers, then any two numbers (or a number and an
    overflow), then different texts, and last a number against text. Ending in the same column breaks ties.
    """
    expected_text, actual_text = expected.token.text, actual.token.text
    if expected.is_number and actual.is_number:
        expected_value, actual_value = approximate_value(expected_text), approximate_value(actual_text)
        if expected_value == actual_value:
            score = 2.0
        elif _are_close(expected_value, actual_value):
            score = 1.5
        else:
            score = 0.6
    elif expected.is_number or actual.is_number:
        # Asterisks are what a number becomes when it overflows its field.
        score = 0.6 if "*" in expected_text + actual_text else 0.1
    else:
        score = 2.0 if squeezed(expected_text) == squeezed(actual_text) else 0.5
    if expected.token.end == actual.token.end:
        score += 0.2
    return score


def _without_equal_text(pairs: list[Pair], normalize: Callable[[str], str]) -> list[Pair]:
    """Return the pairs that have a number, and the pairs of text that differ after `normalize`.

    Consecutive pairs of text are first compared joined together, because the two sides may have cut the
    same text into different pieces.
    """
    kept = []
    for has_number, grouped in groupby(pairs, lambda pair: pair.number_count > 0):
        group = list(grouped)
        if has_number:
            kept += group
            continue
        expected_text = "".join(pair.expected.text for pair in group)
        actual_text = "".join(pair.actual.text for pair in group)
        if normalize(expected_text) != normalize(actual_text):
            kept += [pair for pair in group if normalize(pair.expected.text) != normalize(pair.actual.text)]
    return kept
