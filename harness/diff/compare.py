"""Compare two printouts: read them, blank their stamps, pair their rows, and judge the fields."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from importlib.util import find_spec
from itertools import compress
from operator import ne, not_
from typing import TYPE_CHECKING

from ..writing.option_names import option_name, switch_name
from .date_masks import date_masks
from .fields.judging import ILLEGIBLE_RESULT_NOTE, RowJudge
from .fields.tokens import NUMBER, STRICT_NUMBER, count_numbers
from .filtering import FilteredLines, LineMatcher, blank_words, with_tabs_expanded
from .model import (
    Asa,
    Comparison,
    Counts,
    FieldComparison,
    FieldOutcome,
    Known,
    LocatedText,
    Needed,
    PassedOver,
    Sides,
    Stamps,
    Tolerance,
    Transcript,
)
from .pages.carriage import CarriageControl, detect_control, stated_control
from .pages.cells import Headings
from .pages.meaning import Meanings
from .pages.printout import Printout, as_printed, split_lines
from .ranking import least_tolerances, rank
from .rows.align import UNPAIRED, Aligner, Rows
from .rows.matching import missing_and_extra_lines, pair_rows
from .rules import NO_RULES, Rules, load_rules, unused_rule_notice
from .scopes import Tolerances

if TYPE_CHECKING:
    from .bulk import BulkJudge
    from .fields.moves import MoveCheck

# With fewer changed rows than this, judging them one by one is quicker than loading NumPy.
MANY_ROWS = 1500

_PRINTED_DIGITS = Tolerance()
_STAMP_LETTERS = "UGTMugtm"  # Every run date's label and every page number has one of these letters.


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
    prepared = _PreparedPrintouts(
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


def _compare_rows(prepared: "_PreparedPrintouts", judge: RowJudge, tolerance: Tolerance) -> Comparison:
    """Pair the rows of two printouts, judge the fields of each pair, and return all that was found.

    `judge` already applies the general `tolerance`, which is only recorded here.
    """
    rules, printouts, empty_rows = prepared.rules, prepared.printouts, prepared.empty_rows
    comparer = _RowComparer(judge)
    partners, passed_headers = pair_rows(judge, prepared.headers, empty_rows, comparer.align)
    # Blanking the words leaves gaps, which --strict would take for changes of spacing.
    if rules.columns and not rules.unwrap and not (rules.strict and rules.numbers_only):
        judge.enable_column_check(partial(prepared.make_move_check, partners))
    passed_rows = Sides(
        passed_headers.expected | empty_rows.expected, passed_headers.actual | empty_rows.actual
    )
    unpaired_lines = missing_and_extra_lines(printouts, partners, passed_rows)
    differences, counts, needed_bounds = comparer.judge_all(partners, unpaired_lines)

    unused_rule_notices = _unused_rule_notices(prepared, judge.tolerances)
    paired_page_titles = sum(partners[row] != UNPAIRED for row in printouts.expected.page_number_rows)
    return Comparison(
        differences=differences,
        line_differences=[line for lines_at_row in unpaired_lines.values() for line in lines_at_row],
        counts=counts,
        lines=len(partners) - partners.count(UNPAIRED) - paired_page_titles,
        passed_over=prepared.count_passed_over(len(passed_headers.expected) + len(passed_headers.actual)),
        asa=Sides(prepared.controls.expected.asa, prepared.controls.actual.asa),
        tolerance=tolerance,
        notices=_all_notices(prepared, comparer, counts, unused_rule_notices),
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


class _PreparedPrintouts:
    """Holds two printouts as rows that are ready to be paired, with a record of what was left out."""

    def __init__(
        self, texts: Sides[str], asa: Asa, rules: Rules, skip_stamps: bool, is_own_run: bool
    ) -> None:
        """Turn the texts into the rows that a printer would show, and apply the rules on what to leave out.

        `asa` says which text has carriage control in column 1. With `skip_stamps`, run dates and page numbers
        are blanked. `is_own_run` says that one of our programs printed the expected text.
        """
        self.rules = rules
        self.lines = Sides(split_lines(texts.expected), split_lines(texts.actual))
        if rules.strict and not is_own_run:
            self.controls, self.filtered = _filter_with_stated_control(self.lines, asa, rules)
        else:
            self.controls, self.filtered = _detect_control_and_filter(self.lines, asa, rules)
        self.printouts = Sides(
            as_printed(texts.expected, self.filtered.expected.lines, self.controls.expected),
            as_printed(texts.actual, self.filtered.actual.lines, self.controls.actual),
        )
        for printout, text, lines in zip(self.printouts, texts, self.lines, strict=True):
            if "\t" in text:
                printout.lines_with_tabs = lines
        self.stamps = Stamps()
        if skip_stamps and not rules.strict:
            self.stamps = _blank_stamps(self.printouts, texts)
        self.headers = Sides[list[range]]([], [])
        if not (rules.strict or rules.unwrap):
            self.headers = _find_headers(self.printouts)
        self.headings = Sides(Headings(self.printouts.expected), Headings(self.printouts.actual))
        self.empty_rows = Sides[set[int]](set(), set())
        self._blanked_words = 0
        if rules.numbers_only:
            self._blank_words()
        if rules.unwrap:
            self._rewrap()

    def _blank_words(self) -> None:
        """Blank all but the numbers of both printouts, count the words, and note the rows left empty."""
        for printout, empty_rows in zip(self.printouts, self.empty_rows, strict=True):
            word_count, emptied = blank_words(printout, STRICT_NUMBER if self.rules.strict else NUMBER)
            self._blanked_words += word_count
            empty_rows.update(emptied)

    def _rewrap(self) -> None:
        """Break the actual printout's rows where the expected printout's rows break."""
        from .unwrapping import rewrapped  # Most runs do not need it, and should start quickly.

        self.printouts = Sides(self.printouts.expected, rewrapped(*self.printouts, self.rules.strict))
        self.empty_rows.actual.clear()

    def make_move_check(self, partners: Sequence[int]) -> "MoveCheck":
        """Return the check for fields that changed column, given the actual row of each expected row."""
        from .fields.moves import MoveCheck  # Its patterns are slow to compile.

        return MoveCheck(self.printouts, self.filtered, self.headings, partners, self.rules.strict)

    def count_passed_over(self, header_lines: int) -> PassedOver:
        """Return the counts of all that was not compared, given that of the repeated page header lines."""
        expected, actual = self.filtered
        return PassedOver(
            run_dates=self.stamps.dates,
            page_numbers=self.stamps.pages,
            header_lines=header_lines,
            ignored_lines=expected.ignored_count + actual.ignored_count,
            skipped_lines=expected.skipped_count + actual.skipped_count,
            words=self._blanked_words,
            masked=expected.masked_count + actual.masked_count,
        )


class _RowComparer:
    """Aligns and judges rows: one by one, or in bulk with NumPy where many have changed."""

    def __init__(self, judge: RowJudge) -> None:
        self.judge = judge
        self.bulk: BulkJudge | None = None
        self.single_differences: list[FieldComparison] = []  # All except those that were found in bulk.

    def align(self, aligner: Aligner, left: Rows, right: Rows) -> None:
        """Pair the expected rows `left` with the actual rows `right`, in bulk if many rows have changed."""
        # The course's page that runs a deck has no NumPy.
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
        differences: list[tuple[int, FieldComparison]] = []  # Each after its expected row.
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


def _filter_with_stated_control(
    lines: Sides[list[str]], asa: Asa, rules: Rules
) -> tuple[Sides[CarriageControl], Sides[FilteredLines]]:
    """Return carriage control for just the printouts that `asa` names, and the lines after the rules."""
    controls = stated_control(asa)
    return controls, Sides(
        FilteredLines(lines.expected, rules, "expected", asa=controls.expected.asa),
        FilteredLines(lines.actual, rules, "actual", asa=controls.actual.asa),
    )


def _detect_control_and_filter(
    lines: Sides[list[str]], asa: Asa, rules: Rules
) -> tuple[Sides[CarriageControl], Sides[FilteredLines]]:
    """Return how column 1 of each printout is read, and its lines after the rules to ignore and to skip.

    Each depends on the other: ignored lines must not count against carriage control, but a rule's pattern
    may be written without the control. So a printout that proves to have control is filtered again.

    Carriage control is a character in column 1 that moves the paper and is not printed. `asa` is the user's
    choice of which printouts have it, or "auto".
    """
    expected = FilteredLines(lines.expected, rules, "expected", asa=False)
    actual = FilteredLines(lines.actual, rules, "actual", asa=False)
    controls = detect_control(expected.lines, actual.lines, asa)
    if expected.used_rules or actual.used_rules:
        # The evidence for control may all be in titles that the rules have removed.
        unfiltered = detect_control(with_tabs_expanded(lines.expected), with_tabs_expanded(lines.actual), asa)
        if sum(control.asa for control in unfiltered) > sum(control.asa for control in controls):
            controls = unfiltered
    if controls.expected.asa:
        expected = FilteredLines(lines.expected, rules, "expected", asa=True)
    if controls.actual.asa:
        actual = FilteredLines(lines.actual, rules, "actual", asa=True)
    return controls, Sides(expected, actual)


def _blank_stamps(printouts: Sides[Printout], texts: Sides[str]) -> Stamps:
    """Blank the run dates and page numbers of both printouts, and return their counts.

    The module that finds them is slow to load, so it is not loaded if the `texts` are bare numbers.
    """
    if not any(letter in text for text in texts for letter in _STAMP_LETTERS):
        return Stamps()
    from .pages.stamps import blank_stamps

    return blank_stamps(printouts)


def _find_headers(printouts: Sides[Printout]) -> Sides[list[range]]:
    """Return each printout's repeated page headers. None are sought if there are no pages or no changes."""
    expected, actual = printouts
    if not (expected.page_starts or actual.page_starts) or expected.rows == actual.rows:
        return Sides([], [])
    from .pages.headers import repeated_headers  # Its patterns take time to compile.

    return repeated_headers(expected, actual)


def _unused_rule_notices(prepared: _PreparedPrintouts, tolerances: Tolerances) -> list[str]:
    """Return a notice for each of the user's rules that matched nothing in either printout."""
    expected, actual = prepared.filtered
    used_rules = {*expected.used_rules, *actual.used_rules, *tolerances.used_rules()}
    return [unused_rule_notice(rule) for rule in prepared.rules.all_rules() if rule not in used_rules]


def _all_notices(
    prepared: _PreparedPrintouts, comparer: _RowComparer, counts: Counts, unused_rule_notices: Sequence[str]
) -> list[str]:
    """Return the notices of a finished comparison: on reading the files, on the rules, and on the numbers."""
    tolerances = comparer.judge.tolerances
    return [
        *(control.notice for control in prepared.controls if control.notice),
        *prepared.filtered.expected.notices,
        *prepared.filtered.actual.notices,
        *tolerances.notices,
        *unused_rule_notices,
        *tolerances.whole_number_notices(),
        *_digit_notices(counts, comparer.single_differences),
        *_scale_notices(tolerances, comparer),
        *_column_one_notices(prepared.controls, prepared.lines, comparer.single_differences),
    ]


def _digit_notices(counts: Counts, differences: Sequence[FieldComparison]) -> Iterator[str]:
    """Yield the notices about digits that the actual printout lacks, and about a ? outside a transcript."""
    if counts.fewer_digits:
        yield (
            f"the actual printout has fewer digits in {counts.fewer_digits:,} of its numbers, so the "
            "expected digits beyond them went unchecked; "
            f"{switch_name('--every-digit')} makes that a difference"
        )
    if any(difference.note == ILLEGIBLE_RESULT_NOTE for difference in differences):
        yield (
            "a ? stands for an illegible digit only in a printout that was typed from paper; "
            f"{option_name('--transcript')} says which printout that is"
        )


def _scale_notices(tolerances: Tolerances, comparer: _RowComparer) -> Iterator[str]:
    """Yield a notice if numbers differ to which an absolute bound was not applied.

    An absolute bound is withheld where an exponent may follow a number, as in "6.172 X 10**4".
    """
    if not any(choice.absolute or choice.rel_to != "value" for choice in tolerances.choices):
        return
    first = comparer.first_with_scale_in_doubt()
    if first:
        yield (
            f"no absolute bound was applied to numbers such as {first.text} in line {first.line} of the "
            "expected printout, because an exponent may follow them; "
            f"{option_name('--rel')} and {option_name('--ulps')} do apply"
        )


def _column_one_notices(
    controls: Sides[CarriageControl], lines: Sides[list[str]], differences: Sequence[FieldComparison]
) -> Iterator[str]:
    """Yield a notice for each printout whose differences may come from the way that column 1 was read.

    Column 1 is either data or carriage control, which moves the paper. The notice comes if a differing field
    starts in column 1 on one side only. A printout is `doubtful` if it could have control, but was read as
    data.
    """
    suspect_lines = Sides(
        _lines_differing_in_column_one((field.expected, field.actual) for field in differences),
        _lines_differing_in_column_one((field.actual, field.expected) for field in differences),
    )
    for name, control, texts, line_numbers in zip(Sides._fields, controls, lines, suspect_lines, strict=True):
        if control.doubtful and line_numbers and any(text[:1] == " " for text in texts):
            yield (
                f"column 1 of the {name} printout was read as data; "
                f"if it is carriage control, use {option_name('--asa')}"
            )
        elif control.asa:
            ambiguous = [number for number in line_numbers if texts[number - 1][0] in "-12"]
            if ambiguous:
                first = min(ambiguous)
                yield f"in line {first} of the {name} printout, column 1 was read as part of a number"


def _lines_differing_in_column_one(pairs: Iterable[tuple[LocatedText, LocatedText]]) -> list[int]:
    """Return the first field's line number for each pair in which only that field begins in column 1."""
    return [
        field.line
        for field, other in pairs
        if field.column == 1 and field.text and not (other.column == 1 and other.text)
    ]
