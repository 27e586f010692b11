"""Compare two printouts: pair their rows, judge the fields of each pair, and collect the differences."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from importlib.util import find_spec
from itertools import compress
from operator import ne, not_
from typing import TYPE_CHECKING

from .date_masks import date_masks
from .fields.judging import RowJudge
from .fields.tokens import count_numbers
from .filtering import LineMatcher
from .model import (
    Asa,
    Comparison,
    Counts,
    FieldComparison,
    FieldOutcome,
    Known,
    LocatedText,
    Needed,
    Sides,
    Tolerance,
    Transcript,
)
from .notices import all_notices, notices_of_unused_rules
from .pages.meaning import Meanings
from .preparing import PreparedPrintouts
from .ranking import least_tolerances, rank
from .rows.align import UNPAIRED, Aligner, Rows
from .rows.matching import missing_and_extra_lines, pair_rows
from .rules import NO_RULES, Rules, load_rules
from .scopes import Tolerances

if TYPE_CHECKING:
    from .bulk import BulkJudge

# With fewer changed rows than this, judging them one by one is quicker than loading NumPy.
MANY_ROWS = 1500

_PRINTED_DIGITS = Tolerance()


def compare(
    expected: str,
    actual: str,
    tolerance: Tolerance = _PRINTED_DIGITS,
    known: Known | None = None,
    *,
    asa: Asa = "auto",
    rules: Rules = NO_RULES,
    transcript: Transcript = "expected",
    skip_stamps: bool = True,
) -> Comparison:
    """Compare the texts of two printouts, field by field, and return the differences and the counts.

    `known` gives the fields of each expected line, where the caller knows them. `asa` says which printout has
    carriage control in column 1, and `transcript` which may have ? for an illegible digit. With
    `skip_stamps`, run dates and page numbers are not compared, unless the rules are strict.
    """
    prepared = PreparedPrintouts(
        Sides(expected, actual), asa, rules, skip_stamps, is_own_run=known is not None
    )
    printouts = prepared.printouts
    expected_lines = LineMatcher(prepared.lines.expected, prepared.controls.expected.asa)
    meanings = Meanings(prepared.headings.expected)
    tolerances = Tolerances(tolerance, rules, expected_lines, printouts.expected, meanings)
    judge = RowJudge(printouts.expected, printouts.actual, tolerances, known, transcript, rules.strict)
    comparison = _compare_rows(prepared, judge, tolerance)

    def agrees_with(masks: Sequence[str]) -> bool:
        """Return whether the printouts agree if the text that matches these patterns is left out too."""
        more_rules = rules.then(load_rules(mask=masks))
        return compare(
            expected,
            actual,
            tolerance,
            known,
            asa=asa,
            rules=more_rules,
            transcript=transcript,
            skip_stamps=skip_stamps,
        ).agrees

    return replace(comparison, date_masks=cache(partial(date_masks, comparison, agrees_with)))


def _compare_rows(prepared: PreparedPrintouts, judge: RowJudge, tolerance: Tolerance) -> Comparison:
    """Pair the rows of two printouts, judge the fields of each pair, and return all that was found.

    `judge` already applies the general `tolerance`, which is only recorded here.
    """
    rules, printouts, empty_rows = prepared.rules, prepared.printouts, prepared.empty_rows
    comparer = RowComparer(judge)
    partners, skipped_headers = pair_rows(judge, prepared.headers, empty_rows, comparer.align)
    # Blanking the words leaves gaps, which --strict would take for changes of spacing.
    if rules.columns and not rules.unwrap and not (rules.strict and rules.numbers_only):
        judge.enable_column_check(partial(prepared.make_move_check, partners))
    skipped_rows = Sides(
        skipped_headers.expected | empty_rows.expected, skipped_headers.actual | empty_rows.actual
    )
    unpaired_lines = missing_and_extra_lines(printouts, partners, skipped_rows)
    differences, counts, needed_bounds = comparer.judge_all(partners, unpaired_lines)

    unused_rule_notices = notices_of_unused_rules(prepared, judge.tolerances)
    paired_page_titles = sum(partners[row] != UNPAIRED for row in printouts.expected.page_number_rows)
    return Comparison(
        differences=differences,
        line_differences=[line for lines_at_row in unpaired_lines.values() for line in lines_at_row],
        counts=counts,
        lines=len(partners) - partners.count(UNPAIRED) - paired_page_titles,
        passed_over=prepared.count_passed_over(len(skipped_headers.expected) + len(skipped_headers.actual)),
        asa=Sides(prepared.controls.expected.asa, prepared.controls.actual.asa),
        tolerance=tolerance,
        notices=all_notices(prepared, comparer, counts, unused_rule_notices),
        fields=lambda: _all_fields(judge, partners, unpaired_lines),
        sources=prepared.lines,
        needed=needed_bounds,
        run_dates=prepared.stamps.first,
        local_tolerances=[(rule.name, rule.tolerance) for rule in rules.tolerances],
        unused_rule_notices=unused_rule_notices,
        strict=rules.strict,
        unwrapped=rules.unwrap,
    )


def _all_fields(
    judge: RowJudge, partners: Sequence[int], unpaired_lines: dict[int, list[FieldComparison]]
) -> Iterator[FieldComparison]:
    """Yield every number with its outcome, and every other difference, in the order of the printouts.

    `partners` has the actual row for each expected row, and `unpaired_lines` the missing and extra lines.
    """
    for i, j in enumerate(partners):
        yield from unpaired_lines.get(i, ())
        if j != UNPAIRED:
            yield from judge.compare_fields(i, j)
    yield from unpaired_lines.get(len(partners), ())


class RowComparer:
    """Aligns and judges rows: one by one, or in bulk with NumPy where many have changed."""

    def __init__(self, judge: RowJudge) -> None:
        self.judge = judge
        self.bulk: BulkJudge | None = None
        self.single_differences: list[FieldComparison] = []  # All except those that were found in bulk.

    def align(self, aligner: Aligner, left: Rows, right: Rows) -> None:
        """Pair the expected rows `left` with the actual rows `right`, in bulk if many rows have changed."""
        # The bulk judge cannot use known fields, and NumPy is absent when this code runs in a browser.
        if self.judge.known is None and aligner.has_changed(left, right, MANY_ROWS) and find_spec("numpy"):
            from .bulk import BulkJudge  # This loads NumPy.

            self.bulk = BulkJudge(self.judge)
            self.bulk.align(aligner, left, right)
        else:
            aligner.align(left, right)

    def judge_all(
        self, partners: Sequence[int], unpaired_lines: dict[int, list[FieldComparison]]
    ) -> tuple[Sequence[FieldComparison], Counts, Needed]:
        """Return the differences, the count of each outcome, and the tolerances that the numbers would need.

        `partners` has the actual row for each expected row, and `unpaired_lines` the missing and extra lines.
        The differences are the numbers, worst first, and then everything else in its order.
        """
        tally = Counter[str]()
        remaining_rows = self.bulk.count_decided_rows(tally) if self.bulk else range(len(partners))
        changed_rows, identical_texts = self._split_by_change(remaining_rows, partners)
        outcomes: list[FieldOutcome] = []
        differences: list[tuple[int, FieldComparison]] = []  # Pairs of expected row and difference.
        for i in sorted({*changed_rows, *unpaired_lines}):
            found = unpaired_lines.get(i, [])
            if i in changed_rows:
                found = found + self.judge.differences(i, partners[i], outcomes)
            differences += [(i, difference) for difference in found]
        self.single_differences = [difference for _, difference in differences]
        tally.update(outcomes)
        # The numbers of identical rows only need to be counted.
        legible, illegible = count_numbers(identical_texts, self.judge.number_pattern)
        tally.update(equal=legible, illegible=illegible)

        numbers = sorted((found for found in self.single_differences if found.kind == "number"), key=rank)
        others = [(i, found) for i, found in differences if found.kind != "number"]
        if self.bulk:
            needed = least_tolerances(numbers, self.bulk.failures.least_tolerances())
            return self.bulk.merge_differences(numbers, others), Counts(**tally), needed
        return numbers + [found for _, found in others], Counts(**tally), least_tolerances(numbers, Needed())

    def first_with_scale_in_doubt(self) -> LocatedText | None:
        """Return the first expected number that differs and to which no absolute bound was applied."""
        # An infinite absolute distance marks a number whose scale is in doubt.
        in_doubt = [found for found in self.single_differences if found.absolute == math.inf]
        if self.bulk and (found_in_bulk := self.bulk.failures.first_with_scale_in_doubt()):
            in_doubt.append(found_in_bulk)
        return min((found.expected for found in in_doubt), default=None)

    def _split_by_change(self, rows: Sequence[int], partners: Sequence[int]) -> tuple[set[int], list[str]]:
        """Return which of the expected `rows` differ from their partners, and the texts of those that do not.

        A row without a partner is in neither. The loops are left to `map`, since there may be a million rows.
        """
        if UNPAIRED in partners:
            rows = [i for i in rows if partners[i] != UNPAIRED]
        texts, partner_rows = self.judge.expected.rows, partners
        if len(rows) < len(texts):
            texts, partner_rows = [texts[i] for i in rows], [partners[i] for i in rows]
        is_changed = list(map(ne, texts, map(self.judge.actual.rows.__getitem__, partner_rows)))
        return set(compress(rows, is_changed)), list(compress(texts, map(not_, is_changed)))
