"""Show the result of `run scale` in the terminal."""

import math
from collections.abc import Callable, Iterable, Sequence

from rich.console import Group, RenderableType
from rich.text import Text

from ...port.scale.equations import format_position
from ..results import Row
from ..writing.columns import Columns, Warnings, number_formatter, plain_text, view_heading
from .schema import InverseResult, ScaleResult


def view(result: ScaleResult | InverseResult) -> RenderableType:
    """Return the tables of a scale's calibrations, graduations and intervals, or of an inverse matrix."""
    if result["kind"] == "scale-inverse":
        return _inverse_view(result)
    graduations = result["graduations"]
    smallest_inner_sd = min((row["sd"] for row in graduations[1:-1] if row["sd"]), default=0.0)
    largest_deviation = max(abs(row["deviation"]) for row in graduations)
    format_length = number_formatter(smallest_inner_sd, largest_deviation)
    positions = [format_position(row["position"]) for row in graduations]
    parts: list[RenderableType] = [
        view_heading("Linear scale", result),
        plain_text(f"Positions: main divisions. Deviations: {result['units']['deviation']}."),
        _calibrations_table(result["calibrations"], format_length),
        Columns("Graduations", {"position": positions, **_estimate_columns(graduations, format_length)}),
    ]
    if result["intervals"]:
        parts.append(_intervals_table(result["intervals"], format_length))
    return Group(*parts, Warnings(result["warnings"]))


def _calibrations_table(fits: Sequence[Row], format_length: Callable[[float], str]) -> Columns:
    """Return a table with the size and the quality of each fit: the simple calibration and the cross ones."""
    worst_rows = [max(fit["residuals"], key=lambda row: abs(row["residual"])) for fit in fits]
    worst_texts = [f"{format_length(row['residual'])} at {row['i']}/{row['j']}" for row in worst_rows]
    columns = {
        "calibration": [_calibration_name(fit) for fit in fits],
        "parts": _texts(fit["size"] for fit in fits),
        "comparisons": _texts(len(fit["residuals"]) for fit in fits),
        "df": _texts(fit["df"] for fit in fits),
        "s": [format_length(math.sqrt(fit["variance"])) for fit in fits],
        "largest residual": worst_texts,
    }
    return Columns("Calibrations", columns)


def _calibration_name(fit: Row) -> str:
    """Return "simple", or a name such as "cross 0:2" for a cross calibration of two main divisions."""
    if not fit["divisions"]:
        return "simple"
    first, second = fit["divisions"]
    return f"cross {first}:{second}"


def _intervals_table(intervals: Sequence[Row], format_length: Callable[[float], str]) -> Columns:
    """Return a table of the intervals that `--interval` asked for, with their deviations from nominal."""
    columns = {
        "interval": [
            f"{format_position(row['start'])} to {format_position(row['end'])}" for row in intervals
        ],
        "nominal": [format_position(row["nominal"]) for row in intervals],
        **_estimate_columns(intervals, format_length),
    }
    return Columns("Intervals", columns)


def _estimate_columns(rows: Sequence[Row], format_length: Callable[[float], str]) -> dict[str, list[str]]:
    """Return the columns of the rows' deviations and their standard deviations, by heading."""
    return {key: [format_length(row[key]) for row in rows] for key in ("deviation", "sd")}


def _inverse_view(result: InverseResult) -> RenderableType:
    """Return the inverse of the normal matrix, as integers over a common divisor d, with column sums."""
    size_symbol = "m" if result["scheme"] == "cross" else "n"
    title = f"Inverse of the normal matrix: {result['scheme']} calibration, {size_symbol} = {result['size']}"
    unknowns = result["unknowns"]
    matrix_columns = zip(*result["rows"], result["column_sums"], strict=True)
    columns = {name: _texts(column) for name, column in zip(unknowns, matrix_columns, strict=True)}
    return Group(
        Text(title, "bold"),
        Text(f"d = {result['divisor']}"),
        Columns("Elements times d", {"": [*unknowns, "sum"], **columns}),
    )


def _texts(numbers: Iterable[int]) -> list[str]:
    """Return the numbers as the cells of a column."""
    return [str(number) for number in numbers]
