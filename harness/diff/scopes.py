"""Apply the user's rules to a printout: find the lines to leave out, and the tolerance of each number."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from .fields.tokens import NUMBER, Token, numbers_in
from .model import Tolerance
from .pages.cells import has_value, spans
from .pages.meaning import Meanings
from .pages.printout import Printout
from .rules import LineRange, LocalTolerance, Rule, Rules, normalized_name

_LETTER = re.compile(r"[^\W\d_]")
_OVERFLOW_OR_LONE_POINT = re.compile(r"\*{2,}|(?<!\S)\.(?!\S)")
_DETACHED_MINUS = re.compile(r"(?<!\S)-(?= \.?[0-9])|(?<=[0-9])-(?!\S)")
_GENERAL_TOLERANCE = 0  # Its index in `Tolerances.choices`.


class LineMatcher:
    """Finds the lines of one printout that a rule names. `asa` says that column 1 is carriage control."""

    def __init__(self, lines: Sequence[str], asa: bool) -> None:
        self.lines = lines
        self.asa = asa

    def matching(self, pattern: re.Pattern[str]) -> list[int]:
        """Return the indices of the lines that match, as they are or without control and trailing blanks."""
        search, margin = pattern.search, int(self.asa)
        indices = []
        for index, line in enumerate(self.lines):
            if search(line):
                indices.append(index)
            elif margin or line[:1] == "\f" or line[-1:] == " ":
                trimmed = line[margin:].lstrip("\f").rstrip()
                if search(trimmed):
                    indices.append(index)
        return indices

    def within(self, line_range: LineRange) -> tuple[set[int], int | None]:
        """Return the indices of the lines in every occurrence of a from-to range, with both its ends.

        The second result is the index of a start that no end follows, or None. Its lines are not included.
        """
        # A range without a start begins before the first line, and one without an end stops after the last.
        starts = self.matching(line_range.start) if line_range.start else [-1]
        ends = iter(self.matching(line_range.end) if line_range.end else [len(self.lines)])
        inside: set[int] = set()
        end = None
        for start in starts:
            if end is not None and start <= end:
                continue
            end = next((index for index in ends if index > start), None)
            if end is None:
                return inside, start if line_range.start else None
            inside.update(range(max(0, start), min(end + 1, len(self.lines))))
        return inside, None


class FilteredLines:
    """The lines of one printout, in which those that the rules ignore or skip have been emptied."""

    def __init__(self, lines: list[str], rules: Rules, side_name: str, *, asa: bool) -> None:
        """Apply the rules to the lines. `asa` says that column 1 is carriage control."""
        self.used_rules: set[Rule] = set()
        self.notices: list[str] = []
        matcher = LineMatcher(lines, asa)
        ignored: set[int] = set()
        for pattern in rules.ignore:
            matches = matcher.matching(pattern)
            if matches:
                ignored.update(matches)
                self.used_rules.add(pattern)
        skipped: set[int] = set()
        for line_range in rules.skip:
            inside, unended_start = matcher.within(line_range)
            skipped |= inside
            if inside or unended_start is not None:
                self.used_rules.add(line_range)
            if unended_start is not None:
                self.notices.append(_unended_range_notice(line_range, unended_start, side_name))

        # Blank lines are not counted.
        margin = int(asa)
        self.ignored_count = sum(1 for index in ignored - skipped if lines[index][margin:].strip())
        self.skipped_count = sum(1 for index in skipped if lines[index][margin:].strip())
        self.lines = list(lines) if ignored or skipped else lines
        for index in ignored | skipped:
            self.lines[index] = _page_break_of(lines[index], asa)


def _page_break_of(line: str, asa: bool) -> str:
    """Return what is kept of a line that is left out: only its page break, if it has one."""
    if asa and line.startswith("1"):
        return "1"
    return "\f" if "\f" in line else ""


class _ScopedRule(NamedTuple):
    """A tolerance rule with the indices of the lines that it is limited to. None stands for all lines."""

    rule: LocalTolerance
    lines: set[int] | None


class Tolerances:
    """Finds the tolerance of each number of the expected printout: the general one, or that of a rule."""

    def __init__(
        self, general: Tolerance, rules: Rules, matcher: LineMatcher, printout: Printout, meanings: Meanings
    ) -> None:
        """Find the lines of each rule. `matcher`, `printout` and `meanings` are of the expected printout."""
        self.printout = printout
        self.meanings = meanings
        self.notices: list[str] = []
        # The user's last rule takes precedence, so it comes first here.
        self._rules = [
            _ScopedRule(rule, self._lines_of(rule, matcher)) for rule in reversed(rules.tolerances)
        ]
        # Every tolerance that a number may have: the general one, and then one for each of `_rules`.
        self.choices = [general]
        for rule, _ in self._rules:
            self.choices.append(replace(rule.tolerance, every_digit=general.every_digit))
        self._cached_may_name_heading = lru_cache(maxsize=64)(self._may_name_heading)
        self._cached_candidate_rules = lru_cache(maxsize=4)(self._candidate_rules)

    def _lines_of(self, rule: LocalTolerance, matcher: LineMatcher) -> set[int] | None:
        """Return the lines that meet a rule's `line`, `from` and `to`, or None if it has none of these.

        A range that never ends adds a notice.
        """
        lines = set(matcher.matching(rule.line)) if rule.line else None
        if rule.line_range is None:
            return lines
        inside, unended_start = matcher.within(rule.line_range)
        if unended_start is not None:
            self.notices.append(_unended_range_notice(rule.line_range, unended_start, "expected"))
        return inside if lines is None else lines & inside

    def for_number(self, row: int, token: Token) -> Tolerance:
        """Return the tolerance of one number in a row of the expected printout."""
        if not self._rules:
            return self.choices[_GENERAL_TOLERANCE]
        return self.choices[self.index_for(row, lambda: token)]

    def index_for(self, row: int, get_number: Callable[[], Token]) -> int:
        """Return the index in `choices` of the tolerance of one number in a row.

        Finding the number may be slow, so `get_number` is called only if a rule has a label or a column.
        """
        number = None
        for index, rule in self._cached_candidate_rules(row):
            if not (rule.label or rule.column):
                return index
            number = number or get_number()
            if self._matches_number(rule, row, number):
                return index
        return _GENERAL_TOLERANCE

    def _candidate_rules(self, row: int) -> list[tuple[int, LocalTolerance]]:
        """Return the rules that may apply in a row, by precedence, each with the index of its tolerance."""
        return [
            (index, scoped.rule)
            for index, scoped in enumerate(self._rules, start=1)
            if self._may_apply(scoped, row)
        ]

    def used_rules(self) -> Iterator[LocalTolerance]:
        """Yield the tolerance rules that match at least one number."""
        for scoped in self._rules:
            for row, text in enumerate(self.printout.rows):
                if self._may_apply(scoped, row) and any(
                    self._matches_number(scoped.rule, row, number) for number in numbers_in(text)
                ):
                    yield scoped.rule
                    break

    def _may_apply(self, scoped: _ScopedRule, row: int) -> bool:
        """Return whether a rule could match some number of a row. This quick test excludes most rows."""
        rule, lines = scoped
        if lines is not None and self.printout.lines[row] not in lines:
            return False
        if rule.label and not rule.label.search("".join(self.meanings.texts[row].split())):
            return False
        if isinstance(rule.column, re.Pattern):
            return self._cached_may_name_heading(self.meanings.headings.above(row))
        return True

    def _may_name_heading(self, heading_rows: range) -> bool:
        """Return whether the rows of a heading have all the letters and digits of some rule's column name."""
        if not heading_rows:
            return False
        characters = set("".join(self.meanings.texts[heading_rows.start : heading_rows.stop]))
        names = [rule.column.pattern for rule, _ in self._rules if isinstance(rule.column, re.Pattern)]
        return any(characters >= {letter for letter in name if letter.isalnum()} for name in names)

    def _matches_number(self, rule: LocalTolerance, row: int, number: Token) -> bool:
        """Return whether a number of a row has the label and the column that a rule asks for, if it does."""
        if rule.label and not _matches_name(rule.label, self.meanings.label(row, number.start).text):
            return False
        if rule.column is None:
            return True
        if isinstance(rule.column, int):
            columns = _column_numbers(self.printout.rows[row])
            if rule.column > len(columns):
                return False
            column = columns[rule.column - 1]
            return column.start < number.end <= column.end
        return _matches_heading(rule.column, self.meanings.heading(row, number.end))


@lru_cache(maxsize=4)
def _column_numbers(text: str) -> list[Token]:
    """Return the numbers of a row that count as columns. An integer that ends a name, as in X1, does not."""
    return [
        number
        for number in numbers_in(text)
        if "." in number.text or not text[number.start - 1 : number.start].isalpha()
    ]


@lru_cache(maxsize=256)
def _matches_heading(name: re.Pattern[str], heading_lines: tuple[str, ...]) -> bool:
    """Return whether a rule's column name matches one line of a heading, or several adjacent lines joined."""
    slices = combinations(range(len(heading_lines) + 1), 2)
    return any(_matches_name(name, " ".join(heading_lines[start:stop])) for start, stop in slices)


def _matches_name(name: re.Pattern[str], text: str) -> bool:
    """Return whether a label or a heading is the one that a rule names, apart from blanks and a closing =."""
    return bool(text) and name.fullmatch(normalized_name(text)) is not None


def blank_words(printout: Printout) -> tuple[int, set[int]]:
    """Blank everything but the numbers in the rows of a printout.

    Return the count of words that were blanked, and the rows in which nothing is left.
    """
    # The headings are still read from the old rows. So cache which rows have words, and change only a copy.
    _ = printout.rows_with_words
    printout.rows = list(printout.rows)
    word_count = 0
    emptied_rows = set()
    for row, text in enumerate(printout.rows):
        between_numbers = NUMBER.split(text)[::2]
        if not "".join(between_numbers).strip():
            continue
        kept = spans(NUMBER, text) + spans(_DETACHED_MINUS, text)
        for mark in _OVERFLOW_OR_LONE_POINT.finditer(text):
            if _stands_for_number(mark, text, row_has_numbers=len(between_numbers) > 1):
                kept.append(mark.span())
        numbers, words = [" "] * len(text), list(text)
        for start, end in kept:
            numbers[start:end] = text[start:end]
            words[start:end] = " " * (end - start)
        word_count += len("".join(words).split())
        printout.rows[row] = "".join(numbers)
        if not kept:
            emptied_rows.add(row)
    return word_count, emptied_rows


def _stands_for_number(mark: re.Match[str], text: str, row_has_numbers: bool) -> bool:
    """Return whether asterisks or a lone point in a row are a numeric field, rather than ornament.

    A lone point is a zero if the row has numbers and no line of dots. Asterisks are an overflow after "=",
    and also later in a row that is neither a banner nor a sentence.
    """
    if mark[0] == ".":
        return row_has_numbers and ". ." not in text
    before = text[: mark.start()].rstrip()
    if before.endswith("="):
        return True
    if not before or before.startswith("*"):
        return False
    words = [word for word in text.split() if _LETTER.search(word) and not has_value(word)]
    return row_has_numbers or len(words) < 3


def _unended_range_notice(line_range: LineRange, start: int, side_name: str) -> str:
    """Return the notice that a range, which begins at the line with index `start`, has no end."""
    return (
        f"{line_range.name}: the stretch from line {start + 1} of the {side_name} printout never ends, "
        "so the rule was not used there"
    )
