"""Draw small errors magnified on a map of the points: as arrows, as ellipses, or as a distorted reseau."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ....port.layout import Floats, Indices
from . import BLUE, COLOURS, INK, PALE, add_legend, new_figure, plot_label
from .lattice import neighbours, spacing, spread_out

MICROMETRE = "\N{MICRO SIGN}m"
RADIUS_95 = math.sqrt(-2 * math.log(0.05))  # In standard deviations, for a normal pair of coordinates.
MOST_LABELS = 64  # A map of more points has no labels.
MOST_ARROWS = 600  # A map of more points is crowded: it gets smaller marks, and only a sample of arrows.
MOST_VECTOR_MARKS = 3000  # More marks are drawn as a bitmap, to keep the SVG small.
EVEN_SAMPLE_SIZE = 400  # A sample has at most this many evenly spread points,
LONGEST_IN_SAMPLE = 20  # and this many of the longest arrows.
_LINE_STYLES = ("-", "--", "-.", ":")
_LABEL_BACKGROUND = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.6}


class ErrorSeries(NamedTuple):
    """The `errors` (dx, dy) of the points at `positions` (x, y). Series of one name share a colour."""

    name: str
    positions: Floats
    errors: Floats


class ErrorMap:
    """A map of points, on which errors are drawn magnified, with a scale bar that tells by how much."""

    def __init__(
        self,
        axes: Axes,
        xy: Floats,
        largest: float,
        unit: str = MICROMETRE,
        drawn_length: float | None = None,
    ) -> None:
        """Set up `axes` around the points `xy`, so that an error of `largest` is about `drawn_length` long.

        By default, that length is half the distance between neighbouring points.
        """
        xy = xy[np.isfinite(xy).all(axis=1)]
        left, bottom = xy.min(axis=0) if len(xy) else np.zeros(2)
        right, top = xy.max(axis=0) if len(xy) else np.zeros(2)
        size = float(max(right - left, top - bottom)) or 1.0
        if drawn_length is None:
            drawn_length = spacing(xy) / 2
        drawn_length = min(max(drawn_length, size / 60), size / 6)  # Visible, but not all over the map.
        margin = drawn_length + size / 25
        scale_bar_height = size / 14

        self.axes = axes
        self.magnification = _round_down(drawn_length / largest) if largest > 0 else 1.0
        self._handles: dict[str, Artist] = {}
        axes.set_xlim(left - margin, right + margin)
        axes.set_ylim(bottom - margin - scale_bar_height, top + margin)
        axes.set_aspect("equal")
        self._label_axes(unit)
        if largest > 0:
            self._draw_scale_bar(left, bottom - margin - size / 35, size / 6, unit)

    @property
    def handles(self) -> list[Artist]:
        """Return the entries for a legend, or none if there is one series or too many to tell apart."""
        return list(self._handles.values()) if 1 < len(self._handles) <= len(COLOURS) else []

    def draw_points(self, xy: Floats, labels: Sequence[object] = (), halo: bool = True) -> None:
        """Draw a dot at each point, and the labels if they are few. With `halo`, a label hides any line."""
        if len(xy) > MOST_ARROWS:
            style: dict[str, Any] = {"color": PALE, "markersize": 1.5, "zorder": 1}
        else:
            style = {"color": INK, "markersize": 3.5, "zorder": 3}
        self.axes.plot(*xy.T, ".", markeredgewidth=0, rasterized=len(xy) > MOST_VECTOR_MARKS, **style)
        if len(labels) > MOST_LABELS:
            return
        for label, (x, y) in zip(labels, xy, strict=False):
            self.axes.annotate(
                plot_label(label, max_length=12),
                xy=(x, y),
                xytext=(5, 4),
                textcoords="offset points",
                fontsize=7.5,
                color="#444444",
                bbox=_LABEL_BACKGROUND if halo else None,
                in_layout=False,
            )

    def draw_arrows(self, all_series: Sequence[ErrorSeries]) -> None:
        """Draw each error as an arrow from its point, skipping those that are zero or unknown."""
        for series, style in zip(all_series, self._assign_styles(all_series), strict=True):
            is_drawn = (_lengths(series.errors) > 0) & np.isfinite(series.positions).all(axis=1)
            if not is_drawn.any():
                continue
            self.axes.quiver(
                *series.positions[is_drawn].T,
                *(series.errors[is_drawn] * self.magnification).T,
                color=style["color"],
                angles="xy",
                scale_units="xy",
                scale=1,
                units="inches",
                width=0.014,
                headwidth=4,
                minlength=0,
                zorder=2,
            )

    def draw_ellipses(self, xy: Floats, covariances: Floats) -> None:
        """Draw around each point the ellipse that holds 95% of a normal distribution of its covariance."""
        outlines = xy[:, None] + self.magnification * ellipse_outlines(covariances)
        known = list(outlines[np.isfinite(outlines).all(axis=(1, 2))])
        translucent_blue = f"{BLUE}26"
        self.axes.add_collection(
            PolyCollection(known, facecolor=translucent_blue, edgecolor=BLUE, linewidth=1.1)
        )

    def draw_reseau(self, reference: Floats, all_series: Sequence[ErrorSeries], reference_name: str) -> None:
        """Draw the `reference` points as a pale mesh, and the mesh as each series distorts it."""
        pairs = neighbours(reference)
        self._draw_mesh(reference, pairs, color=PALE, linewidth=1.0)
        self._handles[reference_name] = Line2D([], [], color=PALE, label=reference_name)
        few_series = len(all_series) <= len(_LINE_STYLES)
        for series, style in zip(all_series, self._assign_styles(all_series, dashed=few_series), strict=True):
            moved = series.positions + self.magnification * series.errors
            few_points = len(moved) <= MOST_ARROWS
            self._draw_mesh(moved, pairs, linewidth=1.4 if few_series and few_points else 0.6, **style)
            if few_points:
                self.axes.plot(*moved.T, ".", color=style["color"], markersize=5 if few_series else 2)

    def _label_axes(self, unit: str) -> None:
        """Name the axes with their unit. Coordinates in micrometres are shown in millimetres."""
        for name, axis in (("x", self.axes.xaxis), ("y", self.axes.yaxis)):
            if unit == MICROMETRE:
                axis.set_label_text(f"{name}, mm")
                axis.set_major_formatter(_millimetre_tick)
            else:
                axis.set_label_text(f"{name}, {plot_label(unit)}")

    def _draw_mesh(self, xy: Floats, pairs: Indices, **style: Any) -> None:
        """Draw a line between each of the `pairs` of points whose positions are both known."""
        lines = xy[pairs]
        lines = lines[np.isfinite(lines).all(axis=(1, 2))]
        self.axes.add_collection(
            LineCollection(list(lines), rasterized=len(lines) > MOST_VECTOR_MARKS, **style)
        )

    def _assign_styles(self, all_series: Sequence[ErrorSeries], dashed: bool = False) -> list[dict[str, Any]]:
        """Return the line style of each series, and add each name to the legend.

        With `dashed`, the names differ in their dashes as well as their colours. If there are more names
        than colours, all series are drawn alike.
        """
        names = list(dict.fromkeys(series.name for series in all_series))
        if len(names) > len(COLOURS):
            return [{"color": BLUE}] * len(all_series)
        styles: dict[str, dict[str, Any]] = {}
        for index, name in enumerate(names):
            styles[name] = {"color": COLOURS[index], "linestyle": _LINE_STYLES[index] if dashed else "-"}
            self._handles[name] = Line2D([], [], label=plot_label(name), **styles[name])
        return [styles[series.name] for series in all_series]

    def _draw_scale_bar(self, x: float, y: float, max_length: float, unit: str) -> None:
        """Draw a bar from (x, y) for an error of a round size, and label it with that size."""
        error = _round_down(max_length / self.magnification)
        end = x + error * self.magnification
        self.axes.plot([x, end], [y, y], "|-", color=INK, linewidth=1.2, markersize=6)
        label = _three_digits(error)
        if not unit.startswith("unit of"):  # Such a unit is a description, which cannot follow a number.
            label += f" {plot_label(unit)}"
        self.axes.annotate(
            f"{label}, drawn \N{MULTIPLICATION SIGN} {_three_digits(self.magnification)}",
            xy=(end, y),
            xytext=(6, 0),
            textcoords="offset points",
            va="center",
            fontsize=8.5,
            in_layout=False,
        )


def map_figure(xy: Floats, panels: int = 1) -> Figure:
    """Return an empty figure for `panels` maps side by side, each of about the shape of the points `xy`."""
    width, height = np.ptp(xy, axis=0) if len(xy) else (1, 1)
    aspect_with_margins = (height + 0.25 * width) / (1.2 * width)
    aspect = float(np.clip(np.nan_to_num(aspect_with_margins, nan=1.0), 0.3, 1.1))
    # The added inches are for the titles and the legend.
    if panels == 1:
        return new_figure(8, 7.2 * aspect + 1.1)
    return new_figure(12, 11 / panels * aspect + 1.6)


def residual_figure(
    stages: Mapping[str, Sequence[ErrorSeries]],
    points: Floats,
    labels: Sequence[object] = (),
    unit: str = MICROMETRE,
) -> Figure:
    """Return a figure with a map of arrows for each stage of a fit, all at one magnification.

    `stages` has the residuals by the stage's name. Each map marks the `points`, with their `labels`.
    """
    figure = map_figure(points, len(stages))
    size = float(np.ptp(points, axis=0).max())
    arrow_length = size / 7 if len(points) <= MOST_ARROWS else size / 14
    panels = figure.subplots(1, len(stages), squeeze=False)[0]
    largest = max(map(largest_error, stages.values()))
    for axes, (stage, residuals) in zip(panels, stages.items(), strict=True):
        sample = sample_arrows(residuals)
        error_map = ErrorMap(axes, points, largest, unit, arrow_length)
        error_map.draw_points(points, labels, halo=False)
        error_map.draw_arrows(sample)
        axes.set_title(_panel_title(stage, residuals, _arrow_count(sample), unit))
        axes.label_outer()
    add_legend(figure, error_map.handles)
    return figure


def ellipse_figure(
    xy: Floats, covariances: Floats, labels: Sequence[object], unit: str = MICROMETRE
) -> Figure:
    """Return a map of the points `xy` with their 95% ellipses, or of an even sample if they are too many."""
    sample = spread_out(xy, EVEN_SAMPLE_SIZE)
    radii = _lengths(ellipse_outlines(covariances[sample]).reshape(-1, 2))
    figure = map_figure(xy)
    axes = figure.subplots()
    error_map = ErrorMap(axes, xy, float(radii.max(initial=0)), unit, drawn_length=0.55 * spacing(xy[sample]))
    error_map.draw_ellipses(xy[sample], covariances[sample])
    error_map.draw_points(xy[sample], [labels[index] for index in sample], halo=False)
    if len(sample) < len(xy):
        axes.set_title(f"{len(sample)} of the {len(xy):,} points are drawn, evenly spread")
    elif not radii.any():
        axes.set_title("No point has any scatter to draw")
    return figure


def ellipse_outlines(covariances: Floats) -> Floats:
    """Return points on the 95% ellipse of each 2 by 2 covariance matrix, centred on the origin.

    The result is indexed by matrix, point and coordinate. It is NaN where a variance is negative or unknown.
    """
    diagonals = covariances[:, [0, 1], [0, 1]]
    is_valid = np.isfinite(covariances.sum(axis=(1, 2))) & (diagonals.min(axis=1) >= 0)
    variances, directions = np.linalg.eigh(np.where(is_valid[:, None, None], covariances, 0))
    semi_axes = directions * RADIUS_95 * np.sqrt(variances.clip(0))[:, None, :]
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    unit_circle = np.column_stack([np.cos(angles), np.sin(angles)])
    outlines = unit_circle @ semi_axes.transpose(0, 2, 1)
    return np.where(is_valid[:, None, None], outlines, np.nan)


def largest_error(all_series: Sequence[ErrorSeries]) -> float:
    """Return the length of the longest error in any series, or 0 if there is none."""
    return max((float(_lengths(series.errors).max(initial=0)) for series in all_series), default=0.0)


def sample_arrows(all_series: Sequence[ErrorSeries]) -> Sequence[ErrorSeries]:
    """Return the series, reduced to a sample if they have too many arrows to draw.

    The sample has an even spread, which shows the pattern, and the longest arrows, which show any blunders.
    """
    if _arrow_count(all_series) <= MOST_ARROWS:
        return all_series
    positions = np.vstack([series.positions for series in all_series])
    errors = np.vstack([series.errors for series in all_series])
    is_kept = np.zeros(len(positions), bool)
    is_kept[spread_out(positions, EVEN_SAMPLE_SIZE)] = True
    is_kept[np.argsort(_lengths(errors), kind="stable")[-LONGEST_IN_SAMPLE:]] = True
    series_ends = np.cumsum([len(series.positions) for series in all_series])
    return [
        ErrorSeries(series.name, series.positions[kept], series.errors[kept])
        for series, kept in zip(all_series, np.split(is_kept, series_ends[:-1]), strict=True)
    ]


def _panel_title(stage: str, residuals: Sequence[ErrorSeries], drawn_count: int, unit: str) -> str:
    """Return the name of a stage, the rms of its residuals, and how many are drawn if not all of them."""
    lines = [stage] if stage else []
    errors = np.vstack([series.errors for series in residuals])
    known = errors[np.isfinite(errors)]
    if known.size:
        rms = _three_digits(float(np.sqrt(np.mean(known**2))))
        if unit == MICROMETRE:
            rms += f" {unit}"
        lines.append(f"rms of a coordinate {rms}")
    if drawn_count < len(errors):
        lines.append(f"{drawn_count} of {len(errors):,}: the longest, and an even spread")
    return "\n".join(lines)


def _arrow_count(all_series: Sequence[ErrorSeries]) -> int:
    """Return the number of errors in all the series together."""
    return sum(len(series.errors) for series in all_series)


def _lengths(vectors: Floats) -> Floats:
    """Return the length of each vector, taking 0 for one that is infinite or NaN."""
    return np.asarray(np.nan_to_num(np.hypot(*vectors.T), nan=0.0, posinf=0.0))


def _round_down(value: float) -> float:
    """Return `value` rounded down to 1, 2, 3 or 5 times a power of ten, or 1 if it is not a usable size."""
    if not 1e-290 < value < 1e290:
        return 1.0
    power = 10.0 ** math.floor(math.log10(value))
    limit = value * (1 + 1e-9)  # Rounding error must not push a round value down a step.
    return power * max((factor for factor in (2, 3, 5, 10) if factor * power <= limit), default=1)


def _three_digits(value: float) -> str:
    """Return `value` to three significant digits, with an exponent only if it is very large or small."""
    rounded = f"{value:.3g}"
    return f"{Decimal(rounded):,f}" if 1e-7 <= value < 1e9 else rounded


def _millimetre_tick(micrometres: float, _position: float) -> str:
    """Return the label, in millimetres, of a tick on an axis."""
    return f"{micrometres / 1000:zg}".replace("-", "\N{MINUS SIGN}")
