"""Pair the rows of two printouts, with the page headers set aside until the other rows are paired.

Headers would pull the pages of the two sides together, though the pages may break at different rows.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence, Set
from itertools import filterfalse

from ..fields.judging import RowJudge
from ..model import FieldComparison, Sides
from ..pages.printout import Printout
from .align import UNPAIRED, Aligner, Rows


def pair_rows(
    judge: RowJudge,
    headers: Sides[list[range]],
    empty_rows: Sides[set[int]],
    align: Callable[[Aligner, Rows, Rows], None],
) -> tuple[list[int], Sides[set[int]]]:
    """Return the actual partner of each expected row, and each side's header rows that need no partner.

    `headers` has the rows that may be each page's header, and `empty_rows` have nothing to compare. `align`
    pairs all the other rows, which is most of the work.
    """
    expected, actual = judge.expected, judge.actual
    aligner = Aligner(expected.rows, actual.rows, judge.agree)
    header_rows = Sides(
        {row for header in headers.expected for row in header} - empty_rows.expected,
        {row for header in headers.actual for row in header} - empty_rows.actual,
    )
    align(
        aligner,
        _without(range(len(expected.rows)), header_rows.expected | empty_rows.expected),
        _without(range(len(actual.rows)), header_rows.actual | empty_rows.actual),
    )
    if not any(header_rows):
        return aligner.partners, header_rows

    _pair_headers(aligner, Sides(expected, actual), header_rows, empty_rows)
    expected_to_actual = {i: j for i, j in enumerate(aligner.partners) if j != UNPAIRED}
    actual_to_expected = {j: i for i, j in expected_to_actual.items()}
    return aligner.partners, Sides(
        _headers_to_pass_over(headers.expected, expected_to_actual, expected, actual) - empty_rows.expected,
        _headers_to_pass_over(headers.actual, actual_to_expected, actual, expected) - empty_rows.actual,
    )


def _pair_headers(
    aligner: Aligner, printouts: Sides[Printout], header_rows: Sides[set[int]], empty_rows: Sides[set[int]]
) -> None:
    """Pair the header rows with rows that are still unpaired, in the gaps between the pairs made so far.

    A row that is a header on one side may be in the middle of a page on the other, where it needs a partner.
    So each side's headers are first offered to the other side's ordinary rows, which must agree with them.
    In the last pass, headers may also be paired with headers that differ.

    `header_rows` are the rows that repeat a title or heading at the top of a page. `empty_rows` have nothing
    to compare, and stay unpaired. The pairs are recorded in `aligner.partners`.
    """
    partners = aligner.partners
    passes = (
        (Sides(empty_rows.expected | header_rows.expected, empty_rows.actual), False),
        (Sides(empty_rows.expected, empty_rows.actual | header_rows.actual), False),
        (empty_rows, True),
    )

    def are_counterparts(i: int, j: int) -> bool:
        """Return whether both rows are headers, or neither is, or both begin a page."""
        both_begin_pages = i in printouts.expected.page_starts and j in printouts.actual.page_starts
        return both_begin_pages or (i in header_rows.expected) == (j in header_rows.actual)

    for left_out, may_differ in passes:
        for gap in list(_gaps(partners, len(aligner.actual))):
            if header_rows.expected.isdisjoint(gap.expected) and header_rows.actual.isdisjoint(gap.actual):
                continue
            left, right = _without(gap.expected, left_out.expected), _without(gap.actual, left_out.actual)
            if left and right:
                aligner.align(left, right)
            for i in left:
                j = partners[i]
                if j == UNPAIRED or aligner.expected[i] == aligner.actual[j]:
                    continue
                if not (may_differ and are_counterparts(i, j)) and not aligner.agree(i, j):
                    partners[i] = UNPAIRED


def missing_and_extra_lines(
    printouts: Sides[Printout], partners: Sequence[int], passed_over: Sides[set[int]]
) -> dict[int, list[FieldComparison]]:
    """Return a difference for each row that has no partner, unless the row is in `passed_over`.

    `partners` has the actual row for each expected row. The differences are keyed by the expected row at
    which they are met; extra lines at the very end have the key `len(partners)`.
    """
    expected, actual = printouts
    differences: dict[int, list[FieldComparison]] = {}
    if len(partners) == len(actual.rows) and UNPAIRED not in partners:
        return differences
    next_actual_row = 0
    for i, j in enumerate([*partners, len(actual.rows)]):
        if j > next_actual_row:
            differences[i] = [
                FieldComparison(
                    "extra_line", "differs", expected.place_before_row(i), actual.place_of_row(row)
                )
                for row in range(next_actual_row, j)
                if row not in passed_over.actual
            ]
        if j != UNPAIRED:
            next_actual_row = j + 1
        elif i not in passed_over.expected:
            gap = actual.place_before_row(next_actual_row)
            differences[i] = [FieldComparison("missing_line", "differs", expected.place_of_row(i), gap)]
    return differences


def _without(rows: Rows, unwanted: Set[int]) -> Rows:
    """Return the rows that are not in `unwanted`."""
    return list(filterfalse(unwanted.__contains__, rows)) if unwanted else rows


def _gaps(partners: Sequence[int], actual_row_count: int) -> Iterator[Sides[range]]:
    """Yield the unpaired rows of both sides between one pair and the next, wherever both sides have some.

    `partners` has the actual row of each expected row. With 4 actual rows, [0, UNPAIRED, 3] leaves one gap:
    expected row 1, and actual rows 1 and 2.
    """
    i = j = 0
    for next_i, next_j in enumerate([*partners, actual_row_count]):
        if next_j != UNPAIRED:
            if next_i > i and next_j > j:
                yield Sides(range(i, next_i), range(j, next_j))
            i, j = next_i + 1, next_j + 1


def _headers_to_pass_over(
    headers: Sequence[range], partners: dict[int, int], printout: Printout, other: Printout
) -> set[int]:
    """Return the header rows of one printout that have no partner in the other, and need none.

    `partners` maps this printout's rows to the other's. Where both begin a page at the same place, their
    headers are compared like any other rows, and only a row with a page number may lack a partner.
    """
    passed_over = set()
    paired_rows = list(partners)
    for header in headers:
        both_begin_pages = False
        position = bisect_left(paired_rows, header.start)
        if position < len(paired_rows):
            next_paired_row = paired_rows[position]
            both_begin_pages = (
                next_paired_row <= header.stop and partners[next_paired_row] in other.page_starts
            )
        for row in header:
            if row not in partners and (not both_begin_pages or row in printout.page_number_rows):
                passed_over.add(row)
    return passed_over
