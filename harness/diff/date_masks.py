"""Suggest the masks that would skip a comparison's differences, where these are all dates and times.

Nothing is skipped here. The patterns are only offered to the user, so they are kept short enough to read.
"""

import re
from collections.abc import Callable, Sequence
from itertools import chain

from .model import Comparison, LocatedText

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_WEEKDAY = "(mon|tue|wed|thu|fri|sat|sun)[a-z]*"
# A pattern comes before those that match only a part of what it matches.
_DATES_AND_TIMES = (
    rf"(?i)\b({_WEEKDAY},? +)?{_MONTH} +\d\d? +\d\d?:\d\d:\d\d +([a-z]+ +)?\d{{4}}",
    rf"(?i)\b({_WEEKDAY},? +)?\d\d?[- ]*{_MONTH}[- ]*\d{{2,4}}",
    rf"(?i)\b({_WEEKDAY},? +)?{_MONTH}\.? +\d\d?,? +\d{{2,4}}",
    r"\b\d{4}-\d\d-\d\d",
    r"\b\d\d?-\d\d?-\d{2,4}\b",
    r"\b\d{1,4}/ ?\d\d?/ ?\d{1,4}",
    r"\b\d{1,4}\.\d\d?\.\d{2,4}\b",
    r"\d+:[ \d]?\d:[ \d]?\d(\.\d+)?( ?[AP]M)?",
    r"\d+:\d\d( ?[AP]M)?",
    r"\d+ *HRS? *\d+ *MIN",
)
_MOST_DIFFERENCES_READ = 500


def date_masks(comparison: Comparison, agrees_with: Callable[[Sequence[str]], bool]) -> list[str]:
    """Return masks for dates and times with which the printouts agree, or none if there are no such masks.

    `agrees_with(masks)` compares the printouts again, so a suggestion is known to work.
    """
    differences, number_count = comparison.differences, comparison.counts.differs
    # The differing numbers come first, and the text follows. The first few of each kind are examined.
    sample = chain(
        range(min(number_count, _MOST_DIFFERENCES_READ)),
        range(number_count, len(differences))[:_MOST_DIFFERENCES_READ],
    )
    needed: set[str] = set()
    for index in sample:
        difference = differences[index]
        patterns = [
            pattern
            for field, lines in zip((difference.expected, difference.actual), comparison.sources, strict=True)
            if field.text
            for pattern in _patterns_at(field, lines[field.line - 1])
        ]
        if not patterns:
            return []  # This difference is in no date or time.
        needed.update(patterns)
    masks = [pattern for pattern in _DATES_AND_TIMES if pattern in needed]
    return masks if masks and agrees_with(masks) else []


def _patterns_at(field: LocatedText, line: str) -> list[str]:
    """Return the patterns of the dates and times that overlap a field of a line.

    Each match is blanked before the next pattern is tried, so 14:20:05 is not found again as 14:20.
    """
    line = line.lstrip("\f")
    start = field.column - 1
    end = start + len(field.text)
    found = []
    for pattern in _DATES_AND_TIMES:
        for match in re.finditer(pattern, line):
            if match.start() < end and start < match.end():
                found.append(pattern)
            line = line[: match.start()] + " " * len(match[0]) + line[match.end() :]
    return found
