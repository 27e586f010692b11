"""The user's rules, laid on the lines of two printouts."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

from .fields.tokens import NUMBER, Token, numbers_in
from .model import Tolerance
from .pages.cells import has_value
from .pages.meaning import Meanings
from .pages.printout import Printout
from .rules import LocalTolerance, Rules, Stretch

_LETTER = re.compile(r"[^\W\d_]")
# Beside the numbers themselves: an overflow, a lone point, and a minus that stands off from its number.
_NUMERIC_MARK = re.compile(r"\*{2,}|(?<!\S)\.(?!\S)")
_MINUS = re.compile(r"(?<!\S)-(?= \.?[0-9])|(?<=[0-9])-(?!\S)")


class Lines:
    """The lines of one printout. A pattern may match one as it is, or without its control and padding."""

    def __init__(self, lines: Sequence[str], asa: bool) -> None:
        self.lines, self.asa = lines, asa

    def matching(self, pattern: re.Pattern[str]) -> list[int]:
        search, margin = pattern.search, int(self.asa)
        return [
            index
            for index, line in enumerate(self.lines)
            if search(line)
            or (
                (margin or line[:1] == "\f" or line[-1:] == " ")
                and search(line[margin:].lstrip("\f").rstrip())
            )
        ]

    def within(self, stretch: Stretch) -> tuple[set[int], int | None]:
        """The lines of the stretches, and the start of one that never ends. That one does not count."""
        starts = self.matching(stretch.start) if stretch.start else [-1]
        ends = iter(self.matching(stretch.end) if stretch.end else [len(self.lines)])
        inside: set[int] = set()
        done = -2
        for start in starts:
            if start > done:
                if (end := next((end for end in ends if end > start), None)) is None:
                    return inside, start if stretch.start else None
                inside.update(range(max(0, start), min(end + 1, len(self.lines))))
                done = end
        return inside, None


class Exclusion:
    """The lines of one printout that the rules pass over. `used` has the rules that matched."""

    def __init__(self, lines: list[str], rules: Rules, asa: bool, name: str) -> None:
        self.used: set[object] = set()
        self.notices: list[str] = []
        ignored: set[int] = set()
        skipped: set[int] = set()
        given = Lines(lines, asa)
        for pattern in rules.ignore:
            if found := given.matching(pattern):
                ignored.update(found)
                self.used.add(pattern)
        for stretch in rules.skip:
            inside, unended = given.within(stretch)
            skipped |= inside
            self.used.update([stretch] * bool(inside or unended is not None))
            if unended is not None:
                self.notices.append(_unended(stretch, unended, name))
        self.ignored, self.skipped = (
            sum(1 for index in chosen if lines[index][asa:].strip())
            for chosen in (ignored - skipped, skipped)
        )
        self.lines = list(lines) if ignored or skipped else lines
        for index in ignored | skipped:
            # A page still begins there.
            self.lines[index] = "1" if asa and lines[index][:1] == "1" else "\f" * ("\f" in lines[index])


class Tolerances:
    """The tolerance of each number of the expected printout."""

    def __init__(
        self, general: Tolerance, rules: Rules, lines: Lines, printout: Printout, meanings: Meanings
    ) -> None:
        self.printout, self.meanings = printout, meanings
        self.given = rules.tolerances
        self.notices: list[str] = []
        self.rules: list[tuple[LocalTolerance, set[int] | None]] = []
        for rule in reversed(rules.tolerances):
            scope = set(lines.matching(rule.line)) if rule.line else None
            if rule.stretch:
                inside, unended = lines.within(rule.stretch)
                scope = inside if scope is None else scope & inside
                if unended is not None:
                    self.notices.append(_unended(rule.stretch, unended, "expected"))
            bounds = replace(rule.tolerance, every_digit=general.every_digit)
            self.rules.append((replace(rule, tolerance=bounds), scope))
        self.each = [general, *(rule.tolerance for rule, _ in self.rules)]
        self._heads = lru_cache(maxsize=64)(self._could_head)
        self._reaching = lru_cache(maxsize=4)(self._rules_for)

    def of(self, row: int, token: Token) -> Tolerance:
        return self.each[self.which(row, lambda: token) if self.rules else 0]

    def which(self, row: int, number: Callable[[], Token]) -> int:
        """The index in `each` of the tolerance of a number, which is looked at only if a rule needs it."""
        token = None
        for index, rule in self._reaching(row):
            if not (rule.label or rule.column) or self._holds(rule, row, token := token or number()):
                return index
        return 0

    def _rules_for(self, row: int) -> list[tuple[int, LocalTolerance]]:
        return [(k, rule) for k, (rule, scope) in enumerate(self.rules, 1) if self._reaches(rule, scope, row)]

    def used(self) -> Iterator[LocalTolerance]:
        """The rules, as given, that hold for some number."""
        for given, (rule, scope) in zip(self.given, reversed(self.rules), strict=True):
            rows = (row for row in range(len(self.printout.rows)) if self._reaches(rule, scope, row))
            if any(self._holds(rule, r, t) for r in rows for t in numbers_in(self.printout.rows[r])):
                yield given

    def _reaches(self, rule: LocalTolerance, scope: set[int] | None, row: int) -> bool:
        """A quick test that rules most rows out."""
        if scope is not None and self.printout.lines[row] not in scope:
            return False
        if rule.label and not rule.label.search("".join(self.meanings.texts[row].split())):
            return False
        return not isinstance(rule.column, re.Pattern) or self._heads(self.meanings.headings.above(row))

    def _could_head(self, block: range) -> bool:
        """Whether some rule's heading could be made of the letters of these rows."""
        letters = set("".join(self.meanings.texts[block.start : block.stop]))
        names = [rule.column.pattern for rule, _ in self.rules if isinstance(rule.column, re.Pattern)]
        return bool(block) and any(letters >= {mark for mark in name if mark.isalnum()} for name in names)

    def _holds(self, rule: LocalTolerance, row: int, token: Token) -> bool:
        if rule.label and not _is_named(rule.label, [self.meanings.label(row, token.start)[0]]):
            return False
        if isinstance(rule.column, int):
            chosen = _free_numbers(self.printout.rows[row])[rule.column - 1 : rule.column]
            return any(number.start < token.end <= number.end for number in chosen)
        return not rule.column or _is_headed(rule.column, self.meanings.heading(row, token.end))


@lru_cache(maxsize=4)
def _free_numbers(text: str) -> list[Token]:
    """The 1 of X1 is no column."""
    return [n for n in numbers_in(text) if not text[n.start - 1 : n.start].isalpha() or "." in n.text]


@lru_cache(maxsize=256)
def _is_headed(name: re.Pattern[str], lines: tuple[str, ...]) -> bool:
    """By one line of a heading, or by several together."""
    return _is_named(name, [" ".join(lines[a:b]) for a, b in combinations(range(len(lines) + 1), 2)])


def blank_words(printout: Printout) -> tuple[int, set[int]]:
    """Leave only the numbers of each row. Gives the count of words blanked, and the rows left empty."""
    words, emptied = 0, set()
    # The rows as they were are still wanted for their headings, so they are found now, and kept.
    _, printout.rows = printout.worded, list(printout.rows)
    for row, text in enumerate(printout.rows):
        parts = NUMBER.split(text)
        if not "".join(parts[::2]).strip():
            continue
        kept = [found.span() for pattern in (NUMBER, _MINUS) for found in pattern.finditer(text)]
        kept += [m.span() for m in _NUMERIC_MARK.finditer(text) if _is_field(m, text, len(parts) > 1)]
        marks, rest = [" "] * len(text), list(text)
        for start, end in kept:
            marks[start:end], rest[start:end] = text[start:end], " " * (end - start)
        words += len("".join(rest).split())
        printout.rows[row] = "".join(marks)
        if not kept:
            emptied.add(row)
    return words, emptied


def _is_field(mark: re.Match[str], text: str, has_numbers: bool) -> bool:
    """Asterisks and points are mostly ornament, but not after = or in a row that has no sentence."""
    before = text[: mark.start()].rstrip()
    if mark[0] == ".":
        return has_numbers and ". ." not in text
    words = [word for word in text.split() if _LETTER.search(word) and not has_value(word)]
    return before.endswith("=") or (bool(before) and before[0] != "*" and (has_numbers or len(words) < 3))


def _is_named(name: re.Pattern[str], texts: Sequence[str]) -> bool:
    return any(text and name.fullmatch("".join(text.split()).rstrip("=:.")) for text in texts)


def _unended(stretch: Stretch, start: int, side: str) -> str:
    return (
        f"{stretch.name}: the stretch from line {start + 1} of the {side} printout never ends, "
        "so the rule was not used there"
    )
