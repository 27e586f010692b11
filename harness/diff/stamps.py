"""Run dates, run times and page numbers, which are blanked before the comparison."""

import re
from collections.abc import Sequence

from .printout import Printout

_N = "[0-9?]"
_MONTH = r"(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)[A-Z]{0,6}\.?"
_CLOCK = rf"{_N}{{1,2}}: ?{_N}{{1,2}}(?:: ?{_N}{{1,2}}(?:\.{_N}+)?)?(?: ?[AP]M\b|Z\b| UTC\b| GMT\b)?"
_DATE = (
    r"(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]{0,6},? +)?"
    rf"(?:{_N}{{1,4}}/ ?{_N}{{1,2}}/ ?{_N}{{1,4}}|{_N}{{1,4}}-{_N}{{1,2}}-{_N}{{2,4}}"
    rf"|{_N}{{1,2}}\.{_N}{_N}\.{_N}{{2,4}}|{_N}{{1,2}}[- ]?{_MONTH}[- ]?{_N}{{2,4}}"
    rf"|{_MONTH} +{_N}{{1,2}},? +(?:{_CLOCK} )?{_N}{{2,4}})"
)
_HOURS = rf"{_N}{{1,2}} *HRS?\.? *{_N}{{1,2}} *MINS?\b"
_MOMENT = rf"(?:{_DATE}(?:T{_CLOCK})?|{_CLOCK}|{_HOURS})(?!\.?{_N})\.?"
_MOMENTS = rf"{_MOMENT}(?:[ ,]*(?:(?:AT|ON|TIME)[ :=]*)?{_MOMENT})?"
# A bare RUN must stand alone: CALIBRATION RUN ON 9/11/71 is a date of measurement.
_ALONE = r"(?<![A-Z0-9] )(?<![A-Z0-9])"
_LABEL = (
    r"\b(?:DATE|TIME) +OF +(?:(?:COMPUTER|THIS) +)?RUN(?: +IS)?"
    r"|\b(?:COMPUTER|PROGRAM|JOB) +RUN(?: +(?:ON|AT|DATE))?"
    rf"|{_ALONE}RUN +(?:ON|AT|DATE)|\b(?:PRINTED|GENERATED|EXECUTED|COMPILED)(?: +(?:ON|AT))?"
)
# These two are slow to compile, so that waits until a line needs them.
_RUN_DATE = rf"(?i)(?:{_LABEL})[ :=]*{_MOMENTS}(?: +RUN +TIME[ :=]*{_MOMENT})?"
_HEADER_DATE = rf"(?i)(?:\b(?:DATE|TIME)[ :=]*)?(?<![0-9?.]){_MOMENTS}"
_MEASURED = re.compile(r"MEASUR|OBSERV|SAMPL|CALIBRATED|CALIBRATION (?:DATE|RUN)|TAKEN|SURVEY|DATA\b", re.I)
_PAGE = re.compile(rf"\bPAGE *+(?:NO\.?|NUMBER)?[ :=]*{_N}+(?: +OF +{_N}+)?(?![.0-9?/])", re.IGNORECASE)
_HINT = re.compile("RUN|PRINTED|GENERATED|EXECUTED|COMPILED")


def may_be_stamped(*texts: str) -> bool:
    """Every stamp has one of these letters. A table of bare numbers is ruled out at the speed of memchr."""
    return any(letter in text for text in texts for letter in "UGTMugtm")


def blank_stamps(printouts: Sequence[Printout]) -> tuple[int, int]:
    """Blank the stamps in place, and count the run dates and the page numbers."""
    dates, pages = 0, 0
    found: list[list[tuple[int, str, int, bool]]] = []
    emptied = [False] * len(printouts)
    for k, printout in enumerate(printouts):
        found.append([])
        for row in printout.worded:
            text = printout.rows[row]
            upper = text.upper()
            if _HINT.search(upper):
                text, count = re.subn(_RUN_DATE, _blank, text)
                printout.rows[row], dates = text, dates + count
                emptied[k] = emptied[k] or count > 0
            if "PAGE" in upper and (header := _as_header(text)):
                rest, count, set_off = header
                found[k].append((row, rest, count, set_off or row in printout.tops))
    # SEE PAGE 12 is data. A title is a header if, anywhere, it tops a page or stands apart from its number.
    titles = {"".join(rest.split()) for side in found for _, rest, _, sure in side if sure}
    for k, printout in enumerate(printouts):
        for row, rest, count, _ in found[k]:
            if "".join(rest.split()) in titles:
                printout.rows[row], dates, pages = rest, dates + count, pages + 1
                printout.numbered.add(row)
                if not printout.tops.intersection(range(row - 3, row)):
                    printout.tops.add(row)
                emptied[k] = True
        if emptied[k]:
            printout.drop_blank_rows()
    return dates, pages


def _as_header(text: str) -> tuple[str, int, bool] | None:
    """The line without page number and dates, how many dates it had, and whether the number stands apart."""
    page = _PAGE.search(text)
    if page is None:
        return None
    rest, count = _PAGE.sub(_blank, text, count=1), 0
    for moment in re.finditer(_HEADER_DATE, rest):
        if not _MEASURED.search(text, max(0, moment.start() - 40), moment.start()):
            rest, count = rest[: moment.start()] + _blank(moment) + rest[moment.end() :], count + 1
    before, after = rest[: page.start()], rest[page.end() :]
    # The number ends the line, or begins one that has no other number.
    if after.strip(" -*") and (before.strip(" -*") or re.search("[0-9]", after) or after[:2] != "  "):
        return None
    return rest, count, not before.strip(" -*") or before.endswith(("  ", "\t"))


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])
