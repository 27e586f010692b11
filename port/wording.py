"""Wording that the messages of several methods share."""

from collections.abc import Sequence


def short_list(labels: Sequence[object], most: int = 10, longest: int | None = 60) -> str:
    """Return the first `most` labels as a list for a message, each cut to `longest` characters.

    >>> short_list(["A", "B", "C", "D"], most=2)
    'A, B and 2 more'
    """
    shown = ", ".join(str(label)[:longest] for label in labels[:most])
    if len(labels) <= most:
        return shown
    return f"{shown} and {len(labels) - most} more"
