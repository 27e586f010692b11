"""A tank: its curve, what the lines leave, and each step's contribution with its flag."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, cast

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
from .lines import LETTERS, Letter, first_sample, fitted_in, run_label, step_name, tank_units
from .schema import Calculation, CudsResult, Section, Step

FLAGS = {"SUSPECT": (ORANGE, "^"), "MAVERICK": (RED, "D")}
SECTION_COLOURS = (BLUE, GREEN, "#8456a8", "#56b4e9", "#8c6d31")
MOST_LABELS = 12


@dataclass(frozen=True)
class Sample:
    """The first sample of a section: its last `fit`, and the points that were `deleted` on the way to it.

    Each of those has the ratio of the step that it was deleted for.
    """

    fit: Calculation
    deleted: list[Step]

    @property
    def steps(self) -> list[Step]:
        return self.fit.get("points") or []


def sample_of(section: Section) -> Sample:
    """CUDS fits a sample again each time that it deletes a maverick from an end."""
    fits = first_sample(section)
    latest = {step["point"]: step for fit in fits for step in fit.get("points", ())}
    kept = {step["point"] for step in fits[-1].get("points", ())}
    deleted = [step.copy() for point, step in latest.items() if point not in kept]
    # A step is printed at its upper end, but deleting the first step costs the point at its lower one.
    firsts = {fit["points"][0]["point"]: fit for fit in fits if fit.get("points")}
    for step in deleted:
        if fit := firsts.get(step["point"]):
            step.update({"point": fit["first_point"], "x": fit["first_x"], "y": fit["first_y"]})
    return Sample(fits[-1], deleted)


def plots(result: CudsResult, deck: Deck | None = None) -> Iterator[Plot]:
    """They need the deck, for the levels at which a step is flagged."""
    cards = cast(CudsDeck, deck).runs
    for index, (run, given) in enumerate(zip(result["runs"], cards, strict=True)):
        for variable in LETTERS:
            if sections := fitted_in(run, variable):
                title = f"Run {run_label(result, index)}, Y against {variable.upper()}"
                yield Plot(
                    f"run-{index + 1}-{variable}",
                    ": ".join(filter(None, (title, run["title"].strip()))),
                    _caption(sections[0]),
                    _figure(result, index, variable, given),
                )


def _caption(section: Section) -> str:
    text = (
        "Errors accumulate, so each line joins the ends of its section. A stem is the contribution of the "
        "step that ends there, over the residual variance."
    )
    fit = sample_of(section).fit
    if fit is section["calculations"][-1]:
        return text
    sample = "every point" if fit["increment"] == 1 else f"one point in {fit['increment']}"
    return f"{text} This is the first sample, of {sample}; the printout has the others."


def _figure(result: CudsResult, index: int, variable: Letter, given: TankRun) -> Figure:
    run = result["runs"][index]
    sections = [sample_of(one) for one in fitted_in(run, variable)]
    figure = new_figure(10, 8.5)
    curve, left, ratios = figure.subplots(3, sharex=True, height_ratios=(2, 1, 1.3))
    readings = number_array(run["points"], variable, "y").T
    handles = curve.plot(*readings, ".", color=INK, markersize=4, label="reading")
    for k, (section, colour) in enumerate(zip(sections, SECTION_COLOURS, strict=False), 1):
        handles.append(_section(curve, left, ratios, section, colour, f"section {k}", variable.upper()))
    handles += _flags(curve, ratios, sections, given, lambda point: step_name(result, index, point))

    def axis(name: Literal["x", "y", "r"]) -> str:
        return plot_label(", ".join(filter(None, (name.upper(), tank_units(result, index)[name].strip()))))

    curve.set_ylabel(axis("y"))
    left.set_ylabel("Y less the line")
    left.axhline(0, color=GREY, linewidth=0.8)
    ratios.set(xlabel=axis(variable), ylabel="contribution, ICV/RV")
    ratios.set_ylim(0, ratios.get_ylim()[1] * 1.15)
    for axes in (curve, left, ratios):
        axes.grid()
    figure.align_ylabels()
    add_legend(figure, handles)
    return figure


def _section(
    curve: Axes, left: Axes, ratios: Axes, section: Sample, colour: str, name: str, letter: str
) -> Line2D:
    first_x, first_y, last_x, alpha, beta = number_array(
        [section.fit], "first_x", "first_y", "last_x", "alpha", "beta"
    )[0]
    x, y, ratio = number_array(section.steps, "x", "y", "ratio").T
    ends = np.array([first_x, last_x])
    label = f"{name}: Y = {alpha:.6g} {'-' if beta < 0 else '+'} {abs(beta):.6g} {letter}"
    (line,) = curve.plot(
        ends, alpha + beta * ends, color=colour, zorder=1, label=label.replace("-", "\N{MINUS SIGN}")
    )
    ratios.vlines(x, 0, ratio, color=colour, linewidth=1.5)
    x, y = np.append(first_x, x), np.append(first_y, y)
    left.plot(x, y - alpha - beta * x, ".-", color=colour, linewidth=1, markersize=4)
    return line


def _flags(
    curve: Axes, ratios: Axes, sections: list[Sample], given: TankRun, name: Callable[[int], str]
) -> list[Line2D]:
    handles, named = [], []
    kept = [step for section in sections for step in section.steps]
    for (flag, (colour, marker)), level in zip(FLAGS.items(), (given.suspect, given.maverick), strict=True):
        ratios.axhline(level, color=colour, linestyle="--", linewidth=0.9)
        label = f"{flag.lower()}, from {level:g}"
        steps = [step for step in kept if step["flag"] == flag]
        handles.append(
            Line2D([], [], color=colour, marker=marker, linestyle="--", linewidth=0.9, label=label)
        )
        _mark(curve, ratios, steps, colour, marker)
        named += steps
    if deleted := [step for section in sections for step in section.deleted]:
        handles.append(Line2D([], [], color=RED, marker="x", linestyle="", label="end point, deleted"))
        _mark(curve, ratios, deleted, RED, "x")
    for step in sorted([*named, *deleted], key=lambda step: -(step["ratio"] or 0))[:MOST_LABELS]:
        x, ratio = number_array([step], "x", "ratio")[0]
        ratios.annotate(
            name(step["point"]).removeprefix("point "),
            (x, ratio),
            (0, 5),
            textcoords="offset points",
            ha="center",
            fontsize=7.5,
        )
    return handles


def _mark(curve: Axes, ratios: Axes, steps: list[Step], colour: str, marker: str) -> None:
    x, y, ratio = number_array(steps, "x", "y", "ratio").T
    for axes, height in ((curve, y), (ratios, ratio)):
        axes.plot(x, height, marker, color=colour, markersize=6, zorder=3)
