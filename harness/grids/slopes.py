"""How a corrected coordinate depends on a comparator's linear parameters. This module needs no NumPy."""

import math


def linear_slopes(x: float, y: float, scale_y: float, alpha: float) -> dict[str, dict[str, float]]:
    """Return the partial derivatives of the corrected reading (x, y), by axis and then by parameter.

    Equation 34 of NOS 57 gives the corrected x as scale_x x + scale_y y sin(alpha), and the corrected y as
    scale_y y cos(alpha). `check` uses the derivatives as weights, to turn errors in the parameters into the
    error of a coordinate.

    >>> linear_slopes(300.0, 200.0, scale_y=1.0, alpha=0.0)["x"]
    {'scale_x': 300.0, 'scale_y': 0.0, 'alpha': 200.0}
    """
    sin, cos = math.sin(alpha), math.cos(alpha)
    return {
        "x": {"scale_x": x, "scale_y": y * sin, "alpha": scale_y * y * cos},
        "y": {"scale_y": y * cos, "alpha": -scale_y * y * sin},
    }
