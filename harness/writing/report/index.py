"""Build the index page of a report folder. The page embeds its pictures, and fetches nothing."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ...results import without_flags
from ..columns import Columns
from ..pages import render, svg_address
from ..register_links import RegisterLinks
from . import CARDS_FILE, PDF_FILE, RESULT_FILE, TEXT_FILE, RunReport
from .sheets import Sheet

MOST_SHEETS = 300  # The page shows no more of the printout than this.
UNFOLDED_SHEETS = 3  # Shown without a click, if the report has no summary.
MOST_ROWS = 2000  # The page shows no more of a table than this.
UNFOLDED_ROWS = 30  # A longer table starts folded.
CARD_RULER = "".join(f"{column:.>10}" for column in range(10, 81, 10))


def index_page(report: RunReport, sheets: Sequence[Sheet], green_bars: bool) -> str:
    """Return the HTML of a report's index page. `sheets` is the printout, and `green_bars` its paper."""
    warnings = [warning["message"] for warning in without_flags(report.result.get("warnings", ()))]
    errata = [effect["message"] for effect in report.result.get("errata", ())]
    distinct_notices = dict.fromkeys([*report.result.get("notices", ()), *errata])
    unfolded_count = 0 if report.summary else UNFOLDED_SHEETS
    return render(
        "report.html",
        title=report.title,
        report=report,
        files=_linked_files(report),
        warnings=warnings,
        notices=[notice for notice in distinct_notices if notice not in warnings],
        shown_rows=_shown_rows,
        most_rows=MOST_ROWS,
        unfolded_rows=UNFOLDED_ROWS,
        sheet_count=len(sheets),
        most_sheets=MOST_SHEETS,
        unfolded_sheets=sheets[:unfolded_count],
        folded_sheets=sheets[unfolded_count:MOST_SHEETS],
        green_bars=green_bars,
        card_ruler=CARD_RULER,
        svg_address=svg_address,
        links=RegisterLinks(),
    )


def _linked_files(report: RunReport) -> list[str]:
    """Return the names of the folder's main files, to which the top of the page links."""
    files = [PDF_FILE, TEXT_FILE]
    if report.cards:
        files.append(CARDS_FILE)
    files.append(RESULT_FILE)
    return files


def _shown_rows(table: Columns) -> Iterator[tuple[str, ...]]:
    """Return the first `MOST_ROWS` rows of a table."""
    return islice(zip(*table.columns.values(), strict=True), MOST_ROWS)
