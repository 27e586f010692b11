"""What a number is, as far as the label to its left or the heading above it says."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property

from .fields import has_value
from .printout import Printout

_PHRASE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+")
_LETTER = re.compile(r"[^\W\d_]")
_VALUE = re.compile(r"(?<![\w(,])[-+]?[0-9?]*\.?[0-9?]+\.?(?:[EeDd][-+ ]?[0-9]+)?(?![\w)])|\*{3,}|NaN")
_HEADING_ROWS = 3
_LONGEST = 60
_LOOK_BACK = 400


class Meanings:
    def __init__(self, printout: Printout) -> None:
        self.printout = printout
        self.under: dict[tuple[int, int, int, int], str] = {}

    @cached_property
    def headings(self) -> list[int]:
        rows = self.printout.rows
        return [row for row in self.printout.worded if not has_value(rows[row]) and _LETTER.search(rows[row])]

    def of(self, row: int, start: int, end: int) -> str:
        text = self.printout.rows[row]
        left = text[max(0, start - _LOOK_BACK) : start]
        labels = _VALUE.split(left) if _LETTER.search(left) else [""]
        label = _label(labels[-1])
        # In a row that begins with a number, a word is more likely an entry than a label.
        if label and (labels[-1].rstrip().endswith(("=", ":")) or labels[0].strip()):
            return label
        if heading := self._heading(row, start, end):
            return heading
        if not label and (first := _label(labels[0])) and not "".join(labels[1:]).strip(" ,"):
            return f"{first}, value {len(labels)}"
        return label

    def _heading(self, row: int, start: int, end: int) -> str:
        index = bisect_left(self.headings, row) - 1
        if index < 0:
            return ""
        text = self.printout.rows[row]
        entries = [word.end() for word in _WORD.finditer(text, 0, _LOOK_BACK)]
        names = self.printout.rows[self.headings[index]].split()
        # Free-format rows have no columns to go by, but may have an entry for each word of the heading.
        if len(names) == len(entries) > 1 and "  " not in text.strip() and end in entries:
            return names[entries.index(end)][:_LONGEST]
        key = index, start, end, len(entries)
        if key not in self.under:
            self.under[key] = self._above(*key)
        return self.under[key]

    def _above(self, index: int, start: int, end: int, entries: int) -> str:
        parts: list[str] = []
        for depth in range(min(_HEADING_ROWS, index + 1)):
            row = self.headings[index - depth]
            if row != self.headings[index] - depth:
                break
            text = self.printout.rows[row]
            cells = list(_PHRASE.finditer(text))
            if len(cells) < entries == len(text.split()) and depth == 0:
                cells = list(_WORD.finditer(text))
            # One phrase over several columns is a title.
            if len(cells) == 1 and (len(cells[0][0]) > len(parts[-1]) + 2 if parts else entries > 1):
                break
            parts.append(_over(cells, start, end))
        return " ".join(filter(None, reversed(parts)))[:_LONGEST]


def _over(cells: Sequence[re.Match[str]], start: int, end: int) -> str:
    def overlap(cell: re.Match[str]) -> int:
        return min(end, cell.end()) - max(start, cell.start())

    best = max(cells, key=overlap)
    return best[0] if overlap(best) >= -1 else ""


def _label(text: str) -> str:
    phrases = [phrase.strip(" .,:;=*") for phrase in _PHRASE.findall(text) if _LETTER.search(phrase)]
    return phrases[-1][-_LONGEST:] if phrases else ""
