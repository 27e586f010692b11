"""Find the page headers: rows that only repeat a title or heading because a new page began.

Two printouts may break their pages at different rows, and that must not count as a difference:

    page 1   SURVEY OF TANK 4    PAGE 1
             POINT     X      Y
                 1   1.5    2.5
    page 2   SURVEY OF TANK 4    PAGE 2      a running title
             POINT     X      Y              the column headings of the table that goes on
                 2   3.5    4.5

The first two rows of page 2 are a header. Each repeats a row of page 1 that is still in force, and something
shows it to be no result: a page number, or its place over columns of data. Had page 2 been titled SURVEY OF
TANK 5, that row would be new information, and no header.

The rows found here are only candidates. One is passed over only if the other side has nothing in its place.

The head of a page is its rows before the first row of data. The key of a row is its text without extra
blanks or a closing "CONTINUED". Its outline is the key with # for each run of digits.
"""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, lru_cache, partial
from itertools import filterfalse, pairwise, takewhile

from ..model import Sides
from .cells import PHRASE, has_value, is_data, is_ruled_line, is_wording, text_below, word_ends
from .lost_headers import without_incomplete_headers
from .printout import Printout

_MOST_HEAD_ROWS = 14  # Titles and headings are short. Rows further down a page are its content.
_MOST_HEADING_ROWS = 4  # A column heading may be stacked, as in RADIAL / ERROR / (MM) / -----.
_MANY_PAGES = 3  # A message may happen to begin two pages, but hardly three.
_LONGEST_COLUMN_NUMBER = 8  # In digits. A longer integer is a value.
_CONTINUED = re.compile(r"[-,( ]*\b(?:CONTINUED|CONT'?D|CONT\.)\.?\)?$", re.IGNORECASE)
_DIGITS = re.compile(r"[-+]?[0-9?]+")
_FREE_NUMBER = re.compile(r"(?<![A-Za-z0-9])[0-9]")
_RESULT_OR_WARNING = re.compile(r"=|(?:[0-9]\.[0-9]*|\.[0-9]+)(?:[ED][-+ ]?[0-9]+)?(?: \S+)?$|\*\*\*$")
_LETTER_SPACED = re.compile(r"(?:(?<!\S)[A-Z] ){3}[A-Z](?!\S)")
_UNITS = re.compile(r"(?:\s*[(\[][^()\[\]]*[)\]])+\s*")


def repeated_headers(expected: Printout, actual: Printout) -> Sides[list[range]]:
    """Return, for each printout, the rows of the header of every page that has one.

    A header is the rows at the top of a page that only repeat a title or a column heading. A printout without
    page breaks is split where the other one's pages begin.
    """
    expected_pages = _Pages(expected, expected.page_starts)
    actual_pages = _Pages(actual, actual.page_starts)
    if not expected.page_starts:
        expected_pages = expected_pages.split_like(actual_pages)
    if not actual.page_starts:
        actual_pages = actual_pages.split_like(expected_pages)
    expected_pages.other, actual_pages.other = actual_pages, expected_pages
    headers = Sides(list(expected_pages.headers()), list(actual_pages.headers()))
    keys = Sides[Callable[[int], str]](expected_pages.key, actual_pages.key)
    return without_incomplete_headers(headers, keys, Sides(expected, actual))


@lru_cache(maxsize=1024)
def _key(text: str) -> str:
    """Return a row's text with single blanks, and without a closing "CONTINUED" or "CONT'D"."""
    key = " ".join(text.split())
    if "ONT" in text.upper():  # This test is quicker than the pattern.
        return _CONTINUED.sub("", key)
    return key


def _outline(key: str) -> str:
    """Return the text with # for each run of digits: "TANK 4" and "TANK 5" both give "TANK #"."""
    return _DIGITS.sub("#", key)


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


class _Pages:
    """One printout split into pages, with the tests that tell a page's header from its content."""

    other: "_Pages"  # The pages of the other printout, which count as evidence too.

    def __init__(self, printout: Printout, page_starts: set[int]) -> None:
        self.printout = printout
        self.texts = printout.rows
        self.starts = sorted({0, *page_starts}) if self.texts else []
        self.pages = [range(start, stop) for start, stop in pairwise([*self.starts, len(self.texts)])]
        self.is_data = lru_cache(maxsize=1024)(is_data)
        self._cached_stands_over_columns_anywhere = cache(self._stands_over_columns_anywhere)
        self._cached_always_follows = cache(self._always_follows)

    def split_like(self, other: "_Pages") -> "_Pages":
        """Return this printout split wherever it has a row that begins a page of the other printout.

        This recovers the pages of a printout that has lost its form feeds.
        """
        titles = {other.key(row) for row in other.starts}
        return _Pages(self.printout, {row for title in titles for row in self.rows_by_key.get(title, ())})

    def headers(self) -> Iterator[range]:
        """Yield the rows of each page's header: its running titles, and then its repeated column headings.

        A running title is repeated at the top of every page, like "SURVEY   PAGE 2". A row belongs to the
        header only if the previous page has it too. Column headings do not if another table has come between,
        for they then begin their table anew.
        """
        if len(self.pages) == 1 and not self.printout.page_number_rows:
            return
        previous_page = range(0)
        for page, head in zip(self.pages, self.heads, strict=True):
            rows_in_force = list(takewhile(partial(self._is_in_force, previous_page), head))
            repeated = page[: len(rows_in_force)]  # The first rows, as far as the previous page has them too.
            table_changed = self._another_table_began(previous_page, repeated)
            title_count = self._count_running_titles(page, repeated, table_changed)
            header_length = title_count
            if not table_changed:
                header_length = self._length_with_column_headings(repeated, title_count, previous_page)
            if header_length == title_count:
                header_length = self._length_without_results(page, title_count)
            if header_length:
                yield page[:header_length]
            elif self._is_optional_first_title(page.start):
                yield page[:1]
            previous_page = page

    def key(self, row: int) -> str:
        """Return the text of a row with single blanks, and without a closing "CONTINUED"."""
        return _key(self.texts[row])

    def _keys(self, start: int, stop: int) -> list[str]:
        """Return the normalized texts of the rows from `start` up to `stop`, as far as they exist."""
        return list(map(_key, self.texts[start:stop]))

    @cached_property
    def rows_by_key(self) -> dict[str, list[int]]:
        """Return the indices of the rows that have words, grouped by their normalized text."""
        rows = defaultdict(list)
        for row in self.printout.rows_with_words:
            rows[self.key(row)].append(row)
        return dict(rows)

    @cached_property
    def heads(self) -> list[range]:
        """Return the head of each page, which is its rows before the first row of data."""

        def is_in_head(row: int) -> bool:
            """Return whether a row may stand above a page's data: a page title, words, or column numbers."""
            has_page_number = row in self.printout.page_number_rows
            return has_page_number or not self.is_data(self.texts[row]) or self._is_row_of_column_numbers(row)

        return [page[: len(list(takewhile(is_in_head, page[:_MOST_HEAD_ROWS])))] for page in self.pages]

    @cached_property
    def pages_by_outline(self) -> Counter[str]:
        """Count, for each outline (a row's text with # for digits), the pages that have it in their head."""
        counts = Counter[str]()
        for head in self.heads:
            counts.update({_outline(self.key(row)) for row in head})
        return counts

    @cached_property
    def body_keys(self) -> set[str]:
        """Return the texts that stand below the head of a page in at least a fifth of their occurrences.

        The head is the rows before the page's first data. Such a text is a message or a table's title, not a
        page title. The fifth lets a page title pass that is now and then found lower down.
        """
        head_rows = {row for head in self.heads for row in head}
        return {
            key
            for key, rows in self.rows_by_key.items()
            if 5 * len(head_rows.intersection(rows)) <= 4 * len(rows)
        }

    def _is_optional_first_title(self, row: int) -> bool:
        """Return whether a row is the first numbered page title, and the other printout may do without it.

        That holds if the other printout has the same title on some page. It also holds if the other numbers
        no pages, and so may print no title at all, provided that this title never changes and has no number.
        """
        numbered_rows = self.printout.page_number_rows
        if row not in numbered_rows or row != self._first_numbered_row:
            return False
        title = self.key(row)
        other_numbered_rows = self.other.printout.page_number_rows
        if other_numbered_rows:
            return any(self.other.key(other_row) == title for other_row in other_numbered_rows)
        never_changes = all(self.key(numbered_row) == title for numbered_row in numbered_rows)
        return never_changes and not _FREE_NUMBER.search(title)

    @cached_property
    def _first_numbered_row(self) -> int:
        return min(self.printout.page_number_rows)

    def _is_in_force(self, previous_page: range, row: int) -> bool:
        """Return whether the previous page has this row, and no later row there gave it other numbers.

        After "TANK 4" and then "TANK 5" on the previous page, "TANK 5" is in force and "TANK 4" is not.
        """
        key = self.key(row)
        outline = _outline(key)  # "TANK 4" and "TANK 5" both have the outline "TANK #".
        initial = key[:1]
        for earlier_row in reversed(self._rows_to_search(previous_page, key)):
            earlier_key = self.key(earlier_row)
            if earlier_key == key:
                return True
            could_be_alike = earlier_key[:1] == initial or not initial.isalpha()  # This saves time.
            if could_be_alike and _outline(earlier_key) == outline:
                return False
        return False

    def _rows_to_search(self, page: range, key: str) -> Sequence[int]:
        """Return the rows of a page that could have the text `key`. Rows of numbers cannot have words."""
        has_words = key in self.rows_by_key
        return self._rows_with_words(page) if has_words else page

    def _rows_with_words(self, page: range) -> Sequence[int]:
        """Return the rows of a page that have more than numbers."""
        rows = self.printout.rows_with_words
        return rows[bisect_left(rows, page.start) : bisect_left(rows, page.stop)]

    def _another_table_began(self, previous_page: range, repeated: range) -> bool:
        """Return whether the previous page ended in another table than the one that this page heads.

        `repeated` are the rows at the top of this page that the previous page has too. If another table came
        between, they begin their table anew, and are no mere repetition.
        """
        repeated_keys = set(map(self.key, repeated))
        for row in reversed(self._rows_with_words(previous_page)):
            if not (self._is_column_heading(row) or self._is_spaced_title(row)):
                continue
            if self.key(row) in repeated_keys:
                return self._has_another_title(row, previous_page, repeated)
            # Words directly below data may be a message, unless something else marks them as a heading.
            follows_data = row > 0 and self.is_data(self.texts[row - 1])
            follows_blank_line = self.printout.lines[row] - self.printout.lines[row - 1] > 1
            heads_some_page = self.pages_by_outline[_outline(self.key(row))] > 0
            if not follows_data or follows_blank_line or heads_some_page or self._is_spaced_title(row):
                return True
        return False

    def _has_another_title(self, heading_row: int, page: range, repeated: range) -> bool:
        """Return whether a column heading in the middle of `page` stands under a title of its own.

        `repeated` are the rows at the top of the next page. A title that is not among them begins another
        table with the same columns.
        """
        if heading_row in self.heads[bisect_left(self.starts, page.start)]:
            return False
        title_row = self._new_title_above(heading_row, page, set(map(self.key, repeated)))
        if title_row is None:
            return False
        if self.pages_by_outline[_outline(self.key(title_row))]:
            return True
        # A title that heads no page is recognized by its likeness to the title that it replaces.
        title = self.texts[title_row]
        old_titles = (self.texts[row] for row in repeated if row not in self.printout.page_number_rows)
        return any(
            _indent(title) == _indent(old_title) or set(title.split()) & set(old_title.split())
            for old_title in old_titles
            if len(PHRASE.findall(old_title)) == 1
        )

    def _new_title_above(self, heading_row: int, page: range, known_keys: set[str]) -> int | None:
        """Return the nearer of the two rows above a heading whose text is not known. Data ends the search."""
        for row in (heading_row - 1, heading_row - 2):
            if row < page.start or self.is_data(self.texts[row]):
                return None
            if self.key(row) not in known_keys:
                return row
        return None

    def _count_running_titles(self, page: range, repeated: range, table_changed: bool) -> int:
        """Return how many rows at the top of a page are running titles, printed only because a page began.

        `repeated` are the page's first rows that the previous page has too, and `table_changed` says that the
        previous page ended in another table. A row with a page number always counts. The count ends at the
        first row that may be content: a message, a column heading, the title of a new table, or a rare text.

            SURVEY OF TANK 4    PAGE 2      a running title
            POINT     X      Y              a column heading, so the result is 1
        """
        for depth, row in enumerate(repeated):
            if row in self.printout.page_number_rows:
                continue
            key = self.key(row)
            may_be_message = key in self.body_keys or key in self.other.body_keys  # It occurs mid-page too.
            if may_be_message or self._is_column_heading(row):
                return depth
            if table_changed and self._is_spaced_title(row):
                return depth
            # A rare text is a title only if every page with the same first row has a title this far down.
            similar_pages_have_title = depth < self._least_title_counts[self.key(page.start)]
            if not (self._is_at_top_of_many_pages(key) or similar_pages_have_title):
                return depth
        return len(repeated)

    def _is_at_top_of_many_pages(self, key: str) -> bool:
        """Return whether a text, its digits aside, heads three pages here, or two in each printout."""
        pages_here = self.pages_by_outline[_outline(key)]
        pages_there = self.other.pages_by_outline[_outline(key)]
        return pages_here >= _MANY_PAGES or min(pages_here, pages_there) >= 2

    @cached_property
    def _least_title_counts(self) -> dict[str, int]:
        """Return, for each text that begins a page, the fewest title rows on any page that begins with it.

        Title rows are those at the top of a page, up to its first data or a text that also occurs mid-page.
        """
        counts: dict[str, int] = {}
        for start, head in zip(self.starts, self.heads, strict=True):
            titles = list(takewhile(lambda row: self.key(row) not in self.body_keys, head))
            first_text = self.key(start)
            counts[first_text] = min(len(titles), counts.get(first_text, _MOST_HEAD_ROWS))
        return counts

    def _length_without_results(self, page: range, length: int) -> int:
        """Return the length of a header without its last rows, if those may be the page's own results.

        The header is the first `length` rows of the page, and has no column headings to mark its end. Rows
        are dropped from its end until one has a page number or passes for a title.
        """
        fills_page = length == len(page)
        for kept in range(length, 0, -1):
            last_row = page[kept - 1]
            if last_row in self.printout.page_number_rows or self._is_title(last_row, page, fills_page):
                return kept
        return 0

    def _is_title(self, row: int, page: range, header_fills_page: bool) -> bool:
        """Return whether a repeated row at the top of a page is a title, and not a result that recurs.

        `header_fills_page` says that the page has nothing but repeated rows. On a page without a page number,
        the row is a title only if every page has it at the top, its digits aside.
        """
        text = self.key(row)
        page_is_numbered = page.start in self.printout.page_number_rows
        pages_headed = self.pages_by_outline[_outline(text)]  # How many pages begin with such a row.
        looks_like_result = _RESULT_OR_WARNING.search(text) is not None
        if header_fills_page:
            # The page has nothing else on it, so the row is its content unless many pages have it.
            return page_is_numbered and pages_headed >= _MANY_PAGES and not looks_like_result
        if looks_like_result:
            # "LOAD = 2.5" may be the title of the data below it, but "*** OVERFLOW ***" is a warning.
            return page_is_numbered and self.is_data(self.texts[row + 1]) and not text.endswith("*")
        return page_is_numbered or pages_headed == len(self.pages)

    def _length_with_column_headings(self, repeated: range, title_count: int, previous_page: range) -> int:
        """Return the length of a page's header, with the column headings that follow its running titles.

        `repeated` are the page's first rows that the previous page has too, and the first `title_count` of
        them are running titles. The headings count only if the previous page has them as one unbroken block.
        """
        length = self._end_of_column_headings(repeated, title_count)
        heading_keys = [self.key(row) for row in repeated[title_count:length]]
        if not heading_keys:
            return title_count
        first_key = heading_keys[0]
        for row in self._rows_to_search(previous_page, first_key):
            if self.key(row) == first_key and self._keys(row, row + len(heading_keys)) == heading_keys:
                return length
        return title_count

    def _end_of_column_headings(self, rows: range, title_count: int) -> int:
        """Return how many of a page's first `rows` reach to the end of its table's title and headings.

        The search begins after the first `title_count` rows, which are page titles. A table's title is
        recognised by its spaced letters. Ruled lines and lines of units directly below a heading belong to
        it. So a page title, "ID   X   Y" and "----------" give 3.
        """
        end = title_count
        found_columns = False
        has_spaced_title = any(map(self._is_spaced_title, rows[:title_count]))
        for depth, row in enumerate(rows[title_count:], title_count):
            follows_heading = end == depth and (has_spaced_title or depth > title_count)
            if not found_columns and (self._is_column_heading(row) or self._is_spaced_title(row)):
                found_columns = self._is_column_heading(row)
                end = depth + 1
            elif follows_heading and (is_ruled_line(self.texts[row]) or self._continues_heading(row, depth)):
                end = depth + 1
            elif found_columns:
                break
        return end

    def _continues_heading(self, row: int, depth: int) -> bool:
        """Return whether a row is part of the heading above it, as a line of units is.

        It is if both printouts always have the two together. `depth` counts the rows above it on its page.
        """
        text, key = self.texts[row], self.key(row)
        only_words = is_wording(text)
        if not only_words:
            as_long_as_data = len(text.split()) >= len(text_below(self.texts, row).split())
            if as_long_as_data or _RESULT_OR_WARNING.search(key):
                return False
        spans_columns = (only_words and len(PHRASE.findall(text)) > 2) or _UNITS.fullmatch(text) is not None
        keys_above = tuple(self._keys(row - min(depth, 2), row))
        return all(side._cached_always_follows(keys_above, key, spans_columns) for side in (self, self.other))

    def _always_follows(self, keys_above: tuple[str, ...], key: str, spans_columns: bool) -> bool:
        """Return whether the row with the text `key` never follows data, and always follows `keys_above`.

        `keys_above` are the texts of the one or two heading rows over it, and wherever those occur, it must
        come next. Two tables may share the first line of their headings, so that condition is dropped if the
        row `spans_columns`, as a line of units or of three or more cells does.
        """
        for row in self.rows_by_key.get(key, ()):
            if row > 0 and self.is_data(self.texts[row - 1]) and not self._is_row_of_column_numbers(row - 1):
                return False
        if spans_columns:
            return True
        for row in self.rows_by_key.get(keys_above[-1], range(len(self.texts))):
            below = row + 1
            ends_heading = tuple(self._keys(below - len(keys_above), below)) == keys_above
            if ends_heading and self._keys(below, below + 1) != [key]:
                return False
        return True

    def _is_spaced_title(self, row: int) -> bool:
        """Return whether a row has no value, and a word with blanks between its letters: R E S U L T S."""
        return _LETTER_SPACED.search(self.texts[row]) is not None and not has_value(self.texts[row])

    def _is_column_heading(self, row: int) -> bool:
        """Return whether a row is a column heading.

        A message may come between a heading and its data, so every place that has the same words counts.
        """
        key = self.key(row)
        if key in self.rows_by_key:
            return self._cached_stands_over_columns_anywhere(key)
        return self._stands_over_columns(row)

    def _stands_over_columns_anywhere(self, key: str) -> bool:
        """Return whether some row with this text, in either printout, stands over columns of data."""
        return any(
            side._stands_over_columns(row)
            for side in (self, self.other)
            for row in side.rows_by_key.get(key, ())
        )

    def _stands_over_columns(self, row: int) -> bool:
        """Return whether the row at this index is a column heading, going by the rows just below it.

        A heading is either words that fit the first values below, as "ID   X   Y" fits "1   1.5   2.5", or
        the column numbers of a matrix, such as "1   2   3". A page title, a ruled line or a T I T L E is
        none.
        """
        text = self.texts[row]
        if not is_wording(text):
            return "." not in text and self._is_row_of_column_numbers(row)
        if row in self.printout.page_number_rows or is_ruled_line(text) or _LETTER_SPACED.search(text):
            return False
        rows_below = self.texts[row + 1 : row + 1 + _MOST_HEADING_ROWS]
        values = next(filterfalse(is_wording, rows_below), "")  # Further rows of the heading are skipped.
        return self._heading_fits_values(text, values, is_directly_above=[values] == rows_below[:1])

    def _heading_fits_values(self, text: str, values: str, is_directly_above: bool) -> bool:
        """Return whether the row of words `text` could name the columns of the row `values`.

        Cells are separated by two or more blanks: "POINT NO   X MM" has two. The fewer cells the words have,
        the more they look like a sentence, and so the more closely the values must fit them.
        """
        cell_count = len(PHRASE.findall(text))
        if cell_count > 2:
            # The table may also hold text, if that fills all the columns or all but one.
            return self.is_data(values) or len(PHRASE.findall(values)) >= cell_count - 1
        if not self.is_data(values):
            return False
        if cell_count == 2:
            # There must be a word for each value, unless the row only gives units, as in "(MM)  (KG)".
            return len(text.split()) >= len(values.split()) or _UNITS.fullmatch(text) is not None
        return is_directly_above and _words_fit_values(text, values)

    def _is_row_of_column_numbers(self, row: int) -> bool:
        """Return whether a row numbers the columns of a matrix: consecutive integers over real numbers."""
        text = self.texts[row]
        if "." in text or "." not in text_below(self.texts, row):
            return False
        numbers = [
            int(word)
            for word in text.split()
            if word.isascii() and word.isdigit() and len(word) <= _LONGEST_COLUMN_NUMBER
        ]
        return len(numbers) > 2 and all(right == left + 1 for left, right in pairwise(numbers))


def _words_fit_values(words: str, values: str) -> bool:
    """Return whether words with single blanks between them could head a row of values.

    Each word must end where its value ends. If the values have single blanks too, the counts must agree,
    though a heading over four or more values may have two words to spare.
    """
    if word_ends(words) == word_ends(values):
        return True
    if "  " in values.strip():
        return False
    value_count = len(values.split())
    spare_words = 2 if value_count > 3 else 0
    return value_count <= len(words.split()) <= value_count + spare_words
