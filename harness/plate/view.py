"""Show the result of `run plate` in the terminal."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

import numpy as np
from rich.console import Group, RenderableType

from ..results import Row
from ..writing.columns import Columns, Warnings, number_formatter, plain_text, view_heading
from .schema import PlateResult

Formatter = Callable[[float], str]
_ROUNDS_TO_A_MINUTE = 59.995  # Seconds of arc, when shown with two decimals.


def view(result: PlateResult) -> RenderableType:
    """Return a summary of the calibration, with tables of its iterations, positions and points."""
    points = result["points"]
    largest_coordinate = max(abs(point[axis]) for point in points for axis in ("x", "y"))
    format_length = number_formatter(result["sigma"], largest_coordinate)
    formatters: dict[str, Formatter] = dict.fromkeys(("x", "y", "origin_x", "origin_y"), format_length)
    formatters |= {"psi": _format_radians, "alpha": _format_radians}
    position_keys = ("origin_x", "origin_y", "psi", "sd_origin_x", "sd_origin_y", "sd_psi")
    point_keys = ("x", "y", "sd_x", "sd_y", "limit_x", "limit_y")
    history = result["history"]
    return Group(
        view_heading("Reference plate", result),
        plain_text(_summary(result, format_length)),
        Columns(
            f"Iterations, for point {history['point']} and position {history['position']}",
            _iteration_columns(history["estimates"], formatters),
        ),
        Columns(
            "Positions of the plate on the machine",
            _parameter_columns(result["positions"], "position", position_keys, formatters),
        ),
        Columns("Points", _parameter_columns(points, "point", point_keys, formatters)),
        Warnings(result["warnings"]),
    )


def format_angle(seconds: float, pattern: str = "{}{}°{:02}'{:05.2f}\"") -> str:
    """Return an angle in seconds of arc as text. `pattern` takes its sign, degrees, minutes and seconds."""
    total_minutes, hundredths = divmod(round(abs(seconds) * 100), 60 * 100)
    degrees, minutes = divmod(total_minutes, 60)
    sign = "-" if seconds < 0 and (total_minutes or hundredths) else ""
    return pattern.format(sign, degrees, minutes, hundredths / 100)


def _format_radians(radians: float) -> str:
    """Return an angle in degrees, minutes and seconds, or in seconds alone if it is under a minute."""
    seconds = math.degrees(radians) * 3600
    if abs(seconds) < _ROUNDS_TO_A_MINUTE:
        return f'{seconds:z.2f}"'
    return format_angle(seconds)


def _summary(result: PlateResult, format_length: Formatter) -> str:
    """Return the lines above the tables: the counts, the origin and axis, and the quality of the fit."""
    residuals = result["residuals"]
    residual_lengths = np.hypot(residuals["x"], residuals["y"])
    worst = int(residual_lengths.argmax())
    return (
        f"{len(result['points'])} points in {len(result['positions'])} positions, "
        f"{result['omitted']} omitted. Lengths: {result['units']['x']}.\n"
        f"The origin is point {result['origin']}, and the x axis passes through point {result['axis']}.\n\n"
        f"sigma             {format_length(result['sigma'])} on {result['df']} degrees of freedom\n"
        f"alpha             {_format_radians(result['alpha'])}, sd {_format_radians(result['sd_alpha'])}\n"
        f"largest residual  {format_length(float(residual_lengths[worst]))} "
        f"at point {residuals['point'][worst]} in position {residuals['position'][worst]}"
    )


def _parameter_columns(
    rows: Sequence[Row], label_key: str, keys: Sequence[str], formatters: Mapping[str, Formatter]
) -> dict[str, list[str]]:
    """Return a table's cells by heading: a column of the rows' labels, and a column for each of `keys`.

    `formatters` has one for each parameter. The keys `sd_x` and `limit_x` are formatted as `x` is.
    """
    columns = {label_key: [str(row[label_key]) for row in rows]}
    for key in keys:
        format_value = formatters[key.removeprefix("sd_").removeprefix("limit_")]
        columns[_heading(key)] = [format_value(row[key]) for row in rows]
    return columns


def _iteration_columns(
    estimates: list[dict[str, float]], formatters: Mapping[str, Formatter]
) -> dict[str, list[str]]:
    """Return a column for each parameter, with its initial estimate, each correction, and its final estimate.

    This is the layout of the report's Table 1. `estimates` has the parameters after each iteration.
    """
    columns = {"": ["initial", *(str(number) for number in range(1, len(estimates))), "final"]}
    for key, format_value in formatters.items():
        values = [estimate[key] for estimate in estimates]
        corrections = [after - before for before, after in pairwise(values)]
        columns[_heading(key)] = [format_value(value) for value in (values[0], *corrections, values[-1])]
    return columns


def _heading(key: str) -> str:
    """Return the heading for a key of the result: "sd Xp" for `sd_origin_x`, and "3 sd x" for `limit_x`."""
    key = key.replace("origin_x", "Xp").replace("origin_y", "Yp")
    return key.replace("limit_", "3 sd ").replace("_", " ")
