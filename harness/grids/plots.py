"""Plots of a comparator's residuals and corrections, and of grids as exaggerated reseaus (NOS 53)."""

from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np

from ...port.grids.correction import Correction, correct
from ...port.layout import Floats
from ..engines.program import Deck
from ..results import Row
from ..writing.plots import Plot, add_legend, number_array
from ..writing.plots.lattice import square_reseau
from ..writing.plots.maps import (
    ErrorMap,
    ErrorSeries,
    ellipse_figure,
    largest_error,
    map_figure,
    residual_figure,
)
from .schema import Calibrated, CombineResult, ComparatorParameters, MeanPoint, Result, TransferResult

_MESH_LINES = 11  # Along each axis of the plot of the corrections.
STAGES = ("Before calibration", "After the scales and the angle", "After the polynomials too")


def plots(result: Result, deck: Deck | None = None) -> Iterator[Plot]:
    """Yield the plots of a result of any of the three commands. None of them has a `deck`."""
    if result["kind"] == "comparator":
        return comparator_plots(result)
    if result["kind"] == "transfer":
        return transfer_plots(result)
    return combine_plots(result)


def comparator_plots(result: Calibrated, title_suffix: str = "") -> Iterator[Plot]:
    """Yield the plots of a comparator's calibration. `title_suffix` says whose it is: " of the master"."""
    before, after_linear, after_polynomials = STAGES
    stages = {before: _case_residuals(result, "before"), after_linear: _case_residuals(result, "linear")}
    if result["polynomial"]:
        stages[after_polynomials] = _case_residuals(result, "final")
    yield residual_plot("residuals", f"Residuals{title_suffix} on the comparator's stage", stages)
    points = result["points"]
    if any(row["pointing"]["covariance"] for row in points):
        covariances = np.array([row["pointing"]["covariance"] or np.full((2, 2), np.nan) for row in points])
        yield Plot(
            "ellipses",
            f"95% ellipses of one pointing{title_suffix}",
            "Pooled over the cases, as CALIB pools them: each ellipse stands at its point of the grid, and "
            "has the comparator's axes. The variances are taken as known.",
            ellipse_figure(number_array(points, "x", "y"), covariances, [row["point"] for row in points]),
        )
    if result["polynomial"]:
        yield _correction_plot(result["calibration"])


def _case_residuals(result: Calibrated, stage: str) -> list[ErrorSeries]:
    """Return the residuals of each case at one stage, which is a key of a point's "residuals"."""
    series = []
    for case in result["cases"]:
        label = f"case {case['case']}"
        if len(result["operators"]) > 1:
            label = f"operator {case['operator']}, {label}"
        residuals = [cast(Row, point["residuals"])[stage] or (np.nan, np.nan) for point in case["points"]]
        series.append(ErrorSeries(label, number_array(case["points"], "x", "y"), np.array(residuals)))
    return series


def residual_plot(name: str, title: str, stages: dict[str, list[ErrorSeries]]) -> Plot:
    """Return a plot with one panel for each stage of a calibration. `stages` has each case's residuals."""
    return Plot(
        name,
        title,
        "Grid less measurement, where each point was measured. The panels have one scale. Where the "
        "cases agree, the error belongs to the comparator.",
        residual_figure(stages, np.vstack([series.positions for series in stages[STAGES[0]]])),
    )


def _correction_plot(calibration: ComparatorParameters) -> Plot:
    """Return a plot of what the polynomials add to a mesh over the calibrated range."""
    correction = Correction(**{key: value for key, value in cast(Row, calibration).items() if key != "range"})
    ends = calibration["range"]["x"], calibration["range"]["y"]
    mesh = np.meshgrid(*(np.linspace(low, high, _MESH_LINES) for low, high in ends))
    raw = np.column_stack([side.ravel() for side in mesh])
    series = [ErrorSeries("corrected", raw, correct(raw, correction) - correct(raw, correction, linear=True))]
    figure = map_figure(raw)
    chart = ErrorMap(
        figure.subplots(), raw, largest_error(series), drawn_length=float(np.ptp(raw, axis=0).max()) / 12
    )
    chart.draw_reseau(raw, series, "as read")
    add_legend(figure, chart.handles)
    return Plot(
        "corrections",
        "Nonlinear corrections of the comparator",
        "What the polynomials add to a reading, over the range that was measured. The scales and the angle "
        "are left out. In a corner that no point came near, they are extrapolated.",
        figure,
    )


def combine_plots(result: CombineResult) -> Iterator[Plot]:
    """Yield the plots of `run combine`: the sets against a square reseau, and against their mean."""
    points = result["points"]
    mean = number_array(points, "x", "y")
    sets = {f"set {row['set']}": number_array(row["points"], "x", "y") for row in result["sets"]}
    yield from _square_reseau_plot(points, sets)
    name = "grand mean" if result["weighting"] == "equal" else "grand weighted mean"
    yield _reseau_plot(
        "differences",
        f"The sets against their {name}",
        "After Figure 2 of NOS 53. The ruling's errors have gone, and the errors of the sets are left.",
        points,
        (name, mean),
        [ErrorSeries(label, mean, xy - mean) for label, xy in sets.items()],
    )


def transfer_plots(result: TransferResult) -> Iterator[Plot]:
    """Yield the plots of `run transfer`: the new grid's errors, its cases, and the master's calibration."""
    points = result["points"]
    mean = number_array(points, "x", "y")
    if all(row["nominal"] for row in points):
        nominal = np.array([row["nominal"] for row in points])
        yield _reseau_plot(
            "reseau",
            "The new grid against its nominal coordinates",
            "After Figure 1 of NOS 53. It shows the errors of the ruling.",
            points,
            ("nominal", nominal),
            [ErrorSeries("as calibrated", nominal, mean - nominal)],
        )
    else:
        yield from _square_reseau_plot(points, {"as calibrated": mean})
    yield _reseau_plot(
        "differences",
        "The cases against their final mean",
        "After Figure 2 of NOS 53, with a reseau for each case. Their spread gives the standard deviations.",
        points,
        ("final mean", mean),
        _differences_from_mean(result, mean),
    )
    yield from comparator_plots(result["master"], " of the master")


def _differences_from_mean(result: TransferResult, mean: Floats) -> list[ErrorSeries]:
    """Return each case's residuals at the points of the final `mean`, with NaN where it lacks a point."""
    index_of = {row["point"]: index for index, row in enumerate(result["points"])}
    series = []
    for case in result["cases"]:
        residuals = np.full_like(mean, np.nan)
        for row in case["points"]:
            residuals[index_of[row["point"]]] = row["residual"] or np.nan
        label = f"operator {case['operator']}" if len(result["operators"]) > 1 else f"case {case['case']}"
        series.append(ErrorSeries(label, mean, residuals))
    return series


def _square_reseau_plot(points: list[MeanPoint], sets: dict[str, Floats]) -> Iterator[Plot]:
    """Yield a plot of the sets against the best square reseau, if the points lie on one."""
    if best_square := square_reseau(number_array(points, "x", "y")):
        square, pitch = best_square
        yield _reseau_plot(
            "reseau",
            f"The grid against a square reseau of {pitch / 1000:.8g} mm",
            "After Figure 1 of NOS 53. It shows the errors of the ruling. No intended coordinates were "
            "given, so the reseau is the one that fits the mean best.",
            points,
            ("square reseau", square),
            [ErrorSeries(name, square, xy - square) for name, xy in sets.items()],
        )


def _reseau_plot(
    name: str, title: str, caption: str, points: list[MeanPoint], reference: tuple[str, Floats],
    series: Sequence[ErrorSeries],
) -> Plot:  # fmt: skip
    """Return a plot of the exaggerated errors in `series`.

    `reference` is the label and the coordinates of the grid that the errors are drawn against.
    """
    label, xy = reference
    figure = map_figure(xy)
    chart = ErrorMap(figure.subplots(), xy, largest_error(series))
    chart.draw_reseau(xy, series, label)
    chart.draw_points(xy, [row["point"] for row in points])
    add_legend(figure, chart.handles)
    return Plot(name, title, caption, figure)
