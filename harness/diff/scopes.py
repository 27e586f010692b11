"""Find the tolerance of each number of the expected printout, by the user's rules."""

import re
import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations
from typing import NamedTuple

from .fields.scale import may_be_exponent
from .fields.tokens import Token, numbers_in, outline_of
from .fields.values import exact_decimal, is_integer
from .filtering import LineMatcher, unended_range_notice
from .largest import LargestValues
from .model import NumberTolerance, Tolerance
from .pages.meaning import Meanings
from .pages.printout import Printout
from .rules import LocalTolerance, Rules, normalized_name

_LARGEST_FLOAT = Fraction(sys.float_info.max)
_DIGIT = re.compile("[0-9]")
_GENERAL_TOLERANCE = 0  # Its index in `Tolerances.choices`.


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
        self.choices = [NumberTolerance(**vars(general), exact=rules.strict)]
        for rule, _ in self._rules:
            self.choices.append(replace(rule.tolerance, every_digit=general.every_digit, exact=rules.strict))
        # By the index of its tolerance, for each rule whose `rel` is a fraction of some largest value.
        self._largest_values = {
            index: LargestValues(printout.rows, partial(self._applies, scoped), rules.strict)
            for index, scoped in enumerate(self._rules, start=1)
            if scoped.rule.tolerance.rel_to != "value"
        }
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
            self.notices.append(unended_range_notice(rule.line_range, unended_start, "expected"))
        return inside if lines is None else lines & inside

    def for_number(self, row: int, token: Token) -> NumberTolerance:
        """Return the tolerance of one number in a row of the expected printout.

        A bound that is a fraction of the largest value in a column or block is returned as an absolute one.
        """
        if not self._rules:
            return self.choices[_GENERAL_TOLERANCE]
        index = self.index_for(row, lambda: token)
        tolerance = self.choices[index]
        if tolerance.rel_to == "value":
            return tolerance
        largest_values = self._largest_values[index]
        if tolerance.rel_to == "column":
            largest = largest_values.in_column(row, token)
        else:
            largest = largest_values.in_block(row)
        bound = float(min(exact_decimal(tolerance.relative) * largest, _LARGEST_FLOAT))
        return replace(tolerance, absolute=max(tolerance.absolute, bound), relative=0, rel_to="value")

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

    def row_keys(self, rows: Sequence[int]) -> list[Hashable]:
        """Return a key for each row. Numbers at the same position in rows with one key have one tolerance.

        The key has all that the user's rules can ask of a row: whether it is among each rule's lines, its
        labels, and its heading and layout. So the rules need only be asked about one row for each key.
        """
        rules = [rule for rule, _ in self._rules]
        parts: list[Sequence[Hashable]] = [
            [self.printout.lines[row] in lines for row in rows]
            for _, lines in self._rules
            if lines is not None
        ]
        if any(rule.label or rule.column for rule in rules):
            names_digits = any(rule.label and _DIGIT.search(rule.label.pattern) for rule in rules)
            parts.append(self.meanings.label_keys(rows, keep_digits=names_digits))
        if any(isinstance(rule.column, re.Pattern) for rule in rules):
            # The heading of a number depends on the columns of all the entries in its row.
            parts.append([self.meanings.headings.above(row) for row in rows])
            parts.append([outline_of(self.meanings.texts[row]) for row in rows])
        return list(zip(*parts, strict=False)) if parts else [None] * len(rows)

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
            if any(self._matching_numbers(scoped)):
                yield scoped.rule

    def whole_number_notices(self) -> Iterator[str]:
        """Yield a notice for each rule that matches only whole numbers, and yet does not apply to them."""
        for scoped in reversed(self._rules):
            if scoped.rule.tolerance.whole_numbers or not any(self._matching_numbers(scoped)):
                continue
            if all(is_integer(number.text) for number in self._matching_numbers(scoped)):
                yield (
                    f"{scoped.rule.name} matches only whole numbers, which must be equal unless the rule "
                    "names their label or column"
                )

    def _matching_numbers(self, scoped: _ScopedRule) -> Iterator[Token]:
        """Yield the numbers that meet all the conditions of a rule."""
        for row, text in enumerate(self.printout.rows):
            if self._may_apply(scoped, row):
                yield from (
                    number for number in numbers_in(text) if self._matches_number(scoped.rule, row, number)
                )

    def _applies(self, scoped: _ScopedRule, row: int, number: Token) -> bool:
        """Return whether a number meets all the conditions of a rule, and may have a tolerance under it."""
        if is_integer(number.text) and not scoped.rule.tolerance.whole_numbers:
            return False
        return self._may_apply(scoped, row) and self._matches_number(scoped.rule, row, number)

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
        """Return whether the rows of a heading have all the letters and digits of some rule's column name.

        This quick test rules out most tables before their headings are matched with their columns.
        """
        if not heading_rows:
            return False
        characters = set("".join(self.meanings.texts[heading_rows.start : heading_rows.stop]))
        names = [rule.column.pattern for rule, _ in self._rules if isinstance(rule.column, re.Pattern)]
        return any(characters >= {letter for letter in name if letter.isalnum()} for name in names)

    def _matches_number(self, rule: LocalTolerance, row: int, number: Token) -> bool:
        """Return whether a number of a row has the label and the column that a rule asks for, if it does.

        A rule that names a label or column also gives whole numbers its tolerance. It never does so for one
        that may be an exponent, such as the 4 of "6.172E 4", where a small change is a large error.
        """
        is_digits_only = number.text.lstrip("+-").isdigit()
        if (
            rule.tolerance.whole_numbers
            and is_digits_only
            and may_be_exponent(self.printout.rows[row], number)
        ):
            return False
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
