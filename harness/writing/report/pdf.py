"""The printout as a PDF of line-printer pages."""

import io
from collections.abc import Sequence
from datetime import datetime

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ..html import visible
from .lettering import MONO, MONO_WIDTH, drawable
from .sheets import COLUMNS, HEIGHT, MARGIN, PITCH, WIDTH, SheetLine

FONT = "fanfold-mono"
SIZE = 9.5  # A printer's type was squat: this is stretched to ten characters an inch.
STRIP = 36  # The edge with the sprocket holes; also the pitch of the holes, and the height of a bar.


def printout_pdf(pages: Sequence[Sequence[SheetLine]], title: str, date: datetime, green_bars: bool) -> bytes:
    if FONT not in pdfmetrics.getRegisteredFontNames():
        pdfmetrics.registerFont(TTFont(FONT, MONO))
    file = io.BytesIO()
    canvas = Canvas(file, (WIDTH, HEIGHT), pageCompression=1, invariant=1)
    canvas.setTitle(visible(title))
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("fanfold")
    canvas.setDateFormatter(lambda *_: f"D:{date.year:04}{date:%m%d%H%M%S}")
    if green_bars:
        _green_bars(canvas)
    for page in pages:
        if green_bars:
            canvas.doForm("paper")
        _print(canvas, page)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _print(canvas: Canvas, page: Sequence[SheetLine]) -> None:
    strikes = [(line.foot, drawable(text, MONO)) for line in page for text in line.strikes]
    # A line that is longer than the printer's narrows its page, so that nothing runs off the paper.
    pitch = PITCH * COLUMNS / max(COLUMNS, *(len(text) for _, text in strikes))
    printed = canvas.beginText()
    printed.setFont(FONT, SIZE)
    printed.setHorizScale(100 * pitch / (SIZE * MONO_WIDTH))
    for foot, text in strikes:
        printed.setTextOrigin((WIDTH - COLUMNS * PITCH) / 2, HEIGHT - foot + 2.5)
        printed.textOut(text)
    canvas.drawText(printed)


def _green_bars(canvas: Canvas) -> None:
    canvas.beginForm("paper")
    canvas.setFillColorRGB(0.87, 0.95, 0.87)
    for top in range(HEIGHT - MARGIN, MARGIN, -2 * STRIP):
        canvas.rect(STRIP, top - STRIP, WIDTH - 2 * STRIP, STRIP, stroke=0, fill=1)
    canvas.setFillGray(0.88)
    canvas.setStrokeGray(0.7)
    canvas.setLineWidth(0.4)
    for y in range(STRIP // 2, HEIGHT, STRIP):
        for x in (STRIP / 2, WIDTH - STRIP / 2):
            canvas.circle(x, y, 5.6, fill=1)
    canvas.setDash([2, 2])
    for x in (STRIP, WIDTH - STRIP):
        canvas.line(x, 0, x, HEIGHT)
    canvas.endForm()
