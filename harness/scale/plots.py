"""A linear scale: the deviation of each graduation, and its uncertainty."""

from collections.abc import Iterator

from ..engines.program import Deck
from ..writing.plots import BLUE, GREY, PALE, RED, Plot, add_legend, new_figure, number_array, plot_label
from .result import InverseResult, ScaleResult


def plots(result: ScaleResult | InverseResult, deck: Deck | None = None) -> Iterator[Plot]:
    if result["kind"] == "scale-inverse":
        return
    position, deviation, sd = number_array(result["graduations"], "position", "deviation", "sd").T
    unit = plot_label(result["units"]["deviation"])
    figure = new_figure(10, 6.2)
    top, bottom = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    top.axhline(0, color=GREY, linewidth=0.8)
    top.plot(position, deviation, color=PALE, linewidth=1)
    size = 5 if len(position) <= 60 else 2
    main = position % 1 == 0
    handles = []
    for rows, name, colour, marker in (
        (main, "main graduation", BLUE, "o"),
        (~main, "subdivision", RED, "s"),
    ):
        if rows.any():
            bars = top.errorbar(
                position[rows], deviation[rows], 2 * sd[rows], fmt=marker, color=colour, markersize=size,
                elinewidth=size / 4, capsize=size * 0.6,
            )  # fmt: skip
            bars.lines[0].set_label(f"{name}, \N{PLUS-MINUS SIGN} 2 sd")
            handles.append(bars.lines[0])
            bottom.plot(position[rows], sd[rows], marker, color=colour, markersize=size, clip_on=False)
    top.set_ylabel(f"deviation, {unit}")
    bottom.set(xlabel="position, main divisions", ylabel="sd")
    bottom.set_ylim(0, 1.2 * max(sd[sd < float("inf")], default=0) or 1)
    bottom.locator_params("x", integer=True)
    top.grid()
    bottom.grid()
    add_legend(figure, handles)
    yield Plot(
        "deviations",
        "Deviations of the graduations from nominal",
        "The lower panel has each standard deviation (sd). The two ends were given, and their variances are "
        "in every bar. Neighbours are correlated, so use --interval for the uncertainty of a length.",
        figure,
    )
