"""A comparator's residuals and corrections; and grids as exaggerated reseaus, after NOS 53."""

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
from .schema import Calibrated, Calibration, CombineResult, MeanPoint, Result, TransferResult

STAGES = ("Before calibration", "After the scales and the angle", "After the polynomials too")


def plots(result: Result, deck: Deck | None = None) -> Iterator[Plot]:
    if result["kind"] == "comparator":
        return comparator_plots(result)
    return transfer_plots(result) if result["kind"] == "transfer" else combine_plots(result)


def comparator_plots(result: Calibrated, whose: str = "") -> Iterator[Plot]:
    several = len(result["operators"]) > 1
    stages = {
        stage: [
            ErrorSeries(
                f"operator {case['operator']}, " * several + f"case {case['case']}",
                number_array(case["points"], "x", "y"),
                np.array([row["residuals"][key] or (np.nan, np.nan) for row in case["points"]]),
            )
            for case in result["cases"]
        ]
        for stage, key in zip(STAGES, ("before", "linear", "final"), strict=True)
        if key != "final" or result["polynomial"]
    }
    yield residual_plot("residuals", f"Residuals{whose} on the comparator's stage", stages)
    points = result["points"]
    if any(row["pointing"]["covariance"] for row in points):
        covariances = np.array([row["pointing"]["covariance"] or np.full((2, 2), np.nan) for row in points])
        yield Plot(
            "ellipses",
            f"95% ellipses of one pointing{whose}",
            "Pooled over the cases, as CALIB pools them: each ellipse stands at its point of the grid, and "
            "has the comparator's axes. The variances are taken as known.",
            ellipse_figure(number_array(points, "x", "y"), covariances, [row["point"] for row in points]),
        )
    if result["polynomial"]:
        yield _corrections(result["calibration"])


def residual_plot(name: str, title: str, stages: dict[str, list[ErrorSeries]]) -> Plot:
    return Plot(
        name,
        title,
        "Grid less measurement, where each point was measured. The panels have one scale. Where the "
        "cases agree, the error belongs to the comparator.",
        residual_figure(stages, np.vstack([one.positions for one in stages[STAGES[0]]])),
    )


def _corrections(calibration: Calibration) -> Plot:
    correction = Correction(**{key: value for key, value in cast(Row, calibration).items() if key != "range"})
    ends = calibration["range"]["x"], calibration["range"]["y"]
    mesh = np.meshgrid(*(np.linspace(low, high, 11) for low, high in ends))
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
    points = result["points"]
    mean = number_array(points, "x", "y")
    sets = {f"set {one['set']}": number_array(one["points"], "x", "y") for one in result["sets"]}
    yield from _against_square(points, sets)
    name = "grand mean" if result["weighting"] == "equal" else "grand weighted mean"
    yield _reseau(
        "differences",
        f"The sets against their {name}",
        "After Figure 2 of NOS 53. The ruling's errors have gone, and the errors of the sets are left.",
        points,
        (name, mean),
        [ErrorSeries(label, mean, xy - mean) for label, xy in sets.items()],
    )


def transfer_plots(result: TransferResult) -> Iterator[Plot]:
    points = result["points"]
    mean = number_array(points, "x", "y")
    if all(row["nominal"] for row in points):
        nominal = np.array([row["nominal"] for row in points])
        yield _reseau(
            "reseau",
            "The new grid against its nominal coordinates",
            "After Figure 1 of NOS 53. It shows the errors of the ruling.",
            points,
            ("nominal", nominal),
            [ErrorSeries("as calibrated", nominal, mean - nominal)],
        )
    else:
        yield from _against_square(points, {"as calibrated": mean})
    row_of = {row["point"]: k for k, row in enumerate(points)}
    several = len(result["operators"]) > 1
    cases = []
    for case in result["cases"]:
        residuals = np.full_like(mean, np.nan)
        for own in case["points"]:
            residuals[row_of[own["point"]]] = own["residual"] or np.nan
        cases.append(
            ErrorSeries(
                f"operator {case['operator']}" if several else f"case {case['case']}", mean, residuals
            )
        )
    yield _reseau(
        "differences",
        "The cases against their final mean",
        "After Figure 2 of NOS 53, with a reseau for each case. Their spread gives the standard deviations.",
        points,
        ("final mean", mean),
        cases,
    )
    yield from comparator_plots(result["master"], " of the master")


def _against_square(points: list[MeanPoint], sets: dict[str, Floats]) -> Iterator[Plot]:
    """Nothing, unless the points lie on a square reseau."""
    if found := square_reseau(number_array(points, "x", "y")):
        square, pitch = found
        yield _reseau(
            "reseau",
            f"The grid against a square reseau of {pitch / 1000:.8g} mm",
            "After Figure 1 of NOS 53. It shows the errors of the ruling. No intended coordinates were "
            "given, so the reseau is the one that fits the mean best.",
            points,
            ("square reseau", square),
            [ErrorSeries(name, square, xy - square) for name, xy in sets.items()],
        )


def _reseau(
    name: str, title: str, caption: str, points: list[MeanPoint], reference: tuple[str, Floats],
    series: Sequence[ErrorSeries],
) -> Plot:  # fmt: skip
    label, xy = reference
    figure = map_figure(xy)
    chart = ErrorMap(figure.subplots(), xy, largest_error(series))
    chart.draw_reseau(xy, series, label)
    chart.draw_points(xy, [row["point"] for row in points])
    add_legend(figure, chart.handles)
    return Plot(name, title, caption, figure)
