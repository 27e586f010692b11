"""Turn the lines of a file into the rows that a printer would show.

A line is a line of the file. A row is what appears on paper: it is never blank, has no carriage control, and
may be made of several lines that were printed over each other.
"""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, zip_longest

from ..fields.tokens import in_blocks, outline_of
from ..model import LocatedText
from .carriage import CarriageControl

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_DECIMALS_AND_BARE_EXPONENT = re.compile(r"\.(?<=[0-9]\.)(?<![0-9]{2}\.)([0-9]{3,30}+\+[0-9]{1,3})(?![0-9.])")
_NUMBER_CHARACTERS = b"0123456789 .+-EDed"
_TO_CAPITALS = bytes(range(256)).upper()


@dataclass
class Printout:
    """The rows of one printout, each tied to its line in the file. Rows and lines are counted from 0."""

    rows: list[str] = field(default_factory=list)
    lines: Sequence[int] = field(default_factory=list)  # For each row, the index of its line in the file.
    control: CarriageControl = field(default_factory=CarriageControl)
    page_starts: set[int] = field(default_factory=set)  # The rows that follow a page break.
    page_number_rows: set[int] = field(default_factory=set)  # The rows that had a page number.
    # From the index of a row's first line to the index and text of each line that was printed over it.
    overprints: dict[int, list[tuple[int, str]]] = field(default_factory=dict)
    # The lines of the file before their tabs were expanded, if it has any tabs.
    lines_with_tabs: Sequence[str] = ()
    has_plus: bool = True  # False if the file is known to have no plus sign.

    def margin(self, line: int) -> int:
        """Return how many columns of a line of the file are carriage control: 1 or 0."""
        return int(self.control.asa and line not in self.control.data_lines)

    def _line_of(self, row: int, column: int) -> int:
        """Return the index of the line that printed one character of a row, which may be overprinted."""
        for line, text in self.overprints.get(self.lines[row], ()):
            if text[column : column + 1].strip(" _"):
                return line
        return self.lines[row]

    def place(self, row: int, start: int, text: str) -> LocatedText:
        """Return `text`, which begins at index `start` of a row, with its line and column in the file."""
        line = self._line_of(row, start) if self.overprints else self.lines[row]
        column = start + self.margin(line)
        if self.lines_with_tabs:
            column = _index_before_tab_expansion(self.lines_with_tabs[line], column)
        return LocatedText(line + 1, column + 1, text)

    def place_of_row(self, row: int) -> LocatedText:
        """Return the text of a row without its outer blanks, with its line and column in the file."""
        text = self.rows[row]
        return self.place(row, len(text) - len(text.lstrip()), text.strip())

    def place_before_row(self, row: int) -> LocatedText:
        """Return where in the file a line would be inserted before a row. `row` may be one past the last."""
        if row == 0:
            return LocatedText(1, 1, "")
        previous_line_number = self.lines[row - 1] + 1
        return LocatedText(previous_line_number + 1, 1, "")

    @cached_property
    def _letters(self) -> bytes:
        """Return the rows in capitals, without the characters of numbers. This is far quicker to search."""
        return b"\n".join(map(_letters_of, in_blocks(self.rows)))

    @cached_property
    def rows_with_words(self) -> list[int]:
        """Return the rows that have more than numbers. A single letter beside real numbers is no word."""
        if not self._letters.strip(b"\n"):
            return []
        return [
            row
            for row, letters in enumerate(self._letters.split(b"\n"))
            if letters and (len(letters) > 1 or "." not in self.rows[row])
        ]

    @cached_property
    def bare_exponent_widths(self) -> set[int]:
        """Return how many characters follow the point in the numbers that are printed like 1.000000+5."""
        widths: set[int] = set()
        for block in in_blocks(self.rows if self.has_plus else []):
            if "+" in block and b"0+" in outline_of(block):
                widths.update(map(len, _DECIMALS_AND_BARE_EXPONENT.findall(block)))
        return widths

    def rows_mentioning(self, *words: str) -> list[int]:
        """Return the rows that contain any of the words, in upper or lower case.

        The search is quick because it ignores blanks, digits, D and E, so a few other rows may be returned.
        """
        rows = set()
        letters = self._letters
        for word in map(_letters_of, words):
            row = searched = 0
            while (position := letters.find(word, searched)) >= 0:
                row += letters.count(b"\n", searched, position)
                rows.add(row)
                searched = position + 1
        return sorted(rows)

    def drop_blank_rows(self) -> None:
        """Remove the rows that have been blanked. A page that began at one begins at the next row."""
        if "" not in self.rows and not any(map(str.isspace, self.rows)):
            return
        kept = [row for row, text in enumerate(self.rows) if text.strip()]
        page_starts = set()
        previous_row = -1
        for new_row, old_row in enumerate(kept):
            if not self.page_starts.isdisjoint(range(previous_row + 1, old_row + 1)):
                page_starts.add(new_row)
            previous_row = old_row
        self.page_starts = page_starts
        self.page_number_rows = {new for new, old in enumerate(kept) if old in self.page_number_rows}
        self.rows = [self.rows[row] for row in kept]
        self.lines = [self.lines[row] for row in kept]
        for cached in ("_letters", "rows_with_words"):
            vars(self).pop(cached, None)


def _index_before_tab_expansion(line: str, expanded_index: int) -> int:
    """Return the index in a line that corresponds to an index in `line.expandtabs()`."""
    if "\t" not in line:
        return expanded_index
    return bisect_left(range(len(line)), expanded_index, key=lambda index: len(line[:index].expandtabs()))


def _letters_of(text: str) -> bytes:
    """Return the text in capitals, without blanks and the characters that numbers are made of."""
    return text.encode(errors="replace").translate(_TO_CAPITALS, _NUMBER_CHARACTERS)


def split_lines(text: str) -> list[str]:
    """Return the lines of a printout, without colour codes, and with plain blanks and minus signs.

    In a file that has line feeds, a bare carriage return stays in its line, where it means overprinting.
    """
    if not text.isascii():
        text = text.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ").replace("\ufeff", "")
        text = unicodedata.normalize("NFC", text).replace("\N{NEXT LINE}", "\n")
    if "\0" in text:
        text = text.replace("\0", " ")
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
        if "\n" not in text.removesuffix("\n"):
            text = text.replace("\r", "\n")
    return text.split("\n")


def as_printed(text: str, lines: list[str], control: CarriageControl) -> Printout:
    """Return the rows that a printer would show for the lines of a file.

    `lines` are those of `text`, but the user's rules may have emptied some. `text` serves for quick tests.
    """
    if control.asa or "\f" in text or ("\r" in text and any("\r" in line for line in lines)):
        return _simulate_printer(lines, control)
    # A blank line would sort before all others, and most long tables have none.
    rows = lines[:] if lines[-1] else lines[:-1]
    if rows and text.isascii() and min(rows).lstrip(" ") >= "!":
        return Printout(rows, range(len(rows)), has_plus="+" in text)
    has_text = [line.strip() for line in lines] if any(map(str.isspace, lines)) else lines
    return Printout(list(compress(lines, has_text)), list(compress(range(len(lines)), has_text)))


def _simulate_printer(lines: Sequence[str], control: CarriageControl) -> Printout:
    """Return the rows that the lines print, obeying carriage control, form feeds and carriage returns.

    With control, the lines "1TOTAL", "+      4.5" and " END" give the rows "TOTAL 4.5" and "END". The first
    of them begins a page.
    """
    line_indices: list[int] = []
    printout = Printout(lines=line_indices, control=control)
    rows, asa, data_lines = printout.rows, control.asa, control.data_lines
    new_page = False  # Whether the next row begins a page.
    on_last_row = False  # Whether the paper has not moved since the last row was printed.
    for index, line in enumerate(lines):
        overprints = False
        if asa and line and index not in data_lines:
            character, line = line[0], line[1:]
            new_page = new_page or character == "1"
            overprints = character == "+"
        if not overprints and "\f" not in line and "\r" not in line:
            # Nearly every line takes this short path.
            on_last_row = bool(line) and not line.isspace()
            if on_last_row:
                if new_page:
                    printout.page_starts.add(len(rows))
                    new_page = False
                rows.append(line)
                line_indices.append(index)
            continue
        for form_feeds, part in enumerate(line.split("\f")):
            new_page = new_page or form_feeds > 0
            on_last_row = on_last_row and overprints and form_feeds == 0
            for text in part.split("\r"):
                if not text.strip():
                    continue
                if on_last_row and _merge_into_last_row(printout, index, text):
                    continue
                if new_page:
                    printout.page_starts.add(len(rows))
                rows.append(text)
                line_indices.append(index)
                new_page, on_last_row = False, True
    return printout


def _merge_into_last_row(printout: Printout, line: int, text: str) -> bool:
    """Print the text of a line over the last row, and return True.

    If one character would hide another, change nothing and return False. Underlining hides nothing.
    """
    merged = []
    for under, over in zip_longest(printout.rows[-1], text, fillvalue=" "):
        if under != over and under not in " _" and over not in " _":
            return False
        over_shows = under == " " or (under == "_" and over != " ")
        merged.append(over if over_shows else under)
    printout.rows[-1] = "".join(merged)
    printout.overprints.setdefault(printout.lines[-1], []).append((line, text))
    return True
