"""The two plots that a plate and a comparator share: residual vectors and error ellipses."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from ....port.layout import Floats
from . import legend, new_figure
from .lattice import spacing, spread_out
from .maps import MICROMETRE, MOST_ARROWS, Map, Series, ellipse_outlines, figures, largest_of, lengths

SPREAD, LONGEST = 400, 20  # How many are drawn, where there are too many.


def map_figure(xy: Floats, panels: int = 1) -> Figure:
    """A figure of about the shape of the points."""
    width, height = np.ptp(xy, axis=0) if len(xy) else (1, 1)
    shape = float(np.clip(np.nan_to_num((height + 0.25 * width) / (1.2 * width), nan=1.0), 0.3, 1.1))
    return new_figure(8, 7.2 * shape + 1.1) if panels == 1 else new_figure(12, 11 / panels * shape + 1.6)


def residual_figure(
    stages: Mapping[str, Sequence[Series]],
    points: Floats,
    labels: Sequence[object] = (),
    unit: str = MICROMETRE,
) -> Figure:
    """A panel for each stage, each to its own scale. `points` are marked, and have the `labels`."""
    figure = map_figure(points, len(stages))
    reach = float(np.ptp(points, axis=0).max()) / (7 if len(points) <= MOST_ARROWS else 14)
    panels = figure.subplots(1, len(stages), squeeze=False)[0]
    for axes, (name, series) in zip(panels, stages.items(), strict=True):
        chart, shown = Map(axes, points, largest_of(series), unit, reach), thinned(series)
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
    legend(figure, chart.handles)
    return figure


def thinned(series: Sequence[Series]) -> Sequence[Series]:
    """Of too many arrows, an even spread keeps the pattern, and the longest keep the blunders."""
    sizes = [len(one.at) for one in series]
    if sum(sizes) <= MOST_ARROWS:
        return series
    at, by = np.vstack([one.at for one in series]), np.vstack([one.by for one in series])
    kept = np.zeros(len(at), bool)
    kept[spread_out(at, SPREAD)] = True
    kept[np.argsort(lengths(by), kind="stable")[-LONGEST:]] = True
    parts = zip(series, np.split(kept, np.cumsum(sizes)[:-1]), strict=True)
    return [Series(one.name, one.at[rows], one.by[rows]) for one, rows in parts]


def ellipse_figure(
    xy: Floats, covariances: Floats, labels: Sequence[object], unit: str = MICROMETRE
) -> Figure:
    shown = spread_out(xy, SPREAD)
    radii = lengths(ellipse_outlines(covariances[shown]).reshape(-1, 2))
    figure = map_figure(xy)
    axes = figure.subplots()
    chart = Map(axes, xy, float(radii.max(initial=0)), unit, 0.55 * spacing(xy[shown]))
    chart.ellipses(xy[shown], covariances[shown])
    chart.dots(xy[shown], [labels[k] for k in shown], halo=False)
    if len(shown) < len(xy):
        axes.set_title(f"{len(shown)} of the {len(xy):,} points are drawn, evenly spread")
    elif not radii.any():
        axes.set_title("No point has any scatter to draw")
    return figure
