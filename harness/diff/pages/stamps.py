"""Blank the stamps of a printout, which are its run dates, run times and page numbers.

A date or a time can be a result, so it is a stamp only where its label or its place shows that:

    RUN DATE 05/17/73                           blanked, because of its label
    TANK VOLUME     05/17/73     PAGE 2         both blanked: the date is a field of its own in a page title
    LEVELS MEASURED ON 05/17/73     PAGE 2      only the page number is blanked: the date is part of the title
    05/17/73    TANKS    01/02/70    PAGE 2     both dates are kept: either may be the program's release
    FLOW GENERATED AT 14:20                     kept: the label does not begin the phrase
    FOR DETAILS SEE PAGE 12                     kept, unless this line begins a page
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..model import Sides, Stamps
from .printout import Printout

_N = "[0-9?]"  # One digit, which may be illegible.
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_MONTH = rf"(?:{'|'.join(_MONTHS)})(?:UARY|RUARY|CH|IL|E|Y|UST|T|TEMBER|OBER|EMBER)?\.?"
_DAY, _YEAR = "(?:[0-2?]?[0-9?]|3[01?])", f"(?:[12?]{_N})?{_N}{_N}"
_CLOCK = (
    rf"[0-2?]?{_N}:(?:[ 0-5?]{_N}(?:: ?{_N}{{1,2}}(?:\.{_N}+)?)?|{_N}: ?{_N}{{1,2}})"
    r"(?: ?[AP]M\b|Z\b| UTC\b| GMT\b)?"
)
_DATE = (
    r"(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]{0,6},? +)?"
    rf"(?:{_DAY}/ ?{_DAY}/ ?(?:{_YEAR}|(?<= ){_N})|{_YEAR}/ ?{_DAY}/ ?{_DAY}"
    rf"|{_DAY}-{_DAY}-{_YEAR}|{_YEAR}-{_DAY}-{_DAY}"
    rf"|{_N}{{1,2}}\.{_N}{_N}\.{_YEAR}|{_DAY}[- ]?{_MONTH}[- ]?{_YEAR}"
    rf"|{_MONTH}\s+{_DAY}(?:,\s*|\s+)(?:{_CLOCK} )?(?:{_YEAR}|(?<=,  ){_N}))"
)
_HOURS = rf"{_N}{{1,2}} *HRS?\.? *{_N}{{1,2}} *MINS?\b"
_TIME = rf"(?:{_CLOCK}|{_HOURS}|{_N}{{1,2}}\.{_N}{_N}\.{_N}{_N})"
_END = rf"(?![.:/]?{_N})\.?"
_SEPARATOR = r"(?:[ ,]*(?:AT|ON|TIME|DATE|T)[ :=]*|[ ,]{0,3})"
_DATE_OR_TIME = (
    rf"(?:(?P<date>{_DATE})(?: *{_SEPARATOR}{_TIME})?"
    rf"|{_TIME}(?:{_SEPARATOR}(?P<date_after_time>{_DATE}))?){_END}"
)
# These labels can only mean the run. The others must begin a phrase: FLOW GENERATED AT 14:20 is a result.
_PHRASE_START = r"(?<![A-Z0-9] )(?<![A-Z0-9])"
_CERTAIN_LABEL = (
    r"\b(?:DATE|TIME) +OF +(?:COMPUTER|THIS) +RUN(?: +IS)?"
    r"|\b(?:COMPUTER|PROGRAM|JOB) +RUN(?: +(?:ON|AT|DATE))?"
    rf"|{_PHRASE_START}(?:RUN +DATE|(?:DATE|TIME) +OF +RUN(?: +IS)?)"
)
_LIKELY_LABEL = (
    rf"{_PHRASE_START}(?:(?:THIS +)?"
    r"(?:OUTPUT|REPORT|LISTING|PRINTOUT|FILE|PROGRAM|JOB|RESULTS|DATE) +(?:WAS +)?)?"
    r"(?:RUN +(?:ON|AT)|(?:PRINTED|GENERATED|EXECUTED|COMPILED)(?: +(?:ON|AT))?)"
)
# These are slow to compile, so that waits until a line needs them.
_LABELLED = (
    rf"(?i)(?:(?P<certain>{_CERTAIN_LABEL})|{_LIKELY_LABEL})[ :=]*"
    rf"(?P<when>{_DATE_OR_TIME})(?: +RUN +TIME[ :=]*{_TIME})?"
)
_IN_HEADER = rf"(?i)(?:\b(?:DATE|TIME)[ :=]*)?(?<![0-9?.:A-Z])(?P<when>{_DATE_OR_TIME})"
_CLOSING_DATE = rf"(?i)\s*DATE[ :=]*(?P<when>{_DATE_OR_TIME})\s*"
_CLOSING_TIME = rf"(?i)\s*(?:(?:START|END) +)?TIME[ :=]*{_TIME}\s*"
_MEASURED = re.compile(r"MEASUR|OBSERV|SAMPL|CALIBRATED|CALIBRATION (?:DATE|RUN)|TAKEN|SURVEY|DATA\b", re.I)
_RELEASE = re.compile(r"\b(?:RELEASED?|VERSION|REVISION|REV|BUILD|BUILT)\b[ .:=]*(?:DATE[ :=]*)?$", re.I)
_LEADS_TO_DATE = re.compile(r"(?:\b(?:OF|ON|AT|FOR|FROM|TO|DATE|TIME|DAY|EPOCH)|[=:])\s*$|ED {1,3}$", re.I)
_RESULT = re.compile(r"(?<![A-Z0-9.])(?<!VERSION )(?<!RELEASE )(?<!\bV )[0-9]*\.[0-9]+(?![.0-9])", re.I)
_PAGE_NUMBER = re.compile(
    rf"\bPAGE *+(?:NO\.?|NUMBER)?[ :=]*{_N}+(?: +OF +{_N}+)?(?![.0-9?/])", re.IGNORECASE
)
_LONGEST_ROW = 400
_WIDE_GAP = "  "
_FIELD_SEPARATORS = "/|*-"
_ORNAMENT = " -*"
_ROWS_ABOVE_PAGE_NUMBER = 3  # A page may begin this many rows before its number.


class _NumberedRow(NamedTuple):
    """A row that has something like PAGE 12, and so may be the title of a page."""

    row: int
    text: str  # The row with its page number blanked.
    date: re.Match[str] | None  # The date or time that is most likely to be the run's.
    has_run_date: bool  # Whether that date, and no other, is a field of its own.
    is_certain_title: bool  # Whether the row begins a page, or its page number stands clear of the words.

    @property
    def title(self) -> str:
        """Return the row without its page number, date and blanks, which is the same on every page."""
        text = _blanked(self.date) if self.date else self.text
        return "".join(text.split())


def blank_stamps(printouts: Sides[Printout]) -> Stamps:
    """Blank the run dates, run times and page numbers of both printouts in place, and return their counts.

    Each row with a page number is also recorded in its printout. Rows that become blank are removed.
    """
    dates = Sides(*map(_blank_labelled_dates, printouts))
    page_titles, dated_titles = _find_page_titles(printouts, dates)
    for printout, titles, side_dates in zip(printouts, page_titles, dates, strict=True):
        side_dates.extend(_blank_page_titles(printout, titles, dated_titles))
    date_count = len(dates.expected) + len(dates.actual)
    if dates.expected and dates.actual:
        date_count += _blank_closing_dates(printouts, Sides(dates.expected[0], dates.actual[0]))
    for printout, titles, side_dates in zip(printouts, page_titles, dates, strict=True):
        if side_dates or titles:
            printout.drop_blank_rows()
    page_count = len(page_titles.expected) + len(page_titles.actual)
    return Stamps(date_count, page_count, Sides(_first_as_text(dates.expected), _first_as_text(dates.actual)))


def _first_as_text(dates: list[re.Match[str]]) -> str:
    """Return the first of the dates as it was printed, without its label, or "" if there is none."""
    return " ".join(dates[0]["when"].split()) if dates else ""


def _blank_labelled_dates(printout: Printout) -> list[re.Match[str]]:
    """Blank each date or time that a label such as RUN DATE or PRINTED ON marks as the run's; return them.

    A label that could also belong to a result counts only if it has the same day throughout the printout.
    """
    certain, likely = [], []
    for row in printout.rows_mentioning("RUN", "PRINTED", "GENERATED", "EXECUTED", "COMPILED"):
        text = printout.rows[row]
        if len(text) >= _LONGEST_ROW:
            continue
        for stamp in re.finditer(_LABELLED, text):
            if stamp["certain"]:
                certain.append((row, stamp))
            elif not _may_be_result(stamp):
                likely.append((row, stamp))
    days_by_label: dict[str, set[tuple[int, ...]]] = {}
    for _, stamp in likely:
        days_by_label.setdefault(_label_of(stamp), set()).add(_day(stamp))
    stamps = certain + [(row, stamp) for row, stamp in likely if len(days_by_label[_label_of(stamp)]) == 1]
    for row, stamp in stamps:
        printout.rows[row] = _blanked(stamp, printout.rows[row])
    return [stamp for _, stamp in stamps]


def _may_be_result(stamp: re.Match[str]) -> bool:
    """Return whether the rest of its row suggests that a labelled date or time belongs to the results.

    Beside a real number, it may be the time of that number. A time without a date may be a result itself,
    unless it is alone in its row or beside a page number.
    """
    rest = _blanked(stamp)
    if _RESULT.search(rest):
        return True
    return not _date_part(stamp) and bool(rest.strip()) and not _PAGE_NUMBER.search(rest)


def _find_page_titles(
    printouts: Sides[Printout], labelled_dates: Sides[list[re.Match[str]]]
) -> tuple[Sides[list[_NumberedRow]], set[str]]:
    """Return each printout's page titles, and the texts of those titles whose date is the date of the run.

    SEE PAGE 12 is data. A row with a page number is a title only if, somewhere in either printout, the same
    words begin a page or stand clear of the number. `labelled_dates` are the run dates found so far.
    """
    candidates = [list(_numbered_rows(printout)) for printout in printouts]
    certain_titles = {row.title for side in candidates for row in side if row.is_certain_title}
    dated_titles = {row.title for side in candidates for row in side if row.has_run_date}
    page_titles = Sides(*([row for row in side if row.title in certain_titles] for side in candidates))
    for side, labelled in zip(page_titles, labelled_dates, strict=True):
        # A run has one date. A date that changes from page to page, or is not the labelled one, is another.
        dates = [row.date for row in side if row.date and row.title in dated_titles]
        if dates:
            certain_run_dates = [date for date in labelled if date["certain"] and _date_part(date)]
            dates += certain_run_dates[:1]
        legible_days = {_day(date) for date in dates if "?" not in date[0]}
        if len(legible_days) > 1:
            return page_titles, set()
    return page_titles, dated_titles


def _blank_page_titles(
    printout: Printout, titles: list[_NumberedRow], dated_titles: set[str]
) -> list[re.Match[str]]:
    """Blank the page number of each title, and the date of those in `dated_titles`. Return those dates.

    A title also begins a page, unless one has begun just above it.
    """
    dates = []
    for title in titles:
        if title.date and title.title in dated_titles:
            printout.rows[title.row] = _blanked(title.date)
            dates.append(title.date)
        else:
            printout.rows[title.row] = title.text
        printout.page_number_rows.add(title.row)
        if printout.page_starts.isdisjoint(range(title.row - _ROWS_ABOVE_PAGE_NUMBER, title.row)):
            printout.page_starts.add(title.row)
    return dates


def _numbered_rows(printout: Printout) -> Iterator[_NumberedRow]:
    """Yield each row that may be a page title, with its page number blanked and its likeliest run date.

    The page number must end the line, as in "TANK 4   PAGE 2", or begin a line that has no other number, as
    in "PAGE 2   SURVEY". A date or time in the row is ignored in this test.
    """
    for row in printout.rows_mentioning("PAGE"):
        text = printout.rows[row]
        page_number = _PAGE_NUMBER.search(text) if len(text) <= _LONGEST_ROW else None
        if page_number is None:
            continue
        text = _blanked(page_number)
        date = _likeliest_run_date(text, page_number.start())
        words = _blanked(date) if date else text
        before, after = words[: page_number.start()], words[page_number.end() :]
        begins_line = not before.strip(_ORNAMENT)
        ends_line = not after.strip(_ORNAMENT)
        only_words_follow = after.startswith("  ") and not re.search("[0-9]", after)
        if ends_line or (begins_line and only_words_follow):
            is_certain_title = begins_line or before.endswith(_WIDE_GAP) or row in printout.page_starts
            # Of two dates that both stand apart, one may be the program's release.
            days = {_day(candidate) for candidate in _dates_and_times(text) if _is_own_field(candidate)}
            yield _NumberedRow(
                row, text, date, has_run_date=len(days) == 1, is_certain_title=is_certain_title
            )


def _likeliest_run_date(title: str, page_number_column: int) -> re.Match[str] | None:
    """Return the date or time of a title that is nearest its page number, preferring a field of its own."""
    return min(
        _dates_and_times(title),
        key=lambda date: (not _is_own_field(date), abs(date.end() - page_number_column)),
        default=None,
    )


@lru_cache(maxsize=16)
def _dates_and_times(title: str) -> list[re.Match[str]]:
    """Return the dates and times in a page's title. Most pages have the same title, hence the cache."""
    return list(re.finditer(_IN_HEADER, title))


@lru_cache(maxsize=16)
def _is_own_field(date: re.Match[str]) -> bool:
    """Return whether a date in a page's title is set off from the words on both sides, as a run date is.

    A date that the words lead to, as in "LEVELS ON  05/17/73", is part of the title. So is a time alone.
    """
    before, after = date.string[: date.start()], date.string[date.end() :]
    if not _date_part(date):
        return False
    previous_field = re.split(r"\s{3}|/", before.rstrip())[-1]
    if _MEASURED.search(previous_field) or _LEADS_TO_DATE.search(before) or _RELEASE.search(before):
        return False
    clear_before = (
        not before.strip() or before.endswith(_WIDE_GAP) or before.rstrip()[-1] in _FIELD_SEPARATORS
    )
    clear_after = not after.strip() or after.startswith(_WIDE_GAP) or after.lstrip()[0] in _FIELD_SEPARATORS
    return clear_before and clear_after


def _blank_closing_dates(printouts: Sides[Printout], run_dates: Sides[re.Match[str]]) -> int:
    """Blank the bare DATE rows that repeat the run date, and the TIME rows beside them. Return their count.

    Nothing is blanked unless the two runs have different dates, and the same number of such rows.

    Some programs end with rows such as "DATE 05/17/73" and "TIME 14:20". `run_dates` has each printout's run
    date.
    """
    days = Sides(_day(run_dates.expected), _day(run_dates.actual))
    rows = Sides(*map(_closing_date_rows, printouts, days))
    if days.expected == days.actual or len(rows.expected) != len(rows.actual):
        return 0
    for printout, side_rows in zip(printouts, rows, strict=True):
        for row in side_rows:
            printout.rows[row] = ""
    return len(rows.expected) + len(rows.actual)


def _closing_date_rows(printout: Printout, run_day: tuple[int, ...]) -> list[int]:
    """Return the rows that have only DATE and the run's day, and their neighbours with only a TIME."""
    texts = printout.rows
    rows = []
    for row in printout.rows_mentioning("DATE"):
        date = re.fullmatch(_CLOSING_DATE, texts[row])
        if date and _day(date) == run_day:
            rows.append(row)
            for neighbour in (row - 1, row + 1):
                if 0 <= neighbour < len(texts) and re.fullmatch(_CLOSING_TIME, texts[neighbour]):
                    rows.append(neighbour)
    return rows


def _date_part(stamp: re.Match[str]) -> str | None:
    """Return the date of a matched date and time, or None if it is only a time."""
    return stamp["date"] or stamp["date_after_time"]


@lru_cache(maxsize=16)
def _day(stamp: re.Match[str]) -> tuple[int, ...]:
    """Return a key for a date that does not depend on its format: its numbers, sorted, without the century.

    "MAY 17, 95" and "5/17/1995" both give (5, 17, 95). A time without a date gives its own numbers.
    """
    date = _date_part(stamp)
    text = re.sub(_CLOCK, "", date).upper() if date else stamp["when"]
    months = [number for number, name in enumerate(_MONTHS, 1) if name in text]
    numbers = [int(digits) % 100 for digits in re.findall("[0-9]+", text)]
    return tuple(sorted(months + numbers))


def _label_of(stamp: re.Match[str]) -> str:
    """Return the words that come before the date or time in a labelled stamp, such as PRINTED ON."""
    return stamp.string[stamp.start() : stamp.start("when")].strip()


def _blanked(match: re.Match[str], text: str | None = None) -> str:
    """Return `text` with blanks in the columns of the match. By default it is the text that was searched."""
    if text is None:
        text = match.string
    return text[: match.start()] + " " * len(match[0]) + text[match.end() :]
