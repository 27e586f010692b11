"""What the microfilm recorder would have drawn for CALIB's calls, whose meaning is inferred (CALIB-R4).

A frame is 4/3 wide and 1 high, from its lower left corner. A character is centred on its position.
Twenty cases make some seventy frames, which matplotlib would take half a minute to draw.
"""

import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from operator import itemgetter

from PIL import Image, ImageDraw, ImageFont

from ...port.escaping import escape
from ...port.runtime.film import Drawing
from ..writing.report import Picture
from ..writing.report.lettering import MONO, MONO_WIDTH, drawable

Point = tuple[float, float]
PITCH = 0.009  # The widest characters with which the legends of ELIPS do not run over their numbers.
MAX_DISTANCE = 100.0  # Frames. A wild point is pulled in to here, where the renderers can still clip it.
# The numbers of the recorder's modes, which SETSMG sets.
SYMBOL_MODE, AXES_MODE = 84, 100
X_TICK_MODE, Y_TICK_MODE = 102, 103
X_LABEL_OFFSET_MODE, Y_LABEL_OFFSET_MODE = 104, 105
X_AXIS = 0  # As LABELG numbers the axes.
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
# The height of a character's middle, in font sizes. A plus sign or an asterisk marks a point with its own.
MIDDLE_OF_CAPITAL = 0.365
MIDDLE_OF_MARK = {"+": 0.313, "*": 0.514}
STROKE, FAINT_GREY = 1.5, 200
OVERSAMPLING = 2  # Pillow does not smooth lines, so they are drawn larger and reduced.


@dataclass
class Frame:
    """The lines and texts on one frame of film.

    `heading_rows` are the heights at which text was written before the plot's border was drawn, and `left` is
    the left edge of that border. Together they tell the heading from the other texts.
    """

    lines: list[list[Point]] = field(default_factory=list)
    faint_lines: list[list[Point]] = field(default_factory=list)
    texts: list[tuple[Point, str]] = field(default_factory=list)
    left: float = 0.0
    heading_rows: set[float] = field(default_factory=set)


def frames(drawings: Sequence[Drawing]) -> Iterator[Frame]:
    """Replay CALIB's calls to the film recorder, and yield a frame each time that PAGEG advances the film."""
    recorder = _FilmRecorder()
    for drawing in drawings:
        if drawing.name == "PAGEG":
            yield recorder.frame
            recorder.frame = Frame()
        elif drawing.name not in ("MODESG", "EXITG"):
            recorder.obey(drawing)


class _FilmRecorder:
    """A model of the film recorder, which draws on `frame`.

    Calls give positions in the plot's own units. The rectangle `window`, in those units, is mapped to the
    rectangle `viewport` on the frame. Each is (left, bottom, right, top).
    """

    def __init__(self) -> None:
        self.frame = Frame()
        self.window = self.viewport = (0.0, 0.0, 4 / 3, 1.0)
        self.modes: dict[int, float] = {}
        self.symbol = "."

    def obey(self, drawing: Drawing) -> None:
        """Carry out one call of the recorder's library. Raise ValueError if the call is unknown."""
        match drawing.name, drawing.values:
            case "SETSMG", (mode, *_) if mode == SYMBOL_MODE:
                self.symbol = drawing.text
            case "SETSMG", (mode, value):
                self.modes[int(mode)] = value
            case "SUBJEG", (x1, y1, x2, y2):
                self.window = x1, y1, x2, y2
            case "OBJCTG", (x1, y1, x2, y2):
                self.viewport = x1, y1, x2, y2
            case "GRIDG", _:
                self._grid()
            case "LABELG", (axis, step, form) if axis == X_AXIS:
                self._label_x_axis(step, form)
            case "LABELG", (_, step, form):
                self._label_y_axis(step, form)
            case "LEGNDG", (x, y):
                self._write(x, y, drawing.text)
            case "NUMBRG", (x, y, form, value):
                self._write(x, y, _format_number(value, form))
            case "POINTG", values:
                for x, y in _pairs(values):
                    self._write(x, y, self.symbol)
            case "LINESG", values:
                self._join(_pairs(values))
            case _:
                raise ValueError(f"not a call of the recorder: {drawing}")

    def _to_frame(self, x: float, y: float) -> Point:
        """Return the position on the frame of a point in the plot's units, at most MAX_DISTANCE away."""
        (left, bottom, right, top), (x1, y1, x2, y2) = self.viewport, self.window
        x = left + (x - x1) / (x2 - x1) * (right - left)
        y = bottom + (y - y1) / (y2 - y1) * (top - bottom)
        shrink = max(1.0, abs(x) / MAX_DISTANCE, abs(y) / MAX_DISTANCE)
        return x / shrink, y / shrink

    def _write(self, x: float, y: float, text: str) -> None:
        """Add a text at a point in the plot's units, unless the point is infinite or not a number."""
        position = self._to_frame(x, y)
        if _is_finite(position):
            self.frame.texts.append((position, text))

    def _join(self, points: Sequence[Point]) -> None:
        """Draw a line through points in the plot's units, with a gap at any point that is not finite."""
        runs: list[list[Point]] = [[]]
        for position in (self._to_frame(x, y) for x, y in points):
            if _is_finite(position):
                runs[-1].append(position)
            else:
                runs.append([])
        self.frame.lines += [run for run in runs if len(run) > 1]

    def _grid(self) -> None:
        """Draw the border of the window, and faint axes through the origin if that mode is set."""
        self.frame.heading_rows = {y for (_, y), _ in self.frame.texts}
        self.frame.left, *_ = self.viewport
        x1, y1, x2, y2 = self.window
        self._join([(x1, y1), (x2, y1), (x2, y2), (x1, y2), (x1, y1)])
        if self.modes.get(AXES_MODE):
            self.frame.faint_lines += [
                [self._to_frame(x1, 0), self._to_frame(x2, 0)],
                [self._to_frame(0, y1), self._to_frame(0, y2)],
            ]

    def _label_x_axis(self, step: float, form: float) -> None:
        """Draw a tick and a centred number at each multiple of `step` along the bottom of the window."""
        left, bottom, right, _ = self.window
        tick, offset = self.modes.get(X_TICK_MODE, 0), self.modes.get(X_LABEL_OFFSET_MODE, 0)
        for value in _multiples(step, left, right):
            self._join([(value, bottom), (value, bottom + tick)])
            text = _format_number(value, form).strip()
            x, y = self._to_frame(value, bottom)
            self.frame.texts.append(((x - PITCH * (len(text) - 1) / 2, y + offset * PITCH), text))

    def _label_y_axis(self, step: float, form: float) -> None:
        """Draw a tick and a right-aligned number at each multiple of `step` along the window's left edge."""
        left, bottom, _, top = self.window
        tick, offset = self.modes.get(Y_TICK_MODE, 0), self.modes.get(Y_LABEL_OFFSET_MODE, 0)
        for value in _multiples(step, bottom, top):
            self._join([(left, value), (left + tick, value)])
            text = _format_number(value, form).strip()
            x, y = self._to_frame(left, value)
            self.frame.texts.append(((x + PITCH * (offset - len(text) + 1), y), text))


def _multiples(step: float, low: float, high: float) -> list[float]:
    """Return the multiples of `step` from `low` to `high`, inclusive."""
    return [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _pairs(values: Sequence[float]) -> list[Point]:
    """Return the points of a call that lists all their x values and then all their y values."""
    half = len(values) // 2
    return list(zip(values[:half], values[half:], strict=True))


def _is_finite(point: Point) -> bool:
    return all(map(math.isfinite, point))


def _format_number(value: float, form: float) -> str:
    """Return a number as the recorder writes it. A `form` of 6.2 means 6 columns with 2 decimals.

    A number that is too wide keeps all its digits.
    """
    width, decimals = divmod(round(form * 10), 10)
    return f"{value:z{width}.{decimals}f}"


def microfilm(drawings: Sequence[Drawing]) -> list[Picture]:
    """Return a titled picture, in SVG and PNG, of each frame that CALIB's calls to the recorder draw."""
    return [
        Picture(
            f"microfilm/frame-{number:03}", f"Frame {number}: {_title(frame)}", "", _svg(frame), _png(frame)
        )
        for number, frame in enumerate(frames(drawings), 1)
    ]


def _title(frame: Frame) -> str:
    """Return a short title for a frame, taken from the heading that CALIB wrote on the film.

    The routine GRAFT names its plot on the last line. ELIPS names its plot on the first line, and gives the
    number of points on the last; a single ellipse is that of all points pooled.
    """
    first, *_, last = _heading(frame)
    if "PLOT OF" in last:
        return last.lower().replace(" plot of", ", plot of")
    title = first.lower().replace(" pointing", ", pointing")
    if last.startswith("1 POINTS"):
        title += ", pooled"
    return title


def _heading(frame: Frame) -> list[str]:
    """Return the lines of text at the head of a frame, from the top, with single spaces between words."""
    texts_by_height: dict[float, list[tuple[float, str]]] = {}
    for (x, y), text in frame.texts:
        if y in frame.heading_rows and x > frame.left:
            texts_by_height.setdefault(y, []).append((x, text))
    lines = []
    for height in sorted(texts_by_height, reverse=True):
        left_to_right = sorted(texts_by_height[height], key=itemgetter(0))
        lines.append(" ".join(word for _, text in left_to_right for word in text.split()))
    return lines


def _pixel(point: Point) -> Point:
    """Return the pixel coordinates, from the top left of the picture, of a position on the frame."""
    x, y = point
    return (x - LEFT) * SCALE, (TOP - y) * SCALE


def _placed_texts(frame: Frame) -> Iterator[tuple[float, float, str]]:
    """Yield (x, y, text) for each visible text, stripped. The pixel (x, y) is the start of its baseline."""
    for position, written in frame.texts:
        x, y = _pixel(position)
        text = drawable(written, MONO).rstrip()
        x += CELL * (len(text) - len(text.lstrip())) - GLYPH / 2
        middle = MIDDLE_OF_MARK.get(text, MIDDLE_OF_CAPITAL) * FONT_SIZE
        if text and -WIDTH < x < WIDTH and -CELL < y < HEIGHT + CELL:
            yield x, y + middle, text.lstrip()


def _svg(frame: Frame) -> str:
    """Return a frame as an SVG document."""

    def path(lines: list[list[Point]], grey: int) -> str:
        """Return an SVG path that draws the lines in one shade of grey."""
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
            path(frame.faint_lines, FAINT_GREY),
            path(frame.lines, 0),
            *(
                f'<text x="{x:.1f}" y="{y:.1f}" textLength="{CELL * (len(text) - 1) + GLYPH:.1f}">'
                f"{escape(text)}</text>"
                for x, y, text in _placed_texts(frame)
            ),
            "</svg>\n",
        ]
    )


@cache
def _glyph(character: str) -> Image.Image:
    """Return a character's mask, three cells by three, with its baseline at the foot of the middle cell."""
    font = ImageFont.truetype(MONO, FONT_SIZE * OVERSAMPLING, layout_engine=ImageFont.Layout.BASIC)
    cell = CELL * OVERSAMPLING
    mask = Image.new("L", (3 * cell, 3 * cell))
    ImageDraw.Draw(mask).text((cell, 2 * cell), character, 255, font, "ls")
    return mask


def _png(frame: Frame) -> bytes:
    """Return a frame as a greyscale PNG file."""
    image = Image.new("L", (WIDTH * OVERSAMPLING, HEIGHT * OVERSAMPLING), 255)
    beam = ImageDraw.Draw(image)
    for lines, grey in ((frame.faint_lines, FAINT_GREY), (frame.lines, 0)):
        for line in lines:
            points = [(round(x * OVERSAMPLING), round(y * OVERSAMPLING)) for x, y in map(_pixel, line)]
            beam.line(points, grey, round(STROKE * OVERSAMPLING))
    for x, y, text in _placed_texts(frame):
        for index, character in enumerate(text):
            corner = round((x + (index - 1) * CELL) * OVERSAMPLING), round((y - 2 * CELL) * OVERSAMPLING)
            beam.bitmap(corner, _glyph(character), 0)
    file = io.BytesIO()
    image.reduce(OVERSAMPLING).save(file, "PNG", compress_level=3)
    return file.getvalue()
