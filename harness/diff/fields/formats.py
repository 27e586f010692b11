"""What the rows round a field show of the format that printed it: its precision, and its width."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from ..pages.cells import PHRASE, has_value, spans
from .pairing import Pair, Row, has_exponents
from .tokens import NUMBER, Token, numbers_in
from .values import Column

REACH = 3
_WIDTH_REACH = 12
_WIDEST_FIELD = 40
_LONGEST_ROW = 2000  # Such a row is no line of a table, and looking round each number would be slow.
_ASTERISKS = re.compile(r"\*{2,}(?:\s+\*{2,})*")


def column_of(token: Token, row: Row, across: Row) -> Column:
    """The numbers in the token's place, in the nearby rows that have the same words."""
    if len(row.text) > _LONGEST_ROW:
        return Column(bare_zeros=True)
    words, numbers = _read(row.text)
    nth = next((k for k, number in enumerate(numbers) if number.end >= token.end), -1)
    spellings, shared = [], True
    twins = across.rows[max(0, across.at - REACH) : across.at + REACH + 1]
    for text in _near(row, REACH):
        near_words, near = _read(text)
        if near_words == words:
            same_count = len(near) == len(numbers) and nth >= 0
            found = [near[nth].text] if same_count else [n.text for n in near if _is_flush(n, token)]
            spellings += found
            shared &= text in twins
        elif not token.text.strip("+-0."):
            # For a zero, rows with other labels will do.
            spellings += [n.text for n in near if _is_flush(n, token) and _has_exponent(n.text)]
    theirs = [number.text for number in _read(across.text)[1]]
    rest = [number.text for k, number in enumerate(numbers) if k != nth]
    stayed = rest if rest == theirs[:nth] + theirs[nth + 1 :] else []
    bare_zeros = token.text in theirs or "." in "".join(stayed) or has_exponents(row)
    return Column(spellings, shared, bare_zeros, any(map(_has_exponent, stayed)))


def unlike_overflows(expected: Row, actual: Row) -> Iterator[Pair]:
    """Asterisks across from asterisks that may not stand for as many fields."""
    sides = (
        [Token(found.start(), found[0]) for found in _ASTERISKS.finditer(row.text)]
        for row in (expected, actual)
    )
    for one, other in zip(*sides, strict=False):
        if one.text.split() == other.text.split():
            continue
        counts = _fields(one, expected), _fields(other, actual)
        if None not in counts:
            agree = counts[0] == counts[1]
        else:
            # With no columns to go by, each run is one field, unless it has room for two of the other's.
            runs = zip_longest(map(len, one.text.split()), map(len, other.text.split()), fillvalue=0)
            agree = all(max(widths) < 2 * min(widths) for widths in runs)
        ornament = len(one.text) > _WIDEST_FIELD and one.text == expected.text.strip()
        resized = one.text.count("*") != other.text.count("*")
        if not agree or (resized and not ornament and _print_alike(expected, actual)):
            yield Pair(one, other, 0)


def _fields(asterisks: Token, row: Row) -> int | None:
    """How many columns of the table the asterisks fill. None if nothing shows where the last one ends."""
    counts = []
    for text in _near(row, _WIDTH_REACH):
        if has_value(text):
            ends = [number.end for number in _read(text)[1]]
        else:
            ends = [end for _, end in spans(PHRASE, text)]
        if asterisks.end in ends:
            counts.append(sum(asterisks.start < end <= asterisks.end for end in ends))
    return max(*counts, len(asterisks.text.split())) if counts else None


def _print_alike(expected: Row, actual: Row) -> bool:
    """Whether the nearby numbers end in the same columns on both sides, so that the widths are the same."""
    ours, theirs = (
        {
            tuple(number.end for number in _read(text)[1])
            for text in _near(row, REACH)
            if "." in text or "**" in text
        }
        for row in (expected, actual)
    )
    return ours == theirs and any(ours)


def _near(row: Row, reach: int) -> Sequence[str]:
    return [*row.rows[max(0, row.at - reach) : row.at], *row.rows[row.at + 1 : row.at + reach + 1]]


@lru_cache(maxsize=64)
def _read(text: str) -> tuple[str, list[Token]]:
    return "".join(NUMBER.sub("", text).split()), numbers_in(text)


def _has_exponent(number: str) -> bool:
    return any(letter in number for letter in "EeDd")


def _is_flush(one: Token, other: Token) -> bool:
    points = [token.start + token.text.find(".") for token in (one, other) if "." in token.text]
    return one.end == other.end or (len(points) == 2 and points[0] == points[1])
