"""Run dates, run times and page numbers, which are blanked before the comparison.

A date or a time can be a result, so it is a stamp only where its label or its place says so.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..model import Stamps
from .printout import Printout

_N = "[0-9?]"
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
_AND = r"(?:[ ,]*(?:AT|ON|TIME|DATE|T)[ :=]*|[ ,]{0,3})"
_MOMENT = rf"(?:(?P<date>{_DATE})(?: *{_AND}{_TIME})?|{_TIME}(?:{_AND}(?P<later>{_DATE}))?){_END}"
# These labels can only mean the run. The others must begin a phrase: FLOW GENERATED AT 14:20 is a result.
_OPENS = r"(?<![A-Z0-9] )(?<![A-Z0-9])"
_SURE_LABEL = (
    r"\b(?:DATE|TIME) +OF +(?:COMPUTER|THIS) +RUN(?: +IS)?"
    r"|\b(?:COMPUTER|PROGRAM|JOB) +RUN(?: +(?:ON|AT|DATE))?"
    rf"|{_OPENS}(?:RUN +DATE|(?:DATE|TIME) +OF +RUN(?: +IS)?)"
)
_LABEL = (
    rf"{_OPENS}(?:(?:THIS +)?(?:OUTPUT|REPORT|LISTING|PRINTOUT|FILE|PROGRAM|JOB|RESULTS|DATE) +(?:WAS +)?)?"
    r"(?:RUN +(?:ON|AT)|(?:PRINTED|GENERATED|EXECUTED|COMPILED)(?: +(?:ON|AT))?)"
)
# These are slow to compile, so that waits until a line needs them.
_LABELLED = rf"(?i)(?:(?P<sure>{_SURE_LABEL})|{_LABEL})[ :=]*(?P<when>{_MOMENT})(?: +RUN +TIME[ :=]*{_TIME})?"
_IN_HEADER = rf"(?i)(?:\b(?:DATE|TIME)[ :=]*)?(?<![0-9?.:A-Z])(?P<when>{_MOMENT})"
_CLOSING_DATE = rf"(?i)\s*DATE[ :=]*(?P<when>{_MOMENT})\s*"
_CLOSING_TIME = rf"(?i)\s*(?:(?:START|END) +)?TIME[ :=]*{_TIME}\s*"
_MEASURED = re.compile(r"MEASUR|OBSERV|SAMPL|CALIBRATED|CALIBRATION (?:DATE|RUN)|TAKEN|SURVEY|DATA\b", re.I)
_LEADS_TO_IT = re.compile(r"(?:\b(?:OF|ON|AT|FOR|FROM|TO|DATE|TIME|DAY|EPOCH)|[=:])\s*$|ED {1,3}$", re.I)
_RESULT = re.compile(r"(?<![A-Z0-9.])(?<!VERSION )(?<!RELEASE )(?<!\bV )[0-9]*\.[0-9]+(?![.0-9])", re.I)
_PAGE = re.compile(rf"\bPAGE *+(?:NO\.?|NUMBER)?[ :=]*{_N}+(?: +OF +{_N}+)?(?![.0-9?/])", re.IGNORECASE)
_LONGEST = 400


class _Header(NamedTuple):
    row: int
    rest: str  # The row without its page number.
    moment: re.Match[str] | None  # The date or time nearest to that number.
    set_apart: bool  # Whether that stands as a field of its own.
    sure: bool  # Whether the row tops a page, or the number stands apart.


def blank_stamps(printouts: Sequence[Printout]) -> Stamps:
    """Blank the stamps of two printouts in place."""
    dates = [_blank_labelled(printout) for printout in printouts]
    headers = [list(_headers(printout)) for printout in printouts]
    # SEE PAGE 12 is data. A title is a header if, anywhere, it tops a page or stands apart from its number.
    titles = {_title(header) for side in headers for header in side if header.sure}
    stamped = {_title(header) for side in headers for header in side if header.set_apart}
    headers = [[header for header in side if _title(header) in titles] for side in headers]
    # A run has one date. One that changes from page to page is that of the results.
    steady = all(
        len({_day(h.moment) for h in side if h.moment and _title(h) in stamped and "?" not in h.moment[0]})
        < 2
        for side in headers
    )
    for k, printout in enumerate(printouts):
        for header in headers[k]:
            printout.rows[header.row] = header.rest
            if header.moment and steady and _title(header) in stamped:
                printout.rows[header.row] = _without(header.moment)
                dates[k].append(header.moment)
            printout.numbered.add(header.row)
            if not printout.tops.intersection(range(header.row - 3, header.row)):
                printout.tops.add(header.row)
    closing = _blank_closing(printouts, dates) if all(dates) else 0
    for k, printout in enumerate(printouts):
        if dates[k] or headers[k]:
            printout.drop_blank_rows()
    one, other = (" ".join(side[0]["when"].split()) if side else "" for side in dates)
    return Stamps(sum(map(len, dates)) + closing, sum(map(len, headers)), (one, other))


def _blank_labelled(printout: Printout) -> list[re.Match[str]]:
    sure, likely = [], []
    for row in printout.mentioning("RUN", "PRINTED", "GENERATED", "EXECUTED", "COMPILED"):
        if len(text := printout.rows[row]) < _LONGEST:
            for found in re.finditer(_LABELLED, text):
                rest = _without(found)
                if found["sure"]:
                    sure.append((row, found))
                # Beside a result it may be the time of that result, and a time alone may be one itself.
                elif not _RESULT.search(rest) and (
                    found["date"] or found["later"] or not rest.strip() or _PAGE.search(rest)
                ):
                    likely.append((row, found))
    days: dict[str, set[object]] = {}
    for _, found in likely:
        days.setdefault(_label_of(found), set()).add(_day(found))
    stamps = sure + [(row, found) for row, found in likely if len(days[_label_of(found)]) == 1]
    for row, found in stamps:
        printout.rows[row] = _without(found, printout.rows[row])
    return [found for _, found in stamps]


def _headers(printout: Printout) -> Iterator[_Header]:
    for row in printout.mentioning("PAGE"):
        text = printout.rows[row]
        if len(text) > _LONGEST or not (page := _PAGE.search(text)):
            continue
        rest = _without(page)
        moments = _moments(rest)
        moment = min(
            moments,
            key=lambda found: (not _is_set_apart(found), abs(found.end() - page.start())),
            default=None,
        )
        bare = _without(moment) if moment else rest
        before, after = bare[: page.start()], bare[page.end() :]
        # The number ends the line, or begins one that has no other number.
        if after.strip(" -*") and (before.strip(" -*") or re.search("[0-9]", after) or after[:2] != "  "):
            continue
        sure = not before.strip(" -*") or before.endswith(("  ", "\t")) or row in printout.tops
        yield _Header(row, rest, moment, moment is not None and _is_set_apart(moment), sure)


@lru_cache(maxsize=16)
def _moments(header: str) -> list[re.Match[str]]:
    return list(re.finditer(_IN_HEADER, header))


@lru_cache(maxsize=16)
def _is_set_apart(moment: re.Match[str]) -> bool:
    """A run's date is a field of its own in the header. One that the title leads to belongs to the title."""
    before, after = moment.string[: moment.start()], moment.string[moment.end() :]
    if not (moment["date"] or moment["later"]):
        return False
    if _MEASURED.search(re.split(r"\s{3}|/", before.rstrip())[-1]) or _LEADS_TO_IT.search(before):
        return False
    opens = not before.strip() or before.endswith(("  ", "\t")) or before.rstrip()[-1] in "/|*-"
    return opens and (not after.strip() or after.startswith(("  ", "\t")) or after.lstrip()[0] in "/|*-")


def _blank_closing(printouts: Sequence[Printout], dates: Sequence[list[re.Match[str]]]) -> int:
    """A bare DATE line, with the TIME beside it, is a stamp where it repeats a run date that has changed."""
    days = [_day(side[0]) for side in dates]
    found: list[list[int]] = [[], []]
    for k, printout in enumerate(printouts):
        rows = printout.rows
        for row in printout.mentioning("DATE"):
            date = re.fullmatch(_CLOSING_DATE, rows[row])
            if date and _day(date) == days[k]:
                beside = [near for near in (row - 1, row + 1) if 0 <= near < len(rows)]
                found[k] += [row, *(near for near in beside if re.fullmatch(_CLOSING_TIME, rows[near]))]
    if days[0] == days[1] or len(found[0]) != len(found[1]):
        return 0
    for printout, chosen in zip(printouts, found, strict=True):
        for row in chosen:
            printout.rows[row] = ""
    return 2 * len(found[0])


@lru_cache(maxsize=16)
def _day(moment: re.Match[str]) -> tuple[int, ...]:
    """The numbers of the date, or of a time that has none, in no order: MAY 17, 95 is 5/17/1995."""
    date = moment["date"] or moment["later"]
    text = re.sub(_CLOCK, "", date).upper() if date else moment["when"]
    months = [number for number, name in enumerate(_MONTHS, 1) if name in text]
    return tuple(sorted([*months, *(int(digits) % 100 for digits in re.findall("[0-9]+", text))]))


def _label_of(stamp: re.Match[str]) -> str:
    return stamp.string[stamp.start() : stamp.start("when")].strip()


def _title(header: _Header) -> str:
    return "".join((_without(header.moment) if header.moment else header.rest).split())


def _without(found: re.Match[str], text: str | None = None) -> str:
    text = found.string if text is None else text
    return text[: found.start()] + " " * len(found[0]) + text[found.end() :]
