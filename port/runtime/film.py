"""The S-C 4060 microfilm recorder. Its library is not printed, so each call is written down instead."""

from typing import NamedTuple

from .arrays import Vector


class Drawing(NamedTuple):
    """One call. LINESG and POINTG list all their X values, and then all their Y values."""

    name: str
    text: str
    values: tuple[float, ...]


class Film:
    def __init__(self) -> None:
        self.drawings: list[Drawing] = []
        self.loaded = True  # A run that wants only the numbers can save the time of the ellipses.

    def _record(self, name: str, text: str, *values: float) -> None:
        self.drawings.append(Drawing(name, text, values))

    def contrl(self, name: str) -> None:
        """MODESG starts the film, GRIDG draws the frame, PAGEG advances the film and EXITG ends it."""
        self._record(name, "")

    def setsmg(self, mode: int, value: float) -> None:
        self._record("SETSMG", "", mode, value)

    def symbol(self, character: str) -> None:
        """Mode 84, the character that POINTG plots."""
        self._record("SETSMG", character, 84)

    def subjeg(self, x1: float, y1: float, x2: float, y2: float) -> None:
        self._record("SUBJEG", "", x1, y1, x2, y2)

    def objctg(self, x1: float, y1: float, x2: float, y2: float) -> None:
        self._record("OBJCTG", "", x1, y1, x2, y2)

    def labelg(self, axis: int, step: float, form: float) -> None:
        self._record("LABELG", "", axis, step, form)

    def legndg(self, x: float, y: float, text: str) -> None:
        self._record("LEGNDG", text, x, y)

    def numbrg(self, x: float, y: float, form: float, value: float) -> None:
        """`form` is a width, or width.decimals."""
        self._record("NUMBRG", "", x, y, form, value)

    def linesg(self, n: int, x: Vector, y: Vector) -> None:
        self._record("LINESG", "", *x[1 : n + 1], *y[1 : n + 1])

    def pointg(self, n: int, x: Vector, y: Vector) -> None:
        self._record("POINTG", "", *x[1 : n + 1], *y[1 : n + 1])
