"""Printouts as archives hold them: packed, in EBCDIC, or in fixed records with no line ends."""

import os
import re
from typing import NamedTuple

from ..errors import InputError
from .text import decode_with_guess, from_ebcdic, is_ebcdic, read_bytes, unpacked

# A line printer's 132 or 120 columns, with carriage control and without; and cards.
_RECORDS = (133, 121, 132, 120, 81, 80)
_CONTROLS = " 01-+"
_NOT_TEXT = re.compile(r"[\x01-\x06\x0e-\x19\x1c-\x1f]")
_SAMPLE = 1 << 16


class Decoded(NamedTuple):
    """`notices` say what had to be inferred."""

    text: str
    notices: list[str]


def read_printout(path: str | os.PathLike[str]) -> Decoded:
    return decode_printout(read_bytes(path), os.fspath(path))


def decode_printout(data: bytes, name: str) -> Decoded:
    data = unpacked(data, name)
    notices = []
    if ebcdic := is_ebcdic(data):
        text = from_ebcdic(data)
        notices.append(f"{name} was read as EBCDIC")
    else:
        text, guess = decode_with_guess(data, name, allow_nul=True)
        if guess:
            notices.append(f"{name} is not UTF-8, and was read as {guess}")
    if "\0" in text:
        # A character variable that was never set prints as NULs. Other control codes mean a binary file.
        sample = text[:_SAMPLE].replace("\0", "")
        if len(_NOT_TEXT.findall(sample)) > len(sample) / 100:
            raise InputError(f"{name}: not a text file (it has NUL bytes and other control codes)")
        text = text.replace("\0", " ")
    if text.find("\n", 0, len(text) - 1) < 0 and "\r" not in (line := text.rstrip("\r\n")):
        # The NULs that end the last record went with the tape's padding.
        padding = len(data) - len(data.rstrip(b"\0"))
        if width := _record_width(line, padding, name, ebcdic):
            text = "".join(line[start : start + width] + "\n" for start in range(0, len(line), width))
            notices.append(f"{name} has no line ends, and was read as records of {width} characters")
    return Decoded(text, notices)


def _record_width(line: str, padding: int, name: str, ebcdic: bool) -> int | None:
    """The width at which the records begin with carriage control and end in blanks, as printed lines do."""
    if len(line) <= max(_RECORDS):
        return None

    def fit(width: int) -> tuple[float, float, int]:
        firsts, lasts = line[::width], line[width - 1 :: width]
        controls = sum(map(firsts.count, _CONTROLS)) / len(firsts)
        # At the right width, few words are cut in two.
        cut = sum(last != " " != first for last, first in zip(lasts, firsts[1:], strict=False)) / len(lasts)
        return controls, -cut, len(firsts) - firsts.count(" ")

    # The rarer widths need more to show for them: blanks that pad most records.
    widths = [w for w in _RECORDS if ebcdic or w in _RECORDS[:2] or _is_padded(line, w)]
    whole = [width for width in widths if -len(line) % width <= padding]
    if likely := [width for width in whole if ebcdic or fit(width)[0] >= 0.9 or fit(width)[1] >= -0.1]:
        width = max(likely, key=fit)
        # A length can be a multiple of the wrong width by chance, where the file was cut short.
        if width in _RECORDS[:2] or not any(_has_controls(line, other) for other in _RECORDS[:2]):
            return width
    if ebcdic or any(_has_controls(line, width) for width in _RECORDS[:2]):
        raise InputError(
            f"{name}: has no line ends, and its {len(line):,} characters are not a whole number of records "
            "of 121 or 133; a part may be lost"
        )
    return None


def _is_padded(line: str, width: int) -> bool:
    ends = range(width, min(len(line), 100 * width) + 1, width)
    return len(ends) > 2 and 2 * sum(line[end - 4 : end].isspace() for end in ends) > len(ends)


def _has_controls(line: str, width: int) -> bool:
    """Whether the first records each begin with a control, and one with a skip that follows padding."""
    starts = range(0, min(len(line), 20 * width), width)
    return all(line[start] in _CONTROLS for start in starts) and any(
        line[start] in "01" and line[start - 8 : start].isspace() for start in starts
    )
