"""The fonts of the PDF and the pictures. They come with matplotlib, so every machine has the same ones."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

from ....port.escaping import python_escape, visible

_FONT_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")
MONO = str(_FONT_FOLDER / "DejaVuSansMono.ttf")
SANS = str(_FONT_FOLDER / "DejaVuSans.ttf")
MONO_WIDTH = 1233 / 2048  # The width of a character, as a fraction of the font's size.


@cache
def _characters_in(font_file: str) -> frozenset[str]:
    """Return the characters that a font can draw."""
    return frozenset(map(chr, FT2Font(font_file).get_charmap()))


def drawable(text: str, font_file: str) -> str:
    """Return `text` on one line, with an escape for each character that the font would draw as a box."""
    if text.isascii() and text.isprintable():
        return text
    available = _characters_in(font_file)
    return "".join(
        character if character in available else python_escape(character) for character in visible(text)
    )
