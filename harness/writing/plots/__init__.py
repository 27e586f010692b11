"""The style, labels and legend that all plots share, and their conversion to reproducible files."""

import io
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ....port.layout import Floats
from ...results import Row
from ..report import Picture
from ..report.lettering import SANS, drawable

# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE = "#0072b2"
RED = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
COLOURS = (BLUE, RED, GREEN, "#cc79a7", ORANGE, "#56b4e9", "#333333", "#999933")
INK = "#222222"
GREY = "#767676"
PALE = "#c8c8c8"
DPI = 130

_LEGEND_CHARACTERS_PER_INCH = 11.5
_LEGEND_SAMPLE_WIDTH = 7  # The sample line and the gap beside a label, in characters.
_TITLE_CHARACTERS_PER_INCH = 9
_LONGEST_TITLE = 160

_STYLE: dict[str, Any] = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "fanfold",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": 9.5,
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.w_pad": 0.12,
    "axes.titlesize": 10,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "grid.color": "#ebebeb",
    "legend.frameon": False,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw in fanfold's style, ignoring the user's matplotlibrc. NaN leaves a gap and raises no warning."""
    with matplotlib.style.context(["default", _STYLE]), np.errstate(all="ignore"):
        yield


def plot_label(text: object, max_length: int = 40) -> str:
    """Return a user's text in characters that the font can draw, cut to `max_length` with an ellipsis."""
    label = drawable(str(text), SANS)
    return label if len(label) <= max_length else f"{label[: max_length - 1]}…"


def number_array(rows: Iterable[Row], *keys: str) -> Floats:
    """Return an array with a row for each of `rows` and a column for each key. A missing value is NaN."""
    values = np.array([[row.get(key) for key in keys] for row in rows], dtype=np.float64)
    return values.reshape(-1, len(keys))


def new_figure(width: float, height: float) -> Figure:
    """Return an empty figure of the given size in inches."""
    return Figure((width, height), DPI, layout="constrained")


def add_legend(figure: Figure, handles: Sequence[Artist]) -> None:
    """Put a legend of the labelled `handles` below the figure, in one row if they fit."""
    if not handles:
        return
    labels = [str(handle.get_label()) for handle in handles]
    entry_widths = [len(label) + _LEGEND_SAMPLE_WIDTH for label in labels]
    available_width = int(figure.get_figwidth() * _LEGEND_CHARACTERS_PER_INCH)
    if sum(entry_widths) <= available_width:
        column_count = len(labels)
    else:
        column_count = max(1, available_width // max(entry_widths))
    figure.legend(handles, labels, loc="outside lower center", ncols=column_count)


@dataclass(frozen=True)
class Plot:
    """A figure with its file `name`, the `title` to draw on it, and the `caption` for the report's page."""

    name: str
    title: str
    caption: str
    figure: Figure

    def picture(self) -> Picture:
        """Draw the title on the figure, and return the figure as PNG and SVG without any date or version."""
        title_width = int(self.figure.get_figwidth() * _TITLE_CHARACTERS_PER_INCH)
        self.figure.suptitle(textwrap.fill(plot_label(self.title, _LONGEST_TITLE), title_width), fontsize=12)
        png_file = io.BytesIO()
        self.figure.savefig(png_file, format="png", metadata={"Software": None})
        self.figure.set_layout_engine("none")  # The layout is done, and repeating it would double the time.
        svg_file = io.StringIO()
        no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        self.figure.savefig(svg_file, format="svg", metadata=no_metadata)
        document = svg_file.getvalue()
        svg = document[document.index("<svg") :]  # The prologue names a document type on the web.
        return Picture(f"plots/{self.name}", self.title, self.caption, svg, png_file.getvalue())
