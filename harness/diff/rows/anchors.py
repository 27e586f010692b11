"""Ways to match two sequences in order. Each gives pairs of indices that rise on both sides."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Sequence

Pairs = list[tuple[int, int]]


def unique_pairs(left: Sequence[Hashable], right: Sequence[Hashable]) -> Pairs:
    """Keys that each side has just once. These need not rise on the right: see `rising`."""
    sides: tuple[dict[Hashable, int], dict[Hashable, int]] = {}, {}
    for places, keys in zip(sides, (left, right), strict=True):
        for index, key in enumerate(keys):
            places[key] = -1 if key in places else index
    return [(i, j) for key, i in sides[0].items() if i >= 0 and (j := sides[1].get(key, -1)) >= 0]


def rising(pairs: Iterable[tuple[int, int]]) -> Pairs:
    """The longest chain that rises on the right too, by patience sorting."""
    pairs = list(pairs)
    ends: list[int] = []
    last: list[int] = []
    previous = []
    for index, (_, j) in enumerate(pairs):
        pile = bisect_left(ends, j)
        previous.append(last[pile - 1] if pile else -1)
        ends[pile : pile + 1], last[pile : pile + 1] = [j], [index]
    chain, index = [], last[-1] if last else -1
    while index >= 0:
        chain.append(pairs[index])
        index = previous[index]
    return chain[::-1]


def nearest_pairs(left: Sequence[Hashable], right: Sequence[Hashable], run: int) -> Pairs:
    """For keys that repeat: walk along, and after a mismatch skip to the nearest `run` equal keys.

    The search widens by doubling, so it costs in proportion to what it skips.
    """
    pairs, i, j = [], 0, 0
    while i < len(left) and j < len(right):
        if left[i] == right[j]:
            pairs.append((i, j))
            i, j = i + 1, j + 1
            continue
        reach, skips = 4, list[tuple[int, int]]()
        while not skips:
            firsts = {
                tuple(right[k : k + run]): k - j for k in reversed(range(j, min(j + reach, len(right))))
            }
            ahead = (tuple(left[k : k + run]) for k in range(i, min(i + reach, len(left))))
            skips = [(k, firsts[keys]) for k, keys in enumerate(ahead) if keys in firsts]
            if not skips and reach >= max(len(left) - i, len(right) - j):
                return pairs
            reach *= 2
        surplus = (len(left) - i) - (len(right) - j)
        # A skip that the lengths do not call for must be paid back later, so it counts twice.
        di, dj = min(skips, key=lambda skip: skip[0] + skip[1] + abs(surplus - skip[0] + skip[1]))
        i, j = i + di, j + dj
    return pairs


def best_pairs(n: int, m: int, score: Callable[[int, int], float], band: int | None = None) -> Pairs:
    """The pairs with the greatest total score, straying at most `band` from the diagonals of the corners."""
    band = max(n, m) if band is None else band
    low, high = min(0, m - n) - band, max(0, m - n) + band
    # totals[i][j] is the best for what follows i and j, so that a tie goes to the earliest pair.
    totals = [[0.0] * (m + 1) for _ in range(n + 1)]
    paired = set()
    for i in reversed(range(n)):
        here, below = totals[i], totals[i + 1]
        for j in reversed(range(max(0, i + low), min(m, i + high + 1))):
            here[j] = max(below[j], here[j + 1])
            if (gain := score(i, j)) > 0 and below[j + 1] + gain >= here[j] - 1e-9:
                here[j] = below[j + 1] + gain
                paired.add((i, j))
    pairs, i, j = [], 0, 0
    while i < n and j < m:
        if (i, j) in paired:
            pairs.append((i, j))
            i, j = i + 1, j + 1
        elif totals[i + 1][j] >= totals[i][j + 1]:
            i += 1
        else:
            j += 1
    return pairs
