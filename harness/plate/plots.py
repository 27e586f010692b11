"""A reference plate: what the fit leaves of each reading, and how well each point is known."""

from collections.abc import Iterator

import numpy as np

from ...port.layout import Floats, turned
from ..engines.program import Deck
from ..writing.plots import Plot, number_array
from ..writing.plots.maps import ErrorSeries, ellipse_figure, residual_figure
from .result import PlateResult


def plots(result: PlateResult, deck: Deck | None = None) -> Iterator[Plot]:
    points, unit = result["points"], result["units"]["x"]
    xy, labels = number_array(points, "x", "y"), [row["point"] for row in points]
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
        ellipse_figure(
            xy, covariance_matrices(*number_array(points, "sd_x", "sd_y", "correlation").T), labels, unit
        ),
    )


def residual_series(result: PlateResult) -> list[ErrorSeries]:
    """For each position, in the plate's axes."""
    residuals, alpha = result["residuals"], result["alpha"]
    xy = number_array(result["points"], "x", "y")
    point_row = {row["point"]: k for k, row in enumerate(result["points"])}
    position_row = {row["position"]: k for k, row in enumerate(result["positions"])}
    point = np.array([point_row[label] for label in residuals["point"]])
    position = np.array([position_row[label] for label in residuals["position"]])
    x, y = np.array(residuals["x"]), np.array(residuals["y"])
    square = np.column_stack([x - y * np.sin(alpha), y * np.cos(alpha)])
    return [
        ErrorSeries(f"position {row['position']}", xy[point[rows]], turned(square[rows], -row["psi"]))
        for k, row in enumerate(result["positions"])
        for rows in [position == k]
    ]


def covariance_matrices(sd_x: Floats, sd_y: Floats, correlation: Floats) -> Floats:
    """A coordinate that the datum fixes has no correlation."""
    both = np.nan_to_num(correlation) * sd_x * sd_y
    return np.column_stack([sd_x**2, both, both, sd_y**2]).reshape(-1, 2, 2)
