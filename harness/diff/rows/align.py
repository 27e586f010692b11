"""Find which row of one printout goes with which row of the other.

    expected        actual
    RESULTS         RESULTS       The rows that agree at either end are paired first.
    1   1.50        1   1.51      What remains is short, so every way to pair it is scored by the
    2   2.50                      likeness of the rows. That pairs 1 with 1 and 3 with 3, and leaves
    3   3.50        3   3.51      2 without a partner.
    END             END

A long stretch would take too long to search in full. It is first cut into short ones at anchors, which are
rows that match by some key. The keys grow ever looser: the exact text, the words and values, the values to
three digits, and so on. Each key is tried once on what the stricter ones left, so the work stays nearly in
proportion to the length.

Throughout, `left` and `i` are row indices of the expected printout, and `right` and `j` of the actual one.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, partial
from itertools import compress, islice
from operator import ne
from typing import NamedTuple

from ..fields.tokens import NUMBER
from ..fields.values import approximate_value
from .anchors import Pairs, best_pairs, longest_chain, nearest_pairs, unique_pairs

Rows = Sequence[int]

UNPAIRED = -1

# A stretch is searched in full if it has at most so many possible pairs, or so few rows on one side.
_FULL_SEARCH_PAIRS = 900
_FULL_SEARCH_ROWS = 3
_FULL_SEARCH_BAND = 3
_VOTING_COLUMNS = 12  # Each column costs a pass over the rows, and the first few identify a row if any do.
_CONFIRMING_STEPS = (-1, 2, -2, 3, -3)  # Besides the very next row, which is tried first.
# The scores of `likeness`. They rank the ways to pair rows, and never decide whether rows agree.
_NO_VALUES_SCORE = 0.1  # Any two rows without values may be paired.
_FAR_VALUE_SCORE = 0.2
_CLOSENESS_SCORE = 0.8  # Equal values get all of this as well, and so score 1.
_STEEPNESS = 30  # With this, an error of 0.1% scores about 0.6, and one of 10% about 0.3.
_DISPLACED_VALUE_SCORE = 0.7  # For an equal value in rows of different lengths, where its place is unsure.
_ANY_VALUE_SCORE = 0.05
_OVERFLOW = re.compile(r"\*{2,}")
_LETTERS = re.compile(r"[A-Za-z]{3}")


class _RowContent(NamedTuple):
    """The words and the approximate values of a row, without its spacing and number formats."""

    words: tuple[str, ...]
    values: tuple[float, ...]


class Aligner:
    """Pairs two printouts' rows. `partners[i]` becomes the actual row for expected row i, or UNPAIRED."""

    def __init__(self, expected: list[str], actual: list[str], agree: Callable[[int, int], bool]):
        """Take the texts of the rows. `agree(i, j)` tells whether two rows agree within the tolerance."""
        self.expected = expected
        self.actual = actual
        self.agree = agree
        self.partners = [UNPAIRED] * len(expected)
        self._content = cache(_content_of)
        # An anchor is a pair of rows that surely belong together. The strictest finder of them comes first.
        self._anchor_finders: list[Callable[[list[str], list[str]], Pairs]] = [
            partial(_unique_anchors, key=str),  # The row's text as it is.
            partial(_unique_anchors, key=self._content),
            partial(_unique_anchors, key=self._rounded_content),
            self._anchors_by_columns,
            partial(_nearest_anchors, key=self._content, run=3),
            partial(_nearest_anchors, key=self._rounded_content, run=3),
            partial(_nearest_anchors, key=self._first_word_and_value_count, run=1),
        ]

    def align(self, left: Rows, right: Rows) -> None:
        """Pair the expected rows `left` with the actual rows `right`, and record the pairs in `partners`."""
        if len(left) != len(right) or not self._align_if_in_step(left, right):
            self._align_stretch(left, right)

    def pair_in_order(self, left: Rows, right: Rows) -> None:
        """Pair each of the expected rows `left` with the actual row at the same position in `right`."""
        if isinstance(left, range):
            self.partners[left.start : left.stop] = right
        else:
            for i, j in zip(left, right, strict=True):
                self.partners[i] = j

    def has_changed(self, left: Rows, right: Rows, limit: int) -> bool:
        """Return whether more than `limit` of the expected rows `left` lack an exact copy among `right`.

        If both sides have equally many rows, the copy must be at the same position.
        """
        if min(len(left), len(right)) <= limit:
            return False
        expected, actual = texts_of(self.expected, left), texts_of(self.actual, right)
        if len(expected) == len(actual):
            changes = filter(None, map(ne, expected, actual))
            return any(islice(changes, limit, None))
        unchanged = sum(map(set(actual).__contains__, expected))
        return len(expected) - unchanged > limit

    def _align_if_in_step(self, left: Rows, right: Rows) -> bool:
        """Pair two equally long lists of rows by position, if that is safe, and return whether it was.

        It is safe in the usual case: three quarters of the rows are the same, and none of the others has
        moved. Each run of changed rows is then aligned by itself.

        `left` has indices of expected rows, and `right` of actual rows. Pairs are recorded in `partners`.
        """
        expected, actual = texts_of(self.expected, left), texts_of(self.actual, right)
        changed = list(compress(range(len(expected)), map(ne, expected, actual)))
        if 4 * len(changed) > len(expected):
            return False
        moved_texts = {expected[index] for index in changed} & {actual[index] for index in changed}
        if moved_texts:
            return False
        self.pair_in_order(left, right)
        for start, stop in _consecutive_runs(changed):
            # A single changed row that shares half its words with its partner needs no second look.
            if stop - start == 1 and _shares_half_its_words(expected[start], actual[start]):
                continue
            for i in left[start:stop]:
                self.partners[i] = UNPAIRED
            self._align_stretch(left[start:stop], right[start:stop])
        return True

    def _align_stretch(self, left: Rows, right: Rows, level: int = 0) -> None:
        """Pair the expected rows `left` with the actual rows `right`.

        In a short stretch, every pairing is scored and the best is taken. A long one is first cut at anchors,
        which are pairs of rows that surely belong together. `level` selects the way to find them, from strict
        to loose, and the gaps between the anchors go to the next level.
        """
        left, right = self._pair_agreeing_ends(left, right)
        if not left or not right:
            return
        expected, actual = texts_of(self.expected, left), texts_of(self.actual, right)
        if len(left) * len(right) <= _FULL_SEARCH_PAIRS or min(len(left), len(right)) <= _FULL_SEARCH_ROWS:
            pairs = best_pairs(
                len(left), len(right), lambda i, j: self.likeness(expected[i], actual[j]), _FULL_SEARCH_BAND
            )
        elif level == len(self._anchor_finders):
            # No finder is left, so rows that are at all alike are paired by position.
            likenesses = map(self.likeness, expected, actual)
            pairs = [(index, index) for index, likeness in enumerate(likenesses) if likeness]
        else:
            pairs = self._anchor_finders[level](expected, actual)
            i = j = 0
            for anchor_i, anchor_j in [*pairs, (len(left), len(right))]:
                if anchor_i > i and anchor_j > j:
                    self._align_stretch(left[i:anchor_i], right[j:anchor_j], level + 1)
                i, j = anchor_i + 1, anchor_j + 1
        for i, j in pairs:
            self.partners[left[i]] = right[j]

    def _pair_agreeing_ends(self, left: Rows, right: Rows) -> tuple[Rows, Rows]:
        """Pair the rows that agree at the start and at the end of a stretch, and return the rows between.

        Printouts that agree row for row therefore always pass.

        `left` has indices of expected rows, and `right` of actual rows.
        """
        head = tail = 0
        most_pairs = min(len(left), len(right))
        while head < most_pairs and self._pair_if_agreeing(left[head], right[head]):
            head += 1
        if len(left) == len(right):
            most_pairs -= 1  # The pair that stopped the first loop need not be judged again.
        while head + tail < most_pairs and self._pair_if_agreeing(left[-1 - tail], right[-1 - tail]):
            tail += 1
        return left[head : len(left) - tail], right[head : len(right) - tail]

    def _pair_if_agreeing(self, i: int, j: int) -> bool:
        """Pair expected row i with actual row j if they agree, and return whether they do."""
        if self.expected[i] == self.actual[j] or self.agree(i, j):
            self.partners[i] = j
            return True
        return False

    def _anchors_by_columns(self, expected: list[str], actual: list[str]) -> Pairs:
        """Return pairs of rows that share a value which is unique in its column, such as a point's number.

        This finds rows that belong together where every row has changed but some columns have not: "7 1.50"
        goes with "7 1.51" if no other row begins with 7. Each column votes, and an expected row takes the
        actual row with the most votes. A pair that no nearby pair confirms is dropped.
        """
        expected_values = [self._content(text).values for text in expected]
        actual_values = [self._content(text).values for text in actual]
        column_count = min(_VOTING_COLUMNS, max(map(len, expected_values)), max(map(len, actual_values)))
        votes: Counter[tuple[int, int]] = Counter()
        for column in range(column_count):
            # A slice gives an empty key for a row that is too short.
            expected_keys = [values[column : column + 1] for values in expected_values]
            actual_keys = [values[column : column + 1] for values in actual_values]
            votes.update(unique_pairs(expected_keys, actual_keys))
        winners = dict(sorted(votes, key=votes.__getitem__))  # A pair with more votes overwrites the others.
        return _confirmed_anchors(sorted(winners.items()), expected, trust_words=False)

    def _rounded_content(self, text: str) -> Hashable:
        """Return a key of a row's words, and its values to three digits."""
        words, values = self._content(text)
        return words, ("%.2e" * len(values)) % values

    def _first_word_and_value_count(self, text: str) -> Hashable:
        """Return a key of a row's first word, and the count of its values."""
        words, values = self._content(text)
        return words[:1], len(values)

    def likeness(self, expected: str, actual: str) -> float:
        """Return how alike two rows are, from 0 for rows that must not be paired, to about 1 for equal rows.

        Each shared word scores 1. If the rows have equally many values, each pair of values scores from 0.2
        to 1 by its closeness; if not, mainly equal values score. The sum is divided by the number of
        words and values in the longer row.
        """
        words, values = self._content(expected)
        actual_words, actual_values = self._content(actual)
        if len(values) == len(actual_values):
            score = 0.0 if values else _NO_VALUES_SCORE
            for value, actual_value in zip(values, actual_values, strict=True):
                error = 0.0
                if value != actual_value:
                    error = abs(value - actual_value) / (abs(value) + abs(actual_value))
                closeness = (
                    0.0 if math.isnan(error) else _CLOSENESS_SCORE / (1 + _STEEPNESS * math.sqrt(error))
                )
                score += _FAR_VALUE_SCORE + closeness
        else:
            score = _DISPLACED_VALUE_SCORE * _count_shared(values, actual_values)
            score += _ANY_VALUE_SCORE * min(len(values), len(actual_values))
        score += len(words) if words == actual_words else _count_shared(words, actual_words)
        return score / max(1, len(words) + len(values), len(actual_words) + len(actual_values))


def texts_of(texts: list[str], rows: Rows) -> list[str]:
    """Return the texts at the indices `rows`. The list may be `texts` itself, so it must not be changed."""
    if not isinstance(rows, range):
        return [texts[row] for row in rows]
    return texts if len(rows) == len(texts) else texts[rows.start : rows.stop]


def _content_of(text: str) -> _RowContent:
    """Return the words and the values of a row. A field of asterisks, which is an overflow, is infinite."""
    if "**" in text:
        text = _OVERFLOW.sub(" inf ", text)
    parts = NUMBER.split(text)  # Other text and numbers alternate.
    words = " ".join(parts[::2]).split()
    # Adding zero turns minus zero into zero, so that the two are formatted alike.
    values = [approximate_value(number) + 0.0 for number in parts[1::2]]
    return _RowContent(tuple(words), tuple(values))


def _consecutive_runs(indices: list[int]) -> Iterator[tuple[int, int]]:
    """Yield the start and stop of each run of consecutive integers: [2, 3, 7] gives (2, 4) and (7, 8)."""
    if not indices:
        return
    start = stop = indices[0]
    for index in indices:
        if index != stop:
            yield start, stop
            start = index
        stop = index + 1
    yield start, stop


def _shares_half_its_words(text: str, other_text: str) -> bool:
    """Return whether at least half the words of `text` are in `other_text`. A repeated word matches once."""
    words = text.split()
    return 2 * _count_shared(words, other_text.split()) >= len(words)


def _count_shared(first: Sequence[Hashable], second: Sequence[Hashable]) -> int:
    """Return how many distinct items are in both sequences."""
    return len(set(first).intersection(second))


def _unique_anchors(expected: list[str], actual: list[str], key: Callable[[str], Hashable]) -> Pairs:
    """Return the pairs of rows whose key occurs once on each side, without those that may match by chance."""
    pairs = unique_pairs(list(map(key, expected)), list(map(key, actual)))
    return _confirmed_anchors(pairs, expected, trust_words=True)


def _nearest_anchors(
    expected: list[str], actual: list[str], key: Callable[[str], Hashable], run: int
) -> Pairs:
    """Return pairs of rows with equal keys. After a mismatch, pairing resumes at `run` equal keys."""
    return nearest_pairs(list(map(key, expected)), list(map(key, actual)), run)


def _confirmed_anchors(pairs: Pairs, expected: Sequence[str], trust_words: bool) -> Pairs:
    """Return the pairs of rows that are unlikely to match by chance, without any that cross.

    Two rows of numbers can match by chance, so a pair needs another within three rows at the same offset:
    (10, 12) is confirmed by (11, 13). With `trust_words`, a row that has a word in `expected` needs none.
    """
    partners = dict(pairs)
    return longest_chain(
        (i, j)
        for i, j in pairs
        if partners.get(i + 1) == j + 1
        or any(partners.get(i + step) == j + step for step in _CONFIRMING_STEPS)
        or (trust_words and _LETTERS.search(expected[i]))
    )
