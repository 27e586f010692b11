"""Place the lines of a printout on sheets of fanfold paper. Lengths are in points."""

from collections.abc import Sequence
from typing import NamedTuple

from ..printout import LAST_LINE_OF_PAGE, LINES_PER_INCH, paper_lines

POINTS_PER_INCH = 72
SHEET_WIDTH = 14.875 * POINTS_PER_INCH
SHEET_HEIGHT = 11 * POINTS_PER_INCH
MARGIN = 18  # Above and below. This leaves 63 lines at six to the inch, which is CALIB's longest page.
PRINTER_COLUMNS = 136
COLUMN_WIDTH = 7.2  # Ten characters to the inch.
DEFAULT_LINE_HEIGHT = 12  # Six lines to the inch.


class SheetLine(NamedTuple):
    """A line on a sheet.

    `bottom` is the distance from the top of the sheet to the bottom of the line. `layers` are the texts that
    were printed there, one over another, and `text` shows them merged.
    """

    bottom: int
    text: str
    layers: tuple[str, ...]


Sheet = Sequence[SheetLine]


def split_into_sheets(printer: Sequence[str]) -> list[Sheet]:
    """Return the sheets that the written lines `printer` fill, leaving out any sheet that stays blank."""
    line_heights = _line_heights(printer)
    lowest_bottom = SHEET_HEIGHT - MARGIN
    sheets: list[list[SheetLine]] = [[]]
    bottom = MARGIN
    line_height = DEFAULT_LINE_HEIGHT
    for line in paper_lines(printer):
        written = [printer[index] for index in line.sources]
        if written:
            line_height = line_heights[line.sources[0]]
        bottom += line_height
        if line.new_page or bottom > lowest_bottom:
            sheets.append([])
            bottom = MARGIN + line_height
        if written and written[0].startswith(LAST_LINE_OF_PAGE):
            bottom = lowest_bottom
        texts = (source[1:].rstrip() for source in written)  # Without the carriage control.
        layers = tuple(text for text in texts if text)
        sheets[-1].append(SheetLine(bottom, line.text.rstrip(), layers))
    return [sheet for sheet in sheets if any(line.layers for line in sheet)]


def _line_heights(printer: Sequence[str]) -> list[int]:
    """Return the line height that is in force when each written line reaches the printer."""
    heights = []
    height = DEFAULT_LINE_HEIGHT
    for line in printer:
        heights.append(height)
        control = line[:1]
        if control in LINES_PER_INCH:
            height = POINTS_PER_INCH // LINES_PER_INCH[control]
    return heights
