"""Find the numbers in a line, in any format that FORTRAN prints."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

_D = "[0-9?]"  # A digit, or the ? that stands for an illegible one.
# Before an unsigned field that touches it, an exponent has two digits: 1.0E-023.5E-01.
_EXPONENT = rf"[EeDdQq][-+]?(?:{_D}{_D}(?={_D}*\.{_D})|{_D}{{1,3}})"
# Old compilers print a blank for the plus of an exponent: 0.1E 01.
_BLANK_EXPONENT = rf"[ED] {_D}{_D}(?!{_D}*\.(?!{_D}+[ED]))"
# A bare exponent has no E, because its three digits take the space: .1234+100. With a minus it may instead
# be a field of its own, so only `alternative_patterns` accept that.
_BARE_EXPONENT = (
    rf"|\+{_D}{{3}}(?=[0-9]?\.[0-9]+(?:[-+][0-9]{{3}}|[ED]))"
    rf"|(?:\+{_D}{{1,3}}| [ED][-+]{_D}{{2,3}})(?!\.?{_D})"
)
_ANY_BARE_EXPONENT = rf"{_BARE_EXPONENT}|-[0-9]{{1,3}}(?![0-9?.])"
_LONE_POINT = r"|(?<![^\s=+-])(?<!\. )\.(?![^\s+-]| \.(?![0-9]))"
_NOT_FINITE = r"(?<![A-Za-z])(?i:nan|inf(?:inity)?)(?![A-Za-z])"


def _number_pattern(
    sign: str = "[-+]?", lead: str = "", tail: str = "", exponent: str = _BARE_EXPONENT, zero: str = ""
) -> re.Pattern[str]:
    """Return a pattern that matches one number, as its only group.

    Each argument is a piece of regular expression that varies the usual pattern. `sign` matches the sign,
    `lead` is a condition before a leading point, and `tail` may follow the last digit. `exponent` adds forms
    of exponent and `zero` adds forms of zero; both must start with | unless they are empty.
    """
    # Several points make a run of unsigned fields that touch, which `touching` takes apart.
    real = rf"(?:{_D}+\.{_D}*|(?<!\.){lead}\.{_D}+)(?:(?<!\.)(?:\.{_D}+)+\.?)?{tail}"
    return re.compile(
        rf"(?=[-+.0-9?NnIi])({sign}(?:(?!(?<=[A-Za-z])\?+(?![.0-9?]))(?!(?<=\?)\?)"
        rf"(?:{real}(?:{_EXPONENT}|{_BLANK_EXPONENT}{exponent})?"
        rf"|{_D}+(?:{_EXPONENT})?)|{_NOT_FINITE}{zero}))"
    )


NUMBER = _number_pattern()
# Under --strict there is one way to read a line. A match that is no single number, such as 1.52.5, has no
# value, and must be the same on both sides.
STRICT_NUMBER = re.compile(r"(?=[-+.0-9])([-+]?(?<!\.)\.*+[0-9][0-9.]*(?:[EeDdQq][-+]?[0-9][0-9.]*)*)")
_OVERFLOW = re.compile(r"\*{3,}")
ZERO_FOR_DIGITS = bytes.maketrans(b"123456789", b"000000000")
_SHAPE = bytes.maketrans(b"012345678", b"999999999")
_UNSIGNED_SHAPE = bytes.maketrans(b"012345678-", b"999999999 ")
_BLANK_IN_EXPONENT = re.compile(rb"(?<=[ED]) (?=[9?])| (?=[ED][-+][9?])")
_LINES_PER_BLOCK = 400
WIDEST_WORD = 32


class Token(NamedTuple):
    """Holds a number or a piece of text, and the index in its line at which it starts."""

    start: int
    text: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@cache
def with_bare_exponents() -> re.Pattern[str]:
    """Return a pattern that reads .1234-100 as one number, whose exponent has no E."""
    return _number_pattern(exponent=_ANY_BARE_EXPONENT)


def usual_pattern(bare_exponent_widths: Collection[int]) -> re.Pattern[str]:
    """Return the pattern that matches a number, in printouts that may print exponents without an E.

    `bare_exponent_widths` are the counts of characters after the point in such numbers. Where 1.000000+5 is
    printed, the width is 8, and 2.500000-9 and 2.50000-10 are then also one number each.
    """
    if not bare_exponent_widths:
        return NUMBER
    negative_exponents = [
        rf"|-(?<=\.[0-9]{{{width - 1 - digits}}}-)[0-9]{{{digits}}}(?![0-9?.])"
        for width in sorted(bare_exponent_widths)
        for digits in (1, 2, 3)
    ]
    return _number_pattern(exponent=_BARE_EXPONENT + "".join(negative_exponents))


@cache
def alternative_patterns() -> tuple[re.Pattern[str], ...]:
    """Return patterns for the rarer ways to read the numbers of a line, in the order to try them.

    One of these is used only if it gives the expected and the actual line the same text round their numbers.
    """
    return (
        with_bare_exponents(),
        _number_pattern(zero=_LONE_POINT),  # Some compilers print a zero in F5.0 as a point alone.
        _number_pattern(exponent=_ANY_BARE_EXPONENT, zero=_LONE_POINT),
        _number_pattern(exponent=""),  # 1.5+3 is two fields, printed with plus signs (SP).
        _number_pattern(tail=r"\.?"),  # 100.200. is two fields.
        _number_pattern(lead="(?<![A-Za-z])"),  # NO.5 has the number 5.
        _number_pattern(sign="(?:[-+] *)?"),  # - 1.5 is negative.
    )


def numbers_in(line: str, pattern: re.Pattern[str] = NUMBER) -> list[Token]:
    """Return the numbers in the line, from left to right."""
    return [Token(found.start(), found[0]) for found in pattern.finditer(line)]


def number_before(text: str, end: int, pattern: re.Pattern[str]) -> Token:
    """Return the last number before index `end`, where a word that contains a number must end.

    Only the end of the text is searched, so the word may have at most `WIDEST_WORD` characters.
    """
    start = text.rfind(" ", 0, max(0, end - WIDEST_WORD)) + 1
    *_, last = pattern.finditer(text, start, end)
    return Token(last.start(), last[0])


def text_between(line: str, numbers: Sequence[Token]) -> list[Token]:
    """Return the text before each number and after the last one, with its blanks."""
    starts = [0, *(number.end for number in numbers)]
    ends = [*(number.start for number in numbers), len(line)]
    return [Token(start, line[start:end]) for start, end in zip(starts, ends, strict=True)]


def without_blanks(text: str) -> str:
    """Return the text without any white space."""
    return "".join(text.split())


def squeezed(text: str) -> str:
    """Return text as it is compared: without white space, and with any overflow cut to three asterisks."""
    text = without_blanks(text)
    return _OVERFLOW.sub("***", text) if "****" in text else text


def outline_of(text: str) -> bytes:
    """Return the text as bytes, with every digit replaced by 0."""
    return text.encode(errors="replace").translate(ZERO_FOR_DIGITS)


def in_blocks(lines: Sequence[str]) -> Iterator[str]:
    """Yield the lines joined into blocks, long enough for bulk work but within the processor's cache."""
    return (
        "\n".join(lines[start : start + _LINES_PER_BLOCK]) for start in range(0, len(lines), _LINES_PER_BLOCK)
    )


def count_numbers(lines: Sequence[str], pattern: re.Pattern[str] = NUMBER) -> tuple[int, int]:
    """Return how many numbers in the lines are legible, and how many have a ? for a digit.

    Most lines are the same on both sides and need only be counted. For speed, each distinct shape of word
    is read once: 1.25 and 3.70 both have the shape 9.99.
    """
    legible = illegible = 0
    for shape, occurrences in _count_word_shapes(lines, pattern).items():
        for number in pattern.findall(shape.decode().replace("\0", " ")):
            # Fields that touch are matched as one number, and --strict leaves them so.
            fields = 1 if pattern is STRICT_NUMBER else max(1, number.count("."))
            illegible_fields = min(fields, number.count("?"))
            illegible += illegible_fields * occurrences
            legible += (fields - illegible_fields) * occurrences
    return legible, illegible


def _count_word_shapes(lines: Sequence[str], pattern: re.Pattern[str]) -> Counter[bytes]:
    """Count the words of the lines by shape, which is the word with every digit replaced by 9.

    The blank within a number such as 0.1E 01 becomes a NUL, so that the number stays one word.
    """
    line_shapes: Counter[bytes] = Counter()
    for block in in_blocks(lines):
        line_shapes.update(_shape_of(block.encode(errors="replace"), pattern).split(b"\n"))
    # Line shapes that occur equally often are split into words together, which is quicker.
    shapes_by_occurrences: dict[int, list[bytes]] = {}
    for shape, occurrences in line_shapes.items():
        shapes_by_occurrences.setdefault(occurrences, []).append(shape)
    word_shapes: Counter[bytes] = Counter()
    for occurrences, shapes in shapes_by_occurrences.items():
        text = b"\n".join(shapes)
        if any(mark in text for mark in (b"E ", b"D ", b" E", b" D")):
            text = _BLANK_IN_EXPONENT.sub(b"\0", text)
        word_shapes.update({word: count * occurrences for word, count in Counter(text.split()).items()})
    return word_shapes


def _shape_of(block: bytes, pattern: re.Pattern[str]) -> bytes:
    """Return the text with every digit replaced by 9, and with leading minus signs blanked.

    Signs would only multiply the distinct shapes, but the sign of an exponent must stay.
    """
    minus_may_be_exponent = pattern not in (NUMBER, STRICT_NUMBER)
    may_have_exponents = minus_may_be_exponent or any(letter in block for letter in b"EeDdQq+")
    if may_have_exponents:
        return block.translate(_SHAPE).replace(b" -", b"  ")
    return block.translate(_UNSIGNED_SHAPE)
