"""A printout as the rows that ink would show, each tied to its line in the file."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, zip_longest

from ..fields.tokens import in_blocks
from ..model import LocatedText
from .carriage import Form

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_NUMERIC = b"0123456789 .+-EDed"
_CAPITALS = bytes(range(256)).upper()


@dataclass
class Printout:
    rows: list[str] = field(default_factory=list)  # None is blank, and none has carriage control.
    lines: Sequence[int] = field(default_factory=list)  # For each row, the index of its line in the file.
    form: Form = field(default_factory=Form)
    tops: set[int] = field(default_factory=set)  # Rows that follow a page break.
    numbered: set[int] = field(default_factory=set)  # Rows that carried a page number.
    overprints: dict[int, list[tuple[int, str]]] = field(default_factory=dict)  # By the first line's index.

    def margin(self, line: int) -> int:
        """The columns of a line that carriage control took."""
        return int(self.form.asa and line not in self.form.whole_lines)

    def line_of(self, row: int, start: int) -> int:
        """The index of the line that printed this character."""
        for line, text in self.overprints.get(self.lines[row], ()):
            if text[start : start + 1].strip(" _"):
                return line
        return self.lines[row]

    def place(self, row: int, start: int, text: str) -> LocatedText:
        line = self.line_of(row, start) if self.overprints else self.lines[row]
        return LocatedText(line + 1, start + self.margin(line) + 1, text)

    def whole(self, row: int) -> LocatedText:
        text = self.rows[row]
        return self.place(row, len(text) - len(text.lstrip()), text.strip())

    def before(self, row: int) -> LocatedText:
        """Where a line would stand that came just before this row, which may be past the last."""
        return LocatedText(self.lines[row - 1] + 2 if row else 1, 1, "")

    @cached_property
    def _letters(self) -> bytes:
        """The rows in capitals, without what numbers are made of. This is far quicker to search."""
        return b"\n".join(map(_letters, in_blocks(self.rows)))

    @cached_property
    def worded(self) -> list[int]:
        """The rows with more than numbers and one letter. Most rows have no more."""
        if not self._letters.strip(b"\n"):
            return []
        marks = enumerate(self._letters.split(b"\n"))
        return [row for row, mark in marks if mark and (len(mark) > 1 or "." not in self.rows[row])]

    def mentioning(self, *words: str) -> list[int]:
        """The rows that have any of the words, in either case, and perhaps a few more."""
        rows, letters = set(), self._letters
        for word in map(_letters, words):
            row = done = 0
            while (found := letters.find(word, done)) >= 0:
                rows.add(row := row + letters.count(b"\n", done, found))
                done = found + 1
        return sorted(rows)

    def drop_blank_rows(self) -> None:
        if "" not in self.rows and not any(map(str.isspace, self.rows)):
            return
        kept = [row for row, text in enumerate(self.rows) if text.strip()]
        tops, self.tops, previous = self.tops, set(), -1
        for new, row in enumerate(kept):
            if not tops.isdisjoint(range(previous + 1, row + 1)):
                self.tops.add(new)
            previous = row
        self.numbered = {new for new, row in enumerate(kept) if row in self.numbered}
        self.rows, self.lines = [self.rows[row] for row in kept], [self.lines[row] for row in kept]
        for cached in ("_letters", "worded"):
            vars(self).pop(cached, None)


def _letters(text: str) -> bytes:
    return text.encode(errors="replace").translate(_CAPITALS, _NUMERIC)


def split_lines(text: str) -> list[str]:
    """In a file with line feeds, a bare carriage return is left in: it overprints."""
    if not text.isascii():
        text = text.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ").replace("\ufeff", "")
        text = unicodedata.normalize("NFC", text)
    if "\0" in text:
        text = text.replace("\0", " ")
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
        if text.count("\n") <= text.endswith("\n"):
            text = text.replace("\r", "\n")
    return text.split("\n")


def as_printed(text: str, lines: list[str], form: Form) -> Printout:
    """`lines` are those of `text`, of which some may have been emptied."""
    if form.asa or "\f" in text or ("\r" in text and any("\r" in line for line in lines)):
        return _follow_the_carriage(lines, form)
    # A blank line would sort before all others, and most long tables have none.
    rows = lines if lines[-1] else lines[:-1]
    if rows and text.isascii() and min(rows).lstrip(" ") >= "!":
        return Printout(list(rows), range(len(rows)))
    inked = [line.strip() for line in lines] if any(map(str.isspace, lines)) else lines
    return Printout(list(compress(lines, inked)), list(compress(range(len(lines)), inked)))


def _follow_the_carriage(lines: Sequence[str], form: Form) -> Printout:
    sources: list[int] = []
    printout = Printout(lines=sources, form=form)
    asa, whole_lines = form.asa, form.whole_lines
    rows, new_page, on_row = printout.rows, False, False
    for index, line in enumerate(lines):
        overprint = False
        if asa and line and index not in whole_lines:
            control, line = line[0], line[1:]
            new_page, overprint = new_page or control == "1", control == "+"
        if not overprint and "\f" not in line and "\r" not in line:
            if on_row := bool(line) and not line.isspace():
                if new_page:
                    printout.tops.add(len(rows))
                    new_page = False
                rows.append(line)
                sources.append(index)
            continue
        for page, stretch in enumerate(line.split("\f")):
            new_page = new_page or page > 0
            for strike, text in enumerate(stretch.split("\r")):
                on_row = on_row and (strike > 0 or (overprint and page == 0))
                if not text.strip() or (on_row and _overprint(printout, index, text)):
                    continue
                if new_page:
                    printout.tops.add(len(rows))
                rows.append(text)
                sources.append(index)
                new_page, on_row = False, True
    return printout


def _overprint(printout: Printout, index: int, text: str) -> bool:
    """Merge the text into the last row, unless one character would hide another."""
    merged = []
    for under, over in zip_longest(printout.rows[-1], text, fillvalue=" "):
        if under != over and under not in " _" and over not in " _":
            return False
        merged.append(over if under == " " or (under == "_" and over != " ") else under)
    printout.rows[-1] = "".join(merged)
    printout.overprints.setdefault(printout.lines[-1], []).append((index, text))
    return True
