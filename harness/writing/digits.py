"""Which digits of two spellings of a number differ."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.text import Text

Span = tuple[int, int]

_NUMBER = re.compile(r"\s*([-+]?)([0-9?]*)\.?([0-9?]*)(?:(?: ?[EeDdQq] ?|(?=[-+]))([-+]?[0-9]{1,4}))?\s*")


def differing_digits(first: str, second: str) -> tuple[list[Span], list[Span]]:
    """The stretches (start, end) of each spelling to mark.

    Digits are matched by their place value, so `.1234E+02` against `12.35` marks the 4 and the 5. A `?`
    matches any digit, and places that only one side prints are not marked unless nothing else differs.
    Other text is marked from the first word that differs to the last.
    """
    if first == second:
        return [], []
    one, other = _NUMBER.fullmatch(first), _NUMBER.fullmatch(second)
    if not (one and other and (one[2] or one[3]) and (other[2] or other[3])):
        return _differing_words(first, second)
    places = _places(one), _places(other)
    last = max(min(side) for side in places)
    differing = {place for place in {*places[0], *places[1]} if not _same(place, *places)}
    differing = {place for place in differing if place >= last} or differing
    signs_differ = (one[1] == "-") != (other[1] == "-") and not (_is_zero(one) and _is_zero(other))
    marks = [
        _spans(
            [found.start(1)] * (signs_differ and bool(found[1]))
            + sorted(index for place, (index, _) in side.items() if place in differing)
        )
        for found, side in zip((one, other), places, strict=True)
    ]
    return marks[0], marks[1]


def split_at_marks(text: str, marks: Sequence[Span]) -> Iterator[tuple[str, bool]]:
    """The text cut into stretches, each with whether it is marked."""
    done = 0
    for start, end in marks:
        yield text[done:start], False
        yield text[start:end], True
        done = end
    yield text[done:], False


def highlight_marks(text: str, marks: Sequence[Span], style: str = "bold red underline") -> "Text":
    """The text for the terminal, with its marks styled."""
    from rich.text import Text

    from .terminal import printable

    return Text.assemble(
        *((printable(piece), style if mark else "") for piece, mark in split_at_marks(text, marks))
    )


def _differing_words(first: str, second: str) -> tuple[list[Span], list[Span]]:
    one, other = (list(re.finditer(r"\S+", text)) for text in (first, second))
    for _ in ("from the end", "from the start"):
        while one and other and one[-1][0] == other[-1][0]:
            del one[-1], other[-1]
        one.reverse()
        other.reverse()
    marks = [[(words[0].start(), words[-1].end())] if words else [] for words in (one, other)]
    return marks[0], marks[1]


def _places(number: re.Match[str]) -> dict[int, tuple[int, str]]:
    """Power of ten -> index in the spelling, digit."""
    top = int(number[4] or 0) + len(number[2]) - 1
    indices = [*range(*number.span(2)), *range(*number.span(3))]
    return {top - k: (index, number.string[index]) for k, index in enumerate(indices)}


def _same(place: int, *sides: dict[int, tuple[int, str]]) -> bool:
    digits = {side[place][1] if place in side else "0" for side in sides}
    return len(digits) == 1 or "?" in digits


def _is_zero(number: re.Match[str]) -> bool:
    return not (number[2] + number[3]).strip("0")


def _spans(indices: Iterable[int]) -> list[Span]:
    spans: list[Span] = []
    for index in indices:
        if spans and spans[-1][1] == index:
            spans[-1] = (spans[-1][0], index + 1)
        else:
            spans.append((index, index + 1))
    return spans
