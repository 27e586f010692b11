"""Values that stand under another column of their table.

Spacing does not count, but where a table has empty cells, the column is all that tells what a value is.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from ..pages.cells import PHRASE, WORD, Headings, Span, apart, spans
from .tokens import NUMBER

_REACH = 12  # Rows above and below that may show a column.
_NEAR = 3  # Blanks between a value and the heading that it stands under.
_LONGEST = 1000
_ITEM = re.compile(rf"(?<![A-Za-z]){NUMBER.pattern}|(\*{{2,}}|(?<!\S)(?<!\. )\.(?!\S| \.))|[=:]|[^\s=:]+")
_INK = bytes(48 if code == 32 else 49 for code in range(256))


class _Item(NamedTuple):
    start: int
    end: int
    point: int
    is_value: bool
    is_labelled: bool


class _Table:
    def __init__(self, rows: Sequence[str], headings: Headings) -> None:
        self.rows, self.headings = rows, headings
        self.items = lru_cache(maxsize=8 * _REACH)(self._items)
        self.ink = lru_cache(maxsize=8 * _REACH)(self._ink)

    def _items(self, row: int) -> list[_Item]:
        items, labelled = [], False
        for found in _ITEM.finditer(self.rows[row].expandtabs()):
            start, end = found.span()
            point = start + found[0].index(".") if found.lastindex and "." in found[0] else -1
            items.append(_Item(start, end, point, found.lastindex is not None, labelled))
            labelled = found[0] in "=:"
        return items

    def _ink(self, row: int) -> tuple[int, int]:
        """A bit for each column with ink, and one for each column where a word begins."""
        text = self.rows[row].expandtabs().encode("ascii", "replace")
        ink = int(text[::-1].translate(_INK) or b"0", 2)
        return ink, ink & ~(ink << 1)

    def has_empty_cell(self, row: int, witness: int) -> bool:
        """Whether a word of the witness is clear of the row: only then does a carry run through all of it."""
        ink, starts = self.ink(witness)
        return bool(((ink & ~self.ink(row)[0]) + starts) & ~ink)

    def is_aligned(self, row: int) -> bool:
        """Whether the rows round this one keep to columns, as free format does not."""
        near = [self.items(k) for k in range(max(0, row - 4), min(len(self.rows), row + 5))]
        near = [items for items in near if len(items) > 1 and any(item.is_value for item in items)]
        near = [items for items in near if items[0].is_value == self.items(row)[0].is_value]
        return len(near) > 1 and all(_in_register(one, other) for one, other in combinations(near, 2))

    def is_evenly_spaced(self, row: int, witness: str) -> bool:
        """Whether one separator stands between all the words, so that an empty cell would leave no trace."""
        texts = [self.rows[row], witness, *(self.headings.texts[k] for k in self.headings.above(row)[-1:])]
        return len({gap for text in texts for gap in re.findall(r"(?<=\S)\s+(?=\S)", text)}) == 1


class ColumnCheck:
    def __init__(self, rows: Sequence[Sequence[str]], headings: Sequence[Headings], partners: Sequence[int]):
        self.tables = _Table(rows[0], headings[0]), _Table(rows[1], headings[1])
        self.partners = partners

    def moves(self, i: int, j: int) -> set[int]:
        """Where each value of the expected row ends that stands under another column in the actual one."""
        ours, theirs = self.tables
        texts = ours.rows[i], theirs.rows[j]
        if not all(("  " in text or "\t" in text) and len(text) < _LONGEST for text in texts):
            return set()
        witnesses = [
            (a, b) for a, b in self._near(i) if ours.has_empty_cell(i, a) or theirs.has_empty_cell(j, b)
        ]
        headings = [
            pair
            for pair in zip(ours.headings.above(i)[::-1], theirs.headings.above(j)[::-1], strict=False)
            if ours.headings.texts[pair[0]].split() == theirs.headings.texts[pair[1]].split()
            and len(ours.headings.texts[pair[0]].split()) > len(texts[0].split())
        ]
        if not (witnesses or headings) or len(ours.items(i)) != len(theirs.items(j)):
            return set()
        moved = {k for witness in witnesses for k in self._past_values((i, j), witness)}
        moved.update(k for heading in headings for k in self._past_headings((i, j), heading))
        return {
            _unexpanded(texts[0], one.end)
            for k, (one, other) in enumerate(zip(ours.items(i), theirs.items(j), strict=True))
            if k in moved and one.is_value and not one.is_labelled and abs(one.end - other.end) > 1
        }

    def _both_keep_columns(self, rows: Span, texts: Sequence[str]) -> bool:
        """Where the layouts differ, each must be a table in its own right."""
        return all(
            table.is_aligned(row) and not table.is_evenly_spaced(row, text)
            for table, row, text in zip(self.tables, rows, texts, strict=True)
        )

    def _past_values(self, rows: Span, witnesses: Span) -> Iterator[int]:
        """Items that are under a value of the witness on one side, and leave its cell empty on the other."""
        items = [table.items(row) for table, row in zip(self.tables, rows, strict=True)]
        models = [table.items(row) for table, row in zip(self.tables, witnesses, strict=True)]
        if len(models[0]) != len(models[1]) or not all(map(_in_register, items, models)):
            return
        anchored = all(_are_aligned(one[0], other[0]) for one, other in zip(items, models, strict=True))
        if same := all(map(_are_aligned, models[0], models[1])):
            # The row must be of the witness's table, and its words must have stayed.
            stayed = all(one.is_value or _are_aligned(one, other) for one, other in zip(*items, strict=True))
            if not (stayed and (anchored or all(item.is_value for item in models[0]))):
                return
        else:
            texts = [table.rows[row] for table, row in zip(self.tables, witnesses, strict=True)]
            if not (anchored and items[0][0].is_value and self._both_keep_columns(rows, texts)):
                return
        for side in (0, 1):
            for model, across in zip(models[side], models[1 - side], strict=True):
                if model.is_value and all(apart(across[:2], item[:2]) >= 0 for item in items[1 - side]):
                    under = (k for k, item in enumerate(items[side]) if _are_aligned(item, model))
                    yield from (k for k in under if same or self._has_other_column(rows, k, 1 - side))

    def _has_other_column(self, rows: Span, nth: int, side: int) -> bool:
        """Whether on this side an item has a column, and no value nearby stays flush with it on both."""
        item = [table.items(row)[nth] for table, row in zip(self.tables, rows, strict=True)]
        flush = [
            (_are_aligned(item[0], one), _are_aligned(item[1], other))
            for i, j in self._near(rows[0])
            for one, other in zip(self.tables[0].items(i), self.tables[1].items(j), strict=False)
            if one.is_value
        ]
        headings = self.tables[side].headings
        cells = (
            cell for k in headings.above(rows[side]) for cell in spans(PHRASE, headings.texts[k].expandtabs())
        )
        headed = any(apart(item[side][:2], cell) < 0 for cell in cells)
        return not any(map(all, flush)) and (headed or any(both[side] for both in flush))

    def _near(self, row: int) -> list[Span]:
        near = range(max(0, row - _REACH), min(len(self.partners), row + _REACH + 1))
        return [(i, self.partners[i]) for i in near if i != row and self.partners[i] >= 0]

    def _past_headings(self, rows: Span, headings: Span) -> Iterator[int]:
        """Items that are under one cell of the heading on one side, and under another on the other."""
        texts = [t.headings.texts[row].expandtabs() for t, row in zip(self.tables, headings, strict=True)]
        items = [table.items(row) for table, row in zip(self.tables, rows, strict=True)]
        same = texts[0].rstrip() == texts[1].rstrip()
        if not same and not self._both_keep_columns(rows, texts):
            return
        for pattern in (PHRASE, WORD):
            cells = [spans(pattern, text) for text in texts]
            if len(cells[0]) == len(cells[1]) > len(items[0]):
                one, other = (
                    _under(items[side], cells[side], pattern is WORD or not same) for side in (0, 1)
                )
                yield from (k for k, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)


def _under(items: Sequence[_Item], cells: Sequence[Span], flush: bool) -> list[int]:
    """The cell that each item stands under; nothing unless each has its own."""
    under = []
    for item in items:
        gap, k = min((apart(item[:2], cell), k) for k, cell in enumerate(cells))
        if gap > _NEAR or (flush and item.end != cells[k][1]):
            return []
        under.append(k)
    return under if len(set(under)) == len(under) else []


def _are_aligned(one: _Item, other: _Item) -> bool:
    return one.end == other.end or one.start == other.start or one.point == other.point >= 0


def _in_register(row: Sequence[_Item], other: Sequence[_Item]) -> bool:
    """Whether each value of a row is flush with what the other has there, or has nothing there."""
    return all(
        _are_aligned(a, b) or apart(a[:2], b[:2]) >= 0 or not (a.is_value or b.is_value)
        for a in row
        for b in other
    )


def _unexpanded(text: str, end: int) -> int:
    return next(k for k in range(len(text) + 1) if len(text[:k].expandtabs()) >= end) if "\t" in text else end
