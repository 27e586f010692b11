"""What the microfilm recorder would have drawn for CALIB's calls. Their meaning is inferred (CALIB-R4).

A frame is 4/3 wide and 1 high, from its lower left corner. A character is centred on its position.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...port.runtime.film import Drawing

Point = tuple[float, float]
PITCH = 0.009  # The widest characters with which the legends of ELIPS do not run over their numbers.
FAR = 100.0  # Frames. A wild value is held here, where the renderers can still clip it.
SYMBOL, AXES, TICK, LABEL_OFFSET = 84, 100, (102, 103), (104, 105)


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
