"""Ways to match the items of two sequences in order.

Each function returns pairs (i, j), which match item i of the left sequence with item j of the right one.
"""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Sequence

Pairs = list[tuple[int, int]]

_REPEATED = -1
_FIRST_WINDOW = 4
_ROUNDING_MARGIN = 1e-9  # Totals of scores that are this close count as equal.


def unique_pairs(left: Sequence[Hashable], right: Sequence[Hashable]) -> Pairs:
    """Return the pairs of indices of the keys that occur exactly once on each side, in the left's order.

    "abca" and "cba" give [(1, 1), (2, 0)], for b and c. Pairs may cross, as these do: see `longest_chain`.
    """
    right_indices = _index_by_key(right)
    pairs = []
    for key, i in _index_by_key(left).items():
        if i != _REPEATED:
            j = right_indices.get(key, _REPEATED)
            if j != _REPEATED:
                pairs.append((i, j))
    return pairs


def _index_by_key(keys: Sequence[Hashable]) -> dict[Hashable, int]:
    """Return the index of each key, or `_REPEATED` for a key that occurs more than once."""
    indices: dict[Hashable, int] = {}
    for index, key in enumerate(keys):
        indices[key] = _REPEATED if key in indices else index
    return indices


def longest_chain(pairs: Iterable[tuple[int, int]]) -> Pairs:
    """Return the largest selection of pairs in which no two cross. They must come sorted by left index.

    [(0, 0), (1, 5), (2, 1), (3, 2)] gives [(0, 0), (2, 1), (3, 2)]. This is the longest increasing
    subsequence of the right indices, found by patience sorting.
    """
    pairs = list(pairs)
    # For each length of chain, the lowest right index that ends such a chain, and the position of that pair.
    lowest_ends: list[int] = []
    end_positions: list[int] = []
    predecessors = []  # For each pair, the position of the pair before it in its chain, or -1.
    for position, (_, j) in enumerate(pairs):
        length = bisect_left(lowest_ends, j)
        predecessors.append(end_positions[length - 1] if length else -1)
        if length == len(lowest_ends):
            lowest_ends.append(j)
            end_positions.append(position)
        else:
            lowest_ends[length] = j
            end_positions[length] = position
    chain = []
    position = end_positions[-1] if end_positions else -1
    while position >= 0:
        chain.append(pairs[position])
        position = predecessors[position]
    return chain[::-1]


def nearest_pairs(left: Sequence[Hashable], right: Sequence[Hashable], run: int) -> Pairs:
    """Return pairs of equal keys, found by walking along both sides. This suits keys that repeat.

    After a mismatch, the walk skips to the nearest place where `run` keys in a row are equal. With a run of
    2, "abxab" and "abab" give [(0, 0), (1, 1), (3, 2), (4, 3)]: the x is skipped.
    """
    pairs = []
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] == right[j]:
            pairs.append((i, j))
            i, j = i + 1, j + 1
            continue
        skips = _possible_skips(left, right, i, j, run)
        if not skips:
            break
        left_skip, right_skip = _cheapest_skip(skips, surplus=(len(left) - i) - (len(right) - j))
        i, j = i + left_skip, j + right_skip
    return pairs


def _possible_skips(left: Sequence[Hashable], right: Sequence[Hashable], i: int, j: int, run: int) -> Pairs:
    """Return the nearby ways to skip keys from `left[i]` and `right[j]` so that `run` equal keys follow.

    Each way is the number of keys to skip on the left and on the right. The window of the search doubles
    until it holds one, so the cost is in proportion to what is skipped.
    """
    window = _FIRST_WINDOW
    while True:
        # Going backwards leaves the nearest occurrence of each run in the dictionary.
        right_starts = reversed(range(j, min(j + window, len(right))))
        right_skips = {tuple(right[start : start + run]): start - j for start in right_starts}
        left_runs = (tuple(left[start : start + run]) for start in range(i, min(i + window, len(left))))
        skips = [(skip, right_skips[keys]) for skip, keys in enumerate(left_runs) if keys in right_skips]
        if skips or window >= max(len(left) - i, len(right) - j):
            return skips
        window *= 2


def _cheapest_skip(skips: Pairs, surplus: int) -> tuple[int, int]:
    """Return the skip that leaves the fewest keys unpaired, if the left has `surplus` more keys remaining."""

    def unpaired_keys(skip: tuple[int, int]) -> int:
        """Return how many keys a skip passes now, plus those that must be skipped later to even the sides."""
        left_skip, right_skip = skip
        to_skip_later = abs(surplus - left_skip + right_skip)
        return left_skip + right_skip + to_skip_later

    return min(skips, key=unpaired_keys)


def best_pairs(
    left_count: int, right_count: int, score: Callable[[int, int], float], band: int | None = None
) -> Pairs:
    """Return the pairs that do not cross and have the greatest total `score(i, j)`, by dynamic programming.

    A pair needs a positive score. If equal letters score 1, "abc" and "ac" give [(0, 0), (2, 1)]. With a
    `band`, the offset j - i may go at most that far beyond what the difference in length calls for.
    """
    if band is None:
        band = max(left_count, right_count)
    lowest_offset = min(0, right_count - left_count) - band
    highest_offset = max(0, right_count - left_count) + band
    # totals[i][j] is the best total for the items from i and j on, so that a tie goes to the earliest pair.
    totals = [[0.0] * (right_count + 1) for _ in range(left_count + 1)]
    worth_pairing = set()
    for i in reversed(range(left_count)):
        here, below = totals[i], totals[i + 1]
        for j in reversed(range(max(0, i + lowest_offset), min(right_count, i + highest_offset + 1))):
            here[j] = max(below[j], here[j + 1])
            gain = score(i, j)
            if gain > 0 and below[j + 1] + gain >= here[j] - _ROUNDING_MARGIN:
                here[j] = below[j + 1] + gain
                worth_pairing.add((i, j))
    pairs = []
    i = j = 0
    while i < left_count and j < right_count:
        if (i, j) in worth_pairing:
            pairs.append((i, j))
            i, j = i + 1, j + 1
        elif totals[i + 1][j] >= totals[i][j + 1]:
            i += 1
        else:
            j += 1
    return pairs
