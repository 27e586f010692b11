"""The numbers in a line, however FORTRAN spelled them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

_D = "[0-9?]"
# Before an unsigned field that touches it, an exponent has two digits: 1.0E-023.5E-01.
_EXPONENT = rf"[EeDdQq][-+]?(?:{_D}{_D}(?={_D}*\.{_D})|{_D}{{1,3}})"
_BLANK_EXPONENT = rf"[ED] {_D}{_D}(?!{_D}*\.(?!{_D}+[ED]))"
# An exponent of three digits leaves no room for its E. With a minus it may be a field: see `other_readings`.
_BARE_EXPONENT = (
    rf"|\+{_D}{{3}}(?=[0-9]?\.[0-9]+(?:[-+][0-9]{{3}}|[ED]))"
    rf"|(?:\+{_D}{{1,3}}| [ED][-+]{_D}{{2,3}})(?!\.?{_D})"
)
_ANY_BARE_EXPONENT = rf"{_BARE_EXPONENT}|-[0-9]{{1,3}}(?![0-9?.])"
_LONE_POINT = r"|(?<![^\s=+-])(?<!\. )\.(?![^\s+-]| \.(?![0-9]))"
_NOT_FINITE = r"(?<![A-Za-z])(?i:nan|inf(?:inity)?)(?![A-Za-z])"


def _pattern(
    sign: str = "[-+]?", lead: str = "", tail: str = "", exponent: str = _BARE_EXPONENT, zero: str = ""
) -> re.Pattern[str]:
    # Several points make a run of unsigned fields that touch, which `touching` takes apart.
    real = rf"(?:{_D}+\.{_D}*|(?<!\.){lead}\.{_D}+)(?:(?<!\.)(?:\.{_D}+)+\.?)?{tail}"
    return re.compile(
        rf"(?=[-+.0-9?NnIi])({sign}(?:(?!(?<=[A-Za-z])\?+(?![.0-9?]))(?!(?<=\?)\?)"
        rf"(?:{real}(?:{_EXPONENT}|{_BLANK_EXPONENT}{exponent})?"
        rf"|{_D}+(?:{_EXPONENT})?)|{_NOT_FINITE}{zero}))"
    )


NUMBER = _pattern()
_OVERFLOW = re.compile(r"\*{3,}")
_SHAPE = bytes.maketrans(b"012345678", b"999999999")
_UNSIGNED_SHAPE = bytes.maketrans(b"012345678-", b"999999999 ")
_SPLIT_EXPONENT = re.compile(rb"(?<=[ED]) (?=[9?])| (?=[ED][-+][9?])")
_BLOCK = 400


class Token(NamedTuple):
    """A number or a stretch of text, and its index in the line."""

    start: int
    text: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@cache
def with_bare_exponents() -> re.Pattern[str]:
    """Reads .1234-100 as one number."""
    return _pattern(exponent=_ANY_BARE_EXPONENT)


@cache
def other_readings() -> tuple[re.Pattern[str], ...]:
    """These are taken only when they give a line the same layout as its partner."""
    return (
        with_bare_exponents(),
        _pattern(zero=_LONE_POINT),  # Some compilers print a zero in F5.0 as a point alone.
        _pattern(exponent=_ANY_BARE_EXPONENT, zero=_LONE_POINT),
        _pattern(exponent=""),  # 1.5+3 is two fields under SP
        _pattern(tail=r"\.?"),  # 100.200. is two fields
        _pattern(lead="(?<![A-Za-z])"),  # NO.5
        _pattern(sign="(?:[-+] *)?"),  # - 1.5
    )


def numbers_in(line: str, pattern: re.Pattern[str] = NUMBER) -> list[Token]:
    return [Token(found.start(), found[0]) for found in pattern.finditer(line)]


def number_before(text: str, end: int) -> Token:
    """The number in a word of at most 32 characters that ends there."""
    start = text.rfind(" ", 0, max(0, end - 32)) + 1
    *_, found = NUMBER.finditer(text, start, end)
    return Token(found.start(), found[0])


def between(line: str, numbers: Sequence[Token]) -> list[Token]:
    """The text before each number and after the last, blanks and all."""
    starts = [0, *(number.end for number in numbers)]
    ends = [*(number.start for number in numbers), len(line)]
    return [Token(start, line[start:end]) for start, end in zip(starts, ends, strict=True)]


def squeezed(text: str) -> str:
    """Text as it is compared: without white space, and with an overflow of any width the same."""
    text = "".join(text.split())
    return _OVERFLOW.sub("***", text) if "****" in text else text


def in_blocks(lines: Sequence[str]) -> Iterator[str]:
    """The lines joined into pieces that are long enough to work on in bulk, and fit the processor's cache."""
    return ("\n".join(lines[start : start + _BLOCK]) for start in range(0, len(lines), _BLOCK))


def count_numbers(lines: Sequence[str]) -> tuple[int, int]:
    """How many numbers the lines hold that are legible, and that are not.

    Most lines are the same on both sides and need only be counted. With every digit made a 9 they fall
    into far fewer shapes, and their words into a handful, each of which is read once.
    """
    line_shapes: Counter[bytes] = Counter()
    for block in in_blocks(lines):
        line_shapes.update(_shapes(block.encode(errors="replace")).split(b"\n"))
    by_times: dict[int, list[bytes]] = {}
    for shape, times in line_shapes.items():
        by_times.setdefault(times, []).append(shape)
    shapes: Counter[bytes] = Counter()
    for times, group in by_times.items():
        # The blank of 0.1E 01 must not part a word.
        text = b"\n".join(group)
        if any(mark in text for mark in (b"E ", b"D ", b" E", b" D")):
            text = _SPLIT_EXPONENT.sub(b"\0", text)
        words = text.split()
        shapes.update({word: count * times for word, count in Counter(words).items()})
    legible = illegible = 0
    for shape, times in shapes.items():
        for number in NUMBER.findall(shape.decode().replace("\0", " ")):
            fields = max(1, number.count("."))
            unread = min(fields, number.count("?"))
            illegible += unread * times
            legible += (fields - unread) * times
    return legible, illegible


def _shapes(block: bytes) -> bytes:
    """Signs only multiply the shapes, but those of exponents must stay."""
    if any(letter in block for letter in b"EeDdQq+"):
        return block.translate(_SHAPE).replace(b" -", b"  ")
    return block.translate(_UNSIGNED_SHAPE)
