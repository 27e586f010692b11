"""Small errors drawn large on a map of the points: as arrows, as ellipses, or as a bent reseau."""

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
MOST_LABELS, MOST_ARROWS, MOST_VECTOR_MARKS = 64, 600, 3000
RADIUS_95 = math.sqrt(-2 * math.log(0.05))  # In standard deviations, for a normal pair of coordinates.
_BEHIND_LABEL = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.6}
SPREAD, LONGEST = 400, 20  # How many are drawn, where there are too many.


class ErrorSeries(NamedTuple):
    """The errors `by` of the points `at`. Series with one name share a colour."""

    name: str
    at: Floats
    by: Floats


def figures(value: float) -> str:
    """To three digits, and without an exponent where that reads better."""
    return f"{Decimal(f'{value:.3g}'):,f}" if 1e-7 <= value < 1e9 else f"{value:.3g}"


def lengths(vectors: Floats) -> Floats:
    """What is not a number has no length."""
    return np.asarray(np.nan_to_num(np.hypot(*vectors.T), nan=0.0, posinf=0.0))


def round_down(value: float) -> float:
    """To 1, 2, 3 or 5 times a power of ten."""
    if not 1e-290 < value < 1e290:
        return 1.0
    power = 10.0 ** math.floor(math.log10(value))
    return power * max((k for k in (2, 3, 5, 10) if k * power <= value * (1 + 1e-9)), default=1)


class ErrorMap:
    """Axes around the points `xy`, on which an error of `largest` is drawn about `reach` long.

    Without a reach, that is half the distance between points. Micrometres get axes in millimetres.
    """

    def __init__(
        self, axes: Axes, xy: Floats, largest: float, unit: str = MICROMETRE, reach: float | None = None
    ) -> None:
        xy = xy[np.isfinite(xy).all(axis=1)]
        low, high = (xy.min(axis=0), xy.max(axis=0)) if len(xy) else (np.zeros(2), np.zeros(2))
        size = float((high - low).max()) or 1.0
        reach = min(max(spacing(xy) / 2 if reach is None else reach, size / 60), size / 6)
        self.axes, self.pad = axes, reach + size / 25
        self.factor = round_down(reach / largest) if largest > 0 else 1.0
        self._handles: dict[str, Artist] = {}
        axes.set_xlim(low[0] - self.pad, high[0] + self.pad)
        axes.set_ylim(low[1] - self.pad - size / 14, high[1] + self.pad)
        axes.set_aspect("equal")
        for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
            axis.set_label_text(f"{name}, {'mm' if unit == MICROMETRE else plot_label(unit)}")
            if unit == MICROMETRE:
                axis.set_major_formatter(lambda value, _: f"{value / 1000:zg}".replace("-", "\N{MINUS SIGN}"))
        if largest > 0:
            self._scale_bar(low[0], low[1] - self.pad - size / 35, size, unit)

    @property
    def handles(self) -> list[Artist]:
        """For a legend, if it would tell the series apart."""
        return list(self._handles.values()) if 1 < len(self._handles) <= len(COLOURS) else []

    def dots(self, xy: Floats, labels: Sequence[object] = (), halo: bool = True) -> None:
        """With `halo`, a label hides the lines behind it."""
        many = len(xy) > MOST_ARROWS
        self.axes.plot(
            *xy.T, ".", color=PALE if many else INK, markersize=1.5 if many else 3.5, markeredgewidth=0,
            zorder=1 if many else 3, rasterized=len(xy) > MOST_VECTOR_MARKS,
        )  # fmt: skip
        if len(labels) <= MOST_LABELS:
            for label, at in zip(labels, xy, strict=False):
                self.axes.annotate(
                    plot_label(label, 12), (at[0], at[1]), (5, 4), textcoords="offset points", fontsize=7.5,
                    color="#444444", bbox=_BEHIND_LABEL if halo else None, in_layout=False,
                )  # fmt: skip

    def arrows(self, series: Sequence[ErrorSeries]) -> None:
        for one, style in zip(series, self._styles(series), strict=True):
            shown = (lengths(one.by) > 0) & np.isfinite(one.at).all(axis=1)
            if shown.any():
                self.axes.quiver(
                    *one.at[shown].T, *(one.by[shown] * self.factor).T, color=style["color"], angles="xy",
                    scale_units="xy", scale=1, units="inches", width=0.014, headwidth=4, minlength=0,
                    zorder=2,
                )  # fmt: skip

    def ellipses(self, xy: Floats, covariances: Floats) -> None:
        """Each holds 95% of a normal distribution."""
        outlines = xy[:, None] + self.factor * ellipse_outlines(covariances)
        shown = list(outlines[np.isfinite(outlines).all(axis=(1, 2))])
        self.axes.add_collection(PolyCollection(shown, facecolor=f"{BLUE}26", edgecolor=BLUE, linewidth=1.1))

    def reseau(self, reference: Floats, series: Sequence[ErrorSeries], reference_name: str) -> None:
        """The `reference` with its neighbours joined, and each series on the same points."""
        pairs = neighbours(reference)
        self._net(reference, pairs, color=PALE, linewidth=1.0)
        self._handles[reference_name] = Line2D([], [], color=PALE, label=reference_name)
        for one, style in zip(series, self._styles(series, dashed=len(series) <= 4), strict=True):
            moved = one.at + self.factor * one.by
            thin = len(series) > 4 or len(moved) > MOST_ARROWS
            self._net(moved, pairs, linewidth=0.6 if thin else 1.4, **style)
            if len(moved) <= MOST_ARROWS:
                self.axes.plot(*moved.T, ".", color=style["color"], markersize=2 if thin else 5)

    def _net(self, xy: Floats, pairs: Indices, **style: Any) -> None:
        lines = xy[pairs]
        lines = lines[np.isfinite(lines).all(axis=(1, 2))]
        self.axes.add_collection(
            LineCollection(list(lines), rasterized=len(lines) > MOST_VECTOR_MARKS, **style)
        )

    def _styles(self, series: Sequence[ErrorSeries], dashed: bool = False) -> list[dict[str, Any]]:
        """With more names than colours, all are drawn alike."""
        names = list(dict.fromkeys(one.name for one in series))
        if len(names) > len(COLOURS):
            return [{"color": BLUE}] * len(series)
        dashes = ("-", "--", "-.", ":") if dashed else ("-",)
        styles: dict[str, dict[str, Any]] = {
            name: {"color": COLOURS[k], "linestyle": dashes[k % len(dashes)]} for k, name in enumerate(names)
        }
        self._handles |= {name: Line2D([], [], label=plot_label(name), **styles[name]) for name in names}
        return [styles[one.name] for one in series]

    def _scale_bar(self, x: float, y: float, size: float, unit: str) -> None:
        length = round_down(size / 6 / self.factor)
        end = x + length * self.factor
        self.axes.plot([x, end], [y, y], "|-", color=INK, linewidth=1.2, markersize=6)
        unit = "" if unit.startswith("unit of") else f" {plot_label(unit)}"
        self.axes.annotate(
            f"{figures(length)}{unit}, drawn \N{MULTIPLICATION SIGN} {figures(self.factor)}", (end, y),
            (6, 0), textcoords="offset points", va="center", fontsize=8.5, in_layout=False,
        )  # fmt: skip


def ellipse_outlines(covariances: Floats) -> Floats:
    """The 95% ellipse of each 2 by 2 matrix, about the origin. One with a negative variance has none."""
    valid = np.isfinite(covariances.sum(axis=(1, 2))) & (covariances[:, [0, 1], [0, 1]].min(axis=1) >= 0)
    variances, directions = np.linalg.eigh(np.where(valid[:, None, None], covariances, 0))
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    axes = directions * RADIUS_95 * np.sqrt(variances.clip(0))[:, None, :]
    outlines = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes.transpose(0, 2, 1)
    return np.where(valid[:, None, None], outlines, np.nan)


def largest_error(series: Sequence[ErrorSeries]) -> float:
    return max((float(lengths(one.by).max(initial=0)) for one in series), default=0.0)


def map_figure(xy: Floats, panels: int = 1) -> Figure:
    """A figure of about the shape of the points."""
    width, height = np.ptp(xy, axis=0) if len(xy) else (1, 1)
    shape = float(np.clip(np.nan_to_num((height + 0.25 * width) / (1.2 * width), nan=1.0), 0.3, 1.1))
    return new_figure(8, 7.2 * shape + 1.1) if panels == 1 else new_figure(12, 11 / panels * shape + 1.6)


def residual_figure(
    stages: Mapping[str, Sequence[ErrorSeries]],
    points: Floats,
    labels: Sequence[object] = (),
    unit: str = MICROMETRE,
) -> Figure:
    """A panel for each stage, all to one scale. `points` are marked, and have the `labels`."""
    figure = map_figure(points, len(stages))
    reach = float(np.ptp(points, axis=0).max()) / (7 if len(points) <= MOST_ARROWS else 14)
    panels = figure.subplots(1, len(stages), squeeze=False)[0]
    largest = max(map(largest_error, stages.values()))
    for axes, (name, series) in zip(panels, stages.items(), strict=True):
        chart, shown = ErrorMap(axes, points, largest, unit, reach), thinned(series)
        chart.dots(points, labels, halo=False)
        chart.arrows(shown)
        vectors = np.vstack([one.by for one in series])
        lines = [name] if name else []
        if (known := vectors[np.isfinite(vectors)]).size:
            rms = figures(float(np.sqrt(np.mean(known**2))))
            lines.append(f"rms of a coordinate {rms}" + f" {unit}" * (unit == MICROMETRE))
        if (count := sum(len(one.by) for one in shown)) < len(vectors):
            lines.append(f"{count} of {len(vectors):,}: the longest, and an even spread")
        axes.set_title("\n".join(lines))
        axes.label_outer()
    add_legend(figure, chart.handles)
    return figure


def thinned(series: Sequence[ErrorSeries]) -> Sequence[ErrorSeries]:
    """Of too many arrows, an even spread keeps the pattern, and the longest keep the blunders."""
    sizes = [len(one.at) for one in series]
    if sum(sizes) <= MOST_ARROWS:
        return series
    at, by = np.vstack([one.at for one in series]), np.vstack([one.by for one in series])
    kept = np.zeros(len(at), bool)
    kept[spread_out(at, SPREAD)] = True
    kept[np.argsort(lengths(by), kind="stable")[-LONGEST:]] = True
    parts = zip(series, np.split(kept, np.cumsum(sizes)[:-1]), strict=True)
    return [ErrorSeries(one.name, one.at[rows], one.by[rows]) for one, rows in parts]


def ellipse_figure(
    xy: Floats, covariances: Floats, labels: Sequence[object], unit: str = MICROMETRE
) -> Figure:
    shown = spread_out(xy, SPREAD)
    radii = lengths(ellipse_outlines(covariances[shown]).reshape(-1, 2))
    figure = map_figure(xy)
    axes = figure.subplots()
    chart = ErrorMap(axes, xy, float(radii.max(initial=0)), unit, 0.55 * spacing(xy[shown]))
    chart.ellipses(xy[shown], covariances[shown])
    chart.dots(xy[shown], [labels[k] for k in shown], halo=False)
    if len(shown) < len(xy):
        axes.set_title(f"{len(shown)} of the {len(xy):,} points are drawn, evenly spread")
    elif not radii.any():
        axes.set_title("No point has any scatter to draw")
    return figure
