"""The findings in one pair of rows."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from functools import cache, cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from ..model import FieldComparison, Kind, Known, KnownField, Outcome, Transcript
from ..pages.cells import Headings
from ..pages.printout import Printout
from ..scopes import Tolerances
from .formats import column_of, unlike_overflows
from .pairing import Pair, Row, pair_fields, plain_numbers
from .tokens import Token
from .values import Column, are_whole, distance, judge

if TYPE_CHECKING:
    from .columns import ColumnCheck

MOVED = "in another column"
WHOLE = "whole numbers must be equal"
UNREAD = "a ? where the result should be"

# After 10.6, both +6 and X 10**6 may scale it, and then its absolute distance is not known.
_SCALED = re.compile(r" {1,4}\+[0-9]{1,3}(?![0-9.])| *[*Xx] *10 *(?:\*\*|\^)")


class Verdict(NamedTuple):
    outcome: Outcome
    ulps: float | None
    note: str = ""


class RowJudge:
    def __init__(
        self,
        expected: Printout,
        actual: Printout,
        tolerances: Tolerances,
        known: Known | None,
        transcript: Transcript,
    ) -> None:
        self.expected, self.actual, self.tolerances = expected, actual, tolerances
        self.known = cache(known) if known else None
        self.legible = [
            k for k, side in enumerate(("expected", "actual")) if transcript not in (side, "both")
        ]
        self.tables: tuple[Sequence[Headings], Sequence[int]] | None = None
        self.allowances: dict[tuple[int, int], float] = {}
        self.agreed: dict[tuple[int, int], tuple[list[Outcome], bool]] = {}

    def agree(self, i: int, j: int) -> bool:
        """Whether two rows agree without any allowance. If so, their outcomes are kept in `agreed`."""
        pairs, equal, shifted = self._unsure(i, j)
        outcomes: list[Outcome] = ["equal"] * equal
        for pair in pairs:
            outcomes.append(self._verdict(i, j, pair).outcome)
            if outcomes[-1] == "differs":
                return False
        self.agreed[i, j] = outcomes, shifted
        return True

    def findings(self, i: int, j: int) -> list[FieldComparison]:
        """Every number with its outcome, and the text that differs."""
        same = self.expected.rows[i] == self.actual.rows[j]
        return [
            self.finding(i, j, *judged) for judged in self._judged(i, j, set() if same else self.moves(i, j))
        ]

    def differences(self, i: int, j: int, outcomes: list[Outcome]) -> list[FieldComparison]:
        """Only what differs. The outcome of each number is added to `outcomes`."""
        if agreed := self.agreed.pop((i, j), None):
            pairs, settled, shifted = list[Pair](), *agreed
        else:
            pairs, equal, shifted = self._unsure(i, j)
            settled = ["equal"] * equal
        if shifted and (moves := self.moves(i, j)):
            judged = list(self._judged(i, j, moves))
        else:
            outcomes += settled
            judged = [(pair, self._allowing(i, j, pair)) for pair in pairs]
        outcomes += [verdict.outcome for pair, verdict in judged if pair.numbers]
        return [self.finding(i, j, pair, verdict) for pair, verdict in judged if verdict.outcome == "differs"]

    def hold_to_columns(self, headings: Sequence[Headings], partners: Sequence[int]) -> None:
        """From now on a value must keep its column. That takes the rows round it, already paired."""
        self.tables = headings, partners

    def moves(self, i: int, j: int) -> set[int]:
        return self._columns.moves(i, j) if self.tables else set()

    @cached_property
    def _columns(self) -> "ColumnCheck":
        from .columns import ColumnCheck  # Slow to load, and needless while no number shifts.

        assert self.tables
        return ColumnCheck((self.expected.rows, self.actual.rows), *self.tables)

    def finding(self, i: int, j: int, pair: Pair, verdict: Verdict) -> FieldComparison:
        places = self.expected.place(i, *pair.expected), self.actual.place(j, *pair.actual)
        outcome, ulps, note = verdict
        sizes: tuple[float | None, float | None] = None, None
        if outcome == "differs" and ulps is not None:
            sizes = distance(pair.expected.text, pair.actual.text) or sizes
            note = WHOLE * are_whole(pair.expected.text, pair.actual.text)
        kind: Kind = "number" if pair.numbers else "text"
        return FieldComparison(kind, outcome, *places, ulps, self._meaning(i, pair), *sizes, note)

    def _judged(self, i: int, j: int, moves: Set[int]) -> Iterator[tuple[Pair, Verdict]]:
        pairs = self._pairs(i, j)
        for pair in pairs:
            moved = pair.expected.end in moves
            yield pair, Verdict("differs", None, MOVED) if moved else self._allowing(i, j, pair)
        # An overflow or a lone point that has moved is text, and is in no pair.
        for end in sorted(moves - {pair.expected.end for pair in pairs}):
            mark = self.expected.rows[i][:end].split()[-1].lstrip("-+0123456789")
            across = Token(max(0, self.actual.rows[j].find(mark)), mark)
            yield Pair(Token(end - len(mark), mark), across, 0), Verdict("differs", None, MOVED)

    def _unsure(self, i: int, j: int) -> tuple[list[Pair], int, bool]:
        """The pairs that need judging, how many numbers are plainly equal, and whether any has shifted."""
        texts = self.expected.rows[i], self.actual.rows[j]
        if self.known or "**" in texts[0] or not (plain := plain_numbers(*texts)):
            return self._pairs(i, j), 0, True
        one, other = plain
        ours, theirs = (list(accumulate(map(len, parts), initial=0)) for parts in plain)
        pairs = [
            Pair(Token(ours[k], one[k]), Token(theirs[k], other[k]), 2)
            for k in range(1, len(one), 2)
            if one[k] != other[k] or "?" in one[k]
        ]
        return pairs, len(one) // 2 - len(pairs), ours[2:] != theirs[2:] or " ." in "".join(one[::2])

    def _allowing(self, i: int, j: int, pair: Pair) -> Verdict:
        verdict = self._verdict(i, j, pair)
        failed = verdict.outcome == "differs" and verdict.ulps is not None
        if failed and (allowance := self._allowance(i, pair.expected)):
            return self._verdict(i, j, pair, allowance)
        return verdict

    def _verdict(self, i: int, j: int, pair: Pair, allowance: float = 0) -> Verdict:
        if pair.numbers < 2:
            return Verdict("differs", None)
        one, other = pair.expected.text, pair.actual.text
        if one != other and any("?" in (one, other)[side] for side in self.legible):
            return Verdict("differs", None, UNREAD)

        def columns(side: int) -> Column | None:
            if side == 0 and self._known_at(i, pair.expected):
                return None
            rows = Row(self.expected.rows, i), Row(self.actual.rows, j)
            return column_of((pair.expected, pair.actual)[side], rows[side], rows[1 - side])

        tolerance = self.tolerances.of(i, pair.expected)
        if tolerance.absolute and _SCALED.match(self.expected.rows[i], pair.expected.end):
            tolerance = replace(tolerance, absolute=0)
        return Verdict(*judge(one, other, tolerance, allowance, columns))

    def _pairs(self, i: int, j: int) -> list[Pair]:
        joints = {edge for start, known in self._known_in(i) for edge in (start, start + known.width)}
        rows = Row(self.expected.rows, i), Row(self.actual.rows, j)
        pairs = pair_fields(*rows, joints)
        if "**" in rows[0].text and all(pair.numbers == 2 for pair in pairs):
            pairs += unlike_overflows(*rows)
        return pairs

    def _known_in(self, row: int) -> Iterator[tuple[int, KnownField]]:
        """The known fields of a row, each with its index in the row."""
        if self.known:
            first = self.expected.lines[row]
            for line in (first, *(line for line, _ in self.expected.overprints.get(first, ()))):
                for known in self.known(line):
                    yield known.column - 1 - self.expected.margin(line), known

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
        return self.tolerances.meanings.of(row, token.start, token.end) if token.text and pair.numbers else ""
