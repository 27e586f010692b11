"""Checks and formats the ranges of readings that --sections gives."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ...errors import InputError
from ..deck.cards import MOST_SECTIONS

ReadingRange = tuple[float, float]  # The lowest and highest reading of a section. An open end is infinite.
ALL_READINGS: ReadingRange = (-math.inf, math.inf)


def check_sections(sections: Sequence[ReadingRange]) -> None:
    """Raise InputError unless --sections gives 1 to 5 rising ranges, in order and without overlap."""
    if not 1 <= len(sections) <= MOST_SECTIONS:
        raise InputError(f"--sections: CUDS takes 1 to {MOST_SECTIONS} sections, not {len(sections)}")
    for low, high in sections:
        if not low < high:
            raise InputError(
                f"--sections: {format_range((low, high))} must run from a lower reading to a higher"
            )
    for lower_section, upper_section in pairwise(sections):
        _, end_of_lower = lower_section
        start_of_upper, _ = upper_section
        if start_of_upper < end_of_lower:
            raise InputError(
                f"--sections: {format_range(upper_section)} starts below the end of "
                f"{format_range(lower_section)}; give them from the bottom up, without overlap"
            )


def format_range(section: ReadingRange) -> str:
    """Return a range of readings as --sections takes it: "0:30", or "35:" if its upper end is open."""
    return ":".join("" if math.isinf(end) else f"{end:.12g}" for end in section)


def negated_ranges(ranges: Sequence[ReadingRange]) -> list[ReadingRange]:
    """Return rising ranges with their readings negated, again in rising order."""
    return [(-high + 0.0, -low + 0.0) for low, high in reversed(ranges)]  # Adding zero turns -0.0 into 0.0.
