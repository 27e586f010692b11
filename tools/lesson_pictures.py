"""Draw the picture of each lesson: `python -m tools.lesson_pictures [FOLDER]`."""

import csv
import io
import sys
from collections.abc import Callable
from itertools import combinations
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from fanfold import run_cuds
from fanfold.harness.writing.files import write_atomically
from fanfold.harness.writing.plots import BLUE, GREEN, GREY, INK, PALE, RED, house_style, new_figure
from fanfold.port.layout import Floats

ROOT = Path(__file__).resolve().parent.parent
PAPER, WIDTH = "#ffffff", 5.8  # Inches: narrow, so that the lettering can be read on a phone.
# For a reader whose screen is dark.
DARK = {
    PAPER: "#0d1117",
    INK: "#e6edf3",
    GREY: "#9ea7b3",
    PALE: "#4a525c",
    BLUE: "#56b4e9",
    RED: "#ff9248",
    GREEN: "#3fd0a0",
}


def rows_of(name: str) -> list[dict[str, str]]:
    lines = (ROOT / "examples" / name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def turned(points: Floats, degrees: float) -> Floats:
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.asarray(points @ np.array([[cos, sin], [-sin, cos]]))


def bare(axes: Axes, reach: float) -> None:
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.set_axis_off()


def arrow(axes: Axes, start: Floats, step: Floats, colour: str, style: str = "-|>") -> None:
    line = {"arrowstyle": style, "color": colour, "lw": 2, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tuple(start + step), tuple(start), arrowprops=line)


def comparators() -> Figure:
    figure = new_figure(WIDTH, 5.5)
    grid = np.array([(x, y) for y in range(-2, 3) for x in range(-2, 3)], dtype=float)
    glass = np.array([(-2.5, -2.5), (2.5, -2.5), (2.5, 2.5), (-1.8, 2.5), (-2.5, 1.8)])
    for case, axes in enumerate(figure.subplots(2, 2).flat):
        angle = 11.3 + 90 * case
        points = turned(grid, angle)
        bare(axes, 3.3)
        axes.set_title(f"case {case + 1}: turned {90 * case}°")
        axes.add_patch(Rectangle((-3.2, -3.2), 6.4, 6.4, fill=False, color=PALE))
        axes.add_patch(Rectangle((0.5, -3.2), 0.9, 6.4, color=BLUE, alpha=0.16, lw=0))
        axes.add_patch(Polygon(turned(glass, angle), fill=False, color=GREY))
        axes.plot(*points.T, "+", color=INK, ms=6, mew=1)
        for point in points[abs(points[:, 0] - 0.95) < 0.45]:
            arrow(axes, point, np.array([0.7, 0]), BLUE)
        flaw, error = turned(np.array([(-2.0, 2.0), (0.62, -0.62)]), angle)
        axes.plot(*flaw, "o", color=RED, ms=7)
        arrow(axes, flaw, error, RED)
    for x, colour, text in (
        (0.25, RED, "An error of the grid\ngoes round with the glass."),
        (0.75, BLUE, "An error of the screw\nstays on the stage."),
    ):
        figure.text(x, 0.02, text, color=colour, ha="center", weight="bold")
    figure.supxlabel("\n ")  # Makes room for those two.
    return figure


def tanks() -> Figure:
    calculations = run_cuds(ROOT / "examples" / "figure9.deck")["runs"][0]["x_sections"][0]["calculations"]
    line = next(each for each in calculations if (each["increment"], each["first_point"]) == (4, 2))
    x = np.array([line["first_x"], *(point["x"] for point in line["points"])])
    y = np.array([line["first_y"], *(point["y"] for point in line["points"])])
    figure = new_figure(WIDTH, 5.5)
    simulated, real = figure.subplots(2, 1, sharex=True)

    levels, variance = np.linspace(x[0], x[-1], 49), line["residual_variance"]
    steps = np.random.default_rng(1973).normal(0, np.sqrt(variance * np.diff(levels)), (30, 48))
    walks, spread = np.c_[np.zeros(30), steps.cumsum(axis=1)], 2 * np.sqrt(variance * (levels - x[0]))
    simulated.fill_between(levels, -spread, spread, color=BLUE, alpha=0.12, lw=0)
    simulated.plot(levels, walks.T, color=BLUE, lw=0.8, alpha=0.6)
    simulated.text(0.02, 0.92, "shaded: two standard deviations", color=GREY, transform=simulated.transAxes)
    simulated.set(title="Thirty simulated fillings: errors add up", ylabel="liters off the true line")

    at = 1 + next(k for k, point in enumerate(line["points"]) if point["flag"] == "MAVERICK")
    others = np.delete(np.diff(y), at - 1).sum() / np.delete(np.diff(x), at - 1).sum()
    off = y - y[0] - others * (x - x[0])
    real.plot(x, off, "o-", color=BLUE, ms=4.5)
    real.plot(x[at - 1 : at + 1], off[at - 1 : at + 1], "o-", color=RED, lw=2.5, ms=5)
    real.plot(x[[0, -1]], off[[0, -1]], "o--", color=INK, lw=1, ms=8)
    real.text(x[-1], off[-1] * 0.5, "the best line\njoins the ends", ha="right", va="center")
    real.text(x[at] - 2.5, off[at] * 0.8, "one bad step,\nto point 30", color=RED, ha="right", weight="bold")
    real.set(title="Figure 9: a bad step stays in the later points", xlabel="level, inches")
    real.set_ylabel("liters off the slope\nof the other steps")
    for axes in (simulated, real):
        axes.axhline(0, color=GREY, lw=1)
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def linear_scales() -> Figure:
    rows = [(int(row["i"]), int(row["j"]), row["b"]) for row in rows_of("scale.csv")]
    figure = new_figure(WIDTH, 4.6)
    axes = figure.subplots()
    axes.set(xlim=(-1.45, 4.25), ylim=(-8.4, 2.1))
    axes.set_axis_off()
    axes.add_patch(Rectangle((-0.2, -0.4), 4.4, 0.8, color=PALE, alpha=0.5, lw=0))
    for line in range(5):
        axes.plot([line, line], [-0.4, 0.4], color=INK, lw=2)
        axes.plot([line, line], [-8.3, -0.4], ":", color=PALE, lw=1)
        axes.text(line, 0.55, str(line), ha="center")
    axes.text(-1.45, 0, "the scale", va="center")
    axes.text(-1.45, 1.5, "a standard", va="center", color=GREY)
    arrow(axes, np.array([0, 1.5]), np.array([4, 0]), GREY, "<|-|>")
    axes.text(2, 1.68, "+221", ha="center", color=GREY)
    height = -0.7
    for apart, colour in enumerate((BLUE, RED, GREEN), 1):
        alike = [row for row in rows if row[1] - row[0] == apart]
        label = f"microscopes\n{apart} apart"
        axes.text(-1.45, height - 0.36 * (len(alike) + 1), label, color=colour, va="center", weight="bold")
        for first, last, reading in alike:
            height -= 0.72
            axes.plot([first, last], [height, height], "o-", color=colour, lw=2, mfc=PAPER, mew=2, ms=7)
            axes.text(
                first + 0.5, height + 0.14, reading.replace("-", "\N{MINUS SIGN}"), color=colour, ha="center"
            )
        height -= 0.45
    return figure


def coordinate_transfer() -> Figure:
    figure = new_figure(WIDTH, 4.6)
    axes = figure.subplots()
    radii = dict(zip("ABC", (1.5, 0.75, 1.1), strict=True))
    a, b, c = radii.values()
    along = ((a + b) ** 2 + (a + c) ** 2 - (b + c) ** 2) / (2 * (a + b))
    places = [(0, 0), (a + b, 0), (along, np.sqrt((a + c) ** 2 - along**2))]
    centres = dict(zip(radii, np.array(places), strict=True))
    colours = dict(zip(radii, (BLUE, RED, GREEN), strict=True))
    middle = np.mean(places, axis=0)
    for name, centre in centres.items():
        axes.add_patch(Circle(tuple(centre), radii[name], color=colours[name], alpha=0.14, lw=0))
        axes.plot(*centre, "o", color=INK, zorder=3)
        outward = (centre - middle) / np.hypot(*(centre - middle))
        axes.annotate(name, tuple(centre + 0.27 * outward), size=16, ha="center", va="center", weight="bold")
    for pair in combinations(radii, 2):
        for one, other in (pair, pair[::-1]):
            step = (centres[other] - centres[one]) * radii[one] / (radii[one] + radii[other])
            axes.plot(
                *np.c_[centres[one], centres[one] + step], color=colours[one], lw=4, solid_capstyle="butt"
            )
            aside = turned(step, 90) / radii[one]
            aside *= 0.17 * np.sign(aside @ (centres[one] - middle))
            place = centres[one] + step / 2 + aside
            axes.annotate(
                one.lower(),
                tuple(place),
                color=colours[one],
                size=14,
                ha="center",
                va="center",
                style="italic",
            )
    minus = "\N{MINUS SIGN}"
    axes.text(-1.9, 3.2, "Each side is measured:", weight="bold")
    sides = [f"var({x} {minus} {y}) = {x.lower()} + {y.lower()}" for x, y in combinations(radii, 2)]
    axes.text(-1.9, 3.08, "\n".join(sides), va="top", linespacing=1.5)
    axes.text(
        4.1, -1.6, "Only one set of radii fits.\nThey are the three variances.", ha="right", weight="bold"
    )
    axes.set(xlim=(-1.9, 4.1), ylim=(-1.7, 3.5), aspect="equal")
    axes.set_axis_off()
    return figure


def reference_plates() -> Figure:
    figure = new_figure(WIDTH, 4.7)
    square = np.array([(-1.0, 1.0), (1, 1), (1, -1), (-1, -1)])
    skew = np.array([[1, 0], [0.28, 1]])
    stories = (
        ("If the machine is skewed, the readings disagree", square, skew),
        ("If the plate is skewed, they agree", square @ skew, np.eye(2)),
    )
    rows = figure.add_gridspec(2, 1)
    for row, (title, plate, machine) in enumerate(stories):
        part = figure.add_subfigure(rows[row])
        part.suptitle(title, weight="bold")
        first, second = plate @ machine, turned(plate, 90) @ machine
        panels = {
            "as read": [(first, BLUE, "-")],
            "after a quarter turn": [(second, RED, "--")],
            "that, turned back": [(first, BLUE, "-"), (turned(second, -90), RED, "--")],
        }
        for axes, (label, shapes) in zip(part.subplots(1, 3), panels.items(), strict=True):
            bare(axes, 1.55)
            axes.text(0, -1.75, label, ha="center", color=GREY)
            for corners, colour, dashes in shapes:
                axes.add_patch(Polygon(corners, color=colour, alpha=0.1, lw=0))
                axes.add_patch(Polygon(corners, fill=False, color=colour, lw=2, ls=dashes))
                axes.plot(*corners[0], "o", color=colour, ms=8)
    return figure


PICTURES = (comparators, tanks, linear_scales, coordinate_transfer, reference_plates)


def svg_of(draw: Callable[[], Figure]) -> str:
    with house_style():
        matplotlib.rc("font", size=11)
        matplotlib.rc("text", color=INK)
        matplotlib.rc("axes", titlesize=11.5, labelcolor=INK)
        file = io.StringIO()
        draw().savefig(file, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = file.getvalue()
    svg = svg[svg.index("<svg") :]
    for colour in DARK:
        svg = svg.replace(f": {colour}", f": var(--{colour[1:]}, {colour})")
    dark = " ".join(f"--{light[1:]}: {colour};" for light, colour in DARK.items())
    svg = svg.replace("</style>", f" @media (prefers-color-scheme: dark) {{ svg {{ {dark} }} }}</style>", 1)
    return "".join(f"{line.strip()}\n" for line in svg.splitlines())


def main(folder: Path = ROOT / "docs" / "lessons") -> None:
    for draw in PICTURES:
        write_atomically(folder / f"{draw.__name__.replace('_', '-')}.svg", svg_of(draw))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:2]))
