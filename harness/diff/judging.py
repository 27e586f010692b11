"""The findings in one pair of rows."""

from collections.abc import Iterator
from functools import cache
from itertools import accumulate

from .fields import Token
from .meaning import Meanings
from .model import Finding, Known, KnownField, Outcome, Tolerance
from .pairing import Pair, Row, pair_fields, plain_numbers
from .printout import Printout
from .values import Verdict, judge


class RowJudge:
    def __init__(self, expected: Printout, actual: Printout, tolerance: Tolerance, known: Known | None):
        self.expected, self.actual, self.tolerance = expected, actual, tolerance
        self.known = cache(known) if known else None
        self.meanings = Meanings(expected)
        self.allowances: dict[tuple[int, int], float] = {}
        self.agreed: dict[tuple[int, int], list[Outcome]] = {}

    def agree(self, i: int, j: int) -> bool:
        """Whether two rows agree without any allowance. If so, their outcomes are kept in `agreed`."""
        if plain := self._plain(i, j):
            numbers = zip(plain[0][1::2], plain[1][1::2], strict=True)
            verdicts = (judge(one, other, self.tolerance) for one, other in numbers)
        else:
            verdicts = (self._verdict(pair) for pair in self._pairs(i, j))
        outcomes: list[Outcome] = []
        for outcome, _ in verdicts:
            if outcome == "differs":
                return False
            outcomes.append(outcome)
        self.agreed[i, j] = outcomes
        return True

    def findings(self, i: int, j: int) -> list[Finding]:
        """Every number with its outcome, and the text that differs."""
        return [self._finding(i, j, pair, *self._allowing(i, pair)) for pair in self._pairs(i, j)]

    def differences(self, i: int, j: int, outcomes: list[Outcome]) -> list[Finding]:
        """Only what differs. The outcome of each number is added to `outcomes`."""
        if (i, j) in self.agreed:
            outcomes += self.agreed.pop((i, j))
            return []
        if plain := self._plain(i, j):
            one, other = plain
            unsure = [k for k in range(1, len(one), 2) if one[k] != other[k] or "?" in one[k]]
            outcomes += ["equal"] * (len(one) // 2 - len(unsure))
            starts = [list(accumulate(map(len, parts), initial=0)) for parts in plain]
            pairs = [Pair(Token(starts[0][k], one[k]), Token(starts[1][k], other[k]), 2) for k in unsure]
        else:
            pairs = self._pairs(i, j)
        found = []
        for pair in pairs:
            outcome, ulps = self._allowing(i, pair)
            if pair.numbers:
                outcomes.append(outcome)
            if outcome == "differs":
                found.append(self._finding(i, j, pair, outcome, ulps))
        return found

    def _finding(self, i: int, j: int, pair: Pair, outcome: Outcome, ulps: float | None) -> Finding:
        places = self.expected.place(i, *pair.expected), self.actual.place(j, *pair.actual)
        return Finding("number" if pair.numbers else "text", outcome, *places, ulps, self._meaning(i, pair))

    def _allowing(self, row: int, pair: Pair) -> Verdict:
        outcome, ulps = self._verdict(pair)
        if outcome == "differs" and ulps is not None and (allowance := self._allowance(row, pair.expected)):
            return judge(pair.expected.text, pair.actual.text, self.tolerance, allowance)
        return outcome, ulps

    def _verdict(self, pair: Pair) -> Verdict:
        if pair.numbers < 2:
            return "differs", None
        return judge(pair.expected.text, pair.actual.text, self.tolerance)

    def _plain(self, i: int, j: int) -> tuple[list[str], list[str]] | None:
        return None if self.known else plain_numbers(self.expected.rows[i], self.actual.rows[j])

    def _pairs(self, i: int, j: int) -> list[Pair]:
        joints = {edge for start, known in self._known_in(i) for edge in (start, start + known.width)}
        return pair_fields(Row(self.expected.rows, i), Row(self.actual.rows, j), joints)

    def _known_in(self, row: int) -> Iterator[tuple[int, KnownField]]:
        """The known fields of a row, each with its index in the row."""
        if self.known:
            first = self.expected.lines[row]
            for line in (first, *(line for line, _ in self.expected.overprints.get(first, ()))):
                for known in self.known(line):
                    yield known.column - 1 - self.expected.margin, known

    def _known_at(self, row: int, token: Token) -> KnownField | None:
        if not self.known:
            return None
        return next(
            (known for start, known in self._known_in(row) if start < token.end <= start + known.width), None
        )

    def _allowance(self, row: int, token: Token) -> float:
        if (known := self._known_at(row, token)) is None:
            return 0
        if (key := (row, known.column)) not in self.allowances:
            self.allowances[key] = known.allowance()
        return self.allowances[key]

    def _meaning(self, row: int, pair: Pair) -> str:
        token = pair.expected
        if token.text and (known := self._known_at(row, token)) and known.meaning:
            return known.meaning
        return self.meanings.of(row, token.start, token.end) if token.text and pair.numbers else ""
