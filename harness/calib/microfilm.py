"""The frames of the microfilm as SVG and PNG.

A deck of twenty cases has some seventy frames, which matplotlib would take half a minute to draw.
"""

import io
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby

from PIL import Image, ImageDraw, ImageFont

from ...port.runtime.film import Drawing
from ..writing.html import escape
from ..writing.report import Picture
from ..writing.report.lettering import MONO, MONO_WIDTH, drawable
from .film import PITCH, Frame, Point, frames

CELL = 11  # Pixels to a character.
SCALE = CELL / PITCH
LEFT, TOP, RIGHT, BOTTOM = 0.05, 1.025, 1.36, 0.055  # The part of the frame that is shown.
WIDTH, HEIGHT = round((RIGHT - LEFT) * SCALE), round((TOP - BOTTOM) * SCALE)
FONT_SIZE = 16.5
GLYPH = FONT_SIZE * MONO_WIDTH  # A little narrower than its cell.
STROKE, FAINT = 1.5, 200
FINE = 2  # Pillow does not smooth lines, so they are drawn larger and reduced.


def microfilm(drawings: Sequence[Drawing]) -> list[Picture]:
    return [
        Picture(
            f"microfilm/frame-{number:03}", f"Frame {number}: {_title(frame)}", "", _svg(frame), _png(frame)
        )
        for number, frame in enumerate(frames(drawings), 1)
    ]


def _title(frame: Frame) -> str:
    """ELIPS says on its first line what it shows, and on its last how many points; GRAFT, on its last."""
    first, *_, last = _heading(frame)
    if "PLOT OF" in last:
        return last.lower().replace(" plot of", ", plot of")
    return first.lower().replace(" pointing", ", pointing") + ", pooled" * last.startswith("1 POINTS")


def _heading(frame: Frame) -> list[str]:
    """The lines at the head of the frame, from the top."""
    words = [word for word in frame.texts if word[0][1] in frame.heading_rows and word[0][0] > frame.left]
    words.sort(key=lambda word: (-word[0][1], word[0][0]))
    rows = (" ".join(text for _, text in row) for _, row in groupby(words, lambda word: word[0][1]))
    return [" ".join(row.split()) for row in rows]


def _pixel(point: Point) -> Point:
    return (point[0] - LEFT) * SCALE, (TOP - point[1]) * SCALE


def _lettering(frame: Frame) -> Iterator[tuple[float, float, str]]:
    """Each text from its first mark on, with the left end of its baseline."""
    for at, written in frame.texts:
        x, y = _pixel(at)
        text = drawable(written, MONO).rstrip()
        x += CELL * (len(text) - len(text.lstrip())) - GLYPH / 2
        # The middle of a plus sign or an asterisk marks a point, and is not that of a capital.
        middle = {"+": 0.313, "*": 0.514}.get(text, 0.365) * FONT_SIZE
        if text and -WIDTH < x < WIDTH and -CELL < y < HEIGHT + CELL:
            yield x, y + middle, text.lstrip()


def _svg(frame: Frame) -> str:
    def path(lines: list[list[Point]], grey: int) -> str:
        steps = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in map(_pixel, line)) for line in lines)
        return (
            f'<path d="{steps}" fill="none" stroke="rgb({grey},{grey},{grey})" stroke-width="{STROKE}" '
            'stroke-linejoin="round"/>'
        )

    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" xml:space="preserve" '
            f'font-family="\'DejaVu Sans Mono\', Menlo, monospace" font-size="{FONT_SIZE}">',
            f"<title>{escape('. '.join(_heading(frame)))}</title>",
            '<rect width="100%" height="100%" fill="white"/>',
            path(frame.faint_lines, FAINT),
            path(frame.lines, 0),
            *(
                f'<text x="{x:.1f}" y="{y:.1f}" textLength="{CELL * (len(text) - 1) + GLYPH:.1f}">'
                f"{escape(text)}</text>"
                for x, y, text in _lettering(frame)
            ),
            "</svg>\n",
        ]
    )


@cache
def _glyph(character: str) -> Image.Image:
    """A mask of three cells by three, with the character's baseline at the foot of the middle one."""
    font = ImageFont.truetype(MONO, FONT_SIZE * FINE, layout_engine=ImageFont.Layout.BASIC)
    cell = CELL * FINE
    mask = Image.new("L", (3 * cell, 3 * cell))
    ImageDraw.Draw(mask).text((cell, 2 * cell), character, 255, font, "ls")
    return mask


def _png(frame: Frame) -> bytes:
    image = Image.new("L", (WIDTH * FINE, HEIGHT * FINE), 255)
    beam = ImageDraw.Draw(image)
    for lines, grey in ((frame.faint_lines, FAINT), (frame.lines, 0)):
        for line in lines:
            points = [(round(x * FINE), round(y * FINE)) for x, y in map(_pixel, line)]
            beam.line(points, grey, round(STROKE * FINE))
    for x, y, text in _lettering(frame):
        for k, character in enumerate(text):
            corner = round((x + (k - 1) * CELL) * FINE), round((y - 2 * CELL) * FINE)
            beam.bitmap(corner, _glyph(character), 0)
    file = io.BytesIO()
    image.reduce(FINE).save(file, "PNG", compress_level=3)
    return file.getvalue()
