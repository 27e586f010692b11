"""Infer the precision and the width of a field's format from the rows round it."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from ..pages.cells import PHRASE, has_value, spans
from .pairing import Pair, Row, has_exponents
from .tokens import NUMBER, Token, numbers_in
from .values import FormatEvidence

PRECISION_ROWS = 3  # How far above and below a number we look for its precision.
_WIDTH_ROWS = 12  # How far above and below an overflow we look for the table's columns.
_WIDEST_FIELD = 40  # A longer run of asterisks that is alone in its row is a ruled line.
_NARROWEST_FIELD = 3  # A shorter run of asterisks is more likely a bar than an overflow.
_LONGEST_ROW = 2000  # A longer row is no line of a table, and looking round each number would be slow.
_RUN_OF_ASTERISKS = re.compile(r"\*+")
_WORDS_IN_ASTERISKS = re.compile(r"^\s*\*+[^*]*[A-Za-z]{2}")
_ASTERISKS = re.compile(r"\*{2,}(?:\s+\*{2,})*")


def format_evidence(token: Token, row: Row, partner: Row) -> FormatEvidence:
    """Return what a number's surroundings show of the format that printed it.

    `token` is the number, in `row`. `partner` is the matching row of the other printout. The evidence is the
    numbers in its column, whether their rows are the same on both sides, whether a plain 0.0 is an exact zero
    here (`bare_zeros`), and whether the unchanged rest of the row has exponents. It serves to tell a number
    that was rounded from one that has only dropped its trailing zeros.
    """
    if len(row.text) > _LONGEST_ROW:
        return FormatEvidence(bare_zeros=True)
    _, numbers = _words_and_numbers(row.text)
    position = next((index for index, number in enumerate(numbers) if number.end >= token.end), -1)
    column, same_on_both_sides = _numbers_in_column(token, position, row, partner)

    _, partner_numbers = _words_and_numbers(partner.text)
    partner_texts = [number.text for number in partner_numbers]
    rest_of_row = [number.text for index, number in enumerate(numbers) if index != position]
    rest_of_partner = partner_texts[:position] + partner_texts[position + 1 :]
    unchanged = rest_of_row if rest_of_row == rest_of_partner else []
    bare_zeros = token.text in partner_texts or "." in "".join(unchanged) or has_exponents(row)
    amid_exponents = any(map(_has_exponent, unchanged))
    return FormatEvidence(column, same_on_both_sides, bare_zeros, amid_exponents)


def _numbers_in_column(token: Token, position: int, row: Row, partner: Row) -> tuple[list[str], bool]:
    """Return the numbers above and below a token, and whether their rows are also in the other printout.

    Only nearby rows with the same words as `row` count. `position` is the token's index among the numbers
    of its row, or -1 if it is none of them. `partner` is the matching row of the other printout.
    """
    words, numbers = _words_and_numbers(row.text)
    partner_rows = partner.rows[max(0, partner.at - PRECISION_ROWS) : partner.at + PRECISION_ROWS + 1]
    is_zero = not token.text.strip("+-0.")
    column = []
    same_on_both_sides = True
    for text in _nearby_rows(row, PRECISION_ROWS):
        nearby_words, nearby = _words_and_numbers(text)
        if nearby_words == words:
            if len(nearby) == len(numbers) and position >= 0:
                column.append(nearby[position].text)
            else:
                column += [number.text for number in nearby if _line_up(number, token)]
            same_on_both_sides &= text in partner_rows
        elif is_zero:
            # For a zero, the exponents in rows with other labels are evidence too.
            column += [
                number.text for number in nearby if _line_up(number, token) and _has_exponent(number.text)
            ]
    return column, same_on_both_sides


def differing_overflows(expected: Row, actual: Row) -> Iterator[Pair]:
    """Yield each pair of asterisk groups that may not stand for the same count of overflowed fields.

    FORTRAN fills a field with asterisks when its number is too wide. Groups of different widths can agree,
    but not if the numbers nearby show that both printouts use the same widths.
    """
    groups = zip(_asterisk_groups(expected), _asterisk_groups(actual), strict=False)
    for expected_group, actual_group in groups:
        if expected_group.text.split() == actual_group.text.split():
            continue
        expected_count = _count_overflowed_fields(expected_group, expected)
        actual_count = _count_overflowed_fields(actual_group, actual)
        if expected_count is None or actual_count is None:
            same_count = _have_similar_widths(expected_group.text, actual_group.text)
        else:
            same_count = expected_count == actual_count
        fills_the_row = expected_group.text == expected.text.strip()
        is_ornament = fills_the_row and len(expected_group.text) > _WIDEST_FIELD
        resized = expected_group.text.count("*") != actual_group.text.count("*")
        is_bar = resized and (_is_bar(expected_group, expected) or _is_bar(actual_group, actual))
        if not same_count or is_bar or (resized and not is_ornament and _use_same_widths(expected, actual)):
            yield Pair(expected_group, actual_group, number_count=0)


def _is_bar(asterisks: Token, row: Row) -> bool:
    """Return whether asterisks are a bar of a histogram, whose length is the result.

    They are if a row just above or below has a run that starts or ends in the same column, but is of another
    length. The overflows of one column all have its width.
    """
    if " " in asterisks.text:
        return False
    lengths = {len(asterisks.text)}
    for text in _nearby_rows(row, PRECISION_ROWS):
        for start, end in spans(_RUN_OF_ASTERISKS, text):
            if start == asterisks.start or end == asterisks.end:
                lengths.add(end - start)
    # Overflows that touch make a run that is a multiple of the field's width.
    shortest = min(lengths)
    return (
        len(lengths) > 1
        and (shortest < _NARROWEST_FIELD or any(length % shortest for length in lengths))
        and not _is_banner(row)
    )


def _is_banner(row: Row) -> bool:
    """Return whether a row just above or below, or the row itself, has words between asterisks."""
    return any(map(_WORDS_IN_ASTERISKS.search, [row.text, *_nearby_rows(row, 1)]))


def _asterisk_groups(row: Row) -> list[Token]:
    """Return the row's groups of asterisks. Runs with only blanks between them are one group."""
    return [Token(match.start(), match[0]) for match in _ASTERISKS.finditer(row.text)]


def _have_similar_widths(expected: str, actual: str) -> bool:
    """Return whether two groups have as many runs of asterisks, none twice as wide as its partner."""
    run_widths = zip_longest(map(len, expected.split()), map(len, actual.split()), fillvalue=0)
    return all(max(widths) < 2 * min(widths) for widths in run_widths)


def _count_overflowed_fields(asterisks: Token, row: Row) -> int | None:
    """Return how many of the table's columns the asterisks fill, going by nearby numbers and headings.

    Return None if no nearby row has a field that ends where the asterisks end.
    """
    counts = []
    for text in _nearby_rows(row, _WIDTH_ROWS):
        ends = _number_ends(text) if has_value(text) else [end for _, end in spans(PHRASE, text)]
        if asterisks.end in ends:
            counts.append(sum(asterisks.start < end <= asterisks.end for end in ends))
    if not counts:
        return None
    return max(*counts, len(asterisks.text.split()))


def _use_same_widths(expected: Row, actual: Row) -> bool:
    """Return whether the numbers near two rows end in the same columns in both printouts."""
    expected_ends = _nearby_number_ends(expected)
    return expected_ends == _nearby_number_ends(actual) and any(expected_ends)


def _nearby_number_ends(row: Row) -> set[tuple[int, ...]]:
    """Return where the numbers end, for each nearby row that has a decimal point or an overflow."""
    nearby = _nearby_rows(row, PRECISION_ROWS)
    return {tuple(_number_ends(text)) for text in nearby if "." in text or "**" in text}


def _number_ends(text: str) -> list[int]:
    """Return the index just after each number of a row."""
    _, numbers = _words_and_numbers(text)
    return [number.end for number in numbers]


def _nearby_rows(row: Row, distance: int) -> Sequence[str]:
    """Return the rows up to `distance` above and below a row, without the row itself."""
    above = row.rows[max(0, row.at - distance) : row.at]
    below = row.rows[row.at + 1 : row.at + distance + 1]
    return [*above, *below]


@lru_cache(maxsize=64)
def _words_and_numbers(text: str) -> tuple[str, list[Token]]:
    """Return a row's text without numbers and blanks, and its numbers."""
    return "".join(NUMBER.sub("", text).split()), numbers_in(text)


def _has_exponent(number: str) -> bool:
    return any(letter in number for letter in "EeDd")


def _line_up(first: Token, second: Token) -> bool:
    """Return whether two numbers end in the same column, or have their points in the same column."""
    if first.end == second.end:
        return True
    if "." not in first.text or "." not in second.text:
        return False
    return first.start + first.text.find(".") == second.start + second.text.find(".")
