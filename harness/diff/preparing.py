"""Prepare two printouts for comparison: turn them into rows, and blank what is not to be compared."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .fields.tokens import NUMBER, STRICT_NUMBER
from .filtering import FilteredLines, blank_words, with_tabs_expanded
from .model import Asa, PassedOver, Sides, Stamps
from .pages.carriage import CarriageControl, detect_control, stated_control
from .pages.cells import Headings
from .pages.printout import Printout, as_printed, split_lines
from .rules import Rules

if TYPE_CHECKING:
    from .fields.moves import MoveCheck

_STAMP_LETTERS = "UGTMugtm"  # Every run date's label and every page number has one of these letters.


class PreparedPrintouts:
    """Holds two printouts as rows that are ready to be paired, with a record of what was left out."""

    def __init__(
        self, texts: Sides[str], asa: Asa, rules: Rules, skip_stamps: bool, is_own_run: bool
    ) -> None:
        """Turn the texts into the rows that a printer would show, and apply the rules on what to leave out.

        `asa` says which text has carriage control in column 1. With `skip_stamps`, run dates and page numbers
        are blanked. `is_own_run` says that one of our programs printed the expected text. Carriage
        control is then detected even under strict rules, which otherwise take it from `asa` alone.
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
