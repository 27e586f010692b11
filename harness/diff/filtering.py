"""Apply the user's rules on what to leave out: ignored and skipped lines, masked text, and words."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from .fields.tokens import NUMBER, Token, in_blocks
from .pages.cells import Span, has_value, spans
from .pages.printout import Printout
from .rules import LineRange, Mask, Rule, Rules

_FEWEST_WORDS_OF_SENTENCE = 3  # Fewer words beside asterisks are the label of a number that overflowed.
_LETTER = re.compile(r"[^\W\d_]")
_OVERFLOW_OR_LONE_POINT = re.compile(r"\*{2,}|(?<!\S)\.(?!\S)")
_DETACHED_MINUS = re.compile(r"(?<!\S)-(?= \.?[0-9])|(?<=[0-9])-(?!\S)")
_NOT_FINITE = re.compile(r"(?i)[-+]?\b(?:nan|inf(?:inity)?)\b")
_NOT_PAPER_MOVEMENT = re.compile(r"[^\t\f\r]")


class LineMatcher:
    """Finds the lines of one printout that a rule names. `asa` says that column 1 is carriage control."""

    def __init__(self, lines: Sequence[str], asa: bool) -> None:
        self.lines = lines
        self.asa = asa

    def matching(self, pattern: re.Pattern[str]) -> list[int]:
        """Return the indices of the lines that match.

        A line may match as it is, without its control and trailing blanks, or with its tabs expanded.
        """
        search, margin = pattern.search, int(self.asa)
        indices = []
        for index, line in enumerate(self.lines):
            if search(line):
                indices.append(index)
            elif margin or line[:1] == "\f" or line[-1:] == " " or "\t" in line:
                forms = [line, line.expandtabs()] if "\t" in line else [line]
                if any(search(form) or search(self.trimmed(form).text) for form in forms):
                    indices.append(index)
        return indices

    def trimmed(self, line: str) -> Token:
        """Return a line without its carriage control, leading form feeds and trailing blanks."""
        text = line[int(self.asa) :].lstrip("\f")
        return Token(len(line) - len(text), text.rstrip())

    def within(self, line_range: LineRange) -> tuple[set[int], int | None]:
        """Return the indices of the lines in every occurrence of a from-to range, with both its ends.

        The second result is the index of a start that no end follows, or None. Its lines are not included.
        """
        # A range without a start begins before the first line, and one without an end stops after the last.
        starts = self.matching(line_range.start) if line_range.start else [-1]
        ends = iter(self.matching(line_range.end) if line_range.end else [len(self.lines)])
        inside: set[int] = set()
        end = None
        for start in starts:
            if end is not None and start <= end:
                continue
            end = next((index for index in ends if index > start), None)
            if end is None:
                return inside, start if line_range.start else None
            inside.update(range(max(0, start), min(end + 1, len(self.lines))))
        return inside, None


class FilteredLines:
    """The lines of one printout, with tabs expanded, ignored and skipped lines emptied, and masks applied."""

    def __init__(self, lines: list[str], rules: Rules, side_name: str, *, asa: bool) -> None:
        """Apply the rules to the lines. `asa` says that column 1 is carriage control."""
        self.given_lines = lines
        self.used_rules: set[Rule] = set()
        self.notices: list[str] = []
        matcher = LineMatcher(lines, asa)
        ignored: set[int] = set()
        for pattern in rules.ignore:
            matches = matcher.matching(pattern)
            if matches:
                ignored.update(matches)
                self.used_rules.add(pattern)
        skipped: set[int] = set()
        for line_range in rules.skip:
            inside, unended_start = matcher.within(line_range)
            skipped |= inside
            if inside or unended_start is not None:
                self.used_rules.add(line_range)
            if unended_start is not None:
                self.notices.append(unended_range_notice(line_range, unended_start, side_name))

        # Blank lines are not counted.
        margin = int(asa)
        self.ignored_count = sum(1 for index in ignored - skipped if lines[index][margin:].strip())
        self.skipped_count = sum(1 for index in skipped if lines[index][margin:].strip())
        self.lines = list(lines) if ignored or skipped or rules.masks else lines
        for index in ignored | skipped:
            self.lines[index] = _page_break_of(lines[index], asa)

        self.masked_count = 0
        self.masked_widths = Counter[int]()  # For the index of a line, how many characters were masked.
        for mask in rules.masks:
            self._apply_mask(mask, LineMatcher(self.lines, asa))
        self.lines = with_tabs_expanded(self.lines)

    def _apply_mask(self, mask: Mask, matcher: LineMatcher) -> None:
        """Blank and count the matches of a mask. Carriage control and the columns of other text are kept."""
        for index in matcher.matching(mask.pattern):
            line = self.lines[index]
            matches = list(_masked_spans(mask, line, matcher))
            if not matches:
                line = line.expandtabs()
                matches = list(_masked_spans(mask, line, matcher))
            for start, end in matches:
                line = line[:start] + _NOT_PAPER_MOVEMENT.sub(" ", line[start:end]) + line[end:]
                self.masked_widths[index] += end - start
                self.masked_count += 1
                self.used_rules.add(mask)
            self.lines[index] = line


def _masked_spans(mask: Mask, line: str, matcher: LineMatcher) -> Iterator[Span]:
    """Yield the span of each match of a mask in a line, unless it has only blanks and carriage control.

    A mask is the user's pattern for text to leave out. It is tried first on the line without its carriage
    control and trailing blanks, so that ^ and $ mean what is seen on paper, and then on the line as it is.
    """
    margin = int(matcher.asa and line[:1] in "01-+")
    trimmed = matcher.trimmed(line)
    matches = [
        (trimmed.start + start, trimmed.start + end) for start, end in spans(mask.pattern, trimmed.text)
    ]
    for start, end in matches or spans(mask.pattern, line):
        if line[max(start, margin) : end].strip():
            yield max(start, margin), end


def with_tabs_expanded(lines: list[str]) -> list[str]:
    """Return the lines with blanks for each tab, up to the next multiple of eight columns."""
    if any("\t" in block for block in in_blocks(lines)):
        return [line.expandtabs() for line in lines]
    return lines


def _page_break_of(line: str, asa: bool) -> str:
    """Return what is kept of a line that is left out: only its page break, if it has one."""
    if asa and line.startswith("1"):
        return "1"
    return "\f" if "\f" in line else ""


def blank_words(printout: Printout, number_pattern: re.Pattern[str]) -> tuple[int, set[int]]:
    """Blank everything but the numbers in the rows of a printout.

    Return the count of words that were blanked, and the rows in which nothing is left.
    """
    # The headings are still read from the old rows. So cache which rows have words, and change only a copy.
    _ = printout.rows_with_words
    printout.rows = list(printout.rows)
    word_count = 0
    emptied_rows = set()
    for row, text in enumerate(printout.rows):
        between_numbers = number_pattern.split(text)[::2]
        if not "".join(between_numbers).strip():
            continue
        # What takes a number's place is kept too, or a NaN could pass for a word under --strict.
        kept = spans(number_pattern, text) + spans(_DETACHED_MINUS, text)
        if number_pattern is not NUMBER:
            kept += spans(_NOT_FINITE, text)
        for mark in _OVERFLOW_OR_LONE_POINT.finditer(text):
            if _stands_for_number(mark, text, row_has_numbers=len(between_numbers) > 1):
                kept.append(mark.span())
        numbers, words = [" "] * len(text), list(text)
        for start, end in kept:
            numbers[start:end] = text[start:end]
            words[start:end] = " " * (end - start)
        word_count += len("".join(words).split())
        printout.rows[row] = "".join(numbers)
        if not kept:
            emptied_rows.add(row)
    return word_count, emptied_rows


def _stands_for_number(mark: re.Match[str], text: str, row_has_numbers: bool) -> bool:
    """Return whether asterisks or a lone point in a row are a numeric field, rather than ornament.

    A lone point is a zero if the row has numbers and no line of dots. Asterisks are an overflow after "=",
    and also later in a row that is neither a banner nor a sentence.

    `mark` is their match in the row `text`. "X = ****" has an overflow, and "**** RESULTS ****" has none.
    """
    if mark[0] == ".":
        return row_has_numbers and ". ." not in text
    before = text[: mark.start()].rstrip()
    if before.endswith("="):
        return True
    if not before or before.startswith("*"):
        return False
    words = [word for word in text.split() if _LETTER.search(word) and not has_value(word)]
    return row_has_numbers or len(words) < _FEWEST_WORDS_OF_SENTENCE


def unended_range_notice(line_range: LineRange, start: int, side_name: str) -> str:
    """Return the notice that a range, which begins at the line with index `start`, has no end."""
    return (
        f"{line_range.name}: the stretch from line {start + 1} of the {side_name} printout never ends, "
        "so the rule was not used there"
    )
