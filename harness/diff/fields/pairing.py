"""Which field of one line goes with which field of the other."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, groupby, zip_longest
from typing import NamedTuple

from ..rows.anchors import best_pairs
from . import touching
from .tokens import NUMBER, Token, between, numbers_in, other_readings, squeezed, with_bare_exponents
from .values import approximate_value

_PIECE = re.compile(r"\*+|[^*\s](?:[^*]*[^*\s])?")
_RUN = re.compile(r"\.[0-9?]++\.")
_MINUS_AND_WHOLE = re.compile(r"-(?<=[0-9.]-)[0-9]{1,3}(?![0-9?.])")
_NORMALISED = re.compile(r"[-+]?[0-9]?\.[0-9]+-[1-9][0-9][0-9]")
_WITH_EXPONENT = re.compile(r"[0-9.][EeDdQq][-+ ]?[0-9]|\.[0-9]+\+[0-9]{3}")
_PADDED = re.compile("0[0-9]")
_MOST_CELLS = 10_000


class Pair(NamedTuple):
    """A token with empty text marks where an absent field would have been."""

    expected: Token
    actual: Token
    numbers: int  # How many of the two are numbers.


class Row(NamedTuple):
    rows: Sequence[str]
    at: int

    @property
    def text(self) -> str:
        return self.rows[self.at]


def plain_numbers(expected: str, actual: str) -> tuple[list[str], list[str]] | None:
    """The usual case, quickly: the same text round the same count of numbers, none of them a run.

    Each list has text and numbers by turns.
    """
    one, other = NUMBER.split(expected), NUMBER.split(actual)
    if len(one) != len(other) or "".join("\0".join(one[::2]).split()) != "".join(
        "\0".join(other[::2]).split()
    ):
        return None
    doubtful = _RUN.search(expected) or _RUN.search(actual) or _MINUS_AND_WHOLE.search(expected)
    return None if doubtful else (one, other)


def has_exponents(row: Row) -> bool:
    """Whether any number in the row, or in one next to it, is printed with an exponent."""
    return any(map(_WITH_EXPONENT.search, row.rows[max(0, row.at - 2) : row.at + 3]))


def pair_fields(expected: Row, actual: Row, joints: Collection[int] = ()) -> list[Pair]:
    """Every number with its partner, and the text that differs. `joints` are known ends of fields."""
    first = _read(expected, actual, NUMBER, joints)
    others = (_read(expected, actual, pattern, joints) for pattern in other_readings())
    for ours, theirs in chain(_as_exponents(expected, actual, joints), [first], others):
        if _layout(expected.text, ours) == _layout(actual.text, theirs) and all(
            map(_is_credible, ours, theirs)
        ):
            return [Pair(one, other, 2) for one, other in zip(ours, theirs, strict=True)]
    return _pair_unlike(expected.text, first[0], actual.text, first[1])


def _as_exponents(
    expected: Row, actual: Row, joints: Collection[int]
) -> Iterator[tuple[list[Token], list[Token]]]:
    """1.234-100 on both sides is two fields, which is the stricter reading, unless an exponent is shown.

    Exponents nearby show it. So does another exponent across from it that gives nearly the same value.
    """
    sides = sum(1 for row in (expected, actual) if _MINUS_AND_WHOLE.search(row.text))
    if not sides:
        return
    ours, theirs = _read(expected, actual, with_bare_exponents(), joints)
    if sides == 1:
        yield ours, theirs
        return

    def shown(one: str, other: str) -> bool:
        if _NORMALISED.fullmatch(one) and _NORMALISED.fullmatch(other) and has_exponents(expected):
            return True
        close = abs(approximate_value(one) - approximate_value(other)) < 0.01 * abs(approximate_value(one))
        return close and one.rpartition("-")[2] != other.rpartition("-")[2]

    pairs = [(a.text, b.text) for a, b in zip(ours, theirs, strict=False) if a.text != b.text]
    changed = [pair for pair in pairs if any(map(_MINUS_AND_WHOLE.search, pair))]
    if changed and all(shown(*pair) for pair in changed):
        yield ours, theirs


def _is_credible(*tokens: Token) -> bool:
    """12.5-3 is one number only across from an exponent or its own value. Else a field may have been lost."""
    bare = [token.text for token in tokens if _MINUS_AND_WHOLE.search(token.text)]
    if len(bare) != 1 or _NORMALISED.fullmatch(bare[0]):
        return True
    one, other = (approximate_value(token.text) for token in tokens)
    return abs(one - other) <= 0.01 * abs(one) or any(_WITH_EXPONENT.search(token.text) for token in tokens)


def _layout(line: str, numbers: Sequence[Token]) -> list[str]:
    return [squeezed(token.text) for token in between(line, numbers)]


def _read(
    expected: Row, actual: Row, pattern: re.Pattern[str], joints: Collection[int]
) -> tuple[list[Token], list[Token]]:
    ours, theirs = numbers_in(expected.text, pattern), numbers_in(actual.text, pattern)
    if joints:
        ours = touching.cut(ours, joints)
        theirs = touching.cut_like(theirs, ours)
    if any(map(touching.is_run, ours + theirs)):
        ours, theirs = touching.cut_runs_by_partner(
            touching.cut_runs_like_neighbours(ours, *expected),
            touching.cut_runs_like_neighbours(theirs, *actual),
        )
    if pattern is NUMBER and len(ours) < len(theirs):
        ours = _cut_by_columns(ours, expected, theirs)
    elif pattern is NUMBER and len(theirs) < len(ours):
        theirs = _cut_by_columns(theirs, actual, ours)
    return ours, theirs


def _cut_by_columns(numbers: list[Token], row: Row, partner: list[Token]) -> list[Token]:
    """A whole number that touches the next field leaves no mark: only the columns of other lines show it."""
    for model in chain([partner], touching.neighbours(*row)):
        parts = touching.cut_like(numbers, model) if len(model) == len(partner) else []
        # No field begins with a needless zero, so 1.2034 is not 1.2 and 34.
        if len(parts) == len(partner) and not any(
            _PADDED.match(part.text) for part in set(parts) - set(numbers)
        ):
            return parts
    return numbers


def _pair_unlike(expected: str, ours: list[Token], actual: str, theirs: list[Token]) -> list[Pair]:
    left, right = _tokens(expected, ours), _tokens(actual, theirs)

    def score(i: int, j: int) -> float:
        (one, is_number), (other, other_is_number) = left[i], right[j]
        aligned = 0.2 * (one.end == other.end)
        if is_number and other_is_number:
            a, b = approximate_value(one.text), approximate_value(other.text)
            return aligned + (2 if a == b else 1.5 if abs(a - b) < 0.01 * abs(a) else 0.6)
        if is_number or other_is_number:
            return aligned + (0.6 if "*" in one.text + other.text else 0.1)
        return aligned + (2 if squeezed(one.text) == squeezed(other.text) else 0.5)

    if len(left) * len(right) <= _MOST_CELLS:
        matched = best_pairs(len(left), len(right), score)
    else:
        matched = [(k, k) for k in range(min(len(left), len(right)))]
    pairs, i, j = [], 0, 0
    for next_i, next_j in [*matched, (len(left), len(right))]:
        nothing = [
            (Token(side[k - 1][0].end if k else 0, ""), False)
            for side, k in ((left, next_i), (right, next_j))
        ]
        steps = [(token, nothing[1]) for token in left[i:next_i]]
        steps += [(nothing[0], token) for token in right[j:next_j]]
        steps += zip(left[next_i : next_i + 1], right[next_j : next_j + 1], strict=True)
        pairs += [Pair(one, other, a + b) for (one, a), (other, b) in steps]
        i, j = next_i + 1, next_j + 1
    return [
        pair for numeric, run in groupby(pairs, lambda p: p.numbers > 0) for pair in _kept(list(run), numeric)
    ]


def _kept(pairs: list[Pair], numeric: bool) -> list[Pair]:
    """Of a stretch of text, only what differs: it may have been cut into other pieces on the two sides."""
    if numeric:
        return pairs
    if squeezed("".join(p.expected.text for p in pairs)) == squeezed("".join(p.actual.text for p in pairs)):
        return []
    return [pair for pair in pairs if squeezed(pair.expected.text) != squeezed(pair.actual.text)]


def _tokens(line: str, numbers: list[Token]) -> list[tuple[Token, bool]]:
    """Numbers, asterisks and other text in order, each with whether it is a number."""
    tokens = []
    for text, number in zip_longest(between(line, numbers), numbers):
        tokens += [
            (Token(text.start + piece.start(), piece[0]), False) for piece in _PIECE.finditer(text.text)
        ]
        if number is not None:
            tokens.append((number, True))
    return tokens
