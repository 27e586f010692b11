"""Plot a linear scale's calibration: the deviation of each graduation, and its uncertainty."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ..engines.program import Deck
from ..writing.plots import BLUE, GREY, PALE, RED, Plot, add_legend, new_figure, number_array, plot_label
from .schema import InverseResult, ScaleResult

_MAX_LARGE_MARKERS = 60  # With more graduations than this, the markers are drawn small.


def plots(result: ScaleResult | InverseResult, deck: Deck | None = None) -> Iterator[Plot]:
    """Yield the plot of a calibration's deviations. An inverse matrix has no plot, and there is no `deck`."""
    if result["kind"] == "scale-inverse":
        return
    yield Plot(
        "deviations",
        "Deviations of the graduations from nominal",
        "The lower panel has each standard deviation (sd). The two ends were given, and their variances are "
        "in every bar. Neighbours are correlated, so use --interval for the uncertainty of a length.",
        _deviations_figure(result),
    )


def _deviations_figure(result: ScaleResult) -> Figure:
    """Return a figure with each deviation and its error bar above, and its standard deviation below."""
    position, deviation, sd = number_array(result["graduations"], "position", "deviation", "sd").T
    figure = new_figure(10, 6.2)
    top, bottom = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    top.axhline(0, color=GREY, linewidth=0.8)
    top.plot(position, deviation, color=PALE, linewidth=1)

    marker_size = 5 if len(position) <= _MAX_LARGE_MARKERS else 2
    is_main = position % 1 == 0
    series = [(is_main, "main graduation", BLUE, "o"), (~is_main, "subdivision", RED, "s")]
    legend_handles = []
    for rows, name, colour, marker in series:
        if not rows.any():
            continue
        markers, _caps, _bars = top.errorbar(
            position[rows],
            deviation[rows],
            yerr=2 * sd[rows],
            fmt=marker,
            color=colour,
            markersize=marker_size,
            elinewidth=marker_size / 4,
            capsize=marker_size * 0.6,
        )
        markers.set_label(f"{name}, \N{PLUS-MINUS SIGN} 2 sd")
        legend_handles.append(markers)
        bottom.plot(position[rows], sd[rows], marker, color=colour, markersize=marker_size, clip_on=False)

    top.set_ylabel(f"deviation, {plot_label(result['units']['deviation'])}")
    bottom.set(xlabel="position, main divisions", ylabel="sd")
    largest_sd = max(sd[np.isfinite(sd)], default=0)
    bottom.set_ylim(0, 1.2 * largest_sd if largest_sd else 1)
    bottom.locator_params("x", integer=True)
    top.grid()
    bottom.grid()
    add_legend(figure, legend_handles)
    return figure
