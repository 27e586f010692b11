"""`fanfold diff` as a function, on which the fixture and the comparator for approvaltests are built."""

import os
import re
from dataclasses import replace
from typing import Unpack

from ..errors import InputError
from ..reading.printouts import Decoded, check_line_lengths, read_printout
from ..verdict.model import Verdict
from ..writing.option_names import python_keywords
from .model import Tolerance
from .output.view import as_text
from .settings import DiffOptions, DiffSettings, load_settings

TextOrPath = str | os.PathLike[str]

# What marks a string as a path, though no such file exists. The D of 1.D0 begins an exponent, not an ending.
_FILE_ENDING = re.compile(r"\w\.(?![DEQdeq]\d*$)[A-Za-z][A-Za-z0-9]{1,8}$")
_PATH_CHARACTERS = re.compile(r"[\w.~:/\\-]+")
_FOLDER_OR_UNIT = re.compile(r"[/\\].*[A-Za-z]|[A-Za-z].*[/\\]|[A-Za-z]\.\d+$")  # As in old/run1 and fort.6.


def diff_printouts(
    expected: TextOrPath,
    actual: TextOrPath,
    *,
    ulps: float = 0,
    absolute: float = 0,
    relative: float = 0,
    every_digit: bool = False,
    **options: Unpack[DiffOptions],
) -> Verdict:
    """Compare two printouts as `fanfold diff` does, and return the verdict, which is true if they agree.

    Args:
        expected: The printout that is taken to be right: its text, or the Path of its file.
        actual: The printout to compare with it, likewise.
        ulps: Allow a difference of this many units in the last printed digit.
        absolute: Allow a difference of this size.
        relative: Allow a difference of this fraction of the expected value.
        every_digit: If `actual` has fewer digits, take the missing ones as zeros.
        asa: Which has carriage control in column 1: "auto", "both", "expected", "actual" or "neither".
        rules: A TOML file that says what to leave out, and gives tolerances for parts of the printout.
        ignore: A regular expression, or several. The lines that match are left out.
        mask: A regular expression, or several. The text that matches is left out.
        numbers_only: Compare the numbers, and no text.
        strict: Take every number as exact, and compare dates and page headers too.
        unwrap: Let the lines break at different places.
        transcript: Which printout may have ? for an illegible digit: "expected", "actual" or "both".

    >>> bool(fanfold.diff_printouts(" X = 1.25", " X = 1.26", absolute=0.02))
    True
    """
    settings = load_settings(Tolerance(ulps, absolute, relative, every_digit), **options)
    return compare_printouts(settings, expected, actual)


def compare_printouts(settings: DiffSettings, expected: TextOrPath, actual: TextOrPath) -> Verdict:
    """Return the verdict on two printouts, with a report whose advice names keywords and not flags."""
    with python_keywords():
        comparison = settings.compare(_printout(expected, "expected"), _printout(actual, "actual"))
        return replace(comparison.verdict, report=as_text(comparison))


def _printout(given: TextOrPath, side: str) -> Decoded:
    """Return the printout that is given as text or in a file. Refuse a file's name that is given as text."""
    if not isinstance(given, str):
        return read_printout(given)
    if _names_a_file(given):
        raise InputError(
            f"the {side} printout {given!r} looks like the name of a file, but a string is compared as text; "
            f"pass Path({given!r}) to compare the file, or end the string with a newline if it is the text"
        )
    check_line_lengths(given, f"the {side} printout")
    return Decoded(given, [])


def _names_a_file(text: str) -> bool:
    """Return whether a string is one line that names a file or a folder, or that evidently is a path."""
    if "\n" in text:
        return False
    if os.path.lexists(text) or _FILE_ENDING.search(text):
        return True
    return bool(_PATH_CHARACTERS.fullmatch(text) and _FOLDER_OR_UNIT.search(text))
