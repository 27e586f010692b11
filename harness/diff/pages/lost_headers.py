"""Recognise a page header that has lost one of its lines, so that it is compared and not passed over.

Where the pages of two printouts break at different rows, a header has no partner that would show the loss.
"""

from collections.abc import Callable, Iterable

from ..model import Sides
from .cells import is_data
from .printout import Printout

_Wording = tuple[str, ...]  # The texts of the rows of a header.


def without_incomplete_headers(
    headers: Sides[list[range]], keys: Sides[Callable[[int], str]], printouts: Sides[Printout]
) -> Sides[list[range]]:
    """Return each printout's page headers, without those that have lost a line that the other's headers have.

    A header is a range of rows, and is not compared. An incomplete one must be, so that the loss is reported.
    `keys` has, for each printout, the function that returns the text of a row.
    """
    wordings = [[tuple(map(key, header)) for header in side] for side, key in zip(headers, keys, strict=True)]
    complete = []
    for side, key, printout, own, others in zip(
        headers, keys, printouts, wordings, map(set, reversed(wordings)), strict=True
    ):
        kept = []
        previous_start = 0
        for header, wording in zip(side, own, strict=True):
            earlier_rows = range(previous_start, header.start)
            is_incomplete = (
                wording not in others
                and _has_data_below(header, printout)
                and _lacks_a_line(wording, others, map(key, earlier_rows))
            )
            if not is_incomplete:
                kept.append(header)
            previous_start = header.start
        complete.append(kept)
    return Sides(*complete)


def _has_data_below(header: range, printout: Printout) -> bool:
    """Return whether a row of data directly follows the rows of a page header.

    If words follow instead, they may head a new table, and rightly take the place of the old heading.
    """
    return header.stop < len(printout.rows) and is_data(printout.rows[header.stop])


def _lacks_a_line(header: _Wording, other_headers: set[_Wording], previous_page: Iterable[str]) -> bool:
    """Return whether a page header is a shortened copy of one of the other printout's page headers.

    All three arguments hold the texts of rows. `previous_page` has this printout's rows since its last header
    began. It must have every line of the longer header, which shows that this printout prints them too.

    ("SURVEY", "X Y") lacks a line if the other printout has the header ("SURVEY", "TANK 4", "X Y"), and all
    three of those lines are in `previous_page`.
    """
    longer_headers = [other for other in other_headers if set(header) < set(other)]
    if not longer_headers:
        return False
    previous_texts = set(previous_page)
    return any(previous_texts.issuperset(longer) for longer in longer_headers)
