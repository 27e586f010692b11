"""The rows that only repeat a heading because a new page began.

These are candidates. One is passed over only if the other side has nothing in its place.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

from .fields import NUMBER, has_value
from .printout import Printout

_DEEPEST = 10
_WORD = re.compile(r"[^\W\d]{2}|(?<![\w.])[^\W\d]")
_REAL = re.compile(r"[0-9]\.|\.[0-9]")
_RULE = re.compile(r"\s*[-=_][-=_+|\s]*")
_COLUMNS = re.compile(r"\S(?:\s\s+|\t)\S")


def repeated_headers(expected: Printout, actual: Printout) -> tuple[list[range], list[range]]:
    """For each side, the block of such rows at the top of each page."""
    sides = expected, actual
    blocks = [list(_blocks(sides[k], sides[k].tops, sides[1 - k])) for k in (0, 1)]
    for k, side in enumerate(sides):
        # A side that has lost its form feeds begins a page wherever it has the other side's title.
        if not side.tops and blocks[1 - k]:
            titles = {_key(sides[1 - k].rows[block[0]]) for block in blocks[1 - k]}
            tops = {row for row, text in enumerate(side.rows) if _key(text) in titles}
            blocks[k] = list(_blocks(side, tops, sides[1 - k]))
    return blocks[0], blocks[1]


def _blocks(side: Printout, tops: set[int], partner: Printout) -> Iterator[range]:
    if not tops or not side.rows:
        return
    keys = list(map(_key, side.rows))
    first = {key: row for row, key in reversed(list(enumerate(keys)))}
    starts = sorted({0, *tops})
    pages = [range(start, end) for start, end in zip(starts, [*starts[1:], len(keys)], strict=True)]
    heads = [_head(side, page) for page in pages]
    # A title tops every page of its kind, and is never in the body. Other words may be a message.
    in_body = Counter(keys) - Counter(keys[row] for head in heads for row in head)
    titles: dict[str, list[str]] = {}
    for head in filter(None, heads):
        found = keys[head.start : head.stop]
        shared = zip(titles.setdefault(found[0], found), found, strict=False)
        titles[found[0]] = [key for key, _ in takewhile(lambda both: both[0] == both[1], shared)]
    everywhere = len(titles) == 1 and all(heads)
    running = {_key(partner.rows[row]) for row in partner.numbered}
    for page, head in zip(pages, heads, strict=True):
        block: list[int] = []
        columns = False
        for depth, row in enumerate(head):
            key, seen = keys[row], first[keys[row]] < row
            if row in side.numbered:
                repeats = seen or key in running or not has_value(side.rows[row])
            elif _heads_columns(side, row, page):
                repeats = seen
                columns = columns or (seen and not _RULE.fullmatch(side.rows[row]))
            else:
                # Below the column headings the data begin, whatever they look like.
                repeats = (
                    seen and not columns and depth < len(titles[keys[page.start]]) and key not in in_body
                )
            if not repeats:
                break
            block.append(row)
        while block and _may_be_data(side, block[-1], page):
            block.pop()
        evident = columns or everywhere or not side.numbered.isdisjoint(block)
        # A page with nothing else on it has no header: those rows are its content.
        if block and evident and (len(block) < len(page) or side.numbered.issuperset(block)):
            yield range(block[0], block[-1] + 1)


def _key(text: str) -> str:
    return " ".join(text.split())


def _head(side: Printout, page: range) -> range:
    """The rows of a page before the first that has only numbers."""
    for row in page[:_DEEPEST]:
        if not (_WORD.search(side.rows[row]) or _RULE.fullmatch(side.rows[row])):
            return range(page.start, row)
    return page[:_DEEPEST]


def _heads_columns(side: Printout, row: int, page: range) -> bool:
    """Whether the row is a rule, or part of a heading with a word for each number in the row below."""
    text = side.rows[row]
    if _RULE.fullmatch(text):
        return True
    if has_value(text) or not _COLUMNS.search(text):
        return False
    words = 0
    for below in range(row, min(page.stop, row + _DEEPEST)):
        if has_value(side.rows[below]):
            return words >= len(NUMBER.findall(side.rows[below]))
        words += len(side.rows[below].split())
    return False


def _may_be_data(side: Printout, row: int, page: range) -> bool:
    """A header ends with a heading. A number may close it only as part of a one-line title."""
    text = side.rows[row]
    if row in side.numbered or not (has_value(text) or text.rstrip().endswith("***")):
        return False
    return row > page.start or bool(_REAL.search(text))
