"""What a number is, where the label to its left or the heading above it says so beyond doubt."""

import re
from functools import lru_cache

from .cells import PHRASE, WORD, Headings, Span, apart, has_value, is_data, is_rule, spans

Names = tuple[str, ...]

_LETTER = re.compile(r"[^\W\d_]")
_VALUE = re.compile(
    r"(?<![\w(,])(?<![A-Za-z][-+])[-+]?[0-9?]*\.?[0-9?]+\.?"
    r"(?:[EeDd][-+ ]?[0-9]+|\+[0-9]+)?(?![\w)])|\*{3,}|NaN"
)
_ENTRY = re.compile(r"\S+?(?:[ED] [0-9]{2})?(?=\s|$|(?<=[0-9])-[0-9]*\.)")
_POINTER = re.compile(r"(?:[=:]|\. ?\. ?\.|\bIS)\s*$", re.IGNORECASE)
_LEADS_ON = re.compile(r"\b(?:OF|AT|TO|IN|ON|BY|FOR|WITH|FROM|AND|OR|THAN|THE|AFTER|BELOW|ABOVE)$", re.I)
_UNIT = re.compile(r"[(\[]")
_LONGEST = 60
_LONGEST_ROW = 400


class Meanings:
    def __init__(self, headings: Headings) -> None:
        self.headings, self.texts = headings, headings.texts
        self._names = lru_cache(maxsize=16)(self._names_in)
        self._table = lru_cache(maxsize=16)(self._table_under)

    def of(self, row: int, start: int, end: int) -> str:
        label, nth, pointed = self.label(row, start)
        if not pointed and (heading := " ".join(self.heading(row, end))):
            return heading[:_LONGEST]
        return f"{label}, value {nth}" if label and nth > 1 else label

    def label(self, row: int, start: int) -> tuple[str, int, bool]:
        """The label, which of its values this is, and whether a mark such as = leads to them."""
        left = self.texts[row][:start]
        if start > _LONGEST_ROW or not _LETTER.search(left) or left[-1].isalpha():
            return "", 0, False
        parts = _VALUE.split(left)
        at = max((k for k, part in enumerate(parts) if part.strip(" ,\t")), default=0)
        text, pointer = parts[at], _POINTER.search(parts[at])
        bare = (text[: pointer.start()] if pointer else text).rstrip(" .\t")
        cells = list(PHRASE.finditer(bare))
        label = cells[-1][0].strip(" ,;*") if cells else ""
        label = label if ")" in label else label.lstrip("(")
        # Words that closely follow another value may be its unit, or the rest of a sentence.
        opens = bool(cells) and (at == 0 or cells[-1].start() > 1 or cells[-1][0][0] in ",;")
        if pointer:
            sure = opens or " " not in label
        else:
            sure = opens and bool(parts[0].strip()) and not _LEADS_ON.search(label) and "," not in label
            sure = sure and (len(cells) == 1 or at > 0) and (len(label) > 1 or at == 0)
        if not sure or not _LETTER.search(label) or len(label) > _LONGEST:
            return "", 0, False
        return label, len(parts) - at, pointer is not None

    def heading(self, row: int, end: int) -> Names:
        """The lines of the heading over the entry that reaches to `end`, from the top."""
        return next((names for (first, last), names in self._names(row) if first < end <= last), ())

    def _names_in(self, row: int) -> list[tuple[Span, Names]]:
        text, block = self.texts[row], self.headings.above(row)
        if not block or len(text) > _LONGEST_ROW or "=" in text:
            return []
        entries, (lines, first) = spans(_ENTRY, text), self._table(block)
        # The row must be set out as the table is, or the heading is that of something else.
        if "  " not in text.strip():
            names = lines[-1].split()
            fits = len(names) == len(entries) == len(first.split()) and is_data(text)
            return [(entry, (name,)) for entry, name in zip(entries, names, strict=True)] if fits else []
        if "=" in first or not (len(entries) == len(_ENTRY.findall(first)) or is_data(text)):
            return []
        return _stack_names(lines, tuple(entries))

    def _table_under(self, block: range) -> tuple[Names, str]:
        """The lines of a heading, and the first row of its table."""
        lines = tuple(self.texts[line] for line in block if not is_rule(self.texts[line]))
        return lines, next(filter(has_value, self.texts[block.stop : block.stop + 12]), "")


@lru_cache(maxsize=4096)
def _stack_names(lines: Names, entries: tuple[Span, ...]) -> list[tuple[Span, Names]]:
    stacks: list[list[str]] = [[] for _ in entries]
    for line in reversed(lines):
        named = _name_entries(line, entries, upper=any(stacks))
        if named is None:
            break
        for stack, name in zip(stacks, named, strict=True):
            stack[:0] = [name] * bool(name)
    return [(e, tuple(s)) for e, s in zip(entries, stacks, strict=True) if not all(map(_UNIT.match, s))]


def _name_entries(line: str, entries: tuple[Span, ...], upper: bool) -> list[str] | None:
    """For each entry the one cell that stands over it and over no other. None if the line is no heading."""
    cells = spans(PHRASE, line)
    words = spans(WORD, line)
    if (
        not upper
        and len(cells) < len(entries) == len(words)
        and all(apart(word, entry) < 0 for word, entry in zip(words, entries, strict=True))
    ):
        cells = words
    # One phrase is a title, unless it is short and stands over a later column.
    if len(cells) == 1 < len(entries) and not (upper and entries[0][1] < cells[0][0] > cells[0][1] - 16):
        return None
    over = [[cell for cell in cells if apart(cell, entry) < 0] for entry in entries]
    if not upper and len(cells) == len(entries):
        # A full row goes by order, since a short value such as 0.0 may stand beside its heading.
        edges = [(-1, -1), *entries, (len(line) + 1, len(line) + 1)]
        if all(edges[k][1] <= a and b <= edges[k + 2][0] for k, (a, b) in enumerate(cells)):
            over = [[cell] for cell in cells]
    taken = [cell for found in over for cell in found]
    return [
        line[found[0][0] : found[0][1]] if len(found) == 1 and taken.count(found[0]) == 1 else ""
        for found in over
    ]
