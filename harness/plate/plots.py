"""Plot a reference plate's calibration: the readings' residuals, and each point's error ellipse."""

from collections.abc import Iterator

import numpy as np

from ...port.layout import Floats, turned
from ..engines.program import Deck
from ..writing.plots import Plot, number_array
from ..writing.plots.maps import ErrorSeries, ellipse_figure, residual_figure
from .schema import PlateResult


def plots(result: PlateResult, deck: Deck | None = None) -> Iterator[Plot]:
    """Yield the map of residuals and the map of error ellipses. The method has no `deck`."""
    points = result["points"]
    unit = result["units"]["x"]
    xy = number_array(points, "x", "y")
    labels = [row["point"] for row in points]
    sd_x, sd_y, correlation = number_array(points, "sd_x", "sd_y", "correlation").T
    yield Plot(
        "residuals",
        "Residuals of the readings",
        "Observed less fitted, turned into the plate's axes. Arrows that swirl or line up, where they should "
        "scatter, show an error of the machine that the model lacks.",
        residual_figure({"": residual_series(result)}, xy, labels, unit),
    )
    yield Plot(
        "ellipses",
        "95% error ellipses of the points",
        f"They count from the datum: point {result['origin']} is fixed, and point {result['axis']} can move "
        "only along x. They take sigma as known, and cover random error only.",
        ellipse_figure(xy, covariance_matrices(sd_x, sd_y, correlation), labels, unit),
    )


def residual_series(result: PlateResult) -> list[ErrorSeries]:
    """Return a series of residuals for each position of the plate, rotated into the plate's own axes."""
    residuals = result["residuals"]
    index_of_point = {row["point"]: index for index, row in enumerate(result["points"])}
    point_indices = [index_of_point[label] for label in residuals["point"]]
    locations = number_array(result["points"], "x", "y")[point_indices]
    # The machine's axes are out of square by alpha, so the residuals must first be made rectangular.
    x, y = np.array(residuals["x"]), np.array(residuals["y"])
    rectangular = np.column_stack([x - y * np.sin(result["alpha"]), y * np.cos(result["alpha"])])
    series = []
    for position in result["positions"]:
        in_position = np.array([label == position["position"] for label in residuals["position"]])
        in_plate_axes = turned(rectangular[in_position], -position["psi"])
        series.append(ErrorSeries(f"position {position['position']}", locations[in_position], in_plate_axes))
    return series


def covariance_matrices(sd_x: Floats, sd_y: Floats, correlation: Floats) -> Floats:
    """Return a 2 by 2 covariance matrix per point. A fixed coordinate's correlation, NaN, counts as 0."""
    covariance = np.nan_to_num(correlation) * sd_x * sd_y
    return np.column_stack([sd_x**2, covariance, covariance, sd_y**2]).reshape(-1, 2, 2)
