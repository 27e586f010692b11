"""Which row of one printout goes with which row of the other.

Rows are matched by ever looser keys. Each key is tried once on what the stricter ones left, and only short
stretches are searched in full, so the work stays nearly in proportion to the length.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from itertools import compress
from operator import ne
from typing import NamedTuple

from ..fields.tokens import NUMBER
from ..fields.values import approximate_value
from .anchors import Pairs, best_pairs, nearest_pairs, rising, unique_pairs

Rows = Sequence[int]

_SHORT = 900  # Pairs of rows in a stretch that is searched in full.
_VOTING_COLUMNS = 12
_OVERFLOW = re.compile(r"\*{2,}")
_LETTERS = re.compile(r"[A-Za-z]{3}")


class _Profile(NamedTuple):
    words: tuple[str, ...]
    values: tuple[float, ...]


class Aligner:
    """`partners[i]` becomes the actual row for expected row i, or -1."""

    def __init__(self, expected: list[str], actual: list[str], agree: Callable[[int, int], bool]):
        self.expected, self.actual, self.agree = expected, actual, agree
        self.partners = [-1] * len(expected)
        self.profile = cache(_profile)
        self.levels: list[Callable[[list[str], list[str]], Pairs]] = [
            lambda a, b: self._unique(a, b, str),
            lambda a, b: self._unique(a, b, self.profile),
            lambda a, b: self._unique(a, b, self._rough),
            self._by_columns,
            lambda a, b: self._nearest(a, b, self.profile, 3),
            lambda a, b: self._nearest(a, b, self._rough, 3),
            lambda a, b: self._nearest(a, b, self._shape, 1),
        ]

    def align(self, left: Rows, right: Rows) -> None:
        if len(left) != len(right) or not self._in_step(left, right):
            self._stretch(left, right, 0)

    def has_changed(self, left: Rows, right: Rows, many: int) -> bool:
        """Whether more than so many rows are not on the other side as they stand."""
        if min(len(left), len(right)) <= many:
            return False
        ours, theirs = texts_of(self.expected, left), texts_of(self.actual, right)
        if len(ours) == len(theirs):
            return sum(map(ne, ours, theirs)) > many
        return len(ours) - sum(map(set(theirs).__contains__, ours)) > many

    def _in_step(self, left: Rows, right: Rows) -> bool:
        """The usual case, quickly: most rows are the same, and none of the others has moved."""
        ours, theirs = texts_of(self.expected, left), texts_of(self.actual, right)
        changed = list(compress(range(len(ours)), map(ne, ours, theirs)))
        if 4 * len(changed) > len(ours) or {ours[k] for k in changed} & {theirs[k] for k in changed}:
            return False
        for i, j in zip(left, right, strict=True):
            self.partners[i] = j
        start = 0
        for k, at in enumerate(changed):
            if changed[k + 1 : k + 2] == [at + 1]:
                continue
            # A lone row that shares half its words with its partner needs no second look.
            if start < k or not _half_same(ours[at], theirs[at]):
                stretch = slice(changed[start], at + 1)
                for i in left[stretch]:
                    self.partners[i] = -1
                self._stretch(left[stretch], right[stretch], 0)
            start = k + 1
        return True

    def _stretch(self, left: Rows, right: Rows, level: int) -> None:
        left, right = self._trim(left, right)
        if not left or not right:
            return
        ours, theirs = texts_of(self.expected, left), texts_of(self.actual, right)
        if len(left) * len(right) <= _SHORT or min(len(left), len(right)) <= 3:
            pairs = best_pairs(len(left), len(right), lambda i, j: self.likeness(ours[i], theirs[j]), 3)
        elif level == len(self.levels):
            pairs = [(k, k) for k, both in enumerate(zip(ours, theirs, strict=False)) if self.likeness(*both)]
        else:
            pairs, i, j = self.levels[level](ours, theirs), 0, 0
            for next_i, next_j in [*pairs, (len(left), len(right))]:
                if next_i > i and next_j > j:
                    self._stretch(left[i:next_i], right[j:next_j], level + 1)
                i, j = next_i + 1, next_j + 1
        for i, j in pairs:
            self.partners[left[i]] = right[j]

    def _trim(self, left: Rows, right: Rows) -> tuple[Rows, Rows]:
        """Pair what agrees at either end. Printouts that agree row for row thus always pass."""
        head = tail = 0
        most = min(len(left), len(right))
        while head < most and self._take(left[head], right[head]):
            head += 1
        while head + tail < most - (len(left) == len(right)) and self._take(
            left[-1 - tail], right[-1 - tail]
        ):
            tail += 1
        return left[head : len(left) - tail], right[head : len(right) - tail]

    def _take(self, i: int, j: int) -> bool:
        if taken := self.expected[i] == self.actual[j] or self.agree(i, j):
            self.partners[i] = j
        return taken

    def _unique(self, ours: list[str], theirs: list[str], key: Callable[[str], Hashable]) -> Pairs:
        return _supported(unique_pairs(list(map(key, ours)), list(map(key, theirs))), ours, titles=True)

    def _nearest(self, ours: list[str], theirs: list[str], key: Callable[[str], Hashable], run: int) -> Pairs:
        return nearest_pairs(list(map(key, ours)), list(map(key, theirs)), run)

    def _by_columns(self, ours: list[str], theirs: list[str]) -> Pairs:
        """Where every row has changed, the columns that have not changed vote."""
        sides = [[self.profile(text).values for text in side] for side in (ours, theirs)]
        votes: Counter[tuple[int, int]] = Counter()
        for column in range(min(_VOTING_COLUMNS, *(max(map(len, side)) for side in sides))):
            votes.update(unique_pairs(*([values[column : column + 1] for values in side] for side in sides)))
        choice = dict(sorted(votes, key=votes.__getitem__))
        return _supported(sorted(choice.items()), ours, titles=False)

    def _rough(self, text: str) -> Hashable:
        words, values = self.profile(text)
        return words, ("%.2e" * len(values)) % values

    def _shape(self, text: str) -> Hashable:
        words, values = self.profile(text)
        return words[:1], len(values)

    def likeness(self, one: str, other: str) -> float:
        """From 0, for rows that are not to be paired, to 1."""
        (words, values), (other_words, other_values) = self.profile(one), self.profile(other)
        if len(values) == len(other_values):
            score = 0.0 if values else 0.1
            for a, b in zip(values, other_values, strict=True):
                error = abs(a - b) / (abs(a) + abs(b)) if a != b else 0.0
                score += 0.2 if math.isnan(error) else 0.2 + 0.8 / (1 + 30 * math.sqrt(error))
        else:
            score = 0.7 * _shared(values, other_values) + 0.05 * min(len(values), len(other_values))
        score += len(words) if words == other_words else _shared(words, other_words)
        return score / max(1, len(words) + len(values), len(other_words) + len(other_values))


def texts_of(texts: list[str], rows: Rows) -> list[str]:
    return texts[rows.start : rows.stop] if isinstance(rows, range) else [texts[row] for row in rows]


def _profile(text: str) -> _Profile:
    parts = NUMBER.split(_OVERFLOW.sub(" inf ", text) if "**" in text else text)
    # Adding zero makes minus zero the same as zero when it is spelled out.
    return _Profile(
        tuple(" ".join(parts[::2]).split()), tuple([approximate_value(n) + 0.0 for n in parts[1::2]])
    )


def _half_same(one: str, other: str) -> bool:
    words = one.split()
    return 2 * _shared(words, other.split()) >= len(words)


def _shared(one: Sequence[Hashable], other: Sequence[Hashable]) -> int:
    return len(set(one).intersection(other))


def _supported(pairs: Pairs, ours: Sequence[str], titles: bool) -> Pairs:
    """Two rows of numbers can match by chance, so a match needs another close by at the same offset."""
    partner = dict(pairs)
    return rising(
        (i, j)
        for i, j in pairs
        if partner.get(i + 1) == j + 1
        or any(partner.get(i + step) == j + step for step in (-1, 2, -2, 3, -3))
        or (titles and _LETTERS.search(ours[i]))
    )
