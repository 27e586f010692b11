"""Plots each run of a tank: its curve, its residuals, and each step's contribution to the variance."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..engines.program import Deck
from ..writing.plots import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    Plot,
    add_legend,
    new_figure,
    number_array,
    plot_label,
)
from .deck.cards import CudsDeck, TankRun
from .lines import (
    INSTRUMENTS,
    Instrument,
    first_sample_fits,
    fitted_sections,
    point_name,
    run_label,
    tank_units,
)
from .schema import Calculation, CudsResult, Section, Step, Units

FLAG_STYLES = {"SUSPECT": (ORANGE, "^"), "MAVERICK": (RED, "D")}  # A colour and a marker.
SECTION_COLOURS = (BLUE, GREEN, "#8456a8", "#56b4e9", "#8c6d31")
MOST_LABELS = 12


class _TankPanels(NamedTuple):
    """The three panels of a run's figure, from the top down."""

    curve: Axes
    residuals: Axes
    ratios: Axes  # Each step's contribution to the variance, divided by the residual variance (ICV/RV).


@dataclass(frozen=True)
class Sample:
    """The first sample of a section: its final `fit`, and the end points that were `deleted` before it.

    Each deleted point has the ratio of the step for which it was deleted.
    """

    fit: Calculation
    deleted: list[Step]

    @property
    def steps(self) -> list[Step]:
        """Return the steps that the final fit kept."""
        return self.fit.get("points") or []


def sample_of(section: Section) -> Sample:
    """Return the final fit of a section's first sample, with the end points that CUDS deleted as mavericks.

    CUDS fits the sample again after each deletion, so a deleted step is one that only earlier fits have.
    """
    fits = first_sample_fits(section)
    final_fit = fits[-1]
    latest_steps = {step["point"]: step for fit in fits for step in fit.get("points", ())}
    kept_points = {step["point"] for step in final_fit.get("points", ())}
    deleted = [step.copy() for point, step in latest_steps.items() if point not in kept_points]
    # A step is printed at its upper end, but deleting the first step costs the point at its lower one.
    fits_by_first_step = {fit["points"][0]["point"]: fit for fit in fits if fit.get("points")}
    for step in deleted:
        if fit := fits_by_first_step.get(step["point"]):
            step.update({"point": fit["first_point"], "x": fit["first_x"], "y": fit["first_y"]})
    return Sample(final_fit, deleted)


def plots(result: CudsResult, deck: Deck | None = None) -> Iterator[Plot]:
    """Yield a plot for each run and instrument. The deck is required, for the ratios that flag a step."""
    deck_runs = cast(CudsDeck, deck).runs
    for index, (run, deck_run) in enumerate(zip(result["runs"], deck_runs, strict=True)):
        for instrument in INSTRUMENTS:
            sections = fitted_sections(run, instrument)
            if not sections:
                continue
            title = f"Run {run_label(result, index)}, Y against {instrument.upper()}"
            if run_title := run["title"].strip():
                title += f": {run_title}"
            figure = _draw_run(result, index, instrument, deck_run)
            yield Plot(f"run-{index + 1}-{instrument}", title, _caption(sections[0]), figure)


def _caption(section: Section) -> str:
    """Return a plot's caption. If CUDS fitted several samples of the section, it says which one is shown."""
    text = (
        "Errors accumulate, so each line joins the ends of its section. A stem is the contribution of the "
        "step that ends there, over the residual variance."
    )
    fit = sample_of(section).fit
    if fit is section["calculations"][-1]:
        return text
    sample = "every point" if fit["increment"] == 1 else f"one point in {fit['increment']}"
    return f"{text} This is the first sample, of {sample}; the printout has the others."


def _draw_run(result: CudsResult, run_index: int, instrument: Instrument, deck_run: TankRun) -> Figure:
    """Return the figure of one run against one instrument. `deck_run` has the ratios that flag a step."""
    run = result["runs"][run_index]
    samples = [sample_of(section) for section in fitted_sections(run, instrument)]
    figure = new_figure(10, 8.5)
    panels = _TankPanels(*figure.subplots(3, sharex=True, height_ratios=(2, 1, 1.3)))
    x, y = number_array(run["points"], instrument, "y").T
    legend_entries = panels.curve.plot(x, y, ".", color=INK, markersize=4, label="reading")
    for number, (sample, colour) in enumerate(zip(samples, SECTION_COLOURS, strict=False), 1):
        legend_entries.append(_draw_section(panels, sample, colour, f"section {number}", instrument))

    def point_label(point: int) -> str:
        """Return the short label of a flagged point: "row 12" for a table, or just "3" for a deck."""
        return point_name(result, run_index, point) if "table" in result else str(point)

    legend_entries += _draw_flags(panels, samples, deck_run, point_label)

    units = tank_units(result, run_index)
    panels.curve.set_ylabel(_axis_label("y", units))
    panels.residuals.set_ylabel("Y less the line")
    panels.residuals.axhline(0, color=GREY, linewidth=0.8)
    panels.ratios.set(xlabel=_axis_label(instrument, units), ylabel="contribution, ICV/RV")
    _, top = panels.ratios.get_ylim()
    panels.ratios.set_ylim(0, top * 1.15)  # This leaves space for the labels.
    for axes in panels:
        axes.grid()
    figure.align_ylabels()
    add_legend(figure, legend_entries)
    return figure


def _axis_label(variable: Literal["x", "y", "r"], units: Units) -> str:
    """Return the label of a variable's axis, such as "Y, LITERS", or just "Y" if it has no unit."""
    unit = units[variable].strip()
    return plot_label(f"{variable.upper()}, {unit}" if unit else variable.upper())


def _draw_section(
    panels: _TankPanels, sample: Sample, colour: str, name: str, instrument: Instrument
) -> Line2D:
    """Draw a section's line, its residuals and a stem for each step's ratio, and return the line."""
    (fit_values,) = number_array([sample.fit], "first_x", "first_y", "last_x", "alpha", "beta")
    first_x, first_y, last_x, alpha, beta = fit_values
    sign = "-" if beta < 0 else "+"
    equation = f"Y = {alpha:.6g} {sign} {abs(beta):.6g} {instrument.upper()}".replace("-", "\N{MINUS SIGN}")
    ends = np.array([first_x, last_x])
    (line,) = panels.curve.plot(
        ends, alpha + beta * ends, color=colour, zorder=1, label=f"{name}: {equation}"
    )

    step_x, step_y, ratios = number_array(sample.steps, "x", "y", "ratio").T
    panels.ratios.vlines(step_x, 0, ratios, color=colour, linewidth=1.5)
    x = np.append(first_x, step_x)
    y = np.append(first_y, step_y)
    panels.residuals.plot(x, y - alpha - beta * x, ".-", color=colour, linewidth=1, markersize=4)
    return line


def _draw_flags(
    panels: _TankPanels, samples: list[Sample], deck_run: TankRun, point_label: Callable[[int], str]
) -> list[Line2D]:
    """Draw the suspect and maverick thresholds, and mark the flagged steps and the deleted end points.

    Return the entries for the legend. `point_label` gives the text that goes beside a point, by its number.
    """
    thresholds = {"SUSPECT": deck_run.suspect, "MAVERICK": deck_run.maverick}
    kept_steps = [step for sample in samples for step in sample.steps]
    legend_entries = []
    flagged = []
    for flag, (colour, marker) in FLAG_STYLES.items():
        panels.ratios.axhline(thresholds[flag], color=colour, linestyle="--", linewidth=0.9)
        label = f"{flag.lower()}, from {thresholds[flag]:g}"
        legend_entries.append(
            Line2D([], [], color=colour, marker=marker, linestyle="--", linewidth=0.9, label=label)
        )
        steps = [step for step in kept_steps if step["flag"] == flag]
        _mark_steps(panels, steps, colour, marker)
        flagged += steps
    deleted = [step for sample in samples for step in sample.deleted]
    if deleted:
        legend_entries.append(Line2D([], [], color=RED, marker="x", linestyle="", label="end point, deleted"))
        _mark_steps(panels, deleted, RED, "x")
    _label_worst_steps(panels.ratios, flagged + deleted, point_label)
    return legend_entries


def _mark_steps(panels: _TankPanels, steps: list[Step], colour: str, marker: str) -> None:
    """Put a marker on each of these steps, both on the tank's curve and on top of the step's stem."""
    x, y, ratios = number_array(steps, "x", "y", "ratio").T
    panels.curve.plot(x, y, marker, color=colour, markersize=6, zorder=3)
    panels.ratios.plot(x, ratios, marker, color=colour, markersize=6, zorder=3)


def _label_worst_steps(axes: Axes, steps: list[Step], point_label: Callable[[int], str]) -> None:
    """Write a label above the stems of the steps that have the largest ratios, up to MOST_LABELS of them."""
    worst_first = sorted(steps, key=lambda step: -(step["ratio"] or 0))
    for step in worst_first[:MOST_LABELS]:
        x, ratio = number_array([step], "x", "ratio")[0]
        axes.annotate(
            point_label(step["point"]),
            (x, ratio),
            xytext=(0, 5),
            textcoords="offset points",
            ha="center",
            fontsize=7.5,
        )
