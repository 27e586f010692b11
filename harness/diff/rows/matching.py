"""The partner of each row, with the page headers set aside until the rest are paired."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence, Set
from itertools import filterfalse

from ..fields.judging import RowJudge
from ..model import FieldComparison
from ..pages.printout import Printout
from .align import Aligner, Rows


def pair_rows(
    judge: RowJudge,
    blocks: Sequence[Sequence[range]],
    silent: Sequence[Set[int]],
    align: Callable[[Aligner, Rows, Rows], None],
) -> tuple[list[int], list[set[int]]]:
    """Each expected row's partner, and for each side the header rows that need none.

    `blocks` are the candidates for headers, and `silent` rows have nothing to compare.
    """
    sides = ours, theirs = judge.expected, judge.actual
    aligner = Aligner(ours.rows, theirs.rows, judge.agree)
    partners = aligner.partners
    headers = [{row for block in blocks[k] for row in block} - silent[k] for k in (0, 1)]
    # Headers are left out at first, since they would pull the pages of the two sides together.
    left, right = (_without(range(len(sides[k].rows)), headers[k] | silent[k]) for k in (0, 1))
    align(aligner, left, right)
    if not any(headers):
        return partners, headers

    def pair_up(left: Rows, right: Rows, exactly: bool) -> None:
        """A header goes with its like, or with what tops the other page: not with a stray line of data."""
        if left and right:
            aligner.align(left, right)
        for i in left:
            if (j := partners[i]) >= 0 and ours.rows[i] != theirs.rows[j]:
                alike = (i in headers[0]) == (j in headers[1]) or (i in ours.tops and j in theirs.tops)
                if (exactly or not alike) and not judge.agree(i, j):
                    partners[i] = -1

    # What is a header on one side may be in the middle of a page on the other, and there needs its partner.
    for side in (0, 1, None):
        for gap in list(_gaps(partners, len(theirs.rows))):
            if not (headers[0].isdisjoint(gap[0]) and headers[1].isdisjoint(gap[1])):
                rows = [_without(gap[k], silent[k]) for k in (0, 1)]
                if side is not None:
                    rows[side] = _without(rows[side], headers[side])
                pair_up(rows[0], rows[1], exactly=side is not None)
    forward = {i: j for i, j in enumerate(partners) if j >= 0}
    maps = forward, {j: i for i, j in forward.items()}
    return partners, [_excused(blocks[k], maps[k], sides[k], sides[1 - k]) - silent[k] for k in (0, 1)]


def unpaired(
    ours: Printout, theirs: Printout, partners: Sequence[int], excused: Sequence[Set[int]]
) -> dict[int, list[FieldComparison]]:
    """The missing and extra lines, by the expected row at which they are met."""
    found: dict[int, list[FieldComparison]] = {}
    if len(partners) == len(theirs.rows) and -1 not in partners:
        return found
    done = 0
    for i, j in enumerate([*partners, len(theirs.rows)]):
        if j > done:
            extra = [row for row in range(done, j) if row not in excused[1]]
            found[i] = [
                FieldComparison("extra_line", "differs", ours.before(i), theirs.whole(row)) for row in extra
            ]
        if j >= 0:
            done = j + 1
        elif i not in excused[0]:
            found[i] = [FieldComparison("missing_line", "differs", ours.whole(i), theirs.before(done))]
    return found


def _without(rows: Rows, unwanted: Set[int]) -> Rows:
    return list(filterfalse(unwanted.__contains__, rows)) if unwanted else rows


def _gaps(partners: Sequence[int], count: int) -> Iterator[tuple[range, range]]:
    """The rows of both sides that lie between two pairs."""
    i = j = 0
    for next_i, next_j in enumerate([*partners, count]):
        if next_j >= 0:
            if next_i > i and next_j > j:
                yield range(i, next_i), range(j, next_j)
            i, j = next_i + 1, next_j + 1


def _excused(blocks: Sequence[range], partners: dict[int, int], side: Printout, other: Printout) -> set[int]:
    """Where both sides turn the page together, their headers are compared like any other rows."""
    excused: set[int] = set()
    paired = list(partners)
    for block in blocks:
        following = bisect_left(paired, block.start)
        turns_too = following < len(paired) and partners[paired[following]] in other.tops
        together = turns_too and paired[following] <= block.stop
        excused.update(row for row in block if row not in partners and (not together or row in side.numbered))
    return excused
