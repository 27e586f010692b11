"""Compare two printouts: read them, blank their stamps, pair their rows, and judge the fields."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress, filterfalse
from operator import ne, not_

from . import carriage
from .align import Aligner
from .fields import count_numbers
from .headers import repeated_headers
from .judging import RowJudge
from .model import Asa, Comparison, Counts, Finding, Known, Outcome, PassedOver, Tolerance
from .printout import Printout, read_printout, split_lines
from .stamps import blank_stamps, may_be_stamped

_PRINTED_DIGITS = Tolerance()


def compare(
    expected: str,
    actual: str,
    tolerance: Tolerance = _PRINTED_DIGITS,
    known: Known | None = None,
    *,
    asa: Asa = "auto",
) -> Comparison:
    """Compare the texts of two printouts. `asa` says which of them has carriage control in column 1."""
    lines = split_lines(expected), split_lines(actual)
    forms = carriage.detect(*lines, asa)
    ours, theirs = map(read_printout, (expected, actual), lines, forms)
    run_dates, page_numbers = blank_stamps((ours, theirs)) if may_be_stamped(expected, actual) else (0, 0)
    judge = RowJudge(ours, theirs, tolerance, known)
    partners, excused = _pair_rows(ours, theirs, judge)
    unpaired = _unpaired(ours, theirs, partners, excused)

    def fields() -> Iterator[Finding]:
        for i, j in enumerate([*partners, -1]):
            yield from unpaired.get(i, ())
            if j >= 0:
                yield from judge.findings(i, j)

    differences: list[Finding] = []
    outcomes: list[Outcome] = []
    # An unpaired row meets the empty row at index -1.
    changed = list(map(ne, ours.rows, map([*theirs.rows, ""].__getitem__, partners)))
    for i in sorted({*compress(range(len(changed)), changed), *unpaired}):
        differences += unpaired.get(i, ())
        if i < len(changed) and changed[i] and partners[i] >= 0:
            differences += judge.differences(i, partners[i], outcomes)
    same = list(compress(ours.rows, map(not_, changed)))
    tally = Counter[str](outcomes)
    tally.update(dict(zip(("equal", "illegible"), count_numbers(same), strict=True)))
    counts = Counts(**tally)
    differences.sort(key=_rank)
    notices = _notices(counts)
    if differences and asa == "auto":
        notices += _doubts(lines, forms, differences)
    return Comparison(
        differences,
        counts,
        len(partners) - partners.count(-1) - sum(partners[row] >= 0 for row in ours.numbered),
        PassedOver(run_dates, page_numbers, len(excused[0]) + len(excused[1])),
        forms,
        tolerance,
        notices,
        fields,
    )


def _pair_rows(ours: Printout, theirs: Printout, judge: RowJudge) -> tuple[list[int], list[set[int]]]:
    """Each expected row's partner, and for each side the header rows that need none."""
    aligner = Aligner(ours.rows, theirs.rows, judge.agree)
    partners, sides = aligner.partners, (ours, theirs)
    blocks = repeated_headers(ours, theirs)
    headers = [{row for block in side for row in block} for side in blocks]
    # Headers are left out at first, since they would pull the pages of the two sides together.
    rows = [range(len(side.rows)) for side in sides]
    aligner.align(
        *(list(filterfalse(headers[k].__contains__, rows[k])) if headers[k] else rows[k] for k in (0, 1))
    )
    if not any(headers):
        return partners, headers

    def mistaken(i: int, j: int) -> bool:
        """A header goes with its like, or with what tops the other page: not with a stray line of data."""
        if (i in headers[0]) == (j in headers[1]) or (i in ours.tops and j in theirs.tops):
            return False
        return not judge.agree(i, j)

    i = j = 0
    for next_i, next_j in enumerate([*partners, len(theirs.rows)]):
        if next_j >= 0:
            left, right = range(i, next_i), range(j, next_j)
            if left and right and not (headers[0].isdisjoint(left) and headers[1].isdisjoint(right)):
                aligner.align(left, right)
                for row in left:
                    if partners[row] >= 0 and mistaken(row, partners[row]):
                        partners[row] = -1
            i, j = next_i + 1, next_j + 1
    forward = {i: j for i, j in enumerate(partners) if j >= 0}
    maps = forward, {j: i for i, j in forward.items()}
    return partners, [_excused(blocks[k], maps[k], sides[k], sides[1 - k]) for k in (0, 1)]


def _excused(blocks: Sequence[range], partners: dict[int, int], side: Printout, other: Printout) -> set[int]:
    """Where both sides turn the page together, their headers are compared like any other rows."""
    excused: set[int] = set()
    paired = list(partners)
    for block in blocks:
        following = bisect_left(paired, block.start)
        turns_too = following < len(paired) and partners[paired[following]] in other.tops
        together = block.start in partners or (turns_too and paired[following] <= block.stop)
        excused.update(row for row in block if row not in partners and (not together or row in side.numbered))
    return excused


def _unpaired(
    ours: Printout, theirs: Printout, partners: Sequence[int], excused: Sequence[set[int]]
) -> dict[int, list[Finding]]:
    """The missing and extra lines, by the expected row at which they are met."""
    unpaired: dict[int, list[Finding]] = {}
    if len(partners) == len(theirs.rows) and -1 not in partners:
        return unpaired
    done = 0
    for i, j in enumerate([*partners, len(theirs.rows)]):
        if j > done:
            extra = [row for row in range(done, j) if row not in excused[1]]
            unpaired[i] = [
                Finding("extra_line", "differs", ours.before(i), theirs.whole(row)) for row in extra
            ]
        if j >= 0:
            done = j + 1
        elif i not in excused[0]:
            unpaired[i] = [Finding("missing_line", "differs", ours.whole(i), theirs.before(done))]
    return unpaired


def _rank(difference: Finding) -> float:
    if difference.kind != "number":
        return 1
    return -math.inf if difference.ulps is None else -difference.ulps


def _notices(counts: Counts) -> list[str]:
    if not counts.fewer_digits:
        return []
    return [
        f"the actual printout has fewer digits in {counts.fewer_digits:,} of its numbers, so the expected "
        "digits beyond them went unchecked; --every-digit makes that a difference"
    ]


def _doubts(lines: Sequence[list[str]], forms: Sequence[bool], differences: Sequence[Finding]) -> list[str]:
    """A difference in column 1 may come from carriage control that was not evident."""
    return [
        f"column 1 of the {name} printout was read as data; if it is carriage control, say so with --asa"
        for k, name in enumerate(("expected", "actual"))
        if not forms[k]
        and any(
            place.column == 1 and place.text and not (across.column == 1 and across.text)
            for place, across in (((d.expected, d.actual), (d.actual, d.expected))[k] for d in differences)
        )
        and carriage.marked_lines(lines[k])
        and any(line[:1] == " " for line in lines[k])
    ]
