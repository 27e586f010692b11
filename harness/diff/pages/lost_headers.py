"""Recognise a page header that has lost one of its lines, so that it is compared and not passed over.

Where the pages of two printouts break at different rows, a header has no partner that would show the loss.
"""

from collections.abc import Callable

from ..model import Sides
from .cells import is_data
from .printout import Printout

_Wording = tuple[str, ...]  # The texts of the rows of a header.


def without_incomplete_headers(
    headers: Sides[list[range]], keys: Sides[Callable[[int], str]], printouts: Sides[Printout]
) -> Sides[list[range]]:
    """Return each side's headers, but for those that lack a line. `keys` give the text of a row."""
    wordings = [[tuple(map(key, header)) for header in side] for side, key in zip(headers, keys, strict=True)]
    complete = []
    for side, key, printout, own, others in zip(
        headers, keys, printouts, wordings, map(set, reversed(wordings)), strict=True
    ):
        kept = []
        previous_start = 0
        for header, wording in zip(side, own, strict=True):
            earlier_rows = range(previous_start, header.start)
            if wording in others or not _lacks_a_line(header, wording, others, earlier_rows, key, printout):
                kept.append(header)
            previous_start = header.start
        complete.append(kept)
    return Sides(*complete)


def _lacks_a_line(
    header: range,
    wording: _Wording,
    other_wordings: set[_Wording],
    earlier_rows: range,
    key: Callable[[int], str],
    printout: Printout,
) -> bool:
    """Return whether a header is a part of one that the other printout repeats, and that is in force here.

    Only a header with data right below it counts, since a new table's heading takes the place of the old.
    `earlier_rows` reach back to the header before this one.
    """
    if header.stop == len(printout.rows) or not is_data(printout.rows[header.stop]):
        return False
    fuller = [other for other in other_wordings if set(wording) < set(other)]
    if not fuller:
        return False
    earlier = set(map(key, earlier_rows))
    return any(earlier.issuperset(other) for other in fuller)
