"""Where each line of a printout falls on fanfold paper. Lengths are points, 72 to the inch."""

from collections.abc import Sequence
from typing import NamedTuple

from ..printout import SPACING, paper_lines

WIDTH, HEIGHT = 14.875 * 72, 11 * 72
MARGIN = 18  # Above and below, which leaves 63 lines at six to the inch: CALIB's longest page.
COLUMNS, PITCH = 136, 7.2
USUAL_LEADING = 12


class SheetLine(NamedTuple):
    """`foot` is measured from the top of the sheet. `text` shows the `strikes` merged."""

    foot: int
    text: str
    strikes: tuple[str, ...]


def split_into_sheets(printer: Sequence[str]) -> list[list[SheetLine]]:
    """A sheet on which nothing is printed is left out."""
    leadings = [USUAL_LEADING]
    for written in printer:
        leadings.append(72 // SPACING[written[0]] if written[:1] in SPACING else leadings[-1])
    pages: list[list[SheetLine]] = [[]]
    foot, leading = MARGIN, USUAL_LEADING
    for line in paper_lines(printer):
        if line.sources:
            leading = leadings[line.sources[0]]
        foot += leading
        if line.new_page or foot > HEIGHT - MARGIN:
            pages.append([])
            foot = MARGIN + leading
        if line.sources and printer[line.sources[0]][:1] == "2":  # Skip to the last line.
            foot = HEIGHT - MARGIN
        strikes = tuple(text for index in line.sources if (text := printer[index][1:].rstrip()))
        pages[-1].append(SheetLine(foot, line.text.rstrip(), strikes))
    return [page for page in pages if any(line.strikes for line in page)]
