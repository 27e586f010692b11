"""Format a verdict and its details as one self-contained HTML page."""

from dataclasses import replace
from urllib.parse import quote

from ..writing.ci_report import CiItem, CiReport
from ..writing.differences import ShownDifference
from ..writing.digits import split_at_marks
from ..writing.fitting import fit_pages
from ..writing.pages import render
from ..writing.register_links import RegisterLinks
from .model import Verdict

UNFOLDED_DIFFERENCES = 20  # For each item. The others are shown after a click.
DIFFERENCES_ABOVE_PAGES = 5  # The facing pages have them all, but may be very long.


def verdict_page(report: CiReport, verdict: Verdict) -> str:
    """Return the page that has the verdict, the worst difference, what was run, and then each item."""
    detailed_groups = {}
    for group, items in report.groups().items():
        if detailed := [item for item in items if _has_details(item)]:
            detailed_groups[group] = detailed
    return render(
        "verdict.html",
        title=report.title,
        report=report,
        verdict=verdict,
        status=_banner_class(verdict),
        worst=report.worst or _worst_of_items(report),
        summary=_summary_lines(report, verdict),
        table_items=_table_items(report),
        detailed_groups=detailed_groups,
        anchors={item.name: _anchor(item) for item in report.items if _has_details(item)},
        unfolded_differences=UNFOLDED_DIFFERENCES,
        differences_above_pages=DIFFERENCES_ABOVE_PAGES,
        split_at_marks=split_at_marks,
        fit_pages=fit_pages,
        links=RegisterLinks(),
    )


def _banner_class(verdict: Verdict) -> str:
    """Return the CSS class that colours the banner."""
    if not verdict.passed:
        return "failed"
    return "partial" if verdict.partial else "passed"


def _worst_of_items(report: CiReport) -> ShownDifference | None:
    """Return the largest of the items' worst differences, with the name of its item if there are several."""
    candidates = [item for item in report.items if item.differences]
    if not candidates:
        return None
    item = max(candidates, key=lambda item: item.differences[0].size)
    worst = item.differences[0]
    return replace(worst, headline=f"In {item.name}: {worst.headline}") if report.summary else worst


def _summary_lines(report: CiReport, verdict: Verdict) -> list[str]:
    """Return the report's summary without the lines that the banner has.

    An indented line is joined to the one before. A report without a summary has only one item, whose message
    takes its place.
    """
    lines = report.summary or [line for item in report.items for line in item.message.splitlines()]
    banner_lines = str(verdict).splitlines()
    points: list[str] = []
    for line in lines:
        if line.startswith(" ") and points:
            points[-1] += f"\n{line}"
        elif line not in banner_lines:
            points.append(line)
    return points


def _table_items(report: CiReport) -> list[CiItem]:
    """Return the items for the table of results, failures first.

    A report with an overview, as that of `verify`, lists its items there. The table then has only those whose
    message would be shown nowhere else. A report without a summary has one item, and needs no table.
    """
    if report.overviews:
        return [item for item in report.items if not _has_details(item)]
    if not report.summary:
        return []
    return sorted(report.items, key=lambda item: item.status != "failed")


def _has_details(item: CiItem) -> bool:
    """Return whether an item has more to show than its message, and so gets a section of its own."""
    return bool(item.facing or item.differences or item.table)


def _anchor(item: CiItem) -> str:
    """Return the id of an item's section. The prefix keeps a user's name apart from the page's own ids."""
    return "item-" + quote(item.name, safe="", errors="backslashreplace")
