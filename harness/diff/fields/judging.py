"""Judge the fields of one expected row against those of one actual row."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from ..model import FieldComparison, FieldOutcome, Known, KnownField, Sides, Transcript
from ..pages.printout import Printout
from ..scopes import Tolerances
from .formats import differing_overflows, format_evidence
from .pairing import Pair, Row, changed_words, pair_fields, pair_fields_strictly, split_if_same_layout
from .scale import scale_in_doubt
from .tokens import STRICT_NUMBER, Token, numbers_in, squeezed, usual_pattern, without_blanks
from .values import FormatEvidence, SideName, distance, is_integer, judge

if TYPE_CHECKING:
    from .moves import MoveCheck

MOVED_NOTE = "in another column"
INTEGER_NOTE = "whole numbers must be equal"
ILLEGIBLE_RESULT_NOTE = "a ? where the result should be"


class FieldVerdict(NamedTuple):
    """Holds a field's outcome, its distance in units of the last place, and why no tolerance would help."""

    outcome: FieldOutcome
    ulps: float | None
    note: str = ""


_MOVED = FieldVerdict("differs", None, MOVED_NOTE)


class RowJudge:
    """Judges a row of the expected printout against a row of the actual one. Rows are given by index.

    `known` describes the expected fields, if one of our own runs printed them. Each known field has an
    allowance: a further tolerance for rounding noise, which is slow to compute. `transcript` says which
    printouts may have a ? for an illegible digit. With `strict`, a row is read in only one way, and there is
    no allowance.
    """

    def __init__(
        self,
        expected: Printout,
        actual: Printout,
        tolerances: Tolerances,
        known: Known | None,
        transcript: Transcript,
        strict: bool = False,
    ) -> None:
        self.strict = strict
        self.number_pattern = STRICT_NUMBER
        if not strict:
            self.number_pattern = usual_pattern(expected.bare_exponent_widths | actual.bare_exponent_widths)
        self.expected = expected
        self.actual = actual
        self.tolerances = tolerances
        self.known = cache(known) if known else None
        self._must_be_legible = Sides(
            expected=transcript not in ("expected", "both"), actual=transcript not in ("actual", "both")
        )
        self._make_move_check: Callable[[], MoveCheck] | None = None
        self._allowances: dict[tuple[int, int], float] = {}  # By row and column.
        # For each pair of rows that `agree` passed: the outcomes, and whether a number may have shifted.
        self._agreed: dict[tuple[int, int], tuple[list[FieldOutcome], bool]] = {}

    def agree(self, expected_row: int, actual_row: int) -> bool:
        """Return whether two rows agree without any allowance. If so, save their outcomes for later.

        An allowance is a further tolerance for rounding noise, which is slow to compute. This test is used
        while rows are being paired, and `differences` then reuses what it saved.
        """
        pairs, equal_count, shifted = self._pairs_to_judge(expected_row, actual_row)
        outcomes: list[FieldOutcome] = ["equal"] * equal_count
        for pair in pairs:
            outcome = self._judge_pair(expected_row, actual_row, pair).outcome
            if outcome == "differs":
                return False
            outcomes.append(outcome)
        self._agreed[expected_row, actual_row] = outcomes, shifted
        return True

    def compare_fields(self, expected_row: int, actual_row: int) -> list[FieldComparison]:
        """Return a comparison for every number of two rows, and for each piece of text that differs."""
        identical = self.expected.rows[expected_row] == self.actual.rows[actual_row]
        moved_ends = {} if identical else self.moved_ends(expected_row, actual_row)
        return [
            self.build_comparison(expected_row, actual_row, pair, verdict)
            for pair, verdict in self._judge_all_pairs(expected_row, actual_row, moved_ends)
        ]

    def differences(
        self, expected_row: int, actual_row: int, outcomes: list[FieldOutcome]
    ) -> list[FieldComparison]:
        """Return the fields that differ between two rows, and append each number's outcome to `outcomes`.

        An outcome is a word such as "equal" or "rounded". Rows that `agree` has passed are not judged again,
        but their numbers may still turn out to stand under another column.
        """
        pairs: list[Pair] = []
        if saved := self._agreed.pop((expected_row, actual_row), None):
            known_outcomes, shifted = saved
        else:
            pairs, equal_count, shifted = self._pairs_to_judge(expected_row, actual_row)
            known_outcomes = ["equal"] * equal_count
        moved_ends = self.moved_ends(expected_row, actual_row) if shifted else None
        if moved_ends:
            # Even an equal number differs if it is under another column, so the whole row is judged again.
            judged = list(self._judge_all_pairs(expected_row, actual_row, moved_ends))
        else:
            outcomes += known_outcomes
            judged = [(pair, self._judge_with_allowance(expected_row, actual_row, pair)) for pair in pairs]
        outcomes += [verdict.outcome for pair, verdict in judged if pair.number_count]
        return [
            self.build_comparison(expected_row, actual_row, pair, verdict)
            for pair, verdict in judged
            if verdict.outcome == "differs"
        ]

    def enable_column_check(self, make_move_check: "Callable[[], MoveCheck]") -> None:
        """From now on, report a value or a mark that stands in another column as a difference.

        The check looks at nearby rows, so the rows must be paired first. It is made only when it is needed.
        """
        self._make_move_check = cache(make_move_check)

    @property
    def move_check(self) -> "MoveCheck | None":
        """Return the check for fields that changed column, or None if there is to be none."""
        return self._make_move_check() if self._make_move_check else None

    def moved_ends(self, expected_row: int, actual_row: int) -> dict[int, Pair]:
        """Return the fields that changed column, if that is checked, by where the expected one ends."""
        # Rows with other words differ anyway, and the new words may have pushed the fields along.
        if self.move_check is None or self.changed_words(expected_row, actual_row):
            return {}
        return {pair.expected.end: pair for pair in self.move_check.moved_fields(expected_row, actual_row)}

    def changed_words(self, expected_row: int, actual_row: int) -> list[Pair] | None:
        """Return the text that differs round the numbers of two rows, or None if more than words changed."""
        texts = Sides(self.expected.rows[expected_row], self.actual.rows[actual_row])
        numbers = Sides(*(numbers_in(text, self.number_pattern) for text in texts))
        return changed_words(texts, numbers, without_blanks if self.strict else squeezed)

    def build_comparison(
        self, expected_row: int, actual_row: int, pair: Pair, verdict: FieldVerdict
    ) -> FieldComparison:
        """Return the full record of a judged pair of fields, with their places, meaning and distance."""
        outcome, ulps, note = verdict
        absolute = relative = None
        if outcome == "differs" and ulps is not None:
            absolute, relative = distance(pair.expected.text, pair.actual.text) or (None, None)
            if is_integer(pair.expected.text) and is_integer(pair.actual.text):
                if not self.tolerances.for_number(expected_row, pair.expected).whole_numbers:
                    note = INTEGER_NOTE
            elif absolute is not None and self._scale_in_doubt(expected_row, actual_row, pair):
                absolute = math.inf
        return FieldComparison(
            "number" if pair.number_count else "text",
            outcome,
            self.expected.place(expected_row, *pair.expected),
            self.actual.place(actual_row, *pair.actual),
            ulps,
            self._meaning(expected_row, pair),
            absolute,
            relative,
            note,
        )

    def _judge_all_pairs(
        self, expected_row: int, actual_row: int, moved_ends: Mapping[int, Pair]
    ) -> Iterator[tuple[Pair, FieldVerdict]]:
        """Yield every pair of fields in two rows with its verdict.

        An expected field that ends at one of `moved_ends` is under another column, and so differs.
        """
        pairs = self._pair_fields(expected_row, actual_row)
        for pair in pairs:
            if pair.expected.end in moved_ends:
                yield pair, _MOVED
            else:
                yield pair, self._judge_with_allowance(expected_row, actual_row, pair)
        # A mark, an overflow or a lone point that has moved is text, and is in no pair.
        for end in sorted(moved_ends.keys() - {pair.expected.end for pair in pairs}):
            yield moved_ends[end], _MOVED

    def _pairs_to_judge(self, expected_row: int, actual_row: int) -> tuple[list[Pair], int, bool]:
        """Return the pairs of fields to judge, a count of the other numbers, and whether any may have moved.

        In rows with a simple layout, numbers with identical text are only counted, which saves time.
        """
        expected_text = self.expected.rows[expected_row]
        parts = None
        if not self.known and (self.strict or "**" not in expected_text):
            parts = split_if_same_layout(expected_text, self.actual.rows[actual_row], self.number_pattern)
        if parts is None:
            return self._pair_fields(expected_row, actual_row), 0, True
        # The parts are text and numbers by turns, so the numbers have the odd indices.
        expected, actual = parts
        expected_starts = list(accumulate(map(len, expected), initial=0))
        actual_starts = list(accumulate(map(len, actual), initial=0))
        pairs = [
            Pair(
                Token(expected_starts[index], expected[index]), Token(actual_starts[index], actual[index]), 2
            )
            for index in range(1, len(expected), 2)
            if expected[index] != actual[index] or "?" in expected[index]
        ]
        equal_count = len(expected) // 2 - len(pairs)
        # Positions count from the end of the first number. A mark may also move within the text.
        shifted = expected_starts[2:] != actual_starts[2:] or _texts_differ(expected, actual)
        return pairs, equal_count, shifted

    def _judge_with_allowance(self, expected_row: int, actual_row: int, pair: Pair) -> FieldVerdict:
        """Return a pair's verdict, trying the field's allowance for rounding noise only if it is needed."""
        verdict = self._judge_pair(expected_row, actual_row, pair)
        too_far_apart = verdict.outcome == "differs" and verdict.ulps is not None
        if too_far_apart and not self.strict and (allowance := self._allowance(expected_row, pair.expected)):
            return self._judge_pair(expected_row, actual_row, pair, allowance)
        return verdict

    def _judge_pair(
        self, expected_row: int, actual_row: int, pair: Pair, allowance: float = 0
    ) -> FieldVerdict:
        """Return the verdict on a pair of fields, under its tolerance plus the absolute `allowance`.

        A pair that is not two numbers always differs, since equal text is never made into a pair.
        """
        if pair.number_count < 2:
            return FieldVerdict("differs", None)
        expected, actual = pair.expected.text, pair.actual.text
        if expected != actual and (
            ("?" in expected and self._must_be_legible.expected)
            or ("?" in actual and self._must_be_legible.actual)
        ):
            return FieldVerdict("differs", None, ILLEGIBLE_RESULT_NOTE)

        def find_evidence(side: SideName) -> FormatEvidence | None:
            """Return what nearby rows show of one side's format, or None if the format is known."""
            rows = Sides(Row(self.expected.rows, expected_row), Row(self.actual.rows, actual_row))
            if side == "actual":
                return format_evidence(pair.actual, rows.actual, rows.expected)
            if self._known_field_at(expected_row, pair.expected):
                return None
            return format_evidence(pair.expected, rows.expected, rows.actual)

        tolerance = self.tolerances.for_number(expected_row, pair.expected)
        if tolerance.absolute and self._scale_in_doubt(expected_row, actual_row, pair):
            tolerance = replace(tolerance, absolute=0)
        return FieldVerdict(*judge(expected, actual, tolerance, allowance, find_evidence))

    def _scale_in_doubt(self, expected_row: int, actual_row: int, pair: Pair) -> bool:
        """Return whether either number of a pair may be only a mantissa, as 6.172 is in "6.172 X 10**4"."""
        return scale_in_doubt(self.expected.rows[expected_row], pair.expected) or scale_in_doubt(
            self.actual.rows[actual_row], pair.actual
        )

    def _pair_fields(self, expected_row: int, actual_row: int) -> list[Pair]:
        """Return every number of two rows with its partner, and the text and overflows that differ."""
        boundaries: set[int] = set()
        for start, field in self._known_fields(expected_row):
            boundaries.update((start, start + field.width))
        if self.strict:
            return pair_fields_strictly(
                self.expected.rows[expected_row], self.actual.rows[actual_row], boundaries
            )
        expected = Row(self.expected.rows, expected_row)
        actual = Row(self.actual.rows, actual_row)
        pairs = pair_fields(expected, actual, boundaries, self.number_pattern)
        if "**" in expected.text and all(pair.number_count == 2 for pair in pairs):
            pairs += differing_overflows(expected, actual)
        return pairs

    def _known_fields(self, row: int) -> Iterator[tuple[int, KnownField]]:
        """Yield each known field of an expected row, overprinted lines included, after its start index.

        Fields are known if one of our own programs printed the row, and so recorded their columns and widths.
        """
        if not self.known:
            return
        first_line = self.expected.lines[row]
        overprinted_lines = [line for line, _ in self.expected.overprints.get(first_line, ())]
        for line in (first_line, *overprinted_lines):
            for field in self.known(line):
                yield field.column - 1 - self.expected.margin(line), field

    def _known_field_at(self, row: int, token: Token) -> KnownField | None:
        """Return the known field of an expected row in which the token ends, or None."""
        if self.known:
            for start, field in self._known_fields(row):
                if start < token.end <= start + field.width:
                    return field
        return None

    def _allowance(self, row: int, token: Token) -> float:
        """Return the further absolute tolerance for the rounding noise in an expected number.

        It is 0 unless one of our own programs printed the number, and so knows its field.
        """
        field = self._known_field_at(row, token)
        if field is None:
            return 0
        key = row, field.column
        if key not in self._allowances:
            self._allowances[key] = field.allowance()
        return self._allowances[key]

    def _meaning(self, row: int, pair: Pair) -> str:
        """Return the expected field's known meaning, or else a number's label or heading, or else ""."""
        token = pair.expected
        if not token.text:
            return ""
        field = self._known_field_at(row, token)
        if field and field.meaning:
            return field.meaning
        return self.tolerances.meanings.name_of(row, token.start, token.end) if pair.number_count else ""


def _texts_differ(expected_parts: list[str], actual_parts: list[str]) -> bool:
    """Return whether the text round the numbers of two rows is spaced differently. It has the even indices.

    The blanks before the first number do not count, since they vary with its width.
    """
    return (
        expected_parts[2::2] != actual_parts[2::2] or expected_parts[0].rstrip() != actual_parts[0].rstrip()
    )
