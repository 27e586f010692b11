"""Write a printout as a PDF of line-printer pages. Lengths are in points."""

import io
from collections.abc import Sequence
from datetime import datetime

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ....port.escaping import visible
from .lettering import MONO, MONO_WIDTH, drawable
from .sheets import COLUMN_WIDTH, MARGIN, PRINTER_COLUMNS, SHEET_HEIGHT, SHEET_WIDTH, Sheet

FONT_NAME = "fanfold-mono"
FONT_SIZE = 9.5  # A printer's type was squat, so this size is stretched to ten characters an inch.
BASELINE = 2.5  # Above the bottom of a line.
LEFT_MARGIN = (SHEET_WIDTH - PRINTER_COLUMNS * COLUMN_WIDTH) / 2

PAPER_FORM = "paper"  # The PDF's name for the background, which is stored once and used by every page.
EDGE_WIDTH = 36  # Of the tear-off strips that have the sprocket holes.
HOLE_SPACING = 36
HOLE_RADIUS = 5.6
BAR_HEIGHT = 36
BAR_COLOUR = (0.87, 0.95, 0.87)


def printout_pdf(sheets: Sequence[Sheet], title: str, date: datetime, green_bars: bool) -> bytes:
    """Return a PDF with a page for each sheet, on green-bar paper if `green_bars`.

    The same arguments always give the same bytes.
    """
    if FONT_NAME not in pdfmetrics.getRegisteredFontNames():
        pdfmetrics.registerFont(TTFont(FONT_NAME, MONO))
    file = io.BytesIO()
    canvas = Canvas(file, (SHEET_WIDTH, SHEET_HEIGHT), pageCompression=1, invariant=1)
    canvas.setTitle(visible(title))
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("fanfold")
    canvas.setDateFormatter(lambda *_: f"D:{date.year:04}{date:%m%d%H%M%S}")
    if green_bars:
        _define_paper(canvas)
    for sheet in sheets:
        if green_bars:
            canvas.doForm(PAPER_FORM)
        _draw_text(canvas, sheet)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _draw_text(canvas: Canvas, sheet: Sheet) -> None:
    """Draw the text of a sheet. If a line is longer than the printer's, narrow all the type until it fits."""
    layers = [(line.bottom, drawable(text, MONO)) for line in sheet for text in line.layers]
    longest = max(len(text) for _, text in layers)
    column_width = COLUMN_WIDTH * PRINTER_COLUMNS / max(PRINTER_COLUMNS, longest)
    text_object = canvas.beginText()
    text_object.setFont(FONT_NAME, FONT_SIZE)
    text_object.setHorizScale(100 * column_width / (FONT_SIZE * MONO_WIDTH))
    for bottom, text in layers:
        text_object.setTextOrigin(LEFT_MARGIN, SHEET_HEIGHT - bottom + BASELINE)
        text_object.textOut(text)
    canvas.drawText(text_object)


def _define_paper(canvas: Canvas) -> None:
    """Store the background as `PAPER_FORM`: green bars, sprocket holes, and a perforation along each edge."""
    canvas.beginForm(PAPER_FORM)

    canvas.setFillColorRGB(*BAR_COLOUR)
    bar_width = SHEET_WIDTH - 2 * EDGE_WIDTH
    for top in range(SHEET_HEIGHT - MARGIN, MARGIN, -2 * BAR_HEIGHT):
        canvas.rect(EDGE_WIDTH, top - BAR_HEIGHT, bar_width, BAR_HEIGHT, stroke=0, fill=1)

    canvas.setFillGray(0.88)
    canvas.setStrokeGray(0.7)
    canvas.setLineWidth(0.4)
    for y in range(HOLE_SPACING // 2, SHEET_HEIGHT, HOLE_SPACING):
        for x in (EDGE_WIDTH / 2, SHEET_WIDTH - EDGE_WIDTH / 2):
            canvas.circle(x, y, HOLE_RADIUS, fill=1)

    canvas.setDash([2, 2])
    for x in (EDGE_WIDTH, SHEET_WIDTH - EDGE_WIDTH):
        canvas.line(x, 0, x, SHEET_HEIGHT)

    canvas.endForm()
