"""Reads printouts as archives keep them: gzipped, in EBCDIC, or in fixed records with no line ends."""

import os
import re
from typing import NamedTuple

from ..errors import InputError
from .text import decode_with_guess, from_ebcdic, is_ebcdic, read_bytes, unpacked

# The compiler may print a whole array on one line. This is enough for 75,000 numbers in double precision.
MAX_LINE_CHARACTERS = 2_000_000

# Record lengths: a line printer's 132 or 120 columns, with carriage control and without; and cards.
_USUAL_WIDTHS = (133, 121)
_WIDTHS = (*_USUAL_WIDTHS, 132, 120, 81, 80)
_CONTROLS = " 01-+"
_NOT_TEXT = re.compile(r"[\x01-\x06\x0e-\x19\x1c-\x1f]")
_SAMPLE_CHARACTERS = 1 << 16


class Decoded(NamedTuple):
    """A printout's text, with notices of what had to be inferred to read it."""

    text: str
    notices: list[str]


class _WidthEvidence(NamedTuple):
    """How much a text looks like printed lines when it is cut at some width. Larger is better."""

    share_starting_with_control: float
    share_ending_between_words: float
    records_not_starting_blank: int


def read_printout(path: str | os.PathLike[str]) -> Decoded:
    """Return the text of a printout's file."""
    return decode_printout(read_bytes(path), os.fspath(path))


def decode_printout(data: bytes, name: str) -> Decoded:
    """Return a printout's bytes as text with line ends. `name` is the file's, for messages."""
    data = unpacked(data, name)
    notices = []
    ebcdic = is_ebcdic(data)
    if ebcdic:
        text = from_ebcdic(data)
        notices.append(f"{name} was read as EBCDIC")
    else:
        text, guessed_encoding = decode_with_guess(data, name, allow_nul=True)
        if guessed_encoding:
            notices.append(f"{name} is not UTF-8, and was read as {guessed_encoding}")
    if "\0" in text:
        text = _with_blanks_for_nuls(text, name)
    if not text.isascii():
        text = text.replace("\N{NEXT LINE}", "\n")  # A mainframe's line end, as `iconv` translates it.
    if _is_one_line(text):
        line = text.rstrip("\r\n")
        # Decoding dropped the tape's padding, and with it any NULs that ended the last record.
        dropped_nuls = len(data) - len(data.rstrip(b"\0"))
        if width := _record_width(line, dropped_nuls, name, ebcdic):
            text = "".join(line[start : start + width] + "\n" for start in range(0, len(line), width))
            notices.append(f"{name} has no line ends, and was read as records of {width} characters")
    check_line_lengths(text, name)
    return Decoded(text, notices)


def check_line_lengths(text: str, name: str) -> None:
    """Raise InputError if a line is longer than the limit, since comparing it would fill the memory."""
    start = 0
    while len(text) - start > MAX_LINE_CHARACTERS:
        stop = start + MAX_LINE_CHARACTERS + 1
        last_line_end = max(text.rfind(line_end, start, stop) for line_end in "\n\r\N{NEXT LINE}")
        if last_line_end < 0:
            line = text.count("\n", 0, start) or text.count("\r", 0, start)
            raise InputError(
                f"{name}: line {line + 1:,} is longer than the limit of {MAX_LINE_CHARACTERS:,} characters; "
                "print its values on several lines"
            )
        start = last_line_end + 1


def _with_blanks_for_nuls(text: str, name: str) -> str:
    """Return the text with a blank for each NUL, or refuse it if it is a binary file.

    A character variable that was never set prints as NULs. Other control codes mean a binary file.
    """
    sample = text[:_SAMPLE_CHARACTERS].replace("\0", "")
    if len(_NOT_TEXT.findall(sample)) > len(sample) / 100:
        raise InputError(f"{name}: not a text file (it has NUL bytes and other control codes)")
    return text.replace("\0", " ")


def _is_one_line(text: str) -> bool:
    """Return whether the text has no line end, except perhaps at its very end."""
    return text.find("\n", 0, len(text) - 1) < 0 and "\r" not in text.rstrip("\r\n")


def _record_width(text: str, dropped_nuls: int, name: str, ebcdic: bool) -> int | None:
    """Return the length of the fixed records in a text without line ends, or None if it is one true line.

    The right length divides the text, but for up to `dropped_nuls` characters, into records that begin
    with carriage control and end in blanks. Records whose last one is cut short are refused.
    """
    if len(text) <= max(_WIDTHS):
        return None
    likely_widths = [width for width in _WIDTHS if _is_likely_width(text, width, dropped_nuls, ebcdic)]
    has_usual_records = any(_starts_with_printed_lines(text, width) for width in _USUAL_WIDTHS)
    if likely_widths:
        best = max(likely_widths, key=lambda width: _evidence_for(text, width))
        # The length of a truncated file can be a multiple of the wrong width by chance.
        if best in _USUAL_WIDTHS or not has_usual_records:
            return best
    if ebcdic or has_usual_records:
        raise InputError(
            f"{name}: has no line ends, and its {len(text):,} characters are not a whole number of records "
            "of 121 or 133; a part may be lost"
        )
    return None


def _is_likely_width(text: str, width: int, dropped_nuls: int, ebcdic: bool) -> bool:
    """Return whether the text could be records of this width. EBCDIC text always has fixed records."""
    missing_from_last_record = -len(text) % width
    if missing_from_last_record > dropped_nuls:
        return False
    if ebcdic:
        return True
    if width not in _USUAL_WIDTHS and not _is_padded(text, width):
        return False
    evidence = _evidence_for(text, width)
    return evidence.share_starting_with_control >= 0.9 or evidence.share_ending_between_words >= 0.9


def _evidence_for(text: str, width: int) -> _WidthEvidence:
    """Return how the records begin and end if the text is cut at this width."""
    first_characters = text[::width]
    last_characters = text[width - 1 :: width]
    controls = sum(first_characters.count(control) for control in _CONTROLS)
    joints = zip(last_characters, first_characters[1:], strict=False)
    cut_words = sum(1 for before, after in joints if before != " " and after != " ")
    return _WidthEvidence(
        controls / len(first_characters),
        (len(last_characters) - cut_words) / len(last_characters),
        len(first_characters) - first_characters.count(" "),
    )


def _is_padded(text: str, width: int) -> bool:
    """Return whether most of the first 100 records of this width end in blanks."""
    ends = range(width, min(len(text), 100 * width) + 1, width)
    padded = [end for end in ends if text[end - 4 : end].isspace()]
    return len(ends) > 2 and len(padded) > len(ends) / 2


def _starts_with_printed_lines(text: str, width: int) -> bool:
    """Return whether the first 20 records of this width all begin with carriage control.

    Blanks pass that test by chance, so one record must also skip a line or a page after a padded record.
    """
    starts = range(0, min(len(text), 20 * width), width)
    if not all(text[start] in _CONTROLS for start in starts):
        return False
    return any(text[start] in "01" and text[start - 8 : start].isspace() for start in starts)
