"""Find and highlight the digits in which two printed numbers differ."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .terminal import printable

if TYPE_CHECKING:
    from rich.text import Text

Span = tuple[int, int]  # The start and the end of a slice of a text.

_UNREADABLE = "?"  # A digit that could not be read from the scan.
_NUMBER = re.compile(
    r"\s*(?P<sign>[-+]?)(?P<integer>[0-9?]*)\.?(?P<fraction>[0-9?]*)"
    r"(?:(?: ?[EeDdQq] ?|(?=[-+]))(?P<exponent>[-+]?[0-9]{1,4}))?\s*"  # FORTRAN may omit the E: 1.5-100.
)


@dataclass(frozen=True)
class _PrintedNumber:
    """A number as text, with the index in the text of its sign, and of its digit for each power of ten."""

    text: str
    sign_index: int | None
    digit_indices: dict[int, int]

    @property
    def is_negative(self) -> bool:
        """Return whether the number is printed with a minus sign."""
        return self.sign_index is not None and self.text[self.sign_index] == "-"

    @property
    def is_zero(self) -> bool:
        """Return whether every printed digit is 0."""
        return all(self.text[index] == "0" for index in self.digit_indices.values())

    def digit(self, power: int) -> str:
        """Return the digit that stands for 10 ** `power`, which is "0" if none is printed there."""
        if power not in self.digit_indices:
            return "0"
        return self.text[self.digit_indices[power]]

    def spans(self, powers: Collection[int], with_sign: bool) -> list[Span]:
        """Return the spans of the text that hold the digits for `powers`, and the sign if `with_sign`."""
        indices = [index for power, index in self.digit_indices.items() if power in powers]
        if with_sign and self.sign_index is not None:
            indices.append(self.sign_index)
        return _join_into_spans(sorted(indices))


def differing_digits(first: str, second: str, onward: bool = False) -> tuple[list[Span], list[Span]]:
    """Return the spans to highlight in each of two texts, to show where they differ.

    Digits are matched by their place value, so `.1234E+02` against `12.35` marks the 4 and the 5. A `?`
    matches any digit. Text that is not a number is marked from the first word that differs to the last.
    With `onward`, every digit after the first wrong one is marked too, since it can only match by chance.
    """
    if first == second:
        return [], []
    first_number, second_number = _parse_number(first), _parse_number(second)
    if first_number is None or second_number is None:
        return _differing_words(first, second)
    powers = _differing_powers(first_number, second_number)
    if onward and powers:
        printed_powers = first_number.digit_indices.keys() | second_number.digit_indices.keys()
        first_wrong = max(powers)
        powers = {power for power in printed_powers if power <= first_wrong}
    both_zero = first_number.is_zero and second_number.is_zero
    signs_differ = first_number.is_negative != second_number.is_negative and not both_zero
    return first_number.spans(powers, signs_differ), second_number.spans(powers, signs_differ)


def split_at_marks(text: str, marks: Sequence[Span]) -> Iterator[tuple[str, bool]]:
    """Yield the pieces of `text` between and inside the `marks`, each with whether it is marked."""
    position = 0
    for start, end in marks:
        yield text[position:start], False
        yield text[start:end], True
        position = end
    yield text[position:], False


def highlight_marks(text: str, marks: Sequence[Span], style: str = "bold red underline") -> "Text":
    """Return `text` for the terminal, with `style` on its marked spans."""
    from rich.text import Text

    highlighted = Text()
    for piece, is_marked in split_at_marks(text, marks):
        highlighted.append(printable(piece), style if is_marked else "")
    return highlighted


def _parse_number(text: str) -> _PrintedNumber | None:
    """Return where the sign and each digit of `text` stand, or None if it is not a number."""
    match = _NUMBER.fullmatch(text)
    if match is None:
        return None
    indices = [*range(*match.span("integer")), *range(*match.span("fraction"))]
    if not indices:
        return None
    highest_power = int(match["exponent"] or 0) + len(match["integer"]) - 1
    digit_indices = {highest_power - offset: index for offset, index in enumerate(indices)}
    sign_index = match.start("sign") if match["sign"] else None
    return _PrintedNumber(text, sign_index, digit_indices)


def _differing_powers(first: _PrintedNumber, second: _PrintedNumber) -> set[int]:
    """Return the powers of ten at which two numbers have different digits.

    Trailing digits that only one number prints count only if nothing else differs.
    """
    differing = set()
    for power in first.digit_indices.keys() | second.digit_indices.keys():
        first_digit, second_digit = first.digit(power), second.digit(power)
        if first_digit != second_digit and _UNREADABLE not in (first_digit, second_digit):
            differing.add(power)
    lowest_shared_power = max(min(first.digit_indices), min(second.digit_indices))
    return {power for power in differing if power >= lowest_shared_power} or differing


def _differing_words(first: str, second: str) -> tuple[list[Span], list[Span]]:
    """Return the span of each text that is left without the words that both start or end with."""
    first_words = list(re.finditer(r"\S+", first))
    second_words = list(re.finditer(r"\S+", second))
    while first_words and second_words and first_words[-1].group() == second_words[-1].group():
        del first_words[-1], second_words[-1]
    shared_count = 0
    for first_word, second_word in zip(first_words, second_words, strict=False):
        if first_word.group() != second_word.group():
            break
        shared_count += 1
    return _span_over(first_words[shared_count:]), _span_over(second_words[shared_count:])


def _span_over(words: Sequence[re.Match[str]]) -> list[Span]:
    """Return a list of the one span from the first of `words` to the last, or no span if there are none."""
    return [(words[0].start(), words[-1].end())] if words else []


def _join_into_spans(indices: Iterable[int]) -> list[Span]:
    """Return a span for each run of consecutive indices: 1, 2, 5 gives (1, 3) and (5, 6)."""
    spans: list[Span] = []
    for index in indices:
        start = index
        if spans and spans[-1][1] == index:
            start, _ = spans.pop()
        spans.append((start, index + 1))
    return spans
