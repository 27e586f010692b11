"""What the microfilm recorder would have drawn for CALIB's calls, whose meaning is inferred (CALIB-R4).

A frame is 4/3 wide and 1 high, from its lower left corner. A character is centred on its position.
Twenty cases make some seventy frames, which matplotlib would take half a minute to draw.
"""

import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby

from PIL import Image, ImageDraw, ImageFont

from ...port.runtime.film import Drawing
from ..writing.html import escape
from ..writing.report import Picture
from ..writing.report.lettering import MONO, MONO_WIDTH, drawable

Point = tuple[float, float]
PITCH = 0.009  # The widest characters with which the legends of ELIPS do not run over their numbers.
FAR = 100.0  # Frames. A wild value is held here, where the renderers can still clip it.
SYMBOL, AXES, TICK, LABEL_OFFSET = 84, 100, (102, 103), (104, 105)
NOTE = (
    "Drawn from the calls that ELIPS and GRAFT made to the film recorder. No manual of its library was "
    "found, so the type, ticks and axes are our reading (CALIB-R4)."
)
CELL = 11  # Pixels to a character.
SCALE = CELL / PITCH
LEFT, TOP, RIGHT, BOTTOM = 0.05, 1.025, 1.36, 0.055  # The part of the frame that is shown.
WIDTH, HEIGHT = round((RIGHT - LEFT) * SCALE), round((TOP - BOTTOM) * SCALE)
FONT_SIZE = 16.5
GLYPH = FONT_SIZE * MONO_WIDTH  # A little narrower than its cell.
STROKE, FAINT = 1.5, 200
FINE = 2  # Pillow does not smooth lines, so they are drawn larger and reduced.


@dataclass
class Frame:
    """`heading_rows` are the heights at which something was written before the grid, whose edge is `left`."""

    lines: list[list[Point]] = field(default_factory=list)
    faint_lines: list[list[Point]] = field(default_factory=list)
    texts: list[tuple[Point, str]] = field(default_factory=list)
    left: float = 0.0
    heading_rows: set[float] = field(default_factory=set)


def frames(drawings: Sequence[Drawing]) -> Iterator[Frame]:
    recorder = _Recorder()
    for drawing in drawings:
        if drawing.name == "PAGEG":
            yield recorder.frame
            recorder.frame = Frame()
        elif drawing.name not in ("MODESG", "EXITG"):
            recorder.obey(drawing)


class _Recorder:
    def __init__(self) -> None:
        self.frame = Frame()
        self.window = self.place = (0.0, 0.0, 4 / 3, 1.0)
        self.modes: dict[int, float] = {}
        self.symbol = "."

    def obey(self, drawing: Drawing) -> None:
        match drawing.name, drawing.values:
            case "SETSMG", (mode, *_) if mode == SYMBOL:
                self.symbol = drawing.text
            case "SETSMG", (mode, value):
                self.modes[int(mode)] = value
            case "SUBJEG", (x1, y1, x2, y2):
                self.window = x1, y1, x2, y2
            case "OBJCTG", (x1, y1, x2, y2):
                self.place = x1, y1, x2, y2
            case "GRIDG", _:
                self._grid()
            case "LABELG", (axis, step, form):
                self._labels(int(axis), step, form)
            case "LEGNDG", (x, y):
                self._write(x, y, drawing.text)
            case "NUMBRG", (x, y, form, value):
                self._write(x, y, _spelled(value, form))
            case "POINTG", values:
                for x, y in _pairs(values):
                    self._write(x, y, self.symbol)
            case "LINESG", values:
                self._join(_pairs(values))
            case _:
                raise ValueError(f"not a call of the recorder: {drawing}")

    def _at(self, x: float, y: float) -> Point:
        (left, bottom, right, top), (x1, y1, x2, y2) = self.place, self.window
        x = left + (x - x1) / (x2 - x1) * (right - left)
        y = bottom + (y - y1) / (y2 - y1) * (top - bottom)
        shrink = max(1.0, abs(x) / FAR, abs(y) / FAR)
        return x / shrink, y / shrink

    def _write(self, x: float, y: float, text: str) -> None:
        if _finite(at := self._at(x, y)):
            self.frame.texts.append((at, text))

    def _join(self, points: Sequence[Point]) -> None:
        """The beam is off to and from a point that is not a number."""
        runs: list[list[Point]] = [[]]
        for at in (self._at(x, y) for x, y in points):
            if _finite(at):
                runs[-1].append(at)
            else:
                runs.append([])
        self.frame.lines += [run for run in runs if len(run) > 1]

    def _grid(self) -> None:
        self.frame.heading_rows = {y for (_, y), _ in self.frame.texts}
        self.frame.left = self.place[0]
        x1, y1, x2, y2 = self.window
        self._join([(x1, y1), (x2, y1), (x2, y2), (x1, y2), (x1, y1)])
        if self.modes.get(AXES):
            self.frame.faint_lines += [[self._at(x1, 0), self._at(x2, 0)], [self._at(0, y1), self._at(0, y2)]]

    def _labels(self, axis: int, step: float, form: float) -> None:
        x1, y1, *_ = self.window
        low, high = self.window[axis], self.window[axis + 2]
        tick, offset = self.modes.get(TICK[axis], 0), self.modes.get(LABEL_OFFSET[axis], 0)
        for k in range(math.ceil(low / step), math.floor(high / step) + 1):
            value, text = k * step, _spelled(k * step, form).strip()
            if axis == 0:
                self._join([(value, y1), (value, y1 + tick)])
                x, y = self._at(value, y1)
                at = x - PITCH * (len(text) - 1) / 2, y + offset * PITCH
            else:
                self._join([(x1, value), (x1 + tick, value)])
                x, y = self._at(x1, value)
                at = x + PITCH * (offset - len(text) + 1), y
            self.frame.texts.append((at, text))


def _pairs(values: Sequence[float]) -> list[Point]:
    half = len(values) // 2
    return list(zip(values[:half], values[half:], strict=True))


def _finite(point: Point) -> bool:
    return all(map(math.isfinite, point))


def _spelled(value: float, form: float) -> str:
    """`form` is width.decimals. A number that is too wide keeps all its digits."""
    width, decimals = divmod(round(form * 10), 10)
    return f"{value:z{width}.{decimals}f}"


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
