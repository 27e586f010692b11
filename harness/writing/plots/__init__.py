"""What all plots share: their style, their lettering, and the same bytes each time."""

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
BLUE, RED, GREEN, ORANGE = "#0072b2", "#d55e00", "#009e73", "#e69f00"
COLOURS = (BLUE, RED, GREEN, "#cc79a7", ORANGE, "#56b4e9", "#333333", "#999933")
INK, GREY, PALE = "#222222", "#767676", "#c8c8c8"
DPI = 130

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
    """A user's matplotlibrc has no say. A value that is not a number leaves a gap, without a warning."""
    with matplotlib.style.context(["default", _STYLE]), np.errstate(all="ignore"):
        yield


def plot_label(text: object, most: int = 40) -> str:
    """Users' text, short enough to leave room for the plot."""
    shown = drawable(str(text), SANS)
    return shown if len(shown) <= most else f"{shown[: most - 1]}…"


def number_array(rows: Iterable[Row], *keys: str) -> Floats:
    """A row for each record and a column for each key. What is absent or null is NaN."""
    values = np.array([[row.get(key) for key in keys] for row in rows], dtype=np.float64)
    return values.reshape(-1, len(keys))


def new_figure(width: float, height: float) -> Figure:
    return Figure((width, height), DPI, layout="constrained")


def add_legend(figure: Figure, handles: Sequence[Artist]) -> None:
    if handles:
        labels = [str(handle.get_label()) for handle in handles]
        room, widths = int(figure.get_figwidth() * 11.5), [len(label) + 7 for label in labels]
        across = len(labels) if sum(widths) <= room else max(1, room // max(widths))
        figure.legend(handles, labels, loc="outside lower center", ncols=across)


@dataclass(frozen=True)
class Plot:
    """The `title` stands on the figure, and the `caption` under it on the page."""

    name: str
    title: str
    caption: str
    figure: Figure

    def picture(self) -> Picture:
        heading = textwrap.fill(plot_label(self.title, 160), int(self.figure.get_figwidth() * 9))
        self.figure.suptitle(heading, fontsize=12)
        png, svg = io.BytesIO(), io.StringIO()
        self.figure.savefig(png, format="png", metadata={"Software": None})
        self.figure.set_layout_engine("none")  # Once is enough, and it takes half the time.
        self.figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
        text = svg.getvalue()
        # From the root element on: the prologue names a document type on the web.
        return Picture(
            f"plots/{self.name}", self.title, self.caption, text[text.index("<svg") :], png.getvalue()
        )
