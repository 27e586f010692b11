"""The fonts of the PDF and the pictures. matplotlib brings them, so every machine has the same."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

from ..html import visible

MONO, SANS = (
    str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf"))
    for name in ("DejaVuSansMono", "DejaVuSans")
)
MONO_WIDTH = 1233 / 2048  # Of a character, as a part of the font's size.


@cache
def _characters(font: str) -> frozenset[str]:
    return frozenset(map(chr, FT2Font(font).get_charmap()))


def drawable(text: str, font: str) -> str:
    """Users' text on one line, with what the font lacks spelled out: an empty box would lose it."""
    if text.isascii() and text.isprintable():
        return text
    known = _characters(font)
    return "".join(c if c in known else ascii(c)[1:-1] for c in visible(text))
