"""The rows that only repeat a heading because a new page began.

A row is one if it says again what is in force from the page before, and something shows it to be a heading.
These are candidates. One is passed over only if the other side has nothing in its place.
"""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache, partial
from itertools import filterfalse, pairwise, takewhile

from .cells import PHRASE, WORD, has_value, is_data, is_rule, is_wording, spans
from .printout import Printout

_DEEPEST = 14
_CONTINUED = re.compile(r"[-,( ]*\b(?:CONTINUED|CONT'?D|CONT\.)\.?\)?$", re.IGNORECASE)
_DIGITS = re.compile(r"[-+]?[0-9?]+")
_RESULT = re.compile(r"=|(?:[0-9]\.[0-9]*|\.[0-9]+)(?:[ED][-+ ]?[0-9]+)?(?: \S+)?$|\*\*\*$")  # Or a warning.
_LETTER_SPACED = re.compile(r"(?:(?<!\S)[A-Z] ){3}[A-Z](?!\S)")
_UNITS = re.compile(r"(?:\s*[(\[][^()\[\]]*[)\]])+\s*")


def repeated_headers(expected: Printout, actual: Printout) -> tuple[list[range], list[range]]:
    """For each side, the block of such rows at the top of each page."""
    sides = [_Pages(side, side.tops) for side in (expected, actual)]
    for k, side in enumerate((expected, actual)):
        # A side that has lost its form feeds begins a page wherever it has the other side's title.
        if not side.tops:
            titles = {sides[1 - k].key(row) for row in sides[1 - k].starts}
            tops = {row for key in titles for row in sides[k].rows_with.get(key, ())}
            sides[k] = _Pages(side, tops)
    sides[0].other, sides[1].other = sides[1], sides[0]
    return list(sides[0].headers()), list(sides[1].headers())


@lru_cache(maxsize=1024)
def _key(text: str) -> str:
    return _CONTINUED.sub("", " ".join(text.split())) if "ONT" in text.upper() else " ".join(text.split())


def _outline(key: str) -> str:
    return _DIGITS.sub("#", key)


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


class _Pages:
    other: "_Pages"

    def __init__(self, printout: Printout, tops: set[int]) -> None:
        self.printout, self.texts = printout, printout.rows
        self.starts = sorted({0, *tops} if self.texts else ())
        self.pages = [range(*ends) for ends in pairwise([*self.starts, len(self.texts)])]
        self.is_data = lru_cache(maxsize=1024)(is_data)
        self._heads_somewhere = cache(self._heads_any)
        self._keeps_together = cache(self._never_parts)

    def key(self, row: int) -> str:
        return _key(self.texts[row])

    @cached_property
    def rows_with(self) -> dict[str, list[int]]:
        rows = defaultdict(list)
        for row in self.printout.worded:
            rows[self.key(row)].append(row)
        return dict(rows)

    @cached_property
    def heads(self) -> list[range]:
        """The rows of each page before its data."""

        def is_head(row: int) -> bool:
            return row in self.printout.numbered or not self.is_data(self.texts[row]) or self._counts(row)

        return [page[: len(list(takewhile(is_head, page[:_DEEPEST])))] for page in self.pages]

    @cached_property
    def topping(self) -> Counter[str]:
        """How many pages have each outline in their head."""
        return Counter(line for head in self.heads for line in {_outline(self.key(row)) for row in head})

    @cached_property
    def in_body(self) -> set[str]:
        """The rows that are found below the head of a page more than rarely."""
        above = {row for head in self.heads for row in head}
        return {
            key for key, rows in self.rows_with.items() if 5 * len(above.intersection(rows)) <= 4 * len(rows)
        }

    def headers(self) -> Iterator[range]:
        if len(self.pages) == 1 and not self.printout.numbered:
            return
        for number, (page, head) in enumerate(zip(self.pages, self.heads, strict=True)):
            before = self.pages[number - 1] if number else range(0)
            repeated = page[: len(list(takewhile(partial(self._in_force, before), head)))]
            superseded = self._has_other_table(before, repeated)
            running = self._running(number, repeated, superseded)
            table = running if superseded else self._table(repeated, running, before)
            if table == running:
                table = self._without_data(page, running)
            if block := page[:table] or self._first_title(page):
                yield block

    def _first_title(self, page: range) -> range:
        """A program that numbers no pages may print no page title at all."""
        row, numbered = page.start, self.printout.numbered
        if row not in numbered or row != self.first_numbered:
            return range(0)
        key = self.key(row)
        known = any(self.other.key(there) == key for there in self.other.printout.numbered)
        alone = not self.other.printout.numbered and all(self.key(here) == key for here in numbered)
        return page[: known or (alone and not re.search(r"(?<![A-Za-z0-9])[0-9]", key))]

    @cached_property
    def first_numbered(self) -> int:
        return min(self.printout.numbered)

    def _in_force(self, before: range, row: int) -> bool:
        """Whether the page before has this row, and nothing since has given its numbers other values."""
        key = self.key(row)
        outline, first = _outline(key), key[:1]
        rows = self._worded_in(before) if key in self.rows_with else before
        for there in reversed(rows):
            found = self.key(there)
            if found == key or ((found[:1] == first or not first.isalpha()) and _outline(found) == outline):
                return found == key
        return False

    def _worded_in(self, page: range) -> Sequence[int]:
        worded = self.printout.worded
        return worded[bisect_left(worded, page.start) : bisect_left(worded, page.stop)]

    def _has_other_table(self, before: range, repeated: range) -> bool:
        """Whether another table began after the last time that this one was headed."""
        keys = set(map(self.key, repeated))
        for row in reversed(self._worded_in(before)):
            if self._heads_columns(row) or self._is_title(row):
                among_data = row > 0 and self.is_data(self.texts[row - 1])
                spaced = self.printout.lines[row] - self.printout.lines[row - 1] > 1
                if self.key(row) in keys:
                    return self._is_retitled(row, before, repeated)
                if not among_data or spaced or self.topping[_outline(self.key(row))] or self._is_title(row):
                    return True
        return False

    def _is_retitled(self, row: int, page: range, repeated: range) -> bool:
        """Whether the same columns were last headed in the middle of a page, under a title of their own."""
        if row in self.heads[bisect_left(self.starts, page.start)]:
            return False
        keys = set(map(self.key, repeated))
        above = takewhile(lambda near: not self.is_data(self.texts[near]), range(row - 1, page.start - 1, -1))
        title = next((near for near in above if self.key(near) not in keys), None)
        if title is None or title <= row - 3:
            return False
        if self.topping[_outline(self.key(title))]:
            return True
        # A title that tops no page is known by its likeness to the one that it replaces.
        text, titles = self.texts[title], (self.texts[k] for k in repeated if k not in self.printout.numbered)
        return any(
            _indent(text) == _indent(other) or set(text.split()) & set(other.split())
            for other in titles
            if len(PHRASE.findall(other)) == 1
        )

    def _running(self, number: int, repeated: range, superseded: bool) -> int:
        """How many rows are titles that keep to the tops of pages. Any other words may be a message."""
        for depth, row in enumerate(repeated):
            if row in self.printout.numbered:
                continue
            key, outline = self.key(row), _outline(self.key(row))
            if self._heads_columns(row) or key in self.in_body or key in self.other.in_body:
                return depth
            if superseded and self._is_title(row):
                return depth
            times = self.topping[outline], self.other.topping[outline]
            if not (min(times) > 1 or times[0] > 2 or self._from_the_first(number, depth)):
                return depth
        return len(repeated)

    def _from_the_first(self, number: int, depth: int) -> bool:
        """Whether every page that begins as this one does has a heading at this depth."""
        return self._shallowest[self.key(self.starts[number])] > depth

    @cached_property
    def _shallowest(self) -> dict[str, int]:
        depths: dict[str, int] = {}
        for start, head in zip(self.starts, self.heads, strict=True):
            rows = list(takewhile(lambda row: self.key(row) not in self.in_body, head))
            depths[self.key(start)] = min(len(rows), depths.get(self.key(start), _DEEPEST))
        return depths

    def _without_data(self, page: range, running: int) -> int:
        """With no columns to head, a header ends before what may be the page's own results."""
        numbered, alone = self.printout.numbered, running == len(page)
        while running and page[running - 1] not in numbered:
            text = self.key(page[running - 1])
            if alone:
                # A page with nothing else on it has no header: those rows are its content.
                sure = (
                    self.topping[_outline(text)] > 2 and page.start in numbered and not _RESULT.search(text)
                )
            elif _RESULT.search(text):
                sure = page.start in numbered and self.is_data(self.texts[page[running]]) and text[-1] != "*"
            else:
                sure = page.start in numbered or self.topping[_outline(text)] == len(self.pages)
            if sure:
                break
            running -= 1
        return running

    def _table(self, repeated: range, running: int, before: range) -> int:
        """How many rows reach to the end of the column headings, if the page before has just those."""
        end, columns, titled = running, False, any(map(self._is_title, repeated[:running]))
        for depth, row in enumerate(repeated[running:], running):
            text = self.texts[row]
            if not columns and (self._heads_columns(row) or self._is_title(row)):
                columns = self._heads_columns(row)
            elif (
                end == depth and (titled or depth > running) and (is_rule(text) or self._is_bound(row, depth))
            ):
                pass
            elif columns:
                break
            else:
                continue
            end = depth + 1
        keys = [self.key(row) for row in repeated[running:end]]
        rows = self._worded_in(before) if keys and keys[0] in self.rows_with else before
        again = keys and any(
            self.key(row) == keys[0] and [*map(_key, self.texts[row : row + len(keys)])] == keys
            for row in rows
        )
        return end if again else running

    def _is_bound(self, row: int, depth: int) -> bool:
        """Whether a row below a heading is part of it, as a line of units is: the two are never apart."""
        text = self.texts[row]
        if not is_wording(text):
            below = "".join(self.texts[row + 1 : row + 2])
            if _RESULT.search(self.key(row)) or len(text.split()) >= len(below.split()):
                return False
        wide = (len(PHRASE.findall(text)) > 2 and is_wording(text)) or _UNITS.fullmatch(text) is not None
        leading = tuple(map(self.key, range(row - min(depth, 2), row)))
        return all(side._keeps_together(leading, self.key(row), wide) for side in (self, self.other))

    def _never_parts(self, leading: tuple[str, ...], key: str, wide: bool) -> bool:
        for row in self.rows_with.get(key, ()):
            if row and self.is_data(self.texts[row - 1]) and not self._counts(row - 1):
                return False
        # Two tables may share the first line of their headings, so a wide row need not always follow it.
        return wide or not any(
            tuple(map(_key, self.texts[row + 1 - len(leading) : row + 1])) == leading
            and [*map(_key, self.texts[row + 1 : row + 2])] != [key]
            for row in self.rows_with.get(leading[-1], range(len(self.texts)))
        )

    def _is_title(self, row: int) -> bool:
        return _LETTER_SPACED.search(self.texts[row]) is not None and not has_value(self.texts[row])

    def _heads_columns(self, row: int) -> bool:
        """A heading that a message follows is known by the other places where it stands."""
        key = self.key(row)
        return self._heads_somewhere(key) if key in self.rows_with else self._heads_here(row)

    def _heads_any(self, key: str) -> bool:
        return any(
            side._heads_here(row) for side in (self, self.other) for row in side.rows_with.get(key, ())
        )

    def _heads_here(self, row: int) -> bool:
        """Whether the row has cells and no value, with data just below; or numbers the columns."""
        text = self.texts[row]
        if not is_wording(text):
            return "." not in text and self._counts(row)
        if row in self.printout.numbered or is_rule(text) or _LETTER_SPACED.search(text):
            return False
        below = next(filterfalse(is_wording, self.texts[row + 1 : row + 5]), "")
        cells, entries = len(PHRASE.findall(text)), len(below.split())
        if cells > 2:
            return self.is_data(below) or len(PHRASE.findall(below)) >= cells - 1
        if not self.is_data(below):
            return False
        if cells == 2:
            return len(text.split()) >= entries or _UNITS.fullmatch(text) is not None
        # Words with single blanks need an entry each, which in a table with columns ends where they end.
        ends = [[end for _, end in spans(WORD, line)] for line in (text, below)]
        free = "  " not in below.strip() and entries <= len(ends[0]) <= entries + 2 * (entries > 3)
        return below == self.texts[row + 1] and (ends[0] == ends[1] or free)

    def _counts(self, row: int) -> bool:
        """Whether the row numbers the columns of a matrix: 1 2 3 over reals."""
        text = self.texts[row]
        if "." in text or "." not in "".join(self.texts[row + 1 : row + 2]):
            return False
        numbers = [int(word) for word in text.split() if word.isascii() and word.isdigit() and len(word) < 9]
        return len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(numbers))
